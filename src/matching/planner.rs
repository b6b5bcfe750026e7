//! Choosing the order of a search by its estimated cost on this graph.
//!
//! Orders grow a vertex at a time, and a [sample](super::survey) tells how many partial matches each has. Only the most
//! promising few grow on. Whenever the rest could be a tail, the route is [laid out](super::layout) and priced. All this is
//! done again with more orders and larger samples for as long as that is cheap beside the search itself.

use std::cmp::Reverse;
use std::rc::Rc;

use super::goal::{Goal, Rule};
use super::host::{ANY_VERTEX, Host, NO_VERTEX};
use super::layout::Layout;
use super::route::{Bounds, Route};
use super::survey::{Demand, Sample};
use super::tail::{Formulas, Tail};
use crate::diagnostic::RunError;
use crate::numeric::CompactSort;
use crate::numeric::ones;
use crate::pattern::{Credit, LabelMatrix, MAX_PATTERN_VERTICES};
use crate::run::RunContext;

/// For each round, the orders that are kept and the size of their samples.
const ROUNDS: [(usize, usize); 5] = [GLIMPSE, (1, 32), (2, 96), (5, 192), (12, 512)];

/// The first round tries one order in one way. It is only for a host of up to this many entries, in which most searches take less
/// than the next round would.
const GLIMPSE: (usize, usize) = (1, 2);
const TINY: usize = 256;

/// A round takes about this many times the one before, and may take this part of the search.
const GROWTH: f64 = 8.0;
const PLANNING_SHARE: f64 = 0.1;

/// Further rounds seldom make a search this many times cheaper. One that would have to be gets only a smaller part.
const LONG_SHOT: f64 = 16.0;
const LONG_SHOT_SHARE: f64 = 0.01;

/// In nanoseconds: a node of the search, one of its last level, and the credit to a vertex and to a pair.
const NODE: f64 = 30.0;
const LAST_NODE: f64 = 3.0;
const CREDITS: [f64; 2] = [4.0, 25.0];

/// The same for the planning: a candidate that is tried, and a set that is laid out for one member of a sample.
const TRY: f64 = 25.0;
const LAYING_OUT: f64 = 60.0;

/// What a search is for.
#[derive(Clone, Copy)]
pub enum Purpose<'a> {
    /// Its tail is one vertex, whose candidates are handed on.
    List,
    /// The vertices that get credits are in its core.
    Count(&'a [Credit]),
}

/// Searches that share out the matches of a goal.
#[derive(Clone, Default)]
pub struct Itinerary {
    pub routes: Vec<Route>,
    /// In nanoseconds.
    pub cost: f64,
    /// For a listing, about how many matches there are.
    pub matches: f64,
    /// What the planning has cost, in nanoseconds.
    pub effort: f64,
}

impl Itinerary {
    /// Whether another round of planning could pay, if another method costs `rival`.
    pub fn is_worth_refining(&self, rival: f64) -> bool {
        let share = if self.cost < LONG_SHOT * rival { PLANNING_SHARE } else { LONG_SHOT_SHARE };
        GROWTH * self.effort < share * self.cost.min(rival)
    }
}

/// The first vertices of an order.
#[derive(Clone)]
struct Prefix {
    order: Vec<usize>,
    demands: Vec<Demand>,
    samples: Vec<Rc<Sample>>,
    /// For each vertex of the goal.
    bounds: [Bounds; MAX_PATTERN_VERTICES],
    /// Whether of vertices that could be exchanged the first is the one of highest degree, once there have been any.
    hubs_first: Option<bool>,
    /// The partial matches of all its levels.
    nodes: f64,
}

struct Planner<'a, 'g> {
    host: &'a mut Host<'g>,
    goal: &'a Goal,
    labels: LabelMatrix,
    purpose: Purpose<'a>,
    formulas: Formulas,
    /// What the planning has cost so far.
    effort: f64,
    context: RunContext<'a>,
}

