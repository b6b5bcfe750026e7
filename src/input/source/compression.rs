//! Streaming decompression of gzip, bzip2, xz and zstd. `unpack` uses it for each compressed layer of the input.
//!
//! A compressed file may be several streams of one codec in a row, as `cat a.gz b.gz` makes, with zero bytes of
//! padding after any of them. [`Decompressor`] is a state machine that starts a new decoder for each stream:
//!
//! ```text
//! BetweenStreams --first byte of a stream--> Gzip, Bzip2 or Zstd --end of the stream--> BetweenStreams
//! BetweenStreams --end of the input--> Done
//! BetweenStreams --> Xz --> Done            (this decoder handles further streams itself)
//! ```
//!
//! The four libraries report truncated input and I/O errors in different ways, or not distinctly at all. So
//! [`CompressedInput`] records these conditions underneath the decoder, and the error message is chosen from them.

use std::cell::RefCell;
use std::io::{self, BufRead, BufReader, Read};
use std::rc::Rc;

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use lzma_rust2::XzReader;
use ruzstd::decoding::{FrameDecoder, StreamingDecoder};

use crate::input::text::printable;

/// The most memory that an xz stream may require. The largest preset takes 65 MiB.
const MAX_XZ_KIBIBYTES: u32 = 300 << 10;

/// The size of the buffer for compressed bytes.
const INPUT_BUFFER_BYTES: usize = 1 << 16;

/// A supported compression format.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Codec {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

impl Codec {
    /// Returns the codec whose magic bytes `start` begins with, if any.
    pub fn detect(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            // Text could start with "BZh", so the magic of a block or of the stream's end must follow the block size.
            [b'B', b'Z', b'h', _, rest @ ..]
                if rest.starts_with(b"1AY&SY") || rest.starts_with(b"\x17rE8P\x90") =>
            {
                Some(Self::Bzip2)
            }
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            // A data frame, or a skippable frame.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    /// Returns the name that messages and `graphlets info` show.
    pub fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
        }
    }

    /// Returns a reader of the decompressed contents of `compressed`. The text of its errors is meant for the user.
    pub fn decompress<'a>(self, compressed: Box<dyn Read + 'a>) -> impl Read + 'a {
        let status = Rc::default();
        let reader = BufReader::with_capacity(INPUT_BUFFER_BYTES, compressed);
        let input = CompressedInput { reader, status: Rc::clone(&status) };
        Decompressor { codec: self, state: DecoderState::BetweenStreams(input), input_status: status }
    }
}

/// The latest unusual outcome of reading the compressed input.
#[derive(Default)]
enum InputStatus {
    #[default]
    Normal,
    /// A read found no more bytes. If decoding then fails, the input is truncated.
    Exhausted,
    /// A read failed with this error text, for example in an outer layer of compression.
    Failed(String),
}

/// The compressed bytes, as the decoders read them.
struct CompressedInput<'a> {
    reader: BufReader<Box<dyn Read + 'a>>,
    /// Shared with the [`Decompressor`], which cannot reach this struct while a decoder owns it.
    status: Rc<RefCell<InputStatus>>,
}

impl BufRead for CompressedInput<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let filled = self.reader.fill_buf();
        match &filled {
            Ok([]) => *self.status.borrow_mut() = InputStatus::Exhausted,
            Err(error) if error.kind() != io::ErrorKind::Interrupted => {
                *self.status.borrow_mut() = InputStatus::Failed(error.to_string());
            }
            _ => {}
        }
        filled
    }

    fn consume(&mut self, count: usize) {
        self.reader.consume(count);
    }
}

impl Read for CompressedInput<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // An empty read at the end of the input must not count as running out of bytes.
        if buffer.is_empty() {
            return Ok(0);
        }
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

