//! Laying out the pools, sets and flags of a [route](super::route) whose order is given, and adding up what they cost.
//!
//! Costs are in nanoseconds, as measured on real graphs. Only their ratios matter.

use std::rc::Rc;

use super::goal::Rule;
use super::host::{ANY_VERTEX, Host, RelationId};
use super::route::{Bounds, Filter, Flag, Level, Pool, Recipe, Route, Scan, Set};
use super::survey::{Demand, Sample, within};

/// Making a set, whatever its size.
const SCAN: f64 = 14.0;
const NARROW: f64 = 4.0;

/// For each entry that is scanned or flagged, and for each word that is narrowed.
const SCANNED: f64 = 0.7;
const FLAGGED: f64 = 1.2;
const WORD: f64 = 0.35;

/// Finding one vertex in a list.
const LOOKUP: f64 = 8.0;

/// Making a row of a filter, and each entry that it reads.
const ROW: f64 = 25.0;
const ROW_ENTRY: f64 = 0.9;

/// A route as far as it is laid out.
#[derive(Clone)]
pub struct Layout<'a> {
    /// For each level.
    samples: &'a [Rc<Sample>],
    /// For each level, the earlier ones that it is joined to.
    joined: &'a [u32],
    pub route: Route,
    pub cost: f64,
    /// For each filter, what its dearest level has been charged for rows.
    charged: Vec<f64>,
    flags: u32,
}

impl<'a> Layout<'a> {
    pub fn new(samples: &'a [Rc<Sample>], joined: &'a [u32]) -> Self {
        let route = Route { levels: vec![Level::default(); samples.len()], ..Route::default() };
        Self { samples, joined, route, cost: 0.0, charged: Vec::new(), flags: 0 }
    }

    /// The set of the candidates for a `demand`, of which `need` are wanted. It is in the pool of the first anchor, whose
    /// rows are kept longest; or if there is a `choice`, in the one that adds least to the cost.
    pub fn set_for(&mut self, host: &Host, demand: &Demand, need: u32, choice: bool) -> usize {
        let anchors = Vec::from_iter(demand.anchors().take(if choice { usize::MAX } else { 1 }));
        // Only the first and the last two are ever the best.
        let mut open = anchors[1..].iter().rev().take(2).map(|&anchor| {
            let mut layout = self.clone();
            (layout.chain(host, demand, anchor, need), layout)
        });
        let others = [open.next(), open.next()];
        let mut set = self.chain(host, demand, anchors[0], need);
        for (other, layout) in others.into_iter().flatten() {
            if layout.cost < self.cost {
                (set, *self) = (other, layout);
            }
        }
        set
    }

    /// Adds a scan at the `anchor`, and a narrowing for each later level.
    fn chain(
        &mut self,
        host: &Host,
        demand: &Demand,
        (anchor, relation): (usize, RelationId),
        need: u32,
    ) -> usize {
        let bounds = demand.bounds.among(u32::MAX >> (31 - anchor));
        let pool = self.pool(Pool { anchor, relation, bounds });
        let only_others = (demand.domain == ANY_VERTEX).then_some(0);
        let mut scan =
            Scan { domain: demand.domain, bounds, heeded: 0, wanted: 0, only_others, lookups: Vec::new() };
        for (level, &rule) in demand.rules[..anchor].iter().enumerate() {
            let is_bounded = bounds.among(1 << level) != Bounds::default();
            let Some(rule) = rule.filter(|&rule| rule != Rule::FREE || !is_bounded) else { continue };
            scan.only_others =
                scan.only_others.filter(|_| rule == Rule::FREE).map(|others| others | 1 << level);
            match self.flag(host, level, rule) {
                Some(bit) => {
                    scan.heeded |= bit;
                    scan.wanted |= if rule.is_wanted { bit } else { 0 };
                }
                None => scan.lookups.push((level, rule)),
            }
        }
        let mut set = self.set(host, anchor, pool, Recipe::Scan(scan), need);
        for (level, rule) in demand.rules.iter().enumerate().skip(anchor + 1) {
            let own = demand.bounds.among(1 << level);
            let bounds = Bounds { smaller: own.smaller >> level, greater: own.greater >> level };
            if rule.is_some() || bounds != Bounds::default() {
                let filter = Filter { pool, rule: rule.unwrap_or(Rule::FREE), bounds };
                let known = self.route.filters.iter().position(|&known| known == filter);
                let filter = known.unwrap_or_else(|| {
                    self.route.filters.push(filter);
                    self.charged.push(0.0);
                    self.charged.len() - 1
                });
                self.route.sets[set].is_read = true;
                set = self.set(host, level, pool, Recipe::Narrow { parent: set, filter }, need);
            }
        }
        set
    }

