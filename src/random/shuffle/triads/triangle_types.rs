//! Numbers the *types* of triangles: the isomorphism classes of triangles with directions and colours.
//!
//! An edge has two *half-edges*, one at each endpoint. In the array of edges that the Markov chain rewires, half-edge
//! `2 * index + end` is the one at `edges[index][end]`. Its *code* is a small number that stands for the direction and
//! the colours of the edge and of its endpoints, as seen from that end. Rewiring never changes the code of a half-edge.
//!
//! A triangle with the corners u, v and w is described by the codes of u→v, u→w and v→w. Its six descriptions, one for
//! each order of the corners, all map to one type.

use foldhash::HashMap;

use crate::diagnostic::RunError;
use crate::graph::{Graph, MUTUAL, Vertex};
use crate::random::shuffle::edge_classes::EdgeClasses;
use crate::run::RunContext;

/// The direction and colours of a half-edge, as a number below [`TriangleTypes::code_count`].
pub type Code = u32;

/// The one type that stands for all triangles of which the real graph has none. The sum of their counts is 0 only if
/// each count is, so they need not be told apart.
const ABSENT_TYPE: u32 = 0;

/// With up to this many codes, the types are looked up in an array instead of a hash table.
const MAX_ARRAY_CODES: usize = 32;

/// The types of the triangles of one graph, the *real* graph, and their counts in it.
#[derive(Debug)]
pub struct TriangleTypes {
    /// The code of each half-edge.
    codes: Vec<Code>,
    pub code_count: usize,
    /// The type of each description of a triangle that occurs in the real graph.
    type_by_codes: HashMap<[Code; 3], u32>,
    /// The type of every description, in lexicographic order. Empty with more than [`MAX_ARRAY_CODES`] codes.
    type_array: Vec<u32>,
    /// The number of triangles of each type in the real graph.
    pub real_counts: Vec<i64>,
}

impl TriangleTypes {
    /// Classifies the triangles of `graph`, whose edges are in `classes`.
    pub fn new(graph: &Graph, classes: &EdgeClasses, context: RunContext) -> Result<Self, RunError> {
        let (codes, code_count) = assign_codes(graph, classes);
        let mut code_of_pair = HashMap::default();
        for (&[u, v], codes) in classes.edges.iter().zip(codes.chunks(2)) {
            code_of_pair.extend([([u, v], codes[0]), ([v, u], codes[1])]);
        }

        let mut type_by_codes = HashMap::default();
        let mut real_counts = vec![0];
        for &[first, second] in &classes.edges {
            context.check_cancelled()?;
            // A triangle is visited once: from the edge between its two smaller corners.
            let [u, v] =
                if graph.degree(first) <= graph.degree(second) { [first, second] } else { [second, first] };
            for &w in
                graph.neighbors(u).iter().filter(|&&w| w > u.max(v) && code_of_pair.contains_key(&[v, w]))
            {
                let describe =
                    |[u, v, w]: [Vertex; 3]| [[u, v], [u, w], [v, w]].map(|pair| code_of_pair[&pair]);
                if let Some(&known_type) = type_by_codes.get(&describe([u, v, w])) {
                    real_counts[known_type as usize] += 1;
                } else {
                    let new_type = real_counts.len() as u32;
                    let orders = [[u, v, w], [u, w, v], [v, u, w], [v, w, u], [w, u, v], [w, v, u]];
                    type_by_codes.extend(orders.map(|corners| (describe(corners), new_type)));
                    real_counts.push(1);
                }
            }
        }

        let mut type_array = Vec::new();
        if code_count <= MAX_ARRAY_CODES {
            type_array.resize(code_count.pow(3), ABSENT_TYPE);
            for (&description, &triangle_type) in &type_by_codes {
                type_array[array_index(description, code_count)] = triangle_type;
            }
        }
        Ok(Self { codes, code_count, type_by_codes, type_array, real_counts })
    }

    /// Returns the code of the half-edge at endpoint `end` of the edge at `index`.
    #[inline(always)]
    pub fn code(&self, index: usize, end: usize) -> Code {
        self.codes[2 * index + end]
    }

    /// Returns the type of the triangle whose half-edges u→v, u→w and v→w have these `codes`.
    #[inline(always)]
    pub fn type_of(&self, codes: [Code; 3]) -> usize {
        let triangle_type = if self.type_array.is_empty() {
            self.type_by_codes.get(&codes).copied().unwrap_or(ABSENT_TYPE)
        } else {
            self.type_array[array_index(codes, self.code_count)]
        };
        triangle_type as usize
    }

    /// Returns the type of all triangles if there is only one code, as in a plain undirected graph.
    pub fn only_type(&self) -> Option<usize> {
        (self.code_count == 1).then(|| self.type_of([0; 3]))
    }
}

/// Returns the code of each half-edge of `classes`, and the number of different codes.
fn assign_codes(graph: &Graph, classes: &EdgeClasses) -> (Vec<Code>, usize) {
    let mut code_by_marks = HashMap::default();
    let mut codes = Vec::with_capacity(2 * classes.edges.len());
    for [u, v] in classes.edges.iter().flat_map(|&[u, v]| [[u, v], [v, u]]) {
        let direction = if classes.directed { graph.direction(u, v) } else { MUTUAL };
        let colors =
            [graph.edge_color(u, v), graph.edge_color(v, u), graph.vertex_color(u), graph.vertex_color(v)];
        let next_code = code_by_marks.len() as Code;
        codes.push(*code_by_marks.entry((direction, colors)).or_insert(next_code));
    }
    (codes, code_by_marks.len())
}

#[inline(always)]
fn array_index(codes: [Code; 3], code_count: usize) -> usize {
    codes.iter().fold(0, |index, &code| index * code_count + code as usize)
}
