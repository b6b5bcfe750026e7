//! Plots a *census*, the number of graphlets of each *shape* (isomorphism class), as an SVG bar chart. This implements
//! `--plot` and the public `to_svg` methods of [`Census`] and [`Roles`].
//!
//! A bar shows a count, or a z-score if the census was compared with shuffled (random) graphs. Each row starts with a
//! *glyph*, a small drawing of its shape. Many rows are split into *panels* that stand side by side:
//!
//! ```text
//! title
//! any subtitle
//! glyph  G1 path      ██████████ 393      glyph  ...
//! glyph  G2 triangle  ██████ 45           glyph  ...
//!                     ──────────── axis
//! legend of any colours
//! ```
//!
//! Lengths are in pixels. Within a panel, coordinates are relative to the panel.

use std::cmp::Reverse;

use super::canvas::{BELOW_TITLE, FAINT, GRID, INK, MARGIN, escape_xml, svg_start, title_width};
use super::color_styles::ColorStyles;
use super::glyph::{GLYPH_WIDTH, draw_glyph, glyph_zoom};
use super::scale::{AXIS_WIDTH, Bar, Scale, with_commas};
use crate::api::{Census, CensusRow, MIN_RELIABLE_COUNT, Roles};
use crate::numeric::CompactSort;
use crate::shape::Shape;

/// The most shapes that are shown.
const MAX_SHAPES: usize = 30;
const MAX_PANEL_ROWS: usize = 15;

/// The size of a panel's row, if glyphs are not enlarged.
const PANEL_WIDTH: f64 = 540.0;
const ROW_HEIGHT: f64 = 44.0;

/// The extra height of a row whose glyph has role numbers around it.
const ROLE_NUMBERS_HEIGHT: f64 = 14.0;

/// The horizontal space around a glyph, which is enlarged with it.
const GLYPH_PADDING: f64 = 30.0;

const SUBTITLE_LINE_HEIGHT: f64 = 16.0;

/// The height below the rows, for the labels and the title of the axis.
const AXIS_HEIGHT: f64 = 50.0;

/// The x of a shape's name, and of the left end of the axis.
const NAME_LEFT: f64 = 84.0;
const AXIS_LEFT: f64 = 224.0;

const BAR_HEIGHT: f64 = 18.0;
const BAR_HUE: &str = "#3b6ea5";
const NEGATIVE_BAR_HUE: &str = "#c4692f";

/// The space between a bar and its caption.
const CAPTION_GAP: f64 = 5.0;

impl Census {
    /// Returns an SVG bar chart of the 30 most frequent shapes.
    ///
    /// If the census was compared with random graphs, the chart has the 15 motifs and the 15 anti-motifs with the strongest
    /// evidence against chance, among the shapes that are not too rare to judge. If there are fewer of one kind, the other
    /// gets their rows. Colours get a legend. If there are too many to draw distinctly, fewer shapes are shown.
    pub fn to_svg(&self) -> String {
        plot(self)
    }
}

impl Roles<'_> {
    /// Returns an SVG bar chart of the 30 most frequent shapes, with their vertices numbered by role.
    pub fn to_svg(&self) -> String {
        plot(&self.census())
    }
}

fn plot(census: &Census) -> String {
    let legend = &census.legend;
    let mut rows = ranked_rows(census);
    let eligible = rows.len();
    // `shown` is the number of leading rows whose colours can all be given distinct styles.
    let (styles, shown) =
        ColorStyles::for_shapes(&legend.palette, rows.iter().take(MAX_SHAPES).map(|row| row.colored_shape));
    rows.truncate(shown);
    // The sort is stable, so both kinds stay in the order of their evidence.
    rows.compact_sort_by_key(|row| is_anti_motif(row));
    let subtitle = subtitle_lines(census, shown, eligible);
    let scale = Scale::covering(&rows);

    // An enlarged glyph needs a higher row. It also moves its panel right by `indent`, and extends into that space.
    let zoom = glyph_zoom(&styles, legend);
    let row_height = (zoom * ROW_HEIGHT).round() + if legend.shows_roles { ROLE_NUMBERS_HEIGHT } else { 0.0 };
    let indent = ((zoom - 1.0) * GLYPH_WIDTH + (zoom - 1.0) * GLYPH_PADDING).round();
    let glyph_x = MARGIN + (GLYPH_WIDTH - indent) / 2.0;
    let panel_count = rows.len().div_ceil(MAX_PANEL_ROWS).max(1);
    let rows_per_panel = rows.len().div_ceil(panel_count).max(1);
    let panel_top = BELOW_TITLE + SUBTITLE_LINE_HEIGHT * subtitle.len() as f64;
    let panel_height = rows_per_panel as f64 * row_height;
    let title = title(census, shown, eligible);
    let width = (panel_count as f64 * (PANEL_WIDTH + indent)).max(title_width(&title));
    let chart_bottom = panel_top + panel_height + AXIS_HEIGHT;
    let (color_legend, legend_height) = styles.draw_legend(chart_bottom, width);

    let mut svg = svg_start(&escape_xml(&title), width, chart_bottom + legend_height);
    for (index, line) in subtitle.iter().enumerate() {
        let y = BELOW_TITLE + SUBTITLE_LINE_HEIGHT * index as f64;
        svg += &format!("<text x=\"{MARGIN}\" y=\"{y}\" fill=\"{FAINT}\">{line}</text>\n");
    }
    for (panel, panel_rows) in rows.chunks(rows_per_panel).enumerate() {
        let panel_left = panel as f64 * (PANEL_WIDTH + indent) + indent;
        svg += &format!("<g transform=\"translate({panel_left},{panel_top})\">\n");
        svg += &draw_axis(scale, panel_height);
        for (index, row) in panel_rows.iter().enumerate() {
            let center_y = (index as f64 + 0.5) * row_height;
            svg += &draw_glyph(row.colored_shape, &styles, legend, [glyph_x, center_y]);
            svg += "\n";
            svg += &draw_names(row.shape(), center_y);
            svg += &draw_bar(row, scale, center_y);
        }
        svg += "</g>\n";
    }
    svg + &color_legend + "</svg>\n"
}

