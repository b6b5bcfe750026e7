//! Counts the 5-cycles through every vertex, induced or not. `direct.rs` calls this once for each vertex x.
//!
//! Vertices are numbered by descending degree, and a vertex is *later* than another if its id is larger. Each cycle is
//! found from its smallest id x, once in each direction, as a closed walk whose other vertices are all later than x.
//! That visits far fewer paths of two edges than a count around each vertex would.
//!
//! ```text
//!       x          two(v):   the number of walks x, _, v    among the vertices later than x
//!     /   \        three(v): the number of walks x, _, _, v among those vertices
//!    a     b
//!    |     |       The closed walks x, a, y, z, b through a given y are two(y) * three(y).
//!    y --- z       Those through a given a are the sum of three(y) over its neighbours y.
//! ```
//!
//! Reversing a walk exchanges a with b, and y with z. So the count at a or y, doubled, also covers b or z.
//!
//! A closed walk that repeats a vertex is no cycle, and is subtracted again. There are three kinds:
//!
//! | kind | the walk | subtracted in the call for |
//! | --- | --- | --- |
//! | z = a | the triangle x, a, b, with a detour from a to y and back | x |
//! | y = b | the triangle x, a, b, with a detour from b to z and back | x |
//! | a = b | from x to a, around the triangle a, y, z, and back | a |
//!
//! Different threads may make the calls for x and for a. So one thread's count for a vertex can be negative, and wraps;
//! only the sum over all threads is the true count.

use std::num::Wrapping;

use super::triangle_index::EdgeTriangleIndex;
use crate::graph::Vertex;
use crate::run::{Meter, Stats};

// The indices into an element of `PentagonCounter::walks`.
const TWO: usize = 0;
const THREE: usize = 1;

/// One thread's counts of 5-cycles, and its buffers.
///
/// In an [`EdgeTriangleIndex`], `entries(x)` has the id of the edge to each of `neighbors(x)`. `corners(entry)` has the
/// third vertex of each triangle on that edge, as a `position` in `neighbors(x)`, ascending. The *earlier* neighbours
/// are those with a smaller id. All lists omit the vertices of degree one, which lie on no cycle.
pub struct PentagonCounter {
    /// For each vertex, this thread's summand of twice the number of 5-cycles through it. The true number fits in 64
    /// bits, because the vertex and two of a cycle's edges determine the cycle.
    pub counts: Vec<Wrapping<u64>>,
    /// `[two(v), three(v)]` for each vertex v. three(v) is computed only where two(v) > 0. All zero between calls.
    walks: Vec<[u32; 2]>,
    /// For each later neighbour a of x, by position in x's adjacency list: the number of a's neighbours later than x.
    later_degrees: Vec<usize>,
}

impl PentagonCounter {
    pub fn new(vertex_count: usize) -> Self {
        Self {
            counts: vec![Wrapping(0); vertex_count],
            walks: vec![[0; 2]; vertex_count],
            later_degrees: Vec::new(),
        }
    }

