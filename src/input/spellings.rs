//! Labels and colours that are probably not what they were meant to be.

use std::borrow::Cow;

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::text::{is_number, missing_markers, quoted};
use crate::graph::{Graph, is_plain_integer};

/// Warnings about the labels of `graph`, which are still taken as they are.
pub fn warnings(graph: &Graph) -> impl Iterator<Item = String> {
    [same_number(graph), same_look(graph), same_letters(graph), stray_word(graph), open_bracket(graph)]
        .into_iter()
        .flatten()
}

/// The same about the `names` of colours.
pub fn of_colors(names: &[String]) -> Option<String> {
    let plain = |name: &str| {
        let usual: String = name.nfkc().collect();
        if usual.chars().count() > 2 { usual.to_lowercase() } else { usual }
    };
    let mut seen = HashMap::default();
    let (name, other) = names.iter().find_map(|name| Some((name, seen.insert(plain(name), name)?)))?;
    Some(format!(
        "{} and {} differ only in letter case or Unicode form but were read as two colours; if they are one, spell them alike",
        quoted(other),
        quoted(name)
    ))
}

fn labels(graph: &Graph) -> impl Iterator<Item = Cow<'_, str>> {
    graph.vertices().map(|vertex| graph.labels().get(vertex))
}

/// Two spellings of one number, such as R's `1e+05` beside `100000`.
fn same_number(graph: &Graph) -> Option<String> {
    let warning = |a: &str, b: &str| {
        format!(
            "{} and {} spell the same number but were read as two vertices; if they are one, spell them alike",
            quoted(a),
            quoted(b)
        )
    };
    let mut odd_spellings = HashMap::default();
    for label in labels(graph).filter(|label| !is_plain_integer(label)) {
        if let Some(other) =
            Decimal::parse(&label).and_then(|value| odd_spellings.insert(value, label.clone()))
        {
            return Some(warning(&other, &label));
        }
    }
    if odd_spellings.is_empty() {
        return None;
    }
    let mut plain = labels(graph).filter(|label| is_plain_integer(label));
    plain.find_map(|label| Some(warning(odd_spellings.get(&Decimal::parse(&label)?)?, &label)))
}

/// Two encodings of one text, such as an accent composed with its letter and one that follows it.
fn same_look(graph: &Graph) -> Option<String> {
    labels(graph).filter(|label| !label.is_ascii()).find_map(|label| {
        let usual: String = label.nfkc().collect();
        let is_twin = usual != label && graph.labels().find(&usual).is_some();
        is_twin.then(|| {
            format!(
                "{} is written with two different sequences of characters, which were read as two vertices; if they are one, spell them alike",
                quoted(usual)
            )
        })
    })
}

/// Two labels that differ only in letter case. Those of one or two letters are often meant to.
fn same_letters(graph: &Graph) -> Option<String> {
    let has = |case: fn(char) -> bool| labels(graph).any(|label| label.chars().any(case));
    if !has(char::is_lowercase) || !has(char::is_uppercase) {
        return None;
    }
    let mut seen = HashMap::default();
    labels(graph).filter(|label| label.len() > 2 && label.chars().any(char::is_uppercase)).find_map(|label| {
        let lower = label.to_lowercase();
        let other = match graph.labels().find(&lower) {
            Some(_) if lower != label => lower.into(),
            _ => seen.insert(lower, label.clone())?,
        };
        let (a, b) = (quoted(&*label), quoted(&*other));
        Some(format!("{a} and {b} differ only in letter case but were read as two vertices; if they are one, spell them alike"))
    })
}

/// A marker for a missing value, or a rare word among numbers: a footer or an unrecognised header.
fn stray_word(graph: &Graph) -> Option<String> {
    if let Some(marker) = missing_markers().find(|marker| graph.labels().find(marker).is_some()) {
        return Some(format!(
            "{} was read as a vertex; if it marks a missing value, remove those rows",
            quoted(marker)
        ));
    }
    let is_word = |label: &Cow<str>| !is_plain_integer(label) && !is_number(label.as_bytes());
    let words: Vec<_> = labels(graph).filter(is_word).take(5).collect();
    let word = words.first().filter(|_| words.len() < 5 && graph.stored() >= 5 * words.len())?;
    Some(format!(
        "{} was read as a vertex, though nearly all labels are numbers; if its row is a header or a footer, remove it",
        quoted(&**word)
    ))
}

/// The first half of something like `(0, 1)`, which was split where it should not have been.
fn open_bracket(graph: &Graph) -> Option<String> {
    let label = labels(graph).find(|label| label.starts_with(['(', '[']) && !label.contains([')', ']']))?;
    Some(format!(
        "the label {} has an open bracket; remove the brackets, or put such labels in double quotes",
        quoted(&*label)
    ))
}

/// A number, exactly: its digits without zeros at either end, times a power of ten.
#[derive(PartialEq, Eq, Hash, Default)]
struct Decimal {
    negative: bool,
    digits: String,
    exponent: i64,
}

impl Decimal {
    fn parse(label: &str) -> Option<Self> {
        let unsigned = label.strip_prefix(['+', '-']).unwrap_or(label);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        if whole.len() + fraction.len() == 0
            || !whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit())
        {
            return None;
        }
        let all = [whole, fraction].concat();
        let significant = all.trim_end_matches('0');
        let exponent =
            i64::from(exponent.parse::<i32>().ok()?) + whole.len() as i64 - significant.len() as i64;
        let digits = significant.trim_start_matches('0').to_owned();
        Some(if digits.is_empty() {
            Self::default()
        } else {
            Self { negative: label.starts_with('-'), digits, exponent }
        })
    }
}
