//! Counting the completions of stems by group, and classifying each group once at the end.
//!
//! Stems of one shape share their counters: masks are translated to the shape's canonical numbering.
//! For two masks a and b there is a counter of all pairs of frontier vertices with those masks, and
//! one of the edges from a to b, or one for each direction. The pairs that are not edges follow by subtraction.

use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;

use crate::count::engines::stems::{Completions, Meeting, Stem, search_stems};
use crate::diagnostic::RunError;
use crate::enumerate::Query;
use crate::graph::{Graph, Vertex};
use crate::memory::{available, declare};
use crate::numeric::exact::pairs;
use crate::numeric::ones;
use crate::run::{Meter, RunContext};
use crate::shape::{Classifier, Shape, SmallGraph, canonical_order};

/// The counters of all threads together may take about this many bytes, or an eighth of the memory that is
/// left. Past its part of that, a thread turns its counters into shapes, and starts afresh.
const BUDGET: usize = 512 << 20;

/// But no thread's part is less than this.
const LEAST_BUDGET: usize = 1 << 20;

/// They do so too when they have counted this much, which keeps them within 64 bits.
const MAX_PENDING: u64 = 1 << 62;

/// The graphlets of `query` by shape.
pub fn by_stems(graph: &Graph, query: Query, context: RunContext) -> Result<Vec<(Shape, u128)>, RunError> {
    if query.directed { by_groups::<4>(graph, query, context) } else { by_groups::<2>(graph, query, context) }
}

/// Two vertices can have one of `LINKS` links, no edge included.
fn by_groups<const LINKS: usize>(
    graph: &Graph,
    query: Query,
    context: RunContext,
) -> Result<Vec<(Shape, u128)>, RunError> {
    let mask_count = LINKS.pow(query.k as u32 - 2);
    // With so few masks, all the counters that there can be are few.
    let budget =
        if mask_count <= 64 { BUDGET } else { BUDGET.min(available() / 8) / context.siblings.unwrap_or(1) };
    let context = RunContext { threads: context.threads.min(budget / LEAST_BUDGET).max(1), ..context };
    let counts = Mutex::default();
    let groups = |_| {
        IndexedGroups::<LINKS>::new(mask_count, LEAST_BUDGET.max(budget / context.threads), &counts, context)
    };
    search_stems(graph, (query, Meeting::FromTheFirst), 0, context, groups, |mut groups| groups.classify())?;
    declare("the table of shapes");
    Ok(counts.into_inner().unwrap_or_else(PoisonError::into_inner).into_iter().collect())
}

/// How to find the counters for a stem as it was numbered by the search.
#[derive(Clone, Copy)]
struct Translation {
    /// Where its masks' translations begin in `translated`.
    masks: u32,
    /// Where its shape's entries begin in `rows`.
    rows: u32,
}

#[derive(Default)]
struct Tables<const LINKS: usize> {
    stems: HashMap<SmallGraph, Translation>,
    translated: Vec<u16>,
    /// Each canonical stem's first entry in `rows`.
    shapes: HashMap<SmallGraph, u32>,
    /// For a stem and a first mask, one more than where its counters begin, or 0 if it has none.
    rows: Vec<u32>,
    /// Rows by second mask, the mask of unusable vertices included: the pairs, and then the edges by link.
    counters: Vec<[u64; LINKS]>,
    pending: u64,
}

struct IndexedGroups<'a, const LINKS: usize> {
    context: RunContext<'a>,
    mask_count: usize,
    tables: Tables<LINKS>,
    /// The frontier at hand: its masks with their rows, and how many vertices have each mask.
    present: Vec<(usize, usize)>,
    sizes: Vec<u64>,
    classifier: Classifier,
    /// The bytes that the tables may take, and as many again the classifier.
    budget: usize,
    /// Shared by all threads.
    counts: &'a Mutex<HashMap<Shape, u128>>,
}

impl<'a, const LINKS: usize> IndexedGroups<'a, LINKS> {
    fn new(
        mask_count: usize,
        budget: usize,
        counts: &'a Mutex<HashMap<Shape, u128>>,
        context: RunContext<'a>,
    ) -> Self {
        Self {
            context,
            mask_count,
            tables: Tables::default(),
            present: vec![(0, 0); mask_count + 1],
            sizes: vec![0; mask_count],
            classifier: Classifier::within(budget / 2),
            budget: budget / 2,
            counts,
        }
    }

