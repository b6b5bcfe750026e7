//! Recognises tables that can be parsed as an edge list but are something else, whichever two columns are taken.
//!
//! ```text
//! a: b c d                  adjacency lists
//! New York Boston {}        a networkx edge list whose names contain spaces
//! ann    bo,cy,di           several labels in one cell
//! 0 1 0 0 1 1               a matrix without names
//! a (pp) b    pp            Cytoscape's edge table, which names whole edges
//! ```
//!
//! `judge.rs` calls this with a sample of the first rows if the endpoint columns were guessed, and turns the result
//! into a warning.

use super::column_profile::ColumnProfile;
use super::layout::EdgeListLayout;
use crate::diagnostic::{Message, message};
use crate::input::fields::Delimiter;
use crate::input::table::pair_statistics::CLEAR_SHARED_FRACTION;
use crate::input::table::row::{MIN_ROWS_FOR_EVIDENCE, Row};
use crate::input::text::words;

pub const ADJACENCY_LISTS_ADVICE: Message =
    message!("the rows look like adjacency lists, which {--input-format adjlist} reads");

/// A table is probably a matrix if this many numeric columns resemble the second endpoint column, itself included.
const MIN_SIMILAR_MATRIX_COLUMNS: usize = 5;

/// A table is probably a matrix if this many columns are often zero.
const MIN_OFTEN_ZERO_MATRIX_COLUMNS: usize = 12;

/// The number of columns of vertex labels after the first column that shows a table to be adjacency lists.
const MIN_NEIGHBOR_COLUMNS: usize = 3;

/// A cell with fewer items than this, such as `Lee, Ann`, is not taken for a list.
const MIN_LIST_ITEMS: usize = 3;

/// Returns what the `sample` seems to be instead of an edge list, with advice. `profiles[i]` describes column `i`, and
/// both endpoint columns of `layout` must have a profile. Returns `None` if nothing speaks against an edge list.
pub fn diagnose(sample: &[Row], layout: &EdgeListLayout, profiles: &[ColumnProfile]) -> Option<Message> {
    let endpoints = layout.columns.map(|column| &profiles[column]);
    // networkx writes its `{...}` as the third field. If it comes later, a name has been split.
    let has_late_dictionary = |row: &Row| row.fields.iter().skip(3).any(|cell| cell.starts_with(b"{"));

    if layout.columns == [0, 1] && layout.header_line.is_none() && are_adjacency_lists(profiles) {
        Some(ADJACENCY_LISTS_ADVICE)
    } else if layout.delimiter == Delimiter::WhiteSpace && sample.iter().any(has_late_dictionary) {
        Some(message!(
            "names seem to hold spaces; put them in double quotes, or write the file with tabs as its delimiter"
        ))
    } else if endpoints.into_iter().any(holds_lists) {
        Some(message!("the cells of one end look like lists of labels; give each label a row of its own"))
    } else if layout.has_named_endpoints() {
        // A header such as `source,target` outweighs the remaining signs.
        None
    } else if is_matrix(profiles, endpoints[1]) {
        Some(message!(
            "many columns of numbers are alike, as in a matrix, which {--input-format matrix} reads"
        ))
    } else if endpoints.into_iter().any(holds_edge_names)
        && endpoints.iter().all(|column| column.never_repeats() || column.has_few_distinct_cells())
    {
        Some(message!("such labels name whole edges; export the network as SIF or GraphML instead"))
    } else {
        None
    }
}

/// Whether every row starts like `a:`, or each row starts with a different vertex and later columns hold such vertices.
fn are_adjacency_lists(profiles: &[ColumnProfile]) -> bool {
    let vertices = &profiles[0];
    let holds_only_vertices = |column: usize| {
        profiles.get(column).is_some_and(|profile| profile.distinct_cells.is_subset(&vertices.distinct_cells))
    };
    let has_many_neighbors =
        vertices.cells.len() > MIN_NEIGHBOR_COLUMNS && (1..=MIN_NEIGHBOR_COLUMNS).all(holds_only_vertices);
    // A weight can equal a numeric label by chance, but not a name. So with names, the third column is enough.
    let has_named_neighbors = vertices.numbers.is_none()
        && holds_only_vertices(2)
        && !profiles[1].distinct_cells.is_disjoint(&vertices.distinct_cells);
    vertices.cells.iter().all(|cell| cell.ends_with(b":"))
        || (vertices.never_repeats() && (has_many_neighbors || has_named_neighbors))
}

/// Whether many numeric columns resemble the `second_endpoint` column, or very many are often zero.
fn is_matrix(profiles: &[ColumnProfile], second_endpoint: &ColumnProfile) -> bool {
    // `similarity` is about the share of distinct cells that two columns have in common. `is_often_zero` means that all
    // cells are numbers or empty, and at least a sixth are zero or empty.
    let is_similar = |column: &&ColumnProfile| {
        column.numbers.is_some()
            && ((column.is_often_zero() && second_endpoint.is_often_zero())
                || column.similarity(second_endpoint) >= CLEAR_SHARED_FRACTION)
    };
    profiles.iter().filter(is_similar).count() >= MIN_SIMILAR_MATRIX_COLUMNS
        || profiles.iter().filter(|column| column.is_often_zero()).count() >= MIN_OFTEN_ZERO_MATRIX_COLUMNS
}

/// Whether the cells of `column` are all different, and all look like Cytoscape's name for an edge: `a (pp) b`.
fn holds_edge_names(column: &ColumnProfile) -> bool {
    let is_edge_name =
        |cell: &&[u8]| [b" (", b") "].iter().all(|part| cell.windows(2).any(|pair| pair == *part));
    column.never_repeats() && column.cells.iter().all(is_edge_name)
}

/// Whether over a quarter of the distinct cells of `column` are lists of single words, such as `bo,cy,di`. The lengths
/// must vary, since tuples of one length, such as coordinates, are valid labels.
fn holds_lists(column: &ColumnProfile) -> bool {
    b",;|".iter().any(|separator| {
        let item_count = |cell: &&[u8]| {
            let items = || cell.split(|byte| byte == separator);
            if items().all(|item| words(item).count() == 1) { items().count() } else { 1 }
        };
        let item_counts = Vec::from_iter(column.distinct_cells.iter().map(item_count));
        let lists = item_counts.iter().filter(|&&count| count >= MIN_LIST_ITEMS).count();
        4 * lists > item_counts.len().max(MIN_ROWS_FOR_EVIDENCE)
            && item_counts.iter().any(|&count| count != item_counts[0])
    })
}
