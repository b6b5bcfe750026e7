//! The lines of a Pajek file.

use anyhow::Result;

use crate::input::source::Lines;
use crate::input::text::words;

/// The keyword of a line that opens a section, in lower case.
pub fn keyword(line: &[u8]) -> Option<Vec<u8>> {
    let rest = line.trim_ascii_start().strip_prefix(b"*")?;
    Some(rest.iter().take_while(|byte| byte.is_ascii_alphabetic()).map(u8::to_ascii_lowercase).collect())
}

pub fn after_first_word(line: &[u8]) -> &[u8] {
    line.trim_ascii()[words(line).next().map_or(0, <[u8]>::len)..].trim_ascii()
}

/// What follows the keyword, without its quotes.
pub fn title(line: &[u8]) -> &[u8] {
    let rest = after_first_word(line);
    rest.strip_prefix(b"\"").and_then(|rest| rest.strip_suffix(b"\"")).unwrap_or(rest)
}

/// The next line of this section.
pub fn next_row<'a>(lines: &'a mut Lines<'_>) -> Result<Option<&'a [u8]>> {
    lines.next_content_unless(|line| line.trim_ascii_start().starts_with(b"*"))
}
