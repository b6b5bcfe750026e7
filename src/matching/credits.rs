//! Telling vertices and pairs of the matches that they are in.

use foldhash::HashMap;

use super::host::Host;
use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::memory::require;
use crate::pattern::Credit;

pub const TABLE: &str = "the table of the matches' vertices";

/// What a pair takes while the table doubles, and then as a row.
const BYTES_PER_PAIR: usize = 128;

/// A vertex twice or two vertices, and a column.
pub type Key = ([Vertex; 2], u32);

/// The counts so far, by the host's ids. They wrap, so that inclusion and exclusion can take away before it adds.
#[derive(Default)]
pub struct Accounts {
    /// For each column, a count for every vertex or for none.
    pub of_vertices: Vec<Vec<u128>>,
    pub of_pairs: HashMap<Key, u128>,
    pub failure: Option<RunError>,
}

impl Accounts {
    /// Adds a `count` for the images of a credit's `ends`.
    #[inline(always)]
    pub fn add(&mut self, host: &Host, credit: &Credit, [u, v]: [Vertex; 2], count: u128) {
        let column = credit.column as usize;
        let cell = if u != v {
            let is_kept = credit.is_ordered || host.original(u) < host.original(v);
            self.pair((if is_kept { [u, v] } else { [v, u] }, credit.column))
        } else {
            if self.of_vertices.get(column).is_none_or(Vec::is_empty) {
                self.open(column, host.vertex_count());
            }
            &mut self.of_vertices[column][u as usize]
        };
        *cell = cell.wrapping_add(count);
    }

    #[cold]
    fn open(&mut self, column: usize, vertices: usize) {
        self.failure = self.failure.or(require(TABLE, 16 * vertices).err());
        self.of_vertices.resize(self.of_vertices.len().max(column + 1), Vec::new());
        self.of_vertices[column] = vec![0; vertices];
    }

    #[inline]
    fn pair(&mut self, key: Key) -> &mut u128 {
        if self.of_pairs.len() == self.of_pairs.capacity() {
            self.failure = self.failure.or(require(TABLE, BYTES_PER_PAIR * self.of_pairs.len()).err());
            if self.failure.is_some() {
                self.of_pairs.clear();
            }
        }
        self.of_pairs.entry(key).or_default()
    }

    /// Every count that is not zero, in any order.
    pub fn rows(&self) -> impl Iterator<Item = (Key, u128)> {
        let columns = (0..).zip(&self.of_vertices);
        let of_vertices = columns
            .flat_map(|(column, counts)| (0..).zip(counts).map(move |(v, &count)| (([v, v], column), count)));
        of_vertices
            .chain(self.of_pairs.iter().map(|(&key, &count)| (key, count)))
            .filter(|&(_, count)| count != 0)
    }

    /// Adds the counts of an `other`.
    pub fn absorb(&mut self, host: &Host, other: &Self) -> Result<(), RunError> {
        for ((ends, column), count) in other.rows() {
            self.add(host, &Credit { ends: [0; 2], column, is_ordered: true }, ends, count);
        }
        self.failure.or(other.failure).map_or(Ok(()), Err)
    }

    pub fn divide(&mut self, divisor: u128) {
        let counts = self.of_vertices.iter_mut().flatten().chain(self.of_pairs.values_mut());
        counts.filter(|count| **count != 0).for_each(|count| *count /= divisor);
    }
}
