//! The search along some [routes](super::route), on the driver of all searches.
//!
//! The paper's bound does not hold here, since a partial match can come to nothing.

use std::ops::ControlFlow::{self, Break, Continue};

use super::candidates::Candidates;
use super::credits::Accounts;
use super::factors::TailCounter;
use super::host::Host;
use super::route::{Factor, Route};
use crate::diagnostic::RunError;
use crate::enumerate::{Item, Search, gen_ins};
use crate::graph::Vertex;
use crate::numeric::ones;
use crate::run::{Meter, Root, RunContext, Scheduler, Stats, Worker};

/// Threads and shards can divide a search at each of this many first levels, but for its last.
const SHARED_LEVELS: usize = 3;

/// Takes the place of a route, the vertex of each of its levels, and the candidates for its one last vertex.
pub type Visit<'v> = dyn FnMut(usize, &[Vertex], &[Vertex]) -> ControlFlow<()> + 'v;

/// One run of such a search, shared by its threads.
pub struct Searches<'a> {
    pub routes: Vec<Route>,
    /// The route and the vertex of each root.
    roots: Vec<(u32, Vertex)>,
    /// A thread breaks off after about this many steps.
    pub max_steps: u64,
    /// Whether what it finds are the results that the progress counts.
    pub finds_results: bool,
    context: RunContext<'a>,
    pub scheduler: Scheduler<'a>,
}

/// What a search has counted.
#[derive(Default)]
pub struct Found {
    /// The matches along each route.
    pub counts: Vec<u128>,
    pub accounts: Accounts,
}

impl<'a> Searches<'a> {
    pub fn new(host: &Host, routes: Vec<Route>, context: RunContext<'a>) -> Result<Self, RunError> {
        let count: usize = routes.iter().map(|route| host.domain(route.roots).members.len()).sum();
        let each = Candidates::bytes(host, &routes);
        let context = context.within_memory("the search", 16 * count + host.unmade_bytes(), each)?;
        let (mut roots, degree) = (Vec::new(), |vertex: Vertex| host.edges().span(vertex).len());
        for (nth, route) in (0..).zip(&routes) {
            let able = host
                .domain(route.roots)
                .members
                .iter()
                .filter(|&&vertex| degree(vertex) >= route.levels[0].least_degree);
            roots.extend(able.map(|&vertex| (nth, vertex)));
        }
        let items =
            (0..).zip(&roots).map(|(item, &(_, vertex))| Root { item, breadth: degree(vertex) as u32 });
        let depth = routes.iter().map(|route| route.levels.len() - 1).max().unwrap_or(0);
        Ok(Self {
            scheduler: Scheduler::new(items.collect(), depth, 3, context),
            routes,
            roots,
            max_steps: u64::MAX,
            finds_results: true,
            context,
        })
    }

    /// Counts on all threads.
    pub fn count(&self, host: &Host) -> Result<Found, RunError> {
        let mut parts = self.scheduler.on_each_thread(|| self.run(host, None).1)?;
        let mut all = parts.pop().unwrap_or_default();
        for part in parts {
            all.counts.iter_mut().zip(part.counts).for_each(|(sum, count)| *sum = sum.saturating_add(count));
            all.accounts.absorb(host, &part.accounts)?;
        }
        all.accounts.failure.map_or(Ok(all), Err)
    }

    /// Does the calling thread's share. With a `visit`, the routes must have been planned for a listing.
    pub fn run(&self, host: &Host, visit: Option<&mut Visit>) -> (ControlFlow<()>, Found) {
        if self.routes.is_empty() {
            return (Continue(()), Found::default());
        }
        self.context.measure(|stats| {
            let mut searcher = Searcher {
                job: self,
                host,
                route: 0,
                is_tight: visit.is_none() && self.routes[0].has_tight_end(),
                candidates: Candidates::new(host, &self.routes),
                tail: TailCounter::new(host, self.context),
                found: Found { counts: vec![0; self.routes.len()], accounts: Accounts::default() },
                lasts: Vec::new(),
                visit,
                stats,
            };
            let flow = drive(&mut searcher, self.scheduler.join());
            searcher.stats.steps(searcher.candidates.all_steps() + searcher.tail.all_steps());
            let Searcher { mut found, tail, .. } = searcher;
            found.accounts.failure = found.accounts.failure.or(tail.failure);
            (flow, found)
        })
    }
}

#[multiversion::multiversion(targets("x86_64+bmi1+bmi2+lzcnt+popcnt"))]
fn drive(searcher: &mut Searcher, share: Worker) -> ControlFlow<()> {
    gen_ins(searcher, share)
}

struct Node {
    level: usize,
    /// Whether its sets have enough members. Only then has it set its flags.
    is_alive: bool,
    /// The next word of the set that its children come from, what is left of the word before, and the child on offer.
    word: usize,
    bits: u64,
    offer: Vertex,
    /// The route's count when it was entered.
    before: u128,
}

struct Searcher<'a, 'v> {
    job: &'a Searches<'a>,
    host: &'a Host<'a>,
    route: usize,
    /// Whether that route is only counted, and has a tight end.
    is_tight: bool,
    candidates: Candidates<'a>,
    tail: TailCounter<'a>,
    found: Found,
    lasts: Vec<Vertex>,
    visit: Option<&'a mut Visit<'v>>,
    stats: &'a mut Stats,
}

