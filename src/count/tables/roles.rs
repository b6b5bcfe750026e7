//! A table of roles as a value.

use indexmap::IndexSet;

use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::memory::require;
use crate::shape::{Classifier, ColoredShape, Placement};

/// What a message calls the table.
pub const TABLE: &str = "the table of roles, which --shape would make smaller,";

/// A class of a shape's vertices, which goes by the least number in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Role {
    pub motif: ColoredShape,
    pub number: u8,
}

impl Role {
    /// That of each vertex of a pattern that the `classifier` has just `placed`.
    pub fn of_each(
        placed: &Placement,
        classifier: &mut Classifier,
    ) -> impl Iterator<Item = (usize, Self)> + use<> {
        let (motif, numbers) = (placed.motif, classifier.roles(&placed.motif));
        placed
            .order
            .into_iter()
            .zip(numbers)
            .take(motif.shape.vertex_count())
            .map(move |(vertex, number)| (vertex.into(), Self { motif, number }))
    }
}

/// A vertex, the place of a role, and a count.
pub type RoleCount = (Vertex, u32, u128);

/// The counts that are not zero.
#[derive(Default)]
pub struct Roles {
    /// By size, string, colours and number.
    pub roles: Vec<Role>,
    /// By vertex and role.
    pub cells: Vec<RoleCount>,
}

impl Roles {
    /// The sum of some tables that may be in any order.
    pub fn sum(parts: Vec<Self>) -> Result<Self, RunError> {
        let mut known = IndexSet::<Role, foldhash::fast::RandomState>::from_iter(
            parts.iter().flat_map(|part| part.roles.iter().copied()),
        );
        known.sort_by_cached_key(|role| (role.motif.sort_key(), role.number));
        let count: usize = parts.iter().map(|part| part.cells.len()).sum();
        require(TABLE, count * size_of::<RoleCount>() * usize::from(parts.len() > 1))?;
        let mut cells = Vec::new();
        for mut part in parts {
            let places = Vec::from_iter(part.roles.iter().filter_map(|role| known.get_index_of(role)));
            part.cells.iter_mut().for_each(|(_, role, _)| *role = places[*role as usize] as u32);
            if cells.is_empty() {
                cells = part.cells;
            } else {
                cells.reserve_exact(count - cells.len());
                cells.append(&mut part.cells);
            }
        }
        cells.sort_unstable_by_key(|&(vertex, role, _)| u64::from(vertex) << 32 | u64::from(role));
        cells.dedup_by(|later, first| {
            let is_same = (later.0, later.1) == (first.0, first.1);
            first.2 = first.2.saturating_add(if is_same { later.2 } else { 0 });
            is_same
        });
        Ok(Self { roles: known.into_iter().collect(), cells })
    }

    /// Keeps the rows of the shapes that pass a test.
    pub fn only(mut self, keeps: impl Fn(&ColoredShape) -> bool) -> Self {
        let is_kept = Vec::from_iter(self.roles.iter().map(|role| keeps(&role.motif)));
        self.cells.retain(|&(_, role, _)| is_kept[role as usize]);
        self
    }

    /// What is left when the counts of a `part` of its graphlets are taken away.
    pub fn less(mut self, part: &Self) -> Self {
        let known = IndexSet::<Role, foldhash::fast::RandomState>::from_iter(self.roles.iter().copied());
        let places =
            Vec::from_iter(part.roles.iter().map(|role| known.get_index_of(role).map(|place| place as u32)));
        for &(vertex, role, count) in &part.cells {
            let key = (vertex, places[role as usize]);
            let own = self.cells.partition_point(|&(vertex, role, _)| (vertex, Some(role)) < key);
            self.cells[own].2 -= count;
        }
        self.cells.retain(|&(.., count)| count > 0);
        self
    }

    /// The graphlets of each shape that has any rows.
    pub fn census(&self) -> Vec<(ColoredShape, u128)> {
        let mut sums = vec![0u128; self.roles.len()];
        self.cells
            .iter()
            .for_each(|&(_, role, count)| sums[role as usize] = sums[role as usize].saturating_add(count));
        let rows =
            Vec::from_iter(self.roles.iter().map(|role| role.motif).zip(sums).filter(|&(_, sum)| sum > 0));
        let total = |rows: &[(ColoredShape, u128)]| {
            rows.iter()
                .map(|row| row.1)
                .fold(0, u128::saturating_add)
                .div_ceil(rows[0].0.shape.vertex_count() as u128)
        };
        rows.chunk_by(|a, b| a.0 == b.0).map(|rows| (rows[0].0, total(rows))).collect()
    }
}
