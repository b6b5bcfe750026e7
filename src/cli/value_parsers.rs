//! Parsers for the values of single flags. clap prints an error after the flag's name and the bad value.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::api::Measure;
use crate::input::{self, Column, Delimiter};
use crate::output;
use crate::random::Null;
use crate::run::Shard;

/// The value of `-k`.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub smallest: usize,
    pub largest: usize,
    /// Whether it was written as a range, even one of a single size.
    pub is_range: bool,
}

/// Parses `4` or `3..5`, whose ends are both included.
pub fn sizes(text: &str) -> Result<Sizes, String> {
    let size = |text: &str| {
        text.parse()
            .ok()
            .filter(|&k| k > 0)
            .ok_or("expected a size from 1, such as 4, or a range such as 3..5")
    };
    let (smallest, largest) = text.split_once("..").unwrap_or((text, text));
    let sizes = Sizes { smallest: size(smallest)?, largest: size(largest)?, is_range: text.contains("..") };
    if sizes.smallest > sizes.largest {
        return Err(format!("the range runs backwards; write {largest}..{smallest}"));
    }
    Ok(sizes)
}

/// Parses `I/N`: part I of N, counted from 0.
pub fn shard(text: &str) -> Result<Shard, String> {
    let numbers = text.split_once('/').and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
    match numbers {
        Some((index, count)) if index < count => Ok(Shard { index, count }),
        Some((_, count @ 1..)) => {
            Err(format!("shards are counted from 0, so the last is {}/{count}", count - 1))
        }
        _ => Err("expected I/N with I from 0 to N - 1, such as 0/8".into()),
    }
}

/// Parses `A,B`.
pub fn two_names(text: &str) -> Result<[String; 2], String> {
    match Vec::from_iter(text.split(',').map(str::trim))[..] {
        [first, second] => Ok([first.into(), second.into()]),
        _ => Err("expected two of the pattern's names, such as a,b".into()),
    }
}

/// Parses `A,B`, where each column is a number from 1 or a name in the header.
pub fn columns(text: &str) -> Result<[Column; 2], &'static str> {
    let column = |text: &str| match text.parse::<usize>() {
        Ok(0) => Err("columns are numbered from 1"),
        Ok(number) => Ok(Column::Index(number - 1)),
        Err(_) if text.is_empty() || text.contains(',') => {
            Err("expected two columns, such as 2,3 or source,target")
        }
        Err(_) => Ok(Column::Name(text.into())),
    };
    let (a, b) = text.split_once(',').unwrap_or((text, ""));
    let columns = [column(a.trim())?, column(b.trim())?];
    if columns[0] == columns[1] {
        Err("the two ends of an edge need two different columns")
    } else {
        Ok(columns)
    }
}

/// Parses one ASCII character, `tab`, or `space`, which stands for any run of white space.
pub fn delimiter(text: &str) -> Result<Delimiter, &'static str> {
    match text.as_bytes() {
        b" " | b"space" => Ok(Delimiter::WhiteSpace),
        b"\\t" | b"tab" => Ok(Delimiter::TAB),
        &[byte] if !b"\"\r\n".contains(&byte) => Ok(Delimiter::Byte(byte)),
        _ => Err("expected tab, space, or one ASCII character other than a double quote"),
    }
}

pub fn input_format() -> impl TypedValueParser<Value = input::Format> {
    one_of(input::Format::NAMES)
}

pub fn output_format() -> impl TypedValueParser<Value = output::Format> {
    use output::Format::{Csv, Jsonl, Text};
    one_of(&[(&["text"], Text), (&["csv"], Csv), (&["jsonl"], Jsonl)])
}

pub fn measure() -> impl TypedValueParser<Value = Measure> {
    one_of(&[
        (&["gcd11"], Measure::Gcd11),
        (&["gcd73"], Measure::Gcd73),
        (&["netemd"], Measure::NetEmd),
        (&["frequency"], Measure::Frequency),
        (&["profile"], Measure::Profile),
    ])
}

pub fn combine() -> impl TypedValueParser<Value = crate::input::Combine> {
    one_of(crate::input::Combine::NAMES)
}

pub fn null() -> impl TypedValueParser<Value = Null> {
    one_of(&[(&["edges"], Null::Edges), (&["triads"], Null::Triads), (&["colors", "colours"], Null::Colors)])
}

/// Returns a parser for a fixed set of `values`, each with at least one name. The help shows the first name of each,
/// and the others are hidden aliases.
fn one_of<T: Copy + Send + Sync>(values: &'static [(&[&str], T)]) -> impl TypedValueParser<Value = T> {
    let possible = values.iter().map(|(names, _)| PossibleValue::new(names[0]).aliases(&names[1..]));
    PossibleValuesParser::new(possible).try_map(move |given: String| {
        let found =
            values.iter().find(|(names, _)| names.iter().any(|name| name.eq_ignore_ascii_case(&given)));
        found.map(|&(_, value)| value).ok_or("not one of the possible values")
    })
}
