//! How a value and a test of it are written: `abs(weight)>0.3`.

use std::cmp::Ordering;

use super::combine::Combine;
use super::constant::{Constant, number};
use crate::input::column::Column;
use crate::input::text::{is_missing, quoted};

/// The comparisons, with whether each holds for less, equal and greater. The longer spellings come first.
const COMPARISONS: [(&str, [bool; 3]); 7] = [
    ("==", [false, true, false]),
    ("!=", [true, false, true]),
    ("<=", [true, true, false]),
    (">=", [false, true, true]),
    ("=", [false, true, false]),
    ("<", [true, false, false]),
    (">", [false, false, true]),
];

const AMONG: &str = " in ";

const SIGNS: [&str; 3] = ["neg", "zero", "pos"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Function {
    Abs,
    Sign,
}

/// A column or an attribute, or a function of one.
#[derive(Clone, Debug)]
pub struct Value {
    pub column: Column,
    function: Option<Function>,
}

/// What is within double quotes, if `text` is.
fn within_quotes(text: &str) -> Option<&str> {
    text.strip_prefix('"')?.strip_suffix('"')
}

impl Value {
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.trim();
        let call = |(name, function): (&str, Function)| {
            Some((text.strip_prefix(name)?.strip_suffix(')')?.trim(), Some(function)))
        };
        let (name, function) = [("abs(", Function::Abs), ("sign(", Function::Sign)]
            .into_iter()
            .find_map(call)
            .unwrap_or((text, None));
        let column = match (within_quotes(name), name.parse::<usize>()) {
            (Some(name), _) => Column::Name(name.into()),
            (_, Ok(0)) => return Err("columns are numbered from 1".into()),
            (_, Ok(number)) => Column::Index(number - 1),
            _ if name.is_empty() => return Err("a column or an attribute must be named".into()),
            _ => Column::Name(name.into()),
        };
        Ok(Self { column, function })
    }

    /// Whether it is a function of a number.
    pub fn needs_a_number(&self) -> bool {
        self.function.is_some()
    }

    /// Whether it is the size of one.
    pub fn is_size(&self) -> bool {
        self.function == Some(Function::Abs)
    }

    /// Its text for a `cell`, unless that takes a number and the cell has none.
    #[inline]
    pub fn text<'a>(&self, cell: &'a [u8]) -> Option<&'a [u8]> {
        match self.function {
            None => Some(cell),
            Some(Function::Abs) => number(cell).map(|_| &cell[usize::from(b"+-".contains(&cell[0]))..]),
            Some(Function::Sign) => Some(SIGNS[place(number(cell)?.partial_cmp(&0.0)?)].as_bytes()),
        }
    }
}

#[inline]
fn place(ordering: Ordering) -> usize {
    (ordering as i8 + 1) as usize
}

/// A value, a comparison and a constant; or `in` and several, of which it must equal one.
#[derive(Clone, Debug)]
pub struct Test {
    pub value: Value,
    holds: [bool; 3],
    pub constants: Vec<Constant>,
    needs_a_number: bool,
}

impl Test {
    pub fn parse(text: &str) -> Result<Self, String> {
        let comparison = |(at, _): (usize, char)| {
            let found = COMPARISONS.iter().find(|(spelling, _)| text[at..].starts_with(spelling));
            found
                .filter(|_| is_outside_quotes(text, at))
                .map(|&(spelling, holds)| (at, spelling.len(), holds))
        };
        // A name may hold the word, as `time in ms` does, so a comparison goes first.
        let among = || text.match_indices(AMONG).map(|(at, _)| at).find(|&at| is_outside_quotes(text, at));
        let (name, holds, constants) = match (text.char_indices().find_map(comparison), among()) {
            (Some((at, length, holds)), _) => (&text[..at], holds, vec![&text[at + length..]]),
            (_, Some(at)) => (&text[..at], COMPARISONS[0].1, split_at_commas(&text[at + AMONG.len()..])),
            _ => return Err("expected a value, one of = != < <= > >= in, and a constant, such as 'score>=700'; the shell needs those quotes".into()),
        };
        let value = Value::parse(name)?;
        let constants: Vec<Constant> = constants
            .into_iter()
            .map(|constant| constant_for(&value, holds, constant.trim()))
            .collect::<Result<_, _>>()?;
        let needs_a_number = value.needs_a_number()
            || constants.iter().all(|constant| matches!(constant, Constant::Number(..)));
        Ok(Self { value, holds, constants, needs_a_number })
    }

