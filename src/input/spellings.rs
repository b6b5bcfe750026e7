//! Warnings about vertex labels and colour names that are probably mistakes.
//!
//! Labels are compared byte for byte, so `1e+05` and `100000`, or `Paris` and `paris`, are different vertices. That is
//! never changed, but it is seldom intended. `read.rs` runs the label checks on the finished graph, for the formats
//! that do not declare their vertices. Each check takes a few passes over the labels and reports only its first find.

use std::borrow::Cow;

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::text::{is_number, missing_markers, quoted};
use crate::diagnostic::{Message, Subject, message};
use crate::graph::{Graph, is_plain_integer};

/// Names up to this length, such as `a` and `A`, often differ in letter case on purpose.
const MAX_SHORT_NAME_LENGTH: usize = 2;

/// Non-numeric labels are suspicious if there are at most `MAX_STRAY_WORDS` of them, and the graph has at least
/// `MIN_VERTICES_PER_STRAY_WORD` vertices for each.
const MAX_STRAY_WORDS: usize = 4;
const MIN_VERTICES_PER_STRAY_WORD: usize = 5;

/// Returns the warnings about the labels of `graph`, at most one from each check.
pub fn label_warnings(graph: &Graph) -> impl Iterator<Item = Message> {
    [
        equal_numbers_warning(graph),
        unicode_form_warning(graph),
        letter_case_warning(graph),
        missing_marker_warning(graph).or_else(|| stray_word_warning(graph)),
        open_bracket_warning(graph),
    ]
    .into_iter()
    .flatten()
}

/// Returns a warning if two of the distinct `names` differ only in letter case or in Unicode form. `noun` says what they
/// name: "colours" or "groups".
pub fn category_warning(noun: &'static str, names: &[String]) -> Option<Message> {
    let mut name_by_normal_form = HashMap::default();
    for name in names {
        let mut normal_form: String = name.nfkc().collect();
        if normal_form.chars().count() > MAX_SHORT_NAME_LENGTH {
            normal_form = normal_form.to_lowercase();
        }
        if let Some(earlier) = name_by_normal_form.insert(normal_form, name) {
            return Some(message!(
                "{earlier} and {later} differ only in letter case or Unicode form but were read as two {noun}; if \
                 they are one, spell them alike",
                earlier = quoted(earlier),
                later = quoted(name),
                noun = Subject(noun),
            ));
        }
    }
    None
}

fn labels(graph: &Graph) -> impl Iterator<Item = Cow<'_, str>> {
    graph.vertices().map(|vertex| graph.labels().get(vertex))
}

/// Finds two spellings of one number, such as R's `1e+05` beside `100000`.
fn equal_numbers_warning(graph: &Graph) -> Option<Message> {
    let warning = |first: &str, second: &str| {
        message!(
            "{first} and {second} spell the same number but were read as two vertices; if they are one, spell them \
             alike",
            first = quoted(first),
            second = quoted(second)
        )
    };
    // Two plain integers cannot be equal, so only the other spellings are stored. Most graphs have none.
    // A plain integer is digits with an optional minus and no leading zero.
    let mut unusual_spellings = HashMap::default();
    for label in labels(graph).filter(|label| !is_plain_integer(label)) {
        if let Some(number) = ExactDecimal::parse(&label)
            && let Some(earlier) = unusual_spellings.insert(number, label.clone())
        {
            return Some(warning(&earlier, &label));
        }
    }
    if unusual_spellings.is_empty() {
        return None;
    }
    labels(graph).filter(|label| is_plain_integer(label)).find_map(|label| {
        let unusual = unusual_spellings.get(&ExactDecimal::parse(&label)?)?;
        Some(warning(unusual, &label))
    })
}

/// Finds a label whose Unicode normal form (NFKC) is another label, such as `e` with a combining accent beside `é`.
fn unicode_form_warning(graph: &Graph) -> Option<Message> {
    labels(graph).filter(|label| !label.is_ascii()).find_map(|label| {
        let normal_form: String = label.nfkc().collect();
        let has_both_forms = normal_form != label && graph.labels().find(&normal_form).is_some();
        has_both_forms.then(|| {
            message!(
                "{label} is written with two different sequences of characters, which were read as two vertices; if \
                 they are one, spell them alike",
                label = quoted(normal_form)
            )
        })
    })
}

