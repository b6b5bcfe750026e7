//! The surroundings of a stem in classes, for masks that are too many to have a counter each.
//!
//! The vertices beyond the frontier have a class for each colour. Those that cannot be used have the next, and then each
//! mask on the frontier has one. Masks are translated to the numbering of the stem's shape, so that like stems share groups.

use foldhash::HashMap;
use indexmap::IndexSet;

use super::stems::Stem;
use crate::graph::{Link, MarkEncoding, Vertex};
use crate::numeric::exact::pairs;
use crate::shape::{Classifier, ColoredSmallGraph, MAX_SHAPE_VERTICES, Order};

/// The graphlets of one shape of stem whose two other vertices have these masks, and this link from the first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Group {
    pub stem: u32,
    pub link: Link,
    pub masks: [u64; 2],
}

/// Counting is quicker than sorting while there are at most this many counters for each thing that is counted, and a few more.
const COUNTERS_PER_ITEM: usize = 8;
const FREE_COUNTERS: usize = 32;

pub struct Classes<'a> {
    pub alphabet: &'a MarkEncoding,
    pub classifier: Classifier,
    /// Each stem's masks as the search numbered them, with its shape and the place of each of its vertices there.
    stems: HashMap<Box<[u64]>, (u32, Order)>,
    /// The masks of each shape of stem.
    shapes: IndexSet<Box<[u64]>, foldhash::fast::RandomState>,
    /// The shape of the stem that was entered last, as its place in `shapes`.
    pub stem: u32,
    /// Where each vertex of that stem stands in its shape.
    pub places: Order,
    /// Each vertex's class. That and the link to the vertex make a *cell*.
    classes: Vec<u32>,
    /// The vertices of the frontier, each after its mask, sorted by that.
    frontier: Vec<(u64, Vertex)>,
    /// The classes of the frontier, by ascending mask.
    present: Vec<FrontierClass>,
    /// Scratch space for sorting: counters, which are zero between two uses, and a list of cells.
    counts: Vec<u32>,
    cells: Vec<u64>,
}

/// The vertices of the frontier that have one mask.
#[derive(Clone, Copy)]
struct FrontierClass {
    mask: u64,
    /// Where they stand in the sorted frontier.
    start: u32,
    end: u32,
}

impl<'a> Classes<'a> {
    pub fn new(alphabet: &'a MarkEncoding, classifier: Classifier) -> Self {
        Self {
            alphabet,
            classifier,
            stems: Default::default(),
            shapes: Default::default(),
            stem: Default::default(),
            places: Default::default(),
            classes: Default::default(),
            frontier: Default::default(),
            present: Default::default(),
            counts: Default::default(),
            cells: Default::default(),
        }
    }

    /// About what it remembers of stems.
    pub fn bytes(&self) -> usize {
        100 * (self.stems.len() + self.shapes.len())
    }

    /// Forgets them, so that no group so far means anything.
    pub fn forget(&mut self) {
        self.stems = HashMap::default();
        self.shapes = IndexSet::default();
    }

    /// The class of the vertices that cannot be used.
    #[inline(always)]
    pub fn unusable(&self) -> usize {
        1 << self.alphabet.shift(0)
    }

    /// The classes of the frontier.
    #[inline(always)]
    pub fn present(&self) -> std::ops::Range<usize> {
        self.unusable() + 1..self.unusable() + 1 + self.present.len()
    }

    #[inline(always)]
    pub fn mask(&self, class: usize) -> u64 {
        class.checked_sub(self.unusable() + 1).map_or(class as u64, |nth| self.present[nth].mask)
    }

    /// The vertices of a class of the frontier, each after its mask.
    #[inline(always)]
    pub fn members(&self, class: usize) -> &[(u64, Vertex)] {
        let FrontierClass { start, end, .. } = self.present[class - self.unusable() - 1];
        &self.frontier[start as usize..end as usize]
    }

    /// The mask of a vertex of the `stem`, or of any other, on the stem's vertices in these `places`.
    #[inline(always)]
    fn translate(&self, mask: u64, places: &[u8]) -> u64 {
        let moved = |(nth, &place): (usize, &u8)| {
            (self.alphabet.link(mask, nth) as u64) << self.alphabet.shift(place.into())
        };
        places.iter().enumerate().map(moved).fold(self.alphabet.cut(mask, 0), |all, link| all | link)
    }

