//! What every format's reader writes to: labels become text here, and the remarks pile up.

use anyhow::{Result, ensure};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::completeness::Weight;
use super::remarks::Remarks;
use super::text::{counted, quoted};
use super::values::{Of, Record, Values, color_in};
use crate::graph::{Builder, Given, Graph, Key, MAX_EDGES, Merged, small_number};

/// The longest label, in bytes.
pub const MAX_LABEL: usize = 1 << 16;

pub struct Collector {
    pub builder: Builder,
    pub remarks: Remarks,
    pub values: Values,
    pub weight: Option<Weight>,
    /// Whether the two ends are to be different vertices, whatever the file says.
    pub is_bipartite: bool,
    /// Whether the format gives every edge from both ends, so that this is no repeat.
    pub lists_both_ends: bool,
    marked_encoding: Option<&'static Encoding>,
    /// The first label beyond ASCII, and the encoding that it shows.
    first_accented: Option<(String, &'static Encoding)>,
}

impl Collector {
    pub fn new(marked_encoding: Option<&'static Encoding>, threads: usize) -> Self {
        Self {
            builder: Builder::new(threads),
            remarks: Remarks::default(),
            values: Values::default(),
            weight: None,
            is_bipartite: false,
            lists_both_ends: false,
            marked_encoding,
            first_accented: None,
        }
    }

    /// An empty collector for another reading of the same file.
    pub fn sibling(&self) -> Self {
        Self::new(self.marked_encoding, self.builder.context.threads)
    }

    /// Drops the edges so far for those of a `sibling`.
    pub fn take_edges(&mut self, sibling: Self) {
        let old = std::mem::replace(&mut self.builder, sibling.builder);
        (self.builder.directed, self.builder.marks) = (old.directed, old.marks);
        self.first_accented = sibling.first_accented;
    }

    /// The key of the label with these bytes.
    #[inline]
    pub fn key(&mut self, label: &[u8]) -> Result<Key> {
        match small_number(label) {
            Some(number) => Ok(Key::from_number(number)),
            None => self.name(label),
        }
    }

    /// Adds the edge between two labels.
    #[inline]
    pub fn edge(&mut self, a: &[u8], b: &[u8]) -> Result<()> {
        let (a, b) = (self.key(a)?, self.key(b)?);
        self.builder.edge(a, b)
    }

    /// Adds the edge between two vertices of a format that numbers them.
    #[inline]
    pub fn numbered_edge(&mut self, a: u32, b: u32) -> Result<()> {
        self.builder.edge(Key::from_number(a), Key::from_number(b))
    }

    /// Gives the values in a `record` to the edges that have none yet.
    #[inline]
    pub fn describe_edges(&mut self, record: &Record) -> Result<()> {
        if self.values.are_wanted(Of::Edge) && self.builder.marks.len() < self.builder.pairs().len() {
            let (mark, count) = (self.values.mark(|slot| record.get(slot))?, self.builder.pairs().len());
            self.builder.marks.resize(count, mark);
        }
        Ok(())
    }

    /// The same for a format whose values have fixed names. Those without a text are left out.
    #[inline]
    pub fn edges_have<const N: usize>(&mut self, values: [(&str, Option<&[u8]>); N]) -> Result<()> {
        if !self.values.is_heeded() {
            return Ok(());
        }
        let record = self
            .record(Of::Edge, values.into_iter().filter_map(|(name, text)| Some((name.as_bytes(), text?))));
        self.describe_edges(&record)
    }

    /// Gives a vertex the values in a `record`.
    pub fn describe_vertex(&mut self, key: Key, record: &Record) -> Result<()> {
        let tint = self.values.tint(record)?;
        self.tint(key, tint);
        Ok(())
    }

    /// The same for what they make of it.
    pub fn tint(&mut self, key: Key, tint: u32) {
        if tint != 0 {
            self.builder.vertex(key);
            self.builder.tints.push((key, tint));
        }
    }

    /// Offers some `values`, and keeps those that are wanted.
    pub fn record<'a>(&mut self, of: Of, values: impl IntoIterator<Item = (&'a [u8], &'a [u8])>) -> Record {
        let mut record = Record::default();
        values.into_iter().for_each(|(name, text)| record.set(self.values.offer(of, name), text));
        record
    }

    /// Says whether the file calls the latest edge undirected.
    #[inline]
    pub fn mark_last(&mut self, is_undirected: bool) {
        if is_undirected {
            let count = self.builder.pairs().len();
            self.builder.make_two_way(count - 1..count);
        }
    }

    /// Says whether it calls all so far undirected.
    pub fn mark_all(&mut self, are_undirected: bool) {
        if are_undirected {
            self.builder.make_two_way(0..self.builder.pairs().len());
        }
    }

    /// Replaces the ends of the edges so far, which are places in `firsts` and in `seconds`, and makes
    /// all of those vertices.
    pub fn relabel(&mut self, firsts: &[Key], seconds: &[Key]) {
        let at = |keys: &[Key], place: Key| place.number().map_or(place, |place| keys[place as usize]);
        self.builder
            .pairs_mut()
            .iter_mut()
            .for_each(|pair| *pair = [at(firsts, pair[0]), at(seconds, pair[1])]);
        firsts.iter().chain(seconds).for_each(|&key| self.builder.vertex(key));
    }

