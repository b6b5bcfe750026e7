//! The pilot run that prepares the draws of `Null::Triads` for one graph, the *real* graph.
//!
//! It runs two Metropolis chains. One starts at the real graph. The other starts at a random graph with the same degrees,
//! and is annealed until it has the real triangle counts. The pilot proceeds in *rounds*, each twice as long as the last.
//! In a round, each chain tunes its weights, freezes them, and is then observed at regular intervals. The pilot ends when
//! the observations show that the chains have mixed (`convergence.rs`), or when its budget of steps is spent.
//!
//! The result is a set of graphs with the real counts, from each of which a *draw* (one shuffle) can start, and the length
//! of a draw's run. An *interval* is the time between two observations. `metropolis.rs` defines steps and visits, and
//! `weights.rs` the stiffnesses, slopes and forces.
//!
//! The pilot has fixed random numbers that no draw uses, so its result is the same for every seed.

use super::convergence::{Diagnosis, Observation, RealEdges, diagnose};
use super::ensemble::{Checkpoints, Convergence, TriadEnsemble, advance};
use super::metropolis::{MetropolisChain, RunLength};
use super::triangle_types::TriangleTypes;
use super::weights::Weights;
use crate::diagnostic::RunError;
use crate::graph::{Graph, Vertex};
use crate::random::shuffle::chain::{ChainLength, SwapChain};
use crate::random::shuffle::edge_classes::EdgeClasses;
use crate::random::stream::stream;
use crate::run::RunContext;

/// The number of observations of each chain in a round.
const OBSERVATIONS: usize = 128;

/// A round tunes the weights for as long as it takes to make this many observations. It then measures the rate of visits
/// for as long as `CALIBRATION_INTERVALS` would take.
const TUNING_INTERVALS: u64 = 20;
const CALIBRATION_INTERVALS: u64 = 12;

/// A chain without the real triangle counts anneals for up to this many such intervals in each round.
const ANNEALING_INTERVALS: u64 = 128;

/// The least number of steps between two observations. In a tiny graph they cost little, and they let the chain find
/// rare transitions whose absence the convergence test could not detect.
const MIN_INTERVAL_STEPS: u64 = 1 << 9;

/// The pilot gives up rather than put more steps than this between two observations. Each chain has then taken about 320
/// times as many steps in all. A large graph gets at least its first round.
const MAX_INTERVAL_STEPS: u64 = 1 << 18;

/// A draw runs for at least the *lag*, the number of intervals after which observations are nearly independent. If intervals
/// are short, it runs for up to `CHEAP_DRAW_LAGS` lags, within `CHEAP_DRAW_STEPS` steps.
const CHEAP_DRAW_LAGS: usize = 8;
const CHEAP_DRAW_STEPS: u64 = 1 << 15;

/// The way from one observation to the next is abandoned after this many times its expected number of steps.
const STEP_LIMIT_FACTOR: u64 = 4;

/// The weights are adapted after each *epoch*, of which an interval between two observations has this many. Tuning aims at
/// a visit in every other epoch, so longer rounds get softer weights.
const EPOCHS_PER_INTERVAL: u64 = 8;

/// Tuning looks at this many graphs of an epoch.
const SAMPLES_PER_EPOCH: u64 = 16;

/// Annealing starts with this force on the type that is furthest off, and moves the fraction `ANNEALING_GAIN` of the forces
/// into the slopes after each epoch.
const INITIAL_ANNEALING_FORCE: f64 = 0.2;
const ANNEALING_GAIN: f64 = 0.03;

/// Each chain leaves up to `MAX_CHECKPOINTS` graphs from which draws start, with about `CHECKPOINT_EDGES` edges at most.
const MAX_CHECKPOINTS: usize = 16;
const CHECKPOINT_EDGES: usize = 1 << 22;

/// Runs the pilot for `graph`, whose edges are in `classes`. `edge_chain` says how to shuffle it without regard to
/// triangles. There must be at least two edges.
pub fn run_pilot(
    graph: &Graph,
    classes: &EdgeClasses,
    edge_chain: ChainLength,
    context: RunContext,
) -> Result<TriadEnsemble, RunError> {
    run_rounds(graph, classes, edge_chain, MAX_INTERVAL_STEPS, context)
}

