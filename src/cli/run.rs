//! Running a job: read the graph, put the question, write the answer.

use std::io::IsTerminal;
use std::time::Instant;

use anyhow::{Result, anyhow};

use super::files::{Outputs, named_file};
use super::job::Job;
use super::messages::tell;
use super::watch::Watch;
use crate::api::{Error, ErrorKind, Graph, Report};
use crate::output::{self, Page, Stamp};
use crate::run::{Event, Monitor, Shard};

pub fn run(job: &Job) -> Result<()> {
    let outputs = job.output.open(&job.input.files())?;
    let started = Instant::now();
    let graph = job.input.read(job.messages)?;
    job.input.warn(&job.question.doubts(&graph), job.messages)?;
    let loaded = Instant::now();

    let messages = job.messages;
    let monitor = Monitor::with_notes(move |note| messages.note(note));
    let monitor = if job.stats { monitor.metered() } else { monitor };
    let graphlets = answer(job, &graph, &monitor, &outputs).map_err(|error| match error.kind() {
        ErrorKind::UnknownLabel => anyhow!("{}: {error}", job.input.name()),
        _ => error.into(),
    })?;
    outputs.finish()?;
    if job.stats {
        print_stats(graphlets, &monitor, (loaded - started).as_secs_f64(), loaded.elapsed().as_secs_f64());
        if job.has_pattern {
            let symmetries = Vec::from_iter(job.question.symmetries().iter().map(u128::to_string));
            tell(&format!("symmetries: {}", symmetries.join(", ")));
        }
    }
    Ok(())
}

/// Writes the answer, and returns the number of graphlets in it. Whether the writes went well is for
/// the outputs to tell.
fn answer(job: &Job, graph: &Graph, monitor: &Monitor, outputs: &Outputs) -> Result<u128, Error> {
    let is_scrolling = job.report == Report::Listing
        && named_file(&job.output.output).is_none()
        && std::io::stdout().is_terminal();
    let watch = Watch {
        monitor,
        messages: job.messages,
        shows_bar: !is_scrolling && std::io::stderr().is_terminal(),
        forecast: &|monitor| job.question.forecast(job.report, graph, monitor),
        barred: job.question.barred(job.report),
    };
    let (question, format, target) = (job.question.clone().monitor(monitor), job.format, &outputs.target);
    let is_bare = job.report == Report::Counts && !job.is_range;
    let stamp = job.stamp.then(|| Stamp::new(graph, &question, job.report, job.shard, is_bare));
    let page = Page { format, stamp: stamp.as_ref(), target };
    Ok(match job.report {
        Report::Listing => watch
            .during(|| output::write_listing(&question.listing(graph)?, format, job.shows_shapes, target))?
            .into(),
        Report::Counts => {
            let counts = watch.during(|| question.counts(graph))?;
            let _ = output::write_counts(&counts, is_bare, page);
            counts.graphlets()
        }
        Report::Census => {
            let census = watch.during(|| question.census(graph))?;
            let _ = output::write_census(&census, job.shard != Shard::WHOLE, page);
            outputs.draw(|| census.to_svg());
            census.graphlets()
        }
        Report::Orbits => {
            let orbits = watch.during(|| question.orbits(graph))?;
            let _ = output::write_orbits(
                [1, orbits.width()],
                orbits.rows().map(|(label, counts)| ([label], counts)),
                page,
            );
            if job.stats { orbits.graphlets() } else { 0 }
        }
        Report::Roles if !job.has_pattern => {
            let roles = watch.during(|| question.roles(graph))?;
            let _ = output::write_roles(
                &roles.table,
                |vertex| roles.label(vertex),
                &roles.legend,
                job.shard != Shard::WHOLE,
                page,
            );
            outputs.draw(|| roles.to_svg());
            if job.stats { roles.census().graphlets() } else { 0 }
        }
        Report::Roles | Report::EdgeRoles | Report::Pairs => {
            let credits = watch.during(|| question.credits(job.report, graph))?;
            let table = (job.report, &credits.roles[..], &credits.rows[..]);
            let _ =
                output::write_credits(table, |vertex| credits.label(vertex), job.shard != Shard::WHOLE, page);
            credits.matches()
        }
        Report::EdgeOrbits => {
            let orbits = watch.during(|| question.edge_orbits(graph))?;
            let _ = output::write_orbits([2, orbits.width()], orbits.rows(), page);
            if job.stats { orbits.graphlets() } else { 0 }
        }
    })
}

fn print_stats(graphlets: u128, monitor: &Monitor, load_seconds: f64, seconds: f64) {
    let (stats, methods) = (monitor.stats().unwrap_or_default(), monitor.methods());
    tell(&format!("graphlets: {graphlets}"));
    tell(&format!("seconds: {seconds:.6}"));
    tell(&format!("load_seconds: {load_seconds:.6}"));
    tell(&format!("steps: {}", stats.steps));
    tell(&format!(
        "steps_per_graphlet: {:.3}",
        if graphlets == 0 { 0.0 } else { stats.steps as f64 / graphlets as f64 }
    ));
    tell(&format!("longest_gap: {}", stats.longest_gap));
    let events = [
        ("lin_enum_v_handovers", Event::LinEnumV),
        ("far_edge_nodes", Event::FarEdges),
        ("mandatory_bridge_nodes", Event::MandatoryBridges),
        ("heavy_edge_nodes", Event::HeavyEdge),
    ];
    for (name, event) in events {
        tell(&format!("{name}: {}", stats.occurrences(event)));
    }
    tell(&format!("method: {}", if methods.is_empty() { "none".into() } else { methods.join(", ") }));
}
