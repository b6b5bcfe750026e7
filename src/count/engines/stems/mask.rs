//! The words that record how each vertex is attached to a *stem*, the connected set that `search.rs` has chosen so far.
//!
//! A *link* is the direction and colours of an edge as one number, as seen from one endpoint; 0 means no edge. The
//! *mask* of a vertex v holds the colour of v, and the link to v from each stem vertex in the order of choosing:
//!
//! ```text
//!   highest bit                                                  lowest bit
//!   | DECIDED | ... | link from stem[1] | link from stem[0] | colour of v |
//!                     link_bits           link_bits           color_bits
//! ```
//!
//! The search is generic over the word. A `u16` has no colour, and a link of one bit, or of two with directions; it is
//! the quicker one. A `u64` has room for colours too, and uses the links of the graph's `MarkEncoding`.

use std::hash::Hash;
use std::ops::{BitAnd, BitAndAssign, BitOrAssign, Not, Shl};

use crate::diagnostic::RunError;
use crate::enumerate::Query;
use crate::graph::{DegreeOrderedGraph, Direction, Graph, Link};
use crate::run::RunContext;
use crate::shape::SmallGraph;

/// An integer type that holds a mask.
pub trait MaskWord:
    Copy
    + Ord
    + Hash
    + From<u16>
    + Send
    + Sync
    + Not<Output = Self>
    + Shl<usize, Output = Self>
    + BitAnd<Output = Self>
    + BitAndAssign
    + BitOrAssign
{
    /// The type in which the link of an adjacency entry is stored.
    type Link: Copy + Default + Eq + Hash + Into<Self> + Sync;

    /// The highest bit, which is set in the mask of a vertex that is in the stem or has been excluded.
    const DECIDED: Self;

    /// Returns the directions and colours of `graph` that `query` distinguishes, renumbered for its copy `ordered`.
    fn ordered_marks(
        graph: &Graph,
        ordered: &DegreeOrderedGraph,
        query: Query,
        context: RunContext,
    ) -> Result<OrderedMarks<Self>, RunError>;

    /// For a `u16`, returns `stem_graph` with one more vertex, which has this mask; `DECIDED` must be clear. For a
    /// `u64`, returns `stem_graph` unchanged, since a [`SmallGraph`] cannot hold colours.
    fn append_to(self, stem_graph: SmallGraph) -> SmallGraph;

    /// Returns the bit at which the links begin, which is `color_bits`. For a `u16` it is 0 at compile time.
    fn first_link_bit(color_bits: usize) -> usize;
}

/// The directions and colours (*marks*) of a [`DegreeOrderedGraph`], in the form that goes into masks.
pub struct OrderedMarks<W: MaskWord> {
    /// The link of each adjacency entry (an index into the concatenated adjacency lists), from the list's owner. `None`
    /// stands for all 1, and occurs only with `u16` masks and no directions.
    pub links: Option<Vec<W::Link>>,
    /// The colour of each vertex, which is also its mask while the stem is empty.
    pub colors: Vec<W>,
    pub color_bits: usize,
    pub link_bits: usize,
}

impl MaskWord for u16 {
    type Link = Direction;
    const DECIDED: Self = 1 << 15;

    fn ordered_marks(
        graph: &Graph,
        ordered: &DegreeOrderedGraph,
        query: Query,
        context: RunContext,
    ) -> Result<OrderedMarks<Self>, RunError> {
        let links = ordered.directions(graph, query.directed, context)?;
        let link_bits = if links.is_some() { 2 } else { 1 };
        Ok(OrderedMarks { links, colors: vec![0; ordered.vertex_count()], color_bits: 0, link_bits })
    }

    #[inline(always)]
    fn append_to(self, stem_graph: SmallGraph) -> SmallGraph {
        stem_graph.with_vertex(self)
    }

    #[inline(always)]
    fn first_link_bit(_color_bits: usize) -> usize {
        0
    }
}

impl MaskWord for u64 {
    type Link = Link;
    const DECIDED: Self = 1 << 63;

    fn ordered_marks(
        graph: &Graph,
        ordered: &DegreeOrderedGraph,
        query: Query,
        context: RunContext,
    ) -> Result<OrderedMarks<Self>, RunError> {
        // This fails if the colours are too many for a mask.
        let marks = query.marks(graph)?;
        let color_of = |vertex| marks.colors[ordered.original_id(vertex) as usize].into();
        Ok(OrderedMarks {
            links: Some(ordered.reorder_entry_values(graph, &marks.links, context)?),
            colors: ordered.vertices().map(color_of).collect(),
            color_bits: marks.encoding.link_shift(0),
            link_bits: marks.encoding.link_bits,
        })
    }

    #[inline(always)]
    fn append_to(self, stem_graph: SmallGraph) -> SmallGraph {
        stem_graph
    }

    #[inline(always)]
    fn first_link_bit(color_bits: usize) -> usize {
        color_bits
    }
}
