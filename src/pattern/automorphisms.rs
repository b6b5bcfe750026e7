//! The symmetries of a pattern of up to 32 vertices, found without trying all orders.
//!
//! Colour refinement tells most vertices apart by what surrounds them. Where it cannot, one vertex is *fixed* and the
//! refinement goes on. A renaming that is found so is always checked against the labels, so the hashes decide nothing.

use crate::numeric::ones;

/// The most vertices of a pattern. A set of them fits a `u32`, and their 32! orders a `u128`.
pub const MAX_PATTERN_VERTICES: usize = 32;

/// The image of each vertex.
pub type Renaming = [u8; MAX_PATTERN_VERTICES];

/// A hash of each vertex's surroundings.
type Hashes = Vec<u64>;

/// A label for each ordered pair of vertices, and on the diagonal for each vertex. A symmetry keeps them all.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LabelMatrix {
    size: usize,
    labels: Vec<u64>,
}

fn mix(word: u64) -> u64 {
    let word = (word ^ word >> 31).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (word ^ word >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9)
}

/// The vertices in the order of their cells.
fn by_cell(cells: &Hashes) -> Vec<usize> {
    let mut order = Vec::from_iter(0..cells.len());
    order.sort_by_key(|&vertex| cells[vertex]);
    order
}

/// A vertex of the first cell that has several.
fn first_tied(cells: &Hashes, order: &[usize]) -> Option<usize> {
    order.windows(2).find(|pair| cells[pair[0]] == cells[pair[1]]).map(|pair| pair[0])
}

impl LabelMatrix {
    pub fn new(size: usize, mut label: impl FnMut(usize, usize) -> u64) -> Self {
        Self { size, labels: (0..size * size).map(|cell| label(cell / size, cell % size)).collect() }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn label(&self, u: usize, v: usize) -> u64 {
        self.labels[u * self.size + v]
    }

    pub fn set(&mut self, u: usize, v: usize, label: u64) {
        self.labels[u * self.size + v] = label;
    }

    /// The labels among some `vertices`, which are numbered in that order.
    pub fn among(&self, vertices: &[usize]) -> Self {
        Self::new(vertices.len(), |u, v| self.label(vertices[u], vertices[v]))
    }

    /// Whether exchanging just these two is a symmetry.
    pub fn are_twins(&self, u: usize, v: usize) -> bool {
        let is_neutral = |w: usize| {
            w == u || w == v || (self.label(u, w), self.label(w, u)) == (self.label(v, w), self.label(w, v))
        };
        self.label(u, u) == self.label(v, v)
            && self.label(u, v) == self.label(v, u)
            && (0..self.size).all(is_neutral)
    }

    /// The cells when each of the `fixed` vertices has one of its own.
    fn refined(&self, fixed: &[usize]) -> Hashes {
        let mut cells = Vec::from_iter((0..self.size).map(|vertex| mix(self.label(vertex, vertex))));
        (1..).zip(fixed).for_each(|(nth, &vertex)| cells[vertex] = mix(cells[vertex] ^ mix(nth)));
        let distinct = |cells: &Hashes| (0..self.size).filter(|&v| !cells[..v].contains(&cells[v])).count();
        let (mut known, mut before) = (distinct(&cells), cells.clone());
        while known < self.size {
            before.copy_from_slice(&cells);
            for (cell, row) in cells.iter_mut().zip(self.labels.chunks(self.size)) {
                let seen = row.iter().zip(&before).map(|(&label, &other)| mix(label ^ other));
                *cell = seen.fold(mix(*cell), u64::wrapping_add);
            }
            let found = distinct(&cells);
            if found <= std::mem::replace(&mut known, found) {
                break;
            }
        }
        cells
    }

    /// A symmetry that takes each vertex of `from` to that of `to`.
    fn completed(&self, from: &[usize], to: &[usize]) -> Option<Renaming> {
        let (left, right) = (self.refined(from), self.refined(to));
        let (sources, images) = (by_cell(&left), by_cell(&right));
        if sources.iter().zip(&images).any(|(&u, &v)| left[u] != right[v]) {
            return None;
        }
        let mut renaming = Renaming::default();
        sources.iter().zip(&images).for_each(|(&u, &v)| renaming[u] = v as u8);
        let image = |vertex: usize| usize::from(renaming[vertex]);
        let keeps_row = |u: usize| (0..self.size).all(|v| self.label(u, v) == self.label(image(u), image(v)));
        if from.iter().map(|&u| image(u)).eq(to.iter().copied()) && (0..self.size).all(keeps_row) {
            return Some(renaming);
        }
        let next = first_tied(&left, &sources)?;
        (0..self.size)
            .filter(|&other| right[other] == left[next])
            .find_map(|other| self.completed(&[from, &[next]].concat(), &[to, &[other]].concat()))
    }

    /// For each image that `vertex` can have while the `fixed` ones stay, a symmetry that gives it that one.
    fn moves(&self, fixed: &[usize], cells: &Hashes, vertex: usize) -> Vec<Renaming> {
        let to = |image: usize| {
            if !self.are_twins(vertex, image) {
                return self.completed(&[fixed, &[vertex]].concat(), &[fixed, &[image]].concat());
            }
            let mut exchange: Renaming = std::array::from_fn(|other| other as u8);
            exchange.swap(vertex, image);
            Some(exchange)
        };
        (0..self.size).filter(|&image| cells[image] == cells[vertex]).filter_map(to).collect()
    }

    /// The classes of the other vertices under the symmetries that leave the `fixed` ones in place, as sets.
    pub fn orbits(&self, fixed: &[usize]) -> Vec<u32> {
        let (cells, mut orbits) = (self.refined(fixed), Vec::new());
        let mut seen: u32 = fixed.iter().map(|&vertex| 1 << vertex).sum();
        for vertex in 0..self.size {
            if seen >> vertex & 1 == 0 {
                let orbit = self.moves(fixed, &cells, vertex).iter().map(|images| 1 << images[vertex]).sum();
                seen |= orbit;
                orbits.push(orbit);
            }
        }
        orbits
    }

    /// The vertices in an order that starts with the `fixed` ones. Isomorphic patterns nearly always come out equal in
    /// theirs; that they may not, where refinement is blind, can only cost a cache its hit.
    pub fn standard_order(&self, fixed: &[usize]) -> Vec<usize> {
        let mut chosen = fixed.to_vec();
        loop {
            let cells = self.refined(&chosen);
            let order = by_cell(&cells);
            let is_open =
                |pair: &&[usize]| cells[pair[0]] == cells[pair[1]] && !self.are_twins(pair[0], pair[1]);
            match order.windows(2).find(is_open) {
                Some(pair) if chosen.len() < self.size => chosen.push(pair[0]),
                _ => {
                    return fixed
                        .iter()
                        .copied()
                        .chain(order.into_iter().filter(|v| !fixed.contains(v)))
                        .collect();
                }
            }
        }
    }

    pub fn symmetries(&self) -> Symmetries {
        let all = Vec::from_iter(0..self.size);
        let moves = |u: usize| (u, self.moves(&all[..u], &self.refined(&all[..u]), u));
        Symmetries { chain: (0..self.size).map(moves).filter(|(_, moves)| moves.len() > 1).collect() }
    }
}

/// All symmetries of a pattern, as a chain of stabilisers.
#[derive(Clone, Debug)]
pub struct Symmetries {
    /// For each vertex that can move while those before it stay, a symmetry for each place that it can go to.
    chain: Vec<(usize, Vec<Renaming>)>,
}

impl Symmetries {
    pub fn count(&self) -> u128 {
        self.chain.iter().map(|(_, moves)| moves.len() as u128).product()
    }

