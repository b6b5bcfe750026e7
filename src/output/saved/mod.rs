//! Reads back the tables that the *shards* (parts) of a job have saved, and adds them up. `graphlets merge` parses each
//! file into a [`SavedTable`], adds them all to the first, and writes the sum.
//!
//! A file is one of these, as `docs/internals/saved.md` specifies:
//!
//! - a bare number;
//! - a table in text, CSV or JSON Lines, perhaps with a *stamp*: a last cell that identifies the run and has a
//!   checksum;
//! - a *partial*: a line of JSON, the *preamble*, above a stamped table in JSON Lines. The preamble gives the format of
//!   the final table. The rows are either those of an ordinary table, whose counts may be residues modulo a prime, or
//!   *evidence*: the raw sums behind an estimate or a comparison with shuffled graphs.
//!
//! `cells` splits a file into cells, and `contents` passes them to the module for that kind of table.

mod cells;
mod census;
mod contents;
mod credits;
mod evidence;
mod labels;
mod orbits;
mod roles;

use std::num::NonZero;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::format::Format;
use super::partial::{FORMAT_NAMES, PREAMBLE_START};
use super::schema::COUNT_COLUMNS;
use super::stamp::Stamp;
use super::table_writer::TableOutput;
use super::tables::{write_census, write_count_rows, write_counts, write_credits, write_orbits, write_roles};
use super::target::Target;
use crate::api::Census;
use crate::run::RunContext;
use cells::{RawTable, parse_number};
use contents::{BARE_COUNT_K, SavedContents};
use evidence::SavedEvidence;

/// One parsed file, or the sum of several. All fields but `contents` and `has_disjoint_sizes` are the first file's.
pub struct SavedTable {
    /// The format in which the sum is written.
    format: Format,
    contents: SavedContents,
    pub stamp: Option<Stamp>,
    /// The modulus, if the counts are residues. The true sums are smaller, so the reduced sum of all shards is exact.
    modulus: Option<u128>,
    /// Whether a census was added that had no size k in common with the sum so far.
    has_disjoint_sizes: bool,
}

