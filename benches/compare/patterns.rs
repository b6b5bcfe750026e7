//! One pattern against the peers, and narrow questions against wider ones.

use anyhow::{Result, ensure};

use crate::families::Edges;
use crate::matchers::{Prepared, vf3l};
use crate::peers::agree;
use crate::process::{GRAPHLETS, Line, Outcome, race};
use crate::report::{ABSENT, heading, row, seconds, summary, times};
use crate::workload::Workload;

const SUN: &str = "0-1 0-2 1-2 0-3 1-3 1-4 2-4 0-5 2-5";
const SIX_CYCLE: &str = "0-1 1-2 2-3 3-4 4-5 5-0";
const OCTAHEDRON: &str = "0-2 0-3 0-4 0-5 1-2 1-3 1-4 1-5 2-4 2-5 3-4 3-5";
const NEARLY_K6: &str = "0-2 0-3 0-4 0-5 1-2 1-3 1-4 1-5 2-3 2-4 2-5 3-4 3-5 4-5";
const NEARLY_K7: &str = "0-2 0-3 0-4 0-5 0-6 1-2 1-3 1-4 1-5 1-6 2-4 2-5 2-6 3-4 3-5 3-6 4-5 4-6 5-6";

/// A name, the terms, and the graphs that it is counted in.
const PATTERNS: [(&str, &str, &str); 13] = [
    ("3-sun", SUN, "yeast Wiki-Vote"),
    ("binary tree of 7", "0-1 0-2 1-3 1-4 2-5 2-6", "yeast as20000102"),
    ("triangle with four leaves", "0-1 1-2 0-2 0-3 0-4 1-5 2-6", "as20000102"),
    ("K(2,5)", "0-2 0-3 0-4 0-5 0-6 1-2 1-3 1-4 1-5 1-6", "as20000102"),
    ("K7 less two edges", NEARLY_K7, "as20000102"),
    ("house", "0-1 1-2 2-3 3-4 4-0 0-2", "yeast"),
    ("6-cycle", SIX_CYCLE, "email"),
    ("induced K6 less an edge", NEARLY_K6, "HI-union Wiki-Vote"),
    ("induced octahedron", OCTAHEDRON, "HI-union"),
    ("induced K7 less two edges", NEARLY_K7, "HI-union"),
    ("induced 3-sun", SUN, "HI-union"),
    ("induced 6-cycle", SIX_CYCLE, "as20000102"),
    ("induced 7-cycle", "0-1 1-2 2-3 3-4 4-5 5-6 6-0", "email"),
];

/// A narrow question, a wider one that holds its answer, and the graphs for them. HUB is the vertex of highest degree, and
/// OCTAHEDRON that shape. A question without a report is a listing.
const NARROW: [(&str, &str, &str); 13] = [
    ("vertex -k 6 --directed --shape 0>1,1>0,0>2,2>0,0>3,3>0,0>4,4>0,0>5,5>0 --count", LISTING, "trrust"),
    (
        "vertex -k 5 --vertex-colors label --shape 0-1,0-2,0-3,0-4,0:1,1:2,2:3,3:4,4:5 --count",
        LISTING,
        "HPRD",
    ),
    (
        "edge -k 5 --vertex-colors label --shape 5-4,3-4,3-1,2-1,0-1,0:124,1:27,2:27,3:9,4:91,5:7 --count",
        LISTING,
        "HPRD",
    ),
    ("vertex -k 7 --shape star --count", LISTING, "CA-GrQc"),
    ("vertex -k 6 --shape OCTAHEDRON --count", LISTING, "HI-union"),
    ("edge -k 6 --shape house --count", "vertex -k 5 --census", "Wiki-Vote"),
    ("vertex -k 5 --count", "vertex -k 5 --census", "Wiki-Vote"),
    ("vertex -k 5 --census --containing HUB", HUB_ROLES, "as20000102 Wiki-Vote"),
    ("edge -k 4 --census --containing HUB", HUB_ROLES, "as20000102"),
    ("vertex -k 5 --shape star --count --containing HUB", HUB_ROLES, "as20000102"),
    ("vertex -k 5 --roles --shape G14", "vertex -k 5 --roles", "as20000102"),
    ("vertex -k 4 --roles --shape paw", "vertex -k 4 --roles", "Wiki-Vote"),
    ("match path -k 5 --induced --count", "vertex -k 5 --census", "Wiki-Vote"),
];
const LISTING: &str = "its listing";
const HUB_ROLES: &str = "vertex -k 5 --roles --containing HUB";

/// The `jobs` that name a graph. One that none names gets them all.
fn jobs_for<'a>(workload: &Workload, jobs: &[(&'a str, &'a str, &str)]) -> Vec<(&'a str, &'a str)> {
    let names_it = |job: &&(&str, &str, &str)| job.2.split(' ').any(|graph| graph == workload.name);
    let is_known = jobs.iter().any(|job| names_it(&job));
    jobs.iter().filter(|job| !is_known || names_it(job)).map(|&(first, second, _)| (first, second)).collect()
}

