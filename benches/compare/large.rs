//! Graphs far larger than the cache, against an earlier build of our own.

use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;

use crate::estimates;
use crate::families::{self, Edges};
use crate::peers::{self, agree};
use crate::process::{GRAPHLETS, Line, race, race_peer};
use crate::report::{heading, rounded, row, seconds, times};
use crate::workload::{Workload, write_edges};

const VERTICES: u32 = 2_000_000;
const EDGES_PER_VERTEX: u32 = 5;

/// The number of edges is known as soon as the graph is loaded.
const LOAD: &str = "edge -k 1 --count";

/// What every graph is asked. Hubs make a larger listing too long.
const JOBS: [&str; 5] = [LOAD, "vertex -k 3", "edge -k 2", "vertex -k 3 --count", "vertex -k 4 --census"];

pub fn run(workloads: &[Workload]) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let [small, large, hubs, names] =
        ["small", "random", "preferential", "names"].map(|name| folder.path().join(name));
    write_edges(&small, "", uniform(VERTICES / 100))?;
    write_edges(&large, "", uniform(VERTICES))?;
    write_edges(
        &hubs,
        "",
        shuffled(families::preferential(VERTICES, EDGES_PER_VERTEX as usize)).into_iter(),
    )?;
    write_names(&names)?;

    heading("Large graphs (target: none under 0.95x)", &["graph", "our time", "released", "speed-up"]);
    JOBS.iter().try_for_each(|job| against_release(&large, job).map(drop))?;
    let listed = against_release(&large, "vertex -k 4")?;
    against_release(&names, LOAD)?;
    for path in std::iter::once(&hubs).chain(workloads.iter().map(|workload| &workload.path)) {
        JOBS.iter().try_for_each(|job| against_release(path, job).map(drop))?;
    }

    heading(
        "Beside loading the random graph (targets: 2.5x; 1.2x with --containing)",
        &["job", "its time", "loading", "ratio"],
    );
    for job in [
        "vertex -k 1",
        "vertex -k 2",
        "edge -k 1",
        "vertex -k 4 --containing 77",
        "edge -k 4 --containing 77 --census",
    ] {
        let [asked, loaded] = race([&ours(&large, job, 1).to_dev_null(), &ours(&large, LOAD, 1)])?;
        row(&[
            job.into(),
            seconds(asked.seconds),
            seconds(loaded.seconds),
            times(asked.seconds / loaded.seconds),
        ]);
    }

    heading(
        "Loading and set-up on two threads (target: 1.5x)",
        &["graph", "one thread", "two threads", "speed-up"],
    );
    for (path, job) in
        [(&large, LOAD), (&large, "vertex -k 3 --count"), (&large, "vertex -k 4 --census"), (&names, LOAD)]
    {
        let [one, two] = race([&ours(path, job, 1), &ours(path, job, 2)])?;
        agree("two threads", &two.stdout, &one.stdout)?;
        row(&[
            label(path, job),
            seconds(one.seconds),
            seconds(two.seconds),
            times(one.seconds / two.seconds),
        ]);
    }

    heading(
        "The time a graphlet of vertex -k 4 (target: at most 3x)",
        &["20,000 vertices", "2,000,000", "ratio"],
    );
    let [few] = race([&ours(&small, "vertex -k 4", 1).to_dev_null()])?;
    let count = |path: &Path| ours(path, "vertex -k 4 --count", 1).run()?.number::<f64>("");
    let [few, many] = [few.seconds / count(&small)?, listed / count(&large)?];
    row(&[format!("{} ns", rounded(few * 1e9)), format!("{} ns", rounded(many * 1e9)), times(many / few)]);

    heading("The total at k = 8 within 1%", &estimates::TOTAL_COLUMNS);
    for (name, path) in [("random", &large), ("preferential", &hubs)] {
        estimates::total(name, &ours(path, "vertex -k 8 --count --estimate", 1))?;
    }
    Ok(())
}

fn ours(path: &Path, job: &str, threads: usize) -> Line {
    Line::new(GRAPHLETS).args(format!("{job} -j{threads}")).path(path)
}

fn label(path: &Path, job: &str) -> String {
    format!(
        "{}, {}",
        path.file_stem().unwrap_or_default().display(),
        if job == LOAD { "loading" } else { job }
    )
}

/// Prints the row of one job, and returns our time.
fn against_release(path: &Path, job: &str) -> Result<f64> {
    let is_table = job.contains("--");
    let quiet = |line: Line| if is_table { line } else { line.to_dev_null() };
    let released =
        peers::program(peers::RELEASED).map(|released| quiet(released.args(format!("{job} -j1")).path(path)));
    let (ours, theirs) = race_peer(&quiet(ours(path, job, 1)), released)?;
    theirs.iter().try_for_each(|theirs| agree(peers::RELEASED, &theirs.stdout, &ours.stdout))?;
    let theirs = theirs.map(|theirs| theirs.seconds);
    row(&[
        label(path, job),
        seconds(ours.seconds),
        seconds(theirs),
        times(theirs.map(|theirs| theirs / ours.seconds)),
    ]);
    Ok(ours.seconds)
}

fn uniform(vertices: u32) -> impl Iterator<Item = [u32; 2]> {
    let mut random = fastrand::Rng::with_seed(5);
    (0..EDGES_PER_VERTEX * vertices).map(move |_| [(); 2].map(|()| random.u32(..vertices)))
}

/// The same graph, with its ids and its rows in random order.
fn shuffled(mut edges: Edges) -> Edges {
    let (mut random, mut ids) = (fastrand::Rng::with_seed(6), Vec::from_iter(0..VERTICES));
    random.shuffle(&mut ids);
    random.shuffle(&mut edges);
    edges.into_iter().map(|edge| edge.map(|end| ids[end as usize])).collect()
}

/// Three million rows, with labels like those of STRING's proteins.
fn write_names(path: &Path) -> Result<()> {
    let mut file = BufWriter::new(std::fs::File::create(path)?);
    uniform(600_000).try_for_each(|[u, v]| writeln!(file, "9606.ENSP{u:011} 9606.ENSP{v:011}"))?;
    Ok(file.flush()?)
}
