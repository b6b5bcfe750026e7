//! Parses the most common rows of an edge list: two integers of up to eight digits, without a sign or leading zeros,
//! one separator, and a line end.
//!
//! `fast_path.rs` tries this first on each chunk of text, and parses whatever is left itself. Each number is converted
//! with a few operations on one `u64` ("SIMD within a register"), without a loop over its digits.

use std::ops::Range;

use crate::graph::EdgeBatch;

/// The number of bytes that must be readable from the start of a row. The longest row has 8 + 1 + 8 + 2 bytes. A window
/// of fixed size lets the compiler drop the bounds checks.
const WINDOW_BYTES: usize = 24;

/// Appends the edges of the rows at the start of `text[span]` to `edges`. Returns the number of those rows, and the
/// offset in `text` just after the last.
///
/// Stops at the first row of any other form, and at a row that starts fewer than [`WINDOW_BYTES`] before the end of
/// `text`. `span` must consist of whole lines. Either of the `separators`, which must not be digits, may stand between
/// the two numbers.
pub fn parse(text: &[u8], span: Range<usize>, separators: [u8; 2], edges: &mut EdgeBatch) -> (usize, usize) {
    debug_assert!(!separators.iter().any(u8::is_ascii_digit));
    let mut rows = 0;
    let mut row_start = span.start;
    while row_start < span.end
        && let Some(window) = text[row_start..].first_chunk::<WINDOW_BYTES>()
        && let Some((first, first_length)) = parse_digits(window, 0)
        && (window[first_length] == separators[0] || window[first_length] == separators[1])
        && let Some((second, second_length)) = parse_digits(window, first_length + 1)
    {
        let line_length = first_length + 1 + second_length;
        row_start += match window[line_length..] {
            [b'\n', ..] => line_length + 1,
            [b'\r', b'\n', ..] => line_length + 2,
            _ => break,
        };
        edges.push_numbered_edge(first, second);
        rows += 1;
    }
    (rows, row_start)
}

/// Parses up to eight digits from `window[start]` on, and returns their value and their number. If there are more, the
/// caller finds a digit where it expects a separator or a line end.
///
/// Returns `None` if there is no digit, or a leading zero: labels are text, so `007` is not the vertex `7`.
#[inline(always)]
fn parse_digits(window: &[u8; WINDOW_BYTES], start: usize) -> Option<(u32, usize)> {
    /// Multiplying a byte by this repeats it in all eight bytes.
    const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

    // The first character is the lowest byte. XOR with '0' (0x30) turns exactly the digits into the values 0 to 9.
    let digits = u64::from_le_bytes(*window[start..].first_chunk()?) ^ (0x30 * EACH_BYTE);
    // Adding 0x76 sets the top bit of a byte from 10 to 127, and larger bytes have it set already. A carry can only
    // spoil the bytes after a non-digit, which do not matter.
    let non_digit_bits = (digits.wrapping_add(0x76 * EACH_BYTE) | digits) & (0x80 * EACH_BYTE);
    let length = non_digit_bits.trailing_zeros() as usize / 8;
    if length == 0 || (length > 1 && digits as u8 == 0) {
        return None;
    }

    // Shift out the bytes after the number, which pads it with leading zeros. Then combine neighbours three times:
    //     "12345"  ->  0 0 0 1 2 3 4 5  ->  00 01 23 45  ->  0001 2345  ->  12345
    let singles = digits << (64 - 8 * length);
    let pairs = (singles * 10 + (singles >> 8)) & 0x00FF_00FF_00FF_00FF;
    let quadruples = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
    Some((quadruples.wrapping_mul(10_000).wrapping_add(quadruples >> 32) as u32, length))
}
