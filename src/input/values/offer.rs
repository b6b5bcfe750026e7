//! What a file offers, what is wanted of it, and the mark that this gives an edge.

use anyhow::{Result, bail};
use indexmap::IndexSet;

use super::combine::{Combine, Rows};
use super::expression::{Value, Wishes};
use super::paint::Paint;
use super::record::{Of, Record, Slot};
use super::sides::{MARKS, SideValues};
use super::sieve::Sieve;
use crate::graph::{Builder, DROPPED, Mark};
use crate::input::column::Column;
use crate::input::remarks::Remarks;
use crate::input::text::{decoded, is_missing, quoted};

/// A message lists this many names.
const LISTED: usize = 40;

/// The values of the edges, or of the vertices.
#[derive(Default)]
struct Side {
    offered: IndexSet<String>,
    wanted: Vec<Column>,
    /// For each of those, whether it was offered.
    is_found: Vec<bool>,
}

impl Side {
    fn want(&mut self, column: &Column) -> usize {
        self.wanted.iter().position(|known| known == column).unwrap_or_else(|| {
            self.wanted.push(column.clone());
            self.is_found.push(false);
            self.wanted.len() - 1
        })
    }
}

#[derive(Default)]
pub struct Values {
    /// Whether anything is wanted, if only the names.
    is_heeded: bool,
    sides: [Side; 2],
    sieve: Sieve,
    /// With a rule, the mark of an edge is at first the number of its row.
    combining: Option<(Combine, Rows)>,
    /// A slot that an edge needed before its name was offered.
    lacking: Option<usize>,
    /// A value of which one edge or vertex has several.
    manifold: Option<String>,
    pub paint: Paint,
    pub side_values: SideValues,
    /// How many of the values that are wanted of the vertices are only marks of sides, and whether nothing else is wanted.
    marks: usize,
    heeds_only_marks: bool,
}

impl Values {
    /// Room for what the `wishes` need. With `lists_names`, all names are gathered even if none is.
    pub fn new(wishes: Wishes, lists_names: bool) -> Self {
        let mut values = Self::default();
        let slotted = wishes
            .tests
            .into_iter()
            .map(|test| (values.sides[Of::Edge as usize].want(&test.value.column), test));
        values.sieve = Sieve::new(slotted.collect());
        let mut source =
            |of: Of, value: &Value| Some((values.sides[of as usize].want(&value.column), value.clone()));
        let own = wishes.edge_colors.and_then(|value| source(Of::Edge, &value));
        (values.paint.of_edge, values.paint.of_vertex) = match &wishes.vertex_colors[..] {
            [first, second] => ([source(Of::Edge, first), source(Of::Edge, second), own], None),
            one => ([None, None, own], one.first().and_then(|value| source(Of::Vertex, value))),
        };
        values.side_values.are_demanded = wishes.sides.is_some();
        if let Some(value) = wishes.sides.flatten() {
            values.side_values.add(values.sides[Of::Vertex as usize].want(&value.column), value);
        }
        let slots = values.wanted(Of::Edge).len();
        values.combining = wishes.combine.filter(|_| slots > 0).map(|rule| (rule, Rows::with_slots(slots)));
        values.is_heeded = lists_names || values.are_wanted(Of::Edge) || values.are_wanted(Of::Vertex);
        values
    }

    /// Also wants the attributes that mark two sides, which a file need not have.
    pub fn heed_marks(&mut self) {
        if self.side_values.are_demanded {
            return;
        }
        let side = &mut self.sides[Of::Vertex as usize];
        let demanded = side.wanted.len();
        for value in MARKS.into_iter().flat_map(Value::parse) {
            self.side_values.add(side.want(&value.column), value);
        }
        side.is_found[demanded..].fill(true);
        self.marks = side.wanted.len() - demanded;
        self.heeds_only_marks = !std::mem::replace(&mut self.is_heeded, true);
    }

    /// Whether a format should look for values at all.
    #[inline]
    pub fn is_heeded(&self) -> bool {
        self.is_heeded
    }

    #[inline]
    pub fn are_wanted(&self, of: Of) -> bool {
        !self.wanted(of).is_empty()
    }

    /// What goes in each slot, but for the marks of sides.
    #[inline]
    pub fn wanted(&self, of: Of) -> &[Column] {
        let wanted = &self.sides[of as usize].wanted;
        &wanted[..wanted.len() - if of == Of::Vertex { self.marks } else { 0 }]
    }

    pub fn has_tests(&self) -> bool {
        !self.sieve.tests.is_empty()
    }

