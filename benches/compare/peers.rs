//! Finding the programs and Python libraries to compare with. None is required.

use std::path::Path;

use anyhow::Result;

use crate::process::Line;

/// A build of an earlier release.
pub const RELEASED: &str = "graphlets-released";

const PROGRAMS: [&str; 24] = [
    "5voc.out",
    "bclist",
    "blant",
    "CAGE",
    "count_five",
    "degeneracy_cliques",
    "Directed_Graphlet_Counter_v3",
    "preprocess.out",
    "scope.out",
    "FASE",
    "glasgow_subgraph_solver",
    "graphmini-prep",
    "graphmini-run",
    "pm_test",
    "vf3l",
    "gtrieScanner",
    "LocalFANMOD",
    "mfinder",
    "orca",
    "runSdcCounting",
    "SubgraphMatching.out",
    RELEASED,
    "time",
    "script",
];
const LIBRARIES: [&str; 5] = ["graphlets", "igraph", "orbit_count", "rustworkx", "rdkit"];
const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/compare/libraries.py");

/// The program `name`, if it is on the PATH.
pub fn program(name: &str) -> Option<Line> {
    let path = std::env::var_os("PATH")?;
    std::env::split_paths(&path)
        .map(|folder| folder.join(name))
        .find(|program| program.is_file())
        .map(Line::new)
}

fn has_library(name: &str) -> bool {
    Line::new("python3").args("-c").path(format!("import {name}")).run().is_ok()
}

pub fn missing() -> String {
    let programs = PROGRAMS.into_iter().filter(|name| program(name).is_none());
    let missing: Vec<_> = programs.chain(LIBRARIES.into_iter().filter(|name| !has_library(name))).collect();
    if missing.is_empty() { "none".into() } else { missing.join(", ") }
}

/// Has a library do a `task` on a numbered edge list, checks its answer, and returns the seconds of
/// that call alone: starting Python and building the graph are left out, in the library's favour.
pub fn library(task: &str, file: &Path, k: usize, expected: u128) -> Result<Option<f64>> {
    timed_call(task, file, k)?
        .map(|(seconds, answer)| agree(task, answer, expected).map(|()| seconds))
        .transpose()
}

/// The same with its answer, unchecked.
pub fn timed_call(task: &str, file: &Path, k: usize) -> Result<Option<(f64, u128)>> {
    if !LIBRARIES.into_iter().any(|name| task.starts_with(name) && has_library(name)) {
        return Ok(None);
    }
    let line = Line::new("python3").path(SCRIPT).args(task).path(file).args(k.to_string());
    let (mut runs, mut answer) = (Vec::new(), 0);
    while runs.len() < 3 && runs.iter().sum::<f64>() < 6.0 {
        let outcome = line.run()?;
        answer = outcome.number("answer:")?;
        runs.push(outcome.number("seconds:")?);
    }
    Ok(runs.into_iter().reduce(f64::min).map(|seconds| (seconds, answer)))
}

pub fn agree<T: PartialEq + std::fmt::Debug>(peer: &str, theirs: T, ours: T) -> Result<()> {
    anyhow::ensure!(theirs == ours, "{peer} answers {theirs:?} but graphlets {ours:?}");
    Ok(())
}
