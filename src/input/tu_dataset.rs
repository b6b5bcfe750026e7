//! Splits the graph data sets of TU Dortmund (TUDataset) into single graphs, for `--each`.
//!
//! A data set is several files whose paths share a prefix. Its vertices are numbered from 1 across all graphs.
//!
//! | file | line i holds | example |
//! | --- | --- | --- |
//! | `NAME_A.txt` | arc i | `2, 1` |
//! | `NAME_graph_indicator.txt` | the number of the graph that vertex i belongs to | `1` |
//! | `NAME_node_labels.txt`, optional | the label (a class, not a name) of vertex i | `0` |
//! | `NAME_edge_labels.txt`, optional | the label of arc i | `3` |
//! | `NAME_graph_labels.txt`, optional | the class of graph i | `-1` |
//!
//! Each graph is rewritten in the t/v/e format, with a line `v VERTEX LABEL` for each vertex and a line
//! `e TAIL HEAD LABEL` for each arc. The vertices keep their numbers.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::diagnostic::{Message, message};
use crate::input::text::{decoded, parse_natural, printable, quoted};

const ARCS: &str = "_A.txt";
const GRAPH_INDICATOR: &str = "_graph_indicator.txt";
const VERTEX_LABELS: &str = "_node_labels.txt";
const EDGE_LABELS: &str = "_edge_labels.txt";
const GRAPH_LABELS: &str = "_graph_labels.txt";

/// The suffixes of the files that are read.
const USED_SUFFIXES: [&str; 5] = [ARCS, GRAPH_INDICATOR, VERTEX_LABELS, EDGE_LABELS, GRAPH_LABELS];

/// The suffixes of a data set's other files. They are recognised only so that they are not taken for graphs.
const IGNORED_SUFFIXES: [&str; 3] = ["_node_attributes.txt", "_edge_attributes.txt", "_graph_attributes.txt"];

fn known_suffixes() -> impl Iterator<Item = &'static str> {
    USED_SUFFIXES.into_iter().chain(IGNORED_SUFFIXES)
}

/// Whether `path` has the arcs of a data set whose graph indicator lies beside it.
pub fn is_arc_file(path: &Path) -> bool {
    let prefix = path.to_str().and_then(|path| path.strip_suffix(ARCS));
    prefix.is_some_and(|prefix| Path::new(&format!("{prefix}{GRAPH_INDICATOR}")).is_file())
}

/// Returns a warning if the file at `path`, or its archive `member`, has the arcs of a data set and is read as one graph.
pub fn merged_data_set_warning(path: &Path, member: Option<&str>) -> Option<Message> {
    // The published archives have the file `NAME/NAME_A.txt`.
    let folder_and_name = member.and_then(|member| member.strip_suffix(ARCS)?.rsplit_once('/'));
    (is_arc_file(path) || folder_and_name.is_some_and(|(folder, name)| folder == name)).then(|| {
        message!("this file has the edges of all graphs of a TU data set, and they were read as one; {--each} takes them apart")
    })
}

/// Receives the name, the class and the t/v/e text of a graph.
type DataSetVisitor<'a> = dyn FnMut(String, Option<String>, &[u8]) -> Result<()> + 'a;

/// Files that may belong to one or more data sets. A data set is *complete* if it has its arcs and its graph indicator.
#[derive(Default)]
pub struct TuFiles {
    contents_by_path: BTreeMap<String, Vec<u8>>,
}

impl TuFiles {
    /// Whether `path` is named like a file of a data set.
    pub fn has_known_suffix(path: &str) -> bool {
        known_suffixes().any(|suffix| path.ends_with(suffix))
    }

    /// Loads the complete data sets in the folder `path`, or the one whose `NAME_A.txt` is `path`. Returns `None` if
    /// there is none.
    pub fn load(path: &Path) -> Result<Option<Self>> {
        let candidates: Vec<_> = match std::fs::read_dir(path) {
            Ok(entries) => entries.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?,
            Err(_) => vec![path.to_owned()],
        };
        let mut files = Self::default();
        let arc_files = candidates.iter().filter(|path| is_arc_file(path));
        for prefix in arc_files.filter_map(|path| path.to_str()?.strip_suffix(ARCS)) {
            for suffix in USED_SUFFIXES {
                let file = format!("{prefix}{suffix}");
                if Path::new(&file).is_file() {
                    let contents = std::fs::read(&file).with_context(|| printable(&file))?;
                    files.insert(file, contents);
                }
            }
        }
        Ok((!files.contents_by_path.is_empty()).then_some(files))
    }

    pub fn insert(&mut self, path: String, contents: Vec<u8>) {
        self.contents_by_path.insert(path, contents);
    }

