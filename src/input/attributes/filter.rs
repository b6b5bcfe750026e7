//! The filter of `--where`: all conditions that an edge must satisfy in order to be kept.
//!
//! The attribute evaluator calls the filter for every edge. A parameter `cell` gives the edge's attributes: it maps the
//! index of a requested attribute to its raw text, which is empty if the edge lacks the attribute.
//!
//! A *numeric* condition, such as `score>=700`, needs a number in its cell. All others are *text* conditions. Those
//! run first, so that `score!=NA` can drop the edges on which `score>=700` would be an error.
//!
//! The filter also gathers evidence for warnings. That part is split into a read-only check, `needs_to_observe`, which
//! parallel threads can run, and the update `observe`, which is rarely needed.

use super::condition::FilterCondition;
use super::typos::TypoDetector;
use crate::diagnostic::message;
use crate::input::remarks::Remarks;
use crate::input::text::quoted;

/// The conjunction of the `--where` conditions. The default has none, and passes every edge.
#[derive(Default)]
pub struct EdgeFilter {
    /// Each condition with the index of its attribute. Text conditions come before numeric ones.
    conditions: Vec<(usize, FilterCondition)>,
    typo_detector: TypoDetector,
    /// The first number such as `1,234`, in quotes, whose comma was read as a decimal point but could separate
    /// thousands.
    ambiguous_number: Option<String>,
    /// The first cell, in quotes, that was compared with a truth value or a date and is none.
    mistyped_cell: Option<String>,
    /// Whether commas in numbers are known to be decimal points, as in a table delimited by semicolons.
    pub has_decimal_commas: bool,
}

impl EdgeFilter {
    /// Creates a filter from `conditions`, each with the index of its attribute.
    pub fn new(mut conditions: Vec<(usize, FilterCondition)>) -> Self {
        conditions.sort_by_key(|(_, condition)| (condition.is_numeric(), condition.has_date()));
        Self { typo_detector: TypoDetector::new(&conditions), conditions, ..Self::default() }
    }

    /// Creates a filter for a test in a pattern. It does not look for mistyped constants.
    pub fn for_pattern(conditions: Vec<(usize, FilterCondition)>) -> Self {
        Self { typo_detector: TypoDetector::default(), ..Self::new(conditions) }
    }

    pub fn is_empty(&self) -> bool {
        self.conditions.is_empty()
    }

    /// Whether every condition depends only on the absolute value of its cell.
    pub fn needs_only_absolute_values(&self) -> bool {
        self.conditions.iter().all(|(_, condition)| condition.needs_only_absolute_value())
    }

    /// Returns the attribute index of each numeric condition.
    #[inline]
    pub fn numeric_attributes(&self) -> impl Iterator<Item = usize> {
        self.conditions.iter().filter(|(_, condition)| condition.is_numeric()).map(|&(index, _)| index)
    }

    /// Returns whether an edge satisfies all conditions. If it satisfies the text conditions but lacks a number for a
    /// numeric one, the error is the index of that attribute.
    #[inline]
    pub fn passes<'a>(&self, cell: impl Fn(usize) -> &'a [u8]) -> Result<bool, usize> {
        let mut passes = true;
        for (index, condition) in &self.conditions {
            // A condition gives `None` only if it needs a number or a date, and the cell is none.
            passes &= condition.passes(cell(*index)).ok_or(*index)?;
            // A failed numeric condition does not end the loop, so that a missing number is an error in any order.
            if !passes && !condition.is_numeric() {
                break;
            }
        }
        Ok(passes)
    }

    /// Names what the attribute with this `index` must be, after [`Self::passes`] has rejected its `cell`.
    pub fn needed_type(&self, index: usize, cell: &[u8]) -> &'static str {
        let mut conditions = self.conditions.iter().filter(|(attribute, _)| *attribute == index);
        conditions
            .find(|(_, condition)| condition.passes(cell).is_none())
            .map_or("number", |(_, condition)| condition.needed_type())
    }

    /// Whether an edge satisfies all text conditions. `--combine` uses this to select the rows that it combines.
    pub fn passes_text_conditions<'a>(&self, cell: impl Fn(usize) -> &'a [u8]) -> bool {
        self.conditions
            .iter()
            .all(|(index, condition)| condition.is_numeric() || condition.passes(cell(*index)) == Some(true))
    }

    /// Whether an edge satisfies all numeric conditions. A cell that is not a number fails.
    pub fn passes_numeric_conditions<'a>(&self, cell: impl Fn(usize) -> &'a [u8]) -> bool {
        self.conditions
            .iter()
            .all(|(index, condition)| !condition.is_numeric() || condition.passes(cell(*index)) == Some(true))
    }

    /// Whether [`Self::observe`] would record anything for this edge.
    #[inline]
    pub fn needs_to_observe<'a>(&self, cell: impl Fn(usize) -> &'a [u8]) -> bool {
        (self.ambiguous_number.is_none() && self.find_ambiguous_number(&cell).is_some())
            || (self.mistyped_cell.is_none() && self.find_mistyped_cell(&cell).is_some())
            || self.typo_detector.needs_to_observe(cell)
    }

    /// Records what an edge contributes to the warnings of [`Self::report`].
    pub fn observe<'a>(&mut self, cell: impl Fn(usize) -> &'a [u8]) {
        if self.ambiguous_number.is_none() {
            self.ambiguous_number = self.find_ambiguous_number(&cell).map(quoted);
        }
        if self.mistyped_cell.is_none() {
            self.mistyped_cell = self.find_mistyped_cell(&cell).map(quoted);
        }
        self.typo_detector.observe(cell);
    }

    #[inline]
    fn find_mistyped_cell<'a>(&self, cell: impl Fn(usize) -> &'a [u8]) -> Option<&'a [u8]> {
        let mut text_conditions = self.conditions.iter().take_while(|(_, condition)| !condition.is_numeric());
        let (index, _) = text_conditions.find(|(index, condition)| {
            condition.constants.iter().all(|constant| constant.is_of_other_type(cell(*index)))
        })?;
        Some(cell(*index))
    }

    #[inline]
    fn find_ambiguous_number<'a>(&self, cell: impl Fn(usize) -> &'a [u8]) -> Option<&'a [u8]> {
        self.numeric_attributes().map(cell).find(|text| may_have_thousands_separator(text))
    }

    /// Adds the warnings about ambiguous commas and mistyped constants to `remarks`. Call this after the last edge.
    pub fn report(&self, remarks: &mut Remarks) {
        if let Some(number) = &self.ambiguous_number
            && !self.has_decimal_commas
        {
            remarks.warn(message!(
                "read the comma in {number} as a decimal point; if it separates thousands, remove it",
                number,
            ));
        }
        if let Some(cell) = &self.mistyped_cell {
            remarks.caution(message!(
                "a test compares {cell} with a truth value or a date, and it is none, so it counts as unequal",
                cell,
            ));
        }
        self.typo_detector.report(remarks);
    }
}

/// Whether `number` has the form of `1,234` to `999,999`, perhaps with a minus sign.
fn may_have_thousands_separator(number: &[u8]) -> bool {
    let unsigned = number.strip_prefix(b"-").unwrap_or(number);
    matches!(unsigned, [b'1'..=b'9', .., b',', _, _, _]) && unsigned.len() <= "999,999".len()
}
