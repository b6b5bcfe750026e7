//! Finding the uncoloured shape (the isomorphism class) of each graphlet in a listing, for `--show-shape`.
//!
//! A graphlet is a connected subgraph of k *items*: vertices, or else edges. The listing delivers graphlets in batches
//! that share their *chosen* items and differ in the last one or two. For each batch, the line writer calls
//! [`Tagger::set_chosen`] and then one of the `tag` methods. It gets a *tag* for each graphlet: the index of its shape
//! in `trie.shapes`.
//!
//! The shape depends only on the *class* of each item, a number that says how the item is attached to the earlier ones.
//! Classes are read from a *code* that the tagger keeps up to date for every vertex of the graph:
//!
//! - For vertex graphlets, the code is the vertex's *mask*: a *link* from each chosen vertex, the first in the lowest
//!   bits. A link is one bit for an edge, or with directions two bits for the two arcs. The mask is also the class.
//! - For edge graphlets, the endpoints of the chosen edges have the codes 1, 2, ... in order of appearance, and all
//!   other vertices have 0. An edge's class is the codes of its endpoints, as two digits in base `EDGE_CLASS_BASE`.
//!
//! ```text
//! a ─ b ─ x      With the vertices a and b chosen, x has the class 0b10, and y has 0b11.
//!  \ /           With the edge a-b chosen, a has the code 1 and b has 2, so the edge b-x has the digits 2, 0.
//!   y
//! ```
//!
//! A trie maps each sequence of classes to a tag. Choosing an item costs one step down the trie, and for a vertex a
//! pass over its neighbours. Each graphlet then costs two lookups: its last item's class, and the tag.

use super::trie::{EDGE_CLASS_BASE, ShapeTrie, Tag, TrieNode};
use crate::enumerate::{Fan, Item, Kind, MAX_FIRSTS, Query};
use crate::graph::{Direction, Graph, Vertex};

/// The width of one link in [`Tagger::fan_links`], with or without directions.
const FAN_LINK_BITS: usize = 2;
const FAN_LINK_MASK: u64 = (1 << FAN_LINK_BITS) - 1;

/// What [`Tagger::fan_epoch`] grows by with each fan: the lowest bit above the links.
const FAN_EPOCH_STEP: u64 = 1 << (FAN_LINK_BITS * MAX_FIRSTS);

/// One thread's state for tagging the batches of one query.
pub struct Tagger<'a> {
    graph: &'a Graph,
    query: Query,
    /// The endpoints of each edge. For vertex graphlets this is empty, so a failed lookup means that an item is a
    /// vertex.
    edges: &'a [[Vertex; 2]],
    /// Each vertex's code with respect to `chosen`. See the module comment.
    codes: Vec<u16>,
    /// Scratch space of [`Self::tag_fan`]: for each vertex, its link from each first vertex of the fan, plus
    /// `fan_epoch`. A value below `fan_epoch` is left from an earlier fan and means no links, so nothing is cleared.
    fan_links: Vec<u64>,
    /// A multiple of [`FAN_EPOCH_STEP`] that identifies the current fan.
    fan_epoch: u64,
    chosen: Vec<Item>,
    /// `ancestors[i]` is the trie node of `chosen[..i]`.
    ancestors: Vec<TrieNode>,
    /// The trie node of all of `chosen`. Its `subgraph` is the small graph that those items form.
    node: TrieNode,
    pub trie: ShapeTrie,
}

impl<'a> Tagger<'a> {
    /// Returns a tagger with no chosen items. The graphlets of `query` must fit in a `SmallGraph`: at most 11 vertices,
    /// or 7 with directions. A mask then fits in a `u16`.
    pub fn new(graph: &'a Graph, query: Query) -> Self {
        let mut trie = ShapeTrie::new(query);
        Self {
            graph,
            query,
            edges: if query.kind == Kind::Vertex { &[] } else { graph.edges() },
            codes: vec![0; graph.stored_count()],
            fan_links: vec![0; if query.kind == Kind::Vertex { graph.stored_count() } else { 0 }],
            fan_epoch: 0,
            chosen: Vec::new(),
            ancestors: Vec::new(),
            node: trie.reset(),
            trie,
        }
    }

    /// Replaces the chosen items by `chosen`, which are distinct and fewer than k. A prefix that stays the same is not
    /// processed again, unless the trie is full and has to be reset.
    pub fn set_chosen(&mut self, chosen: &[Item]) {
        let must_reset = self.trie.is_full();
        let common_prefix = if must_reset {
            0
        } else {
            self.chosen.iter().zip(chosen).take_while(|(old, new)| old == new).count()
        };
        for _ in common_prefix..self.chosen.len() {
            self.pop();
        }
        if must_reset {
            self.node = self.trie.reset();
        }
        for &item in &chosen[common_prefix..] {
            self.push(item);
        }
    }

