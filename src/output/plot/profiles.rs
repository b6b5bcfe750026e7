//! Draws the SVG line chart that `heat_map` puts below its matrix when graphs are compared by significance profile.
//!
//! A graph's *profile* is a vector with a z-score for each *shape* (isomorphism class of graphlets), scaled to length
//! one. The chart has a column for each shape, labelled with a *glyph* (a small drawing of it), and a line for each
//! graph:
//!
//! ```text
//!  1 ─────────────────────   ──── a.txt
//!  0 ───╱╲────╱───────────   - -  b.txt
//! -1 ─────────────────────
//!     glyph  glyph  glyph
//! ```
//!
//! Lengths are in pixels.

use super::canvas::{GRID, INK, MARGIN, escape_xml, shorten_path, text_width};
use super::color_styles::{ColorStyles, Stroke};
use super::glyph::{GLYPH_HEIGHT, GLYPH_WIDTH, draw_glyph, glyph_zoom};
use crate::api::{Distances, NamedShape};
use crate::numeric::CompactSort;
use crate::output::colors::HasColors;
use crate::output::shape_interner::ShapeInterner;
use crate::shape::parse_templates;

/// The Davis–Leinhardt codes of the 13 connected directed *triads* (shapes of three vertices), as Milo and others order
/// them in *Superfamilies of Evolved and Designed Networks*.
const MILO_ORDER: [&str; 13] =
    ["021D", "021U", "021C", "111D", "111U", "201", "030T", "030C", "120D", "120U", "120C", "210", "300"];

/// The most shapes and graphs that are shown.
const MAX_SHAPES: usize = 20;
const MAX_GRAPHS: usize = 24;

/// The x at which the grid starts. The labels of the z axis are left of it.
const GRID_LEFT: f64 = 50.0;

/// The height of the heading above the grid.
const HEADING_HEIGHT: f64 = 34.0;

/// The height from z = 0 to z = 1.
const UNIT_HEIGHT: f64 = 110.0;

/// The space between two glyphs.
const GLYPH_GAP: f64 = 14.0;

/// The height of a line in the list of graphs, right of the grid.
const KEY_LINE_HEIGHT: f64 = 12.5;

/// The width that such a line needs besides the graph's name: a sample of its stroke, a gap and the right margin.
const KEY_EXTRA_WIDTH: f64 = 50.0;

/// SVG elements, and the space that they take. The default is an absent chart.
#[derive(Default)]
pub struct ProfileChart {
    pub svg: String,
    pub width: f64,
    pub height: f64,
}

/// One column of the chart.
struct ShapeColumn {
    named_shape: NamedShape,
    /// The shape's index in the profiles, or `None` if they lack it. Its z is then drawn as 0.
    profile_index: Option<usize>,
}

/// Chooses the columns. Uncoloured triads get all 13, in Milo's order. Otherwise the shapes with the largest |z| in any
/// graph are taken, and ordered by their number of edges.
fn choose_columns(distances: &Distances) -> Vec<ShapeColumn> {
    // `distances.profile(graph)[i]` is a graph's scaled z for `shapes[i]`: a shape, and the names of its vertex colours
    // and of its edge colours.
    let shapes = &distances.shapes;
    if shapes.iter().all(|(shape, colors)| shape.triad_code().is_some() && colors.iter().all(Vec::is_empty)) {
        let is_directed = true;
        return MILO_ORDER
            .into_iter()
            .flat_map(|code| parse_templates(code, is_directed))
            .flatten()
            .map(|triad| ShapeColumn {
                named_shape: (triad.shape, Default::default()),
                profile_index: shapes.iter().position(|(shape, _)| *shape == triad.shape),
            })
            .collect();
    }
    let largest_z = |&index: &usize| {
        (0..distances.names().len()).map(|graph| distances.profile(graph)[index].abs()).fold(0.0, f64::max)
    };
    let mut indices = Vec::from_iter(0..shapes.len());
    indices.compact_sort_by(|a, b| largest_z(b).total_cmp(&largest_z(a)));
    indices.truncate(MAX_SHAPES);
    indices.compact_sort_by_key(|&index| (shapes[index].0.edges().len(), index));
    indices
        .into_iter()
        .map(|index| ShapeColumn { named_shape: shapes[index].clone(), profile_index: Some(index) })
        .collect()
}

