"""`RandomGraphSupplier`, which feeds the graphs of the keyword `against` to a run, one at a time.

The graphs that are compared with them are the *real* graphs. The Rust library pairs the vertices of a random
graph with those of a real one by their labels. So where that matters, each node of a random graph gets the
label that it has in the real *native* graph (the Rust library's).
"""

import re
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from . import _batch, _native
from ._graph import Graph
from ._messages import MessagePrefix


class RandomGraphSupplier:
    """Called by the extension with the index of a real graph. Returns its next random graph, or None."""

    def __init__(
        self, against: Any, real_graphs: Sequence[Graph], *, directed: bool, names_nodes: bool
    ) -> None:
        """`names_nodes` says whether the question names a node, by `containing` or in its pattern."""
        self._against = against
        self._real_graphs = real_graphs
        self._directed = directed
        self._names_nodes = names_nodes
        self._remaining: dict[int, Iterator[tuple[Hashable, Any]]] = {}

    def __call__(self, index: int) -> _native.Graph | None:
        if index not in self._remaining:
            self._remaining[index] = iter(_batch.keyed_sources(self._against))
        for key, source in self._remaining[index]:
            with MessagePrefix(f"random graph {key!r}: "):
                return self._convert(source, self._real_graphs[index])
        return None

    def _convert(self, source: Any, real: Graph) -> _native.Graph:
        """Builds the native graph of `source`, with the attribute for edge colours that `real` was given."""
        _, edge_colors = real._color_names
        reading = {} if edge_colors is None or isinstance(source, Graph) else {"edge_colors": edge_colors}
        # Coloured arcs stay directed for an undirected question, so that opposite arcs merge as in `real`.
        graph = _batch.build_graph(source, "", self._directed or (real.directed and bool(reading)), reading)
        if not self._names_nodes and not real._native.has_vertex_colors():
            return graph._native
        return graph._native.with_labels([_label_in(real, node, graph) for node in graph.nodes])


def _label_in(real: Graph, node: Hashable, owner: Graph) -> str:
    """Returns the label in `real` of a `node` of `owner`, or else a placeholder that shows the node."""
    # A file has only text, so its "7" also stands for the node 7. Its "007" does not.
    is_number_in_file = owner._is_file and re.fullmatch("0|-?[1-9][0-9]*", str(node))
    for candidate in [node, int(str(node))] if is_number_in_file else [node]:
        try:
            return real._native_label(candidate)
        except KeyError:
            continue
    return f"<{node!r}>"


def check_reusable(against: Any) -> None:
    """Raises `TypeError` if `against` can be iterated only once, which is too few for many real graphs."""
    if isinstance(against, Iterator):
        raise TypeError(
            "against is read once for each graph, so for several graphs give a list, not a generator"
        )
