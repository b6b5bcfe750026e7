//! The listing: against a bare pipe, against libraries, and its memory.

use anyhow::Result;
use graphlets::Kind;

use crate::peers::{self, agree};
use crate::process::{Line, race};
use crate::report::{ABSENT, heading, rounded, row, seconds, times};
use crate::workload::Workload;

/// The most lines for a listing, and for a library that keeps them all in memory.
const LINES: u128 = 100_000_000;
const LIBRARY_LINES: u128 = 3_000_000;

/// The cells that compare the listing into `wc -l` with `cat` of the saved listing into it, the
/// number of lines, and the time to `/dev/null`.
fn against_cat(workload: &Workload, kind: Kind, k: usize) -> Result<(Vec<String>, u128, f64)> {
    let (ours, saved) = (workload.line(kind, k, ""), tempfile::NamedTempFile::new()?);
    ours.clone().args("-o").path(saved.path()).run()?;
    let cat = Line::new("cat").path(saved.path());
    let [piped, cat, discarded] = race([&ours.piped_to_wc(), &cat.piped_to_wc(), &ours.to_dev_null()])?;
    let lines: u128 = workload.line(kind, k, "--count").run()?.number("")?;
    agree("wc -l", [piped.number("")?, cat.number("")?], [lines; 2])?;
    let per_line = format!("{} ns", rounded(discarded.seconds * 1e9 / lines as f64));
    let cells = [
        workload.label(kind, k),
        lines.to_string(),
        seconds(piped.seconds),
        seconds(cat.seconds),
        times(piped.seconds / cat.seconds),
        per_line,
    ];
    Ok((cells.to_vec(), lines, discarded.seconds))
}

const COLUMNS: [&str; 6] = ["graph", "lines", "into wc", "cat into wc", "ratio", "a line to /dev/null"];

pub fn vertices(workloads: &[Workload]) -> Result<()> {
    heading(
        "Vertex listing (targets: ratio at most 1.1x; 2x igraph's count)",
        &[&COLUMNS[..], &["igraph counting", "speed-up"]].concat(),
    );
    for workload in workloads {
        let k = workload.size(Kind::Vertex, LINES);
        let (mut cells, lines, ours) = against_cat(workload, Kind::Vertex, k)?;
        let igraph = peers::library("igraph-count", workload.numbered("", 0)?.path(), k, lines)?;
        cells.extend([seconds(igraph), times(igraph.map(|igraph| igraph / ours))]);
        row(&cells);
    }
    Ok(())
}

pub fn edges(workloads: &[Workload]) -> Result<()> {
    heading("Edge and tree listing (target: ratio at most 1.5x)", &COLUMNS);
    for (workload, kind) in
        workloads.iter().flat_map(|workload| [(workload, Kind::Edge), (workload, Kind::Tree)])
    {
        row(&against_cat(workload, kind, workload.size(Kind::Edge, LINES))?.0);
    }
    Ok(())
}

pub fn libraries(workloads: &[Workload]) -> Result<()> {
    heading("Listing against libraries", &["graph", "lines", "our time", "library", "its time", "speed-up"]);
    for workload in workloads {
        for (kind, library) in [(Kind::Vertex, "rustworkx"), (Kind::Edge, "rdkit")] {
            let k = workload.size(kind, LIBRARY_LINES);
            let lines = workload.line(kind, k, "--count").run()?.number("")?;
            let [ours] = race([&workload.line(kind, k, "").to_dev_null()])?;
            let theirs =
                peers::library(&format!("{library}-list"), workload.numbered("", 0)?.path(), k, lines)?;
            let speed_up = times(theirs.map(|theirs| theirs / ours.seconds));
            row(&[
                workload.label(kind, k),
                lines.to_string(),
                seconds(ours.seconds),
                library.into(),
                seconds(theirs),
                speed_up,
            ]);
        }
    }
    Ok(())
}

pub fn memory(workloads: &[Workload]) -> Result<()> {
    heading(
        "Peak memory of a listing (target: the same for any number of lines)",
        &["graph", "a thousand lines", "up to a billion"],
    );
    for (workload, kind) in workloads
        .iter()
        .take(1)
        .flat_map(|workload| [Kind::Vertex, Kind::Edge, Kind::Tree].map(|kind| (workload, kind)))
    {
        let k = workload.size(kind, 10 * LINES) + 1;
        let peak = |limit: u64| {
            workload
                .line(kind, k, &format!("--limit {limit}"))
                .peak_bytes()
                .map_or(ABSENT.into(), |bytes| format!("{} MB", rounded(bytes / 1e6)))
        };
        row(&[workload.label(kind, k), peak(1000), peak(1_000_000_000)]);
    }
    Ok(())
}
