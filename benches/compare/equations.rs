//! The censuses of five and six vertices, and the orbits of edges, against the tools that solve equations too.

use std::collections::HashMap;
use std::path::PathBuf;

use anyhow::{Context, Result};
use graphlets::Kind::{Tree, Vertex};
use tempfile::{NamedTempFile, TempDir};

use crate::counting::{Duel, sorted_numbers};
use crate::peers::{self, agree};
use crate::process::{Line, Outcome, race, race_peer};
use crate::report::{heading, row, seconds, summary, times};
use crate::workload::Workload;

/// Where our own census takes longer, SCOPE needs many minutes.
const SECONDS_FOR_SCOPE: f64 = 1.0;

/// The flags that give SCOPE the graph, in the order and with the triangles that it prepares for itself.
fn prepared_for_scope(workload: &Workload, folder: &TempDir) -> Result<Option<String>> {
    let Some(prepare) = peers::program("preprocess.out") else { return Ok(None) };
    let [graph, triangles] = ["graph.txt", "triangles.bin"].map(|name| folder.path().join(name));
    prepare.path(workload.numbered("N M\n", 0)?.path()).path(&graph).path(&triangles).run()?;
    Ok(Some(format!("-d {} -t {}", graph.display(), triangles.display())))
}

/// The seconds that SCOPE takes for the orbits of six vertices, after its planning.
pub fn scope_executing(workload: &Workload) -> Result<Option<f64>> {
    let (folder, patterns) = (tempfile::tempdir()?, std::env::var_os("SCOPE_PATTERNS").map(PathBuf::from));
    let (Some(scope), Some(patterns), Some(graph)) =
        (peers::program("scope.out"), patterns, prepared_for_scope(workload, &folder)?)
    else {
        return Ok(None);
    };
    let output = scope.args(format!("{graph} -b -share -q")).path(patterns.join("6voc")).run()?.stdout;
    let time = output
        .split_once("total execution time: ")
        .and_then(|(_, rest)| rest.split([',', 's', '\n']).next()?.trim().parse().ok());
    time.context("SCOPE gave no time").map(Some)
}

pub fn released(workload: &Workload, job: &str) -> Option<Line> {
    Some(peers::program(peers::RELEASED)?.args(format!("{job} -j1")).path(&workload.path))
}

pub fn beside(ours: &Outcome, theirs: Option<f64>) -> [String; 2] {
    [seconds(theirs), times(theirs.map(|theirs| theirs / ours.seconds))]
}

pub fn six(workloads: &[Workload]) -> Result<()> {
    let columns = ["graph", "our time", "our count", "released", "speed-up", "SCOPE, executing", "speed-up"];
    heading("Census, k = 6 (targets: the count no slower; 10x SCOPE on each)", &columns);
    let mut ratios = Vec::new();
    for workload in workloads {
        let [count] = race([&workload.line(Vertex, 6, "--count")])?;
        let (ours, before) =
            race_peer(&workload.line(Vertex, 6, "--census"), released(workload, "vertex -k 6 --census"))?;
        before.iter().try_for_each(|before| agree(peers::RELEASED, &before.stdout, &ours.stdout))?;
        let total =
            ours.stdout.lines().filter_map(|row| row.split('\t').nth(2)?.parse::<u128>().ok()).sum::<u128>();
        agree("the count", count.number("")?, total)?;
        let scope = if ours.seconds < SECONDS_FOR_SCOPE { scope_executing(workload)? } else { None };
        ratios.extend(before.as_ref().map(|before| before.seconds / ours.seconds));
        let first = [workload.name.clone(), seconds(ours.seconds), seconds(count.seconds)];
        row(&[&first[..], &beside(&ours, before.map(|before| before.seconds)), &beside(&ours, scope)]
            .concat());
    }
    summary(&ratios);

    heading(
        "The census of five-edge trees (target: at most 2x the orbits)",
        &["graph", "its time", "orbits, k = 5", "ratio"],
    );
    for workload in workloads {
        let [trees, orbits] =
            race([&workload.line(Tree, 5, "--census"), &workload.line(Vertex, 5, "--orbits").to_dev_null()])?;
        row(&[
            workload.name.clone(),
            seconds(trees.seconds),
            seconds(orbits.seconds),
            times(trees.seconds / orbits.seconds),
        ]);
    }
    Ok(())
}

