//! Plots the pairwise distances between graphs as an SVG heat map, for `graphlets compare --plot` and the public
//! [`Distances::to_svg`].
//!
//! The matrix has the graphs' names to its left and below it, and a colour bar to its right. Dark cells are small
//! distances. The graphs are ordered by hierarchical clustering, so that similar ones form dark blocks on the diagonal.
//! If the graphs were compared by their significance profiles, `profiles` draws those below. A *profile* is a graph's
//! vector of z-scores, one for each shape of graphlet. Lengths are in pixels.

use super::canvas::{BELOW_TITLE, INK, MARGIN, escape_xml, shorten_path, svg_start, text_width};
use super::profiles::draw_profiles;
use crate::api::{Distances, Measure};

/// The most graphs that are shown.
const MAX_GRAPHS: usize = 200;

/// With up to this many graphs, the cells are large and show their distances as numbers.
const MAX_GRAPHS_WITH_NUMBERS: usize = 16;
const LARGE_CELL: f64 = 40.0;
const SMALL_CELL: f64 = 13.0;

/// The space between the matrix and the graphs' names.
const NAME_GAP: f64 = 6.0;

/// The RGB shades for distance 0, half the largest distance, and the largest. They also differ in grey print.
const NEAR_SHADE: [f64; 3] = [8.0, 48.0, 107.0];
const MIDDLE_SHADE: [f64; 3] = [107.0, 174.0, 214.0];
const FAR_SHADE: [f64; 3] = [247.0, 251.0, 255.0];

/// Below this fraction of the largest distance, a cell is so dark that its number is white.
const DARK_FRACTION: f64 = 0.4;

/// The colour bar is a column of this many rectangles, each of this height.
const COLOR_BAR_STEPS: u32 = 20;
const COLOR_BAR_STEP_HEIGHT: u32 = 6;

/// The space between the matrix and the colour bar.
const COLOR_BAR_GAP: f64 = 24.0;

/// The space that is reserved right of the matrix, for the colour bar and its labels.
const COLOR_BAR_AREA_WIDTH: f64 = 90.0;
const COLOR_BAR_AREA_HEIGHT: f64 = 130.0;

/// The least width of the picture, which leaves room for the title.
const MIN_WIDTH: f64 = 500.0;

impl Distances {
    /// Returns an SVG heat map of the first 200 graphs, ordered so that similar graphs are adjacent. If the measure is
    /// [`Measure::Profile`], the profiles are drawn below it.
    pub fn to_svg(&self) -> String {
        let order = cluster_order(self);
        let names = Vec::from_iter(order.iter().map(|&graph| shorten_path(&self.names()[graph])));
        let shows_numbers = order.len() <= MAX_GRAPHS_WITH_NUMBERS;
        let cell_size = if shows_numbers { LARGE_CELL } else { SMALL_CELL };
        let matrix_size = cell_size * order.len() as f64;
        let names_width = names.iter().map(|name| text_width(name)).fold(0.0, f64::max) + NAME_GAP;
        // Kept above zero, since it is a divisor.
        let max_distance = order
            .iter()
            .flat_map(|&a| order.iter().map(move |&b| self.get(a, b)))
            .fold(f64::MIN_POSITIVE, f64::max);

        // Within this group, the origin is the top left corner of the matrix.
        let mut matrix = format!("<g transform=\"translate({},{BELOW_TITLE})\">\n", MARGIN + names_width);
        for (row, (&a, name)) in order.iter().zip(&names).enumerate() {
            let y = cell_size * row as f64;
            // The y of the row's text, and also the x of the rotated name of the column for the same graph.
            let baseline = cell_size * (row as f64 + 0.5) + 4.0;
            let name = escape_xml(name);
            matrix += &format!("<text x=\"-{NAME_GAP}\" y=\"{baseline}\" text-anchor=\"end\">{name}</text>");
            matrix += &format!(
                "<text transform=\"translate({baseline},{}) rotate(-90)\" text-anchor=\"end\">{name}</text>\n",
                matrix_size + NAME_GAP
            );
            for (column, &b) in order.iter().enumerate() {
                let x = cell_size * column as f64;
                let distance = self.get(a, b);
                let fraction = distance / max_distance;
                matrix += &format!(
                    "<rect x=\"{x}\" y=\"{y}\" width=\"{cell_size}\" height=\"{cell_size}\" fill=\"{}\"/>",
                    shade(fraction)
                );
                if shows_numbers {
                    let center_x = x + cell_size / 2.0;
                    let hue = if fraction < DARK_FRACTION { "#fff" } else { INK };
                    matrix += &format!(
                        "<text x=\"{center_x}\" y=\"{baseline}\" font-size=\"11\" text-anchor=\"middle\" \
                         fill=\"{hue}\">{}</text>",
                        format_distance(distance)
                    );
                }
            }
        }
        matrix += &draw_color_bar(matrix_size + COLOR_BAR_GAP, max_distance);
        matrix += "</g>\n";

        let matrix_bottom = BELOW_TITLE + (matrix_size + names_width).max(COLOR_BAR_AREA_HEIGHT) + MARGIN;
        let profiles = draw_profiles(self, &order, matrix_bottom);
        let matrix_width = 2.0 * MARGIN + names_width + matrix_size + COLOR_BAR_AREA_WIDTH;
        let width = profiles.width.max(matrix_width).max(MIN_WIDTH);
        let height = matrix_bottom + profiles.height;
        svg_start(&title(self, order.len()), width, height) + &matrix + &profiles.svg + "</svg>\n"
    }
}

