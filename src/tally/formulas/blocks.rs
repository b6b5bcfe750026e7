//! The copy counts that cannot be put together from smaller ones.
//!
//! Everything is counted from one vertex x at a time and credited to x or to its neighbours. A sum is
//! named after its shape and the role of the vertex that gets it. In the drawings, a and b are neighbours of x, y is
//! any vertex but x, and w(y) is the number of paths of two edges from x to y. A vertex o counts
//! only through a degree or a number of triangles.

use super::cliques::Cliques;
use super::ledger::Ledger;
use super::links::Links;
use super::roles;
use crate::graph::Vertex;
use crate::run::{Meter, Plan, Stats};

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
    tent_peak: u64,
    tent_floor: u64,
    spindle_tip: u64,
}

pub struct Blocks<'a> {
    links: &'a Links<'a>,
    k: usize,
    plan: Plan<'a>,
    /// w(y), and the vertices at which it is not zero.
    wedges: Vec<u32>,
    reached: Vec<Vertex>,
    /// The edges among the common neighbours of x and y.
    spines: Vec<u32>,
    spokes: Vec<Spoke>,
    /// For the neighbour a at hand, its common neighbours with each b among those of x.
    common: Vec<u32>,
    /// The same for those b that are next to a, and zero for the others.
    common_if_adjacent: Vec<u32>,
    cliques: Cliques,
}

fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

impl<'a> Blocks<'a> {
    pub fn new(links: &'a Links<'a>, k: usize, plan: Plan<'a>) -> Self {
        let zeros = || vec![0; links.graph.vertex_count() + 1];
        Self {
            links,
            k,
            plan,
            wedges: zeros(),
            reached: zeros(),
            spines: zeros(),
            spokes: Vec::new(),
            common: vec![0; links.widest()],
            common_if_adjacent: vec![0; links.widest()],
            cliques: Cliques::default(),
        }
    }

    pub fn count_around(&mut self, x: Vertex, ledger: &mut Ledger, meter: &mut Stats) {
        if self.k < 4 {
            let triangles = [(roles::TRIANGLE, self.links.corners_at(x).into())];
            return ledger.credit(x, &triangles[..self.k - 2]);
        }
        if self.links.graph.is_large() {
            self.links.graph.look_ahead(x);
        }
        let reached = self.count_wedges(x, meter);
        self.count_squares_and_diamonds(x, reached, ledger, meter);
        self.cliques.count_from(self.links, x, self.k, ledger, meter);
        if self.k == 5 {
            self.spokes.clear();
            self.spokes.resize(self.links.arcs(x).len(), Spoke::default());
            self.count_spines(x, ledger, meter);
            self.count_on_squares(x, ledger, meter);
            self.count_on_triangles(x, ledger, meter);
            self.count_in_link(x, ledger, meter);
            self.count_pentagons(x, reached, ledger, meter);
            for (&a, spoke) in self.links.neighbors(x).iter().zip(&self.spokes) {
                let Spoke {
                    kite_top,
                    house_roof,
                    gem_end,
                    basket_spine,
                    tent_peak,
                    tent_floor,
                    spindle_tip,
                    ..
                } = *spoke;
                ledger.credit(
                    a,
                    &[
                        (roles::KITE_TOP, kite_top),
                        (roles::HOUSE_ROOF, house_roof),
                        (roles::GEM_END, gem_end),
                        (roles::BASKET_SPINE, basket_spine),
                        (roles::TENT_PEAK, tent_peak),
                        (roles::TENT_FLOOR, tent_floor),
                        (roles::SPINDLE_TIP, spindle_tip),
                    ]
                    .map(|(orbit, count)| (orbit, count.into())),
                );
            }
        }
        for &y in &self.reached[..reached] {
            (self.wedges[y as usize], self.spines[y as usize]) = (0, 0);
        }
    }

    /// Fills in w, and returns how many vertices it reached.
    fn count_wedges(&mut self, x: Vertex, meter: &mut Stats) -> usize {
        let mut reached = 0;
        self.wedges[x as usize] = 1;
        for &a in self.links.neighbors(x) {
            meter.steps(self.links.arcs(a).len() + 1);
            for &y in self.links.neighbors(a) {
                let wedges = &mut self.wedges[y as usize];
                self.reached[reached] = y;
                reached += usize::from(*wedges == 0);
                *wedges += 1;
            }
        }
        self.wedges[x as usize] = 0;
        reached
    }

