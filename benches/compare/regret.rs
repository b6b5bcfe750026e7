//! The planner's *regret*: the time of its own choice against that of the best method that can be forced.
//!
//! The questions are random but seeded. They are put to the given graphs, and to made ones whose work lies at a few
//! vertices. The rule to meet is `automatic <= 2 * best + 0.05 s`, so the regret is `automatic / (best + 0.025 s)`, and
//! should be at most 2. Every method that finishes must print the same bytes.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::families::{self, Edges};
use crate::process::GRAPHLETS;
use crate::report::{heading, row, seconds, times};
use crate::workload::Workload;

/// The number of questions, unless the environment variable `REGRET_QUESTIONS` gives another. `REGRET_SEED` picks
/// other questions.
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

/// Each value of `GRAPHLETS_METHOD`, and a word of which a question must have one for that method to be worth forcing.
/// A forced method that does not apply leaves the choice to the planner, and so only costs the benchmark time.
const METHODS: [(&str, &[&str]); 14] = [
    ("formulas", &["-k3", "-k4"]),
    ("copy-counts", &["-k3", "-k4", "-k5"]),
    ("equations", &["-k5", "-k6"]),
    ("vertex-sums", &["--count"]),
    ("edge-sums", &["edge"]),
    ("listing", &["-k9"]),
    ("pivots", &["--shape"]),
    ("stems", &["match", "--shape", "--census", "--roles"]),
    ("triples", &["match", "--shape", "--census", "--roles"]),
    ("spanning", &["edge"]),
    ("difference", &["--containing"]),
    ("roles,triples,stems", &["--orbits"]),
    ("matching", &["match", "--shape", "--census", "--roles"]),
    ("sums", &["match", "--shape", "--census", "--roles"]),
];

/// These reports have only the last two methods.
const CREDIT_REPORTS: [&str; 3] = ["--roles", "--edge-roles", "--pairs"];

struct Question<'a> {
    graph: &'a Workload,
    arguments: Vec<String>,
}

impl Question<'_> {
    fn methods(&self) -> impl Iterator<Item = &'static str> {
        let has_any =
            |words: &[&str]| self.arguments.iter().any(|argument| words.contains(&argument.as_str()));
        let skipped = if has_any(&["match"]) && has_any(&CREDIT_REPORTS) { METHODS.len() - 2 } else { 0 };
        METHODS.into_iter().skip(skipped).filter(move |(_, words)| has_any(words)).map(|(method, _)| method)
    }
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
    let colors = graphs.iter().map(|graph| graph.two_random_colors()).collect::<Result<Vec<_>>>()?;
    let count = std::env::var("REGRET_QUESTIONS").map_or(Ok(QUESTIONS), |count| count.parse())?;
    let seed = std::env::var("REGRET_SEED").map_or(Ok(1), |seed| seed.parse())?;
    let mut random = Rng::with_seed(seed);
    let mut measurements = Vec::new();
    for _ in 0..count {
        let index = random.usize(..graphs.len());
        measurements.extend(measure(&random_question(graphs[index], colors[index].path(), &mut random))?);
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

/// Draws a question, which is as likely to be about all shapes of one size as about one pattern or shape.
fn random_question<'a>(graph: &'a Workload, colors: &Path, random: &mut Rng) -> Question<'a> {
    let mut arguments = if random.bool() { all_shapes(colors, random) } else { one_shape(random) };
    if random.u8(..8) == 0 {
        arguments.extend(["--containing".into(), graph.hub()]);
    }
    Question { graph, arguments }
}

/// Returns the arguments for a count, a census, the roles or the orbits of all graphlets of one size. `colors` is a
/// table of the graph's vertices.
fn all_shapes(colors: &Path, random: &mut Rng) -> Vec<String> {
    let (command, sizes, may_have_marks) = match random.u8(..10) {
        0 | 1 => ("vertex --count", 4..=9, false),
        2 => (["edge --count", "edge --trees --count"][random.usize(..2)], 4..=9, false),
        3..=5 => ("vertex --census", 3..=7, true),
        6 => (["edge --census", "edge --trees --census"][random.usize(..2)], 3..=6, false),
        7 | 8 => ("vertex --roles", 3..=6, true),
        _ => ("vertex --orbits", 3..=5, false),
    };
    let mut arguments = Vec::from_iter(command.split(' ').map(str::to_owned));
    arguments.push(format!("-k{}", random.usize(sizes)));
    if may_have_marks && random.u8(..3) == 0 {
        arguments.push("--directed".into());
    }
    if may_have_marks && random.u8(..5) == 0 {
        arguments.extend([format!("--vertices={}", colors.display()), "--vertex-colors=2".into()]);
    }
    arguments
}

/// Returns the arguments for any report on one random connected pattern or shape of 4 to 6 vertices.
fn one_shape(random: &mut Rng) -> Vec<String> {
    let k = random.usize(4..=6);
    let directed = random.u8(..4) == 0;
    let edges = random_edges(k, directed, random);
    let (command, report): (&[&str], _) = match random.u8(..8) {
        0 | 1 => (&["match"], "--count"),
        2 => (&["match"], "--roles"),
        3 => (&["match"], "--edge-roles"),
        4 => (&["match"], "--pairs"),
        5 => (&["vertex", "--shape"], "--count"),
        6 => (&["vertex", "--shape"], "--census"),
        _ => (&["vertex", "--shape"], "--roles"),
    };
    let mut arguments = Vec::from_iter(command.iter().map(|&word| word.to_owned()));
    arguments.extend([edges, report.into(), format!("-k{k}")]);
    if directed {
        arguments.push("--directed".into());
    }
    if command == ["match"] && random.bool() {
        arguments.push("--induced".into());
    }
    arguments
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
    let shown = question.arguments.iter().filter(|argument| !argument.starts_with("--vertices"));
    let label = format!("{}: {}", question.graph.name, Vec::from_iter(shown.cloned()).join(" "));
    let (automatic, mut answer) = match time(question, None, TIMEOUT_SECONDS)? {
        Some((seconds, output)) => (seconds, Some(output)),
        None => (TIMEOUT_SECONDS, None),
    };
    let mut measurement = Measurement { label, automatic, best_method: "automatic", best: automatic };
    for method in question.methods() {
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
    // The machine's noise only ever adds time, so a miss must show twice.
    if measurement.regret() > MAX_REGRET
        && let Some((seconds, _)) = time(question, None, measurement.automatic)?
    {
        measurement.automatic = measurement.automatic.min(seconds);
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