    /// Appends `item` to the chosen items, and updates the trie node and the codes.
    #[inline]
    fn push(&mut self, item: Item) {
        let vertices_before = self.node.subgraph.vertex_count();
        let child = self.trie.child(self.node, self.class(item));
        self.ancestors.push(std::mem::replace(&mut self.node, child));
        self.chosen.push(item);
        let Some(endpoints) = self.edges.get(item as usize) else {
            return self.toggle_links(item, vertices_before);
        };
        // Give each new endpoint the next code, without a branch.
        let mut highest_code = vertices_before as u16;
        for &endpoint in endpoints {
            let is_new = self.codes[endpoint as usize] == 0;
            highest_code += u16::from(is_new);
            self.codes[endpoint as usize] |= if is_new { highest_code } else { 0 };
        }
    }

    /// Undoes the latest [`Self::push`].
    #[inline]
    fn pop(&mut self) {
        let Some((item, parent)) = self.chosen.pop().zip(self.ancestors.pop()) else { return };
        self.node = parent;
        let vertices_left = parent.subgraph.vertex_count();
        let Some(endpoints) = self.edges.get(item as usize) else {
            return self.toggle_links(item, vertices_left);
        };
        // The endpoints that came with this edge have the highest codes.
        for &endpoint in endpoints {
            let code = &mut self.codes[endpoint as usize];
            *code = if usize::from(*code) > vertices_left { 0 } else { *code };
        }
    }

    /// Adds the links from `vertex`, which has this `position` among the chosen vertices, to its neighbours' masks. A
    /// second call removes them.
    #[inline]
    fn toggle_links(&mut self, vertex: Vertex, position: usize) {
        let masks = &mut self.codes[..];
        let shift = position * self.node.subgraph.link_bits();
        for_each_link(self.graph, self.query, (vertex, 0), |neighbor, link| {
            masks[neighbor as usize] ^= u16::from(link) << shift
        });
    }

    /// Sets `tags[i]` to the tag of the chosen items, of which there must be k - 1, with `lasts[i]`. Here and in the
    /// other `tag` methods, `tags` must have an entry for each graphlet, and any further entries are left alone.
    #[inline]
    pub fn tag(&mut self, lasts: &[Item], tags: &mut [Tag]) {
        let node = &self.node;
        let codes = &self.codes[..];
        let edges = self.edges;
        // Both branches compute `item_class`. They are separate so that the kind of item is not tested in the loop.
        if edges.is_empty() {
            self.trie.tag(lasts.iter().map(|&last| (node, item_class(codes, &[], last))), tags);
        } else {
            let code = |vertex: Vertex| usize::from(codes[vertex as usize]);
            let last_edges = lasts.iter().map(|&last| edges[last as usize]);
            self.trie.tag(last_edges.map(|[u, v]| (node, code(u) * EDGE_CLASS_BASE + code(v))), tags);
        }
    }

    /// Sets `tags[i]` to the tag of the chosen items, of which there must be k - 2, with an item of `first_class` and
    /// then one of `second_classes[i]`. The second classes must take the first item into account: for a vertex, the
    /// link from the first is at [`Self::link_shift`].
    #[inline]
    pub fn tag_pairs(&mut self, first_class: usize, second_classes: &[u16], tags: &mut [Tag]) {
        let node = self.trie.child(self.node, first_class);
        self.trie.tag(second_classes.iter().map(|&class| (&node, class.into())), tags);
    }

    /// Tags the graphlets of a *fan*: a batch of a few *rows*, each a *first* item with its own non-empty list of last
    /// items. Sets `tags[i]` to the tag of the chosen items, of which there must be k - 2, with `fan.lasts[i]` and the
    /// first item of its row. A fan has at most [`MAX_FIRSTS`] rows, and row `i` ends before index `row_ends[i]` of
    /// `lasts`.
    pub fn tag_fan(&mut self, fan: Fan, mut tags: &mut [Tag]) {
        // Choosing an edge is cheap, so each row is tagged as an ordinary batch.
        if self.query.kind != Kind::Vertex {
            return fan.rows().for_each(|(first, lasts)| {
                self.push(first);
                self.tag(lasts, tags.split_off_mut(..lasts.len()).unwrap_or_default());
                self.pop();
            });
        }

        // A last vertex without a chosen neighbour must be adjacent to the first vertex, since graphlets are connected.
        // If all are of that sort, and edges have no direction, then a whole row has one class, and so one tag.
        if !self.query.directed && fan.lasts.iter().all(|&last| self.codes[last as usize] == 0) {
            for (first, lasts) in fan.rows() {
                let mut row_tag = [0];
                self.tag_pairs(self.class(first), &[1 << self.link_shift()], &mut row_tag);
                tags.split_off_mut(..lasts.len()).unwrap_or_default().fill(row_tag[0]);
            }
            return;
        }

        // In general, record the links from all first vertices at once, in one field for each row.
        self.start_fan_epoch();
        let mut row_nodes = [self.node; MAX_FIRSTS];
        let epoch = self.fan_epoch;
        let link_shift = self.link_shift();
        for (row, &first) in fan.firsts.iter().enumerate() {
            row_nodes[row] = self.trie.child(self.node, self.class(first));
            let fan_links = &mut self.fan_links[..];
            for_each_link(self.graph, self.query, (first, 0), |neighbor, link| {
                // `max` replaces a stale value by the bare epoch, and keeps a current one.
                let links = &mut fan_links[neighbor as usize];
                *links = (*links).max(epoch) | u64::from(link) << (FAN_LINK_BITS * row);
            });
        }

        // One loop runs over all rows, because the end of an inner loop would often be mispredicted.
        let row_nodes = &row_nodes;
        let fan_links = &self.fan_links[..];
        let masks = &self.codes[..];
        let mut row = 0;
        let graphlets = (0..).zip(fan.lasts).map(move |(index, &last)| {
            // Move on to the next row at the end of this one. The closure owns `row`, so a clone has its own.
            row += usize::from(index == fan.row_ends[row]);
            // The subtraction turns a stale value into 0.
            let links = fan_links[last as usize].saturating_sub(epoch);
            let link = links >> (FAN_LINK_BITS * row) & FAN_LINK_MASK;
            // The remainder changes nothing, but spares a bounds check.
            (&row_nodes[row % MAX_FIRSTS], usize::from(masks[last as usize]) | (link as usize) << link_shift)
        });
        self.trie.tag(graphlets, tags);
    }

