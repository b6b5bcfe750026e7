//! From values to colours.

use std::borrow::Cow;

use anyhow::{Result, bail, ensure};
use foldhash::HashMap;
use indexmap::IndexSet;

use super::constant::{number, whole};
use super::expression::Value;
use super::record::Of;
use super::sides::COLOR_BITS;
use crate::graph::{Blanks, DROPPED, Given, Graph, MAX_COLORS, Mark};
use crate::input::remarks::{Remarks, Severity, Topic};
use crate::input::spellings;
use crate::input::text::{counted, decoded, quoted, value};

type Set<T> = IndexSet<T, foldhash::fast::RandomState>;

/// A value, and the slot of its cell.
pub type Source = Option<(usize, Value)>;

/// What the colours come from, and their texts so far.
#[derive(Default)]
pub struct Paint {
    /// The values of an edge that give the colours of its first end, of its second, and its own.
    pub of_edge: [Source; 3],
    pub of_vertex: Source,
    /// A *tint* is one more than a place here, or 0 for none.
    texts: Set<Box<[u8]>>,
    /// An edge's mark is the place of its three tints.
    styles: Set<[u32; 3]>,
    /// For the edges and the vertices, whether the file declares their value a number or a truth value.
    are_typed: [bool; 2],
}

impl Paint {
    #[inline]
    pub fn colors_edges(&self) -> bool {
        self.of_edge.iter().any(Option::is_some)
    }

    pub fn colors_vertices(&self) -> bool {
        self.of_vertex.is_some() || self.of_edge[0].is_some()
    }

    pub fn colors_vertices_by(&self, slot: usize) -> bool {
        self.of_vertex.as_ref().is_some_and(|(own, _)| *own == slot)
    }

    pub fn declare_type(&mut self, of: Of, slot: usize) {
        let source = if of == Of::Edge { &self.of_edge[2] } else { &self.of_vertex };
        self.are_typed[of as usize] |= source.as_ref().is_some_and(|(own, _)| *own == slot);
    }

    /// The text of each tint. Of several spellings of one typed value, the shortest stands for all.
    fn spellings(&self, of: Of) -> Vec<Cow<'_, str>> {
        let texts = || [&b""[..]].into_iter().chain(self.texts.iter().map(|text| &**text));
        let meaning = |text: &[u8]| {
            let number = number(text).filter(|_| self.are_typed[of as usize])? + 0.0;
            Some((number.to_bits(), whole(text).unwrap_or(number as i128)))
        };
        let mut shortest = HashMap::<_, &[u8]>::default();
        for (meaning, text) in texts().filter_map(|text| Some((meaning(text)?, text))) {
            let known = shortest.entry(meaning).or_insert(text);
            *known = std::cmp::min_by_key(*known, text, |text| (text.len(), *text));
        }
        texts().map(|text| decoded(meaning(text).map_or(text, |meaning| shortest[&meaning]))).collect()
    }

    /// The mark of an edge with these cells, if one was like it before. A dropped one still colours its ends.
    #[inline]
    pub fn known_mark<'a>(&self, cell: impl Fn(usize) -> &'a [u8], is_kept: bool) -> Option<Mark> {
        let mut tints = [0; 3];
        for (tint, source) in tints.iter_mut().zip(&self.of_edge).take(2 + usize::from(is_kept)) {
            if let Some((slot, value)) = source.as_ref().filter(|(slot, _)| !cell(*slot).is_empty()) {
                *tint = 1 + self.texts.get_index_of(value.text(cell(*slot))?)? as u32;
            }
        }
        Some(self.styles.get_index_of(&tints)? as Mark)
    }

    /// The whole mark of any edge.
    pub fn mark<'a>(&mut self, cell: impl Fn(usize) -> &'a [u8], is_kept: bool) -> Result<Mark> {
        let (mut tints, dropped) = ([0; 3], if is_kept { 0 } else { DROPPED });
        if !self.colors_edges() {
            return Ok(dropped);
        }
        for (tint, source) in tints.iter_mut().zip(&self.of_edge).take(2 + usize::from(is_kept)) {
            *tint = tint_of(source, &cell, &mut self.texts)?;
        }
        Ok(self.styles.insert_full(tints).0 as Mark | dropped)
    }

    /// The tint of a vertex with these cells.
    pub fn tint<'a>(&mut self, cell: impl Fn(usize) -> &'a [u8]) -> Result<u32> {
        tint_of(&self.of_vertex, cell, &mut self.texts)
    }

    /// Colours the `graph` that was built from what was `given`. Its `sides` may be what gives the vertices theirs.
    pub fn apply(
        mut self,
        graph: &mut Graph,
        given: &Given,
        by_sides: bool,
        remarks: &mut Remarks,
    ) -> Result<()> {
        let sides = if by_sides { Some([self.tint(|_| b"1")?, self.tint(|_| b"2")?]) } else { None };
        let style = |mark: Mark| self.styles[(mark & !DROPPED) as usize];
        if self.colors_vertices() {
            let texts = self.spellings(Of::Vertex);
            let marked = given.pairs.iter().filter(|_| self.of_edge[0].is_some());
            let ends = marked.flat_map(|&(ends, mark)| ends.into_iter().zip(style(mark)));
            let sides = sides.iter().flat_map(|tints| {
                graph.vertices().map(|vertex| (vertex, tints[usize::from(graph.is_second(vertex))]))
            });
            let all = Vec::from_iter(sides)
                .into_iter()
                .chain(ends)
                .chain(given.tints.iter().filter_map(|&(vertex, tint)| Some((vertex, color_in(tint)?))));
            let blanks = graph.color_vertices(all.map(|(vertex, tint)| (vertex, &*texts[tint as usize])))?;
            let names = graph.colors().palette.vertices.as_deref().unwrap_or_default();
            warn_of(blanks, names, (graph.stored(), "vertices"), remarks);
        }
        if let Some((_, value)) = &self.of_edge[2] {
            let texts = self.spellings(Of::Edge);
            let turned = given
                .two_way
                .iter()
                .flat_map(|places| &given.pairs[places.clone()])
                .map(|&([u, v], mark)| ([v, u], mark));
            let kept = given.pairs.iter().copied().chain(turned).filter(|&(_, mark)| mark < DROPPED);
            let colors = kept.map(|(ends, mark)| (ends, &*texts[style(mark)[2] as usize]));
            let piped = texts
                .iter()
                .any(|text| text.contains('|'))
                .then(|| colors.clone().find(|(_, text)| text.contains('|')));
            let (blanks, mixed) = graph.color_edges(colors)?;
            let are_numbers =
                value.needs_a_number() || texts[1..].iter().all(|text| number(text.as_bytes()).is_some());
            tell_of_mixes(mixed, piped.flatten().map(|(_, text)| text), are_numbers, remarks);
            let names = graph.colors().palette.edges.as_deref().unwrap_or_default();
            warn_of(blanks, names, (graph.pair_count(), "edges"), remarks);
        }
        Ok(())
    }
}

