//! Reading back the tables that `table` wrote, and adding them up.

mod cells;
mod censuses;
mod credits;
mod evidence;
mod roles;

use std::num::NonZero;

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

use super::colors::COLOR_COLUMNS;
use super::format::Format;
use super::rows::{Page, STAMP_COLUMN};
use super::stamp::Stamp;
use super::table::{
    CHANCE_COLUMNS, COUNT_COLUMNS, INTERVAL_COLUMNS, ROLE_COLUMNS, census_columns, credit_columns,
    orbit_columns, write_census, write_count_rows, write_counts, write_credits, write_orbits, write_roles,
};
use super::target::Target;
use super::{label, partial};
use crate::api::{Census, Report};
use crate::input::quoted;
use crate::numeric::exact::add;
use crate::run::RunContext;
use crate::shape::{LARGEST_IN_ATLAS, edge_orbit_count, orbit_count};
use cells::{each_row, number, split_csv, split_json, split_text, take_stamp};
use censuses::Censuses;
use credits::SavedCredits;
use evidence::SavedEvidence;
use roles::SavedRoles;

/// A table of counts, shapes, orbits, roles or pairs.
pub struct SavedTable {
    format: Format,
    contents: Contents,
    pub stamp: Option<Stamp>,
    /// If its counts are residues, what they are modulo.
    modulus: Option<u128>,
    /// Whether censuses with no size in common were added.
    has_strangers: bool,
}

enum Contents {
    /// A bare number has the size 0.
    Counts(Vec<(usize, u128)>),
    Censuses(Box<Censuses>),
    Roles(Box<SavedRoles>),
    Credits(Box<SavedCredits>),
    Evidence(Box<SavedEvidence>),
    Orbits {
        /// The labels and the counts of a row.
        layout: [usize; 2],
        rows: Vec<(Vec<String>, Vec<u128>)>,
    },
}

