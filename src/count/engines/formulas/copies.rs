//! Filling the table of copy counts.

use std::num::Wrapping;
use std::sync::Mutex;

use super::blocks::Blocks;
use super::clerk::{Clerk, ROWS_PER_LOCK};
use super::compose;
use super::mesh::Mesh;
use super::roles::PENTAGON;
use crate::count::engines::triangles::NO_ROOM_FOR_TRIANGLES;
use crate::count::tables::wide_table::WideTable;
use crate::diagnostic::RunError;
use crate::graph::DegreeOrderedGraph;
use crate::run::{Root, RunContext, Scheduler};
use crate::shape::orbit_count;

/// The copy counts of the shapes with up to k vertices.
pub struct Copies {
    /// Those of the first orbits, by vertex.
    pub table: WideTable,
    /// For each of the others, the sum over all vertices.
    pub totals: Vec<u128>,
}

impl Copies {
    /// Each orbit's sum over all vertices. It fits: with so few vertices, there are fewer than 2^111 maps of any shape.
    pub fn sums(&self) -> Vec<u128> {
        let mut sums = self.totals.clone();
        (0..self.table.rows()).for_each(|row| self.table.add_row_to(row, 1, &mut sums));
        sums
    }
}

/// Counts copies, with `width` orbits in the table: at least those of the shapes below `k` vertices. There
/// are none if the triangles do not fit.
pub fn copy_counts(
    graph: &DegreeOrderedGraph,
    k: usize,
    width: usize,
    max_corners: usize,
    context: RunContext,
) -> Result<Option<Copies>, RunError> {
    let Some(mesh) = context.measure(|stats| Mesh::new(graph, max_corners, context, stats)) else {
        return context.check().map(|()| None);
    };
    let mut copies = count_blocks(&mesh, k, width, context)?;
    context
        .measure(|stats| compose::fill(&mesh, k, &mut copies.table, &mut copies.totals, context, stats))?;
    Ok(Some(copies))
}

/// A shard's residues of the sums of all copy counts up to five vertices. The shapes with a cut vertex take the smaller counts of
/// every vertex, and fall to the first shard.
pub fn residues(graph: &DegreeOrderedGraph, context: RunContext) -> Result<Vec<u128>, RunError> {
    let mesh = context.measure(|stats| Mesh::new(graph, usize::MAX, context, stats));
    let mesh = context.check().and(mesh.ok_or(NO_ROOM_FOR_TRIANGLES))?;
    let mut sums = count_blocks(&mesh, 5, orbit_count(4), context)?.sums();
    if let Some(context) = context.aside().alone() {
        let mut copies = count_blocks(&mesh, 4, orbit_count(4), context)?;
        copies.totals.resize(sums.len(), 0);
        let blocks = copies.sums();
        context.measure(|stats| {
            compose::fill(&mesh, 5, &mut copies.table, &mut copies.totals, context, stats)
        })?;
        sums.iter_mut().zip(copies.sums()).zip(blocks).for_each(|((sum, all), blocks)| *sum += all - blocks);
    }
    Ok(sums)
}

/// Counts the copies of the shapes without a cut vertex.
fn count_blocks(mesh: &Mesh, k: usize, width: usize, context: RunContext) -> Result<Copies, RunError> {
    let (graph, vertices) = (mesh.graph, mesh.graph.vertex_count());
    let context = context.within_memory(
        "the table of orbits",
        WideTable::bytes(vertices, width + 2),
        if k == 5 { 36 } else { 12 } * vertices,
    )?;
    let mut copies = Copies { table: WideTable::new(vertices, width), totals: vec![0; orbit_count(k)] };
    let rows: Vec<_> = copies.table.lower_mut().chunks_mut(ROWS_PER_LOCK * width).map(Mutex::new).collect();
    let root = |item| Root { item, breadth: mesh.arcs(item).len() as u32 };
    let scheduler = Scheduler::flat(graph.vertices().map(root).collect(), context);
    let parts = scheduler.on_each_thread(|| {
        let (mut blocks, mut clerk) =
            (Blocks::new(mesh, k, context), Clerk::new(&rows, width, orbit_count(k)));
        context.measure(|stats| {
            scheduler.join().for_each_root(|vertex| blocks.count_around(vertex, &mut clerk, stats))
        });
        (clerk.carries, clerk.totals, blocks.pentagons.counts)
    })?;
    for vertex in (0..vertices).filter(|_| k == 5) {
        let pentagons = parts.iter().map(|(.., pentagons)| pentagons[vertex]).sum::<Wrapping<u64>>().0;
        // A shard may have taken away more than it has added.
        let pentagons = match (pentagons.cast_signed(), context.partial) {
            (own @ ..0, Some(arithmetic)) => arithmetic.subtract(0, own.unsigned_abs().into()),
            _ => pentagons.into(),
        };
        match PENTAGON < width {
            true => copies.table.add(vertex, PENTAGON, pentagons),
            false => copies.totals[PENTAGON] += pentagons,
        }
    }
    for (carries, totals, _) in parts {
        carries.into_iter().for_each(|carry| copies.table.carry(carry));
        copies.totals.iter_mut().zip(totals).for_each(|(sum, total)| *sum += total);
    }
    Ok(copies)
}
