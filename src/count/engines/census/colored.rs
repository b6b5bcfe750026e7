//! The census with colours: the groups that occur are counted in a table, and classified when it is full.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::{Mutex, PoisonError};

use anyhow::Result;
use foldhash::HashMap;

use crate::count::engines::classes::{Classes, Group};
use crate::count::engines::stems::{Completions, Meeting, Stem, search_stems};
use crate::count::tables::census::Census;
use crate::enumerate::{FromFn, Item, Query};
use crate::graph::Graph;
use crate::matching::on_each_thread;
use crate::memory::available;
use crate::run::{Meter, RunContext};
use crate::shape::{Classifier, ColoredShape, Selection};
use crate::tagging::Inspector;

/// The groups of all threads together may take about this many bytes, or an eighth of the memory that is left.
const BUDGET: usize = 128 << 20;
const BYTES_PER_GROUP: usize = 64;

/// They are classified too when they have counted this much, which keeps them within 64 bits.
const MAX_PENDING: u64 = 1 << 62;

/// What the threads add their counts to, until that fails.
struct Shared<'a>(Mutex<Result<Census>>, Option<&'a Selection>);

impl Shared<'_> {
    /// Tells whether all is still well.
    fn add(&self, counts: impl Iterator<Item = (ColoredShape, u64)>) -> bool {
        let mut admitted = counts.filter(|(motif, _)| self.1.is_none_or(|selection| selection.admits(motif)));
        loop {
            let some = Vec::from_iter(admitted.by_ref().take(1 << 12));
            let outcome = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
            let Ok(census) = outcome else { return false };
            match some.iter().try_for_each(|&(motif, count)| census.add(motif, count.into())) {
                Ok(()) if some.is_empty() => return true,
                Ok(()) => {}
                Err(error) => *outcome = Err(error),
            }
        }
    }

    fn finish(self) -> Result<Census> {
        self.0.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The graphlets of `query`, which have three vertices or more, as far as a `selection` admits them.
pub fn by_classes(
    graph: &Graph,
    query: Query,
    selection: Option<&Selection>,
    context: RunContext,
) -> Result<Census> {
    let (alphabet, shared) =
        (&query.marks(graph)?.alphabet, Shared(Mutex::new(Ok(Census::default())), selection));
    let budget =
        if context.siblings.is_some() { BUDGET / 4 } else { BUDGET.min(available() / 8) } / context.threads;
    let groups = |_| {
        let classes = Classes::new(alphabet, Classifier::within(budget / 4));
        HashedGroups {
            classes,
            counts: Default::default(),
            found: Default::default(),
            pending: Default::default(),
            budget,
            shared: &shared,
            has_failed: Default::default(),
            context,
        }
    };
    search_stems(graph, (query, Meeting::FromTheFirst), 20, context, groups, |mut groups| groups.classify())?;
    shared.finish()
}

struct HashedGroups<'a> {
    classes: Classes<'a>,
    counts: HashMap<Group, u64>,
    found: Vec<(u64, u64)>,
    pending: u64,
    budget: usize,
    shared: &'a Shared<'a>,
    has_failed: bool,
    context: RunContext<'a>,
}

impl HashedGroups<'_> {
    #[cold]
    fn classify(&mut self) {
        let motif = |(group, count): (Group, u64)| {
            let marked = self.classes.marked(&group);
            (self.classes.classifier.motif(&marked), count)
        };
        self.has_failed |=
            !self.shared.add(self.counts.drain().take_while(|_| !self.context.is_cancelled()).map(motif));
        self.pending = 0;
    }
}

impl Completions for HashedGroups<'_> {
    type Mask = u64;

    fn add(&mut self, stem: &Stem<u64>, meter: &mut impl Meter) -> u64 {
        self.classes.enter(stem);
        let mut graphlets = 0;
        for class in self.classes.present() {
            meter.steps(self.classes.groups(class, stem, &mut self.found, |group, count| {
                *self.counts.entry(group).or_default() += count;
                graphlets += count;
            }));
            if self.counts.len() * BYTES_PER_GROUP > self.budget {
                self.classify();
            }
        }
        self.classes.leave(stem);
        self.pending += graphlets;
        if self.pending >= MAX_PENDING || self.classes.bytes() > self.budget / 4 {
            self.classify();
            self.classes.forget();
        }
        graphlets
    }

    fn has_failed(&self) -> bool {
        self.has_failed
    }
}

/// The same for any size, by a look at each graphlet of the listing, or of the matches of a `selection`.
pub fn by_inspection(
    graph: &Graph,
    query: Query,
    selection: Option<&Selection>,
    context: RunContext,
) -> Result<Census> {
    let shared = Shared(Mutex::new(Ok(Census::default())), selection);
    query.marks(graph)?;
    on_each_thread(graph, query, selection, context, |feed| {
        let (mut inspector, mut counts) =
            (Inspector::new(graph, query), HashMap::<ColoredShape, u64>::default());
        let _ = feed(&mut FromFn(|chosen: &[Item], lasts: &[Item]| {
            inspector.follow(chosen);
            lasts.iter().for_each(|&last| {
                *counts.entry(*inspector.inspect(last, |placed, _| placed.motif)).or_default() += 1
            });
            if counts.len() < 1 << 16 || shared.add(counts.drain()) { Continue(()) } else { Break(()) }
        }));
        shared.add(counts.into_iter())
    })?;
    shared.finish()
}
