//! How a label is written in each format.

use super::format::Format;
use crate::graph::is_plain_integer;

/// Appends `label` so that it reads back as itself.
pub fn write(label: &str, format: Format, out: &mut Vec<u8>) {
    match format {
        Format::Text => write_quoted(label, out),
        Format::Csv if needs_guard(label) => write_quoted(&format!("'{label}"), out),
        Format::Csv => write_quoted(label, out),
        Format::Jsonl => {
            serde_json::to_writer(out, label).expect("a string is valid JSON, and a vector takes it")
        }
    }
}

/// The characters that would end a cell or a row of text, and the letters that stand for them.
const BREAKS: [(char, char); 3] = [('\t', 't'), ('\n', 'n'), ('\r', 'r')];

/// The same for a word that does not fill its cell, whose quotes would not protect it. In text, a tab or a line end stands between
/// two quoted pieces, as in `"a"\t"b"`.
pub fn write_in_one_cell(label: &str, format: Format, out: &mut Vec<u8>) {
    if format != Format::Text || !label.contains(BREAKS.map(|(own, _)| own)) {
        return write(label, format, out);
    }
    let escape = |text: String, (own, letter): (char, char)| text.replace(own, &format!("\"\\{letter}\""));
    out.extend_from_slice(
        format!("\"{}\"", BREAKS.into_iter().fold(label.replace('"', "\"\""), escape)).as_bytes(),
    );
}

/// The label in a CSV cell that was written by [`write()`].
pub fn from_csv(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|label| needs_guard(label)).unwrap_or(cell)
}

/// The label that was written as `word` in text.
pub fn from_text(word: &str) -> String {
    let Some(mut rest) = word.strip_prefix('"').and_then(|word| word.strip_suffix('"')) else {
        return word.into();
    };
    let mut label = String::new();
    while let Some((plain, after)) = rest.split_once('"') {
        let escaped =
            |(own, letter): (char, char)| Some((own, after.strip_prefix('\\')?.strip_prefix(letter)?));
        let (meant, after) = BREAKS.into_iter().find_map(escaped).unwrap_or(('"', after));
        label.extend(plain.chars().chain([meant]));
        rest = after.strip_prefix('"').unwrap_or(after);
    }
    label + rest
}

fn write_quoted(label: &str, out: &mut Vec<u8>) {
    let is_plain = label.bytes().all(|byte| byte as i8 > b',' as i8);
    if !is_plain && label.contains(|c: char| c.is_whitespace() || c == ',' || c == '"') {
        out.extend_from_slice(format!("\"{}\"", label.replace('"', "\"\"")).as_bytes());
    } else {
        out.extend_from_slice(label.as_bytes());
    }
}

/// Whether a spreadsheet would run `label` as a formula, unless an apostrophe comes first. A label
/// that looks guarded already gets another, so that no two labels are written alike.
fn needs_guard(label: &str) -> bool {
    let bare = label.trim_start_matches('\'');
    (bare.starts_with('\t') || bare.trim_start().starts_with(['=', '+', '-', '@']))
        && !is_plain_integer(label)
}
