//! The one driver: Gen-Ins (the paper's Algorithms 3 and 5) around a depth-first walk.
//!
//! For each root in turn it walks the graphlets that contain the root, then removes the root from
//! the graph. A graphlet is therefore found once, from the first of its items in the order of the
//! roots. The walk keeps its own stack, so k is not limited by the thread's.
//!
//! Every thread runs this same loop and skips what belongs to another thread or shard.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;

use super::shard::{Deal, Stake};
use super::team::{Offer, Team};
use super::{Progress, Root, Search, Shard};
use crate::meter::Gauge;

/// Nodes between two updates of the progress.
const NODES_PER_UPDATE: u32 = 256;

/// Who takes part in a run.
#[derive(Clone, Copy)]
pub struct Plan<'a> {
    /// How many threads to use, the calling one included.
    pub threads: usize,
    /// The part of the run to do.
    pub shard: Shard,
    /// Where to tell how far the run has come.
    pub progress: Option<&'a Progress>,
}

impl Plan<'_> {
    /// The whole run on the calling thread.
    pub const SERIAL: Self = Self { threads: 1, shard: Shard::WHOLE, progress: None };

    /// The whole run on every core.
    pub fn on_every_core() -> Self {
        Self {
            threads: std::thread::available_parallelism().map_or(1, std::num::NonZero::get),
            ..Self::SERIAL
        }
    }
}

/// One run of one search.
pub struct Driver<'a> {
    roots: Vec<Root>,
    plan: Plan<'a>,
    deal: Deal,
    team: Team,
    /// For the progress: the power of a root's breadth that its work is guessed at, and the sum of those.
    skew: i32,
    total_work: f64,
}

impl<'a> Driver<'a> {
    /// Prepares a run over `roots`. Shards repeat each other's work down to `joint_depth` at most.
    pub fn new(roots: Vec<Root>, joint_depth: usize, plan: Plan<'a>) -> Self {
        let total_weight = roots.iter().map(|root| u128::from(root.weight())).sum();
        let deal = Deal { shard: plan.shard, total_weight, depth: joint_depth };
        plan.progress.inspect(|progress| progress.begin_search());
        Self {
            team: Team::new(plan.threads, roots.len()),
            roots,
            plan,
            deal,
            skew: 2,
            total_work: total_weight as f64,
        }
    }

    /// Has the progress guess a root's work at this power of its breadth, and not at the square.
    pub fn with_skew(self, skew: i32) -> Self {
        let total_work = self.roots.iter().map(|root| f64::from(root.breadth.max(1)).powi(skew)).sum();
        Self { skew, total_work, ..self }
    }

    /// The guessed part of the run that lies in a root's children from the `nth` on.
    fn work_from(&self, root: usize, nth: usize) -> f64 {
        let children = (self.roots[root].breadth.max(1) as usize).saturating_sub(nth);
        (children as f64).powi(self.skew) / self.total_work
    }

    /// Whether there is no root at all, so that making a search would be a waste.
    pub fn is_idle(&self) -> bool {
        self.roots.is_empty()
    }

    /// Calls `work` on each thread of the plan, with a meter of its own, and gathers the results. It
    /// should make a search and pass it to [`Driver::walk`].
    pub fn on_each_thread<T: Send, M: Gauge>(
        &self,
        meter: &mut M,
        work: impl Fn(&mut M) -> T + Sync,
    ) -> Vec<T> {
        let work = || {
            let mut meter = M::default();
            (work(&mut meter), meter)
        };
        let results = std::thread::scope(|scope| {
            // If the system refuses a thread, the others do its share.
            let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, work).ok();
            let threads = if self.is_idle() { 1 } else { self.plan.threads };
            let helpers: Vec<_> = (1..threads).map_while(spawn).collect();
            let mut results = vec![work()];
            for helper in helpers {
                results.push(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            results
        });
        results.iter().for_each(|(_, part)| meter.absorb(part));
        results.into_iter().map(|(result, _)| result).collect()
    }

    /// Does the calling thread's share of the run. Breaks if the search broke, on any thread.
    #[inline(always)]
    pub fn walk<S: Search>(&self, search: &mut S) -> ControlFlow<()> {
        let mut walker =
            Walker { driver: self, search, stack: Vec::new(), root: 0, unshown: Unshown::default() };
        self.team.enlist();
        let flow = walker.work();
        if flow.is_break() {
            self.team.stop();
            walker.unwind();
        }
        walker.show_progress();
        flow
    }
}

struct Frame<N> {
    node: N,
    /// The index of the child on offer.
    child: usize,
    stake: Stake,
    /// Whether this thread reports what the node settles itself.
    report: bool,
    access: Access,
}

/// Which of a node's children this thread may visit.
enum Access {
    /// All.
    Private,
    /// Those it claims; it holds the claim to one.
    Offered(Arc<Offer>, usize),
    /// One, on the way down to an offer.
    Passing(Arc<Offer>, usize),
}

/// Progress that has not been published.
#[derive(Default)]
struct Unshown {
    nodes: u32,
    fraction: f64,
    found_before: u128,
}

struct Walker<'a, S: Search> {
    driver: &'a Driver<'a>,
    search: &'a mut S,
    stack: Vec<Frame<S::Node>>,
    /// The index of the present root: those before it are removed.
    root: usize,
    unshown: Unshown,
}

