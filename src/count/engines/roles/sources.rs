//! Roles from the other engines: the orbits, the triples, and a listing.

use std::ops::ControlFlow::{Break, Continue};

use super::ledger::Ledger;
use crate::count::engines::stems::Meeting;
use crate::count::engines::triples;
use crate::count::tables::orbits::Orbits;
use crate::count::tables::roles::{Role, RoleCount, Roles, TABLE};
use crate::diagnostic::RunError;
use crate::enumerate::{FromFn, Item, Query};
use crate::graph::Graph;
use crate::matching::on_each_thread;
use crate::memory::require;
use crate::numeric::CompactSort;
use crate::run::RunContext;
use crate::shape::{ATLAS, Classifier, ColoredSmallGraph, Selection, orbit_count};
use crate::tagging::Inspector;

/// The role that each orbit is, up to this size.
fn roles_of_orbits(k: usize) -> Vec<Role> {
    let (mut classifier, mut roles) = (Classifier::within(1 << 16), Vec::new());
    for entry in ATLAS.iter().filter(|entry| entry.orbits.len() <= k) {
        let placed = classifier.place(&entry.pattern().into());
        roles.extend(
            Role::of_each(&placed, &mut classifier).map(|(vertex, role)| (entry.orbits[vertex], role)),
        );
    }
    roles.compact_sort_by_key(|&(orbit, _)| orbit);
    roles.dedup();
    roles.into_iter().map(|(_, role)| role).collect()
}

/// The roles in the shapes of some `sizes`, from the `orbits` of the largest.
pub fn from_orbits(
    graph: &Graph,
    orbits: &Orbits,
    sizes: [usize; 2],
    context: RunContext,
) -> Result<Roles, RunError> {
    let mut wanted =
        Vec::from_iter(roles_of_orbits(sizes[1]).into_iter().enumerate().skip(orbit_count(sizes[0] - 1)));
    wanted.compact_sort_by_key(|(_, role)| (role.motif.sort_key(), role.number));
    let mut cells: Vec<RoleCount> = Vec::new();
    for vertex in graph.vertices() {
        context.check()?;
        if cells.len() + wanted.len() > cells.capacity() {
            require(TABLE, size_of_val(&cells[..]))?;
        }
        let row = orbits.row(vertex);
        cells.extend(
            (0..)
                .zip(&wanted)
                .map(|(role, &(orbit, _))| (vertex, role, row[orbit]))
                .filter(|&(.., count)| count > 0),
        );
    }
    Ok(Roles { roles: wanted.into_iter().map(|(_, role)| role).collect(), cells })
}

/// Adds `roles` without marks, in shapes of up to `k` vertices, to the `orbits`.
pub fn into_orbits(roles: &Roles, k: usize, orbits: &mut Orbits) {
    let known = roles_of_orbits(k);
    let numbers =
        Vec::from_iter(roles.roles.iter().filter_map(|role| known.iter().position(|known| known == role)));
    roles.cells.iter().for_each(|&(vertex, role, count)| orbits.add(vertex, numbers[role as usize], count));
}

/// A vertex's roles are the census of the graphlets that hold it, with itself told apart. That meets each graphlet k
/// times, but leaves three vertices to arithmetic, and credits none but the root.
pub fn by_triples(graph: &Graph, query: Query, context: RunContext) -> Result<Roles, RunError> {
    fn role_of_root(marked: &ColoredSmallGraph, classifier: &mut Classifier) -> Role {
        let placed = classifier.place(marked);
        Role::of_each(&placed, classifier).find(|&(vertex, _)| vertex == 0).expect("a pattern has its root").1
    }
    let (ranked, parts) = triples::search(graph, (query, Meeting::FromEach), context, role_of_root)?;
    let mut parts = Vec::from_iter(parts.into_iter().map(|(roles, cells)| Roles { roles, cells }));
    parts
        .iter_mut()
        .flat_map(|part| &mut part.cells)
        .for_each(|(vertex, ..)| *vertex = ranked.original(*vertex));
    Roles::sum(parts)
}

/// The roles in the graphlets of the listing, or in the matches of a `selection`.
pub fn by_inspection(
    graph: &Graph,
    query: Query,
    selection: Option<&Selection>,
    context: RunContext,
) -> Result<Roles, RunError> {
    query.marks(graph)?;
    require(TABLE, if query.k == 1 { 2 * size_of::<RoleCount>() * graph.vertex_count() } else { 0 })?;
    let parts = on_each_thread(graph, query, selection, context, |feed| {
        let vertices = if query.k == 1 { graph.vertex_count() } else { graph.stored() };
        let (mut inspector, mut ledger) = (Inspector::new(graph, query), Ledger::new(vertices, selection));
        let _ = feed(&mut FromFn(|chosen: &[Item], lasts: &[Item]| {
            inspector.follow(chosen);
            for &last in lasts {
                let columns =
                    inspector.inspect(last, |placed, classifier| ledger.columns(placed, classifier));
                chosen
                    .iter()
                    .chain([&last])
                    .zip(columns)
                    .for_each(|(&vertex, &column)| ledger.credit(vertex, column, 1));
            }
            if ledger.failure.is_some() { Break(()) } else { Continue(()) }
        }));
        ledger.finish()
    })?;
    Roles::sum(parts.into_iter().collect::<Result<_, _>>()?)
}
