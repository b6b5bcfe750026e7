//! The census as an SVG picture: each shape drawn beside a bar for its count, or for its z.

use std::cmp::Reverse;

use super::canvas::{INK, opening};
use super::glyph::{self, FAINT, glyph};
use super::scale::{BAR_WIDTH, Bar, Scale, grouped};
use super::styles::Styles;
use crate::api::{Census, CensusRow, Null, RARE, Roles};
use crate::numeric::CompactSort;

/// The most shapes shown, and the most in one panel.
const MAX_SHAPES: usize = 30;
const PANEL_ROWS: usize = 15;

/// The measures of a panel, in pixels.
const PANEL_WIDTH: f64 = 540.0;
const ROW_HEIGHT: f64 = 44.0;
const TOP: f64 = 44.0;
const SUBTITLE: f64 = 16.0;
const BOTTOM: f64 = 50.0;
const NAME_LEFT: f64 = 84.0;
const BAR_LEFT: f64 = 224.0;

impl Census {
    /// An SVG picture of its 30 most frequent shapes; or if it has shuffles, of the 30 with the strongest evidence against
    /// chance, among those that are not too rare to judge.
    /// Colours have a legend, and leave room for fewer shapes if they are very many.
    pub fn to_svg(&self) -> String {
        plot(self)
    }
}

impl Roles<'_> {
    /// An SVG picture of its 30 most frequent shapes, with their vertices numbered by role.
    pub fn to_svg(&self) -> String {
        plot(&self.census())
    }
}

fn plot(census: &Census) -> String {
    let mut rows = Vec::from_iter(census.rows().filter(|row| !row.is_too_rare()));
    let (judged, p) = (rows.len(), |row: &CensusRow| row.significance().map_or(1.0, |chance| chance.p()));
    rows.compact_sort_by_key(|row| Reverse(row.count()));
    rows.compact_sort_by(|a, b| p(a).total_cmp(&p(b)).then(surprise(b).total_cmp(&surprise(a))));
    let (styles, shown) =
        Styles::of(&census.legend.palette, rows.iter().take(MAX_SHAPES).map(|row| row.motif));
    let (title, subtitle) = (title(census, [shown, judged]), subtitle(census, [shown, judged]));
    let top = TOP + SUBTITLE * subtitle.len() as f64;
    rows.truncate(shown);
    // Larger drawings take higher rows, and push the rest of a row to the right.
    let zoom = if styles.is_empty() && !census.legend.shows_roles { 1.0 } else { glyph::ZOOM };
    let (row_height, indent) = (
        (zoom * ROW_HEIGHT).round() + if census.legend.shows_roles { 14.0 } else { 0.0 },
        ((zoom - 1.0) * glyph::SIZE[0] + (zoom - 1.0) * 30.0).round(),
    );
    let panels = rows.len().div_ceil(PANEL_ROWS).max(1);
    let panel_rows = rows.len().div_ceil(panels).max(1);
    let scale = Scale::of(&rows);
    let (width, height) =
        (panels as f64 * (PANEL_WIDTH + indent), top + panel_rows as f64 * row_height + BOTTOM);
    let (legend, more) = styles.legend(height, width);
    let mut svg = opening(&title, [width, height + more]);
    for (nth, line) in subtitle.iter().enumerate() {
        svg +=
            &format!("<text x=\"14\" y=\"{}\" fill=\"{FAINT}\">{line}</text>\n", TOP + SUBTITLE * nth as f64);
    }
    for (panel, rows) in rows.chunks(panel_rows).enumerate() {
        svg += &format!(
            "<g transform=\"translate({},{top})\">\n{}",
            panel as f64 * (PANEL_WIDTH + indent) + indent,
            axis(scale, panel_rows as f64 * row_height)
        );
        for (nth, shown) in rows.iter().enumerate() {
            let middle = (nth as f64 + 0.5) * row_height;
            svg += &glyph(
                shown.motif,
                &styles,
                &census.legend,
                [14.0 + (glyph::SIZE[0] - indent) / 2.0, middle],
            );
            svg += &row(shown, middle, scale);
        }
        svg += "</g>\n";
    }
    svg + &legend + "</svg>\n"
}

/// How far a row is from chance, which parts those with the same p. It is like z, but a small deviation cannot make it large.
fn surprise(row: &CensusRow) -> f64 {
    row.significance().map_or(0.0, |chance| {
        (row.count() as f64 - chance.random_mean()).abs() / chance.random_sd().hypot(1.0)
    })
}

