//! The tables column by column, for a program that makes a data frame of them.

use indexmap::IndexSet;

use super::colors::{self, color_columns};
use super::format::Format;
use super::table::{
    CHANCE_COLUMNS, ROLE_COLUMNS, columns_of, count_columns, credit_columns, figures, orbit_columns,
    spelled_edges,
};
use crate::api::{
    Census, CensusRow, Counts, Credits, EdgeOrbits, Graphlet, Legend, Orbits, Roles, Significance,
};
use crate::shape::ColoredShape;

/// The cells of one column.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cells {
    /// Whole numbers.
    Counts(Vec<u128>),
    /// Numbers that are not rounded. An empty cell is NaN.
    Reals(Vec<f64>),
    /// Some texts, which may be empty, and for each cell the place of its own among those.
    Texts(Vec<String>, Vec<u32>),
    /// Places in [`Graph::vertices`](crate::Graph::vertices).
    Vertices(Vec<u32>),
}

/// An answer that has the columns of the command's table.
///
/// ```
/// use graphlets::{Cells, Columns, Graph, Kind, Question};
///
/// let census = Question::new(Kind::Vertex, 3).census(&Graph::read("data/paw.txt")?)?;
/// assert_eq!(census.names()[..3], ["k", "shape", "count"]);
/// assert_eq!(census.column("count"), Some(Cells::Counts(vec![2, 1])));
/// # Ok::<(), graphlets::Error>(())
/// ```
pub trait Columns {
    /// Their names, in order.
    fn names(&self) -> Vec<&'static str>;

    /// The one with this name.
    fn column(&self, name: &str) -> Option<Cells>;
}

impl Columns for Counts {
    fn names(&self) -> Vec<&'static str> {
        count_columns(self)
    }

    fn column(&self, name: &str) -> Option<Cells> {
        if CHANCE_COLUMNS.contains(&name) {
            return chance_column(name, self.iter().map(|(k, _)| self.significance(k)));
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
        columns_of(self)
    }

    fn column(&self, name: &str) -> Option<Cells> {
        let counts =
            |cell: fn(&CensusRow) -> Option<u128>| Cells::Counts(self.rows().filter_map(cell).collect());
        Some(match self.names().into_iter().find(|&known| known == name)? {
            "k" => counts(|row| Some(row.k() as u128)),
            "count" => counts(|row| Some(row.count())),
            "mfinder" => counts(|row| row.shape().mfinder_number().map(u128::from)),
            "low" => counts(|row| Some(*row.interval()?.start())),
            "high" => counts(|row| Some(*row.interval()?.end())),
            "q" => Cells::Reals(self.rows().filter_map(CensusRow::q).collect()),
            "share" => Cells::Reals(self.rows().map(CensusRow::share).collect()),
            _ if CHANCE_COLUMNS.contains(&name) => {
                chance_column(name, self.rows().map(CensusRow::significance))?
            }
            _ => {
                let texts = self.rows().map(|row| text(name, &row.motif, &self.legend));
                let mut known = IndexSet::new();
                let places = texts.map(|text| known.insert_full(text).0 as u32).collect();
                Cells::Texts(known.into_iter().collect(), places)
            }
        })
    }
}

impl Columns for Roles<'_> {
    fn names(&self) -> Vec<&'static str> {
        ROLE_COLUMNS.into_iter().chain(color_columns(&self.legend.palette)).collect()
    }

    fn column(&self, name: &str) -> Option<Cells> {
        Some(match self.names().into_iter().find(|&known| known == name)? {
            "vertex" => Cells::Vertices(self.rows().map(|row| row.place()).collect()),
            "k" => Cells::Counts(self.rows().map(|row| row.shape().vertex_count() as u128).collect()),
            "role" => Cells::Counts(self.rows().map(|row| row.role().into()).collect()),
            "count" => Cells::Counts(self.rows().map(|row| row.count()).collect()),
            _ => Cells::Texts(
                self.table.roles.iter().map(|role| text(name, &role.motif, &self.legend)).collect(),
                self.table.cells.iter().map(|&(_, role, _)| role).collect(),
            ),
        })
    }
}

impl Columns for Credits<'_> {
    fn names(&self) -> Vec<&'static str> {
        credit_columns(self.report).to_vec()
    }

    fn column(&self, name: &str) -> Option<Cells> {
        Some(match self.names().into_iter().find(|&known| known == name)? {
            "count" => Cells::Counts(self.rows().map(|row| row.count()).collect()),
            "role" => Cells::Texts(self.roles.clone(), self.rows.iter().map(|&(_, role, _)| role).collect()),
            _ => Cells::Vertices(self.rows().map(|row| row.places()[usize::from(name == "v")]).collect()),
        })
    }
}

/// The column of chance with this `name`, if all `rows` were compared with it.
fn chance_column(name: &str, rows: impl Iterator<Item = Option<Significance>>) -> Option<Cells> {
    let nth = CHANCE_COLUMNS.iter().position(|&known| known == name)?;
    rows.map(|chance| Some(figures(chance?)[nth].unwrap_or(f64::NAN)))
        .collect::<Option<_>>()
        .map(Cells::Reals)
}

/// What the column of this `name` says of a `motif`.
fn text(name: &str, motif: &ColoredShape, legend: &Legend) -> String {
    let shape = motif.shape;
    match name {
        "shape" => shape.to_string(),
        "edges" => spelled_edges(shape),
        "przulj" => shape.przulj_number().map(|number| format!("G{number}")).unwrap_or_default(),
        "name" => shape.name().unwrap_or_default().into(),
        "triad" => shape.triad_code().unwrap_or_default().into(),
        _ => {
            let [vertices, edges] = motif.color_names(&legend.palette);
            color_cell(&if name == "vertex_colors" { vertices } else { edges }.unwrap_or_default())
        }
    }
}

fn color_cell(names: &[&str]) -> String {
    let mut cell = Vec::new();
    colors::write(names, Format::Text, &mut cell);
    String::from_utf8_lossy(&cell).into()
}

impl Graphlet<'_> {
    /// The cells that its shape has in a census's [columns](Columns) `vertex_colors` and `edge_colors`, as far as there are those.
    pub fn color_cells(&self) -> Vec<String> {
        self.color_names().into_iter().flatten().flatten().map(|names| color_cell(&names)).collect()
    }
}

impl Orbits<'_> {
    /// The names of the command's columns: that of the label, and those of the counts.
    pub fn names(&self) -> Vec<String> {
        orbit_columns([1, self.width()])
    }
}

impl EdgeOrbits<'_> {
    /// The names of the command's columns: those of the two labels, and those of the counts.
    pub fn names(&self) -> Vec<String> {
        orbit_columns([2, self.width()])
    }
}
