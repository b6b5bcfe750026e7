//! The benchmark: `cargo bench --bench compare -- [SECTION...] [FILE[:K[:FLAGS]]...]`.
//!
//! It runs the release binary beside whichever peers it finds, fails if any answer differs, and
//! prints Markdown tables. `docs/performance.md` has the method.

mod baseline;
mod cancelling;
mod chance;
mod cliffs;
mod colored_queries;
mod colors;
mod counting;
mod equations;
mod estimates;
#[allow(dead_code, reason = "the unit tests use the other families")]
#[path = "../../src/testing/families.rs"]
mod families;
mod fragments;
mod hard_searches;
mod huge;
mod large;
mod listing;
mod loading;
mod many;
mod matchers;
mod motifs;
mod parallel;
mod patterns;
mod peers;
mod process;
mod python;
mod regret;
mod report;
mod roles;
mod scaling;
mod workload;

use anyhow::{Result, ensure};

use workload::Workload;

type Section = fn(&[Workload]) -> Result<()>;

const SECTIONS: &[(&str, Section)] = &[
    ("list", listing::vertices),
    ("list-edges", listing::edges),
    ("libraries", listing::libraries),
    ("memory", listing::memory),
    ("count", counting::vertices),
    ("count-edges", counting::edges),
    ("census", counting::census),
    ("orbits", counting::orbits),
    ("five", equations::five),
    ("six", equations::six),
    ("edge-orbits", equations::edge_orbits),
    ("cliques", cliffs::cliques),
    ("cliffs", cliffs::run),
    ("patterns", patterns::undirected),
    ("directed-patterns", patterns::directed),
    ("first-match", hard_searches::first_match),
    ("colored-queries", colored_queries::run),
    ("dense-patterns", hard_searches::dense_patterns),
    ("hub-censuses", hard_searches::hub_censuses),
    ("narrow", patterns::narrow),
    ("regret", regret::run),
    ("shapes", motifs::shapes),
    ("rare-shapes", motifs::rare_shapes),
    ("directed", motifs::directed),
    ("colors", colors::census),
    ("fragments", fragments::run),
    ("roles", roles::beside_their_like),
    ("directed-roles", roles::directed),
    ("six-roles", roles::six),
    ("shuffles", chance::shuffles),
    ("triads", chance::triads),
    ("large-shuffles", chance::large),
    ("mixing", chance::mixing),
    ("estimates", estimates::shares),
    ("totals", estimates::totals),
    ("python", python::run),
    ("threads", parallel::threads),
    ("shards", parallel::shards),
    ("partials", many::partials),
    ("each", many::each),
    ("distances", many::distances),
    ("progress", parallel::progress),
    ("cancel", cancelling::run),
    ("scaling", scaling::run),
    ("load", loading::run),
    ("large", large::run),
    ("huge", huge::run),
];

fn main() -> Result<()> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    // The baseline runs as a process of its own, like every other contestant.
    if let [flag, rest @ ..] = &args[..]
        && flag == baseline::FLAG
    {
        return baseline::run(rest);
    }
    // `cargo test --all-targets` runs this without the flag.
    if !args.iter().any(|arg| arg == "--bench") {
        return Ok(());
    }
    let is_section = |arg: &&String| SECTIONS.iter().any(|(name, _)| name == *arg);
    let (chosen, files): (Vec<_>, Vec<_>) = args.iter().filter(|&arg| arg != "--bench").partition(is_section);
    let names = SECTIONS.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(" ");
    ensure!(
        files.iter().all(|file| !file.starts_with('-')),
        "give files as FILE, FILE:K or FILE:K:FLAGS, and sections from: {names}"
    );
    let folder = tempfile::tempdir()?;
    let workloads: Vec<Workload> = match files.is_empty() {
        true => workload::generated(folder.path())?,
        false => files.iter().map(|file| Workload::from_argument(file)).collect::<Result<_>>()?,
    };
    println!("Missing peers: {}", peers::missing());
    for &(name, section) in SECTIONS {
        if chosen.is_empty() || chosen.iter().any(|&chosen| chosen == name) {
            section(&workloads)?;
        }
    }
    Ok(())
}
