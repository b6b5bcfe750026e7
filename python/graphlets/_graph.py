"""A graph that is built once, and asked many times."""

from __future__ import annotations

import copy
import errno
import os
from collections.abc import Hashable
from functools import cached_property
from typing import Any

from . import _native, _sources
from ._messages import in_keywords, translated, warn


class Graph:
    """A simple graph. Repeated edges merge, loops are dropped, and weights are ignored.

    `source` is one of these:

    - a networkx graph; an igraph graph, whose nodes are its names if they are distinct, and else its indices;
    - a scipy sparse matrix or a square array, whose nodes count from 0 and whose zeros are no edges;
    - an array with two columns, or any iterable of pairs;
    - a DataFrame with two columns, or with `source` and `target`, or with those named in `columns`;
    - the path of a file in any format that the command reads. Its nodes are strings.

    With `directed`, a pair is an arc, and an edge of an undirected source is both arcs. `input_format`
    settles whether an array or a DataFrame is an "edgelist" or a "matrix". For a file, it and the other
    keywords are the command's flags, so `columns` are names or count from 1.

    >>> graph = Graph([("a", "b"), ("b", "a"), ("b", (1, 2))])
    >>> graph.nodes, graph.edges
    (('a', 'b', (1, 2)), [('a', 'b'), ('b', (1, 2))])
    """

    def __init__(
        self,
        source: Any,
        *,
        directed: bool = False,
        input_format: str | None = None,
        columns: tuple[Hashable, Hashable] | None = None,
        delimiter: str | None = None,
        header: bool | None = None,
        member: str | None = None,
        strict: bool = False,
    ) -> None:
        self._directed = directed
        self._is_file = isinstance(source, str | os.PathLike)
        if self._is_file:
            options = {
                "input_format": input_format,
                "columns": columns,
                "delimiter": delimiter,
                "header": header,
                "member": member,
            }
            self._native = _read(os.fsdecode(source), {**options, "strict": strict, "directed": directed})
            self._nodes: tuple[Hashable, ...] = tuple(self._native.labels())
        elif (delimiter, header, member) != (None, None, None):
            raise ValueError("delimiter, header and member describe a file")
        else:
            nodes, self._native = _sources.build(source, directed, input_format, columns)
            self._nodes = tuple(nodes)

    @property
    def directed(self) -> bool:
        """Whether it keeps its directions."""
        return self._directed

    @property
    def nodes(self) -> tuple[Hashable, ...]:
        """The nodes, in the order in which every answer has them."""
        return self._nodes

    @property
    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """The edges, or the arcs if it is directed."""
        ends = [self._nodes[place] for place in memoryview(self._native.edges()).cast("I")]
        return list(zip(ends[::2], ends[1::2], strict=True))

    @property
    def notes(self) -> list[str]:
        """What was guessed or dropped in reading a file."""
        return [in_keywords(note) for note in self._native.notes()]

    def __repr__(self) -> str:
        arcs = self._native.arc_count()
        size = f"{self._native.edge_count()} edges" if arcs is None else f"{arcs} arcs"
        return f"<graphlets.Graph with {len(self._nodes)} nodes and {size}>"

    @cached_property
    def _places(self) -> dict[Hashable, int]:
        return {node: place for place, node in enumerate(self._nodes)}

    def _with_label(self, node: Hashable) -> tuple[_native.Graph, str | None]:
        """The native graph, and what it calls `node`, if one is given."""
        if node is None:
            return self._native, None
        place = self._places.get(str(node) if self._is_file else node)
        if place is None:
            raise KeyError(f"{node!r} is no node of the graph")
        return self._native, str(node if self._is_file else place)


def _read(path: str, options: dict[str, Any]) -> _native.Graph:
    os.stat(path)
    for fails, code in [(os.path.isdir(path), errno.EISDIR), (not os.access(path, os.R_OK), errno.EACCES)]:
        if fails:
            raise OSError(code, os.strerror(code), path)
    with translated():
        graph = _native.Graph.read(path, options)
    for warning in graph.warnings():
        warn(warning)
    return graph


def as_graph(source: Any, directed: bool | None) -> Graph:
    """The `source` itself if it is a `Graph`, and else one built from it."""
    return source if isinstance(source, Graph) else Graph(source, directed=bool(directed))


def shuffle(graph: Any, *, seed: int = 0, directed: bool | None = None) -> Graph:
    """A graph drawn uniformly from the simple ones in which each node has the same degree.

    If it is directed, each keeps its numbers of arcs in, arcs out and mutual pairs.

    >>> shuffle([(0, 1), (0, 2), (0, 3)], seed=7).edges
    [(0, 1), (0, 2), (0, 3)]
    """
    shuffled = copy.copy(as_graph(graph, directed))
    if directed not in (None, shuffled.directed):
        raise ValueError(f"this Graph was built with directed={shuffled.directed}, and is shuffled as it is")
    for warning in shuffled._native.shuffle_warnings():
        warn(warning)
    shuffled._native = shuffled._native.shuffled(seed)
    return shuffled
