//! How a value and a test of it are written: `abs(weight)>0.3`.

use std::cmp::Ordering;

use crate::input::column::Column;
use crate::input::text::{natural, quoted, value};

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

/// The number in a cell. Infinity is one, and NaN is not.
#[inline]
fn number(cell: &[u8]) -> Option<f64> {
    let spelled = || std::str::from_utf8(cell).ok()?.parse().ok().or_else(|| value(cell));
    natural(cell)
        .filter(|&whole| whole < u64::MAX)
        .map(|whole| whole as f64)
        .or_else(spelled)
        .filter(|number: &f64| !number.is_nan())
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

#[derive(Clone, Debug)]
enum Constant {
    Number(f64),
    Text(String),
}

/// A value, a comparison and a constant.
#[derive(Clone, Debug)]
pub struct Test {
    pub value: Value,
    holds: [bool; 3],
    constant: Constant,
}

impl Test {
    pub fn parse(text: &str) -> Result<Self, String> {
        let comparison = |(at, _): (usize, char)| {
            let found = COMPARISONS.iter().find(|(spelling, _)| text[at..].starts_with(spelling));
            found
                .filter(|_| is_outside_quotes(text, at))
                .map(|&(spelling, holds)| (at, spelling.len(), holds))
        };
        let (at, length, holds) = text.char_indices().find_map(comparison).ok_or(
            "expected a value, one of = != < <= > >=, and a constant, such as 'score>=700'; the shell needs those quotes",
        )?;
        let (value, constant) = (Value::parse(&text[..at])?, text[at + length..].trim());
        let is_ordered = holds[0] != holds[2];
        let numeric =
            constant.parse::<f64>().ok().filter(|_| constant.contains(|c: char| c.is_ascii_digit()));
        let constant = match (within_quotes(constant), numeric, value.function) {
            (text, _, Some(Function::Sign)) if is_ordered || !SIGNS.contains(&text.unwrap_or(constant)) => {
                return Err("a sign is compared by = or != with pos, neg or zero".into());
            }
            (Some(text), ..) => Constant::Text(text.into()),
            (_, Some(number), _) => Constant::Number(number),
            _ if is_ordered
                || constant.starts_with(['<', '>', '='])
                || value.function == Some(Function::Abs) =>
            {
                return Err(format!(
                    "{} is no number; to compare text with it, put it in double quotes",
                    quoted(constant)
                ));
            }
            _ => Constant::Text(constant.into()),
        };
        Ok(Self { value, holds, constant })
    }

    /// Whether it can judge only a cell that holds a number.
    pub fn needs_a_number(&self) -> bool {
        self.value.function.is_some() || matches!(self.constant, Constant::Number(_))
    }

    /// Whether a `cell` passes, unless it lacks the number that is needed.
    #[inline]
    pub fn passes(&self, cell: &[u8]) -> Option<bool> {
        let ordering = match &self.constant {
            Constant::Number(constant) if self.value.function.is_some() => {
                number(cell)?.abs().partial_cmp(constant)?
            }
            Constant::Number(constant) => number(cell)?.partial_cmp(constant)?,
            Constant::Text(constant) => self.value.text(cell)?.cmp(constant.as_bytes()),
        };
        Some(self.holds[place(ordering)])
    }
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
        let ends = |text: &str| {
            let commas = text.match_indices(',').map(|(at, _)| at).filter(|&at| is_outside_quotes(text, at));
            match Vec::from_iter(commas)[..] {
                [] => Ok(vec![Value::parse(text)?]),
                [at] => Ok(vec![Value::parse(&text[..at])?, Value::parse(&text[at + 1..])?]),
                _ => Err("expected one value, or two columns for the two ends".to_owned()),
            }
        };
        Ok(Self {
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
