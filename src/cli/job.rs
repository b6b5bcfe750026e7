//! From raw flags to a job. Whatever the library or the command objects to ends the process with the
//! reason and exit code 2.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::CommandFactory;
use clap::error::ErrorKind;

use super::args::{Cli, InputArgs, MatchArgs, OutputArgs, SearchArgs, SharedArgs};
use super::files::named_file;
use super::messages::Messages;
use super::pattern;
use crate::api::{Doubt, Graph, Pattern, Question, Reader, Report};
use crate::enumerate::Kind;
use crate::input::display_name;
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
            if input.file.is_some() {
                refuse("match", "-f gives the pattern, so the only other argument is the graph's FILE");
            }
            input.file = args.pattern.map(PathBuf::from);
            if named_file(&args.pattern_file).or(named_file(&input.file)).is_none() {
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
        let mut job = Self::new("match", (Question::matching(pattern), report), false, args.shared);
        job.input.further_files.extend(args.pattern_file);
        Ok(Self { is_range: args.k.is_some_and(|k| k.is_range), has_pattern: true, ..job })
    }

    /// Adds what every search takes to a `question`, which may be one that `draws` at random.
    fn new(command: &str, (question, report): (Question, Report), draws: bool, args: SharedArgs) -> Self {
        let directed = args.input.directed;
        let mut input = Input::new(command, args.input);
        input.reader = args.threads.into_iter().map(usize::from).fold(input.reader, Reader::threads);
        let mut question = question.directed(directed).with_colors(input.colors);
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
        if args.stamp && (args.shuffles.is_some() || draws) {
            refuse(
                command,
                "--stamp marks a table for `graphlets merge`, and the statistics of --shuffles and --estimate do not add up",
            );
        }
        if args.seed.is_some() && args.shuffles.is_none() && !draws {
            refuse(
                command,
                "--seed is for what is random, and without --estimate, --sample or --shuffles nothing is",
            );
        }
        question.check(report).unwrap_or_else(|error| refuse(command, &error.to_string()));
        args.output.check(command);
        Self {
            question,
            report,
            is_range: false,
            has_pattern: false,
            shard: args.shard.unwrap_or(Shard::WHOLE),
            stamp: args.stamp,
            shows_shapes: false,
            format: args.output_format,
            output: args.output,
            input,
            stats: args.stats,
            messages: Messages { quiet: args.quiet },
        }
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
    pub reader: Reader,
    strict: bool,
    /// The table of its vertices, and the pattern.
    further_files: Vec<PathBuf>,
    /// Whether the vertices get colours, and the edges.
    pub colors: [bool; 2],
}

impl Input {
    pub fn new(command: &str, args: InputArgs) -> Self {
        if args.header && args.no_header {
            refuse(command, "--header and --no-header contradict each other");
        }
        let mut reader = args.input_format.into_iter().fold(
            Reader::new().strict(args.strict).directed(args.directed).bipartite(args.bipartite),
            Reader::format,
        );
        reader =
            args.columns.into_iter().fold(reader, |reader, [first, second]| reader.columns(first, second));
        reader = args.delimiter.into_iter().fold(reader, Reader::delimiter);
        reader = args.sides.into_iter().fold(reader, Reader::sides);
        reader = args.member.into_iter().fold(reader, Reader::member);
        reader = args.tests.into_iter().fold(reader, Reader::only_where);
        let colors = [args.vertex_colors.is_some(), args.edge_colors.is_some()];
        reader = args.vertex_colors.into_iter().fold(reader, Reader::vertex_colors);
        reader = args.edge_colors.into_iter().fold(reader, Reader::edge_colors);
        reader = args.vertices.iter().fold(reader, Reader::vertices);
        if args.header || args.no_header {
            reader = reader.header(args.header);
        }
        reader.check().unwrap_or_else(|error| refuse(command, &error.to_string()));
        Self {
            path: named_file(&args.file).map(PathBuf::from),
            reader,
            strict: args.strict,
            further_files: Vec::from_iter(args.vertices),
            colors,
        }
    }

    /// The files that it reads, among which `None` is standard input.
    pub fn files(&self) -> Vec<Option<&Path>> {
        [self.path.as_deref()]
            .into_iter()
            .chain(self.further_files.iter().map(|path| Some(path.as_path())))
            .collect()
    }

    /// How messages name it.
    pub fn name(&self) -> String {
        display_name(self.path.as_deref())
    }

    /// Reads the graph, and says in one note what was guessed or dropped, and then what looks wrong.
    pub fn read(&self, messages: Messages) -> Result<Graph> {
        let graph = match &self.path {
            Some(path) => self.reader.read(path)?,
            None => self.reader.read_from(std::io::stdin(), &self.name())?,
        };
        messages.of_reading(&self.name(), &graph);
        graph.warnings().iter().for_each(|warning| messages.warn(&format!("{}: {warning}", self.name())));
        Ok(graph)
    }

    /// Says some `doubts`, or under `--strict` fails with them.
    pub fn warn(&self, doubts: &[Doubt], messages: Messages) -> Result<()> {
        let fatal = Vec::from_iter(
            doubts.iter().filter(|doubt| self.strict && doubt.is_strict).map(|doubt| &doubt.text[..]),
        );
        ensure!(fatal.is_empty(), "{}: {} (an error under --strict)", self.name(), fatal.join("; "));
        doubts.iter().for_each(|doubt| messages.warn(&format!("{}: {}", self.name(), doubt.text)));
        Ok(())
    }
}

pub fn refuse(command: &str, reason: &str) -> ! {
    let mut cli = Cli::command();
    cli.build();
    let mut command = cli.find_subcommand(command).cloned().unwrap_or(cli);
    command.error(ErrorKind::ArgumentConflict, reason).exit()
}
