//! The data sets of TU Dortmund. `NAME_A.txt` has the arcs of all graphs, between vertices numbered from 1. Line i of
//! `NAME_graph_indicator.txt` is the graph of vertex i, and the files of labels have a line for each vertex or arc.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::input::text::{natural, printable, quoted};

const ARCS: &str = "_A.txt";
const GRAPHS: &str = "_graph_indicator.txt";
const LABELS: [&str; 2] = ["_node_labels.txt", "_edge_labels.txt"];
const UNREAD: [&str; 4] =
    ["_graph_labels.txt", "_node_attributes.txt", "_edge_attributes.txt", "_graph_attributes.txt"];

/// Files that may belong to such sets, by their paths.
#[derive(Default)]
pub struct DataSets(BTreeMap<String, Vec<u8>>);

fn endings() -> impl Iterator<Item = &'static str> {
    [ARCS, GRAPHS].into_iter().chain(LABELS).chain(UNREAD)
}

fn lines(text: &[u8]) -> Vec<&[u8]> {
    let text = text.trim_ascii_end();
    text.split(|&byte| byte == b'\n').filter(|_| !text.is_empty()).map(<[u8]>::trim_ascii).collect()
}

impl DataSets {
    pub fn may_hold(path: &str) -> bool {
        endings().any(|ending| path.ends_with(ending))
    }

    /// The set whose folder or whose file of arcs is at `path`, if there is one.
    pub fn around(path: &Path) -> Result<Option<Self>> {
        let paths = match std::fs::read_dir(path) {
            Ok(entries) => entries.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?,
            Err(_) => vec![path.to_owned()],
        };
        let mut sets = Self::default();
        for stem in paths.iter().filter_map(|path| path.to_str()?.strip_suffix(ARCS)) {
            let own = [ARCS, GRAPHS].into_iter().chain(LABELS).map(|ending| format!("{stem}{ending}"));
            for file in own
                .filter(|file| Path::new(file).is_file() && Path::new(&format!("{stem}{GRAPHS}")).is_file())
            {
                sets.add(&file, std::fs::read(&file).with_context(|| printable(&file))?);
            }
        }
        Ok((!sets.0.is_empty()).then_some(sets))
    }

    pub fn add(&mut self, path: &str, text: Vec<u8>) {
        self.0.insert(path.into(), text);
    }

    /// Takes out the files of each whole set, and shows `visit` its graphs as t/v/e, each with its number.
    pub fn take_each(&mut self, visit: &mut dyn FnMut(String, &[u8]) -> Result<()>) -> Result<()> {
        let is_whole = |stem: &&str| self.0.contains_key(&format!("{stem}{GRAPHS}"));
        let stems = Vec::from_iter(
            self.0.keys().filter_map(|path| path.strip_suffix(ARCS)).filter(is_whole).map(String::from),
        );
        for stem in &stems {
            let files = BTreeMap::from_iter(
                endings().filter_map(|ending| Some((ending, self.0.remove(&format!("{stem}{ending}"))?))),
            );
            for (number, text) in graphs(&files).with_context(|| printable(stem))? {
                visit(if stems.len() > 1 { format!("{stem}:{number}") } else { number.to_string() }, &text)?;
            }
        }
        Ok(())
    }

    pub fn into_files(self) -> impl Iterator<Item = (String, Vec<u8>)> {
        self.0.into_iter()
    }
}

/// The text of each graph in the `files` of one set, which go by their endings.
fn graphs(files: &BTreeMap<&str, Vec<u8>>) -> Result<BTreeMap<u64, Vec<u8>>> {
    let number = |cell: &[u8], file: &str| {
        natural(cell.trim_ascii()).with_context(|| format!("{file}: {} is no number", quoted(cell)))
    };
    let owners =
        lines(&files[GRAPHS]).into_iter().map(|line| number(line, GRAPHS)).collect::<Result<Vec<_>>>()?;
    let (arcs, mut texts) = (lines(&files[ARCS]), BTreeMap::<u64, Vec<u8>>::new());
    let labels = |ending: &str, count: usize| {
        let labels = files.get(ending).map_or(vec![&b""[..]; count], |text| lines(text));
        ensure!(labels.len() == count, "{ending} has {} lines, where {count} are due", labels.len());
        Ok(labels)
    };
    let mut add = |owner: u64, start: std::fmt::Arguments, label: &[u8]| {
        let text = texts.entry(owner).or_default();
        text.write_fmt(start)
            .map(|()| text.extend(label.iter().filter(|byte| !byte.is_ascii_whitespace()).chain(b"\n")))
    };
    for ((vertex, &owner), label) in (1..).zip(&owners).zip(labels(LABELS[0], owners.len())?) {
        add(owner, format_args!("v {vertex} "), label)?;
    }
    for (line, label) in arcs.iter().zip(labels(LABELS[1], arcs.len())?) {
        let comma = line
            .iter()
            .position(|&byte| byte == b',')
            .with_context(|| format!("{ARCS}: {} is no pair", quoted(line)))?;
        let ends @ [u, v] = [number(&line[..comma], ARCS)?, number(&line[comma + 1..], ARCS)?];
        let [owner, other] = ends.map(|end| owners.get(usize::try_from(end).ok()?.checked_sub(1)?));
        let &owner = owner
            .filter(|_| owner == other)
            .with_context(|| format!("{ARCS}: {} lies in no one graph", quoted(line)))?;
        add(owner, format_args!("e {u} {v} "), label)?;
    }
    Ok(texts)
}
