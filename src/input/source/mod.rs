//! Turns a file or a stream into lines of text, whatever graph format those lines are in.
//!
//! ```text
//! file or stream -> ByteWindow -> unpack -> SourceText -> Lines -> the reader of a format
//!                                                           '----> FileHead, a sample for format detection
//! ```
//!
//! | module | job |
//! | --- | --- |
//! | `byte_window` | one view of memory-mapped, in-memory and streamed bytes |
//! | `unpack` | removes layers of `compression` and `archive` until none is left |
//! | `members` | chooses the file of an archive that holds the graph |
//! | `folder` | lists the graph files in a folder |
//! | `signatures` | recognises binary formats by their magic bytes |
//! | `limits` | guards against decompression bombs and oversized tokens |
//! | `encoding` | converts UTF-16 and the encodings that XML declares to UTF-8 |
//! | `lines`, `head` | split the text into lines, and sample the first ones |

mod archive;
mod byte_window;
mod compression;
mod encoding;
mod folder;
mod head;
mod limits;
mod lines;
mod members;
mod signatures;
mod unpack;

pub use byte_window::ByteWindow;
pub use encoding::SourceText;
pub use folder::graph_files_in;
pub use head::{FileHead, SAMPLE_ROWS};
pub use limits::{QuotaReader, UnpackBudget};
pub use lines::{Lines, MAX_LINE_BYTES};
pub use members::MemberChoice;
pub use signatures::{Container, refuse_format};
pub use unpack::{Packing, unpack};
