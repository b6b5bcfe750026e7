//! A Markov chain over the simple graphs in which each vertex has its number of edges of each [sort](super::sorts).
//!
//! Every move is as likely as the one that undoes it, and a rejected move counts as a step like any other. So the chain favours
//! no graph, and tends to the uniform among those that it can reach.
//!
//! - A **swap** takes two edges of one sort, and exchanges their heads. That reaches every undirected graph, with or without sides.
//! - A **trade** is a swap whose two new pairs are held by edges of one sort, which move to the old pairs. It does in a dense
//!   graph what a swap does in a sparse one, where "no edge" is the other sort.
//! - A **turn** reverses a triangle of arcs of one sort, which no swap can.
//! - A **leap** makes swaps through graphs with a few loops and doubled pairs, until it comes to a simple one. It reaches every graph.

use fastrand::Rng;
use foldhash::HashMap;

use super::sorts::Sorts;
use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::memory::load;
use crate::random::adjacent::{Adjacent, key};
use crate::run::RunContext;

/// In a large graph, this many swaps wait for memory together.
const BATCH: usize = 32;

/// A leap is given up after at least this many swaps, and takes one that adds to its faults once in this many times for each.
const LEAP_SWAPS: u32 = 24;
const FAULT_ODDS: u32 = 16;

/// The places of two edges of one sort, which may be the same, and the end of the second that goes to the first.
#[derive(Clone, Copy, Default)]
pub struct Swap {
    pub places: [usize; 2],
    pub end: usize,
}

impl Swap {
    /// One for the edge at a `place`.
    #[inline(always)]
    pub fn of(place: usize, sorts: &Sorts, random: &mut Rng) -> Self {
        let sort = sorts.at(place);
        let other = random.u32(sort.places.start as u32..sort.places.end as u32) as usize;
        // Either end of an edge can be its head.
        Self { places: [place, other], end: usize::from(sort.is_oriented || other == place || random.bool()) }
    }

    /// What it makes of its two `edges`. Doing it again undoes it.
    #[inline(always)]
    pub fn outcome(self, edges: &[[Vertex; 2]]) -> [[Vertex; 2]; 2] {
        let [[a, b], [c, d]] = self.places.map(|place| edges[place]);
        std::hint::select_unpredictable(self.end == 1, [[a, d], [c, b]], [[a, c], [b, d]])
    }
}

pub struct Chain<'a> {
    pub sorts: &'a Sorts,
    pub edges: Vec<[Vertex; 2]>,
    pub adjacent: Adjacent,
    pub random: Rng,
    /// While edges are traded, the place of each.
    places: HashMap<u64, u32>,
    /// During a leap: the loops and the further edges on a pair, and its swaps so far.
    faults: Vec<u64>,
    leap: Vec<Swap>,
}

impl<'a> Chain<'a> {
    pub fn new(sorts: &'a Sorts) -> Self {
        let adjacent = Adjacent::new(sorts.vertices, sorts.edges.len());
        Self {
            sorts,
            edges: Default::default(),
            adjacent,
            random: Rng::with_seed(0),
            places: Default::default(),
            faults: Default::default(),
            leap: Default::default(),
        }
    }

    /// Goes back to the real graph.
    pub fn restart(&mut self, random: Rng, context: RunContext) -> Result<(), RunError> {
        self.adjacent.clear(&self.edges);
        self.edges.clone_from(&self.sorts.edges);
        self.random = random;
        self.edges.chunks(BATCH).try_for_each(|edges| {
            self.adjacent.fetch(edges);
            edges.iter().for_each(|&edge| self.adjacent.toggle(edge));
            context.check()
        })
    }

    /// Tries a swap for each edge, and some other moves. A graph that `is_tight` gets many more of those.
    pub fn sweep(&mut self, is_tight: bool, context: RunContext) -> Result<(), RunError> {
        let (count, arcs) = (self.edges.len(), self.sorts.arcs);
        for start in (0..count).step_by(BATCH) {
            context.check()?;
            self.swap_each(start..count.min(start + BATCH));
        }
        if !self.sorts.can_block() {
            return Ok(());
        }
        if is_tight {
            self.places.clear();
            self.places.extend(self.edges.iter().map(|&edge| key(edge)).zip(0..));
            self.repeat(count, Self::trade, context)?;
        }
        // A leap seldom finds its way back in a large graph.
        let leaps = if is_tight { (count / 4).min(2048 / count) } else { 0 };
        self.repeat(arcs.div_ceil(if is_tight { 2 } else { 16 }), Self::turn, context)?;
        self.repeat(1 + leaps, Self::leap, context)
    }

    fn repeat(
        &mut self,
        times: usize,
        step: impl Fn(&mut Self),
        context: RunContext,
    ) -> Result<(), RunError> {
        for done in (0..times).step_by(1 << 10) {
            context.check()?;
            (done..times.min(done + (1 << 10))).for_each(|_| step(self));
        }
        Ok(())
    }

    #[inline(always)]
    pub fn any_swap(&mut self) -> Swap {
        let place = self.random.u32(..self.edges.len() as u32) as usize;
        Swap::of(place, self.sorts, &mut self.random)
    }

    /// Whether two `pairs` can get an edge.
    #[inline(always)]
    pub fn are_free(&self, pairs: [[Vertex; 2]; 2]) -> bool {
        let is_taken = |[u, v]: [Vertex; 2]| (u == v) | self.adjacent.contains([u, v]);
        !(is_taken(pairs[0]) | is_taken(pairs[1]))
    }

