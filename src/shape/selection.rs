//! The shapes that are wanted, perhaps with some of their colours.

use std::collections::BTreeSet;

use super::classifier::Placement;
use super::colored::{ColoredShape, ColoredSmallGraph};
use super::small_graph::{Order, SmallGraph};
use super::symmetry::automorphisms;
use super::unlabeled::Shape;
use crate::graph::{Color, Palette};
use crate::numeric::CompactSort;
use crate::pattern::{Term, Terms};

/// The colours that some vertices and edges must have, ascending. An undirected edge has its smaller end first.
pub type Demands = Vec<([usize; 2], Color)>;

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
                let demand = |&(ends, color): &([usize; 2], Color)| {
                    let [u, v] = ends.map(|end| usize::from(images[end]));
                    (if template.shape.is_directed() { [u, v] } else { [u.min(v), u.max(v)] }, color)
                };
                Vec::from_iter(BTreeSet::from_iter(colors.iter().map(demand)))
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
        shapes.compact_sort_by_key(Shape::sort_key);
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

    pub fn admits(&self, motif: &ColoredShape) -> bool {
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
    fn fit(&self, motif: &ColoredShape) -> Option<(Option<Order>, Order)> {
        let mut marked = None;
        let mut holds = |&([u, v], color): &([usize; 2], Color)| {
            let marked: &ColoredSmallGraph = marked.get_or_insert_with(|| motif.marked());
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

    /// Each different template as the terms of a pattern, with the colours that it demands, and with its *rivals*: the other
    /// demands, its own laid on the shape another way included, that one graphlet could meet as well.
    pub fn as_terms(&self, palette: &Palette) -> Vec<(Shape, Terms, Demands, Vec<Demands>)> {
        let mut found: Vec<(Shape, Terms, Demands, Vec<Demands>)> = Vec::new();
        for &shape in &self.shapes {
            let mut wanted = Vec::from_iter(self.wanted.iter().filter(|wanted| wanted.shape == shape));
            wanted.compact_sort_by_key(|wanted| wanted.ways[0].1.len());
            let (first, mut all) = (found.len(), BTreeSet::<Demands>::new());
            for wanted in wanted {
                // A template that demands more than another adds no graphlet.
                let own = &wanted.ways[0].1;
                if !all.iter().any(|other| other.iter().all(|demand| own.contains(demand))) {
                    all.extend(wanted.ways.iter().map(|(_, demands)| demands.clone()));
                    found.push((shape, colored_terms(shape, own, palette), own.clone(), Vec::new()));
                }
            }
            for (_, _, own, rivals) in &mut found[first..] {
                let clashes = |&(ends, color): &([usize; 2], Color)| {
                    own.iter().any(|its| its.0 == ends && its.1 != color)
                };
                rivals
                    .extend(all.iter().filter(|&other| other != own && !other.iter().any(clashes)).cloned());
            }
        }
        found
    }
}

/// The wanted edges or arcs of a `pattern`.
pub(super) fn terms_of(pattern: SmallGraph) -> Terms {
    let edges = pattern.edges().into_iter().map(|ends| ends.map(|end| end as usize));
    Terms::numbered(pattern.vertices(), pattern.is_directed(), edges)
}

fn colored_terms(shape: Shape, demands: &Demands, palette: &Palette) -> Terms {
    let mut terms = terms_of(shape.pattern());
    for &([u, v], color) in demands {
        let names = if u == v { &palette.vertices } else { &palette.edges };
        let name = names.as_ref().map(|names| names[usize::from(color)].clone());
        terms.terms.push(match u == v {
            true => Term::Color(u, name.unwrap_or_default()),
            false => Term::Pair { ends: [u, v], is_arc: shape.is_directed(), is_wanted: true, color: name },
        });
    }
    terms
}

impl From<&[Shape]> for Selection {
    fn from(shapes: &[Shape]) -> Self {
        Self::new(
            &Vec::from_iter(shapes.iter().map(|&shape| Template { shape, colors: Vec::new(), order: None })),
            &Palette::default(),
        )
    }
}
