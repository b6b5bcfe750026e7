//! The filter that `--shape` builds: a set of shapes, each perhaps with required colours.
//!
//! A shape is an isomorphism class of small graphs, with a canonical numbering of its vertices. Each `--shape` is
//! parsed into a [`ShapeTemplate`]: a shape, and colours for some of its vertices and edges. A graphlet (a connected
//! subgraph of the network) passes if it has the shape of a template, and some automorphism of the shape gives it those
//! colours. For example, `0-1 1-2 0:red` passes every path of three vertices with a red vertex at either end.

use std::collections::BTreeSet;

use super::automorphisms::automorphisms;
use super::classifier::Placement;
use super::colored::{ColoredShape, ColoredSmallGraph};
use super::isomorphism_class::Shape;
use super::small_graph::{Order, SmallGraph};
use crate::graph::{Color, Palette};
use crate::numeric::CompactSort;
use crate::pattern::{EdgeKind, Term, Terms, VertexProperty};

/// Required colours, in ascending order. `[v, v]` stands for the vertex `v`, and `[u, v]` for an arc or an edge. An
/// undirected edge has its smaller endpoint first.
pub type RequiredColors = Vec<([usize; 2], Color)>;

/// One `--shape` as the user wrote it, with the vertices in the shape's canonical numbering.
#[derive(Clone, Debug)]
pub struct ShapeTemplate {
    pub shape: Shape,
    /// The names of the required colours. `[v, v]` stands for the vertex `v`. What is not listed may have any colour.
    pub colors: Vec<([usize; 2], String)>,
    /// The shape's vertices in the order of the user's own numbers, if the user wrote out the edges.
    pub order: Option<Order>,
}

/// A template whose colour names have been looked up in one network's palette.
#[derive(Clone)]
struct ResolvedTemplate {
    shape: Shape,
    /// As [`ShapeTemplate::order`].
    order: Option<Order>,
    /// Each automorphism of the shape, with the colours that it requires. The identity comes first, and is the only
    /// one if no colour is required.
    variants: Vec<(Order, RequiredColors)>,
}

/// The union of some templates.
#[derive(Clone)]
pub struct Selection {
    /// The distinct shapes of `templates`, sorted by their graph6 strings.
    shapes: Vec<Shape>,
    templates: Vec<ResolvedTemplate>,
}

impl ShapeTemplate {
    /// Looks up the required colours in `palette`. The error is the first name that the palette lacks.
    pub fn colors_in(&self, palette: &Palette) -> Result<Vec<([usize; 2], Color)>, &str> {
        let look_up = |&([u, v], ref name): &([usize; 2], String)| {
            let sorted_names = if u == v { &palette.vertices } else { &palette.edges };
            Some(([u, v], sorted_names.as_ref()?.binary_search(name).ok()? as Color))
        };
        self.colors.iter().map(|required| look_up(required).ok_or(&required.1[..])).collect()
    }

    /// Returns `None` if `palette` lacks one of the colours.
    fn resolve(&self, palette: &Palette) -> Option<ResolvedTemplate> {
        let colors = self.colors_in(palette).ok()?;
        let identity = std::array::from_fn(|vertex| vertex as u8);
        // `automorphisms` lists the identity first.
        let automorphisms =
            if colors.is_empty() { vec![identity] } else { automorphisms(self.shape.small_graph()) };
        let variant = |images: Order| {
            let moved = |&(pair, color): &([usize; 2], Color)| {
                let [u, v] = pair.map(|vertex| usize::from(images[vertex]));
                (if self.shape.is_directed() { [u, v] } else { [u.min(v), u.max(v)] }, color)
            };
            (images, Vec::from_iter(BTreeSet::from_iter(colors.iter().map(moved))))
        };
        let variants = automorphisms.into_iter().map(variant).collect();
        Some(ResolvedTemplate { shape: self.shape, order: self.order, variants })
    }
}

impl ResolvedTemplate {
    /// Returns the required colours as the user placed them.
    fn required_colors(&self) -> &RequiredColors {
        &self.variants[0].1
    }
}

impl Selection {
    /// Builds the filter for a network with this `palette`. A template with a colour that the palette lacks is dropped.
    pub fn new(templates: &[ShapeTemplate], palette: &Palette) -> Self {
        Self::from_resolved(templates.iter().filter_map(|template| template.resolve(palette)).collect())
    }

    fn from_resolved(templates: Vec<ResolvedTemplate>) -> Self {
        let mut shapes = Vec::from_iter(templates.iter().map(|template| template.shape));
        shapes.compact_sort_by_key(Shape::sort_key);
        shapes.dedup();
        Self { shapes, templates }
    }

    /// Returns the selection with only the templates whose shape passes `keep`.
    pub fn filter_shapes(&self, keep: impl Fn(Shape) -> bool) -> Self {
        Self::from_resolved(self.templates.iter().filter(|template| keep(template.shape)).cloned().collect())
    }

    /// Returns the distinct shapes, sorted by their graph6 strings.
    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// Whether any template requires a colour, so that the shape alone does not decide.
    pub fn requires_colors(&self) -> bool {
        self.templates.iter().any(|template| !template.required_colors().is_empty())
    }

