//! Where the graphs come from, and how to read them.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::args::{GraphsArgs, InputArgs};
use super::messages::Messages;
use super::usage::refuse;
use crate::api::{Graph, Reader};
use crate::input::{Remark, display_name};

pub struct Input {
    /// At least one. `None` is standard input.
    pub paths: Vec<Option<PathBuf>>,
    /// Whether a file may hold many.
    pub each: bool,
    pub reader: Reader,
    strict: bool,
    /// The table of its vertices, and the pattern.
    pub further_files: Vec<PathBuf>,
    /// Whether the vertices get colours, and the edges.
    pub colors: [bool; 2],
}

impl Input {
    /// For a command that takes one graph.
    pub fn of_one(command: &str, file: Option<PathBuf>, args: InputArgs) -> Self {
        Self::new(command, GraphsArgs { files: Vec::from_iter(file), each: false }, args)
    }

    pub fn new(command: &str, graphs: GraphsArgs, args: InputArgs) -> Self {
        let mut paths =
            Vec::from_iter(graphs.files.into_iter().map(|path| (path != Path::new("-")).then_some(path)));
        paths.resize(paths.len().max(1), None);
        if paths.iter().filter(|path| path.is_none()).count() > 1 {
            refuse(command, "standard input can be read only once");
        }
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
        reader = args.combine.into_iter().fold(reader, Reader::combine);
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
            paths,
            each: graphs.each,
            reader,
            strict: args.strict,
            further_files: Vec::from_iter(args.vertices),
            colors,
        }
    }

    /// The files that it reads, among which `None` is standard input.
    pub fn files(&self) -> Vec<Option<&Path>> {
        self.paths
            .iter()
            .map(Option::as_deref)
            .chain(self.further_files.iter().map(|path| Some(path.as_path())))
            .collect()
    }

    pub fn has_many(&self) -> bool {
        self.each || self.paths.len() > 1
    }

    /// How messages name the only graph.
    pub fn name(&self) -> String {
        display_name(self.paths[0].as_deref())
    }

    /// Reads the graph, and says in one note what was guessed or dropped, and then what looks wrong.
    pub fn read(&self, messages: Messages) -> Result<Graph> {
        let graph = match &self.paths[0] {
            Some(path) => self.reader.read(path)?,
            None => self.reader.read_from(std::io::stdin(), &self.name())?,
        };
        messages.of_reading(&self.name(), &graph);
        graph.warnings().iter().for_each(|warning| messages.warn(&format!("{}: {warning}", self.name())));
        Ok(graph)
    }

    /// Under `--strict`, fails with some `doubts` about the graph with this `name`.
    pub fn refuse_if_strict(&self, name: &str, doubts: &[Remark]) -> Result<()> {
        let fatal =
            Vec::from_iter(doubts.iter().filter(|doubt| self.strict && doubt.is_strict()).map(Remark::text));
        ensure!(fatal.is_empty(), "{name}: {} (an error under --strict)", fatal.join("; "));
        Ok(())
    }

    /// Says some `doubts`, or under `--strict` fails with them.
    pub fn warn(&self, doubts: &[Remark], messages: Messages) -> Result<()> {
        self.refuse_if_strict(&self.name(), doubts)?;
        doubts.iter().for_each(|doubt| messages.warn(&format!("{}: {}", self.name(), doubt.text())));
        Ok(())
    }
}