/// Finds two labels that differ only in letter case. Labels of up to `MAX_SHORT_NAME_LENGTH` bytes are exempt.
fn letter_case_warning(graph: &Graph) -> Option<Message> {
    let any_label_has = |is_case: fn(char) -> bool| labels(graph).any(|label| label.chars().any(is_case));
    if !any_label_has(char::is_lowercase) || !any_label_has(char::is_uppercase) {
        return None;
    }
    // Only labels with a capital are stored. An all-lower-case counterpart is looked up in the graph.
    let mut label_by_lowercase = HashMap::default();
    for label in labels(graph) {
        if label.len() <= MAX_SHORT_NAME_LENGTH || !label.chars().any(char::is_uppercase) {
            continue;
        }
        let lowercase = label.to_lowercase();
        let counterpart = if graph.labels().find(&lowercase).is_some() && lowercase != label {
            Some(Cow::Owned(lowercase))
        } else {
            label_by_lowercase.insert(lowercase, label.clone())
        };
        if let Some(counterpart) = counterpart {
            return Some(message!(
                "{label} and {counterpart} differ only in letter case but were read as two vertices; if they are one, \
                 spell them alike",
                label = quoted(&*label),
                counterpart = quoted(&*counterpart)
            ));
        }
    }
    None
}

/// Finds a label such as `NA`, which usually stands for a missing value.
fn missing_marker_warning(graph: &Graph) -> Option<Message> {
    let marker = missing_markers().find(|marker| graph.labels().find(marker).is_some())?;
    Some(message!(
        "{marker} was read as a vertex; if it marks a missing value, remove those rows",
        marker = quoted(marker)
    ))
}

/// Finds a rare word among numeric labels, which suggests that a footer or a header was read as an edge.
fn stray_word_warning(graph: &Graph) -> Option<Message> {
    let is_word = |label: &Cow<str>| !is_plain_integer(label) && !is_number(label.as_bytes());
    let words: Vec<_> = labels(graph).filter(is_word).take(MAX_STRAY_WORDS + 1).collect();
    let first_word = words.first()?;
    let are_rare =
        words.len() <= MAX_STRAY_WORDS && graph.stored_count() >= MIN_VERTICES_PER_STRAY_WORD * words.len();
    are_rare.then(|| {
        message!(
            "{word} was read as a vertex, though nearly all labels are numbers; if its row is a header or a footer, \
             remove it",
            word = quoted(&**first_word)
        )
    })
}

/// Finds a label such as `(0`, the first half of a tuple `(0, 1)` that was split at its comma.
fn open_bracket_warning(graph: &Graph) -> Option<Message> {
    let label = labels(graph).find(|label| label.starts_with(['(', '[']) && !label.contains([')', ']']))?;
    Some(message!(
        "the label {label} has an open bracket; remove the brackets, or put such labels in double quotes",
        label = quoted(&*label)
    ))
}

/// The number ±`digits` × 10^`exponent`, in a canonical form: equal numbers have equal fields. An `f64` would not do,
/// since it rounds different long ids to the same value. Zero is the default, with no digits.
#[derive(PartialEq, Eq, Hash, Default)]
struct ExactDecimal {
    is_negative: bool,
    /// The significant digits, without leading or trailing zeros.
    digits: String,
    exponent: i64,
}

impl ExactDecimal {
    /// Parses a number such as `007`, `-1.50` or `1e+05`.
    fn parse(label: &str) -> Option<Self> {
        let unsigned = label.strip_prefix(['+', '-']).unwrap_or(label);
        let (mantissa, written_exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        if whole.len() + fraction.len() == 0
            || !whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit())
        {
            return None;
        }
        let all_digits = [whole, fraction].concat();
        let trimmed = all_digits.trim_end_matches('0');
        // The decimal point moves from after the digits of `whole` to after those of `trimmed`.
        let exponent =
            i64::from(written_exponent.parse::<i32>().ok()?) + whole.len() as i64 - trimmed.len() as i64;
        let digits = trimmed.trim_start_matches('0').to_owned();
        Some(if digits.is_empty() {
            Self::default()
        } else {
            Self { is_negative: label.starts_with('-'), digits, exponent }
        })
    }
}
