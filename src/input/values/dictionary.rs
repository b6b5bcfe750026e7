//! The attributes that networkx writes after an edge: `{'weight': 3, 'color': 'red'}`.

/// The names and values in a `cell`, without their quotes.
pub fn entries(cell: &[u8]) -> impl Iterator<Item = [&[u8]; 2]> {
    let mut rest =
        cell.trim_ascii().strip_prefix(b"{").and_then(|rest| rest.strip_suffix(b"}")).unwrap_or_default();
    std::iter::from_fn(move || (!rest.is_empty()).then(|| [b':', b','].map(|end| take(&mut rest, end))))
}

/// Takes what stands before the next `end` that is outside quotes and brackets.
fn take<'a>(rest: &mut &'a [u8], end: u8) -> &'a [u8] {
    let (mut quote, mut depth, mut is_escaped) = (None, 0, false);
    let length = rest.iter().take_while(|&&byte| {
        match (quote, byte) {
            _ if std::mem::take(&mut is_escaped) => {}
            (Some(_), b'\\') => is_escaped = true,
            (Some(open), _) => quote = (byte != open).then_some(open),
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, b'(' | b'[' | b'{') => depth += 1,
            (None, b')' | b']' | b'}') => depth -= 1,
            _ => return depth > 0 || byte != end,
        }
        true
    });
    let (taken, after) = rest.split_at(length.count());
    *rest = after.get(1..).unwrap_or_default();
    // numpy shows its numbers as `np.float64(0.5)`.
    let bare = match taken.trim_ascii() {
        [b'n', b'p', b'.', call @ .., b')'] => call.splitn(2, |&byte| byte == b'(').last().unwrap_or(call),
        other => other,
    };
    match bare {
        [b'\'', text @ .., b'\''] | [b'"', text @ .., b'"'] => text,
        other => other,
    }
}
