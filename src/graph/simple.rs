//! The immutable graph.

use std::hash::Hasher;
use std::sync::{Arc, OnceLock};

use twox_hash::XxHash64;

use super::colors::Colors;
use super::direction::{Direction, MUTUAL, OUTWARD};
use super::ids::{Edge, Vertex};
use super::labels::Labels;
use super::marks::Marks;
use super::rows::Rows;
use super::sides::Sides;
use crate::diagnostic::RunError;
use crate::run::RunContext;

/// A simple graph in compressed sparse rows. Its edges may have directions, which only shapes heed.
///
/// Vertices that a file declares but never mentions are not stored. They have the ids from
/// [`Graph::stored`] up, and no edges.
#[derive(Debug)]
pub struct Graph {
    labels: Arc<Labels>,
    pub(super) rows: Rows,
    /// For each entry of the rows.
    directions: Option<Vec<Direction>>,
    pub(super) sides: Option<Arc<Sides>>,
    pub(super) colors: Colors,
    /// By whether they heed directions, and whether colours.
    marks: [[OnceLock<Marks>; 2]; 2],
    edges: OnceLock<Vec<[Vertex; 2]>>,
}

impl Graph {
    /// The graph with these edges or arcs among the `stored` vertices. Loops and repeats are left out.
    pub(super) fn new(
        labels: Arc<Labels>,
        stored: usize,
        pairs: Vec<[Vertex; 2]>,
        directed: bool,
        context: RunContext,
    ) -> Result<Self, RunError> {
        let (rows, directions) = match directed {
            true => {
                Rows::from_arcs(stored, pairs, context).map(|(rows, directions)| (rows, Some(directions)))?
            }
            false => (Rows::from_pairs(stored, pairs, context)?, None),
        };
        Ok(Self::of_rows(labels, rows, directions))
    }

    fn of_rows(labels: Arc<Labels>, rows: Rows, directions: Option<Vec<Direction>>) -> Self {
        Self {
            labels,
            rows,
            directions,
            sides: Default::default(),
            colors: Default::default(),
            marks: Default::default(),
            edges: Default::default(),
        }
    }

    pub fn set_colors(&mut self, colors: Colors) {
        (self.colors, self.marks) = (colors, Default::default());
    }

    /// Its directions and its colours, as far as they are heeded. Built on first use.
    pub fn marks(&self, directed: bool, colored: bool) -> &Marks {
        self.marks[usize::from(directed)][usize::from(colored)].get_or_init(|| {
            let none = Colors::default();
            Marks::new(
                &self.rows,
                self.directions().filter(|_| directed),
                if colored { &self.colors } else { &none },
            )
        })
    }

    /// The graph on the same vertices with other edges or arcs, and without colours.
    pub fn rewired(
        &self,
        pairs: Vec<[Vertex; 2]>,
        directed: bool,
        context: RunContext,
    ) -> Result<Self, RunError> {
        let graph = Self::new(Arc::clone(&self.labels), self.stored(), pairs, directed, context)?;
        Ok(Self { sides: self.sides.clone(), ..graph })
    }

    /// Whether the vertices are on two sides, with every edge between them.
    pub fn has_sides(&self) -> bool {
        self.sides.is_some()
    }

    /// Puts these vertices on the second side, and the others on the first.
    pub fn set_second_side(&mut self, seconds: &[Vertex]) -> anyhow::Result<()> {
        let mut is_second = vec![false; self.vertex_count()];
        seconds.iter().for_each(|&vertex| is_second[vertex as usize] = true);
        if let Some(ends) = self.pairs().find(|&[u, v]| is_second[u as usize] == is_second[v as usize]) {
            let [u, v] = ends.map(|end| self.labels.get(end));
            anyhow::bail!("the edge from {u:?} to {v:?} lies within one side");
        }
        self.sides = Some(Sides { is_second, first_spare: u32::MAX }.into());
        Ok(())
    }

