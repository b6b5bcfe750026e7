//! Draws a *glyph*: the small SVG picture of one shape (isomorphism class of graphlets) that labels a row or a column
//! of a plot. `census` and `profiles` call [`draw_glyph`].
//!
//! A glyph has lines for edges, with arrowheads if they are directed, and dots for vertices. Coloured edges and
//! vertices take their look from [`ColorStyles`]. In a plot of roles, each vertex also gets the number of its *role*:
//! its position in the shape, up to automorphism. Lengths are in pixels.

use std::f64::consts::TAU;

use super::canvas::FAINT;
use super::color_styles::ColorStyles;
use super::layout::{Point, bipartite_layout, stress_layout};
use crate::api::Legend;
use crate::graph::Color;
use crate::numeric::{CompactSort, bit_positions};
use crate::shape::{Classifier, ColoredShape, Shape};

/// The size of the box that holds the vertices of a glyph, before zooming.
pub const GLYPH_WIDTH: f64 = 56.0;
pub const GLYPH_HEIGHT: f64 = 32.0;

/// The factor by which a glyph with colours or role numbers is enlarged.
const DETAIL_ZOOM: f64 = 1.7;

/// The radius of a vertex before zooming. Shapes of more than [`MAX_UNCROWDED_VERTICES`] take the smaller one.
const VERTEX_RADIUS: f64 = 2.8;
const CROWDED_VERTEX_RADIUS: f64 = 2.2;
const MAX_UNCROWDED_VERTICES: usize = 6;

/// The size of an arrowhead before scaling.
const ARROWHEAD_LENGTH: f64 = 6.0;
const ARROWHEAD_HALF_WIDTH: f64 = 2.4;

/// Two opposite coloured arcs are each moved sideways by this much, so that both colours show.
const MUTUAL_ARC_OFFSET: f64 = 2.4;

/// The distance from the rim of a vertex to the centre of its role number.
const ROLE_NUMBER_GAP: f64 = 5.5;

/// The distance from the centre of a role number down to its baseline.
const ROLE_NUMBER_BASELINE: f64 = 3.5;

/// The memory limit for the cache of a classifier that sees a single shape.
const CLASSIFIER_BYTES: usize = 1 << 10;

/// Returns the factor by which the glyphs of a plot are enlarged.
pub fn glyph_zoom(styles: &ColorStyles, legend: &Legend) -> f64 {
    if styles.has_colors() || legend.shows_roles { DETAIL_ZOOM } else { 1.0 }
}

/// Returns the SVG elements that draw `colored_shape` around `center`. `styles` must cover the shape's colours.
/// `legend` says whether to number the roles, and whether the graph is bipartite, so that its sides are drawn as two
/// rows.
pub fn draw_glyph(
    colored_shape: ColoredShape,
    styles: &ColorStyles,
    legend: &Legend,
    center: Point,
) -> String {
    let shape = colored_shape.shape;
    // Edge colours are in the order of `shape.edges()`. A list is all zeros if the graph has no such colours.
    let [vertex_colors, edge_colors] = colored_shape.colors();
    let zoom = glyph_zoom(styles, legend);
    let size = [zoom * GLYPH_WIDTH, zoom * GLYPH_HEIGHT];
    let two_rows = if legend.has_sides { bipartite_layout(shape, &vertex_colors, size) } else { None };
    let layout = two_rows.unwrap_or_else(|| stress_layout(shape, size));
    let is_crowded = layout.len() > MAX_UNCROWDED_VERTICES;
    let glyph = Glyph {
        shape,
        points: layout.iter().map(|[x, y]| [x + center[0], y + center[1]]).collect(),
        radius: zoom * if is_crowded { CROWDED_VERTEX_RADIUS } else { VERTEX_RADIUS },
        zoom,
    };
    let mut svg = glyph.colored_edges(&edge_colors, styles).unwrap_or_else(|| glyph.plain_edges());
    svg += &glyph.vertices(&vertex_colors, styles);
    if legend.shows_roles {
        svg += &glyph.role_numbers(colored_shape);
    }
    svg
}

/// The geometry of one glyph. The methods that return strings return SVG elements.
struct Glyph {
    shape: Shape,
    /// The centre of each vertex.
    points: Vec<Point>,
    /// The radius of a vertex, after zooming.
    radius: f64,
    zoom: f64,
}

impl Glyph {
    fn segment(&self, edge: [u32; 2]) -> [Point; 2] {
        edge.map(|endpoint| self.points[endpoint as usize])
    }

    /// Draws each vertex as the marker of its colour, or as a plain dot if vertices have no colours.
    fn vertices(&self, colors: &[Color], styles: &ColorStyles) -> String {
        let draw = |(&[x, y], &color): (&Point, &Color)| {
            styles.vertex_marker(color, [x, y], self.radius).unwrap_or_else(|| {
                format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{:.1}"/>"#, self.radius / self.zoom.sqrt())
            })
        };
        self.points.iter().zip(colors).map(draw).collect()
    }

