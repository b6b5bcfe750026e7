//! Running a job: read the graph, put the question, write the answer.

use std::io::{IsTerminal, Read, Seek, Write};
use std::time::Instant;

use anyhow::{Context, Result, anyhow};

use super::answer::Answer;
use super::files::{Outputs, named_file};
use super::job::Job;
use super::many::{Many, Subject};
use super::messages::tell;
use super::watch::Watch;
use crate::api::{Error, ErrorKind, Graph, Report};
use crate::output::{self, Page, Stamp, Target};
use crate::run::{Event, Monitor};

/// A table of many graphs waits in memory up to this size, and then in a temporary file.
const SPOOL_BYTES: usize = 16 << 20;

pub fn run(job: &Job) -> Result<()> {
    let outputs = job.output.open(&job.input.files())?;
    if job.input.has_many() {
        return run_many(job, outputs);
    }
    let started = Instant::now();
    let graph = job.input.read(job.messages)?;
    job.input.warn(&job.question.remarks(&graph), job.messages)?;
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
        unhelpful_options: job.question.unhelpful_options(job.report),
    };
    let (question, format, target) = (job.question.clone().monitor(monitor), job.format, &outputs.target);
    if job.report == Report::Listing {
        return Ok(watch
            .during(|| output::write_listing(&question.listing(graph)?, format, job.shows_shapes, target))?
            .into());
    }
    let answer = watch.during(|| Answer::of(job, &question, graph))?;
    let is_bare = job.report == Report::Counts && !job.is_range;
    let stamp = job
        .stamp
        .then(|| Stamp::new(graph, (&question, job.report), (job.shard, monitor), [is_bare, job.is_partial]));
    let _ = answer.write(job, graph, Page { stamp: stamp.as_ref(), ..Page::plain(format, target) });
    outputs.draw(|| answer.to_svg());
    Ok(if job.stats && !job.is_partial { answer.graphlets() } else { 0 })
}

/// Puts the question to each graph, and writes one long table once all have answered.
fn run_many(job: &Job, outputs: Outputs) -> Result<()> {
    let (started, mut spool, mut graphlets) =
        (Instant::now(), tempfile::spooled_tempfile(SPOOL_BYTES), 0u128);
    let (many, total) =
        (Many { input: &job.input, threads: job.threads, messages: job.messages }, Monitor::new().metered());
    let work = |subject: Subject| {
        let monitor = if job.stats { subject.monitor.clone().metered() } else { subject.monitor.clone() };
        let question = job.question.clone().threads(subject.threads).monitor(&monitor);
        let answer = Answer::of(job, &question, subject.graph)?;
        let graph = Some((subject.name, subject.is_first));
        let (rows, _) = Target::capture(|target| {
            answer.write(job, subject.graph, Page { graph, ..Page::plain(job.format, target) })
        });
        Ok((rows, job.stats.then(|| (answer.graphlets(), monitor))))
    };
    many.for_each(Some(&job.question), work, |(rows, stats)| {
        if let Some((own, monitor)) = stats {
            graphlets = graphlets.saturating_add(own);
            total.absorb(&monitor);
        }
        spool.write_all(&rows).context("cannot keep the table in a temporary file")
    })?;
    spool.rewind()?;
    let mut block = vec![0; 1 << 16];
    while let length @ 1.. = spool.read(&mut block)?
        && outputs.target.write(&block[..length]).is_continue()
    {}
    outputs.finish()?;
    if job.stats {
        print_stats(graphlets, &total, 0.0, started.elapsed().as_secs_f64());
    }
    Ok(())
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
