//! Names for the orbits that are counted directly, rather than composed from smaller shapes by `compose.rs`.
//!
//! An *orbit* is a set of vertices of a small connected graph that its automorphisms exchange. The numbers of the
//! orbits (0 to 72) and of the graphs (G0 to G29) are Nataša Pržulj's, and must agree with `shape/atlas.rs`. Each name
//! is the graph's, followed by the vertex's position in it. `direct.rs` and `ego_graph.rs` draw the graphs beside their
//! formulas.

// G2, G5, G8, G15 and G29: cycles and cliques, which have one orbit each.
pub const TRIANGLE: usize = 3;
pub const SQUARE: usize = 8;
pub const CLIQUE_OF_FOUR: usize = 14;
pub const PENTAGON: usize = 34;
pub const CLIQUE_OF_FIVE: usize = 72;

// G7, the diamond: two triangles that share an edge, the spine. The other two vertices are the tips.
pub const DIAMOND_TIP: usize = 12;
pub const DIAMOND_SPINE: usize = 13;

// G12, the bull: a triangle with a pendant edge at two of its vertices. The third is the chin.
pub const BULL_CHIN: usize = 25;

// G16, the banner: a square with a pendant edge. The far vertex is opposite that edge, and the sides lie between.
pub const BANNER_FAR: usize = 36;
pub const BANNER_SIDE: usize = 37;

// G17, the dart: a diamond with a pendant edge at one spine vertex. The other spine vertex is the nose.
pub const DART_TIP: usize = 40;
pub const DART_NOSE: usize = 41;

// G19, the kite: a diamond with a pendant edge at one tip. The other tip is the top, and the spine vertices the sides.
pub const KITE_TOP: usize = 46;
pub const KITE_SIDE: usize = 48;

// G20, the biclique K(2,3): two poles, each adjacent to three middle vertices.
pub const BICLIQUE_MIDDLE: usize = 49;
pub const BICLIQUE_POLE: usize = 50;

// G21, the house: a square and a triangle that share the two eaves. The floor is only in the square, and the roof only
// in the triangle.
pub const HOUSE_FLOOR: usize = 51;
pub const HOUSE_ROOF: usize = 52;
pub const HOUSE_EAVE: usize = 53;

// G22, the book: three triangles that share an edge, the spine. The other three vertices are the pages.
pub const BOOK_PAGE: usize = 54;
pub const BOOK_SPINE: usize = 55;

// G23, the lollipop: a clique of four with a pendant edge. The three clique vertices without that edge are the head.
pub const LOLLIPOP_HEAD: usize = 57;

// G24, the gem: a path of two ends and two inner vertices, and a hub that is adjacent to all four.
pub const GEM_END: usize = 59;
pub const GEM_INNER: usize = 60;
pub const GEM_HUB: usize = 61;

// G25, the basket: a diamond, and a handle that is adjacent to both tips.
pub const BASKET_HANDLE: usize = 62;
pub const BASKET_TIP: usize = 63;
pub const BASKET_SPINE: usize = 64;

// G26, the tent: a clique of four, and a peak that is adjacent to two of them, the ridge. The other two are the floor.
pub const TENT_PEAK: usize = 65;
pub const TENT_FLOOR: usize = 66;
pub const TENT_RIDGE: usize = 67;

// G27, the wheel: a square, the rim, and a hub that is adjacent to all four of its vertices.
pub const WHEEL_RIM: usize = 68;
pub const WHEEL_HUB: usize = 69;

// G28, the spindle: a clique of five without the edge between the two tips. The other three vertices are the waist.
pub const SPINDLE_TIP: usize = 70;
pub const SPINDLE_WAIST: usize = 71;
