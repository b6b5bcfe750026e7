//! Converting between a table of orbits and a table of roles.
//!
//! Both count, for each vertex, the graphlets (connected induced subgraphs) in which it holds a given position. A
//! *role* names that position by a shape and a vertex of the shape, and exists for any size, with directions and
//! colours. An *orbit* is the customary number, from 0 to 72, of a role in an undirected, uncoloured shape of 2 to 5
//! vertices; smaller shapes have smaller numbers. `ATLAS` lists those shapes with the orbit of each vertex.
//!
//! The planner converts when the quickest engine for a question fills the other kind of table.

use crate::count::tables::orbits::OrbitTable;
use crate::count::tables::roles::{Role, RoleCell, RoleTable, require_role_memory};
use crate::diagnostic::RunError;
use crate::graph::Graph;
use crate::numeric::CompactSort;
use crate::run::RunContext;
use crate::shape::{ATLAS, Classifier, orbit_count};

/// Enough memory for a classifier to cache all shapes of the atlas.
const CLASSIFIER_BYTES: usize = 1 << 16;

/// Returns the role of each orbit in the shapes of up to `k` vertices, indexed by the orbit's number.
fn roles_by_orbit(k: usize) -> Vec<Role> {
    let mut classifier = Classifier::with_memory_limit(CLASSIFIER_BYTES);
    let mut numbered_roles = Vec::new();
    // An entry has one orbit number for each of its vertices.
    for entry in ATLAS.iter().filter(|entry| entry.orbits.len() <= k) {
        let placement = classifier.place(&entry.small_graph().into());
        for (vertex, role) in Role::for_vertices(&placement, &mut classifier) {
            numbered_roles.push((entry.orbits[vertex], role));
        }
    }
    numbered_roles.compact_sort_by_key(|&(orbit, _)| orbit);
    numbered_roles.dedup();
    numbered_roles.into_iter().map(|(_, role)| role).collect()
}

/// Returns the roles in the shapes of `smallest` to `largest` vertices, both within 2 to 5. The `orbits` must cover the
/// shapes of up to `largest` vertices. Fails on cancellation, or if the table does not fit in memory.
pub fn from_orbits(
    graph: &Graph,
    orbits: &OrbitTable,
    [smallest, largest]: [usize; 2],
    context: RunContext,
) -> Result<RoleTable, RunError> {
    // Pairs of an orbit and its role, in the order that a sorted table of roles requires.
    let first_orbit = orbit_count(smallest - 1);
    let mut orbit_roles = Vec::from_iter(roles_by_orbit(largest).into_iter().enumerate().skip(first_orbit));
    orbit_roles.compact_sort_by_key(|(_, role)| (role.colored_shape.sort_key(), role.number));

    let mut counts: Vec<RoleCell> = Vec::new();
    for vertex in graph.vertices() {
        context.check_cancelled()?;
        // The list may be about to double.
        if counts.len() + orbit_roles.len() > counts.capacity() {
            require_role_memory(size_of_val(&counts[..]))?;
        }
        let row = orbits.row(vertex);
        for (role_index, &(orbit, _)) in (0..).zip(&orbit_roles) {
            if row[orbit] > 0 {
                counts.push((vertex, role_index, row[orbit]));
            }
        }
    }
    Ok(RoleTable { roles: orbit_roles.into_iter().map(|(_, role)| role).collect(), cells: counts })
}

/// Adds the counts of `roles` to `orbits`. Every role must be in an undirected, uncoloured shape of 2 to `k` vertices,
/// and `orbits` must have those columns and a row for every vertex that has a count.
pub fn add_to_orbits(roles: &RoleTable, k: usize, orbits: &mut OrbitTable) {
    let by_orbit = roles_by_orbit(k);
    let orbit_of = |role: &Role| by_orbit.iter().position(|known| known == role);
    let orbit_numbers = Vec::from_iter(roles.roles.iter().filter_map(orbit_of));
    for &(vertex, role_index, count) in &roles.cells {
        orbits.add(vertex, orbit_numbers[role_index as usize], count);
    }
}
