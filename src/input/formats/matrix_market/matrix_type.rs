//! Parses the banner, the first line of a Matrix Market file, which says how the matrix is stored.
//!
//! ```text
//! %%MatrixMarket matrix  coordinate  real     general
//!                        array       integer  symmetric
//!                                    complex  skew-symmetric
//!                                    pattern  hermitian
//! ```

use crate::input::text::words;

/// The keywords of a banner that affect reading. With none of them, the matrix is `coordinate real general`.
#[derive(Clone, Copy)]
pub struct MatrixType {
    /// Whether the values are listed densely, rather than as `row column value`.
    pub is_array: bool,
    /// Whether each value is two numbers: a real and an imaginary part.
    pub is_complex: bool,
    /// Whether the entries have no values.
    pub is_pattern: bool,
    /// Whether only one triangle is stored, because the matrix is symmetric, skew-symmetric or Hermitian.
    pub stores_one_triangle: bool,
    /// Whether entry (j, i) is the negative of entry (i, j), so that the diagonal is zero.
    pub is_skew_symmetric: bool,
}

impl MatrixType {
    /// Finds the keywords in `banner`, in any order and letter case. Other words are ignored.
    pub fn from_banner(banner: &[u8]) -> Self {
        let has = |keyword: &str| words(banner).any(|word| word.eq_ignore_ascii_case(keyword.as_bytes()));
        Self {
            is_array: has("array"),
            is_complex: has("complex"),
            is_pattern: has("pattern"),
            stores_one_triangle: has("symmetric") || has("skew-symmetric") || has("hermitian"),
            is_skew_symmetric: has("skew-symmetric"),
        }
    }
}
