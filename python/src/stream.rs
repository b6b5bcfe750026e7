//! `_native.Stream`: lists graphlets (connected subgraphs) lazily, for `iterate` and `iterate_blocks` in `_listing.py`.
//!
//! The library calls a closure for each graphlet, but Python wants to pull them. So the listing runs on a background
//! thread, which sends blocks of graphlets through a bounded channel and pauses when that is full. An error is sent
//! through the same channel, as its last item.
//!
//! After `fork`, the child has the stream but not the thread, and any lock that the thread held stays locked for ever.
//! So a stream never touches its channel in another process than the one that created it.

use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex};

use graphlets::{Report, Shape};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyList, PyTuple};

use crate::background::{RunWatcher, lock};
use crate::blocks::{BlockSender, GraphletBlock};
use crate::exceptions::{catch_panic, to_exception};
use crate::graph::Graph;
use crate::question::{Question, VertexLabels};

/// The number of finished blocks that may wait in the channel.
const QUEUED_BLOCKS: usize = 2;

/// A running listing. Dropping it ends the listing.
#[pyclass(frozen, module = "graphlets._native")]
pub struct Stream {
    blocks: Mutex<Receiver<PyResult<GraphletBlock>>>,
    watcher: RunWatcher,
    /// The id of the process in which the background thread runs.
    process_id: u32,
}

/// For each graphlet of a block, the string of its shape; in a graph with colours, a tuple of that string and the
/// *colour cells*, which are the texts of the columns `vertex_colors` and `edge_colors` that a census would have. Empty
/// unless shapes were requested.
type ShapeTags<'py> = Vec<Bound<'py, PyAny>>;

#[pymethods]
impl Stream {
    /// Checks the question and starts the listing. `labels` are those of the question's nodes in `graph`.
    ///
    /// The first block holds up to `block_rows[0]` graphlets, and each later one twice as many, up to `block_rows[1]`.
    /// `listener` is called with the progress and notes of the run.
    #[new]
    fn new(
        question: &Question,
        graph: &Graph,
        labels: VertexLabels,
        block_rows: [usize; 2],
        shows_shapes: bool,
        listener: Py<PyAny>,
    ) -> PyResult<Self> {
        let watcher = RunWatcher::new(Some(listener));
        let question = question.with_labels(labels).monitor(&watcher.monitor);
        question.check(Report::Listing).map_err(to_exception)?;

        let (channel, blocks) = mpsc::sync_channel(QUEUED_BLOCKS);
        let sender = BlockSender::new(channel.clone(), block_rows, shows_shapes, graph.has_colors());
        let graph = Arc::clone(&graph.0);
        std::thread::Builder::new().spawn(move || {
            if let Err(error) = catch_panic(|| send_all_graphlets(question, &graph, sender)) {
                // Sending fails if Python has closed the stream, and then nobody needs the error.
                drop(channel.send(Err(error)));
            }
        })?;
        Ok(Self { blocks: Mutex::new(blocks), watcher, process_id: std::process::id() })
    }

    /// Ends the listing at once. Dropping does that too, but a traceback can keep the stream alive for long.
    fn close(&self) {
        self.watcher.monitor.cancel();
        if !self.is_in_forked_child() {
            // Dropping the receiver wakes the background thread if it is waiting to send.
            *lock(&self.blocks) = disconnected_receiver();
        }
    }

    /// Returns the next block, or `None` at the end: its vertex indices as native-endian `u32`s, the number of indices
    /// per graphlet, and the shapes.
    fn next_indices<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<Option<(Bound<'py, PyByteArray>, usize, ShapeTags<'py>)>> {
        let Some(block) = self.next_block(py)? else { return Ok(None) };
        let indices = PyByteArray::new(py, bytemuck::cast_slice(&block.vertices));
        Ok(Some((indices, block.width, shape_tags(py, &block)?)))
    }

    /// Returns the next block, or `None` at the end: a list with a tuple per graphlet, and the shapes. Vertex `i` is
    /// written as `nodes[i]`. A tuple holds nodes, or with `as_edges` pairs of nodes. `as_edges` must be set exactly if
    /// the graphlets are made of edges.
    fn next_tuples<'py>(
        &self,
        nodes: &Bound<'py, PyTuple>,
        as_edges: bool,
    ) -> PyResult<Option<(Bound<'py, PyList>, ShapeTags<'py>)>> {
        let py = nodes.py();
        let Some(block) = self.next_block(py)? else { return Ok(None) };
        let tuples = PyList::empty(py);
        let mut row_nodes = Vec::new();
        for row in block.vertices.chunks(block.width) {
            row_nodes.clear();
            for &vertex in row {
                row_nodes.push(nodes.get_borrowed_item(vertex as usize)?);
            }
            tuples.append(if as_edges {
                let (edges, _) = row_nodes.as_chunks();
                PyTuple::new(py, edges.iter().map(|&[u, v]| (u, v)))?
            } else {
                PyTuple::new(py, row_nodes.iter().copied())?
            })?;
        }
        Ok(Some((tuples, shape_tags(py, &block)?)))
    }
}

impl Stream {
    fn is_in_forked_child(&self) -> bool {
        self.process_id != std::process::id()
    }

    /// Waits for the next block, without the GIL. Returns `None` when the listing has ended.
    fn next_block(&self, py: Python) -> PyResult<Option<GraphletBlock>> {
        if self.is_in_forked_child() {
            return Err(PyRuntimeError::new_err(
                "a listing cannot be carried across a fork; start it in the new process",
            ));
        }
        self.watcher.receive(py, &|| None, &self.blocks)?.transpose()
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        if self.is_in_forked_child() {
            // Leak the receiver, since its destructor takes the channel's lock.
            std::mem::forget(std::mem::replace(&mut self.blocks, Mutex::new(disconnected_receiver())));
        }
    }
}

/// Runs the listing to its end, or until `sender` stops it. This is the body of the background thread.
fn send_all_graphlets(
    question: graphlets::Question,
    graph: &graphlets::Graph,
    sender: BlockSender,
) -> PyResult<()> {
    let sender = Mutex::new(sender);
    let outcome = question
        .listing(graph)
        .and_then(|listing| listing.for_each_in_parallel(|graphlet| lock(&sender).push(graphlet)));
    // A graphlet is oversized if shapes were requested, and it is too large for its shape or colours to be computed.
    if lock(&sender).found_oversized_graphlet {
        // With `shows_shapes`, the library refuses such a size, and its error states the limit.
        question.shows_shapes(true).listing(graph).map_err(to_exception)?;
        return Err(PyRuntimeError::new_err("a graphlet has no shape"));
    }
    if outcome.map_err(to_exception)?.is_continue() {
        // Send the last, partly filled block. Nothing follows, so a closed stream does not matter.
        let _ = lock(&sender).flush();
    }
    Ok(())
}

fn shape_tags<'py>(py: Python<'py>, block: &GraphletBlock) -> PyResult<ShapeTags<'py>> {
    let tag = |(shape, colors): &(Shape, Vec<String>)| {
        if colors.is_empty() {
            shape.to_string().into_bound_py_any(py)
        } else {
            PyTuple::new(py, [&[shape.to_string()], &colors[..]].concat()).map(Bound::into_any)
        }
    };
    block.shapes.iter().map(tag).collect()
}

/// Returns a receiver without a sender, which reads as a listing that has ended.
fn disconnected_receiver<T>() -> Receiver<T> {
    let (_, receiver) = mpsc::channel();
    receiver
}
