//! From labelled pairs to a simple graph: loops dropped, repeats merged, vertices in label order.

use std::ops::Range;

use anyhow::{Result, bail, ensure};
use foldhash::HashSet;

use super::batch::{Batch, DROPPED, Mark};
use super::ends::{Ends, are_apart};
use super::ids::Vertex;
use super::key::{Key, NAME};
use super::label_order::sort_labels;
use super::labels::{Labels, Spare, small_number};
use super::names::Names;
use super::numbering::Numbering;
use super::rows::PAIRS_PER_PIECE;
use super::sides::Sides;
use super::simple::Graph;
use crate::memory::require;
use crate::run::RunContext;

/// The most vertices a graph may have: ids must fit 31 bits.
pub const MAX_VERTICES: usize = 2_000_000_000;

/// The most edges a graph may be given, repeats included: both directions must fit 32 bits.
pub const MAX_EDGES: usize = 2_000_000_000;

const JOB: &str = "building the graph";

/// What a builder was given that colours are made from, with the vertices as the graph numbers them.
#[derive(Default)]
pub struct Given {
    /// Dropped ones too.
    pub pairs: Vec<([Vertex; 2], Mark)>,
    /// The places of those that stand for both arcs.
    pub two_way: Vec<Range<usize>>,
    pub tints: Vec<(Vertex, u32)>,
}

/// What was left out to make the graph simple.
#[derive(Clone, Copy, Debug, Default)]
pub struct Merged {
    /// Edges from a vertex to itself.
    pub loops: usize,
    /// Edges given before, in either direction; or arcs given before.
    pub repeats: usize,
    /// Edges that were marked to be dropped, and all that were given.
    pub dropped: usize,
    pub given: usize,
    /// Whether no label was given both as a first end and as a second.
    pub are_ends_apart: bool,
    /// Whether two sides were given, but an edge lies within one.
    pub has_false_sides: bool,
    /// Whether its two sides come only from an attribute that marks them, and so matter only to chance.
    pub are_sides_marked: bool,
}

/// Collects edges and lone vertices.
pub struct Builder {
    pub context: RunContext<'static>,
    /// Whether a pair is an arc.
    pub directed: bool,
    pairs: Vec<[Key; 2]>,
    /// For each pair, or for none.
    pub marks: Vec<Mark>,
    /// Vertices, each with what its values make of it.
    pub tints: Vec<(Key, u32)>,
    /// The vertices of a second side, and the least number of those on it that are only declared.
    second_side: Option<(Vec<Key>, u32)>,
    /// The places of the pairs that stand for both arcs.
    two_way: Vec<Range<usize>>,
    lone: Vec<Key>,
    pub names: Names,
    declared: Range<u32>,
    renamed: Vec<u32>,
}

impl Builder {
    /// A builder that works on this many threads.
    pub fn new(threads: usize) -> Self {
        Self {
            context: RunContext { threads, ..RunContext::SERIAL },
            directed: Default::default(),
            pairs: Default::default(),
            marks: Vec::new(),
            tints: Vec::new(),
            second_side: None,
            two_way: Default::default(),
            lone: Default::default(),
            names: Default::default(),
            declared: 0..0,
            renamed: Default::default(),
        }
    }

    /// The key of `label`. It must go on to [`Builder::edge`] or [`Builder::vertex`].
    pub fn key(&mut self, label: &str) -> Result<Key> {
        let text = label.as_bytes();
        if let Some(number) = small_number(text) {
            return Ok(Key(number));
        }
        ensure!(u32::try_from(text.len()).is_ok(), "a label is past the limit of 4 GiB");
        ensure!(self.names.count() < MAX_VERTICES, "past the limit of {MAX_VERTICES} vertices");
        Ok(Key(NAME | self.names.intern(self.names.mention(text, 0..text.len(), 0), text)))
    }

    /// Adds an edge, which may be a loop or a repeat.
    #[inline]
    pub fn edge(&mut self, a: Key, b: Key) -> Result<()> {
        self.make_room(1)?;
        self.pairs.push([a, b]);
        Ok(())
    }

    /// Makes the pairs at these `places`, which come after any before, stand for both arcs, if there are arcs at all.
    pub fn make_two_way(&mut self, places: Range<usize>) {
        match self.two_way.last_mut() {
            _ if !self.directed || places.is_empty() => {}
            Some(last) if last.end == places.start => last.end = places.end,
            _ => self.two_way.push(places),
        }
    }

    /// Gives each such pair a second one for the other arc, with the same mark.
    pub fn spell_out_two_way(&mut self) -> Result<()> {
        for place in std::mem::take(&mut self.two_way).into_iter().flatten() {
            if let [u, v] = self.pairs[place]
                && u != v
            {
                self.edge(v, u)?;
                self.marks.extend(self.marks.get(place).copied());
            }
        }
        Ok(())
    }

    /// Whether any pair does.
    pub fn has_two_way(&self) -> bool {
        !self.two_way.is_empty()
    }

