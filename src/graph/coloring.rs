//! Colours the vertices or edges of a [`Graph`] from the user's texts, and looks colours up. The *groups*
//! of the vertices, which only shuffles heed, are assigned in the same way.
//!
//! A *colour* is a category such as `kinase` or `neg`. The file readers and the library pass a text for some vertices
//! or edges. Colouring takes two passes. The first interns the texts, and notes a *text id* for each vertex or edge,
//! where 0 is the empty text and means "none given". The second sorts the texts in use into a *palette*, whose indices
//! are the final [`Color`]s. Whatever got no text has a colour of its own, named `?`:
//!
//! ```text
//! vertex    0      1    2
//! text      "pos"  ""   "neg"        palette: ?, neg, pos
//! colour    2      0    1
//! ```
//!
//! Edge colours are stored per *adjacency entry* (neighbour `v` in the list of vertex `u`), so two opposite arcs can
//! differ. A *pair* is an arc of a directed graph, or an edge of an undirected one. Only *stored* vertices (those with
//! an adjacency list) are coloured, which leaves out the isolated vertices that a file merely declares.

use std::borrow::Cow;

use anyhow::{Result, bail, ensure};
use foldhash::HashMap;
use indexmap::IndexSet;

use super::colors::{Color, Colors, Groups, MAX_COLORS, Palette};
use super::direction::OUTWARD;
use super::ids::Vertex;
use super::simple_graph::Graph;
use crate::numeric::CompactSort;
use crate::run::RunContext;

/// The text id of the empty text, which is interned first.
const NO_TEXT: u32 = 0;

/// The largest number of characters of an invalid colour name that an error quotes.
const MAX_QUOTED_CHARS: usize = 60;

/// The number of vertices or pairs that were given no colour, and the name of the colour that they got instead. `None`
/// if all were given one.
pub type Uncolored = Option<(usize, String)>;

impl Graph {
    /// Returns the palette and all colours, which are empty if the graph has none.
    pub fn colors(&self) -> &Colors {
        &self.colors
    }

    /// Whether the vertices or the edges are coloured.
    pub fn has_colors(&self) -> bool {
        !self.colors.palette.is_empty()
    }

    /// Returns the colour of a stored `vertex`, or 0 if vertices are not coloured.
    #[inline]
    pub fn vertex_color(&self, vertex: Vertex) -> Color {
        self.colors.vertices.get(vertex as usize).copied().unwrap_or(0)
    }

    /// Returns the colour of the edge or arc from `u` to `v`, or 0 if edges are not coloured. The edge or arc should
    /// exist: a missing one also gives 0, which is a valid colour.
    #[inline]
    pub fn edge_color(&self, u: Vertex, v: Vertex) -> Color {
        if self.colors.entries.is_empty() {
            return 0;
        }
        self.entry_index(u, v).map_or(0, |entry| self.colors.entries[entry])
    }

    /// Replaces the vertex colours. `assignments` gives stored vertices their texts, and may repeat or omit vertices.
    /// Empty texts are ignored.
    ///
    /// Fails if a vertex gets two different texts, or if [`build_palette`] rejects the texts.
    pub fn color_vertices<'a>(
        &mut self,
        assignments: impl Iterator<Item = (Vertex, &'a str)>,
    ) -> Result<Uncolored> {
        let PaletteAssignment { names, colors, uncolored } =
            self.classify_vertices(assignments, "colours")?;
        let palette = Palette { vertices: Some(names), edges: self.colors.palette.edges.clone() };
        let entries = std::mem::take(&mut self.colors.entries);
        self.set_colors(Colors { palette: palette.into(), vertices: colors, entries });
        Ok(uncolored)
    }

    /// Replaces the groups of the vertices, as [`Self::color_vertices`] does their colours.
    pub fn group_vertices<'a>(
        &mut self,
        assignments: impl Iterator<Item = (Vertex, &'a str)>,
    ) -> Result<Uncolored> {
        let PaletteAssignment { names, colors, uncolored } = self.classify_vertices(assignments, "groups")?;
        self.groups = Some(Groups { names, by_vertex: colors }.into());
        Ok(uncolored)
    }

    pub fn groups(&self) -> Option<&Groups> {
        self.groups.as_deref()
    }

