//! The *edge code*: the one number to which the attributes of an input edge are reduced while a file is read.
//!
//! The readers in `crate::input` evaluate the user's filter and colour options on each row, and give the result to the
//! [builder](super::GraphBuilder) with the row's two endpoints:
//!
//! ```text
//! bit 31       DROPPED: the edge fails the filter
//! bits 0..31   chosen by the reader, which turns them into colours once the graph is built
//! ```
//!
//! The builder interprets only [`DROPPED`].

/// The filter result and the colours of one input edge.
pub type EdgeCode = u32;

/// The bit of an [`EdgeCode`] that leaves the edge out of the graph. The edge's endpoints remain vertices.
///
/// Since this is the top bit, `code < DROPPED` tests whether an edge is kept.
pub const DROPPED: EdgeCode = 1 << 31;
