//! Finding the shape (the isomorphism class) of each graphlet (a small connected subgraph) in a listing.
//!
//! A listing delivers graphlets in batches that share all but their last one or two items (vertices or edges), and
//! consecutive batches mostly share a prefix too. Both classifiers here keep a trie of these prefixes, so that most
//! graphlets cost a lookup instead of a canonical labelling. Each thread needs its own classifier.
//!
//! | type | finds | used for |
//! | --- | --- | --- |
//! | [`Tagger`] | the uncoloured shape, as a small number, a [`Tag`]; this is the faster one | `--show-shape` |
//! | [`Inspector`] | the coloured shape, and an isomorphism onto it | colours, roles, role order |
//!
//! From such an isomorphism, an [`Arrangement`] lists a graphlet's vertices in the order of the shape's vertices.

mod arrangement;
mod edge_subgraph;
mod inspector;
mod tagger;
mod trie;

pub use arrangement::Arrangement;
pub use inspector::Inspector;
pub use tagger::{Tagger, for_each_link};
pub use trie::Tag;
