//! Parses the single lines of a Pajek file, for the modules that read its sections.
//!
//! ```text
//! *Network "my friends"       a section line: an asterisk, a keyword in any letter case, and perhaps a title
//! *Vertices 2
//! 1 "Ann Lee" 0.1 0.2         a row of the section; here a vertex's number, its name, and drawing instructions
//! ```

use anyhow::Result;

use crate::input::source::Lines;
use crate::input::text::words;

/// Returns the letters after the asterisk of a section line, in lower case, or `None` for any other `line`.
pub fn section_keyword(line: &[u8]) -> Option<Vec<u8>> {
    let rest = line.trim_ascii_start().strip_prefix(b"*")?;
    Some(rest.iter().take_while(|byte| byte.is_ascii_alphabetic()).map(u8::to_ascii_lowercase).collect())
}

/// Returns `line` without its first word, trimmed.
pub fn after_first_word(line: &[u8]) -> &[u8] {
    line.trim_ascii()[words(line).next().map_or(0, <[u8]>::len)..].trim_ascii()
}

/// Returns what follows the first word of `line`, without any double quotes around it.
pub fn title(line: &[u8]) -> &[u8] {
    let rest = after_first_word(line);
    rest.strip_prefix(b"\"").and_then(|rest| rest.strip_suffix(b"\"")).unwrap_or(rest)
}

/// Returns the next row of the current section, skipping blank lines and comments. Returns `None` at the end of the
/// file, and at the next section line, which is left unread.
pub fn next_row<'a>(lines: &'a mut Lines<'_>) -> Result<Option<&'a [u8]>> {
    lines.next_content_unless(|line| line.trim_ascii_start().starts_with(b"*"))
}

/// Parses the vertex name at the start of `text`: one word, or any text in double quotes. The name is empty if `text`
/// is empty or a comment. Returns `None` if an opening quote is never closed.
///
/// Pajek has no escape for a quote within a name, so writers double it or leave it bare. Both are read:
///
/// ```text
/// "5"" disk"                    5" disk
/// "The "Big" One" ic "Red"      The "Big" One
/// ```
pub fn parse_vertex_name(text: &[u8]) -> Option<Vec<u8>> {
    let Some(text) = text.strip_prefix(b"\"") else {
        let word = words(text).next().filter(|&word| word != b"#" && word != b"%");
        return Some(word.unwrap_or_default().to_vec());
    };
    let name = &text[..find_closing_quote(text)?];
    // If every inner quote is doubled, every second piece between quotes is empty, and dropping those undoubles them.
    let pieces: Vec<&[u8]> = name.split(|&byte| byte == b'"').collect();
    let are_quotes_doubled =
        pieces.len() % 2 == 1 && pieces.iter().skip(1).step_by(2).all(|between| between.is_empty());
    let step = if are_quotes_doubled { 2 } else { 1 };
    Some(pieces.into_iter().step_by(step).collect::<Vec<_>>().join(&b'"'))
}

/// Returns the index of the quote that closes a name, in the `text` after the opening quote.
///
/// The candidates are the quotes before white space or the end. The first one that has an even number of quotes both
/// before and after it is taken, or else the last.
fn find_closing_quote(text: &[u8]) -> Option<usize> {
    let quotes: Vec<usize> = memchr::memchr_iter(b'"', text).collect();
    let mut last_candidate = None;
    for (quotes_before, &index) in quotes.iter().enumerate() {
        if text.get(index + 1).is_none_or(u8::is_ascii_whitespace) {
            let quotes_after = quotes.len() - quotes_before - 1;
            if quotes_before.is_multiple_of(2) && quotes_after.is_multiple_of(2) {
                return Some(index);
            }
            last_candidate = Some(index);
        }
    }
    last_candidate
}
