//! How colours are drawn, and their legend.
//!
//! The hues are Okabe and Ito's, which the colour-blind tell apart. Each goes with a marker or a dash, which tells it in print.

use std::borrow::Cow;

use indexmap::IndexSet;

use super::drawing::Point;
use crate::graph::{Color, Palette};
use crate::shape::ColoredShape;

const FILLS: [&str; 8] = ["#0072b2", "#e69f00", "#009e73", "#fff", "#d55e00", "#56b4e9", "#222", "#f0e442"];
const MARKERS: [&str; 5] = [
    "M-1 0a1 1 0 1 0 2 0a1 1 0 1 0 -2 0z",
    "M-.9 -.9h1.8v1.8h-1.8z",
    "M0 -1.3L1.2 .9H-1.2z",
    "M0 -1.25L1.25 0L0 1.25L-1.25 0z",
    "M0 1.3L1.2 -.9H-1.2z",
];
const STROKES: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#222", "#cc79a7", "#e69f00"];
const DASHES: [&str; 7] = ["none", "5 2.5", "1.5 2", "7 2 1.5 2", "3 4.5", "10 2.5", "5 1.5 1.5 1.5 1.5 1.5"];

/// How the names of a sign begin, or are in full. The first stroke is for a positive one, and the second, warm and dashed, for a negative.
const SIGNS: [(&[&str], &[&str]); 2] = [
    (&["pos", "activ", "excit", "stimul", "induc", "friend", "trust"], &["+", "+1", "1", "1.0", "up"]),
    (
        &["neg", "repress", "inhib", "suppress", "foe", "enem", "distrust"],
        &["-", "-1", "-1.0", "\u{2212}", "down"],
    ),
];

/// The measures of the legend, in pixels and characters.
const LINE_HEIGHT: f64 = 20.0;
const LONGEST_NAME: usize = 40;

/// The colours that a picture shows, of vertices and of edges. No two of one sort are drawn alike.
pub struct Styles<'a> {
    palette: &'a Palette,
    shown: [IndexSet<Color>; 2],
    /// The colour of edges that each stroke stands for.
    strokes: Vec<Option<Color>>,
}

/// `text` as it must stand in SVG.
pub fn escaped(text: &str) -> Cow<'_, str> {
    let is_allowed = |c: char| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}');
    quick_xml::escape::escape(text.replace(|c| !is_allowed(c), "\u{fffd}"))
}

/// A `name` that is not too long to show. Of a long one the start is kept, or the end if it `is_path`.
pub fn shortened(name: &str, is_path: bool) -> String {
    match name.chars().count().saturating_sub(LONGEST_NAME) {
        0 => name.into(),
        excess if is_path => ['…'].into_iter().chain(name.chars().skip(excess)).collect(),
        _ => name.chars().take(LONGEST_NAME).chain(['…']).collect(),
    }
}

/// About its pixels.
pub fn text_width(text: &str) -> f64 {
    text.chars().map(|c| if c.is_ascii() { 7.0 } else { 12.0 }).sum()
}

/// The hue and the dashes of the `nth` sort of line.
pub fn line_style(nth: usize) -> [&'static str; 2] {
    [STROKES[nth % STROKES.len()], DASHES[nth % DASHES.len()]]
}

