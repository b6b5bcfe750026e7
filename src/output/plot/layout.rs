//! Computes positions for the vertices of a *shape* (a graph of at most 11 vertices), so that its drawing in
//! `glyph` is easy to recognise. The result is deterministic.
//!
//! Stress majorization moves the vertices until their distances in the plane approximate their distances in the graph.
//! It finds a local optimum only, so it is run from several starting positions, and the layout with the lowest
//! [`penalty`] wins. Until the final scaling, an edge is about one unit long.

use std::f64::consts::TAU;

use crate::graph::Color;
use crate::numeric::{CompactSort, bit_positions};
use crate::shape::Shape;

/// A position `[x, y]`, or a size `[width, height]`. As in SVG, y grows downwards.
pub type Point = [f64; 2];

/// The number of starting positions that are tried.
const STARTS: usize = 24;

/// The number of times that stress majorization moves each vertex.
const ROUNDS: usize = 120;

/// The fractional part of the golden ratio. Its multiples scatter evenly around a circle, without random numbers.
const GOLDEN_FRACTION: f64 = 0.618_034;

/// The target distance of two vertices is their number of hops to this power. Shortening long distances bends paths, so
/// that they fill the box.
const DISTANCE_EXPONENT: f64 = 0.9;

/// The target distance of two vertices in different components.
const COMPONENT_DISTANCE: f64 = 1.4;

/// A vertex *nearly touches* an edge if the detour through the vertex is less than this much longer than the edge.
const NEAR_MISS_DETOUR: f64 = 0.08;

/// The penalty for a vertex that nearly touches an edge. A crossing of two edges costs 1.
const NEAR_MISS_PENALTY: f64 = 5.0;

/// The distance of each row of a bipartite layout from the centre, as a fraction of the box's height.
const ROW_OFFSET: f64 = 0.45;

/// Guards against division by zero, and against rounding errors in tests of sign.
const EPSILON: f64 = 1e-9;

/// Returns a position for each vertex of `shape`, within a box of `size` that is centred on the origin.
pub fn stress_layout(shape: Shape, size: Point) -> Vec<Point> {
    let vertex_count = shape.vertex_count();
    let edges = shape.small_graph().undirected().edges();
    let targets = target_distances(vertex_count, &edges);
    // Each start puts the vertices on the unit circle, at pseudo-random angles.
    let start_points = |start: usize| -> Vec<Point> {
        let angle = |vertex: usize| {
            TAU * GOLDEN_FRACTION * ((start + 1) * (vertex + 1) * (vertex + start + 1)) as f64
        };
        (0..vertex_count).map(|vertex| [angle(vertex).cos(), angle(vertex).sin()]).collect()
    };
    let best = (0..STARTS)
        .map(|start| minimize_stress(start_points(start), &targets))
        .map(|points| (penalty(&points, &edges, &targets), points))
        .min_by(|(a, _), (b, _)| a.total_cmp(b));
    fit_to_box(&best.map(|(_, points)| points).unwrap_or_default(), size)
}

/// Returns positions in a box of the given size, centred on the origin, with one row for each side of a bipartite
/// `shape`. Returns `None` if the shape has an odd cycle or a single vertex.
///
/// The top row is the side with the least of the `vertex_colors`. Ties go to the side with fewer incoming arcs, and
/// then to the smaller side.
pub fn bipartite_layout(shape: Shape, vertex_colors: &[Color], [width, height]: Point) -> Option<Vec<Point>> {
    let vertex_count = shape.vertex_count();
    let edges = shape.edges();
    // A side is a bit set of vertices. Shapes are small, so all proper subsets are tried.
    let all_vertices = (1u32 << vertex_count) - 1;
    let cuts_every_edge = |side: &u32| edges.iter().all(|&[u, v]| (side >> u ^ side >> v) & 1 == 1);
    let rank = |&side: &u32| {
        let least_color = bit_positions(side).map(|vertex| vertex_colors.get(vertex)).min();
        let incoming =
            edges.iter().filter(|&&[_, head]| shape.is_directed() && side >> head & 1 == 1).count();
        (least_color, incoming, side.count_ones())
    };
    let top_side = (1..all_vertices).filter(cuts_every_edge).min_by_key(rank)?;
    let bottom_side = !top_side & all_vertices;

    // Each row keeps the left-to-right order of the unconstrained layout, which has few crossings.
    let unconstrained = stress_layout(shape, [width, height]);
    let mut points = vec![[0.0; 2]; vertex_count];
    for (side, y) in [(top_side, -ROW_OFFSET * height), (bottom_side, ROW_OFFSET * height)] {
        let mut row = Vec::from_iter(bit_positions(side));
        row.compact_sort_by(|&a, &b| unconstrained[a][0].total_cmp(&unconstrained[b][0]));
        let gap = (width / (row.len() as f64 - 1.0)).min(width / 2.0);
        for (index, &vertex) in row.iter().enumerate() {
            points[vertex] = [gap * (index as f64 - (row.len() - 1) as f64 / 2.0), y];
        }
    }
    Some(points)
}

