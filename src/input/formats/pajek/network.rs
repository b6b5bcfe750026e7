//! Reads the vertex rows and the edge sections of one Pajek network. The parent module finds the section lines.
//!
//! ```text
//! *Vertices 4 2           a second number makes the network bipartite ("two-mode"): 1 and 2 are the first side
//! 1 "Ann"                 optional rows give names to the vertex numbers
//! *Arcs :1 "advice"       a section may belong to a relation, which has a number and perhaps a name
//! 1 3 0.5                 source, target and optional weight
//! 2: 1 4                  a row may give a relation of its own
//! *Edgeslist
//! 2 3 -4                  a vertex and its neighbours; a minus sign means the weight -1
//! ```
//!
//! Edges get the attributes `weight` (1 by default), `relation`, and in Infomap's multilayer sections `layer`. All
//! relations and layers are merged into one graph. Only `*Edges` and `*Edgeslist` are undirected.

use anyhow::{Context, Result, ensure};
use indexmap::IndexSet;

use super::syntax::{after_first_word, next_row, parse_vertex_name, title};
use crate::diagnostic::message;
use crate::graph::LabelKey;
use crate::input::attributes::AttributeOwner;
use crate::input::collector::Collector;
use crate::input::completeness::WeightAttribute;
use crate::input::formats::named_vertices::{VertexKeys, VertexNames};
use crate::input::source::Lines;
use crate::input::text::{parse_natural, parse_number, parse_vertex_number, quoted, quoted_list, words};

/// The layout of the rows in a section of edges.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EdgeSection {
    /// `u v [weight]`.
    Pairs,
    /// `u v1 v2 ...`.
    AdjacencyLists,
    /// The cells of an adjacency matrix in row-major order, with line breaks anywhere.
    Matrix,
    /// Infomap's `layer u v [weight]`.
    IntraLayer,
    /// Infomap's `layer u layer v [weight]`. The edge's `layer` is the first.
    Multilayer,
    /// Infomap's `layer u layer [weight]`, which joins a vertex to itself in another layer, and so gives no edge.
    InterLayer,
}

impl EdgeSection {
    /// Returns the layout of the section with this lower-case `keyword`, or `None` if it is no section of edges.
    pub fn from_keyword(keyword: &[u8]) -> Option<Self> {
        Some(match keyword {
            b"edges" | b"arcs" | b"links" | b"bipartite" => Self::Pairs,
            b"edgeslist" | b"arcslist" => Self::AdjacencyLists,
            b"matrix" => Self::Matrix,
            b"intra" => Self::IntraLayer,
            b"multilayer" | b"multiplex" => Self::Multilayer,
            b"inter" => Self::InterLayer,
            _ => return None,
        })
    }

    /// Returns whether each row gives an edge, and starts with that edge's layer.
    fn has_layered_edges(self) -> bool {
        matches!(self, Self::IntraLayer | Self::Multilayer)
    }
}

/// The size of a `*Matrix` section, and the progress through it.
struct MatrixCursor {
    height: u64,
    width: u64,
    /// The number of vertices before that of the first column: the size of the first side, or 0 if there are no sides.
    column_offset: u64,
    cells_read: u64,
}

/// A network whose vertices have been read, and whose edge sections are being read.
pub struct PajekNetwork {
    pub vertex_count: u64,
    /// The label of each vertex number.
    pub vertices: VertexKeys,
    /// If the network is bipartite, the vertices up to this number are the first side.
    first_side_size: Option<u64>,
    /// The number and the name of each relation that a section line has named, in file order.
    relation_names: Vec<[Vec<u8>; 2]>,
    /// The relation of the current section: its name, or else its number.
    section_relation: Option<Vec<u8>>,
    /// The relations that have at least one row.
    used_relations: IndexSet<Vec<u8>>,
}

