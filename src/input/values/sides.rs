//! Two sides from a value of the vertices, or from the edges.

use anyhow::{Context, Result, bail};

use super::expression::Value;
use crate::graph::{Graph, Vertex};
use crate::input::remarks::Remarks;
use crate::input::text::quoted;

/// The attributes with which networkx and igraph mark sides.
pub const MARKS: [&str; 2] = ["bipartite", "type"];

/// A vertex's tint has its colour in this many bits, and above those two bits for each value that may tell its side.
pub const COLOR_BITS: usize = 24;

/// A value that may tell the sides, with its slot and its first three texts.
struct Teller {
    slot: usize,
    value: Value,
    texts: Vec<Box<[u8]>>,
}

#[derive(Default)]
pub struct SideValues {
    tellers: Vec<Teller>,
    /// Whether the user has asked for sides. Without a value, they then come from the edges.
    pub are_demanded: bool,
}

impl SideValues {
    pub fn add(&mut self, slot: usize, value: Value) {
        self.tellers.push(Teller { slot, value, texts: Vec::new() });
    }

    pub fn has_values(&self) -> bool {
        !self.tellers.is_empty()
    }

    /// The upper bits of the tint of a vertex with these cells: for each value one more than the place of its text, up to 3.
    pub fn bits<'a>(&mut self, cell: impl Fn(usize) -> &'a [u8]) -> u32 {
        let mut bits = 0;
        for (nth, Teller { slot, value, texts }) in self.tellers.iter_mut().enumerate() {
            let Some(text) =
                Some(cell(*slot)).filter(|cell| !cell.is_empty()).and_then(|cell| value.text(cell))
            else {
                continue;
            };
            let place = texts.iter().position(|known| **known == *text).unwrap_or(texts.len());
            texts.extend((place == texts.len() && place < 3).then(|| text.into()));
            bits |= (1 + place.min(2) as u32) << (COLOR_BITS + 2 * nth);
        }
        bits
    }

    /// Gives a `graph` whose vertices have these `tints` its sides. A mark counts only if every edge agrees with it.
    pub fn apply(&self, graph: &mut Graph, tints: &[(Vertex, u32)], remarks: &mut Remarks) -> Result<()> {
        match &self.tellers[..] {
            [] if self.are_demanded && !graph.has_sides() => {
                let components = graph.find_sides().context("--sides auto")?;
                if components > 1 {
                    remarks.note(format!("each of the {components} components could be turned round, and has its first label on the first side; --sides VALUE settles it"));
                }
            }
            // The value `side` stands for those that the file has already.
            [teller] if self.are_demanded && !(graph.has_sides() && teller.texts.is_empty()) => {
                teller
                    .part(graph, tints, 0)
                    .with_context(|| format!("--sides {}", teller.value.column.spelled()))?;
            }
            marks if !graph.has_sides() => {
                _ = marks
                    .iter()
                    .enumerate()
                    .any(|(nth, mark)| mark.texts.len() == 2 && mark.part(graph, tints, nth).is_ok());
            }
            _ => {}
        }
        Ok(())
    }
}

impl Teller {
    /// Parts a `graph` by this value, which is the `nth` in the `tints`. The text that sorts first is the first side.
    fn part(&self, graph: &mut Graph, tints: &[(Vertex, u32)], nth: usize) -> Result<()> {
        if let [first, second, third] = &self.texts[..] {
            bail!(
                "there are two sides, but the vertices have {}, {} and {}",
                quoted(first),
                quoted(second),
                quoted(third)
            );
        }
        let mut texts = vec![None; graph.stored()];
        for &(vertex, tint) in tints {
            let Some(place) = (tint >> (COLOR_BITS + 2 * nth) & 3).checked_sub(1) else { continue };
            if texts[vertex as usize].replace(place as usize).is_some_and(|known| known != place as usize) {
                bail!("the vertex {} is given both sides", quoted(&*graph.labels().get(vertex)));
            }
        }
        if let Some(vertex) =
            graph.vertices().find(|&vertex| texts[vertex as usize].is_none() && graph.degree(vertex) > 0)
        {
            bail!("the vertex {} has no side", quoted(&*graph.labels().get(vertex)));
        }
        let is_second = |&vertex: &Vertex| {
            texts[vertex as usize]
                .is_some_and(|place| self.texts.iter().any(|other| *other < self.texts[place]))
        };
        let seconds = Vec::from_iter(graph.vertices().filter(is_second));
        graph.set_second_side(&seconds)
    }
}