    #[cold]
    fn translate(&mut self, pattern: SmallGraph) -> Translation {
        let tables = &mut self.tables;
        let order = canonical_order(pattern);
        let rows = *tables.shapes.entry(pattern.renumbered(&order)).or_insert_with(|| {
            tables.rows.resize(tables.rows.len() + self.mask_count, 0);
            (tables.rows.len() - self.mask_count) as u32
        });
        let translation = Translation { masks: tables.translated.len() as u32, rows };
        let (mut bits, width) = ([0; 16], pattern.link_bits());
        (0..width * pattern.vertices())
            .for_each(|bit| bits[usize::from(order[bit / width]) * width + bit % width] = 1 << bit);
        let masks = (0..self.mask_count as u16).map(|mask| ones(mask).map(|bit| bits[bit]).sum::<u16>());
        tables.translated.extend(masks.chain([self.mask_count as u16]));
        tables.stems.insert(pattern, translation);
        translation
    }

    /// Empties the counters into the counts by shape.
    #[cold]
    fn classify(&mut self) {
        let (tables, mut found) = (std::mem::take(&mut self.tables), Vec::new());
        for (&stem, &rows) in tables.shapes.iter().take_while(|_| !self.context.is_cancelled()) {
            let rows = &tables.rows[rows as usize..][..self.mask_count];
            let counters = |a: usize, b: usize| {
                rows[a].checked_sub(1).map_or([0; LINKS], |row| tables.counters[row as usize + b])
            };
            for a in (1..self.mask_count).filter(|&a| rows[a] != 0) {
                for b in (0..=a).filter(|&b| b == 0 || rows[b] != 0) {
                    let mut counts = counters(a, b);
                    if a == b {
                        // An edge is met from both ends, and an arc is the same from either.
                        if let [_, outward, inward, _] = &mut counts[..] {
                            *outward += std::mem::take(inward);
                        }
                        counts[1..].iter_mut().for_each(|edges| *edges /= 2);
                    } else if b > 0 {
                        counts[0] += counters(b, a)[0];
                    }
                    counts[0] = if b == 0 { 0 } else { counts[0] - counts[1..].iter().sum::<u64>() };
                    for (link, count) in (0..).zip(counts).filter(|&(_, count)| count > 0) {
                        found.push((self.classifier.shape(stem.with_pair(a as u16, b as u16, link)), count));
                    }
                }
            }
            let mut counts = self.counts.lock().unwrap_or_else(PoisonError::into_inner);
            found.drain(..).for_each(|(shape, count)| *counts.entry(shape).or_default() += u128::from(count));
        }
    }
}

impl<const LINKS: usize> Completions for IndexedGroups<'_, LINKS> {
    type Mask = u16;

    #[inline]
    fn add(&mut self, stem: &Stem<u16>, meter: &mut impl Meter) -> u64 {
        let translation = match self.tables.stems.get(&stem.pattern) {
            Some(&known) => known,
            None => self.translate(stem.pattern),
        };
        let Tables { translated, rows, counters, pending, .. } = &mut self.tables;
        let (mask_count, width) = (self.mask_count, self.mask_count + 1);
        let masks = &translated[translation.masks as usize..][..width];
        let mask =
            |vertex: Vertex| usize::from(masks[usize::from(stem.masks[vertex as usize]).min(mask_count)]);
        let (mut distinct, mut graphlets) = (0, pairs(stem.frontier.len() as u64));
        for &vertex in stem.frontier {
            let first = mask(vertex);
            let row = &mut rows[translation.rows as usize + first];
            if *row == 0 {
                *row = counters.len() as u32 + 1;
                counters.resize(counters.len() + width, [0; LINKS]);
            }
            let start = *row as usize - 1;
            self.present[distinct] = (first, start);
            distinct += usize::from(self.sizes[first] == 0);
            self.sizes[first] += 1;

            let row = &mut counters[start..][..width];
            let beyond: u64 = row[0][1..].iter().sum();
            meter.steps(stem.neighbors(vertex).len() + 1);
            let mut count = |next: Vertex, link: usize| {
                let edges = &mut row[mask(next)][link % LINKS];
                *edges = edges.wrapping_add(1);
            };
            if LINKS == 2 {
                stem.neighbors(vertex).iter().for_each(|&next| count(next, 1));
            } else {
                stem.neighbors(vertex)
                    .iter()
                    .zip(stem.links(vertex))
                    .for_each(|(&next, &link)| count(next, link.into()));
            }
            graphlets += row[0][1..].iter().sum::<u64>() - beyond;
        }
        for (nth, &(first, start)) in self.present[..distinct].iter().enumerate() {
            meter.steps(distinct - nth);
            let row = &mut counters[start..][..width];
            let size = std::mem::take(&mut self.sizes[first]);
            row[first][0] += pairs(size);
            for &(second, _) in &self.present[nth + 1..distinct] {
                row[second][0] += size * self.sizes[second];
            }
        }
        *pending += graphlets;
        if *pending >= MAX_PENDING
            || size_of_val(&counters[..]) + 2 * translated.len() + 4 * rows.len() > self.budget
        {
            self.classify();
        }
        graphlets
    }
}
