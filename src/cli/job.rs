//! From raw flags to a job that makes sense. A combination that does not ends the process with the
//! reason and exit code 2.

use std::num::NonZero;
use std::path::PathBuf;

use anyhow::Result;
use clap::CommandFactory;
use clap::error::ErrorKind;

use super::args::{Cli, InputArgs, OutputArgs, SearchArgs};
use super::files::named_file;
use super::tell;
use super::values::Sizes;
use crate::enumerate::{Kind, Plan, Shard};
use crate::input::{self, Reading};
use crate::output;
use crate::tally::{LARGEST_IN_ATLAS, MAX_SHAPE_VERTICES, largest_census};

/// More threads than this only cost memory.
const MAX_THREADS: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Report {
    Listing,
    Count,
    Census,
    Orbits,
}

pub struct Job {
    pub kind: Kind,
    pub sizes: Sizes,
    pub containing: Option<String>,
    pub limit: Option<u64>,
    pub shard: Shard,
    pub report: Report,
    pub format: output::Format,
    pub output: OutputArgs,
    pub input: Input,
    pub threads: usize,
    pub stats: bool,
    pub even_delay: bool,
    pub quiet: bool,
}

impl Job {
    pub fn new(kind: Kind, args: SearchArgs) -> Self {
        let command = if kind == Kind::Vertex { "vertex" } else { "edge" };
        let report = match (args.count, args.census, args.orbits) {
            (false, false, false) => Report::Listing,
            (true, false, false) => Report::Count,
            (false, true, false) => Report::Census,
            (false, false, true) => Report::Orbits,
            _ => refuse(
                command,
                "--count, --census and --orbits each write a table of their own, so choose one",
            ),
        };
        let default_threads = || {
            if report == Report::Listing { 1 } else { Plan::on_every_core().threads }
        };
        let job = Self {
            kind,
            sizes: args.k,
            containing: args.containing,
            limit: args.limit,
            shard: args.shard.unwrap_or(Shard::WHOLE),
            report,
            format: args.output_format,
            output: args.output,
            input: Input::new(command, args.input),
            threads: args.threads.map_or_else(default_threads, NonZero::get).min(MAX_THREADS),
            stats: args.stats,
            even_delay: args.even_delay,
            quiet: args.quiet,
        };
        job.objection().inspect(|reason| refuse(command, reason));
        job.output.check(command);
        job
    }

    fn objection(&self) -> Option<String> {
        let Sizes { smallest, largest, is_range } = self.sizes;
        let reason = match self.report {
            Report::Listing | Report::Count | Report::Orbits if self.output.plot.is_some() => {
                "--plot draws a census, so it needs --census"
            }
            Report::Listing => return None,
            _ if self.limit.is_some() => {
                "--limit cuts a listing short; a table of only some graphlets would mean nothing"
            }
            _ if self.even_delay => {
                "--even-delay paces a listing; a table is written at once when it is complete"
            }
            Report::Census if largest > largest_census(self.kind) => {
                let limit = largest_census(self.kind);
                return Some(format!(
                    "--census tells apart shapes of up to {MAX_SHAPE_VERTICES} vertices, so the limit for -k is {limit}; --count has none"
                ));
            }
            Report::Orbits if self.kind != Kind::Vertex => {
                "orbits are defined for induced subgraphs, so use `graphlets vertex --orbits`"
            }
            Report::Orbits if !(2..=LARGEST_IN_ATLAS).contains(&largest) => {
                "--orbits needs -k from 2 to 5, the sizes whose orbits have numbers"
            }
            Report::Orbits if is_range && smallest != 2 => {
                "--orbits always covers every size from 2 to K, so give -k a single K"
            }
            _ => return None,
        };
        Some(reason.into())
    }
}

impl OutputArgs {
    pub fn check(&self, command: &str) {
        let extension = self.plot.as_ref().and_then(|plot| plot.extension());
        if extension.is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
            refuse(
                command,
                "--plot writes SVG, so its file should end in .svg; rsvg-convert makes PDF or PNG from that",
            );
        }
        if self.plot.is_some() && self.shares_one_file() {
            refuse(command, "the table and --plot would go to the same place; give each a file of its own");
        }
    }
}

/// Where the graph comes from, and how to read it.
pub struct Input {
    /// `None` for standard input.
    pub path: Option<PathBuf>,
    options: input::Options,
}

impl Input {
    pub fn new(command: &str, args: InputArgs) -> Self {
        if args.header && args.no_header {
            refuse(command, "--header and --no-header contradict each other");
        }
        if args.no_header
            && args.columns.iter().flatten().any(|column| matches!(column, input::Column::Name(_)))
        {
            refuse(command, "with --no-header the columns have no names, so give --columns as numbers");
        }
        let header = (args.header || args.no_header).then_some(args.header);
        let options = input::Options {
            format: args.input_format,
            columns: args.columns,
            delimiter: args.delimiter,
            header,
        };
        if let Some(format) =
            options.format.filter(|&format| format != input::Format::EdgeList && options.describes_a_table())
        {
            let name = format.name();
            refuse(
                command,
                &format!(
                    "--columns, --delimiter, --header and --no-header describe an edge list; {name} has a fixed layout"
                ),
            );
        }
        Self { path: named_file(&args.file).map(PathBuf::from), options }
    }

    /// Reads the graph, and says in one note what was guessed or dropped.
    pub fn read(&self, quiet: bool) -> Result<Reading> {
        let reading = input::read(self.path.as_deref(), &self.options)?;
        if !quiet && !reading.notes.is_empty() {
            tell(&format!(
                "graphlets: note: {}: {}",
                input::display_name(self.path.as_deref()),
                reading.notes.join("; ")
            ));
        }
        Ok(reading)
    }
}

fn refuse(command: &str, reason: &str) -> ! {
    let mut cli = Cli::command();
    cli.build();
    let mut command = cli.find_subcommand(command).cloned().unwrap_or(cli);
    command.error(ErrorKind::ArgumentConflict, reason).exit()
}
