//! Running one piece of work on many graphs: those of several files, or with `--each` or `--split` all that the files hold.
//!
//! The graphs are taken in batches, so that memory stays bounded. The graphs of a batch are read and answered in
//! parallel, and their results are delivered in input order. Notes and warnings wait until the end, where repeats are
//! merged.

use std::num::NonZero;
use std::ops::ControlFlow::{Break, Continue};
use std::path::Path;
use std::time::Duration;

use anyhow::{Result, anyhow, ensure};
use indicatif::{ProgressBar, ProgressStyle};

use super::console::Console;
use super::input::Input;
use super::repeats::{GraphMessage, MessageGroups};
use crate::api::{Error, Graph, Part};
use crate::input::{Remark, display_name, printable};
use crate::run::{Monitor, Pool};

/// A batch ends at this many whole files per thread, or at this many parts of files, or at this many bytes of those parts
/// once every thread has one.
const FILES_PER_THREAD: usize = 16;
const PARTS_PER_THREAD: usize = 1024;
const PART_BYTES_PER_THREAD: usize = 1 << 20;

/// A run that ends sooner shows no progress.
const PROGRESS_DELAY: Duration = Duration::from_secs(2);

pub struct BatchRunner<'a> {
    pub input: &'a Input,
    /// `None` means every core.
    pub threads: Option<NonZero<usize>>,
    pub console: Console,
}

/// One graph, as the work receives it.
pub struct BatchGraph<'a> {
    /// The name for the table's column `graph`.
    pub name: &'a str,
    /// Whether this is the first graph of the whole run, whose rows come with the table's header.
    pub is_first: bool,
    pub graph: &'a Graph,
    /// The threads that the work may use. With fewer graphs than threads, each graph gets several.
    pub threads: usize,
    /// Collects the notes of the work on this graph.
    pub monitor: &'a Monitor,
}

/// A graph that has not been parsed yet.
enum GraphSource<'a> {
    /// A whole file. `None` is standard input.
    File(Option<&'a Path>),
    /// One of the graphs in a file.
    Part(Part),
}

/// The result of the work on one graph.
struct Finished<T> {
    result: T,
    /// The graph's name in messages, with control characters escaped.
    display_name: String,
    messages: Vec<GraphMessage>,
}

impl BatchRunner<'_> {
    /// Calls `work` for each graph, on any thread, and then `deliver` with each result in input order. The first error
    /// ends the run. Before the work, `warnings` is called with the graph and its threads. An input without any graph
    /// is an error.
    pub fn for_each<T: Send>(
        &self,
        warnings: impl Fn(&Graph, usize) -> Vec<Remark> + Sync,
        work: impl Fn(BatchGraph) -> Result<T, Error> + Sync,
        mut deliver: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let pool = self.threads.map_or_else(Pool::new, |threads| Pool::with_threads(threads.get()));
        let mut groups = MessageGroups::default();
        let bar = if self.console.quiet { ProgressBar::hidden() } else { ProgressBar::no_length() };
        bar.set_style(ProgressStyle::with_template("{human_pos} graphs in {elapsed}")?);
        let mut run_batch = |batch: &[GraphSource]| {
            // `done` counts the tasks of all batches so far. `map` returns its results in index order, or else the
            // error with the lowest index, so nothing of a failed batch is delivered.
            let done_before = pool.done();
            let run_one = |index: usize, threads| {
                self.run_one(&batch[index], done_before + index == 0, threads, &warnings, &work)
            };
            for finished in pool.map(batch.len(), run_one)? {
                for message in finished.messages {
                    groups.add(&finished.display_name, message);
                }
                deliver(finished.result)?;
            }
            if bar.elapsed() >= PROGRESS_DELAY {
                bar.set_position(pool.done() as u64);
            }
            Ok(())
        };
        let outcome = self.for_each_batch(pool.threads, &mut run_batch);
        // The messages are printed even after an error, which they may explain.
        bar.finish_and_clear();
        groups.print(self.console);
        outcome?;
        ensure!(pool.done() > 0, "there is no graph in {}", self.input.name());
        Ok(())
    }

    /// Cuts the input into batches that suit this many `threads`, and calls `run_batch` for each until it fails.
    fn for_each_batch(
        &self,
        threads: usize,
        run_batch: &mut dyn FnMut(&[GraphSource]) -> Result<()>,
    ) -> Result<()> {
        let Input { paths, reader, splits_files, .. } = self.input;
        let (mut batch, mut batch_bytes) = (Vec::new(), 0);
        for path in paths {
            if !splits_files && !path.as_deref().is_some_and(Path::is_dir) {
                batch.push(GraphSource::File(path.as_deref()));
                if batch.len() >= FILES_PER_THREAD * threads {
                    run_batch(&std::mem::take(&mut batch))?;
                }
                continue;
            }
            // The reader's callback can only break, so the error leaves through this variable.
            let mut outcome = Ok(());
            let add = |part: Part| {
                batch_bytes += part.size_hint();
                batch.push(GraphSource::Part(part));
                let is_full = batch.len() >= PARTS_PER_THREAD * threads
                    || (batch_bytes >= PART_BYTES_PER_THREAD * threads && batch.len() >= threads);
                if is_full {
                    outcome = run_batch(&batch);
                    batch.clear();
                    batch_bytes = 0;
                }
                if outcome.is_ok() { Continue(()) } else { Break(()) }
            };
            match path {
                Some(path) => reader.split(path, add)?,
                None => reader.split_from(std::io::stdin(), "-", add)?,
            }
            outcome?;
        }
        run_batch(&batch)
    }

    /// Reads one graph and does the `work` on it.
    fn run_one<T>(
        &self,
        source: &GraphSource,
        is_first: bool,
        threads: usize,
        warnings: impl Fn(&Graph, usize) -> Vec<Remark>,
        work: impl Fn(BatchGraph) -> Result<T, Error>,
    ) -> Result<Finished<T>> {
        let reader = self.input.reader.clone().threads(threads);
        let (graph, name, display_name) = match source {
            GraphSource::File(Some(path)) => {
                (reader.read(path)?, path.to_string_lossy(), display_name(Some(path)))
            }
            GraphSource::File(None) => {
                (reader.read_from(std::io::stdin(), &display_name(None))?, "-".into(), display_name(None))
            }
            GraphSource::Part(part) => (reader.read_part(part)?, part.name().into(), printable(part.name())),
        };
        let warnings = warnings(&graph, threads);
        self.input.enforce_strict(&display_name, &warnings)?;
        // A monitor keeps notes only if it has a listener.
        let monitor = Monitor::with_messages(|_| {});
        let result = work(BatchGraph { name: &name, is_first, graph: &graph, threads, monitor: &monitor })
            .map_err(|error| anyhow!("{display_name}: {error}"))?;
        let remarks = graph.remarks().iter().chain(&warnings);
        let remarks = remarks.map(|remark| GraphMessage {
            is_warning: remark.is_warning(),
            message: remark.message().clone(),
        });
        let notes = monitor.notes().into_iter().map(|message| GraphMessage { is_warning: false, message });
        Ok(Finished { result, display_name, messages: remarks.chain(notes).collect() })
    }
}
