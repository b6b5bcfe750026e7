//! The cells of the edge counter, kept up to date as vertices come inside or leave, and back.

use super::edge_sums::{Degrees, Moments, OuterDegrees, Sums};
use crate::diagnostic::RunError;
use crate::graph::{DegreeOrderedGraph, RemainingGraph, Vertex};
use crate::run::{Meter, RunContext};

/// What happens to the neighbours of a vertex that comes inside, and of one that leaves the graph.
pub const TURNED_INWARD: Degrees = Degrees::new(1, -1);
pub const LOST: Degrees = Degrees::new(0, -1);

/// A change to undo.
#[derive(Clone, Copy)]
pub struct Change {
    pub vertex: Vertex,
    degrees: Degrees,
    triangles: i64,
}

/// The cells of a whole graph, before any root is removed.
pub fn initial_cells(graph: &DegreeOrderedGraph, context: RunContext) -> Result<Vec<OuterDegrees>, RunError> {
    let degree = |vertex: Vertex| graph.neighbors(vertex).len() as i64;
    let cell = |vertex| OuterDegrees {
        own: Degrees::new(0, degree(vertex)),
        around: Degrees::new(0, graph.neighbors(vertex).iter().map(|&next| degree(next)).sum()),
        triangles: 0,
    };
    let mut cells: Vec<OuterDegrees> =
        graph.vertices().take_while(|_| !context.is_cancelled()).map(cell).collect();
    let mut is_earlier = vec![false; graph.vertex_count()];
    for (last, seconds) in graph.vertices().map(|vertex| graph.earlier(vertex)).enumerate() {
        context.check()?;
        seconds.iter().for_each(|&second| is_earlier[second as usize] = true);
        for &second in seconds {
            let mut triangles = 0;
            for &first in graph.earlier(second) {
                cells[first as usize].triangles += i64::from(is_earlier[first as usize]);
                triangles += i64::from(is_earlier[first as usize]);
            }
            cells[second as usize].triangles += triangles;
            cells[last].triangles += triangles;
        }
        seconds.iter().for_each(|&second| is_earlier[second as usize] = false);
    }
    Ok(cells)
}

/// What lies outside the connected part.
pub struct Outside<'a, M> {
    pub graph: RemainingGraph<'a>,
    pub cells: Vec<OuterDegrees>,
    pub sums: Sums,
    pub trail: Vec<Change>,
    pub meter: M,
}

impl<'a, M: Meter> Outside<'a, M> {
    pub fn new(graph: &'a DegreeOrderedGraph, cells: Vec<OuterDegrees>, meter: M) -> Self {
        Self { graph: RemainingGraph::new(graph), cells, sums: Sums::default(), trail: Vec::new(), meter }
    }

    /// Changes the degrees of `vertex`, and so the sums around its neighbours.
    #[inline(always)]
    fn shift(&mut self, vertex: Vertex, change: Degrees) {
        let (cells, neighbors) = (self.cells.as_mut_slice(), self.graph.neighbors(vertex));
        self.meter.steps(neighbors.len() + 1);
        cells[vertex as usize].own = cells[vertex as usize].own.plus(change);
        for &next in neighbors {
            cells[next as usize].around = cells[next as usize].around.plus(change);
        }
    }

    /// Takes `vertex`, which has no inward edges, out of the outside. Its neighbours there undergo
    /// `change`, and lose the triangles they had with it. Returns where they begin on the trail.
    #[inline(always)]
    pub fn withdraw(&mut self, vertex: Vertex, change: Degrees) -> usize {
        let degrees = Degrees::default().minus(self.cells[vertex as usize].own);
        self.shift(vertex, degrees);
        self.trail.push(Change { vertex, degrees, triangles: 0 });
        let first = self.trail.len();
        // Each of two adjacent neighbours lowers the sum around the other, which counts the triangles.
        let outside = self
            .graph
            .neighbors(vertex)
            .iter()
            .map(|&next| (next, &self.cells[next as usize]))
            .filter(|(_, cell)| cell.own.onward() > 0);
        self.trail.extend(outside.map(|(vertex, cell)| Change {
            vertex,
            degrees: change,
            triangles: cell.around.onward(),
        }));
        for at in first..self.trail.len() {
            self.shift(self.trail[at].vertex, change);
        }
        for change in &mut self.trail[first..] {
            self.meter.step();
            let cell = &mut self.cells[change.vertex as usize];
            change.triangles -= cell.around.onward();
            cell.triangles -= change.triangles;
        }
        first
    }

    #[inline(always)]
    pub fn undo(&mut self, length: usize) {
        for at in (length..self.trail.len()).rev() {
            let Change { vertex, degrees, triangles } = self.trail[at];
            self.shift(vertex, Degrees::default().minus(degrees));
            self.cells[vertex as usize].triangles += triangles;
        }
        self.trail.truncate(length);
    }

    /// Rules out the inward edges of `vertex`, which can still be reached another way. Returns its
    /// cell as it was, and the sums that there would be with it inside.
    #[inline(always)]
    pub fn detach(&mut self, vertex: Vertex) -> (OuterDegrees, Sums) {
        let (cells, neighbors) = (self.cells.as_mut_slice(), self.graph.neighbors(vertex));
        self.meter.steps(neighbors.len() + 1);
        let cell = cells[vertex as usize];
        let degrees = Degrees::new(-cell.own.inward(), 0);
        cells[vertex as usize].own = cell.own.plus(degrees);
        let mut moments = Moments::default();
        for &next in neighbors {
            let neighbor = &mut cells[next as usize];
            neighbor.around = neighbor.around.plus(degrees);
            moments.add(neighbor);
        }
        self.trail.push(Change { vertex, degrees, triangles: 0 });
        self.sums.detach(&cell);
        (cell, self.sums.entered(&cell, &moments))
    }
}
