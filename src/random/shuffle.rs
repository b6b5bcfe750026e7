//! Drawing a simple graph uniformly from those with the same degrees, by a Markov chain.
//!
//! Every move is as likely as the one that undoes it, and a rejected move counts as a step like any
//! other. So the chain favours no graph, and tends to the uniform among those that it can reach.
//!
//! An edge has a *sort*: its direction, its colours, and the sides and colours of its ends. Each vertex keeps its number of edges of each sort.
//!
//! - A **swap** takes two edges of one sort, and exchanges their heads. That reaches every undirected graph, with
//!   or without sides.
//! - A **turn** reverses a triangle of arcs of one sort, which no swap can.
//! - A **leap** makes any number of swaps, and is judged only at its end. As a pair holds one edge, one sort can
//!   block the swaps of another, and so can arcs each other: on a cycle of four, for one. A leap reaches every graph.

use std::ops::Range;

use fastrand::Rng;

use super::adjacent::Adjacent;
use super::dealing::dealt;
use super::stream::stream;
use crate::graph::{Color, Colors, Direction, Graph, MUTUAL, OUTWARD, Vertex};
use crate::run::{Halt, Plan};

/// `docs/performance.md` shows that this many swaps for each edge are enough.
const SWAPS_PER_EDGE: usize = 10;

/// A small graph gets about this many further moves of each sort, divided by its edges. They cost little,
/// and most of its moves are rejected.
const EXTRA_MOVES: usize = 16_000;

/// What a shuffle moves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Null {
    /// The edges. Each vertex keeps its colour, and its number of edges of each colour and direction to vertices of each colour.
    #[default]
    Edges,
    /// Only the colours, which are dealt out anew to the vertices and to the edges or arcs.
    Colors,
}

/// Edges that can take each other's ends.
struct Sort {
    places: Range<usize>,
    link: Direction,
    /// From the tail, and back.
    colors: [Color; 2],
    /// Whether a tail differs from a head.
    is_oriented: bool,
}

pub struct Shuffler<'a> {
    graph: &'a Graph,
    directed: bool,
    null: Null,
    /// The graph's edges by sort. Those whose ends differ are in order of their tails, which stay in place.
    original: Vec<[Vertex; 2]>,
    sorts: Vec<Sort>,
    /// That of each edge, if there are several.
    sort_of: Vec<u32>,
    /// How many come first because they are arcs that could form a triangle of their sort.
    arcs: usize,
    /// Where each vertex's arcs of the first sort begin. Without colours there is no other sort of arc.
    starts: Vec<u32>,
    /// Whether swaps alone could miss a graph.
    needs_leaps: bool,
    edges: Vec<[Vertex; 2]>,
    adjacent: Adjacent,
    /// The edges that a leap has moved, as they were.
    moved: Vec<(usize, [Vertex; 2])>,
    random: Rng,
}

impl<'a> Shuffler<'a> {
    /// About the most bytes that one takes, with the graph that it makes.
    pub fn bytes(graph: &Graph) -> usize {
        100 * graph.edge_count() + 16 * graph.stored()
    }

