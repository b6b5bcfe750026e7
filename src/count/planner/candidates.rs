//! The ways to answer one task that the methods have proposed, each with its estimated cost.
//!
//! Costs are *modelled nanoseconds* on one thread, for all shards (separately run parts of a job) together. They are
//! computed from the graph and the question alone, and never from a clock.

use anyhow::Result;

use super::task::{Answer, Task};
use crate::run::RunContext;

/// An entry in the planner's list of methods.
pub struct Method {
    /// The names of the candidates that it can propose, as `--stats` prints them.
    pub names: &'static [&'static str],
    /// Whether the method can answer a task in a context's shard. This must take no noticeable time.
    pub applies: fn(&Task, RunContext) -> bool,
    /// Estimates the cost for a task that it applies to, and adds its candidates. It may add none if planning would take
    /// too long in view of [`Candidates::cost_to_beat`].
    pub propose: for<'a> fn(Task<'a>, &mut Candidates<'a>, RunContext) -> Result<()>,
}

/// Computes the answer. It must be given a context for the same shard as the method was planned with.
pub type Runner<'a> = Box<dyn FnOnce(RunContext) -> Result<Answer> + 'a>;

pub struct Candidate<'a> {
    pub name: &'static str,
    pub cost: f64,
    /// `None` if the method has proposed a cheaper candidate too, and lists this one only for the record.
    pub run: Option<Runner<'a>>,
    /// Whether shards can share the work. If not, the first shard does all of it.
    pub is_divisible: bool,
}

/// Lower bounds on the costs of candidates, by name, which override any lower estimate. They record what has been learnt
/// from running a candidate. An infinite bound excludes it.
#[derive(Clone, Default)]
pub struct CostFloors(Vec<(&'static str, f64)>);

impl CostFloors {
    pub fn get(&self, name: &str) -> f64 {
        self.0.iter().filter(|&&(other, _)| other == name).map(|&(_, floor)| floor).fold(0.0, f64::max)
    }

    /// Returns these floors with that of `name` raised to at least `floor`.
    pub fn with(mut self, name: &'static str, floor: f64) -> Self {
        self.0.push((name, floor));
        self
    }
}

/// The candidates of one round of planning, in the order in which they were proposed.
pub struct Candidates<'a> {
    pub list: Vec<Candidate<'a>>,
    /// All methods of the planner, for one that hands a part of its task back.
    pub methods: &'static [Method],
    pub floors: CostFloors,
    /// The cost above which the caller has no use for an answer, or infinity.
    max_cost: f64,
}

impl<'a> Candidates<'a> {
    pub fn new(methods: &'static [Method], floors: CostFloors, max_cost: f64) -> Self {
        Self { list: Vec::new(), methods, floors, max_cost }
    }

    /// Returns the cost that a further candidate must stay below to be chosen. It also bounds what planning is worth.
    pub fn cost_to_beat(&self) -> f64 {
        self.list.iter().map(|candidate| candidate.cost).fold(self.max_cost, f64::min)
    }

    /// Adds a candidate whose estimated cost is `cost`, unless its floor excludes it. `run` must compute the part of the
    /// answer that belongs to its context's shard.
    pub fn add(
        &mut self,
        name: &'static str,
        cost: f64,
        run: impl FnOnce(RunContext) -> Result<Answer> + 'a,
    ) {
        self.push(Candidate { name, cost, run: Some(Box::new(run)), is_divisible: true });
    }

    /// Adds a candidate that can compute only the whole answer. `run` is never given the context of a shard.
    pub fn add_indivisible(
        &mut self,
        name: &'static str,
        cost: f64,
        run: impl FnOnce(RunContext) -> Result<Answer> + 'a,
    ) {
        self.push(Candidate { name, cost, run: Some(Box::new(run)), is_divisible: false });
    }

    /// Lists a candidate that the proposing method has found to cost more than another of its own.
    pub fn add_rejected(&mut self, name: &'static str, cost: f64) {
        self.push(Candidate { name, cost, run: None, is_divisible: true });
    }

    fn push(&mut self, candidate: Candidate<'a>) {
        let floor = self.floors.get(candidate.name);
        if floor.is_finite() {
            self.list.push(Candidate { cost: candidate.cost.max(floor), ..candidate });
        }
    }

    /// Returns the cheapest candidate that has a runner, or `None` if there is none within the caller's maximum. Of two
    /// that cost the same, the earlier wins.
    pub fn into_cheapest(self) -> Option<Candidate<'a>> {
        let usable = |candidate: &Candidate| candidate.run.is_some() && candidate.cost <= self.max_cost;
        self.list.into_iter().filter(usable).min_by(|a, b| a.cost.total_cmp(&b.cost))
    }
}
