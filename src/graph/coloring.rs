//! Giving a graph its colours, and looking them up.

use std::borrow::Cow;

use anyhow::{Result, bail, ensure};
use foldhash::HashMap;
use indexmap::IndexSet;

use super::colors::{Color, Colors, MAX_COLORS, Palette};
use super::direction::OUTWARD;
use super::ids::Vertex;
use super::simple::Graph;
use crate::numeric::CompactSort;
use crate::run::RunContext;

/// How many vertices or edges were given no colour, and what theirs is called.
pub type Blanks = Option<(usize, String)>;

/// The palette of the `texts` that are used, of which the empty one gets a name of its own, and the colour of each use.
fn sorted<T: AsRef<str>>(texts: &IndexSet<T>, used: &[u32]) -> Result<(Vec<String>, Vec<Color>, Blanks)> {
    let mut uses = vec![0; texts.len()];
    used.iter().for_each(|&text| uses[text as usize] += 1);
    let is_taken = |name: &String| texts.iter().any(|text| text.as_ref() == name);
    let blank = (1..).map(|length| "?".repeat(length)).find(|name| !is_taken(name)).unwrap_or_default();
    let name = |nth: usize| if nth == 0 { &blank } else { texts[nth].as_ref() };
    let mut order = Vec::from_iter((0..texts.len()).filter(|&nth| uses[nth] > 0));
    ensure!(order.len() <= MAX_COLORS, "past the limit of {MAX_COLORS} colours");
    if let Some(&nth) = order.iter().find(|&&nth| name(nth).contains(['\0', '\n', '\r'])) {
        bail!(
            "the colour {:?} holds a line break or binary data",
            name(nth).chars().take(60).collect::<String>()
        );
    }
    order.compact_sort_by_key(|&nth| name(nth));
    let mut colors = vec![0; texts.len()];
    (0..).zip(&order).for_each(|(color, &nth)| colors[nth] = color);
    let (names, blanks) = (order.iter().map(|&nth| name(nth).to_owned()).collect(), uses[0]);
    Ok((
        names,
        used.iter().map(|&text| colors[text as usize]).collect(),
        (blanks > 0).then_some((blanks, blank)),
    ))
}

impl Graph {
    /// Its colours, of which there may be none.
    pub fn colors(&self) -> &Colors {
        &self.colors
    }

    pub fn has_colors(&self) -> bool {
        !self.colors.palette.is_empty()
    }

    /// That of a stored vertex, or 0 if vertices have none.
    #[inline]
    pub fn color(&self, vertex: Vertex) -> Color {
        self.colors.vertices.get(vertex as usize).copied().unwrap_or(0)
    }

    /// Where the edge from `u` to `v` stands among the entries of the rows.
    #[inline]
    pub fn entry(&self, u: Vertex, v: Vertex) -> Option<usize> {
        let neighbors = ((u as usize) < self.stored()).then(|| self.neighbors(u))?;
        Some(self.arcs_before(u) + neighbors.binary_search(&v).ok()?)
    }

    /// That of the edge or the arc from `u` to `v`, which exists, or 0 if edges have none.
    #[inline]
    pub fn edge_color(&self, u: Vertex, v: Vertex) -> Color {
        let entries = &self.colors.entries;
        (!entries.is_empty()).then(|| self.entry(u, v)).flatten().map_or(0, |entry| entries[entry])
    }

    /// Colours the stored vertices. An empty text gives none, and two different ones for a vertex are an error.
    pub fn color_vertices<'a>(&mut self, given: impl Iterator<Item = (Vertex, &'a str)>) -> Result<Blanks> {
        let (mut texts, mut own) = (IndexSet::from([""]), vec![0; self.stored()]);
        for (vertex, text) in given.filter(|(_, text)| !text.is_empty()) {
            let known = &mut own[vertex as usize];
            if *known == 0 {
                *known = texts.insert_full(text).0 as u32;
            }
            let (label, first) = (self.labels().stored(vertex as usize), texts[*known as usize]);
            ensure!(
                first == text,
                "the vertex {label:?} has two colours, {first:?} and {text:?}; give it one"
            );
        }
        let (names, vertices, blanks) = sorted(&texts, &own)?;
        let palette = Palette { vertices: Some(names), edges: self.colors.palette.edges.clone() }.into();
        let entries = std::mem::take(&mut self.colors.entries);
        self.set_colors(Colors { palette, vertices, entries });
        Ok(blanks)
    }

    /// Colours the edges or the arcs. One that is given several colours gets one that is made of all their parts, and
    /// those are counted.
    pub fn color_edges<'a>(
        &mut self,
        given: impl Iterator<Item = ([Vertex; 2], &'a str)>,
    ) -> Result<(Blanks, usize)> {
        let is_directed = self.directions().is_some();
        let (mut texts, mut own) = (IndexSet::from([Cow::from("")]), vec![0; self.rows.entries.len()]);
        let mut further = HashMap::<usize, Vec<&str>>::default();
        for ([u, v], text) in given.filter(|([u, v], text)| u != v && !text.is_empty()) {
            let entry = if is_directed { self.entry(u, v) } else { self.entry(u.min(v), u.max(v)) };
            let Some(entry) =
                entry.filter(|&entry| self.directions().is_none_or(|all| all[entry] & OUTWARD != 0))
            else {
                let [u, v] = [u, v].map(|end| self.labels().get(end));
                bail!("there is no edge from {u:?} to {v:?} to colour");
            };
            match own[entry] {
                0 => own[entry] = texts.insert_full(text.into()).0 as u32,
                first if texts[first as usize] != text => further.entry(entry).or_default().push(text),
                _ => {}
            }
        }
        let mixed = further.len();
        for (entry, others) in further {
            let first = texts[own[entry] as usize].to_string();
            let mut all =
                Vec::from_iter(others.into_iter().chain([&first[..]]).flat_map(|text| text.split('|')));
            all.sort_unstable();
            all.dedup();
            own[entry] = texts.insert_full(all.join("|").into()).0 as u32;
        }
        let used = Vec::from_iter(self.pairs().filter_map(|[u, v]| Some(own[self.entry(u, v)?])));
        let (names, colors, blanks) = sorted(&texts, &used)?;
        let palette = Palette { vertices: self.colors.palette.vertices.clone(), edges: Some(names) }.into();
        let (entries, vertices) =
            (self.spread(self.pairs().zip(colors)), std::mem::take(&mut self.colors.vertices));
        self.set_colors(Colors { palette, vertices, entries });
        Ok((blanks, mixed))
    }

    /// The colour of each entry, from those of all edges or arcs.
    pub fn spread(&self, colors: impl Iterator<Item = ([Vertex; 2], Color)>) -> Vec<Color> {
        let mut entries = vec![0; self.rows.entries.len()];
        for ([u, v], color) in colors {
            let back = self.directions().is_none().then(|| self.entry(v, u)).flatten();
            self.entry(u, v).into_iter().chain(back).for_each(|entry| entries[entry] = color);
        }
        entries
    }

    /// The graph as if it had been read without directions, so that an edge has the colours of both its arcs.
    pub fn without_directions(&self, context: RunContext) -> Result<Self> {
        let mut graph = self.rewired(self.edges().to_vec(), false, context)?;
        let names = self.colors.palette.edges.as_deref().unwrap_or_default();
        let color = |[u, v]: [Vertex; 2]| ([u, v], &names[usize::from(self.edge_color(u, v))][..]);
        graph.set_colors(self.colors.clone());
        graph.color_edges(self.pairs().map(color)).map(|_| graph)
    }
}
