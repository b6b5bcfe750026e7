//! The tests that an edge must pass.

use super::expression::Test;
use super::slips::Slips;
use crate::input::remarks::Remarks;
use crate::input::text::quoted;

#[derive(Default)]
pub struct Sieve {
    /// Each with its slot. Those of text come first, so that they can take away the rows without a number.
    pub tests: Vec<(usize, Test)>,
    slips: Slips,
    /// The first number whose comma could as well separate thousands.
    doubtful: Option<String>,
    /// Whether commas in numbers are decimal points, as they are where semicolons separate the columns.
    pub trusts_commas: bool,
}

impl Sieve {
    pub fn new(mut tests: Vec<(usize, Test)>) -> Self {
        tests.sort_by_key(|(_, test)| test.needs_a_number());
        Self { slips: Slips::new(&tests), tests, ..Self::default() }
    }

    /// Whether an edge with this `cell` in each slot passes the tests. The error is the slot that lacks a number.
    #[inline]
    pub fn passes<'a>(&self, cell: impl Fn(usize) -> &'a [u8]) -> Result<bool, usize> {
        let mut passes = true;
        for (slot, test) in &self.tests {
            passes &= test.passes(cell(*slot)).ok_or(*slot)?;
            if !passes && !test.needs_a_number() {
                break;
            }
        }
        Ok(passes)
    }

    /// The same for the tests of text alone.
    pub fn picks<'a>(&self, cell: impl Fn(usize) -> &'a [u8]) -> bool {
        self.tests.iter().all(|(slot, test)| test.needs_a_number() || test.passes(cell(*slot)) == Some(true))
    }

    /// The same for the tests of numbers alone.
    pub fn numbers_pass<'a>(&self, cell: impl Fn(usize) -> &'a [u8]) -> bool {
        self.tests.iter().all(|(slot, test)| !test.needs_a_number() || test.passes(cell(*slot)) == Some(true))
    }

    /// Whether there is anything to remember of such an edge.
    #[inline]
    pub fn would_learn<'a>(&self, cell: impl Fn(usize) -> &'a [u8]) -> bool {
        (self.doubtful.is_none() && self.find_doubtful(&cell).is_some()) || self.slips.would_learn(cell)
    }

    pub fn learn<'a>(&mut self, cell: impl Fn(usize) -> &'a [u8]) {
        if self.doubtful.is_none() {
            self.doubtful = self.find_doubtful(&cell).map(quoted);
        }
        self.slips.learn(cell);
    }

    #[inline]
    fn find_doubtful<'a>(&self, cell: impl Fn(usize) -> &'a [u8]) -> Option<&'a [u8]> {
        let numeric = self.tests.iter().filter(|(_, test)| test.needs_a_number());
        numeric.map(|(slot, _)| cell(*slot)).find(|text| may_have_thousands(text))
    }

    /// Says what it has learnt.
    pub fn report(&self, remarks: &mut Remarks) {
        if let Some(number) = self.doubtful.as_ref().filter(|_| !self.trusts_commas) {
            remarks.warn(format!(
                "read the comma in {number} as a decimal point; if it separates thousands, remove it"
            ));
        }
        self.slips.report(remarks);
    }
}

/// As `1,234` may.
fn may_have_thousands(number: &[u8]) -> bool {
    let digits = number.strip_prefix(b"-").unwrap_or(number);
    matches!(digits, [b'1'..=b'9', .., b',', _, _, _]) && digits.len() <= 7
}
