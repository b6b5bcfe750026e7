//! Loading large random edge lists.

use std::io::{BufWriter, Write};

use anyhow::Result;

use crate::peers;
use crate::process::{GRAPHLETS, Line, race};
use crate::report::{ABSENT, heading, rounded, row, seconds, times};
use crate::workload::{Workload, write_edges};

pub fn run(_: &[Workload]) -> Result<()> {
    let columns = ["edges", "our time", "an edge", "bytes an edge", "igraph", "speed-up"];
    heading("Loading (targets: 5x, at most 64 bytes an edge beside the file, linear growth)", &columns);
    for edges in [1_000_000, 10_000_000] {
        let (file, mut random) = (tempfile::NamedTempFile::new()?, fastrand::Rng::with_seed(3));
        write_edges(file.path(), "", (0..edges).map(|_| [(); 2].map(|()| random.u32(..edges / 10))))?;
        // The number of edges is known as soon as the graph is loaded.
        let line = Line::new(GRAPHLETS).args("edge -k 1 --count").path(file.path());
        let [ours] = race([&line])?;
        let mapped = file.as_file().metadata()?.len() as f64;
        let bytes = line
            .peak_bytes()
            .map_or(ABSENT.into(), |peak| rounded((peak - mapped).max(0.0) / f64::from(edges)));
        let igraph = peers::library("igraph-load", file.path(), 0, ours.number("")?)?;
        let per_edge = format!("{} ns", rounded(ours.seconds * 1e9 / f64::from(edges)));
        row(&[
            edges.to_string(),
            seconds(ours.seconds),
            per_edge,
            bytes,
            seconds(igraph),
            times(igraph.map(|igraph| igraph / ours.seconds)),
        ]);
    }
    thresholds()
}

fn thresholds() -> Result<()> {
    heading(
        "--where on ten million rows (target: at most 1.5x)",
        &["test", "plain load", "with it", "ratio"],
    );
    for (test, decimals) in [("weight>=700", 0), ("weight>=1", 0), ("abs(weight)>0.01", 4)] {
        let (mut file, mut random) =
            (BufWriter::new(tempfile::NamedTempFile::new()?), fastrand::Rng::with_seed(3));
        for _ in 0..10_000_000 {
            let weight = if decimals == 0 { 999.0 * random.f64() } else { 2.0 * random.f64() - 1.0 };
            writeln!(file, "{} {} {weight:.decimals$}", random.u32(..1_000_000), random.u32(..1_000_000))?;
        }
        file.flush()?;
        let line = Line::new(GRAPHLETS).args("edge -k 1 --count -j1").path(file.get_ref().path());
        let [plain, tested] = race([&line, &line.clone().args("--where").args(test)])?;
        row(&[
            format!("`{test}`"),
            seconds(plain.seconds),
            seconds(tested.seconds),
            times(tested.seconds / plain.seconds),
        ]);
    }
    Ok(())
}
