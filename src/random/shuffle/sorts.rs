//! The edges of a graph by *sort*: their direction, their colours, and the sides and colours of their ends. A shuffle leaves
//! each vertex its number of edges of each sort.

use std::ops::Range;

use crate::diagnostic::RunError;
use crate::graph::{Color, Colors, Direction, Graph, MUTUAL, OUTWARD, Vertex};
use crate::numeric::CompactSort;
use crate::run::RunContext;

/// Edges that can take each other's ends.
pub struct Sort {
    pub places: Range<usize>,
    link: Direction,
    /// From the tail, and back.
    colors: [Color; 2],
    /// Whether a tail differs from a head.
    pub is_oriented: bool,
}

struct Run {
    tail: Vertex,
    sort: u32,
    places: Range<u32>,
}

#[derive(Default)]
pub struct Sorts {
    pub vertices: usize,
    directed: bool,
    /// The graph's edges by sort. Those that are oriented are in order of their tails, which stay in place.
    pub edges: Vec<[Vertex; 2]>,
    all: Vec<Sort>,
    /// That of each edge, if there are several.
    sort_of: Vec<u32>,
    /// How many come first because they are arcs that could form a triangle of their sort.
    pub arcs: usize,
    /// Those in runs of one tail and one sort, by their tails; and where each vertex's runs begin.
    runs: Vec<Run>,
    first_runs: Vec<u32>,
}

impl Sorts {
    pub fn new(graph: &Graph, directed: bool) -> Self {
        let sort_of = |u: Vertex, v: Vertex, link: Direction| {
            let link = if directed { link } else { MUTUAL };
            let kinds = [u, v].map(|end| (graph.is_second(end), graph.color(end)));
            let colors = [graph.edge_color(u, v), graph.edge_color(v, u)];
            let is_listed = match link {
                MUTUAL => (kinds[0], colors[0], u) < (kinds[1], colors[1], v),
                _ => link == OUTWARD,
            };
            let is_arc = link != MUTUAL || colors[0] != colors[1];
            is_listed.then_some(((!is_arc || kinds[0] != kinds[1], link, colors, kinds), [u, v]))
        };
        let mut edges = Vec::with_capacity(graph.edge_count());
        for u in graph.vertices() {
            edges.extend(graph.links(u).filter_map(|(v, link)| sort_of(u, v, link)));
        }
        edges.sort_by_key(|&(sort, _)| sort);
        let (mut all, mut start) = (Vec::new(), 0);
        for own in edges.chunk_by(|a, b| a.0 == b.0) {
            let (_, link, colors, kinds) = own[0].0;
            let is_oriented = link != MUTUAL || colors[0] != colors[1] || kinds[0] != kinds[1];
            all.push(Sort { places: start..start + own.len(), link, colors, is_oriented });
            start += own.len();
        }
        let numbered = (0..).zip(&all).filter(|_| all.len() > 1);
        let mut sorts = Self {
            vertices: graph.stored(),
            directed,
            sort_of: numbered.flat_map(|(nth, sort)| sort.places.clone().map(move |_| nth)).collect(),
            arcs: edges.partition_point(|&((is_acyclic, ..), _)| !is_acyclic),
            edges: edges.into_iter().map(|(_, edge)| edge).collect(),
            all,
            ..Self::default()
        };
        if sorts.arcs > 0 {
            sorts.find_runs();
        }
        sorts
    }

    fn find_runs(&mut self) {
        for place in 0..self.arcs {
            let (tail, sort, end) = (self.edges[place][0], self.number(place), place as u32 + 1);
            match self.runs.last_mut() {
                Some(run) if (run.tail, run.sort) == (tail, sort) => run.places.end = end,
                _ => self.runs.push(Run { tail, sort, places: end - 1..end }),
            }
        }
        self.runs.compact_sort_by_key(|run| (run.tail, run.sort));
        let first_run = |vertex: Vertex| self.runs.partition_point(|run| run.tail < vertex) as u32;
        self.first_runs = (0..=self.vertices as Vertex).map(first_run).collect();
    }

    /// The number of the sort of the edge at a `place`.
    #[inline(always)]
    pub fn number(&self, place: usize) -> u32 {
        self.sort_of.get(place).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub fn at(&self, place: usize) -> &Sort {
        &self.all[self.number(place) as usize]
    }

    /// Each is as likely, however few its edges.
    pub fn any(&self, random: &mut fastrand::Rng) -> &Sort {
        &self.all[random.u32(..self.all.len() as u32) as usize]
    }

    /// Whether swaps alone could miss a graph. As a pair holds one edge, one sort can block the swaps of another, and so can
    /// arcs each other.
    pub fn can_block(&self) -> bool {
        self.arcs > 0 || self.all.len() > 1
    }

    /// The places of the arcs from `vertex` that are of the same sort as the one at `place`.
    pub fn arcs_from(&self, vertex: Vertex, place: usize) -> Range<usize> {
        let [first, end] = [vertex, vertex + 1].map(|vertex| self.first_runs[vertex as usize] as usize);
        let runs = &self.runs[first..end];
        let nth = runs.binary_search_by_key(&self.number(place), |run| run.sort);
        nth.map_or(0..0, |nth| runs[nth].places.start as usize..runs[nth].places.end as usize)
    }

    /// The graph that is like the `real` one, but has these `edges` in the places of its own.
    pub fn graph_of(
        &self,
        real: &Graph,
        edges: &[[Vertex; 2]],
        context: RunContext,
    ) -> Result<Graph, RunError> {
        let mutual = self.all.iter().filter(|sort| self.directed && sort.link == MUTUAL);
        let turned = mutual.flat_map(|sort| &edges[sort.places.clone()]).map(|&[u, v]| [v, u]);
        let mut graph =
            real.rewired(edges.iter().copied().chain(turned).collect(), self.directed, context)?;
        let Colors { palette, vertices, .. } = real.colors();
        let arcs = self.all.iter().flat_map(|sort| {
            let both = move |&[u, v]: &[Vertex; 2]| [([u, v], sort.colors[0]), ([v, u], sort.colors[1])];
            edges[sort.places.clone()].iter().flat_map(both)
        });
        let entries = if palette.edges.is_some() { graph.spread(arcs) } else { Vec::new() };
        graph.set_colors(Colors { palette: palette.clone(), vertices: vertices.clone(), entries });
        Ok(graph)
    }
}
