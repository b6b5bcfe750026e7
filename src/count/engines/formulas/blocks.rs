//! The copy counts that cannot be put together from smaller ones.
//!
//! Everything is counted from one vertex x at a time and credited to x or to its neighbours. A sum is
//! named after its shape and the role of the vertex that gets it. In the drawings, a and b are neighbours of x, y is
//! any vertex but x, and w(y) is the number of paths of two edges from x to y. A vertex o counts
//! only through a degree or a number of triangles.

use super::clerk::Clerk;
use super::cliques::Cliques;
use super::ego::EgoGraph;
use super::mesh::Mesh;
use super::pentagons::Pentagons;
use super::roles;
use crate::graph::Vertex;
use crate::run::{Meter, RunContext, Stats};

/// What is known of a neighbour a of x, or of the edge to it. None of these reaches 2^64: each
/// counts at most the pairs of edges, or the pairs of stored corners.
#[derive(Clone, Copy, Default)]
struct Spoke {
    /// The squares through the edge.
    squares: u64,
    /// The copies with a in that role.
    kite_top: u64,
    house_roof: u64,
    gem_end: u64,
    basket_spine: u64,
}

pub struct Blocks<'a> {
    mesh: &'a Mesh<'a>,
    k: usize,
    context: RunContext<'a>,
    /// w(y), and the vertices at which it is not zero.
    wedges: Vec<u32>,
    reached: Vec<Vertex>,
    /// Twice the edges among the common neighbours of x and y; and which of some 64 neighbours of x are y's.
    spines: Vec<u32>,
    bits: Vec<u64>,
    pub pentagons: Pentagons,
    spokes: Vec<Spoke>,
    ego: EgoGraph,
    cliques: Cliques,
}

fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

impl<'a> Blocks<'a> {
    pub fn new(mesh: &'a Mesh<'a>, k: usize, context: RunContext<'a>) -> Self {
        let zeros = || vec![0; mesh.graph.vertex_count() + 1];
        let for_five = if k == 5 { mesh.graph.vertex_count() } else { 0 };
        Self {
            mesh,
            k,
            context,
            wedges: zeros(),
            reached: zeros(),
            spines: zeros(),
            bits: vec![0; for_five],
            pentagons: Pentagons::new(for_five),
            spokes: Vec::new(),
            ego: EgoGraph::default(),
            cliques: Cliques::default(),
        }
    }

    pub fn count_around(&mut self, x: Vertex, clerk: &mut Clerk, meter: &mut Stats) {
        if self.k < 4 {
            let triangles = [(roles::TRIANGLE, self.mesh.corners_at(x).into())];
            return clerk.credit(x, &triangles[..self.k - 2]);
        }
        if self.mesh.graph.is_large() {
            self.mesh.graph.look_ahead(x);
        }
        clerk.twins.clear();
        self.cliques.count_from(self.mesh, x, self.k, clerk, meter);
        if self.k == 5 {
            self.pentagons.count_from(self.mesh, x, &mut self.reached, meter);
        }
        clerk.twins.extend_from_slice(self.mesh.twins.of(&x));
        if clerk.twins.is_empty() {
            return;
        }
        let reached = self.count_wedges(x, meter);
        let diamonds = self.count_diamonds(x, clerk, meter);
        if self.k == 5 {
            self.spokes.clear();
            self.spokes.resize(self.mesh.arcs(x).len(), Spoke::default());
            self.count_spines(x, diamonds, clerk, meter);
            self.count_on_squares(x, clerk, meter);
            self.count_on_triangles(x, clerk, meter);
            self.ego.count(self.mesh, x, (clerk, meter), self.context);
            for (&a, spoke) in self.mesh.neighbors(x).iter().zip(&self.spokes) {
                let Spoke { kite_top, house_roof, gem_end, basket_spine, .. } = *spoke;
                clerk.credit(
                    a,
                    &[
                        (roles::KITE_TOP, kite_top),
                        (roles::HOUSE_ROOF, house_roof),
                        (roles::GEM_END, gem_end),
                        (roles::BASKET_SPINE, basket_spine),
                    ]
                    .map(|(orbit, count)| (orbit, count.into())),
                );
            }
        }
        self.count_on_wedges(x, reached, clerk, meter);
    }