    /// Whether it can judge only a cell that holds a number.
    pub fn needs_a_number(&self) -> bool {
        self.needs_a_number
    }

    pub fn is_of_order(&self) -> bool {
        self.holds[0] != self.holds[2]
    }

    /// Whether only the size of a number decides it.
    pub fn is_of_size(&self) -> bool {
        self.value.is_size()
            || (!self.is_of_order() && matches!(self.constants[..], [Constant::Number(0.0, _)]))
    }

    /// Whether a `cell` passes, unless it lacks the number that is needed.
    #[inline]
    pub fn passes(&self, cell: &[u8]) -> Option<bool> {
        if !self.needs_a_number && self.is_of_order() && is_missing(cell) {
            return Some(false);
        }
        let mut passes = false;
        for constant in &self.constants {
            let text = if matches!(constant, Constant::Number(..)) { cell } else { self.value.text(cell)? };
            match constant.compare(text, self.value.is_size()) {
                Some(ordering) => passes |= self.holds[place(ordering)],
                None if self.needs_a_number => return None,
                None => {}
            }
        }
        Some(passes)
    }
}

/// The constant that is written as `text`, if a `value` can be compared with it in this way.
fn constant_for(value: &Value, holds: [bool; 3], text: &str) -> Result<Constant, String> {
    let (is_ordered, is_quoted, bare) =
        (holds[0] != holds[2], within_quotes(text).is_some(), within_quotes(text).unwrap_or(text));
    if value.function == Some(Function::Sign) && (is_ordered || !SIGNS.contains(&bare)) {
        return Err("a sign is compared by = or != with pos, neg or zero".into());
    }
    match Constant::parse(bare, is_quoted) {
        Constant::Text(_) | Constant::Truth(_)
            if !is_quoted && (is_ordered || text.starts_with(['<', '>', '=']) || value.is_size()) =>
        {
            Err(format!("{} is no number; to compare text with it, put it in double quotes", quoted(text)))
        }
        constant => Ok(constant),
    }
}

/// The pieces of `text` between the commas that are outside quotes.
fn split_at_commas(text: &str) -> Vec<&str> {
    let mut is_quoted = false;
    let is_comma = |c: char| {
        is_quoted ^= c == '"';
        c == ',' && !is_quoted
    };
    text.split(is_comma).collect()
}

/// All that is asked of a file's values.
#[derive(Default)]
pub struct Wishes {
    pub tests: Vec<Test>,
    pub edge_colors: Option<Value>,
    /// A value of the vertices, or one of the edges for each end.
    pub vertex_colors: Vec<Value>,
    /// If two sides are wanted, the value of the vertices that tells them, unless the edges do.
    pub sides: Option<Option<Value>>,
    pub combine: Option<Combine>,
}

impl Wishes {
    pub fn parse(
        tests: &[String],
        [edge_colors, vertex_colors, sides]: [Option<&str>; 3],
    ) -> Result<Self, String> {
        let blame = |flag: &'static str, text: &str| {
            let text = quoted(text);
            move |reason: String| format!("{flag} {text}: {reason}")
        };
        let ends = |text: &str| match split_at_commas(text) {
            values if values.len() > 2 => {
                Err("expected one value, or two columns for the two ends".to_owned())
            }
            values => values.into_iter().map(Value::parse).collect(),
        };
        Ok(Self {
            combine: None,
            tests: tests
                .iter()
                .map(|text| Test::parse(text).map_err(blame("--where", text)))
                .collect::<Result<_, _>>()?,
            edge_colors: edge_colors
                .map(|text| Value::parse(text).map_err(blame("--edge-colors", text)))
                .transpose()?,
            sides: sides
                .map(|text| {
                    (text != "auto").then(|| Value::parse(text).map_err(blame("--sides", text))).transpose()
                })
                .transpose()?,
            vertex_colors: vertex_colors
                .map_or(Ok(Vec::new()), |text| ends(text).map_err(blame("--vertex-colors", text)))?,
        })
    }

    /// The names of the values that the edges must have.
    pub fn edge_names(&self) -> Vec<String> {
        let ends = self.vertex_colors.iter().filter(|_| self.vertex_colors.len() == 2);
        let values = self.tests.iter().map(|test| &test.value).chain(&self.edge_colors).chain(ends);
        values.filter_map(|value| value.column.name()).map(String::from).collect()
    }
}

fn is_outside_quotes(text: &str, at: usize) -> bool {
    text[..at].matches('"').count().is_multiple_of(2)
}
