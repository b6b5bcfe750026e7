//! A *stencil*: text with holes, which is copied at nearly the speed of `memcpy` with one short *token* in every hole.
//!
//! Around a hub, a listing repeats long runs of lines in which only the token (the text) of one vertex or edge changes.
//! `pair_lines` and `hub_lines` format such a run once, cut a stencil from it, and print the stencil for the other
//! runs.
//!
//! ```text
//! text     1   1 0   5 0 \n 1   1 0   5 1 \n
//! holes    . . 0 1 2 . . .  . . 0 1 2 . . .       (. is NO_HOLE)
//! token    `11 `
//! output   1   1 1   5 0 \n 1   1 1   5 1 \n
//! ```
//!
//! Printing takes one AVX2 byte shuffle and one blend per 32 bytes. Without AVX2 no stencil can be created.

/// The entry of `holes` for a byte that is not in a hole. The blend selects the text's byte where this bit is set.
const NO_HOLE: u8 = 0x80;

/// The size of the array that holds a token. A byte shuffle can select among 16 bytes only.
pub const STENCIL_SLOT: usize = 16;

/// The size of an AVX2 vector.
const VECTOR_BYTES: usize = 32;

/// Text with holes of equal length. A value of this type proves that the processor has AVX2.
pub struct Stencil {
    /// The text, followed by [`VECTOR_BYTES`] bytes of padding. Callers may overwrite bytes, but must keep the length.
    pub text: Vec<u8>,
    /// For each byte of `text`, the index of the token's byte that replaces it, or [`NO_HOLE`].
    holes: Vec<u8>,
}

impl Stencil {
    /// Returns an empty stencil, or `None` if the processor lacks AVX2.
    pub fn new() -> Option<Self> {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            return Some(Self { text: Vec::new(), holes: Vec::new() });
        }
        None
    }

    /// Replaces the stencil by `text`, with a hole of `hole_length` bytes at each of `hole_offsets`.
    ///
    /// The offsets must ascend, because marking a hole resets the rest of the [`STENCIL_SLOT`] bytes from its offset.
    /// The holes must lie within `text` without overlapping, and `hole_length` must be at most [`STENCIL_SLOT`].
    pub fn cut(&mut self, text: &[u8], hole_offsets: impl Iterator<Item = usize>, hole_length: usize) {
        debug_assert!(hole_length <= STENCIL_SLOT);
        let hole: [u8; STENCIL_SLOT] =
            std::array::from_fn(|index| if index < hole_length { index as u8 } else { NO_HOLE });
        self.text.clear();
        self.text.extend_from_slice(text);
        self.text.resize(text.len() + VECTOR_BYTES, 0);
        self.holes.clear();
        self.holes.resize(text.len() + VECTOR_BYTES, NO_HOLE);
        hole_offsets.for_each(|offset| self.holes[offset..][..STENCIL_SLOT].copy_from_slice(&hole));
    }

    /// Writes the last `length` bytes of the text to the start of `out`, with `token` in the holes. The stencil must
    /// have been cut from at least `length` bytes.
    ///
    /// Whole vectors are written, so `out` must have room for `length` rounded up to a multiple of [`VECTOR_BYTES`].
    #[allow(unsafe_code)]
    #[inline]
    pub fn print(&self, length: usize, token: &[u8; STENCIL_SLOT], out: &mut [u8]) {
        let start = self.text.len() - VECTOR_BYTES - length;
        let padded = length.next_multiple_of(VECTOR_BYTES);
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a stencil exists only if `new` found AVX2.
        unsafe {
            fill_holes(
                &self.text[start..][..padded],
                &self.holes[start..][..padded],
                token,
                &mut out[..padded],
            );
        }
        #[cfg(not(target_arch = "x86_64"))]
        unreachable!("no stencil exists to print {padded} bytes from {start} with {token:?} to {out:?}");
    }
}

/// Sets `out[i]` to `text[i]` where `holes[i]` is [`NO_HOLE`], and to `token[holes[i]]` elsewhere. The three slices
/// must have the same length, a multiple of [`VECTOR_BYTES`].
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn fill_holes(text: &[u8], holes: &[u8], token: &[u8; STENCIL_SLOT], out: &mut [u8]) {
    use std::arch::x86_64::{_mm256_blendv_epi8, _mm256_shuffle_epi8};

    use bytemuck::cast;

    // The shuffle works within each 16-byte half of a vector, so both halves need the token.
    let token = cast([*token; 2]);
    let (text, holes) = (text.as_chunks::<VECTOR_BYTES>().0, holes.as_chunks::<VECTOR_BYTES>().0);
    for ((&text, &holes), out) in text.iter().zip(holes).zip(out.as_chunks_mut::<VECTOR_BYTES>().0) {
        *out = cast(_mm256_blendv_epi8(_mm256_shuffle_epi8(token, cast(holes)), cast(text), cast(holes)));
    }
}
