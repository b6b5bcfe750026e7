//! Warns of `--where` conditions whose text constant is probably mistyped.
//!
//! `kind=Chemical` silently drops every edge if the file says `chemical`. So the edge filter shows each edge to a
//! [`TypoDetector`], which watches the text constants of `=`, `!=` and `in`. A constant that no *cell* (the raw text of
//! an attribute) equals draws a warning if some cell nearly equals it, or if it looks like misused syntax.
//!
//! A parameter `cell` maps the index of a requested attribute to the edge's cell.

use super::condition::FilterCondition;
use super::constant::Constant;
use crate::diagnostic::message;
use crate::input::remarks::Remarks;
use crate::input::text::{decoded, quoted};

/// The shortest constant for which a difference of one letter counts as a typo. A shorter word is one letter away from
/// too many others.
const MIN_TYPO_LENGTH: usize = 5;

/// A text constant, and how closely the cells so far have matched it.
struct WatchedConstant {
    /// The index of the attribute that the constant is compared with.
    attribute_index: usize,
    text: String,
    /// `text` in ASCII lower case, without surrounding quotes and spaces.
    normalized: String,
    /// Whether some cell equals `text`.
    is_matched: bool,
    /// The first cell that nearly equals `text`.
    near_match: Option<String>,
}

impl WatchedConstant {
    /// Whether `cell` equals the normalised constant up to letter case and, for a long word, up to one inserted,
    /// deleted or replaced byte.
    fn is_near_match(&self, cell: &[u8]) -> bool {
        let constant = self.normalized.as_bytes();
        let is_one_edit_away = || {
            let agree = |(a, b): &(&u8, &u8)| a.eq_ignore_ascii_case(b);
            let common_prefix = constant.iter().zip(cell).take_while(agree).count();
            let common_suffix = constant.iter().rev().zip(cell.iter().rev()).take_while(agree).count();
            // Names with digits, such as `layer1` and `layer2`, differ on purpose.
            constant.len() >= MIN_TYPO_LENGTH
                && common_prefix + common_suffix + 1 >= constant.len().max(cell.len())
                && !constant.iter().any(u8::is_ascii_digit)
        };
        constant.len().abs_diff(cell.len()) <= 1
            && !constant.is_empty()
            && (cell.eq_ignore_ascii_case(constant) || is_one_edit_away())
    }

    /// Whether `cell` is the first exact match, or the first near match before any exact one.
    fn is_new_evidence(&self, cell: &[u8]) -> bool {
        !self.is_matched
            && (cell == self.text.as_bytes() || (self.near_match.is_none() && self.is_near_match(cell)))
    }

    /// Adds the likeliest explanation, if there is one, of why no cell equals the constant.
    fn report_unmatched(&self, remarks: &mut Remarks) {
        let text = &self.text;
        let problem = message!("no cell is {text}, which {--where} compares with", text = quoted(text));
        let has_operator = text.contains(['=', '<', '>']) || text.contains("&&") || text.contains("||");
        let has_single_quotes = text.starts_with('\'') && text.ends_with('\'');
        match &self.near_match {
            Some(cell) if cell.eq_ignore_ascii_case(&self.normalized) => remarks.warn(message!(
                "{problem}, but one is {cell}; letter case counts, and only double quotes are quotes",
                problem,
                cell = quoted(cell),
            )),
            _ if has_operator => remarks.warn(message!(
                "{problem}; a test has one comparison, so repeat {--where} for \"and\", and write 'VALUE in A,B' for \
                 \"or\"",
                problem,
            )),
            _ if has_single_quotes => remarks.warn(message!("{problem}; only double quotes are quotes", problem)),
            // A similar word may be a coincidence, so this is a caution, which `--strict` lets pass.
            Some(cell) => {
                remarks.caution(message!("{problem}, but one is {cell}; is that meant?", problem, cell = quoted(cell)))
            }
            None => {}
        }
    }
}

/// Watches the text constants of all `--where` conditions during one reading.
#[derive(Default)]
pub struct TypoDetector {
    constants: Vec<WatchedConstant>,
}

impl TypoDetector {
    /// Watches the `conditions` that test text for equality. Each comes with the index of its attribute.
    pub fn new(conditions: &[(usize, FilterCondition)]) -> Self {
        let mut constants = Vec::new();
        for (attribute_index, condition) in conditions {
            if condition.is_numeric() || condition.is_ordering() {
                continue;
            }
            for constant in &condition.constants {
                if let Constant::Text(text) = constant {
                    constants.push(WatchedConstant {
                        attribute_index: *attribute_index,
                        text: text.clone(),
                        normalized: text.trim_matches(['\'', '"', ' ']).to_ascii_lowercase(),
                        is_matched: false,
                        near_match: None,
                    });
                }
            }
        }
        Self { constants }
    }

    /// Whether [`Self::observe`] would record anything for this edge. That holds at most twice for each constant.
    #[inline]
    pub fn needs_to_observe<'a>(&self, cell: impl Fn(usize) -> &'a [u8]) -> bool {
        self.constants.iter().any(|constant| constant.is_new_evidence(cell(constant.attribute_index)))
    }

    /// Records the exact and near matches among the cells of one edge.
    pub fn observe<'a>(&mut self, cell: impl Fn(usize) -> &'a [u8]) {
        for constant in &mut self.constants {
            let text = cell(constant.attribute_index);
            if !constant.is_new_evidence(text) {
                continue;
            }
            if text == constant.text.as_bytes() {
                constant.is_matched = true;
            } else {
                constant.near_match = Some(decoded(text).into_owned());
            }
        }
    }

    /// Adds a warning for each suspicious constant to `remarks`. Call this after the last edge.
    pub fn report(&self, remarks: &mut Remarks) {
        for constant in self.constants.iter().filter(|constant| !constant.is_matched) {
            constant.report_unmatched(remarks);
        }
    }
}
