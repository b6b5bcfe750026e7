//! The planner's *regret*: the time of its own choice against that of the best method that can be forced.
//!
//! The questions are random but seeded. They are put to the given graphs, and to made ones whose work lies at a few
//! vertices. The rule to meet is `automatic <= 2 * best + 0.05 s`, so the regret is `automatic / (best + 0.025 s)`, and
//! should be at most 2. Every method that finishes must print the same bytes.

use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::families::{self, Edges};
use crate::process::GRAPHLETS;
use crate::report::{heading, row, seconds, times};
use crate::workload::Workload;

/// The number of questions, unless the environment variable `REGRET_QUESTIONS` gives another.
const QUESTIONS: usize = 1000;

const SLACK_SECONDS: f64 = 0.025;
const MAX_REGRET: f64 = 2.0;

/// The automatic choice is stopped after this long, and then counts as having taken just that. A forced method is stopped
/// after half of it, or when it has lost. A question that none answers in time is left out.
const TIMEOUT_SECONDS: f64 = 1.5;

/// The table shows this many of the worst questions.
const SHOWN: usize = 25;

/// The exit code of GNU `timeout` when it has stopped its command.
const TIMED_OUT: i32 = 124;

struct Question<'a> {
    graph: &'a Workload,
    arguments: Vec<String>,
    /// The values of `GRAPHLETS_METHOD` that can answer it.
    methods: &'static [&'static str],
}

struct Measurement {
    label: String,
    automatic: f64,
    best_method: &'static str,
    best: f64,
}

impl Measurement {
    fn regret(&self) -> f64 {
        self.automatic / (self.best + SLACK_SECONDS)
    }
}

pub fn run(workloads: &[Workload]) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let made: Vec<Workload> = made_graphs()
        .iter()
        .map(|(name, edges)| Workload::generate(folder.path(), name, edges))
        .collect::<Result<_>>()?;
    let graphs = Vec::from_iter(workloads.iter().chain(&made));
    let count = std::env::var("REGRET_QUESTIONS").map_or(Ok(QUESTIONS), |count| count.parse())?;
    let mut random = Rng::with_seed(1);
    let mut measurements = Vec::new();
    for _ in 0..count {
        let graph = graphs[random.usize(..graphs.len())];
        measurements.extend(measure(&random_question(graph, &mut random))?);
    }
    ensure!(!measurements.is_empty(), "no question was answered in time");
    measurements.sort_by(|a, b| b.regret().total_cmp(&a.regret()));

    heading("Regret (target: at most 2x)", &["question", "automatic", "best method", "its time", "regret"]);
    for measurement in measurements.iter().take(SHOWN) {
        let Measurement { label, automatic, best_method, best } = measurement;
        row(&[
            label.clone(),
            seconds(*automatic),
            best_method.to_string(),
            seconds(*best),
            times(measurement.regret()),
        ]);
    }
    let [worst, percentile_99, median] =
        [0, 1, 50].map(|percent| measurements[measurements.len() * percent / 100].regret());
    println!(
        "\nOf {count} questions, {} were answered in time, and {} break the rule. Median {}, 99th percentile {}, worst {}.",
        measurements.len(),
        measurements.iter().filter(|measurement| measurement.regret() > MAX_REGRET).count(),
        times(median),
        times(percentile_99),
        times(worst),
    );
    Ok(())
}