    /// Whether all that is asked of the edges' numbers is their size.
    pub fn wants_only_sizes(&self) -> bool {
        self.sieve.tests.iter().all(|(_, test)| test.is_of_size())
            && self.paint.of_edge.iter().flatten().all(|(_, value)| value.is_size())
    }

    /// Takes note that the file declares what goes in a `slot` a number or a truth value, whose spelling means nothing.
    pub fn declare_type(&mut self, of: Of, slot: Option<Slot>) {
        slot.inspect(|slot| self.paint.declare_type(of, slot.nth));
    }

    /// Fills the `slot` of a `record` with a value that the file may give again, of which only the first can be used.
    pub fn set_once(&mut self, (of, slot): (Of, Option<Slot>), record: &mut Record, text: &[u8]) {
        if record.set_again(slot, text) && self.manifold.is_none() {
            self.manifold = slot.and_then(|slot| self.wanted(of).get(slot.nth)).map(Column::described);
        }
    }

    /// Takes note of a value that the file has, and gives its slot if it is wanted.
    #[inline]
    pub fn offer(&mut self, of: Of, name: &[u8]) -> Option<Slot> {
        if !self.is_heeded || (self.heeds_only_marks && of == Of::Edge) {
            return None;
        }
        let (side, name) = (&mut self.sides[of as usize], decoded(name));
        if !side.offered.contains(&*name) {
            side.offered.insert(name.to_string());
        }
        let find = |is_exact: bool| {
            let fits = |wanted: &str| wanted == name || (!is_exact && wanted.eq_ignore_ascii_case(&name));
            Some(Slot {
                nth: side.wanted.iter().position(|wanted| wanted.name().is_some_and(fits))?,
                is_exact,
            })
        };
        find(true).or_else(|| find(false)).inspect(|slot| side.is_found[slot.nth] = true)
    }

    /// Forgets the names so far, which were those of another reading.
    pub fn forget_offer(&mut self, of: Of) {
        self.sides[of as usize].offered.clear();
    }

    /// Takes note that the file has what goes in this slot, under whatever name.
    pub(super) fn supply(&mut self, of: Of, nth: usize) {
        self.sides[of as usize].is_found[nth] = true;
    }

