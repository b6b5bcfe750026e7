//! Crediting the completions of a stem to their vertices, a group at a time.
//!
//! A vertex of the stem gets each group's count. One of the frontier gets the size of each class as if it touched none of
//! it, and each of its edges corrects that. One beyond the frontier gets a graphlet for each edge that leads to it.

use foldhash::HashMap;

use super::ledger::{Column, Columns, Ledger};
use crate::count::engines::classes::{Classes, Group};
use crate::count::engines::stems::{Completions, Meeting, Stem, search_stems};
use crate::count::tables::roles::Roles;
use crate::diagnostic::RunError;
use crate::enumerate::Query;
use crate::graph::{Graph, Link};
use crate::run::{Meter, RunContext};
use crate::shape::{Classifier, Selection};

/// A thread forgets the columns of its groups when it knows this many, and its classifier takes this many bytes.
const MAX_GROUPS: usize = 1 << 19;
const CLASSIFIER_BYTES: usize = 32 << 20;

/// The ledger is settled when it has been credited this much.
const MAX_PENDING: u64 = 1 << 62;

/// The columns of an edge are kept at hand for this many sorts of edge.
const AT_HAND: usize = 1 << 8;

/// The roles in the graphlets of `query`, which have three vertices or more, as far as a `selection` admits them.
pub fn by_credits(
    graph: &Graph,
    query: Query,
    selection: Option<&Selection>,
    context: RunContext,
) -> Result<Roles, RunError> {
    let alphabet = &query.marks(graph)?.alphabet;
    let credits = |vertices| {
        let (classes, ledger) =
            (Classes::new(alphabet, Classifier::within(CLASSIFIER_BYTES)), Ledger::new(vertices, selection));
        Credits {
            classes,
            ledger,
            groups: Default::default(),
            found: Default::default(),
            pending: Default::default(),
            round: Default::default(),
            at_hand: vec![Default::default(); AT_HAND],
        }
    };
    let (ranked, parts) =
        search_stems(graph, (query, Meeting::FromTheFirst), 64, context, credits, |credits| {
            credits.ledger.finish()
        })?;
    let mut parts = parts.into_iter().collect::<Result<Vec<_>, _>>()?;
    parts
        .iter_mut()
        .flat_map(|part| &mut part.cells)
        .for_each(|(vertex, ..)| *vertex = ranked.original(*vertex));
    Roles::sum(parts)
}

/// What an edge from the frontier does: it credits its own end, and then the other, or takes from its own what was
/// credited for the pair without it.
#[derive(Clone, Copy, Default)]
struct Effect {
    /// For which class of which stem it holds, and which class and link the edge has.
    key: (u64, usize),
    own: Column,
    other: Column,
    leads_beyond: bool,
}

struct Credits<'a> {
    classes: Classes<'a>,
    ledger: Ledger<'a>,
    groups: HashMap<Group, Columns>,
    found: Vec<(u64, u64)>,
    pending: u64,
    /// Counts the classes so far.
    round: u64,
    at_hand: Vec<Effect>,
}

impl Credits<'_> {
    #[inline]
    fn columns(&mut self, group: Group) -> &Columns {
        self.groups.entry(group).or_insert_with(|| {
            let marked = self.classes.marked(&group);
            self.ledger.columns(&self.classes.classifier.place(&marked), &mut self.classes.classifier)
        })
    }

    /// The columns of the two vertices of a group of the stem at hand, which has this `size`.
    fn pair(&mut self, classes: [usize; 2], link: Link, size: usize) -> [Column; 2] {
        let columns = self.columns(Group {
            stem: self.classes.stem,
            link,
            masks: classes.map(|class| self.classes.mask(class)),
        });
        [columns[size], columns[size + 1]]
    }

    #[inline(never)]
    fn effect(&mut self, [first, second]: [usize; 2], link: Link, size: usize) -> Effect {
        let leads_beyond = second < self.classes.unusable();
        let [own, other] = match () {
            () if leads_beyond => self.pair([first, second], link, size),
            () if second == self.classes.unusable() => [0; 2],
            () => [link, 0].map(|link| self.pair([first, second], link, size)[0]),
        };
        Effect {
            key: (self.round, second << self.classes.alphabet.link_bits | usize::from(link)),
            own,
            other,
            leads_beyond,
        }
    }

    fn credit_members(&mut self, class: usize, stem: &Stem<u64>) {
        let (size, bits) = (stem.vertices.len(), self.classes.alphabet.link_bits);
        for second in self.classes.present() {
            let others = self.classes.members(second).len() - usize::from(second == class);
            let column = if others > 0 { self.pair([class, second], 0, size)[0] } else { 0 };
            self.classes
                .members(class)
                .iter()
                .for_each(|&(_, vertex)| self.ledger.credit(vertex, column, others as u64));
        }
        self.round += 1;
        for nth in 0..self.classes.members(class).len() {
            let (_, vertex) = self.classes.members(class)[nth];
            for (&next, &link) in stem.neighbors(vertex).iter().zip(stem.links(vertex)) {
                let (second, cell) =
                    (self.classes.class(next), self.classes.class(next) << bits | usize::from(link));
                if self.at_hand[cell % AT_HAND].key != (self.round, cell) {
                    self.at_hand[cell % AT_HAND] = self.effect([class, second], link, size);
                }
                let Effect { own, other, leads_beyond, .. } = self.at_hand[cell % AT_HAND];
                let (to, count) =
                    std::hint::select_unpredictable(leads_beyond, (next, 1), (vertex, 1u64.wrapping_neg()));
                self.ledger.credit(vertex, own, 1);
                self.ledger.credit(to, other, count);
            }
        }
    }
}

impl Completions for Credits<'_> {
    type Mask = u64;

    fn add(&mut self, stem: &Stem<u64>, meter: &mut impl Meter) -> u64 {
        self.classes.enter(stem);
        let (mut graphlets, mut groups, places) = (0, Vec::new(), self.classes.places);
        for class in self.classes.present() {
            meter.steps(
                2 * self
                    .classes
                    .groups(class, stem, &mut self.found, |group, count| groups.push((group, count))),
            );
            for (group, count) in groups.drain(..) {
                let columns = *self.columns(group);
                stem.vertices.iter().zip(places).for_each(|(&vertex, place)| {
                    self.ledger.credit(vertex, columns[usize::from(place)], count)
                });
                graphlets += count;
            }
            self.credit_members(class, stem);
        }
        self.classes.leave(stem);
        self.pending += graphlets;
        if self.pending >= MAX_PENDING {
            self.ledger.settle();
            self.pending = 0;
        }
        if self.groups.len() > MAX_GROUPS {
            self.groups.clear();
            self.classes.forget();
        }
        graphlets
    }

    fn has_failed(&self) -> bool {
        self.ledger.failure.is_some()
    }
}
