//! The first thousand matches of large coloured queries, beside SubgraphMatching.

use std::collections::HashMap;
use std::fmt::Write;

use anyhow::{Context, Result};
use fastrand::Rng;
use graphlets::Reader;
use tempfile::NamedTempFile;

use crate::families::Edges;
use crate::peers::{agree, program};
use crate::process::{GRAPHLETS, Line, race_peer};
use crate::report::{heading, row, seconds, summary, times};
use crate::workload::Workload;

const LIMIT: usize = 1000;
const QUERY_SIZES: [usize; 6] = [24, 24, 24, 32, 32, 32];

/// A graph without colours of its own gets this many at random.
const RANDOM_COLORS: u32 = 16;

/// A random walk that has not reached enough vertices after this many steps is stuck in a small component.
const MAX_WALK_STEPS: usize = 10_000;

/// A graph whose vertices and colours are numbered from 0.
struct ColoredGraph {
    colors: Vec<u32>,
    edges: Edges,
}

impl ColoredGraph {
    /// Takes the colours from the value that the flag `--vertex-colors` of `workload` names, if it has that flag.
    fn read(workload: &Workload, random: &mut Rng) -> Result<Self> {
        let mut reader = Reader::new();
        if let Some(value) = workload.flags.strip_prefix("--vertex-colors ") {
            reader = reader.vertex_colors(value);
        }
        let graph = reader.read(&workload.path)?;
        let ids: HashMap<_, u32> = graph.vertices().zip(0..).collect();
        let mut color_ids = HashMap::new();
        let color_id = |name| {
            let next = color_ids.len() as u32;
            *color_ids.entry(name).or_insert(next)
        };
        let colors = match graph.vertex_colors() {
            Some(names) => names.map(color_id).collect(),
            None => (0..ids.len()).map(|_| random.u32(..RANDOM_COLORS)).collect(),
        };
        Ok(Self { colors, edges: graph.edges().map(|ends| ends.map(|label| ids[label])).collect() })
    }

    fn neighbors(&self) -> Vec<Vec<u32>> {
        let mut neighbors = vec![Vec::new(); self.colors.len()];
        for &[u, v] in &self.edges {
            neighbors[u as usize].push(v);
            neighbors[v as usize].push(u);
        }
        neighbors
    }

    /// Returns the edges that a random walk has used when it has seen `size` vertices, or `None` if it is stuck.
    fn random_query(&self, size: usize, random: &mut Rng) -> Option<Self> {
        let neighbors = self.neighbors();
        let mut visited = vec![random.choice(&self.edges)?[0]];
        let mut edges = Edges::new();
        let mut current = 0;
        for _ in 0..MAX_WALK_STEPS {
            let vertex = *random.choice(&neighbors[visited[current] as usize])?;
            if !visited.contains(&vertex) {
                visited.push(vertex);
            }
            let next = visited.iter().position(|&seen| seen == vertex)?;
            let edge = [current.min(next) as u32, current.max(next) as u32];
            if !edges.contains(&edge) {
                edges.push(edge);
            }
            current = next;
            if visited.len() == size {
                let colors = visited.iter().map(|&vertex| self.colors[vertex as usize]).collect();
                return Some(Self { colors, edges });
            }
        }
        None
    }

    /// Writes the graph in SubgraphMatching's format, which both programs read.
    fn save(&self) -> Result<NamedTempFile> {
        let mut text = format!("t {} {}\n", self.colors.len(), self.edges.len());
        for (vertex, neighbors) in self.neighbors().iter().enumerate() {
            writeln!(text, "v {vertex} {} {}", self.colors[vertex], neighbors.len())?;
        }
        for [u, v] in &self.edges {
            writeln!(text, "e {u} {v}")?;
        }
        let file = NamedTempFile::with_suffix(".graph")?;
        std::fs::write(file.path(), text)?;
        Ok(file)
    }
}

pub fn run(workloads: &[Workload]) -> Result<()> {
    let columns = ["job", "matches", "our time", "SubgraphMatching", "speed-up"];
    heading("Coloured queries (target: at most 1.5 times the peer's time, plus 0.015 s)", &columns);
    let mut ratios = Vec::new();
    for workload in workloads {
        let mut random = Rng::with_seed(3);
        let graph = ColoredGraph::read(workload, &mut random)?;
        let graph_file = graph.save()?;
        for size in QUERY_SIZES {
            let query = (0..100).find_map(|_| graph.random_query(size, &mut random));
            let query = query.context("the components are too small for a query")?;
            let query_file = query.save()?;
            let ours = Line::new(GRAPHLETS).args("match -f").path(query_file.path()).path(graph_file.path());
            let peer = program("SubgraphMatching.out").map(|peer| {
                let files = peer.args("-d").path(graph_file.path()).args("-q").path(query_file.path());
                files.args(format!("-filter GQL -order RI -engine LFTJ -num {LIMIT}"))
            });
            let (ours, theirs) =
                race_peer(&ours.args(format!("--vertex-colors label --limit {LIMIT} -j1")), peer)?;
            let matches = ours.stdout.lines().count();
            if let Some(theirs) = &theirs {
                // The peer counts maps, and a match has one map for each automorphism of the query.
                let maps: usize = theirs.number("#Embeddings:")?;
                agree(
                    "SubgraphMatching",
                    maps >= matches && (maps == LIMIT || maps.is_multiple_of(matches)),
                    true,
                )?;
            }
            let theirs = theirs.map(|theirs| theirs.seconds);
            let speed_up = theirs.map(|theirs| theirs / ours.seconds);
            ratios.extend(speed_up);
            let job = format!("{}, {size} vertices and {} edges", workload.name, query.edges.len());
            row(&[job, matches.to_string(), seconds(ours.seconds), seconds(theirs), times(speed_up)]);
        }
    }
    summary(&ratios);
    Ok(())
}
