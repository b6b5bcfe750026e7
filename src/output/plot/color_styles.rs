//! Chooses how an SVG plot draws the *colours* of a graph, and draws their legend. `glyph` looks the styles up for each
//! vertex and edge.
//!
//! A colour is a kind of vertex or edge, such as `kinase` or `neg`, and is an index into the graph's *palette* of
//! names. A *hue* is an actual colour on the screen. The hues are mostly Okabe and Ito's, which colour-blind readers
//! can distinguish. Each is combined with a marker outline or a dash pattern, so that styles also differ in grey print.
//!
//! Style number `i` takes entry `i % len` from both of its lists. Their lengths are coprime, so the first 7 · 6 vertex
//! styles are distinct, and so are the first 6 · 7 edge styles. Lengths are in pixels.

use indexmap::IndexSet;

use super::canvas::{INK, MARGIN, escape_xml, shorten_name, text_width};
use super::layout::Point;
use crate::graph::{Color, Palette};
use crate::shape::ColoredShape;

/// Blue, orange, green, black, pink, dark red and white. No two are shades of one hue, since markers are too small for that.
const VERTEX_HUES: [&str; 7] = ["#0072b2", "#e69f00", "#009e73", "#222", "#f4a6d7", "#b2182b", "#fff"];

/// SVG paths of about radius 1: a circle, a square, a triangle, a diamond, an inverted triangle and a cross.
const VERTEX_OUTLINES: [&str; 6] = [
    "M-1 0a1 1 0 1 0 2 0a1 1 0 1 0 -2 0z",
    "M-.9 -.9h1.8v1.8h-1.8z",
    "M0 -1.3L1.2 .9H-1.2z",
    "M0 -1.25L1.25 0L0 1.25L-1.25 0z",
    "M0 1.3L1.2 -.9H-1.2z",
    "M-.45 -1.2h.9v.75h.75v.9h-.75v.75h-.9v-.75h-.75v-.9h.75z",
];
const MAX_VERTEX_STYLES: usize = VERTEX_HUES.len() * VERTEX_OUTLINES.len();

/// The first stroke is blue and solid, and the second red and dashed. They go to positive and negative edges, if any.
const STROKE_HUES: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#222", "#cc79a7", "#e69f00"];
const STROKE_DASHES: [&str; 7] =
    ["none", "5 2.5", "1.5 2", "7 2 1.5 2", "3 4.5", "10 2.5", "5 1.5 1.5 1.5 1.5 1.5"];
const MAX_EDGE_STYLES: usize = STROKE_HUES.len() * STROKE_DASHES.len();

/// A palette with at most this many colours is styled in full, so that a colour looks the same in every plot of a
/// graph.
pub const MAX_SMALL_PALETTE: usize = 6;

/// The lower-case names of edge colours that suggest one sign.
struct SignNames {
    prefixes: &'static [&'static str],
    whole_names: &'static [&'static str],
}

const POSITIVE: SignNames = SignNames {
    prefixes: &["pos", "activ", "excit", "stimul", "induc", "friend", "trust"],
    whole_names: &["+", "+1", "1", "1.0", "up"],
};
const NEGATIVE: SignNames = SignNames {
    prefixes: &["neg", "repress", "inhib", "suppress", "foe", "enem", "distrust"],
    whole_names: &["-", "-1", "-1.0", "\u{2212}", "down"],
};

impl SignNames {
    fn matches(&self, color_name: &str) -> bool {
        let name = color_name.to_lowercase();
        // A name such as `neg|pos` is that of an edge which was given several colours.
        !name.contains('|')
            && (self.whole_names.contains(&&name[..])
                || self.prefixes.iter().any(|prefix| name.starts_with(prefix)))
    }
}

// The legend has a heading for vertices and one for edges. Each is followed by entries: a sample and a name.
const LEGEND_LINE_HEIGHT: f64 = 20.0;
const ENTRIES_LEFT: f64 = 80.0;
const ENTRY_GAP: f64 = 16.0;
/// The distance from the start of an entry to its name.
const VERTEX_SAMPLE_WIDTH: f64 = 16.0;
const EDGE_SAMPLE_WIDTH: f64 = 36.0;
/// The height of a sample's centre above the baseline of the name.
const SAMPLE_RISE: f64 = 4.0;
const SAMPLE_RADIUS: f64 = 4.5;

/// The look of a line.
#[derive(Clone, Copy)]
pub struct Stroke {
    pub hue: &'static str,
    /// The value of SVG's `stroke-dasharray`.
    dashes: &'static str,
}

impl Stroke {
    /// Returns stroke number `index`. The first [`MAX_EDGE_STYLES`] are distinct.
    pub fn numbered(index: usize) -> Self {
        Self {
            hue: STROKE_HUES[index % STROKE_HUES.len()],
            dashes: STROKE_DASHES[index % STROKE_DASHES.len()],
        }
    }

    /// Returns the SVG attributes that draw a line with this stroke.
    pub fn attributes(self) -> String {
        let Self { hue, dashes } = self;
        format!(r#"stroke="{hue}" stroke-width="1.8" stroke-dasharray="{dashes}""#)
    }
}

/// A distinct style for each colour that one plot shows.
pub struct ColorStyles<'a> {
    palette: &'a Palette,
    /// The vertex colours that have a style, ascending. A colour's index here is the number of its style.
    vertex_colors: IndexSet<Color>,
    /// The edge colours that have a style, ascending.
    edge_colors: IndexSet<Color>,
    /// The edge colour that each stroke number stands for. Number 0 is unused if the only colour is a negative one.
    stroke_colors: Vec<Option<Color>>,
}

