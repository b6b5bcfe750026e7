//! Printing the figures of `--stats` on standard error. `docs/internals/stats.md` defines them.

use std::time::Duration;

use super::console::print_to_stderr;
use crate::run::{Event, Monitor};

/// The name under which each [`Event`], a rarely taken branch of a listing algorithm, is counted.
const EVENT_NAMES: [(&str, Event); 4] = [
    ("lin_enum_v_handovers", Event::LinEnumV),
    ("far_edge_nodes", Event::FarEdges),
    ("mandatory_bridge_nodes", Event::MandatoryBridges),
    ("heavy_edge_nodes", Event::HeavyEdge),
];

/// Prints one `name: value` line for each figure of a finished run, which found this many `graphlets` and was watched by
/// `monitor`. Scripts parse these lines, so a name must not change. A *step* is a unit of a search's work, and
/// `longest_gap` is the most steps between two outputs of one thread. Steps and events are 0 unless the monitor was
/// metered.
pub fn print_stats(graphlets: u128, monitor: &Monitor, loading: Duration, answering: Duration) {
    let stats = monitor.stats().unwrap_or_default();
    let steps_per_graphlet = if graphlets == 0 { 0.0 } else { stats.steps as f64 / graphlets as f64 };
    print_to_stderr(&format!("graphlets: {graphlets}"));
    print_to_stderr(&format!("seconds: {:.6}", answering.as_secs_f64()));
    print_to_stderr(&format!("load_seconds: {:.6}", loading.as_secs_f64()));
    print_to_stderr(&format!("steps: {}", stats.steps));
    print_to_stderr(&format!("steps_per_graphlet: {steps_per_graphlet:.3}"));
    print_to_stderr(&format!("longest_gap: {}", stats.longest_gap));
    for (name, event) in EVENT_NAMES {
        print_to_stderr(&format!("{name}: {}", stats.occurrences(event)));
    }
    for event in monitor.plan_events() {
        print_to_stderr(&event.to_string());
    }
    let methods = monitor.methods();
    print_to_stderr(&format!(
        "method: {}",
        if methods.is_empty() { "none".into() } else { methods.join(", ") }
    ));
}