    /// Sorts the surroundings of a `stem`.
    pub fn enter(&mut self, stem: &Stem<u64>) {
        let (size, mut own) = (stem.vertices.len(), [0; MAX_SHAPE_VERTICES]);
        (0..size).for_each(|nth| own[nth] = self.alphabet.cut(stem.masks[stem.vertices[nth] as usize], nth));
        (self.stem, self.places) = match self.stems.get(&own[..size]) {
            Some(&known) => known,
            None => self.learn(&own[..size]),
        };
        if self.classes.is_empty() {
            self.classes = stem.colors.iter().map(|&color| color as u32).collect();
        }
        self.sort_frontier(stem);
        self.present.sort_unstable_by_key(|class| class.mask);
        let unusable = self.unusable() as u32;
        stem.decided.iter().for_each(|&vertex| self.classes[vertex as usize] = unusable);
        for (class, &FrontierClass { start, end, .. }) in (unusable + 1..).zip(&self.present) {
            self.frontier[start as usize..end as usize]
                .iter()
                .for_each(|&(_, vertex)| self.classes[vertex as usize] = class);
        }
    }

    /// Fills `frontier` and `present`, whose masks end up in the numbering of the stem's shape.
    fn sort_frontier(&mut self, stem: &Stem<u64>) {
        let size = stem.vertices.len();
        let marked = stem.frontier.iter().map(|&vertex| (stem.masks[vertex as usize], vertex));
        self.frontier.clear();
        self.present.clear();
        match 1u64 << self.alphabet.shift(size) {
            masks if masks <= (COUNTERS_PER_ITEM * stem.frontier.len()) as u64 => {
                self.sort_by_counting(marked, masks)
            }
            _ => self.sort_by_comparing(marked),
        }
        for nth in 0..self.present.len() {
            self.present[nth].mask = self.translate(self.present[nth].mask, &self.places[..size]);
        }
    }

    /// For `marked` vertices that have few possible `masks`. It takes no branches.
    fn sort_by_counting(&mut self, marked: impl Iterator<Item = (u64, Vertex)> + Clone, masks: u64) {
        self.counts.resize(self.counts.len().max(masks as usize), 0);
        marked.clone().for_each(|(mask, _)| self.counts[mask as usize] += 1);
        // Each counter becomes the next free place of its mask.
        let mut start = 0;
        for (mask, counter) in (0..masks).zip(&mut self.counts).filter(|(_, count)| **count > 0) {
            let end = start + *counter;
            self.present.push(FrontierClass { mask, start, end });
            *counter = start;
            start = end;
        }
        self.frontier.resize(start as usize, (0, 0));
        for (mask, vertex) in marked {
            self.frontier[self.counts[mask as usize] as usize] = (mask, vertex);
            self.counts[mask as usize] += 1;
        }
        self.present.iter().for_each(|class| self.counts[class.mask as usize] = 0);
    }

    fn sort_by_comparing(&mut self, marked: impl Iterator<Item = (u64, Vertex)>) {
        self.frontier.extend(marked);
        self.frontier.sort_unstable_by_key(|&(mask, _)| mask);
        for members in self.frontier.chunk_by(|a, b| a.0 == b.0) {
            let start = self.present.last().map_or(0, |class| class.end);
            self.present.push(FrontierClass { mask: members[0].0, start, end: start + members.len() as u32 });
        }
    }

    #[inline(always)]
    pub fn class(&self, vertex: Vertex) -> usize {
        self.classes[vertex as usize] as usize
    }

    /// Gives the surroundings of a `stem` their colours back as classes.
    pub fn leave(&mut self, stem: &Stem<u64>) {
        stem.decided
            .iter()
            .chain(stem.frontier)
            .for_each(|&vertex| self.classes[vertex as usize] = stem.colors[vertex as usize] as u32);
    }

    /// The shape of a new stem whose vertices have these masks, and the place of each of them in it.
    #[cold]
    fn learn(&mut self, own: &[u64]) -> (u32, Order) {
        let (order, alphabet) =
            (self.classifier.place(&ColoredSmallGraph::of_masks(self.alphabet, own)).order, self.alphabet);
        let mut places = Order::default();
        (0..).zip(&order[..own.len()]).for_each(|(place, &vertex)| places[usize::from(vertex)] = place);
        let link = |u: usize, v: usize| {
            if u < v {
                alphabet.link(own[v], u) as u64
            } else {
                alphabet.reversed[alphabet.link(own[u], v)].into()
            }
        };
        let mask = |v: usize| {
            let links = (0..v).map(|u| link(order[u].into(), order[v].into()) << alphabet.shift(u));
            links.fold(alphabet.cut(own[usize::from(order[v])], 0), |all, link| all | link)
        };
        let shape = self.shapes.insert_full((0..own.len()).map(mask).collect()).0 as u32;
        *self.stems.entry(own.into()).or_insert((shape, places))
    }

