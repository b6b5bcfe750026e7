//! What a file offers, what is wanted of it, and the mark that this gives an edge.

use anyhow::{Result, bail};
use indexmap::IndexSet;

use super::expression::{Test, Value, Wishes};
use super::paint::Paint;
use super::sides::{MARKS, SideValues};
use crate::graph::{DROPPED, Mark};
use crate::input::column::Column;
use crate::input::text::{decoded, quoted};

/// A message lists this many names.
const LISTED: usize = 40;

/// Whose value it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Of {
    Edge,
    Vertex,
}

/// Where a wanted value goes in a [`Record`].
#[derive(Clone, Copy)]
pub struct Slot {
    pub nth: usize,
    /// Whether the file has the name in the same letter case.
    is_exact: bool,
}

/// The wanted values of one edge or vertex.
#[derive(Clone, Default)]
pub struct Record(Vec<Option<(bool, Vec<u8>)>>);

impl Record {
    /// Fills a `slot`, unless that was done under as good a name.
    pub fn set(&mut self, slot: Option<Slot>, text: &[u8]) {
        let Some(Slot { nth, is_exact }) = slot else { return };
        self.0.resize(self.0.len().max(nth + 1), None);
        if self.0[nth].as_ref().is_none_or(|&(was_exact, _)| is_exact && !was_exact) {
            self.0[nth] = Some((is_exact, text.trim_ascii().to_vec()));
        }
    }

    /// Fills the slots that are still empty.
    pub fn fall_back_on(&mut self, defaults: &Self) {
        for (nth, (is_exact, text)) in
            defaults.0.iter().enumerate().filter_map(|(nth, cell)| Some((nth, cell.as_ref()?)))
        {
            self.set(Some(Slot { nth, is_exact: *is_exact }), text);
        }
    }

    pub fn get(&self, nth: usize) -> Option<&[u8]> {
        Some(&self.0.get(nth)?.as_ref()?.1)
    }
}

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
    /// Each with its slot. Those of text come first, so that they can take away the rows without a number.
    tests: Vec<(usize, Test)>,
    /// A slot that an edge needed before its name was offered.
    lacking: Option<usize>,
    /// The first number whose comma could as well separate thousands.
    doubtful: Option<String>,
    trusts_commas: bool,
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
        for test in wishes.tests {
            values.tests.push((values.sides[Of::Edge as usize].want(&test.value.column), test));
        }
        values.tests.sort_by_key(|(_, test)| test.needs_a_number());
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
        !self.tests.is_empty()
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
        let is_doubtful = self.doubtful.is_none() && self.find_doubtful(&cell).is_some();
        let passes = self.passes(&cell).filter(|_| !is_doubtful)?;
        let style = if self.paint.colors_edges() { self.paint.known_mark(cell, passes)? } else { 0 };
        Some(if passes { style } else { style | DROPPED })
    }

    /// Whether an edge passes the tests, unless it lacks a number that they need.
    #[inline]
    fn passes<'a>(&self, cell: impl Fn(usize) -> &'a [u8]) -> Option<bool> {
        let mut passes = true;
        for (slot, test) in &self.tests {
            passes &= test.passes(cell(*slot))?;
            if !passes && !test.needs_a_number() {
                break;
            }
        }
        Some(passes)
    }

    #[inline]
    fn find_doubtful<'a>(&self, cell: impl Fn(usize) -> &'a [u8]) -> Option<&'a [u8]> {
        let numeric = self.tests.iter().filter(|(_, test)| test.needs_a_number());
        numeric.map(|(slot, _)| cell(*slot)).find(|text| may_have_thousands(text))
    }

    /// The mark of any edge.
    pub fn mark<'a>(&mut self, cell: impl Fn(usize) -> Option<&'a [u8]>) -> Result<Mark> {
        let text = |slot| cell(slot).unwrap_or_default();
        let mut numeric = self.tests.iter().filter(|(_, test)| test.needs_a_number());
        if self.doubtful.is_none() {
            self.doubtful = self.find_doubtful(text).map(quoted);
        }
        if let Some(passes) = self.passes(text) {
            let style = if self.paint.colors_edges() { self.paint.mark(text, passes)? } else { 0 };
            return Ok(if passes { style } else { style | DROPPED });
        }
        let Side { wanted, is_found, .. } = &self.sides[Of::Edge as usize];
        let &(slot, _) =
            numeric.find(|(slot, test)| test.passes(text(*slot)).is_none()).expect("a test failed");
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

    /// Fails if the file as a whole did not give what was wanted, and otherwise may have a warning.
    pub fn settle(&self) -> Result<Option<String>> {
        self.check_offer(Of::Edge)?;
        if let Some(name) = self.lacking.map(|slot| &self.wanted(Of::Edge)[slot]) {
            bail!("the first edges have no {}; --where '{}!=' drops them", name.described(), name.spelled());
        }
        Ok(self.doubtful.as_ref().filter(|_| !self.trusts_commas).map(|number| {
            format!("read the comma in {number} as a decimal point; if it separates thousands, remove it")
        }))
    }

    /// Says that commas in numbers are decimal points, as they are where semicolons separate the columns.
    pub(super) fn trust_commas(&mut self) {
        self.trusts_commas = true;
    }
}

/// As `1,234` may.
fn may_have_thousands(number: &[u8]) -> bool {
    let digits = number.strip_prefix(b"-").unwrap_or(number);
    matches!(digits, [b'1'..=b'9', .., b',', _, _, _]) && digits.len() <= 7
}
