//! The ends of lines that show their shapes.

use super::spelling::Spelling;
use crate::enumerate::{Fan, Item, Kind, Query};
use crate::output::format::Format;
use crate::tagging::{Tag, Tagger, for_each_link};

/// A short ending is also kept in a slot of this size, with its length in the last byte.
pub const ENDING: usize = 32;

/// The ending of each line of the batch at hand.
pub struct Endings<'a> {
    spelling: &'a Spelling<'a>,
    /// How many items a line has fewer than the longest.
    missing: usize,
    query: Query,
    /// For each vertex among the second items at hand, how many lines follow its own, and one.
    places: Vec<u16>,
    /// The class of each of them; and the classes and the line ends of those that the first item touches.
    classes: Vec<u16>,
    touched: (Vec<u16>, Vec<u32>),
    pub tagger: Tagger<'a>,
    /// The tag of each line, and others after them.
    pub tags: Vec<Tag>,
    /// By tag.
    pub texts: Vec<Vec<u8>>,
    pub slots: Vec<[u8; ENDING]>,
}

impl<'a> Endings<'a> {
    pub fn new(spelling: &'a Spelling<'a>, query: Query, missing: usize) -> Self {
        Self {
            spelling,
            missing,
            query,
            places: Vec::new(),
            classes: Vec::new(),
            touched: Default::default(),
            tagger: Tagger::new(spelling.graph, query),
            tags: Default::default(),
            texts: Default::default(),
            slots: Default::default(),
        }
    }

    /// The most bytes that an ending can have. A string of backslashes is the longest in any format.
    pub fn longest(&self) -> usize {
        let Self { spelling, query, missing, .. } = *self;
        let vertices = query.radius() + 1;
        let length = if query.directed {
            2 + (vertices * vertices).div_ceil(6)
        } else {
            1 + (vertices * (vertices - 1) / 2).div_ceil(6)
        };
        spelling.line_end(missing, Some(&"\\".repeat(length))).len()
    }

    /// Turns to the k - 1 `chosen` items with each of `lasts`.
    pub fn of_batch(&mut self, chosen: &[Item], lasts: &[Item]) {
        self.make_room(lasts.len());
        self.tagger.follow(chosen);
        self.tagger.tag(lasts, &mut self.tags);
        self.spell_new_shapes();
    }

    /// Turns to the k - 2 items of `stem` with `fan`.
    pub fn of_fan(&mut self, stem: &[Item], fan: Fan) {
        self.make_room(fan.lasts.len());
        self.tagger.follow(stem);
        self.tagger.tag_fan(fan, &mut self.tags);
        self.spell_new_shapes();
    }

    /// Whether all endings are equally long, so that one can be written over another. Edges span more or
    /// fewer vertices, and JSON escapes some characters.
    pub fn are_even(&self) -> bool {
        self.query.kind == Kind::Vertex && self.spelling.format != Format::Jsonl
    }

    /// Turns to the second items of some pairs, which complete the items that the tagger follows.
    pub fn begin_pairs(&mut self, seconds: &[Item]) {
        self.make_room(seconds.len());
        self.places.resize(self.spelling.graph.stored(), 0);
        (1..).zip(seconds.iter().rev()).for_each(|(place, &second)| self.places[second as usize] = place);
        self.classes.clear();
        self.classes.extend(seconds.iter().map(|&second| self.tagger.class(second) as u16));
        self.touched.0.resize(seconds.len() + 1, 0);
        self.touched.1.resize(seconds.len() + 1, 0);
    }

    pub fn end_pairs(&mut self, seconds: &[Item]) {
        seconds.iter().for_each(|&second| self.places[second as usize] = 0);
    }

    /// Rewrites the lines of `first` with the last few of those, which have these `ends` in `text`, as if it
    /// touched none.
    pub fn rewrite_as_apart(&mut self, first: Item, ends: &[u32], text: &mut [u8]) {
        self.tagger.tag_pairs(
            self.tagger.class(first),
            &self.classes[self.classes.len() - ends.len()..],
            &mut self.tags,
        );
        self.spell_new_shapes();
        self.overwrite(ends, text);
    }

    /// Corrects those lines for the second items that `first` does touch. `text` has lost its first `cut` bytes.
    pub fn rewrite_neighbors(&mut self, first: Item, ends: &[u32], cut: u32, text: &mut [u8]) {
        let (places, classes) = (&self.places[..], &self.classes[self.classes.len() - ends.len()..]);
        let (touched, touched_ends) = (&mut self.touched.0[..], &mut self.touched.1[..]);
        let (shift, mut count) = (self.tagger.link_shift(), 0);
        let smaller = self.spelling.graph.neighbors(first).partition_point(|&next| next < first);
        for_each_link(self.spelling.graph, self.query, (first, smaller), |next, link| {
            let nth = ends.len().wrapping_sub(places[next as usize].into());
            (touched[count], touched_ends[count]) = (link.into(), nth as u32);
            count += usize::from(nth < ends.len());
        });
        for (class, end) in touched.iter_mut().zip(&mut touched_ends[..count]) {
            (*class, *end) = (*class << shift | classes[*end as usize], ends[*end as usize] - cut);
        }
        self.tagger.tag_pairs(self.tagger.class(first), &touched[..count], &mut self.tags);
        self.spell_new_shapes();
        self.overwrite(&self.touched.1[..count], text);
    }

    /// Makes the lines with these `ends` end as the tags say. Two short copies that overlap are quicker than one
    /// of any length.
    #[inline(always)]
    fn overwrite(&self, ends: &[u32], text: &mut [u8]) {
        let (slots, length) = (&self.slots[..], self.texts.first().map_or(0, Vec::len));
        let lines = ends
            .iter()
            .zip(&self.tags)
            .map(|(&end, &tag)| (end as usize - length, &slots[tag as usize][..length]));
        match length {
            4..=8 => {
                for (start, ending) in lines {
                    let old = &mut text[start..][..length];
                    old[..4].copy_from_slice(&ending[..4]);
                    old[length - 4..][..4].copy_from_slice(&ending[length - 4..][..4]);
                }
            }
            _ => lines.for_each(|(start, ending)| text[start..][..length].copy_from_slice(ending)),
        }
    }

    #[inline]
    fn make_room(&mut self, lines: usize) {
        self.tags.resize(self.tags.len().max(lines), 0);
    }

    #[inline]
    fn spell_new_shapes(&mut self) {
        while let Some(shape) = self.tagger.trie.shapes.get_index(self.texts.len()) {
            let text = self.spelling.line_end(self.missing, Some(&shape.to_string()));
            let mut slot: [u8; ENDING] = std::array::from_fn(|nth| text.get(nth).copied().unwrap_or(0));
            slot[ENDING - 1] = text.len() as u8;
            self.slots.push(slot);
            self.texts.push(text);
        }
    }
}
