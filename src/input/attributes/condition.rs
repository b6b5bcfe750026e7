//! One argument of `--where`: its syntax, and its evaluation on a *cell* (the raw text of one attribute of one edge).
//!
//! ```text
//! score>=700              EXPRESSION OPERATOR CONSTANT, with one of = == != < <= > >=
//! abs(weight)>0.3
//! name<"M"                to order by text, the constant needs double quotes
//! kind in send,receive    EXPRESSION in CONSTANT,CONSTANT,...
//! ```
//!
//! A condition is *numeric* if its expression applies a function or all its constants are numbers. A cell that is not
//! a number can then be neither passed nor failed, and the caller reports an error. Any other condition is a *text
//! condition*, which gives an answer for every cell, unless it compares a date with something else.
//! Messages call a condition a "test".

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::constant::{Constant, date_part_lengths};
use super::expression::{
    AttributeExpression, SIGN_NAMES, ordering_index, split_at_unquoted_commas, strip_double_quotes,
};
use crate::diagnostic::{Message, message};
use crate::input::text::{is_missing, quoted};

/// A comparison operator, as whether it accepts a cell that is less than, equal to, and greater than the constant.
#[derive(Clone, Copy, Debug)]
struct ComparisonOperator([bool; 3]);

impl ComparisonOperator {
    const EQUAL: Self = Self([false, true, false]);

    #[inline]
    fn accepts(&self, ordering: Ordering) -> bool {
        self.0[ordering_index(ordering)]
    }

    /// Whether the operator is one of `<`, `<=`, `>` and `>=`.
    #[inline]
    fn is_ordering(&self) -> bool {
        self.accepts(Ordering::Less) != self.accepts(Ordering::Greater)
    }
}

/// The operators by their spellings. A spelling must come before any that is a prefix of it.
const OPERATORS: [(&str, ComparisonOperator); 7] = [
    ("==", ComparisonOperator::EQUAL),
    ("!=", ComparisonOperator([true, false, true])),
    ("<=", ComparisonOperator([true, true, false])),
    (">=", ComparisonOperator([false, true, true])),
    ("=", ComparisonOperator::EQUAL),
    ("<", ComparisonOperator([true, false, false])),
    (">", ComparisonOperator([false, false, true])),
];

const IN_KEYWORD: &str = " in ";

/// A condition on one attribute of an edge. It holds if the operator accepts any of the constants.
#[derive(Clone, Debug)]
pub struct FilterCondition {
    pub expression: AttributeExpression,
    /// For `in`, this is equality.
    operator: ComparisonOperator,
    /// One constant, or for `in` one or more.
    pub constants: Vec<Constant>,
    is_numeric: bool,
}

impl FilterCondition {
    /// Parses `text`. The error gives only the reason; the caller adds the option.
    pub fn parse(text: &str) -> Result<Self, Message> {
        // An operator takes precedence over `in`, because a name such as `time in ms` may contain that word.
        let (left, operator, constant_texts) = if let Some((left, operator, right)) = split_at_operator(text)
        {
            (left, operator, vec![right])
        } else if let Some((left, right)) = split_at_in_keyword(text) {
            (left, ComparisonOperator::EQUAL, split_at_unquoted_commas(right))
        } else {
            return Err(message!(
                "expected a value, one of = != < <= > >= in, and a constant, such as 'score>=700'; the shell needs \
                 those quotes"
            ));
        };
        let expression = AttributeExpression::parse(left)?;
        let constants: Vec<Constant> = constant_texts
            .into_iter()
            .map(|constant| parse_constant(constant.trim(), &expression, operator))
            .collect::<Result<_, _>>()?;
        let is_numeric = expression.needs_number()
            || constants.iter().all(|constant| matches!(constant, Constant::Number { .. }));
        Ok(Self { expression, operator, constants, is_numeric })
    }

    /// Returns the condition as a text that [`Self::parse`] reads back. Conditions that differ only in their spacing, or
    /// in the order or the spelling of their constants, get the same text.
    fn normal_form(&self) -> String {
        let constants = Vec::from_iter(BTreeSet::from_iter(self.constants.iter().map(Constant::normal_form)));
        let spelling =
            OPERATORS.iter().rfind(|(_, operator)| operator.0 == self.operator.0).map(|known| known.0);
        let operator = spelling.filter(|_| constants.len() == 1).unwrap_or(IN_KEYWORD);
        format!("{}{operator}{}", self.expression.normal_form(), constants.join(","))
    }

    /// Whether the condition can only be evaluated on a cell that is a number.
    pub fn is_numeric(&self) -> bool {
        self.is_numeric
    }

    /// Whether a constant is a date.
    pub fn has_date(&self) -> bool {
        self.constants.iter().any(|constant| matches!(constant, Constant::Date { .. }))
    }