    /// Invalidates all of `fan_links`, in constant time unless the epoch overflows.
    #[inline(always)]
    fn start_fan_epoch(&mut self) {
        if let Some(next_epoch) = self.fan_epoch.checked_add(FAN_EPOCH_STEP) {
            self.fan_epoch = next_epoch;
        } else {
            self.fan_links.fill(0);
            self.fan_epoch = 0;
        }
    }

    /// Returns the bit offset, within a mask, of the link from the vertex that is chosen next.
    #[inline(always)]
    pub fn link_shift(&self) -> usize {
        self.node.subgraph.vertex_count() * self.node.subgraph.link_bits()
    }

    /// Returns the class of `item` with respect to the chosen items.
    #[inline(always)]
    pub fn class(&self, item: Item) -> usize {
        item_class(&self.codes, self.edges, item)
    }

    /// Whether choosing `first` is certain not to change the class of any of `seconds`. The tags of these pairs then
    /// depend on `first` only through its class.
    ///
    /// `seconds` must be ascending and not empty, and each must be attached to the chosen items.
    pub fn leaves_classes_unchanged(&self, first: Item, seconds: &[Item]) -> bool {
        let Some(endpoints) = self.edges.get(first as usize) else {
            // A vertex changes only the classes of its neighbours. Test those that lie in the range of `seconds`.
            let neighbors = self.graph.neighbors(first);
            let not_below = &neighbors[neighbors.partition_point(|&neighbor| neighbor < seconds[0])..];
            let mut in_range = not_below.iter().take_while(|&neighbor| Some(neighbor) <= seconds.last());
            return !in_range.any(|neighbor| seconds.binary_search(neighbor).is_ok());
        };
        // An edge changes only the classes of the edges at its new endpoint, if it has one. None of `seconds` is among
        // those if `first` is the only edge between that endpoint and the graphlet so far.
        let is_in_graphlet = |vertex: Vertex| self.codes[vertex as usize] != 0;
        let new_endpoint = endpoints.iter().find(|&&endpoint| !is_in_graphlet(endpoint));
        new_endpoint.is_none_or(|&endpoint| {
            self.graph.neighbors(endpoint).iter().filter(|&&neighbor| is_in_graphlet(neighbor)).count() == 1
        })
    }
}

/// Calls `visit` with each neighbour of `vertex` in ascending order, except for the first `skipped`, and with the link
/// to it. The link is the edge's direction (bit 0 for the arc from `vertex`, bit 1 for the arc back), or 1 if `query`
/// ignores directions.
#[inline(always)]
pub fn for_each_link(
    graph: &Graph,
    query: Query,
    (vertex, skipped): (Vertex, usize),
    mut visit: impl FnMut(Vertex, Direction),
) {
    if query.directed {
        graph
            .neighbors_with_directions(vertex)
            .skip(skipped)
            .for_each(|(neighbor, link)| visit(neighbor, link));
    } else {
        graph.neighbors(vertex)[skipped..].iter().for_each(|&neighbor| visit(neighbor, 1));
    }
}

/// Returns the class of `item`, which is a vertex if `edges` is empty, and otherwise an index into `edges`.
#[inline(always)]
fn item_class(codes: &[u16], edges: &[[Vertex; 2]], item: Item) -> usize {
    // A graph need not store its isolated vertices. They lie past the end of `codes`, and have no links.
    let code = |vertex: Vertex| codes.get(vertex as usize).map_or(0, |&code| usize::from(code));
    edges.get(item as usize).map_or_else(|| code(item), |&[u, v]| code(u) * EDGE_CLASS_BASE + code(v))
}
