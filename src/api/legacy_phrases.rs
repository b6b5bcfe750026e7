//! The deprecated [`phrases`], which finds flags and line numbers in the English text of a message.
//!
//! Nothing in this project calls it: a [`Message`](crate::Message) has its phrases as data. It stays for the programs
//! that use it, and must go on splitting any text as it does. So its list of flags is closed.

use crate::diagnostic::Phrase;
use crate::input::{Format, parse_natural};

/// The long flags that are recognised, without their dashes.
#[rustfmt::skip]
const FLAGS: [&str; 40] = [
    "bipartite", "by", "census", "columns", "combine", "containing", "count", "delimiter", "directed", "draws", "each",
    "edge-colors", "edge-orbits", "estimate", "even-delay", "fdr", "header", "induced", "input-format", "limit", "member",
    "no-header", "null", "orbits", "partial", "role-order", "roles", "sample", "seed", "shape", "shard", "show-shape",
    "shuffles", "sides", "strict", "threads", "trees", "vertex-colors", "vertices", "where",
];

/// Splits the text of a `message` into phrases, each with the text that it covers. Whatever stands in double quotes is
/// taken for plain words.
///
/// ```
/// # #![allow(deprecated)]
/// use graphlets::{Phrase, phrases};
///
/// let found = phrases("line 2: \"--sides\" is odd; try --sides auto");
/// assert_eq!(found[0], (Phrase::Line(2), "line 2"));
/// assert_eq!(found[2..], [(Phrase::Setting("sides", Some("auto")), "--sides auto")]);
/// ```
#[deprecated(note = "use `Error::message` or `Remark::message`, and then `Message::phrases`")]
pub fn phrases(message: &str) -> Vec<(Phrase<'_>, &str)> {
    let mut found = Vec::new();
    // The end of the text that `found` covers.
    let mut covered = 0;
    let mut is_quoted = false;
    let words = |text| (Phrase::Words(text), text);
    for (index, character) in message.char_indices() {
        if index < covered {
            continue;
        }
        if character == '"' {
            is_quoted = !is_quoted;
        }
        let begins_a_word = index == 0 || message[..index].ends_with([' ', '(', ';']);
        if begins_a_word
            && !is_quoted
            && let Some((phrase, length)) = leading_phrase(&message[index..])
        {
            if index > covered {
                found.push(words(&message[covered..index]));
            }
            covered = index + length;
            found.push((phrase, &message[index..covered]));
        }
    }
    if covered < message.len() {
        found.push(words(&message[covered..]));
    }
    found
}

/// Returns the flag, call or line number with which `text` begins, and its length in bytes.
fn leading_phrase(text: &str) -> Option<(Phrase<'_>, usize)> {
    const CALL_START: &str = "`graphlets ";
    if let Some((call, _)) = text.strip_prefix(CALL_START).and_then(|rest| rest.split_once('`')) {
        return Some((Phrase::Command(call), CALL_START.len() + call.len() + "`".len()));
    }
    let word = first_word(text);
    let next_word = text[word.len()..].strip_prefix(' ').map(first_word);
    let length_of_both = word.len() + next_word.map_or(0, |next| " ".len() + next.len());
    if word == "line" {
        return Some((Phrase::Line(parse_natural(next_word?.as_bytes())?), length_of_both));
    }
    let flag =
        word.strip_prefix("--").filter(|flag| FLAGS.contains(flag)).or((word == "-k").then_some("k"))?;
    let argument = next_word.filter(|next| is_argument(flag, next));
    Some((Phrase::Setting(flag, argument), if argument.is_some() { length_of_both } else { word.len() }))
}

/// Returns the letters, digits, hyphens and inner commas with which `text` begins.
fn first_word(text: &str) -> &str {
    let end = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '-' && c != ',').unwrap_or(text.len());
    text[..end].trim_end_matches(',')
}

/// Whether the `word` after `flag` is its argument, and not the next word of the sentence.
fn is_argument(flag: &str, word: &str) -> bool {
    match flag {
        "columns" => word.split(',').filter(|column| parse_natural(column.as_bytes()).is_some()).count() == 2,
        "input-format" => Format::named(word).is_some(),
        "sides" => word == "auto",
        "null" => ["edges", "triads", "colors"].contains(&word),
        "by" => word == "profile",
        _ => false,
    }
}
