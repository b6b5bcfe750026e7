//! Splits a Python dictionary literal into its keys and values, without evaluating anything.
//!
//! networkx writes such a literal after each edge of an edge list, and the header of an npy file is one too:
//!
//! ```text
//! {'weight': 3, 'color': 'red', 'pos': (1, 2), 'p': np.float64(0.5)}
//! ```
//!
//! This gives `weight` = `3`, `color` = `red`, `pos` = `(1, 2)` and `p` = `0.5`. The parser never fails: malformed text
//! gives odd entries or none. Escapes in strings are left as they are.

/// Returns each `[key, value]` of the dictionary in `literal`, without quotes. Text that is not enclosed in braces has
/// no entries.
pub fn entries(literal: &[u8]) -> impl Iterator<Item = [&[u8]; 2]> {
    let mut rest =
        literal.trim_ascii().strip_prefix(b"{").and_then(|rest| rest.strip_suffix(b"}")).unwrap_or_default();
    std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        let (key, after_key) = split_at_top_level(rest, b':');
        let (value, after_value) = split_at_top_level(after_key, b',');
        rest = after_value;
        Some([unwrap_literal(key), unwrap_literal(value)])
    })
}

/// Returns the text before and after the first `separator` that is outside strings and brackets. Without such a
/// separator, all of `text` is before it.
fn split_at_top_level(text: &[u8], separator: u8) -> (&[u8], &[u8]) {
    // The quote character of the string that is open, if any.
    let mut open_quote = None;
    let mut bracket_depth = 0;
    let mut is_escaped = false;
    for (offset, &byte) in text.iter().enumerate() {
        match (open_quote, byte) {
            _ if is_escaped => is_escaped = false,
            (Some(_), b'\\') => is_escaped = true,
            (Some(quote), _) if byte == quote => open_quote = None,
            (Some(_), _) => {}
            (None, b'\'' | b'"') => open_quote = Some(byte),
            (None, b'(' | b'[' | b'{') => bracket_depth += 1,
            (None, b')' | b']' | b'}') => bracket_depth -= 1,
            (None, _) if byte == separator && bracket_depth <= 0 => {
                return (&text[..offset], &text[offset + 1..]);
            }
            (None, _) => {}
        }
    }
    (text, &[])
}

/// Strips white space, then a NumPy constructor such as `np.float64(..)`, and then quotes from around `literal`.
fn unwrap_literal(literal: &[u8]) -> &[u8] {
    let argument = match literal.trim_ascii() {
        [b'n', b'p', b'.', call @ .., b')'] => call.splitn(2, |&byte| byte == b'(').last().unwrap_or(call),
        other => other,
    };
    match argument {
        [b'\'', text @ .., b'\''] | [b'"', text @ .., b'"'] => text,
        other => other,
    }
}