/// Returns the title of a heat map that has `shown` of the graphs.
fn title(distances: &Distances, shown: usize) -> String {
    let measure = match distances.measure {
        Measure::Gcd11 => "Graphlet correlation distance, 11 orbits",
        Measure::Gcd73 => "Graphlet correlation distance, 73 orbits",
        Measure::Frequency => "Relative graphlet frequency distance",
        Measure::NetEmd => "NetEmd: the distance between orbit distributions",
        Measure::Profile => "Distance between significance profiles",
    };
    let total = distances.names().len();
    if shown < total { format!("{measure}: the first {shown} of {total} graphs") } else { measure.into() }
}

/// Returns the indices of the first [`MAX_GRAPHS`] graphs, in the leaf order of an average-linkage clustering.
///
/// A cluster is a sequence of graphs. Each step concatenates the two clusters with the least mean distance, each
/// forwards or backwards, so that the two graphs that become adjacent are as close as possible. This takes cubic time.
fn cluster_order(distances: &Distances) -> Vec<usize> {
    let count = distances.names().len().min(MAX_GRAPHS);
    let matrix = Vec::from_iter((0..count).map(|a| Vec::from_iter((0..count).map(|b| distances.get(a, b)))));
    let mean_distance = |first: &[usize], second: &[usize]| {
        let pairs = first.iter().flat_map(|&a| second.iter().map(move |&b| (a, b)));
        pairs.map(|(a, b)| matrix[a][b]).sum::<f64>() / (first.len() * second.len()) as f64
    };
    let both_directions = |cluster: &[usize]| [cluster.to_vec(), cluster.iter().rev().copied().collect()];
    let junction_distance = |[first, second]: &[&[usize]; 2]| matrix[first[first.len() - 1]][second[0]];

    let mut clusters = Vec::from_iter((0..count).map(|graph| vec![graph]));
    loop {
        let closest = (0..clusters.len())
            .flat_map(|b| (0..b).map(move |a| (a, b)))
            .map(|(a, b)| (mean_distance(&clusters[a], &clusters[b]), a, b))
            .min_by(|(x, ..), (y, ..)| x.total_cmp(y));
        let Some((_, a, b)) = closest else { return clusters.concat() };
        // `a` is less than `b`, so the removal does not move cluster `a`.
        let seconds = both_directions(&clusters.remove(b));
        let firsts = both_directions(&clusters[a]);
        let joins = firsts.iter().flat_map(|first| seconds.iter().map(move |second| [&first[..], second]));
        let best_join = joins.min_by(|x, y| junction_distance(x).total_cmp(&junction_distance(y)));
        clusters[a] = best_join.unwrap_or_default().concat();
    }
}

/// Returns the `#rrggbb` shade for `fraction` of the largest distance, interpolated linearly between the three shades.
fn shade(fraction: f64) -> String {
    let (from, to, weight) = if fraction < 0.5 {
        (NEAR_SHADE, MIDDLE_SHADE, 2.0 * fraction)
    } else {
        (MIDDLE_SHADE, FAR_SHADE, 2.0 * fraction - 1.0)
    };
    let [red, green, blue] =
        [0, 1, 2].map(|channel| (from[channel] + weight * (to[channel] - from[channel])).round() as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// Formats `distance` briefly enough for a cell: with two decimals below 10, and otherwise with one.
fn format_distance(distance: f64) -> String {
    format!("{distance:.*}", if distance < 10.0 { 2 } else { 1 })
}

/// Draws the colour bar at x = `left`, from distance 0 at the top to `max_distance` at the bottom.
fn draw_color_bar(left: f64, max_distance: f64) -> String {
    let mut svg = String::new();
    for step in 0..COLOR_BAR_STEPS {
        let y = COLOR_BAR_STEP_HEIGHT * step;
        let fill = shade(f64::from(step) / f64::from(COLOR_BAR_STEPS - 1));
        svg += &format!(
            "<rect x=\"{left}\" y=\"{y}\" width=\"14\" height=\"{COLOR_BAR_STEP_HEIGHT}\" fill=\"{fill}\"/>"
        );
    }
    let height = COLOR_BAR_STEP_HEIGHT * COLOR_BAR_STEPS;
    let label_x = left + 20.0;
    svg += &format!("<rect x=\"{left}\" width=\"14\" height=\"{height}\" fill=\"none\" stroke=\"#999\"/>\n");
    svg += &format!("<text x=\"{label_x}\" y=\"9\">0</text>");
    svg + &format!("<text x=\"{label_x}\" y=\"{height}\">{}</text>\n", format_distance(max_distance))
}
