//! The public, column-wise view of result tables, from which the Python package builds its data frames.
//!
//! The columns are those that the command writes, as defined in `schema`, but numbers are not rounded and vertices are
//! indices instead of labels. A column that is added to `schema` needs an arm in the matching `column` method here.
//!
//! A *shape* is an isomorphism class of graphlets. A [`Census`] counts the graphlets of each shape, [`Roles`] counts
//! how often each vertex has each position in a shape, and [`Credits`] counts a pattern's matches at each vertex or
//! pair.

use indexmap::IndexSet;

use super::colors::{self, VERTEX_COLORS_COLUMN};
use super::format::Format;
use super::schema::{
    OrbitLayout, SIGNIFICANCE_COLUMNS, census_columns, count_columns, credit_columns, edges_cell,
    orbit_columns, przulj_cell, role_columns, significance_values,
};
use crate::api::{
    Census, CensusRow, Counts, Credits, EdgeOrbits, Graphlet, Legend, Orbits, Roles, Significance,
};
use crate::shape::ColoredShape;

/// The cells of one column.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(hidden)]
pub enum Cells {
    /// Whole numbers.
    Counts(Vec<u128>),
    /// Unrounded numbers. An empty cell is NaN.
    Reals(Vec<f64>),
    /// Dictionary-encoded text: a list of strings, and for each cell an index into that list. A string may be empty,
    /// and may occur in the list more than once.
    Texts(Vec<String>, Vec<u32>),
    /// Indices into [`Graph::vertices`](crate::Graph::vertices).
    Vertices(Vec<u32>),
}

/// A result that can be read column by column, with the columns of the table that the command prints for it.
///
/// ```
/// use graphlets::{Cells, Columns, Graph, Kind, Question};
///
/// let census = Question::new(Kind::Vertex, 3).census(&Graph::read("data/paw.txt")?)?;
/// assert_eq!(census.names()[..3], ["k", "shape", "count"]);
/// assert_eq!(census.column("count"), Some(Cells::Counts(vec![2, 1])));
/// # Ok::<(), graphlets::Error>(())
/// ```
#[doc(hidden)]
pub trait Columns {
    /// Returns the names of the columns, in the table's order.
    fn names(&self) -> Vec<&'static str>;

    /// Returns the cells of the column called `name`, or `None` if there is no such column.
    fn column(&self, name: &str) -> Option<Cells>;
}

impl Columns for Counts {
    fn names(&self) -> Vec<&'static str> {
        count_columns(self)
    }

    fn column(&self, name: &str) -> Option<Cells> {
        if SIGNIFICANCE_COLUMNS.contains(&name) {
            return significance_column(name, self.iter().map(|(k, _)| self.significance(k)));
        }
        let cell = |(k, count): (usize, u128)| match name {
            "k" => Some(k as u128),
            "count" => Some(count),
            "low" => Some(*self.interval(k)?.start()),
            "high" => Some(*self.interval(k)?.end()),
            _ => None,
        };
        self.iter().map(cell).collect::<Option<_>>().map(Cells::Counts)
    }
}

impl Columns for Census {
    fn names(&self) -> Vec<&'static str> {
        census_columns(self)
    }

    fn column(&self, name: &str) -> Option<Cells> {
        if !self.names().contains(&name) {
            return None;
        }
        // If the census has a column, every row has a value for it, so `filter_map` drops nothing.
        let counts =
            |cell: fn(&CensusRow) -> Option<u128>| Cells::Counts(self.rows().filter_map(cell).collect());
        Some(match name {
            "k" => counts(|row| Some(row.k() as u128)),
            "count" => counts(|row| Some(row.count())),
            "mfinder" => counts(|row| row.shape().mfinder_number().map(u128::from)),
            "low" => counts(|row| Some(*row.interval()?.start())),
            "high" => counts(|row| Some(*row.interval()?.end())),
            "q" => Cells::Reals(self.rows().filter_map(CensusRow::q).collect()),
            "share" => Cells::Reals(self.rows().map(CensusRow::share).collect()),
            _ if SIGNIFICANCE_COLUMNS.contains(&name) => {
                significance_column(name, self.rows().map(CensusRow::significance))?
            }
            _ => {
                let mut dictionary = IndexSet::new();
                let mut indices = Vec::with_capacity(self.rows().len());
                for row in self.rows() {
                    let (index, _) =
                        dictionary.insert_full(shape_text(name, &row.colored_shape, &self.legend));
                    indices.push(index as u32);
                }
                Cells::Texts(dictionary.into_iter().collect(), indices)
            }
        })
    }
}