    /// Fills in w, and returns how many vertices it reached.
    fn count_wedges(&mut self, x: Vertex, meter: &mut Stats) -> usize {
        let (wedges, reached, mut found) = (&mut self.wedges[..], &mut self.reached[..], 0);
        wedges[x as usize] = 1;
        for &a in self.mesh.neighbors(x) {
            meter.steps(self.mesh.arcs(a).len() + 1);
            for &y in self.mesh.neighbors(a) {
                let known = wedges[y as usize];
                (reached[found], wedges[y as usize]) = (y, known + 1);
                found += usize::from(known == 0);
            }
        }
        wedges[x as usize] = 0;
        found
    }

    /// The triangles and the diamonds. Returns the copies with x at a tip.
    ///
    /// ```text
    /// diamond: tip x    diamond: spine x
    /// x - a             x - b
    /// | / |             | \ |
    /// b - y             b - a
    /// ```
    fn count_diamonds(&self, x: Vertex, clerk: &mut Clerk, meter: &mut Stats) -> u64 {
        let mesh = self.mesh;
        meter.steps(mesh.corners_at(x) as usize);
        let tips: u64 =
            mesh.arcs(x).flat_map(|arc| mesh.corners(arc)).map(|b| mesh.triangles(b.arc as usize)).sum();
        let spines: u64 = mesh.arcs(x).map(|arc| mesh.triangles(arc).pow(2)).sum();
        clerk.credit(
            x,
            &[
                (roles::TRIANGLE, mesh.corners_at(x).into()),
                (roles::DIAMOND_TIP, tips.into()),
                (roles::DIAMOND_SPINE, spines.into()),
            ],
        );
        tips
    }

    /// The diamonds with x at one tip and y at the other, and those with a second way from x to y.
    ///
    /// ```text
    /// basket: tips x and y, spine a and b, handle h
    ///     .- h -.
    ///    /   a   \
    ///   x <  |  > y
    ///        b
    /// ```
    fn count_spines(&mut self, x: Vertex, diamonds: u64, clerk: &mut Clerk, meter: &mut Stats) {
        let mesh = self.mesh;
        let words = mesh.arcs(x).len().div_ceil(64);
        let of_spoke = |(arc, &a): (usize, &Vertex)| match mesh.corners(arc).len() {
            0 => words,
            corners => words + mesh.arcs(a).len() * (1 + corners.min(words)),
        };
        let by_words: usize = mesh.arcs(x).zip(mesh.neighbors(x)).map(of_spoke).sum();
        // Each list of corners is also a fetch from far away.
        let by_lists = (diamonds + 16 * mesh.corners_at(x)) as usize;
        meter.steps(by_words.min(by_lists));
        if by_words < by_lists {
            spines_by_words(self, x)
        } else {
            self.spines_by_lists(x)
        }
        self.spines[x as usize] = 0;
        let total = self.spokes.iter().map(|spoke| u128::from(spoke.basket_spine)).sum();
        clerk.credit(x, &[(roles::BASKET_TIP, total)]);
    }

    fn spines_by_lists(&mut self, x: Vertex) {
        let mesh = self.mesh;
        for (nth, (arc, &a)) in
            mesh.arcs(x).zip(mesh.neighbors(x)).enumerate().take_while(|_| !self.context.is_cancelled())
        {
            let beyond = mesh.neighbors(a);
            for b in mesh.corners(arc).iter().take_while(|b| (b.position as usize) < nth) {
                let mut ways = 0;
                for y in mesh.corners(b.arc as usize).iter().map(|y| beyond[y.position as usize] as usize) {
                    self.spines[y] += 2;
                    ways += u64::from(self.wedges[y]);
                }
                self.spokes[nth].basket_spine += ways;
                self.spokes[b.position as usize].basket_spine += ways;
            }
        }
    }

