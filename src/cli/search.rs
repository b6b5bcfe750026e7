//! Running `graphlets vertex`, `edge` or `match`: read the graph, answer the job's question, and write the answer.

use std::io::{IsTerminal, Read, Seek, Write};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};

use super::answer::Answer;
use super::batch::{BatchGraph, BatchRunner};
use super::console::print_to_stderr;
use super::job::Job;
use super::outputs::{Outputs, named_file};
use super::progress::ProgressWatcher;
use super::stats::print_stats;
use crate::api::{Error, ErrorKind, Graph, Report};
use crate::output::{self, Stamp, TableOutput, Target};
use crate::run::Monitor;

/// A table of many graphs waits in memory up to this size, and then in a temporary file.
const SPOOL_BYTES: usize = 16 << 20;

/// The size of the blocks in which that table is copied to the output.
const COPY_BYTES: usize = 1 << 16;

pub fn run(job: &Job) -> Result<()> {
    let outputs = job.output.open(&job.input.files())?;
    if job.input.has_many() { run_on_many_graphs(job, outputs) } else { run_on_one_graph(job, outputs) }
}

fn run_on_one_graph(job: &Job, outputs: Outputs) -> Result<()> {
    let started = Instant::now();
    let console = job.console;
    let graph = job.input.read(console)?;
    job.input.warn(&job.question.remarks(&graph), console)?;
    let loaded = Instant::now();

    // The monitor receives the run's progress and notes. A *metered* one also counts steps of work, for `--stats`.
    let monitor = Monitor::with_notes(move |note| console.note(note));
    let monitor = if job.stats { monitor.metered() } else { monitor };
    let graphlets = write_answer(job, &graph, &monitor, &outputs).map_err(|error| match error.kind() {
        ErrorKind::UnknownLabel => anyhow!("{}: {error}", job.input.name()),
        _ => error.into(),
    })?;
    outputs.finish()?;
    if job.stats {
        print_stats(graphlets, &monitor, loaded - started, loaded.elapsed());
        if job.has_pattern {
            let symmetries = Vec::from_iter(job.question.automorphism_counts().iter().map(u128::to_string));
            print_to_stderr(&format!("symmetries: {}", symmetries.join(", ")));
        }
    }
    Ok(())
}

/// Computes and writes the answer, and returns the number of graphlets for `--stats`. A failed write is reported later,
/// by [`Outputs::finish`].
fn write_answer(job: &Job, graph: &Graph, monitor: &Monitor, outputs: &Outputs) -> Result<u128, Error> {
    // A progress bar would be garbled by a listing that scrolls through the same terminal.
    let lists_to_terminal = job.report == Report::Listing
        && named_file(&job.output.output).is_none()
        && std::io::stdout().is_terminal();
    let watcher = ProgressWatcher {
        monitor,
        console: job.console,
        shows_bar: !lists_to_terminal && std::io::stderr().is_terminal(),
        estimate_total: &|monitor| job.question.forecast(job.report, graph, monitor),
        unhelpful_options: job.question.unhelpful_options(job.report),
    };
    let question = job.question.clone().monitor(monitor);
    if job.report == Report::Listing {
        let list = || {
            output::write_listing(&question.listing(graph)?, job.format, job.shows_shapes, &outputs.target)
        };
        return Ok(watcher.during(list)?.into());
    }
    let answer = watcher.during(|| Answer::compute(job, &question, graph))?;
    let is_bare_number = job.report == Report::Counts && !job.is_range;
    // A *stamp* is a cell that identifies the run for `graphlets merge`. It must be made after the work, because it
    // includes how the monitor saw the work divided.
    let stamp = job.stamp.then(|| {
        Stamp::new(graph, (&question, job.report), (job.shard, monitor), [is_bare_number, job.is_partial])
    });
    let _ = answer.write(
        job,
        graph,
        TableOutput { stamp: stamp.as_ref(), ..TableOutput::plain(job.format, &outputs.target) },
    );
    outputs.draw(|| answer.to_svg());
    // The numbers in a *partial* (the output of `--partial`) need not be counts of anything until `merge` has added
    // them up.
    Ok(if job.stats && !job.is_partial { answer.graphlets() } else { 0 })
}

/// Answers the question for each graph, and writes one long table. The rows wait in a spool until every graph has been
/// answered, so that a failure prints no table at all. The job is never a listing, and has no plot or stamp: `Job`
/// refuses those for many graphs.
fn run_on_many_graphs(job: &Job, outputs: Outputs) -> Result<()> {
    let started = Instant::now();
    let mut spool = tempfile::spooled_tempfile(SPOOL_BYTES);
    let mut total_graphlets = 0u128;
    let total_monitor = Monitor::new().metered();
    let render_rows = |item: BatchGraph| {
        let monitor = if job.stats { item.monitor.clone().metered() } else { item.monitor.clone() };
        let question = job.question.clone().threads(item.threads).monitor(&monitor);
        let answer = Answer::compute(job, &question, item.graph)?;
        let graph = Some((item.name, item.is_first));
        let (rows, _) = Target::capture(|target| {
            answer.write(job, item.graph, TableOutput { graph, ..TableOutput::plain(job.format, target) })
        });
        Ok((rows, job.stats.then(|| (answer.graphlets(), monitor))))
    };
    let runner = BatchRunner { input: &job.input, threads: job.threads, console: job.console };
    let warnings = |graph: &Graph, threads| job.question.clone().threads(threads).remarks(graph);
    runner.for_each(warnings, render_rows, |(rows, stats)| {
        if let Some((graphlets, monitor)) = stats {
            total_graphlets = total_graphlets.saturating_add(graphlets);
            total_monitor.merge_stats_and_methods(&monitor);
        }
        spool.write_all(&rows).context("cannot keep the table in a temporary file")
    })?;

    spool.rewind()?;
    let mut block = vec![0; COPY_BYTES];
    loop {
        let length = spool.read(&mut block)?;
        if length == 0 || outputs.target.write(&block[..length]).is_break() {
            break;
        }
    }
    outputs.finish()?;
    if job.stats {
        // Loading is interleaved with the work, so it has no time of its own.
        print_stats(total_graphlets, &total_monitor, Duration::ZERO, started.elapsed());
    }
    Ok(())
}
