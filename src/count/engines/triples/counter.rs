//! Adding the surroundings of a stem to its sums.

use std::hash::Hash;
use std::sync::OnceLock;

use indexmap::IndexMap;

use super::corners::Corners;
use super::solver::{Found, Solver};
use super::sums::{Layout, Sums};
use crate::count::engines::stems::{Completions, Meeting, Stem};
use crate::graph::{Link, MarkEncoding, Vertex};
use crate::numeric::exact::{pairs, triples};
use crate::run::{Meter, RunContext};

/// The sums are solved before they can have reached this, which keeps them within 64 bits.
const MAX_PENDING: u128 = 1 << 62;

/// The masks of a stem's vertices on each other.
type Masks = [u16; 4];

pub struct Counter<'a, K> {
    alphabet: &'a MarkEncoding,
    corners: &'a OnceLock<Corners>,
    meeting: Meeting,
    around: Surroundings,
    sums: IndexMap<Masks, Sums, foldhash::fast::RandomState>,
    /// The stems so far have this many vertices, and this root if roots are kept apart.
    size: usize,
    root: Vertex,
    pending: u128,
    solver: Solver<K>,
    context: RunContext<'a>,
}

/// Each vertex's class and its neighbours by kind, kept from one stem to the next at the cost of what changes.
struct Surroundings {
    layout: Layout,
    classes: Vec<u16>,
    degrees: Vec<u32>,
    /// The vertices before this one are gone, and these others are not in the class of their colour.
    first: Vertex,
    shown: Vec<Vertex>,
    /// Of the stem at hand: the frontier's vertices and its edges by class, and the classes that it has.
    sizes: Vec<u32>,
    edges: Vec<u32>,
    present: Vec<usize>,
}

impl<'a, K: Copy + Eq + Hash> Counter<'a, K> {
    pub fn new(
        layout: Layout,
        alphabet: &'a MarkEncoding,
        corners: &'a OnceLock<Corners>,
        meeting: Meeting,
        solver: Solver<K>,
        context: RunContext<'a>,
    ) -> Self {
        let (sizes, edges) = (vec![0; layout.classes], vec![0; layout.classes * layout.kinds]);
        let around = Surroundings {
            layout,
            classes: Default::default(),
            degrees: Default::default(),
            first: Default::default(),
            shown: Default::default(),
            sizes,
            edges,
            present: Default::default(),
        };
        Self {
            alphabet,
            corners,
            meeting,
            around,
            sums: IndexMap::default(),
            size: 0,
            root: 0,
            pending: 0,
            solver,
            context,
        }
    }

    #[cold]
    fn solve(&mut self) {
        for (nth, (masks, sums)) in self.sums.iter_mut().enumerate().filter(|(_, (_, sums))| sums.is_used) {
            self.solver.add(
                (nth, &masks.map(u64::from)[..self.size]),
                sums,
                self.around.layout,
                self.alphabet,
            );
        }
        self.solver.close(self.root);
        self.pending = 0;
    }

    pub fn finish(mut self) -> Found<K> {
        self.solve();
        self.solver.finish()
    }
}

impl<K: Copy + Eq + Hash> Completions for Counter<'_, K> {
    type Mask = u64;
    const MISSING: usize = 3;

    fn add(&mut self, stem: &Stem<u64>, meter: &mut impl Meter) -> u64 {
        let is_apart = self.meeting == Meeting::FromEach;
        if self.pending >= MAX_PENDING || (is_apart && self.root != stem.vertices[0]) {
            self.solve();
        }
        (self.size, self.root) = (stem.vertices.len(), stem.vertices[0]);
        let corners = self
            .corners
            .get_or_init(|| Corners::new(stem.whole, stem.links, &self.alphabet.reversed, self.context));
        let own = |nth: usize| {
            stem.vertices
                .get(nth)
                .map_or(0, |&vertex| self.alphabet.cut(stem.masks[vertex as usize], nth) as u16)
        };
        let sums = self.sums.entry(std::array::from_fn(own)).or_insert_with(|| Sums::new(self.around.layout));
        meter.steps(self.around.follow(stem, if is_apart { 0 } else { self.root }, &self.alphabet.reversed));
        let (graphlets, steps) = add_to(sums, (&mut self.around, stem, corners, &self.alphabet.reversed));
        meter.steps(steps);
        // No sum has grown by more than the steps times the most that a vertex can be multiplied by.
        self.pending += steps as u128 * stem.masks.len() as u128;
        graphlets
    }
}

