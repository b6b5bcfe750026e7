//! The shapes that are wanted, perhaps with some of their colours.

use super::class::Shape;
use super::classifier::Placement;
use super::marked::{Marked, Motif};
use super::pattern::Order;
use super::symmetry::automorphisms;
use crate::graph::{Color, Palette};

/// The colours that some vertices and edges must have.
type Demands = Vec<([usize; 2], Color)>;

/// A shape as the user wrote it, in the numbering of its string. What has no colour here may have any.
#[derive(Clone, Debug)]
pub struct Template {
    pub shape: Shape,
    /// A vertex is given as the pair of itself with itself.
    pub colors: Vec<([usize; 2], String)>,
    /// Its vertices in the order of the user's numbers, if there are any.
    pub order: Option<Order>,
}

/// A template whose colours are those of a palette. Its wishes are listed for each way to lay it on its shape.
#[derive(Clone)]
struct Wanted {
    shape: Shape,
    order: Option<Order>,
    ways: Vec<(Order, Demands)>,
}

#[derive(Clone)]
pub struct Selection {
    /// Different ones, by their strings.
    shapes: Vec<Shape>,
    wanted: Vec<Wanted>,
}

impl Template {
    /// The colour that each of its own is, or else the first that the `palette` lacks.
    pub fn colors_in(&self, palette: &Palette) -> Result<Vec<([usize; 2], Color)>, &str> {
        let find = |&([u, v], ref name): &([usize; 2], String)| {
            let names = if u == v { &palette.vertices } else { &palette.edges };
            Some(([u, v], names.as_ref()?.binary_search(name).ok()? as Color))
        };
        self.colors.iter().map(|own| find(own).ok_or(&own.1[..])).collect()
    }
}

impl Selection {
    /// A template with a colour that the `palette` lacks selects nothing.
    pub fn new(templates: &[Template], palette: &Palette) -> Self {
        let wanted = |template: &Template| {
            let (colors, identity) =
                (template.colors_in(palette).ok()?, std::array::from_fn(|vertex| vertex as u8));
            let ways =
                if colors.is_empty() { vec![identity] } else { automorphisms(template.shape.pattern()) };
            let moved = |images: Order| {
                colors.iter().map(|&(ends, color)| (ends.map(|end| images[end].into()), color)).collect()
            };
            Some(Wanted {
                shape: template.shape,
                order: template.order,
                ways: ways.into_iter().map(|images| (images, moved(images))).collect(),
            })
        };
        Self::of(templates.iter().filter_map(wanted).collect())
    }

    fn of(wanted: Vec<Wanted>) -> Self {
        let mut shapes = Vec::from_iter(wanted.iter().map(|wanted| wanted.shape));
        shapes.sort_by_cached_key(Shape::sort_key);
        shapes.dedup();
        Self { shapes, wanted }
    }

    /// Those of the shapes that pass a test.
    pub fn only(&self, keeps: impl Fn(Shape) -> bool) -> Self {
        Self::of(self.wanted.iter().filter(|wanted| keeps(wanted.shape)).cloned().collect())
    }

    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// Whether some graphlets of these shapes may be left out for their colours.
    pub fn heeds_colors(&self) -> bool {
        self.wanted.iter().any(|wanted| !wanted.ways[0].1.is_empty())
    }

    pub fn admits(&self, motif: &Motif) -> bool {
        self.fit(motif).is_some()
    }

    /// The vertices of a pattern in the order of the first template that admits it, or else of its shape.
    pub fn order(&self, placed: &Placement) -> Order {
        match self.fit(&placed.motif) {
            Some((Some(own), images)) => {
                own.map(|vertex| placed.order[usize::from(images[usize::from(vertex)])])
            }
            _ => placed.order,
        }
    }

    /// The order of that template, and the way that it lies on the shape.
    fn fit(&self, motif: &Motif) -> Option<(Option<Order>, Order)> {
        let mut marked = None;
        let mut holds = |&([u, v], color): &([usize; 2], Color)| {
            let marked: &Marked = marked.get_or_insert_with(|| motif.marked());
            color == if u == v { marked.colors[u] } else { marked.arcs[u][v] }
        };
        self.wanted.iter().filter(|wanted| wanted.shape == motif.shape).find_map(|wanted| {
            wanted
                .ways
                .iter()
                .find(|(_, colors)| colors.iter().all(&mut holds))
                .map(|&(images, _)| (wanted.order, images))
        })
    }

    /// The colours that a `vertex` of a `shape` can have, unless it can have any.
    pub fn colors_at(&self, shape: Shape, vertex: usize) -> Option<Vec<Color>> {
        let ways = self.wanted.iter().filter(|wanted| wanted.shape == shape).flat_map(|wanted| &wanted.ways);
        let own = |(_, colors): &(Order, Vec<([usize; 2], Color)>)| {
            Some(colors.iter().find(|(ends, _)| *ends == [vertex; 2])?.1)
        };
        let mut colors: Vec<Color> = ways.map(own).collect::<Option<_>>()?;
        colors.sort_unstable();
        colors.dedup();
        Some(colors)
    }
}

impl From<&[Shape]> for Selection {
    fn from(shapes: &[Shape]) -> Self {
        Self::new(
            &Vec::from_iter(shapes.iter().map(|&shape| Template { shape, colors: Vec::new(), order: None })),
            &Palette::default(),
        )
    }
}
