"""`Pattern`, a small graph to search for, and the parsing of the argument `k` that it can replace.

A `Pattern` stores only its description, so it can be pickled. The native (Rust) pattern is built anew for
each search, because the colours of a networkx pattern depend on how the searched graph was coloured.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Hashable, Iterable
from typing import Any, SupportsIndex

from . import _keywords, _native
from ._graph import Graph
from ._messages import warn
from ._objects import is_instance, to_text
from ._parts import NO_COLOR
from ._shapes import ColorAttributes

# One size of graphlets, or several.
Sizes = SupportsIndex | range

_MAX_SIZE_COUNT = 10**6


def size_range(k: Sizes) -> range:
    """Checks `k`, and returns it as a range of consecutive sizes from at least 1, which is not empty."""
    _keywords.check(k=k)
    sizes = k if isinstance(k, range) else range(operator.index(k), operator.index(k) + 1)
    if not sizes or sizes.step != 1 or sizes.start < 1:
        raise ValueError(f"k is a size from 1, or a range of them in steps of 1, not {k!r}")
    if sizes.stop - sizes.start > _MAX_SIZE_COUNT:
        raise ValueError("a range of k has a million sizes at most")
    return sizes


class Pattern:
    """A small connected graph to search for, passed in place of `k`. Its matches need not be induced.

    `source` is one of these:

    - terms, such as "a>b b>c a!>c". `a-b` is an edge and `a>b` an arc; `a!-b` and `a!>b` forbid one; `a-b:x`
      and `a:x` require the colour x; and `a=LABEL` fixes `a` to the node whose text is LABEL. `a[age<25]` and
      `a>b[weight>=5]` test attributes, as `where` does. `a!:x` and `a!=LABEL` exclude nodes;
    - any other spelling of a shape, such as "bi-fan" or "G15". A name such as "cycle" takes its sizes from
      `k`;
    - a networkx graph, whose nodes are the names. The attributes that colour the searched graph colour it
      too.

    induced: forbids every edge or arc that no term allows.

    A pattern with arcs makes the search directed. A match lists its nodes in the order in which the pattern
    first names them.

    >>> import graphlets
    >>> paw = [(1, 2), (1, 3), (2, 3), (3, 4)]
    >>> graphlets.count(paw, Pattern("a-b b-c")), graphlets.count(paw, Pattern("a-b b-c", induced=True))
    (5, 2)
    >>> list(graphlets.iterate(paw, Pattern("leaf-hub hub-a hub-b a-b")))
    [(4, 3, 1, 2)]
    """

    def __init__(self, source: Any, *, induced: bool = False, k: Sizes | None = None) -> None:
        _keywords.check(induced=induced)
        if not isinstance(source, str) and not is_instance(source, "networkx", "Graph"):
            raise TypeError(f"a pattern is a string or a networkx graph, not {source!r:.60}")
        self._source = source if isinstance(source, str) else source.copy()
        self._induced = bool(induced)
        self._k = k
        # Build it once, so that a malformed pattern raises here.
        self._to_native(ColorAttributes())

    def __repr__(self) -> str:
        induced = ", induced=True" if self._induced else ""
        k = "" if self._k is None else f", k={self._k!r}"
        return f"graphlets.Pattern({self._source!r}{induced}{k})"

    def _to_native(self, color_attributes: ColorAttributes) -> _native.Pattern:
        """Builds the native pattern. `color_attributes` matters only if the source is a networkx graph."""
        size_bounds = None
        if self._k is not None:
            sizes = size_range(self._k)
            size_bounds = (sizes[0], sizes[-1])
        if isinstance(self._source, str):
            return _native.Pattern(self._source, self._induced, size_bounds)
        graph = _networkx_to_graph(self._source, color_attributes)
        return _native.Pattern(graph._native, self._induced, size_bounds)

    def _warn_of_unused_attributes(self, used: ColorAttributes) -> None:
        """Warns if the nodes or the edges of a networkx source have attributes, and none of them is a colour."""
        if isinstance(self._source, str):
            return
        for noun, keyword, color, items in [
            ("nodes", "vertex_colors", used.of_nodes, self._source.nodes(data=True)),
            ("edges", "edge_colors", used.of_edges, self._source.edges(data=True)),
        ]:
            # The generators of networkx mark the sides of a bipartite graph, which says nothing about a match.
            names = sorted({str(name) for *_, data in items for name in data} - {"bipartite"})
            if names and color is None:
                advice = f"a match agrees in the one that is the {keyword} of the searched Graph"
                warn(
                    f"the pattern's {noun} have attributes {names} that are ignored; {advice}",
                    kind=f"unused {noun}",
                )

    def _native_name(self, name: Hashable) -> str:
        """Returns what the native pattern calls the vertex `name`."""
        if isinstance(self._source, str):
            return str(name)
        if name not in self._source:
            raise ValueError(f"{name!r} is no node of the pattern")
        return str(list(self._source).index(name))

    def _role_in_user_names(self, role: str) -> str:
        """Rewrites the name of a pattern vertex or edge, such as "0" or "0>1", with the nodes of the source.

        The native pattern calls the nodes of a networkx graph by their indices.
        """
        if isinstance(self._source, str):
            return role
        nodes = list(self._source)
        return re.sub(r"\d+", lambda digits: to_text(nodes[int(digits[0])]), role)


def _networkx_to_graph(source: Any, color_attributes: ColorAttributes) -> Graph:
    """Converts a networkx pattern. A node or edge without a colour gets `NO_COLOR`, which matches any."""
    if any(u == v for u, v in source.edges()):
        raise ValueError("the pattern joins a node to itself, and graphs have no loops")

    def colors(records: Iterable[dict[str, Any]], attribute: str | None) -> list[str] | None:
        """Returns the colour in each of the attribute dicts `records`, or None if none has a colour."""
        if not attribute:
            return None
        found = [to_text(data[attribute]) if attribute in data else NO_COLOR for data in records]
        return found if set(found) - {NO_COLOR} else None

    return Graph(
        source,
        directed=source.is_directed(),
        bipartite=False,
        vertex_colors=colors((data for _, data in source.nodes(data=True)), color_attributes.of_nodes),
        edge_colors=colors((data for *_, data in source.edges(data=True)), color_attributes.of_edges),
    )


def node_for_label(label: str, graph: Graph) -> Hashable:
    """Returns the node that a term `a=LABEL` means: that very string, or else the only node with that text.

    If there is no such node, returns `label`, for which the caller's lookup then raises `KeyError`.
    """
    if label in graph._node_indices:
        return label
    nodes = [node for node in graph.nodes if to_text(node) == label]
    if len(nodes) > 1:
        raise ValueError(f"the label {label!r} fits several nodes: {nodes!r:.60}")
    return nodes[0] if nodes else label