impl SavedTable {
    /// Reads a table in any of the formats, and refuses one that is not whole.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        ensure!(!bytes.is_empty(), "the file is empty; run its shard again");
        ensure!(bytes.ends_with(b"\n"), "the file ends in the middle of a line; run its shard again");
        let text = std::str::from_utf8(bytes)
            .ok()
            .context("this is not UTF-8 text, so not a table that graphlets wrote")?;
        if text.trim_end().bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Self {
                format: Format::Text,
                contents: Contents::Counts(vec![(0, number(text.trim_end())?)]),
                stamp: None,
                modulus: None,
                has_strangers: false,
            });
        }
        let (preamble, text) =
            text.split_once('\n').filter(|_| text.starts_with(partial::OPENING)).unwrap_or(("null", text));
        let preamble: Value =
            serde_json::from_str(preamble).ok().context("line 1: this is not the start of a partial")?;
        ensure!(!text.is_empty(), "the file is cut off; run its shard again");
        let first_line = text.lines().next().unwrap_or_default();
        let (format, (mut columns, mut rows)) = match () {
            () if first_line.starts_with('{') => (Format::Jsonl, split_json(text)?),
            () if first_line.contains('\t') => (Format::Text, split_text(text)?),
            () => (Format::Csv, split_csv(text)?),
        };
        let stamp = columns
            .pop_if(|column| column == STAMP_COLUMN)
            .map(|_| take_stamp(&mut rows, bytes))
            .transpose()?;
        let is_partial = stamp.as_ref().is_some_and(|stamp| stamp.is_partial);
        ensure!(
            is_partial != preamble.is_null(),
            "the partial has lost its first line or its stamp; run its shard again"
        );
        let in_the_end = partial::FORMATS
            .into_iter()
            .find(|(name, _)| preamble["format"] == *name)
            .map_or(format, |(_, format)| format);
        let modulus =
            preamble["modulus"].as_str().map(number::<NonZero<u128>>).transpose()?.map(NonZero::get);
        let mut has = [false; 2];
        (0..2)
            .rev()
            .for_each(|nth| has[nth] = columns.pop_if(|column| column == COLOR_COLUMNS[nth]).is_some());
        let of_vertices = (2..=LARGEST_IN_ATLAS).map(|k| [1, orbit_count(k)]);
        let mut layouts = of_vertices.chain([4, 5].map(|k| [2, edge_orbit_count(k)]));
        let of_census =
            [false, true].into_iter().find(|&directed| columns == census_columns(directed, false));
        let of_pattern = [Report::Roles, Report::EdgeRoles, Report::Pairs]
            .into_iter()
            .find(|&report| columns == credit_columns(report) && has == [false; 2]);
        let contents = if is_partial && preamble["partial"] != "table" {
            Contents::Evidence(SavedEvidence::parse(preamble, (&columns, has), rows)?.into())
        } else if columns == COUNT_COLUMNS && has == [false; 2] {
            Contents::Counts(each_row(rows, |cells| Ok((number(&cells[0])?, number(&cells[1])?)))?)
        } else if let Some(is_directed) = of_census {
            Contents::Censuses(Censuses::parse(rows, is_directed, has, format)?.into())
        } else if columns == ROLE_COLUMNS {
            Contents::Roles(SavedRoles::parse(rows, has, format)?.into())
        } else if let Some(report) = of_pattern {
            Contents::Credits(SavedCredits::parse(rows, report, format)?.into())
        } else if columns.ends_with(&INTERVAL_COLUMNS.map(String::from)) {
            bail!("this is an estimate for a whole graph, and only exact tables and partials add up");
        } else if columns.ends_with(&CHANCE_COLUMNS.map(String::from)) {
            bail!(
                "this table was compared with shuffled graphs, and such statistics do not add up; shards with --partial do"
            );
        } else if let Some(layout) =
            layouts.find(|&layout| columns == orbit_columns(layout) && has == [false; 2])
        {
            let label =
                |cell: &String| if format == Format::Csv { label::from_csv(cell) } else { cell }.to_owned();
            let row = |cells: &[String]| {
                let (labels, counts) = cells.split_at(layout[0]);
                Ok((
                    labels.iter().map(label).collect(),
                    counts.iter().map(|cell| number(cell)).collect::<Result<_>>()?,
                ))
            };
            rows.retain(|(_, cells)| stamp.is_none() || !cells[0].is_empty());
            Contents::Orbits { layout, rows: each_row(rows, row)? }
        } else {
            bail!(
                "line 1: {} does not start a count, census or orbit table, or one of roles or pairs; listings are joined with cat",
                quoted(first_line)
            );
        };
        let mut table = Self { format: in_the_end, contents, stamp, modulus, has_strangers: false };
        table.reduce();
        Ok(table)
    }

    /// Brings residues below their modulus.
    fn reduce(&mut self) {
        match (&mut self.contents, self.modulus) {
            (Contents::Counts(counts), Some(modulus)) => {
                counts.iter_mut().for_each(|(_, count)| *count %= modulus)
            }
            (Contents::Censuses(censuses), Some(modulus)) => censuses.reduce(modulus),
            _ => {}
        }
    }

    /// Adds `other`, which must be of the same kind.
    pub fn add(&mut self, other: Self) -> Result<()> {
        let (this, that) = (self.describe(), other.describe());
        ensure!(this == that, "this is {that}, but the files before it hold {this}");
        match (&mut self.contents, other.contents) {
            (Contents::Counts(sums), Contents::Counts(counts)) => {
                ensure!(
                    sums.iter().map(|row| row.0).eq(counts.iter().map(|row| row.0)),
                    "its sizes k are not those of the files before it"
                );
                for ((_, sum), (_, count)) in sums.iter_mut().zip(counts) {
                    *sum = add(*sum, count)?;
                }
            }
            (Contents::Censuses(sums), Contents::Censuses(parts)) => {
                self.has_strangers |= sums.is_stranger_to(&parts);
                sums.add(&parts)?;
            }
            (Contents::Roles(sums), Contents::Roles(parts)) => sums.add(&parts)?,
            (Contents::Evidence(sums), Contents::Evidence(parts)) => sums.add(&parts),
            (Contents::Credits(sums), Contents::Credits(parts)) => sums.add(&parts)?,
            (Contents::Orbits { rows: sums, .. }, Contents::Orbits { rows, .. }) => {
                let have_same_labels = sums.iter().map(|row| &row.0).eq(rows.iter().map(|row| &row.0));
                ensure!(
                    have_same_labels,
                    "its {} rows are not the {} of the files before it; is it cut off, or from another graph?",
                    rows.len(),
                    sums.len()
                );
                for (sum, count) in
                    sums.iter_mut().flat_map(|row| &mut row.1).zip(rows.iter().flat_map(|row| &row.1))
                {
                    *sum = add(*sum, *count)?;
                }
            }
            _ => unreachable!("tables with one description are of one kind"),
        }
        self.reduce();
        Ok(())
    }

    /// A reason to suspect that the files were not shards of one run. It is no proof: the shards of
    /// a range of sizes in a tiny graph can look the same.
    pub fn doubt(&self) -> Option<&'static str> {
        (self.has_strangers && self.stamp.is_none())
            .then_some("these censuses are of different sizes k; are they all from one run?")
    }

    /// Whether a picture can be drawn of it.
    pub fn has_shapes(&self) -> bool {
        match &self.contents {
            Contents::Evidence(saved) => saved.is_census(),
            contents => matches!(contents, Contents::Censuses(_) | Contents::Roles(_)),
        }
    }

    /// Writes the table in the format it came in, without a stamp, and perhaps its `picture`. Whether the writes went
    /// well is for the targets to tell. The `context` hears any notes.
    pub fn write(&self, target: &Target, picture: Option<&Target>, context: RunContext) -> Result<()> {
        let page = Page::plain(self.format, target);
        let with_picture = |census: Census| {
            let _ = picture.map(|picture| picture.write(census.to_svg().as_bytes()));
            write_census(&census, false, page)
        };
        let _ = match &self.contents {
            Contents::Counts(counts) => {
                let is_bare =
                    matches!(counts[..], [(0, _)]) || self.stamp.as_ref().is_some_and(|stamp| stamp.is_bare);
                write_count_rows(
                    &COUNT_COLUMNS,
                    counts.iter().map(|&(k, count)| (k, count, None)),
                    is_bare,
                    page,
                )
            }
            Contents::Censuses(censuses) => with_picture(censuses.census()?),
            Contents::Evidence(saved) if saved.is_census() => {
                with_picture(saved.evidence()?.census(context)?)
            }
            Contents::Evidence(saved) => write_counts(&saved.evidence()?.counts()?, false, page),
            Contents::Roles(saved) => {
                let (roles, labels, legend) = saved.table()?;
                let _ = picture.map(|picture| {
                    picture.write(Census::of_roles(&roles, legend.clone()).to_svg().as_bytes())
                });
                write_roles(&roles, |vertex| labels[vertex as usize], &legend, false, page)
            }
            Contents::Credits(saved) => {
                let (rows, labels, roles) = saved.table();
                write_credits((saved.report, &roles, &rows), |vertex| &labels[vertex as usize], false, page)
            }
            Contents::Orbits { layout, rows } => {
                write_orbits::<String>(*layout, rows.iter().map(|(labels, counts)| (labels, counts)), page)
            }
        };
        Ok(())
    }

    fn describe(&self) -> String {
        let format = match self.format {
            Format::Text => "text",
            Format::Csv => "CSV",
            Format::Jsonl => "JSON Lines",
        };
        match &self.contents {
            Contents::Counts(counts) if matches!(counts[..], [(0, _)]) => "a single count".into(),
            Contents::Evidence(saved) => format!("a partial of {} for {format}", saved.first_line["partial"]),
            Contents::Counts(_) => format!("a table of counts in {format}"),
            Contents::Censuses(censuses) => {
                format!("a {} in {format}", sort_of("census", censuses.is_directed, censuses.has))
            }
            Contents::Roles(roles) => {
                format!("a {} in {format}", sort_of("table of roles", false, roles.has))
            }
            Contents::Credits(saved) => {
                format!(
                    "a pattern's table with the columns {} in {format}",
                    credit_columns(saved.report).join(" ")
                )
            }
            Contents::Orbits { layout: [_, width], .. } => format!("a table of {width} orbits in {format}"),
        }
    }
}

/// What a table of shapes is called, by what tells them apart.
fn sort_of(table: &str, is_directed: bool, has: [bool; 2]) -> String {
    let colors = match has {
        [false, false] => "",
        [true, false] => " with coloured vertices",
        [false, true] => " with coloured edges",
        [true, true] => " with coloured vertices and edges",
    };
    format!("{}{table}{colors}", if is_directed { "directed " } else { "" })
}
