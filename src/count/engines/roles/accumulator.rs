//! One thread's counts of how often each vertex plays each *role*: an orbit of the vertices of one coloured shape.
//!
//! `credits.rs` and `inspection.rs` first look up the *columns* of a shape's roles, and then *credit* vertices: add to
//! their counts in those columns. Columns are numbered from 1 in the order in which roles first occur.
//!
//! There can be very many roles, and most vertices play few of them. So only the first columns, which tend to be the
//! commonest, have a counter for every vertex. The later ones share a hash table of the counters that have been
//! touched.

use foldhash::HashMap;
use indexmap::IndexSet;

use crate::count::tables::roles::{Role, RoleCell, RoleTable, require_role_memory};
use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::shape::{Classifier, MAX_SHAPE_VERTICES, Placement, Selection};

/// The limits on the dense columns: the number of their counters in all, and the number of columns.
const MAX_DENSE_COUNTERS: usize = 1 << 23;
const MAX_DENSE_COLUMNS: usize = 1 << 10;

/// An estimate of the further memory for each entry of a full hash table: 40 bytes to double the table, and then a row
/// of the result for each entry that it can hold.
const BYTES_PER_SPARSE_COUNTER: usize = 40 + 2 * size_of::<RoleCell>();

/// An estimate of the further memory for each role, when the full set of roles doubles.
const BYTES_PER_ROLE: usize = 4 * size_of::<Role>();

/// One more than the index of a role, or [`DISCARDED`].
pub type RoleColumn = u32;

/// The column whose counts are dropped. Crediting it lets a caller ignore a graphlet without a branch.
pub const DISCARDED: RoleColumn = 0;

/// The column for each vertex of a small graph.
pub type VertexColumns = [RoleColumn; MAX_SHAPE_VERTICES];

/// A table of counts by vertex and role, which grows as new roles occur.
pub struct RoleAccumulator<'a> {
    /// The shapes that the user has asked for, if not all.
    selection: Option<&'a Selection>,
    /// The role at index i has column i + 1.
    roles: IndexSet<Role, foldhash::fast::RandomState>,
    /// The first columns, indexed by `column * vertex_count + vertex`, so that a new column is appended. Always
    /// includes [`DISCARDED`].
    dense: Vec<u64>,
    vertex_count: usize,
    /// The counters of all later columns.
    sparse: HashMap<(Vertex, RoleColumn), u64>,
    /// The counts that have been moved out of the counters. A cell is `(vertex, index of the role, count)`, and a
    /// vertex and role may appear several times.
    flushed: Vec<RoleCell>,
    /// The first lack of memory. Once it is set, the counts are incomplete and the caller should stop.
    pub failure: Option<RunError>,
}

impl<'a> RoleAccumulator<'a> {
    /// Returns an empty table for vertex ids below `vertex_count`. With a `selection`, it drops all other shapes.
    pub fn new(vertex_count: usize, selection: Option<&'a Selection>) -> Self {
        Self {
            selection,
            roles: IndexSet::default(),
            dense: vec![0; vertex_count],
            vertex_count,
            sparse: HashMap::default(),
            flushed: Vec::new(),
            failure: None,
        }
    }

    /// Returns the column for each vertex of a small graph, given the `placement` of that graph on its canonical shape.
    /// Adds columns for new roles. If the shape is not selected, all its columns are [`DISCARDED`].
    pub fn columns(&mut self, placement: &Placement, classifier: &mut Classifier) -> VertexColumns {
        let mut columns = [DISCARDED; MAX_SHAPE_VERTICES];
        if self.selection.is_some_and(|selection| !selection.admits(&placement.colored_shape)) {
            return columns;
        }
        if self.roles.len() + MAX_SHAPE_VERTICES > self.roles.capacity() {
            self.check_memory(BYTES_PER_ROLE * self.roles.len());
        }
        for (vertex, role) in Role::for_vertices(placement, classifier) {
            let (index, _) = self.roles.insert_full(role);
            columns[vertex] = index as RoleColumn + 1;
        }
        let max_dense_columns = MAX_DENSE_COLUMNS.min(MAX_DENSE_COUNTERS / self.vertex_count.max(1)).max(1);
        let dense_columns = (self.roles.len() + 1).min(max_dense_columns);
        self.dense.resize(dense_columns * self.vertex_count, 0);
        columns
    }

    /// Adds `count` to the counter of `vertex` in `column`, which must come from [`Self::columns`] or be [`DISCARDED`].
    /// The addition wraps, so a negated count subtracts.
    #[inline(always)]
    pub fn credit(&mut self, vertex: Vertex, column: RoleColumn, count: u64) {
        debug_assert!((vertex as usize) < self.vertex_count);
        // The bounds check doubles as the test for a dense column.
        let counter = match self.dense.get_mut(column as usize * self.vertex_count + vertex as usize) {
            Some(counter) => counter,
            None => self.sparse_counter(vertex, column),
        };
        *counter = counter.wrapping_add(count);
    }

    /// Returns a counter of the hash table. If the table is full and cannot grow, records the failure and empties it.
    #[inline(never)]
    fn sparse_counter(&mut self, vertex: Vertex, column: RoleColumn) -> &mut u64 {
        if self.sparse.len() == self.sparse.capacity() {
            self.check_memory(BYTES_PER_SPARSE_COUNTER * self.sparse.len());
            if self.failure.is_some() {
                self.sparse.clear();
            }
        }
        self.sparse.entry((vertex, column)).or_default()
    }

    /// Records a failure if `bytes` more are not available, unless one is recorded already.
    fn check_memory(&mut self, bytes: usize) {
        if let Err(error) = require_role_memory(bytes) {
            self.failure.get_or_insert(error);
        }
    }

    /// Moves the counts into 128-bit storage and resets the counters, so that they do not overflow. No counter may be
    /// negative at this point.
    pub fn flush(&mut self) {
        let dense_columns = (0..).zip(self.dense.chunks_mut(self.vertex_count.max(1)));
        for (column, counters) in dense_columns.filter(|&(column, _)| column != DISCARDED) {
            for (vertex, counter) in (0..).zip(counters) {
                if *counter > 0 {
                    self.flushed.push((vertex, column - 1, u128::from(*counter)));
                    *counter = 0;
                }
            }
        }
        for ((vertex, column), count) in std::mem::take(&mut self.sparse) {
            if count > 0 {
                self.flushed.push((vertex, column - 1, count.into()));
            }
        }
    }

    /// Returns the counts, or the failure. The counts are unsorted and may repeat; `RoleTable::sum` merges them.
    pub fn finish(mut self) -> Result<RoleTable, RunError> {
        if let Some(error) = self.failure {
            return Err(error);
        }
        self.flush();
        Ok(RoleTable { roles: self.roles.into_iter().collect(), cells: self.flushed })
    }
}
