//! The input of a subcommand: its file arguments, and a [`Reader`] set up from the flags for reading.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::args::{GraphsArgs, InputArgs};
use super::console::Console;
use super::usage::usage_error;
use crate::api::{Graph, RandomGraphs, Reader};
use crate::input::{Remark, display_name, graph_files_unless_data_set};

/// Applies an optional flag to one of the library's builders.
pub trait SetIfGiven: Sized {
    /// Returns `set(self, value)` if there is a value, and otherwise `self`.
    fn set_if_given<T>(self, value: Option<T>, set: impl FnOnce(Self, T) -> Self) -> Self {
        match value {
            Some(value) => set(self, value),
            None => self,
        }
    }
}

impl<Builder> SetIfGiven for Builder {}

pub struct Input {
    /// The graph files, of which there is at least one. `None` is standard input. A folder has been replaced by its files,
    /// unless it has none or holds a TU data set.
    pub paths: Vec<Option<PathBuf>>,
    /// Whether `--each` or `--split` was given, so that one file may hold many graphs.
    pub splits_files: bool,
    has_folder: bool,
    pub reader: Reader,
    /// The reader for the graphs of `--against`, which has few of the flags.
    against_reader: Reader,
    strict: bool,
    /// The other files that are read, and so must not be overwritten: those of `--vertices` and `--against`, and a
    /// pattern's.
    pub other_files: Vec<PathBuf>,
    /// Whether `--vertex-colors` was given, and whether `--edge-colors` was.
    pub colors: [bool; 2],
}

impl Input {
    /// Like [`Input::new`], for a subcommand that takes one graph.
    pub fn single(command: &str, file: Option<PathBuf>, args: InputArgs) -> Self {
        // A folder is not expanded, and fails when it is read.
        Self {
            paths: vec![file.filter(|path| path != Path::new("-"))],
            ..Self::new(command, GraphsArgs::default(), args)
        }
    }

    /// Checks the flags, and exits with a usage error of the subcommand `command` if they make no sense. Reads nothing.
    pub fn new(command: &str, graphs: GraphsArgs, args: InputArgs) -> Self {
        let has_folder = graphs.files.iter().any(|path| path.is_dir());
        let splits_files = graphs.each || graphs.split.is_some();
        let files = graphs
            .files
            .into_iter()
            .flat_map(|path| graph_files_unless_data_set(&path).unwrap_or(vec![path]));
        let mut paths = Vec::from_iter(files.map(|path| (path != Path::new("-")).then_some(path)));
        if paths.is_empty() {
            paths.push(None);
        }
        if paths.iter().filter(|path| path.is_none()).count() > 1 {
            usage_error(command, "standard input can be read only once");
        }
        if args.header && args.no_header {
            usage_error(command, "--header and --no-header contradict each other");
        }
        let colors = [args.vertex_colors.is_some(), args.edge_colors.is_some()];
        let against_reader = Reader::new()
            .strict(args.strict)
            .directed(args.directed)
            .set_if_given(args.edge_colors, Reader::edge_colors);
        let reader = against_reader
            .clone()
            .drop_isolated(args.drop_isolated)
            .bipartite(args.bipartite)
            .set_if_given(args.input_format, Reader::format)
            .set_if_given(args.columns, |reader, [first, second]| reader.columns(first, second))
            .set_if_given(args.delimiter, Reader::delimiter)
            .set_if_given((args.header || args.no_header).then_some(args.header), Reader::header)
            .set_if_given(args.sides, Reader::sides)
            .set_if_given(args.combine, Reader::combine)
            .set_if_given(graphs.split, Reader::split_by)
            .set_if_given(args.member, Reader::member)
            .set_if_given(args.vertex_colors, Reader::vertex_colors)
            .set_if_given(args.vertices.as_ref(), Reader::vertices);
        let reader = args.tests.into_iter().fold(reader, Reader::only_where);
        reader.check().unwrap_or_else(|error| usage_error(command, &error.to_string()));
        let other_files = Vec::from_iter(args.vertices);
        Self {
            paths,
            splits_files,
            has_folder,
            reader,
            against_reader,
            strict: args.strict,
            other_files,
            colors,
        }
    }

    /// Makes the reader group the vertices by `value`, the argument of `--groups`. Exits with a usage error of the
    /// subcommand `command` if that is malformed.
    pub fn set_groups(&mut self, command: &str, value: Option<&str>) {
        self.reader = self.reader.clone().set_if_given(value, Reader::groups);
        self.reader.check().unwrap_or_else(|error| usage_error(command, &error.to_string()));
    }

    /// Returns the graphs at `paths`, the arguments of `--against`, or `None` if there are no arguments.
    pub fn random_graphs(&mut self, command: &str, paths: Vec<PathBuf>) -> Option<RandomGraphs> {
        if paths.iter().any(|path| path == Path::new("-")) {
            usage_error(
                command,
                "--against does not read standard input; give it a file, a folder or an archive",
            );
        }
        self.other_files.extend(paths.iter().cloned());
        (!paths.is_empty()).then(|| RandomGraphs::in_files(paths, self.against_reader.clone()))
    }

    /// Returns every file that will be read. `None` is standard input.
    pub fn files(&self) -> Vec<Option<&Path>> {
        let other_files = self.other_files.iter().map(|path| Some(path.as_path()));
        self.paths.iter().map(Option::as_deref).chain(other_files).collect()
    }

    /// Whether there may be several graphs, so that a table needs the column `graph`.
    pub fn has_many(&self) -> bool {
        self.splits_files || self.has_folder || self.paths.len() > 1
    }

    /// Returns the name of the first file, for messages.
    pub fn name(&self) -> String {
        display_name(self.paths[0].as_deref())
    }

    /// Reads the first file as one graph, and prints the reader's notes and warnings.
    pub fn read(&self, console: Console) -> Result<Graph> {
        let graph = match &self.paths[0] {
            Some(path) => self.reader.read(path)?,
            None => self.reader.read_from(std::io::stdin(), &self.name())?,
        };
        console.report_reading(&self.name(), &graph);
        Ok(graph)
    }

    /// Under `--strict`, fails if any of the `warnings` about the graph `name` is one that `--strict` makes an error.
    /// This is for the warnings of a *question* (the library's description of what to compute); the reader enforces its
    /// own.
    pub fn enforce_strict(&self, name: &str, warnings: &[Remark]) -> Result<()> {
        let fatal = warnings.iter().filter(|warning| self.strict && warning.is_strict());
        let fatal = Vec::from_iter(fatal.map(Remark::text));
        ensure!(fatal.is_empty(), "{name}: {} (an error under --strict)", fatal.join("; "));
        Ok(())
    }

    /// Prints a question's `warnings` about the first graph, or fails as [`Input::enforce_strict`] does.
    pub fn warn(&self, warnings: &[Remark], console: Console) -> Result<()> {
        self.enforce_strict(&self.name(), warnings)?;
        for warning in warnings {
            console.warn(&format!("{}: {}", self.name(), warning.text()));
        }
        Ok(())
    }
}