impl<S: Search> Walker<'_, S> {
    #[inline(always)]
    fn work(&mut self) -> ControlFlow<()> {
        let team = &self.driver.team;
        let mut roots = 0..0;
        loop {
            if roots.is_empty() {
                roots = team.claim_roots().unwrap_or(0..0);
            }
            let (root, offer) = match roots.next() {
                Some(root) => (root, None),
                None => match team.next_offer() {
                    Some(offer) => (offer.path[0], Some(offer)),
                    None if team.is_stopped() => return Break(()),
                    None => return Continue(()),
                },
            };
            self.enter_root(root, offer);
            self.walk()?;
        }
    }

    #[inline(always)]
    fn enter_root(&mut self, nth: usize, offer: Option<Arc<Offer>>) {
        let roots = &self.driver.roots;
        let Some(stake) = self.driver.deal.root(nth, roots[nth].weight()) else {
            self.unshown.fraction += self.driver.work_from(nth, 0);
            return;
        };
        while self.root < nth {
            self.search.remove_root(roots[self.root].item);
            self.root += 1;
        }
        while self.root > nth {
            self.root -= 1;
            self.search.restore_root(roots[self.root].item);
        }
        let node = self.search.start(roots[nth].item);
        self.push(node, stake, offer);
    }

    /// Enters a node, which lies on the path of `offer` if there is one.
    #[inline(always)]
    fn push(&mut self, node: S::Node, stake: Stake, offer: Option<Arc<Offer>>) {
        let report = offer.is_none() && self.driver.deal.reports(stake);
        let access = match offer {
            None => Access::Private,
            Some(offer) => match offer.path.get(self.stack.len() + 1) {
                Some(&child) => Access::Passing(offer, child),
                None => {
                    let claimed = offer.claim();
                    Access::Offered(offer, claimed)
                }
            },
        };
        self.stack.push(Frame { node, child: 0, stake, report, access });
    }

    /// Walks until the stack is empty.
    #[inline(always)]
    fn walk(&mut self) -> ControlFlow<()> {
        let driver = self.driver;
        loop {
            if driver.team.is_calling() {
                self.answer_call()?;
            }
            let depth = self.stack.len();
            let Some(frame) = self.stack.last_mut() else {
                return Continue(());
            };
            if !self.search.advance(&mut frame.node, frame.report)? {
                self.pop();
                continue;
            }
            let (mine, on_path) = match &mut frame.access {
                Access::Private => (true, None),
                Access::Offered(offer, claimed) => {
                    if *claimed < frame.child {
                        *claimed = offer.claim();
                    }
                    (*claimed == frame.child, None)
                }
                Access::Passing(offer, _) if offer.is_exhausted() => {
                    self.unwind();
                    continue;
                }
                Access::Passing(offer, child) if *child == frame.child => (true, Some(Arc::clone(offer))),
                Access::Passing(..) => (false, None),
            };
            match driver.deal.child(frame.stake, frame.child, depth) {
                Some(stake) if mine => {
                    let node = self.search.include(&frame.node);
                    self.push(node, stake, on_path);
                }
                _ => self.pass_child(mine),
            }
        }
    }

    /// Leaves the finished node on top, and moves its parent on.
    #[inline(always)]
    fn pop(&mut self) {
        let Some(frame) = self.stack.pop() else { return };
        self.search.leave(frame.node);
        if let Access::Offered(offer, _) = &frame.access {
            offer.exhaust();
        }
        match self.stack.last() {
            Some(Frame { access: Access::Passing(..), .. }) => self.unwind(),
            Some(_) => self.pass_child(true),
            None if frame.report => self.unshown.fraction += self.driver.work_from(self.root, frame.child),
            None => {}
        }
        self.unshown.nodes += 1;
        if self.unshown.nodes == NODES_PER_UPDATE {
            self.show_progress();
        }
    }

    /// Moves the node on top past the child on offer, which `mine` says was this thread's to do.
    #[inline(always)]
    fn pass_child(&mut self, mine: bool) {
        let Some(frame) = self.stack.last_mut() else { return };
        self.search.exclude(&mut frame.node);
        frame.child += 1;
        let next = frame.child;
        if mine && self.stack.len() == 1 {
            self.unshown.fraction +=
                self.driver.work_from(self.root, next - 1) - self.driver.work_from(self.root, next);
        }
    }

    fn unwind(&mut self) {
        while let Some(frame) = self.stack.pop() {
            self.search.leave(frame.node);
        }
    }

    /// Stops, or offers the shallowest private node to the thread that wants work.
    #[cold]
    fn answer_call(&mut self) -> ControlFlow<()> {
        if self.driver.team.is_stopped() {
            return Break(());
        }
        // The node on top is left out: only those below it are known to be inside a child.
        let inside_a_child = &self.stack[..self.stack.len().saturating_sub(1)];
        if let Some(depth) = inside_a_child.iter().position(|frame| matches!(frame.access, Access::Private)) {
            let path = std::iter::once(self.root).chain(self.stack[..depth].iter().map(|frame| frame.child));
            let child = self.stack[depth].child;
            let offer = self.driver.team.offer(path.collect(), child + 1);
            self.stack[depth].access = Access::Offered(offer, child);
        }
        Continue(())
    }

    fn show_progress(&mut self) {
        let found = self.search.found();
        let shown =
            std::mem::replace(&mut self.unshown, Unshown { found_before: found, ..Unshown::default() });
        if let Some(progress) = self.driver.plan.progress {
            progress.add(found - shown.found_before, shown.fraction);
        }
    }
}
