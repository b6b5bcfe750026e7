//! [`Monitor`]: the channel between a run and the threads that display its progress or cancel it.
//!
//! A *run* computes the answer to one question. A client (the command, Python, or a user of the library) attaches a
//! monitor to the question, and polls it from another thread. The run reaches the monitor through its `RunContext`. It
//! polls the cancellation flag, and reports:
//!
//! - its progress, and the number of graphlets (connected subgraphs) found so far;
//! - *notes*, which are messages to show at once, such as why the run will be slow;
//! - for `--stats`, the names of the algorithms used (*methods*), and the number of *steps* (adjacency entries and
//!   search nodes touched);
//! - a hash of how the job was partitioned into *shards* (parts that separate runs do), which is saved with the result.
//!
//! A run may consist of several searches, one after another. Each is assigned a range of the overall progress, and
//! reports in fractions of itself. A search with the range 0.2 to 0.6 that is half done gives a progress of 0.4.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::meter::Stats;
use super::plan_event::PlanEvent;
use crate::diagnostic::Message;

/// A snapshot of a run's progress, from [`Monitor::progress`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    graphlets: u128,
    /// The estimated fraction that is done, before clamping. Rounding can take it just past 1.
    pub(crate) fraction: f64,
}

impl Progress {
    /// Returns the number of graphlets found so far, by all runs under the monitor. Methods that count by formulas
    /// report none. A method that is abandoned for a quicker one has still found its share, so this can exceed the answer.
    pub fn graphlets(&self) -> u128 {
        self.graphlets
    }

    /// Returns a rough estimate of how much of the current question is done, from 0 to 1. The value never decreases
    /// during one question.
    pub fn fraction(&self) -> f64 {
        self.fraction.clamp(0.0, 1.0)
    }
}

/// A handle for reading the progress of a run, and for cancelling it. Clones refer to the same monitor, and can be sent
/// to other threads.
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
pub struct Monitor(Arc<MonitorInner>);

/// A run with shuffles plans once for each of them, so only the first steps of the planner are kept.
const MAX_PLAN_EVENTS: usize = 100;

/// The client's callback for notes. It runs on whichever thread of the run sends the note.
type NoteListener = Box<dyn Fn(&Message) + Send + Sync>;

/// The data that all clones of a [`Monitor`] share.
#[derive(Default)]
struct MonitorInner {
    /// Kept outside the mutex, because hot loops poll it.
    is_cancelled: AtomicBool,
    listener: Option<NoteListener>,
    record: Mutex<RunRecord>,
}

/// Everything that runs have reported to a monitor.
#[derive(Default)]
struct RunRecord {
    progress: Progress,
    /// The values of the overall progress at which the current search starts and ends.
    search_range: [f64; 2],
    /// The fraction of the current search that is done.
    search_fraction: f64,
    /// The distinct methods, in order of first use.
    methods: Vec<&'static str>,
    /// The notes that were passed to the listener, kept in order to drop repeats.
    notes: Vec<Message>,
    /// A running hash of the arguments of all calls of [`Monitor::add_partition`], or 0 before the first.
    partition_hash: u64,
    /// The step counts, or `None` if steps are not being counted.
    stats: Option<Stats>,
    /// The first [`MAX_PLAN_EVENTS`] steps of the planner, if steps are being counted.
    plan_events: Vec<PlanEvent>,
}

// Methods for clients.
impl Monitor {
    /// Creates a monitor that ignores notes. Attach it with [`Question::monitor`](crate::Question::monitor).
    pub fn new() -> Self {
        Self::default()
    }

    /// Creates a monitor that calls `listener` with the text of each distinct note, as soon as a run sends it. A note
    /// says, for example, why the run will be slow.
    pub fn with_notes(listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self::with_messages(move |note| listener(&note.text()))
    }

    /// Creates a monitor like that of [`Monitor::with_notes`], but passes each note as a [`Message`], for a client that
    /// words the notes itself.
    pub fn with_messages(listener: impl Fn(&Message) + Send + Sync + 'static) -> Self {
        Self(Arc::new(MonitorInner { listener: Some(Box::new(listener)), ..MonitorInner::default() }))
    }