    /// Names what a cell must be, if [`Self::passes`] has no answer for it.
    pub fn needed_type(&self) -> &'static str {
        if self.has_date() { "date of the form 2020-06-01" } else { "number" }
    }

    /// Whether the operator is one of `<`, `<=`, `>` and `>=`.
    pub fn is_ordering(&self) -> bool {
        self.operator.is_ordering()
    }

    /// Whether the result depends only on the cell's absolute value: the condition uses `abs`, or is `=0` or `!=0`.
    pub fn needs_only_absolute_value(&self) -> bool {
        self.expression.is_abs()
            || (!self.is_ordering() && matches!(self.constants[..], [Constant::Number { float: 0.0, .. }]))
    }

    /// Returns whether `cell` satisfies the condition, or `None` if the cell lacks the [type](Self::needed_type) for it.
    #[inline]
    pub fn passes(&self, cell: &[u8]) -> Option<bool> {
        // A missing value, such as an empty cell or `NA`, is neither before nor after any text or date.
        if !self.is_numeric && self.is_ordering() && is_missing(cell) {
            return Some(false);
        }
        let mut passes = false;
        for constant in &self.constants {
            // Against a number, `compare` applies `abs` itself, so the cell is parsed only once. `sign` is never
            // compared with a number. `compare` returns `None` only if the constant is a number or a date, and the cell is not.
            let is_number = matches!(constant, Constant::Number { .. });
            let operand = if is_number { cell } else { self.expression.evaluate(cell)? };
            match constant.compare(operand, self.expression.is_abs()) {
                Some(ordering) => passes |= self.operator.accepts(ordering),
                None if self.is_numeric => return None,
                // A word is merely unequal to a date, but a date in another form might be equal.
                None if !is_number && (self.is_ordering() || date_part_lengths(cell).is_some()) => {
                    return None;
                }
                None if !is_number => passes |= self.operator.accepts(Ordering::Less),
                // In a mixed list such as `in 1,NA`, a cell that is no number may still equal another constant.
                None => {}
            }
        }
        Some(passes)
    }
}

/// Checks the condition `text`, and returns its normal form. The error gives only the reason.
pub fn normalize_condition(text: &str) -> Result<String, Message> {
    Ok(FilterCondition::parse(text)?.normal_form())
}

/// Splits `text` at its first operator outside double quotes, into (left side, operator, right side).
fn split_at_operator(text: &str) -> Option<(&str, ComparisonOperator, &str)> {
    text.char_indices().find_map(|(offset, _)| {
        let (left, rest) = text.split_at(offset);
        let &(spelling, operator) = OPERATORS.iter().find(|(spelling, _)| rest.starts_with(spelling))?;
        is_outside_quotes(text, offset).then_some((left, operator, &rest[spelling.len()..]))
    })
}

/// Splits `text` at its first ` in ` outside double quotes, into (left side, right side).
fn split_at_in_keyword(text: &str) -> Option<(&str, &str)> {
    let (offset, _) = text.match_indices(IN_KEYWORD).find(|&(offset, _)| is_outside_quotes(text, offset))?;
    Some((&text[..offset], &text[offset + IN_KEYWORD.len()..]))
}

fn is_outside_quotes(text: &str, offset: usize) -> bool {
    text[..offset].matches('"').count().is_multiple_of(2)
}

/// Parses the constant `text`, and checks that it makes sense with `expression` and `operator`.
fn parse_constant(
    text: &str,
    expression: &AttributeExpression,
    operator: ComparisonOperator,
) -> Result<Constant, Message> {
    let is_quoted = strip_double_quotes(text).is_some();
    let unquoted = strip_double_quotes(text).unwrap_or(text);
    if expression.is_sign() && (operator.is_ordering() || !SIGN_NAMES.contains(&unquoted)) {
        return Err(message!("a sign is compared by = or != with pos, neg or zero"));
    }
    // Unquoted text is probably a mistake here, as in `score>7OO`, `score=>700` or `abs(weight)=big`.
    let expects_number = operator.is_ordering() || text.starts_with(['<', '>', '=']) || expression.is_abs();
    match Constant::parse(unquoted, is_quoted) {
        Constant::Text(_) | Constant::Boolean(_) if !is_quoted && expects_number => Err(message!(
            "{text} is no number; to compare text with it, put it in double quotes",
            text = quoted(text),
        )),
        Constant::Text(_)
            if operator.is_ordering()
                && matches!(date_part_lengths(unquoted.as_bytes()), Some([1 | 2, _, 4])) =>
        {
            Err(message!(
                "as text, dates such as {text} are not in order; write them like 2020-06-01, in the file too",
                text = quoted(unquoted),
            ))
        }
        constant => Ok(constant),
    }
}
