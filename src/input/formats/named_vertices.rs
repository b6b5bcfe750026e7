//! The vertex sections of Pajek and LEDA, which give names to the numbers that the edges use.

use anyhow::{Result, ensure};
use foldhash::{HashMap, HashSet};

use crate::graph::{Key, small_number};
use crate::input::collector::Collector;
use crate::input::text::{quoted, vertex_number};

/// The section as it is read.
pub struct Names {
    count: u64,
    names: Vec<(u32, Vec<u8>)>,
    listed: HashSet<u32>,
}

/// The section once it is complete.
pub struct Vertices {
    count: u64,
    keys: HashMap<u32, Key>,
}

impl Names {
    pub fn new(count: u64, collector: &mut Collector) -> Result<Self> {
        collector.builder.declare(1, count)?;
        Ok(Self { count, names: Vec::new(), listed: HashSet::default() })
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    /// Names the vertex `number`. With an empty name it keeps its number.
    pub fn add(&mut self, number: u32, name: &[u8]) -> Result<()> {
        ensure!(self.listed.insert(number), "vertex {number} is listed twice");
        if !name.is_empty() {
            self.names.push((number, name.to_vec()));
        }
        Ok(())
    }

    /// Labels the vertices by their names, or all by their numbers if names would merge two of them.
    pub fn finish(self, collector: &mut Collector) -> Result<Vertices> {
        let mut vertices = Vertices { count: self.count, keys: HashMap::default() };
        let named: HashSet<u32> = self.names.iter().map(|&(number, _)| number).collect();
        let is_unnamed_vertex =
            |number: u32| (1..=self.count).contains(&number.into()) && !named.contains(&number);
        let mut seen = HashSet::default();
        if let Some((_, name)) = self
            .names
            .iter()
            .find(|(_, name)| !seen.insert(name) || small_number(name).is_some_and(is_unnamed_vertex))
        {
            collector
                .remarks
                .note(format!("two vertices are called {}, so all go by their numbers", quoted(name)));
            return Ok(vertices);
        }
        for (number, name) in &self.names {
            let key = collector.key(name)?;
            collector.builder.vertex(key);
            collector.builder.rename(*number);
            vertices.keys.insert(*number, key);
        }
        Ok(vertices)
    }
}

impl Vertices {
    /// The key of the vertex whose number is `word`.
    pub fn key(&self, word: Option<&[u8]>) -> Result<Key> {
        Ok(self.numbered(vertex_number(word, self.count)?))
    }

    /// The keys of the vertices after the `first` ones that have a name, or are among the `ends`.
    pub fn past(&self, first: u32, ends: &[Key]) -> Vec<Key> {
        let named: HashSet<Key> = self.keys.values().copied().collect();
        let unnamed = ends
            .iter()
            .filter(|end| !named.contains(end) && end.number().is_some_and(|number| number > first));
        self.keys
            .iter()
            .filter(|&(&number, _)| number > first)
            .map(|(_, key)| key)
            .chain(unnamed)
            .copied()
            .collect()
    }

    pub fn numbered(&self, number: u32) -> Key {
        self.keys.get(&number).copied().unwrap_or(Key::from_number(number))
    }
}
