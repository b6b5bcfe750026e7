//! Recognises text formats that have no reader, so that they are refused by name and with advice.
//!
//! Almost any text can be split into rows of two fields, so without this check an HTML page or a DOT file would be read
//! as a meaningless edge list. Format detection calls it before it tries the formats that have no signature, and so
//! does the reader of the `--vertices` table. Binary formats are refused earlier, in `source/`.
//!
//! A `FileHead` is a sample of the input: the comments that open it, and the lines that follow them. Its `rows` are
//! those lines, numbered, without blank lines and comments. `refuse_format` always returns an error.

use anyhow::Result;
use foldhash::HashSet;
use memchr::memmem;

use super::source::{FileHead, refuse_format};
use super::text::{is_number, parse_natural, starts_with_ignoring_case, words};

const EXPORT_ADVICE: &str = "save it as GraphML, or as CSV with an edge a row";

/// Keywords are searched for in this many first lines, and in this many first bytes of each.
const SEARCHED_LINES: usize = 200;
const SEARCHED_BYTES_PER_LINE: usize = 1000;

/// Fails if the input is in a known text format that has no reader. `extension` is in lower case, without its dot. The
/// caller must have ruled out the supported XML and JSON formats.
pub fn refuse_unsupported_text(head: &FileHead, extension: &str) -> Result<()> {
    let Some((_, first_line)) = head.rows().next() else { return Ok(()) };
    let first_line = first_line.trim_ascii();
    let searched_lines =
        head.rows().take(SEARCHED_LINES).map(|(_, line)| &line[..line.len().min(SEARCHED_BYTES_PER_LINE)]);
    let lowercase_text = searched_lines.collect::<Vec<_>>().join(&b'\n').to_ascii_lowercase();
    let contains = |keyword: &str| memmem::find(&lowercase_text, keyword.as_bytes()).is_some();
    let starts_with = |prefix: &str| starts_with_ignoring_case(first_line, prefix);

    if starts_with("<!doctype html") || starts_with("<html") {
        refuse_format("a web page (HTML)", "download the raw file instead")
    } else if starts_with("<number of") || (starts_with("<") && contains("<end of metadata>")) {
        refuse_format("a TNTP road network", "keep its table with `sed '1,/^~/d'`")
    } else if starts_with("<?xml") || (starts_with("<") && contains("</")) {
        refuse_format("XML of an unknown kind", EXPORT_ADVICE)
    } else if matches!(first_line.first(), Some(b'{' | b'['))
        && (first_line.len() == 1 || contains("\":") || starts_with("[["))
    {
        refuse_format("JSON of an unknown kind", EXPORT_ADVICE)
    } else if starts_with("ccopy_reg") || first_line == b"(dp0" || first_line == b"(lp0" {
        // In pickle's text protocol, these open an object, a dictionary and a list.
        refuse_format(
            "a Python pickle",
            "if you trust it, load it in Python and pass the graph to the graphlets package",
        )
    } else if is_dot(&lowercase_text) {
        refuse_format("Graphviz DOT", EXPORT_ADVICE)
    } else if starts_with("dl")
        && words(&lowercase_text).next() == Some(b"dl")
        && (contains("n=") || contains("n ="))
    {
        refuse_format("UCINET DL", EXPORT_ADVICE)
    } else if starts_with("nodedef>") {
        refuse_format("GDF", EXPORT_ADVICE)
    } else if is_lemon(first_line, extension == "lgf") {
        refuse_format("LEMON's graph format", EXPORT_ADVICE)
    } else if is_lgl(head, extension == "lgl") {
        refuse_format("LGL", EXPORT_ADVICE)
    } else {
        Ok(())
    }
}

/// Whether lower-case `text` opens like `strict digraph name {`, after any comments.
fn is_dot(text: &[u8]) -> bool {
    let text = skip_c_comments(text);
    let Some(brace) = memchr::memchr(b'{', text) else { return false };
    let declaration = &text[..brace];
    let starts_with_keyword = matches!(words(declaration).next(), Some(b"graph" | b"digraph" | b"strict"));
    // Two keywords and a name are three words, unless the name is quoted.
    let has_at_most_a_name = words(declaration).count() <= 3 || declaration.trim_ascii_end().ends_with(b"\"");
    // `graph b {'weight': 1}` is a networkx edge from a vertex that is called `graph`.
    let opens_dictionary = matches!(text.get(brace + 1), Some(b'\'' | b'}'));
    starts_with_keyword && has_at_most_a_name && !opens_dictionary
}

/// Returns `text` without its leading white space, `// ...` comments and `/* ... */` comments.
fn skip_c_comments(mut text: &[u8]) -> &[u8] {
    loop {
        text = text.trim_ascii_start();
        let terminator: &[u8] = match text {
            [b'/', b'/', ..] => b"\n",
            [b'/', b'*', ..] => b"*/",
            _ => return text,
        };
        let end = memmem::find(text, terminator).map_or(text.len(), |position| position + terminator.len());
        text = &text[end..];
    }
}

/// Whether `first_line` opens a section of LEMON's format. `@nodes x` could be an edge, so a line of several words
/// counts only if the file has the extension `.lgf`.
fn is_lemon(first_line: &[u8], has_extension: bool) -> bool {
    let is_section =
        |word: &[u8]| matches!(word, b"@nodes" | b"@edges" | b"@arcs" | b"@red_nodes" | b"@attributes");
    words(first_line).next().is_some_and(is_section) && (words(first_line).count() == 1 || has_extension)
}

/// Whether the input is in the format of Large Graph Layout. There a line `# vertex` opens the block of a vertex, and
/// each line `neighbour [weight]` in the block is an edge:
///
/// ```text
/// # a
/// b 0.5
/// c 2
/// # b
/// c 1
/// ```
///
/// The last opening comment must be such a line. Without the extension `.lgl`, the sample must also be unlike an edge
/// list with one-word comments.
fn is_lgl(head: &FileHead, has_extension: bool) -> bool {
    let Some(mut current_vertex) = head.comments.last().and_then(|line| lgl_block_vertex(line)) else {
        return false;
    };
    if has_extension {
        return true;
    }
    let mut block_vertices = vec![current_vertex];
    let mut neighbors = HashSet::default();
    let mut are_all_integer_pairs = true;
    let mut all_have_weights = true;
    for line in &head.lines {
        if let Some(vertex) = lgl_block_vertex(line) {
            current_vertex = vertex;
            block_vertices.push(vertex);
            continue;
        }
        let (neighbor, weight) = match words(line).take(3).collect::<Vec<_>>()[..] {
            [] => continue,
            [neighbor] => (neighbor, None),
            [neighbor, weight] if is_number(weight) => (neighbor, Some(weight)),
            _ => return false,
        };
        if neighbor == current_vertex {
            return false;
        }
        are_all_integer_pairs &=
            parse_natural(neighbor).is_some() && weight.and_then(parse_natural).is_some();
        all_have_weights &= weight.is_some();
        neighbors.insert(neighbor);
    }
    // If every line has two fields, the comments could be mere remarks, unless one of them names a neighbour.
    block_vertices.len() > 1
        && !are_all_integer_pairs
        && (!all_have_weights || block_vertices.iter().any(|vertex| neighbors.contains(vertex)))
}

/// Returns the vertex of a line `# vertex`, which has exactly one word after the `#`.
fn lgl_block_vertex(line: &[u8]) -> Option<&[u8]> {
    let mut words = words(line.strip_prefix(b"# ")?);
    let vertex = words.next()?;
    words.next().is_none().then_some(vertex)
}
