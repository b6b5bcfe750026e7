//! The [`Collector`], to which the reader of every file format hands its edges, vertices, attributes and remarks.
//!
//! `read.rs` creates one collector for a file, passes it to the format's reader, and calls [`Collector::finish`] to get
//! the rows for the graph. The collector wraps the graph builder, and adds what is common to all formats: validating and decoding
//! labels, and applying the attribute options (`--where`, `--combine`, colours, `--sides`).
//!
//! Terms:
//!
//! - A *key* is the builder's 32-bit handle for a vertex label: the label's own value if it is a *small number* (a
//!   plain integer from 0 to 2^31 - 1), and otherwise an index into a table of interned *names*.
//! - The builder's *pairs* are the keys of each edge's endpoints, in input order, with loops and repeats.
//! - A reader *registers* the name of each attribute that it finds. If an option refers to that attribute, the reader
//!   gets a handle with its index (`slot`). A *record* holds the text at each index for one edge or vertex.
//! - A record is then reduced to one integer: an *edge code* (the edge's colours, and whether `--where` drops it) or a
//!   *vertex code* (the vertex's colour and side, or 0 for neither). The builder stores these.
//! - The *sides* are the two parts of a bipartite graph.

use anyhow::{Result, ensure};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::assembly::Assembler;
use super::attributes::{AttributeEvaluator, AttributeOwner, AttributeRecord};
use super::completeness::WeightAttribute;
use super::remarks::Remarks;
use super::text::quoted;
use crate::diagnostic::message;
use crate::graph::{GraphBuilder, LabelKey, MAX_EDGES, parse_small_number};

/// The greatest length of a vertex label.
pub const MAX_LABEL_BYTES: usize = 1 << 16;

/// Everything that has been read from one file so far.
pub struct Collector {
    pub builder: GraphBuilder,
    pub remarks: Remarks,
    /// The attributes that the options refer to, and those that the file has registered.
    pub values: AttributeEvaluator,
    /// Set by a reader if the file may list non-edges too, which only this weight distinguishes from edges. It is used
    /// to warn of a nearly complete graph.
    pub weight: Option<WeightAttribute>,
    /// Whether `--bipartite` was given: first and second endpoints are different vertices even if their labels agree.
    pub is_bipartite: bool,
    /// Whether `--drop-isolated` was given.
    pub drops_isolated: bool,
    /// Set by a reader whose format lists each undirected edge once from each endpoint, as a matrix does. The second
    /// listing is then not reported as a repeat.
    pub lists_edges_twice: bool,
    /// The file's encoding if it was known before parsing, as from a byte-order mark. The text is then UTF-8 by the
    /// time that it arrives here.
    declared_encoding: Option<&'static Encoding>,
    /// The first label that is not ASCII, and its encoding. All later such labels must have the same encoding.
    first_non_ascii_label: Option<(String, &'static Encoding)>,
}

impl Collector {
    /// Creates an empty collector for an undirected graph, which ignores all attributes.
    pub fn new(declared_encoding: Option<&'static Encoding>, threads: usize) -> Self {
        Self {
            builder: GraphBuilder::new(threads),
            remarks: Remarks::default(),
            values: AttributeEvaluator::default(),
            weight: None,
            is_bipartite: false,
            drops_isolated: false,
            lists_edges_twice: false,
            declared_encoding,
            first_non_ascii_label: None,
        }
    }

    /// Creates an empty collector for reading the same rows with other columns as the endpoints.
    pub fn for_alternative(&self) -> Self {
        Self::new(self.declared_encoding, self.builder.context.threads)
    }

    /// Replaces the edges and labels by those of `alternative`, which comes from [`Self::for_alternative`]. The edge
    /// codes are kept, so both collectors must have read the same rows in the same order.
    pub fn adopt_edges(&mut self, alternative: Self) {
        let replaced = std::mem::replace(&mut self.builder, alternative.builder);
        self.builder.directed = replaced.directed;
        self.builder.edge_codes = replaced.edge_codes;
        self.first_non_ascii_label = alternative.first_non_ascii_label;
    }

    /// Returns the key of `label`, which is validated, decoded and interned unless it is a small number. The caller
    /// must go on to add the key as a vertex or as an endpoint.
    #[inline]
    pub fn intern_label(&mut self, label: &[u8]) -> Result<LabelKey> {
        match parse_small_number(label) {
            Some(number) => Ok(LabelKey::from_number(number)),
            None => self.intern_name(label),
        }
    }

