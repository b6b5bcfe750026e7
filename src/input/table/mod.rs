//! Layout detection that is shared by all text tables: edge lists, adjacency matrices and vertex tables.
//!
//! A table may open with a few rows of title, then a header with the names of its columns, and then its body. All of
//! this is guessed from a sample of the first rows.
//!
//! | module | job |
//! | --- | --- |
//! | `row` | one line with its fields |
//! | `delimiter` | guesses what separates the fields |
//! | `header` | finds the header row |
//! | `headings` | maps each column to its name |
//! | `column_names` | recognises common names such as `source`, `gene_a` and `weight` |
//! | `pair_statistics` | measures how much two columns look like the endpoints of edges |
//! | `transcript` | holds a workbook, an array or JSON records that were converted to a text table |

pub mod column_names;
pub mod delimiter;
pub mod header;
pub mod headings;
pub mod pair_statistics;
pub mod row;
pub mod transcript;