    /// If it is `directed`, each vertex keeps its numbers of arcs in, arcs out, and mutual pairs.
    pub fn new(graph: &'a Graph, directed: bool) -> Self {
        let sort_of = |u: Vertex, v: Vertex, link: Direction| {
            let (link, kinds) = (
                if directed { link } else { MUTUAL },
                [u, v].map(|end| (graph.is_second(end), graph.color(end))),
            );
            let colors = [graph.edge_color(u, v), graph.edge_color(v, u)];
            let is_listed = if link == MUTUAL {
                (kinds[0], colors[0], u) < (kinds[1], colors[1], v)
            } else {
                link == OUTWARD
            };
            let is_arc = link != MUTUAL || colors[0] != colors[1];
            is_listed.then_some(((!is_arc || kinds[0] != kinds[1], link, colors, kinds), [u, v]))
        };
        let mut all = Vec::from_iter(
            graph.vertices().flat_map(|u| graph.links(u).filter_map(move |(v, link)| sort_of(u, v, link))),
        );
        all.sort_by_key(|&(sort, _)| sort);
        let (mut sorts, mut sort_of) = (Vec::<Sort>::new(), Vec::new());
        for edges in all.chunk_by(|a, b| a.0 == b.0) {
            let ((_, link, colors, kinds), start) = (edges[0].0, sort_of.len());
            sort_of.resize(start + edges.len(), sorts.len() as u32);
            sorts.push(Sort {
                places: start..sort_of.len(),
                link,
                colors,
                is_oriented: link != MUTUAL || colors[0] != colors[1] || kinds[0] != kinds[1],
            });
        }
        let arcs = all.partition_point(|&((is_acyclic, ..), _)| !is_acyclic);
        let mut starts = vec![0; graph.stored() + 1];
        all.iter()
            .take(sorts.first().map_or(0, |sort| sort.places.end))
            .for_each(|&(_, [tail, _])| starts[tail as usize + 1] += 1);
        (0..graph.stored()).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
        let (needs_leaps, original) =
            (arcs > 0 || sorts.len() > 1, all.into_iter().map(|(_, edge)| edge).collect());
        sort_of.truncate(if sorts.len() > 1 { usize::MAX } else { 0 });
        let (adjacent, (edges, moved)) = (Adjacent::new(graph.stored()), Default::default());
        Self {
            graph,
            directed,
            null: Null::Edges,
            original,
            sorts,
            sort_of,
            arcs,
            starts,
            needs_leaps,
            edges,
            adjacent,
            moved,
            random: Rng::with_seed(0),
        }
    }

    pub fn with_null(self, null: Null) -> Self {
        Self { null, ..self }
    }