    /// Returns the group of a stored `vertex`, or 0 if there are no groups.
    #[inline]
    pub fn vertex_group(&self, vertex: Vertex) -> Color {
        self.groups().map_or(0, |groups| groups.by_vertex[vertex as usize])
    }

    /// Numbers the texts that `assignments` gives the vertices. `noun` is what an error calls the texts, in the plural.
    fn classify_vertices<'a>(
        &self,
        assignments: impl Iterator<Item = (Vertex, &'a str)>,
        noun: &str,
    ) -> Result<PaletteAssignment> {
        let mut texts = IndexSet::from([""]);
        let mut text_ids = vec![NO_TEXT; self.stored_count()];
        for (vertex, text) in assignments.filter(|(_, text)| !text.is_empty()) {
            let text_id = &mut text_ids[vertex as usize];
            if *text_id == NO_TEXT {
                *text_id = texts.insert_full(text).0 as u32;
            }
            let label = self.labels().get_stored(vertex as usize);
            let first_text = texts[*text_id as usize];
            ensure!(
                first_text == text,
                "the vertex {label:?} has two {noun}, {first_text:?} and {text:?}; give it one"
            );
        }
        build_palette(&texts, &text_ids)
    }

    /// Replaces the edge colours. `assignments` gives pairs their texts, and may repeat or omit pairs. Loops and empty
    /// texts are ignored. A pair with several different texts gets a [mixed colour](mixed_color_name) such as
    /// `neg|pos`.
    ///
    /// Returns the pairs without a colour, and the number of pairs that had several. Fails if a pair is not in the
    /// graph, or if [`build_palette`] rejects the texts.
    pub fn color_edges<'a>(
        &mut self,
        assignments: impl Iterator<Item = ([Vertex; 2], &'a str)>,
    ) -> Result<(Uncolored, usize)> {
        let mut texts = IndexSet::from([Cow::from("")]);
        // Both tables are indexed by `pair_entry`. The first text of a pair goes into `text_ids`, and any that differ
        // from it into `extra_texts`.
        let mut text_ids = vec![NO_TEXT; self.csr.entries.len()];
        let mut extra_texts = HashMap::<usize, Vec<&str>>::default();
        for ([u, v], text) in assignments.filter(|([u, v], text)| u != v && !text.is_empty()) {
            let Some(entry) = self.pair_entry(u, v) else {
                let [u, v] = [u, v].map(|endpoint| self.labels().get(endpoint));
                bail!("there is no edge from {u:?} to {v:?} to colour");
            };
            if text_ids[entry] == NO_TEXT {
                text_ids[entry] = texts.insert_full(text.into()).0 as u32;
            } else if texts[text_ids[entry] as usize] != text {
                extra_texts.entry(entry).or_default().push(text);
            }
        }

        let mixed_count = extra_texts.len();
        for (entry, other_texts) in extra_texts {
            let mixed = mixed_color_name(&texts[text_ids[entry] as usize], &other_texts);
            text_ids[entry] = texts.insert_full(mixed.into()).0 as u32;
        }

        let pair_text_ids =
            Vec::from_iter(self.pairs().filter_map(|[u, v]| Some(text_ids[self.entry_index(u, v)?])));
        let PaletteAssignment { names, colors, uncolored } = build_palette(&texts, &pair_text_ids)?;
        let palette = Palette { vertices: self.colors.palette.vertices.clone(), edges: Some(names) };
        let entries = self.entry_colors_from_pairs(self.pairs().zip(colors));
        let vertices = std::mem::take(&mut self.colors.vertices);
        self.set_colors(Colors { palette: palette.into(), vertices, entries });
        Ok((uncolored, mixed_count))
    }

    /// Returns the one adjacency entry that represents the pair from `u` to `v`, or `None` if the graph lacks that
    /// pair. The entry is in the list of an arc's source, or of an undirected edge's smaller endpoint.
    #[inline(always)]
    fn pair_entry(&self, u: Vertex, v: Vertex) -> Option<usize> {
        match self.directions() {
            Some(directions) => self.entry_index(u, v).filter(|&entry| directions[entry] & OUTWARD != 0),
            None => self.entry_index(u.min(v), u.max(v)),
        }
    }

