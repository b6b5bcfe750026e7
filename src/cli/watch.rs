//! Watching a long run: its progress bar, and a note if it will take hours.

use std::sync::OnceLock;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use super::messages::Messages;
use crate::diagnostic::{Message, UnhelpfulOptions, message};
use crate::run::Monitor;

/// What to do instead of waiting for hours.
const ADVICE: &[Message] = &[
    message!("{--estimate} gives a count or a census in seconds"),
    message!("{--sample} lists some at random"),
    message!("{--shard} divides the exact run"),
];

/// A shorter run shows nothing, and costs nothing.
const PATIENCE: Duration = Duration::from_secs(2);
const REFRESH: Duration = Duration::from_millis(200);
const STEPS: u64 = 1000;

/// With this many seconds left, a run is told of quicker ways.
const HOURS: f64 = 2.0 * 3600.0;

pub struct Watch<'a> {
    pub monitor: &'a Monitor,
    pub messages: Messages,
    pub shows_bar: bool,
    /// Estimates the graphlets of the whole run, until the monitor that it gets is cancelled.
    pub forecast: &'a (dyn Fn(&Monitor) -> Option<f64> + Sync),
    pub unhelpful_options: UnhelpfulOptions,
}

impl Watch<'_> {
    /// Does `work`, showing its progress on standard error and clearing that afterwards.
    pub fn during<T>(&self, work: impl FnOnce() -> T) -> T {
        if self.messages.quiet {
            return work();
        }
        thread::scope(|scope| {
            // Dropping the sender, on the way out, wakes the watcher at once.
            let (_working, done) = mpsc::channel();
            let _ = thread::Builder::new().spawn_scoped(scope, move || self.watch(&done));
            work()
        })
    }

    fn watch(&self, done: &Receiver<()>) {
        let started = Instant::now();
        let is_running_after = |wait| done.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
        if !is_running_after(PATIENCE) {
            return;
        }
        let style =
            ProgressStyle::with_template("{bar:24} {percent:>3}% {wide_msg}").expect("the template is valid");
        let bar =
            if self.shows_bar { ProgressBar::new(STEPS).with_style(style) } else { ProgressBar::hidden() };
        let (total, forecasting) = (OnceLock::new(), Monitor::new());
        let mut forecast = Some(|| (self.forecast)(&forecasting).map(|forecast| total.set(forecast)));
        let (mut has_advised, mut at_first) = (false, 0.0);
        thread::scope(|scope| {
            loop {
                let (progress, seconds) = (self.monitor.progress(), started.elapsed().as_secs_f64());
                // The whole-graph formulas know no graphlet until they know all.
                let graphlets = progress.graphlets() as f64;
                if let Some(forecast) = forecast.take_if(|_| graphlets > 0.0) {
                    at_first = graphlets;
                    let _ = thread::Builder::new().spawn_scoped(scope, forecast);
                }
                // A run that reports no more graphlets has gone on to formulas, and its rate says nothing.
                let total = total.get().filter(|_| graphlets > at_first);
                let part = total.map(|total| graphlets / total).filter(|&part| part < 1.0);
                let left = part.map(|part| seconds * (1.0 - part) / part);
                let done = if total.is_some() { part.unwrap_or(1.0) } else { progress.fraction() };
                bar.set_position(((done * STEPS as f64) as u64).clamp(bar.position(), STEPS * 99 / 100));
                bar.set_message(message(graphlets, seconds, left));
                if let Some((left, &total)) = left.filter(|&left| left > HOURS && !has_advised).zip(total) {
                    let (graphlets, left) = (short(total), duration(left));
                    let due = message!(
                        "about {graphlets} graphlets are due, which at this rate will take {left}",
                        graphlets,
                        left
                    );
                    let note = self.unhelpful_options.join_helpful(&[&[due], ADVICE].concat());
                    bar.suspend(|| self.messages.note(&note.text()));
                    has_advised = true;
                }
                if !is_running_after(REFRESH) {
                    break;
                }
            }
            forecasting.cancel();
            bar.finish_and_clear();
        });
    }
}

fn message(graphlets: f64, seconds: f64, left: Option<f64>) -> String {
    let found = (graphlets > 0.0)
        .then(|| format!("{} graphlets, {}/s", short(graphlets), short(graphlets / seconds)));
    let parts = [found, Some(format!("{seconds:.0} s")), left.map(|left| format!("{} left", duration(left)))];
    Vec::from_iter(parts.into_iter().flatten()).join(", ")
}

fn duration(seconds: f64) -> String {
    const YEAR: f64 = 365.25 * 86_400.0;
    if seconds > 1000.0 * YEAR {
        format!("{:.0e} years", seconds / YEAR)
    } else {
        HumanDuration(Duration::from_secs_f64(seconds)).to_string()
    }
}

/// `value` in a few characters, such as `12.3 G`.
fn short(value: f64) -> String {
    match (value.max(1.0).log10() / 3.0) as usize {
        0 => format!("{value:.0}"),
        thousands @ 1..=5 => format!(
            "{:.1} {}",
            value / 1e3f64.powi(thousands as i32),
            ["k", "M", "G", "T", "P"][thousands - 1]
        ),
        _ => format!("{value:.2e}"),
    }
}
