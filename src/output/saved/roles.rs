//! Saved tables of roles.

use anyhow::{Result, ensure};
use foldhash::HashMap;
use indexmap::IndexSet;

use super::cells::{Row, each_row, number};
use crate::api::{Legend, NamedShape};
use crate::count::{Role, Roles};
use crate::graph::{compare_labels, is_plain_integer};
use crate::numeric::exact::add;
use crate::output::format::Format;
use crate::output::label;
use crate::output::shapes::{self, Shapes};

#[derive(Default)]
pub struct SavedRoles {
    /// Unless there is no row to tell.
    is_directed: Option<bool>,
    /// Whether it has colours for vertices, and for edges.
    pub has: [bool; 2],
    labels: IndexSet<String>,
    /// Whether some file shows that the graph's labels ascend by their bytes.
    is_by_bytes: bool,
    shapes: Shapes,
    /// By the places of the label and of the shape, and the role.
    counts: HashMap<(u32, u32, u8), u128>,
}

impl SavedRoles {
    pub fn parse(rows: Vec<Row>, has: [bool; 2], format: Format) -> Result<Self> {
        let (mut saved, mut known) = (Self { has, ..Self::default() }, HashMap::default());
        each_row(rows, |cells| {
            let (role, count): (u8, u128) = (number(&cells[3])?, number(&cells[4])?);
            if count == 0 {
                return Ok(());
            }
            let written = [&cells[2..4], &cells[6..]].concat();
            let shape = match known.get(&written) {
                Some(&place) => place,
                None => {
                    let named = shapes::parse(&cells[2], cells, has, format)?;
                    ensure!(
                        usize::from(role) < named.0.vertex_count(),
                        "the shape {} has no role {role}",
                        named.0
                    );
                    *known.entry(written).or_insert(saved.place(named)?)
                }
            };
            saved.count(
                if format == Format::Csv { label::from_csv(&cells[0]) } else { &cells[0] },
                shape,
                role,
                count,
            )
        })?;
        saved.is_by_bytes = !saved.labels.iter().is_sorted_by(|a, b| compare_labels(true, a, b).is_lt());
        Ok(saved)
    }

    fn place(&mut self, named: NamedShape) -> Result<u32> {
        let is_directed = *self.is_directed.get_or_insert(named.0.is_directed());
        ensure!(is_directed == named.0.is_directed(), "directed roles and undirected ones cannot be added");
        Ok(self.shapes.place(named) as u32)
    }

    fn count(&mut self, label: &str, shape: u32, role: u8, count: u128) -> Result<()> {
        let vertex =
            self.labels.get_index_of(label).unwrap_or_else(|| self.labels.insert_full(label.into()).0);
        let sum = self.counts.entry((vertex as u32, shape, role)).or_default();
        add(*sum, count).map(|more| *sum = more)
    }

    pub fn add(&mut self, other: &Self) -> Result<()> {
        self.is_by_bytes |= other.is_by_bytes;
        let places = (0..other.shapes.count())
            .map(|place| self.place(other.shapes.get(place, other.has[0])))
            .collect::<Result<Vec<_>>>()?;
        other.counts.iter().try_for_each(|(&(vertex, shape, role), &count)| {
            self.count(&other.labels[vertex as usize], places[shape as usize], role, count)
        })
    }

    /// The table, and the label of each of its vertices.
    pub fn table(&self) -> Result<(Roles, Vec<&str>, Legend)> {
        let (motifs, legend) = self.shapes.motifs(self.is_directed == Some(true), self.has)?;
        let by_value = !self.is_by_bytes && self.labels.iter().all(|label| is_plain_integer(label));
        let mut labels = IndexSet::<&str>::from_iter(self.labels.iter().map(String::as_str));
        labels.sort_unstable_by(|a, b| compare_labels(by_value, a, b));
        let ranks = Vec::from_iter(self.labels.iter().filter_map(|label| labels.get_index_of(&label[..])));
        let mut roles = IndexSet::<Role>::new();
        let cell = |(&(vertex, shape, number), &count): (&(u32, u32, u8), &u128)| {
            (
                ranks[vertex as usize] as u32,
                roles.insert_full(Role { motif: motifs[shape as usize], number }).0 as u32,
                count,
            )
        };
        let cells = self.counts.iter().map(cell).collect();
        Ok((
            Roles::sum(vec![Roles { roles: roles.into_iter().collect(), cells }])?,
            labels.into_iter().collect(),
            legend,
        ))
    }
}
