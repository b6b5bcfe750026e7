//! Cutting terms into tables that have a number for each vertex, or for each entry of the host's edges.
//!
//! A part that hangs on one vertex, or on the two ends of an edge, is counted once for each image of those. It then leaves the
//! term, and its table becomes their *weight*. So a tree melts away leaf by leaf. Equal tables are made once for all terms.

use std::collections::BTreeSet;

use foldhash::HashMap;
use indexmap::IndexMap;

use super::pass::Pass;
use super::piece::{ANY_STEP, ONE, Piece, TableId, cut_out, neighbors, smallest_part};
use super::term::Term;
use super::terrain::{Sort, Terrain};
use crate::matching::host::{ANY_EDGE, ANY_VERTEX, DomainId, Host, RelationId};
use crate::numeric::CompactSort;
use crate::numeric::ones;

/// In nanoseconds: a cell of a table that is written or read in order, and a pair that is credited.
const CELL: f64 = 1.0;
const PAIR: f64 = 25.0;

/// Below this many, a table is not worth a look for further ways to make it.
const WORTH_SCATTERING: f64 = 3e6;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Table {
    /// One for its members, and zero for the others.
    Domain(DomainId),
    Relation(RelationId),
    Product(Vec<TableId>),
    /// For each vertex, the weights of its edges times those of their other ends.
    Gathered {
        step: TableId,
        of: TableId,
    },
    /// The maps of a piece for each image of its marks, by a pass.
    Maps(Sort, Piece),
    /// The same for each image of the vertex that follows so many marks. With two, the first is the greater hub.
    Scattered(usize, Piece),
    Sum([TableId; 2]),
    /// An edge's number from the first table if it leaves the greater hub, and else that of its reverse from the second.
    Joined([TableId; 2]),
    /// What the pass of a table makes from the vertices of one of so many shards. The parts of all add up to that table.
    Part {
        whole: TableId,
        shards: u32,
    },
}

pub struct Recipe {
    pub sort: Sort,
    pub pass: Option<Pass>,
    /// The tables that it reads, which all have smaller ids.
    pub needs: Vec<TableId>,
    /// In nanoseconds, beside those.
    pub cost: f64,
    is_committed: bool,
}

pub struct Program {
    pub tables: IndexMap<Table, Recipe, foldhash::fast::RandomState>,
    /// The way that was chosen for each uncut piece with one mark.
    chosen: HashMap<Piece, TableId>,
    terrain: Terrain,
}

impl Program {
    pub fn new(host: &Host) -> Self {
        let mut program =
            Self { tables: IndexMap::default(), chosen: HashMap::default(), terrain: Terrain::new(host) };
        let first =
            [Table::Domain(ANY_VERTEX), Table::Relation(ANY_EDGE)].map(|table| program.id(table, host));
        debug_assert_eq!(first, [ONE, ANY_STEP]);
        program
    }

    pub fn table(&self, id: TableId) -> (&Table, &Recipe) {
        self.tables.get_index(id as usize).expect("an id is a place among the tables")
    }

    /// The relation that a step follows without weights, if it has none.
    pub fn relation_of(&self, step: TableId) -> Option<RelationId> {
        if let &Table::Relation(relation) = self.table(step).0 { Some(relation) } else { None }
    }