impl Surroundings {
    /// Catches up with a `stem`, before whose `first` vertex all are gone, and returns the steps that took.
    fn follow(&mut self, stem: &Stem<u64>, first: Vertex, reversed: &[Link]) -> usize {
        let layout @ Layout { classes: unusable, kinds, .. } = self.layout;
        let (mut shown, mut unsettled) =
            (std::mem::take(&mut self.shown), self.first.min(first)..self.first.max(first));
        if self.classes.is_empty() {
            (self.classes, self.degrees) =
                (vec![unusable as u16; stem.masks.len()], vec![0; stem.masks.len() * kinds]);
            unsettled = stem.whole.vertices();
        }
        let (mut steps, now) =
            (0, || stem.vertices[..1].iter().chain(stem.decided).chain(stem.frontier).copied());
        let mut settle = |vertex: Vertex| {
            let new = if vertex < first {
                unusable
            } else {
                stem.masks[vertex as usize].min(unusable as u64) as usize
            };
            let old = usize::from(std::mem::replace(&mut self.classes[vertex as usize], new as u16));
            if old == new {
                return;
            }
            // A vertex that cannot be used is counted nowhere.
            let counted = |class: usize| if class < unusable { (class, 1) } else { (0, 0) };
            let ((old, less), (new, more)) = (counted(old), counted(new));
            steps += stem.whole.neighbors(vertex).len();
            let degrees = &mut self.degrees[..];
            if layout.links == 1 {
                for &next in stem.whole.neighbors(vertex) {
                    let row = &mut degrees[next as usize * kinds..][..kinds];
                    row[old] -= less;
                    row[new] += more;
                }
                return;
            }
            for (&next, &link) in
                stem.whole.neighbors(vertex).iter().zip(&stem.links[stem.whole.span(vertex)])
            {
                let (row, back) = (next as usize * kinds, reversed[usize::from(link)].into());
                degrees[row + layout.kind(old, back)] -= less;
                degrees[row + layout.kind(new, back)] += more;
            }
        };
        unsettled.chain(shown.drain(..)).chain(now()).for_each(&mut settle);
        shown.extend(now());
        (self.shown, self.first) = (shown, first);
        steps
    }
}

/// Adds `times` the `row` to the `sums`.
#[inline(always)]
fn add_row(sums: &mut [u64], row: &[u32], times: u32) {
    for (sums, row) in sums.as_chunks_mut::<4>().0.iter_mut().zip(row.as_chunks::<4>().0) {
        let (mut new, row) = (*sums, *row);
        for nth in 0..4 {
            new[nth] = new[nth].wrapping_add(u64::from(row[nth]) * u64::from(times));
        }
        *sums = new;
    }
}

/// What a stem's sums are made from: its surroundings, the triangles, and the reverse of each link.
type Material<'a, 'b> = (&'a mut Surroundings, &'a Stem<'b, u64>, &'a Corners, &'a [Link]);

/// Returns the number of graphlets, and the steps taken. The layouts without colours are compiled for their sizes.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn add_to(sums: &mut Sums, material: Material) -> (u64, usize) {
    match material.0.layout {
        Layout { classes: 8, beyond: 1, links: 1, .. } => add_as(Layout::of(8, 1, 1), sums, material),
        Layout { classes: 16, beyond: 1, links: 1, .. } => add_as(Layout::of(16, 1, 1), sums, material),
        Layout { classes: 4, beyond: 1, links: 3, .. } => add_as(Layout::of(4, 1, 3), sums, material),
        Layout { classes: 16, beyond: 1, links: 3, .. } => add_as(Layout::of(16, 1, 3), sums, material),
        layout => add_as(layout, sums, material),
    }
}

