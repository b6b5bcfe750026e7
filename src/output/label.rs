//! Quotes and unquotes labels: the names that users give to vertices, colours and graphs. Listings and tables write
//! labels through this module, and `merge` reads them back through it. No two labels are written alike.
//!
//! ```text
//! label    text      CSV       JSON
//! a        a         a         "a"
//! a b      "a b"     "a b"     "a b"
//! a"b      "a""b"    "a""b"    "a\"b"
//! =a       =a        '=a       "=a"       (the apostrophe keeps a spreadsheet from running a formula)
//! ```

use super::format::Format;
use crate::graph::is_plain_integer;

/// The characters that would end a cell or a row of a text table, each with the letter of its backslash escape.
const ESCAPES: [(char, char); 3] = [('\t', 't'), ('\n', 'n'), ('\r', 'r')];

/// Appends `label` to `out`, quoted as `format` requires.
pub fn write(label: &str, format: Format, out: &mut Vec<u8>) {
    match format {
        Format::Text => write_quoted_if_needed(label, out),
        Format::Csv if needs_formula_guard(label) => write_quoted_if_needed(&format!("'{label}"), out),
        Format::Csv => write_quoted_if_needed(label, out),
        Format::Jsonl => {
            serde_json::to_writer(out, label).expect("a string is valid JSON, and a vector takes it")
        }
    }
}

/// Appends `label` as [`write()`] does, except that in text no raw tab or line break is written. Such a character
/// becomes an escape between two quoted pieces, as in `"a"\t"b"`.
///
/// Use this for a label that may be only part of a cell, where a reader of tab-separated values would ignore its
/// quotes.
pub fn write_escaping_breaks(label: &str, format: Format, out: &mut Vec<u8>) {
    if format != Format::Text || !label.contains(ESCAPES.map(|(character, _)| character)) {
        return write(label, format, out);
    }
    let mut escaped = label.replace('"', "\"\"");
    for (character, letter) in ESCAPES {
        escaped = escaped.replace(character, &format!("\"\\{letter}\""));
    }
    out.extend_from_slice(format!("\"{escaped}\"").as_bytes());
}

/// Returns the label in `cell`, whose quotes have already been removed. In CSV, this drops the apostrophe that
/// [`write()`] puts before a formula. In other formats, `cell` is the label.
pub fn strip_formula_guard(cell: &str, format: Format) -> &str {
    if format != Format::Csv {
        return cell;
    }
    cell.strip_prefix('\'').filter(|label| needs_formula_guard(label)).unwrap_or(cell)
}

/// Returns the label that [`write()`] or [`write_escaping_breaks`] wrote as `word` in the text format.
pub fn unquote_text(word: &str) -> String {
    let Some(mut rest) = word.strip_prefix('"').and_then(|word| word.strip_suffix('"')) else {
        return word.into();
    };
    let mut label = String::new();
    // Each inner quote starts either a doubled quote, `""`, or an escape such as `"\t"`.
    while let Some((plain, after_quote)) = rest.split_once('"') {
        let parse_escape = |(character, letter): (char, char)| {
            Some((character, after_quote.strip_prefix('\\')?.strip_prefix(letter)?))
        };
        let (character, after) = ESCAPES.into_iter().find_map(parse_escape).unwrap_or(('"', after_quote));
        label.push_str(plain);
        label.push(character);
        rest = after.strip_prefix('"').unwrap_or(after);
    }
    label + rest
}

/// Appends `label`, in double quotes and with inner quotes doubled if it has white space, a comma or a quote.
fn write_quoted_if_needed(label: &str, out: &mut Vec<u8>) {
    // A quick test for most labels. ASCII white space and the quote sort below the comma, and as an `i8` so does every
    // byte of a non-ASCII character.
    let is_surely_plain = label.bytes().all(|byte| byte as i8 > b',' as i8);
    if !is_surely_plain && label.contains(|c: char| c.is_whitespace() || c == ',' || c == '"') {
        out.extend_from_slice(format!("\"{}\"", label.replace('"', "\"\"")).as_bytes());
    } else {
        out.extend_from_slice(label.as_bytes());
    }
}

/// Returns whether `label` needs an apostrophe in front in CSV, because a spreadsheet would run it as a formula. A
/// plain integer, such as `-3`, does not. A label that already looks guarded, such as `'=a`, needs another, so that it
/// stays distinct from `=a`.
fn needs_formula_guard(label: &str) -> bool {
    let unguarded = label.trim_start_matches('\'');
    (unguarded.starts_with('\t') || unguarded.trim_start().starts_with(['=', '+', '-', '@']))
        && !is_plain_integer(label)
}
