//! Splits an input that holds many graphs into *parts*, one for each graph, for `--each` and `--split`.
//!
//! Each part is handed to a visitor, and `read_part` builds its graph later. With `--split`, each file is read here, and its
//! parts are the rows of each value (`snapshots.rs`). Otherwise a part is a piece of unparsed text:
//!
//! | input | one graph per | named |
//! | --- | --- | --- |
//! | graph6 | line | `file:3` |
//! | t/v/e, with lines `t` (a new graph), `v` (a vertex) and `e` (an edge) | `t` block | `file:3` or `file:name` |
//! | Pajek project | network | `file:3` or `file:name` |
//! | TU data set, several files that together describe many graphs | graph number | `file:3` |
//! | zip or tar archive | member, which is split further by the rules above | `file:member` |
//! | any other folder | graph file, which is split further by the rules above | `folder/file` |
//! | anything else | file | `file` |

use std::cell::RefCell;
use std::io::Read;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};

use super::detect;
use super::formats::pajek;
use super::options::{Format, ReadOptions};
use super::read::{LoadedGraph, apply_strict, read, read_file, read_stream};
use super::snapshots::Snapshot;
use super::source::{
    ByteWindow, Container, FileHead, Lines, MemberChoice, Packing, SourceText, graph_files_in, unpack,
};
use super::text::{decoded, has_content, parse_natural, printable, words};
use super::tu_dataset::{self, TuFiles};
use crate::run::available_cores;

/// One graph of an input, not yet built.
#[derive(Clone, Debug)]
pub enum GraphPart {
    Text(GraphText),
    Snapshot(Snapshot),
}

impl GraphPart {
    /// Returns the graph's name in messages and output, such as `graphs.zip:a.g6:3`.
    pub fn name(&self) -> &str {
        match self {
            Self::Text(text) => &text.name,
            Self::Snapshot(snapshot) => &snapshot.name,
        }
    }

    /// Returns the memory that the part occupies.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Text(text) => text.text.len(),
            Self::Snapshot(snapshot) => snapshot.bytes(),
        }
    }

    /// Returns bytes that identify the part: its text, or else its name.
    pub fn identity(&self) -> &[u8] {
        match self {
            Self::Text(text) => &text.text,
            Self::Snapshot(snapshot) => snapshot.name.as_bytes(),
        }
    }
}

/// The unparsed text of one graph.
#[derive(Clone, Debug, Default)]
pub struct GraphText {
    pub name: String,
    /// The format of `text`, or `None` if it is still to be detected.
    pub format: Option<Format>,
    /// If `format` is `None`, the path of the file or archive member, whose extension helps the detection.
    pub path: Option<String>,
    /// Which graph of `text` is meant: a network of a Pajek project by its position from 1, a sheet, or a variable.
    pub member: Option<String>,
    /// Whether the graph is from a TU data set, and the class that this gives it.
    pub is_from_data_set: bool,
    pub label: Option<String>,
    pub text: Arc<[u8]>,
}

impl GraphText {
    fn with_format(name: String, format: Format, text: &[u8]) -> Self {
        Self { name, format: Some(format), text: text.into(), ..Self::default() }
    }
}

/// A callback that receives each graph in turn. It returns `Break` to stop the splitting early.
pub type GraphVisitor<'a> = dyn FnMut(GraphPart) -> ControlFlow<()> + 'a;

/// Reads one of the graphs that a file has been split into. Errors start with the name of the part.
pub fn read_part(part: &GraphPart, options: &ReadOptions) -> Result<LoadedGraph> {
    match part {
        GraphPart::Text(text) => read_text(text, options),
        GraphPart::Snapshot(snapshot) => {
            let (graph, provenance) = snapshot.build(options.threads.unwrap_or_else(available_cores))?;
            let loaded = LoadedGraph { graph, provenance, grouped_rows: None };
            apply_strict(loaded, options).with_context(|| printable(&snapshot.name))
        }
    }
}

fn read_text(part: &GraphText, options: &ReadOptions) -> Result<LoadedGraph> {
    let options = &ReadOptions {
        format: part.format.or(options.format),
        member: part.member.clone(),
        lists_edges_twice: part.is_from_data_set,
        ..options.clone()
    };
    let path = Path::new(part.path.as_deref().unwrap_or_default());
    let loaded = read(ByteWindow::in_memory(&part.text[..]), path, options);
    let mut loaded = loaded.with_context(|| printable(&part.name))?;
    loaded.provenance.graph_label.clone_from(&part.label);
    Ok(loaded)
}

/// Calls `visit` for each graph in the file or folder at `path`.
pub fn split_file(path: &Path, options: &ReadOptions, visit: &mut GraphVisitor) -> Result<()> {
    ignore_early_stop(split_path(path, options, visit))
}