/// Runs rounds until the chains have mixed, or the next would have more than `max_interval_steps` between observations.
fn run_rounds(
    graph: &Graph,
    classes: &EdgeClasses,
    edge_chain: ChainLength,
    max_interval_steps: u64,
    context: RunContext,
) -> Result<TriadEnsemble, RunError> {
    let types = TriangleTypes::new(graph, classes, context)?;
    let real_edges = RealEdges::new(&classes.edges, &types);
    let mut chains = PilotChain::start_both(classes, &types, edge_chain, context)?;
    let edge_count = classes.edges.len() as u64;
    let mut interval_steps = edge_count.div_ceil(4).max(MIN_INTERVAL_STEPS);
    loop {
        let run_round = |chain: &mut PilotChain| chain.run_round(interval_steps, &real_edges, context);
        let rounds = context.parallel_map(chains.iter_mut(), run_round)?;
        let rounds = Vec::from_iter(rounds.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten());
        let diagnosis = match &rounds[..] {
            [first, second] => Some(diagnose([&first.observations, &second.observations])),
            _ => None,
        };
        let (convergence, intervals_per_draw) = match diagnosis {
            Some(Diagnosis::Mixed { lag }) => {
                let cheap_intervals = (CHEAP_DRAW_STEPS / interval_steps) as usize;
                (Convergence::Reached, cheap_intervals.clamp(lag, CHEAP_DRAW_LAGS * lag))
            }
            _ if 2 * interval_steps <= max_interval_steps => {
                interval_steps *= 2;
                continue;
            }
            // No affordable draw would be long enough, and the user is warned. One interval is already the longest allowed.
            Some(Diagnosis::Slow) => (Convergence::Slow, 1),
            Some(Diagnosis::Disagree) => (Convergence::ChainsDisagree, 1),
            None => (Convergence::SecondChainFailed, 1),
        };
        let checkpoints = rounds.into_iter().map(|round| round.checkpoints).collect();
        drop(chains);
        return Ok(TriadEnsemble { types, checkpoints, intervals_per_draw, convergence });
    }
}

/// What one chain yields in one round.
struct Round {
    observations: Vec<Observation>,
    checkpoints: Checkpoints,
}

/// One of the pilot's two chains.
struct PilotChain<'a> {
    chain: MetropolisChain<'a>,
    weights: Weights,
    /// For a chain that has never had the real triangle counts: the weights from which annealing starts.
    annealing_weights: Option<Weights>,
}

impl<'a> PilotChain<'a> {
    /// Returns a chain at the real graph, and one at a random graph with the same degrees.
    fn start_both(
        classes: &'a EdgeClasses,
        types: &'a TriangleTypes,
        edge_chain: ChainLength,
        context: RunContext,
    ) -> Result<[Self; 2], RunError> {
        // The stream with the highest index belongs to the pilot of the edge-swapping chain.
        let pilot_stream = |nth: u64| stream(0, u64::MAX - 1 - nth);
        let mut shuffle = SwapChain::new(classes);
        shuffle.restart(pilot_stream(0), context)?;
        shuffle.burn_in(edge_chain, context)?;

        let [mut from_real, mut from_random] =
            [(); 2].map(|()| MetropolisChain::new(classes, types, edge_chain.is_constrained));
        from_real.restart_at(&classes.edges, pilot_stream(1), context)?;
        from_random.restart_at(&classes.edges, pilot_stream(2), context)?;
        from_random.jump_to(&shuffle.edges, context)?;

        let weights = Weights::new(types, classes.edges.len(), &from_random.excess.by_type);
        let annealing_weights = Some(weights.clone());
        Ok([
            Self { chain: from_real, weights: weights.clone(), annealing_weights: None },
            Self { chain: from_random, weights, annealing_weights },
        ])
    }

    /// Runs one round with about `interval_steps` steps between observations. Returns `None` if the chain has not reached
    /// the real triangle counts yet.
    fn run_round(
        &mut self,
        interval_steps: u64,
        real_edges: &RealEdges,
        context: RunContext,
    ) -> Result<Option<Round>, RunError> {
        if let Some(initial_weights) = &self.annealing_weights {
            self.weights = initial_weights.clone();
            if !self.anneal(interval_steps, context)? {
                return Ok(None);
            }
            self.annealing_weights = None;
        }
        let visits = self.tune(interval_steps, context)?;
        let interval = RunLength { steps: STEP_LIMIT_FACTOR * interval_steps, visits: visits.max(1) };

        let checkpoint_count = (CHECKPOINT_EDGES / self.chain.swaps.edges.len()).clamp(1, MAX_CHECKPOINTS);
        let mut graphs = Vec::new();
        let mut observations = Vec::new();
        for remaining in (0..OBSERVATIONS).rev() {
            advance(&mut self.chain, &self.weights, interval, context)?;
            observations.push(real_edges.observe(&self.chain));
            if remaining.is_multiple_of(OBSERVATIONS.div_ceil(checkpoint_count)) {
                graphs.push(self.chain.swaps.edges.clone());
            }
        }
        let checkpoints = Checkpoints { graphs, weights: self.weights.clone(), interval };
        Ok(Some(Round { observations, checkpoints }))
    }