    /// The images of an ordered `pair` of vertices, itself first. A vertex is the pair of itself with itself.
    pub fn images(&self, pair: [usize; 2]) -> Vec<[usize; 2]> {
        let mut seen = [0u32; MAX_PATTERN_VERTICES];
        seen[pair[0]] = 1 << pair[1];
        let mut open = vec![pair];
        while let Some(known) = open.pop() {
            for images in self.chain.iter().flat_map(|(_, moves)| moves) {
                let [u, v] = known.map(|end| usize::from(images[end]));
                open.extend((seen[u] >> v & 1 == 0).then_some([u, v]));
                seen[u] |= 1 << v;
            }
        }
        let all = (0..MAX_PATTERN_VERTICES).flat_map(|u| ones(seen[u]).map(move |v| [u, v]));
        std::iter::once(pair).chain(all.filter(|&other| other != pair)).collect()
    }

    /// Turns a map of the first `count` vertices into the one of its match that sorts first.
    #[inline]
    pub fn settle(&self, map: &mut [u32; MAX_PATTERN_VERTICES], count: usize) {
        for (place, moves) in &self.chain {
            let before = *map;
            let image =
                |images: &Renaming, nth: usize| before[usize::from(images[nth]) % MAX_PATTERN_VERTICES];
            let (mut best, mut least) = (&moves[0], u32::MAX);
            for images in moves {
                let item = image(images, *place);
                (best, least) = std::hint::select_unpredictable(item < least, (images, item), (best, least));
            }
            (*place..count).for_each(|nth| map[nth] = image(best, nth));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn symmetries(size: usize, is_edge: impl Fn(usize, usize) -> bool) -> u128 {
        LabelMatrix::new(size, |u, v| (u != v && (is_edge(u, v) || is_edge(v, u))).into())
            .symmetries()
            .count()
    }

    #[test]
    fn large_and_regular_patterns_have_their_known_symmetries() {
        let factorial = |n: u128| (1..=n).product::<u128>();
        assert_eq!(symmetries(32, |_, _| true), factorial(32));
        assert_eq!(symmetries(32, |u, _| u == 0), factorial(31));
        assert_eq!(symmetries(32, |u, v| (u + 1) % 32 == v), 64);
        assert_eq!(symmetries(32, |u, v| (u ^ v).count_ones() == 1), 32 * factorial(5));
        assert_eq!(symmetries(32, |u, v| u / 2 != v / 2), factorial(16) << 16);
        assert_eq!(symmetries(31, |u, v| v > 0 && (v - 1) / 2 == u), 1 << 15);
        // Refinement cannot tell these two strongly regular graphs apart: the rook's graph and Shrikhande's.
        let rook = |u: usize, v: usize| u / 4 == v / 4 || u % 4 == v % 4;
        let step = |u: usize, v: usize| [(v / 4 + 4 - u / 4) % 4, (v + 4 - u % 4) % 4];
        let shrikhande = |u: usize, v: usize| [[0, 1], [1, 0], [1, 1]].contains(&step(u, v));
        assert_eq!([symmetries(16, rook), symmetries(16, shrikhande)], [1152, 192]);
        let both = |u: usize, v: usize| match (u / 16, v / 16) {
            (0, 0) => rook(u, v),
            (1, 1) => shrikhande(u - 16, v - 16),
            _ => true,
        };
        assert_eq!(symmetries(32, both), 1152 * 192);
    }
}
