//! The answer to a job that asks for a table: computing it with the library, and passing it to the right writer.
//!
//! A listing is streamed instead, and never becomes an [`Answer`].

use std::ops::ControlFlow;

use crate::api::{
    Census, Counts, Credits, EdgeOrbits, Error, Evidence, Graph, Orbits, Question, Report, Roles,
};
use crate::output::{self, Format, TableOutput};
use crate::run::Shard;

use super::job::Job;

/// One table's numbers. A census counts the graphlets of each *shape* (isomorphism class). *Roles* are the positions in
/// a shape or a pattern, up to automorphism, and *orbits* are roles with customary numbers.
pub enum Answer<'a> {
    Counts(Counts),
    Census(Census),
    Orbits(Orbits<'a>),
    EdgeOrbits(EdgeOrbits<'a>),
    Roles(Roles<'a>),
    /// The roles, edge roles or pairs of `graphlets match`.
    Credits(Credits<'a>),
    /// The raw sums of the shuffles or draws of one `--partial` run, from which `merge` computes the statistics.
    Evidence(Evidence),
}

impl<'a> Answer<'a> {
    /// Computes the table that `job` asks for. `question` is the job's own, with a monitor and perhaps other threads.
    pub fn compute(job: &Job, question: &Question, graph: &'a Graph) -> Result<Self, Error> {
        Ok(match job.report {
            report if job.is_partial && question.is_estimated_or_shuffled() => {
                Self::Evidence(question.evidence(report, graph)?)
            }
            Report::Listing | Report::Counts => Self::Counts(question.counts(graph)?),
            Report::Census => Self::Census(question.census(graph)?),
            Report::Orbits => Self::Orbits(question.orbits(graph)?),
            Report::EdgeOrbits => Self::EdgeOrbits(question.edge_orbits(graph)?),
            Report::Roles if !job.has_pattern => Self::Roles(question.roles(graph)?),
            Report::Roles | Report::EdgeRoles | Report::Pairs => {
                Self::Credits(question.credits(job.report, graph)?)
            }
        })
    }

    /// Returns the number of graphlets or matches that the table covers, for `--stats`.
    pub fn graphlets(&self) -> u128 {
        match self {
            Self::Counts(counts) => counts.total_graphlets(),
            Self::Census(census) => census.total_graphlets(),
            Self::Orbits(orbits) => orbits.total_graphlets(),
            Self::EdgeOrbits(orbits) => orbits.total_graphlets(),
            Self::Roles(roles) => roles.census().total_graphlets(),
            Self::Credits(credits) => credits.total_matches(),
            Self::Evidence(_) => 0,
        }
    }

    /// Draws a census or roles. Other answers have no picture, and the job refuses `--plot` for them.
    pub fn to_svg(&self) -> String {
        match self {
            Self::Census(census) => census.to_svg(),
            Self::Roles(roles) => roles.to_svg(),
            _ => String::new(),
        }
    }

    /// Writes the table in the format and to the target that `page` has. Breaks if the target takes no more output.
    pub fn write(&self, job: &Job, graph: &Graph, page: TableOutput) -> ControlFlow<()> {
        // A *partial* (the intermediate result that `--partial` saves) is always JSON Lines. Its first line tells
        // `merge` how to add it up, and which format was asked for.
        let preamble = job
            .is_partial
            .then(|| output::table_preamble(page.format, job.question.partial_arithmetic(job.report, graph)));
        let table = preamble.as_deref().map_or(page, |preamble| TableOutput {
            format: Format::Jsonl,
            preamble,
            ..page
        });
        // A *shard* is one part of a divided job. In JSON Lines, its empty table gets a placeholder row, so that
        // `merge` can tell what it is.
        let is_shard = job.shard != Shard::WHOLE;
        match self {
            Self::Counts(counts) => output::write_counts(counts, !job.is_range, table),
            Self::Census(census) => output::write_census(census, is_shard, table),
            // A row begins with one label for a vertex, and with two for an edge.
            Self::Orbits(orbits) => output::write_orbits(
                [1, orbits.width()],
                orbits.rows().map(|(label, counts)| ([label], counts)),
                table,
            ),
            Self::EdgeOrbits(orbits) => output::write_orbits([2, orbits.width()], orbits.rows(), table),
            Self::Roles(roles) => output::write_roles(
                &roles.table,
                |vertex| roles.label(vertex),
                &roles.legend,
                is_shard,
                table,
            ),
            Self::Credits(credits) => {
                let rows = (job.report, &credits.role_names[..], &credits.rows[..]);
                output::write_credits(rows, |vertex| credits.label(vertex), is_shard, table)
            }
            // Evidence writes its own first line, so it takes `page` and not `table`.
            Self::Evidence(evidence) => output::write_evidence(evidence, job.report, page),
        }
    }
}
