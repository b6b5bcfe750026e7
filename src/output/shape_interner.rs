//! Numbers the distinct coloured shapes that come from several sources: the tables that `merge` adds up, or the graphs
//! in a plot of profiles.
//!
//! A *shape* is an isomorphism class of small graphs. A [`ColoredShape`] stores colours as indices into one graph's
//! *palette*, the sorted list of its colour names. Here the palette is not known until every source has been read. So
//! shapes are collected as *named shapes*, which pair a shape with the colour names of its vertices and of its edges,
//! and [`ShapeInterner::to_colored_shapes`] converts them at the end.

use anyhow::{Result, ensure};
use indexmap::IndexSet;

use super::colors::HasColors;
use crate::api::{Legend, NamedShape};
use crate::graph::{Color, MAX_COLORS, Palette};
use crate::numeric::CompactSort;
use crate::shape::{Classifier, ColoredShape, ColoredSmallGraph, Shape, coloring_fits};

/// The memory limit for the cache of the classifier, which puts colourings into canonical form.
const CLASSIFIER_BYTES: usize = 1 << 26;

/// A set of named shapes, each with an index in the order of insertion.
///
/// Either all shapes have vertex colours or none has, and likewise for edge colours.
#[derive(Default)]
pub struct ShapeInterner {
    vertex_color_names: IndexSet<String>,
    edge_color_names: IndexSet<String>,
    /// Each shape with the colours of its vertices and then of its edges, as indices into the two sets of names.
    shapes: IndexSet<(Shape, Box<[u32]>)>,
}

impl ShapeInterner {
    /// Returns an empty set whose palette will have these names of `[vertex colours, edge colours]`, even if no shape does.
    pub fn with_color_names(names: [Vec<String>; 2]) -> Self {
        let [vertex_color_names, edge_color_names] = names.map(IndexSet::from_iter);
        Self { vertex_color_names, edge_color_names, shapes: IndexSet::new() }
    }

    /// Returns the index of a shape, and adds the shape if it is new. Each list of colours must be empty, or have a
    /// name for every vertex, or for every edge in the order of [`Shape::edges`]. Lists are compared as given:
    /// isomorphic colourings become equal only in [`Self::to_colored_shapes`].
    pub fn intern(&mut self, (shape, [vertex_colors, edge_colors]): NamedShape) -> usize {
        let mut colors = Vec::with_capacity(vertex_colors.len() + edge_colors.len());
        for name in vertex_colors {
            colors.push(self.vertex_color_names.insert_full(name).0 as u32);
        }
        for name in edge_colors {
            colors.push(self.edge_color_names.insert_full(name).0 as u32);
        }
        self.shapes.insert_full((shape, colors.into())).0
    }

    pub fn shape_count(&self) -> usize {
        self.shapes.len()
    }

    /// Returns the shape with this `index`. `has_colors` must say which colours the shapes were added with.
    pub fn get(&self, index: usize, has_colors: HasColors) -> NamedShape {
        let (shape, colors) = &self.shapes[index];
        let (vertex_colors, edge_colors) = split_colors(*shape, colors, has_colors);
        let look_up = |names: &IndexSet<String>, colors: &[u32]| {
            colors.iter().map(|&color| names[color as usize].clone()).collect()
        };
        (
            *shape,
            [look_up(&self.vertex_color_names, vertex_colors), look_up(&self.edge_color_names, edge_colors)],
        )
    }

    /// Returns all shapes by their indices, and a legend with the palette that their colours refer to. `has_colors`
    /// must say which colours the shapes were added with. Fails if there are too many colours to encode.
    pub fn to_colored_shapes(
        &self,
        is_directed: bool,
        has_colors: HasColors,
    ) -> Result<(Vec<ColoredShape>, Legend)> {
        let (vertex_names, vertex_ranks) = sort_names(&self.vertex_color_names)?;
        let (edge_names, edge_ranks) = sort_names(&self.edge_color_names)?;
        let palette = Palette {
            vertices: has_colors.vertices.then_some(vertex_names),
            edges: has_colors.edges.then_some(edge_names),
        };
        // The number of bits in a vertex's colour and in an edge's. A single colour takes none.
        let color_bits = palette.color_widths();
        let mut classifier = Classifier::with_memory_limit(CLASSIFIER_BYTES);
        let convert = |(shape, colors): &(Shape, Box<[u32]>)| {
            if color_bits == [0; 2] {
                return Ok(ColoredShape::from(*shape));
            }
            ensure!(
                coloring_fits(color_bits, shape.vertex_count(), shape.small_graph().edge_count()),
                "the shape {shape} has too many colours"
            );
            let (vertex_colors, edge_colors) = split_colors(*shape, colors, has_colors);
            let vertex_colors =
                Vec::from_iter(vertex_colors.iter().map(|&color| vertex_ranks[color as usize]));
            let edge_colors = Vec::from_iter(edge_colors.iter().map(|&color| edge_ranks[color as usize]));
            let small_graph =
                ColoredSmallGraph::from_color_lists(*shape, color_bits, [&vertex_colors, &edge_colors]);
            Ok(classifier.colored_shape(&small_graph))
        };
        let colored_shapes = self.shapes.iter().map(convert).collect::<Result<_>>()?;
        Ok((colored_shapes, Legend { is_directed, palette: palette.into(), ..Legend::default() }))
    }
}

/// Splits the stored `colors` of `shape` into those of its vertices and those of its edges.
fn split_colors(shape: Shape, colors: &[u32], has_colors: HasColors) -> (&[u32], &[u32]) {
    colors.split_at(if has_colors.vertices { shape.vertex_count() } else { 0 })
}

/// Returns `names` sorted by their bytes, as a palette has them, and for each of `names` its index in that order.
fn sort_names(names: &IndexSet<String>) -> Result<(Vec<String>, Vec<Color>)> {
    ensure!(names.len() <= MAX_COLORS, "past the limit of {MAX_COLORS} colours");
    let mut sorted = Vec::from_iter(names.iter().cloned());
    sorted.compact_sort();
    let ranks = names.iter().map(|name| sorted.partition_point(|other| other < name) as Color).collect();
    Ok((sorted, ranks))
}
