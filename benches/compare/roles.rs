//! Roles, and lines in their order.

use anyhow::Result;
use graphlets::Kind::Vertex;

use crate::equations::scope_executing;
use crate::peers::{self, agree};
use crate::process::{Outcome, race, race_peer};
use crate::report::{heading, row, seconds, times};
use crate::workload::Workload;

/// Checks that a table of roles credits each graphlet k times.
fn check_total(workload: &Workload, k: usize, table: &Outcome) -> Result<()> {
    let credits = table.stdout.lines().filter_map(|row| row.split('\t').nth(4)?.parse::<u128>().ok());
    agree("the count", workload.graph.count(Vertex, k)? * k as u128, credits.sum())
}

fn compared(name: String, ours: f64, theirs: Option<f64>) {
    row(&[name, seconds(ours), seconds(theirs), times(theirs.map(|theirs| theirs / ours))]);
}

/// The peer splits a mutual pair into two arcs, so only its time is compared.
pub fn directed(workloads: &[Workload]) -> Result<()> {
    heading(
        "Directed roles, k = 4 (target: 10x on each)",
        &["graph", "our time", "directed graphlet counter", "speed-up"],
    );
    for workload in workloads {
        // It writes its tables beside its input.
        let folder = tempfile::tempdir()?;
        let input = folder.path().join("arcs.txt");
        std::fs::copy(workload.numbered_arcs()?, &input)?;
        let peer = peers::program("Directed_Graphlet_Counter_v3").map(|peer| peer.path(&input));
        let (ours, theirs) = race_peer(&workload.line(Vertex, 4, "--directed --roles"), peer)?;
        check_total(workload, 4, &ours)?;
        compared(workload.name.clone(), ours.seconds, theirs.map(|theirs| theirs.seconds));
    }
    Ok(())
}

pub fn six(workloads: &[Workload]) -> Result<()> {
    heading(
        "Roles, k = 6 (targets: faster than SCOPE; 4x among large hubs)",
        &["graph", "our time", "SCOPE, executing", "speed-up"],
    );
    for workload in workloads {
        let [ours] = race([&workload.line(Vertex, 6, "--roles")])?;
        check_total(workload, 6, &ours)?;
        compared(workload.name.clone(), ours.seconds, scope_executing(workload)?);
    }
    Ok(())
}

pub fn beside_their_like(workloads: &[Workload]) -> Result<()> {
    let columns = ["graph", "--roles / --orbits, k = 5", "k", "--role-order / --show-shape"];
    heading("Roles beside their like (targets: at most 2x; at most 1.5x)", &columns);
    for workload in workloads {
        let k = workload.size(Vertex, 50_000_000);
        let ratio = |k, flags: [&str; 2]| {
            race(flags.map(|flag| workload.line(Vertex, k, flag).piped_to_wc()).each_ref())
                .map(|[a, b]| times(a.seconds / b.seconds))
        };
        row(&[
            workload.name.clone(),
            ratio(5, ["--roles", "--orbits"])?,
            k.to_string(),
            ratio(k, ["--role-order", "--show-shape"])?,
        ]);
    }
    Ok(())
}