/// Draws the profiles of the first [`MAX_GRAPHS`] of `graphs`, which are indices into `distances`, below y = `top`.
///
/// Returns an empty chart if `distances` has no profiles, or if their shapes have too many colours to encode.
pub fn draw_profiles(distances: &Distances, graphs: &[usize], top: f64) -> ProfileChart {
    // The first shape shows whether all are directed, and which colours they have.
    let Some((first_shape, [vertex_colors, edge_colors])) = distances.shapes.first() else {
        return ProfileChart::default();
    };
    let has_colors = HasColors { vertices: !vertex_colors.is_empty(), edges: !edge_colors.is_empty() };
    let columns = choose_columns(distances);
    // The interner turns colour names into indices of one palette. The columns are distinct, so `colored_shapes[i]`
    // belongs to `columns[i]`.
    let mut interner = ShapeInterner::default();
    for column in &columns {
        interner.intern(column.named_shape.clone());
    }
    let Ok((colored_shapes, legend)) = interner.to_colored_shapes(first_shape.is_directed(), has_colors)
    else {
        return ProfileChart::default();
    };
    // Only the first `shown` columns are drawn, if the others would need more colours than can be told apart.
    let (styles, shown) = ColorStyles::for_shapes(&legend.palette, colored_shapes.iter().copied());
    let zoom = glyph_zoom(&styles, &legend);
    let column_width = zoom * GLYPH_WIDTH + GLYPH_GAP;
    let column_x = |index: usize| GRID_LEFT + column_width * (index as f64 + 0.5);
    let grid_right = GRID_LEFT + column_width * shown as f64;
    let zero_y = top + HEADING_HEIGHT + UNIT_HEIGHT;

    let selection = if shown < distances.shapes.len() {
        format!(", for the {shown} shapes where it is largest")
    } else {
        String::new()
    };
    let mut svg = format!(
        "<text x=\"{MARGIN}\" y=\"{}\" font-weight=\"bold\">z, scaled to length one{selection}</text>\n",
        top + 16.0
    );
    svg += &draw_grid(zero_y, grid_right);

    // Below the grid, each column has its glyph and its name.
    let glyph_y = zero_y + UNIT_HEIGHT + 10.0 + zoom * GLYPH_HEIGHT / 2.0;
    let name_y = zero_y + UNIT_HEIGHT + 30.0 + zoom * GLYPH_HEIGHT;
    for (index, &colored_shape) in colored_shapes[..shown].iter().enumerate() {
        let x = column_x(index);
        let name = colored_shape.shape.triad_code().or(colored_shape.shape.name()).unwrap_or_default();
        svg += &draw_glyph(colored_shape, &styles, &legend, [x, glyph_y]);
        svg += &format!(
            "<text x=\"{x}\" y=\"{name_y}\" font-size=\"10\" text-anchor=\"middle\">{name}</text>\n"
        );
    }

    // Each graph has its line, and an entry in the key: a sample of the line, 30 pixels long, and the graph's name.
    let key_left = grid_right + 16.0;
    let mut width = grid_right;
    for (rank, &graph) in graphs.iter().take(MAX_GRAPHS).enumerate() {
        let mut points = String::new();
        for (index, column) in columns[..shown].iter().enumerate() {
            let z = column.profile_index.map_or(0.0, |profile_index| distances.profile(graph)[profile_index]);
            points += &format!("{:.1},{:.1} ", column_x(index), zero_y - UNIT_HEIGHT * z);
        }
        let stroke = format!("fill=\"none\" {}", Stroke::numbered(rank).attributes());
        let key_y = zero_y - UNIT_HEIGHT + KEY_LINE_HEIGHT * rank as f64;
        let name = shorten_path(&distances.names()[graph]);
        svg +=
            &format!("<polyline points=\"{points}\" {stroke}/><path d=\"M{key_left} {key_y}h30\" {stroke}/>");
        let (text_x, text_y) = (key_left + 36.0, key_y + 4.0);
        svg +=
            &format!("<text x=\"{text_x}\" y=\"{text_y}\" font-size=\"11\">{}</text>\n", escape_xml(&name));
        width = width.max(key_left + KEY_EXTRA_WIDTH + text_width(&name));
    }

    let (color_legend, legend_height) = styles.draw_legend(name_y, width);
    ProfileChart { svg: svg + &color_legend, width, height: name_y + 24.0 + legend_height - top }
}

/// Draws a labelled horizontal line up to x = `right` for each z from -1 to 1 in steps of 0.5. z = 0 is at y =
/// `zero_y`.
fn draw_grid(zero_y: f64, right: f64) -> String {
    let mut svg = String::new();
    for z in [-1.0, -0.5, 0.0, 0.5, 1.0] {
        let y = zero_y - UNIT_HEIGHT * z;
        let hue = if z == 0.0 { INK } else { GRID };
        let (label_x, label_y) = (GRID_LEFT - 6.0, y + 4.0);
        svg += &format!("<path d=\"M{GRID_LEFT} {y}H{right}\" stroke=\"{hue}\"/>");
        svg += &format!("<text x=\"{label_x}\" y=\"{label_y}\" text-anchor=\"end\">{z}</text>\n");
    }
    svg
}
