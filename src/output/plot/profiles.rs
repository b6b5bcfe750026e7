//! Each graph's significance profile as a line over the drawn shapes.

use super::canvas::INK;
use super::glyph::{self, glyph};
use super::styles::{Styles, escaped, line_style, shortened, text_width};
use crate::api::{Distances, NamedShape};
use crate::numeric::CompactSort;
use crate::output::shapes::Shapes;
use crate::shape::templates_spelled;

/// The triads as Milo and others number them in *Superfamilies of Evolved and Designed Networks*.
const MILO_ORDER: [&str; 13] =
    ["021D", "021U", "021C", "111D", "111U", "201", "030T", "030C", "120D", "120U", "120C", "210", "300"];

/// The most shapes and lines shown.
const MAX_SHAPES: usize = 20;
const MAX_LINES: usize = 24;

/// The measures, in pixels: of the room for the axis, and from z = 0 to z = 1.
const LEFT: f64 = 50.0;
const UNIT: f64 = 110.0;

/// The shapes to show, each with its place in the profiles if any graph has it.
fn chosen(distances: &Distances) -> Vec<(NamedShape, Option<usize>)> {
    let shapes = &distances.shapes;
    if shapes.iter().all(|(shape, colors)| shape.triad_code().is_some() && colors.iter().all(Vec::is_empty)) {
        let triads = MILO_ORDER
            .into_iter()
            .flat_map(|code| templates_spelled(code, true))
            .flatten()
            .map(|template| template.shape);
        return triads
            .map(|triad| ((triad, Default::default()), shapes.iter().position(|(shape, _)| *shape == triad)))
            .collect();
    }
    let weight =
        |&place: &usize| distances.vectors.iter().map(|vector| vector[place].abs()).fold(0.0, f64::max);
    let mut places = Vec::from_iter(0..shapes.len());
    places.compact_sort_by(|a, b| weight(b).total_cmp(&weight(a)));
    places.truncate(MAX_SHAPES);
    places.compact_sort_by_key(|&place| (shapes[place].0.edges().len(), place));
    places.into_iter().map(|place| (shapes[place].clone(), Some(place))).collect()
}

/// The profiles of the `graphs` from `top` down, if there are any, with the width and the height that they take.
pub fn drawn(distances: &Distances, graphs: &[usize], top: f64) -> (String, [f64; 2]) {
    let Some((first, colors)) = distances.shapes.first() else { return Default::default() };
    let (chosen, mut shapes) = (chosen(distances), Shapes::default());
    chosen.iter().for_each(|(shape, _)| _ = shapes.place(shape.clone()));
    let Ok((motifs, legend)) =
        shapes.motifs(first.is_directed(), colors.each_ref().map(|names| !names.is_empty()))
    else {
        return Default::default();
    };
    let (styles, shown) = Styles::of(&legend.palette, motifs.iter().copied());
    let zoom = if styles.is_empty() { 1.0 } else { glyph::ZOOM };
    let (gap, zero) = (zoom * glyph::SIZE[0] + 14.0, top + 34.0 + UNIT);
    let (x, right) = (|nth: usize| LEFT + gap * (nth as f64 + 0.5), LEFT + gap * shown as f64);
    let part = if shown < distances.shapes.len() {
        format!(", for the {shown} shapes where it is largest")
    } else {
        String::new()
    };
    let mut svg = format!(
        "<text x=\"14\" y=\"{}\" font-weight=\"bold\">z, scaled to length one{part}</text>\n",
        top + 16.0
    );
    for z in [-1.0, -0.5, 0.0, 0.5, 1.0] {
        let (y, ink) = (zero - UNIT * z, if z == 0.0 { INK } else { "#ddd" });
        svg += &format!(
            "<path d=\"M{LEFT} {y}H{right}\" stroke=\"{ink}\"/><text x=\"{}\" y=\"{}\" text-anchor=\"end\">{z}</text>\n",
            LEFT - 6.0,
            y + 4.0
        );
    }
    let (middle, below) =
        (zero + UNIT + 10.0 + zoom * glyph::SIZE[1] / 2.0, zero + UNIT + 30.0 + zoom * glyph::SIZE[1]);
    for (nth, &motif) in motifs[..shown].iter().enumerate() {
        let name = motif.shape.triad_code().or(motif.shape.name()).unwrap_or_default();
        svg += &glyph(motif, &styles, &legend, [x(nth), middle]);
        svg += &format!(
            "<text x=\"{}\" y=\"{below}\" font-size=\"10\" text-anchor=\"middle\">{name}</text>\n",
            x(nth)
        );
    }
    let mut width = right;
    for (nth, &graph) in graphs.iter().take(MAX_LINES).enumerate() {
        let z = |place: Option<usize>| place.map_or(0.0, |place| distances.vectors[graph][place]);
        let points = chosen[..shown]
            .iter()
            .enumerate()
            .map(|(nth, &(_, place))| format!("{:.1},{:.1} ", x(nth), zero - UNIT * z(place)));
        let ([hue, dashes], name) = (line_style(nth), shortened(&distances.names()[graph], true));
        let stroke =
            format!("fill=\"none\" stroke=\"{hue}\" stroke-width=\"1.8\" stroke-dasharray=\"{dashes}\"");
        let (left, y) = (right + 16.0, zero - UNIT + 12.5 * nth as f64);
        svg += &format!(
            "<polyline points=\"{}\" {stroke}/><path d=\"M{left} {y}h30\" {stroke}/>",
            String::from_iter(points)
        );
        svg += &format!(
            "<text x=\"{}\" y=\"{}\" font-size=\"11\">{}</text>\n",
            left + 36.0,
            y + 4.0,
            escaped(&name)
        );
        width = width.max(left + 50.0 + text_width(&name));
    }
    let (key, more) = styles.legend(below, width);
    (svg + &key, [width, below + 24.0 + more - top])
}
