//! A limit on the work that one counting method may do before the planner reconsiders its choice.
//!
//! Work is measured in *modelled nanoseconds*: each engine multiplies its own steps by a fixed cost. That is the unit of
//! the planner's estimates, and no clock is read. An engine adds its work to a [`WorkMeter`], one for each thread, which
//! passes it on to the shared [`Budget`] in batches.
//!
//! When the work reaches the limit, the thread that noticed calls the planner's *review*, while the other threads go on.
//! The review either raises the limit or stops the method. A stopped method looks cancelled to the engines: their
//! `RunContext::is_cancelled` is true, so they unwind as they would for the user.
//!
//! A method may hand a part of its task back to the planner, which gives that part a budget of its own. The part's work
//! then counts towards both budgets, and either can stop it.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use super::meter::{Meter, Stats};

/// A [`WorkMeter`] touches the shared counter once for this much work.
const BATCH_NS: u64 = 1 << 17;

/// Given the work so far, returns a higher limit, or `None` to stop the method.
pub type Review<'a> = dyn Fn(u64) -> Option<u64> + Sync + 'a;

/// The work that all threads of one method have done, and its limit.
pub struct Budget<'a> {
    spent: AtomicU64,
    /// `u64::MAX` during a review and after a stop, so that only one thread reviews.
    limit: AtomicU64,
    is_stopped: AtomicBool,
    review: &'a Review<'a>,
    /// The budget of the method on whose behalf this one runs.
    parent: Option<&'a Budget<'a>>,
}

impl<'a> Budget<'a> {
    /// Creates a budget whose first review comes at the work `limit`. While it is in use, `parent` must be charged only
    /// through it.
    pub fn new(limit: u64, review: &'a Review<'a>, parent: Option<&'a Budget<'a>>) -> Self {
        Self {
            spent: AtomicU64::new(0),
            limit: AtomicU64::new(limit),
            is_stopped: AtomicBool::new(false),
            review,
            parent,
        }
    }

    /// Returns the work so far. It is complete once all meters have been dropped.
    pub fn spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }

    /// Whether a review has stopped the method. Whatever the method returns is then incomplete.
    #[inline(always)]
    pub fn is_stopped(&self) -> bool {
        self.is_stopped.load(Relaxed)
    }

    /// Adds `work`, and holds a review if the total has reached the limit.
    #[cold]
    fn charge(&self, work: u64) {
        let spent = self.spent.fetch_add(work, Relaxed) + work;
        let claim_review = |limit| (spent >= limit).then_some(u64::MAX);
        if self.limit.fetch_update(Relaxed, Relaxed, claim_review).is_ok() {
            match (self.review)(spent) {
                Some(limit) => self.limit.store(limit, Relaxed),
                None => self.is_stopped.store(true, Relaxed),
            }
        }
        if let Some(parent) = self.parent {
            parent.charge(work);
            if parent.is_stopped() {
                self.is_stopped.store(true, Relaxed);
            }
        }
    }
}

/// One thread's work that has not been charged to the [`Budget`] yet. Without a budget, the work is discarded.
pub struct WorkMeter<'a> {
    budget: Option<&'a Budget<'a>>,
    pending: u64,
}

impl<'a> WorkMeter<'a> {
    pub(super) fn new(budget: Option<&'a Budget<'a>>) -> Self {
        Self { budget, pending: 0 }
    }

    /// Records `work` modelled nanoseconds. This is cheap enough for every node of a search, but may run a review.
    ///
    /// Returns whether a batch was complete, which is a rare moment to add up work that is dearer to measure.
    #[inline(always)]
    pub fn add(&mut self, work: usize) -> bool {
        self.pending += work as u64;
        if self.pending < BATCH_NS {
            return false;
        }
        let batch = std::mem::take(&mut self.pending);
        if let Some(budget) = self.budget {
            budget.charge(batch);
        }
        true
    }

    /// Records `steps` steps of `ns_per_step` modelled nanoseconds each.
    #[inline(always)]
    pub fn add_steps(&mut self, steps: u64, ns_per_step: f64) {
        self.add((steps as f64 * ns_per_step) as usize);
    }
}

/// The last batch is only added up. A review would come too late to save anything.
impl Drop for WorkMeter<'_> {
    fn drop(&mut self) {
        for budget in std::iter::successors(self.budget, |budget| budget.parent) {
            budget.spent.fetch_add(self.pending, Relaxed);
        }
    }
}

/// A [`ChargingMeter`] passes its steps on once it has this many.
const STEPS_PER_CHARGE: u64 = 1 << 12;

/// A [`Meter`] that counts a search's steps for `--stats`, and charges them as work at its outputs.
pub struct ChargingMeter<'a> {
    /// The counts since the meter was made. They are kept here, where the search's inner loops reach them directly, and
    /// are added to `total` when the meter is dropped.
    stats: Stats,
    total: &'a mut Stats,
    charged_steps: u64,
    ns_per_step: f64,
    work: WorkMeter<'a>,
}

impl<'a> ChargingMeter<'a> {
    pub fn new(total: &'a mut Stats, ns_per_step: f64, work: WorkMeter<'a>) -> Self {
        Self { stats: Stats::default(), total, charged_steps: 0, ns_per_step, work }
    }

    #[cold]
    fn charge(&mut self) {
        self.work.add_steps(self.stats.steps - self.charged_steps, self.ns_per_step);
        self.charged_steps = self.stats.steps;
    }
}

impl Drop for ChargingMeter<'_> {
    fn drop(&mut self) {
        self.total.merge(&self.stats);
    }
}

impl Meter for ChargingMeter<'_> {
    #[inline(always)]
    fn add_steps(&mut self, count: usize) {
        self.stats.add_steps(count);
    }

    #[inline(always)]
    fn record_output(&mut self) {
        self.stats.record_output();
        if self.stats.steps >= self.charged_steps + STEPS_PER_CHARGE {
            self.charge();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use super::*;

    #[test]
    fn a_review_comes_at_each_limit_until_it_stops_the_method() {
        let reviews = Mutex::new(Vec::new());
        let review = |spent| {
            reviews.lock().unwrap().push(spent / BATCH_NS);
            (spent < 8 * BATCH_NS).then_some(2 * spent)
        };
        let budget = Budget::new(2 * BATCH_NS, &review, None);
        let mut meter = WorkMeter::new(Some(&budget));
        for batch in 1..=20 {
            meter.add(BATCH_NS as usize);
            assert_eq!(budget.is_stopped(), batch >= 8);
        }
        meter.add(5);
        drop(meter);
        assert_eq!(*reviews.lock().unwrap(), [2, 4, 8]);
        assert_eq!(budget.spent(), 20 * BATCH_NS + 5);
    }

    #[test]
    fn nested_work_counts_towards_the_parent_which_can_stop_it() {
        let parent = Budget::new(2 * BATCH_NS, &|_| None, None);
        let child = Budget::new(u64::MAX, &|_| unreachable!("the child has no limit"), Some(&parent));
        let mut meter = WorkMeter::new(Some(&child));
        meter.add(BATCH_NS as usize);
        assert!(!child.is_stopped());
        meter.add(BATCH_NS as usize);
        assert!(parent.is_stopped() && child.is_stopped());
        meter.add(5);
        drop(meter);
        assert_eq!([parent.spent(), child.spent()], [2 * BATCH_NS + 5; 2]);
    }
}
