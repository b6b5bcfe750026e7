//! Telling the coloured shape of each graphlet in a batch, and how it lies on that.
//!
//! The masks of the chosen vertices on each other name a *level*, and a graphlet is known by its level and the mask of
//! its last vertex. Edge graphlets are looked at one by one.

use std::sync::Arc;

use foldhash::HashMap;

use crate::enumerate::{Item, Kind, Query};
use crate::graph::{Graph, Marks, Vertex};
use crate::shape::{
    Classifier, ColoredSmallGraph, MAX_SHAPE_VERTICES, Order, Placement, Selection, SmallGraph, Ties,
};

/// It forgets all when it knows this many graphlets and levels.
const MAX_KNOWN: usize = 1 << 19;
const CLASSIFIER_BYTES: usize = 64 << 20;

/// Makes a `T` of each different placement, once.
pub struct Inspector<'a, T> {
    graph: &'a Graph,
    query: Query,
    marks: &'a Marks,
    /// Each vertex's mask on the chosen ones.
    masks: Vec<u64>,
    chosen: Vec<Item>,
    /// The level of no chosen vertex, of the first, and so on.
    levels: Vec<u32>,
    /// What a level and a mask lead to: another level, or at the last one a place in `made`.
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
        Self {
            graph,
            query,
            marks,
            masks,
            chosen: Default::default(),
            levels: vec![0],
            known: Default::default(),
            made: Default::default(),
            classifier,
        }
    }

    /// Turns to a batch with these `chosen` items, at the cost of those that change.
    pub fn follow(&mut self, chosen: &[Item]) {
        if self.query.kind != Kind::Vertex {
            return chosen.clone_into(&mut self.chosen);
        }
        let mut kept = self.chosen.iter().zip(chosen).take_while(|(old, new)| old == new).count();
        if self.known.len() > MAX_KNOWN {
            self.known = Default::default();
            self.made = Default::default();
            kept = 0;
        }
        (kept..self.chosen.len()).for_each(|place| self.toggle(place));
        self.chosen.truncate(kept);
        self.levels.truncate(kept + 1);
        for (place, &vertex) in chosen.iter().enumerate().skip(kept) {
            let (key, fresh) = ((self.levels[place], self.mask(vertex)), self.known.len() as u32 + 1);
            self.levels.push(*self.known.entry(key).or_insert(fresh));
            self.chosen.push(vertex);
            self.toggle(place);
        }
    }

    /// Puts the chosen vertex at a `place` into its neighbours' masks, or takes it out again.
    #[inline]
    fn toggle(&mut self, place: usize) {
        let (vertex, shift, masks) =
            (self.chosen[place], self.marks.alphabet.shift(place), &mut self.masks[..]);
        let links =
            self.graph.neighbors(vertex).iter().zip(&self.marks.links[self.graph.arcs_before(vertex)..]);
        links.for_each(|(&next, &link)| masks[next as usize] ^= u64::from(link) << shift);
    }

    /// A vertex that is not stored touches nothing.
    #[inline(always)]
    fn mask(&self, vertex: Vertex) -> u64 {
        self.masks.get(vertex as usize).copied().unwrap_or(0)
    }

    /// What `make` made of the graphlet with this `last` item. Its vertices are numbered as they were chosen.
    #[inline(always)]
    pub fn inspect(&mut self, last: Item, make: impl FnOnce(&Placement, &mut Classifier) -> T) -> &T {
        let key =
            (self.query.kind == Kind::Vertex).then(|| (self.levels[self.chosen.len()], self.mask(last)));
        match key.and_then(|key| self.known.get(&key)) {
            Some(&nth) => &self.made[nth as usize],
            None => self.learn(last, key, make),
        }
    }

    #[cold]
    fn learn(
        &mut self,
        last: Item,
        key: Option<(u32, u64)>,
        make: impl FnOnce(&Placement, &mut Classifier) -> T,
    ) -> &T {
        let marked = if let Some(key) = key {
            self.known.insert(key, self.made.len() as u32);
            let own = |(place, &vertex)| self.marks.alphabet.cut(self.mask(vertex), place);
            ColoredSmallGraph::of_masks(
                &self.marks.alphabet,
                &Vec::from_iter(self.chosen.iter().chain([&last]).enumerate().map(own)),
            )
        } else {
            self.made.clear();
            marked_edges(self.graph, &self.chosen, last)
        };
        self.made.push(make(&self.classifier.place(&marked), &mut self.classifier));
        &self.made[self.made.len() - 1]
    }
}

/// How the vertices of a graphlet, as they were chosen, come into the order of their roles.
pub struct Arrangement {
    onto_shape: Order,
    ties: Arc<Ties>,
    /// If the user has numbered the shape.
    renumbering: Option<Order>,
}

impl Arrangement {
    pub fn new(placed: &Placement, classifier: &mut Classifier, selection: Option<&Selection>) -> Self {
        let same = std::array::from_fn(|place| place as u8);
        let renumbering = selection.map(|selection| selection.order(&Placement { order: same, ..*placed }));
        let count = placed.motif.shape.vertex_count();
        let renumbering = renumbering.filter(|order| order[..count] != same[..count]);
        Self { onto_shape: placed.order, ties: classifier.ties(&placed.motif), renumbering }
    }

    /// The first `count` of the `items` in that order, which is the same however they were chosen.
    #[inline(always)]
    pub fn of(&self, items: &[Item; 16], count: usize) -> [Item; 16] {
        let taken = |items: &[Item; 16], order: &Order| {
            let mut taken = [0; 16];
            (0..count).for_each(|nth| taken[nth % 16] = items[usize::from(order[nth]) % 16]);
            taken
        };
        let mut items = taken(items, &self.onto_shape);
        self.ties.settle(&mut items, count);
        self.renumbering.as_ref().map_or(items, |order| taken(&items, order))
    }
}

/// The graphlet of the `chosen` edges and the `last`.
fn marked_edges(graph: &Graph, chosen: &[Item], last: Item) -> ColoredSmallGraph {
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
    ColoredSmallGraph::within(graph, SmallGraph::from_edges(count, false, edges), |nth| vertices[nth])
}
