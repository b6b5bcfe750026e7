//! The whole graph's census for k = 4, in O(m·√m) time and linear space.
//!
//! The six shapes are first counted as subgraphs that need not be induced: stars and paths from the
//! degrees, paws and diamonds from the triangles on each edge, squares from wedges, and cliques from
//! small adjacency matrices. What each shape holds of the sparser ones is then taken out.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::count::engines::induced::Equations;
use crate::diagnostic::RunError;
use crate::graph::{DegreeOrderedGraph, Graph, Vertex};
use crate::numeric::Arithmetic;
use crate::numeric::exact::{pairs, triples};
use crate::numeric::members_below;
use crate::run::{Meter, Root, RunContext, Scheduler, Stats};
use crate::shape::Shape;

static EQUATIONS: LazyLock<Equations> =
    LazyLock::new(|| Equations::among(&Vec::from_iter(Shape::numbered_of_size(4))));

/// Subgraphs that need not be induced.
#[derive(Default)]
struct Subgraphs {
    stars: u128,
    paths: u128,
    squares: u128,
    paws_twice: u128,
    diamonds: u128,
    cliques: u128,
}

/// The induced paths, stars, cycles, paws, diamonds and cliques: G3 to G8.
pub fn census(graph: &Graph, context: RunContext) -> Result<[u128; 6], RunError> {
    let graph = DegreeOrderedGraph::whole(graph, context)?;
    let context =
        context.within_memory("the formulas", 9 * graph.vertex_count(), 8 * graph.vertex_count())?;
    let root = |item| Root { item, breadth: graph.neighbors(item).len() as u32 };
    // Whether each vertex has an edge to an earlier one with two triangles on it, as the last vertex of a clique has.
    let may_close = Vec::from_iter(graph.vertices().map(|_| AtomicBool::new(false)));
    let pass = |roots: Vec<Root>, context: RunContext, count: fn(&mut Walker, Vertex, &mut Stats)| {
        let scheduler = Scheduler::flat(roots, context);
        scheduler.on_each_thread(|| {
            let (cells, seen) =
                (vec![[0; 2]; graph.vertex_count()], vec![0; if graph.is_large() { FILTER } else { 0 }]);
            let mut counter = Walker {
                graph: &graph,
                may_close: &may_close,
                cells,
                seen,
                matrix: Default::default(),
                copies: Default::default(),
            };
            context
                .measure(|stats| scheduler.join().for_each_root(|vertex| count(&mut counter, vertex, stats)));
            counter.copies
        })
    };
    let mut parts = pass(graph.vertices().map(root).collect(), context.part(0.0, 0.7), count_from)?;
    let lasts = graph.vertices().filter(|&vertex| may_close[vertex as usize].load(Relaxed));
    let lasts = lasts.map(|item| Root { item, breadth: graph.earlier(item).len() as u32 });
    parts.extend(pass(lasts.collect(), context.part(0.7, 1.0), count_cliques)?);
    let sum = |field: fn(&Subgraphs) -> u128| parts.iter().map(field).sum::<u128>();
    let mut counts = [
        sum(|copies| copies.paths),
        sum(|copies| copies.stars),
        sum(|copies| copies.squares),
        sum(|copies| copies.paws_twice) / 2,
        sum(|copies| copies.diamonds),
        sum(|copies| copies.cliques),
    ];
    EQUATIONS.solve(&mut counts, Arithmetic::Exact);
    Ok(counts)
}

/// The cells of the filter, which stays in the nearest cache.
const FILTER: usize = 1 << 14;

const POSITION: usize = 0;
const WEDGES: usize = 1;

struct Walker<'a> {
    graph: &'a DegreeOrderedGraph,
    /// For the vertex at hand: each neighbour's place from the end of its list, from 1, and the paths
    /// of two edges to each later vertex. Zero otherwise. The two are side by side, to be fetched as one.
    cells: Vec<[u32; 2]>,
    /// The low bits of the last vertex from which one with these low bits was seen.
    seen: Vec<u16>,
    may_close: &'a [AtomicBool],
    matrix: Vec<u64>,
    copies: Subgraphs,
}

fn count_from(counter: &mut Walker, vertex: Vertex, meter: &mut Stats) {
    let (graph, neighbors) = (counter.graph, counter.graph.neighbors(vertex));
    counter.copies.stars += triples(neighbors.len() as u64);
    if graph.is_large() {
        graph.look_ahead_at(vertex, DegreeOrderedGraph::later);
        if counter.count_if_treelike(vertex, meter) {
            return;
        }
    }
    counter.with_positions(neighbors, |counter| counter.count_along_later_edges(vertex, meter));
}