/// Returns the rows that are *eligible* to be shown: all but those too rare to compare with chance (below
/// [`MIN_RELIABLE_COUNT`] both in the graph and on average in the shuffles). They are sorted by ascending two-sided
/// p-value, then by descending [`damped_z`], then by descending count. Without shuffles only the count differs.
/// Motifs and anti-motifs then take turns, so that any prefix has the strongest of both.
fn ranked_rows(census: &Census) -> Vec<&CensusRow> {
    let p_value = |row: &CensusRow| row.significance().map_or(1.0, |significance| significance.two_sided_p());
    let mut rows = Vec::from_iter(census.rows().filter(|row| !row.is_too_rare()));
    // The sorts are stable, so the first breaks the ties of the second.
    rows.compact_sort_by_key(|row| Reverse(row.count()));
    rows.compact_sort_by(|a, b| p_value(a).total_cmp(&p_value(b)).then(damped_z(b).total_cmp(&damped_z(a))));
    let (anti_motifs, motifs): (Vec<_>, Vec<_>) = rows.into_iter().partition(|row| is_anti_motif(row));
    let turns = 0..motifs.len().max(anti_motifs.len());
    turns.flat_map(|turn| [motifs.get(turn), anti_motifs.get(turn)]).flatten().copied().collect()
}

/// Returns whether the shape of `row` is rarer than in the random graphs. Always `false` without any.
fn is_anti_motif(row: &CensusRow) -> bool {
    row.significance().is_some_and(|significance| (row.count() as f64) < significance.random_mean())
}

/// Returns |count - mean| / √(sd² + 1) over the shuffled graphs, or 0 without any. This is like |z|, but a tiny
/// standard deviation cannot make it large.
fn damped_z(row: &CensusRow) -> f64 {
    row.significance().map_or(0.0, |significance| {
        (row.count() as f64 - significance.random_mean()).abs() / significance.random_sd().hypot(1.0)
    })
}

/// Returns the title of a plot that has `shown` of the `eligible` shapes of `census`.
fn title(census: &Census, shown: usize, eligible: usize) -> String {
    // The rows ascend by k.
    let mut sizes: Vec<usize> = census.rows().map(|row| row.k()).collect();
    sizes.dedup();
    let mut details = match sizes[..] {
        // A false discovery rate has filtered out every row.
        [] if census.fdr.is_some() => return "No shape passes".into(),
        [] => return "No graphlets".into(),
        [k] => format!("k = {k}"),
        [first, .., last] => format!("k = {first} to {last}"),
    };
    if census.is_estimate {
        details += ": estimates, 95% intervals";
    }
    if census.legend.shows_roles {
        details += ", numbered by role";
    }
    match &census.shuffles {
        None if shown == eligible => format!("Graphlets by shape, {details}"),
        None => format!("The {shown} most frequent of {} shapes, {details}", with_commas(eligible as u128)),
        // The number is 0 if it is not known, as for a table that has been read back.
        Some((0, _)) => format!("Against random graphs, {details}"),
        Some((count, description)) => {
            format!("Against {} {description}, {details}", with_commas((*count).into()))
        }
    }
}

