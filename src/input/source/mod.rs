//! From a file or stream to lines of text, whatever the format.

mod archive;
mod bytes;
mod compression;
mod encoding;
mod head;
mod limits;
mod lines;
mod members;
mod signatures;
mod unpack;

pub use bytes::Bytes;
pub use encoding::Text;
pub use head::{Head, SAMPLE_ROWS};
pub use limits::{Allowance, Rationed};
pub use lines::{Lines, MAX_LINE};
pub use members::Wanted;
pub use signatures::{Container, refuse};
pub use unpack::{Packing, unpack};
