//! The parts of a message that a client may want to spell in its own way.

use crate::diagnostic::Phrase;
use crate::input::{Format, natural};

/// The settings that messages name, by their flags.
#[rustfmt::skip]
const SETTINGS: [&str; 40] = [
    "bipartite", "by", "census", "columns", "combine", "containing", "count", "delimiter", "directed", "draws", "each",
    "edge-colors", "edge-orbits", "estimate", "even-delay", "fdr", "header", "induced", "input-format", "limit", "member",
    "no-header", "null", "orbits", "partial", "role-order", "roles", "sample", "seed", "shape", "shard", "show-shape",
    "shuffles", "sides", "strict", "threads", "trees", "vertex-colors", "vertices", "where",
];

/// The phrases of a `message`, each with its own text.
///
/// ```
/// use graphlets::{Phrase, phrases};
///
/// let found = phrases("line 2: \"--sides\" is odd; try --sides auto");
/// assert_eq!(found[0], (Phrase::Line(2), "line 2"));
/// assert_eq!(found[2..], [(Phrase::Setting("sides", Some("auto")), "--sides auto")]);
/// ```
pub fn phrases(message: &str) -> Vec<(Phrase<'_>, &str)> {
    let (mut all, mut start, mut is_quoted) = (Vec::new(), 0, false);
    let words = |text| (Phrase::Words(text), text);
    for (at, character) in message.char_indices() {
        is_quoted ^= character == '"' && at >= start;
        let begins_a_word = at == 0 || message[..at].ends_with([' ', '(', ';']);
        if at >= start
            && begins_a_word
            && !is_quoted
            && let Some((phrase, length)) = opening(&message[at..])
        {
            all.extend((at > start).then(|| words(&message[start..at])));
            start = at + length;
            all.push((phrase, &message[at..start]));
        }
    }
    all.extend((start < message.len()).then(|| words(&message[start..])));
    all
}

fn first_word(text: &str) -> &str {
    let end = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '-' && c != ',').unwrap_or(text.len());
    text[..end].trim_end_matches(',')
}

/// The phrase that `text` opens with and its length, unless that is mere words.
fn opening(text: &str) -> Option<(Phrase<'_>, usize)> {
    const COMMAND: &str = "`graphlets ";
    if let Some((call, _)) = text.strip_prefix(COMMAND).and_then(|rest| rest.split_once('`')) {
        return Some((Phrase::Command(call), COMMAND.len() + call.len() + 1));
    }
    let word = first_word(text);
    let next = text[word.len()..].strip_prefix(' ').map(first_word);
    let both = word.len() + next.map_or(0, |next| 1 + next.len());
    if word == "line" {
        return Some((Phrase::Line(natural(next?.as_bytes())?), both));
    }
    let name =
        word.strip_prefix("--").filter(|name| SETTINGS.contains(name)).or((word == "-k").then_some("k"))?;
    let value = next.filter(|value| is_value(name, value));
    Some((Phrase::Setting(name, value), if value.is_some() { both } else { word.len() }))
}

/// Whether a `word` after the flag with this `name` is a value of it, and not how the sentence goes on.
fn is_value(name: &str, word: &str) -> bool {
    match name {
        "columns" => word.split(',').filter(|column| natural(column.as_bytes()).is_some()).count() == 2,
        "input-format" => Format::named(word).is_some(),
        "sides" => word == "auto",
        "null" => ["edges", "triads", "colors"].contains(&word),
        "by" => word == "profile",
        _ => false,
    }
}
