//! Recognising what we do not read, in order to refuse it by name and with the way forward.

use anyhow::Result;
use foldhash::HashSet;
use memchr::memmem;

use super::source::{Head, refuse};
use super::text::{is_number, natural, starts_with_ignoring_case, words};

const EXPORT: &str = "save it as GraphML, or as CSV with an edge a row";

/// Refuses the text formats whose lines could pass for edges.
pub fn refuse_text(head: &Head, extension: &str) -> Result<()> {
    let Some((_, first)) = head.rows().next() else { return Ok(()) };
    let first = first.trim_ascii();
    let opening = head.rows().take(200).map(|(_, line)| &line[..line.len().min(1000)]);
    let opening = opening.collect::<Vec<_>>().join(&b'\n').to_ascii_lowercase();
    let holds = |text: &str| memmem::find(&opening, text.as_bytes()).is_some();
    let starts = |prefix: &str| starts_with_ignoring_case(first, prefix);
    let is_json =
        matches!(first.first(), Some(b'{' | b'[')) && (first.len() == 1 || holds("\":") || starts("[["));
    let is_lemon =
        |word: &[u8]| matches!(word, b"@nodes" | b"@edges" | b"@arcs" | b"@red_nodes" | b"@attributes");
    let what = match () {
        () if starts("<!doctype html") || starts("<html") => {
            return refuse("a web page (HTML)", "download the raw file instead");
        }
        () if starts("<number of") || (starts("<") && holds("<end of metadata>")) => {
            return refuse("a TNTP road network", "keep its table with `sed '1,/^~/d'`");
        }
        () if starts("<?xml") || (starts("<") && holds("</")) => "XML of an unknown kind",
        () if is_json => "JSON of an unknown kind",
        () if starts("ccopy_reg") || (first == b"(dp0" || first == b"(lp0") => {
            return refuse(
                "a Python pickle",
                "if you trust it, load it in Python and pass the graph to the graphlets package",
            );
        }
        () if is_dot(&opening) => "Graphviz DOT",
        () if starts("dl") && words(&opening).next() == Some(b"dl") && (holds("n=") || holds("n =")) => {
            "UCINET DL"
        }
        () if starts("nodedef>") => "GDF",
        () if words(first).next().is_some_and(is_lemon)
            && (words(first).count() == 1 || extension == "lgf") =>
        {
            "LEMON's graph format"
        }
        () if is_lgl(head, extension == "lgl") => "LGL",
        () => return Ok(()),
    };
    refuse(what, EXPORT)
}

fn is_dot(mut text: &[u8]) -> bool {
    let after = |text: &'_ [u8], end: &[u8]| memmem::find(text, end).map_or(text.len(), |at| at + end.len());
    loop {
        text = text.trim_ascii_start();
        match text {
            [b'/', b'/', ..] => text = &text[after(text, b"\n")..],
            [b'/', b'*', ..] => text = &text[after(text, b"*/")..],
            _ => break,
        }
    }
    let Some(brace) = memchr::memchr(b'{', text) else { return false };
    let is_keyword = matches!(words(&text[..brace]).next(), Some(b"graph" | b"digraph" | b"strict"));
    let is_named = words(&text[..brace]).count() <= 3 || text[..brace].trim_ascii_end().ends_with(b"\"");
    // Not the attributes of an edge from a vertex that is called `graph`.
    is_keyword && is_named && !matches!(text.get(brace + 1), Some(b'\'' | b'}'))
}

/// LGL has a line `# vertex`, then a line `neighbour [weight]` for each of its edges.
fn is_lgl(head: &Head, has_extension: bool) -> bool {
    fn hub(line: &[u8]) -> Option<&[u8]> {
        let mut words = words(line.strip_prefix(b"# ")?);
        words.next().filter(|_| words.next().is_none())
    }
    let Some(mut present) = head.comments.last().and_then(|line| hub(line)) else { return false };
    let (mut hubs, mut neighbors, mut could_be_pairs, mut has_weights) =
        (vec![present], HashSet::default(), true, true);
    for line in &head.lines {
        match (hub(line), &words(line).take(3).collect::<Vec<_>>()[..]) {
            (Some(next), _) => {
                present = next;
                hubs.push(next);
            }
            (_, []) => {}
            (_, [neighbor, weight @ ..])
                if *neighbor != present
                    && weight.len() < 2
                    && weight.iter().all(|weight| is_number(weight)) =>
            {
                could_be_pairs &= natural(neighbor).is_some()
                    && weight.first().is_some_and(|weight| natural(weight).is_some());
                has_weights &= !weight.is_empty();
                neighbors.insert(*neighbor);
            }
            _ => return has_extension,
        }
    }
    has_extension
        || (hubs.len() > 1
            && !could_be_pairs
            && (!has_weights || hubs.iter().any(|hub| neighbors.contains(hub))))
}
