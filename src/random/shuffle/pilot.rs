//! Chooses the burn-in of the edge-swapping Markov chain (`chain.rs`): the number of sweeps after which its state no
//! longer resembles the real graph. A *sweep* attempts one double-edge swap for each edge. `NullModel::new` is the
//! caller.
//!
//! 1. A *probe* proposes some swaps in the real graph, and counts how many would be accepted. If enough would, a fixed
//!    burn-in suffices.
//! 2. Otherwise a *pilot run* of the chain takes snapshots at regular intervals. The *distance* between two snapshots
//!    is the number of edges that one has and the other lacks. The mean distance grows with the lag between the
//!    snapshots, and levels off once they are independent. The burn-in is a multiple of the first lag that reaches this
//!    plateau. If no short lag does, the run is repeated with longer intervals.
//!
//! Both use a fixed stream of random numbers that no shuffle uses. So the burn-in is the same for every seed, and
//! choosing it does not bias any shuffle.
//!
//! Edges are swapped only within their *class*: the edges with the same direction and colours. With several classes, or
//! with arcs that can form directed triangles, swaps alone may not reach every graph, and the chain *needs extra
//! moves*. Such a graph is *constrained* if swaps are often blocked in it; each sweep then makes many more of those
//! moves.

use std::cmp::Ordering;

use fastrand::Rng;

use super::chain::{ChainLength, Mixing, Swap, SwapChain};
use super::edge_classes::EdgeClasses;
use crate::diagnostic::RunError;
use crate::graph::{Graph, Vertex};
use crate::random::edge_set::{HASH_MULTIPLIER, pair_key};
use crate::random::stream::stream;
use crate::run::RunContext;

/// The burn-in where the probe finds that edges move easily, and the minimum after a pilot run. `docs/performance.md`
/// has the measurements which show that it is enough.
const DEFAULT_SWEEPS: usize = 10;

/// The burn-in of a graph with more than `LARGE_GRAPH_EDGES` edges in which nearly all swaps are accepted. Each sweep
/// then leaves less than a seventh of the remaining resemblance to the real graph.
const LARGE_GRAPH_SWEEPS: usize = 5;
const LARGE_GRAPH_EDGES: usize = 1 << 16;

/// In a graph with up to this many edges, one blocked swap can cut the state space in two, and a long chain is cheap.
/// If such a graph needs moves other than swaps, it always counts as constrained.
const SMALL_GRAPH_EDGES: usize = 64;

/// Up to this many edges, a graph that needs such moves counts as constrained unless the probe finds that its edges
/// move easily.
const MEDIUM_GRAPH_EDGES: usize = 16 * SMALL_GRAPH_EDGES;

/// A constrained graph with m edges gets at least this many attempted swaps, or m² / 2 sweeps if that is less.
const MIN_CONSTRAINED_SWAPS: usize = 200 * SMALL_GRAPH_EDGES;

/// The probe looks at up to this many edges, evenly spaced, and proposes this many swaps for each.
const PROBED_EDGES: usize = 512;
const PROBES_PER_EDGE: usize = 12;

/// A pilot run has so many intervals that its snapshots hold about `SNAPSHOT_EDGE_BUDGET` edges in all, within these
/// bounds.
const MIN_INTERVALS: usize = 16;
const MAX_INTERVALS: usize = 256;
const SNAPSHOT_EDGE_BUDGET: usize = 1 << 15;

/// A snapshot keeps a sample of at most about this many edges.
const MAX_SNAPSHOT_EDGES: usize = 1 << 13;

/// The first pilot run is at least about this many times as long as the minimum burn-in.
const FIRST_RUN_FACTOR: usize = 8;

/// Each further pilot run is this many times as long as the one before.
const RUN_GROWTH: usize = 3;

/// A pilot run can vouch for a burn-in of its own length divided by this number. Longer lags are not tested, except
/// that the first `MIN_TESTED_LAGS` always are.
const RUN_LENGTH_PER_LAG: usize = 16;
const MIN_TESTED_LAGS: usize = 4;

/// A lag has reached the plateau if its mean distance is within this fraction of it, plus the noise of the measurement.
const PLATEAU_TOLERANCE: f64 = 0.01;

/// A measurement with at least this much relative noise is not trusted.
const MAX_NOISE: f64 = 0.2;

/// The burn-in is the measured lag times a safety factor. The larger factor applies if the noise exceeds the tolerance.
const SAFETY_FACTOR: usize = 2;
const SAFETY_FACTOR_IF_NOISY: usize = 4;

