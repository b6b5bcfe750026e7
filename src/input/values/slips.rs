//! Tests of text that are probably not what their author meant.

use super::constant::Constant;
use super::expression::Test;
use crate::input::remarks::Remarks;
use crate::input::text::{decoded, quoted};

/// A shorter text is one letter away from too many others.
const LEAST_FOR_TYPOS: usize = 5;

/// The constant of a test for equal text, until a cell matches it.
struct Sought {
    slot: usize,
    text: String,
    /// The same in lower case, and without any quotes around it.
    plain: String,
    is_matched: bool,
    /// The first cell that nearly does.
    near: Option<String>,
}

#[derive(Default)]
pub struct Slips(Vec<Sought>);

impl Sought {
    fn is_near(&self, cell: &[u8]) -> bool {
        let plain = self.plain.as_bytes();
        let is_typo = || {
            let same = |(a, b): &(&u8, &u8)| a.eq_ignore_ascii_case(b);
            let alike = plain.iter().zip(cell).take_while(same).count()
                + plain.iter().rev().zip(cell.iter().rev()).take_while(same).count();
            // Digits tell things apart on purpose.
            plain.len() >= LEAST_FOR_TYPOS
                && alike + 1 >= plain.len().max(cell.len())
                && !plain.iter().any(u8::is_ascii_digit)
        };
        plain.len().abs_diff(cell.len()) <= 1
            && !plain.is_empty()
            && (cell.eq_ignore_ascii_case(plain) || is_typo())
    }

    fn learns_from(&self, cell: &[u8]) -> bool {
        !self.is_matched && (cell == self.text.as_bytes() || (self.near.is_none() && self.is_near(cell)))
    }
}

impl Slips {
    /// Watches those of the `tests`, each with its slot, that compare text.
    pub fn new(tests: &[(usize, Test)]) -> Self {
        let mut all = Vec::new();
        for (slot, test) in tests.iter().filter(|(_, test)| !test.needs_a_number() && !test.is_of_order()) {
            for constant in &test.constants {
                if let Constant::Text(text) = constant {
                    let plain = text.trim_matches(['\'', '"', ' ']).to_ascii_lowercase();
                    all.push(Sought {
                        slot: *slot,
                        text: text.clone(),
                        plain,
                        is_matched: false,
                        near: None,
                    });
                }
            }
        }
        Self(all)
    }

    /// Whether an edge with this `cell` in each slot would tell anything new.
    #[inline]
    pub fn would_learn<'a>(&self, cell: impl Fn(usize) -> &'a [u8]) -> bool {
        self.0.iter().any(|sought| sought.learns_from(cell(sought.slot)))
    }

    pub fn learn<'a>(&mut self, cell: impl Fn(usize) -> &'a [u8]) {
        for sought in self.0.iter_mut().filter(|sought| sought.learns_from(cell(sought.slot))) {
            sought.is_matched = cell(sought.slot) == sought.text.as_bytes();
            sought.near = Some(decoded(cell(sought.slot)).into_owned());
        }
    }

    pub fn report(&self, remarks: &mut Remarks) {
        for Sought { text, plain, near, .. } in self.0.iter().filter(|sought| !sought.is_matched) {
            let opening = format!("no cell is {}, which --where compares with", quoted(text));
            let has_operator =
                text.contains(['=', '<', '>']) || ["&&", "||"].iter().any(|joint| text.contains(joint));
            match near {
                Some(near) if near.eq_ignore_ascii_case(plain) => {
                    remarks.warn(format!("{opening}, but one is {}; letter case counts, and only double quotes are quotes", quoted(near)))
                }
                _ if has_operator => remarks.warn(format!("{opening}; a test has one comparison, so repeat --where for \"and\", and write 'VALUE in A,B' for \"or\"")),
                _ if text.starts_with('\'') && text.ends_with('\'') => remarks.warn(format!("{opening}; only double quotes are quotes")),
                Some(near) => remarks.caution(format!("{opening}, but one is {}; is that meant?", quoted(near))),
                None => {}
            }
        }
    }
}