    /// Whether `vertex` is on the second of two sides.
    pub fn is_second(&self, vertex: Vertex) -> bool {
        self.sides.as_ref().is_some_and(|sides| sides.is_second(vertex, &self.labels))
    }

    /// The direction of each vertex's edges in turn, if they have any.
    pub fn directions(&self) -> Option<&[Direction]> {
        self.directions.as_deref()
    }

    /// The neighbours of a stored vertex with their directions. An edge without one is mutual.
    pub fn links(&self, vertex: Vertex) -> impl Iterator<Item = (Vertex, Direction)> {
        self.rows
            .span(vertex)
            .map(|at| (self.rows.entries[at], self.directions().map_or(MUTUAL, |all| all[at])))
    }

    /// The direction of the edge from `u` to `v`, or 0 if there is none.
    pub fn link(&self, u: Vertex, v: Vertex) -> Direction {
        let direction = |nth| self.directions().map_or(MUTUAL, |all| all[self.arcs_before(u) + nth]);
        self.neighbors(u).binary_search(&v).map_or(0, direction)
    }

    /// The arcs, ascending, or without directions the edges.
    pub fn pairs(&self) -> impl Iterator<Item = [Vertex; 2]> {
        self.vertices().flat_map(move |u| {
            let is_listed = move |&(v, link): &(Vertex, Direction)| {
                link & OUTWARD != 0 && (u < v || self.directions.is_some())
            };
            self.links(u).filter(is_listed).map(move |(v, _)| [u, v])
        })
    }

    /// How many those are.
    pub fn pair_count(&self) -> usize {
        self.directions()
            .map_or(self.edge_count(), |all| all.iter().filter(|&link| link & OUTWARD != 0).count())
    }

    /// The id of each vertex's edges in turn.
    pub fn edge_ids(&self) -> Vec<Edge> {
        let (mut ids, mut places) = (vec![0; self.rows.entries.len()], self.rows.starts.clone());
        for (edge, end) in
            (0..).zip(self.edges()).flat_map(|(edge, ends)| ends.map(|end| (edge, end as usize)))
        {
            ids[places[end] as usize] = edge;
            places[end] += 1;
        }
        ids
    }

    /// The number of vertices, stored or not.
    pub fn vertex_count(&self) -> usize {
        self.labels.count()
    }

    /// The number of vertices that have a list of neighbours, though it may be empty.
    pub fn stored(&self) -> usize {
        self.rows.count()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.rows.entries.len() / 2
    }

    /// The names of the vertices.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// The neighbours of a stored vertex, ascending.
    pub fn neighbors(&self, vertex: Vertex) -> &[Vertex] {
        self.rows.row(vertex)
    }

    /// The degree of a stored vertex.
    pub fn degree(&self, vertex: Vertex) -> usize {
        self.neighbors(vertex).len()
    }

    /// The sum of the degrees of the vertices before `vertex`, which may be past the last.
    pub fn arcs_before(&self, vertex: Vertex) -> usize {
        self.rows.starts[self.stored().min(vertex as usize)] as usize
    }

    /// The largest degree, or 0 without edges.
    pub fn max_degree(&self) -> usize {
        self.vertices().map(|v| self.degree(v)).max().unwrap_or(0)
    }

    /// The stored vertices.
    pub fn vertices(&self) -> std::ops::Range<Vertex> {
        0..self.stored() as Vertex
    }

    /// A hash of the labels, the edges, their directions and all colours, whatever file and machine they came by.
    pub fn fingerprint(&self) -> u64 {
        let mut hasher = XxHash64::with_seed(0);
        self.labels.write_to(&mut hasher);
        for chunk in
            [&self.rows.starts, &self.rows.entries].into_iter().flat_map(|words| words.chunks(1 << 12))
        {
            hasher.write(chunk.iter().map(|word| word.to_le_bytes()).collect::<Vec<_>>().as_flattened());
        }
        hasher.write(self.directions().unwrap_or_default());
        self.colors.write_to(&mut hasher);
        hasher.finish()
    }