#[multiversion::multiversion(targets("x86_64+popcnt+bmi1+bmi2"))]
fn count_cliques(counter: &mut Walker, vertex: Vertex, meter: &mut Stats) {
    let earlier = counter.graph.earlier(vertex);
    if counter.graph.is_large() {
        counter.graph.look_ahead_at(vertex, DegreeOrderedGraph::earlier);
    }
    counter.with_positions(
        earlier,
        #[inline(always)]
        |counter| counter.count_cliques(vertex, meter),
    );
}

impl Walker<'_> {
    #[inline(always)]
    fn with_positions(&mut self, neighbors: &[Vertex], work: impl FnOnce(&mut Self)) {
        (1..)
            .zip(neighbors.iter().rev())
            .for_each(|(position, &next)| self.cells[next as usize][POSITION] = position);
        work(self);
        neighbors.iter().for_each(|&next| self.cells[next as usize][POSITION] = 0);
    }

    /// Counts the paths and tells so, if a filter shows that no vertex is met twice within two steps. In a large sparse graph
    /// that is the rule, and it spares a fetch from memory for each.
    #[inline(always)]
    fn count_if_treelike(&mut self, vertex: Vertex, meter: &mut Stats) -> bool {
        let (graph, seen, mark) = (self.graph, &mut self.seen[..FILTER], vertex as u16);
        let mut repeats = |vertices: &[Vertex]| {
            let mut repeats = 0;
            for &other in vertices {
                repeats += u32::from(std::mem::replace(&mut seen[other as usize % FILTER], mark) == mark);
            }
            repeats
        };
        let (neighbors, mut onward) = (graph.neighbors(vertex), 0);
        if neighbors.len() > 64 {
            return false;
        }
        repeats(neighbors);
        repeats(&[vertex]);
        for beyond in graph.later(vertex).iter().map(|&next| graph.neighbors(next)) {
            // The vertex itself is met again each time.
            if repeats(beyond) > 1 {
                return false;
            }
            onward += beyond.len() - 1;
        }
        meter.steps(onward + neighbors.len());
        self.copies.paths += (neighbors.len().saturating_sub(1) * onward) as u128;
        true
    }

    /// An edge is scanned from its end of lower degree, and a square from its first vertex.
    #[inline(always)]
    fn count_along_later_edges(&mut self, vertex: Vertex, meter: &mut Stats) {
        let (neighbors, copies) = (self.graph.neighbors(vertex), &mut self.copies);
        let cells = self.cells.as_mut_slice();
        let later = self.graph.later(vertex);
        for &next in later {
            let beyond = self.graph.neighbors(next);
            meter.steps(2 * beyond.len() + 1);
            let (mut triangles, mut squares) = (0, 0);
            for &far in beyond {
                triangles += u64::from(cells[far as usize][POSITION] != 0);
                squares += u64::from(cells[far as usize][WEDGES]);
                cells[far as usize][WEDGES] += u32::from(far > vertex);
            }
            let (here, there) = (neighbors.len() as u64 - 1, beyond.len() as u64 - 1);
            copies.squares += u128::from(squares);
            copies.paths += u128::from(here * there - triangles);
            copies.paws_twice += u128::from(triangles * (here + there).saturating_sub(2));
            copies.diamonds += u128::from(pairs(triangles));
            if triangles > 1 && !self.may_close[next as usize].load(Relaxed) {
                self.may_close[next as usize].store(true, Relaxed);
            }
        }
        for &next in later {
            self.graph.neighbors(next).iter().for_each(|&far| cells[far as usize][WEDGES] = 0);
        }
    }

    /// The cliques whose last vertex this is. Row i holds the edges from the i-th earlier neighbour to
    /// those before it.
    #[inline(always)]
    fn count_cliques(&mut self, vertex: Vertex, meter: &mut Stats) {
        let earlier = self.graph.earlier(vertex);
        let words = earlier.len().div_ceil(64);
        self.matrix.clear();
        self.matrix.resize(earlier.len() * words, 0);
        let mut cliques = 0;
        for (nth, &third) in earlier.iter().rev().enumerate() {
            meter.steps(self.graph.earlier(third).len() + 1);
            let (rows, row) = self.matrix[..(nth + 1) * words].split_at_mut(nth * words);
            for &second in self.graph.earlier(third) {
                let position = self.cells[second as usize][POSITION] as usize;
                let column = position.saturating_sub(1);
                row[column / 64] |= u64::from(position != 0) << (column % 64);
            }
            for second in members_below(row, nth) {
                meter.steps(words);
                for (a, b) in row.iter().zip(&rows[second * words..]) {
                    cliques += u64::from((a & b).count_ones());
                }
            }
        }
        self.copies.cliques += u128::from(cliques);
    }
}
