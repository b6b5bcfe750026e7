//! The table of match counts for each data vertex or pair of data vertices.
//!
//! To *credit* a vertex or a pair is to add a number of matches to it. A [`Credit`] names the pattern vertex or pair
//! whose image is credited, and the *column* of the table, which stands for its role in the pattern. For example, a
//! star has one column for its centre and one for its leaves.
//!
//! Each thread of a search or of a homomorphism count fills its own [`CreditTable`], and the tables are merged at the
//! end. Vertices are numbered as in the *data graph*, the renumbered part of the input that is searched; `counting.rs`
//! translates them back to their *input ids*.

use foldhash::HashMap;

use super::data_graph::DataGraph;
use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::memory::require_memory;
use crate::numeric::exact::SATURATED;
use crate::pattern::Credit;

/// What an out-of-memory error calls the table.
pub const CREDIT_TABLE_NAME: &str = "the table of the matches' vertices";

/// The peak memory for each pair: while the hash map doubles, and later as a row of the result.
const BYTES_PER_PAIR: usize = 128;

/// `(endpoints, column)`. A single vertex `v` has the endpoints `[v, v]`.
pub type CreditKey = ([Vertex; 2], u32);

/// A count for each vertex or pair in each column.
///
/// [`CreditTable::add`] wraps, so that inclusion-exclusion can subtract from a count before it adds to it.
/// [`CreditTable::add_matches`] is for true counts, and notices an overflow.
#[derive(Default)]
pub struct CreditTable {
    /// `vertex_counts[column][vertex]`. A column is empty until its first credit.
    vertex_counts: Vec<Vec<u128>>,
    pub pair_counts: HashMap<CreditKey, u128>,
    /// The first error, such as a lack of memory. Adding returns no `Result`, so callers must check this field. Once it
    /// is set, the counts are invalid.
    pub failure: Option<RunError>,
}

impl CreditTable {
    /// Adds `count` to the pair `[u, v]`, or to the vertex if `u == v`, in the column of `credit`. Unless the credit is
    /// ordered, a pair is stored with the smaller input id first.
    #[inline(always)]
    pub fn add(&mut self, data_graph: &DataGraph, credit: &Credit, images: [Vertex; 2], count: u128) {
        let cell = self.cell(data_graph, credit, images);
        *cell = cell.wrapping_add(count);
    }

    /// Like [`CreditTable::add`], but records a failure if the sum saturates. `matches` may be saturated already.
    #[inline(always)]
    pub fn add_matches(
        &mut self,
        data_graph: &DataGraph,
        credit: &Credit,
        images: [Vertex; 2],
        matches: u128,
    ) {
        let cell = self.cell(data_graph, credit, images);
        *cell = cell.saturating_add(matches);
        if *cell == SATURATED {
            self.failure.get_or_insert(RunError::Overflow);
        }
    }

    #[inline(always)]
    fn cell(&mut self, data_graph: &DataGraph, credit: &Credit, [u, v]: [Vertex; 2]) -> &mut u128 {
        let column = credit.column as usize;
        if u != v {
            let is_in_order = credit.is_ordered || data_graph.input_id(u) < data_graph.input_id(v);
            self.pair_cell((if is_in_order { [u, v] } else { [v, u] }, credit.column))
        } else {
            if self.vertex_counts.get(column).is_none_or(Vec::is_empty) {
                self.allocate_column(column, data_graph.vertex_count());
            }
            &mut self.vertex_counts[column][u as usize]
        }
    }

    #[cold]
    fn allocate_column(&mut self, column: usize, vertex_count: usize) {
        self.failure =
            self.failure.or(require_memory(CREDIT_TABLE_NAME, size_of::<u128>() * vertex_count).err());
        self.vertex_counts.resize(self.vertex_counts.len().max(column + 1), Vec::new());
        self.vertex_counts[column] = vec![0; vertex_count];
    }

    /// Returns the count of a pair, inserting 0 if it is new. If the map is full and has no memory to grow, this
    /// records the failure and empties the map, so that the caller can continue until it next checks `failure`.
    #[inline]
    fn pair_cell(&mut self, key: CreditKey) -> &mut u128 {
        if self.pair_counts.len() == self.pair_counts.capacity() {
            self.failure =
                self.failure
                    .or(require_memory(CREDIT_TABLE_NAME, BYTES_PER_PAIR * self.pair_counts.len()).err());
            if self.failure.is_some() {
                self.pair_counts.clear();
            }
        }
        self.pair_counts.entry(key).or_default()
    }

    /// Returns every count that is not zero, in no particular order.
    pub fn entries(&self) -> impl Iterator<Item = (CreditKey, u128)> {
        let vertex_entries = (0..)
            .zip(&self.vertex_counts)
            .flat_map(|(column, counts)| (0..).zip(counts).map(move |(v, &count)| (([v, v], column), count)));
        let pair_entries = self.pair_counts.iter().map(|(&key, &count)| (key, count));
        vertex_entries.chain(pair_entries).filter(|&(_, count)| count != 0)
    }

    /// Adds all counts of `other` to this table, wrapping. Fails if either table has recorded a failure.
    pub fn merge(&mut self, data_graph: &DataGraph, other: &Self) -> Result<(), RunError> {
        self.merge_with(data_graph, other, Self::add)
    }

    /// Like [`CreditTable::merge`], for true counts. Also fails if a sum overflows.
    pub fn merge_matches(&mut self, data_graph: &DataGraph, other: &Self) -> Result<(), RunError> {
        self.merge_with(data_graph, other, Self::add_matches)
    }

    fn merge_with(
        &mut self,
        data_graph: &DataGraph,
        other: &Self,
        add: impl Fn(&mut Self, &DataGraph, &Credit, [Vertex; 2], u128),
    ) -> Result<(), RunError> {
        for ((endpoints, column), count) in other.entries() {
            // The pairs of `other` are already in their final order, and `add` ignores the credit's own endpoints.
            add(self, data_graph, &Credit { endpoints: [0; 2], column, is_ordered: true }, endpoints, count);
        }
        self.failure.or(other.failure).map_or(Ok(()), Err)
    }

    /// Divides every count by `divisor`. All subtractions must be complete, since a wrapped count would divide wrongly.
    pub fn divide(&mut self, divisor: u128) {
        for count in self.vertex_counts.iter_mut().flatten().chain(self.pair_counts.values_mut()) {
            // A 128-bit division is slow, and many counts are zero.
            if *count != 0 {
                *count /= divisor;
            }
        }
    }
}
