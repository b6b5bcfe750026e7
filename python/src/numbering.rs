//! From nodes to their places. `places` has the place of each known node, and gets the others.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyInt, PyString, PyTuple};

/// The two ends of an edge, which a dict of its data may follow.
fn ends<'py>(edge: &Bound<'py, PyAny>) -> PyResult<[Bound<'py, PyAny>; 2]> {
    let is_other = edge.is_instance_of::<PyString>()
        || edge.is_instance_of::<PyBytes>()
        || edge.is_instance_of::<PyDict>();
    let mut items: Vec<_> = match edge.cast::<PyTuple>() {
        Ok(tuple) if tuple.len() == 2 => return Ok([tuple.get_item(0)?, tuple.get_item(1)?]),
        _ => edge
            .try_iter()
            .into_iter()
            .flatten()
            .take(if is_other { 0 } else { 4 })
            .collect::<PyResult<_>>()?,
    };
    if items.len() == 3 && items[2].is_instance_of::<PyDict>() {
        items.pop();
    }
    items.try_into().map_err(|_| PyTypeError::new_err(format!("an edge is a pair of nodes, not {edge:?}")))
}

/// The place of `node`, which is the next one if it is new.
fn place(places: &Bound<PyDict>, node: Bound<PyAny>) -> PyResult<u32> {
    match places.get_item(&node)? {
        Some(place) => place.extract(),
        None => places.set_item(node, places.len()).map(|()| places.len() as u32 - 1),
    }
}

/// The bytes of an array with the places of the ends of some `edges`.
#[pyfunction]
pub fn number_edges<'py>(places: &Bound<'py, PyDict>, edges: &Bound<PyAny>) -> PyResult<Bound<'py, PyBytes>> {
    let pair = |edge: PyResult<Bound<PyAny>>| {
        places.py().check_signals()?;
        let [u, v] = ends(&edge?)?;
        Ok([place(places, u)?, place(places, v)?])
    };
    let pairs: Vec<_> = edges.try_iter()?.map(pair).collect::<PyResult<_>>()?;
    Ok(PyBytes::new(places.py(), bytemuck::cast_slice(&pairs)))
}

/// The same from pairs of a node and its neighbours.
#[pyfunction]
pub fn number_lists<'py>(places: &Bound<'py, PyDict>, lists: &Bound<PyAny>) -> PyResult<Bound<'py, PyBytes>> {
    Ok(PyBytes::new(places.py(), bytemuck::cast_slice(&pairs_in_lists(places, lists)?)))
}

fn pairs_in_lists(places: &Bound<PyDict>, lists: &Bound<PyAny>) -> PyResult<Vec<[u32; 2]>> {
    pairs_by(lists, |node| place(places, node))
}

/// The same for a graph that has just these `nodes`.
pub fn pairs_among(nodes: &Bound<PyTuple>, lists: &Bound<PyAny>) -> PyResult<Vec<[u32; 2]>> {
    let number = |node: &Bound<PyAny>| node.cast_exact::<PyInt>().ok()?.extract::<u32>().ok();
    // Mostly the nodes are their places, and need no table. But a list may name one by something equal, such as 1.0.
    let (are_places, places) =
        ((0..).zip(nodes).all(|(place, node)| number(&node) == Some(place)), PyDict::new(nodes.py()));
    pairs_by(lists, |node| {
        if let Some(place) = are_places.then(|| number(&node)).flatten() {
            return Ok(place);
        }
        if places.is_empty() {
            nodes.iter().zip(0..).try_for_each(|(node, place)| places.set_item(node, place))?;
        }
        place(&places, node)
    })
}

fn pairs_by(lists: &Bound<PyAny>, place: impl Fn(Bound<PyAny>) -> PyResult<u32>) -> PyResult<Vec<[u32; 2]>> {
    let mut pairs = Vec::with_capacity(256);
    for list in lists.try_iter()? {
        lists.py().check_signals()?;
        let [node, neighbors] = ends(&list?)?;
        let from = place(node)?;
        neighbors.try_iter()?.try_for_each(|next| place(next?).map(|to| pairs.push([from, to])))?;
    }
    Ok(pairs)
}