/// The pilot gives up after a run that had at least this many sweeps and at least this many attempted swaps.
const GIVE_UP_SWEEPS: usize = 128;
const GIVE_UP_SWAPS: usize = 1 << 23;

/// A chain on m edges counts as frozen if a run of min(`FROZEN_SWAPS`, `FROZEN_SWAPS_PER_EDGE_CUBED` · m³) attempted
/// swaps shows no change.
const FROZEN_SWAPS: usize = 1 << 20;
const FROZEN_SWAPS_PER_EDGE_CUBED: usize = 50;

/// Chooses how to run the chain on `graph`, whose edges are in `classes`.
pub fn choose_chain_length(
    graph: &Graph,
    classes: &EdgeClasses,
    context: RunContext,
) -> Result<ChainLength, RunError> {
    let edge_count = classes.edges.len();
    let fixed_length = |sweeps| Ok(ChainLength { sweeps, is_constrained: false, mixing: Mixing::Adequate });
    if edge_count < 2 {
        return fixed_length(0);
    }
    let probe = probe_swaps(graph, classes);
    let is_constrained = classes.needs_extra_moves()
        && (edge_count <= SMALL_GRAPH_EDGES
            || probe.is_dense
            || (!probe.edges_move_easily && edge_count <= MEDIUM_GRAPH_EDGES));
    if probe.edges_move_easily && !is_constrained {
        let mixes_fast = probe.accepts_nearly_all && edge_count > LARGE_GRAPH_EDGES;
        return fixed_length(if mixes_fast { LARGE_GRAPH_SWEEPS } else { DEFAULT_SWEEPS });
    }
    run_pilot(classes, is_constrained, context)
}

/// Returns the generator of the probe and of the pilot run. No shuffle has this stream's index.
fn pilot_stream() -> Rng {
    stream(0, u64::MAX)
}

/// Measures the burn-in by running the chain, as the module comment describes. There must be at least two edges.
fn run_pilot(
    classes: &EdgeClasses,
    is_constrained: bool,
    context: RunContext,
) -> Result<ChainLength, RunError> {
    let edge_count = classes.edges.len();
    let min_sweeps = if is_constrained {
        (edge_count * edge_count / 2).min(MIN_CONSTRAINED_SWAPS / edge_count).max(DEFAULT_SWEEPS)
    } else {
        DEFAULT_SWEEPS
    };
    let finish =
        |sweeps: usize, mixing| Ok(ChainLength { sweeps: sweeps.max(min_sweeps), is_constrained, mixing });
    let intervals = (SNAPSHOT_EDGE_BUDGET / edge_count).clamp(MIN_INTERVALS, MAX_INTERVALS);
    let max_lag = (intervals / RUN_LENGTH_PER_LAG).max(MIN_TESTED_LAGS);
    let frozen_swaps =
        FROZEN_SWAPS.min(edge_count.saturating_pow(3).saturating_mul(FROZEN_SWAPS_PER_EDGE_CUBED));

    let mut chain = SwapChain::new(classes);
    chain.restart(pilot_stream(), context)?;
    let mut sweeps_per_interval = min_sweeps.div_ceil(intervals / FIRST_RUN_FACTOR);
    loop {
        // Each run continues from the state in which the previous one ended.
        let mut snapshots = vec![take_snapshot(&chain)];
        for _ in 0..intervals {
            for _ in 0..sweeps_per_interval {
                chain.sweep(is_constrained, context)?;
            }
            snapshots.push(take_snapshot(&chain));
        }
        let run_sweeps = intervals * sweeps_per_interval;
        let run_swaps = run_sweeps * edge_count;

        // Snapshots that are a half or a third of the run apart are taken to be independent.
        let plateau = mean_distance(&snapshots, intervals / 2).max(mean_distance(&snapshots, intervals / 3));
        if plateau == 0.0 && run_swaps >= frozen_swaps {
            return finish(0, Mixing::Frozen);
        }
        // The relative error of a mean distance, which rests on about `intervals * plateau` changed edges.
        let noise = 1.0 / (intervals as f64 * plateau).sqrt();
        let threshold = (1.0 - PLATEAU_TOLERANCE - noise) * plateau;
        if noise < MAX_NOISE
            && let Some(lag) = (1..=max_lag).find(|&lag| mean_distance(&snapshots, lag) >= threshold)
        {
            let safety_factor =
                if noise > PLATEAU_TOLERANCE { SAFETY_FACTOR_IF_NOISY } else { SAFETY_FACTOR };
            return finish(safety_factor * lag * sweeps_per_interval, Mixing::Adequate);
        }
        if run_sweeps >= GIVE_UP_SWEEPS && run_swaps >= GIVE_UP_SWAPS {
            return finish(run_sweeps / RUN_LENGTH_PER_LAG, Mixing::Slow);
        }
        sweeps_per_interval *= RUN_GROWTH;
    }
}

