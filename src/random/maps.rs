//! Counting the maps of a tree into the graph, and drawing one uniformly.
//!
//! To count only the one-to-one maps would be as hard as to count graphlets. These are the *local* ones:
//! no child goes to its grandparent's vertex, and no leaf to a sibling's. Their number for a branch that
//! hangs from an arc follows from those for its own branches, in O(1) an arc. A draw goes down from the root,
//! and takes each arc in proportion to that number. It is void if it meets a vertex twice.

use fastrand::Rng;

use super::trees::{LEAF, Tree};
use crate::diagnostic::RunError;
use crate::graph::{DegreeOrderedGraph, Vertex};
use crate::memory::require;
use crate::run::{RunContext, split};
use crate::shape::MAX_SHAPE_VERTICES;

/// A thread fills the rows of this many vertices at a time.
const VERTICES_PER_PIECE: usize = 1 << 12;

/// The sums over the roots are kept for about this many places, of all trees together.
const ROOT_SUMS: usize = 1 << 22;

/// A root is searched for only within one of this many parts, unless there are few.
const GUIDES: usize = 1 << 12;

/// Tables of more than this many bytes are worth a note.
const NOTABLE_BYTES: usize = 1_000_000_000;

/// The vertex of the graph for each of the tree's.
pub type Image = [Vertex; MAX_SHAPE_VERTICES];

pub struct Maps {
    pub graph: DegreeOrderedGraph,
    pub trees: Vec<Tree>,
    /// For each arc, the place of its tail among its head's neighbours.
    back: Vec<u32>,
    /// For each tree that is a branch, and each arc: its maps below that arc and the earlier ones of the row.
    sums: Vec<Vec<f64>>,
}

/// A tree, ready to be drawn.
pub struct Outline {
    pub tree: usize,
    /// Its vertices after the root, breadth first.
    pub steps: Vec<Step>,
    /// The maps with a root up to the end of each run of `stride` vertices.
    roots: Vec<f64>,
    stride: usize,
    /// For each of some equal parts of those maps, and for their end, the run in which it begins.
    guides: Vec<u32>,
}

#[derive(Clone, Copy)]
pub struct Step {
    pub parent: usize,
    eldest_sibling: usize,
    subtree: usize,
}

impl Outline {
    /// The number of its local maps.
    pub fn maps(&self) -> f64 {
        self.roots.last().copied().unwrap_or(0.0)
    }
}

/// What the `sums` have before a `place`, and at it.
#[inline(always)]
pub fn term(sums: &[f64], place: usize) -> (f64, f64) {
    let before = sums.get(place.wrapping_sub(1)).copied().unwrap_or(0.0);
    (before, sums[place] - before)
}

/// The first of the `sums` that is past `point`. None is negative, so their bits compare as they do, and sooner.
#[inline(always)]
fn place_of(sums: &[f64], point: f64) -> usize {
    sums.partition_point(|sum| sum.to_bits() <= point.to_bits())
}

impl Maps {
    /// Prepares for the `trees` with up to `largest` vertices, rooted at their centroids. If the graph
    /// `is_ball`, in order of distance, they may be rooted anyhow, and the root goes to its centre.
    pub fn new(
        graph: DegreeOrderedGraph,
        trees: Vec<Tree>,
        largest: usize,
        is_ball: bool,
        context: RunContext,
    ) -> Result<Self, RunError> {
        // In a ball, a large branch can hang only near the centre.
        let farther = |&near: &usize| {
            (0..near as Vertex)
                .filter_map(|vertex| graph.neighbors(vertex).first())
                .max()
                .map(|&last| near.max(last as usize + 1))
        };
        let within: Vec<usize> =
            std::iter::successors(Some(1), farther).take(if is_ball { largest } else { 0 }).collect();
        let rows = |tree: &Tree| match tree.vertices {
            1 => 0,
            size if is_ball && size < largest => within.get(largest - size - 1).copied().unwrap_or(0),
            size if !is_ball && 2 * size <= largest => graph.vertex_count(),
            _ => 0,
        };
        let rows: Vec<usize> = trees.iter().map(rows).collect();
        let arcs = |graph: &DegreeOrderedGraph, rows: usize| {
            rows.checked_sub(1).map_or(0, |last| graph.span(last as Vertex).end)
        };
        let bytes =
            rows.iter().map(|&rows| 8 * arcs(&graph, rows)).sum::<usize>() + 14 * graph.entries().len();
        require("drawing graphlets", bytes)?;
        if bytes > NOTABLE_BYTES {
            context.note(format!("drawing graphlets takes {} MB of tables", bytes / 1_000_000).into());
        }
        let (mut seen, mut back) = (vec![0; graph.vertex_count()], vec![0; graph.entries().len()]);
        for vertex in graph.vertices().rev() {
            context.check()?;
            for (back, &next) in back[graph.span(vertex)].iter_mut().zip(graph.neighbors(vertex)) {
                *back = seen[next as usize];
                seen[next as usize] += 1;
            }
        }
        let mut maps = Self { graph, trees, back, sums: Vec::new() };
        for (tree, rows) in rows.into_iter().enumerate() {
            let mut sums = vec![0.0; arcs(&maps.graph, rows)];
            let pieces = (0..rows)
                .step_by(VERTICES_PER_PIECE)
                .map(|first| first..rows.min(first + VERTICES_PER_PIECE));
            let sizes =
                pieces.clone().map(|piece| arcs(&maps.graph, piece.end) - arcs(&maps.graph, piece.start));
            context.map(pieces.zip(split(&mut sums, sizes)), |(piece, sums)| maps.fill(tree, piece, sums))?;
            maps.sums.push(sums);
        }
        Ok(maps)
    }