impl PajekNetwork {
    /// Reads the rows below a `*Vertices` line. Any `first_side_size` must be in `1..vertex_count`. Fails past the
    /// limit on vertices, so afterwards a vertex number fits in a `u32`, and the product of two in a `u64`.
    pub fn read_vertices(
        vertex_count: u64,
        first_side_size: Option<u64>,
        lines: &mut Lines,
        collector: &mut Collector,
    ) -> Result<Self> {
        debug_assert!(first_side_size.is_none_or(|size| (1..vertex_count).contains(&size)));
        let mut names = VertexNames::new(vertex_count, collector)?;
        while let Some(line) = next_row(lines)? {
            let name = parse_vertex_name(after_first_word(line))
                .with_context(|| format!("the quotes around the name do not match in {}", quoted(line)))?;
            names.add(parse_vertex_number(words(line).next(), vertex_count)?, &name)?;
        }
        Ok(Self {
            vertex_count,
            vertices: names.finish(collector)?,
            first_side_size,
            relation_names: Vec::new(),
            section_relation: None,
            used_relations: IndexSet::new(),
        })
    }

    /// Handles a section line, given as its lower-case `keyword` and the `arguments` after that. These are a relation
    /// such as `:1 "advice"`, or for Infomap's `*Bipartite` the first vertex of the second side.
    pub fn begin_section(&mut self, keyword: &[u8], arguments: &[u8]) {
        if keyword == b"bipartite" {
            self.first_side_size = parse_natural(arguments)
                .and_then(|second_side_start| second_side_start.checked_sub(1))
                .filter(|size| (1..self.vertex_count).contains(size));
        }
        self.section_relation = None;
        if let Some(relation) = arguments.strip_prefix(b":") {
            let number = words(relation).next().unwrap_or_default();
            let name = title(relation);
            if !name.is_empty() {
                self.relation_names.push([number.to_vec(), name.to_vec()]);
            }
            self.section_relation = Some(self.relation_name(number).to_vec());
        }
    }

    /// Reads the rows of the `section` with this lower-case `keyword`. Call [`Self::begin_section`] first. The next
    /// section line is left unread.
    pub fn read_section(
        &mut self,
        section: EdgeSection,
        keyword: &[u8],
        lines: &mut Lines,
        collector: &mut Collector,
    ) -> Result<()> {
        let first_edge = collector.builder.pairs().len();
        // The matrix of a bipartite network has the first side as its rows, and the second as its columns.
        let column_offset = self.first_side_size.unwrap_or(0);
        let mut matrix = MatrixCursor {
            height: self.first_side_size.unwrap_or(self.vertex_count),
            width: self.vertex_count - column_offset,
            column_offset,
            cells_read: 0,
        };
        let mut uses_section_relation = false;
        while let Some(line) = next_row(lines)? {
            let mut words = words(line).peekable();
            let row_relation = words
                .next_if(|word| word.ends_with(b":"))
                .map(|word| self.relation_name(&word[..word.len() - 1]).to_vec());
            let relation = row_relation.as_deref().or(self.section_relation.as_deref());
            self.read_row(section, words, relation, &mut matrix, collector)?;
            match row_relation {
                Some(relation) => _ = self.used_relations.insert(relation),
                None => uses_section_relation = true,
            }
        }
        if let Some(relation) = self.section_relation.take()
            && uses_section_relation
        {
            self.used_relations.insert(relation);
        }

        if section.has_layered_edges() && !collector.values.any_requested(AttributeOwner::Edge) {
            collector.remarks.note(message!("merged the layers ({--where} layer=NUMBER keeps one)"));
        }
        if section == EdgeSection::Matrix {
            let MatrixCursor { height, width, cells_read, .. } = matrix;
            ensure!(
                cells_read == height * width,
                "the matrix has {cells_read} cells, not {height} times {width}"
            );
            // A square matrix may have two cells for each edge. The second is then not reported as a repeat.
            collector.lists_edges_twice = self.first_side_size.is_none();
            // This enables the warning about a weighted matrix in which nearly every pair became an edge.
            collector.weight = Some(WeightAttribute::for_matrix(false));
        } else if keyword.starts_with(b"edges") {
            // Under `--directed`, these edges give both arcs.
            collector.builder.make_two_way(first_edge..collector.builder.pairs().len());
        }
        Ok(())
    }

