"""A pattern that a user has in mind, and the sizes for which it may stand."""

from __future__ import annotations

import operator
import re
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, SupportsIndex

from . import _keywords, _native
from ._graph import Graph
from ._parts import is_a, text

Sizes = SupportsIndex | range


def sizes_of(k: Sizes) -> range:
    """One size or several, as a range."""
    _keywords.check(k=k)
    sizes = k if isinstance(k, range) else range(operator.index(k), operator.index(k) + 1)
    if not sizes or sizes.step != 1 or sizes.start < 1:
        raise ValueError(f"k is a size from 1, or a range of them in steps of 1, not {k!r}")
    if sizes.stop - sizes.start > 10**6:
        raise ValueError("a range of k has a million sizes at most")
    return sizes


class Pattern:
    """A small connected graph to look for, which stands in place of `k`. Its matches need not be induced.

    `source` is one of these:

    - terms, such as "a>b b>c a!>c": `a-b` is an edge, `a>b` an arc, `a!-b` and `a!>b` forbid one, `a-b:x` and `a:x` ask for
      a colour, and `a=LABEL` for the node that is written so;
    - any other spelling of a shape, such as "bi-fan" or "G15". A name such as "cycle" takes its size or sizes from `k`;
    - a networkx graph, whose nodes are the names. The attributes that colour the searched graph colour it too.

    induced: forbid every edge or arc that no term allows.

    Arcs make the question directed. A match has its nodes in the order in which the pattern first names them.

    >>> import graphlets
    >>> paw = [(1, 2), (1, 3), (2, 3), (3, 4)]
    >>> graphlets.count(paw, Pattern("a-b b-c")), graphlets.count(paw, Pattern("a-b b-c", induced=True))
    (5, 2)
    >>> list(graphlets.iterate(paw, Pattern("leaf-hub hub-a hub-b a-b")))
    [(4, 3, 1, 2)]
    """

    def __init__(self, source: Any, *, induced: bool = False, k: Sizes | None = None) -> None:
        _keywords.check(induced=induced)
        if not isinstance(source, str) and not is_a(source, "networkx", "Graph"):
            raise TypeError(f"a pattern is a string or a networkx graph, not {source!r:.60}")
        self._source = source if isinstance(source, str) else source.copy()
        self._induced, self._k = bool(induced), k
        self._built([None, None])

    def __repr__(self) -> str:
        keywords = ", induced=True" * self._induced + f", k={self._k!r}" * (self._k is not None)
        return f"graphlets.Pattern({self._source!r}{keywords})"

    def _built(self, color_names: Sequence[str | None]) -> _native.Pattern:
        """The native pattern, for a graph whose nodes and edges have their colours from these attributes."""
        sizes = None if self._k is None else sizes_of(self._k)
        source = (
            self._source if isinstance(self._source, str) else _as_graph(self._source, color_names)._native
        )
        return _native.Pattern(source, self._induced, (sizes[0], sizes[-1]) if sizes else None)

    def _role(self, role: str) -> str:
        """A role in the user's names. The native pattern knows the nodes of a networkx graph by their places."""
        if isinstance(self._source, str):
            return role
        nodes = list(self._source)
        return re.sub(r"\d+", lambda place: text(nodes[int(place[0])]), role)


def _as_graph(source: Any, color_names: Sequence[str | None]) -> Graph:
    """A networkx graph with the colours that it has. The colour "?" stands for any."""
    if any(u == v for u, v in source.edges()):
        raise ValueError("the pattern joins a node to itself, and graphs have no loops")

    def colors(items: Iterable[dict[str, Any]], name: str | None) -> list[str] | None:
        found = [text(data[name]) if name in data else "?" for data in items] if name else []
        return found if set(found) - {"?"} else None

    return Graph(
        source,
        directed=source.is_directed(),
        bipartite=False,
        vertex_colors=colors((data for _, data in source.nodes(data=True)), color_names[0]),
        edge_colors=colors((data for *_, data in source.edges(data=True)), color_names[1]),
    )


def node_written(label: str, graph: Graph) -> Hashable:
    """The node that a term `a=LABEL` means: that string, or else the only node that is written so."""
    if label in graph._places:
        return label
    nodes = [node for node in graph.nodes if text(node) == label]
    if len(nodes) > 1:
        raise ValueError(f"the label {label!r} fits several nodes: {nodes!r:.60}")
    return nodes[0] if nodes else label