    /// Adds the edges of a `batch` from `text`.
    pub fn edges(&mut self, batch: &mut Batch, text: &[u8]) -> Result<()> {
        for (nth, &mention) in batch.unknown.iter().enumerate() {
            self.names.look_ahead(&batch.unknown[nth..]);
            batch.ends[mention.tag as usize] = Key(NAME | self.names.intern(mention, text));
        }
        ensure!(self.names.count() <= MAX_VERTICES, "past the limit of {MAX_VERTICES} vertices");
        self.make_room(batch.ends.len() / 2)?;
        self.pairs.extend_from_slice(batch.ends.as_chunks().0);
        self.marks.extend_from_slice(&batch.marks);
        Ok(())
    }

    #[inline]
    fn make_room(&mut self, edges: usize) -> Result<()> {
        ensure!(self.pairs.len() + edges <= MAX_EDGES, "past the limit of {MAX_EDGES} edges");
        if self.pairs.len() + edges > self.pairs.capacity() {
            require("reading the graph", size_of_val(&self.pairs[..]))?;
            self.pairs.reserve(edges);
        }
        Ok(())
    }

    /// Adds a vertex that may have no edge.
    pub fn vertex(&mut self, key: Key) {
        self.lone.push(key);
    }

    /// Makes `count` consecutive numbers from `first` vertices, whether or not they are mentioned.
    pub fn declare(&mut self, first: u32, count: u64) -> Result<()> {
        if count > MAX_VERTICES as u64 {
            bail!("the file declares {count} vertices, past the limit of {MAX_VERTICES}");
        }
        self.declared = first..first + count as u32;
        Ok(())
    }

    /// Has every declared number stored, so that it can have a colour.
    pub fn store_declared(&mut self) -> Result<()> {
        require(JOB, 32 * self.declared.len())?;
        let renamed: HashSet<u32> = self.renamed.iter().copied().collect();
        let numbers = self.declared.clone().filter(|number| !renamed.contains(number));
        if let Some((keys, first_spare)) = &mut self.second_side {
            let mentioned = Numbering::new([self.pairs.as_flattened(), &self.lone], self.context)?;
            let is_spare = |number: &u32| mentioned.ascending().binary_search(number).is_err();
            keys.extend(numbers.clone().filter(|number| number >= first_spare && is_spare(number)).map(Key));
        }
        self.lone.extend(numbers.map(Key));
        Ok(())
    }

    /// Tells whether a label is that of a vertex so far.
    pub fn known_labels(&self) -> Result<impl Fn(&[u8]) -> bool> {
        let (numbering, renamed) = (self.numbers()?, HashSet::from_iter(&self.renamed));
        Ok(move |label: &[u8]| match small_number(label) {
            Some(number) => {
                numbering.ascending().binary_search(&number).is_ok()
                    || (self.declared.contains(&number) && !renamed.contains(&number))
            }
            None => self.names.find(self.names.mention(label, 0..label.len(), 0), label).is_ok(),
        })
    }

    /// Notes that the declared `number` goes by another label.
    pub fn rename(&mut self, number: u32) {
        self.renamed.push(number);
    }

    /// Puts these vertices on a second side, and the declared numbers from `first_spare` on that go unmentioned.
    pub fn set_second_side(&mut self, keys: Vec<Key>, first_spare: u32) {
        self.second_side = Some((keys, first_spare));
    }

    pub fn has_sides(&self) -> bool {
        self.second_side.is_some()
    }

    /// Whether any vertex was given but as the end of an edge.
    pub fn declares_vertices(&self) -> bool {
        !self.lone.is_empty() || !self.declared.is_empty()
    }

    /// Where the labels so far stand.
    pub fn ends(&self) -> Result<Ends> {
        Ok(Ends::new(&self.pairs, self.numbers()?, self.names.count()))
    }

    /// The labels that these `keys` stand for.
    pub fn spell(&self, keys: &[Key]) -> Vec<String> {
        let names: Vec<&[u8]> = self.names.iter().collect();
        let name = |key: Key| String::from_utf8_lossy(names[(key.0 & !NAME) as usize]).into_owned();
        keys.iter().map(|&key| key.number().map_or_else(|| name(key), |number| number.to_string())).collect()
    }

    /// The edges so far, as they were given.
    pub fn pairs(&self) -> &[[Key; 2]] {
        &self.pairs
    }

    /// The edges so far, to be corrected in the light of the whole file.
    pub fn pairs_mut(&mut self) -> &mut Vec<[Key; 2]> {
        &mut self.pairs
    }

    /// The labels so far that are not small numbers.
    pub fn names(&self) -> impl Iterator<Item = &[u8]> {
        self.names.iter()
    }

    /// How many those are.
    pub fn name_count(&self) -> usize {
        self.names.count()
    }

    /// The labels so far that are small numbers.
    pub fn numbers(&self) -> Result<Numbering> {
        Ok(Numbering::new([self.pairs.as_flattened(), &self.lone], self.context)?)
    }

    /// Builds the graph, in time linear but for sorting the names and each list of neighbours.
    pub fn finish(self) -> Result<(Graph, Merged)> {
        self.finish_into(None)
    }