/// The cheapest way that was found. Another method costs `rival`, which limits what the planning is worth.
pub fn itinerary(
    host: &mut Host,
    goal: &Goal,
    purpose: Purpose,
    rival: f64,
    context: RunContext,
) -> Result<Itinerary, RunError> {
    if goal.is_impossible() || goal.size() > host.vertex_count() {
        return Ok(Itinerary::default());
    }
    let rounds = &ROUNDS[usize::from(host.edges().entry_count() > TINY)..];
    let mut planner = Planner::new(host, goal, purpose, context);
    let mut best = planner.round(rounds[0], None)?;
    for round in &rounds[1..] {
        if !best.is_worth_refining(rival) {
            break;
        }
        best = planner.round(*round, None)?;
        best = planner.hub_as_root(*round, best.cost)?.unwrap_or(best);
        best.effort = planner.effort;
    }
    Ok(best)
}

/// What each round comes to with and without hubs for roots, whether or not it is worth it.
#[cfg(test)]
pub fn every_itinerary(host: &mut Host, goal: &Goal, purpose: Purpose) -> Vec<Itinerary> {
    let mut planner = Planner::new(host, goal, purpose, RunContext::SERIAL);
    let rounds = [(1, 1), GLIMPSE, (2, 2), ROUNDS[2]].into_iter().filter(|_| !goal.is_impossible());
    let both = |round| [planner.round(round, None).ok(), planner.hub_as_root(round, f64::INFINITY).unwrap()];
    rounds.flat_map(both).flatten().collect()
}

impl<'a, 'g> Planner<'a, 'g> {
    fn new(host: &'a mut Host<'g>, goal: &'a Goal, purpose: Purpose<'a>, context: RunContext<'a>) -> Self {
        Self {
            host,
            goal,
            labels: goal.labels(),
            purpose,
            formulas: Formulas::default(),
            effort: 0.0,
            context,
        }
    }

    /// A route from each orbit, whose root is the match's vertex of highest degree, so that no hub is met below a lesser root.
    fn hub_as_root(
        &mut self,
        (width, size): (usize, usize),
        mut budget: f64,
    ) -> Result<Option<Itinerary>, RunError> {
        let (orbits, mut all) = (self.labels.orbits(&[]), Itinerary::default());
        if orbits.len() == 1 || self.goal.domains.iter().any(|&domain| domain != ANY_VERTEX) {
            return Ok(None);
        }
        for orbit in orbits {
            let part = self.round((width.div_ceil(3), size), Some(orbit.trailing_zeros() as usize))?;
            budget -= part.cost;
            if budget < 0.0 {
                return Ok(None);
            }
            all.routes.extend(part.routes);
            (all.cost, all.matches) = (all.cost + part.cost, all.matches + part.matches);
        }
        Ok(Some(all))
    }

    /// The best route from a beam of this `width`. A `hub` is the first vertex, and has a smaller id than all others.
    fn round(&mut self, (width, size): (usize, usize), hub: Option<usize>) -> Result<Itinerary, RunError> {
        let bounds = [Bounds { smaller: hub.is_some().into(), greater: 0 }; MAX_PATTERN_VERTICES];
        let hubs_first = (hub.is_some() || (width, size) == GLIMPSE).then_some(true);
        let empty = Prefix {
            order: Vec::new(),
            demands: Vec::new(),
            samples: Vec::new(),
            bounds,
            hubs_first,
            nodes: 0.0,
        };
        let (mut beam, mut best) = (vec![empty], Itinerary { cost: f64::INFINITY, ..Itinerary::default() });
        while !beam.is_empty() {
            let mut longer = Vec::new();
            for prefix in &beam {
                self.context.check()?;
                let choices = match hub.filter(|_| prefix.order.is_empty()) {
                    Some(hub) => vec![1 << hub],
                    None => self.choices(prefix, width),
                };
                for orbit in choices {
                    longer.extend(self.extensions(prefix, orbit, size));
                }
            }
            let mut scored = Vec::from_iter(longer.into_iter().map(|prefix| (self.score(&prefix), prefix)));
            scored.compact_sort_by(|a, b| a.0.total_cmp(&b.0));
            beam = Self::both_ways(scored.into_iter().map(|(_, prefix)| prefix), width);
            for prefix in &beam {
                if LAST_NODE * prefix.nodes < best.cost {
                    self.try_tail(prefix, size, &mut best);
                }
            }
            let deepest = self.goal.size() - usize::from(matches!(self.purpose, Purpose::List));
            beam.retain(|prefix| prefix.order.len() < deepest && NODE * prefix.nodes < best.cost);
        }
        Ok(Itinerary { effort: self.effort, ..best })
    }