    /// Notes any merged relations, and records the two sides of a bipartite network. Call this after the last section.
    pub fn finish(self, collector: &mut Collector) {
        if self.used_relations.len() > 1 && !collector.values.any_requested(AttributeOwner::Edge) {
            collector.remarks.note(message!(
                "merged the relations {names} ({--where} relation=NAME keeps one)",
                names = quoted_list(self.used_relations.iter().map(Vec::as_slice)),
            ));
        }
        if let Some(size) = self.first_side_size {
            let endpoints = collector.builder.pairs().as_flattened();
            let second_side = self.vertices.mentioned_above(size as u32, endpoints);
            // The builder adds the unnamed, isolated vertices from `size + 1` on.
            collector.builder.set_second_side(second_side, size as u32 + 1);
            collector.remarks.note(message!("bipartite: the first {size} vertices are one side", size));
        }
    }

    /// Adds the edges of one row, whose `words` come without any leading `relation:`.
    #[inline(always)]
    fn read_row<'a>(
        &self,
        section: EdgeSection,
        mut words: impl Iterator<Item = &'a [u8]>,
        relation: Option<&[u8]>,
        matrix: &mut MatrixCursor,
        collector: &mut Collector,
    ) -> Result<()> {
        let layer = if section.has_layered_edges() { words.next() } else { None };
        let mut add_edge = |source: LabelKey, target: LabelKey, weight: &[u8]| {
            collector.builder.add_edge(source, target)?;
            collector.set_edge_attributes([
                ("weight", Some(weight)),
                ("relation", relation),
                ("layer", layer),
            ])
        };
        match section {
            EdgeSection::InterLayer => {}
            EdgeSection::Pairs | EdgeSection::IntraLayer | EdgeSection::Multilayer => {
                let source = self.vertices.parse(words.next())?;
                if section == EdgeSection::Multilayer {
                    let _target_layer = words.next();
                }
                let target = self.vertices.parse(words.next())?;
                // A word that starts with a letter is a drawing instruction, as in `1 2 c Red`.
                let weight = words.next().filter(|word| !word[0].is_ascii_alphabetic());
                add_edge(source, target, weight.unwrap_or(b"1"))?;
            }
            EdgeSection::AdjacencyLists => {
                let source = self.vertices.parse(words.next())?;
                for word in words {
                    let (target, weight): (_, &[u8]) = match word.strip_prefix(b"-") {
                        Some(target) => (target, b"-1"),
                        None => (word, b"1"),
                    };
                    add_edge(source, self.vertices.parse(Some(target))?, weight)?;
                }
            }
            EdgeSection::Matrix => {
                for word in words {
                    let weight = parse_number(word)
                        .with_context(|| format!("the cell {} is no number", quoted(word)))?;
                    // Surplus cells are only counted, for the error at the end of the section.
                    if weight != 0.0 && matrix.cells_read < matrix.height * matrix.width {
                        let row = matrix.cells_read / matrix.width;
                        let column = matrix.cells_read % matrix.width;
                        let source = self.vertices.get(row as u32 + 1);
                        let target = self.vertices.get((matrix.column_offset + column) as u32 + 1);
                        add_edge(source, target, word)?;
                    }
                    matrix.cells_read += 1;
                }
            }
        }
        Ok(())
    }

    /// Returns the name last given to the relation with this `number`, or else the number itself.
    fn relation_name<'a>(&'a self, number: &'a [u8]) -> &'a [u8] {
        self.relation_names.iter().rfind(|[known, _]| known == number).map_or(number, |[_, name]| name)
    }
}
