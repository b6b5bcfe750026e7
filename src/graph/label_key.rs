//! A 32-bit stand-in for a vertex label while a graph is being read.
//!
//! A *label* is the text by which the input names a vertex. Vertex ids follow the order of the labels, so they are
//! not known until the input ends. Until then the [builder](super::GraphBuilder) stores each label as a key:
//!
//! | label | key |
//! | --- | --- |
//! | a *small number*: decimal digits without sign or leading zero, below 2^31 | the number itself |
//! | a *name*: any other label, such as `TP53`, `-1` or `007` | the top bit, plus its index in the name table |
//!
//! Most large files have only small numbers, which thus need no hashing.

/// The bit that is set in the key of a name.
const NAME_BIT: u32 = 1 << 31;

/// The key of a label. Two keys from one builder are equal exactly if their labels are.
///
/// Keys order the numbers by value, and then the names by first appearance, which is not the order of the labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LabelKey(pub(super) u32);

impl LabelKey {
    /// A placeholder for a name that has not been looked up yet. It must be overwritten before use.
    pub(super) const UNRESOLVED: Self = Self(NAME_BIT);

    /// Returns the key of `number`, which must be below 2^31.
    #[inline]
    pub fn from_number(number: u32) -> Self {
        debug_assert!(number < NAME_BIT);
        Self(number)
    }

    /// Returns the key of the name with this `index` in the name table.
    #[inline(always)]
    pub(super) fn from_name_index(index: u32) -> Self {
        Self(NAME_BIT | index)
    }

    /// Returns the label's value if it is a small number, and `None` if it is a name.
    #[inline]
    pub fn number(self) -> Option<u32> {
        (self.0 < NAME_BIT).then_some(self.0)
    }

    /// Returns the label's index in the name table. The label must be a name.
    #[inline(always)]
    pub(super) fn name_index(self) -> u32 {
        debug_assert!(self.number().is_none());
        self.0 & !NAME_BIT
    }
}
