//! Telling the shapes of the graphlets in a batch.
//!
//! All that matters of an item is its *class*: which of the chosen vertices it touches. The sequences of
//! classes met so far form a trie, whose leaves are shapes. So a batch costs a step down for each chosen
//! item that is new, and a graphlet costs two lookups.

use super::trie::{Level, MARKS, Tag, Trie};
use crate::enumerate::{Fan, Item, Kind, MAX_FIRSTS, Query};
use crate::graph::{Direction, Graph, Vertex};

pub struct Tagger<'a> {
    graph: &'a Graph,
    query: Query,
    /// Empty for vertex graphlets.
    ends: &'a [[Vertex; 2]],
    /// Each vertex's mask; or for edge graphlets one more than its number in the pattern, or 0.
    marks: Vec<u16>,
    /// Each vertex's links to the first items of a fan, two bits each, above the `epoch` of that fan. So
    /// they need no clearing.
    near: Vec<u64>,
    epoch: u64,
    chosen: Vec<Item>,
    /// The nodes above the present one.
    path: Vec<Level>,
    level: Level,
    pub trie: Trie,
}

impl<'a> Tagger<'a> {
    pub fn new(graph: &'a Graph, query: Query) -> Self {
        let mut trie = Trie::new(query);
        Self {
            graph,
            query,
            ends: if query.kind == Kind::Vertex { &[] } else { graph.edges() },
            marks: vec![0; graph.stored()],
            near: vec![0; if query.kind == Kind::Vertex { graph.stored() } else { 0 }],
            epoch: 0,
            chosen: Vec::new(),
            path: Vec::new(),
            level: trie.start_afresh(),
            trie,
        }
    }

    /// Makes these the chosen items, at the cost of those that change.
    pub fn follow(&mut self, chosen: &[Item]) {
        let is_full = self.trie.is_full();
        let kept = if is_full {
            0
        } else {
            self.chosen.iter().zip(chosen).take_while(|(old, new)| old == new).count()
        };
        (kept..self.chosen.len()).for_each(|_| self.pop());
        if is_full {
            self.level = self.trie.start_afresh();
        }
        chosen[kept..].iter().for_each(|&item| self.push(item));
    }

    /// Chooses one more item.
    #[inline]
    fn push(&mut self, item: Item) {
        let (vertices, below) =
            (self.level.pattern.vertices(), self.trie.below(self.level, self.class(item)));
        self.path.push(std::mem::replace(&mut self.level, below));
        self.chosen.push(item);
        let Some(ends) = self.ends.get(item as usize) else { return self.toggle(item, vertices) };
        let mut mark = vertices as u16;
        for &end in ends {
            let is_new = self.marks[end as usize] == 0;
            mark += u16::from(is_new);
            self.marks[end as usize] |= if is_new { mark } else { 0 };
        }
    }

    /// Takes back the item chosen last.
    #[inline]
    fn pop(&mut self) {
        let Some((item, level)) = self.chosen.pop().zip(self.path.pop()) else { return };
        self.level = level;
        let vertices = level.pattern.vertices();
        let Some(ends) = self.ends.get(item as usize) else { return self.toggle(item, vertices) };
        for &end in ends {
            let mark = &mut self.marks[end as usize];
            *mark = if usize::from(*mark) > vertices { 0 } else { *mark };
        }
    }

    /// Fills in the `tags` of the k - 1 chosen items with each of `lasts`.
    #[inline]
    pub fn tag(&mut self, lasts: &[Item], tags: &mut [Tag]) {
        let (level, marks, ends) = (&self.level, &self.marks[..], self.ends);
        let mark = |vertex: Vertex| usize::from(marks[vertex as usize]);
        match ends {
            [] => self.trie.tag(lasts.iter().map(|&last| (level, class(marks, &[], last))), tags),
            _ => self.trie.tag(
                lasts
                    .iter()
                    .map(|&last| ends[last as usize])
                    .map(|[u, v]| (level, mark(u) * MARKS + mark(v))),
                tags,
            ),
        }
    }

    /// The same for the k - 2 chosen items with an item of the class `first`, and one of each of the `classes`.
    #[inline]
    pub fn tag_pairs(&mut self, first: usize, classes: &[u16], tags: &mut [Tag]) {
        let level = self.trie.below(self.level, first);
        self.trie.tag(classes.iter().map(|&class| (&level, class.into())), tags);
    }