    /// Makes the runs under this monitor fail, within about a tenth of a second. Runs that start later fail at once.
    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Relaxed);
    }

    /// Returns whether [`Monitor::cancel`] has been called.
    #[inline(always)]
    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled.load(Relaxed)
    }

    /// Returns the progress that has been reported so far.
    pub fn progress(&self) -> Progress {
        self.lock().progress
    }

    /// Turns on the counting of steps, from zero, for this monitor and all its clones. Counting slows searches a
    /// little.
    pub(crate) fn metered(self) -> Self {
        self.lock().stats = Some(Stats::default());
        self
    }

    /// Returns the step counts so far, or `None` if [`Monitor::metered`] has not been called.
    pub(crate) fn stats(&self) -> Option<Stats> {
        self.lock().stats.clone()
    }

    /// Returns the names of the distinct methods used so far, in order of first use.
    pub(crate) fn methods(&self) -> Vec<&'static str> {
        self.lock().methods.clone()
    }

    /// Returns the first steps of the planner, if the monitor is metered.
    pub(crate) fn plan_events(&self) -> Vec<PlanEvent> {
        self.lock().plan_events.clone()
    }

    /// Adds the step counts and the methods of `other` to this monitor, for the totals over many graphs.
    pub(crate) fn merge_stats_and_methods(&self, other: &Self) {
        if let Some(stats) = other.stats() {
            self.add_stats(&stats);
        }
        for method in other.methods() {
            self.add_method(method);
        }
    }

    /// Returns the distinct notes so far. A monitor without a listener keeps none.
    pub(crate) fn notes(&self) -> Vec<Message> {
        self.lock().notes.clone()
    }

    /// Returns a hash of how the searches so far were partitioned into shards. The hash is equal for shards that
    /// divided their job in the same way, and `graphlets merge` refuses results whose hashes differ.
    pub(crate) fn partition_hash(&self) -> u64 {
        self.lock().partition_hash
    }
}

// Methods for the run.
impl Monitor {
    /// Resets the progress fraction to 0 for a new question. The count of graphlets keeps accumulating.
    pub(crate) fn begin_question(&self) {
        self.lock().progress.fraction = 0.0;
    }

    /// Starts a search that takes the overall progress from `progress_range[0]` to `progress_range[1]`.
    pub(super) fn begin_search(&self, progress_range: [f64; 2]) {
        let mut record = self.lock();
        record.search_range = progress_range;
        record.search_fraction = 0.0;
    }

    /// Records that the current search has found `graphlets` more graphlets, and done a further `fraction` of its work.
    pub(super) fn add_progress(&self, graphlets: u128, fraction: f64) {
        let RunRecord { progress, search_range: [start, end], search_fraction, .. } = &mut *self.lock();
        progress.graphlets = progress.graphlets.saturating_add(graphlets);
        *search_fraction += fraction;
        // Successive searches may be given the same range. The maximum keeps the progress from going back.
        progress.fraction = progress.fraction.max(*start + *search_fraction * (*end - *start));
    }

    /// Mixes the parameters of one search's partition into the hash that [`Monitor::partition_hash`] returns. They are
    /// the number of roots (search trees), the sum of the roots' estimated work, and the number of levels of a tree
    /// that all shards may traverse.
    pub(super) fn add_partition(&self, root_count: usize, total_weight: u128, replicated_levels: usize) {
        let bytes = [root_count as u128, total_weight, replicated_levels as u128].map(u128::to_le_bytes);
        let hash = &mut self.lock().partition_hash;
        *hash = twox_hash::XxHash64::oneshot(*hash, bytes.as_flattened());
    }

    /// Mixes the `bytes` of an input that the shards divide among them into the same hash.
    pub(super) fn add_shared_input(&self, bytes: &[u8]) {
        let hash = &mut self.lock().partition_hash;
        *hash = twox_hash::XxHash64::oneshot(*hash, bytes);
    }

    /// Records the name of a method, unless it is recorded already.
    pub(super) fn add_method(&self, method: &'static str) {
        let methods = &mut self.lock().methods;
        if !methods.contains(&method) {
            methods.push(method);
        }
    }

    pub(super) fn add_plan_event(&self, event: PlanEvent) {
        let mut record = self.lock();
        if record.stats.is_some() && record.plan_events.len() < MAX_PLAN_EVENTS {
            record.plan_events.push(event);
        }
    }

    /// Passes `note` to the listener, unless there is none or an equal note was passed before. Two threads that send
    /// the same note at the same moment may both pass it.
    pub(super) fn add_note(&self, note: Message) {
        if let Some(listener) = &self.0.listener
            && !self.lock().notes.contains(&note)
        {
            self.lock().notes.push(note.clone());
            // The lock is not held here, so the listener may call the monitor.
            listener(&note);
        }
    }

    /// Adds `stats` to the step counts, if steps are being counted.
    pub(super) fn add_stats(&self, stats: &Stats) {
        if let Some(total) = &mut self.lock().stats {
            total.merge(stats);
        }
    }

    fn lock(&self) -> MutexGuard<'_, RunRecord> {
        self.0.record.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Monitor").field("progress", &self.progress()).finish_non_exhaustive()
    }
}
