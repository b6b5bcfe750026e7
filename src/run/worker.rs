//! One thread's share of a search: which roots and nodes are its own, and not another thread's or
//! another shard's.
//!
//! The thread tells its [`Worker`] of each move in the search tree, and is told whether to make it.
//! Only the first few nodes of a path are ever shared. Below them a move costs a counter.

use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;
use std::sync::Arc;

use super::context::RunContext;
use super::forecast::{Forecast, Root};
use super::shard::{Deal, Shard, Stake};
use super::team::{Offer, Team};
use crate::diagnostic::RunError;

/// Nodes between two updates of the progress.
const NODES_PER_UPDATE: u32 = 256;

/// What the shares of one search have in common.
pub(super) struct Common<'a> {
    pub roots: Vec<Root>,
    pub context: RunContext<'a>,
    deal: Deal,
    team: Team,
    /// Unless nobody watches.
    forecast: Option<Forecast>,
}

impl<'a> Common<'a> {
    pub fn new(roots: Vec<Root>, joint_depth: usize, skew: i32, context: RunContext<'a>) -> Self {
        let total_weight = roots.iter().map(|root| u128::from(root.weight())).sum();
        context.watcher().inspect(|monitor| monitor.begin_search(context.span));
        if context.shard != Shard::WHOLE && !roots.is_empty() {
            context.monitor.inspect(|monitor| {
                monitor.add_deal([roots.len() as u128, total_weight, joint_depth as u128])
            });
        }
        Self {
            deal: Deal { shard: context.shard, total_weight, depth: joint_depth },
            team: Team::new(context.threads, roots.len()),
            forecast: context.watcher().map(|_| Forecast::new(&roots, skew)),
            roots,
            context,
        }
    }
}

/// What to do with the child that a node offers.
pub enum ChildAction {
    Enter,
    /// It is someone else's.
    Pass,
    /// Nothing is left under this root for this thread, or the run has stopped.
    Quit,
}

/// How this thread stands to a node that others may enter too.
struct Seat {
    stake: Stake,
    /// Whether this thread reports what the node settles itself.
    reports: bool,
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

pub struct Worker<'a> {
    common: &'a Common<'a>,
    claimed: Range<usize>,
    root: usize,
    /// For each open node, the index of the child on offer.
    path: Vec<usize>,
    /// For the root and the shared nodes after it. All deeper ones are this thread's alone.
    seats: Vec<Seat>,
    unshown: Unshown,
    is_done: bool,
}

impl<'a> Worker<'a> {
    pub(super) fn new(common: &'a Common<'a>) -> Self {
        common.team.enlist();
        Self {
            common,
            claimed: 0..0,
            root: 0,
            path: Default::default(),
            seats: Default::default(),
            unshown: Default::default(),
            is_done: false,
        }
    }

