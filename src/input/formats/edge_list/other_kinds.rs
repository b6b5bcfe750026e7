//! Signs that a table is no edge list at all, whichever two columns are taken.

use super::layout::Layout;
use super::profile::Profile;
use crate::input::fields::Delimiter;
use crate::input::table::outcome::PLAIN_SHARING;
use crate::input::table::row::{CONVINCING_ROWS, Row};
use crate::input::text::words;

/// A table of edges seldom has so many columns of numbers like its second end, or so many that are often zero.
const ALIKE_COLUMNS: usize = 5;
const SPARSE_COLUMNS: usize = 12;

/// What the rows seem to be instead, with the way forward.
pub fn other_kind(rows: &[Row], layout: &Layout, profiles: &[Profile]) -> Option<&'static str> {
    let ends = layout.columns.map(|column| &profiles[column]);
    Some(match () {
        () if layout.columns == [0, 1] && layout.header_line.is_none() && are_adjacency_lists(profiles) => {
            "the rows look like adjacency lists, which --input-format adjlist reads"
        }
        () if layout.delimiter == Delimiter::WhiteSpace
            && rows.iter().any(|row| row.fields.iter().skip(3).any(|cell| cell.starts_with(b"{"))) =>
        {
            "names seem to hold spaces; put them in double quotes, or write the file with tabs as its delimiter"
        }
        () if ends.into_iter().any(holds_lists) => {
            "the cells of one end look like lists of labels; give each label a row of its own"
        }
        () if layout.are_ends_named() => return None,
        () if is_matrix(profiles, ends[1]) => {
            "many columns of numbers are alike, as in a matrix, which --input-format matrix reads"
        }
        () if ends.into_iter().any(names_edges)
            && ends.iter().all(|end| end.never_repeats() || end.is_few()) =>
        {
            "such labels name whole edges; export the network as SIF or GraphML instead"
        }
        () => return None,
    })
}

/// Whether each row is that of another vertex, and the later columns hold such vertices.
fn are_adjacency_lists(profiles: &[Profile]) -> bool {
    let owners = &profiles[0];
    let is_listed =
        |column: usize| profiles.get(column).is_some_and(|own| own.labels.is_subset(&owners.labels));
    let has_three_neighbors = owners.cells.len() > 3 && (1..4).all(is_listed);
    let has_named_neighbors =
        owners.values.is_none() && is_listed(2) && !profiles[1].labels.is_disjoint(&owners.labels);
    owners.cells.iter().all(|label| label.ends_with(b":"))
        || (owners.never_repeats() && (has_three_neighbors || has_named_neighbors))
}

fn is_matrix(profiles: &[Profile], second_end: &Profile) -> bool {
    let is_alike = |other: &&Profile| {
        other.values.is_some()
            && (other.is_sparse() && second_end.is_sparse() || other.likeness(second_end) >= PLAIN_SHARING)
    };
    profiles.iter().filter(is_alike).count() >= ALIKE_COLUMNS
        || profiles.iter().filter(|profile| profile.is_sparse()).count() >= SPARSE_COLUMNS
}

/// As Cytoscape's `a (pp) b` does.
fn names_edges(end: &Profile) -> bool {
    let is_edge_name =
        |cell: &&[u8]| [b" (", b") "].iter().all(|part| cell.windows(2).any(|pair| pair == *part));
    end.never_repeats() && end.cells.iter().all(is_edge_name)
}

/// Whether a quarter of its labels are lists of three or more single words, and not all of one length. Names such as `Lee, Ann`,
/// and coordinates, are not.
fn holds_lists(end: &Profile) -> bool {
    b",;|".iter().any(|separator| {
        let length = |label: &&[u8]| {
            let items = || label.split(|byte| byte == separator);
            if items().all(|item| words(item).count() == 1) { items().count() } else { 1 }
        };
        let lengths = Vec::from_iter(end.labels.iter().map(length));
        let long = lengths.iter().filter(|&&length| length > 2).count();
        4 * long > lengths.len().max(CONVINCING_ROWS) && lengths.iter().any(|&length| length != lengths[0])
    })
}
