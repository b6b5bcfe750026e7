"""A graph that is built once, and asked many times."""

from __future__ import annotations

import copy
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Literal

from . import _arrays, _keywords, _native, _sources, _values
from ._messages import Remark, warn
from ._parts import EdgeOrder, Parts, is_a, listed
from ._reading import read_file


class Graph:
    """A simple graph. Repeated edges merge, and loops are dropped.

    `source` is one of these:

    - a networkx graph; an igraph graph, whose nodes are its names if they are distinct, and else its indices;
    - a scipy sparse matrix or a square array, whose nodes count from 0 and whose zeros are no edges;
    - an array with two columns; or two rows of integers, as an `edge_index` or from `nonzero`, whose nodes ascend;
    - any iterable of pairs, of (u, v, data) or of dicts;
    - a table of pandas, polars or pyarrow, which is read as the same file would be, unless `columns` names its ends;
    - the path of a file in any format that the command reads. Its nodes are strings;
    - another `Graph`.

    directed: a pair is an arc, and an edge of an undirected source is both arcs. A `Graph` keeps its own by default.
    nodes: all nodes, in the order that answers are to have. They need have no edge.
    where: keep the edges that pass a test such as "abs(weight)>0.3", or several; or for which a value is true.
    combine: "sum", "mean", "min" or "max" makes one number of those in an edge's repeated rows, for `where` and colours.
    bipartite: True if the first and the second ends, or the rows and the columns, are two sides; or a value that tells
        each node's side. By default the mark of networkx or igraph is heeded, and False drops any sides. Shuffles keep sides.
    sides: such a value, or "auto" to find the two sides from the edges. No node is changed.
    vertex_colors, edge_colors: a value that tells shapes apart, such as "kind" or "sign(weight)". Colours are text.
    input_format: settles whether an array is an "edgelist", an "edge_index" or a "matrix".
    strict: makes an error of every warning.

    A value is the name of an attribute or a column; or a mapping or a Series, which is joined by its keys; or a sequence in
    the source's own order, which a file does not have. For a file, the keywords are the command's flags, so `columns` are names or count from 1.

    >>> graph = Graph([("a", "b"), ("b", "a"), ("b", (1, 2))])
    >>> graph.nodes, graph.edges
    (('a', 'b', (1, 2)), [('a', 'b'), ('b', (1, 2))])
    >>> Graph([(1, 2, 0.9), (2, 3, -0.5), (3, 4, 0.1)], where="abs(weight)>0.3", edge_colors="sign(weight)").edge_colors
    {(1, 2): 'pos', (2, 3): 'neg'}
    """

    _native: _native.Graph
    _nodes: tuple[Hashable, ...]
    _notes: tuple[str, ...] = ()
    _doubts: tuple[str, ...] = ()
    # The attributes that colour the nodes and the edges.
    _color_names: Sequence[str | None] = (None, None)
    # Whether the nodes are a file's labels, and whether the native graph has those too, and not their places.
    _is_file = False
    _has_labels = False
    # Whether the user has said that it is not bipartite.
    _has_no_sides = False

    def __init__(
        self,
        source: Any,
        *,
        directed: bool | None = None,
        nodes: Iterable[Hashable] | None = None,
        where: Any = None,
        combine: Literal["sum", "mean", "min", "max"] | None = None,
        bipartite: Any = None,
        sides: Any = None,
        vertex_colors: Any = None,
        edge_colors: Any = None,
        input_format: str | None = None,
        columns: tuple[Hashable, Hashable] | None = None,
        delimiter: str | None = None,
        header: bool | None = None,
        member: str | None = None,
        vertices: str | os.PathLike[str] | None = None,
        strict: bool = False,
    ) -> None:
        of_file = {"delimiter": delimiter, "header": header, "member": member, "vertices": vertices}
        _keywords.check(
            directed=directed,
            nodes=nodes,
            input_format=input_format,
            columns=columns,
            combine=combine,
            strict=strict,
            **of_file,
        )
        if sides is not None and bipartite is not None:
            raise ValueError("bipartite and sides each say what the two sides are, so choose one")
        self._directed = bool(source.directed if directed is None and isinstance(source, Graph) else directed)
        self._color_names = [name if isinstance(name, str) else None for name in (vertex_colors, edge_colors)]
        self._is_file = self._has_labels = isinstance(source, str | os.PathLike)
        marks = {
            "where": where,
            "bipartite": bipartite,
            "sides": sides,
            "vertex_colors": vertex_colors,
            "edge_colors": edge_colors,
        }
        marks["bipartite"] = bool(bipartite) if is_a(bipartite, "numpy", "bool_") else bipartite
        marks |= {
            name: str(mark) for name, mark in marks.items() if type(mark) is int and name.endswith("colors")
        }
        self._has_no_sides = marks["bipartite"] is False
        if self._is_file:
            flags = _taken_as_flags(marks) | of_file | {"input_format": input_format, "columns": columns}
            self._read(os.fsdecode(source), strict=bool(strict), combine=combine, **flags)
            if nodes is None and all(mark is None for mark in marks.values()):
                return
            parts = self._parts()
            parts.node_order, parts.edge_order = (
                "none",
                EdgeOrder("the rows of a file are merged as they are read"),
            )
        elif any(option is not None for option in of_file.values()):
            raise ValueError("delimiter, header, member and vertices describe a file")
        elif isinstance(source, Graph):
            if (input_format, columns) != (None, None):
                raise ValueError("a Graph has no input_format or columns")
            parts, self._is_file = source._parts(), source._is_file
            self._color_names = [
                own or its for own, its in zip(self._color_names, source._color_names, strict=True)
            ]
            self._has_no_sides |= source._has_no_sides
        else:
            input_format = input_format or (None if nodes is None else _arrays.settled(source))
            has_values = any(mark is not None and mark is not False for mark in marks.values())
            parts = _sources.take_apart(source, input_format, columns, marks["bipartite"], has_values)
        self._assemble(parts, nodes, bool(strict), combine, **marks)

    def _read(self, path: str, **flags: Any) -> None:
        read = read_file(path, directed=self._directed, **flags)
        self._native, self._nodes = read.graph, tuple(read.graph.labels())
        self._notes = tuple(remark.text for remark in read.remarks)
        for warning in read.warnings():
            warn(warning.text)

    @classmethod
    def _of_plain_networkx(cls, source: Any, directed: bool) -> Graph | None:
        """That of a networkx graph without sides. Without keywords there is nothing to check, which saves most of a small one's time."""
        graph, nodes = object.__new__(cls), tuple(source)
        if _sources.is_marked(source, nodes):
            return None
        graph._native = _native.Graph.of_lists(nodes, source.adjacency(), not source.is_directed(), directed)
        graph._nodes, graph._directed = nodes, directed
        return graph

    def _assemble(
        self,
        parts: Parts,
        nodes: Any,
        strict: bool,
        combine: str | None,
        where: Any,
        bipartite: Any,
        sides: Any,
        vertex_colors: Any,
        edge_colors: Any,
    ) -> None:
        if where is not None:
            parts.remarks = [remark for remark in parts.remarks if remark.topic != "completeness"]
        if bipartite is False:
            parts.sides = None
        if bipartite is True and parts.sides is None:
            _values.separate_ends(parts)
        if nodes is not None:
            parts.fix_nodes(listed(nodes), str if self._is_file else lambda node: node)
            self._is_file = False
        if bipartite is not None and not isinstance(bipartite, bool):
            _values.give_sides(parts, "bipartite", bipartite)
        finds_sides = isinstance(sides, str) and sides == "auto"
        if sides is not None and not finds_sides:
            _values.give_sides(parts, "sides", sides)
        are_of_ends = (
            isinstance(vertex_colors, str)
            and "," in vertex_colors
            and vertex_colors not in parts.node_values()
        )
        if vertex_colors is not None and not are_of_ends:
            _values.color_nodes(parts, vertex_colors)
        if where is not None or edge_colors is not None or are_of_ends:
            _values.apply_to_edges(
                parts, self._directed, where, edge_colors, vertex_colors if are_of_ends else None, combine
            )
        if finds_sides and parts.sides is None:
            parts.sides = parts.build(self._directed).found_sides()
        if fatal := [remark.text for remark in parts.remarks if strict and remark.is_strict]:
            raise ValueError("; ".join(fatal) + " (an error under strict)")
        for remark in parts.remarks:
            if remark.is_warning:
                warn(remark.text)
        self._native, self._has_labels = parts.build(self._directed), False
        self._nodes, self._notes = tuple(parts.nodes), tuple(remark.text for remark in parts.remarks)
        self._doubts = tuple(parts.doubts) if parts.sides is None and bipartite is None else ()

    def _parts(self) -> Parts:
        parts = Parts.of_native(self._native, self._nodes)
        parts.remarks = [Remark(note, is_warning=False, is_strict=False) for note in self._notes]
        parts.doubts = list(self._doubts)
        return parts

    def _warn_of(self, told: Iterable[tuple[str, bool, bool, str]], is_shuffled: bool) -> None:
        """Give the warnings that the library has `told` about a question, and those about shuffling this graph."""
        remarks = [Remark(*remark) for remark in told]
        texts = [remark.text for remark in remarks if remark.topic != "sides" or not self._has_no_sides]
        for text in (*texts, *self._doubts * is_shuffled):
            warn(text)

    def __copy__(self) -> Graph:
        twin = object.__new__(type(self))
        twin.__dict__.update(self.__dict__)
        return twin

    def __getstate__(self) -> dict[str, Any]:
        parts = self._parts()
        built = (
            len(parts.nodes),
            parts.pairs,
            self._directed,
            (parts.sides, parts.node_colors, parts.edge_colors),
        )
        state = {name: value for name, value in self.__dict__.items() if name != "_places"}
        return state | {"_native": built, "_has_labels": False, "_doubts": tuple(parts.doubts)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state, _native=_native.Graph(*state["_native"]))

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
        return Parts(list(self._nodes), self._native.edges()).edges()

    @property
    def sides(self) -> dict[Hashable, int] | None:
        """The side of each node, 1 or 2, if it has two."""
        sides = self._native.marks()[0]
        return None if sides is None else dict(zip(self._nodes, sides, strict=True))

    @property
    def vertex_colors(self) -> dict[Hashable, str] | None:
        """The colour of each node, if they have any."""
        colors = self._native.marks()[1]
        return None if colors is None else dict(zip(self._nodes, colors, strict=True))

    @property
    def edge_colors(self) -> dict[tuple[Hashable, Hashable], str] | None:
        """The colour of each edge, if they have any."""
        colors = self._native.marks()[2]
        return None if colors is None else dict(zip(self.edges, colors, strict=True))

    @property
    def notes(self) -> list[str]:
        """What was guessed or dropped in reading a file or a table."""
        return list(self._notes)

    def __repr__(self) -> str:
        arcs = self._native.arc_count()
        size = f"{self._native.edge_count()} edges" if arcs is None else f"{arcs} arcs"
        return f"<graphlets.Graph with {len(self._nodes)} nodes and {size}>"

    def _attributes_for(self, small: Any) -> list[str | None]:
        """Which attributes of the nodes and of the edges of a `small` networkx graph are colours like its own."""
        owners = [[data for _, data in small.nodes(data=True)], [data for *_, data in small.edges(data=True)]]
        return [
            _attribute_among({key for data in own for key in data}, name) if colors is not None else None
            for own, name, colors in zip(owners, self._color_names, self._native.marks()[1:], strict=True)
        ]

    @cached_property
    def _places(self) -> dict[Hashable, int]:
        return {node: place for place, node in enumerate(self._nodes)}

    def _label(self, node: Hashable) -> str | None:
        """What the native graph calls `node`, if one is given."""
        if node is None:
            return None
        place = self._places.get(str(node) if self._is_file else node)
        if place is None:
            raise KeyError(f"{node!r} is no node of the graph")
        return str(node if self._has_labels else place)


