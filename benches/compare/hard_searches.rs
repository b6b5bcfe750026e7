//! The searches that a plan alone does not win: the first match of a large pattern, dense patterns, and censuses beside hubs.

use std::collections::HashMap;
use std::io::Write;

use anyhow::Result;
use fastrand::Rng;
use graphlets::{Graph, Kind, Reader};
use tempfile::NamedTempFile;

use crate::families::{self, Edges};
use crate::peers::{agree, program};
use crate::process::{GRAPHLETS, Line, Outcome, race_peer};
use crate::report::{heading, row, seconds, summary, times};
use crate::workload::{Workload, write_edges};

/// Returns the patterns for the first match, each with its name and whether it is induced.
fn large_patterns() -> [(&'static str, Edges, bool); 8] {
    let hypercube = (0..16).flat_map(|u| (0..4).map(move |bit| [u, u | 1 << bit])).filter(|[u, v]| u != v);
    [
        ("29-cycle", families::cycle(29), false),
        ("5 x 5 grid", families::grid(5, 5), false),
        ("4-cube", hypercube.collect(), false),
        ("G(30, 0.15)", random_connected(30, 0.15), false),
        ("induced 20-cycle", families::cycle(20), true),
        ("induced 3 x 4 grid", families::grid(3, 4), true),
        ("induced G(14, 0.25)", random_connected(14, 0.25), true),
        ("induced G(12, 0.5)", random_connected(12, 0.5), true),
    ]
}

/// Returns a random tree on `size` vertices, with further edges up to about this `density`.
fn random_connected(size: u32, density: f64) -> Edges {
    let mut random = Rng::with_seed(size.into());
    let parents = Vec::from_iter((0..size).map(|vertex| random.u32(..vertex.max(1))));
    let extra_density = density - 2.0 / f64::from(size);
    let mut edges = families::clique(size);
    edges.retain(|&[u, v]| parents[u.max(v) as usize] == u.min(v) || random.f64() < extra_density);
    edges
}

fn terms(edges: &Edges, link: char) -> String {
    String::from_iter(edges.iter().map(|[u, v]| format!("{u}{link}{v} ")))
}

/// Writes `edges` in the Glasgow Subgraph Solver's CSV format.
fn as_csv<T: std::fmt::Display>(edges: impl Iterator<Item = [T; 2]>) -> Result<NamedTempFile> {
    let mut file = NamedTempFile::new()?;
    file.write_all(String::from_iter(edges.map(|[u, v]| format!("{u},{v}\n"))).as_bytes())?;
    Ok(file)
}

pub fn first_match(workloads: &[Workload]) -> Result<()> {
    let columns = ["job", "has a match", "our time", "Glasgow", "speed-up"];
    heading("The first match (target: at most twice Glasgow's time, plus 0.02 s)", &columns);
    let mut ratios = Vec::new();
    for workload in workloads {
        let target = as_csv(workload.graph.edges())?;
        for (name, edges, is_induced) in large_patterns() {
            let induced = if is_induced { "--induced" } else { "" };
            let ours = Line::new(GRAPHLETS).args("match").path(terms(&edges, '-')).path(&workload.path);
            let pattern = as_csv(edges.into_iter())?;
            let glasgow = program("glasgow_subgraph_solver").map(|solver| {
                solver
                    .args(format!("--format csv --timeout 10 {induced}"))
                    .path(pattern.path())
                    .path(target.path())
            });
            let (ours, theirs) = race_peer(&ours.args(format!("--limit 1 -j1 {induced}")), glasgow)?;
            let has_match = !ours.stdout.is_empty();
            if let Some(theirs) = theirs.as_ref().filter(|theirs| !theirs.stdout.contains("status = aborted"))
            {
                agree("Glasgow", theirs.stdout.contains("status = true"), has_match)?;
            }
            let theirs = theirs.map(|theirs| theirs.seconds);
            ratios.extend(theirs.map(|theirs| theirs / ours.seconds));
            row(&[
                format!("{}, {name}", workload.name),
                if has_match { "yes" } else { "no" }.into(),
                seconds(ours.seconds),
                seconds(theirs),
                times(theirs.map(|theirs| theirs / ours.seconds)),
            ]);
        }
    }
    summary(&ratios);
    Ok(())
}

/// A graph whose flags have `--directed` must be bipartite with all arcs one way, and gets bicliques. Any other gets cliques
/// less an edge.
pub fn dense_patterns(workloads: &[Workload]) -> Result<()> {
    let columns = ["job", "matches", "our time", "peer", "its time", "speed-up"];
    heading("Dense patterns (target: at most twice the peer's time, plus 0.02 s)", &columns);
    for workload in workloads {
        if workload.flags.contains("--directed") { bicliques(workload)? } else { near_cliques(workload)? }
    }
    Ok(())
}

fn bicliques(workload: &Workload) -> Result<()> {
    let file = as_two_sides(&Reader::new().directed(true).read(&workload.path)?)?;
    for [p, q] in [[7, 9], [12, 12], [14, 14]] {
        let arcs = (0..p).flat_map(|tail| (p..p + q).map(move |head| [tail, head])).collect();
        let bclist =
            program("bclist").map(|peer| peer.args("-f").path(file.path()).args(format!("-p {p} -q {q}")));
        let (ours, theirs) = race_peer(&count_matches(workload, &terms(&arcs, '>'), ""), bclist)?;
        if let Some(theirs) = &theirs {
            agree("BCList++", theirs.number::<f64>("ans ")?, ours.number("")?)?;
        }
        dense_row(format!("{}, K({p},{q})", workload.name), &ours, "BCList++", theirs);
    }
    Ok(())
}

fn near_cliques(workload: &Workload) -> Result<()> {
    let file = workload.numbered("N M\n", 0)?;
    for size in [7, 10, 12] {
        let edges = families::clique(size).into_iter().skip(1).collect();
        let hcs = program("runSdcCounting")
            .map(|peer| peer.args("-f_txt").path(file.path()).args(format!("-s 1 -q {size} -Q {size}")));
        let (ours, theirs) = race_peer(&count_matches(workload, &terms(&edges, '-'), "--induced"), hcs)?;
        if let Some(theirs) = &theirs {
            // The count of HCS includes the cliques.
            let cliques: f64 =
                workload.line(Kind::Vertex, size as usize, "--shape clique --count").run()?.number("")?;
            agree("HCS", theirs.number::<f64>(&format!("{size}-sdc:"))? - cliques, ours.number("")?)?;
        }
        dense_row(format!("{}, induced K{size} less an edge", workload.name), &ours, "HCS", theirs);
    }
    Ok(())
}

fn count_matches(workload: &Workload, terms: &str, flags: &str) -> Line {
    Line::new(GRAPHLETS).args("match").path(terms).path(&workload.path).args(format!("--count -j1 {flags}"))
}

fn dense_row(job: String, ours: &Outcome, peer: &str, theirs: Option<Outcome>) {
    let theirs = theirs.map(|theirs| theirs.seconds);
    let speed_up = times(theirs.map(|theirs| theirs / ours.seconds));
    row(&[job, ours.stdout.trim().into(), seconds(ours.seconds), peer.into(), seconds(theirs), speed_up]);
}

/// Writes the arcs of `graph` as BCList++ reads them, with the tails and the heads each numbered from 0.
fn as_two_sides(graph: &Graph) -> Result<NamedTempFile> {
    let mut numbers = [HashMap::new(), HashMap::new()];
    let mut number = |side: usize, label| {
        let next = numbers[side].len() as u32;
        *numbers[side].entry(label).or_insert(next)
    };
    let arcs: Edges = graph.edges().map(|[tail, head]| [number(0, tail), number(1, head)]).collect();
    let header = format!("{} {} {}\n", numbers[0].len(), numbers[1].len(), arcs.len());
    let file = NamedTempFile::new()?;
    write_edges(file.path(), &header, arcs.into_iter())?;
    Ok(file)
}

/// Takes the census of each given graph with its size and flags, and the census and roles of a star.
pub fn hub_censuses(workloads: &[Workload]) -> Result<()> {
    heading("Censuses beside hubs (target for the star: 1 s)", &["job", "our time"]);
    let folder = tempfile::tempdir()?;
    let arcs = (1..=3000).map(|leaf| if leaf % 2 == 0 { [0, leaf] } else { [leaf, 0] }).collect();
    let star = Workload::generate(folder.path(), "star of 3,000", &arcs)?;
    let colors = star.two_random_colors()?;
    let colored = format!("--vertices {} --vertex-colors 2", colors.path().display());
    let mut jobs = Vec::new();
    for report in ["--census", "--roles"] {
        jobs.push((&star, 6, format!("--directed {report}"), ""));
        jobs.push((&star, 6, format!("--directed {report}"), colored.as_str()));
    }
    jobs.extend(
        workloads.iter().map(|graph| (graph, graph.k.unwrap_or(6), format!("{} --census", graph.flags), "")),
    );
    for (graph, k, flags, color_flags) in jobs {
        let outcome = graph.line(Kind::Vertex, k, &format!("{flags} {color_flags}")).to_dev_null().run()?;
        let with_colors = if color_flags.is_empty() { "" } else { ", with two colours" };
        row(&[format!("{}, -k {k} {}{with_colors}", graph.name, flags.trim()), seconds(outcome.seconds)]);
    }
    Ok(())
}
