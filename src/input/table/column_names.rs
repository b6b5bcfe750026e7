//! Recognises the names that people commonly give to the columns of an edge list or a vertex table.
//!
//! Header detection and the choice of the endpoint columns rely on these lists. Names are compared in a normal form,
//! lower case and without blanks or punctuation, so `From Node_ID` is `fromnodeid`. Every list entry must be in that
//! form. Two columns are named as the endpoints if they are either
//!
//! - a known pair, perhaps with the same vertex words around both: `source`/`target`, `FromNodeId`/`ToNodeId`; or
//! - one name, numbered in two ways: `protein1`/`protein2`, `Gene A`/`Gene B`.

use crate::input::fields::Fields;

/// Names for the tail and the head of an edge. If a header has several of these pairs, the earliest here wins.
#[rustfmt::skip]
const ENDPOINT_PAIRS: [(&str, &str); 27] = [
    ("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("src", "tgt"), ("src", "trg"),
    ("src", "target"), ("source", "dest"), ("source", "destination"), ("origin", "dest"),
    ("origin", "destination"), ("sender", "receiver"), ("sender", "recipient"), ("bait", "prey"),
    ("regulator", "target"), ("tf", "target"), ("citing", "cited"), ("parent", "child"), ("ego", "alter"),
    ("subject", "object"), ("head", "tail"), ("pre", "post"), ("presynaptic", "postsynaptic"),
    ("follower", "followee"), ("follower", "followed"), ("u", "v"), ("i", "j"),
];

/// A pair that names times as often as endpoints, and is therefore tried after numbered names.
const AMBIGUOUS_ENDPOINT_PAIR: (&str, &str) = ("start", "end");

/// Words for a vertex or for its label.
#[rustfmt::skip]
const VERTEX_WORDS: [&str; 31] = [
    "node", "vertex", "id", "name", "label", "gene", "protein", "prot", "interactor", "symbol", "uniprot",
    "ensembl", "user", "author", "person", "actor", "character", "item", "entity", "city", "airport",
    "species", "column", "col", "var", "end", "root", "neuron", "cell", "pt", "partner",
];

/// The characters that number the first and the second endpoint in names such as `node1` and `node2`.
const NUMBERINGS: [(u8, u8); 6] =
    [(b'1', b'2'), (b'a', b'b'), (b'0', b'1'), (b'x', b'y'), (b'i', b'j'), (b'u', b'v')];

/// Names of columns in an edge list that are not endpoints. The empty name and `unnamed0` are pandas' index column.
#[rustfmt::skip]
const ATTRIBUTE_NAMES: [&str; 24] = [
    "", "id", "index", "idx", "no", "nr", "row", "rowid", "rownames", "unnamed0", "edge", "edgeid", "eid",
    "weight", "score", "type", "interaction", "relation", "sign", "time", "timestamp", "date", "year",
    "layer",
];

/// Names of columns in which 0 may mean that there is no edge.
const STRENGTH_NAMES: [&str; 10] =
    ["label", "weight", "value", "interaction", "link", "edge", "exists", "connected", "count", "freq"];

/// A name that contains one of these words is that of a time.
const TIME_WORDS: [&str; 8] = ["time", "date", "year", "month", "week", "day", "step", "snapshot"];

/// Limits on the work for a huge first row: the number of columns that are searched for the endpoints, the bytes that
/// are used of each name, and the length of a run of vertex words.
const MAX_COLUMNS: usize = 64;
const MAX_NAME_BYTES: usize = 100;
const MAX_VERTEX_WORDS_BYTES: usize = 31;

/// A shorter vertex word, such as `id` or `col`, begins too many unrelated names to count as a prefix.
const MIN_PREFIX_WORD_BYTES: usize = 4;

/// Returns the positions of the two fields of `header` that are named as the endpoints, in ascending order.
pub fn find_endpoint_columns(header: &Fields) -> Option<[usize; 2]> {
    find_tail_and_head(header).map(|[tail, head]| [tail.min(head), tail.max(head)])
}

/// Returns the positions of the two fields of `header` that are named as the endpoints, with the tail of an arc first.
/// For `target,source` that is `[1, 0]`.
pub fn find_tail_and_head(header: &Fields) -> Option<[usize; 2]> {
    let names: Vec<String> = header
        .iter()
        .take(MAX_COLUMNS)
        .map(|name| normalize(&name[..name.len().min(MAX_NAME_BYTES)]))
        .collect();
    let find_columns = |is_match: &dyn Fn(&str, &str) -> bool| {
        let mut pairs = (0..names.len()).flat_map(|tail| (0..names.len()).map(move |head| [tail, head]));
        pairs.find(|&[tail, head]| is_match(&names[tail], &names[head]))
    };
    // Elsewhere, `id` numbers the rows.
    let is_tree_header =
        matches!(&names[..], [id, parent, ..] if id == "id" && (parent == "parent" || parent == "parentid"));
    let find_known_pair = |pair: (&str, &str)| find_columns(&|tail, head| matches_pair(tail, head, pair));
    ENDPOINT_PAIRS
        .into_iter()
        .find_map(find_known_pair)
        .or_else(|| find_columns(&is_numbered_pair))
        .or_else(|| find_known_pair(AMBIGUOUS_ENDPOINT_PAIR))
        .or_else(|| is_tree_header.then_some([0, 1]))
}

/// Whether a column with this name, such as `id` or `Gene Symbol`, holds vertex labels in a vertex table.
pub fn is_vertex_name(name: &[u8]) -> bool {
    let name = normalize(name);
    !name.is_empty() && is_only_vertex_words(&name)
}

/// Whether a column with this name, such as `id` or `weight`, is not an endpoint in an edge list.
pub fn is_attribute_name(name: &[u8]) -> bool {
    ATTRIBUTE_NAMES.contains(&normalize(name).as_str())
}

/// Whether a column with this name, such as `label` or `weight`, says how strong an edge is, or whether it exists.
pub fn is_strength_name(name: &[u8]) -> bool {
    STRENGTH_NAMES.contains(&normalize(name).as_str())
}

/// Whether the name is like `user_id` or `Movie ID`.
pub fn is_id_name(name: &[u8]) -> bool {
    let name = normalize(name);
    ["id", "idx", "index"]
        .iter()
        .any(|suffix| name.strip_suffix(suffix).is_some_and(|thing| !thing.is_empty()))
}

/// Whether the name alone shows its column to hold endpoints, whatever the other endpoint is called.
pub fn is_endpoint_name(name: &[u8]) -> bool {
    matches!(normalize(name).as_str(), "source" | "target")
}

/// Whether a column with this name holds times or dates.
pub fn is_time_name(name: &[u8]) -> bool {
    let name = normalize(name);
    matches!(name.as_str(), "t" | "ts") || TIME_WORDS.iter().any(|word| name.contains(word))
}

/// Converts `name` to lower case, and removes all ASCII characters but letters and digits. Each non-ASCII byte stays as
/// one character, so that the name cannot match a list by losing it.
fn normalize(name: &[u8]) -> String {
    name.iter()
        .filter(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii())
        .map(|byte| char::from(byte.to_ascii_lowercase()))
        .collect()
}

/// Whether `text` is a concatenation of zero or more [`VERTEX_WORDS`], such as `nodeid`.
fn is_only_vertex_words(text: &str) -> bool {
    text.is_empty()
        || (text.len() <= MAX_VERTEX_WORDS_BYTES
            && VERTEX_WORDS.iter().any(|word| text.strip_prefix(word).is_some_and(is_only_vertex_words)))
}

/// Whether the normalised names `tail` and `head` are `tail_word` and `head_word` with the same vertex words around
/// both, as `fromnodeid` and `tonodeid` are for `from` and `to`.
fn matches_pair(tail: &str, head: &str, (tail_word, head_word): (&str, &str)) -> bool {
    tail.match_indices(tail_word).any(|(position, _)| {
        let (prefix, suffix) = (&tail[..position], &tail[position + tail_word.len()..]);
        head.strip_prefix(prefix).and_then(|rest| rest.strip_suffix(suffix)) == Some(head_word)
            && is_only_vertex_words(prefix)
            && is_only_vertex_words(suffix)
    })
}

/// Whether two normalised names differ in exactly one character, which is one of the [`NUMBERINGS`], and the text
/// before it starts or ends with a vertex word. R's default names `V1`/`V2` and `X1`/`X2` count too.
fn is_numbered_pair(first: &str, second: &str) -> bool {
    let mut differences = first.bytes().zip(second.bytes()).enumerate().filter(|(_, (a, b))| a != b);
    let (Some((position, numbering)), None) = (differences.next(), differences.next()) else { return false };
    if first.len() != second.len() || !NUMBERINGS.contains(&numbering) {
        return false;
    }
    let prefix = &first[..position];
    let prefix_has = |word: &&str| {
        prefix.ends_with(word) || (word.len() >= MIN_PREFIX_WORD_BYTES && prefix.starts_with(word))
    };
    matches!(first, "v1" | "x1") || VERTEX_WORDS.iter().any(prefix_has)
}