    fn fill(&self, tree: usize, vertices: std::ops::Range<usize>, sums: &mut [f64]) {
        let mut slots = sums.iter_mut();
        for vertex in vertices {
            let mut sum = 0.0;
            for (arc, slot) in self.graph.span(vertex as Vertex).zip(&mut slots) {
                sum += self.count(tree, self.graph.entries()[arc], Some(self.back[arc] as usize));
                *slot = sum;
            }
        }
    }

    /// The local maps of `tree` with its root at `vertex`, whose neighbour at the place `parent` is taken.
    #[inline(always)]
    fn count(&self, tree: usize, vertex: Vertex, parent: Option<usize>) -> f64 {
        let (Tree { branches, leaves, .. }, span) = (&self.trees[tree], self.graph.span(vertex));
        let Some(spare) = span.len().checked_sub(usize::from(parent.is_some()) + branches.len() + leaves)
        else {
            return 0.0;
        };
        let of_branch = |&branch: &usize| {
            let sums = &self.sums[branch][span.clone()];
            (sums[sums.len() - 1] - parent.map_or(0.0, |parent| term(sums, parent).1)).max(0.0)
        };
        (1..=*leaves).map(|nth| (spare + nth) as f64).chain(branches.iter().map(of_branch)).product()
    }

    /// The outlines of some `trees`, whose root may go to any of the first few vertices.
    pub fn outlines(
        &self,
        trees: &[usize],
        roots: usize,
        context: RunContext,
    ) -> Result<Vec<Outline>, RunError> {
        let stride = (roots * trees.len()).div_ceil(ROOT_SUMS).max(1);
        context.map(trees.iter(), |&tree| {
            let (mut steps, mut sum) = (Vec::<Step>::new(), 0.0);
            for parent in 0..self.trees[tree].vertices {
                let Tree { branches, leaves, .. } =
                    &self.trees[parent.checked_sub(1).map_or(tree, |nth| steps[nth].subtree)];
                let (children, eldest_sibling) =
                    (branches.iter().copied().chain(vec![LEAF; *leaves]), steps.len() + 1);
                steps.extend(children.map(|subtree| Step { parent, eldest_sibling, subtree }));
            }
            let run = |first: usize| {
                sum += (first..roots.min(first + stride))
                    .map(|root| self.count(tree, root as Vertex, None))
                    .sum::<f64>();
                sum
            };
            let roots: Vec<f64> = (0..roots).step_by(stride).map(run).collect();
            let parts = if roots.len() > 64 { GUIDES } else { 1 };
            let guides =
                (0..=parts).map(|part| place_of(&roots, part as f64 / parts as f64 * sum) as u32).collect();
            Outline { tree, steps, roots, stride, guides }
        })
    }

    /// Draws a local map into `image`, and returns nothing unless it is one-to-one. The `point`, from 0 to 1,
    /// picks its root.
    #[inline]
    pub fn draw(&self, outline: &Outline, point: f64, random: &mut Rng, image: &mut Image) -> Option<()> {
        image[0] = self.draw_root(outline, point)?;
        // The place of each vertex's parent among its neighbours.
        let mut parents = [None; MAX_SHAPE_VERTICES];
        for (nth, step) in (1..).zip(&outline.steps) {
            let (span, parent) = (self.graph.span(image[step.parent]), parents[step.parent]);
            let neighbors = &self.graph.entries()[span.clone()];
            let place = if step.subtree == LEAF {
                let choices = neighbors.len() as u32 - u32::from(parent.is_some());
                loop {
                    let place = random.u32(..choices) as usize;
                    let place = place + usize::from(parent.is_some_and(|parent| parent <= place));
                    if !image[step.eldest_sibling..nth].contains(&neighbors[place]) {
                        break place;
                    }
                }
            } else {
                let sums = &self.sums[step.subtree][span.clone()];
                let (before, skipped) = parent.map_or((0.0, 0.0), |parent| term(sums, parent));
                let point = random.f64() * (sums[sums.len() - 1] - skipped);
                let point = point + if point >= before { skipped } else { 0.0 };
                let place = place_of(sums, point);
                parents[nth] = Some(*self.back[span].get(place)? as usize);
                place
            };
            if image[..nth].contains(&neighbors[place]) {
                return None;
            }
            image[nth] = neighbors[place];
        }
        Some(())
    }

    #[inline(always)]
    fn draw_root(&self, outline: &Outline, point: f64) -> Option<Vertex> {
        let part = (point * (outline.guides.len() - 1) as f64) as u32 as usize;
        let (first, last) = (outline.guides[part] as usize, *outline.guides.get(part + 1)? as usize);
        let mut point = point * outline.maps();
        let run = (first + place_of(&outline.roots[first..last], point)).min(outline.roots.len() - 1);
        point -= term(&outline.roots, run).0;
        let mut roots = self.graph.vertices().skip(run * outline.stride).take(outline.stride);
        roots.find(|&root| {
            point -= if outline.stride == 1 {
                term(&outline.roots, run).1
            } else {
                self.count(outline.tree, root, None)
            };
            point < 0.0
        })
    }
}