    /// Every edge as `[u, v]` with `u < v`, ascending. Built on first use.
    pub fn edges(&self) -> &[[Vertex; 2]] {
        self.edges.get_or_init(|| {
            let mut edges = Vec::with_capacity(self.edge_count());
            for u in self.vertices() {
                let later = self.neighbors(u).iter().filter(|&&v| u < v);
                edges.extend(later.map(|&v| [u, v]));
            }
            edges
        })
    }

    /// The id of the edge between two vertices, if there is one.
    pub fn edge_between(&self, [u, v]: [Vertex; 2]) -> Option<Edge> {
        self.edges().binary_search(&[u.min(v), u.max(v)]).ok().map(|edge| edge as Edge)
    }

    /// Lends `visit` each component of the stored vertices, in breadth-first order.
    pub fn for_each_component(
        &self,
        context: RunContext,
        mut visit: impl FnMut(&[Vertex]),
    ) -> Result<(), RunError> {
        let mut seen = vec![false; self.stored()];
        let mut component = Vec::new();
        for start in self.vertices() {
            if !seen[start as usize] {
                self.breadth_first(start, usize::MAX, &mut seen, &mut component, context)?;
                visit(&component);
            }
        }
        context.check()
    }

    /// The vertices at most `radius` edges from `center`, in breadth-first order.
    pub fn ball(&self, center: Vertex, radius: usize, context: RunContext) -> Result<Vec<Vertex>, RunError> {
        let mut ball = Vec::new();
        self.breadth_first(center, radius, &mut vec![false; self.stored()], &mut ball, context)?;
        Ok(ball)
    }

    /// The subgraph on the ascending `members`, which keep their labels and their order.
    pub fn induced(&self, members: &[Vertex], context: RunContext) -> Result<Self, RunError> {
        // One more than each member's new id.
        let mut ids = vec![0; self.stored()];
        (1..).zip(members).for_each(|(id, &member)| ids[member as usize] = id);
        let mut rows = Rows { starts: vec![0], entries: Vec::new() };
        for &member in members {
            context.check()?;
            rows.entries.extend(
                self.neighbors(member).iter().filter_map(|&next| u32::checked_sub(ids[next as usize], 1)),
            );
            rows.starts.push(rows.entries.len() as u32);
        }
        let kept =
            members.iter().flat_map(|&member| self.links(member)).filter(|&(next, _)| ids[next as usize] > 0);
        let directions = self.directions().map(|_| kept.map(|(_, direction)| direction).collect());
        let Colors { palette, vertices, entries } = &self.colors;
        let kept = members
            .iter()
            .flat_map(|&member| self.rows.span(member))
            .filter(|&entry| ids[self.rows.entries[entry] as usize] > 0);
        let colors = Colors {
            palette: Arc::clone(palette),
            vertices: members.iter().map_while(|&member| vertices.get(member as usize).copied()).collect(),
            entries: kept.map_while(|entry| entries.get(entry).copied()).collect(),
        };
        Ok(Self { colors, ..Self::of_rows(Arc::new(self.labels.subset(members)), rows, directions) })
    }

    fn breadth_first(
        &self,
        start: Vertex,
        radius: usize,
        seen: &mut [bool],
        found: &mut Vec<Vertex>,
        context: RunContext,
    ) -> Result<(), RunError> {
        found.clear();
        found.push(start);
        seen[start as usize] = true;
        let mut layer = 0..1;
        for _ in 0..radius {
            for at in layer.clone() {
                context.check()?;
                self.rows.look_ahead(&found[at..]);
                for &next in self.neighbors(found[at]) {
                    if !std::mem::replace(&mut seen[next as usize], true) {
                        found.push(next);
                    }
                }
            }
            layer = layer.end..found.len();
            if layer.is_empty() {
                break;
            }
        }
        Ok(())
    }
}
