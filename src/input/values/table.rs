//! The values in the columns of a table.

use anyhow::Result;

use super::dictionary;
use super::offer::Values;
use super::record::{Of, Record};
use crate::graph::Mark;
use crate::input::column::Column;
use crate::input::fields::{Delimiter, Fields};
use crate::input::text::is_number;

/// Where a table has the values that are wanted.
pub struct ValueColumns {
    /// For each slot, unless it is in networkx's braces.
    columns: Vec<Option<usize>>,
    has_braces: bool,
    /// The column that goes by `weight` for want of a name, if it is wanted so.
    pub weight: Option<usize>,
}

impl ValueColumns {
    /// Offers the columns but for the `ends`, by the `names` that all after the `unnamed` have, or else by their
    /// numbers. Fails if one that is wanted is not in the `sample`.
    pub fn offer<'a>(
        (of, values): (Of, &mut Values),
        (names, unnamed): (Option<&Fields>, usize),
        sample: impl Iterator<Item = &'a Fields> + Clone,
        (ends, delimiter): (&[usize], Delimiter),
    ) -> Result<Self> {
        let is_braced = |row: &Fields| row.len() > 2 && row.cell(row.len() - 1).starts_with(b"{");
        let has_braces = values.is_heeded() && of == Of::Edge && sample.clone().any(is_braced);
        let widths = sample.clone().map(|row| row.len() - usize::from(has_braces && is_braced(row)));
        let width = widths.chain(names.map(|names| unnamed + names.len())).max().unwrap_or(0);
        let name = |column: usize| names?.get(column.checked_sub(unnamed)?).filter(|name| !name.is_empty());
        let weight = ends.iter().max().map(|last| last + 1).filter(|&next| {
            of == Of::Edge
                && name(next).is_none()
                && sample.clone().take(20).any(|row| is_number(row.cell(next)))
        });
        let mut implied = None;
        for column in (0..width).filter(|column| !ends.contains(column)) {
            match name(column) {
                None if weight == Some(column) => implied = values.offer(of, b"weight").map(|slot| slot.nth),
                name => _ = values.offer(of, name.unwrap_or((column + 1).to_string().as_bytes())),
            }
        }
        let find = |(slot, wanted): (usize, &Column)| match wanted {
            Column::Index(column) => (*column < width || width == 0).then_some(*column),
            Column::Name(wanted) => names
                .and_then(|names| Some(unnamed + Column::find(wanted, names)?))
                .or(weight.filter(|_| implied == Some(slot))),
        };
        let columns: Vec<Option<usize>> = values.wanted(of).iter().enumerate().map(find).collect();
        (0..columns.len()).filter(|&slot| columns[slot].is_some()).for_each(|slot| values.supply(of, slot));
        if delimiter == Delimiter::Byte(b';') {
            values.trust_commas();
        }
        if !has_braces {
            values.check_offer(of)?;
        }
        Ok(Self { columns, has_braces, weight: implied.and(weight) })
    }

    /// The column of each slot, if a row has nothing else to say.
    pub fn plain(&self) -> Option<Vec<usize>> {
        self.columns.iter().copied().collect::<Option<_>>().filter(|_| !self.has_braces)
    }

    /// The tint of the vertex in a `row`.
    pub fn tint(&self, row: &Fields, values: &mut Values) -> Result<u32> {
        values
            .tint_of(|slot| self.columns.get(slot).copied().flatten().map_or(&[], |column| row.cell(column)))
    }

    /// The mark of the edge in a `row`, if it needs one.
    #[inline]
    pub fn mark(&self, row: &Fields, values: &mut Values) -> Result<Option<Mark>> {
        if self.columns.is_empty() && !self.has_braces {
            return Ok(None);
        }
        let mut record = Record::default();
        for [name, text] in dictionary::entries(if self.has_braces { row.cell(row.len() - 1) } else { b"" }) {
            record.set(values.offer(Of::Edge, name), text);
        }
        let mark =
            values.mark(|slot| self.columns[slot].map_or_else(|| record.get(slot), |column| row.get(column)));
        mark.map(|mark| (!self.columns.is_empty()).then_some(mark))
    }
}
