//! Shapes, directed censuses and shuffles.

use anyhow::Result;
use graphlets::Kind::{self, Vertex};
use tempfile::NamedTempFile;

use crate::counting::{fase_counts, sorted_numbers};
use crate::peers::{self, agree};
use crate::process::{Line, race, race_peer};
use crate::report::{heading, row, seconds, summary, times};
use crate::workload::Workload;

/// The most graphlets for a listing, and for the peers, which visit each one.
const LISTED: u128 = 100_000_000;
const VISITED: u128 = 60_000_000;
pub const SHUFFLED: u128 = 100_000;

/// With more graphlets than this, the peers are left out.
const TOO_MANY: u128 = 1_000_000_000;

pub fn shapes(workloads: &[Workload]) -> Result<()> {
    heading(
        "Showing shapes, to /dev/null (target: at most 2x)",
        &["graph", "plain", "--show-shape", "ratio"],
    );
    for workload in workloads {
        let k = workload.size(Vertex, LISTED);
        for (kind, k) in [(Vertex, k), (Kind::Edge, k.min(7) - 1), (Kind::Tree, k.min(7) - 1)] {
            let [plain, tagged] = race(
                ["", "--show-shape"].map(|flags| workload.line(kind, k, flags).to_dev_null()).each_ref(),
            )?;
            row(&[
                workload.label(kind, k),
                seconds(plain.seconds),
                seconds(tagged.seconds),
                times(tagged.seconds / plain.seconds),
            ]);
        }
    }
    Ok(())
}

pub fn rare_shapes(workloads: &[Workload]) -> Result<()> {
    heading(
        "Listing one shape (targets: a rare one under a second; 5x igraph's cliques)",
        &["graph", "lines", "our time", "igraph", "speed-up"],
    );
    for (workload, shape) in workloads.iter().flat_map(|workload| [(workload, "cycle"), (workload, "clique")])
    {
        let (k, flags) = (workload.k.unwrap_or(5), format!("--shape {shape}"));
        let [ours] = race([&workload.line(Vertex, k, &flags).piped_to_wc()])?;
        let lines = ours.number("")?;
        agree("the count", workload.line(Vertex, k, &format!("{flags} --count")).run()?.number("")?, lines)?;
        let igraph = match shape {
            "clique" => peers::library("igraph-cliques", workload.numbered("", 0)?.path(), k, lines)?,
            _ => None,
        };
        let label = format!("{} {flags}", workload.label(Vertex, k));
        row(&[
            label,
            lines.to_string(),
            seconds(ours.seconds),
            seconds(igraph),
            times(igraph.map(|igraph| igraph / ours.seconds)),
        ]);
    }
    Ok(())
}

pub fn gtrie_scanner(arcs: &NamedTempFile, k: usize, results: &NamedTempFile) -> Option<Line> {
    Some(
        peers::program("gtrieScanner")?
            .args(format!("-s {k} -m esu -d -f simple -g"))
            .path(arcs.path())
            .args("-o")
            .path(results.path()),
    )
}

pub fn directed(workloads: &[Workload]) -> Result<()> {
    let columns = ["graph", "shapes", "our time", "FaSE", "gtrieScanner", "speed-up"];
    heading("Directed census (target: 10x the faster as a mean, nowhere under 3x)", &columns);
    let mut ratios = Vec::new();
    for workload in workloads {
        let (k, arcs, results) =
            (workload.size(Vertex, VISITED).min(7), workload.numbered_arcs()?, NamedTempFile::new()?);
        let is_within_reach = workload.graph.count(Vertex, k)? < TOO_MANY;
        let line = workload.line(Vertex, k, "--directed --census");
        let fase =
            peers::program("FASE").map(|fase| fase.args(format!("-s {k} -d -dt -i")).path(arcs.path()));
        let (ours, fase) = race_peer(&line, fase.filter(|_| is_within_reach))?;
        let (_, gtrie) =
            race_peer(&line, gtrie_scanner(&arcs, k, &results).filter(|_| is_within_reach && k <= 5))?;
        let counts = sorted_numbers(ours.stdout.lines().filter_map(|row| row.split('\t').nth(2)));
        fase.iter().try_for_each(|fase| agree("FaSE", &fase_counts(fase, k), &counts))?;
        if gtrie.is_some() {
            let table = std::fs::read_to_string(results.path())?;
            let found = table.lines().filter_map(|row| row.split_once('|')?.0.split_whitespace().nth(1));
            agree("gtrieScanner", &sorted_numbers(found.filter(|&count| count != "0")), &counts)?;
        }
        let [fase, gtrie] = [fase, gtrie].map(|theirs| theirs.map(|theirs| theirs.seconds));
        let ratio = fase.into_iter().chain(gtrie).reduce(f64::min).map(|faster| faster / ours.seconds);
        ratios.extend(ratio);
        row(&[
            workload.label(Vertex, k),
            counts.len().to_string(),
            seconds(ours.seconds),
            seconds(fase),
            seconds(gtrie),
            times(ratio),
        ]);
    }
    summary(&ratios);
    Ok(())
}
