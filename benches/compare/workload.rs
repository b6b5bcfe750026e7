//! The graphs to run on, and the size k for each.

use std::collections::{BTreeMap, HashMap};
use std::io::{BufWriter, Write};
use std::ops::ControlFlow::{self, Continue};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use graphlets::{Graph, Kind, Reader};
use tempfile::NamedTempFile;

use crate::families::{self, Edges};
use crate::process::{GRAPHLETS, Line};

pub struct Workload {
    pub name: String,
    pub path: PathBuf,
    /// The size, if it was given.
    pub k: Option<usize>,
    /// How to read its directions and colours, for the sections that heed them.
    pub flags: String,
    pub graph: Graph,
}

impl Workload {
    /// `FILE`, or `FILE:K` to fix the size, or `FILE:K:FLAGS`.
    pub fn from_argument(argument: &str) -> Result<Self> {
        let (argument, flags) = argument.split_at(argument.find(":--").unwrap_or(argument.len()));
        let (path, k) = match argument.rsplit_once(':').and_then(|(path, k)| Some((path, k.parse().ok()?))) {
            Some((path, k)) => (PathBuf::from(path), Some(k)),
            None => (PathBuf::from(argument), None),
        };
        let name = path.file_stem().context("a file has a name")?.to_string_lossy().into_owned();
        Ok(Self { name, graph: Graph::read(&path)?, path, k, flags: flags.trim_start_matches(':').into() })
    }

    /// Saves `edges` in `folder`.
    pub fn generate(folder: &Path, name: &str, edges: &Edges) -> Result<Self> {
        let path = folder.join(format!("{name}.txt"));
        write_edges(&path, "", edges.iter().copied())?;
        Self::from_argument(&path.to_string_lossy())
    }

    /// The size that was given, or else the largest from 3 to 10 with at most `budget` graphlets.
    pub fn size(&self, kind: Kind, budget: u128) -> usize {
        let fits = |&k: &usize| self.graph.count(kind, k).is_ok_and(|count| (1..=budget).contains(&count));
        self.k.unwrap_or_else(|| (4..=10).take_while(fits).last().unwrap_or(3))
    }

    /// Our command for the graphlets of size `k`, on one thread unless `flags` say otherwise.
    pub fn line(&self, kind: Kind, k: usize, flags: &str) -> Line {
        let threads = if flags.contains("-j") { "" } else { "-j1" };
        Line::new(GRAPHLETS).args(format!("{} -k {k} {flags} {threads}", command(kind))).path(&self.path)
    }

    pub fn label(&self, kind: Kind, k: usize) -> String {
        format!("{}, {} -k {k}", self.name, command(kind))
    }

    /// The label of a vertex with the largest degree.
    pub fn hub(&self) -> String {
        let mut degrees = BTreeMap::<&str, usize>::new();
        self.graph.edges().flatten().for_each(|end| *degrees.entry(end).or_default() += 1);
        degrees.into_iter().max_by_key(|&(_, degree)| degree).unwrap_or_default().0.into()
    }

    /// The labels, in the order in which [`Workload::numbered`] numbers them.
    pub fn labels(&self) -> Vec<String> {
        let mut labels = Vec::new();
        let _: ControlFlow<()> = self.graph.list(Kind::Vertex, 1, |vertex| {
            labels.push(vertex.vertices()[0].to_owned());
            Continue(())
        });
        labels.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        labels
    }

    /// Writes a table whose second column gives each vertex one of two colours.
    pub fn two_random_colors(&self) -> Result<NamedTempFile> {
        let mut random = fastrand::Rng::with_seed(2);
        let rows =
            self.labels().into_iter().map(|label| format!("\"{label}\",{}\n", ["a", "b"][random.usize(..2)]));
        let table = NamedTempFile::new()?;
        std::fs::write(table.path(), String::from_iter(rows))?;
        Ok(table)
    }

    /// The arcs, between vertices numbered from 1.
    pub fn numbered_arcs(&self) -> Result<NamedTempFile> {
        let numbers: HashMap<String, u32> = self.labels().into_iter().zip(1..).collect();
        let (graph, file) = (Reader::new().directed(true).read(&self.path)?, NamedTempFile::new()?);
        write_edges(file.path(), "", graph.edges().map(|ends| ends.map(|label| numbers[label])))?;
        Ok(file)
    }

    /// The simple graph as peers need it: a `header` in which N and M stand for the counts, then the
    /// edges between vertices numbered from `first`.
    pub fn numbered(&self, header: &str, first: u32) -> Result<NamedTempFile> {
        let numbers: HashMap<String, u32> = self.labels().into_iter().zip(first..).collect();
        let mut edges: Edges = self.graph.edges().map(|ends| ends.map(|label| numbers[label])).collect();
        edges.sort_unstable();
        let file = NamedTempFile::new()?;
        let header = header.replace('N', &numbers.len().to_string()).replace('M', &edges.len().to_string());
        write_edges(file.path(), &header, edges.into_iter())?;
        Ok(file)
    }
}

pub fn command(kind: Kind) -> &'static str {
    match kind {
        Kind::Vertex => "vertex",
        Kind::Tree => "edge --trees",
        _ => "edge",
    }
}

pub fn write_edges(path: &Path, header: &str, mut edges: impl Iterator<Item = [u32; 2]>) -> Result<()> {
    let mut file = BufWriter::new(std::fs::File::create(path)?);
    file.write_all(header.as_bytes())?;
    edges.try_for_each(|[u, v]| writeln!(file, "{u} {v}"))?;
    Ok(file.flush()?)
}

/// A sparse, a clustered and a hub-ridden graph.
pub fn generated(folder: &Path) -> Result<Vec<Workload>> {
    let mut random = fastrand::Rng::with_seed(1);
    let sparse: Edges = families::grid(80, 80).into_iter().filter(|_| random.u8(..10) < 8).collect();
    let clustered: Edges = (0..9000).map(|nth| [nth / 10, (nth / 10 + random.u32(1..30)) % 900]).collect();
    let graphs = [("sparse", sparse), ("clustered", clustered), ("hubs", families::preferential(3000, 2))];
    graphs.iter().map(|(name, edges)| Workload::generate(folder, name, edges)).collect()
}
