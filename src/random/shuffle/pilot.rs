//! Measuring how long the [chain](super::chain) must run to forget a graph.
//!
//! The pilot has random numbers of its own, so the length is the same for every draw, and tells nothing of any.

use std::cmp::Ordering;

use super::chain::{Chain, Swap};
use super::sorts::Sorts;
use crate::diagnostic::RunError;
use crate::graph::{Graph, Vertex};
use crate::random::adjacent::key;
use crate::random::stream::stream;
use crate::run::RunContext;

/// `docs/performance.md` shows that this is enough where most swaps succeed.
const LEAST_SWEEPS: usize = 10;

/// Where nearly all do, each sweep leaves under a seventh of what the graph still shows. A large one makes do with this many.
const FREE_SWEEPS: usize = 5;
const LARGE: usize = 1 << 16;

/// How swaps fare is told from this many edges, with this many swaps each.
const PROBED_EDGES: usize = 512;
const PROBES: usize = 12;

/// In a graph of up to this many edges, one blocked swap can part its likes in two. It can afford a long chain.
const SMALL: usize = 64;

/// A graph is forgotten when the edges that have changed are within this part of those that ever do.
const TRACE: f64 = 0.01;

/// A pilot gives up after about this many swaps, or sweeps if that is more; and sooner if nothing moves at all.
const MAX_SWAPS: usize = 1 << 23;
const MAX_SWEEPS: usize = 128;
const MAX_IDLE_SWAPS: usize = 1 << 20;

/// Two graphs are compared on about this many edges at most.
const COMPARED_EDGES: usize = 1 << 13;

/// What a pilot has seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mixing {
    Forgets,
    /// No move ever changed the graph.
    Frozen,
    /// The graph was still not forgotten at the end.
    Slow,
}

#[derive(Clone, Copy, Debug)]
pub struct Length {
    pub sweeps: usize,
    /// Whether swaps are often blocked, so that the other moves matter.
    pub is_tight: bool,
    pub mixing: Mixing,
}

pub fn length(graph: &Graph, sorts: &Sorts, context: RunContext) -> Result<Length, RunError> {
    let edges = sorts.edges.len();
    let quick = Length { sweeps: LEAST_SWEEPS, is_tight: false, mixing: Mixing::Forgets };
    if edges < 2 {
        return Ok(Length { sweeps: 0, ..quick });
    }
    let Probe { is_free, is_loose, is_dense } = probe(graph, sorts);
    let is_tight = sorts.can_block() && (edges <= SMALL || is_dense || (!is_loose && edges <= 16 * SMALL));
    if is_loose && !is_tight {
        return Ok(if is_free && edges > LARGE { Length { sweeps: FREE_SWEEPS, ..quick } } else { quick });
    }
    let least = if is_tight { (edges * edges / 2).min(200 * SMALL / edges) } else { 0 }.max(LEAST_SWEEPS);
    let (mut chain, count) = (Chain::new(sorts), ((1 << 15) / edges).clamp(16, 256));
    chain.restart(stream(0, u64::MAX), context)?;
    let mut stride = least.div_ceil(count / 8);
    loop {
        let mut views = vec![view(&chain)];
        for _ in 0..count {
            (0..stride).try_for_each(|_| chain.sweep(is_tight, context))?;
            views.push(view(&chain));
        }
        let (swept, far) = (count * stride, distance(&views, count / 2).max(distance(&views, count / 3)));
        // Few edges give a rough measure, which a longer chain must make up for.
        let noise = 1.0 / (count as f64 * far).sqrt();
        let (mut lags, margin) = (1..=(count / 16).max(4), if noise > TRACE { 4 } else { 2 });
        let (sweeps, mixing) = match lags.find(|&lag| distance(&views, lag) >= (1.0 - TRACE - noise) * far) {
            _ if far == 0.0 && swept * edges >= MAX_IDLE_SWAPS.min(50 * edges.saturating_pow(3)) => {
                (0, Mixing::Frozen)
            }
            Some(lag) if noise < 0.2 => (margin * lag * stride, Mixing::Forgets),
            _ if swept >= MAX_SWEEPS && swept * edges >= MAX_SWAPS => (swept / 16, Mixing::Slow),
            _ => {
                stride *= 3;
                continue;
            }
        };
        return Ok(Length { sweeps: sweeps.max(least), is_tight, mixing });
    }
}

/// How swaps fare in the real graph.
struct Probe {
    /// Nineteen in twenty succeed.
    is_free: bool,
    /// About half of all succeed, and hardly an edge fails in all of its own.
    is_loose: bool,
    /// Both new pairs are taken so often that trades are worth their cost.
    is_dense: bool,
}

fn probe(graph: &Graph, sorts: &Sorts) -> Probe {
    let (mut random, edges) = (stream(0, u64::MAX), &sorts.edges);
    // The swaps by how many of their new pairs are free.
    let (mut swaps, mut probed, mut hindered) = ([0; 3], 0, 0);
    for place in (0..edges.len()).step_by(edges.len().div_ceil(PROBED_EDGES)) {
        let before = swaps[2];
        for _ in 0..PROBES {
            let outcome = Swap::of(place, sorts, &mut random).outcome(edges);
            swaps[outcome.iter().filter(|&&[u, v]| u != v && graph.link(u, v) == 0).count()] += 1;
        }
        (probed, hindered) = (probed + 1, hindered + usize::from(swaps[2] == before));
    }
    Probe {
        is_free: 20 * swaps[2] >= 19 * PROBES * probed,
        is_loose: 100 * hindered <= probed && 20 * swaps[2] >= 9 * PROBES * probed,
        is_dense: 2 * swaps[0] > swaps[2],
    }
}

/// The edges of a chain's graph on a fixed sample of all pairs, each with its sort and its way round, ascending.
fn view(chain: &Chain) -> Vec<(u64, u32)> {
    let share = u64::MAX / chain.edges.len().div_ceil(COMPARED_EDGES) as u64;
    let seen = |(place, &[u, v]): (usize, &[Vertex; 2])| {
        let is_turned = chain.sorts.at(place).is_oriented && u > v;
        let pair = key([u, v]).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (pair <= share).then_some((pair, 2 * chain.sorts.number(place) + u32::from(is_turned)))
    };
    let mut view = Vec::from_iter(chain.edges.iter().enumerate().filter_map(seen));
    view.sort_unstable();
    view
}

/// The mean number of edges that one of the `views` has and the one this much later has not, or the other way round.
fn distance(views: &[Vec<(u64, u32)>], lag: usize) -> f64 {
    let mut differing = 0;
    for (first, second) in views.iter().zip(&views[lag..]) {
        let (mut here, mut there, mut shared) = (0, 0, 0);
        while let Some(order) = first.get(here).zip(second.get(there)).map(|(a, b)| a.cmp(b)) {
            here += usize::from(order != Ordering::Greater);
            there += usize::from(order != Ordering::Less);
            shared += usize::from(order == Ordering::Equal);
        }
        differing += first.len() + second.len() - 2 * shared;
    }
    differing as f64 / (2 * (views.len() - lag)) as f64
}
