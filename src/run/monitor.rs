//! The line between a run and the threads that watch it.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::meter::Stats;
use crate::diagnostic::Message;

/// How far a run has come.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    graphlets: u128,
    /// Rounding can take it just past 1.
    pub(crate) fraction: f64,
}

impl Progress {
    /// The graphlets so far. The methods that work by formulas report none.
    pub fn graphlets(&self) -> u128 {
        self.graphlets
    }

    /// A guess at how much of the present question is done, from 0 to 1. It only rises.
    pub fn fraction(&self) -> f64 {
        self.fraction.clamp(0.0, 1.0)
    }
}

/// Watches a run, and stops it. Its clones are handles on the same monitor, for other threads.
///
/// ```
/// use graphlets::{ErrorKind, Graph, Kind, Monitor, Question};
///
/// let (graph, monitor) = (Graph::read("data/karate.txt")?, Monitor::new());
/// let question = Question::new(Kind::Edge, 30).monitor(&monitor);
/// std::thread::spawn(move || {
///     while monitor.progress().graphlets() == 0 {}
///     monitor.cancel();
/// });
/// assert_eq!(question.counts(&graph).unwrap_err().kind(), ErrorKind::Cancelled);
/// # Ok::<(), graphlets::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Monitor(Arc<Shared>);

type Listener = Box<dyn Fn(&Message) + Send + Sync>;

#[derive(Default)]
struct Shared {
    is_cancelled: AtomicBool,
    listener: Option<Listener>,
    record: Mutex<Record>,
}

#[derive(Default)]
struct Record {
    progress: Progress,
    /// The stretch of the progress that the present search fills, and how much of that search is done.
    span: [f64; 2],
    done: f64,
    methods: Vec<&'static str>,
    notes: Vec<Message>,
    /// A hash of how each pass so far was dealt out to the shards.
    division: u64,
    /// `None` unless steps are to be counted.
    stats: Option<Stats>,
}

impl Monitor {
    /// A monitor of nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// A monitor that also tells `listener`, once and before the wait, why a run will be slow.
    pub fn with_notes(listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self::with_messages(move |note| listener(&note.text()))
    }

    /// Like [`Monitor::with_notes`], for a client that words the notes itself.
    pub fn with_messages(listener: impl Fn(&Message) + Send + Sync + 'static) -> Self {
        Self(Arc::new(Shared { listener: Some(Box::new(listener)), ..Shared::default() }))
    }

    /// Makes the runs under this monitor fail, within about a tenth of a second. Later ones fail at once.
    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Relaxed);
    }

    /// Whether [`Monitor::cancel`] was called.
    #[inline(always)]
    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled.load(Relaxed)
    }

    /// The latest figures.
    pub fn progress(&self) -> Progress {
        self.record().progress
    }

    /// Has the searches count their steps, which slows them a little.
    pub(crate) fn metered(self) -> Self {
        self.record().stats = Some(Stats::default());
        self
    }

    /// The steps so far, if they are counted.
    pub(crate) fn stats(&self) -> Option<Stats> {
        self.record().stats.clone()
    }

    /// The methods used so far, each once.
    pub(crate) fn methods(&self) -> Vec<&'static str> {
        self.record().methods.clone()
    }

    /// Takes in the steps and the methods of another.
    pub(crate) fn absorb(&self, other: &Self) {
        other.stats().inspect(|stats| self.add_stats(stats));
        other.methods().into_iter().for_each(|method| self.add_method(method));
    }

    /// The notes so far, if it has a listener.
    pub(crate) fn notes(&self) -> Vec<Message> {
        self.record().notes.clone()
    }

    /// It is the same for shards that divide their job alike.
    pub(crate) fn division(&self) -> u64 {
        self.record().division
    }

    pub(super) fn add_deal(&self, facts: [u128; 3]) {
        let division = &mut self.record().division;
        *division = twox_hash::XxHash64::oneshot(*division, facts.map(u128::to_le_bytes).as_flattened());
    }

    pub(super) fn add_method(&self, method: &'static str) {
        let methods = &mut self.record().methods;
        if !methods.contains(&method) {
            methods.push(method);
        }
    }

    pub(super) fn add_note(&self, note: Message) {
        if let Some(listener) = &self.0.listener
            && !self.record().notes.contains(&note)
        {
            self.record().notes.push(note.clone());
            listener(&note);
        }
    }

    pub(super) fn add_stats(&self, part: &Stats) {
        self.record().stats.iter_mut().for_each(|stats| stats.absorb(part));
    }

    pub(crate) fn begin_question(&self) {
        self.record().progress.fraction = 0.0;
    }

    pub(super) fn begin_search(&self, span: [f64; 2]) {
        let record = &mut *self.record();
        (record.span, record.done) = (span, 0.0);
    }

    pub(super) fn add_progress(&self, graphlets: u128, fraction: f64) {
        let Record { progress, span: [from, to], done, .. } = &mut *self.record();
        progress.graphlets = progress.graphlets.saturating_add(graphlets);
        *done += fraction;
        progress.fraction = progress.fraction.max(*from + *done * (*to - *from));
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.0.record.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Monitor").field("progress", &self.progress()).finish_non_exhaustive()
    }
}
