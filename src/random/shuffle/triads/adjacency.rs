//! The adjacency structure of a graph whose edges are rewired while its degrees stay fixed. It answers what the
//! Metropolis chain asks at each step: a random edge at a vertex, and the common neighbours of two vertices.
//!
//! Edges are known by their index in the chain's array of edges. Half-edge `2 * index + end` is the end of that edge at
//! `edges[index][end]`, and its *code* stands for its direction and colours (`triangle_types.rs`).

use fastrand::Rng;
use foldhash::HashMap;

use super::triangle_types::{Code, TriangleTypes};
use crate::graph::Vertex;
use crate::random::edge_set::EdgeSet;
use crate::random::shuffle::edge_classes::EdgeClasses;

/// Up to this many vertices, matrices are kept beside the adjacency lists.
const MAX_MATRIX_VERTICES: usize = 1 << 12;

/// Testing one neighbour for adjacency takes as long as intersecting about this many words of two bit rows.
const WORDS_PER_LOOKUP: usize = 3;

/// One entry of an adjacency list.
#[derive(Clone, Copy, Default)]
pub struct Entry {
    pub neighbor: Vertex,
    /// The half-edge at the owner of the list.
    half_edge: u32,
}

impl Entry {
    /// Returns the index of the edge.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.half_edge as usize / 2
    }

    /// Returns which endpoint of the edge, 0 or 1, the owner of the list is.
    #[inline(always)]
    pub fn end(self) -> usize {
        self.half_edge as usize % 2
    }
}

/// The part of the array of entries that one adjacency list fills.
#[derive(Clone, Copy)]
struct ListBounds {
    start: u32,
    len: u32,
}

/// The code of the half-edge u→v for each ordered pair of adjacent vertices.
enum PairCodes {
    /// All half-edges have the code 0.
    Uniform,
    /// One byte for each ordered pair, in row-major order. The bytes of vacant pairs mean nothing.
    Matrix(Vec<u8>),
    Hashed(HashMap<[Vertex; 2], Code>),
}

/// Unordered adjacency lists with constant-time insertion and removal, and matrices if the graph is small.
pub struct Adjacency<'a> {
    types: &'a TriangleTypes,
    lists: Vec<ListBounds>,
    entries: Vec<Entry>,
    /// The position of each half-edge in `entries`.
    positions: Vec<u32>,
    /// The adjacency matrix, with `row_words` words in each row. A large graph has `row_words` = 0.
    bit_rows: Vec<u64>,
    row_words: usize,
    pair_codes: PairCodes,
}

impl<'a> Adjacency<'a> {
    /// Returns a structure without edges, with room for the degrees that `classes` gives the vertices.
    pub fn new(classes: &EdgeClasses, types: &'a TriangleTypes) -> Self {
        let vertex_count = classes.vertex_count;
        let mut degrees = vec![0; vertex_count];
        for &vertex in classes.edges.as_flattened() {
            degrees[vertex as usize] += 1;
        }
        let mut lists = Vec::with_capacity(vertex_count);
        let mut start = 0;
        for degree in degrees {
            lists.push(ListBounds { start, len: 0 });
            start += degree;
        }

        let is_small = vertex_count <= MAX_MATRIX_VERTICES;
        let row_words = if is_small { vertex_count.div_ceil(64) } else { 0 };
        let pair_codes = if types.code_count == 1 {
            PairCodes::Uniform
        } else if is_small && types.code_count <= 1 << u8::BITS {
            PairCodes::Matrix(vec![0; vertex_count * vertex_count])
        } else {
            PairCodes::Hashed(HashMap::default())
        };
        Self {
            types,
            lists,
            entries: vec![Entry::default(); start as usize],
            positions: vec![0; start as usize],
            bit_rows: vec![0; vertex_count * row_words],
            row_words,
            pair_codes,
        }
    }

    /// Adds `edge`, which has this `index`. Its pair must be vacant, and its endpoints below their full degrees.
    #[inline(always)]
    pub fn insert(&mut self, index: usize, edge: [Vertex; 2]) {
        for end in 0..2 {
            let [vertex, neighbor] = [edge[end], edge[1 - end]];
            let half_edge = 2 * index + end;
            let list = &mut self.lists[vertex as usize];
            let position = list.start + list.len;
            list.len += 1;
            self.entries[position as usize] = Entry { neighbor, half_edge: half_edge as u32 };
            self.positions[half_edge] = position;
            self.toggle_bit(vertex, neighbor);
            let code = self.types.code(index, end);
            match &mut self.pair_codes {
                PairCodes::Uniform => {}
                PairCodes::Matrix(codes) => {
                    codes[vertex as usize * self.lists.len() + neighbor as usize] = code as u8;
                }
                PairCodes::Hashed(codes) => {
                    codes.insert([vertex, neighbor], code);
                }
            }
        }
    }