#[inline(always)]
fn add_as(layout: Layout, sums: &mut Sums, (around, stem, corners, reversed): Material) -> (u64, usize) {
    let Surroundings { classes, degrees, first, sizes, edges, present, .. } = around;
    let (Layout { classes: count, links, kinds, .. }, classes, degrees) =
        (layout, &classes[..], &degrees[..]);
    let (row, outer) = (|vertex: Vertex| &degrees[vertex as usize * kinds..][..kinds], layout.beyond * links);
    present.clear();
    stem.frontier.iter().for_each(|&vertex| sizes[usize::from(classes[vertex as usize])] += 1);
    present.extend((layout.beyond..count).filter(|&class| sizes[class] > 0));
    let (before, mut steps, mut outward_pairs) = (reaching_beyond(sums, layout, present), 0, 0);
    sums.is_used = true;

    let (per_pair, per_class) = (links.pow(3), (count + 1) * links.pow(3));
    for &vertex in stem.frontier {
        let (class, own) = (usize::from(classes[vertex as usize]), row(vertex));
        edges[class * kinds..].iter_mut().zip(own).for_each(|(sum, degree)| *sum += degree);
        for (kind, &degree) in own[..outer].iter().enumerate() {
            let wedges = &mut sums.wedges[(class * kinds + kind) * kinds..][..outer];
            wedges.iter_mut().zip(own).for_each(|(sum, &other)| *sum += u64::from(degree) * u64::from(other));
        }
        outward_pairs += pairs(own[..outer].iter().sum::<u32>().into());
        let (wedges, first) = (&mut sums.wedges[class * links * kinds..], *first);
        for (&middle, &link) in stem.neighbors(vertex).iter().zip(stem.links(vertex)) {
            let back = if links == 1 { 0 } else { usize::from(reversed[usize::from(link)]) - 1 };
            let at = usize::from(classes[middle as usize]) * kinds + back;
            add_row(&mut wedges[at * kinds..][..kinds], row(middle), 1);
        }
        let triangles = &mut sums.triangles[class * (count + 1) * per_class..];
        for corner in corners.at(vertex) {
            let [second, third] = corner.others;
            if third < first {
                break;
            }
            steps += 1;
            let (second, third) =
                (usize::from(classes[second as usize]), usize::from(classes[third as usize]));
            triangles[second * per_class
                + third * per_pair
                + if links == 1 { 0 } else { corner.links as usize }] += 1;
        }
        steps += stem.neighbors(vertex).len() + 1;
    }

    let mut outward = 0;
    for (nth, &a) in present.iter().enumerate() {
        let own = &mut edges[a * kinds..][..kinds];
        outward += own[..outer].iter().map(|&edges| u64::from(edges)).sum::<u64>();
        add_row(&mut sums.edges[a * kinds..], own, 1);
        present.iter().for_each(|&c| {
            add_row(&mut sums.edges_and_vertices[(a * count + c) * kinds..][..kinds], own, sizes[c])
        });
        own.fill(0);
        let size = |class: usize| u64::from(sizes[class]);
        for (later, &b) in present.iter().enumerate().skip(nth) {
            let (row, both) = (
                &mut sums.triples[(a * count + b) * count..],
                if a == b { pairs(size(a)) } else { size(a) * size(b) },
            );
            row[b] +=
                if a == b { triples(size(a)) } else { u128::from(size(a)) * u128::from(pairs(size(b))) };
            present[later + 1..].iter().for_each(|&c| row[c] += u128::from(both) * u128::from(size(c)));
        }
    }
    present.iter().for_each(|&class| sizes[class] = 0);

    // Three of the frontier; two, and a neighbour of either; one, and two beyond it.
    let after = reaching_beyond(sums, layout, present);
    let ([across, onward, closed], size) =
        ([0, 1, 2].map(|nth| after[nth].wrapping_sub(before[nth])), stem.frontier.len() as u64);
    let graphlets = triples(size)
        + u128::from(outward * (size - 1) - (across - outward) / 2)
        + u128::from(outward_pairs + onward - 2 * closed);
    (graphlets.try_into().unwrap_or(u64::MAX), steps)
}

/// For the `present` classes: the wedges through a vertex beyond the frontier that end on it and beyond it, and the
/// triangles with two vertices beyond.
#[inline(always)]
fn reaching_beyond(
    sums: &Sums,
    Layout { classes, beyond, links, kinds }: Layout,
    present: &[usize],
) -> [u64; 3] {
    let (mut totals, sum) =
        ([0u64; 3], |cells: &[u64]| cells.iter().fold(0, |sum: u64, &cell| sum.wrapping_add(cell)));
    for (&class, color) in present.iter().flat_map(|class| (0..beyond).map(move |color| (class, color))) {
        for row in sums.wedges[(color * kinds + class * links) * kinds..].chunks(kinds).take(links) {
            let (onward, across) = row.split_at(beyond * links);
            (totals[0], totals[1]) =
                (totals[0].wrapping_add(sum(across)), totals[1].wrapping_add(sum(onward)));
        }
        let start = (class * (classes + 1) + color) * (classes + 1) * links.pow(3);
        totals[2] = totals[2].wrapping_add(sum(&sums.triangles[start..][..beyond * links.pow(3)]));
    }
    totals
}
