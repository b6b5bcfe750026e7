//! Telling the coloured shape of each graphlet in a batch, and how it lies on that.
//!
//! The chosen vertices are put in ascending order, and their masks on each other name a *level*. A graphlet is then
//! known by its level, the last vertex's mask, and where that vertex falls among the others. So a graphlet is placed
//! alike however the search came upon it. Edge graphlets are looked at one by one.

use std::ops::ControlFlow::{self, Continue};

use foldhash::HashMap;

use crate::enumerate::{Item, Kind, Query, Sink};
use crate::graph::{Graph, Marks, Vertex};
use crate::shape::{Classifier, MAX_SHAPE_VERTICES, Marked, Pattern, Placement, Selection};

/// It forgets all when it knows this many graphlets or levels.
const MAX_KNOWN: usize = 1 << 19;
const CLASSIFIER_BYTES: usize = 64 << 20;

/// A last vertex's mask is below this bit, and its place above.
const PLACE_SHIFT: u32 = 60;

/// Makes a `T` of each different placement, once.
pub struct Inspector<'a, T> {
    graph: &'a Graph,
    query: Query,
    marks: &'a Marks,
    /// Each vertex's mask on the chosen ones as they came.
    masks: Vec<u64>,
    chosen: Vec<Item>,
    /// The chosen ones ascending, where each stands among those, and their masks on each other in that order.
    pub sorted: Vec<Item>,
    places: [u8; MAX_SHAPE_VERTICES],
    level_masks: Vec<u64>,
    level: u32,
    levels: HashMap<Box<[u64]>, u32>,
    known: HashMap<(u32, u64), u32>,
    made: Vec<T>,
    classifier: Classifier,
}

impl<'a, T> Inspector<'a, T> {
    /// The `query` must [have room](Query::marks) for the graph's colours.
    pub fn new(graph: &'a Graph, query: Query) -> Self {
        let (marks, classifier) =
            (graph.marks(query.directed, query.colored), Classifier::within(CLASSIFIER_BYTES));
        let masks = marks.colors.iter().map(|&color| color.into()).collect();
        let (chosen, sorted, places, level_masks, level, levels, known, made) = Default::default();
        Self {
            graph,
            query,
            marks,
            masks,
            chosen,
            sorted,
            places,
            level_masks,
            level,
            levels,
            known,
            made,
            classifier,
        }
    }

    /// Turns to a batch with these `chosen` items, at the cost of those that change.
    pub fn follow(&mut self, chosen: &[Item]) {
        if self.known.len().max(self.levels.len()) > MAX_KNOWN {
            (self.known, self.levels, self.made) = Default::default();
        }
        let kept = self.chosen.iter().zip(chosen).take_while(|(old, new)| old == new).count();
        (kept..self.chosen.len()).for_each(|place| self.toggle(place));
        self.chosen.truncate(kept);
        self.chosen.extend_from_slice(&chosen[kept..]);
        (kept..chosen.len()).for_each(|place| self.toggle(place));
        self.sorted.resize(chosen.len(), 0);
        self.level_masks.resize(chosen.len(), 0);
        for (place, &vertex) in self.places.iter_mut().zip(chosen) {
            *place = chosen.iter().filter(|&&other| other < vertex).count() as u8;
            self.sorted[usize::from(*place)] = vertex;
        }
        if self.query.kind != Kind::Vertex {
            return;
        }
        for nth in 0..chosen.len() {
            self.level_masks[nth] = self.sorted_mask(self.sorted[nth]);
        }
        self.level = match self.levels.get(&self.level_masks[..]) {
            Some(&level) => level,
            None => {
                let level = self.levels.len() as u32;
                *self.levels.entry(self.level_masks[..].into()).or_insert(level)
            }
        };
    }

    /// Puts the chosen vertex at a `place` into its neighbours' masks, or takes it out again.
    #[inline]
    fn toggle(&mut self, place: usize) {
        if self.query.kind == Kind::Vertex {
            let (vertex, shift) = (self.chosen[place], self.marks.alphabet.shift(place));
            let links =
                self.graph.neighbors(vertex).iter().zip(&self.marks.links[self.graph.arcs_before(vertex)..]);
            links.for_each(|(&next, &link)| self.masks[next as usize] ^= u64::from(link) << shift);
        }
    }

