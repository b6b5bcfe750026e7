//! The kinds of table that `graphlets merge` can add up. This module recognises the kind of a saved table by its
//! columns, and dispatches to the module for that kind. `SavedTable` wraps the result with what concerns the file as a
//! whole.
//!
//! A *shape* is an isomorphism class of graphlets, and a *role* is a position in a shape or a pattern.

use anyhow::{Result, bail, ensure};

use super::cells::{RawTable, parse_number, parse_rows};
use super::census::SavedCensus;
use super::credits::SavedCredits;
use super::evidence::SavedEvidence;
use super::orbits::SavedOrbits;
use super::roles::SavedRoles;
use crate::api::Report;
use crate::input::quoted;
use crate::numeric::exact;
use crate::output::colors::HasColors;
use crate::output::format::Format;
use crate::output::schema::{
    COUNT_COLUMNS, INTERVAL_COLUMNS, ROLE_COLUMNS, SIGNIFICANCE_COLUMNS, basic_census_columns, credit_columns,
};

/// The k that stands for an unknown size, in a file that holds only a number.
pub const BARE_COUNT_K: usize = 0;

/// The numbers of one saved table, or the sum of several.
pub enum SavedContents {
    /// Each size k with its number of graphlets.
    Counts(Vec<(usize, u128)>),
    /// The number of graphlets of each shape.
    Census(Box<SavedCensus>),
    /// How often each vertex has each role in each shape.
    Roles(Box<SavedRoles>),
    /// The number of a pattern's matches at each vertex, edge or pair.
    Credits(Box<SavedCredits>),
    /// The raw sums behind an estimate or a comparison with shuffled graphs.
    Evidence(Box<SavedEvidence>),
    /// How often each vertex or edge has each of the customarily numbered roles.
    Orbits(SavedOrbits),
}

impl SavedContents {
    /// Parses `table` as the kind that its columns indicate. Evidence is not recognised here, since a line above the
    /// table announces it.
    ///
    /// `table.columns` must lack the stamp and the colour columns. `is_stamped` and `has_colors` say which of them the
    /// file had. `first_line` is quoted in the error for an unknown table.
    pub fn parse(table: RawTable, has_colors: HasColors, is_stamped: bool, first_line: &str) -> Result<Self> {
        let RawTable { format, columns, rows } = table;
        let is_uncolored = has_colors == HasColors::NONE;
        if is_uncolored && columns == COUNT_COLUMNS {
            let counts = parse_rows(rows, |cells| Ok((parse_number(&cells[0])?, parse_number(&cells[1])?)))?;
            return Ok(Self::Counts(counts));
        }
        for is_directed in [false, true] {
            if columns == basic_census_columns(is_directed) {
                return Ok(Self::Census(SavedCensus::parse(rows, is_directed, has_colors, format)?.into()));
            }
        }
        if columns == ROLE_COLUMNS {
            return Ok(Self::Roles(SavedRoles::parse(rows, has_colors, format)?.into()));
        }
        for report in [Report::Roles, Report::EdgeRoles, Report::Pairs] {
            if is_uncolored && columns == credit_columns(report) {
                return Ok(Self::Credits(SavedCredits::parse(rows, report, format)?.into()));
            }
        }
        if is_uncolored && let Some(layout) = SavedOrbits::detect_layout(&columns) {
            return Ok(Self::Orbits(SavedOrbits::parse(rows, layout, is_stamped, format)?));
        }
        if columns.ends_with(&INTERVAL_COLUMNS.map(String::from)) {
            bail!("this is an estimate for a whole graph, and only exact tables and partials add up");
        }
        if columns.ends_with(&SIGNIFICANCE_COLUMNS.map(String::from)) {
            bail!(
                "this table was compared with shuffled graphs, and such statistics do not add up; \
                 shards with --partial do"
            );
        }
        bail!(
            "line 1: {} does not start a count, census or orbit table, or one of roles or pairs; \
             listings are joined with cat",
            quoted(first_line)
        )
    }

    /// Returns whether the file held only a number.
    pub fn is_bare_count(&self) -> bool {
        matches!(self, Self::Counts(counts) if matches!(counts[..], [(BARE_COUNT_K, _)]))
    }

    /// Adds the numbers of `other`.
    ///
    /// # Panics
    ///
    /// If `other` is another variant. Equal [descriptions](Self::describe) rule that out.
    pub fn add(&mut self, other: &Self) -> Result<()> {
        match (self, other) {
            (Self::Counts(sums), Self::Counts(counts)) => {
                ensure!(
                    sums.iter().map(|&(k, _)| k).eq(counts.iter().map(|&(k, _)| k)),
                    "its sizes k are not those of the files before it"
                );
                for ((_, sum), &(_, count)) in sums.iter_mut().zip(counts) {
                    *sum = exact::add_or_overflow(*sum, count)?;
                }
            }
            (Self::Census(sum), Self::Census(other)) => sum.add(other)?,
            (Self::Roles(sum), Self::Roles(other)) => sum.add(other)?,
            (Self::Credits(sum), Self::Credits(other)) => sum.add(other)?,
            (Self::Evidence(sum), Self::Evidence(other)) => sum.add(other),
            (Self::Orbits(sum), Self::Orbits(other)) => sum.add(other)?,
            _ => unreachable!("tables with one description are of one kind"),
        }
        Ok(())
    }

    /// Replaces each count by its remainder modulo `modulus`, which must not be zero. Only counts and censuses are ever
    /// saved as residues, so other kinds are left as they are.
    pub fn reduce(&mut self, modulus: u128) {
        match self {
            Self::Counts(counts) => counts.iter_mut().for_each(|(_, count)| *count %= modulus),
            Self::Census(census) => census.reduce(modulus),
            _ => {}
        }
    }

    /// Names the kind of table and its `format` for an error message, as in "a directed census in CSV".
    ///
    /// Two tables are added only if their descriptions are equal, so kinds that do not add up must differ here.
    pub fn describe(&self, format: Format) -> String {
        let format = match format {
            Format::Text => "text",
            Format::Csv => "CSV",
            Format::Jsonl => "JSON Lines",
        };
        match self {
            _ if self.is_bare_count() => "a single count".into(),
            Self::Counts(_) => format!("a table of counts in {format}"),
            Self::Census(census) => {
                let directed = if census.is_directed { "directed " } else { "" };
                format!("a {directed}census{} in {format}", describe_colors(census.has_colors))
            }
            Self::Roles(roles) => {
                format!("a table of roles{} in {format}", describe_colors(roles.has_colors))
            }
            Self::Credits(credits) => {
                let columns = credit_columns(credits.report).join(" ");
                format!("a pattern's table with the columns {columns} in {format}")
            }
            Self::Evidence(evidence) => format!("a partial of {} for {format}", evidence.preamble["partial"]),
            Self::Orbits(orbits) => format!("a table of {} orbits in {format}", orbits.layout.orbit_count),
        }
    }
}

fn describe_colors(has_colors: HasColors) -> &'static str {
    match (has_colors.vertices, has_colors.edges) {
        (false, false) => "",
        (true, false) => " with coloured vertices",
        (false, true) => " with coloured edges",
        (true, true) => " with coloured vertices and edges",
    }
}
