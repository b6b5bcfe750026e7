//! The questions next to the fast ones: cliques against Pivoter, and any job against an earlier release.

use std::fmt::Write;

use anyhow::Result;
use graphlets::Kind::Vertex;

use crate::counting::Duel;
use crate::equations::{beside, released};
use crate::families;
use crate::peers::{self, agree};
use crate::process::{GRAPHLETS, Line, race, race_peer};
use crate::report::{heading, row, seconds};
use crate::workload::Workload;

/// Pivoter counts in floating point.
const ROUNDING: f64 = 1e-12;

/// A graph without a size has those of all its cliques counted.
pub fn cliques(workloads: &[Workload]) -> Result<()> {
    let mut duel = Duel::new(
        "Cliques of 3 to k vertices (target: 3x as a mean, nowhere under 1x)",
        "of the largest size",
        "Pivoter",
    );
    // It reads its binomials from the folder that it is run in.
    let (folder, mut binomials, mut line) = (tempfile::tempdir()?, String::new(), [0.0; 401]);
    line[0] = 1.0;
    for _ in 0..=1000 {
        line.iter().try_for_each(|binomial| write!(binomials, "{binomial:e},"))?;
        (1..line.len()).rev().for_each(|nth| line[nth] += line[nth - 1]);
    }
    std::fs::create_dir(folder.path().join("src"))?;
    std::fs::write(folder.path().join("src/nCr.txt"), binomials)?;
    for workload in workloads {
        let (k, file) = (workload.k.unwrap_or(400), folder.path().join("graph.edges"));
        std::fs::copy(workload.numbered("N M\n", 0)?, &file)?;
        let peer = peers::program("degeneracy_cliques").map(|pivoter| {
            let flags = format!("-t A -k {} -d 0 -i", workload.k.unwrap_or(0));
            Line::new("env").args("-C").path(folder.path()).running(&pivoter).args(flags).path(&file)
        });
        let line = Line::new(GRAPHLETS).args(format!("vertex -k 3..{k} --shape clique --count -j1"));
        let (ours, theirs) = race_peer(&line.path(&workload.path), peer)?;
        let rows = ours.stdout.lines().skip(1).filter_map(|row| row.split_once('\t'));
        let rows = Vec::from_iter(rows.filter(|&(_, count)| count != "0"));
        for (theirs, (size, count)) in
            theirs.iter().flat_map(|theirs| rows.iter().map(move |row| (theirs, row)))
        {
            let (theirs, ours): (f64, f64) = (theirs.number(&format!("\n{size}, "))?, count.parse()?);
            agree("Pivoter", if (theirs / ours - 1.0).abs() < ROUNDING { ours } else { theirs }, ours)?;
        }
        let (largest, count) = rows.last().copied().unwrap_or(("3", "0"));
        duel.row(format!("{}, k = {largest}", workload.name), count, &ours, theirs.as_ref());
    }
    duel.finish();
    Ok(())
}

/// The job of a graph is its size and flags, or else its directed census.
pub fn run(workloads: &[Workload]) -> Result<()> {
    heading("Cliffs (target: none under 0.95x)", &["job", "our time", "released", "speed-up"]);
    let folder = tempfile::tempdir()?;
    let hubs = |n| Workload::generate(folder.path(), &format!("K(2,{n})"), &families::two_hubs(n));
    let (listed, counted) = (hubs(10_000)?, hubs(100_000)?);
    let given = workloads.iter().map(|workload| {
        let flags = if workload.flags.is_empty() { "--directed --census" } else { &workload.flags };
        (workload, workload.k.unwrap_or(4), flags)
    });
    for (workload, k, flags) in given.chain([(&listed, 3, ""), (&listed, 5, "--orbits")]) {
        let quiet = |line: Line| if flags.is_empty() { line.to_dev_null() } else { line };
        let before = released(workload, &format!("vertex -k {k} {flags}")).map(quiet);
        let (ours, before) = race_peer(&quiet(workload.line(Vertex, k, flags)), before)?;
        before.iter().try_for_each(|before| agree(peers::RELEASED, &before.stdout, &ours.stdout))?;
        let job = [format!("{} {flags}", workload.label(Vertex, k)), seconds(ours.seconds)];
        row(&[job, beside(&ours, before.map(|before| before.seconds))].concat());
    }
    heading("Two hubs with the same neighbours (target: under a second)", &["job", "our time"]);
    for flags in ["--orbits", "--census"] {
        let [ours] = race([&counted.line(Vertex, 5, flags).to_dev_null()])?;
        row(&[format!("{} {flags}", counted.label(Vertex, 5)), seconds(ours.seconds)]);
    }
    Ok(())
}
