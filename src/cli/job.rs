//! From raw flags to a job. Whatever the library or the command objects to ends the process with the
//! reason and exit code 2.

use std::num::NonZero;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::args::{MatchArgs, OutputArgs, SearchArgs, SharedArgs};
use super::files::named_file;
use super::input::Input;
use super::messages::Messages;
use super::pattern;
use super::usage::refuse;
use crate::api::{Pattern, Question, Reader, Report};
use crate::enumerate::Kind;
use crate::output;
use crate::run::Shard;

/// A question, and what the command adds to it: where from, where to, and how loudly.
pub struct Job {
    pub question: Question,
    pub report: Report,
    /// Whether `-k` was written as a range, and so asks for a table.
    pub is_range: bool,
    pub has_pattern: bool,
    pub shard: Shard,
    pub stamp: bool,
    pub is_partial: bool,
    pub threads: Option<NonZero<usize>>,
    pub shows_shapes: bool,
    pub format: output::Format,
    pub output: OutputArgs,
    pub input: Input,
    pub stats: bool,
    pub messages: Messages,
}

/// The one of the `tables` that is asked for, or else the listing.
fn report_among(command: &str, tables: &[(bool, &str, Report)]) -> Report {
    match Vec::from_iter(tables.iter().filter(|(is_asked, ..)| *is_asked))[..] {
        [] => Report::Listing,
        [&(.., report)] => report,
        _ => {
            let flags = Vec::from_iter(tables.iter().map(|&(_, flag, _)| flag));
            let (first, last) = (flags[..flags.len() - 1].join(", "), flags[flags.len() - 1]);
            refuse(command, &format!("{first} and {last} each write a table of their own, so choose one"))
        }
    }
}

impl Job {
    /// That of `graphlets vertex` or `graphlets edge`.
    pub fn of_graphlets(kind: Kind, args: SearchArgs) -> Self {
        let command = if kind == Kind::Vertex { "vertex" } else { "edge" };
        let tables = [
            (args.count, "--count", Report::Counts),
            (args.census, "--census", Report::Census),
            (args.orbits, "--orbits", Report::Orbits),
            (args.edge_orbits, "--edge-orbits", Report::EdgeOrbits),
            (args.roles, "--roles", Report::Roles),
        ];
        let report = report_among(command, &tables);
        let mut question = Question::with_sizes(kind, args.k.smallest..=args.k.largest)
            .even_delay(args.even_delay)
            .estimate(args.estimate)
            .role_order(args.role_order)
            .shows_shapes(args.show_shape);
        question = args.shape.into_iter().fold(question, Question::shape);
        question = args.fdr.into_iter().fold(question, Question::fdr);
        question = args.draws.into_iter().fold(question, Question::draws);
        question = args.sample.into_iter().fold(question, Question::sample);
        // Directions have no part in a list of the edges, but they decide which rows --combine takes together.
        let are_plain_edges =
            kind != Kind::Vertex && args.k.largest == 1 && report == Report::Listing && !args.show_shape;
        question = question.directed(args.shared.input.directed && !are_plain_edges);
        if args.shared.output.plot.is_some() && !matches!(report, Report::Census | Report::Roles) {
            refuse(command, "--plot draws a census, so it needs --census or --roles");
        }
        let job = Self::new(command, (question, report), args.estimate || args.sample.is_some(), args.shared);
        Self { is_range: args.k.is_range, shows_shapes: args.show_shape, ..job }
    }

