//! Threads, shards, and the cost of showing progress.

use anyhow::Result;
use graphlets::Kind;

use crate::peers::{self, agree};
use crate::process::{Line, Outcome, race};
use crate::report::{heading, row, seconds, times};
use crate::workload::Workload;

const SHARDS: usize = 64;

/// The size that was given, or else the first that takes at least `seconds` on one thread.
fn size_that_takes(workload: &Workload, kind: Kind, flags: &str, seconds: f64) -> Result<usize> {
    let mut k = workload.size(kind, 100_000_000);
    while workload.k.is_none() && k < 30 && workload.line(kind, k, flags).run()?.seconds < seconds {
        k += 1;
    }
    Ok(k)
}

pub fn threads(workloads: &[Workload]) -> Result<()> {
    heading("Two threads against one (target: 1.7x)", &["graph", "one thread", "two threads", "speed-up"]);
    for workload in workloads {
        let hub = format!("--count --containing {}", workload.hub());
        for (kind, flags) in [(Kind::Vertex, "--count"), (Kind::Edge, "--count"), (Kind::Vertex, &hub)] {
            let k = size_that_takes(workload, kind, flags, 0.6)?;
            let [one, two] =
                race([&workload.line(kind, k, flags), &workload.line(kind, k, &format!("{flags} -j2"))])?;
            agree("two threads", &two.stdout, &one.stdout)?;
            let label = workload.label(kind, k) + if flags == hub { ", only its largest hub" } else { "" };
            row(&[label, seconds(one.seconds), seconds(two.seconds), times(one.seconds / two.seconds)]);
        }
    }
    Ok(())
}

pub fn shards(workloads: &[Workload]) -> Result<()> {
    let columns = [
        "graph",
        "unsharded",
        "slowest / mean",
        "sum / unsharded",
        "slowest / mean in steps",
        "sum / unsharded in steps",
    ];
    heading("64 shards of a count, loading aside (targets: at most 1.5x and 1.3x)", &columns);
    for workload in workloads {
        let k = size_that_takes(workload, Kind::Vertex, "--count", 10.0)?;
        let line = |flags: String| workload.line(Kind::Vertex, k, &format!("--count --stats {flags}"));
        let lines: Vec<Line> = (0..SHARDS)
            .map(|index| line(format!("--shard {index}/{SHARDS}")))
            .chain([line(String::new())])
            .collect();
        let pass = || lines.iter().map(Line::run).collect::<Result<Vec<Outcome>>>();
        let mut outcomes = pass()?;
        // Short shards get a second pass, so that one burst of noise does not make the slowest.
        if outcomes[SHARDS].seconds < 120.0 {
            let faster = |(a, b): (Outcome, Outcome)| if a.seconds < b.seconds { a } else { b };
            outcomes = outcomes.into_iter().zip(pass()?).map(faster).collect();
        }
        let counts: Vec<u128> = outcomes.iter().map(|outcome| outcome.number("")).collect::<Result<_>>()?;
        agree("the shards", counts[..SHARDS].iter().sum(), counts[SHARDS])?;
        let mut cells =
            vec![workload.label(Kind::Vertex, k), seconds(outcomes[SHARDS].number::<f64>("\nseconds:")?)];
        for measure in ["\nseconds:", "\nsteps:"] {
            let costs: Vec<f64> =
                outcomes.iter().map(|outcome| outcome.number(measure)).collect::<Result<_>>()?;
            let (sum, slowest) =
                (costs[..SHARDS].iter().sum::<f64>(), costs[..SHARDS].iter().copied().fold(0.0, f64::max));
            cells.extend([times(slowest * SHARDS as f64 / sum), times(sum / costs[SHARDS])]);
        }
        row(&cells);
    }
    Ok(())
}

/// Both runs get a terminal from util-linux's `script`; `-q` turns the bar off in one.
pub fn progress(workloads: &[Workload]) -> Result<()> {
    heading("The progress bar (target: under 1.02x)", &["graph", "without", "with", "ratio"]);
    for (workload, script) in workloads.iter().take(1).zip(peers::program("script")) {
        let k = size_that_takes(workload, Kind::Vertex, "--count", 2.5)?;
        let in_terminal = |flags| {
            script.clone().args("-qec").path(workload.line(Kind::Vertex, k, flags).quoted()).args("/dev/null")
        };
        let [without, with] = race([&in_terminal("--count -q"), &in_terminal("--count")])?;
        row(&[
            workload.label(Kind::Vertex, k),
            seconds(without.seconds),
            seconds(with.seconds),
            times(with.seconds / without.seconds),
        ]);
    }
    Ok(())
}
