//! The vertices of the formats in which each has an id, and perhaps a name or a label.

use anyhow::{Result, ensure};
use foldhash::HashSet;
use indexmap::IndexSet;

use crate::graph::Key;
use crate::input::collector::{Collector, MAX_LABEL};
use crate::input::text::{counted, quoted};
use crate::input::values::Record;

/// How deep elements or lists may lie within each other.
pub const MAX_DEPTH: usize = 256;

pub const SEVERAL_GRAPHS: &str =
    "the file holds several graphs, and a second begins here; save each in a file of its own";

/// What a vertex can be called, the better first.
#[derive(Clone, Copy)]
pub enum Title {
    Name,
    Label,
}

#[derive(Default)]
struct Node {
    is_declared: bool,
    tint: u32,
    titles: [Option<Box<[u8]>>; 2],
}

/// Until they are finished, the collector's edges hold the vertices' places here.
#[derive(Default)]
pub struct Nodes {
    ids: IndexSet<Box<[u8]>, foldhash::fast::RandomState>,
    nodes: Vec<Node>,
}

impl Nodes {
    /// Declares the vertex `id`, and returns its place.
    pub fn declare(&mut self, id: &[u8]) -> Result<usize> {
        let place = self.place(id)?;
        let is_known = std::mem::replace(&mut self.nodes[place].is_declared, true);
        ensure!(!is_known, "two vertices have the id {}", quoted(id));
        Ok(place)
    }

    pub fn is_declared(&self, id: &[u8]) -> bool {
        self.ids.get_index_of(id).is_some_and(|place| self.nodes[place].is_declared)
    }

    /// Gives the vertex at `place` a title, unless it has that one, or no label can be the `text`.
    pub fn entitle(&mut self, place: usize, title: Title, text: &[u8]) {
        let text = text.trim_ascii();
        if (1..=MAX_LABEL).contains(&text.len()) && memchr::memchr3(0, b'\n', b'\r', text).is_none() {
            self.nodes[place].titles[title as usize].get_or_insert_with(|| text.into());
        }
    }

    /// Gives the vertex at `place` the values in a `record`.
    pub fn describe(&mut self, place: usize, record: &Record, collector: &mut Collector) -> Result<()> {
        collector.values.tint(record).map(|tint| self.nodes[place].tint = tint)
    }

    /// The places of two ids, which may be declared later.
    pub fn ends(&mut self, ids: [&[u8]; 2]) -> Result<[u32; 2]> {
        Ok([self.place(ids[0])? as u32, self.place(ids[1])? as u32])
    }

    /// Adds the edge between them.
    pub fn edge(&mut self, ids: [&[u8]; 2], collector: &mut Collector) -> Result<()> {
        self.ends(ids).and_then(|[source, target]| collector.numbered_edge(source, target))
    }

    /// Labels the vertices by a title that all have and no two share, or else by their ids.
    pub fn finish(self, collector: &mut Collector) -> Result<()> {
        let titles =
            |title: Title| self.nodes.iter().filter_map(move |node| node.titles[title as usize].as_deref());
        let tells_apart = |&title: &Title| titles(title).collect::<HashSet<_>>().len() == self.nodes.len();
        let labels: Vec<&[u8]> = match [Title::Name, Title::Label].into_iter().find(tells_apart) {
            Some(title) => titles(title).collect(),
            None => {
                if titles(Title::Name).chain(titles(Title::Label)).next().is_some() {
                    collector.remarks.note("some vertices lack a name or share one, so all go by their ids");
                }
                self.ids.iter().map(|id| &**id).collect()
            }
        };
        let mut strangers = self.ids.iter().zip(&self.nodes).filter(|(_, node)| !node.is_declared);
        if self.nodes.iter().any(|node| node.is_declared)
            && let Some((id, _)) = strangers.next()
        {
            let (count, id) = (counted(1 + strangers.count(), "id"), quoted(id));
            collector.remarks.warn(format!("edges name {count} that no vertex has, such as {id}; they were added, so correct or declare them"));
        }
        let keys: Vec<Key> = labels.into_iter().map(|label| collector.key(label)).collect::<Result<_>>()?;
        collector.relabel(&keys, &keys);
        keys.into_iter().zip(&self.nodes).for_each(|(key, node)| collector.tint(key, node.tint));
        Ok(())
    }

    fn place(&mut self, id: &[u8]) -> Result<usize> {
        if let Some(place) = self.ids.get_index_of(id) {
            return Ok(place);
        }
        ensure!(
            (1..=MAX_LABEL).contains(&id.len()),
            "the id {} is empty, or longer than the limit of {MAX_LABEL} bytes",
            quoted(id)
        );
        self.nodes.push(Node::default());
        Ok(self.ids.insert_full(id.into()).0)
    }
}