    /// Adds an edge between two labels. Loops and repeats are allowed, and are removed when the graph is built.
    #[inline]
    pub fn add_edge(&mut self, first: &[u8], second: &[u8]) -> Result<()> {
        let (first, second) = (self.intern_label(first)?, self.intern_label(second)?);
        self.builder.add_edge(first, second)
    }

    /// Adds an edge between two vertices whose labels are these numbers. Both must be below 2^31.
    #[inline]
    pub fn add_numbered_edge(&mut self, first: u32, second: u32) -> Result<()> {
        self.builder.add_edge(LabelKey::from_number(first), LabelKey::from_number(second))
    }

    /// Applies the attributes in `record` to all edges that have no edge code yet: those added since the last call.
    /// Does nothing if no option refers to an edge attribute.
    #[inline]
    pub fn set_edge_record(&mut self, record: &AttributeRecord) -> Result<()> {
        if self.values.any_requested(AttributeOwner::Edge)
            && self.builder.edge_codes.len() < self.builder.pairs().len()
        {
            let edge_code = self.values.edge_code(|slot| record.get(slot))?;
            let edge_count = self.builder.pairs().len();
            self.builder.edge_codes.resize(edge_count, edge_code);
        }
        Ok(())
    }

    /// Registers `attributes`, each a name and its text, and applies them to all edges that have no edge code yet. An
    /// attribute whose text is `None` is left out. This is a shortcut for formats whose attributes have fixed names.
    #[inline]
    pub fn set_edge_attributes<const N: usize>(
        &mut self,
        attributes: [(&str, Option<&[u8]>); N],
    ) -> Result<()> {
        if !self.values.is_active() {
            return Ok(());
        }
        let present = attributes.into_iter().filter_map(|(name, text)| Some((name.as_bytes(), text?)));
        let record = self.make_record(AttributeOwner::Edge, present);
        self.set_edge_record(&record)
    }

    /// Applies the attributes in `record` to the vertex `key`.
    pub fn set_vertex_record(&mut self, key: LabelKey, record: &AttributeRecord) -> Result<()> {
        let vertex_code = self.values.vertex_code(record)?;
        self.set_vertex_code(key, vertex_code);
        Ok(())
    }

    /// Adds the vertex `key` with its `vertex_code` (its colour and side). Does nothing if the code is 0.
    pub fn set_vertex_code(&mut self, key: LabelKey, vertex_code: u32) {
        if vertex_code != 0 {
            self.builder.add_vertex(key);
            self.builder.vertex_codes.push((key, vertex_code));
        }
    }

    /// Registers the `attributes` of one edge or vertex, each a name and its text. Returns a record of the ones that an
    /// option refers to.
    pub fn make_record<'a>(
        &mut self,
        owner: AttributeOwner,
        attributes: impl IntoIterator<Item = (&'a [u8], &'a [u8])>,
    ) -> AttributeRecord {
        let mut record = AttributeRecord::default();
        for (name, text) in attributes {
            record.set(self.values.register(owner, name), text);
        }
        record
    }

    /// If `is_undirected`, makes the edge that was added last stand for both arcs. That matters only with `--directed`.
    /// At least one edge must have been added.
    #[inline]
    pub fn set_last_edge_undirected(&mut self, is_undirected: bool) {
        if is_undirected {
            let edge_count = self.builder.pairs().len();
            self.builder.make_two_way(edge_count - 1..edge_count);
        }
    }

    /// If `are_undirected`, makes every edge so far stand for both arcs. That matters only with `--directed`.
    pub fn set_all_edges_undirected(&mut self, are_undirected: bool) {
        if are_undirected {
            self.builder.make_two_way(0..self.builder.pairs().len());
        }
    }

    /// For a reader that has added its edges by vertex index, because the labels were not known yet: replaces each
    /// first endpoint `i` by `first_keys[i]`, and each second endpoint `j` by `second_keys[j]`. An endpoint that is a
    /// name stays. Every key in both lists becomes a vertex, even without edges. Every index must be within its list.
    pub fn replace_indices_by_keys(&mut self, first_keys: &[LabelKey], second_keys: &[LabelKey]) {
        let look_up = |keys: &[LabelKey], endpoint: LabelKey| {
            endpoint.number().map_or(endpoint, |index| keys[index as usize])
        };
        for pair in self.builder.pairs_mut() {
            *pair = [look_up(first_keys, pair[0]), look_up(second_keys, pair[1])];
        }
        for &key in first_keys.iter().chain(second_keys) {
            self.builder.add_vertex(key);
        }
    }