    /// The first few `prefixes` that take hubs first, and the first few that take them last. Those two show their worth only
    /// in the lengths of the lists, which a score does not know.
    fn both_ways(prefixes: impl Iterator<Item = Prefix>, width: usize) -> Vec<Prefix> {
        let mut taken = [0; 2];
        let has_room = |prefix: &Prefix| {
            let taken = &mut taken[usize::from(prefix.hubs_first == Some(true))];
            *taken += 1;
            *taken <= width
        };
        prefixes.filter(has_room).collect()
    }

    /// The vertices that are not in a `prefix`.
    fn rest(&self, prefix: &Prefix) -> u32 {
        prefix.order.iter().fold(u32::MAX >> (32 - self.goal.size()), |rest, &vertex| rest ^ 1 << vertex)
    }

    /// The vertices that must be in the core.
    fn credited(&self) -> u32 {
        let Purpose::Count(credits) = self.purpose else { return 0 };
        credits.iter().flat_map(|credit| credit.ends).fold(0, |set, end| set | 1 << end)
    }

    /// The orbits that are worth trying next: those with the most edges back, the smallest domain and the highest degree.
    fn choices(&self, prefix: &Prefix, width: usize) -> Vec<u32> {
        let rest = self.rest(prefix);
        let rank = |orbit: &u32| {
            let vertex = orbit.trailing_zeros() as usize;
            let (neighbors, domain) =
                (self.goal.neighbors(vertex), self.host.domain(self.goal.domains[vertex]));
            let is_needed = neighbors & rest != 0 || self.credited() >> vertex & 1 == 1;
            let back = (neighbors & !rest).count_ones();
            (Reverse((back > 0, is_needed, back)), domain.members.len(), Reverse(neighbors.count_ones()))
        };
        let mut orbits = self.labels.orbits(&prefix.order);
        orbits.retain(|orbit| {
            prefix.order.is_empty() || self.goal.neighbors(orbit.trailing_zeros() as usize) & !rest != 0
        });
        orbits.compact_sort_by_key(rank);
        orbits.truncate(width + usize::from(width > 1));
        orbits
    }

    fn demand(&mut self, prefix: &Prefix, vertex: usize) -> Demand {
        let domain = self.goal.domains[vertex];
        let rule = |&earlier: &usize| {
            let rule = self.goal.rule(earlier, vertex);
            (rule != Rule::FREE || self.host.meet(self.goal.domains[earlier], domain) != NO_VERTEX)
                .then_some(rule)
        };
        Demand { domain, rules: prefix.order.iter().map(rule).collect(), bounds: prefix.bounds[vertex] }
    }

    /// A `prefix` with the first vertex of an `orbit`, in each way that its symmetry can still be broken.
    fn extensions(&mut self, prefix: &Prefix, orbit: u32, size: usize) -> Vec<Prefix> {
        let (vertex, level) = (orbit.trailing_zeros() as usize, prefix.order.len());
        let (demand, degree) =
            (self.demand(prefix, vertex), self.goal.neighbors(vertex).count_ones() as usize);
        let sample = match prefix.samples.last() {
            Some(sample) => sample.extended(self.host, &demand, degree, size),
            None => Sample::of_roots(self.host, demand.domain, degree, size),
        };
        self.effort += TRY * (sample.effort + self.goal.size().pow(2)) as f64;
        let mut longer = prefix.clone();
        longer.nodes += sample.total;
        longer.order.push(vertex);
        longer.demands.push(demand);
        longer.samples.push(sample.into());
        let broken = |hubs_first: bool| {
            let mut broken = Prefix { hubs_first: Some(hubs_first), ..longer.clone() };
            for bounds in ones(orbit).skip(1) {
                let Bounds { smaller, greater } = &mut broken.bounds[bounds];
                *if hubs_first { smaller } else { greater } |= 1 << level;
            }
            broken
        };
        match prefix.hubs_first {
            _ if orbit.is_power_of_two() => vec![longer],
            Some(hubs_first) => vec![broken(hubs_first)],
            None => vec![broken(true), broken(false)],
        }
    }

