//! The bit layout of a *vertex code*: the `u32` in which the graph builder keeps a vertex's colour, group and side while a
//! file is read. `colors` and `sides` each fill in their part, and read it back once the graph is built.
//!
//! ```text
//! bits   31..28     27..26         25..24         23..0
//!        unused     side field 1   side field 0   class id
//! ```
//!
//! The class id identifies the texts of the colour and the group. There is a side field for each attribute that may give the sides of
//! a bipartite graph. It holds 1 or 2 if the vertex has the first or the second of that attribute's distinct values,
//! and 3 for any further value. In every field, 0 means that the vertex lacks the attribute.

const CLASS_ID_BITS: usize = 24;
const SIDE_FIELD_BITS: usize = 2;
const SIDE_FIELD_MASK: u32 = (1 << SIDE_FIELD_BITS) - 1;

/// The number of distinct values that a side field distinguishes: one for each side, and one to show an error.
pub const MAX_SIDE_VALUES: usize = SIDE_FIELD_MASK as usize;

/// The largest class id.
pub const MAX_CLASS_ID: usize = (1 << CLASS_ID_BITS) - 1;

/// Returns the class id in a vertex `code`, or `None` if the vertex has neither a colour nor a group.
pub fn class_id_in_code(code: u32) -> Option<u32> {
    Some(code % (1 << CLASS_ID_BITS)).filter(|&class_id| class_id > 0)
}

/// Returns the bits of a vertex code in which side field number `field` holds the distinct value `value_index`, counted
/// from 0. The index must be less than [`MAX_SIDE_VALUES`]. Fields 0 and 1 are in use, and the code has room for four.
pub fn encode_side_value(field: usize, value_index: usize) -> u32 {
    debug_assert!(value_index < MAX_SIDE_VALUES);
    (1 + value_index as u32) << (CLASS_ID_BITS + SIDE_FIELD_BITS * field)
}

/// Returns the value index in side field number `field` of `code`, or `None` if the vertex lacks that attribute.
pub fn decode_side_value(code: u32, field: usize) -> Option<usize> {
    let stored = (code >> (CLASS_ID_BITS + SIDE_FIELD_BITS * field)) & SIDE_FIELD_MASK;
    (stored as usize).checked_sub(1)
}