    /// The mask of `vertex` on the chosen ones in ascending order.
    #[inline(always)]
    fn sorted_mask(&self, vertex: Vertex) -> u64 {
        // A vertex that is not stored touches nothing.
        let (mask, alphabet) = (self.masks.get(vertex as usize).copied().unwrap_or(0), &self.marks.alphabet);
        let moved =
            |(came, &place): (usize, &u8)| (alphabet.link(mask, came) as u64) << alphabet.shift(place.into());
        self.places[..self.chosen.len()]
            .iter()
            .enumerate()
            .map(moved)
            .fold(alphabet.cut(mask, 0), |all, link| all | link)
    }

    /// What `make` made of the graphlet with this `last` item, whose vertices are numbered in ascending order; and
    /// how many of the chosen items come before that one.
    #[inline]
    pub fn inspect(&mut self, last: Item, make: impl FnOnce(&Placement) -> T) -> (&T, usize) {
        let place = self.sorted.iter().filter(|&&other| other < last).count();
        if self.query.kind != Kind::Vertex {
            self.made.clear();
            self.made.push(make(&self.classifier.place(&marked_edges(self.graph, &self.chosen, last))));
            return (&self.made[0], place);
        }
        let mask = self.sorted_mask(last);
        let key = (self.level, mask | (place as u64) << PLACE_SHIFT);
        let nth = match self.known.get(&key) {
            Some(&nth) => nth,
            None => {
                let marked = self.marked(mask, place);
                self.made.push(make(&self.classifier.place(&marked)));
                *self.known.entry(key).or_insert(self.made.len() as u32 - 1)
            }
        };
        (&self.made[nth as usize], place)
    }

    /// The level with a vertex of this `mask` put in at a `place`.
    #[cold]
    fn marked(&self, mask: u64, place: usize) -> Marked {
        let alphabet = &self.marks.alphabet;
        let later = |(nth, &own): (usize, &u64)| {
            let (below, link) = (alphabet.cut(own, place), alphabet.reversed[alphabet.link(mask, nth)]);
            below
                | u64::from(link) << alphabet.shift(place)
                | (alphabet.cut(own, nth) ^ below) << alphabet.link_bits
        };
        let masks = self.level_masks[..place]
            .iter()
            .copied()
            .chain([mask])
            .chain(self.level_masks.iter().enumerate().skip(place).map(later));
        Marked::of_masks(alphabet, &Vec::from_iter(masks))
    }
}

/// The graphlet of the `chosen` edges and the `last`.
fn marked_edges(graph: &Graph, chosen: &[Item], last: Item) -> Marked {
    let (mut vertices, mut count) = ([0; MAX_SHAPE_VERTICES], 0);
    let mut number = |end: Vertex| {
        vertices[..count].iter().position(|&known| known == end).unwrap_or_else(|| {
            vertices[count] = end;
            count += 1;
            count - 1
        })
    };
    let edges = Vec::from_iter(
        chosen.iter().chain([&last]).map(|&edge| graph.edges()[edge as usize].map(&mut number)),
    );
    Marked::within(graph, Pattern::from_edges(count, false, edges), |nth| vertices[nth])
}

/// Passes on the graphlets whose colours a selection admits.
pub struct Sieve<'a, 's> {
    inspector: Inspector<'a, bool>,
    selection: &'a Selection,
    kept: Vec<Item>,
    sink: &'a mut (dyn Sink + 's),
}

impl<'a, 's> Sieve<'a, 's> {
    pub fn new(
        graph: &'a Graph,
        query: Query,
        selection: &'a Selection,
        sink: &'a mut (dyn Sink + 's),
    ) -> Self {
        Self { inspector: Inspector::new(graph, query), selection, kept: Vec::new(), sink }
    }
}

impl Sink for Sieve<'_, '_> {
    fn accept(&mut self, chosen: &[Item], lasts: &[Item]) -> ControlFlow<()> {
        self.inspector.follow(chosen);
        self.kept.clear();
        self.kept.extend(
            lasts.iter().filter(|&&last| {
                *self.inspector.inspect(last, |placed| self.selection.admits(&placed.motif)).0
            }),
        );
        if self.kept.is_empty() { Continue(()) } else { self.sink.accept(chosen, &self.kept) }
    }
}
