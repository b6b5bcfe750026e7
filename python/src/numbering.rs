//! Converts edges between Python nodes (any hashable objects) into edges between vertex indices.
//!
//! These loops touch every edge of the input, which is why they are not written in Python. The numbering is a Python
//! dict from node to index, so nodes are equal exactly when they are equal as keys. A node that is not in the dict yet
//! is added with the next index: starting from `{}`, the edges `[("x", "y"), ("z", "x")]` become `[[0, 1], [2, 0]]`.
//!
//! *Packed* edges are `bytes` that hold two native-endian `u32` indices per edge.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyInt, PyString, PyTuple};

/// Room for the edges of a small graph, so that its list never has to grow.
const INITIAL_EDGE_CAPACITY: usize = 256;

/// Returns `edges`, an iterable of `(u, v)` or `(u, v, dict)`, as packed edges. Adds new nodes to `indices`.
#[pyfunction]
pub fn number_edges<'py>(
    indices: &Bound<'py, PyDict>,
    edges: &Bound<PyAny>,
) -> PyResult<Bound<'py, PyBytes>> {
    let py = indices.py();
    let mut numbered = Vec::new();
    for edge in edges.try_iter()? {
        py.check_signals()?;
        let [u, v] = unpack_pair(&edge?)?;
        numbered.push([get_or_assign_index(indices, u)?, get_or_assign_index(indices, v)?]);
    }
    Ok(PyBytes::new(py, bytemuck::cast_slice(&numbered)))
}

/// Returns `adjacency`, an iterable of `(node, neighbors)`, as packed edges: one from each node to each of its
/// neighbours. Adds new nodes to `indices`.
#[pyfunction]
pub fn number_adjacency<'py>(
    indices: &Bound<'py, PyDict>,
    adjacency: &Bound<PyAny>,
) -> PyResult<Bound<'py, PyBytes>> {
    let numbered = adjacency_to_edges(adjacency, |node| get_or_assign_index(indices, node))?;
    Ok(PyBytes::new(indices.py(), bytemuck::cast_slice(&numbered)))
}

/// Returns an edge from each node of `adjacency` to each of its neighbours, where `nodes[i]` has the index `i`.
/// `nodes` must hold every node of `adjacency`, each once.
pub fn edges_among_nodes(nodes: &Bound<PyTuple>, adjacency: &Bound<PyAny>) -> PyResult<Vec<[u32; 2]>> {
    let as_plain_int = |node: &Bound<PyAny>| node.cast_exact::<PyInt>().ok()?.extract::<u32>().ok();
    // Often the nodes are 0, 1, 2, ... and need no lookup. Even then, a list of neighbours may name a node by an equal
    // object of another type, such as 1.0. So the dict is filled when it is first needed.
    let nodes_are_indices = (0..).zip(nodes).all(|(index, node)| as_plain_int(&node) == Some(index));
    let indices = PyDict::new(nodes.py());
    adjacency_to_edges(adjacency, |node| {
        if nodes_are_indices && let Some(index) = as_plain_int(&node) {
            return Ok(index);
        }
        if indices.is_empty() {
            for (index, known_node) in nodes.iter().enumerate() {
                indices.set_item(known_node, index)?;
            }
        }
        get_or_assign_index(&indices, node)
    })
}

/// Flattens `adjacency`, an iterable of `(node, neighbors)`, into edges, and numbers each node with `index_of`.
fn adjacency_to_edges(
    adjacency: &Bound<PyAny>,
    index_of: impl Fn(Bound<PyAny>) -> PyResult<u32>,
) -> PyResult<Vec<[u32; 2]>> {
    let mut edges = Vec::with_capacity(INITIAL_EDGE_CAPACITY);
    for item in adjacency.try_iter()? {
        adjacency.py().check_signals()?;
        let [node, neighbors] = unpack_pair(&item?)?;
        let index = index_of(node)?;
        for neighbor in neighbors.try_iter()? {
            edges.push([index, index_of(neighbor?)?]);
        }
    }
    Ok(edges)
}

/// Returns the index of `node`. A new node is added to `indices` with the next free index. The values of `indices` must
/// be `0..indices.len()`.
fn get_or_assign_index(indices: &Bound<PyDict>, node: Bound<PyAny>) -> PyResult<u32> {
    if let Some(index) = indices.get_item(&node)? {
        return index.extract();
    }
    let index = indices.len();
    indices.set_item(node, index)?;
    Ok(index as u32)
}

/// Returns the two items of `pair`, which may be any iterable. A third item is ignored if it is a dict, as in
/// networkx's `(u, v, data)`. Raises `TypeError` for anything else.
fn unpack_pair<'py>(pair: &Bound<'py, PyAny>) -> PyResult<[Bound<'py, PyAny>; 2]> {
    /// One more than a valid edge can have, so that a longer or endless iterable is refused without being read in full.
    const MAX_ITEMS_READ: usize = 4;

    if let Ok(tuple) = pair.cast::<PyTuple>()
        && tuple.len() == 2
    {
        return Ok([tuple.get_item(0)?, tuple.get_item(1)?]);
    }
    // These are iterable, but "ab" is not an edge from "a" to "b".
    let is_text_or_dict = pair.is_instance_of::<PyString>()
        || pair.is_instance_of::<PyBytes>()
        || pair.is_instance_of::<PyDict>();
    let mut items = match pair.try_iter() {
        Ok(iterator) if !is_text_or_dict => iterator.take(MAX_ITEMS_READ).collect::<PyResult<Vec<_>>>()?,
        _ => Vec::new(),
    };
    if items.len() == 3 && items[2].is_instance_of::<PyDict>() {
        items.pop();
    }
    items.try_into().map_err(|_| PyTypeError::new_err(format!("an edge is a pair of nodes, not {pair:?}")))
}