    /// Removes `edge`, which was inserted with this `index`.
    #[inline(always)]
    pub fn remove(&mut self, index: usize, edge: [Vertex; 2]) {
        for end in 0..2 {
            let [vertex, neighbor] = [edge[end], edge[1 - end]];
            // The last entry of the list fills the gap.
            let list = &mut self.lists[vertex as usize];
            list.len -= 1;
            let last = self.entries[(list.start + list.len) as usize];
            let gap = self.positions[2 * index + end];
            self.entries[gap as usize] = last;
            self.positions[last.half_edge as usize] = gap;
            self.toggle_bit(vertex, neighbor);
            if let PairCodes::Hashed(codes) = &mut self.pair_codes {
                codes.remove(&[vertex, neighbor]);
            }
        }
    }

    #[inline(always)]
    fn toggle_bit(&mut self, vertex: Vertex, neighbor: Vertex) {
        if self.row_words > 0 {
            self.bit_rows[vertex as usize * self.row_words + neighbor as usize / 64] ^= 1 << (neighbor % 64);
        }
    }

    #[inline(always)]
    pub fn degree(&self, vertex: Vertex) -> usize {
        self.lists[vertex as usize].len as usize
    }

    #[inline(always)]
    fn list(&self, vertex: Vertex) -> &[Entry] {
        let ListBounds { start, len } = self.lists[vertex as usize];
        &self.entries[start as usize..][..len as usize]
    }

    /// Returns a uniformly random entry of the list of `vertex`, which must have an edge.
    #[inline(always)]
    pub fn random_entry(&self, vertex: Vertex, random: &mut Rng) -> Entry {
        let ListBounds { start, len } = self.lists[vertex as usize];
        self.entries[(start + random.u32(..len)) as usize]
    }

    /// Returns the index of the edge on this pair of vertices, if there is one.
    pub fn find_edge(&self, pair: [Vertex; 2]) -> Option<usize> {
        let [u, v] = self.smaller_degree_first(pair);
        self.list(u).iter().find(|entry| entry.neighbor == v).map(|entry| entry.index())
    }

    /// Returns the code of the half-edge u→v. The two vertices must be adjacent.
    #[inline(always)]
    pub fn code(&self, u: Vertex, v: Vertex) -> Code {
        match &self.pair_codes {
            PairCodes::Uniform => 0,
            PairCodes::Matrix(codes) => codes[u as usize * self.lists.len() + v as usize].into(),
            PairCodes::Hashed(codes) => codes[&[u, v]],
        }
    }

    /// Returns the number of common neighbours of `pair`. `edge_set` must hold the same edges as this structure.
    #[inline(always)]
    pub fn count_common(&self, pair: [Vertex; 2], edge_set: &EdgeSet) -> usize {
        let [u, v] = self.smaller_degree_first(pair);
        match self.bit_rows_if_faster(u, v) {
            Some([of_u, of_v]) => of_u.iter().zip(of_v).map(|(a, b)| (a & b).count_ones() as usize).sum(),
            None => self.list(u).iter().filter(|entry| edge_set.contains([entry.neighbor, v])).count(),
        }
    }

    /// Calls `visit` with each common neighbour of `pair`. `edge_set` must hold the same edges as this structure.
    #[inline(always)]
    pub fn for_each_common(&self, pair: [Vertex; 2], edge_set: &EdgeSet, mut visit: impl FnMut(Vertex)) {
        let [u, v] = self.smaller_degree_first(pair);
        if let Some([of_u, of_v]) = self.bit_rows_if_faster(u, v) {
            for (word_index, (a, b)) in (0..).zip(of_u.iter().zip(of_v)) {
                let mut common = a & b;
                while common != 0 {
                    visit(64 * word_index + common.trailing_zeros());
                    common &= common - 1;
                }
            }
        } else {
            for entry in self.list(u) {
                if edge_set.contains([entry.neighbor, v]) {
                    visit(entry.neighbor);
                }
            }
        }
    }

    #[inline(always)]
    fn smaller_degree_first(&self, [u, v]: [Vertex; 2]) -> [Vertex; 2] {
        std::hint::select_unpredictable(self.degree(u) <= self.degree(v), [u, v], [v, u])
    }

    /// Returns the bit rows of `u` and `v`, unless there are none or it is faster to scan the list of `u`.
    #[inline(always)]
    fn bit_rows_if_faster(&self, u: Vertex, v: Vertex) -> Option<[&[u64]; 2]> {
        let row = |vertex: Vertex| &self.bit_rows[vertex as usize * self.row_words..][..self.row_words];
        (1..=WORDS_PER_LOOKUP * self.degree(u)).contains(&self.row_words).then(|| [row(u), row(v)])
    }
}