    /// The same for the k - 2 chosen items with a `fan`.
    pub fn tag_fan(&mut self, fan: Fan, mut tags: &mut [Tag]) {
        if self.query.kind != Kind::Vertex {
            return fan.rows().for_each(|(first, lasts)| {
                self.push(first);
                self.tag(lasts, tags.split_off_mut(..lasts.len()).unwrap_or_default());
                self.pop();
            });
        }
        // A last item that touches nothing chosen must touch the first, and without directions that says all.
        if !self.query.directed && fan.lasts.iter().all(|&last| self.marks[last as usize] == 0) {
            for (first, lasts) in fan.rows() {
                let mut tag = [0];
                self.tag_pairs(self.class(first), &[1 << self.link_shift()], &mut tag);
                tags.split_off_mut(..lasts.len()).unwrap_or_default().fill(tag[0]);
            }
            return;
        }
        self.epoch = self.epoch.checked_add(1 << (2 * MAX_FIRSTS)).unwrap_or_else(|| {
            self.near.fill(0);
            0
        });
        let (mut levels, epoch, shift) = ([self.level; MAX_FIRSTS], self.epoch, self.link_shift());
        for (row, &first) in fan.firsts.iter().enumerate() {
            levels[row] = self.trie.below(self.level, self.class(first));
            let near = &mut self.near[..];
            for_each_link(self.graph, self.query, (first, 0), |next, link| {
                near[next as usize] = near[next as usize].max(epoch) | u64::from(link) << (2 * row);
            });
        }
        // One loop for all rows, since the processor cannot guess where each ends.
        let (levels, near, marks, mut row) = (&levels, &self.near[..], &self.marks[..], 0);
        let graphlets = (0..).zip(fan.lasts).map(move |(nth, &last)| {
            row += usize::from(nth == fan.ends[row]);
            let link = near[last as usize].saturating_sub(epoch) >> (2 * row) & 3;
            (&levels[row % MAX_FIRSTS], usize::from(marks[last as usize]) | (link as usize) << shift)
        });
        self.trie.tag(graphlets, tags);
    }

    /// Where the link to the next vertex that is chosen will stand in a class.
    #[inline(always)]
    pub fn link_shift(&self) -> usize {
        self.level.pattern.vertices() * self.level.pattern.link_bits()
    }

    #[inline(always)]
    pub fn class(&self, item: Item) -> usize {
        class(&self.marks, self.ends, item)
    }

    /// Whether choosing `first` is sure to do the same to the classes of the ascending `seconds` as choosing
    /// any other of its class for which this holds.
    pub fn is_apart(&self, first: Item, seconds: &[Item]) -> bool {
        let Some(ends) = self.ends.get(first as usize) else {
            let neighbors = self.graph.neighbors(first);
            let later = &neighbors[neighbors.partition_point(|&next| next < seconds[0])..];
            let mut within = later.iter().take_while(|&next| Some(next) <= seconds.last());
            return !within.any(|next| seconds.binary_search(next).is_ok());
        };
        let outer = ends.iter().find(|&&end| self.marks[end as usize] == 0);
        outer.is_none_or(|&outer| {
            self.graph.neighbors(outer).iter().filter(|&&next| self.marks[next as usize] != 0).count() == 1
        })
    }

    /// Puts the vertex at a `place` of the pattern into its neighbours' masks, or takes it out again.
    #[inline]
    fn toggle(&mut self, vertex: Vertex, place: usize) {
        let (marks, shift) = (&mut self.marks[..], place * self.level.pattern.link_bits());
        for_each_link(self.graph, self.query, (vertex, 0), |next, link| {
            marks[next as usize] ^= u16::from(link) << shift
        });
    }
}

/// Visits the neighbours of `vertex` after the first few, each with its link as the shapes of `query` have it.
#[inline(always)]
pub fn for_each_link(
    graph: &Graph,
    query: Query,
    (vertex, skipped): (Vertex, usize),
    mut visit: impl FnMut(Vertex, Direction),
) {
    match query.directed {
        true => graph.links(vertex).skip(skipped).for_each(|(next, link)| visit(next, link)),
        false => graph.neighbors(vertex)[skipped..].iter().for_each(|&next| visit(next, 1)),
    }
}

#[inline(always)]
fn class(marks: &[u16], ends: &[[Vertex; 2]], item: Item) -> usize {
    // A vertex that is not stored touches nothing.
    let mark = |vertex: Vertex| marks.get(vertex as usize).map_or(0, |&mark| usize::from(mark));
    ends.get(item as usize).map_or_else(|| mark(item), |&[u, v]| mark(u) * MARKS + mark(v))
}