    /// Raises the stiffness geometrically, from a value that hardly pulls to the largest, until the chain has the real
    /// triangle counts. Returns whether it has.
    fn anneal(&mut self, interval_steps: u64, context: RunContext) -> Result<bool, RunError> {
        let epochs = ANNEALING_INTERVALS * EPOCHS_PER_INTERVAL;
        let until_first_visit = RunLength { steps: interval_steps / EPOCHS_PER_INTERVAL, visits: 1 };
        let largest_excess = self.chain.excess.by_type.iter().map(|excess| excess.abs()).max().unwrap_or(0);
        let mut stiffness = INITIAL_ANNEALING_FORCE / (2 * largest_excess.max(1)) as f64;
        let growth = (self.weights.max_stiffness / stiffness).powf(1.0 / epochs as f64);
        for _ in 0..epochs {
            self.weights.by_type.iter_mut().for_each(|weight| weight.stiffness = stiffness);
            if self.chain.run(&self.weights, until_first_visit, context)?.visits > 0 {
                return Ok(true);
            }
            self.weights.correct_slopes(&self.weights.forces(&self.chain.excess.by_type), ANNEALING_GAIN);
            stiffness *= growth;
        }
        Ok(false)
    }

    /// Tunes the weights, and returns the mean number of visits in `interval_steps` steps with the final ones. The chain
    /// must have the real triangle counts, and has them afterwards.
    fn tune(&mut self, interval_steps: u64, context: RunContext) -> Result<u64, RunError> {
        let start: Vec<[Vertex; 2]> = self.chain.swaps.edges.clone();
        let epochs = TUNING_INTERVALS * EPOCHS_PER_INTERVAL;
        for epoch in 0..epochs {
            // The corrections fade out over the second half, so that the final weights have little noise.
            let pace = (2.0 * (epochs - epoch) as f64 / epochs as f64).min(1.0);
            self.run_tuning_epoch(interval_steps / EPOCHS_PER_INTERVAL, pace, context)?;
        }
        let steps = CALIBRATION_INTERVALS * interval_steps;
        let visits = self.chain.run(&self.weights, RunLength { steps, visits: u64::MAX }, context)?.visits;
        if self.chain.run(&self.weights, RunLength { steps, visits: 1 }, context)?.visits == 0 {
            self.chain.return_to(&start, context)?;
        }
        Ok(visits / CALIBRATION_INTERVALS)
    }

    /// Runs the chain for `steps` steps, and adapts the weights to what it did, at this `pace`.
    fn run_tuning_epoch(&mut self, steps: u64, pace: f64, context: RunContext) -> Result<(), RunError> {
        let sample_spacing = RunLength { steps: steps / SAMPLES_PER_EPOCH, visits: u64::MAX };
        let mut samples = Vec::new();
        let mut visits = 0;
        for _ in 0..SAMPLES_PER_EPOCH {
            visits += self.chain.run(&self.weights, sample_spacing, context)?.visits;
            samples.push(self.chain.excess.by_type.clone());
        }
        self.weights.tune(&samples, visits > 0, pace);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::shuffle::pilot::choose_chain_length;
    use crate::testing::{families, graphs};

    /// Every vertex of these separate cliques is in as many triangles as its degree allows, which leaves the chain no way
    /// to exchange two vertices.
    #[test]
    fn chains_that_cannot_meet_are_reported() {
        let clique_at =
            |first: u32| families::clique(7).into_iter().map(move |edge| edge.map(|vertex| first + vertex));
        let graph = graphs::graph(&Vec::from_iter((0..12).flat_map(|nth| clique_at(7 * nth))));
        let classes = EdgeClasses::new(&graph, false);
        let edge_chain = choose_chain_length(&graph, &classes, RunContext::SERIAL).unwrap();
        let ensemble =
            run_rounds(&graph, &classes, edge_chain, 2 * MIN_INTERVAL_STEPS, RunContext::SERIAL).unwrap();
        assert!(matches!(ensemble.convergence, Convergence::ChainsDisagree | Convergence::SecondChainFailed));
    }
}
