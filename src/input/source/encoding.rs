//! Converts the unpacked input to UTF-8, if its first block shows that it is in another encoding. That block,
//! `ByteWindow::start`, is the first 256 KiB.
//!
//! The evidence, in order of priority, is a byte-order mark (BOM), the zero bytes of UTF-16 without a BOM, and an XML
//! declaration. An input with none of these passes through unchanged. It may then be UTF-8 or Windows-1252, which the
//! collector decides later from the vertex labels.

use std::io::{self, Cursor, Read};

use anyhow::{Context, Result};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use memchr::memmem;

use super::byte_window::ByteWindow;
use super::signatures::refuse_binary;
use crate::input::text::quoted;

/// The unpacked input, ready to be split into lines.
pub struct SourceText<'a> {
    /// The contents. With a `marked_encoding` other than UTF-8 they are converted; otherwise they are unchanged and
    /// not validated.
    pub bytes: ByteWindow<'a>,
    /// The original encoding, if the file shows it by a BOM, by its zero bytes or by an XML declaration.
    pub marked_encoding: Option<&'static Encoding>,
}

impl<'a> SourceText<'a> {
    /// Detects the encoding of `bytes`, and converts them to UTF-8 as they are read. Fails if an unknown encoding is
    /// declared, or if the first block is binary data.
    pub fn decode(mut bytes: ByteWindow<'a>) -> Result<Self> {
        let from_bom = Encoding::for_bom(bytes.start()).map(|(encoding, _bom_length)| encoding);
        let marked_encoding = match from_bom.or_else(|| detect_utf16_without_bom(bytes.start())) {
            Some(encoding) => Some(encoding),
            None => encoding_declared_in_xml(bytes.start())?,
        };
        if let Some(encoding) = marked_encoding.filter(|&encoding| encoding != UTF_8) {
            bytes = ByteWindow::streamed(Box::new(Transcoder {
                input: io::BufReader::new(bytes.into_reader()),
                decoder: encoding.new_decoder_with_bom_removal(),
                pending: Cursor::default(),
                is_input_exhausted: false,
            }))?;
        }
        refuse_binary(bytes.start())?;
        Ok(Self { bytes, marked_encoding })
    }
}

/// Returns the encoding in a declaration such as `<?xml version="1.0" encoding="ISO-8859-1"?>` at the beginning of
/// `start`. Fails if the encoding is unknown.
fn encoding_declared_in_xml(start: &[u8]) -> Result<Option<&'static Encoding>> {
    let label = start.strip_prefix(b"<?xml").and_then(|rest| {
        let declaration = &rest[..memchr::memchr(b'>', rest)?];
        let attribute = &declaration[memmem::find(declaration, b"encoding")?..];
        attribute.split(|byte| b"\"'".contains(byte)).nth(1)
    });
    let Some(label) = label else { return Ok(None) };
    // A declaration that is readable as ASCII is not in UTF-16, whatever it says. `output_encoding` maps UTF-16 to
    // UTF-8.
    let encoding =
        Encoding::for_label_no_replacement(label).map(Encoding::output_encoding).with_context(|| {
            format!("the file declares the unknown encoding {}; save it as UTF-8", quoted(label))
        })?;
    Ok(Some(encoding))
}

/// Recognises UTF-16 by its ASCII characters (digits, blanks, line ends), whose high byte is zero.
///
/// A byte order fits if the high byte is zero in over a quarter of the code units, and over 16 times as often as the
/// low byte is.
fn detect_utf16_without_bom(start: &[u8]) -> Option<&'static Encoding> {
    // The usual case, text without any zero byte, ends here.
    memchr::memchr(0, start)?;
    let code_units = start.len() / 2;
    let [first_zeros, second_zeros] =
        [0, 1].map(|offset| start.chunks_exact(2).filter(|unit| unit[offset] == 0).count());
    let fits =
        |high_zeros: usize, low_zeros: usize| 4 * high_zeros > code_units && high_zeros > 16 * low_zeros;
    if fits(first_zeros, second_zeros) {
        Some(UTF_16BE)
    } else if fits(second_zeros, first_zeros) {
        Some(UTF_16LE)
    } else {
        None
    }
}

/// A reader that converts `input` to UTF-8. Malformed input is an error, because replacement characters could make two
/// different labels equal.
struct Transcoder<R> {
    input: R,
    decoder: Decoder,
    /// The latest converted block, positioned at the first byte that has not been returned.
    pending: Cursor<Vec<u8>>,
    is_input_exhausted: bool,
}

impl<R: io::BufRead> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // An input byte gives at most three bytes of UTF-8. The slack is for a character begun in the previous block.
        const MAX_GROWTH: usize = 3;
        const SLACK_BYTES: usize = 16;
        loop {
            let copied = self.pending.read(buffer)?;
            if copied > 0 || self.is_input_exhausted || buffer.is_empty() {
                return Ok(copied);
            }
            let block = self.input.fill_buf()?;
            self.is_input_exhausted = block.is_empty();
            let mut converted = vec![0; MAX_GROWTH * block.len() + SLACK_BYTES];
            let (result, bytes_read, bytes_written) = self.decoder.decode_to_utf8_without_replacement(
                block,
                &mut converted,
                self.is_input_exhausted,
            );
            if let DecoderResult::Malformed(..) = result {
                return Err(io::Error::other(format!(
                    "the {} text is cut off or damaged; save it again, best as UTF-8",
                    self.decoder.encoding().name()
                )));
            }
            self.input.consume(bytes_read);
            converted.truncate(bytes_written);
            self.pending = Cursor::new(converted);
        }
    }
}