/// Graphs in which a few vertices hold nearly all the work, so that a small sample can miss it.
fn made_graphs() -> [(&'static str, Edges); 6] {
    let spokes = |count: u32| (0..count).map(move |vertex| [vertex, count]);
    let fan = families::path(1500).into_iter().chain(spokes(1500)).collect();
    let windmill = (0..750).map(|blade| [2 * blade, 2 * blade + 1]).chain(spokes(1500)).collect();
    let joined_hubs = families::two_hubs(4000).into_iter().chain([[0, 1]]).collect();
    let mut random = Rng::with_seed(2);
    let mut sparse =
        |vertices: u32| Edges::from_iter((0..2 * vertices).map(|_| [(); 2].map(|()| random.u32(..vertices))));
    let dense_core = families::clique(45).into_iter().filter(|[u, v]| (u + 2 * v) % 5 != 0);
    let hidden_core = sparse(8000).into_iter().chain(dense_core).collect();
    let hidden_hub = sparse(3000).into_iter().chain(spokes(600)).collect();
    [
        ("wheel", families::wheel(2000)),
        ("fan", fan),
        ("windmill", windmill),
        ("joined-hubs", joined_hubs),
        ("hidden-core", hidden_core),
        ("hidden-hub", hidden_hub),
    ]
}

/// Draws a question about one random connected pattern or shape of 4 to 6 vertices.
fn random_question<'a>(graph: &'a Workload, random: &mut Rng) -> Question<'a> {
    let k = random.usize(4..=6);
    let directed = random.u8(..4) == 0;
    let edges = random_edges(k, directed, random);
    let (command, report, methods): (&[&str], _, &[_]) = match random.u8(..8) {
        0 | 1 => (&["match"], "--count", &["matching", "sums", "whole-table"]),
        2 => (&["match"], "--roles", &["matching", "sums"]),
        3 => (&["match"], "--edge-roles", &["matching", "sums"]),
        4 => (&["match"], "--pairs", &["matching", "sums"]),
        5 => (&["vertex", "--shape"], "--count", &["matching", "sums", "whole-table"]),
        6 => (&["vertex", "--shape"], "--census", &["matching", "sums", "whole-table"]),
        _ => (&["vertex", "--shape"], "--roles", &["matching", "sums", "whole-table"]),
    };
    let mut arguments = Vec::from_iter(command.iter().map(|&word| word.to_owned()));
    arguments.extend([edges, report.into(), format!("-k{k}")]);
    if directed {
        arguments.push("--directed".into());
    }
    if command == ["match"] && random.bool() {
        arguments.push("--induced".into());
    }
    if random.u8(..8) == 0 {
        arguments.push(format!("--containing={}", graph.hub()));
    }
    Question { graph, arguments, methods }
}

/// Writes a random tree on the vertices `0..k`, with each other edge added at a rate that is itself random.
fn random_edges(k: usize, directed: bool, random: &mut Rng) -> String {
    let density = random.f64().powi(2);
    let mut terms = Vec::new();
    for v in 1..k {
        let parent = random.usize(..v);
        for u in 0..v {
            if u == parent || random.f64() < density {
                terms.push(match directed {
                    false => format!("{u}-{v}"),
                    true if random.bool() => format!("{u}>{v}"),
                    true => format!("{v}>{u}"),
                });
            }
        }
    }
    terms.join(" ")
}

/// Times the automatic choice and each forced method. Returns `None` if none of them finishes.
fn measure(question: &Question) -> Result<Option<Measurement>> {
    let label = format!("{}: {}", question.graph.name, question.arguments.join(" "));
    let (automatic, mut answer) = match time(question, None, TIMEOUT_SECONDS)? {
        Some((seconds, output)) => (seconds, Some(output)),
        None => (TIMEOUT_SECONDS, None),
    };
    let mut measurement = Measurement { label, automatic, best_method: "automatic", best: automatic };
    for &method in question.methods {
        if let Some((seconds, output)) =
            time(question, Some(method), measurement.best.min(TIMEOUT_SECONDS / 2.0))?
        {
            ensure!(
                *answer.get_or_insert_with(|| output.clone()) == output,
                "{method} differs on {}",
                measurement.label
            );
            if seconds < measurement.best {
                (measurement.best, measurement.best_method) = (seconds, method);
            }
        }
    }
    Ok(answer.map(|_| measurement))
}

/// Runs `question` on one thread, and returns its seconds and its output, or `None` if it takes longer than `timeout`.
fn time(question: &Question, method: Option<&str>, timeout: f64) -> Result<Option<(f64, Vec<u8>)>> {
    let mut command = Command::new("timeout");
    command.arg(format!("{timeout:.4}")).arg(GRAPHLETS).args(&question.arguments).arg(&question.graph.path);
    command.args(["-j1", "-q"]).envs(method.map(|method| ("GRAPHLETS_METHOD", method))).stdin(Stdio::null());
    let started = Instant::now();
    let output = command.output()?;
    if output.status.code() == Some(TIMED_OUT) {
        return Ok(None);
    }
    ensure!(
        output.status.success(),
        "{:?} failed: {}",
        question.arguments,
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(Some((started.elapsed().as_secs_f64(), output.stdout)))
}
