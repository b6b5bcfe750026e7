//! Going through many graphs, a few at a time, and saying what they have to say without repeats.

use std::num::NonZero;
use std::ops::ControlFlow::{Break, Continue};
use std::path::Path;

use anyhow::{Result, anyhow, ensure};
use indexmap::IndexMap;
use indicatif::{ProgressBar, ProgressStyle};

use super::input::Input;
use super::messages::Messages;
use crate::api::{Error, Graph, Part, Question};
use crate::input::{display_name, printable};
use crate::run::{Monitor, Pool};

/// For each thread, the files that are in hand at once; or the parts of files, and their bytes.
const FILES: usize = 16;
const PARTS: usize = 1024;
const PART_BYTES: usize = 1 << 20;

/// A message that up to this many graphs have is said for each.
const REPEATS: usize = 3;

pub struct Many<'a> {
    pub input: &'a Input,
    pub threads: Option<NonZero<usize>>,
    pub messages: Messages,
}

/// One of the graphs, with its share of the threads and the monitor that takes its notes.
pub struct Subject<'a> {
    pub name: &'a str,
    pub is_first: bool,
    pub graph: &'a Graph,
    pub threads: usize,
    pub monitor: &'a Monitor,
}

enum Source<'a> {
    File(Option<&'a Path>),
    Part(Part),
}

/// Whether it is a warning, and its text.
type Message = (bool, String);

/// The messages so far by their gist, each with the number of graphs and the first few as they are to be said.
#[derive(Default)]
struct Digest(IndexMap<Message, (usize, Vec<String>)>);

impl Digest {
    fn add(&mut self, name: &str, (is_warning, text): Message) {
        // Numbers and quoted words vary from graph to graph, and so do plurals.
        let unquoted = text.split('"').step_by(2).flat_map(str::chars);
        let gist = unquoted.filter(|&c| c.is_alphabetic() && c != 's').collect();
        let (count, first) = self.0.entry((is_warning, gist)).or_default();
        *count += 1;
        first.extend((*count <= REPEATS).then(|| format!("{name}: {text}")));
    }

    fn say(self, messages: Messages) {
        for ((is_warning, _), (count, mut lines)) in self.0 {
            if count > REPEATS {
                lines = vec![format!("{} (and the like in {count} graphs in all)", lines[0])];
            }
            lines.iter().for_each(|line| if is_warning { messages.warn(line) } else { messages.note(line) });
        }
    }
}

impl Many<'_> {
    /// Hands `take` what `work` makes of each graph, in their order. The doubts of a `question` are heard first.
    pub fn for_each<T: Send>(
        &self,
        question: Option<&Question>,
        work: impl Fn(Subject) -> Result<T, Error> + Sync,
        mut take: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let pool = self.threads.map_or_else(Pool::new, |threads| Pool::with_threads(threads.get()));
        let (mut digest, bar) = (
            Digest::default(),
            if self.messages.quiet { ProgressBar::hidden() } else { ProgressBar::no_length() },
        );
        bar.set_style(ProgressStyle::with_template("{human_pos} graphs in {elapsed}")?);
        let mut answer_all = |sources: &[Source]| {
            let before = pool.done();
            let answer = |nth: usize, threads| {
                self.answer(&sources[nth], (before + nth == 0, threads), question, &work)
            };
            for (answer, name, messages) in pool.map(sources.len(), answer)? {
                messages.into_iter().for_each(|message| digest.add(&name, message));
                take(answer)?;
            }
            if bar.elapsed().as_secs() >= 2 {
                bar.set_position(pool.done() as u64);
            }
            Ok(())
        };
        let outcome = self.in_batches(pool.threads, &mut answer_all);
        bar.finish_and_clear();
        digest.say(self.messages);
        outcome?;
        ensure!(pool.done() > 0, "there is no graph in {}", self.input.name());
        Ok(())
    }

    fn in_batches(&self, threads: usize, answer_all: &mut dyn FnMut(&[Source]) -> Result<()>) -> Result<()> {
        let Input { paths, reader, each, .. } = self.input;
        if !each {
            let files = Vec::from_iter(paths.iter().map(|path| Source::File(path.as_deref())));
            return files.chunks(FILES * threads).try_for_each(answer_all);
        }
        let (mut batch, mut bytes, mut outcome) = (Vec::new(), 0, Ok(()));
        for path in paths {
            let add = |part: Part| {
                bytes += part.0.text.len();
                batch.push(Source::Part(part));
                if batch.len() >= PARTS * threads || (bytes >= PART_BYTES * threads && batch.len() >= threads)
                {
                    (outcome, bytes) = (answer_all(&std::mem::take(&mut batch)), 0);
                }
                if outcome.is_ok() { Continue(()) } else { Break(()) }
            };
            match path {
                Some(path) => reader.split(path, add)?,
                None => reader.split_from(std::io::stdin(), "-", add)?,
            }
            std::mem::replace(&mut outcome, Ok(()))?;
        }
        answer_all(&batch)
    }

    /// Reads one graph, and gives what `work` makes of it, with its name in messages and its messages.
    fn answer<T>(
        &self,
        source: &Source,
        (is_first, threads): (bool, usize),
        question: Option<&Question>,
        work: impl Fn(Subject) -> Result<T, Error>,
    ) -> Result<(T, String, Vec<Message>)> {
        let reader = self.input.reader.clone().threads(threads);
        let (graph, name, shown) = match source {
            &Source::File(file @ Some(path)) => {
                (reader.read(path)?, path.to_string_lossy(), display_name(file))
            }
            Source::File(None) => {
                (reader.read_from(std::io::stdin(), &display_name(None))?, "-".into(), display_name(None))
            }
            Source::Part(part) => (reader.read_part(part)?, part.name().into(), printable(part.name())),
        };
        let (doubts, monitor) = (
            question.map(|question| question.remarks(&graph)).unwrap_or_default(),
            Monitor::with_notes(|_| {}),
        );
        self.input.refuse_if_strict(&shown, &doubts)?;
        let subject = Subject { name: &name, is_first, graph: &graph, threads, monitor: &monitor };
        let answer = work(subject).map_err(|error| anyhow!("{shown}: {error}"))?;
        let remarks =
            graph.remarks().iter().chain(&doubts).map(|remark| (remark.is_warning(), remark.text().into()));
        let notes = monitor.notes().into_iter().map(|note| (false, note));
        Ok((answer, shown, remarks.chain(notes).collect()))
    }
}