    /// Draws each edge or arc in the stroke of its colour. Returns `None` if the edges have no colours.
    fn colored_edges(&self, colors: &[Color], styles: &ColorStyles) -> Option<String> {
        let edges = self.shape.edges();
        let mut svg = String::new();
        for (&[u, v], &color) in edges.iter().zip(colors) {
            let stroke = styles.edge_stroke(color)?;
            let is_mutual = self.shape.is_directed() && edges.contains(&[v, u]);
            let segment = shift_right(self.segment([u, v]), if is_mutual { MUTUAL_ARC_OFFSET } else { 0.0 });
            svg += &format!(r#"<path d="{}" {}/>"#, path_data(segment), stroke.attributes());
            if self.shape.is_directed() {
                svg += &self.arrowhead(segment, stroke.hue);
            }
        }
        Some(svg)
    }

    /// Draws all edges as one grey path. Two opposite arcs share a line, with an arrowhead at each end.
    fn plain_edges(&self) -> String {
        let lines = self.shape.small_graph().undirected().edges();
        let data: String = lines.into_iter().map(|edge| path_data(self.segment(edge))).collect();
        let mut svg = format!(r#"<path d="{data}" stroke="{FAINT}" stroke-width="1.2" fill="none"/>"#);
        if self.shape.is_directed() {
            for arc in self.shape.edges() {
                svg += &self.arrowhead(self.segment(arc), FAINT);
            }
        }
        svg
    }

    /// Draws the head of the arrow from `from` to `to`, with its tip on the rim of the vertex at `to`.
    fn arrowhead(&self, [from, to]: [Point; 2], fill: &str) -> String {
        let (length, [dx, dy]) = length_and_direction([from, to]);
        // A head shrinks on an edge that is too short for about three heads between its two vertices.
        let scale = (length / (3.0 * ARROWHEAD_LENGTH + 2.0 * self.radius)).min(self.zoom.sqrt());
        let corner = |behind_tip: f64, sideways: f64| {
            let (back, aside) = (self.radius + scale * behind_tip, scale * sideways);
            format!("{:.1},{:.1}", to[0] - back * dx - aside * dy, to[1] - back * dy + aside * dx)
        };
        format!(
            r#"<polygon points="{} {} {}" fill="{fill}"/>"#,
            corner(0.0, 0.0),
            corner(ARROWHEAD_LENGTH, ARROWHEAD_HALF_WIDTH),
            corner(ARROWHEAD_LENGTH, -ARROWHEAD_HALF_WIDTH)
        )
    }

    /// Writes each vertex's role number beside it, in the middle of the widest angle between its edges. The number is
    /// the least vertex that has the same role.
    fn role_numbers(&self, colored_shape: ColoredShape) -> String {
        let mut classifier = Classifier::with_memory_limit(CLASSIFIER_BYTES);
        let placement = classifier.place(&colored_shape.colored_graph());
        let roles = classifier.roles(&placement.colored_shape);
        // For each vertex, the bit set of its neighbours.
        let neighbor_sets = self.shape.small_graph().undirected().adjacency_rows();
        let mut svg = String::new();
        for ((&[x, y], neighbors), role) in self.points.iter().zip(neighbor_sets).zip(roles) {
            let angle_to =
                |neighbor: usize| (self.points[neighbor][1] - y).atan2(self.points[neighbor][0] - x);
            let mut angles = Vec::from_iter(bit_positions(neighbors).map(angle_to));
            angles.compact_sort_by(f64::total_cmp);
            // Repeat the first angle a full turn later, for the gap that wraps around.
            angles.push(angles.first().map_or(0.0, |first| first + TAU));
            let widest_gap = angles.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
            let (sin, cos) = widest_gap.map_or(0.0, |gap| gap[0].midpoint(gap[1])).sin_cos();
            let distance = self.radius + ROLE_NUMBER_GAP;
            let [x, y] = [x + distance * cos, y + distance * sin + ROLE_NUMBER_BASELINE];
            svg += &format!(
                r#"<text class="role" x="{x:.1}" y="{y:.1}" font-size="10" text-anchor="middle">{role}</text>"#
            );
        }
        svg
    }
}

/// Returns the SVG path commands for a line segment.
fn path_data([[x1, y1], [x2, y2]]: [Point; 2]) -> String {
    format!("M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}")
}

/// Returns the length of a segment, which is kept above zero, and its direction as a unit vector.
fn length_and_direction([from, to]: [Point; 2]) -> (f64, Point) {
    let length = (to[0] - from[0]).hypot(to[1] - from[1]).max(1e-9);
    (length, [0, 1].map(|axis| (to[axis] - from[axis]) / length))
}

/// Returns `segment` moved by `distance` to the right, as seen when looking along it.
fn shift_right(segment: [Point; 2], distance: f64) -> [Point; 2] {
    let (_, [dx, dy]) = length_and_direction(segment);
    segment.map(|[x, y]| [x - distance * dy, y + distance * dx])
}
