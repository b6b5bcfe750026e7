//! The shapes of saved tables, whose colours are known only by their names.

use anyhow::{Context, Result, ensure};
use indexmap::IndexSet;

use crate::api::{Legend, NamedShape};
use crate::graph::{Color, MAX_COLORS, Palette};
use crate::input::quoted;
use crate::numeric::CompactSort;
use crate::output::colors;
use crate::output::format::Format;
use crate::shape::{Classifier, ColoredShape, ColoredSmallGraph, Shape, has_room};

/// The shape that is written as `code`, with the colours in the last `cells`, of the sorts that the table `has`.
pub fn parse(code: &str, cells: &[String], has: [bool; 2], format: Format) -> Result<NamedShape> {
    let shape = Shape::parse(code)
        .with_context(|| format!("{} is not a shape as graphlets writes it", quoted(code)))?;
    let mut cells = cells[cells.len() - has.iter().filter(|&&has| has).count()..].iter();
    let [vertices, edges] = has.map(|has| {
        has.then(|| cells.next()).flatten().map_or(Ok(Vec::new()), |cell| colors::read(cell, format))
    });
    let colors = [vertices?, edges?];
    let fits = |nth: usize, count: usize| colors[nth].len() == if has[nth] { count } else { 0 };
    ensure!(
        fits(0, shape.vertex_count()) && fits(1, shape.pattern().edge_count()),
        "the colours do not fit the shape {shape}"
    );
    Ok((shape, colors))
}

/// The different shapes of some tables.
#[derive(Default)]
pub struct Shapes {
    names: [IndexSet<String>; 2],
    shapes: IndexSet<(Shape, Box<[u32]>)>,
}

impl Shapes {
    /// The place of a shape, which is added if it is new.
    pub fn place(&mut self, (shape, colors): NamedShape) -> usize {
        let places = self
            .names
            .iter_mut()
            .zip(colors)
            .flat_map(|(known, names)| names.into_iter().map(|name| known.insert_full(name).0 as u32));
        self.shapes.insert_full((shape, places.collect())).0
    }

    pub fn count(&self) -> usize {
        self.shapes.len()
    }

    pub fn get(&self, place: usize, has_vertex_colors: bool) -> NamedShape {
        let (shape, colors) = &self.shapes[place];
        let (vertices, edges) = colors.split_at(if has_vertex_colors { shape.vertex_count() } else { 0 });
        let names = |nth: usize, colors: &[u32]| {
            colors.iter().map(|&color| self.names[nth][color as usize].clone()).collect()
        };
        (*shape, [names(0, vertices), names(1, edges)])
    }

    /// All of them in their places, with the palette of the colours that they have, of the sorts that the tables `have`.
    pub fn motifs(&self, is_directed: bool, have: [bool; 2]) -> Result<(Vec<ColoredShape>, Legend)> {
        let sorted = self.names.each_ref().map(|names| {
            let mut sorted = Vec::from_iter(names.iter().cloned());
            sorted.compact_sort();
            sorted
        });
        ensure!(
            sorted.iter().all(|names| names.len() <= MAX_COLORS),
            "past the limit of {MAX_COLORS} colours"
        );
        let ranks = [0, 1].map(|nth| {
            Vec::from_iter(
                self.names[nth].iter().map(|name| sorted[nth].partition_point(|other| other < name) as Color),
            )
        });
        let [vertices, edges] = sorted;
        let palette = Palette { vertices: have[0].then_some(vertices), edges: have[1].then_some(edges) };
        let (widths, mut classifier) = (palette.widths(), Classifier::within(1 << 26));
        let motif = |(shape, colors): &(Shape, Box<[u32]>)| {
            if widths == [0; 2] {
                return Ok(ColoredShape::from(*shape));
            }
            ensure!(
                has_room(widths, shape.vertex_count(), shape.pattern().edge_count()),
                "the shape {shape} has too many colours"
            );
            let (vertices, edges) = colors.split_at(if have[0] { shape.vertex_count() } else { 0 });
            let ranked = |nth: usize, colors: &[u32]| {
                Vec::from_iter(colors.iter().map(|&color| ranks[nth][color as usize]))
            };
            Ok(classifier.motif(&ColoredSmallGraph::of_lists(
                *shape,
                widths,
                [&ranked(0, vertices), &ranked(1, edges)],
            )))
        };
        Ok((
            self.shapes.iter().map(motif).collect::<Result<_>>()?,
            Legend { is_directed, palette: palette.into(), ..Legend::default() },
        ))
    }
}
