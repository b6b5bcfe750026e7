//! Gathers the graphlets (connected subgraphs) of a listing into blocks, and sends each full block through a channel.
//!
//! This is the producer's half of `stream.rs`. Sending blocks instead of single graphlets keeps the cost of the channel
//! and of the GIL small. The channel is bounded, so the search pauses while Python is not reading.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::mpsc::SyncSender;

use graphlets::{Graphlet, Shape};
use pyo3::PyResult;

/// Some graphlets of one size, one per row. A block that has been sent is never empty.
#[derive(Default)]
pub struct GraphletBlock {
    /// The rows, concatenated. A row holds a graphlet's vertex indices, or for a graphlet of edges two per edge.
    pub vertices: Vec<u32>,
    /// The length of a row.
    pub width: usize,
    /// For each row, its shape (isomorphism class) and its *colour cells*: one text that lists the shape's vertex
    /// colours and one that lists its edge colours, each only if the graph has such colours. Empty unless shapes were
    /// requested.
    pub shapes: Vec<(Shape, Vec<String>)>,
}

/// Fills one block after another. The caller must `flush` the last block, but not after `push` has returned `Break`.
pub struct BlockSender {
    block: GraphletBlock,
    /// The number of graphlets in `block`.
    row_count: usize,
    /// The number of graphlets at which `block` is sent. It doubles with each block, up to `max_capacity`.
    capacity: usize,
    max_capacity: usize,
    shows_shapes: bool,
    graph_has_colors: bool,
    /// Whether the listing was stopped at a graphlet that is too large for its shape or its colours to be computed.
    pub found_oversized_graphlet: bool,
    channel: SyncSender<PyResult<GraphletBlock>>,
}

impl BlockSender {
    /// The capacities are numbers of graphlets.
    pub fn new(
        channel: SyncSender<PyResult<GraphletBlock>>,
        [first_capacity, max_capacity]: [usize; 2],
        shows_shapes: bool,
        graph_has_colors: bool,
    ) -> Self {
        Self {
            block: GraphletBlock::default(),
            row_count: 0,
            capacity: first_capacity,
            max_capacity,
            shows_shapes,
            graph_has_colors,
            found_oversized_graphlet: false,
            channel,
        }
    }

    /// Appends `graphlet`, and sends the block if it is full. Returns `Break` if the listing must stop: the receiver is
    /// gone, or the graphlet is oversized.
    pub fn push(&mut self, graphlet: Graphlet) -> ControlFlow<()> {
        let row_start = self.block.vertices.len();
        graphlet.append_places(&mut self.block.vertices);
        if self.block.vertices.len() - row_start != self.block.width {
            // This is the first graphlet of its size. Move its row to a new block.
            let row = self.block.vertices.split_off(row_start);
            self.flush()?;
            self.block = GraphletBlock { width: row.len(), vertices: row, shapes: Vec::new() };
        }
        if self.shows_shapes {
            let colors = graphlet.color_cells();
            // `color_cells` is also empty if the graphlet is too large to have a coloured shape.
            let lacks_colors = self.graph_has_colors && colors.is_empty();
            match graphlet.shape() {
                Some(shape) if !lacks_colors => self.block.shapes.push((shape, colors)),
                _ => {
                    self.found_oversized_graphlet = true;
                    return Break(());
                }
            }
        }
        self.row_count += 1;
        if self.row_count < self.capacity { Continue(()) } else { self.flush() }
    }

    /// Sends the block unless it is empty, and waits while the channel is full. Returns `Break` if the receiver is
    /// gone.
    pub fn flush(&mut self) -> ControlFlow<()> {
        if self.row_count == 0 {
            return Continue(());
        }
        self.row_count = 0;
        self.capacity = self.max_capacity.min(self.capacity.saturating_mul(2));
        let empty_block = GraphletBlock { width: self.block.width, ..GraphletBlock::default() };
        let full_block = std::mem::replace(&mut self.block, empty_block);
        match self.channel.send(Ok(full_block)) {
            Ok(()) => Continue(()),
            Err(_) => Break(()),
        }
    }
}