fn ends(terms: &str) -> Edges {
    Vec::from_iter(terms.split([' ', '-', '>']).flat_map(str::parse)).as_chunks().0.to_vec()
}

/// Our count, with the seconds after loading.
fn count(workload: &Workload, terms: &str, flags: &str) -> Result<(u128, f64, Outcome)> {
    let line = Line::new(GRAPHLETS).args("match").path(terms).args(format!("--count --stats {flags}"));
    let [ours] = race([&line.path(&workload.path)])?;
    Ok((ours.stdout.trim().parse()?, ours.number("\nseconds:")?, ours))
}

pub fn undirected(workloads: &[Workload]) -> Result<()> {
    let columns =
        ["job", "our time", "method", "two threads", "best peer", "its time", "speed-up", "miscounts"];
    heading("One pattern (targets: 5x as a geometric mean, never slower; 1.8x on two threads)", &columns);
    let mut ratios = Vec::new();
    for workload in workloads {
        let prepared = Prepared::new(workload)?;
        for (name, terms) in jobs_for(workload, &PATTERNS) {
            let induced = if name.starts_with("induced") { "--induced" } else { "" };
            let (matches, ours, outcome) = count(workload, terms, &format!("{induced} -j1"))?;
            let (again, shared, _) = count(workload, terms, &format!("{induced} -j2"))?;
            agree("two threads", again, matches)?;
            let answers = prepared.answers(&ends(terms), !induced.is_empty());
            let (right, wrong): (Vec<_>, Vec<_>) = answers.iter().partition(|answer| answer.count == matches);
            let is_excused =
                wrong.iter().all(|answer| answer.may_err) && (wrong.is_empty() || !right.is_empty());
            ensure!(
                is_excused,
                "{} answers {} for the {name}, but graphlets {matches}",
                wrong[0].peer,
                wrong[0].count
            );
            let best = right.iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds));
            ratios.extend(best.map(|best| best.seconds / ours));
            row(&[
                format!("{}, {name}", workload.name),
                seconds(ours),
                outcome
                    .stderr
                    .lines()
                    .find_map(|line| line.strip_prefix("method: "))
                    .unwrap_or(ABSENT)
                    .into(),
                times(ours / shared),
                best.map_or(ABSENT, |best| best.peer).into(),
                seconds(best.map(|best| best.seconds)),
                times(best.map(|best| best.seconds / ours)),
                Vec::from_iter(wrong.iter().map(|answer| answer.peer)).join(", "),
            ]);
        }
    }
    summary(&ratios);
    Ok(())
}

pub fn directed(workloads: &[Workload]) -> Result<()> {
    heading("Directed patterns (target: 30x on each)", &["job", "our time", "VF3L", "speed-up"]);
    let cycle =
        |k: u32| (format!("{k}-cycle"), String::from_iter((0..k).map(|v| format!("{v}>{} ", (v + 1) % k))));
    for workload in workloads {
        for (name, terms) in (4..=8).map(cycle).chain([("bi-fan".into(), "0>2 0>3 1>2 1>3".into())]) {
            let (matches, ours, outcome) = count(workload, &terms, "-j1")?;
            let (maps, theirs) = vf3l(workload, &ends(&terms))?.unzip();
            let symmetries: u128 = outcome.number("symmetries:")?;
            maps.flatten().map(|maps| agree("VF3L", maps, matches * symmetries)).transpose()?;
            let over = if maps == Some(None) { "over " } else { "" };
            let speed_up = times(theirs.map(|theirs| theirs / ours));
            row(&[
                format!("{}, {name}", workload.name),
                seconds(ours),
                over.to_owned() + &seconds(theirs),
                over.to_owned() + &speed_up,
            ]);
        }
    }
    Ok(())
}

pub fn narrow(workloads: &[Workload]) -> Result<()> {
    let columns = ["graph", "narrow question", "its time", "wider question", "its time", "within the target"];
    heading("Narrow questions (target: at most 1.5 times the wider one, plus 0.1 s)", &columns);
    for workload in workloads {
        let (hub, has_labels) = (workload.hub(), workload.name == "HPRD");
        for (narrow, wide) in
            jobs_for(workload, &NARROW).into_iter().filter(|job| has_labels || !job.0.contains("colors"))
        {
            let line = |job: &str| {
                let job = job.replace("HUB", &hub).replace("OCTAHEDRON", &OCTAHEDRON.replace(' ', ","));
                Line::new(GRAPHLETS).args(job).args("-j1").path(&workload.path)
            };
            let wider =
                if wide == LISTING { line(&narrow.replace("--count", "")).piped_to_wc() } else { line(wide) };
            let [own, other] = race([&line(narrow), &wider])?;
            if wide == LISTING {
                agree("the listing", other.stdout.trim(), own.stdout.trim())?;
            }
            let verdict = if own.seconds <= 1.5 * other.seconds + 0.1 { "yes" } else { "no" };
            row(&[
                workload.name.clone(),
                narrow.into(),
                seconds(own.seconds),
                wide.into(),
                seconds(other.seconds),
                verdict.into(),
            ]);
        }
    }
    Ok(())
}
