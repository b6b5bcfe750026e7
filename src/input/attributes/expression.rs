//! An attribute as the user writes it in `--where`, `--edge-colors`, `--vertex-colors` or `--sides`.
//!
//! ```text
//! weight          an attribute or a column, by name
//! 3               a column, counted from 1
//! "3"             a name, even though it looks like a number
//! abs(weight)     the absolute value of a number
//! sign(weight)    neg, zero or pos
//! ```
//!
//! An expression is evaluated on a *cell*, the raw text that one edge or vertex has for the attribute.

use std::cmp::Ordering;

use super::constant::parse_numeric_cell;
use crate::diagnostic::{Message, message};
use crate::input::column::Column;

/// The results of `sign(..)`, indexed by the [`ordering_index`] of the number relative to 0.
pub const SIGN_NAMES: [&str; 3] = ["neg", "zero", "pos"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum NumericFunction {
    Abs,
    Sign,
}

/// The text that opens a call of each function.
const FUNCTION_OPENINGS: [(&str, NumericFunction); 2] =
    [("abs(", NumericFunction::Abs), ("sign(", NumericFunction::Sign)];

/// An attribute, or a function of one.
#[derive(Clone, Debug)]
pub struct AttributeExpression {
    pub column: Column,
    function: Option<NumericFunction>,
}

impl AttributeExpression {
    /// Parses `text`. The error gives only the reason; the caller adds the option.
    pub fn parse(text: &str) -> Result<Self, Message> {
        let text = text.trim();
        let parse_call = |(opening, function): (&str, NumericFunction)| {
            let argument = text.strip_prefix(opening)?.strip_suffix(')')?;
            Some((argument.trim(), Some(function)))
        };
        let (name, function) = FUNCTION_OPENINGS.into_iter().find_map(parse_call).unwrap_or((text, None));
        let column = match (strip_double_quotes(name), name.parse::<usize>()) {
            (Some(unquoted), _) => Column::Name(unquoted.into()),
            (_, Ok(0)) => return Err(message!("columns are numbered from 1")),
            (_, Ok(number)) => Column::Index(number - 1),
            _ if name.is_empty() => return Err(message!("a column or an attribute must be named")),
            _ => Column::Name(name.into()),
        };
        Ok(Self { column, function })
    }

    /// Whether the attribute is called `count`, in any letter case.
    pub fn is_count(&self) -> bool {
        self.column.name().is_some_and(|name| name.eq_ignore_ascii_case("count"))
    }

    /// Returns the expression as text, which [`Self::parse`] reads back, without needless spaces and quotes.
    pub fn normal_form(&self) -> String {
        let is_plain = |name: &str| {
            name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_')
        };
        let column = match &self.column {
            Column::Index(index) => (index + 1).to_string(),
            Column::Name(name) if is_plain(name) => name.clone(),
            Column::Name(name) => format!("\"{name}\""),
        };
        match FUNCTION_OPENINGS.iter().find(|(_, function)| Some(*function) == self.function) {
            Some((opening, _)) => format!("{opening}{column})"),
            None => column,
        }
    }

    /// Whether the expression applies a function, and so needs a number in the cell.
    pub fn needs_number(&self) -> bool {
        self.function.is_some()
    }

    /// Whether the expression is `abs(..)`.
    pub fn is_abs(&self) -> bool {
        self.function == Some(NumericFunction::Abs)
    }

    /// Whether the expression is `sign(..)`.
    pub fn is_sign(&self) -> bool {
        self.function == Some(NumericFunction::Sign)
    }

    /// Returns the expression's result for `cell` as text, or `None` if it needs a number and the cell is not one.
    ///
    /// `abs` only strips the sign, so the rest of the number keeps its spelling and nothing is allocated.
    #[inline]
    pub fn evaluate<'a>(&self, cell: &'a [u8]) -> Option<&'a [u8]> {
        match self.function {
            None => Some(cell),
            Some(NumericFunction::Abs) => {
                parse_numeric_cell(cell)?;
                // An empty cell is not a number, so `cell[0]` exists.
                let sign_length = usize::from(b"+-".contains(&cell[0]));
                Some(&cell[sign_length..])
            }
            Some(NumericFunction::Sign) => {
                let ordering = parse_numeric_cell(cell)?.partial_cmp(&0.0)?;
                Some(SIGN_NAMES[ordering_index(ordering)].as_bytes())
            }
        }
    }
}

/// Maps `Less`, `Equal` and `Greater` to 0, 1 and 2.
#[inline]
pub fn ordering_index(ordering: Ordering) -> usize {
    (ordering as i8 + 1) as usize
}

/// Returns the text between the double quotes, if `text` starts and ends with one.
pub fn strip_double_quotes(text: &str) -> Option<&str> {
    text.strip_prefix('"')?.strip_suffix('"')
}

/// Splits `text` at the commas that are outside double quotes. The pieces keep their quotes.
pub fn split_at_unquoted_commas(text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut piece_start = 0;
    let mut is_in_quotes = false;
    for (offset, character) in text.char_indices() {
        if character == '"' {
            is_in_quotes = !is_in_quotes;
        } else if character == ',' && !is_in_quotes {
            pieces.push(&text[piece_start..offset]);
            piece_start = offset + 1;
        }
    }
    pieces.push(&text[piece_start..]);
    pieces
}
