//! From bytes to a graph. `docs/input.md` is the reference for what is read and how.
//!
//! The rule throughout: what a file marks is followed, what must be guessed is guessed from evidence
//! and said in a note, and what would be a gamble is refused with the way forward.

mod collector;
mod column;
mod completeness;
mod containers;
mod detect;
mod fields;
mod foreign;
mod formats;
mod guesses;
mod options;
mod parts;
mod read;
mod remarks;
mod sides;
mod skipped;
mod source;
mod spellings;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod values;
mod vertex_table;

pub use column::Column;
pub use fields::Delimiter;
pub use guesses::go_right as guesses_go_right;
pub use options::{Format, Options};
pub use parts::{Part, split_file, split_stream};
pub use read::{Provenance, Reading, display_name, read_file, read_part, read_stream};
pub use remarks::{Remark, Severity, Topic};
pub use sides::mark_of_sides;
pub use text::{listed, natural, printable, quoted};
pub use values::Combine;
