//! The automorphisms and the orbits of a pattern of up to 32 vertices.
//!
//! The pattern is a [`LabelMatrix`], with a label for each vertex and each ordered pair. An automorphism is a
//! permutation of the vertices that preserves all labels. Embeddings that differ only by an automorphism are one match,
//! so the matcher needs the group to count and list each match once.
//!
//! One automorphism is found by individualisation and refinement, as in nauty. Colour refinement gives each vertex a
//! hash of its surroundings, and the vertices with equal hashes form a *cell*. Only a vertex of the same cell can be an
//! image. Where a cell has several, the search tries each in turn, *individualises* it (gives it a hash of its own),
//! and refines again. The search checks its result against the labels, so a hash collision cannot make it return a
//! wrong one. `refine(list)`, in `refinement.rs`, returns each vertex's hash with the vertices of `list`
//! individualised. If an automorphism maps one list to another, element by element, it maps the hashes for the first to
//! those for the second.
//!
//! The group can have 32! elements, so it is stored as a *stabiliser chain*. For each vertex `v`, the chain has a
//! *transversal*: among the automorphisms that fix all vertices below `v`, one for each image of `v`. Every
//! automorphism is a product of one element from each transversal, in exactly one way. For the cycle 0 - 1 - 2 - 3 - 0:
//!
//! ```text
//! vertex   fixed      images
//! 0        nothing    0 1 2 3
//! 1        0          1 3           4 * 2 = 8 automorphisms; 2 and 3 cannot move once 0 and 1 are fixed
//! ```

use super::label_matrix::{LabelMatrix, MAX_PATTERN_VERTICES};
use super::refinement::sorted_by_hash;
use crate::numeric::bit_positions;

/// Element `v` is the image of vertex `v`. Elements past the pattern's last vertex are arbitrary, and must not be used.
type Permutation = [u8; MAX_PATTERN_VERTICES];

impl LabelMatrix {
    /// Returns the group of all automorphisms.
    pub fn automorphisms(&self) -> AutomorphismGroup {
        let vertices = Vec::from_iter(0..self.size());
        let mut chain = Vec::new();
        for vertex in 0..self.size() {
            let fixed = &vertices[..vertex];
            let transversal = self.transversal(fixed, &self.refine(fixed), vertex);
            if transversal.len() > 1 {
                chain.push(StabilizerLevel { vertex, transversal });
            }
        }
        AutomorphismGroup { chain }
    }

    /// Returns the orbits of the other vertices under the automorphisms that fix each of the distinct `fixed` vertices.
    /// The orbits are bit sets, in the order of their smallest vertices.
    pub fn orbits(&self, fixed: &[usize]) -> Vec<u32> {
        let hashes = self.refine(fixed);
        let mut orbits = Vec::new();
        let mut covered: u32 = fixed.iter().map(|&vertex| 1 << vertex).sum();
        for vertex in 0..self.size() {
            if covered >> vertex & 1 == 0 {
                let transversal = self.transversal(fixed, &hashes, vertex);
                let orbit = transversal.iter().map(|automorphism| 1 << automorphism[vertex]).sum();
                covered |= orbit;
                orbits.push(orbit);
            }
        }
        orbits
    }

    /// Returns one automorphism for each image that `vertex` can have while the `fixed` vertices stay in place.
    /// `hashes` must be `self.refine(fixed)`, and `vertex` must not be fixed.
    fn transversal(&self, fixed: &[usize], hashes: &[u64], vertex: usize) -> Vec<Permutation> {
        let automorphism_to = |image: usize| {
            // *Twins* are vertices whose swap preserves all labels, which `are_twins` checks; a vertex is its own twin.
            // The swap moves no fixed vertex, because individualising has separated those from their twins.
            if self.are_twins(vertex, image) {
                let mut swap: Permutation = std::array::from_fn(|other| other as u8);
                swap.swap(vertex, image);
                return Some(swap);
            }
            self.find_automorphism(&[fixed, &[vertex]].concat(), &[fixed, &[image]].concat())
        };
        (0..self.size())
            .filter(|&image| hashes[image] == hashes[vertex])
            .filter_map(automorphism_to)
            .collect()
    }

    /// Returns an automorphism that maps each `from[i]` to `to[i]`, if there is one.
    fn find_automorphism(&self, from: &[usize], to: &[usize]) -> Option<Permutation> {
        // Such an automorphism takes each vertex to one whose hash under `to` equals its own hash under `from`.
        let source_hashes = self.refine(from);
        let image_hashes = self.refine(to);
        let sources = sorted_by_hash(&source_hashes);
        let images = sorted_by_hash(&image_hashes);
        if sources.iter().zip(&images).any(|(&source, &image)| source_hashes[source] != image_hashes[image]) {
            return None;
        }

        // Try pairing the vertices in ascending order of hash. That is the only candidate if each cell has a single
        // vertex.
        let mut candidate = Permutation::default();
        for (&source, &image) in sources.iter().zip(&images) {
            candidate[source] = image as u8;
        }
        let image_of = |vertex: usize| usize::from(candidate[vertex]);
        let preserves_row =
            |u: usize| (0..self.size()).all(|v| self.label(u, v) == self.label(image_of(u), image_of(v)));
        let maps_as_required = from.iter().map(|&vertex| image_of(vertex)).eq(to.iter().copied());
        if maps_as_required && (0..self.size()).all(preserves_row) {
            return Some(candidate);
        }

        // Otherwise take a vertex from the first cell that has several, and branch on its image. Individualising splits
        // that cell, so unless hashes collide, the recursion ends within `size` levels.
        let tied_pair = sources.windows(2).find(|pair| source_hashes[pair[0]] == source_hashes[pair[1]])?;
        let source = tied_pair[0];
        (0..self.size())
            .filter(|&image| image_hashes[image] == source_hashes[source])
            .find_map(|image| self.find_automorphism(&[from, &[source]].concat(), &[to, &[image]].concat()))
    }
}