    /// Whether a few shuffles all leave the graph nearly as it was, or for its colours quite so.
    pub fn is_stuck(&mut self, plan: Plan) -> Result<bool, Halt> {
        let real = self.graph;
        for nth in 0..8 {
            let other = self.shuffle(0, nth, plan)?;
            let stays = |&[u, v]: &[Vertex; 2]| {
                other.link(u, v) != 0 && other.edge_color(u, v) == real.edge_color(u, v)
            };
            let moved = real.pairs().filter(|pair| !stays(pair)).count();
            let has_moved = match self.null {
                Null::Edges => 5 * moved >= real.pair_count(),
                Null::Colors => moved > 0 || other.colors().vertices != real.colors().vertices,
            };
            if has_moved {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The `nth` of the independent shuffles that `seed` stands for.
    pub fn shuffle(&mut self, seed: u64, nth: u64, plan: Plan) -> Result<Graph, Halt> {
        let count = self.original.len();
        self.random = stream(seed, nth);
        if self.null == Null::Colors {
            return dealt(self.graph, &mut self.random, plan);
        }
        self.edges.clone_from(&self.original);
        self.toggle_all(plan)?;
        let extra = EXTRA_MOVES / count.max(8) / SWAPS_PER_EDGE;
        for _ in 0..if count > 1 { SWAPS_PER_EDGE } else { 0 } {
            self.repeat(count + extra, Self::swap, plan)?;
            if self.arcs > 0 {
                self.repeat(self.arcs / 8 + extra, Self::turn, plan)?;
            }
            if self.needs_leaps {
                self.repeat(count / 64 + extra, Self::leap, plan)?;
            }
        }
        self.toggle_all(plan)?;
        let mutual = self.sorts.iter().filter(|sort| self.directed && sort.link == MUTUAL);
        let turned = mutual.flat_map(|sort| &self.edges[sort.places.clone()]).map(|&[u, v]| [v, u]);
        let mut graph =
            self.graph.rewired(self.edges.iter().copied().chain(turned).collect(), self.directed, plan)?;
        let Colors { palette, vertices, .. } = self.graph.colors();
        let arcs = self.sorts.iter().flat_map(|sort| {
            let both = move |&[u, v]: &[Vertex; 2]| [([u, v], sort.colors[0]), ([v, u], sort.colors[1])];
            self.edges[sort.places.clone()].iter().flat_map(both)
        });
        let entries = if palette.edges.is_some() { graph.spread(arcs) } else { Vec::new() };
        graph.set_colors(Colors { palette: palette.clone(), vertices: vertices.clone(), entries });
        Ok(graph)
    }

    #[inline(always)]
    fn sort(&self, place: usize) -> &Sort {
        &self.sorts[self.sort_of.get(place).map_or(0, |&sort| sort as usize)]
    }

    fn toggle_all(&mut self, plan: Plan) -> Result<(), Halt> {
        self.edges.chunks(1 << 12).try_for_each(|edges| {
            edges.iter().for_each(|&edge| self.adjacent.toggle(edge));
            plan.check()
        })
    }

    fn repeat(&mut self, times: usize, step: impl Fn(&mut Self), plan: Plan) -> Result<(), Halt> {
        for done in (0..times).step_by(1 << 10) {
            plan.check()?;
            (done..times.min(done + (1 << 10))).for_each(|_| step(self));
        }
        Ok(())
    }

    #[inline(always)]
    fn pick(&mut self, places: Range<usize>) -> usize {
        self.random.u32(places.start as u32..places.end as u32) as usize
    }

    /// The places of two edges of one sort, and what a swap makes of them. They may be the same edge.
    #[inline(always)]
    fn propose(&mut self) -> [(usize, [Vertex; 2]); 2] {
        let first = self.pick(0..self.edges.len());
        let &Sort { places: Range { start, end }, is_oriented, .. } = self.sort(first);
        let second = self.pick(start..end);
        // Either end of an edge can be its head.
        let head = usize::from(is_oriented || first == second || self.random.bool());
        let ([a, b], other) = (self.edges[first], self.edges[second]);
        [(first, [a, other[head]]), (second, [other[1 - head], b])]
    }

    #[inline(always)]
    fn swap(&mut self) {
        let changes = self.propose();
        let is_taken = |[u, v]: [Vertex; 2]| (u == v) | self.adjacent.contains([u, v]);
        if !(is_taken(changes[0].1) | is_taken(changes[1].1)) {
            for (place, edge) in changes {
                self.adjacent.toggle(std::mem::replace(&mut self.edges[place], edge));
                self.adjacent.toggle(edge);
            }
        }
    }

    /// A triangle is picked by any of its arcs and an arc from that one's head. The odds are the sum over
    /// its corners of one over their arcs out, and so the same both ways round.
    fn turn(&mut self) {
        let first = self.pick(0..self.arcs);
        let [u, v] = self.edges[first];
        let onward = self.arcs_from(v, first);
        if onward.is_empty() {
            return;
        }
        let second = self.pick(onward);
        let w = self.edges[second][1];
        if self.adjacent.contains([w, u])
            && let Some(third) = self.arcs_from(w, first).find(|&place| self.edges[place][1] == u)
        {
            (self.edges[first], self.edges[second], self.edges[third]) = ([u, w], [v, u], [w, v]);
        }
    }

    /// The places of the arcs from `vertex` that are of the same sort as the one at `place`.
    #[inline(always)]
    fn arcs_from(&self, vertex: Vertex, place: usize) -> Range<usize> {
        let places = self.sort(place).places.clone();
        if places.start == 0 {
            return self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize;
        }
        let start = places.start + self.edges[places.clone()].partition_point(|&[tail, _]| tail < vertex);
        start..start + self.edges[start..places.end].partition_point(|&[tail, _]| tail == vertex)
    }

    fn leap(&mut self) {
        self.moved.clear();
        let mut swaps = 2;
        while self.random.bool() {
            swaps += 1;
        }
        for _ in 0..swaps {
            for (place, edge) in self.propose() {
                let old = std::mem::replace(&mut self.edges[place], edge);
                if self.moved.iter().all(|&(known, _)| known != place) {
                    self.moved.push((place, old));
                    self.adjacent.toggle(old);
                }
            }
        }
        let Self { edges, adjacent, moved, .. } = self;
        let mut fits = |[u, v]: [Vertex; 2]| {
            (u != v && !adjacent.contains([u, v])).then(|| adjacent.toggle([u, v])).is_some()
        };
        if let Some(added) = moved.iter().position(|&(place, _)| !fits(edges[place])) {
            moved[..added].iter().for_each(|&(place, _)| adjacent.toggle(edges[place]));
            for &(place, old) in &*moved {
                edges[place] = old;
                adjacent.toggle(old);
            }
        }
    }
}
