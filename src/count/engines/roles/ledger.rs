//! One thread's credits, in memory that follows those that are not zero.

use foldhash::HashMap;
use indexmap::IndexSet;

use crate::count::tables::roles::{Role, RoleCount, Roles, TABLE};
use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::memory::require;
use crate::shape::{Classifier, MAX_SHAPE_VERTICES, Placement, Selection};

/// The first roles, which are mostly the commonest, have a cell for every vertex: this many in all, and at most.
const DENSE_CELLS: usize = 1 << 23;
const DENSE_ROLES: usize = 1 << 10;

/// What a cell takes while the table doubles, and then as a row.
const BYTES_PER_CELL: usize = 40 + 2 * size_of::<RoleCount>();

/// One more than a role's place. What is credited to 0 is dropped.
pub type Column = u32;

/// The column of each vertex of a pattern.
pub type Columns = [Column; MAX_SHAPE_VERTICES];

pub struct Ledger<'a> {
    selection: Option<&'a Selection>,
    roles: IndexSet<Role, foldhash::fast::RandomState>,
    /// By column and then by vertex, so that only the columns that occur take memory.
    dense: Vec<u64>,
    vertices: usize,
    sparse: HashMap<(Vertex, Column), u64>,
    settled: Vec<RoleCount>,
    pub failure: Option<RunError>,
}

impl<'a> Ledger<'a> {
    /// A ledger for this many `vertices`, which drops the shapes that a `selection` does not admit.
    pub fn new(vertices: usize, selection: Option<&'a Selection>) -> Self {
        Self {
            selection,
            roles: Default::default(),
            dense: vec![0; vertices],
            vertices,
            sparse: Default::default(),
            settled: Default::default(),
            failure: None,
        }
    }

    pub fn columns(&mut self, placed: &Placement, classifier: &mut Classifier) -> Columns {
        let mut columns = Columns::default();
        if self.selection.is_none_or(|selection| selection.admits(&placed.motif)) {
            if self.roles.len() + MAX_SHAPE_VERTICES > self.roles.capacity() {
                self.failure =
                    self.failure.or(require(TABLE, 4 * size_of::<Role>() * self.roles.len()).err());
            }
            Role::of_each(placed, classifier)
                .for_each(|(vertex, role)| columns[vertex] = self.roles.insert_full(role).0 as Column + 1);
            let dense =
                (self.roles.len() + 1).min(DENSE_ROLES).min(DENSE_CELLS / self.vertices.max(1)).max(1);
            self.dense.resize(dense * self.vertices, 0);
        }
        columns
    }

    /// Adds a `count`, which wraps if it is to be taken away.
    #[inline(always)]
    pub fn credit(&mut self, vertex: Vertex, column: Column, count: u64) {
        let cell = match self.dense.get_mut(column as usize * self.vertices + vertex as usize) {
            Some(cell) => cell,
            None => self.sparse_cell(vertex, column),
        };
        *cell = cell.wrapping_add(count);
    }

    #[inline(never)]
    fn sparse_cell(&mut self, vertex: Vertex, column: Column) -> &mut u64 {
        if self.sparse.len() == self.sparse.capacity() {
            self.failure = self.failure.or(require(TABLE, BYTES_PER_CELL * self.sparse.len()).err());
            if self.failure.is_some() {
                self.sparse.clear();
            }
        }
        self.sparse.entry((vertex, column)).or_default()
    }

    /// Empties the counters, which then have their 64 bits to spare again.
    pub fn settle(&mut self) {
        let dense =
            (0..).zip(self.dense.chunks_mut(self.vertices.max(1))).skip(1).flat_map(|(column, counts)| {
                (0..).zip(counts).map(move |(vertex, count)| ((vertex, column), std::mem::take(count)))
            });
        let cells = dense.chain(std::mem::take(&mut self.sparse)).filter(|&(_, count)| count > 0);
        self.settled.extend(cells.map(|((vertex, column), count)| (vertex, column - 1, count.into())));
    }

    pub fn finish(mut self) -> Result<Roles, RunError> {
        self.failure.map_or(Ok(()), Err)?;
        self.settle();
        Ok(Roles { roles: self.roles.into_iter().collect(), cells: self.settled })
    }
}