/// The part of a vertex's `tint` that is its colour.
pub fn color_in(tint: u32) -> Option<u32> {
    Some(tint % (1 << COLOR_BITS)).filter(|&color| color > 0)
}

fn tint_of<'a>(source: &Source, cell: impl Fn(usize) -> &'a [u8], texts: &mut Set<Box<[u8]>>) -> Result<u32> {
    let Some((cell, value)) =
        source.as_ref().map(|(slot, value)| (cell(*slot), value)).filter(|(cell, _)| !cell.is_empty())
    else {
        return Ok(0);
    };
    let Some(text) = value.text(cell) else {
        bail!("{} is {}, which is no number", value.column.described(), quoted(cell));
    };
    let place = texts.get_index_of(text).unwrap_or_else(|| texts.insert_full(text.into()).0);
    ensure!(
        place < 2 * MAX_COLORS,
        "{} is past the limit of {MAX_COLORS} colours; if it holds measurements, take their sign() or group them",
        value.column.described()
    );
    Ok(place as u32 + 1)
}

/// Says how many edges got a `mixed` colour, and whether a `piped` one from the file could be taken for such.
fn tell_of_mixes(mixed: usize, piped: Option<&str>, are_numbers: bool, remarks: &mut Remarks) {
    if mixed > 0 {
        let advice = if are_numbers { " (--combine makes one number of them)" } else { "" };
        let note =
            format!("{} had several colours, and got one made of them all{advice}", counted(mixed, "edge"));
        remarks.say(Severity::Note, Topic::MixedColors, note);
    }
    if let Some(color) = piped {
        let remark = format!(
            "the colour {} holds a |, and so counts as a mix of its parts; if it is one kind, spell it otherwise",
            quoted(color)
        );
        remarks.say(if mixed > 0 { Severity::Warning } else { Severity::Note }, Topic::MixedColors, remark);
    }
}

/// Warns of those among `count` vertices or edges that have no colour, and of `names` that are hardly kinds.
fn warn_of(blanks: Blanks, names: &[String], (count, noun): (usize, &str), remarks: &mut Remarks) {
    if let Some((blanks, name)) = blanks {
        remarks
            .warn(format!("{blanks} of the {count} {noun} have no colour, and got one of their own, {name}"));
    }
    spellings::of_colors(names).into_iter().for_each(|warning| remarks.warn(warning));
    let numbers = Vec::from_iter(names.iter().filter_map(|name| value(name.as_bytes())));
    let (different, has_decimals) = (numbers.len(), numbers.iter().any(|number| number.fract() != 0.0));
    // Vertices often have numbered classes, while numbers on edges are most often weights.
    let are_many = if noun == "edges" { different > 12 } else { different > 20 && 4 * different > count };
    if are_many || (has_decimals && different > 5) || (names.len() > 50 && 10 * names.len() > 9 * count) {
        remarks.warn(format!(
            "the {count} {noun} have {} colours, such as {}, which look like measurements or names and not like kinds, so nearly every graphlet gets a shape of its own; take sign(VALUE), or group them first",
            names.len(),
            quoted(&names[names.len() / 2])
        ));
    }
}