impl<'a> Styles<'a> {
    /// Those of as many of the `motifs` as can be told apart, and how many those are. A small palette is drawn alike
    /// in every picture.
    pub fn of(palette: &'a Palette, motifs: impl Iterator<Item = ColoredShape>) -> (Self, usize) {
        let all = |names: &Option<Vec<String>>| {
            IndexSet::from_iter(
                0..names.as_ref().map(Vec::len).filter(|&count| count <= 6).unwrap_or(0) as Color,
            )
        };
        let mut styles =
            Self { palette, shown: [all(&palette.vertices), all(&palette.edges)], strokes: Vec::new() };
        let fits = |motif: &ColoredShape| {
            let mut more = styles.shown.clone();
            let given = [&palette.vertices, &palette.edges].map(Option::is_some);
            more.iter_mut()
                .zip(motif.colors())
                .zip(given)
                .filter(|&(_, is_given)| is_given)
                .for_each(|((shown, colors), _)| shown.extend(colors));
            let fits =
                more[0].len() <= FILLS.len() * MARKERS.len() && more[1].len() <= STROKES.len() * DASHES.len();
            fits.then(|| styles.shown = more).is_some()
        };
        let count = motifs.take_while(fits).count();
        styles.shown.iter_mut().for_each(IndexSet::sort_unstable);
        let of_sign = |(starts, names): (&[&str], &[&str])| {
            styles.shown[1].iter().copied().find(|&color| {
                let name = palette
                    .edges
                    .iter()
                    .flatten()
                    .nth(color.into())
                    .map(|name| name.to_lowercase())
                    .unwrap_or_default();
                !name.contains('|')
                    && (names.contains(&&name[..]) || starts.iter().any(|start| name.starts_with(start)))
            })
        };
        styles.strokes = styles.shown[1].iter().copied().map(Some).collect();
        if let [positive, negative @ Some(_)] = SIGNS.map(of_sign) {
            styles.strokes.retain(|&color| color != positive && color != negative);
            let first =
                positive.or_else(|| (!styles.strokes.is_empty()).then(|| styles.strokes.remove(0)).flatten());
            styles.strokes.splice(0..0, [first, negative]);
        }
        (styles, count)
    }

    pub fn is_empty(&self) -> bool {
        self.palette.is_empty()
    }

    /// A vertex of this `color`, unless vertices have none.
    pub fn marker(&self, color: Color, [x, y]: Point, radius: f64) -> Option<String> {
        let nth = self.shown[0].get_index_of(&color)?;
        let (outline, fill, width) = (MARKERS[nth % MARKERS.len()], FILLS[nth % FILLS.len()], 0.9 / radius);
        Some(format!(
            r##"<path d="{outline}" transform="translate({x:.1} {y:.1}) scale({radius})" fill="{fill}" stroke="#222" stroke-width="{width:.2}"/>"##
        ))
    }

    /// The hue and the dashes of an edge of this `color`, unless edges have none.
    pub fn stroke(&self, color: Color) -> Option<[&'static str; 2]> {
        self.strokes.iter().position(|&own| own == Some(color)).map(line_style)
    }

    /// The legend from `top` down, within a `width`, and its height.
    pub fn legend(&self, top: f64, width: f64) -> (String, f64) {
        let (mut svg, mut y) = (String::new(), top);
        let sorts =
            [("Vertices", &self.palette.vertices), ("Edges", &self.palette.edges)].into_iter().enumerate();
        for (nth, heading, names) in
            sorts.filter_map(|(nth, (heading, names))| Some((nth, heading, names.as_ref()?)))
        {
            y += LINE_HEIGHT;
            svg += &format!("<text x=\"14\" y=\"{y}\" font-weight=\"bold\">{heading}</text>\n");
            let mut x = 80.0;
            for &color in &self.shown[nth] {
                let short = shortened(&names[usize::from(color)], false);
                let (key, middle) = (if nth == 0 { 16.0 } else { 36.0 }, -4.0);
                let needed = key + 16.0 + text_width(&short);
                if x > 80.0 && x + needed > width {
                    (x, y) = (80.0, y + LINE_HEIGHT);
                }
                svg += &match self.stroke(color).filter(|_| nth == 1) {
                    Some([hue, dashes]) => format!(
                        r#"<path d="M{x} {}h30" stroke="{hue}" stroke-width="1.8" stroke-dasharray="{dashes}"/>"#,
                        y + middle
                    ),
                    None => self.marker(color, [x + 5.0, y + middle], 4.5).unwrap_or_default(),
                };
                svg += &format!("<text x=\"{}\" y=\"{y}\">{}</text>\n", x + key, escaped(&short));
                x += needed;
            }
        }
        (svg, if y > top { y - top + 14.0 } else { 0.0 })
    }
}
