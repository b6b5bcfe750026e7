//! Implements `--split`, which makes one graph, a *snapshot*, of the rows that share a value of an edge attribute.
//!
//! The file is read once. Its rows are then grouped by their value, in order of first appearance, and a snapshot is built
//! from its group when it is asked for. It has only the vertices that its own rows mention.

use std::sync::Arc;

use anyhow::{Context, Result};
use indexmap::IndexMap;

use super::assembly::Assembler;
use super::provenance::Provenance;
use super::text::printable;
use crate::graph::{Graph, GraphBuilder, StoredRows};

/// All rows of a file, grouped by their value.
pub struct GroupedRows {
    rows: StoredRows,
    /// The value of each snapshot, and the indices of its rows.
    groups: Vec<(String, Vec<u32>)>,
    assembler: Assembler,
}

impl GroupedRows {
    /// Copies and groups the rows in `builder`, whose attributes are stored as numbers that `assembler` can decode.
    pub fn new(builder: &mut GraphBuilder, assembler: Assembler) -> Result<Self> {
        let rows = builder.store_rows()?;
        let tags = &assembler.decoder.tags;
        let mut groups = IndexMap::<u32, Vec<u32>>::new();
        for (row, &code) in (0..).zip(&builder.edge_codes) {
            groups.entry(tags.edge_tag(code).snapshot).or_default().push(row);
        }
        let groups =
            groups.into_iter().map(|(snapshot, rows)| (tags.snapshot_name(snapshot), rows)).collect();
        Ok(Self { rows, groups, assembler })
    }

    /// Returns the snapshots of the file called `file_name`, which was read as `provenance` says.
    pub fn into_snapshots(self, file_name: &str, provenance: Provenance) -> Vec<Snapshot> {
        let file = Arc::new((self, provenance));
        let snapshot = |(index, (value, _)): (usize, &(String, _))| Snapshot {
            name: format!("{file_name}:{value}"),
            file: Arc::clone(&file),
            index,
        };
        file.0.groups.iter().enumerate().map(snapshot).collect()
    }
}

/// The rows that share one value, not yet built into a graph.
#[derive(Clone)]
pub struct Snapshot {
    /// The file's name, a colon and the value.
    pub name: String,
    file: Arc<(GroupedRows, Provenance)>,
    index: usize,
}

impl Snapshot {
    fn row_indices(&self) -> &[u32] {
        &self.file.0.groups[self.index].1
    }

    /// Returns the memory of the snapshot's rows, as a measure of its size.
    pub fn bytes(&self) -> usize {
        StoredRows::BYTES_PER_ROW * self.row_indices().len()
    }

    /// Builds the graph on this many `threads`. Its provenance lists the remarks on the whole file, and then its own.
    pub fn build(&self, threads: usize) -> Result<(Graph, Provenance)> {
        let (grouped, provenance) = &*self.file;
        let mut provenance = provenance.clone();
        let builder = grouped.rows.select(self.row_indices(), threads)?;
        let assembled = grouped.assembler.assemble(builder, &mut provenance.remarks);
        let (graph, merged) = assembled.with_context(|| printable(&self.name))?;
        Ok((graph, Provenance { merged, ..provenance }))
    }
}

impl std::fmt::Debug for Snapshot {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("Snapshot").field(&self.name).finish()
    }
}