    fn pool(&mut self, pool: Pool) -> usize {
        let pools = &mut self.route.pools;
        match pools.iter().position(|known| (known.anchor, known.relation) == (pool.anchor, pool.relation)) {
            Some(known) => {
                let Bounds { smaller, greater } = &mut pools[known].bounds;
                (*smaller, *greater) = (*smaller & pool.bounds.smaller, *greater & pool.bounds.greater);
                known
            }
            None => {
                self.route.levels[pool.anchor].pools.push(pools.len());
                pools.push(pool);
                pools.len() - 1
            }
        }
    }

    /// The bit that shows a `rule` of the vertex at a `level`, unless none is left.
    fn flag(&mut self, host: &Host, level: usize, rule: Rule) -> Option<u32> {
        let flags = &mut self.route.levels[level].flags;
        if let Some(flag) = flags.iter().find(|flag| flag.rule == rule) {
            return Some(flag.bit);
        }
        let bit = 1u32.checked_shl(self.flags)?;
        flags.push(Flag { rule, bit });
        self.flags += 1;
        let relation = host.relation(rule.relation);
        self.cost +=
            self.samples[level].sum(|matched| SCAN + FLAGGED * relation.row(matched[level]).len() as f64);
        Some(bit)
    }

    fn set(&mut self, host: &Host, level: usize, pool: usize, recipe: Recipe, need: u32) -> usize {
        let is_same = |set: &Set| (set.level, set.pool) == (level, pool) && set.recipe == recipe;
        let nth = self.route.sets.iter().position(is_same).unwrap_or_else(|| {
            self.cost += match &recipe {
                Recipe::Scan(scan) => self.cost_of_scan(host, self.route.pools[pool], scan),
                &Recipe::Narrow { filter, .. } => self.cost_of_narrowing(host, level, filter),
            };
            self.route.levels[level].sets.push(self.route.sets.len());
            self.route.sets.push(Set { level, pool, recipe, need: 0, is_read: false });
            self.route.sets.len() - 1
        });
        self.route.sets[nth].need += need;
        nth
    }

    fn cost_of_scan(&self, host: &Host, pool: Pool, scan: &Scan) -> f64 {
        let each = SCANNED + LOOKUP * scan.lookups.len() as f64;
        let most = scan.only_others.map_or(f64::INFINITY, |others| LOOKUP * f64::from(others.count_ones()));
        let once = SCAN + if scan.bounds == Bounds::default() { 0.0 } else { LOOKUP };
        let relation = host.relation(pool.relation);
        self.samples[pool.anchor].sum(|matched| {
            let length = within(relation.row(matched[pool.anchor]), &scan.bounds.ids(matched)).len() as f64;
            once + (each * length).min(most + WORD * length / 64.0)
        })
    }

    fn cost_of_narrowing(&mut self, host: &Host, level: usize, filter: usize) -> f64 {
        let Filter { pool, rule, .. } = self.route.filters[filter];
        let Pool { anchor, relation, bounds } = self.route.pools[pool];
        let (pools, rows) = (host.relation(relation), host.relation(rule.relation));
        let sample = &self.samples[level];
        let lengths = |matched: &[u32]| within(pools.row(matched[anchor]), &bounds.ids(matched)).len() as f64;
        let words = sample.sum(|matched| (lengths(matched) / 64.0).ceil());
        let entries = sample.sum(|matched| {
            let per_member = if rows.bitmap(matched[level]).is_some() { 1.0 } else { LOOKUP };
            (rows.row(matched[level]).len() as f64).min(per_member * lengths(matched))
        });
        // A row is made once for each vertex that turns up while the anchor stays.
        let all = host.vertex_count() as f64;
        let mean_degree =
            sample.sum(|matched| host.edges().row(matched[level]).len() as f64) / sample.total.max(1.0);
        let distinct = self.samples[anchor].sum(|matched| {
            let degree = host.edges().row(matched[anchor]).len() as f64;
            if self.joined[level] >> anchor & 1 == 1 { degree } else { (degree * mean_degree).min(all / 2.0) }
        });
        let share = distinct / (distinct + sample.total).max(1.0);
        let share = if level == anchor + 1 { 1.0 } else { share };
        let making = share * (ROW * sample.total + ROW_ENTRY * entries + WORD * words);
        let before = std::mem::replace(&mut self.charged[filter], making);
        self.charged[filter] = making.max(before);
        NARROW * sample.total + WORD * words + (making - before).max(0.0)
    }
}
