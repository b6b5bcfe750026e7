//! Making one number of those in the repeated rows of an edge.

use super::constant::{number, whole};

/// How the numbers of an edge's repeated rows become one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Combine {
    /// Their sum.
    Sum,
    /// Their mean.
    Mean,
    /// The least.
    Min,
    /// The greatest.
    Max,
}

impl Combine {
    /// What `--combine` calls each.
    pub(crate) const NAMES: &'static [(&'static [&'static str], Self)] =
        &[(&["sum"], Self::Sum), (&["mean"], Self::Mean), (&["min"], Self::Min), (&["max"], Self::Max)];

    /// The rule that `--combine` knows by this `name`.
    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(names, _)| names[0].eq_ignore_ascii_case(name)).map(|&(_, rule)| rule)
    }

    /// The one number for some `cells`, as text, if there are any and all hold numbers.
    pub(super) fn apply(self, cells: &[&[u8]]) -> Option<String> {
        let wholes: Option<Vec<i128>> = cells.iter().map(|cell| whole(cell)).collect();
        let exact = wholes.and_then(|wholes| match self {
            Self::Sum => wholes.into_iter().try_fold(0, i128::checked_add).filter(|_| !cells.is_empty()),
            Self::Mean => None,
            Self::Min => wholes.into_iter().min(),
            Self::Max => wholes.into_iter().max(),
        });
        if let Some(exact) = exact {
            return Some(exact.to_string());
        }
        let mut numbers = cells.iter().map(|cell| number(cell)).collect::<Option<Vec<f64>>>()?;
        numbers.sort_by(f64::total_cmp);
        let (least, greatest, sum) = (*numbers.first()?, *numbers.last()?, numbers.iter().sum::<f64>());
        // Decimals are not exact in binary, so that 0.1 + 0.2 - 0.3 would not be 0.
        let decimals = (14.0 - least.abs().max(greatest.abs()).log10().ceil()).clamp(0.0, 300.0) as usize;
        let rounded = |number: f64| format!("{number:.decimals$}").parse().unwrap_or(number) + 0.0;
        let one = match self {
            Self::Min => least,
            _ if numbers.len() == 1 => least,
            Self::Max => greatest,
            Self::Sum => rounded(sum),
            Self::Mean => rounded(sum / numbers.len() as f64),
        };
        Some(one.to_string())
    }
}

/// The wanted cells of every row, until all the rows of each edge are known.
pub struct Rows {
    text: Vec<u8>,
    ends: Vec<usize>,
    pub slots: usize,
}

impl Rows {
    pub fn with_slots(slots: usize) -> Self {
        Self { text: Vec::new(), ends: Vec::new(), slots }
    }

    /// Keeps a row, and gives its number.
    pub fn push<'a>(&mut self, cell: impl Fn(usize) -> &'a [u8]) -> usize {
        for slot in 0..self.slots {
            self.text.extend_from_slice(cell(slot));
            self.ends.push(self.text.len());
        }
        self.ends.len() / self.slots - 1
    }

    pub fn cell(&self, row: usize, slot: usize) -> &[u8] {
        let nth = row * self.slots + slot;
        &self.text[nth.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[nth]]
    }
}
