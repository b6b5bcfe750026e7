//! The distances between graphs as a square of shaded cells, in which like graphs stand together.

use super::canvas::{INK, opening};
use super::profiles;
use super::styles::{escaped, shortened, text_width};
use crate::api::{Distances, Measure};

/// The most graphs shown, and the most whose cells have their figures.
const MAX_GRAPHS: usize = 200;
const MAX_FIGURES: usize = 16;

/// The shades from near to far, which also part in grey.
const SHADES: [[f64; 3]; 3] = [[8.0, 48.0, 107.0], [107.0, 174.0, 214.0], [247.0, 251.0, 255.0]];

const MARGIN: f64 = 14.0;
const TOP: f64 = 44.0;

impl Distances {
    /// An SVG heat map of up to 200 graphs, in which like ones stand together. Profiles are drawn below it.
    pub fn to_svg(&self) -> String {
        let order = self.order();
        let names = Vec::from_iter(order.iter().map(|&graph| shortened(&self.names()[graph], true)));
        let cell: f64 = if order.len() <= MAX_FIGURES { 40.0 } else { 13.0 };
        let (room, side) =
            (names.iter().map(|name| text_width(name)).fold(0.0, f64::max) + 6.0, cell * order.len() as f64);
        let farthest = order
            .iter()
            .flat_map(|&a| order.iter().map(move |&b| self.get(a, b)))
            .fold(f64::MIN_POSITIVE, f64::max);
        let mut body = format!("<g transform=\"translate({},{TOP})\">\n", MARGIN + room);
        for (row, (&a, name)) in order.iter().zip(&names).enumerate() {
            let (y, middle, name) = (cell * row as f64, cell * (row as f64 + 0.5) + 4.0, escaped(name));
            body += &format!("<text x=\"-6\" y=\"{middle}\" text-anchor=\"end\">{name}</text>");
            body += &format!(
                "<text transform=\"translate({middle},{}) rotate(-90)\" text-anchor=\"end\">{name}</text>\n",
                side + 6.0
            );
            for (column, distance) in order.iter().map(|&b| self.get(a, b)).enumerate() {
                let (x, part) = (cell * column as f64, distance / farthest);
                body += &format!(
                    "<rect x=\"{x}\" y=\"{y}\" width=\"{cell}\" height=\"{cell}\" fill=\"{}\"/>",
                    shade(part)
                );
                if order.len() <= MAX_FIGURES {
                    let (x, ink) = (x + cell / 2.0, if part < 0.4 { "#fff" } else { INK });
                    body += &format!(
                        "<text x=\"{x}\" y=\"{middle}\" font-size=\"11\" text-anchor=\"middle\" fill=\"{ink}\">{}</text>",
                        figure(distance)
                    );
                }
            }
        }
        body += &key(side + 24.0, farthest);
        let bottom = TOP + (side + room).max(130.0) + MARGIN;
        let (lines, [width, height]) = profiles::drawn(self, &order, bottom);
        let width = width.max(2.0 * MARGIN + room + side + 90.0).max(500.0);
        opening(&self.title(order.len()), [width, bottom + height]) + &body + "</g>\n" + &lines + "</svg>\n"
    }

    fn title(&self, shown: usize) -> String {
        let measure = match self.measure {
            Measure::Gcd11 => "Graphlet correlation distance, 11 orbits",
            Measure::Gcd73 => "Graphlet correlation distance, 73 orbits",
            Measure::Frequency => "Relative graphlet frequency distance",
            Measure::Profile => "Distance between significance profiles",
        };
        let all = self.names().len();
        if shown < all { format!("{measure}: the first {shown} of {all} graphs") } else { measure.into() }
    }

    /// The graphs along a tree of clusters, in which the two that are nearest on average are joined first, at their nearest ends.
    fn order(&self) -> Vec<usize> {
        let count = self.names().len().min(MAX_GRAPHS);
        let all = Vec::from_iter((0..count).map(|a| Vec::from_iter((0..count).map(|b| self.get(a, b)))));
        let mean = |first: &[usize], second: &[usize]| {
            first
                .iter()
                .flat_map(|&a| second.iter().map(move |&b| (a, b)))
                .map(|(a, b)| all[a][b])
                .sum::<f64>()
                / (first.len() * second.len()) as f64
        };
        let mut clusters = Vec::from_iter((0..count).map(|graph| vec![graph]));
        loop {
            let pairs = (0..clusters.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
            let rated = pairs.map(|(a, b)| (mean(&clusters[a], &clusters[b]), a, b));
            let Some((_, a, b)) = rated.min_by(|x, y| x.0.total_cmp(&y.0)) else { return clusters.concat() };
            let both_ways = |cluster: &[usize]| [cluster.to_vec(), cluster.iter().rev().copied().collect()];
            let (firsts, seconds) = (both_ways(&clusters[a]), both_ways(&clusters.remove(b)));
            let joins =
                firsts.iter().flat_map(|first| seconds.iter().map(move |second| [&first[..], second]));
            let gap = |[first, second]: &[&[usize]; 2]| all[first[first.len() - 1]][second[0]];
            clusters[a] = joins.min_by(|x, y| gap(x).total_cmp(&gap(y))).unwrap_or_default().concat();
        }
    }
}

/// The shade for this `part` of the farthest distance.
fn shade(part: f64) -> String {
    let (from, to, part) = if part < 0.5 {
        (SHADES[0], SHADES[1], 2.0 * part)
    } else {
        (SHADES[1], SHADES[2], 2.0 * part - 1.0)
    };
    let [red, green, blue] = [0, 1, 2].map(|nth| (from[nth] + part * (to[nth] - from[nth])).round() as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn figure(distance: f64) -> String {
    format!("{distance:.*}", if distance < 10.0 { 2 } else { 1 })
}

/// The bar that says what the shades mean, this far to the `left`.
fn key(left: f64, farthest: f64) -> String {
    let step = |nth: u32| {
        format!(
            "<rect x=\"{left}\" y=\"{}\" width=\"14\" height=\"6\" fill=\"{}\"/>",
            6 * nth,
            shade(f64::from(nth) / 19.0)
        )
    };
    let x = left + 20.0;
    String::from_iter((0..20).map(step))
        + &format!("<rect x=\"{left}\" width=\"14\" height=\"120\" fill=\"none\" stroke=\"#999\"/>\n")
        + &format!("<text x=\"{x}\" y=\"9\">0</text><text x=\"{x}\" y=\"120\">{}</text>\n", figure(farthest))
}
