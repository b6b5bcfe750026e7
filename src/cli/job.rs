//! Turning the flags of `vertex`, `edge` and `match` into a checked [`Job`].
//!
//! The library's `Question::check` decides whether a question makes sense. This file checks only the flags that the
//! library does not have, such as `--plot` and `--stamp`. Either kind of objection exits with a usage error.

use std::num::NonZero;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::args::{MatchArgs, OutputArgs, SearchArgs, SharedArgs};
use super::console::Console;
use super::input::{Input, SetIfGiven};
use super::outputs::named_file;
use super::pattern_file;
use super::usage::usage_error;
use crate::api::{Pattern, Question, Reader, Report};
use crate::enumerate::Kind;
use crate::output;
use crate::run::Shard;

/// A question for the library, with the input and the output that the command adds to it.
pub struct Job {
    pub question: Question,
    /// What to write: the listing, or one kind of table.
    pub report: Report,
    /// Whether `-k` was written as a range. `--count` then prints a table, and otherwise a bare number.
    pub is_range: bool,
    /// Whether this is `graphlets match`.
    pub has_pattern: bool,
    /// The part of the work that `--shard` selects.
    pub shard: Shard,
    /// Whether the table gets a stamp: a record of the graph, the question and the shard, which `merge` checks.
    pub stamp: bool,
    /// Whether `--partial` was given, so that the table is written in the form that only `merge` reads.
    pub is_partial: bool,
    /// `None` means every core.
    pub threads: Option<NonZero<usize>>,
    /// Whether `--show-shape` was given.
    pub shows_shapes: bool,
    pub format: output::Format,
    pub output: OutputArgs,
    pub input: Input,
    /// Whether `--stats` was given.
    pub stats: bool,
    pub console: Console,
}

/// Returns the report that the user chose, or the listing if none. Exits with a usage error if there are several. Each
/// of the `choices` says whether its flag was given, names the flag, and has its report.
fn chosen_report(command: &str, choices: &[(bool, &str, Report)]) -> Report {
    match Vec::from_iter(choices.iter().filter(|(is_given, ..)| *is_given))[..] {
        [] => Report::Listing,
        [&(.., report)] => report,
        _ => {
            let flags = Vec::from_iter(choices.iter().map(|&(_, flag, _)| flag));
            let (first, last) = (flags[..flags.len() - 1].join(", "), flags[flags.len() - 1]);
            usage_error(
                command,
                &format!("{first} and {last} each write a table of their own, so choose one"),
            )
        }
    }
}

impl Job {
    /// Builds the job of `graphlets vertex` or `graphlets edge`.
    pub fn for_graphlets(kind: Kind, args: SearchArgs) -> Self {
        let command = if kind == Kind::Vertex { "vertex" } else { "edge" };
        let choices = [
            (args.count, "--count", Report::Counts),
            (args.census, "--census", Report::Census),
            (args.orbits, "--orbits", Report::Orbits),
            (args.edge_orbits, "--edge-orbits", Report::EdgeOrbits),
            (args.roles, "--roles", Report::Roles),
        ];
        let report = chosen_report(command, &choices);
        // Edge graphlets cannot be directed. But `edge -k 1` just lists the edges, and may still need --directed for
        // reading, where it decides which rows --combine takes together.
        let lists_plain_edges =
            kind != Kind::Vertex && args.k.largest == 1 && report == Report::Listing && !args.show_shape;
        let question = Question::with_sizes(kind, args.k.smallest..=args.k.largest)
            .directed(args.shared.input.directed && !lists_plain_edges)
            .disconnected(args.disconnected)
            .even_delay(args.even_delay)
            .estimate(args.estimate)
            .role_order(args.role_order)
            .shows_shapes(args.show_shape)
            .set_if_given(args.fdr, Question::fdr)
            .set_if_given(args.draws, Question::draws)
            .set_if_given(args.sample, Question::sample);
        let question = args.shape.into_iter().fold(question, Question::shape);
        if args.shared.output.plot.is_some() && !matches!(report, Report::Census | Report::Roles) {
            usage_error(command, "--plot draws a census, so it needs --census or --roles");
        }
        let draws_at_random = args.estimate || args.sample.is_some();
        let job = Self::new(command, question, report, draws_at_random, args.shared);
        Self { is_range: args.k.is_range, shows_shapes: args.show_shape, ..job }
    }