    /// Whether the graphlets of this coloured shape pass the filter.
    pub fn admits(&self, colored: &ColoredShape) -> bool {
        self.first_match(colored).is_some()
    }

    /// Returns a graphlet's vertices in the order of the user's numbers in the first template that it matches. If there
    /// are no such numbers, the order is the shape's canonical one. `placement` has the graphlet's coloured shape, and
    /// the graphlet's vertex for each vertex of that shape.
    pub fn order(&self, placement: &Placement) -> Order {
        match self.first_match(&placement.colored_shape) {
            Some((Some(user_order), images)) => {
                user_order.map(|vertex| placement.order[usize::from(images[usize::from(vertex)])])
            }
            _ => placement.order,
        }
    }

    /// Finds the first template that `colored` matches. Returns that template's `order`, and the automorphism under
    /// which it matches.
    fn first_match(&self, colored: &ColoredShape) -> Option<(Option<Order>, Order)> {
        // Unpacking the colours allocates, so it waits until one is required.
        let mut unpacked = None;
        let mut has_color = |&([u, v], color): &([usize; 2], Color)| {
            let graph: &ColoredSmallGraph = unpacked.get_or_insert_with(|| colored.colored_graph());
            color == if u == v { graph.vertex_colors[u] } else { graph.edge_colors[u][v] }
        };
        self.templates.iter().filter(|template| template.shape == colored.shape).find_map(|template| {
            let (images, _) =
                template.variants.iter().find(|(_, required)| required.iter().all(&mut has_color))?;
            Some((template.order, *images))
        })
    }

    /// Converts the templates into patterns for the subgraph matcher, leaving out each one that merely adds required
    /// colours to another, up to an automorphism. `palette` must be the one that the selection was built with.
    ///
    /// Returns for each its shape, its *terms* (a condition for each edge and each required colour), its required
    /// colours, and its *rivals*: the other sets of required colours that the same graphlet could satisfy too, be they
    /// of another template or of this one under an automorphism. The matcher needs those to report such a graphlet only
    /// once.
    pub fn as_terms(&self, palette: &Palette) -> Vec<(Shape, Terms, RequiredColors, Vec<RequiredColors>)> {
        let mut patterns = Vec::new();
        for &shape in &self.shapes {
            let mut templates =
                Vec::from_iter(self.templates.iter().filter(|template| template.shape == shape));
            // A template is *implied* if it requires all the colours of some variant of another. That other one
            // requires no more colours, so a scan in this order meets it first.
            templates.compact_sort_by_key(|template| template.required_colors().len());
            let mut kept = Vec::new();
            let mut kept_variants = BTreeSet::<&RequiredColors>::new();
            for template in templates {
                let required = template.required_colors();
                let is_implied =
                    kept_variants.iter().any(|other| other.iter().all(|color| required.contains(color)));
                if !is_implied {
                    kept_variants.extend(template.variants.iter().map(|(_, colors)| colors));
                    kept.push(required);
                }
            }
            for required in kept {
                let rivals = kept_variants
                    .iter()
                    .filter(|&&other| other != required && are_compatible(required, other));
                let rivals = rivals.map(|&rival| rival.clone()).collect();
                patterns.push((shape, colored_terms(shape, required, palette), required.clone(), rivals));
            }
        }
        patterns
    }
}

/// Whether no vertex or edge is required to have two different colours.
fn are_compatible(first: &RequiredColors, second: &RequiredColors) -> bool {
    first
        .iter()
        .all(|(pair, color)| second.iter().all(|(other, other_color)| pair != other || color == other_color))
}

/// Returns the pattern that has one term for each edge or arc of `graph`.
pub(super) fn edge_terms(graph: SmallGraph) -> Terms {
    let edges = graph.edges().into_iter().map(|edge| edge.map(|vertex| vertex as usize));
    Terms::numbered(graph.vertex_count(), graph.is_directed(), edges)
}

/// Returns the pattern that has the edges of `shape`, and one more term for each required colour.
fn colored_terms(shape: Shape, required: &RequiredColors, palette: &Palette) -> Terms {
    let mut terms = edge_terms(shape.small_graph());
    for &([u, v], color) in required {
        let names = if u == v { &palette.vertices } else { &palette.edges };
        let name = names.as_ref().map(|names| names[usize::from(color)].clone());
        terms.terms.push(match u == v {
            true => Term::requiring(u, VertexProperty::Color(name.unwrap_or_default())),
            false => Term::Pair {
                endpoints: [u, v],
                is_arc: shape.is_directed(),
                is_required: true,
                kind: EdgeKind::colored(name),
            },
        });
    }
    terms
}

/// Selects these shapes in any colours.
impl From<&[Shape]> for Selection {
    fn from(shapes: &[Shape]) -> Self {
        Self::new(&Vec::from_iter(shapes.iter().copied().map(ShapeTemplate::from)), &Palette::default())
    }
}

impl From<Shape> for ShapeTemplate {
    fn from(shape: Shape) -> Self {
        Self { shape, colors: Vec::new(), order: None }
    }
}
