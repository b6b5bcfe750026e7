//! From raw flags to a job. Whatever the library or the command objects to ends the process with the
//! reason and exit code 2.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::CommandFactory;
use clap::error::ErrorKind;

use super::args::{Cli, InputArgs, OutputArgs, SearchArgs};
use super::files::named_file;
use super::messages::Messages;
use crate::api::{Graph, Question, Reader, Report};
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
    pub shard: Shard,
    pub stamp: bool,
    pub shows_shapes: bool,
    pub format: output::Format,
    pub output: OutputArgs,
    pub input: Input,
    pub stats: bool,
    pub messages: Messages,
}

impl Job {
    pub fn new(kind: Kind, args: SearchArgs) -> Self {
        let command = if kind == Kind::Vertex { "vertex" } else { "edge" };
        let tables = [
            (args.count, Report::Counts),
            (args.census, Report::Census),
            (args.orbits, Report::Orbits),
            (args.edge_orbits, Report::EdgeOrbits),
            (args.roles, Report::Roles),
        ];
        let report = match Vec::from_iter(tables.into_iter().filter(|&(is_asked, _)| is_asked))[..] {
            [] => Report::Listing,
            [(_, report)] => report,
            _ => refuse(
                command,
                "--count, --census, --orbits, --edge-orbits and --roles each write a table of their own, so choose one",
            ),
        };
        let directed = args.input.directed;
        let mut input = Input::new(command, args.input);
        input.reader = args.threads.into_iter().map(usize::from).fold(input.reader, Reader::threads);
        let mut question = Question::with_sizes(kind, args.k.smallest..=args.k.largest)
            .even_delay(args.even_delay)
            .directed(directed)
            .with_colors(input.colors)
            .estimate(args.estimate)
            .role_order(args.role_order)
            .shows_shapes(args.show_shape);
        question = args.shape.into_iter().fold(question, Question::shape);
        question = args.shuffles.into_iter().fold(question, Question::shuffles);
        question = args.null.into_iter().fold(question, Question::null);
        question = args.draws.into_iter().fold(question, Question::draws);
        question = args.sample.into_iter().fold(question, Question::sample);
        question = args.seed.into_iter().fold(question, Question::seed);
        question = args.containing.into_iter().fold(question, Question::containing);
        question = args.limit.into_iter().fold(question, Question::limit);
        question = args.threads.into_iter().map(usize::from).fold(question, Question::threads);
        question =
            args.shard.into_iter().fold(question, |question, shard| question.shard(shard.index, shard.count));
        if args.output.plot.is_some() && !matches!(report, Report::Census | Report::Roles) {
            refuse(command, "--plot draws a census, so it needs --census or --roles");
        }
        if args.stamp && report == Report::Listing {
            refuse(
                command,
                "--stamp marks a table for `graphlets merge`; a listing's shards are joined with cat",
            );
        }
        if args.stamp && (args.shuffles.is_some() || args.estimate) {
            refuse(
                command,
                "--stamp marks a table for `graphlets merge`, and the statistics of --shuffles and --estimate do not add up",
            );
        }
        if args.seed.is_some() && args.shuffles.or(args.sample).is_none() && !args.estimate {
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
            is_range: args.k.is_range,
            shard: args.shard.unwrap_or(Shard::WHOLE),
            stamp: args.stamp,
            shows_shapes: args.show_shape,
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
    vertices: Option<PathBuf>,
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
            vertices: args.vertices,
            colors,
        }
    }

    /// The files that it reads, among which `None` is standard input.
    pub fn files(&self) -> Vec<Option<&Path>> {
        [self.path.as_deref()].into_iter().chain(self.vertices.as_deref().map(Some)).collect()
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
        let notes = graph.notes().iter().filter(|note| !graph.warnings().contains(note));
        let notes: Vec<&str> = notes.map(String::as_str).collect();
        if !notes.is_empty() {
            messages.note(&format!("{}: {}", self.name(), notes.join("; ")));
        }
        self.warn(graph.warnings(), messages)?;
        Ok(graph)
    }

    /// Says some further `warnings`, or under `--strict` fails with them.
    pub fn warn(&self, warnings: &[String], messages: Messages) -> Result<()> {
        ensure!(
            !self.strict || warnings.is_empty(),
            "{}: {} (an error under --strict)",
            self.name(),
            warnings.join("; ")
        );
        warnings.iter().for_each(|warning| messages.warn(&format!("{}: {warning}", self.name())));
        Ok(())
    }
}

pub fn refuse(command: &str, reason: &str) -> ! {
    let mut cli = Cli::command();
    cli.build();
    let mut command = cli.find_subcommand(command).cloned().unwrap_or(cli);
    command.error(ErrorKind::ArgumentConflict, reason).exit()
}
