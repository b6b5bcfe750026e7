//! What all tables have, whether of edges, of vertices or a matrix: a delimiter, and perhaps a title and a header.

pub mod column_names;
pub mod delimiter;
pub mod header;
pub mod outcome;
pub mod row;
pub mod transcript;