    /// The shapes with up to four vertices, but for the clique.
    ///
    /// ```text
    /// square    diamond: tip x    diamond: spine x
    /// x - a     x - a             x - b
    /// |   |     | / |             | \ |
    /// b - y     b - y             b - a
    /// ```
    fn count_squares_and_diamonds(&self, x: Vertex, reached: usize, ledger: &mut Ledger, meter: &mut Stats) {
        let links = self.links;
        meter.steps(reached + links.corners_at(x) as usize);
        let wedges = self.reached[..reached].iter().map(|&y| u64::from(self.wedges[y as usize]));
        let squares: u64 = wedges.map(|w| w * (w - 1)).sum();
        let tips: u64 =
            links.arcs(x).flat_map(|arc| links.corners(arc)).map(|b| links.triangles(b.arc as usize)).sum();
        let spines: u64 = links.arcs(x).map(|arc| links.triangles(arc).pow(2)).sum();
        ledger.credit(
            x,
            &[
                (roles::TRIANGLE, links.corners_at(x).into()),
                (roles::SQUARE, squares.into()),
                (roles::DIAMOND_TIP, tips.into()),
                (roles::DIAMOND_SPINE, spines.into()),
            ],
        );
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
    fn count_spines(&mut self, x: Vertex, ledger: &mut Ledger, meter: &mut Stats) {
        let links = self.links;
        let mut total = 0;
        for (nth, (arc, &a)) in
            links.arcs(x).zip(links.neighbors(x)).enumerate().take_while(|_| !self.plan.is_cancelled())
        {
            let beyond = links.neighbors(a);
            for b in links.corners(arc).iter().take_while(|b| (b.position as usize) < nth) {
                meter.steps(links.corners(b.arc as usize).len());
                let mut ways = 0;
                for y in links.corners(b.arc as usize).iter().map(|y| beyond[y.position as usize] as usize) {
                    self.spines[y] += 1;
                    ways += u64::from(self.wedges[y]);
                }
                self.spokes[nth].basket_spine += ways;
                self.spokes[b.position as usize].basket_spine += ways;
                total += ways;
            }
        }
        self.spines[x as usize] = 0;
        ledger.credit(x, &[(roles::BASKET_TIP, total.into())]);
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
    fn count_on_squares(&mut self, x: Vertex, ledger: &mut Ledger, meter: &mut Stats) {
        let links = self.links;
        let (mut banner_side, mut house_floor, mut house_eave) = (0, 0, 0);
        for ((arc, &a), spoke) in links.arcs(x).zip(links.neighbors(x)).zip(&mut self.spokes) {
            meter.steps(links.arcs(a).len() + 1);
            let (mut roofs, mut bicliques, mut spines) = (0, 0, 0);
            for (onward, &y) in links.arcs(a).zip(links.neighbors(a)) {
                let others = u64::from(self.wedges[y as usize].saturating_sub(1));
                spoke.squares += others;
                bicliques += others * others;
                roofs += others * links.triangles(onward);
                spines += u64::from(self.spines[y as usize]);
            }
            banner_side += wide(spoke.squares, links.degree(a));
            house_floor += u128::from(roofs);
            house_eave += wide(spoke.squares, links.triangles(arc));
            ledger.credit(
                a,
                &[(roles::BICLIQUE_MIDDLE, bicliques.into()), (roles::BASKET_HANDLE, spines.into())],
            );
        }
        ledger.credit(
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
    fn count_on_triangles(&mut self, x: Vertex, ledger: &mut Ledger, meter: &mut Stats) {
        let links = self.links;
        let (arcs, neighbors) = (links.arcs(x), links.neighbors(x));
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
            let (corners, triangles) = (links.corners(arc), links.triangles(arc));
            meter.steps(2 * corners.len() + 1);
            // Sums over b: of its degree, and of the triangles on its edges to x and to a.
            let (mut degrees, mut fans, mut tips, mut books) = (0, 0, 0, 0);
            for b in corners {
                degrees += links.degree(neighbors[b.position as usize]);
                fans += links.triangles(arcs.start + b.position as usize);
                tips += links.triangles(b.arc as usize);
                books += links.triangles(b.arc as usize).pow(2);
            }
            let squares = self.spokes[nth].squares;
            for b in corners {
                let spoke = &mut self.spokes[b.position as usize];
                spoke.kite_top += degrees;
                spoke.house_roof += squares;
                spoke.gem_end += fans;
            }
            bull_chin += wide(degrees, links.degree(a));
            dart_tip += wide(tips, links.degree(a));
            dart_nose += wide(triangles * triangles, links.degree(a));
            kite_side += wide(triangles, degrees);
            book_page += u128::from(books);
            book_spine += wide(triangles * triangles, triangles);
            gem_hub += wide(triangles, fans);
            if triangles > 0 {
                ledger.credit(a, &[(roles::GEM_INNER, wide(triangles, fans))]);
            }
        }
        ledger.credit(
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

    /// The shapes made of x and a square or a triangle among its neighbours. In these drawings x is left out: it
    /// touches all but o. The middle vertex is m.
    ///
    /// ```text
    /// lollipop: head x    tent: ridge x, floor b, peak m'   wheel: hub x, rim a    spindle: waist x, tip m
    /// m - a - o           m - a - m'                        a - m                  a - m
    /// | /                 | /                               |   |                  | \ |
    /// b                   b                                 m - b                  m - b
    /// ```
    fn count_in_link(&mut self, x: Vertex, ledger: &mut Ledger, meter: &mut Stats) {
        let links = self.links;
        let arcs = links.arcs(x);
        let link = |nth: usize| links.corners(arcs.start + nth).iter().map(|corner| corner.position as usize);
        let [mut lollipop_head, mut tent_ridge, mut wheel_hub, mut spindle_waist] = [0; 4];
        let adjacent = &mut self.common_if_adjacent;
        for (nth, &a) in links
            .neighbors(x)
            .iter()
            .enumerate()
            .filter(|&(nth, _)| link(nth).len() > 0 && !self.plan.is_cancelled())
        {
            let triangles = link(nth).len() as u64;
            for middle in link(nth) {
                meter.steps(2 * link(middle).len());
                link(middle).for_each(|b| self.common[b] += 1);
            }
            let mut cliques = 0;
            for b in link(nth) {
                let common = self.common[b];
                adjacent[b] = common;
                cliques += u64::from(common);
                spindle_waist += u128::from(u64::from(common).pow(2));
                self.spokes[b].tent_floor += u64::from(common) * triangles;
            }
            let mut wheels = 0;
            for middle in link(nth) {
                let mut nearly_cliques = 0;
                for b in link(middle) {
                    wheels += u64::from(std::mem::take(&mut self.common[b])).pow(2);
                    nearly_cliques += u64::from(adjacent[b]);
                }
                self.spokes[middle].spindle_tip += nearly_cliques;
                self.spokes[middle].tent_peak += cliques;
            }
            link(nth).for_each(|b| adjacent[b] = 0);
            lollipop_head += wide(cliques, links.degree(a));
            tent_ridge += wide(cliques, triangles);
            wheel_hub += u128::from(wheels);
            ledger.credit(a, &[(roles::WHEEL_RIM, wheels.into())]);
        }
        ledger.credit(
            x,
            &[
                (roles::LOLLIPOP_HEAD, lollipop_head),
                (roles::TENT_RIDGE, tent_ridge),
                (roles::WHEEL_HUB, wheel_hub),
                (roles::SPINDLE_WAIST, spindle_waist),
            ],
        );
    }

    /// The cycles of five, and the other shapes that depend on w alone.
    ///
    /// ```text
    /// pentagon     banner: far x    biclique: pole x
    ///     a - y    x - a              / a \
    /// x <     |    |   |            x - a - y
    ///     b - z    b - y - o          \ a /
    /// ```
    fn count_pentagons(&self, x: Vertex, reached: usize, ledger: &mut Ledger, meter: &mut Stats) {
        let links = self.links;
        let [mut walks, mut banner_far, mut biclique_pole] = [0; 3];
        for &y in &self.reached[..reached] {
            let wedges = u64::from(self.wedges[y as usize]);
            let earlier = links.earlier(y);
            meter.steps(earlier.len() + 1);
            walks += wide(2 * wedges, earlier.iter().map(|&z| u64::from(self.wedges[z as usize])).sum());
            banner_far += wide(wedges * (wedges - 1), links.degree(y));
            biclique_pole += wide(wedges * (wedges - 1), wedges);
        }
        // The closed walks x, a, y, z, b that repeat a vertex would depend on the leaves that were
        // passed over, so they are taken out: a = b, then a = z or y = b, less those with both.
        let repeating = |(arc, &a): (usize, &Vertex)| {
            let triangles = links.triangles(arc);
            u128::from(links.corners_at(a) - 2 * triangles)
                + wide(triangles, (2 * links.arcs(a).len() as u64).saturating_sub(3))
        };
        let repeating: u128 = links.arcs(x).zip(links.neighbors(x)).map(repeating).sum();
        ledger.credit(
            x,
            &[
                (roles::PENTAGON, walks - repeating),
                (roles::BANNER_FAR, banner_far),
                (roles::BICLIQUE_POLE, biclique_pole),
            ],
        );
    }
}