    /// Adds the closed walks whose smallest vertex is `x` to the counts, and makes the subtractions that belong to `x`.
    ///
    /// `reached` is a scratch buffer with any contents, which must be longer than the number of vertices.
    pub fn count_from(
        &mut self,
        index: &EdgeTriangleIndex,
        x: Vertex,
        reached: &mut [Vertex],
        stats: &mut Stats,
    ) {
        debug_assert!(reached.len() > self.walks.len());
        let counts = &mut self.counts[..];
        let walks = &mut self.walks[..];
        let later_degrees = &mut self.later_degrees;
        // Adjacency lists descend by id, so the neighbours later than x are a prefix of any list.
        let later = &index.neighbors(x)[..index.entries(x).len() - index.earlier_neighbors(x).len()];

        // Compute two(y), and list the vertices where it is not zero.
        let mut reached_count = 0;
        later_degrees.clear();
        for &a in later {
            let mut later_degree = 0;
            for &y in index.neighbors(a).iter().take_while(|&&y| y > x) {
                // Branch-free: always write y, but keep it only on its first visit.
                reached[reached_count] = y;
                reached_count += usize::from(walks[y as usize][TWO] == 0);
                walks[y as usize][TWO] += 1;
                later_degree += 1;
            }
            later_degrees.push(later_degree);
        }
        stats.add_steps(2 * later_degrees.iter().sum::<usize>() + later.len());

        // Compute three(y). Each edge y - z is scanned once, from its later endpoint, and updates both endpoints.
        for &y in &reached[..reached_count] {
            let two_of_y = walks[y as usize][TWO];
            let mut via_earlier = 0;
            stats.add_steps(index.earlier_neighbors(y).len());
            for &z in index.earlier_neighbors(y).iter().take_while(|&&z| z > x) {
                let [two_of_z, three_of_z] = &mut walks[z as usize];
                via_earlier += *two_of_z;
                // A vertex that is not in `reached` would never be reset, so it must stay zero.
                *three_of_z += two_of_y * u32::from(*two_of_z != 0);
            }
            walks[y as usize][THREE] += via_earlier;
        }

        // Count the walks at x and at a, without the kinds z = a and y = b. The last loop below counts all walks at y,
        // so those two kinds are subtracted here from the vertex in position y.
        for ((&a, &later_degree), entry) in later.iter().zip(&*later_degrees).zip(index.entries(x)) {
            // The choices of b that close a triangle x, a, b.
            let triangles = u64::from(walks[a as usize][TWO]);
            let mut walks_via_a = 0;
            for &y in &index.neighbors(a)[..later_degree] {
                walks_via_a += u64::from(walks[y as usize][THREE]);
                // The walks x, a, y, a, b.
                counts[y as usize] -= 2 * triangles;
            }
            // The walks x, a, y, a, b with y ≠ b. In reverse, they are the walks of kind y = b that have this vertex in
            // position y, other than those that the loop above subtracts.
            let detours_at_a = triangles * later_degree.saturating_sub(1) as u64;
            // The walks x, a, b, z, b. The index lists the triangles on the edge x - a by the position of b in x's
            // list, so those with a later b come first.
            let detours_at_b: usize =
                index.corners(entry).iter().map_while(|b| later_degrees.get(b.position as usize)).sum();
            walks_via_a -= detours_at_a + detours_at_b as u64;
            counts[a as usize] += Wrapping(2 * walks_via_a) - Wrapping(2 * detours_at_a);
            counts[x as usize] += walks_via_a;
        }

        // Count the walks at y, and reset `walks`.
        for &y in &reached[..reached_count] {
            let [two, three] = std::mem::take(&mut walks[y as usize]).map(u64::from);
            counts[y as usize] += 2 * two * three;
        }
        self.subtract_walks_around_triangles(index, x);
    }

    /// Subtracts the walks of kind a = b for this `a`, from all of their vertices.
    ///
    /// Each triangle a, y, z and neighbour x of a that is earlier than all three gives two such walks, one in each
    /// direction. Together they have added 2 to each of x, y and z, and 4 to a.
    fn subtract_walks_around_triangles(&mut self, index: &EdgeTriangleIndex, a: Vertex) {
        let neighbors = index.neighbors(a);
        let earlier_count = index.earlier_neighbors(a).len();
        // The triangles at a whose other two vertices both come before `position` in the list, and so have larger ids.
        let mut triangles_so_far = 0;
        for (position, (entry, &neighbor)) in index.entries(a).zip(neighbors).enumerate() {
            let later_triangles = triangles_so_far;
            let mut walks_as_y = 0;
            for z_position in index.corners(entry).iter().map(|z| z.position as usize) {
                // The choices of x: the neighbours that are earlier than a, and come after both y and z in the list.
                walks_as_y += earlier_count.min(neighbors.len() - 1 - position.max(z_position)) as u64;
                triangles_so_far += u64::from(z_position < position);
            }
            let triangles_as_x = if neighbor < a { later_triangles } else { 0 };
            self.counts[neighbor as usize] -= 2 * (walks_as_y + triangles_as_x);
            self.counts[a as usize] -= 2 * walks_as_y;
        }
    }
}
