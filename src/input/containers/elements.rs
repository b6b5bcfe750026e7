//! The raw data of a MATLAB or NumPy array: a flat buffer of elements whose type is known only at run time.
//!
//! The readers in `matlab` and `numpy` create the buffers. `array` formats the elements as the cells of a text table,
//! or uses them as the indices of a sparse matrix.

use anyhow::{Result, ensure};

/// The number of bytes per character in NumPy's Unicode strings, which are UTF-32.
pub const CODE_POINT_BYTES: usize = 4;

/// How the bytes of an element are interpreted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ElementType {
    /// A two's-complement integer.
    Signed,
    /// An unsigned integer, or a boolean as 0 or 1.
    Unsigned,
    /// An IEEE 754 number.
    Float,
    /// A string of bytes, padded with zeros to the element's size.
    ByteString,
    /// A string of code points, padded with zeros to the element's size.
    UnicodeString,
}

/// Elements of one type and size, stored end to end.
pub struct ElementBuffer {
    bytes: Vec<u8>,
    element_type: ElementType,
    /// The number of bytes per element. Never 0.
    element_size: usize,
    is_big_endian: bool,
}

impl ElementBuffer {
    /// Copies `bytes` into a buffer. Returns `None` if the type is not supported with `element_size` bytes, as for a
    /// half-precision float.
    pub fn new(
        bytes: &[u8],
        element_type: ElementType,
        element_size: usize,
        is_big_endian: bool,
    ) -> Option<Self> {
        let is_supported = match element_type {
            ElementType::Signed | ElementType::Unsigned => [1, 2, 4, 8].contains(&element_size),
            ElementType::Float => [4, 8].contains(&element_size),
            ElementType::ByteString | ElementType::UnicodeString => element_size > 0,
        };
        is_supported.then(|| Self { bytes: bytes.into(), element_type, element_size, is_big_endian })
    }

    /// Returns the number of whole elements.
    pub fn len(&self) -> usize {
        self.bytes.len() / self.element_size
    }

    /// Whether the elements are numbers rather than strings.
    pub fn is_numeric(&self) -> bool {
        !matches!(self.element_type, ElementType::ByteString | ElementType::UnicodeString)
    }

    /// Formats the element at `index`, which must be less than [`Self::len`].
    ///
    /// A float gets the fewest digits that identify it among the floats of its own size, so that a 32-bit 0.3 is
    /// written as `0.3`. Both zeros are written as `0`.
    pub fn format(&self, index: usize) -> String {
        let bytes = &self.bytes[index * self.element_size..][..self.element_size];
        // Shifting a number left by this much puts its sign bit at the top of a `u64`.
        let unused_bits = 64 - 8 * self.element_size.min(8);
        match self.element_type {
            ElementType::Unsigned => self.decode_bits(bytes).to_string(),
            // The arithmetic shift back extends the sign.
            ElementType::Signed => {
                ((self.decode_bits(bytes) << unused_bits).cast_signed() >> unused_bits).to_string()
            }
            // One more shift drops the sign bit.
            ElementType::Float if self.decode_bits(bytes) << 1 << unused_bits == 0 => "0".into(),
            ElementType::Float if self.element_size == 4 => {
                f32::from_bits(self.decode_bits(bytes) as u32).to_string()
            }
            ElementType::Float => f64::from_bits(self.decode_bits(bytes)).to_string(),
            ElementType::ByteString => String::from_utf8_lossy(bytes).trim_end_matches('\0').into(),
            ElementType::UnicodeString => {
                let decode_char = |unit| {
                    char::from_u32(self.decode_bits(unit) as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
                };
                let padded: String = bytes.chunks(CODE_POINT_BYTES).map(decode_char).collect();
                padded.trim_end_matches('\0').into()
            }
        }
    }

    /// Returns all elements as indices or sizes. Fails unless the element type is an integer type or the buffer is
    /// empty. A negative integer gives `usize::MAX`, so the caller must check the range.
    pub fn to_indices(&self) -> Result<Vec<usize>> {
        let are_integers = matches!(self.element_type, ElementType::Signed | ElementType::Unsigned);
        ensure!(are_integers || self.len() == 0, "an index is no whole number");
        let to_index = |bytes: &[u8]| {
            let bits = self.decode_bits(bytes);
            let is_negative =
                self.element_type == ElementType::Signed && bits >> (8 * self.element_size - 1) == 1;
            if is_negative { usize::MAX } else { bits as usize }
        };
        Ok(self.bytes.chunks_exact(self.element_size).map(to_index).collect())
    }

    /// Reads up to eight `bytes` as an unsigned integer in the buffer's byte order.
    fn decode_bits(&self, bytes: &[u8]) -> u64 {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        if self.is_big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rev().fold(0, append) }
    }
}