/// Returns the lines that say which shapes a comparison with shuffled graphs leaves out. Other plots have no subtitle.
fn subtitle_lines(census: &Census, shown: usize, eligible: usize) -> Vec<String> {
    let mut lines = Vec::new();
    if census.shuffles.is_some() {
        let q_limit = census.fdr.map(|rate| format!(" with q up to {rate}")).unwrap_or_default();
        let eligible = with_commas(eligible as u128);
        lines.push(format!(
            "{shown} of {eligible} shapes{q_limit}: motifs, then anti-motifs, the strongest evidence first"
        ));
    }
    let too_rare = census.rows().len() - eligible;
    if too_rare > 0 {
        let too_rare = with_commas(too_rare as u128);
        lines.push(format!(
            "{too_rare} left out as too rare to judge: under {MIN_RELIABLE_COUNT} in the graph and by chance"
        ));
    }
    lines
}

/// Draws a panel's axis at y = `bottom`, with its labels below it and a grid line up from each tick.
fn draw_axis(scale: Scale, bottom: f64) -> String {
    let label_y = bottom + 18.0;
    let title_y = bottom + 38.0;
    let mut svg = String::new();
    for (position, label) in scale.ticks() {
        let x = AXIS_LEFT + position;
        svg += &format!("<path d=\"M{x:.1} 0V{bottom}\" stroke=\"{GRID}\"/>");
        svg += &format!("<text x=\"{x:.1}\" y=\"{label_y}\" text-anchor=\"middle\">{label}</text>\n");
    }
    let center_x = AXIS_LEFT + AXIS_WIDTH / 2.0;
    svg += &format!("<path d=\"M{AXIS_LEFT} {bottom}h{AXIS_WIDTH}\" stroke=\"{INK}\"/>\n");
    svg + &format!("<text x=\"{center_x}\" y=\"{title_y}\" text-anchor=\"middle\">{}</text>\n", scale.title())
}

/// Draws two lines of text around y = `center_y`: the customary names of `shape`, and its graph6 or digraph6 string.
fn draw_names(shape: Shape, center_y: f64) -> String {
    let names = [shape.przulj_number().map(|number| format!("G{number}")), shape.name().map(String::from)];
    let mut name = names.into_iter().flatten().collect::<Vec<_>>().join(" ");
    // No other character of graph6 or digraph6 is special in XML.
    let mut code = shape.to_string().replace('&', "&amp;");
    // A triad code, such as 021D, follows the string. A shape without a name takes that code or its mfinder number as
    // one.
    match shape.triad_code() {
        Some(triad) if name.is_empty() => name = triad.into(),
        Some(triad) => code += &format!(" {triad}"),
        None if name.is_empty() => {
            name = shape.mfinder_number().map(|number| format!("id{number}")).unwrap_or_default();
        }
        None => {}
    }
    let name_y = center_y - 2.0;
    let code_y = if name.is_empty() { center_y + 4.0 } else { center_y + 11.0 };
    format!(
        "<text x=\"{NAME_LEFT}\" y=\"{name_y}\">{name}</text>\
         <text x=\"{NAME_LEFT}\" y=\"{code_y}\" font-family=\"monospace\" font-size=\"10\" \
         fill=\"{FAINT}\">{code}</text>\n"
    )
}

/// Draws the bar of `row` around y = `center_y`, with its caption and the whisker of any confidence interval.
fn draw_bar(row: &CensusRow, scale: Scale, center_y: f64) -> String {
    // `from` (the base), `to` (the tip) and the whisker's bounds are in pixels from the left end of the axis.
    let Bar { from, to, caption, whisker } = scale.bar(row);
    let left = AXIS_LEFT + from.min(to);
    let top = center_y - BAR_HEIGHT / 2.0;
    let length = (to - from).abs();
    let hue = if to < from { NEGATIVE_BAR_HUE } else { BAR_HUE };
    let mut svg =
        format!(r#"<rect x="{left:.1}" y="{top}" width="{length:.1}" height="{BAR_HEIGHT}" fill="{hue}"/>"#);
    if let Some(bounds) = whisker {
        // Two vertical strokes of 10 pixels, joined at their middles.
        let [low, high] = bounds.map(|bound| AXIS_LEFT + bound);
        let whisker_top = center_y - 5.0;
        svg += &format!(
            r#"<path class="interval" d="M{low:.1} {whisker_top}v10m0 -5H{high:.1}m0 -5v10" stroke="{INK}" fill="none"/>"#
        );
    }
    // A count's caption follows its bar or whisker. A z-score's is on the other side of zero, where there is always
    // room.
    let (caption_x, anchor) = match scale {
        Scale::ZScores { .. } if to > from => (left - CAPTION_GAP, r#" text-anchor="end""#),
        _ => (whisker.map_or(left + length, |[_, high]| AXIS_LEFT + high) + CAPTION_GAP, ""),
    };
    let caption_y = center_y + 4.0;
    svg + &format!("<text x=\"{caption_x:.1}\" y=\"{caption_y}\" font-size=\"11\"{anchor}>{caption}</text>\n")
}
