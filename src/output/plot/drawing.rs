//! Placing the vertices of a shape so that it is easy to recognise.
//!
//! Stress majorization, which makes distances on paper follow distances in the graph, is run from
//! several starts. The drawing with the fewest crossings and near misses wins.

use std::f64::consts::TAU;

use crate::graph::Color;
use crate::numeric::CompactSort;
use crate::numeric::ones;
use crate::shape::Shape;

pub type Point = [f64; 2];

const STARTS: usize = 24;
const ROUNDS: usize = 120;

/// The vertices of `shape` within a box of `size` around the origin.
pub fn place(shape: Shape, size: Point) -> Vec<Point> {
    let (count, edges) = (shape.vertex_count(), shape.pattern().undirected().edges());
    let distances = distances(count, &edges);
    // Multiples of the golden angle scatter the starts with no need for random numbers.
    let start = |nth: usize| -> Vec<Point> {
        let angle = |vertex: usize| TAU * 0.618_034 * ((nth + 1) * (vertex + 1) * (vertex + nth + 1)) as f64;
        (0..count).map(|vertex| [angle(vertex).cos(), angle(vertex).sin()]).collect()
    };
    let drawings = (0..STARTS).map(|nth| relax(start(nth), &distances));
    let rated = drawings.map(|points| (flaws(&points, &edges, &distances), points));
    fit(&rated.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, points)| points).unwrap_or_default(), size)
}

/// The same with a row for each side, unless it has an odd cycle. The side with the least of the `colors` is on top; without a
/// difference there, that from which more arcs start, or else the smaller.
pub fn in_two_rows(shape: Shape, colors: &[Color], [width, height]: Point) -> Option<Vec<Point>> {
    let (count, edges) = (shape.vertex_count(), shape.edges());
    let is_across = |side: &u32| edges.iter().all(|&[u, v]| (side >> u ^ side >> v) & 1 == 1);
    let rank = |&side: &u32| {
        let inward = edges.iter().filter(|&&[_, head]| shape.is_directed() && side >> head & 1 == 1).count();
        (ones(side).map(|vertex| colors.get(vertex)).min(), inward, side.count_ones())
    };
    let top = (1..(1u32 << count) - 1).filter(is_across).min_by_key(rank)?;
    // Each row keeps the order of the free drawing, which has few crossings.
    let (free, mut points) = (place(shape, [width, height]), vec![[0.0; 2]; count]);
    for (side, y) in [(top, -0.45 * height), (!top & ((1 << count) - 1), 0.45 * height)] {
        let mut row = Vec::from_iter(ones(side));
        row.compact_sort_by(|&a, &b| free[a][0].total_cmp(&free[b][0]));
        let gap = (width / (row.len() as f64 - 1.0)).min(width / 2.0);
        row.iter().enumerate().for_each(|(nth, &vertex)| {
            points[vertex] = [gap * (nth as f64 - (row.len() - 1) as f64 / 2.0), y]
        });
    }
    Some(points)
}

/// Long distances are shortened a little, which bends paths so that they fill the box.
fn distances(count: usize, edges: &[[u32; 2]]) -> Vec<Vec<f64>> {
    let mut hops = vec![vec![count as f64; count]; count];
    for &[u, v] in edges {
        (hops[u as usize][v as usize], hops[v as usize][u as usize]) = (1.0, 1.0);
    }
    for via in 0..count {
        for (u, v) in (0..count).flat_map(|u| (0..count).map(move |v| (u, v))) {
            hops[u][v] = hops[u][v].min(hops[u][via] + hops[via][v]);
        }
    }
    hops.into_iter().map(|row| row.into_iter().map(|hops| hops.powf(0.9)).collect()).collect()
}

fn length([ax, ay]: Point, [bx, by]: Point) -> f64 {
    (ax - bx).hypot(ay - by).max(1e-9)
}

fn relax(mut points: Vec<Point>, distances: &[Vec<f64>]) -> Vec<Point> {
    for vertex in (0..points.len()).cycle().take(ROUNDS * points.len()).filter(|_| distances.len() > 1) {
        let (mut sum, mut weights) = ([0.0; 2], 0.0);
        for other in (0..points.len()).filter(|&other| other != vertex) {
            let (wanted, here, there) = (distances[vertex][other], points[vertex], points[other]);
            let (weight, stretch) = (wanted.powi(-2), wanted / length(here, there));
            sum =
                [0, 1].map(|axis| sum[axis] + weight * (there[axis] + stretch * (here[axis] - there[axis])));
            weights += weight;
        }
        points[vertex] = sum.map(|sum| sum / weights);
    }
    points
}

fn flaws(points: &[Point], edges: &[[u32; 2]], distances: &[Vec<f64>]) -> f64 {
    let ends = |edge: &[u32; 2]| edge.map(|end| points[end as usize]);
    let side = |[a, b]: [Point; 2], p: Point| (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]);
    let separates = |line: [Point; 2], [p, q]: [Point; 2]| side(line, p) * side(line, q) < -1e-9;
    let mut flaws = 0.0;
    for (nth, edge) in edges.iter().enumerate() {
        let [a, b] = ends(edge);
        let crossings = edges[..nth]
            .iter()
            .filter(|other| separates([a, b], ends(other)) && separates(ends(other), [a, b]));
        let others = (0..).zip(points).filter(|(vertex, _)| !edge.contains(vertex));
        let near_misses =
            others.filter(|&(_, &point)| length(a, point) + length(point, b) < length(a, b) + 0.08);
        flaws += crossings.count() as f64 + 5.0 * near_misses.count() as f64;
    }
    let strain = |u: usize, v: usize| (length(points[u], points[v]) / distances[u][v] - 1.0).powi(2);
    flaws + (0..points.len()).flat_map(|u| (0..u).map(move |v| strain(u, v))).sum::<f64>()
}

/// Turns the drawing to the angle at which it is flattest, then centres and scales it.
fn fit(points: &[Point], size: Point) -> Vec<Point> {
    let at_angle = |degrees: u32| {
        let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
        let turned: Vec<Point> = points.iter().map(|[x, y]| [x * cos - y * sin, x * sin + y * cos]).collect();
        let extent = |axis: usize| {
            turned.iter().fold((f64::MAX, f64::MIN), |(low, high), point| {
                (low.min(point[axis]), high.max(point[axis]))
            })
        };
        let extents = [extent(0), extent(1)];
        let room = [0, 1].map(|axis| size[axis] / (extents[axis].1 - extents[axis].0).max(1e-9));
        let scale = room[0].min(room[1]).min(size[1]);
        let place = |point: &Point| {
            [0, 1].map(|axis| (point[axis] - extents[axis].0.midpoint(extents[axis].1)) * scale)
        };
        (room[1], turned.iter().map(place).collect())
    };
    (0..180).map(at_angle).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, points)| points).unwrap_or_default()
}