fn split_path(path: &Path, options: &ReadOptions, visit: &mut GraphVisitor) -> Result<()> {
    let input_name = path.to_string_lossy();
    let name = || printable(&input_name);
    let mut splitter = GraphSplitter { input_name: &input_name, options, visit };
    if options.split.is_some() && !path.is_dir() {
        return splitter.emit_snapshots(read_file(path, options)?);
    }
    let data_sets = if options.split.is_none() { TuFiles::load(path).with_context(name)? } else { None };
    match data_sets {
        Some(tu_files) => splitter.split_tu_files(tu_files).with_context(name),
        None if path.is_dir() => graph_files_in(path)
            .with_context(name)?
            .iter()
            .try_for_each(|file| split_path(file, options, visit)),
        None => ByteWindow::open(path).and_then(|bytes| splitter.split_input(bytes)).with_context(name),
    }
}

/// Returns the graph files in `folder`. Returns `None` if it has none, or holds a TU data set, or is no folder.
pub fn graph_files_unless_data_set(folder: &Path) -> Option<Vec<PathBuf>> {
    graph_files_in(folder).ok().filter(|files| !files.iter().any(|file| tu_dataset::is_arc_file(file)))
}

/// Calls `visit` for each graph in `stream`. `name` stands for the stream in messages and in the graphs' names.
pub fn split_stream(
    stream: &mut dyn Read,
    name: &str,
    options: &ReadOptions,
    visit: &mut GraphVisitor,
) -> Result<()> {
    let mut splitter = GraphSplitter { input_name: name, options, visit };
    if options.split.is_some() {
        return ignore_early_stop(splitter.emit_snapshots(read_stream(stream, name, options)?));
    }
    let result = ByteWindow::streamed(Box::new(stream))
        .map_err(Into::into)
        .and_then(|bytes| splitter.split_input(bytes));
    ignore_early_stop(result).with_context(|| printable(name))
}

/// The error that carries a visitor's `Break` out through the unpacking code. It never reaches the user.
#[derive(Debug)]
struct EarlyStop;

impl std::fmt::Display for EarlyStop {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("no more graphs are wanted")
    }
}

impl std::error::Error for EarlyStop {}

fn ignore_early_stop(result: Result<()>) -> Result<()> {
    match result {
        Err(error) if error.is::<EarlyStop>() => Ok(()),
        other => other,
    }
}

/// Splits one input, and passes its graphs to the visitor.
struct GraphSplitter<'a, 'v> {
    /// The name of the file or stream, with which the name of every graph starts.
    input_name: &'a str,
    options: &'a ReadOptions,
    visit: &'a mut GraphVisitor<'v>,
}

impl GraphSplitter<'_, '_> {
    /// Unpacks `bytes`, and splits each file inside.
    ///
    /// Archive members that are named like the files of a TU data set are held back until the end, because a data set
    /// can only be split once all its files are known.
    fn split_input(&mut self, bytes: ByteWindow) -> Result<()> {
        let choice = self.options.member.as_deref().map_or(MemberChoice::All, MemberChoice::Named);
        // `unpack` takes a `Fn`, so what the callback changes is in cells. It calls the callback for each selected
        // member of an archive and, if all are selected, stops at the first error, such as `EarlyStop`.
        let splitter = RefCell::new(&mut *self);
        let held_back = RefCell::new(TuFiles::default());
        unpack(bytes, choice, &|text: SourceText, Packing { member, .. }| {
            let mut lines = Lines::new(text.bytes);
            match member {
                Some(path) if TuFiles::has_known_suffix(&path) => {
                    held_back.borrow_mut().insert(path, lines.rest()?.into());
                    Ok(())
                }
                member => splitter.borrow_mut().split_text(&mut lines, member),
            }
        })?;
        self.split_tu_files(held_back.into_inner())
    }

    /// Splits the complete data sets among `files`, and then treats the remaining files as ordinary archive members.
    fn split_tu_files(&mut self, mut files: TuFiles) -> Result<()> {
        files.drain_graphs(&mut |graph_name, label, text| {
            let name = format!("{}:{graph_name}", self.input_name);
            self.emit(GraphText {
                is_from_data_set: true,
                label,
                ..GraphText::with_format(name, Format::Tve, text)
            })
        })?;
        for (path, text) in files.into_files() {
            self.split_text(&mut Lines::new(ByteWindow::in_memory(text)), Some(path))?;
        }
        Ok(())
    }