    /// Removes the files of each complete data set, and calls `visit` for each of its graphs.
    /// The name is the graph's number, or `prefix:number` if there are several data sets.
    pub fn drain_graphs(&mut self, visit: &mut DataSetVisitor) -> Result<()> {
        let is_complete =
            |prefix: &&str| self.contents_by_path.contains_key(&format!("{prefix}{GRAPH_INDICATOR}"));
        let prefixes = self.contents_by_path.keys().filter_map(|path| path.strip_suffix(ARCS));
        let prefixes = Vec::from_iter(prefixes.filter(is_complete).map(String::from));
        for prefix in &prefixes {
            let mut contents_by_suffix = BTreeMap::new();
            for suffix in known_suffixes() {
                if let Some(contents) = self.contents_by_path.remove(&format!("{prefix}{suffix}")) {
                    contents_by_suffix.insert(suffix, contents);
                }
            }
            let labels = contents_by_suffix.get(GRAPH_LABELS).map_or(Vec::new(), |text| trimmed_lines(text));
            for (number, text) in convert_to_tve(&contents_by_suffix).with_context(|| printable(prefix))? {
                let label = (number as usize).checked_sub(1).and_then(|line| labels.get(line));
                let name = if prefixes.len() > 1 { format!("{prefix}:{number}") } else { number.to_string() };
                visit(name, label.map(|label| decoded(label).into_owned()), &text)?;
            }
        }
        Ok(())
    }

    /// Returns the remaining files as (path, contents), sorted by path.
    pub fn into_files(self) -> impl Iterator<Item = (String, Vec<u8>)> {
        self.contents_by_path.into_iter()
    }
}

/// Returns the t/v/e text of each graph, by its number. `files` maps the suffixes of one complete data set to the
/// files' contents.
fn convert_to_tve(files: &BTreeMap<&str, Vec<u8>>) -> Result<BTreeMap<u64, Vec<u8>>> {
    let parse_number = |field: &[u8], suffix: &str| {
        parse_natural(field.trim_ascii()).with_context(|| format!("{suffix}: {} is no number", quoted(field)))
    };
    // Without the file, every label is empty.
    let read_labels = |suffix: &str, count: usize| {
        let labels = files.get(suffix).map_or(vec![&b""[..]; count], |text| trimmed_lines(text));
        ensure!(labels.len() == count, "{suffix} has {} lines, where {count} are due", labels.len());
        Ok(labels)
    };
    // `graph_numbers[v - 1]` is the graph of vertex `v`.
    let graph_numbers = trimmed_lines(&files[GRAPH_INDICATOR])
        .into_iter()
        .map(|line| parse_number(line, GRAPH_INDICATOR))
        .collect::<Result<Vec<_>>>()?;
    let graph_of = |vertex: u64| graph_numbers.get(usize::try_from(vertex).ok()?.checked_sub(1)?).copied();

    let mut texts = BTreeMap::<u64, Vec<u8>>::new();
    let vertex_labels = read_labels(VERTEX_LABELS, graph_numbers.len())?;
    for ((vertex, &graph), label) in (1..).zip(&graph_numbers).zip(vertex_labels) {
        let text = texts.entry(graph).or_default();
        write!(text, "v {vertex} ")?;
        end_line_with_label(text, label);
    }
    let arcs = trimmed_lines(&files[ARCS]);
    for (line, label) in arcs.iter().zip(read_labels(EDGE_LABELS, arcs.len())?) {
        let comma = line
            .iter()
            .position(|&byte| byte == b',')
            .with_context(|| format!("{ARCS}: {} is no pair", quoted(line)))?;
        let tail = parse_number(&line[..comma], ARCS)?;
        let head = parse_number(&line[comma + 1..], ARCS)?;
        let graph = graph_of(tail)
            .filter(|&graph| graph_of(head) == Some(graph))
            .with_context(|| format!("{ARCS}: {} lies in no one graph", quoted(line)))?;
        let text = texts.entry(graph).or_default();
        write!(text, "e {tail} {head} ")?;
        end_line_with_label(text, label);
    }
    Ok(texts)
}

/// Appends `label` and a line ending to `text`. White space is dropped, since a t/v/e label is one word.
fn end_line_with_label(text: &mut Vec<u8>, label: &[u8]) {
    text.extend(label.iter().filter(|byte| !byte.is_ascii_whitespace()));
    text.push(b'\n');
}

/// Splits `text` into trimmed lines. Blank lines at the end are dropped; others stay, since position gives meaning.
fn trimmed_lines(text: &[u8]) -> Vec<&[u8]> {
    match text.trim_ascii_end() {
        [] => Vec::new(),
        text => text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii).collect(),
    }
}