/// One level of a stabiliser chain.
#[derive(Clone, Debug)]
struct StabilizerLevel {
    vertex: usize,
    /// Among the automorphisms that fix all smaller vertices, one for each image of `vertex`.
    transversal: Vec<Permutation>,
}

/// All automorphisms of a pattern.
#[derive(Clone, Debug)]
pub struct AutomorphismGroup {
    /// The stabiliser chain, by ascending vertex. Levels on which the vertex cannot move are left out.
    chain: Vec<StabilizerLevel>,
}

impl AutomorphismGroup {
    /// Returns the number of automorphisms.
    pub fn count(&self) -> u128 {
        self.chain.iter().map(|level| level.transversal.len() as u128).product()
    }

    /// Returns the images of an ordered `pair` of vertices under all automorphisms: `pair` itself, then the others in
    /// ascending order. For the orbit of a vertex `v`, pass `[v, v]`.
    pub fn orbit_of_pair(&self, pair: [usize; 2]) -> Vec<[usize; 2]> {
        // The transversals generate the group, so the orbit is the closure of `pair` under their elements.
        // Bit `v` of `reached[u]` stands for the pair `[u, v]`.
        let mut reached = [0u32; MAX_PATTERN_VERTICES];
        reached[pair[0]] = 1 << pair[1];
        let mut stack = vec![pair];
        while let Some(current) = stack.pop() {
            for automorphism in self.chain.iter().flat_map(|level| &level.transversal) {
                let [u, v] = current.map(|vertex| usize::from(automorphism[vertex]));
                if reached[u] >> v & 1 == 0 {
                    reached[u] |= 1 << v;
                    stack.push([u, v]);
                }
            }
        }
        let orbit = (0..MAX_PATTERN_VERTICES).flat_map(|u| bit_positions(reached[u]).map(move |v| [u, v]));
        std::iter::once(pair).chain(orbit.filter(|&other| other != pair)).collect()
    }

    /// Replaces `embedding` by the lexicographically least embedding of the same match. `embedding[v]` is the graph's
    /// vertex for the pattern's vertex `v`. `vertex_count` must be the pattern's number of vertices, and that many
    /// first entries must be distinct: the greedy choice below cannot break a tie.
    #[inline]
    pub fn make_least(&self, embedding: &mut [u32; MAX_PATTERN_VERTICES], vertex_count: usize) {
        // Greedy choices suffice: each level minimises one entry, and the later levels leave that entry in place.
        for StabilizerLevel { vertex, transversal } in &self.chain {
            let before = *embedding;
            // The remainder changes nothing, but spares a bounds check.
            let entry_under = |automorphism: &Permutation, position: usize| {
                before[usize::from(automorphism[position]) % MAX_PATTERN_VERTICES]
            };
            let (mut best, mut least) = (&transversal[0], u32::MAX);
            for automorphism in transversal {
                let entry = entry_under(automorphism, *vertex);
                // Which entry is least is as good as random, so a branch here would often be mispredicted.
                (best, least) =
                    std::hint::select_unpredictable(entry < least, (automorphism, entry), (best, least));
            }
            (*vertex..vertex_count).for_each(|position| embedding[position] = entry_under(best, position));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the number of automorphisms of the undirected graph that has an edge where `is_edge` holds either way.
    fn group_order(size: usize, is_edge: impl Fn(usize, usize) -> bool) -> u128 {
        LabelMatrix::new(size, |u, v| (u != v && (is_edge(u, v) || is_edge(v, u))).into())
            .automorphisms()
            .count()
    }

    #[test]
    fn large_patterns_have_their_known_group_orders() {
        let factorial = |n: u128| (1..=n).product::<u128>();
        assert_eq!(group_order(32, |_, _| true), factorial(32), "clique");
        assert_eq!(group_order(32, |u, _| u == 0), factorial(31), "star");
        assert_eq!(group_order(32, |u, v| (u + 1) % 32 == v), 64, "cycle");
        assert_eq!(group_order(32, |u, v| (u ^ v).count_ones() == 1), 32 * factorial(5), "hypercube");
        assert_eq!(group_order(32, |u, v| u / 2 != v / 2), factorial(16) << 16, "clique less a matching");
        assert_eq!(group_order(31, |u, v| v > 0 && (v - 1) / 2 == u), 1 << 15, "binary tree");
    }

    /// The 4 x 4 rook's graph and the Shrikhande graph are strongly regular with the same parameters, so refinement
    /// alone cannot distinguish them. In both, vertex `v` is in row `v / 4` and column `v % 4`.
    #[test]
    fn strongly_regular_patterns_have_their_known_group_orders() {
        let rook = |u: usize, v: usize| u / 4 == v / 4 || u % 4 == v % 4;
        let step_on_torus = |u: usize, v: usize| [(v / 4 + 4 - u / 4) % 4, (v + 4 - u % 4) % 4];
        let shrikhande = |u: usize, v: usize| [[0, 1], [1, 0], [1, 1]].contains(&step_on_torus(u, v));
        assert_eq!([group_order(16, rook), group_order(16, shrikhande)], [1152, 192]);
        let join_of_both = |u: usize, v: usize| match (u / 16, v / 16) {
            (0, 0) => rook(u, v),
            (1, 1) => shrikhande(u - 16, v - 16),
            _ => true,
        };
        assert_eq!(group_order(32, join_of_both), 1152 * 192);
    }
}
