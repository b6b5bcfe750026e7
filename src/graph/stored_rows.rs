//! A copy of the input of a [`GraphBuilder`], from which graphs of any subsets of its *rows* (its pairs of endpoints) are
//! built. The time for a subset depends only on its own size.

use anyhow::Result;
use foldhash::{HashMap, HashSet};

use super::builder::{BUILD_STAGE, GraphBuilder};
use super::edge_code::EdgeCode;
use super::label_key::LabelKey;
use crate::memory::require_memory;

pub struct StoredRows {
    directed: bool,
    rows: Vec<([LabelKey; 2], EdgeCode)>,
    /// The labels that are no small numbers, by their index in a key.
    names: Vec<String>,
    vertex_codes: HashMap<LabelKey, Vec<u32>>,
    /// The second side, if the input is bipartite.
    second_side: Option<HashSet<LabelKey>>,
}

impl GraphBuilder {
    /// Copies the rows, each of which must have an edge code. An undirected row of a directed graph first becomes two rows.
    pub fn store_rows(&mut self) -> Result<StoredRows> {
        self.expand_two_way_pairs()?;
        require_memory(BUILD_STAGE, StoredRows::BYTES_PER_ROW * self.pairs.len())?;
        let mut vertex_codes = HashMap::<_, Vec<_>>::default();
        for &(key, code) in &self.vertex_codes {
            vertex_codes.entry(key).or_default().push(code);
        }
        Ok(StoredRows {
            directed: self.directed,
            rows: self.pairs.iter().copied().zip(self.edge_codes.iter().copied()).collect(),
            names: self.names().map(|name| String::from_utf8_lossy(name).into_owned()).collect(),
            vertex_codes,
            second_side: self.second_side.as_ref().map(|side| side.keys.iter().copied().collect()),
        })
    }
}

impl StoredRows {
    pub const BYTES_PER_ROW: usize = size_of::<([LabelKey; 2], EdgeCode)>();

    /// Returns a builder with the rows at `indices`, and with the codes and the sides of their endpoints.
    pub fn select(&self, indices: &[u32], threads: usize) -> Result<GraphBuilder> {
        let mut builder = GraphBuilder::new(threads);
        builder.directed = self.directed;
        let mut new_keys = HashMap::default();
        let mut second_side = Vec::new();
        for &index in indices {
            let (endpoints, edge_code) = self.rows[index as usize];
            for old in endpoints {
                if new_keys.contains_key(&old) {
                    continue;
                }
                let new = match old.number() {
                    Some(_) => old,
                    None => builder.intern_label(&self.names[old.name_index() as usize])?,
                };
                new_keys.insert(old, new);
                builder
                    .vertex_codes
                    .extend(self.vertex_codes.get(&old).into_iter().flatten().map(|&code| (new, code)));
                second_side
                    .extend(self.second_side.as_ref().is_some_and(|side| side.contains(&old)).then_some(new));
            }
            builder.add_edge(new_keys[&endpoints[0]], new_keys[&endpoints[1]])?;
            builder.edge_codes.push(edge_code);
        }
        if self.second_side.is_some() {
            builder.set_second_side(second_side, u32::MAX);
        }
        Ok(builder)
    }
}