    /// Makes a `swap` whose `outcome` is free.
    #[inline(always)]
    pub fn make(&mut self, swap: Swap, outcome: [[Vertex; 2]; 2]) {
        for (place, edge) in swap.places.into_iter().zip(outcome) {
            self.adjacent.toggle(std::mem::replace(&mut self.edges[place], edge));
            self.adjacent.toggle(edge);
        }
    }

    #[inline(always)]
    fn swap_each(&mut self, places: std::ops::Range<usize>) {
        let mut swaps = [Swap::default(); BATCH];
        let swaps = &mut swaps[..places.len()];
        for (swap, place) in swaps.iter_mut().zip(places) {
            *swap = Swap::of(place, self.sorts, &mut self.random);
        }
        if self.adjacent.is_large() {
            load(swaps.iter().map(|swap| self.edges[swap.places[1]][0]));
            let mut pairs = [[[[0; 2]; 2]; 2]; BATCH];
            for (pairs, swap) in pairs.iter_mut().zip(&*swaps) {
                *pairs = [swap.places.map(|place| self.edges[place]), swap.outcome(&self.edges)];
            }
            self.adjacent.fetch(pairs.as_flattened().as_flattened());
        }
        for &mut swap in swaps {
            let (old, new) = (swap.places.map(|place| self.edges[place]), swap.outcome(&self.edges));
            let is_free = self.are_free(new);
            self.adjacent.toggle_if(is_free, [old[0], new[0], old[1], new[1]]);
            let [first, second] = std::hint::select_unpredictable(is_free, new, old);
            (self.edges[swap.places[0]], self.edges[swap.places[1]]) = (first, second);
        }
    }

    fn trade(&mut self) {
        let swap = self.any_swap();
        let (before, after) = (swap.places.map(|place| self.edges[place]), swap.outcome(&self.edges));
        let holder =
            |pair: [Vertex; 2]| self.adjacent.contains(pair).then(|| self.places[&key(pair)] as usize);
        let (Some(first), Some(second)) = (holder(after[0]), holder(after[1])) else { return };
        if swap.places.contains(&first) || self.sorts.number(first) != self.sorts.number(second) {
            return;
        }
        // The holders make a swap of their own, which must bring them to the old pairs and leave each arc its tail.
        let is_back = |back: &Swap| {
            let [first, second] = back.outcome(&self.edges).map(key);
            [[first, second], [second, first]].contains(&before.map(key))
        };
        let ends = usize::from(self.sorts.at(first).is_oriented)..2;
        let Some(back) = ends.map(|end| Swap { places: [first, second], end }).find(is_back) else { return };
        for (swap, outcome) in [(swap, after), (back, back.outcome(&self.edges))] {
            for (place, edge) in swap.places.into_iter().zip(outcome) {
                self.edges[place] = edge;
                self.places.insert(key(edge), place as u32);
            }
        }
    }

    /// A triangle is picked by any of its arcs and an arc from that one's head. The odds are the sum over
    /// its corners of one over their arcs out, and so the same both ways round.
    fn turn(&mut self) {
        let first = self.random.u32(..self.sorts.arcs as u32) as usize;
        let [u, v] = self.edges[first];
        let onward = self.sorts.arcs_from(v, first);
        // Turning only half of the time keeps a lone triangle from going round in step with the sweeps.
        if onward.is_empty() || self.random.bool() {
            return;
        }
        let second = self.random.u32(onward.start as u32..onward.end as u32) as usize;
        let w = self.edges[second][1];
        if self.adjacent.contains([w, u])
            && let Some(third) = self.sorts.arcs_from(w, first).find(|&place| self.edges[place][1] == u)
        {
            (self.edges[first], self.edges[second], self.edges[third]) = ([u, w], [v, u], [w, v]);
        }
    }

    /// A Metropolis walk in which a graph weighs less for each fault past a few. All simple graphs weigh the same, and a walk
    /// backwards is as long, so it is as likely.
    fn leap(&mut self) {
        let (allowed, mut swaps) = (1 + self.random.u32(..3) as usize, LEAP_SWAPS);
        while self.random.u8(..4) == 0 {
            swaps = swaps.saturating_mul(2);
        }
        self.leap.clear();
        for _ in 0..swaps {
            let (swap, before) = (self.any_swap(), self.faults.len().max(allowed));
            self.force(swap);
            if (before..self.faults.len()).all(|_| self.random.u32(..FAULT_ODDS) == 0) {
                self.leap.push(swap);
            } else {
                self.force(swap);
            }
            if self.faults.is_empty() {
                return;
            }
        }
        while let Some(swap) = self.leap.pop() {
            self.force(swap);
        }
    }

    /// Makes a `swap`, whatever faults that leaves.
    fn force(&mut self, swap: Swap) {
        if swap.places[0] == swap.places[1] {
            return;
        }
        for (place, new) in swap.places.into_iter().zip(swap.outcome(&self.edges)) {
            let old = std::mem::replace(&mut self.edges[place], new);
            match self.faults.iter().position(|&fault| fault == key(old)) {
                Some(nth) => _ = self.faults.swap_remove(nth),
                None => self.adjacent.toggle(old),
            }
            match new[0] == new[1] || self.adjacent.contains(new) {
                true => self.faults.push(key(new)),
                false => self.adjacent.toggle(new),
            }
        }
    }
}