    /// That of `graphlets match`. Fails if the pattern's file cannot be read.
    pub fn of_pattern(mut args: MatchArgs) -> Result<Self> {
        let tables = [
            (args.count, "--count", Report::Counts),
            (args.roles, "--roles", Report::Roles),
            (args.edge_roles, "--edge-roles", Report::EdgeRoles),
            (args.pairs, "--pairs", Report::Pairs),
        ];
        let (report, input) = (report_among("match", &tables), &mut args.shared.input);
        if args.shared.output.plot.is_some() {
            refuse("match", "--plot draws a census, which `graphlets vertex --census` takes");
        }
        let pattern = if args.pattern_file.is_some() {
            let files = &mut args.shared.graphs.files;
            files.splice(0..0, args.pattern.map(PathBuf::from));
            let reads_stdin = files.is_empty() || files.iter().any(|file| file == Path::new("-"));
            if named_file(&args.pattern_file).is_none() && reads_stdin {
                refuse("match", "the pattern and the graph cannot both come from standard input");
            }
            pattern::read(named_file(&args.pattern_file), input, Messages { quiet: args.shared.quiet })?
        } else {
            Pattern::new(&args.pattern.unwrap_or_default().to_string_lossy())
        };
        let pattern =
            pattern.unwrap_or_else(|error| refuse("match", &error.to_string())).induced(args.induced);
        let pattern = args.k.into_iter().fold(pattern, |pattern, k| pattern.sizes(k.smallest..=k.largest));
        input.directed |= pattern.is_directed();
        let question = Question::matching(pattern).directed(input.directed);
        let mut job = Self::new("match", (question, report), false, args.shared);
        job.input.further_files.extend(args.pattern_file);
        Ok(Self { is_range: args.k.is_some_and(|k| k.is_range), has_pattern: true, ..job })
    }

    /// Adds what every search takes to a `question`, which may be one that `draws` at random.
    fn new(command: &str, (question, report): (Question, Report), draws: bool, args: SharedArgs) -> Self {
        let mut input = Input::new(command, args.graphs, args.input);
        input.reader = args.threads.into_iter().map(usize::from).fold(input.reader, Reader::threads);
        let mut question = question.partial(args.partial).with_colors(input.colors);
        question = args.shuffles.into_iter().fold(question, Question::shuffles);
        question = args.null.into_iter().fold(question, Question::null);
        question = args.seed.into_iter().fold(question, Question::seed);
        question = args.containing.into_iter().fold(question, Question::containing);
        question = args.limit.into_iter().fold(question, Question::limit);
        question = args.threads.into_iter().map(usize::from).fold(question, Question::threads);
        question =
            args.shard.into_iter().fold(question, |question, shard| question.shard(shard.index, shard.count));
        if args.stamp && report == Report::Listing {
            refuse(
                command,
                "--stamp marks a table for `graphlets merge`; a listing's shards are joined with cat",
            );
        }
        if args.stamp && !args.partial && (args.shuffles.is_some() || draws) {
            refuse(
                command,
                "--stamp marks a table for `graphlets merge`, and the statistics of --shuffles and --estimate do not add up; what --partial saves does",
            );
        }
        if args.seed.is_some() && args.shuffles.is_none() && !draws {
            refuse(
                command,
                "--seed is for what is random, and without --estimate, --sample or --shuffles nothing is",
            );
        }
        let has_plot = args.output.plot.is_some();
        let objection = match () {
            () if args.partial && has_plot => {
                Some("a partial is no table yet, so give --plot to `graphlets merge`")
            }
            () if !input.has_many() => None,
            () if report == Report::Listing => Some(
                "several graphs give one table, so ask for one, such as --count; a listing is of one graph",
            ),
            () if has_plot => Some("--plot draws the table of one graph; `graphlets compare` draws several"),
            () if args.shard.is_some() || args.stamp => {
                Some("--shard and --stamp divide the job of one graph; divide several by their files")
            }
            () => None,
        };
        objection.inspect(|reason| refuse(command, reason));
        question.check(report).unwrap_or_else(|error| refuse(command, &error.to_string()));
        args.output.check(command);
        Self {
            question,
            report,
            is_range: false,
            has_pattern: false,
            shard: args.shard.unwrap_or(Shard::WHOLE),
            stamp: args.stamp || args.partial,
            is_partial: args.partial,
            threads: args.threads,
            shows_shapes: false,
            format: args.output_format,
            output: args.output,
            input,
            stats: args.stats,
            messages: Messages { quiet: args.quiet },
        }
    }
}
