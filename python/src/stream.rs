//! A listing that runs on another thread, a few blocks ahead of its reader.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex, PoisonError};

use graphlets::{Graphlet, Report, Shape};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyList, PyTuple};

use crate::graph::Graph;
use crate::question::{Labels, Question};
use crate::waiting::{Watch, exception, guarded};

/// Graphlets of one size.
#[derive(Default)]
struct Block {
    /// The places of each one's vertices, or of the ends of its edges, and how many those are.
    places: Vec<u32>,
    width: usize,
    shapes: Vec<(Shape, Vec<String>)>,
}

impl Block {
    /// Each shape's string, or if there are colours a tuple of that and their cells.
    fn tags<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let tag = |(shape, colors): &(Shape, Vec<String>)| match colors.is_empty() {
            true => shape.to_string().into_bound_py_any(py),
            false => PyTuple::new(py, [&[shape.to_string()], &colors[..]].concat()).map(Bound::into_any),
        };
        self.shapes.iter().map(tag).collect()
    }
}

/// The block that is being filled.
struct Filler {
    block: Block,
    /// Its graphlets, and how many it takes now and at most.
    rows: usize,
    room: usize,
    most: usize,
    shows_shapes: bool,
    has_colors: bool,
    /// Whether it ended at a graphlet that is too large to have a shape.
    lacks_a_shape: bool,
    sender: SyncSender<PyResult<Block>>,
}

impl Filler {
    fn add(&mut self, graphlet: Graphlet) -> ControlFlow<()> {
        let start = self.block.places.len();
        graphlet.append_places(&mut self.block.places);
        if self.block.places.len() - start != self.block.width {
            let places = self.block.places.split_off(start);
            self.send()?;
            self.block = Block { width: places.len(), places, shapes: Vec::new() };
        }
        if self.shows_shapes {
            let colors = graphlet.color_cells();
            let Some(shape) = graphlet.shape().filter(|_| !self.has_colors || !colors.is_empty()) else {
                self.lacks_a_shape = true;
                return Break(());
            };
            self.block.shapes.push((shape, colors));
        }
        self.rows += 1;
        if self.rows < self.room { Continue(()) } else { self.send() }
    }

    fn send(&mut self) -> ControlFlow<()> {
        if std::mem::take(&mut self.rows) == 0 {
            return Continue(());
        }
        self.room = self.most.min(self.room.saturating_mul(2));
        let next = Block { width: self.block.width, ..Block::default() };
        if self.sender.send(Ok(std::mem::replace(&mut self.block, next))).is_ok() {
            Continue(())
        } else {
            Break(())
        }
    }
}

/// Dropping it ends the listing.
#[pyclass(frozen, module = "graphlets._native")]
pub struct Stream {
    blocks: Mutex<Receiver<PyResult<Block>>>,
    watch: Watch,
    /// The process that has the listing's thread. In a fork of it, any lock may be held for ever.
    process: u32,
}

impl Drop for Stream {
    fn drop(&mut self) {
        if self.process != std::process::id() {
            std::mem::forget(std::mem::replace(&mut self.blocks, mpsc::channel().1.into()));
        }
    }
}

/// A block's places as bytes, how many each graphlet has, and their shapes.
type Places<'py> = (Bound<'py, PyByteArray>, usize, Tags<'py>);
type Tags<'py> = Vec<Bound<'py, PyAny>>;

impl Stream {
    fn next(&self, py: Python) -> PyResult<Option<Block>> {
        if self.process != std::process::id() {
            return Err(PyRuntimeError::new_err(
                "a listing cannot be carried across a fork; start it in the new process",
            ));
        }
        self.watch.receive(py, &|| None, &self.blocks)?.transpose()
    }
}

#[pymethods]
impl Stream {
    /// The blocks double in size from the first of the `rows` to the second.
    #[new]
    fn new(
        question: &Question,
        graph: (PyRef<Graph>, Labels),
        rows: [usize; 2],
        shows_shapes: bool,
        listener: Py<PyAny>,
    ) -> PyResult<Self> {
        let (watch, (sender, blocks)) = (Watch::new(Some(listener)), mpsc::sync_channel(2));
        let (has_colors, question, graph) =
            (graph.0.has_colors(), question.about(graph.1).monitor(&watch.monitor), Arc::clone(&graph.0.0));
        question.check(Report::Listing).map_err(exception)?;
        let filler = Mutex::new(Filler {
            block: Block::default(),
            rows: 0,
            room: rows[0],
            most: rows[1],
            shows_shapes,
            has_colors,
            lacks_a_shape: false,
            sender: sender.clone(),
        });
        let list = move || {
            let filler = || filler.lock().unwrap_or_else(PoisonError::into_inner);
            let flow = question
                .listing(&graph)
                .and_then(|listing| listing.for_each_in_parallel(|graphlet| filler().add(graphlet)));
            if filler().lacks_a_shape {
                question.shows_shapes(true).listing(&graph).map_err(exception)?;
                return Err(PyRuntimeError::new_err("a graphlet has no shape"));
            }
            flow.map(|flow| _ = flow.is_continue().then(|| filler().send())).map_err(exception)
        };
        std::thread::Builder::new()
            .spawn(move || guarded(list).unwrap_or_else(|error| drop(sender.send(Err(error)))))?;
        Ok(Self { blocks: Mutex::new(blocks), watch, process: std::process::id() })
    }

    /// Ends the listing, even if a traceback keeps the stream alive.
    fn close(&self) {
        self.watch.monitor.cancel();
        if self.process == std::process::id() {
            *self.blocks.lock().unwrap_or_else(PoisonError::into_inner) = mpsc::channel().1;
        }
    }

    fn next_places<'py>(&self, py: Python<'py>) -> PyResult<Option<Places<'py>>> {
        let Some(block) = self.next(py)? else { return Ok(None) };
        Ok(Some((PyByteArray::new(py, bytemuck::cast_slice(&block.places)), block.width, block.tags(py)?)))
    }

    /// The next block as tuples of `nodes`, or of pairs of them, and their shapes.
    fn next_tuples<'py>(
        &self,
        nodes: &Bound<'py, PyTuple>,
        of_edges: bool,
    ) -> PyResult<Option<(Bound<'py, PyList>, Tags<'py>)>> {
        let py = nodes.py();
        let Some(block) = self.next(py)? else { return Ok(None) };
        let (list, mut items) = (PyList::empty(py), Vec::new());
        for places in block.places.chunks(block.width) {
            items.clear();
            for &place in places {
                items.push(nodes.get_borrowed_item(place as usize)?);
            }
            list.append(match of_edges {
                true => PyTuple::new(py, items.as_chunks().0.iter().map(|&[u, v]| (u, v)))?,
                false => PyTuple::new(py, items.iter().copied())?,
            })?;
        }
        Ok(Some((list, block.tags(py)?)))
    }
}