    /// The shapes that hang something on a square x, a, y, b.
    ///
    /// ```text
    /// banner: side x    house: floor x    house: eave x    biclique: middle a    basket: handle a
    /// x - a - o         x - a             b - x              / a \                .- a -.
    /// |   |             |   | > o         |   | > o        x - b - y             /   b   \
    /// b - y             b - y             y - a              \ b /               x < | > y
    ///                                                                                b
    /// ```
    fn count_on_squares(&mut self, x: Vertex, clerk: &mut Clerk, meter: &mut Stats) {
        let mesh = self.mesh;
        let (mut banner_side, mut house_floor, mut house_eave) = (0, 0, 0);
        for ((arc, &a), spoke) in mesh.arcs(x).zip(mesh.neighbors(x)).zip(&mut self.spokes) {
            meter.steps(mesh.arcs(a).len() + 1);
            let [squares, bicliques, roofs, spines] = sum_beyond(mesh, a, &self.wedges, &self.spines);
            spoke.squares = squares;
            banner_side += wide(spoke.squares, mesh.degree(a));
            house_floor += u128::from(roofs);
            house_eave += wide(spoke.squares, mesh.triangles(arc));
            clerk.credit(
                a,
                &[(roles::BICLIQUE_MIDDLE, bicliques.into()), (roles::BASKET_HANDLE, spines.into())],
            );
        }
        clerk.credit(
            x,
            &[
                (roles::BANNER_SIDE, banner_side),
                (roles::HOUSE_FLOOR, house_floor),
                (roles::HOUSE_EAVE, house_eave),
            ],
        );
    }

    /// The shapes that hang something on a triangle x, a, b.
    ///
    /// ```text
    /// bull: chin x    dart: tip x    dart: nose x    kite: side x    kite: top b
    ///     a - o       x - a - o      b - a - o       b - a           b - a
    /// x < |           | / |          | / |           | / |           | / |
    ///     b - o       b - o          x - b           x - b - o       x - b'- o
    /// ```
    ///
    /// ```text
    /// book: page x    book: spine x    gem: hub x, inner a, end b    house: roof b
    ///   .- a -.--.      .- x -.--.     b - a - b'- o                     x - o
    ///  x   |   o  o    b   |   b  b     \  |   |  /                  b < |   |
    ///   '- b -'--'      '- a -'--'       '-- x --'                       a - o
    /// ```
    fn count_on_triangles(&mut self, x: Vertex, clerk: &mut Clerk, meter: &mut Stats) {
        let mesh = self.mesh;
        let (arcs, neighbors) = (mesh.arcs(x), mesh.neighbors(x));
        let [
            mut bull_chin,
            mut dart_tip,
            mut dart_nose,
            mut kite_side,
            mut book_page,
            mut book_spine,
            mut gem_hub,
        ] = [0; 7];
        for (nth, (arc, &a)) in arcs.clone().zip(neighbors).enumerate() {
            let (corners, triangles) = (mesh.corners(arc), mesh.triangles(arc));
            meter.steps(2 * corners.len() + 1);
            // Sums over b: of its degree, and of the triangles on its edges to x and to a.
            let (mut degrees, mut fans, mut tips, mut books) = (0, 0, 0, 0);
            for b in corners {
                degrees += mesh.degree(neighbors[b.position as usize]);
                fans += mesh.triangles(arcs.start + b.position as usize);
                tips += mesh.triangles(b.arc as usize);
                books += mesh.triangles(b.arc as usize).pow(2);
            }
            let squares = self.spokes[nth].squares;
            for b in corners {
                let spoke = &mut self.spokes[b.position as usize];
                spoke.kite_top += degrees;
                spoke.house_roof += squares;
                spoke.gem_end += fans;
            }
            bull_chin += wide(degrees, mesh.degree(a));
            dart_tip += wide(tips, mesh.degree(a));
            dart_nose += wide(triangles * triangles, mesh.degree(a));
            kite_side += wide(triangles, degrees);
            book_page += u128::from(books);
            book_spine += wide(triangles * triangles, triangles);
            gem_hub += wide(triangles, fans);
            if triangles > 0 {
                clerk.credit(a, &[(roles::GEM_INNER, wide(triangles, fans))]);
            }
        }
        clerk.credit(
            x,
            &[
                (roles::BULL_CHIN, bull_chin),
                (roles::DART_TIP, dart_tip),
                (roles::DART_NOSE, dart_nose),
                (roles::KITE_SIDE, kite_side),
                (roles::BOOK_PAGE, book_page),
                (roles::BOOK_SPINE, book_spine),
                (roles::GEM_HUB, gem_hub),
            ],
        );
    }