    /// Says that the second ends are a side of their own, which is numbered after the `left` one.
    pub fn number_sides(&mut self, left: u64) {
        let seconds = self.builder.pairs().iter().map(|&[_, second]| second).collect();
        self.builder.set_second_side(seconds, left as u32 + 1);
        self.remarks.note(format!("bipartite: the right side is numbered after the left, from {}", left + 1));
    }

    /// Refuses a file with fewer `noun`s than it declares, and warns of one with more.
    pub fn check_count(&mut self, declared: u64, found: u64, noun: &str) -> Result<()> {
        ensure!(
            declared <= found || declared <= MAX_EDGES as u64,
            "the file declares {declared} {noun}, past the limit of {MAX_EDGES}"
        );
        ensure!(
            declared <= found,
            "the file declares {declared} {noun} but has only {found}; either it is cut off, or that number is wrong"
        );
        if found > declared {
            self.remarks.warn(format!("the file declares {declared} {noun} but has {found}; all were read, so correct that number if they belong"));
        }
        Ok(())
    }

    pub fn encoding(&self) -> &'static str {
        let shown = self.first_accented.as_ref().map(|&(_, encoding)| encoding);
        match self.marked_encoding.or(shown).unwrap_or(UTF_8) {
            encoding if encoding == WINDOWS_1252 => "Windows-1252",
            encoding => encoding.name(),
        }
    }

    pub fn finish(mut self) -> Result<(Graph, Merged, Remarks)> {
        if self.builder.has_two_way() {
            self.remarks.note("each edge that the file calls undirected gives both arcs");
        }
        if !self.builder.pairs().is_empty() {
            self.values.combine(&mut self.builder, self.lists_both_ends, &mut self.remarks)?;
            self.values.settle(&mut self.remarks)?;
        }
        if let Some((label, _)) = self.first_accented.filter(|&(_, encoding)| encoding == WINDOWS_1252) {
            self.remarks.note(format!("not UTF-8, so read as Windows-1252, as in {}", quoted(label)));
        }
        let directed = self.builder.directed;
        let side_values = std::mem::take(&mut self.values.side_values);
        let has_sides = self.builder.has_sides() || side_values.are_demanded;
        let has_own_colors = self.builder.tints.iter().any(|&(_, tint)| color_in(tint).is_some());
        let side = (has_sides && !has_own_colors).then(|| self.values.offer(Of::Vertex, b"side")).flatten();
        let by_sides = side.is_some_and(|slot| self.values.paint.colors_vertices_by(slot.nth));
        let paint = std::mem::take(&mut self.values.paint);
        if paint.colors_vertices() {
            self.builder.store_declared()?;
        }
        let mut given = (paint.colors_vertices() || paint.colors_edges() || side_values.has_values())
            .then(Given::default);
        let (mut graph, mut merged) = self.builder.finish_into(given.as_mut())?;
        if graph.stored() > 0 {
            self.values.check_offer(Of::Vertex)?;
        }
        side_values.apply(&mut graph, given.as_ref().map_or(&[], |given| &given.tints), &mut self.remarks)?;
        merged.are_sides_marked = graph.has_sides() && !has_sides;
        given.map_or(Ok(()), |given| paint.apply(&mut graph, &given, by_sides, &mut self.remarks))?;
        if merged.has_false_sides {
            self.remarks.warn("the file says that it has two sides, but an edge lies within one, so they are not kept; remove that edge");
        }
        if self.values.has_tests() {
            let noun = if self.lists_both_ends && !directed {
                "entries, which give an edge from each end"
            } else {
                "edges"
            };
            self.remarks.note(format!("--where dropped {} of the {} {noun}", merged.dropped, merged.given));
        }
        if self.lists_both_ends && !directed {
            merged.repeats = merged.repeats.saturating_sub(graph.edge_count());
        }
        if merged.repeats > 0 {
            let noun = if directed { "repeated arc" } else { "repeated or reversed edge" };
            self.remarks.note(format!("merged {}", counted(merged.repeats, noun)));
        }
        if merged.loops > 0 {
            self.remarks.note(format!("dropped {}", counted(merged.loops, "loop")));
        }
        if graph.edge_count() == 0 {
            self.remarks.note("the graph has no edge");
        }
        Ok((graph, merged, self.remarks))
    }

    fn name(&mut self, label: &[u8]) -> Result<Key> {
        ensure!(
            label.len() <= MAX_LABEL,
            "the label {} is longer than the limit of {MAX_LABEL} bytes",
            quoted(label)
        );
        ensure!(
            memchr::memchr3(0, b'\n', b'\r', label).is_none(),
            "the label {} holds a line break or binary data; is a closing quote missing, or the file damaged?",
            quoted(label)
        );
        let (text, encoding) = match std::str::from_utf8(label) {
            Ok(text) if text.is_ascii() => return self.builder.key(text),
            Ok(text) => (text.into(), UTF_8),
            Err(_) => (WINDOWS_1252.decode_without_bom_handling(label).0, WINDOWS_1252),
        };
        ensure!(
            encoding == UTF_8 || self.marked_encoding.is_none(),
            "the file is marked as UTF-8, but {} is not; save it again",
            quoted(label)
        );
        let (first, first_encoding) = self.first_accented.get_or_insert_with(|| (text.to_string(), encoding));
        ensure!(
            *first_encoding == encoding,
            "the file mixes encodings: {} is {} but {} is {}; save it all as UTF-8",
            quoted(&*text),
            encoding.name(),
            quoted(&*first),
            first_encoding.name()
        );
        self.builder.key(&text)
    }
}
