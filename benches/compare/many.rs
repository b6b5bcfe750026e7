//! Many graphs in one call, and one job in many partials.

use anyhow::Result;
use graphlets::Kind;

use crate::peers::{self, agree};
use crate::process::{GRAPHLETS, Line, race};
use crate::report::{heading, row, seconds, times};
use crate::workload::{Workload, write_edges};

const PARTIALS: usize = 16;

/// The graphs come from nauty's `geng`.
pub fn each(_: &[Workload]) -> Result<()> {
    heading(
        "The 261,080 connected graphs of nine vertices (target: a count under 5 s)",
        &["job", "our time"],
    );
    let Some(geng) = peers::program("geng").or_else(|| peers::program("nauty-geng")) else { return Ok(()) };
    let file = tempfile::NamedTempFile::new()?;
    geng.args("-cq 9").path(file.path()).run()?;
    for job in ["vertex -k 4 --count", "vertex -k 4 --census", "match cycle -k 5 --count"] {
        let [ours] =
            race([&Line::new(GRAPHLETS).args(job).args("--each -j1").path(file.path()).to_dev_null()])?;
        row(&[job.into(), seconds(ours.seconds)]);
    }
    Ok(())
}

/// All distances among random graphs with mean degrees from 2 to 10, in two ranges of size.
pub fn distances(_: &[Workload]) -> Result<()> {
    heading("The distances among 2,000 graphs", &["vertices", "distance", "our time"]);
    let mut random = fastrand::Rng::with_seed(1);
    for (sizes, netemd) in [(15..=30, "netemd"), (50..=500, "netemd -k 4")] {
        let folder = tempfile::tempdir()?;
        for index in 0..2000 {
            let vertices = random.u32(sizes.clone());
            let edge_count = random.u32(vertices..=5 * vertices);
            let edges = (0..edge_count).map(|_| [(); 2].map(|()| random.u32(..vertices)));
            write_edges(&folder.path().join(format!("{index}.txt")), "", edges)?;
        }
        for distance in ["gcd11", netemd] {
            let compare =
                Line::new(GRAPHLETS).args(format!("compare -j1 --by {distance}")).path(folder.path());
            row(&[format!("{sizes:?}"), distance.into(), seconds(compare.to_dev_null().run()?.seconds)]);
        }
    }
    Ok(())
}

/// A census, with a workload's flags, which may ask for shuffles.
pub fn partials(workloads: &[Workload]) -> Result<()> {
    let columns = ["job", "whole", "sum / whole", "slowest / whole"];
    heading("16 partials of a census, each with its loading (targets: at most 2x and 0.25x)", &columns);
    for workload in workloads {
        let (k, folder) = (workload.k.unwrap_or(6), tempfile::tempdir()?);
        let census = workload.line(Kind::Vertex, k, &format!("--census {}", workload.flags));
        let (mut merge, mut costs) = (Line::new(GRAPHLETS).args("merge"), Vec::new());
        for index in 0..PARTIALS {
            let file = folder.path().join(index.to_string());
            let partial = census.clone().args(format!("--shard {index}/{PARTIALS} --partial -o")).path(&file);
            costs.push(partial.run()?.seconds.min(partial.run()?.seconds));
            merge = merge.path(file);
        }
        let [whole] = race([&census])?;
        agree("the partials", &merge.run()?.stdout, &whole.stdout)?;
        row(&[
            format!("{} {}", workload.label(Kind::Vertex, k), workload.flags),
            seconds(whole.seconds),
            times(costs.iter().sum::<f64>() / whole.seconds),
            times(costs.into_iter().fold(0.0, f64::max) / whole.seconds),
        ]);
    }
    Ok(())
}