    /// The partial matches so far, times a guess at the branching of the levels that must still come before a tail.
    fn score(&self, prefix: &Prefix) -> f64 {
        let (mut open, mut score) = (self.rest(prefix), prefix.nodes + 1.0);
        let branching = 2.0 + self.host.edges().entry_count() as f64 / self.host.vertex_count() as f64;
        loop {
            let ties = |vertex: usize| {
                let is_credited = self.credited() >> vertex & 1 == 1;
                ones(open).filter(|&other| self.goal.rule(vertex, other) != Rule::FREE).count()
                    + 32 * usize::from(is_credited)
            };
            match ones(open).map(|vertex| (ties(vertex), vertex)).max() {
                Some((1.., vertex)) => (open, score) = (open ^ 1 << vertex, score * branching),
                _ => return score,
            }
        }
    }

    /// Makes the route with this core the `best`, if the rest can be its tail and it is cheaper.
    fn try_tail(&mut self, core: &Prefix, size: usize, best: &mut Itinerary) {
        let (rest, depth) = (self.rest(core), core.order.len());
        let (credits, is_listed) = match self.purpose {
            Purpose::List => (&[][..], true),
            Purpose::Count(credits) => (credits, false),
        };
        if rest & self.credited() != 0 || (is_listed && !rest.is_power_of_two()) {
            return;
        }
        let demands = Vec::from_iter(ones(rest).map(|vertex| (vertex, self.demand(core, vertex))));
        let Some(tail) = Tail::new(self.host, (self.goal, &self.labels), &demands, &mut self.formulas) else {
            return;
        };
        let last = &core.samples[depth - 1];
        let matches = if is_listed { last.extended(self.host, &demands[0].1, 0, size).total } else { 0.0 };
        let counting = tail.cost(self.host, last);
        let joined = Vec::from_iter(
            core.demands.iter().map(|demand| demand.anchors().map(|(level, _)| 1 << level).sum()),
        );
        for has_choice in [false, true].into_iter().filter(|&has_choice| !has_choice || size > GLIMPSE.1) {
            let mut layout = Layout::new(&core.samples, &joined);
            for (level, demand) in core.demands.iter().enumerate().skip(1) {
                let source = layout.set_for(self.host, demand, 1, has_choice);
                layout.route.sets[source].is_read = true;
                layout.route.levels[level].source = source;
            }
            tail.lay_out(self.host, &mut layout, has_choice, is_listed);
            self.effort += LAYING_OUT * (layout.route.sets.len() * size) as f64;
            let Layout { mut route, mut cost, .. } = layout;
            for credit in credits {
                let ends =
                    credit.ends.map(|end| core.order.iter().position(|&vertex| vertex == end).unwrap_or(0));
                let level = ends[0].max(ends[1]);
                route.levels[level].credits.push(Credit { ends, ..*credit });
                cost += CREDITS[usize::from(ends[0] != ends[1])] * core.samples[level].total;
            }
            let is_tight = !is_listed && route.has_tight_end();
            cost += counting
                + NODE * (core.nodes - last.total)
                + if is_tight { LAST_NODE } else { NODE / 2.0 } * last.total;
            cost *= core.samples.iter().map(|sample| sample.doubt()).fold(1.0, f64::max);
            if cost < best.cost {
                (route.order, route.roots) =
                    (core.order.iter().copied().chain(ones(rest)).collect(), core.demands[0].domain);
                for (level, &vertex) in route.levels.iter_mut().zip(&core.order) {
                    level.least_degree = self.goal.neighbors(vertex).count_ones() as usize;
                }
                *best = Itinerary { routes: vec![route], cost, matches, effort: 0.0 };
            }
        }
    }
}