/// What a sample of proposed swaps shows about the real graph.
struct SwapProbe {
    /// At least 95% of the swaps would be accepted.
    accepts_nearly_all: bool,
    /// At least 45% would be accepted, and at most 1% of the probed edges had all their swaps rejected.
    edges_move_easily: bool,
    /// Swaps with both new pairs blocked are more than half as common as accepted ones. The chain's paired swaps, which
    /// move the blocking edges too, are then worth their cost.
    is_dense: bool,
}

/// Proposes swaps in `graph` without carrying them out. `classes` must have at least one edge.
fn probe_swaps(graph: &Graph, classes: &EdgeClasses) -> SwapProbe {
    let mut random = pilot_stream();
    let edges = &classes.edges;
    let is_vacant = |[u, v]: [Vertex; 2]| u != v && graph.direction(u, v) == 0;
    let mut accepted = 0;
    let mut doubly_blocked = 0;
    let mut probed_edges = 0;
    let mut stuck_edges = 0;
    for index in (0..edges.len()).step_by(edges.len().div_ceil(PROBED_EDGES)) {
        let accepted_before = accepted;
        for _ in 0..PROBES_PER_EDGE {
            match Swap::propose(index, classes, &mut random).new_edges(edges).map(is_vacant) {
                [true, true] => accepted += 1,
                [false, false] => doubly_blocked += 1,
                _ => {}
            }
        }
        probed_edges += 1;
        stuck_edges += usize::from(accepted == accepted_before);
    }
    let accepts_percent = |percent: usize| 100 * accepted >= percent * PROBES_PER_EDGE * probed_edges;
    SwapProbe {
        accepts_nearly_all: accepts_percent(95),
        edges_move_easily: accepts_percent(45) && 100 * stuck_edges <= probed_edges,
        is_dense: 2 * doubly_blocked > accepted,
    }
}

/// A sorted sample of the edges of one state. An edge is `(hash of its pair of vertices, 2 · class id + r)`, where r is
/// 1 for an oriented edge whose tail is the larger vertex. The hash is a bijection, so equal elements mean equal edges.
type Snapshot = Vec<(u64, u32)>;

/// Records the current edges of `chain` whose hash is below a threshold. All snapshots thus sample the same pairs of
/// vertices.
fn take_snapshot(chain: &SwapChain) -> Snapshot {
    let max_hash = u64::MAX / chain.edges.len().div_ceil(MAX_SNAPSHOT_EDGES) as u64;
    let mut snapshot = Snapshot::new();
    for (index, &[u, v]) in chain.edges.iter().enumerate() {
        let hash = pair_key([u, v]).wrapping_mul(HASH_MULTIPLIER);
        if hash <= max_hash {
            let is_reversed = chain.classes.class_of(index).is_oriented && u > v;
            snapshot.push((hash, 2 * chain.classes.class_id(index) + u32::from(is_reversed)));
        }
    }
    snapshot.sort_unstable();
    snapshot
}

/// Returns half the size of the symmetric difference of two snapshots that are `lag` apart, averaged over all such
/// pairs.
fn mean_distance(snapshots: &[Snapshot], lag: usize) -> f64 {
    let mut differing = 0;
    for (earlier, later) in snapshots.iter().zip(&snapshots[lag..]) {
        differing += earlier.len() + later.len() - 2 * count_common(earlier, later);
    }
    differing as f64 / (2 * (snapshots.len() - lag)) as f64
}

/// Returns the number of edges that are in both snapshots, by merging them without branches.
#[inline(always)]
fn count_common(first: &Snapshot, second: &Snapshot) -> usize {
    let (mut i, mut j) = (0, 0);
    let mut common = 0;
    while i < first.len() && j < second.len() {
        let order = first[i].cmp(&second[j]);
        i += usize::from(order != Ordering::Greater);
        j += usize::from(order != Ordering::Less);
        common += usize::from(order == Ordering::Equal);
    }
    common
}