    /// Splits one unpacked file according to its format. `member` is its path, if it comes from an archive.
    fn split_text(&mut self, lines: &mut Lines, member: Option<String>) -> Result<()> {
        let file_name = match &member {
            Some(member) => format!("{}:{member}", self.input_name),
            None => self.input_name.to_owned(),
        };
        // If `--member` has not selected this file from an archive, it selects a sheet or a variable inside it.
        let inner_member = self.options.member.clone().filter(|_| member.is_none());
        let path = member.unwrap_or_else(|| self.input_name.into());
        // Detecting the format consumes the opening comments and blank lines. The reader needs them, for a Matrix Market
        // banner or a mark of two sides, and to number the lines. So a text that has any is copied first.
        let first_line =
            lines.unparsed().split(|&byte| byte == b'\n' || byte == b'\r').next().unwrap_or_default();
        let has_preamble = !has_content(first_line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(first_line));
        let copied_text =
            if has_preamble && self.options.format.is_none() { Some(lines.rest()?.into()) } else { None };
        let whole_text = |lines: &mut Lines| copied_text.map_or_else(|| lines.rest().map(Into::into), Ok);
        let format = match self.options.format.or_else(|| detect::xml_or_json_format(lines.unparsed())) {
            Some(format) => format,
            // A workbook or an array file is one graph, so any format that is not split will do.
            None if Container::detect(lines.unparsed()).is_some() => Format::EdgeList,
            None => detect::format(&FileHead::peek(lines)?, Path::new(&path), self.options)?,
        };

        // A graph without a name of its own is named by its position in the file.
        let mut position = 0;
        let mut emit_next = |graph_name: Option<String>, text: &[u8]| {
            position += 1;
            let graph_name = graph_name.unwrap_or_else(|| position.to_string());
            self.emit(GraphText::with_format(format!("{file_name}:{graph_name}"), format, text))
        };
        match format {
            Format::Graph6 => {
                while let Some(line) = lines.next_content()? {
                    emit_next(None, line)?;
                }
                Ok(())
            }
            Format::Tve => for_each_tve_block(lines, emit_next),
            Format::Pajek => self.split_pajek_project(whole_text(lines)?, &file_name),
            _ => {
                let text = whole_text(lines)?;
                self.emit(GraphText {
                    name: file_name,
                    path: Some(path),
                    member: inner_member,
                    text,
                    ..GraphText::default()
                })
            }
        }
    }

    /// Emits each network of a Pajek project. All share the whole `text`, because the partitions and vectors of a
    /// network may be anywhere in it.
    fn split_pajek_project(&mut self, text: Arc<[u8]>, file_name: &str) -> Result<()> {
        let network_names = pajek::network_names(&mut Lines::new(ByteWindow::in_memory(&text[..])))?;
        ensure!(!network_names.is_empty(), "the Pajek file has no network with a *Vertices line");
        for (position, network_name) in (1usize..).zip(network_names) {
            self.emit(GraphText {
                name: format!("{file_name}:{network_name}"),
                format: Some(Format::Pajek),
                member: Some(position.to_string()),
                text: Arc::clone(&text),
                ..GraphText::default()
            })?;
        }
        Ok(())
    }

    /// Emits the snapshots of a file that has been read with `--split`.
    fn emit_snapshots(&mut self, loaded: LoadedGraph) -> Result<()> {
        let LoadedGraph { graph, provenance, grouped_rows } = loaded;
        drop(graph);
        let snapshots = grouped_rows.map(|rows| rows.into_snapshots(self.input_name, provenance));
        snapshots.into_iter().flatten().try_for_each(|snapshot| self.emit_part(GraphPart::Snapshot(snapshot)))
    }

    fn emit(&mut self, graph: GraphText) -> Result<()> {
        self.emit_part(GraphPart::Text(graph))
    }

    /// Passes `part` to the visitor. Fails with [`EarlyStop`] if the visitor breaks.
    fn emit_part(&mut self, part: GraphPart) -> Result<()> {
        match (self.visit)(part) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(EarlyStop.into()),
        }
    }
}

/// Calls `visit` with the name and the text of each graph in a t/v/e file.
///
/// Each `t` line starts a graph. The graph has a name if that line is `t # NAME` and the name is not a number.
fn for_each_tve_block(
    lines: &mut Lines,
    mut visit: impl FnMut(Option<String>, &[u8]) -> Result<()>,
) -> Result<()> {
    let mut name = None;
    let mut block = Vec::new();
    while let Some(line) = lines.next_content()? {
        let first_words = Vec::from_iter(words(line).take(3));
        if let [b"t", arguments @ ..] = &first_words[..] {
            if !block.is_empty() {
                visit(name.take(), &std::mem::take(&mut block))?;
            }
            name = match arguments {
                // gSpan's end-of-file marker starts no graph.
                [b"#", b"-1"] => continue,
                [b"#", id] if parse_natural(id).is_none() => Some(decoded(id).into_owned()),
                _ => None,
            };
        }
        block.extend_from_slice(line);
        block.push(b'\n');
    }
    if block.is_empty() { Ok(()) } else { visit(name, &block) }
}