impl Columns for Roles<'_> {
    fn names(&self) -> Vec<&'static str> {
        role_columns(&self.legend.palette)
    }

    fn column(&self, name: &str) -> Option<Cells> {
        if !self.names().contains(&name) {
            return None;
        }
        Some(match name {
            // A *place* is an index into `Graph::vertices`.
            "vertex" => Cells::Vertices(self.rows().map(|row| row.place()).collect()),
            "k" => Cells::Counts(self.rows().map(|row| row.shape().vertex_count() as u128).collect()),
            "role" => Cells::Counts(self.rows().map(|row| row.role().into()).collect()),
            "count" => Cells::Counts(self.rows().map(|row| row.count()).collect()),
            // The other columns describe the shape. The dictionary has one string per role, and an entry of
            // `table.cells` is a vertex, an index into `table.roles`, and a count.
            _ => Cells::Texts(
                self.table
                    .roles
                    .iter()
                    .map(|role| shape_text(name, &role.colored_shape, &self.legend))
                    .collect(),
                self.table.cells.iter().map(|&(_, role_index, _)| role_index).collect(),
            ),
        })
    }
}

impl Columns for Credits<'_> {
    fn names(&self) -> Vec<&'static str> {
        credit_columns(self.report).to_vec()
    }

    fn column(&self, name: &str) -> Option<Cells> {
        if !self.names().contains(&name) {
            return None;
        }
        Some(match name {
            "count" => Cells::Counts(self.rows().map(|row| row.count()).collect()),
            "role" => Cells::Texts(
                self.role_names.clone(),
                self.rows.iter().map(|&(_, role_index, _)| role_index).collect(),
            ),
            // `vertex` and `u` are a row's first vertex, and `v` is its second.
            _ => Cells::Vertices(self.rows().map(|row| row.places()[usize::from(name == "v")]).collect()),
        })
    }
}

/// Returns the column called `name`, one of [`SIGNIFICANCE_COLUMNS`], or `None` if any of `rows` was not compared with
/// shuffled graphs.
fn significance_column(name: &str, rows: impl Iterator<Item = Option<Significance>>) -> Option<Cells> {
    let index = SIGNIFICANCE_COLUMNS.iter().position(|&column| column == name)?;
    rows.map(|significance| Some(significance_values(significance?)[index].unwrap_or(f64::NAN)))
        .collect::<Option<_>>()
        .map(Cells::Reals)
}

/// Returns the cell of `colored_shape` in `column`, which must be one of the text columns that describe a shape.
fn shape_text(column: &str, colored_shape: &ColoredShape, legend: &Legend) -> String {
    let shape = colored_shape.shape;
    match column {
        "shape" => shape.to_string(),
        "edges" => edges_cell(shape),
        "przulj" => przulj_cell(shape),
        "name" => shape.name().unwrap_or_default().into(),
        "triad" => shape.triad_code().unwrap_or_default().into(),
        // `vertex_colors` or `edge_colors`.
        _ => {
            let [vertex_colors, edge_colors] = colored_shape.color_names(&legend.palette);
            let names = if column == VERTEX_COLORS_COLUMN { vertex_colors } else { edge_colors };
            color_cell(&names.unwrap_or_default())
        }
    }
}

/// Returns the colours `names` as one cell of the text format: separated by spaces, and quoted where needed.
fn color_cell(names: &[&str]) -> String {
    let mut cell = Vec::new();
    colors::write(names, Format::Text, &mut cell);
    String::from_utf8_lossy(&cell).into()
}

impl Graphlet<'_> {
    /// Returns the cells that this graphlet's shape has in the [columns](Columns) `vertex_colors` and `edge_colors` of
    /// a census. A column is left out if the graph has no such colours.
    #[doc(hidden)]
    pub fn color_cells(&self) -> Vec<String> {
        self.color_names().into_iter().flatten().flatten().map(|names| color_cell(&names)).collect()
    }
}

impl Orbits<'_> {
    /// Returns the names of the columns of the command's table: `vertex`, then `o0`, `o1` and so on.
    #[doc(hidden)]
    pub fn names(&self) -> Vec<String> {
        orbit_columns(OrbitLayout { label_count: 1, orbit_count: self.width() })
    }
}

impl EdgeOrbits<'_> {
    /// Returns the names of the columns of the command's table: `u` and `v`, then `e0`, `e1` and so on.
    #[doc(hidden)]
    pub fn names(&self) -> Vec<String> {
        orbit_columns(OrbitLayout { label_count: 2, orbit_count: self.width() })
    }
}
