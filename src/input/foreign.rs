//! Recognising what we do not read, in order to refuse it by name and with the way forward.

use anyhow::{Result, bail, ensure};
use memchr::memmem;

use super::detect::Head;
use super::text::{starts_with_ignoring_case, words};

const EXPORT: &str = "export it as an edge list, with networkx's write_edgelist for example";
const SAVE_AS_CSV: &str = "save the table as CSV";

/// The first bytes of a file, what that makes it, and what to do.
const SIGNATURES: [(&[u8], &str, &str); 13] = [
    (b"PK\x03\x04", "a zip archive", "unpack it, or pipe it in with `unzip -p`"),
    (b"PK\x05\x06", "an empty zip archive", "download the file again"),
    (b"\xfd7zXZ\0", "compressed with xz", "pipe it in with `xz -dc`"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd", "pipe it in with `zstd -dc`"),
    (b"\x1f\x8b", "gzip inside gzip", "pipe it in with `gzip -dc`"),
    (b"7z\xbc\xaf\x27\x1c", "a 7z archive", "unpack it first"),
    (b"Rar!\x1a\x07", "a RAR archive", "unpack it first"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook (xls) or another Office file", SAVE_AS_CSV),
    (b"PAR1\x15", "a Parquet file", SAVE_AS_CSV),
    (b"MATLAB 5.0 MAT", "a MATLAB file", "save the matrix as Matrix Market"),
    (b"%PDF-", "a PDF document", "look for the data as an edge list"),
    (b"\xff\xfe\0\0", "UTF-32 text", "save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text", "save it as UTF-8"),
];

fn refuse(what: &str, advice: &str) -> Result<()> {
    bail!("this is {what}, which graphlets does not read; {advice}")
}

/// Refuses archives and other formats that announce themselves in their first bytes.
pub fn refuse_by_signature(start: &[u8]) -> Result<()> {
    let holds = |text: &str| memmem::find(start, text.as_bytes()).is_some();
    if start.starts_with(b"PK\x03\x04")
        && (holds("xl/work") || holds("xl/_rels") || holds("[Content_Types].xml"))
    {
        return refuse("an Excel workbook (xlsx), a kind of zip archive", SAVE_AS_CSV);
    }
    if start.starts_with(b"BZh") && matches!(start.get(4..10), Some(b"1AY&SY" | b"\x17rE8P\x90")) {
        return refuse("compressed with bzip2 (bz2)", "pipe it in with `bzip2 -dc`");
    }
    if matches!(start.get(257..263), Some(b"ustar\0" | b"ustar ")) && start[..257].contains(&0) {
        return refuse("a tar archive", "unpack it with `tar -xf` and name the graph file in it");
    }
    match SIGNATURES.iter().find(|(signature, ..)| start.starts_with(signature)) {
        Some((_, what, advice)) => refuse(what, advice),
        None => Ok(()),
    }
}

/// Refuses what is not text: anything with a zero byte, or thick with control characters.
pub fn refuse_binary(start: &[u8]) -> Result<()> {
    let is_control = |byte: &&u8| matches!(byte, 1..=8 | 14..=25 | 28..=31);
    let controls = start.iter().filter(is_control).count();
    ensure!(
        !start.contains(&0) && controls <= 8 + start.len() / 16,
        "this is binary data, with zero bytes or many control characters; convert the graph to an edge list"
    );
    Ok(())
}

/// Refuses the text formats whose lines could pass for edges.
pub fn refuse_text(head: &Head) -> Result<()> {
    let Some((_, first)) = head.rows().next() else { return Ok(()) };
    let first = first.trim_ascii();
    let opening = head.rows().take(20).map(|(_, line)| &line[..line.len().min(1000)]);
    let opening = opening.collect::<Vec<_>>().join(&b' ').to_ascii_lowercase();
    let holds = |text: &str| memmem::find(&opening, text.as_bytes()).is_some();
    let starts = |prefix: &str| starts_with_ignoring_case(first, prefix);
    let tokens: Vec<&[u8]> = words(&opening).take(4).collect();
    let opens_a_block = |keyword: &str, bracket: &str| {
        holds(&format!("{keyword}{bracket}"))
            || tokens.iter().skip(1).any(|token| token.starts_with(bracket.as_bytes()))
    };
    let is_gml_graph = || {
        words(&opening)
            .zip(words(&opening).skip(1))
            .any(|(key, next)| key == b"graph" && next.starts_with(b"["))
            || holds("graph[")
    };
    let is_dot_keyword = matches!(
        tokens.first().map(|token| token.strip_suffix(b"{").unwrap_or(token)),
        Some(b"graph" | b"digraph" | b"strict")
    );
    let is_json =
        matches!(first.first(), Some(b'{' | b'[')) && (first.len() == 1 || holds("\":") || starts("[["));
    let what = match () {
        () if starts("<") && holds("<graphml") => "GraphML",
        () if starts("<") && holds("<gexf") => "GEXF",
        () if starts("<!doctype html") || starts("<html") => {
            return refuse("a web page (HTML)", "download the raw file instead");
        }
        () if starts("<?xml") || (starts("<") && holds("</")) => "XML",
        () if is_json => "JSON",
        () if is_gml_graph() => "GML",
        () if is_dot_keyword && opens_a_block("graph", "{") && !holds("{'") && !holds("{}") => "Graphviz DOT",
        () if starts("dl ") && (holds("n=") || holds("n =")) => "UCINET DL",
        () if starts("nodedef>") => "GDF",
        () if starts(">>graph6<<")
            || starts(">>sparse6<<")
            || head.rows().take(2).all(|(_, line)| is_graph6(line.trim_ascii())) =>
        {
            return refuse(
                "graph6 or sparse6",
                "convert it with nauty's `listg -e`, or networkx's read_graph6 and write_edgelist",
            );
        }
        () => return Ok(()),
    };
    refuse(what, EXPORT)
}

/// A graph6 line is exactly as long as the vertex count at its start demands.
fn is_graph6(line: &[u8]) -> bool {
    let sparse = line.strip_prefix(b":");
    if !sparse.unwrap_or(line).iter().all(|byte| (63..=126).contains(byte)) {
        return false;
    }
    let value = |bytes: &[u8]| bytes.iter().fold(0, |value, &byte| value << 6 | usize::from(byte - 63));
    let (vertices, rest) = match line {
        [b':', _, ..] => return true,
        [b'~', size @ ..] if size.len() > 3 => (value(&size[..3]), size.len() - 3),
        [size @ b'A'..=b'}', rest @ ..] => (value(&[*size]), rest.len()),
        _ => return false,
    };
    // Rows such as `a|b` use the same characters, but have letters and digits on both sides.
    let is_a_row = line.split(|&byte| byte == b'|').count() == 2
        && line.iter().all(|&byte| byte == b'|' || byte.is_ascii_alphabetic());
    (vertices * vertices.saturating_sub(1) / 2).div_ceil(6) == rest && !is_a_row
}
