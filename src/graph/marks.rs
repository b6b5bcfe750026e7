//! Packs a graph's *marks* (its directions and colours) into small integers, so that the searches handle directed,
//! coloured and plain graphs with one piece of code. [`Graph::marks`](super::Graph::marks) builds and caches them.
//!
//! The *link* from `u` to `v` is one number for everything about their edge: its direction relative to `u`, the colour
//! from `u` to `v`, and the colour back. Link 0 means no edge. The combinations that occur in the graph are numbered
//! from 1 in order of first appearance, so links need few bits, but are not comparable between graphs.
//!
//! A search chooses vertices one after another. The *mask* of a vertex `v` is a `u64` with the colour of `v` and the
//! link to `v` from each chosen vertex. Adding any of the vertices that share a mask gives the same marked subgraph.
//!
//! ```text
//! high bits                                                   bit 0
//! ... | link from chosen[1] | link from chosen[0] | colour of v     |
//!       link_bits             link_bits             color_widths[0]
//! ```

use indexmap::IndexSet;

use super::colors::{Color, Colors, bits_for};
use super::csr::Csr;
use super::direction::{Direction, MUTUAL, reversed};
use super::ids::Vertex;

/// The direction and colours of an edge relative to one endpoint, as an index into [`MarkEncoding::meanings`].
pub type Link = u16;

/// What the link from `u` to `v` stands for: `(direction, [colour from u to v, colour from v to u])`. An undirected
/// edge is [`MUTUAL`], and a colour that does not exist is 0.
type LinkMeaning = (Direction, [Color; 2]);

/// The meaning of link 0.
const NO_EDGE: LinkMeaning = (0, [0; 2]);

/// The distinct meanings found so far. The index of a meaning is its link.
type LinkInterner = IndexSet<LinkMeaning, foldhash::fast::RandomState>;

/// The meaning of the links, and the bit layout of the masks, for one graph.
#[derive(Debug)]
pub struct MarkEncoding {
    /// Whether links distinguish directions.
    pub directed: bool,
    /// The number of bits of `[a vertex colour, an edge colour]`.
    pub color_widths: [u8; 2],
    /// The number of bits of a link, at least 1. Above 16, the graph has more links than a [`Link`] can hold and the
    /// stored links are truncated, so whoever uses edge colours must check this, as `check_colors_fit` does.
    pub link_bits: usize,
    /// What each link stands for.
    pub meanings: Vec<LinkMeaning>,
    /// For each link from `u` to `v`, the link from `v` to `u`.
    pub reversed: Vec<Link>,
}

impl MarkEncoding {
    /// Returns the bit offset in a mask of the link from the chosen vertex at `position`. The caller must make sure
    /// that the offsets it uses are below 64.
    #[inline(always)]
    pub fn link_shift(&self, position: usize) -> usize {
        usize::from(self.color_widths[0]) + position * self.link_bits
    }

    /// Extracts from `mask` the link from the chosen vertex at `position`.
    #[inline(always)]
    pub fn link_in_mask(&self, mask: u64, position: usize) -> usize {
        (mask >> self.link_shift(position)) as usize & ((1 << self.link_bits) - 1)
    }

    /// Returns `mask` with only its colour and its first `link_count` links. With a count of 0, that is the colour.
    #[inline(always)]
    pub fn truncate_mask(&self, mask: u64, link_count: usize) -> u64 {
        mask & ((1 << self.link_shift(link_count)) - 1)
    }
}

/// The marks of all vertices and edges of a graph.
#[derive(Debug)]
pub struct Marks {
    pub encoding: MarkEncoding,
    /// The colour of each vertex that has an adjacency list. All 0 if vertices are not coloured.
    pub colors: Vec<Color>,
    /// For each adjacency entry (neighbour `v` in the list of `u`), in the graph's order, the link from `u` to `v`.
    pub links: Vec<Link>,
}

impl Marks {
    /// Encodes the marks of the graph with the ascending adjacency lists `csr`. `directions` has one element per entry.
    /// Pass `None` to ignore directions, and empty `colors` to ignore colours.
    pub(super) fn new(csr: &Csr, directions: Option<&[Direction]>, colors: &Colors) -> Self {
        let mut meanings = LinkInterner::from_iter([NO_EDGE]);
        let direction_at = |entry: usize| directions.map_or(MUTUAL, |directions| directions[entry]);
        let links = if colors.entries.is_empty() {
            uncolored_links(csr, direction_at, &mut meanings)
        } else {
            colored_links(csr, direction_at, &colors.entries, &mut meanings)
        };

        let reverse_link = |&(direction, [color_out, color_back]): &LinkMeaning| {
            meanings.get_index_of(&(reversed(direction), [color_back, color_out])).unwrap_or(0) as Link
        };
        let encoding = MarkEncoding {
            directed: directions.is_some(),
            color_widths: colors.palette.color_widths(),
            link_bits: bits_for(meanings.len()).max(1).into(),
            reversed: meanings.iter().map(reverse_link).collect(),
            meanings: meanings.into_iter().collect(),
        };
        let vertex_color = |vertex: usize| colors.vertices.get(vertex).copied().unwrap_or(0);
        Self { encoding, colors: (0..csr.vertex_count()).map(vertex_color).collect(), links }
    }
}

/// Returns the link of each adjacency entry of a graph without edge colours, and adds new meanings to `meanings`.
fn uncolored_links(
    csr: &Csr,
    direction_at: impl Fn(usize) -> Direction,
    meanings: &mut LinkInterner,
) -> Vec<Link> {
    // There are only three directions, so a small cache saves hashing each entry.
    let mut link_of_direction = [None; MUTUAL as usize + 1];
    let link_at = |entry: usize| {
        let direction = direction_at(entry);
        let cached = &mut link_of_direction[usize::from(direction)];
        *cached.get_or_insert_with(|| meanings.insert_full((direction, [0; 2])).0 as Link)
    };
    (0..csr.entries.len()).map(link_at).collect()
}

/// Returns the link of each adjacency entry of a graph with these `entry_colors`, and adds new meanings to `meanings`.
fn colored_links(
    csr: &Csr,
    direction_at: impl Fn(usize) -> Direction,
    entry_colors: &[Color],
    meanings: &mut LinkInterner,
) -> Vec<Link> {
    // The entry for `v` in the list of `u` needs the colour of the reverse entry, for `u` in the list of `v`. The scan
    // takes `u` in ascending order, which is also the order of the list of `v`, so a cursor per list finds that entry.
    let mut cursors = csr.starts.clone();
    let link_at = |(entry, &neighbor): (usize, &Vertex)| {
        let reverse_entry = cursors[neighbor as usize] as usize;
        cursors[neighbor as usize] += 1;
        meanings.insert_full((direction_at(entry), [entry_colors[entry], entry_colors[reverse_entry]])).0
            as Link
    };
    csr.entries.iter().enumerate().map(link_at).collect()
}
