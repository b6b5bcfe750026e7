//! Shuffles: their speed, and whether they forget the graph.

use anyhow::Result;
use graphlets::Kind::Vertex;
use tempfile::NamedTempFile;

use crate::counting::Duel;
use crate::motifs::{SHUFFLED, gtrie_scanner};
use crate::peers;
use crate::process::{GRAPHLETS, Line, race_peer};
use crate::report::{heading, rounded, row, seconds, times};
use crate::workload::{Workload, write_edges};

pub fn shuffles(workloads: &[Workload]) -> Result<()> {
    let mut duel =
        Duel::new("A directed census with 1,000 shuffles (target: 3x as a mean)", "shapes", "gtrieScanner");
    for workload in workloads {
        let (k, arcs, results) =
            (workload.size(Vertex, SHUFFLED).min(5), workload.numbered_arcs()?, NamedTempFile::new()?);
        let peer = gtrie_scanner(&arcs, k, &results).map(|peer| peer.args("-r 1000"));
        let (ours, theirs) =
            race_peer(&workload.line(Vertex, k, "--directed --census --shuffles 1000"), peer)?;
        duel.row(workload.label(Vertex, k), ours.stdout.lines().count() - 1, &ours, theirs.as_ref());
    }
    duel.finish();
    Ok(())
}

/// If a shuffle still remembered the graph, it would have more triangles than the shuffle of a shuffle.
pub fn mixing(workloads: &[Workload]) -> Result<()> {
    const SHUFFLES: usize = 200;
    let columns =
        ["graph", "triangles", "after one shuffle", "after eleven", "difference in standard errors"];
    heading("Whether one shuffle is enough", &columns);
    for (workload, flags) in workloads.iter().flat_map(|workload| [(workload, ""), (workload, "--directed")])
    {
        let far = NamedTempFile::new()?;
        std::fs::copy(&workload.path, far.path())?;
        for seed in 1..=10 {
            let shuffled =
                Line::new(GRAPHLETS).args(format!("shuffle {flags} --seed {seed}")).path(far.path()).run()?;
            std::fs::write(far.path(), shuffled.stdout)?;
        }
        // The count, mean and deviation of the triangles, or of the feed-forward loops.
        let triangles = |path: &std::path::Path, seed: u32| {
            let shape = if flags.is_empty() { "triangle" } else { "030T" };
            let job =
                format!("vertex -k 3 --census --shape {shape} --shuffles {SHUFFLES} --seed {seed} {flags}");
            let table = Line::new(GRAPHLETS).args(job).path(path).run()?.stdout;
            let cells: Vec<&str> = table.lines().nth(1).unwrap_or_default().split('\t').collect();
            let figure = |column: usize| cells.get(column).and_then(|cell| cell.parse().ok()).unwrap_or(0.0);
            anyhow::Ok::<[f64; 3]>(
                [2, cells.len().saturating_sub(5), cells.len().saturating_sub(4)].map(figure),
            )
        };
        let ([real, near, near_deviation], [_, mean, deviation]) =
            (triangles(&workload.path, 0)?, triangles(far.path(), 11)?);
        let error = near_deviation.hypot(deviation) / (SHUFFLES as f64).sqrt();
        // A graph whose arcs are all mutual has no feed-forward loop.
        if error == 0.0 {
            continue;
        }
        row(&[
            format!("{} {flags}", workload.name),
            real.to_string(),
            rounded(near),
            rounded(mean),
            format!("{:.1}", (near - mean) / error),
        ]);
    }
    Ok(())
}

pub fn triads(workloads: &[Workload]) -> Result<()> {
    heading("A census of four vertices with 300 shuffles that keep the triangles", &["graph", "our time"]);
    for workload in workloads {
        let outcome = workload.line(Vertex, 4, "--census --shuffles 300 --null triads").run()?;
        row(&[workload.name.clone(), seconds(outcome.seconds)]);
    }
    let title =
        "A directed census of four vertices with 20 shuffles that keep the triads (target: 50x on E. coli)";
    let mut duel = Duel::new(title, "shapes", "mfinder");
    for workload in workloads {
        let (folder, arcs) =
            (tempfile::tempdir()?, std::fs::read_to_string(workload.numbered_arcs()?.path())?);
        // Its rows are a source, a target and a weight.
        let rows = arcs
            .lines()
            .filter_map(|row| row.split_once(' '))
            .map(|(tail, head)| format!("{tail} {head} 1\n"));
        std::fs::write(folder.path().join("arcs.txt"), String::from_iter(rows))?;
        let peer = peers::program("mfinder").map(|peer| {
            peer.path(folder.path().join("arcs.txt"))
                .args("-s 4 -r 20 -met -f")
                .path(folder.path().join("out"))
        });
        let (ours, theirs) =
            race_peer(&workload.line(Vertex, 4, "--directed --census --shuffles 20 --null triads"), peer)?;
        duel.row(workload.name.clone(), ours.stdout.lines().count() - 1, &ours, theirs.as_ref());
    }
    duel.finish();
    Ok(())
}

/// One shuffle of a random graph with five edges a vertex, at two sizes.
pub fn large(_: &[Workload]) -> Result<()> {
    heading(
        "One large shuffle (targets: 15 times as long for ten times the edges; no slower than the release)",
        &["edges", "our time", "released", "speed-up"],
    );
    for edges in [200_000, 2_000_000] {
        let (file, mut random) = (NamedTempFile::new()?, fastrand::Rng::with_seed(1));
        write_edges(file.path(), "", (0..edges).map(|_| [(); 2].map(|()| random.u32(..edges / 5))))?;
        let line = |program: Line| program.args("shuffle").path(file.path()).to_dev_null();
        let (ours, before) =
            race_peer(&line(Line::new(GRAPHLETS)), peers::program(peers::RELEASED).map(line))?;
        let before = before.map(|before| before.seconds);
        row(&[
            edges.to_string(),
            seconds(ours.seconds),
            seconds(before),
            times(before.map(|before| before / ours.seconds)),
        ]);
    }
    Ok(())
}