    /// The shapes that depend on w alone. This leaves the scratch space clear.
    ///
    /// ```text
    /// square    banner: far x    biclique: pole x
    /// x - a     x - a              / a \
    /// |   |     |   |            x - a - y
    /// b - y     b - y - o          \ a /
    /// ```
    fn count_on_wedges(&mut self, x: Vertex, reached: usize, clerk: &mut Clerk, meter: &mut Stats) {
        let (wedges, spines) = (&mut self.wedges[..], &mut self.spines[..]);
        let (mut squares, mut banner_far, mut biclique_pole, mut closing) = (0, 0, 0, 0);
        meter.steps(reached);
        // Most have one wedge, and close no square.
        for nth in 0..reached {
            let y = self.reached[nth];
            let closes = wedges[y as usize] > 1;
            (self.reached[closing], wedges[y as usize]) = (y, if closes { wedges[y as usize] } else { 0 });
            closing += usize::from(closes);
        }
        for &y in &self.reached[..closing] {
            let wedges = u64::from(std::mem::take(&mut wedges[y as usize]));
            squares += u128::from(wedges * (wedges - 1));
            if self.k == 5 {
                spines[y as usize] = 0;
                banner_far += wide(wedges * (wedges - 1), self.mesh.degree(y));
                biclique_pole += wide(wedges * (wedges - 1), wedges);
            }
        }
        let counts = [
            (roles::SQUARE, squares),
            (roles::BANNER_FAR, banner_far),
            (roles::BICLIQUE_POLE, biclique_pole),
        ];
        clerk.credit(x, &counts[..if self.k == 5 { 3 } else { 1 }]);
    }
}

/// Over the neighbours y of `a`: the other ways to y, their squares, their products with the triangles on the edge, and the spines.
#[inline(never)]
fn sum_beyond(mesh: &Mesh, a: Vertex, wedges: &[u32], spines: &[u32]) -> [u64; 4] {
    let (mut sums, spines) = ([0; 4], &spines[..wedges.len()]);
    for (&y, triangles) in mesh.neighbors(a).iter().zip(mesh.triangles_from(a)) {
        let others = u64::from(wedges[y as usize].saturating_sub(1));
        let terms = [others, others * others, others * triangles, spines[y as usize].into()];
        sums = std::array::from_fn(|nth| sums[nth] + terms[nth]);
    }
    sums
}

/// Takes 64 neighbours b of x at a time.
#[multiversion::multiversion(targets("x86_64+popcnt"))]
fn spines_by_words(blocks: &mut Blocks, x: Vertex) {
    let Blocks { mesh, context, wedges, spines, bits, spokes, .. } = blocks;
    let (neighbors, first_arc, bits) = (mesh.neighbors(x), mesh.arcs(x).start, &mut bits[..]);
    let (wedges, spines) = (&wedges[..bits.len()], &mut spines[..bits.len()]);
    for (word, some) in neighbors.chunks(64).enumerate().take_while(|_| !context.is_cancelled()) {
        let some =
            || some.iter().enumerate().filter(|(bit, _)| mesh.triangles(first_arc + 64 * word + bit) > 0);
        for (bit, &b) in some() {
            mesh.neighbors(b).iter().for_each(|&y| bits[y as usize] |= 1 << bit);
        }
        for (&a, spoke) in neighbors.iter().zip(&mut *spokes).filter(|&(&a, _)| bits[a as usize] != 0) {
            let (own, mut ways) = (bits[a as usize], 0);
            for &y in mesh.neighbors(a) {
                let common = (own & bits[y as usize]).count_ones();
                spines[y as usize] += common;
                ways += u64::from(common) * u64::from(wedges[y as usize]);
            }
            spoke.basket_spine += ways;
        }
        some().for_each(|(_, &b)| mesh.neighbors(b).iter().for_each(|&y| bits[y as usize] = 0));
    }
}
