//! Censuses with colours.

use std::collections::HashMap;
use std::io::Write;

use anyhow::{Context, Result};
use graphlets::Kind::Vertex;
use tempfile::NamedTempFile;

use crate::peers::{self, agree};
use crate::process::{GRAPHLETS, Line, race_peer};
use crate::report::{ABSENT, heading, rounded, row, seconds, summary, times};
use crate::workload::Workload;

/// FANMOD+ takes this many colours of edges at most, and of vertices.
const PEER_COLORS: [usize; 2] = [7, 128];

pub fn census(workloads: &[Workload]) -> Result<()> {
    let columns = ["graph", "rows", "our time", "memory", "FANMOD+", "speed-up"];
    heading("Census with colours (target: 100x as a mean, nowhere under 30x)", &columns);
    let mut ratios = Vec::new();
    for workload in workloads {
        // A graph that names no colours gets two for its vertices.
        let table = workload.two_random_colors()?;
        let mut flags = workload.flags.clone();
        if !flags.contains("-colors") {
            flags += &format!(" --vertices {} --vertex-colors 2", table.path().display());
        }
        let (k, results) = (workload.k.unwrap_or(4), NamedTempFile::new()?);
        let line =
            Line::new(GRAPHLETS).args(format!("vertex -k {k} --census -j1 {flags}")).path(&workload.path);
        let input = for_fanmod(workload, &flags)?;
        let peer = peers::program("LocalFANMOD").zip(input.as_ref()).map(|(peer, input)| {
            let has = |flag: &str, own: &'static str| if flags.contains(flag) { own } else { "" };
            let own = [has("--directed", "-d"), has("--edge-colors", "-E"), has("--vertex-colors", "-V")];
            peer.args(format!("-s {k} -r 0 {} -i", own.join(" ")))
                .path(input.path())
                .args("-o")
                .path(results.path())
        });
        let (ours, theirs) = race_peer(&line, peer)?;
        if theirs.is_some() {
            let report = std::fs::read_to_string(results.path())?;
            let total =
                report.lines().find(|line| line.contains("subgraphs were enumerated in the original"));
            let total = total
                .and_then(|line| line.split_whitespace().next()?.parse().ok())
                .context("FANMOD+ gave no total")?;
            agree("FANMOD+", total, workload.graph.count(Vertex, k)?)?;
        }
        let ratio = theirs.as_ref().map(|theirs| theirs.seconds / ours.seconds);
        ratios.extend(ratio);
        row(&[
            format!("{} {}", workload.label(Vertex, k), workload.flags),
            (ours.stdout.lines().count() - 1).to_string(),
            seconds(ours.seconds),
            line.peak_bytes().map_or(ABSENT.into(), |peak| format!("{} MB", rounded(peak / 1e6))),
            seconds(theirs.map(|theirs| theirs.seconds)),
            times(ratio),
        ]);
    }
    summary(&ratios);
    Ok(())
}

/// The graph with numbers for labels and colours, unless it has too many of those.
fn for_fanmod(workload: &Workload, flags: &str) -> Result<Option<NamedTempFile>> {
    let pairs = Line::new(GRAPHLETS)
        .args(format!("vertex -k 2 --show-shape --role-order --output-format jsonl {flags}"));
    let (mut file, mut known) = (NamedTempFile::new()?, [(); 3].map(|()| HashMap::new()));
    for line in pairs.path(&workload.path).run()?.stdout.lines() {
        let pair: serde_json::Value = serde_json::from_str(line)?;
        let mut numbers = |nth: usize, key: &str| {
            let names = pair[key].as_array().into_iter().flatten();
            Vec::from_iter(names.map(|name| {
                let next = known[nth].len() + usize::from(nth == 0);
                *known[nth].entry(name.to_string()).or_insert(next)
            }))
        };
        let (edges, colors, ends) =
            (numbers(0, "edge_colors"), numbers(1, "vertex_colors"), numbers(2, "vertices"));
        for arc in 0..1 + usize::from(pair["shape"] == "&AW") {
            let cells =
                [ends.get(arc), ends.get(1 - arc), colors.get(arc), colors.get(1 - arc), edges.get(arc)];
            writeln!(
                file,
                "{}",
                Vec::from_iter(cells.into_iter().flatten().map(usize::to_string)).join(" ")
            )?;
        }
    }
    Ok((known[0].len() <= PEER_COLORS[0] && known[1].len() <= PEER_COLORS[1]).then_some(file))
}
