//! Filling the table of copy counts.

use std::num::Wrapping;
use std::sync::Mutex;

use super::blocks::Blocks;
use super::compose;
use super::ledger::{Ledger, ROWS_PER_LOCK};
use super::links::Links;
use super::roles::PENTAGON;
use crate::graph::Ranked;
use crate::run::{Crew, Halt, Plan, Root};
use crate::shape::orbit_count;
use crate::tally::wide_table::WideTable;

/// The copy counts of the shapes with up to k vertices.
pub struct Copies {
    /// Those of the first orbits, by vertex.
    pub table: WideTable,
    /// For each of the others, the sum over all vertices.
    pub totals: Vec<u128>,
}

/// Counts copies, with `width` orbits in the table: at least those of the shapes below `k` vertices. There
/// are none if the triangles do not fit.
pub fn copy_counts(
    graph: &Ranked,
    k: usize,
    width: usize,
    max_corners: usize,
    plan: Plan,
) -> Result<Option<Copies>, Halt> {
    let Some(links) = plan.measure(|stats| Links::new(graph, max_corners, plan, stats)) else {
        return plan.check().map(|()| None);
    };
    let vertices = graph.vertex_count();
    let plan = plan.within_memory(
        "the table of orbits",
        WideTable::bytes(vertices, width + 2),
        if k == 5 { 36 } else { 12 } * vertices,
    )?;
    let mut copies = Copies { table: WideTable::new(vertices, width), totals: vec![0; orbit_count(k)] };
    let rows: Vec<_> = copies.table.lower_mut().chunks_mut(ROWS_PER_LOCK * width).map(Mutex::new).collect();
    let root = |item| Root { item, breadth: links.arcs(item).len() as u32 };
    let crew = Crew::flat(graph.vertices().map(root).collect(), plan);
    let parts = crew.on_each_thread(|| {
        let (mut blocks, mut ledger) =
            (Blocks::new(&links, k, plan), Ledger::new(&rows, width, orbit_count(k)));
        plan.measure(|stats| {
            crew.join().for_each_root(|vertex| blocks.count_around(vertex, &mut ledger, stats))
        });
        (ledger.carries, ledger.totals, blocks.pentagons.counts)
    })?;
    for vertex in (0..vertices).filter(|_| k == 5) {
        let pentagons = parts.iter().map(|(.., pentagons)| pentagons[vertex]).sum::<Wrapping<u64>>().0.into();
        match PENTAGON < width {
            true => copies.table.add(vertex, PENTAGON, pentagons),
            false => copies.totals[PENTAGON] += pentagons,
        }
    }
    for (carries, totals, _) in parts {
        carries.into_iter().for_each(|carry| copies.table.carry(carry));
        copies.totals.iter_mut().zip(totals).for_each(|(sum, total)| *sum += total);
    }
    plan.measure(|stats| compose::fill(&links, k, &mut copies.table, &mut copies.totals, plan, stats))?;
    Ok(Some(copies))
}