impl SavedTable {
    /// Parses the bytes of a whole `file`. Fails if it is no table that can be added, or is detectably cut off or
    /// changed.
    pub fn parse(file: &[u8]) -> Result<Self> {
        ensure!(!file.is_empty(), "the file is empty; run its shard again");
        ensure!(file.ends_with(b"\n"), "the file ends in the middle of a line; run its shard again");
        let text = std::str::from_utf8(file)
            .ok()
            .context("this is not UTF-8 text, so not a table that graphlets wrote")?;
        if text.trim_end().bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Self {
                format: Format::Text,
                contents: SavedContents::Counts(vec![(BARE_COUNT_K, parse_number(text.trim_end())?)]),
                stamp: None,
                modulus: None,
                has_disjoint_sizes: false,
            });
        }

        let (preamble, text) = split_preamble(text)?;
        ensure!(!text.is_empty(), "the file is cut off; run its shard again");
        let has_preamble = !preamble.is_null();
        let mut table = RawTable::split(text, if has_preamble { 2 } else { 1 })?;
        let stamp = table.take_stamp(file)?;
        let is_partial = stamp.as_ref().is_some_and(|stamp| stamp.is_partial);
        ensure!(
            is_partial == has_preamble,
            "the partial has lost its first line or its stamp; run its shard again"
        );
        let final_format = FORMAT_NAMES
            .into_iter()
            .find(|(name, _)| preamble["format"] == *name)
            .map_or(table.format, |(_, format)| format);
        let modulus =
            preamble["modulus"].as_str().map(parse_number::<NonZero<u128>>).transpose()?.map(NonZero::get);

        let has_colors = table.take_color_columns();
        let contents = if is_partial && preamble["partial"] != "table" {
            SavedContents::Evidence(
                SavedEvidence::parse(preamble, &table.columns, has_colors, table.rows)?.into(),
            )
        } else {
            let first_line = text.lines().next().unwrap_or_default();
            SavedContents::parse(table, has_colors, stamp.is_some(), first_line)?
        };
        let mut saved = Self { format: final_format, contents, stamp, modulus, has_disjoint_sizes: false };
        saved.reduce_residues();
        Ok(saved)
    }

    fn reduce_residues(&mut self) {
        if let Some(modulus) = self.modulus {
            self.contents.reduce(modulus);
        }
    }

    /// Adds the counts of `other`. Fails if it is another kind of table or in another format, if its rows do not fit,
    /// or on overflow; the sum may then be partly updated. The stamps are not compared here: the caller does that with
    /// a `ShardChecklist`.
    pub fn add(&mut self, other: Self) -> Result<()> {
        let expected = self.contents.describe(self.format);
        let actual = other.contents.describe(other.format);
        ensure!(actual == expected, "this is {actual}, but the files before it hold {expected}");
        if let (SavedContents::Census(sum), SavedContents::Census(census)) = (&self.contents, &other.contents)
        {
            self.has_disjoint_sizes |= sum.has_disjoint_sizes(census);
        }
        self.contents.add(&other.contents)?;
        self.reduce_residues();
        Ok(())
    }

    /// Returns a warning if unstamped files look as if they came from different runs. This is not an error, because the
    /// shards of one run over a range of sizes in a tiny graph can look the same.
    pub fn mixed_runs_warning(&self) -> Option<&'static str> {
        (self.has_disjoint_sizes && self.stamp.is_none())
            .then_some("these censuses are of different sizes k; are they all from one run?")
    }

    /// Returns whether the table has counts by shape, which `--plot` needs.
    pub fn has_shapes(&self) -> bool {
        match &self.contents {
            SavedContents::Evidence(saved) => saved.is_census(),
            contents => matches!(contents, SavedContents::Census(_) | SavedContents::Roles(_)),
        }
    }

    /// Writes the table to `target`, without a stamp. If the table [has shapes](Self::has_shapes), also writes an SVG
    /// plot to `picture`. `context` receives any notes about the statistics.
    ///
    /// A failed write is not an error here: [`Target::finish`] reports it.
    pub fn write(&self, target: &Target, picture: Option<&Target>, context: RunContext) -> Result<()> {
        // The sum is a whole result, not a shard's.
        const IS_SHARD: bool = false;
        let output = TableOutput::plain(self.format, target);
        let plot_and_write = |census: Census| {
            if let Some(picture) = picture {
                let _ = picture.write(census.to_svg().as_bytes());
            }
            write_census(&census, IS_SHARD, output)
        };
        let _ = match &self.contents {
            SavedContents::Counts(counts) => {
                let is_bare =
                    self.contents.is_bare_count() || self.stamp.as_ref().is_some_and(|stamp| stamp.is_bare);
                let rows = counts.iter().map(|&(k, count)| (k, count, None));
                write_count_rows(&COUNT_COLUMNS, rows, is_bare, output)
            }
            SavedContents::Census(saved) => plot_and_write(saved.to_census()?),
            SavedContents::Evidence(saved) if saved.is_census() => {
                plot_and_write(saved.to_evidence()?.census(context)?)
            }
            SavedContents::Evidence(saved) => write_counts(&saved.to_evidence()?.counts()?, false, output),
            SavedContents::Roles(saved) => {
                let (roles, labels, legend) = saved.to_roles()?;
                if let Some(picture) = picture {
                    let _ = picture.write(Census::from_roles(&roles, legend.clone()).to_svg().as_bytes());
                }
                write_roles(&roles, |vertex| labels[vertex as usize], &legend, IS_SHARD, output)
            }
            SavedContents::Credits(saved) => write_credits(
                (saved.report, &saved.role_names(), &saved.sorted_rows()),
                |vertex| saved.label(vertex),
                IS_SHARD,
                output,
            ),
            SavedContents::Orbits(saved) => write_orbits::<String>(
                [saved.layout.label_count, saved.layout.orbit_count],
                saved.rows.iter().map(|row| (&row.labels, &row.counts)),
                output,
            ),
        };
        Ok(())
    }
}

/// Returns the parsed preamble of `text`, or JSON's null if it has none, and the table that follows.
fn split_preamble(text: &str) -> Result<(Value, &str)> {
    match text.split_once('\n') {
        Some((first_line, table)) if text.starts_with(PREAMBLE_START) => {
            let preamble = serde_json::from_str(first_line)
                .ok()
                .context("line 1: this is not the start of a partial")?;
            Ok((preamble, table))
        }
        _ => Ok((Value::Null, text)),
    }
}
