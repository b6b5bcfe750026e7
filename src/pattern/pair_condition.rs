//! The condition that the terms of a pattern put on one ordered pair of its vertices, in a normal form.
//!
//! The arcs between two vertices are a [`Direction`] as seen from the first, with one bit for each arc: 0 (none),
//! 1 (out), 2 (in) or 3 (mutual). An undirected edge counts as mutual. A condition is the set of directions that the
//! pair may have. For each *kind* of edge (a colour, or tests on attributes) that a term names, it has a second set,
//! which constrains the direction that the arcs of that kind form on their own. In a directed graph, as seen from `a`:
//!
//! ```text
//! terms       all arcs              arcs of colour x
//! (no term)   none out in mutual
//! a-b              out in mutual
//! a>b b!>a         out
//! a>b:x            out    mutual         out    mutual
//! a-b a!>b:x       out in mutual    none     in
//! ```
//!
//! Terms that mean the same, such as `a>b a-b` and `a>b`, give equal conditions. That matters, because the pattern's
//! automorphisms are found by comparing conditions. `conditions.rs` builds one for each pair, and the matcher evaluates
//! them with [`PairCondition::holds`]. A *mix* such as `x|y` names an arc that has both colours, and
//! [`PairCondition::with_mixes_expanded`] gives its spellings one form.

use std::collections::{BTreeMap, BTreeSet};

use super::terms::{EdgeKind, Term, Terms};
use crate::graph::{Direction, MUTUAL, OUTWARD, reversed};

/// The [`Direction`] of two vertices that are not adjacent.
const NO_ARCS: Direction = 0;

/// A set of directions: bit `d` is set if it contains the direction `d`.
type DirectionSet = u8;

/// Returns the set of the directions that satisfy `predicate`.
fn directions_where(predicate: impl Fn(Direction) -> bool) -> DirectionSet {
    (NO_ARCS..=MUTUAL).filter(|&direction| predicate(direction)).map(|direction| 1 << direction).sum()
}

fn contains(set: DirectionSet, direction: Direction) -> bool {
    set >> direction & 1 == 1
}

/// Whether every arc of `part` is also in `whole`.
fn is_part_of(part: Direction, whole: Direction) -> bool {
    part & !whole == 0
}

/// Returns the `possible` directions that remain if any arcs, or none, are dropped from a member of `wholes`.
fn parts_of(wholes: DirectionSet, possible: DirectionSet) -> DirectionSet {
    let is_part = |part| (NO_ARCS..=MUTUAL).any(|whole| contains(wholes, whole) && is_part_of(part, whole));
    possible & directions_where(is_part)
}

/// Returns the directions that can occur at all in a directed or an undirected graph.
fn possible_directions(directed: bool) -> DirectionSet {
    directions_where(|direction| directed || direction == NO_ARCS || direction == MUTUAL)
}

/// The arcs and colours that are allowed between two vertices, as seen from the first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PairCondition {
    /// The directions that the pair may have. The set is empty if the terms contradict each other.
    directions: DirectionSet,
    /// For each kind that is constrained, the directions that the arcs of that kind may form.
    directions_by_kind: BTreeMap<EdgeKind, DirectionSet>,
}

impl PairCondition {
    /// Returns the condition that always holds.
    pub(super) fn unconstrained(directed: bool) -> Self {
        Self { directions: possible_directions(directed), directions_by_kind: BTreeMap::new() }
    }

    /// Merges `pair_terms`, which are all the terms of `pattern` about one pair, as seen from the pair's vertex `from`.
    /// If `induced`, an arc is also forbidden unless a term without `!` covers it.
    ///
    /// Fails at the first term that contradicts the earlier ones.
    pub(super) fn from_terms(
        pattern: &Terms,
        pair_terms: &[&Term],
        from: usize,
        directed: bool,
        induced: bool,
    ) -> Result<Self, String> {
        let possible = possible_directions(directed);
        let mut condition = Self::unconstrained(directed);
        let mut arcs_allowed_if_induced = NO_ARCS;
        for (index, term) in pair_terms.iter().enumerate() {
            let Term::Pair { endpoints: [tail, _], is_arc, is_required, kind } = term else {
                continue;
            };
            // The term requires at least one of these arcs, or else forbids them all.
            let arcs = match (is_arc, *tail == from) {
                (false, _) => MUTUAL,
                (true, true) => OUTWARD,
                (true, false) => reversed(OUTWARD),
            };
            if *is_required {
                arcs_allowed_if_induced |= arcs;
            }
            let constrained_set = if kind.is_any() {
                &mut condition.directions
            } else {
                condition.directions_by_kind.entry(kind.clone()).or_insert(possible)
            };
            *constrained_set &= directions_where(|direction| (direction & arcs != 0) == *is_required);
            condition.normalize(possible);
            if condition.directions == 0 {
                let earlier =
                    Vec::from_iter(pair_terms[..index].iter().map(|term| pattern.format_term(term)));
                return Err(format!(
                    "the term {:?} contradicts {:?}",
                    pattern.format_term(term),
                    earlier.join(" ")
                ));
            }
        }
        if induced {
            condition.directions &=
                directions_where(|direction| is_part_of(direction, arcs_allowed_if_induced));
            condition.normalize(possible);
        }
        Ok(condition)
    }

