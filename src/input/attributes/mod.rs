//! The attributes of edges and vertices, and the options that use them: `--where`, `--combine`, `--edge-colors`,
//! `--vertex-colors`, `--groups`, `--sides` and `--split`, and the tests in a pattern. The user documentation and the
//! messages call an attribute a *value*.
//!
//! Attributes are not stored in the graph. They are evaluated while the file is read, in the same way for every format:
//!
//! 1. The options are parsed into an [`AttributeRequest`], from which an [`AttributeEvaluator`] is built.
//! 2. The format's reader *registers* each attribute name in the file with the evaluator. For a requested attribute it
//!    gets an [`AttributeHandle`].
//! 3. For each edge or vertex, the reader puts the *cells* (the raw texts) of the requested attributes into an
//!    [`AttributeRecord`]. Tables use [`AttributeColumns`] instead.
//! 4. The evaluator reduces the cells to one `u32`, which the graph builder stores. An *edge code* holds the edge's
//!    colours and whether it is filtered out. A *vertex code* holds the vertex's colour, group and side.
//! 5. An [`AttributeDecoder`] builds the graph, and turns the codes into its colours and sides.
//!
//! | modules | job |
//! | --- | --- |
//! | `request`, `condition`, `expression`, `constant` | parse the options, and evaluate them on one cell |
//! | `registry`, `record`, `table`, `dictionary` | find the requested attributes in a file |
//! | `evaluator` | the interface for the readers of all formats |
//! | `filter`, `typos` | `--where` |
//! | `combine`, `buffered_rows` | `--combine` |
//! | `colors`, `color_remarks`, `sides`, `vertex_code` | colours, groups and sides |
//! | `pattern_tests`, `tags` | the tests in a pattern, and `--split` |
//! | `encoder`, `decoder` | make the code of a row; build the graph from the codes |

mod buffered_rows;
mod color_remarks;
mod colors;
mod combine;
mod condition;
mod constant;
mod decoder;
pub mod dictionary;
mod encoder;
mod evaluator;
mod expression;
mod filter;
mod pattern_tests;
mod record;
mod registry;
mod request;
mod sides;
mod table;
mod tags;
mod typos;
mod vertex_code;

pub use combine::Combine;
pub use condition::normalize_condition;
pub use decoder::AttributeDecoder;
pub use evaluator::AttributeEvaluator;
pub use record::{AttributeHandle, AttributeOwner, AttributeRecord};
pub use request::{AttributeArguments, AttributeRequest};
pub use table::AttributeColumns;