impl<'a> ColorStyles<'a> {
    /// Assigns styles to the colours of the longest prefix of `shapes` for which there are enough distinct styles.
    /// Returns the styles, and the number of shapes in that prefix.
    pub fn for_shapes(palette: &'a Palette, shapes: impl Iterator<Item = ColoredShape>) -> (Self, usize) {
        let all_if_small = |names: &Option<Vec<String>>| {
            let count = names.as_ref().map(Vec::len).filter(|&count| count <= MAX_SMALL_PALETTE).unwrap_or(0);
            IndexSet::<Color>::from_iter(0..count as Color)
        };
        let mut vertex_colors = all_if_small(&palette.vertices);
        let mut edge_colors = all_if_small(&palette.edges);
        let mut shape_count = 0;
        for shape in shapes {
            let [shape_vertex_colors, shape_edge_colors] = shape.colors();
            let mut more_vertex_colors = vertex_colors.clone();
            let mut more_edge_colors = edge_colors.clone();
            if palette.vertices.is_some() {
                more_vertex_colors.extend(shape_vertex_colors);
            }
            if palette.edges.is_some() {
                more_edge_colors.extend(shape_edge_colors);
            }
            if more_vertex_colors.len() > MAX_VERTEX_STYLES || more_edge_colors.len() > MAX_EDGE_STYLES {
                break;
            }
            vertex_colors = more_vertex_colors;
            edge_colors = more_edge_colors;
            shape_count += 1;
        }
        vertex_colors.sort_unstable();
        edge_colors.sort_unstable();
        let stroke_colors = assign_strokes(&edge_colors, palette.edges.as_deref().unwrap_or_default());
        (Self { palette, vertex_colors, edge_colors, stroke_colors }, shape_count)
    }

    /// Returns whether the graph has colours, on vertices or on edges.
    pub fn has_colors(&self) -> bool {
        !self.palette.is_empty()
    }

    /// Returns the SVG element for a vertex of `color`. Returns `None` if the colour has no style, as when the graph
    /// has no vertex colours.
    pub fn vertex_marker(&self, color: Color, [x, y]: Point, radius: f64) -> Option<String> {
        let style = self.vertex_colors.get_index_of(&color)?;
        let outline = VERTEX_OUTLINES[style % VERTEX_OUTLINES.len()];
        let hue = VERTEX_HUES[style % VERTEX_HUES.len()];
        // The transform scales the border too, so this makes it 0.9 pixels wide.
        let border = 0.9 / radius;
        Some(format!(
            r#"<path d="{outline}" transform="translate({x:.1} {y:.1}) scale({radius})" fill="{hue}" stroke="{INK}" stroke-width="{border:.2}"/>"#
        ))
    }

    /// Returns the stroke for an edge of `color`. Returns `None` if the colour has no style, as when the graph has no
    /// edge colours.
    pub fn edge_stroke(&self, color: Color) -> Option<Stroke> {
        self.stroke_colors.iter().position(|&styled| styled == Some(color)).map(Stroke::numbered)
    }

    /// Draws the legend below y = `top`, wrapping its lines at x = `width`. Returns the SVG elements and their height,
    /// which is 0 if the graph has no colours.
    pub fn draw_legend(&self, top: f64, width: f64) -> (String, f64) {
        let mut svg = String::new();
        let mut baseline = top;
        for is_edges in [false, true] {
            let (heading, names, colors, sample_width) = if is_edges {
                ("Edges", &self.palette.edges, &self.edge_colors, EDGE_SAMPLE_WIDTH)
            } else {
                ("Vertices", &self.palette.vertices, &self.vertex_colors, VERTEX_SAMPLE_WIDTH)
            };
            let Some(names) = names else { continue };
            baseline += LEGEND_LINE_HEIGHT;
            svg += &format!("<text x=\"{MARGIN}\" y=\"{baseline}\" font-weight=\"bold\">{heading}</text>\n");
            let mut x = ENTRIES_LEFT;
            for &color in colors {
                let name = shorten_name(&names[usize::from(color)]);
                let entry_width = sample_width + ENTRY_GAP + text_width(&name);
                if x > ENTRIES_LEFT && x + entry_width > width {
                    x = ENTRIES_LEFT;
                    baseline += LEGEND_LINE_HEIGHT;
                }
                let sample_y = baseline - SAMPLE_RISE;
                let sample = if is_edges {
                    self.edge_stroke(color)
                        .map(|stroke| format!(r#"<path d="M{x} {sample_y}h30" {}/>"#, stroke.attributes()))
                } else {
                    self.vertex_marker(color, [x + 5.0, sample_y], SAMPLE_RADIUS)
                };
                svg += &sample.unwrap_or_default();
                svg += &format!(
                    "<text x=\"{}\" y=\"{baseline}\">{}</text>\n",
                    x + sample_width,
                    escape_xml(&name)
                );
                x += entry_width;
            }
        }
        (svg, if baseline > top { baseline - top + MARGIN } else { 0.0 })
    }
}

/// Returns the edge colour for each stroke number. `names` has the name of each colour.
///
/// The `colors` keep their order, unless one has a name that suggests a negative sign. Then that colour gets stroke 1,
/// and stroke 0 goes to a positive colour, or else to the first of the others.
fn assign_strokes(colors: &IndexSet<Color>, names: &[String]) -> Vec<Option<Color>> {
    let find = |sign: &SignNames| {
        colors
            .iter()
            .copied()
            .find(|&color| names.get(usize::from(color)).is_some_and(|name| sign.matches(name)))
    };
    let Some(negative) = find(&NEGATIVE) else { return colors.iter().copied().map(Some).collect() };
    let first = find(&POSITIVE).or_else(|| colors.iter().copied().find(|&color| color != negative));
    let leading = [first, Some(negative)];
    let others = colors.iter().copied().map(Some).filter(|color| !leading.contains(color));
    leading.into_iter().chain(others).collect()
}