/// Its copies need not be induced, like graphlets of edges. The trees are the first three of its last 21 lines, and the clique the last.
fn check_escape(workload: &Workload, counts: &str) -> Result<()> {
    let counts = Vec::from_iter(counts.lines().rev().filter_map(|line| line.split('.').next()));
    let trees = workload.line(Tree, 4, "--census").run()?.stdout;
    let trees = sorted_numbers(trees.lines().filter_map(|row| row.split('\t').nth(2)));
    agree("ESCAPE", sorted_numbers(counts.iter().skip(18).take(3).copied()), trees)?;
    agree("ESCAPE", counts[0], workload.line(Vertex, 5, "--shape clique --count").run()?.stdout.trim())
}

pub fn five(workloads: &[Workload]) -> Result<()> {
    for (report, peer) in [("--census", "ESCAPE"), ("--orbits", "SCOPE's 5voc")] {
        heading(
            &format!("vertex -k 5 {report} (target: no slower than the release)"),
            &["graph", "our time", "released", "speed-up", peer, "speed-up"],
        );
        for workload in workloads {
            let (folder, file) = (tempfile::tempdir()?, workload.numbered("N M\n", 0)?);
            let theirs = match report {
                // It writes its counts to the folder that it is run in.
                "--census" => peers::program("count_five").map(|escape| {
                    Line::new("env").args("-C").path(folder.path()).running(&escape).path(file.path())
                }),
                _ => peers::program("5voc.out")
                    .zip(prepared_for_scope(workload, &folder)?)
                    .map(|(scope, graph)| scope.args(graph)),
            };
            let (ours, before) = race_peer(
                &workload.line(Vertex, 5, report),
                released(workload, &format!("vertex -k 5 {report}")),
            )?;
            before.iter().try_for_each(|before| agree(peers::RELEASED, &before.stdout, &ours.stdout))?;
            let theirs = theirs.map(|theirs| race([&theirs])).transpose()?.map(|[theirs]| theirs.seconds);
            if theirs.is_some() && report == "--census" {
                check_escape(workload, &std::fs::read_to_string(folder.path().join("out.txt"))?)?;
            }
            row(&[
                [workload.name.clone(), seconds(ours.seconds)],
                beside(&ours, before.map(|before| before.seconds)),
                beside(&ours, theirs),
            ]
            .concat());
        }
    }
    Ok(())
}

pub fn edge_orbits(workloads: &[Workload]) -> Result<()> {
    let mut duel = Duel::new("Edge orbits, k = 5 (target: 10x as a mean)", "edges", "ORCA");
    for workload in workloads {
        let (file, table, labels) =
            (workload.numbered("N M\n", 0)?, NamedTempFile::new()?, workload.labels());
        let orca =
            peers::program("orca").map(|orca| orca.args("edge 5").path(file.path()).path(table.path()));
        let (ours, theirs) = race_peer(&workload.line(Vertex, 5, "--edge-orbits"), orca)?;
        let cells = ours.stdout.lines().skip(1).map(|row| Vec::from_iter(row.splitn(3, '\t')));
        let rows: HashMap<[&str; 2], &str> = cells
            .map(|cells| ([cells[0], cells[1]].map(|label| label.trim_matches('"')), cells[2]))
            .collect();
        let [edges, their_rows] = [file.path(), table.path()].map(std::fs::read_to_string);
        let (edges, their_rows) = (edges?, their_rows?);
        agree("ORCA", their_rows.lines().count(), if theirs.is_some() { rows.len() } else { 0 })?;
        for (edge, their_row) in edges.lines().skip(1).zip(their_rows.lines()) {
            let (u, v) = edge.split_once(' ').context("an edge has two ends")?;
            let row = rows.get(&[labels[u.parse::<usize>()?].as_str(), &labels[v.parse::<usize>()?]]);
            agree("ORCA", their_row.trim_end(), &row.context("an edge has no row")?.replace('\t', " "))?;
        }
        duel.row(workload.name.clone(), rows.len(), &ours, theirs.as_ref());
    }
    duel.finish();
    Ok(())
}