    /// All roots, this thread's or not.
    pub fn roots(&self) -> &'a [Root] {
        &self.common.roots
    }

    /// Enters the next root that has something for this thread, and returns its index. Roots mostly
    /// ascend, but a thread that helps another at the end goes back.
    pub fn next_root(&mut self) -> Option<usize> {
        let Common { roots, deal, team, .. } = self.common;
        self.path.clear();
        self.seats.clear();
        while self.flow().is_continue() {
            if self.claimed.is_empty() {
                self.claimed = team.claim_roots().unwrap_or(0..0);
            }
            let offer = match self.claimed.next() {
                Some(root) => {
                    self.root = root;
                    None
                }
                None => {
                    let offer = team.next_offer();
                    self.is_done = offer.is_none();
                    self.root = offer.as_ref()?.path[0];
                    offer
                }
            };
            match deal.root(self.root, roots[self.root].weight()) {
                Some(stake) => {
                    self.sit(stake, offer);
                    return Some(self.root);
                }
                None => self.credit(0..usize::MAX),
            }
        }
        None
    }

    /// Calls `work` for each of this thread's roots, in a run that has no search below them.
    pub fn for_each_root(mut self, mut work: impl FnMut(u32)) {
        while let Some(nth) = self.next_root() {
            work(self.roots()[nth].item);
            self.leave(|| 0);
        }
        self.publish(0);
    }

    /// Calls `work` for this thread's part of the `numbers`, until it fails or the run is cancelled.
    pub fn for_each_number<E: From<RunError>>(
        mut self,
        numbers: Range<u64>,
        mut work: impl FnMut(u64) -> Result<(), E>,
    ) -> Result<(), E> {
        while let Some(piece) = self.next_root() {
            for number in (numbers.start + piece as u64..numbers.end).step_by(self.roots().len()) {
                self.common.context.check()?;
                work(number)?;
            }
            self.leave(|| 0);
            self.publish(0);
        }
        Ok(())
    }

    /// Whether this thread reports the graphlets that the present node settles without branching.
    #[inline(always)]
    pub fn reports(&self) -> bool {
        self.seats.get(self.path.len().wrapping_sub(1)).is_none_or(|seat| seat.reports)
    }

    /// Decides on the child that the present node offers, and moves into it or past it.
    #[inline(always)]
    pub fn turn(&mut self) -> ChildAction {
        if self.path.len() <= self.seats.len()
            || self.common.team.is_calling()
            || self.common.context.is_cancelled()
        {
            return self.shared_turn();
        }
        self.path.push(0);
        ChildAction::Enter
    }

    /// Leaves the present node, which is finished, and tells whether to go on with its parent. `found`
    /// gives the graphlets that this thread has reported in all.
    #[inline(always)]
    pub fn leave(&mut self, found: impl FnOnce() -> u128) -> bool {
        self.unshown.nodes += 1;
        if self.unshown.nodes == NODES_PER_UPDATE {
            self.publish(found());
        }
        let child = self.path.pop().unwrap_or_default();
        let depth = self.path.len();
        if depth <= self.seats.len() {
            return self.shared_leave(child);
        }
        self.path[depth - 1] += 1;
        true
    }

    /// Shows the progress, given the graphlets that this thread has reported in all.
    pub fn publish(&mut self, found: u128) {
        let shown =
            std::mem::replace(&mut self.unshown, Unshown { found_before: found, ..Unshown::default() });
        self.common
            .context
            .watcher()
            .inspect(|monitor| monitor.add_progress(found - shown.found_before, shown.fraction));
    }

    /// Ends the run on every thread.
    pub fn stop(&self) {
        self.common.team.stop();
    }

    /// Breaks if the run was stopped or cancelled.
    pub fn flow(&self) -> ControlFlow<()> {
        if self.common.team.is_stopped() || self.common.context.is_cancelled() {
            Break(())
        } else {
            Continue(())
        }
    }

    fn shared_turn(&mut self) -> ChildAction {
        if self.flow().is_break() {
            return ChildAction::Quit;
        }
        let (depth, child) = (self.path.len(), self.path[self.path.len() - 1]);
        let (mut stake, mut is_mine, mut on_path) = (Some(Stake::Sole), true, None);
        if let Some(seat) = self.seats.get_mut(depth - 1) {
            stake = self.common.deal.child(seat.stake, child, depth);
            match &mut seat.access {
                Access::Private => {}
                Access::Offered(offer, claimed) => {
                    if *claimed < child {
                        *claimed = offer.claim();
                    }
                    is_mine = *claimed == child;
                }
                Access::Passing(offer, _) if offer.is_exhausted() => return ChildAction::Quit,
                Access::Passing(offer, next) if *next == child => on_path = Some(Arc::clone(offer)),
                Access::Passing(..) => is_mine = false,
            }
        }
        match stake.filter(|_| is_mine) {
            Some(Stake::Sole) if on_path.is_none() => self.path.push(0),
            Some(stake) => self.sit(stake, on_path),
            None => {
                self.pass_child(is_mine);
                return ChildAction::Pass;
            }
        }
        if self.common.team.is_calling() {
            self.offer_work();
        }
        ChildAction::Enter
    }

    /// The node that is left was at its child `child`.
    fn shared_leave(&mut self, child: usize) -> bool {
        if self.seats.len() > self.path.len()
            && let Some(seat) = self.seats.pop()
        {
            if let Access::Offered(offer, _) = &seat.access {
                offer.exhaust();
            }
            if self.path.is_empty() && seat.reports {
                self.credit(child..usize::MAX);
            }
        }
        let goes_on = self.seats.last().is_some_and(|parent| !matches!(parent.access, Access::Passing(..)));
        if goes_on {
            self.pass_child(true);
        }
        goes_on
    }

    /// Enters a node that others may enter too. It lies on the path of `offer`, if there is one.
    fn sit(&mut self, stake: Stake, offer: Option<Arc<Offer>>) {
        let reports = offer.is_none() && self.common.deal.reports(stake);
        self.path.push(0);
        let access = offer.map_or(Access::Private, |offer| match offer.path.get(self.path.len()) {
            Some(&child) => Access::Passing(offer, child),
            None => {
                let claimed = offer.claim();
                Access::Offered(offer, claimed)
            }
        });
        self.seats.push(Seat { stake, reports, access });
    }

    /// Moves past the child on offer, which `was_mine` to do or to hand to another shard.
    fn pass_child(&mut self, was_mine: bool) {
        let depth = self.path.len();
        self.path[depth - 1] += 1;
        if was_mine && depth == 1 {
            self.credit(self.path[0] - 1..self.path[0]);
        }
    }

    /// Counts these children of the root as done.
    fn credit(&mut self, children: Range<usize>) {
        if let Some(forecast) = &self.common.forecast {
            self.unshown.fraction += forecast.part(self.common.roots[self.root], children);
        }
    }

    /// Offers the shallowest private node to the threads that want work. The node just entered is
    /// left out: only those above it are inside a child.
    #[cold]
    fn offer_work(&mut self) {
        let is_private = |seat: &Seat| matches!(seat.access, Access::Private);
        let depth = self.seats.iter().position(is_private).unwrap_or(self.seats.len());
        if depth + 1 < self.path.len() {
            let child = self.path[depth];
            let offer = self.common.team.offer([&[self.root], &self.path[..depth]].concat(), child + 1);
            let access = Access::Offered(offer, child);
            match self.seats.get_mut(depth) {
                Some(seat) => seat.access = access,
                None => self.seats.push(Seat { stake: Stake::Sole, reports: true, access }),
            }
        }
    }
}

/// A thread that leaves early, even by a panic, takes the others with it: they would wait for ever.
impl Drop for Worker<'_> {
    fn drop(&mut self) {
        if !self.is_done {
            self.stop();
        }
    }
}