/// Returns the distance that each two vertices should have, from their hops by Floyd–Warshall. The diagonal is
/// meaningless.
fn target_distances(vertex_count: usize, edges: &[[u32; 2]]) -> Vec<Vec<f64>> {
    // No shortest path has `vertex_count` hops, so that serves as infinity.
    let mut hops = vec![vec![vertex_count as f64; vertex_count]; vertex_count];
    for &[u, v] in edges {
        hops[u as usize][v as usize] = 1.0;
        hops[v as usize][u as usize] = 1.0;
    }
    for via in 0..vertex_count {
        for (u, v) in (0..vertex_count).flat_map(|u| (0..vertex_count).map(move |v| (u, v))) {
            hops[u][v] = hops[u][v].min(hops[u][via] + hops[via][v]);
        }
    }
    let target = |hops: f64| {
        if hops < vertex_count as f64 { hops.powf(DISTANCE_EXPONENT) } else { COMPONENT_DISTANCE }
    };
    hops.into_iter().map(|row| row.into_iter().map(target).collect()).collect()
}

/// Returns the Euclidean distance of two points, but at least [`EPSILON`].
fn distance([ax, ay]: Point, [bx, by]: Point) -> f64 {
    (ax - bx).hypot(ay - by).max(EPSILON)
}

/// Improves `points` by stress majorization, one vertex at a time. Each other vertex proposes the point at the target
/// distance from itself, in the current direction. The vertex moves to the mean of those, weighted by 1 / target².
fn minimize_stress(mut points: Vec<Point>, targets: &[Vec<f64>]) -> Vec<Point> {
    if points.len() < 2 {
        return points;
    }
    for _ in 0..ROUNDS {
        for vertex in 0..points.len() {
            let here = points[vertex];
            let mut weighted_sum = [0.0; 2];
            let mut total_weight = 0.0;
            for other in (0..points.len()).filter(|&other| other != vertex) {
                let there = points[other];
                let target = targets[vertex][other];
                let weight = target.powi(-2);
                let stretch = target / distance(here, there);
                for axis in 0..2 {
                    weighted_sum[axis] += weight * (there[axis] + stretch * (here[axis] - there[axis]));
                }
                total_weight += weight;
            }
            points[vertex] = weighted_sum.map(|sum| sum / total_weight);
        }
    }
    points
}

/// Returns how bad a layout looks: the sum of its edge crossings, the penalties for vertices that nearly touch an edge,
/// and the squared relative errors of all distances.
fn penalty(points: &[Point], edges: &[[u32; 2]], targets: &[Vec<f64>]) -> f64 {
    let segment = |edge: &[u32; 2]| edge.map(|endpoint| points[endpoint as usize]);
    // The sign of this cross product is the side of the line through `a` and `b` on which `p` lies.
    let side = |[a, b]: [Point; 2], p: Point| (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]);
    let separates = |line: [Point; 2], [p, q]: [Point; 2]| side(line, p) * side(line, q) < -EPSILON;
    let mut penalty = 0.0;
    for (index, edge) in edges.iter().enumerate() {
        let [a, b] = segment(edge);
        let crossings = edges[..index]
            .iter()
            .filter(|other| separates([a, b], segment(other)) && separates(segment(other), [a, b]));
        let other_vertices = (0..).zip(points).filter(|(vertex, _)| !edge.contains(vertex));
        let near_misses = other_vertices.filter(|&(_, &point)| {
            distance(a, point) + distance(point, b) < distance(a, b) + NEAR_MISS_DETOUR
        });
        penalty += crossings.count() as f64 + NEAR_MISS_PENALTY * near_misses.count() as f64;
    }
    let stress = |u: usize, v: usize| (distance(points[u], points[v]) / targets[u][v] - 1.0).powi(2);
    penalty + (0..points.len()).flat_map(|u| (0..u).map(move |v| stress(u, v))).sum::<f64>()
}

/// Rotates `points` by the whole number of degrees that makes them least tall, centres them on the origin, and scales
/// them to fit a box of the given size. One unit is never scaled to more than the box's height.
fn fit_to_box(points: &[Point], [width, height]: Point) -> Vec<Point> {
    // Returns the largest scale that the box's height allows at this angle, and the fitted points.
    let fit_at_angle = |degrees: u32| {
        let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
        let rotated: Vec<Point> =
            points.iter().map(|[x, y]| [x * cos - y * sin, x * sin + y * cos]).collect();
        let bounds = |axis: usize| {
            rotated.iter().fold((f64::MAX, f64::MIN), |(low, high), point| {
                (low.min(point[axis]), high.max(point[axis]))
            })
        };
        let (left, right) = bounds(0);
        let (top, bottom) = bounds(1);
        let max_x_scale = width / (right - left).max(EPSILON);
        let max_y_scale = height / (bottom - top).max(EPSILON);
        let scale = max_x_scale.min(max_y_scale).min(height);
        let fit = |&[x, y]: &Point| [(x - left.midpoint(right)) * scale, (y - top.midpoint(bottom)) * scale];
        (max_y_scale, rotated.iter().map(fit).collect())
    };
    let flattest = (0..180).map(fit_at_angle).max_by(|(a, _), (b, _)| a.total_cmp(b));
    flattest.map(|(_, points)| points).unwrap_or_default()
}