    /// Declares the graph bipartite, with a note. The second side consists of all second endpoints, which the caller
    /// has already numbered above `last_left_label`, and of the declared vertices without edges in that range.
    /// `last_left_label` is the last number of the first side, and must be below 2^31.
    pub fn set_numbered_second_side(&mut self, last_left_label: u64) {
        let second_endpoints = self.builder.pairs().iter().map(|&[_, second]| second).collect();
        self.builder.set_second_side(second_endpoints, last_left_label as u32 + 1);
        self.remarks.note(message!(
            "bipartite: the right side is numbered after the left, from {first}",
            first = last_left_label + 1
        ));
    }

    /// Compares a count that the file declares with the number that was found. Fewer is an error, and more is a
    /// warning. `noun` is the plural of what is counted, such as "edges".
    pub fn check_declared_count(&mut self, declared: u64, found: u64, noun: &str) -> Result<()> {
        ensure!(
            declared <= found || declared <= MAX_EDGES as u64,
            "the file declares {declared} {noun}, past the limit of {MAX_EDGES}"
        );
        ensure!(
            declared <= found,
            "the file declares {declared} {noun} but has only {found}; either it is cut off, or that number is wrong"
        );
        if found > declared {
            self.remarks.warn(message!(
                "the file declares {declared} {noun} but has {found}; all were read, so correct that number if they \
                 belong",
                declared,
                noun,
                found
            ));
        }
        Ok(())
    }

    /// Returns the name of the file's encoding: the declared one, or else that of the labels so far, or else UTF-8.
    pub fn encoding_name(&self) -> &'static str {
        let observed = self.first_non_ascii_label.as_ref().map(|&(_, encoding)| encoding);
        match self.declared_encoding.or(observed).unwrap_or(UTF_8) {
            encoding if encoding == WINDOWS_1252 => "Windows-1252",
            encoding => encoding.name(),
        }
    }

    /// Ends the reading. Returns all rows, the means to build a graph of them, and the remarks so far.
    pub fn finish(mut self) -> Result<(GraphBuilder, Assembler, Remarks)> {
        if self.builder.has_two_way_pairs() {
            self.remarks.note(message!("each edge that the file calls undirected gives both arcs"));
        }
        if !self.builder.pairs().is_empty() {
            // Apply `--combine`, and check that the file had every edge attribute that the options refer to.
            self.values.combine_repeated_rows(
                &mut self.builder,
                self.lists_edges_twice,
                &mut self.remarks,
            )?;
            self.values.check_edges(&mut self.remarks)?;
        }
        if let Some((label, encoding)) = &self.first_non_ascii_label
            && *encoding == WINDOWS_1252
        {
            let label = quoted(label);
            self.remarks.note(message!("not UTF-8, so read as Windows-1252, as in {label}", label));
        }

        let assembler = Assembler {
            has_filter: self.values.has_filter(),
            decoder: self.values.into_decoder(self.builder.has_sides())?,
            drops_isolated: self.drops_isolated,
            lists_edges_twice: self.lists_edges_twice,
        };
        Ok((self.builder, assembler, self.remarks))
    }

    /// Validates a label that is not a small number, converts it to UTF-8, and returns its key. A label that is not
    /// valid UTF-8 is taken to be Windows-1252.
    fn intern_name(&mut self, label: &[u8]) -> Result<LabelKey> {
        ensure!(
            label.len() <= MAX_LABEL_BYTES,
            "the label {} is longer than the limit of {} bytes",
            quoted(label),
            MAX_LABEL_BYTES
        );
        ensure!(
            memchr::memchr3(0, b'\n', b'\r', label).is_none(),
            "the label {} holds a line break or binary data; is a closing quote missing, or the file damaged?",
            quoted(label)
        );
        let (text, encoding) = match std::str::from_utf8(label) {
            Ok(text) if text.is_ascii() => return self.builder.intern_label(text),
            Ok(text) => (text.into(), UTF_8),
            Err(_) => (WINDOWS_1252.decode_without_bom_handling(label).0, WINDOWS_1252),
        };
        ensure!(
            encoding == UTF_8 || self.declared_encoding.is_none(),
            "the file is marked as UTF-8, but {} is not; save it again",
            quoted(label)
        );
        let (first_label, first_encoding) =
            self.first_non_ascii_label.get_or_insert_with(|| (text.to_string(), encoding));
        ensure!(
            *first_encoding == encoding,
            "the file mixes encodings: {} is {} but {} is {}; save it all as UTF-8",
            quoted(&*text),
            encoding.name(),
            quoted(&*first_label),
            first_encoding.name()
        );
        self.builder.intern_label(&text)
    }
}