    /// The pattern of a `group`: the stem as its shape is numbered, then the two others.
    pub fn marked(&self, group: &Group) -> ColoredSmallGraph {
        let (stem, mut masks) = (&self.shapes[group.stem as usize], [0; MAX_SHAPE_VERTICES]);
        masks[..stem.len()].copy_from_slice(stem);
        masks[stem.len()] = group.masks[0];
        masks[stem.len() + 1] = group.masks[1] | u64::from(group.link) << self.alphabet.shift(stem.len());
        ColoredSmallGraph::of_masks(self.alphabet, &masks[..stem.len() + 2])
    }

    /// Counts the edges from the vertices of a `class`, and leaves the cells that have any in `found`, ascending.
    fn tally(&mut self, class: usize, stem: &Stem<u64>, found: &mut Vec<(u64, u64)>) -> usize {
        let (mut counts, mut cells) = (std::mem::take(&mut self.counts), std::mem::take(&mut self.cells));
        let (bits, members) = (self.alphabet.link_bits, self.members(class));
        let edges: usize = members.iter().map(|&(_, vertex)| stem.neighbors(vertex).len()).sum();
        let cells_of = |&(_, vertex): &(u64, Vertex)| {
            let links = stem.neighbors(vertex).iter().zip(stem.links(vertex));
            links.map(|(&next, &link)| u64::from(self.classes[next as usize]) << bits | u64::from(link))
        };
        found.clear();
        let width = self.present().end << bits;
        if width <= COUNTERS_PER_ITEM * edges + FREE_COUNTERS {
            counts.resize(counts.len().max(width), 0);
            members.iter().for_each(|member| cells_of(member).for_each(|cell| counts[cell as usize] += 1));
            found.extend(
                (0..)
                    .zip(&mut counts[..width])
                    .filter(|(_, count)| **count > 0)
                    .map(|(cell, count)| (cell, std::mem::take(count).into())),
            );
        } else {
            cells.clear();
            members.iter().for_each(|member| cells.extend(cells_of(member)));
            cells.sort_unstable();
            found.extend(cells.chunk_by(u64::eq).map(|same| (same[0], same.len() as u64)));
        }
        (self.counts, self.cells) = (counts, cells);
        edges
    }

    /// Shows `visit` each group whose first vertex is of this `class` and whose second is of no later one, with
    /// the number of its graphlets, and returns the steps taken. `found` is scratch space.
    #[inline]
    pub fn groups(
        &mut self,
        class: usize,
        stem: &Stem<u64>,
        found: &mut Vec<(u64, u64)>,
        mut visit: impl FnMut(Group, u64),
    ) -> usize {
        let (steps, bits) = (self.tally(class, stem, found), self.alphabet.link_bits);
        let (own, size) = (self.mask(class), self.members(class).len() as u64);
        let mut report = |second: usize, link: Link, count: u64| {
            if count > 0 {
                visit(Group { stem: self.stem, link, masks: [own, self.mask(second)] }, count);
            }
        };
        let mut cells = found
            .iter()
            .map(|&(cell, count)| ((cell >> bits) as usize, (cell % (1 << bits)) as Link, count))
            .peekable();
        while let Some((second, link, count)) = cells.next_if(|&(second, ..)| second <= self.unusable()) {
            report(second, link, if second == self.unusable() { 0 } else { count });
        }
        for second in self.present().start..=class {
            let mut apart =
                if second == class { pairs(size) } else { size * self.members(second).len() as u64 };
            while let Some((_, link, count)) = cells.next_if(|&(other, ..)| other == second) {
                // An edge within a class is met from both ends.
                let count = match link.cmp(&self.alphabet.reversed[usize::from(link)]) {
                    _ if second != class => count,
                    std::cmp::Ordering::Less => count,
                    std::cmp::Ordering::Equal => count / 2,
                    std::cmp::Ordering::Greater => 0,
                };
                report(second, link, count);
                apart -= count;
            }
            report(second, 0, apart);
        }
        steps + class - self.unusable()
    }
}