impl Searcher<'_, '_> {
    #[inline(always)]
    fn node(&mut self, level: usize, vertex: Vertex) -> Node {
        let is_alive = self.candidates.enter(level, vertex);
        if is_alive {
            self.candidates.toggle_flags(level);
        }
        Node { level, is_alive, word: 0, bits: 0, offer: 0, before: self.found.counts[self.route] }
    }

    #[inline(always)]
    fn add(&mut self, matches: u128) {
        let count = &mut self.found.counts[self.route];
        *count = count.saturating_add(matches);
    }

    /// Gives the vertex at a `level`, and its pairs with earlier ones, the `matches` that were found below it.
    #[inline(always)]
    fn credit(&mut self, level: usize, matches: u128) {
        for credit in self.candidates.route.levels[level].credits.iter().filter(|_| matches > 0) {
            let images = credit.ends.map(|level| self.candidates.matched[level]);
            self.found.accounts.add(self.host, credit, images, matches);
        }
    }

    /// Counts or reports the ways to match the tail, now that the core is matched.
    #[inline(always)]
    fn complete(&mut self) -> ControlFlow<(), u128> {
        let (ways, route) = (self.tail.ways(&self.candidates), self.candidates.route);
        self.add(ways);
        if let (Some(visit), &[Factor::Choose { set, .. }]) = (&mut self.visit, &route.tail[..]) {
            self.candidates.list(set, &mut self.lasts);
            self.stats.steps(std::mem::take(&mut self.candidates.steps));
            self.stats.leaves(ways as u64);
            visit(self.route, &self.candidates.matched[..route.levels.len()], &self.lasts)?;
        }
        Continue(ways)
    }

    /// Goes through the last `level` in a loop, which spares each of its vertices a node.
    #[inline(always)]
    fn finish(&mut self, level: usize) -> ControlFlow<()> {
        let route = self.candidates.route;
        if self.is_tight {
            let matches = self.candidates.sum_of_sizes(level);
            self.add(matches.into());
            return Continue(());
        }
        let source = route.levels[level].source;
        let (bits, members) = self.candidates.set(source);
        for word in 0..bits.len() {
            for bit in ones(self.candidates.set(source).0[word]) {
                if self.candidates.enter(level, members[64 * word + bit]) {
                    let ways = self.complete()?;
                    self.credit(level, ways);
                }
            }
            if self.job.context.is_cancelled() {
                return Break(());
            }
        }
        Continue(())
    }

    /// Goes through the `level` before a tight end in a loop too.
    #[inline(always)]
    fn finish_two(&mut self, level: usize) {
        let source = self.candidates.route.levels[level].source;
        let (bits, members) = self.candidates.set(source);
        for word in (0..bits.len()).take_while(|_| !self.job.context.is_cancelled()) {
            for bit in ones(self.candidates.set(source).0[word]) {
                if self.candidates.enter(level, members[64 * word + bit]) {
                    self.candidates.toggle_flags(level);
                    let matches = self.candidates.sum_of_sizes(level + 1).into();
                    self.candidates.toggle_flags(level);
                    self.add(matches);
                    self.credit(level, matches);
                }
            }
        }
    }
}

impl Search for Searcher<'_, '_> {
    type Node = Node;

    #[inline(always)]
    fn start(&mut self, root: Item) -> Node {
        let (route, vertex) = self.job.roots[root as usize];
        if std::mem::replace(&mut self.route, route as usize) != route as usize {
            self.candidates.follow(&self.job.routes[self.route]);
            self.is_tight = self.visit.is_none() && self.candidates.route.has_tight_end();
        }
        self.node(0, vertex)
    }

    #[inline(always)]
    fn advance(&mut self, node: &mut Node, report: bool) -> ControlFlow<(), bool> {
        let (route, next) = (self.candidates.route, node.level + 1);
        let has_failed = self.tail.failure.is_some() || self.found.accounts.failure.is_some();
        if has_failed || self.stats.steps + self.candidates.steps as u64 > self.job.max_steps {
            return Break(());
        }
        if !node.is_alive {
            return Continue(false);
        }
        if self.is_tight && next + 2 == route.levels.len() && next >= SHARED_LEVELS {
            if report {
                self.finish_two(next);
            }
            return Continue(false);
        }
        // Cliques are work enough to be shared out one by one.
        let is_last_light =
            next + 1 == route.levels.len() && !matches!(route.tail[..], [Factor::Clique { .. }]);
        if next == route.levels.len() || is_last_light {
            match (report, is_last_light) {
                (true, true) => self.finish(next)?,
                (true, false) => _ = self.complete()?,
                (false, _) => {}
            }
            return Continue(false);
        }
        let (words, members) = self.candidates.set(route.levels[next].source);
        while node.bits == 0 {
            let Some(&bits) = words.get(node.word) else { return Continue(false) };
            (node.bits, node.word) = (bits, node.word + 1);
        }
        node.offer = members[64 * (node.word - 1) + node.bits.trailing_zeros() as usize];
        node.bits &= node.bits - 1;
        Continue(true)
    }

    #[inline(always)]
    fn include(&mut self, parent: &Node) -> Node {
        self.node(parent.level + 1, parent.offer)
    }

    #[inline(always)]
    fn leave(&mut self, node: Node) {
        if node.is_alive {
            self.candidates.toggle_flags(node.level);
            self.credit(node.level, self.found.counts[self.route] - node.before);
        }
    }

    fn remove_root(&mut self, _root: Item) {}

    fn restore_root(&mut self, _root: Item) {}

    fn found(&self) -> u128 {
        self.found.counts.iter().copied().filter(|_| self.job.finds_results).fold(0, u128::saturating_add)
    }
}
