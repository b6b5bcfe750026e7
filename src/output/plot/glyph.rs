//! The small drawing of a shape.

use std::f64::consts::TAU;

use super::drawing::{self, Point};
use super::styles::Styles;
use crate::api::Legend;
use crate::numeric::CompactSort;
use crate::numeric::ones;
use crate::shape::{Classifier, ColoredShape};

pub const SIZE: Point = [56.0, 32.0];
pub const FAINT: &str = "#666";

/// The length and half the width of an arrow's head.
const HEAD: Point = [6.0, 2.4];

/// How many times as large a drawing with colours or roles is.
pub const ZOOM: f64 = 1.7;

/// The drawing of `motif` around `center`.
pub fn glyph(motif: ColoredShape, styles: &Styles, legend: &Legend, center: Point) -> String {
    let shows_roles = legend.shows_roles;
    let (shape, [colors, edge_colors]) = (motif.shape, motif.colors());
    let zoom = if styles.is_empty() && !shows_roles { 1.0 } else { ZOOM };
    let size = SIZE.map(|side| zoom * side);
    let in_rows = legend.has_sides.then(|| drawing::in_two_rows(shape, &colors, size)).flatten();
    let points: Vec<Point> = in_rows
        .unwrap_or_else(|| drawing::place(shape, size))
        .iter()
        .map(|[x, y]| [x + center[0], y + center[1]])
        .collect();
    let radius = zoom * if points.len() <= 6 { 2.8 } else { 2.2 };
    let ends = |edge: &[u32; 2]| edge.map(|end| points[end as usize]);
    let line = |[[x1, y1], [x2, y2]]: [Point; 2]| format!("M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}");
    let dot = |(&[x, y], &color): (&Point, _)| {
        styles.marker(color, [x, y], radius).unwrap_or_else(|| {
            format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{:.1}"/>"#, radius / zoom.sqrt())
        })
    };
    let (dots, edges) = (String::from_iter(points.iter().zip(&colors).map(dot)), shape.edges());
    let colored = |(edge @ &[u, v], &color): (&[u32; 2], _)| {
        let [hue, dashes] = styles.stroke(color)?;
        // The arcs of a mutual pair run side by side.
        let ends = beside(ends(edge), if shape.is_directed() && edges.contains(&[v, u]) { 2.4 } else { 0.0 });
        let head = if shape.is_directed() { head(ends, [radius, zoom], hue) } else { String::new() };
        Some(format!(
            r#"<path d="{}" stroke="{hue}" stroke-width="1.8" stroke-dasharray="{dashes}"/>{head}"#,
            line(ends)
        ))
    };
    let lines =
        edges.iter().zip(&edge_colors).map(colored).collect::<Option<String>>().unwrap_or_else(|| {
            let lines: String = shape.pattern().undirected().edges().iter().map(ends).map(line).collect();
            let heads: String = edges
                .iter()
                .filter(|_| shape.is_directed())
                .map(|arc| head(ends(arc), [radius, zoom], FAINT))
                .collect();
            format!(r#"<path d="{lines}" stroke="{FAINT}" stroke-width="1.2" fill="none"/>{heads}"#)
        });
    lines + &dots + &if shows_roles { numbers(motif, &points, radius) } else { String::new() }
}

/// Each vertex's role, in the widest gap between its edges.
fn numbers(motif: ColoredShape, points: &[Point], radius: f64) -> String {
    let (mut classifier, rows) = (Classifier::within(1 << 10), motif.shape.pattern().undirected().rows());
    let placed = classifier.place(&motif.marked());
    let number = |((&[x, y], row), role): ((&Point, u16), u8)| {
        let mut angles =
            Vec::from_iter(ones(row).map(|next| (points[next][1] - y).atan2(points[next][0] - x)));
        angles.compact_sort_by(f64::total_cmp);
        angles.push(angles.first().map_or(0.0, |first| first + TAU));
        let gap = angles.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
        let (sin, cos) = gap.map_or(0.0, |gap| gap[0].midpoint(gap[1])).sin_cos();
        let [x, y] = [x + (radius + 5.5) * cos, y + (radius + 5.5) * sin + 3.5];
        format!(
            r#"<text class="role" x="{x:.1}" y="{y:.1}" font-size="10" text-anchor="middle">{role}</text>"#
        )
    };
    points.iter().zip(rows).zip(classifier.roles(&placed.motif)).map(number).collect()
}

fn length_and_direction([from, to]: [Point; 2]) -> (f64, Point) {
    let length = (to[0] - from[0]).hypot(to[1] - from[1]).max(1e-9);
    (length, [0, 1].map(|axis| (to[axis] - from[axis]) / length))
}

/// A line moved this far to its right.
fn beside(ends: [Point; 2], distance: f64) -> [Point; 2] {
    let (_, [dx, dy]) = length_and_direction(ends);
    ends.map(|[x, y]| [x - distance * dy, y + distance * dx])
}

/// The head of an arrow whose tip touches a dot of this `radius`.
fn head([from, to]: [Point; 2], [radius, zoom]: [f64; 2], fill: &str) -> String {
    let (length, [dx, dy]) = length_and_direction([from, to]);
    let scale = (length / (3.0 * HEAD[0] + 2.0 * radius)).min(zoom.sqrt());
    let corner = |back: f64, aside: f64| {
        let (back, aside) = (radius + scale * back, scale * aside);
        format!("{:.1},{:.1}", to[0] - back * dx - aside * dy, to[1] - back * dy + aside * dx)
    };
    format!(
        r#"<polygon points="{} {} {}" fill="{fill}"/>"#,
        corner(0.0, 0.0),
        corner(HEAD[0], HEAD[1]),
        corner(HEAD[0], -HEAD[1])
    )
}
