//! Draws a *census* (the number of graphlets of each shape) from the columns of its table. The Python package uses this for
//! a data frame, from which the user may have removed rows.
//!
//! A few facts of the picture are in no column, such as what the random graphs were. They travel beside the table as its
//! *caption*, a JSON object. A table without its caption is drawn with a vaguer title.

use std::collections::HashMap;
use std::str::FromStr;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use super::color_styles::MAX_SMALL_PALETTE;
use crate::api::{Census, Error, Legend, NamedShape, RowStatistics, Significance};
use crate::input::quoted;
use crate::output::colors::{self, EDGE_COLORS_COLUMN, HasColors, VERTEX_COLORS_COLUMN};
use crate::output::format::Format;
use crate::output::schema::SIGNIFICANCE_COLUMNS;
use crate::output::shape_interner::ShapeInterner;
use crate::shape::Shape;

impl Census {
    /// Returns what [`Census::draw_columns`] needs beside the columns, to draw this census as [`Census::to_svg`] does.
    #[doc(hidden)]
    pub fn caption(&self) -> String {
        // A small palette is drawn in full, even if the rows lack some of its colours.
        let palette = &self.legend.palette;
        let [vertex_colors, edge_colors] = [&palette.vertices, &palette.edges]
            .map(|names| names.as_ref().filter(|names| names.len() <= MAX_SMALL_PALETTE));
        let caption = json!({
            "random_graphs": self.shuffles,
            "fdr": self.fdr,
            "sides": self.legend.has_sides,
            VERTEX_COLORS_COLUMN: vertex_colors,
            EDGE_COLORS_COLUMN: edge_colors,
        });
        caption.to_string()
    }

    /// Draws the census whose `columns` have these cells, as text. Columns that are not drawn may be left out.
    ///
    /// # Errors
    ///
    /// Fails if a column is missing, or has a cell that a census cannot have.
    #[doc(hidden)]
    pub fn draw_columns(
        columns: &HashMap<String, Vec<String>>,
        caption: Option<&str>,
    ) -> Result<String, Error> {
        let caption = caption.and_then(|text| serde_json::from_str(text).ok()).unwrap_or(Value::Null);
        Ok(TextColumns(columns).to_census(&caption).map_err(Error::from_input_failure)?.to_svg())
    }
}

/// The cells of a census, by the names of its columns.
struct TextColumns<'a>(&'a HashMap<String, Vec<String>>);

impl TextColumns<'_> {
    fn to_census(&self, caption: &Value) -> Result<Census> {
        let row_count =
            self.0.get("shape").context("a census has the column shape, but this table does not")?.len();
        let has_colors =
            HasColors { vertices: self.has(VERTEX_COLORS_COLUMN), edges: self.has(EDGE_COLORS_COLUMN) };
        let names_in_caption = |key: &str| serde_json::from_value(caption[key].clone()).unwrap_or_default();
        let mut interner =
            ShapeInterner::with_color_names([VERTEX_COLORS_COLUMN, EDGE_COLORS_COLUMN].map(names_in_caption));
        let mut is_directed = false;
        for row in 0..row_count {
            let named_shape = self.named_shape(row)?;
            is_directed |= named_shape.0.is_directed();
            ensure!(
                interner.intern(named_shape) == row,
                "the shape of row {row} has an earlier row too; plot one census"
            );
        }
        let (shapes, legend) = interner.to_colored_shapes(is_directed, has_colors)?;
        let mut rows = Vec::new();
        for (row, shape) in shapes.into_iter().enumerate() {
            rows.push((self.number("k", row)?, shape, self.number("count", row)?, self.statistics(row)?));
        }

        let mut census = Census::from_rows(rows, Legend { has_sides: caption["sides"] == true, ..legend });
        if self.has("z") {
            let random_graphs = &caption["random_graphs"];
            let description = random_graphs[1].as_str().unwrap_or_default();
            census.shuffles = Some((random_graphs[0].as_u64().unwrap_or(0), description.into()));
            census.fdr = caption["fdr"].as_f64();
        }
        Ok(census)
    }

    fn named_shape(&self, row: usize) -> Result<NamedShape> {
        let code = self.cell("shape", row)?;
        let shape = Shape::parse(code)
            .with_context(|| format!("{} is not a shape as graphlets writes it", quoted(code)))?;
        let color_names = |column: &str, expected_count: usize| {
            if !self.has(column) {
                return Ok(Vec::new());
            }
            let names = colors::parse(self.cell(column, row)?, Format::Text)?;
            ensure!(names.len() == expected_count, "the {column} of row {row} do not fit the shape {shape}");
            Ok(names)
        };
        let vertex_colors = color_names(VERTEX_COLORS_COLUMN, shape.vertex_count())?;
        Ok((shape, [vertex_colors, color_names(EDGE_COLORS_COLUMN, shape.edges().len())?]))
    }

    fn statistics(&self, row: usize) -> Result<Option<RowStatistics>> {
        if self.has("z") {
            let mut values = [0.0; SIGNIFICANCE_COLUMNS.len()];
            for (value, column) in values.iter_mut().zip(SIGNIFICANCE_COLUMNS) {
                *value = self.number(column, row)?;
            }
            return Ok(Some(RowStatistics::Shuffled {
                significance: Significance::from_columns(values),
                q: None,
            }));
        }
        if self.has("low") {
            return Ok(Some(RowStatistics::Estimated {
                low: self.number("low", row)?,
                high: self.number("high", row)?,
            }));
        }
        Ok(None)
    }

    fn has(&self, column: &str) -> bool {
        self.0.contains_key(column)
    }

    fn cell(&self, column: &str, row: usize) -> Result<&str> {
        let cell = self.0.get(column).and_then(|cells| cells.get(row));
        Ok(cell.with_context(|| format!("the picture needs the column {column}, which this table lacks"))?)
    }

    fn number<T: FromStr>(&self, column: &str, row: usize) -> Result<T> {
        let cell = self.cell(column, row)?;
        cell.parse().ok().with_context(|| format!("the {column} of row {row} cannot be {}", quoted(cell)))
    }
}
