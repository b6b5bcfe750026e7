//! Graphs of 10 and 100 million edges, with skewed degrees and shuffled ids. The larger file takes 1.6 GB.

use anyhow::Result;
use fastrand::Rng;

use crate::process::{GRAPHLETS, Line};
use crate::report::{ABSENT, heading, rounded, row, seconds};
use crate::workload::{Workload, write_edges};

const EDGES_PER_VERTEX: u32 = 10;

/// Returns the edges of a Chung–Lu graph in which the vertex of rank r has an expected degree proportional to 1 / √r.
fn skewed(edge_count: u32) -> impl Iterator<Item = [u32; 2]> {
    let mut random = Rng::with_seed(7);
    let mut ids = Vec::from_iter(0..edge_count / EDGES_PER_VERTEX);
    random.shuffle(&mut ids);
    (0..edge_count).map(move |_| [(); 2].map(|()| ids[(random.f64().powi(2) * ids.len() as f64) as usize]))
}

pub fn run(_: &[Workload]) -> Result<()> {
    heading(
        "Huge graphs (targets: the first line within twice the loading; 15 times the census for 10 times the edges)",
        &["edges", "loading", "first line, k = 5", "census, k = 4", "bytes an edge for an estimate, k = 5"],
    );
    for millions in [10, 100] {
        let edge_count = millions * 1_000_000;
        let file = tempfile::NamedTempFile::new()?;
        write_edges(file.path(), "", skewed(edge_count))?;
        let line = |job: &str| Line::new(GRAPHLETS).args(job).path(file.path());
        let mut cells = vec![format!("{millions} million")];
        // The number of edges is known as soon as the graph is loaded.
        for job in ["edge -k 1 --count", "vertex -k 5 --limit 1", "vertex -k 4 --census"] {
            cells.push(seconds(line(job).run()?.seconds));
        }
        let peak = line("vertex -k 5 --count --estimate").peak_bytes();
        cells.push(peak.map_or(ABSENT.into(), |bytes| rounded(bytes / f64::from(edge_count))));
        row(&cells);
    }
    Ok(())
}