def _attribute_among(offered: set[Any], name: str | None) -> str | None:
    """The one that stands for the colours of a graph, which came from the value with this `name`, or else by keys or by order."""
    if name in offered or not offered:
        return name
    is_plain_name = name is not None and not name.isdigit() and not {*name} & {*"(,"}
    if is_plain_name:
        return next((key for key in offered if str(key).lower() == str(name).lower()), None)
    if len(offered) > 1 or (name is not None and "(" in name):
        raise ValueError(
            f"it is unclear which of {sorted(map(str, offered))} are colours; write the shape with its colours as text"
        )
    only: str = next(iter(offered))
    return only


def _taken_as_flags(marks: dict[str, Any]) -> dict[str, Any]:
    """Takes out of the `marks` what the reader can do by itself."""
    flags = {
        name: marks[name]
        for name in ("vertex_colors", "edge_colors", "sides")
        if isinstance(marks[name], str)
    }
    if marks["bipartite"] is True:
        flags["bipartite"] = True
    if isinstance(marks["where"], str) or _values.tests_in(marks["where"]):
        flags["where"] = _values.tests_in(marks["where"]) or [marks["where"]]
    marks.update(dict.fromkeys(flags))
    return flags


def as_graph(source: Any, directed: bool | None, reading: Mapping[str, Any]) -> Graph:
    """The `source` itself if it is a `Graph` and `reading` has no keywords, and else one built from it."""
    if not reading and isinstance(source, Graph):
        return source
    return Graph(source, directed=directed, **reading)


def shuffle(
    graph: Any,
    *,
    seed: Any = 0,
    directed: bool | None = None,
    null: Literal["edges", "triads", "colors"] = "edges",
) -> Graph:
    """A graph drawn uniformly from the simple ones in which each node has the same degree.

    If it is directed, each keeps its numbers of arcs in, arcs out and mutual pairs. Sides and colours are kept too. With
    `null="colors"`, the edges stay and the colours are dealt out anew. With `null="triads"`, the count of every
    connected shape of three nodes is kept too.

    >>> shuffle([(0, 1), (0, 2), (0, 3)], seed=7).edges
    [(0, 1), (0, 2), (0, 3)]
    """
    _keywords.check(seed=seed, directed=directed, null=null)
    shuffled, moved = copy.copy(as_graph(graph, directed, {})), null or "edges"
    if directed not in (None, shuffled.directed):
        raise ValueError(f"this Graph was built with directed={shuffled.directed}, and is shuffled as it is")
    told = shuffled._native.shuffle_remarks(moved)
    shuffled._native = shuffled._native.shuffled(moved, _keywords.drawn(seed))
    shuffled._warn_of(told, is_shuffled=True)
    shuffled._notes = ()
    return shuffled