    /// Returns an equivalent condition in which `x|y`, `y|x`, and the two terms `x` and `y`, are equal wherever they mean
    /// the same. This is valid only if a mix stands for "at least these colours", and not for one exact colour.
    pub(super) fn with_mixes_expanded(self, directed: bool) -> Self {
        let possible = possible_directions(directed);
        let mut expanded = Self { directions: self.directions, directions_by_kind: BTreeMap::new() };
        let mut constrain = |kind: EdgeKind, allowed: DirectionSet| {
            *expanded.directions_by_kind.entry(kind).or_insert(possible) &= allowed;
        };
        for (kind, &allowed) in &self.directions_by_kind {
            let Some(mix) = kind.color.as_ref().filter(|_| kind.tests.is_empty()) else {
                constrain(kind.clone(), allowed);
                continue;
            };
            let colors = Vec::from_iter(BTreeSet::from_iter(mix.split('|')));
            // An arc that must have the mix must have each of its colours.
            let allowed_directions = (NO_ARCS..=MUTUAL).filter(|&direction| contains(allowed, direction));
            let required_arcs = allowed_directions.fold(MUTUAL, |common, direction| common & direction);
            let with_required_arcs = directions_where(|direction| is_part_of(required_arcs, direction));
            for color in &colors {
                constrain(EdgeKind::colored(Some(color.to_string())), with_required_arcs);
            }
            // The mix itself stays only if it says more than that, as when it is forbidden.
            if allowed != with_required_arcs & parts_of(self.directions, possible) {
                constrain(EdgeKind::colored(Some(colors.join("|"))), allowed);
            }
        }
        expanded.normalize(possible);
        // A contradiction that shows only now, as in `a-b:x|y a!-b:x`, is no error. The condition just never holds.
        if expanded.directions == 0 { self } else { expanded }
    }

    /// Whether the two vertices must be adjacent.
    pub fn requires_edge(&self) -> bool {
        !contains(self.directions, NO_ARCS)
    }

    /// Whether the condition holds for two vertices with these `arcs` between them. `arcs_of_kind` must return the
    /// arcs of a given kind; any that are not among `arcs` are ignored.
    pub fn holds(&self, arcs: Direction, arcs_of_kind: impl Fn(&EdgeKind) -> Direction) -> bool {
        contains(self.directions, arcs)
            && self
                .directions_by_kind
                .iter()
                .all(|(kind, &allowed)| contains(allowed, arcs_of_kind(kind) & arcs))
    }

    /// Restores the normal form without changing the meaning, using that the arcs of one kind are a part of all arcs.
    /// `possible` is the set of directions that the graph can have.
    fn normalize(&mut self, possible: DirectionSet) {
        // A direction is feasible only if it has an allowed part for each kind.
        self.directions &= directions_where(|direction| {
            self.directions_by_kind.values().all(|&allowed| allowed & parts_of(1 << direction, possible) != 0)
        });
        // In turn, a kind can only form a part of a feasible direction. If it may form any, it constrains nothing.
        let feasible_parts = parts_of(self.directions, possible);
        for allowed in self.directions_by_kind.values_mut() {
            *allowed &= feasible_parts;
        }
        self.directions_by_kind.retain(|_, allowed| *allowed != feasible_parts);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the condition that `text`, a pattern of two vertices, puts on them before its mixes are expanded.
    fn condition(text: &str, directed: bool) -> Result<PairCondition, String> {
        let pattern = Terms::parse(text).unwrap();
        PairCondition::from_terms(&pattern, &Vec::from_iter(&pattern.terms), 0, directed, false)
    }

    #[test]
    fn the_spellings_of_a_mix_give_equal_conditions() {
        let expanded = |text, directed| condition(text, directed).unwrap().with_mixes_expanded(directed);
        for (first, second, directed) in [
            ("a-b:x|y", "a-b:y|x", false),
            ("a-b:x|y", "a-b:x a-b:y", false),
            ("a-b:x|x", "a-b:x", false),
            ("a-b a!-b:x|y", "a-b a!-b:y|x", false),
            ("a>b:x|y", "a>b:y a>b:x", true),
            ("a-b:x|y", "a-b:y|x", true),
        ] {
            assert_eq!(expanded(first, directed), expanded(second, directed), "{first} and {second}");
        }
        // Here the two colours may be on different arcs.
        assert_ne!(expanded("a-b:x|y", true), expanded("a-b:x a-b:y", true));
    }

    #[test]
    fn expanding_mixes_keeps_the_meaning() {
        let terms = ["a-b", "a!-b", "a>b", "a!>b", "b>a", "b!>a"]
            .into_iter()
            .flat_map(|pair| ["", ":x", ":y", ":x|y", ":y|x"].map(|color| format!("{pair}{color}")));
        let terms = Vec::from_iter(terms);
        let texts =
            terms.iter().flat_map(|first| terms.iter().map(move |second| format!("{first} {second}")));
        let mut changed = 0;
        for text in texts {
            let Ok(original) = condition(&text, true) else { continue };
            let expanded = original.clone().with_mixes_expanded(true);
            changed += usize::from(expanded != original);
            // Two bits each give the arcs, those of colour x, and those of colour y.
            for bits in 0..64 {
                let [arcs, x, y] = [bits & 3, bits >> 2 & 3, bits >> 4];
                let with_color = |kind: &EdgeKind| {
                    kind.color
                        .as_ref()
                        .unwrap()
                        .split('|')
                        .fold(MUTUAL, |common, color| common & if color == "x" { x } else { y })
                };
                assert_eq!(
                    expanded.holds(arcs, with_color),
                    original.holds(arcs, with_color),
                    "{text}: {bits}"
                );
            }
        }
        assert!(changed > 100, "{changed}");
    }
}