    /// The same, and fills in what was `given`.
    pub fn finish_into(mut self, mut given: Option<&mut Given>) -> Result<(Graph, Merged)> {
        let numbering = self.numbers()?;
        let numbers = numbering.ascending();
        let mut taken = std::mem::take(&mut self.renamed);
        taken.extend(numbers.iter().filter(|number| self.declared.contains(number)));
        taken.sort_unstable();
        taken.dedup();
        let spare = Spare { declared: self.declared.clone(), taken };
        let stored = numbers.len() + self.names.count();
        ensure!(stored + spare.count() <= MAX_VERTICES, "past the limit of {MAX_VERTICES} vertices");

        require(JOB, self.names.bytes() + stored * if self.names.count() == 0 { 24 } else { 80 })?;
        let (labels, reordered) = sort_labels(numbers, &self.names, spare, self.context)?;
        drop(self.names);
        let vertex = |key: Key| {
            let listed = match key.number() {
                Some(number) => numbering.rank(number),
                None => numbers.len() as u32 + (key.0 & !NAME),
            };
            reordered.as_ref().map_or(listed, |ids| ids[listed as usize])
        };
        let rename = |pairs: &mut [[Key; 2]]| {
            pairs.as_flattened_mut().iter_mut().for_each(|key| key.0 = vertex(*key));
            pairs.iter().filter(|[a, b]| a == b).count()
        };
        let mut loops: usize =
            self.context.map(self.pairs.chunks_mut(PAIRS_PER_PIECE), rename)?.into_iter().sum();
        let mut sides = self.second_side.map(|(keys, first_spare)| {
            let mut is_second = vec![false; stored];
            keys.into_iter().for_each(|key| is_second[vertex(key) as usize] = true);
            Sides { is_second, first_spare }
        });
        if let Some(given) = &mut given {
            let marked = self.pairs.iter().map(|pair| pair.map(|key| key.0)).zip(self.marks.iter().copied());
            let tints = self.tints.iter().map(|&(key, tint)| (vertex(key), tint)).collect();
            **given = Given { pairs: marked.collect(), two_way: self.two_way.clone(), tints };
        }
        drop(numbering);
        let is_within = |sides: &mut Sides| {
            self.pairs
                .iter()
                .any(|[u, v]| u != v && sides.is_second[u.0 as usize] == sides.is_second[v.0 as usize])
        };
        let has_false_sides = sides.take_if(is_within).is_some();
        let (given, are_ends_apart) = (self.pairs.len(), are_apart(&self.pairs, stored));
        let mut pairs: Vec<_> = self.pairs.into_iter().map(|pair| pair.map(|key| key.0)).collect();
        let is_kept = |place: &usize| self.marks.get(*place).is_none_or(|&mark| mark < DROPPED);
        let turned: Vec<[Vertex; 2]> = self
            .two_way
            .into_iter()
            .flatten()
            .filter(is_kept)
            .map(|place| pairs[place])
            .filter(|[u, v]| u != v)
            .map(|[u, v]| [v, u])
            .collect();
        if !self.marks.is_empty() {
            let mut marks = self.marks.into_iter();
            pairs.retain(|_| marks.next().is_none_or(|mark| mark < DROPPED));
            loops = pairs.iter().filter(|[u, v]| u == v).count();
        }
        let (proper, dropped, twice) = (pairs.len() - loops, given - pairs.len(), turned.len());
        pairs.extend(turned);
        ensure!(pairs.len() <= MAX_EDGES, "past the limit of {MAX_EDGES} arcs");
        require(JOB, 16 * pairs.len() + 4 * stored)?;
        let mut graph = Graph::new(labels.into(), stored, pairs, self.directed, self.context)?;
        graph.sides = sides.map(Into::into);
        let repeats =
            if twice == proper { proper - graph.edge_count() } else { proper + twice - graph.pair_count() };
        Ok((
            graph,
            Merged {
                loops,
                repeats,
                dropped,
                given,
                are_ends_apart,
                has_false_sides,
                are_sides_marked: false,
            },
        ))
    }
}

impl Graph {
    /// The graph on the vertices `0..vertices`, each labelled with its id, with these edges or arcs.
    pub fn try_numbered(vertices: usize, pairs: &[[Vertex; 2]], directed: bool) -> Result<Self> {
        ensure!(vertices <= MAX_VERTICES, "past the limit of {MAX_VERTICES} vertices");
        if let Some(end) = pairs.as_flattened().iter().find(|&&end| end as usize >= vertices) {
            bail!("an edge ends at {end}, but there are only {vertices} vertices, counted from 0");
        }
        ensure!(pairs.len() <= MAX_EDGES, "past the limit of {MAX_EDGES} edges");
        require(JOB, 24 * pairs.len() + 32 * vertices)?;
        let labels = Labels::of_numbers(&Vec::from_iter(0..vertices as u32), Spare::default());
        Ok(Self::new(labels.into(), vertices, pairs.to_vec(), directed, RunContext::SERIAL)?)
    }

    /// The same for an undirected one that is known to be small.
    pub fn numbered(vertices: usize, edges: &[[Vertex; 2]]) -> Self {
        Self::try_numbered(vertices, edges, false).expect("the graph is within every limit")
    }
}