/// The current owner of the compressed input: the decoder of one stream, or none.
enum DecoderState<'a> {
    /// Before the first stream, or after one has ended.
    BetweenStreams(CompressedInput<'a>),
    Gzip(Box<GzDecoder<CompressedInput<'a>>>),
    Bzip2(BzDecoder<CompressedInput<'a>>),
    Xz(Box<XzReader<CompressedInput<'a>>>),
    Zstd(Box<StreamingDecoder<CompressedInput<'a>, FrameDecoder>>),
    Done,
}

/// A reader of the decompressed bytes of all streams in the input.
struct Decompressor<'a> {
    codec: Codec,
    state: DecoderState<'a>,
    input_status: Rc<RefCell<InputStatus>>,
}

impl<'a> Decompressor<'a> {
    /// Decompresses into `buffer`, moving on to the next stream whenever one ends. Errors are the decoder's own.
    fn read_across_streams(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = match &mut self.state {
                DecoderState::Gzip(decoder) => decoder.read(buffer)?,
                DecoderState::Bzip2(decoder) => decoder.read(buffer)?,
                DecoderState::Xz(decoder) => decoder.read(buffer)?,
                DecoderState::Zstd(decoder) => decoder.read(buffer)?,
                DecoderState::BetweenStreams(_) => 0,
                DecoderState::Done => return Ok(0),
            };
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            self.state = match std::mem::replace(&mut self.state, DecoderState::Done) {
                DecoderState::BetweenStreams(input) => self.start_next_stream(input)?,
                DecoderState::Gzip(decoder) => DecoderState::BetweenStreams(decoder.into_inner()),
                DecoderState::Bzip2(decoder) => DecoderState::BetweenStreams(decoder.into_inner()),
                DecoderState::Zstd(decoder) => {
                    // A frame's checksum is optional, and `ruzstd` leaves the comparison to its caller.
                    let (input, frame) = decoder.into_parts();
                    let stored_checksum = frame.get_checksum_from_data();
                    if stored_checksum.is_some() && stored_checksum != frame.get_calculated_checksum() {
                        return Err(io::Error::other("its checksum does not match"));
                    }
                    DecoderState::BetweenStreams(input)
                }
                DecoderState::Xz(_) | DecoderState::Done => DecoderState::Done,
            };
        }
    }

    /// Skips any padding in `input`, and returns the state in which to read what follows.
    fn start_next_stream(&self, mut input: CompressedInput<'a>) -> io::Result<DecoderState<'a>> {
        let Some(first_byte) = skip_zero_padding(&mut input)? else { return Ok(DecoderState::Done) };
        // The first byte only picks the branch. The decoder checks the rest of the magic.
        Ok(match (self.codec, first_byte) {
            (Codec::Gzip, 0x1f) => DecoderState::Gzip(Box::new(GzDecoder::new(input))),
            (Codec::Bzip2, b'B') => DecoderState::Bzip2(BzDecoder::new(input)),
            (Codec::Xz, _) => {
                let allows_several_streams = true;
                let decoder = XzReader::new_mem_limit(input, allows_several_streams, MAX_XZ_KIBIBYTES);
                DecoderState::Xz(Box::new(decoder))
            }
            (Codec::Zstd, 0x28) => {
                DecoderState::Zstd(Box::new(StreamingDecoder::new(input).map_err(io::Error::other)?))
            }
            (Codec::Zstd, 0x50..=0x5f) => {
                skip_zstd_skippable_frame(&mut input)?;
                DecoderState::BetweenStreams(input)
            }
            _ => return Err(io::Error::other("other data follows its end")),
        })
    }
}

/// Consumes zero bytes, and returns the next byte without consuming it, or `None` at the end of the input.
fn skip_zero_padding(input: &mut CompressedInput) -> io::Result<Option<u8>> {
    loop {
        let buffered = input.fill_buf()?;
        if buffered.first() != Some(&0) {
            return Ok(buffered.first().copied());
        }
        let zeros = buffered.iter().take_while(|&&byte| byte == 0).count();
        input.consume(zeros);
    }
}

/// Consumes a skippable zstd frame, such as a seek table: four magic bytes, a little-endian `u32` length, and that
/// many bytes. The caller has checked the first magic byte, which varies.
fn skip_zstd_skippable_frame(input: &mut CompressedInput) -> io::Result<()> {
    let mut header = [[0; 4]; 2];
    input.read_exact(header.as_flattened_mut())?;
    let [magic, length] = header;
    let length = u32::from_le_bytes(length).into();
    if magic[1..] != [0x2a, 0x4d, 0x18] || io::copy(&mut input.take(length), &mut io::sink())? < length {
        return Err(io::Error::other("a frame is not whole"));
    }
    Ok(())
}

impl Read for Decompressor<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let name = self.codec.name();
        self.read_across_streams(buffer).map_err(|error| {
            io::Error::other(match self.input_status.take() {
                InputStatus::Failed(input_error) => input_error,
                InputStatus::Exhausted => format!("the {name} stream is cut off; download the file again"),
                InputStatus::Normal => format!(
                    "the {name} stream is damaged, or past a limit: {}",
                    printable(&error.to_string())
                ),
            })
        })
    }
}