    pub(super) fn id(&mut self, table: Table, host: &Host) -> TableId {
        if let Some(known) = self.tables.get_index_of(&table) {
            return known as TableId;
        }
        let share = |step: TableId| {
            let entries = |relation| host.relation(relation).entry_count() as f64;
            self.relation_of(step).map(|relation| entries(relation) / entries(ANY_EDGE).max(1.0))
        };
        let is_stored = |&id: &TableId| id != ONE && self.relation_of(id).is_none();
        let (edges, mut pass) = (CELL * self.terrain.entries, None);
        let (sort, needs, work) = match &table {
            Table::Domain(_) => (Sort::Vertices, Vec::new(), 0.0),
            Table::Relation(_) => (Sort::Edges, Vec::new(), 3.0 * edges),
            Table::Product(factors) => (self.table(factors[0]).1.sort, factors.clone(), 0.0),
            &Table::Gathered { step, of } => {
                (Sort::Vertices, [step, of].into_iter().filter(is_stored).collect(), edges)
            }
            Table::Joined(halves) => (Sort::Edges, halves.to_vec(), edges),
            Table::Sum(halves) => (Sort::Vertices, halves.to_vec(), 0.0),
            &Table::Part { whole, shards } => {
                let (_, whole) = self.table(whole);
                (whole.sort, whole.needs.clone(), whole.cost / f64::from(shards))
            }
            Table::Maps(_, piece) | Table::Scattered(_, piece) => {
                let (sort, form) = match table {
                    Table::Scattered(placed, _) => (Sort::Vertices, (placed, true)),
                    Table::Maps(Sort::Edges, _) => (Sort::Edges, (2, false)),
                    Table::Maps(Sort::Pairs, _) => (Sort::Pairs, (1, true)),
                    _ => (Sort::Vertices, (1, false)),
                };
                pass = Pass::new(form, piece, &self.terrain, &share);
                let labels =
                    (0..piece.size()).flat_map(|u| (0..piece.size()).map(move |v| piece.label(u, v)));
                let needs = BTreeSet::from_iter(labels.filter(is_stored));
                let needs = needs.into_iter().filter(|&id| pass.as_ref().is_some_and(|pass| pass.reads(id)));
                (sort, needs.collect(), pass.as_ref().map_or(f64::INFINITY, |pass| pass.cost))
            }
        };
        let cost = work + CELL * self.terrain.cells(sort) * (1 + needs.len()) as f64;
        self.tables.insert_full(table, Recipe { sort, pass, needs, cost, is_committed: false }).0 as TableId
    }

    fn product(&mut self, factors: [TableId; 2], host: &Host) -> TableId {
        let own =
            |id: TableId| if let Table::Product(own) = self.table(id).0 { own.clone() } else { vec![id] };
        let mut all = Vec::from_iter(factors.into_iter().flat_map(own).filter(|&id| id > ANY_STEP));
        all.compact_sort();
        match all[..] {
            [] => factors[0],
            [only] => only,
            _ => self.id(Table::Product(all), host),
        }
    }

    /// The table of all maps of a `term`. Without marks, it is one whose sum is their number.
    pub fn table_of(&mut self, term: &Term, host: &Host) -> TableId {
        let Term { goal, marks } = term;
        let mut piece = Piece::new(goal.size(), |u, v| match goal.rule(u, v) {
            _ if u == v => self.id(Table::Domain(goal.domains[u]), host),
            rule if rule.is_wanted => self.id(Table::Relation(rule.relation), host),
            _ => ONE,
        });
        while let Some((part, cut)) = smallest_part(&piece, *marks) {
            piece = self.without(piece, part, cut, host);
        }
        match (marks, piece.size()) {
            (0 | 1, 1) => piece.label(0, 0),
            (0, size) => {
                let rooted = |orbit: u32| {
                    let root = orbit & orbit.wrapping_neg();
                    self.without(piece.clone(), u32::MAX >> (32 - size) ^ root, root, host).label(0, 0)
                };
                let tables = Vec::from_iter(piece.orbits(&[]).into_iter().map(rooted));
                self.cheapest(tables)
            }
            (_, 2) => self.by_halves(&piece, host)[0],
            _ => self.id(Table::Maps(Sort::Pairs, piece), host),
        }
    }

    /// The `piece` in which a `part` has become a weight of the `cut` that it hangs on.
    fn without(&mut self, mut piece: Piece, part: u32, cut: u32, host: &Host) -> Piece {
        let hangs_on = Vec::from_iter(ones(cut));
        let (own, u, v) = (cut_out(&piece, part, &hangs_on), hangs_on[0], hangs_on[hangs_on.len() - 1]);
        if u == v {
            let table = self.at_vertex(own, host);
            piece.set(u, u, self.product([piece.label(u, u), table], host));
        } else {
            for ([u, v], table) in [[u, v], [v, u]].into_iter().zip(self.by_halves(&own, host)) {
                piece.set(u, v, self.product([piece.label(u, v), table], host));
            }
        }
        piece.among(&Vec::from_iter((0..piece.size()).filter(|vertex| part >> vertex & 1 == 0)))
    }