    /// Converts a colour per pair into a colour per adjacency entry, for [`Colors::entries`]. An undirected edge sets
    /// both its entries, and an arc only the one in its source's list. All other entries are 0.
    pub fn entry_colors_from_pairs(
        &self,
        pair_colors: impl Iterator<Item = ([Vertex; 2], Color)>,
    ) -> Vec<Color> {
        let mut entry_colors = vec![0; self.csr.entries.len()];
        for ([u, v], color) in pair_colors {
            if let Some(entry) = self.entry_index(u, v) {
                entry_colors[entry] = color;
            }
            if self.directions().is_none()
                && let Some(reverse_entry) = self.entry_index(v, u)
            {
                entry_colors[reverse_entry] = color;
            }
        }
        entry_colors
    }

    /// Returns the underlying undirected graph, in which two opposite arcs of different colours become one edge of
    /// their mixed colour. The edges of this graph must be coloured.
    pub fn without_directions(&self, context: RunContext) -> Result<Self> {
        debug_assert!(self.colors.palette.edges.is_some());
        let mut undirected = self.rewired(self.edges().to_vec(), false, context)?;
        // This carries over the vertex colours. The edge colours are then replaced.
        undirected.set_colors(self.colors.clone());
        undirected.test_results = self.test_results.clone();
        let names = self.colors.palette.edges.as_deref().unwrap_or_default();
        let with_color_name =
            |[u, v]: [Vertex; 2]| ([u, v], names[usize::from(self.edge_color(u, v))].as_str());
        undirected.color_edges(self.pairs().map(with_color_name))?;
        Ok(undirected)
    }
}

/// Returns the name of the colour that mixes `first_text` and `other_texts`: their distinct `|`-separated parts, sorted
/// and joined by `|`. So `b` and `a|b` give `a|b`, and the order of the input rows does not matter.
fn mixed_color_name(first_text: &str, other_texts: &[&str]) -> String {
    let mut parts = Vec::from_iter(other_texts.iter().chain([&first_text]).flat_map(|text| text.split('|')));
    parts.sort_unstable();
    parts.dedup();
    parts.join("|")
}

/// The result of [`build_palette`].
struct PaletteAssignment {
    /// The names of the colours in use, sorted by bytes.
    names: Vec<String>,
    /// The colour of each vertex or pair, as an index into `names`.
    colors: Vec<Color>,
    uncolored: Uncolored,
}

/// Turns `text_ids`, which has an index into `texts` for each vertex or pair, into colours. `texts[0]` must be the
/// empty text, whose colour is named by the shortest run of `?` that is not among the texts. Unused texts get no
/// colour.
///
/// Fails if there are more than [`MAX_COLORS`] colours, or if a name contains a line break or a NUL.
fn build_palette<T: AsRef<str>>(texts: &IndexSet<T>, text_ids: &[u32]) -> Result<PaletteAssignment> {
    debug_assert!(texts[NO_TEXT as usize].as_ref().is_empty());
    let mut use_counts = vec![0; texts.len()];
    for &text_id in text_ids {
        use_counts[text_id as usize] += 1;
    }
    let mut uncolored_name = String::from("?");
    while texts.iter().any(|text| text.as_ref() == uncolored_name) {
        uncolored_name.push('?');
    }
    let name_of =
        |text_id: usize| if text_id == NO_TEXT as usize { &uncolored_name } else { texts[text_id].as_ref() };

    let mut used_ids = Vec::from_iter((0..texts.len()).filter(|&text_id| use_counts[text_id] > 0));
    ensure!(used_ids.len() <= MAX_COLORS, "past the limit of {MAX_COLORS} colours");
    if let Some(&text_id) = used_ids.iter().find(|&&text_id| name_of(text_id).contains(['\0', '\n', '\r'])) {
        let excerpt: String = name_of(text_id).chars().take(MAX_QUOTED_CHARS).collect();
        bail!("the colour {excerpt:?} holds a line break or binary data");
    }

    used_ids.compact_sort_by_key(|&text_id| name_of(text_id));
    let mut color_of_text = vec![0; texts.len()];
    for (color, &text_id) in (0..).zip(&used_ids) {
        color_of_text[text_id] = color;
    }
    let uncolored_count = use_counts[NO_TEXT as usize];
    Ok(PaletteAssignment {
        names: used_ids.iter().map(|&text_id| name_of(text_id).to_owned()).collect(),
        colors: text_ids.iter().map(|&text_id| color_of_text[text_id as usize]).collect(),
        uncolored: (uncolored_count > 0).then_some((uncolored_count, uncolored_name)),
    })
}