    /// Builds the job of `graphlets match`. Fails if the pattern's file cannot be read.
    pub fn for_pattern(mut args: MatchArgs) -> Result<Self> {
        let choices = [
            (args.count, "--count", Report::Counts),
            (args.roles, "--roles", Report::Roles),
            (args.edge_roles, "--edge-roles", Report::EdgeRoles),
            (args.pairs, "--pairs", Report::Pairs),
        ];
        let report = chosen_report("match", &choices);
        if args.shared.output.plot.is_some() {
            usage_error("match", "--plot draws a census, which `graphlets vertex --census` takes");
        }
        let pattern = if args.pattern_file.is_some() {
            // With -f there is no PATTERN argument, so what the parser took for one is the first graph file.
            let files = &mut args.shared.graphs.files;
            if let Some(first_file) = args.pattern {
                files.insert(0, PathBuf::from(first_file));
            }
            let path = named_file(&args.pattern_file);
            if path.is_none() && (files.is_empty() || files.iter().any(|file| file == Path::new("-"))) {
                usage_error("match", "the pattern and the graph cannot both come from standard input");
            }
            pattern_file::read(path, &args.shared.input, Console { quiet: args.shared.quiet })?
        } else {
            Pattern::new(&args.pattern.unwrap_or_default().to_string_lossy())
        };
        let pattern = pattern
            .unwrap_or_else(|error| usage_error("match", &error.to_string()))
            .induced(args.induced)
            .set_if_given(args.k, |pattern, k| pattern.sizes(k.smallest..=k.largest));
        // A pattern with arcs implies --directed.
        args.shared.input.directed |= pattern.is_directed();
        let question = Question::matching(pattern.clone())
            .directed(args.shared.input.directed)
            .set_if_given(args.between, |question, [first, second]| question.between(first, second));
        let mut job = Self::new("match", question, report, false, args.shared);
        job.input.reader = job.input.reader.tests_of(&pattern);
        job.input.reader.check().unwrap_or_else(|error| usage_error("match", &error.to_string()));
        job.input.other_files.extend(args.pattern_file);
        Ok(Self { is_range: args.k.is_some_and(|k| k.is_range), has_pattern: true, ..job })
    }

    /// Adds the flags that all three subcommands share to `question`, and checks the whole. The caller still has to set
    /// `is_range`, `has_pattern` and `shows_shapes`. `draws_at_random` says whether `--estimate` or `--sample` was
    /// given.
    fn new(
        command: &str,
        question: Question,
        report: Report,
        draws_at_random: bool,
        args: SharedArgs,
    ) -> Self {
        let threads = args.threads.map(usize::from);
        let mut input = Input::new(command, args.graphs, args.input);
        input.reader = input.reader.set_if_given(threads, Reader::threads);
        input.set_groups(command, args.groups.as_deref());
        let against = input.random_graphs(command, args.against);
        let is_random = args.shuffles.is_some() || draws_at_random;
        let has_statistics = is_random || against.is_some();
        let question = question
            .partial(args.partial)
            .expecting_colors(input.colors)
            .set_if_given(args.shuffles, Question::shuffles)
            .set_if_given(args.null, Question::null)
            .set_if_given(args.groups, |question, _| question.expecting_groups())
            .set_if_given(against, Question::against)
            .set_if_given(args.seed, Question::seed)
            .set_if_given(args.containing, Question::containing)
            .set_if_given(args.limit, Question::limit)
            .set_if_given(threads, Question::threads)
            .set_if_given(args.shard, |question, shard| question.shard(shard.index, shard.count));

        let is_listing = report == Report::Listing;
        let has_plot = args.output.plot.is_some();
        let conflicts = [
            (
                args.stamp && is_listing,
                "--stamp marks a table for `graphlets merge`; a listing's shards are joined with cat",
            ),
            (
                args.stamp && !args.partial && has_statistics,
                "--stamp marks a table for `graphlets merge`, and the statistics of --shuffles, --against and --estimate do not add up; what --partial saves does",
            ),
            (
                args.seed.is_some() && !is_random,
                "--seed is for what is random, and without --estimate, --sample or --shuffles nothing is",
            ),
            (args.partial && has_plot, "a partial is no table yet, so give --plot to `graphlets merge`"),
            (
                input.has_many() && is_listing,
                "several graphs give one table, so ask for one, such as --count; a listing is of one graph",
            ),
            (
                input.has_many() && has_plot,
                "--plot draws the table of one graph; `graphlets compare` draws several",
            ),
            (
                input.has_many() && (args.shard.is_some() || args.stamp),
                "--shard and --stamp divide the job of one graph; divide several by their files",
            ),
        ];
        if let Some((_, reason)) = conflicts.iter().find(|(applies, _)| *applies) {
            usage_error(command, reason);
        }
        question.check(report).unwrap_or_else(|error| usage_error(command, &error.to_string()));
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
            console: Console { quiet: args.quiet },
        }
    }
}
