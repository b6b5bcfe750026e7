//! The Python package against other libraries, from a networkx graph.

use anyhow::Result;

use crate::peers;
use crate::report::{heading, row, seconds, summary, times};
use crate::workload::Workload;

/// Prints the row of one task, and returns the speed-up if both sides are installed.
fn duel(label: &str, [task, peer]: [&str; 2], workload: &Workload, k: usize) -> Result<Option<f64>> {
    let file = workload.numbered("", 0)?;
    let Some((ours, answer)) = peers::timed_call(&format!("graphlets-{task}"), file.path(), k)? else {
        return Ok(None);
    };
    let theirs = peers::library(&format!("{peer}-{task}"), file.path(), k, answer)?;
    let ratio = theirs.map(|theirs| theirs / ours);
    row(&[label.into(), seconds(ours), peer.into(), seconds(theirs), times(ratio)]);
    Ok(ratio)
}

pub fn run(workloads: &[Workload]) -> Result<()> {
    heading(
        "From Python (targets: orbits 10x as a mean, many graphs 5x, iterating 20x)",
        &["job", "our time", "library", "its time", "speed-up"],
    );
    let mut ratios = Vec::new();
    for workload in workloads {
        ratios.extend(duel(
            &format!("{}, orbits, k = 5", workload.name),
            ["orbits", "orbit_count"],
            workload,
            5,
        )?);
    }
    for workload in workloads.iter().take(1) {
        duel("10,000 graphs of 20 to 30 vertices, orbits, k = 5", ["many", "orbit_count"], workload, 5)?;
        duel(&format!("{}, iterating, k = 4", workload.name), ["list", "rustworkx"], workload, 4)?;
    }
    summary(&ratios);
    Ok(())
}