    /// The table of an uncut `piece` with one mark: by a pass from there, or by way of one of its edges.
    fn at_vertex(&mut self, piece: Piece, host: &Host) -> TableId {
        if piece.size() == 2 {
            return self.id(Table::Gathered { step: piece.label(0, 1), of: piece.label(1, 1) }, host);
        }
        if let Some(&known) = self.chosen.get(&piece) {
            return known;
        }
        let mut tables = vec![self.id(Table::Maps(Sort::Vertices, piece.clone()), host)];
        for orbit in piece.orbits(&[0]).into_iter().filter(|orbit| orbit & neighbors(&piece, 0) != 0) {
            let cut = 1 | orbit & orbit.wrapping_neg();
            let edge = self.without(piece.clone(), u32::MAX >> (32 - piece.size()) ^ cut, cut, host);
            tables.push(self.at_vertex(edge, host));
        }
        let mut best = self.cheapest(tables);
        if self.price(best) > WORTH_SCATTERING {
            let tables = [vec![best], self.scattered(&piece, host)].concat();
            best = self.cheapest(tables);
        }
        *self.chosen.entry(piece).or_insert(best)
    }

    /// The same table by passes from the other vertices and edges.
    fn scattered(&mut self, piece: &Piece, host: &Host) -> Vec<TableId> {
        let from = |program: &mut Self, placed: &[usize]| {
            let renumbered = piece.among(&piece.standard_order(&[placed, &[0]].concat()));
            program.id(Table::Scattered(placed.len(), renumbered), host)
        };
        let mut tables = Vec::new();
        for u in piece.orbits(&[0]).into_iter().map(|orbit| orbit.trailing_zeros() as usize) {
            tables.push(from(self, &[u]));
            for v in ones(neighbors(piece, u)).filter(|&v| v > u) {
                let halves = [from(self, &[u, v]), from(self, &[v, u])];
                tables.push(self.id(Table::Sum(halves), host));
            }
        }
        tables
    }

    /// The tables of a `piece` whose two marks are joined, from either end. An edge is worked out at its end of higher degree, so
    /// that the lists of the hubs are read once and not once for each of their edges.
    fn by_halves(&mut self, piece: &Piece, host: &Host) -> [TableId; 2] {
        let [forth, back] = [[0, 1], [1, 0]]
            .map(|marks| self.id(Table::Maps(Sort::Edges, piece.among(&piece.standard_order(&marks))), host));
        [[forth, back], [back, forth]].map(|halves| self.id(Table::Joined(halves), host))
    }

    fn cheapest(&self, tables: Vec<TableId>) -> TableId {
        let priced = tables.into_iter().map(|table| (self.price(table), table));
        priced.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(ONE, |(_, table)| table)
    }

    /// Some `tables` and those that they rest on, as far as they are `wanted`.
    fn resting_on(&self, tables: Vec<TableId>, wanted: impl Fn(&Recipe) -> bool) -> BTreeSet<TableId> {
        let (mut found, mut open) = (BTreeSet::new(), tables);
        while let Some(next) = open.pop() {
            let (_, recipe) = self.table(next);
            if wanted(recipe) && found.insert(next) {
                open.extend(&recipe.needs);
            }
        }
        found
    }

    fn uncommitted(&self, table: TableId) -> BTreeSet<TableId> {
        self.resting_on(vec![table], |recipe| !recipe.is_committed)
    }

    /// What it costs to make just these `tables`.
    pub fn cost_of(&self, tables: Vec<TableId>) -> f64 {
        self.resting_on(tables, |_| true).into_iter().map(|id| self.table(id).1.cost).sum()
    }

    /// What a `table` would add to the cost of the program.
    pub fn price(&self, table: TableId) -> f64 {
        self.uncommitted(table).into_iter().map(|id| self.table(id).1.cost).sum()
    }

    /// What it costs to add a `table` to this many totals.
    pub fn cost_of_using(&self, table: TableId, totals: usize) -> f64 {
        let (_, recipe) = self.table(table);
        let pairs =
            recipe.pass.as_ref().filter(|_| recipe.sort == Sort::Pairs).map_or(0.0, |pass| pass.results);
        (2.0 * CELL * self.terrain.cells(recipe.sort) + PAIR * pairs) * totals as f64
    }

    /// Notes that a `table` will be made, so that it is free for others.
    pub fn commit(&mut self, table: TableId) {
        self.uncommitted(table).into_iter().for_each(|id| self.tables[id as usize].is_committed = true);
    }
}
