//! Reads a `--vertices` file that has no labels, only one attribute value on each line. The `*_node_labels.txt` files
//! of the TU graph data sets are like this:
//!
//! ```text
//! 0      the value of vertex 1
//! 0      the value of vertex 2
//! 3      the value of vertex 3
//! ```
//!
//! The first line belongs to vertex 0 if the graph has one, and otherwise to vertex 1. Options refer to the attribute
//! as column 1 or as `label`. A *vertex code* is the integer in which the collector keeps a vertex's colour and side.

use anyhow::{Result, ensure};
use foldhash::HashSet;

use super::raw_table::RawRecord;
use crate::diagnostic::message;
use crate::graph::LabelKey;
use crate::input::attributes::{AttributeColumns, AttributeOwner};
use crate::input::collector::Collector;
use crate::input::column::Column;
use crate::input::fields::{Delimiter, Fields};

/// The name of the file's only attribute.
const ATTRIBUTE_NAME: &str = "label";

/// Whether `records`, the lines of the file, are values for the numbered vertices in `collector`.
///
/// The builder's `number_ranks` has the distinct labels that are plain integers from 0 to 2^31 - 1, and `name_count`
/// counts all other labels.
pub fn applies(records: &[RawRecord], collector: &Collector) -> Result<bool> {
    let numeric_labels = collector.builder.number_ranks()?;
    let only_column = [Column::Index(0), Column::Name(ATTRIBUTE_NAME.into())];
    let is_requested =
        collector.values.requested(AttributeOwner::Vertex).iter().any(|column| only_column.contains(column));
    let has_line_for_each_vertex = collector.builder.name_count() == 0
        && numeric_labels.ascending().last().is_some_and(|&largest| largest as usize <= records.len());
    let has_one_field =
        |record: &RawRecord| !record.text.trim_ascii().iter().any(|byte| b"\t ,;".contains(byte));
    // Attribute values repeat, whereas a list of vertex labels would not.
    let has_repeats = || HashSet::from_iter(records.iter().map(|record| &record.text)).len() < records.len();
    Ok(is_requested && has_line_for_each_vertex && records.iter().all(has_one_field) && has_repeats())
}

/// Adds a vertex with its attribute for each of the `records`, except for blank lines at the end of the file.
/// [`applies`] must have returned true.
pub fn read(records: &[RawRecord], collector: &mut Collector) -> Result<()> {
    let numeric_labels = collector.builder.number_ranks()?;
    let first_vertex: u32 = if numeric_labels.ascending().first() == Some(&0) { 0 } else { 1 };
    let last_non_blank = records.iter().rposition(|record| !record.text.trim_ascii().is_empty());
    let count = last_non_blank.map_or(0, |index| index + 1);
    ensure!(
        numeric_labels.ascending().iter().all(|&label| label < first_vertex + count as u32),
        "the file has a value for each of {count} vertices, but the graph has more"
    );
    collector.remarks.note(message!(
        "took the lines of the table of vertices as the values of the vertices from {first_vertex}",
        first_vertex
    ));

    // Present the file as a table with one named column and no label column. The header doubles as the sample row.
    let header = Fields::from_line(ATTRIBUTE_NAME.as_bytes(), Delimiter::TAB);
    let unnamed_columns = 0;
    let attribute_columns = AttributeColumns::resolve(
        (AttributeOwner::Vertex, &mut collector.values),
        (Some(&header), unnamed_columns),
        [&header].into_iter(),
        (&[], Delimiter::TAB),
    )?;
    for (key, record) in (first_vertex..).map(LabelKey::from_number).zip(&records[..count]) {
        collector.builder.add_vertex(key);
        let fields = Fields::from_line(&record.text, Delimiter::TAB);
        let vertex_code = attribute_columns.vertex_code(&fields, &mut collector.values)?;
        collector.set_vertex_code(key, vertex_code);
    }
    Ok(())
}
