//! The progress bar of a long run, and the note that suggests quicker ways if it will take hours.
//!
//! A second thread polls the run's [`Monitor`]. Once the run reports graphlets, a third thread estimates their total by
//! sampling, and the bar shows the count against that. Until then, or if there is no estimate, the bar shows the
//! monitor's own rough fraction.

use std::sync::OnceLock;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use super::console::Console;
use crate::diagnostic::{Message, UnhelpfulOptions, message};
use crate::run::Monitor;

/// What to do instead of waiting for hours. Braces mark the name of an option, and a clause is left out if it begins
/// with one of the `unhelpful_options`.
const ADVICE: &[Message] = &[
    message!("{--estimate} gives a count or a census in seconds"),
    message!("{--sample} lists some at random"),
    message!("{--shard} divides the exact run"),
];

/// A run with more seconds than this left gets the [`ADVICE`].
const ADVICE_THRESHOLD: f64 = 2.0 * 3600.0;

/// A run that ends sooner shows nothing, and starts no estimate.
const START_DELAY: Duration = Duration::from_secs(2);
const REFRESH_INTERVAL: Duration = Duration::from_millis(200);

/// The resolution of the bar, and the furthest that it goes while the run lasts: 99%.
const BAR_LENGTH: u64 = 1000;
const LAST_POSITION: u64 = 990;

/// Shows the progress of one run. With `--quiet` it shows neither the bar nor the advice.
pub struct ProgressWatcher<'a> {
    /// The monitor that the run reports to.
    pub monitor: &'a Monitor,
    pub console: Console,
    /// Whether to draw the bar. The advice does not depend on this.
    pub shows_bar: bool,
    /// Estimates the graphlets of the whole run. It must return soon after the monitor that it is given is cancelled.
    pub estimate_total: &'a (dyn Fn(&Monitor) -> Option<f64> + Sync),
    /// The options that the advice must not suggest.
    pub unhelpful_options: UnhelpfulOptions,
}

impl ProgressWatcher<'_> {
    /// Calls `work` on this thread, shows its progress on standard error, and clears that afterwards.
    pub fn during<T>(&self, work: impl FnOnce() -> T) -> T {
        if self.console.quiet {
            return work();
        }
        thread::scope(|scope| {
            // Nothing is ever sent. Dropping the sender when `work` returns wakes the watcher at once.
            let (_sender, finished) = mpsc::channel();
            // If no thread can be started, the run goes on without a bar.
            let _ = thread::Builder::new().spawn_scoped(scope, move || self.watch(&finished));
            work()
        })
    }

    fn watch(&self, finished: &Receiver<()>) {
        let started = Instant::now();
        let is_running_after = |wait| finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
        if !is_running_after(START_DELAY) {
            return;
        }
        let style =
            ProgressStyle::with_template("{bar:24} {percent:>3}% {wide_msg}").expect("the template is valid");
        let bar = if self.shows_bar {
            ProgressBar::new(BAR_LENGTH).with_style(style)
        } else {
            ProgressBar::hidden()
        };
        let estimated_total = OnceLock::new();
        let estimate_monitor = Monitor::new();
        // The graphlets that had been reported when the estimate was started, or 0 before that.
        let mut graphlets_at_estimate = 0.0;
        let mut has_advised = false;
        thread::scope(|scope| {
            loop {
                let progress = self.monitor.progress();
                let (graphlets, seconds) = (progress.graphlets() as f64, started.elapsed().as_secs_f64());
                // Methods that work by formulas report no graphlets, so an estimate would be of no use to them.
                if graphlets > 0.0 && graphlets_at_estimate == 0.0 {
                    graphlets_at_estimate = graphlets;
                    let estimate =
                        || (self.estimate_total)(&estimate_monitor).map(|total| estimated_total.set(total));
                    let _ = thread::Builder::new().spawn_scoped(scope, estimate);
                }
                // A run that has reported no more graphlets since then has gone on to formulas, and its rate means
                // nothing.
                let total = estimated_total.get().copied().filter(|_| graphlets > graphlets_at_estimate);
                let fraction = total.map_or(progress.fraction(), |total| (graphlets / total).min(1.0));
                let seconds_left =
                    (total.is_some() && fraction < 1.0).then(|| seconds * (1.0 - fraction) / fraction);
                bar.set_position(
                    ((fraction * BAR_LENGTH as f64) as u64).clamp(bar.position(), LAST_POSITION),
                );
                bar.set_message(status_text(graphlets, seconds, seconds_left));
                if let (Some(total), Some(seconds_left)) = (total, seconds_left)
                    && seconds_left > ADVICE_THRESHOLD
                    && !has_advised
                {
                    bar.suspend(|| self.advise(total, seconds_left));
                    has_advised = true;
                }
                if !is_running_after(REFRESH_INTERVAL) {
                    break;
                }
            }
            estimate_monitor.cancel();
            bar.finish_and_clear();
        });
    }

    fn advise(&self, total_graphlets: f64, seconds_left: f64) {
        let forecast = message!(
            "about {graphlets} graphlets are due, which at this rate will take {time}",
            graphlets = abbreviated(total_graphlets),
            time = duration_text(seconds_left),
        );
        self.console.note(&self.unhelpful_options.join_helpful(&[&[forecast], ADVICE].concat()).text());
    }
}

/// Formats the text beside the bar, such as `1.2 G graphlets, 60.0 M/s, 20 s, 3 minutes left`.
fn status_text(graphlets: f64, seconds: f64, seconds_left: Option<f64>) -> String {
    let mut parts = Vec::new();
    if graphlets > 0.0 {
        parts.push(format!("{} graphlets, {}/s", abbreviated(graphlets), abbreviated(graphlets / seconds)));
    }
    parts.push(format!("{seconds:.0} s"));
    if let Some(seconds_left) = seconds_left {
        parts.push(format!("{} left", duration_text(seconds_left)));
    }
    parts.join(", ")
}

/// Formats a time that may be too long for a [`Duration`].
fn duration_text(seconds: f64) -> String {
    const YEAR: f64 = 365.25 * 86_400.0;
    if seconds > 1000.0 * YEAR {
        format!("{:.0e} years", seconds / YEAR)
    } else {
        HumanDuration(Duration::from_secs_f64(seconds)).to_string()
    }
}

/// Formats `value` with an SI prefix, such as `12.3 G`.
fn abbreviated(value: f64) -> String {
    const PREFIXES: [&str; 5] = ["k", "M", "G", "T", "P"];
    match (value.max(1.0).log10() / 3.0) as usize {
        0 => format!("{value:.0}"),
        thousands @ 1..=5 => {
            format!("{:.1} {}", value / 1e3f64.powi(thousands as i32), PREFIXES[thousands - 1])
        }
        _ => format!("{value:.2e}"),
    }
}
