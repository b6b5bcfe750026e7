//! Maps the vertex numbers of Pajek and LEDA files to the vertices' names.
//!
//! Both formats number the vertices from 1, list optional names in a section of their own, and then refer to the
//! vertices by number:
//!
//! ```text
//! *Vertices 3
//! 1 "Ann"
//! 2 "Bo"        vertex 3 has no name, so its label is 3
//! *Edges
//! 1 3           the graph gets the edge Ann - 3
//! ```
//!
//! A reader fills [`VertexNames`] from the vertex section, turns it into [`VertexKeys`], and looks up each endpoint
//! there. A `LabelKey` is the handle for a label in the `Collector`, which gathers the graph. A label that is a plain
//! integer below 2^31 (a *small number*) is its own key. Only listed vertices take memory, however many the file
//! declares.

use anyhow::{Result, ensure};
use foldhash::{HashMap, HashSet};

use crate::diagnostic::message;
use crate::graph::{LabelKey, parse_small_number};
use crate::input::collector::Collector;
use crate::input::text::{parse_vertex_number, quoted};

/// A vertex section that is still being read.
pub struct VertexNames {
    vertex_count: u64,
    /// The number and the name of each vertex that has a name, in file order.
    names: Vec<(u32, Vec<u8>)>,
    /// The numbers of the vertices listed so far, with or without a name.
    listed: HashSet<u32>,
}

/// The key of each vertex number, once the vertex section is complete.
pub struct VertexKeys {
    vertex_count: u64,
    /// The keys of the vertices that are labelled by name. Any other vertex is labelled by its number.
    named_keys: HashMap<u32, LabelKey>,
}

impl VertexNames {
    /// Starts a section, and declares the vertices `1..=vertex_count` in `collector`. Fails if they exceed the limit on
    /// vertices, so afterwards every vertex number fits in 31 bits.
    pub fn new(vertex_count: u64, collector: &mut Collector) -> Result<Self> {
        collector.builder.declare_numbers(1, vertex_count)?;
        Ok(Self { vertex_count, names: Vec::new(), listed: HashSet::default() })
    }

    /// Records the `name` of the vertex `number`, which must be in `1..=vertex_count`. An empty name leaves the vertex
    /// labelled by its number. Fails if the vertex was listed before.
    pub fn add(&mut self, number: u32, name: &[u8]) -> Result<()> {
        debug_assert!((1..=self.vertex_count).contains(&number.into()));
        let is_new = self.listed.insert(number);
        ensure!(is_new, "vertex {number} is listed twice");
        if !name.is_empty() {
            self.names.push((number, name.to_vec()));
        }
        Ok(())
    }

    /// Labels the named vertices by their names. If that would give two vertices one label, all keep their numbers.
    pub fn finish(self, collector: &mut Collector) -> Result<VertexKeys> {
        let mut named_keys = HashMap::default();
        if let Some(name) = self.first_ambiguous_name() {
            collector.remarks.note(message!(
                "two vertices are called {name}, so all go by their numbers",
                name = quoted(name),
            ));
        } else {
            for (number, name) in &self.names {
                let key = collector.intern_label(name)?;
                collector.builder.add_vertex(key);
                // The name replaces the declared number, which would otherwise remain as an isolated vertex.
                collector.builder.mark_number_as_named(*number);
                named_keys.insert(*number, key);
            }
        }
        Ok(VertexKeys { vertex_count: self.vertex_count, named_keys })
    }

    /// Returns the first name that repeats an earlier one, or that equals the number of an unnamed vertex.
    fn first_ambiguous_name(&self) -> Option<&[u8]> {
        let named: HashSet<u32> = self.names.iter().map(|&(number, _)| number).collect();
        let is_unnamed_vertex =
            |number: u32| (1..=self.vertex_count).contains(&number.into()) && !named.contains(&number);
        let mut seen = HashSet::default();
        for (_, name) in &self.names {
            let is_repeat = !seen.insert(name);
            if is_repeat || parse_small_number(name).is_some_and(is_unnamed_vertex) {
                return Some(name);
            }
        }
        None
    }
}

impl VertexKeys {
    /// Returns the key of the vertex `number`, which must be in `1..=vertex_count`.
    pub fn get(&self, number: u32) -> LabelKey {
        self.named_keys.get(&number).copied().unwrap_or(LabelKey::from_number(number))
    }

    /// Parses `word` as a vertex number and returns that vertex's key. Fails if the word is no declared vertex, or is
    /// `None` because the line has ended.
    pub fn parse(&self, word: Option<&[u8]>) -> Result<LabelKey> {
        Ok(self.get(parse_vertex_number(word, self.vertex_count)?))
    }

    /// Returns the keys of the vertices with a number above `bound` that have a name or occur among `endpoints`. The
    /// order is arbitrary, and keys may repeat.
    pub fn mentioned_above(&self, bound: u32, endpoints: &[LabelKey]) -> Vec<LabelKey> {
        let named = self.named_keys.iter().filter(|&(&number, _)| number > bound).map(|(_, key)| key);
        // A name such as "7" has a numeric key too, which is unrelated to its vertex's number.
        let name_keys: HashSet<LabelKey> = self.named_keys.values().copied().collect();
        let unnamed = endpoints
            .iter()
            .filter(|key| !name_keys.contains(key) && key.number().is_some_and(|number| number > bound));
        named.chain(unnamed).copied().collect()
    }
}