    /// The mark of an edge with this `cell` in each slot, if there is nothing to say or to remember about it.
    #[inline]
    pub fn plain_mark<'a>(&self, cell: impl Fn(usize) -> &'a [u8]) -> Option<Mark> {
        if self.combining.is_some() || self.sieve.would_learn(&cell) {
            return None;
        }
        let passes = self.sieve.passes(&cell).ok()?;
        let style = if self.paint.colors_edges() { self.paint.known_mark(cell, passes)? } else { 0 };
        Some(if passes { style } else { style | DROPPED })
    }

    /// The mark of any edge.
    pub fn mark<'a>(&mut self, cell: impl Fn(usize) -> Option<&'a [u8]>) -> Result<Mark> {
        let text = |slot| cell(slot).unwrap_or_default();
        self.sieve.learn(text);
        let slot = match (self.sieve.passes(text), &mut self.combining) {
            (Ok(_), Some((_, rows))) => return Ok(rows.push(text) as Mark),
            (Ok(passes), None) => return self.paint.mark(text, passes),
            (Err(slot), _) => slot,
        };
        let Side { wanted, is_found, .. } = &self.sides[Of::Edge as usize];
        let (name, spelled) = (wanted[slot].described(), wanted[slot].spelled());
        match cell(slot) {
            None if !is_found[slot] => self.lacking = Some(slot),
            None => bail!("the edge has no {name}; --where '{spelled}!=' drops such edges"),
            Some(text) => bail!(
                "{name} is {0}, which is no number; --where '{spelled}!={0}' drops such edges, and a constant in double quotes is compared as text",
                quoted(text),
            ),
        }
        Ok(DROPPED)
    }

    /// If there is a rule, gives each edge the mark that its one number makes. Where a format `lists_both_ends` and they agree, an
    /// edge counts once.
    pub fn combine(
        &mut self,
        builder: &mut Builder,
        lists_both_ends: bool,
        remarks: &mut Remarks,
    ) -> Result<()> {
        let Some((rule, rows)) = self.combining.take().filter(|_| self.lacking.is_none()) else {
            return Ok(());
        };
        builder.spell_out_two_way()?;
        let (numbers, pairs) = (std::mem::take(&mut builder.marks), builder.pairs());
        let cell = |place: usize, slot: usize| rows.cell(numbers[place] as usize, slot);
        let edge = |&place: &usize| match pairs[place] {
            [u, v] if !builder.directed && v < u => [v, u],
            ends => ends,
        };
        let mut places = Vec::from_iter(0..numbers.len());
        places.sort_by_key(edge);
        let edges = || places.chunk_by(|a, b| edge(a) == edge(b));
        let is_mirrored = |own: &[usize]| match *own {
            [a, b] => pairs[a] != pairs[b] && (0..rows.slots).all(|slot| cell(a, slot) == cell(b, slot)),
            _ => pairs[own[0]][0] == pairs[own[0]][1],
        };
        let is_doubled = lists_both_ends && edges().all(is_mirrored);
        let numeric =
            self.sieve.tests.iter().filter(|(_, test)| test.needs_a_number()).map(|&(slot, _)| slot);
        let slots = Vec::from_iter(numeric.chain(self.paint.of_edge[2].as_ref().map(|&(slot, _)| slot)));
        let (mut marks, mut combined) = (vec![0; numbers.len()], 0);
        for own in edges() {
            let picked = Vec::from_iter(
                own.iter().copied().filter(|&place| self.sieve.picks(|slot| cell(place, slot))),
            );
            let counted = &picked[..if is_doubled { picked.len().min(1) } else { picked.len() }];
            let one = |slot: usize| {
                let cells = counted.iter().map(|&place| cell(place, slot)).filter(|cell| !is_missing(cell));
                slots.contains(&slot).then(|| rule.apply(&Vec::from_iter(cells)))?
            };
            let ones = Vec::from_iter((0..rows.slots).map(one));
            combined += usize::from(counted.len() > 1);
            for &place in own {
                let text = |slot: usize| ones[slot].as_ref().map_or(cell(place, slot), String::as_bytes);
                let passes = picked.binary_search(&place).is_ok() && self.sieve.numbers_pass(text);
                marks[place] = self.paint.mark(text, passes)?;
            }
        }
        builder.marks = marks;
        remarks.note(format!("combined the numbers of the {combined} edges that have several rows"));
        Ok(())
    }

    /// What the values in a `record` make of a vertex.
    pub fn tint(&mut self, record: &Record) -> Result<u32> {
        self.tint_of(|slot| record.get(slot).unwrap_or_default())
    }

    /// The same for a vertex with this `cell` in each slot.
    pub(super) fn tint_of<'a>(&mut self, cell: impl Fn(usize) -> &'a [u8]) -> Result<u32> {
        Ok(self.paint.tint(&cell)? | self.side_values.bits(cell))
    }

    /// The names that were offered.
    pub fn offered(&self, of: Of) -> impl ExactSizeIterator<Item = &str> {
        self.sides[of as usize].offered.iter().map(String::as_str)
    }

    /// Fails if something that is wanted of the edges or the vertices was not offered.
    pub fn check_offer(&self, of: Of) -> Result<()> {
        let Side { wanted, is_found, .. } = &self.sides[of as usize];
        let Some((unknown, _)) = wanted.iter().zip(is_found).find(|&(_, is_found)| !is_found) else {
            return Ok(());
        };
        let known = |of: Of| {
            let names: Vec<String> = self.offered(of).take(LISTED).map(quoted).collect();
            let more =
                self.offered(of).len().checked_sub(LISTED + 1).map(|more| format!(" and {} more", more + 1));
            if names.is_empty() { "no values".into() } else { names.join(", ") + &more.unwrap_or_default() }
        };
        let ([these, those], other) = match of {
            Of::Edge => (["edges", "vertices"], Of::Vertex),
            Of::Vertex => (["vertices", "edges"], Of::Edge),
        };
        let besides =
            (self.offered(other).len() > 0).then(|| format!(", and the {those} have {}", known(other)));
        bail!(
            "the {these} have no {}: they have {}{}",
            unknown.described(),
            known(of),
            besides.unwrap_or_default()
        )
    }

    /// Fails if the file as a whole did not give what was wanted, and otherwise says what looks wrong.
    pub fn settle(&self, remarks: &mut Remarks) -> Result<()> {
        self.check_offer(Of::Edge)?;
        if let Some(name) = self.lacking.map(|slot| &self.wanted(Of::Edge)[slot]) {
            bail!("the first edges have no {}; --where '{}!=' drops them", name.described(), name.spelled());
        }
        if let Some(name) = &self.manifold {
            remarks.warn(format!("the {name} is a list or changes with time, and only its first entry was used; keep one in the file"));
        }
        self.sieve.report(remarks);
        Ok(())
    }

    /// Says that commas in numbers are decimal points.
    pub(super) fn trust_commas(&mut self) {
        self.sieve.trusts_commas = true;
    }
}
