//! What people call the columns of an edge list.

use crate::input::fields::Fields;

/// Names of the two ends, the most telling first.
#[rustfmt::skip]
const ENDS: [(&str, &str); 28] = [
    ("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("src", "tgt"), ("src", "trg"),
    ("src", "target"), ("source", "dest"), ("source", "destination"), ("origin", "dest"),
    ("origin", "destination"), ("sender", "receiver"), ("sender", "recipient"), ("bait", "prey"),
    ("regulator", "target"), ("tf", "target"), ("citing", "cited"), ("parent", "child"), ("ego", "alter"),
    ("subject", "object"), ("head", "tail"), ("pre", "post"), ("presynaptic", "postsynaptic"),
    ("follower", "followee"), ("follower", "followed"), ("u", "v"), ("i", "j"), ("start", "end"),
];

/// Words for a vertex, which may stand beside a name above or be numbered: `FromNodeId`, `gene_a`.
#[rustfmt::skip]
const VERTICES: [&str; 31] = [
    "node", "vertex", "id", "name", "label", "gene", "protein", "prot", "interactor", "symbol", "uniprot",
    "ensembl", "user", "author", "person", "actor", "character", "item", "entity", "city", "airport",
    "species", "column", "col", "var", "end", "root", "neuron", "cell", "pt", "partner",
];

/// How the two ends are numbered.
const NUMBERINGS: [(u8, u8); 6] =
    [(b'1', b'2'), (b'a', b'b'), (b'0', b'1'), (b'x', b'y'), (b'i', b'j'), (b'u', b'v')];

/// Columns that describe a row and are no end of it.
#[rustfmt::skip]
const ATTRIBUTES: [&str; 24] = [
    "", "id", "index", "idx", "no", "nr", "row", "rowid", "rownames", "unnamed0", "edge", "edgeid", "eid",
    "weight", "score", "type", "interaction", "relation", "sign", "time", "timestamp", "date", "year",
    "layer",
];

/// A name without its case, blanks and punctuation.
fn normal(name: &[u8]) -> String {
    name.iter()
        .filter(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii())
        .map(|byte| char::from(byte.to_ascii_lowercase()))
        .collect()
}

/// Whether `text` is nothing but words for a vertex.
fn is_filler(text: &str) -> bool {
    text.is_empty()
        || (text.len() < 32 && VERTICES.iter().any(|word| text.strip_prefix(word).is_some_and(is_filler)))
}

fn is_pair(a: &str, b: &str, (first, second): (&str, &str)) -> bool {
    a.match_indices(first).any(|(at, _)| {
        let (before, after) = (&a[..at], &a[at + first.len()..]);
        b.strip_prefix(before).and_then(|rest| rest.strip_suffix(after)) == Some(second)
            && is_filler(before)
            && is_filler(after)
    })
}

/// Whether the names differ only in a number, as `protein1` and `protein2` or R's `V1` and `V2` do.
fn is_numbered_pair(a: &str, b: &str) -> bool {
    let mut differences = a.bytes().zip(b.bytes()).enumerate().filter(|(_, (a, b))| a != b);
    let (Some((at, numbers)), None) = (differences.next(), differences.next()) else { return false };
    if a.len() != b.len() || !NUMBERINGS.contains(&numbers) {
        return false;
    }
    let stem = &a[..at];
    matches!(a, "v1" | "x1")
        || VERTICES.iter().any(|word| stem.ends_with(word) || (word.len() > 3 && stem.starts_with(word)))
}

/// The two columns that are named as the ends of an edge, from left to right.
pub fn find_ends(names: &Fields) -> Option<[usize; 2]> {
    find_tail_and_head(names).map(|[a, b]| [a.min(b), a.max(b)])
}

/// The same, with the start of an arc first.
pub fn find_tail_and_head(names: &Fields) -> Option<[usize; 2]> {
    let names: Vec<String> = names.iter().take(64).map(|name| normal(&name[..name.len().min(100)])).collect();
    let find = |fits: &dyn Fn(&str, &str) -> bool| {
        let mut pairs = (0..names.len()).flat_map(|a| (0..names.len()).map(move |b| [a, b]));
        pairs.find(|&[a, b]| fits(&names[a], &names[b]))
    };
    let named = |ends: &[(&str, &str)]| ends.iter().find_map(|&ends| find(&|a, b| is_pair(a, b, ends)));
    // `start` and `end` are as often times as they are vertices.
    let (telling, vague) = ENDS.split_at(ENDS.len() - 1);
    named(telling).or_else(|| find(&is_numbered_pair)).or_else(|| named(vague))
}

/// Whether a column with this name holds the labels of vertices.
pub fn is_vertex(name: &[u8]) -> bool {
    let name = normal(name);
    !name.is_empty() && is_filler(&name)
}

/// Whether a column with this name holds something about the edge, and not one of its ends.
pub fn is_attribute(name: &[u8]) -> bool {
    ATTRIBUTES.contains(&normal(name).as_str())
}

/// Whether a column with this name says when.
pub fn is_time(name: &[u8]) -> bool {
    let name = normal(name);
    matches!(name.as_str(), "t" | "ts")
        || ["time", "date", "year", "month", "week", "day", "step", "snapshot"]
            .iter()
            .any(|word| name.contains(word))
}
