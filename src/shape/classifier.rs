//! Finding the shapes of many patterns.

use std::sync::Arc;

use foldhash::HashMap;
use indexmap::IndexMap;

use super::canonical::canonical_order;
use super::colored::{ColoredShape, ColoredSmallGraph, Coloring, MAX_COLORED_VERTICES};
use super::small_graph::{Order, SmallGraph};
use super::symmetry::{Ties, automorphisms, least_images};
use super::unlabeled::Shape;
use crate::graph::Color;
use crate::numeric::ones;

/// What a remembered pattern takes, with the slack of its table.
const BYTES_PER_PATTERN: usize = 40;

/// How a pattern lies on its shape.
#[derive(Clone, Copy)]
pub struct Placement {
    pub motif: ColoredShape,
    /// The pattern's vertices in the shape's order.
    pub order: Order,
}

/// What is worked out once for a shape, when it is first needed.
#[derive(Default)]
struct Symmetries {
    edges: Vec<[u32; 2]>,
    automorphisms: Vec<Order>,
    /// The least number in each vertex's orbit.
    roles: Option<Order>,
    ties: Option<Arc<Ties>>,
}

/// Finds shapes, and remembers them.
pub struct Classifier {
    known: HashMap<SmallGraph, Shape>,
    /// Patterns with their canonical orders, and the places of their shapes.
    orders: HashMap<SmallGraph, (Order, u32)>,
    shapes: IndexMap<Shape, Symmetries, foldhash::fast::RandomState>,
    /// It forgets all when it knows this many.
    capacity: usize,
}

impl Classifier {
    /// A classifier that takes about this many bytes at most.
    pub fn within(bytes: usize) -> Self {
        Self {
            known: HashMap::default(),
            orders: HashMap::default(),
            shapes: IndexMap::default(),
            capacity: bytes / BYTES_PER_PATTERN,
        }
    }

    /// The shape of a pattern that may have colours.
    pub fn motif(&mut self, marked: &ColoredSmallGraph) -> ColoredShape {
        if marked.widths == [0; 2] { self.shape(marked.pattern).into() } else { self.place(marked).motif }
    }

    /// The same with its place on it. Among the orders that give the shape, the first with the least colours is taken.
    pub fn place(&mut self, marked: &ColoredSmallGraph) -> Placement {
        if self.orders.len() >= self.capacity / 8 {
            self.orders.clear();
            self.shapes.clear();
        }
        let (pattern, vertices) = (marked.pattern, marked.pattern.vertices());
        let &mut (canonical, nth) = self.orders.entry(pattern).or_insert_with(|| {
            let order = canonical_order(pattern);
            let entry = self.shapes.entry(Shape::of_canonical(pattern.renumbered(&order)));
            let nth = entry.index() as u32;
            entry.or_default();
            (order, nth)
        });
        let (&shape, known) =
            self.shapes.get_index_mut(nth as usize).expect("it was entered with the pattern");
        if marked.widths == [0; 2] {
            return Placement { motif: shape.into(), order: canonical };
        }
        if known.automorphisms.is_empty() {
            (known.edges, known.automorphisms) = (shape.edges(), automorphisms(shape.pattern()));
        }
        let edges = if marked.widths[1] > 0 { &known.edges[..] } else { &[] };
        let (mut least, mut best) =
            ([Color::MAX; MAX_COLORED_VERTICES * MAX_COLORED_VERTICES], &known.automorphisms[0]);
        for images in &known.automorphisms {
            let vertex = |place: usize| usize::from(canonical[usize::from(images[place])]);
            let color = |nth: usize| match nth.checked_sub(vertices) {
                None => marked.colors[vertex(nth)],
                Some(edge) => marked.arcs[vertex(edges[edge][0] as usize)][vertex(edges[edge][1] as usize)],
            };
            let all = 0..vertices + edges.len();
            if let Some(first) =
                all.clone().find(|&nth| color(nth) != least[nth]).filter(|&nth| color(nth) < least[nth])
            {
                (first..all.end).for_each(|nth| least[nth] = color(nth));
                best = images;
            }
        }
        let coloring = Coloring::new(&least[..vertices + edges.len()], vertices, marked.widths);
        Placement {
            motif: ColoredShape { shape, coloring },
            order: best.map(|image| canonical[usize::from(image)]),
        }
    }

    /// The role of each vertex of a `motif`: the least number that the symmetries which keep the colours can give it.
    pub fn roles(&mut self, motif: &ColoredShape) -> Order {
        if *motif != motif.shape.into() {
            return least_images(&motif.marked());
        }
        let known = self.shapes.entry(motif.shape).or_default();
        *known.roles.get_or_insert_with(|| least_images(&motif.shape.pattern().into()))
    }

    /// What settles the order of the vertices of a `motif`.
    pub fn ties(&mut self, motif: &ColoredShape) -> Arc<Ties> {
        if *motif != motif.shape.into() {
            return Ties::of(&motif.marked()).into();
        }
        let known = self.shapes.entry(motif.shape).or_default();
        known.ties.get_or_insert_with(|| Ties::of(&motif.shape.pattern().into()).into()).clone()
    }

    /// The shape of `pattern`. Sorting its vertices by a cheap invariant first makes most numberings
    /// of one shape look alike, so that the canonical order is searched about once a shape.
    pub fn shape(&mut self, pattern: SmallGraph) -> Shape {
        // A directed pattern has so little symmetry that its order is as quickly searched as looked up.
        if pattern.is_directed() {
            return Shape::of(pattern);
        }
        let (vertices, rows) = (pattern.vertices(), pattern.rows());
        let mut colors = rows.map(|row| row.count_ones());
        for _ in 0..3 {
            let scrambled = colors.map(|color| color.wrapping_mul(0x9E37_79B1).rotate_left(13));
            for vertex in 0..vertices {
                colors[vertex] = ones(rows[vertex])
                    .fold(colors[vertex], |color, next| color.wrapping_add(scrambled[next]));
            }
        }
        let mut order: Order = std::array::from_fn(|vertex| vertex as u8);
        order[..vertices].sort_unstable_by_key(|&vertex| colors[usize::from(vertex)]);
        if self.known.len() >= self.capacity {
            self.known.clear();
        }
        *self.known.entry(pattern.renumbered(&order)).or_insert_with(|| Shape::of(pattern))
    }
}