/// Says how many shapes are `shown` of the `judged`.
fn title(census: &Census, [shown, judged]: [usize; 2]) -> String {
    let mut sizes: Vec<usize> = census.rows().map(|row| row.k()).collect();
    sizes.dedup();
    let sizes = match sizes[..] {
        [] if census.fdr.is_some() => return "No shape passes".into(),
        [] => return "No graphlets".into(),
        [k] => format!("k = {k}"),
        [first, .., last] => format!("k = {first} to {last}"),
    };
    let sizes = if census.is_estimate { sizes + ": estimates, 95% intervals" } else { sizes };
    let sizes = if census.legend.shows_roles { sizes + ", numbered by role" } else { sizes };
    let Some((shuffles, null)) = census.shuffles else {
        return match shown == judged {
            true => format!("Graphlets by shape, {sizes}"),
            false => format!("The {shown} most frequent of {} shapes, {sizes}", grouped(judged as u128)),
        };
    };
    let model = match (null, census.legend.has_sides) {
        (Null::Colors, _) => "shuffled colours",
        (Null::Triads, false) => "the same degrees and triads",
        (_, true) => "the same degrees and sides",
        (_, false) => "the same degrees",
    };
    format!("Against {} graphs with {model}, {sizes}", grouped(shuffles.into()))
}

/// The lines that say which shapes a comparison with chance leaves out, if some are `shown` of those that could be `judged`.
fn subtitle(census: &Census, [shown, judged]: [usize; 2]) -> Vec<String> {
    let within = census.fdr.map(|rate| format!(" with q up to {rate}")).unwrap_or_default();
    let ranking = census.shuffles.map(|_| {
        format!("{shown} of {} shapes{within}, the strongest evidence first", grouped(judged as u128))
    });
    let rare = Some(census.rows().len() - judged).filter(|&rare| rare > 0);
    let rare = rare.map(|rare| {
        format!(
            "{} left out as too rare to judge: under {RARE} in the graph and by chance",
            grouped(rare as u128)
        )
    });
    ranking.into_iter().chain(rare).collect()
}

fn axis(scale: Scale, bottom: f64) -> String {
    let tick = |(place, text): (f64, String)| {
        let (x, y) = (BAR_LEFT + place, bottom + 18.0);
        format!(
            "<path d=\"M{x:.1} 0V{bottom}\" stroke=\"#ddd\"/><text x=\"{x:.1}\" y=\"{y}\" text-anchor=\"middle\">{text}</text>\n"
        )
    };
    let ticks: String = scale.ticks().into_iter().map(tick).collect();
    let (middle, below, title) = (BAR_LEFT + BAR_WIDTH / 2.0, bottom + 38.0, scale.title());
    format!(
        r#"{ticks}<path d="M{BAR_LEFT} {bottom}h{BAR_WIDTH}" stroke="{INK}"/>
<text x="{middle}" y="{below}" text-anchor="middle">{title}</text>
"#
    )
}

fn row(row: &CensusRow, middle: f64, scale: Scale) -> String {
    let shape = row.shape();
    let words = [shape.przulj_number().map(|number| format!("G{number}")), shape.name().map(String::from)];
    let name = words.into_iter().flatten().collect::<Vec<_>>().join(" ");
    let number = || {
        shape.triad_code().map(String::from).or(shape.mfinder_number().map(|number| format!("id{number}")))
    };
    let (triad, name) = match name.is_empty() {
        true => (None, number().unwrap_or_default()),
        false => (shape.triad_code(), name),
    };
    // No other character of graph6 or digraph6 is special in XML.
    let code =
        shape.to_string().replace('&', "&amp;") + &triad.map(|code| format!(" {code}")).unwrap_or_default();
    let (name_y, code_y) = (middle - 2.0, if name.is_empty() { middle + 4.0 } else { middle + 11.0 });
    let Bar { from, to, caption, whisker } = scale.bar(row);
    let (left, length, color) =
        (BAR_LEFT + from.min(to), (to - from).abs(), if to < from { "#c4692f" } else { "#3b6ea5" });
    // A z has its caption across the axis from its bar, where there is always room.
    let (caption_x, anchor) = match scale {
        Scale::Scores(_) if to > from => (left - 5.0, r#" text-anchor="end""#),
        _ => (whisker.map_or(left + length, |[_, high]| BAR_LEFT + high) + 5.0, ""),
    };
    let whisker = whisker.map_or(String::new(), |ends| {
        let ([low, high], top) = (ends.map(|end| BAR_LEFT + end), middle - 5.0);
        format!(r#"<path class="interval" d="M{low:.1} {top}v10m0 -5H{high:.1}m0 -5v10" stroke="{INK}" fill="none"/>"#)
    });
    let (bar_y, caption_y) = (middle - 9.0, middle + 4.0);
    format!(
        r##"
<text x="{NAME_LEFT}" y="{name_y}">{name}</text><text x="{NAME_LEFT}" y="{code_y}" font-family="monospace" font-size="10" fill="{FAINT}">{code}</text>
<rect x="{left:.1}" y="{bar_y}" width="{length:.1}" height="18" fill="{color}"/>{whisker}<text x="{caption_x:.1}" y="{caption_y}" font-size="11"{anchor}>{caption}</text>
"##
    )
}
