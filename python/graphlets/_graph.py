"""`Graph`, which converts the user's graph once for any number of searches.

A `Graph` pairs a *native* graph (the Rust library's, which identifies vertices by index) with the user's
*nodes*: vertex i is `nodes[i]`. There are two ways to build one:

- A file goes straight to the Rust reader, together with every keyword that the reader can apply.
- Any other source is converted to `GraphParts`, a mutable list of nodes and edges, to which `_assemble`
  applies the keywords. So is a file's graph if keywords remain, such as a dict of colours.
"""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from . import _arrays, _attributes, _keywords, _native, _sides, _sources
from ._graph_keywords import AttributeKeywords, reader_options
from ._messages import Remark, warn, without_warnings
from ._objects import to_list
from ._parts import EdgeOrder, GraphParts
from ._pattern_tests import Outcomes, PatternTests
from ._reading import FilePart, read_file
from ._shapes import ColorAttributes, choose_color_attribute

if TYPE_CHECKING:
    from ._native import RenderedRemark


class Graph:
    """A simple graph. Repeated edges are merged, and loops are dropped.

    `source` is one of these:

    - a networkx graph;
    - an igraph graph, whose nodes are its names if they are distinct, and otherwise its indices;
    - a scipy sparse matrix or a square array, whose nodes count from 0 and whose nonzero cells are the edges;
    - an array with two columns;
    - two rows of integers, such as an `edge_index` or the result of `nonzero`, whose nodes are sorted;
    - any iterable of pairs, of (u, v, data) or of dicts;
    - a table of pandas, polars or pyarrow, which is read as the same file would be;
    - the path of a file in any format that the command reads. Its nodes are strings;
    - another `Graph`.

    directed: each pair is an arc, and each edge of an undirected source is both arcs. The default is False,
        except that a `Graph` as the source keeps its own setting.
    nodes: all nodes, in the order that results are to have. They may include isolated nodes.
    where: keeps the edges that pass a filter such as "abs(weight)>0.3", or a list of filters; or those for
        which an attribute is true.
    combine: "sum", "mean", "min" or "max" reduces the numbers in an edge's repeated rows to one, for `where`
        and for colours. "count" instead gives each edge the attribute "count", its number of rows.
    bipartite: True if the first and the second endpoints, or the rows and the columns, are the two sides of a
        bipartite graph; or an attribute that gives each node's side. By default, the sides that networkx or
        igraph records are used, and False drops any sides. Shuffles keep the sides.
    sides: an attribute that gives each node's side, or "auto" to find the sides from the edges. Unlike
        `bipartite=True`, this never splits a node in two.
    vertex_colors, edge_colors: an attribute by which shapes are told apart, such as "kind" or "sign(weight)".
        Colours are converted to text.
    groups: an attribute of the nodes, such as a cell type. Shuffles keep each node's number of edges to each
        group, but shapes are not told apart by it.
    drop_isolated: leaves out the nodes that have no edge, after `where` and the dropping of loops.
    input_format: whether an array is an "edgelist", an "edge_index" or a "matrix"; or the format of a file.
    columns: the two columns of a table or a file that hold the endpoints.
    delimiter, header, member, vertices: for files only.
    strict: turns warnings about the input into errors.

    An attribute is given by its name or that of its column; or as a mapping or a Series, which is joined by
    its keys; or as a sequence in the source's own order, which a file does not have. For a file, the keywords
    mean the same as the command's flags, so `columns` are names or count from 1.

    A graph keeps a reference to its source. It reads that again for a `Pattern` that tests attributes.

    >>> graph = Graph([("a", "b"), ("b", "a"), ("b", (1, 2))])
    >>> graph.nodes, graph.edges
    (('a', 'b', (1, 2)), [('a', 'b'), ('b', (1, 2))])
    >>> rows = [(1, 2, 0.9), (2, 3, -0.5), (3, 4, 0.1)]
    >>> Graph(rows, where="abs(weight)>0.3", edge_colors="sign(weight)").edge_colors
    {(1, 2): 'pos', (2, 3): 'neg'}
    """

    # These names are the keys of a pickle, so renaming one breaks saved graphs.
    _native: _native.Graph
    _nodes: tuple[Hashable, ...]
    _directed: bool
    # The texts of the notes and warnings from reading the source.
    _notes: tuple[str, ...] = ()
    # Warnings that the sides in a networkx or igraph source were unusable. Issued when the graph is shuffled.
    _doubts: tuple[str, ...] = ()
    # The keywords `vertex_colors` and `edge_colors`, where they were strings.
    _color_names: Sequence[str | None] = (None, None)
    # Whether the nodes are the labels of a file. The user may then write the node "7" as 7.
    _is_file = False
    # Whether the native graph has the nodes as its labels. Otherwise vertex i has the label `str(i)`.
    _has_labels = False
    # Whether the user passed `bipartite=False`, which silences the warning that the graph looks bipartite.
    _has_no_sides = False
    _label: str | None = None
    # The tests of a pattern that the native graph has the outcomes of.
    _tests: PatternTests | None = None
    # The source and the keywords, from which the graph can be built again. Not pickled.
    _recipe: tuple[Any, dict[str, Any]] | None = None
    # The latest result of `_with_tests`. Not pickled.
    _tested_copy: Graph | None = None

    def __init__(
        self,
        source: Any,
        *,
        directed: bool | None = None,
        nodes: Iterable[Hashable] | None = None,
        where: Any = None,
        combine: Literal["sum", "mean", "min", "max", "count"] | None = None,
        bipartite: Any = None,
        sides: Any = None,
        vertex_colors: Any = None,
        edge_colors: Any = None,
        groups: Any = None,
        drop_isolated: bool = False,
        input_format: str | None = None,
        columns: tuple[Hashable, Hashable] | None = None,
        delimiter: str | None = None,
        header: bool | None = None,
        member: str | None = None,
        vertices: str | os.PathLike[str] | None = None,
        strict: bool = False,
    ) -> None:
        if isinstance(nodes, Iterator):
            nodes = list(nodes)
        file_options = {"delimiter": delimiter, "header": header, "member": member, "vertices": vertices}
        plain_keywords = file_options | {
            "directed": directed,
            "nodes": nodes,
            "input_format": input_format,
            "columns": columns,
            "combine": combine,
            "strict": strict,
            "drop_isolated": drop_isolated,
        }
        _keywords.check(**plain_keywords)
        if sides is not None and bipartite is not None:
            raise ValueError("bipartite and sides each say what the two sides are, so choose one")
        keywords = AttributeKeywords(where, bipartite, sides, vertex_colors, edge_colors, groups)
        self._recipe = (source, plain_keywords | vars(keywords))
        self._directed = bool(source.directed if directed is None and isinstance(source, Graph) else directed)
        self._color_names = [name if isinstance(name, str) else None for name in (vertex_colors, edge_colors)]
        self._is_file = self._has_labels = isinstance(source, str | os.PathLike | FilePart)
        self._has_no_sides = keywords.bipartite is False

        if self._is_file:
            self._read_file(source, reader_options(self._recipe[1], self._tests))
            keywords.pop_reader_options()
            if nodes is None and not keywords.given_values():
                return
            parts = self._to_parts()
            parts.node_order = "unordered"
            parts.edge_order = EdgeOrder(unordered_reason="the rows of a file are merged as they are read")
        elif any(option is not None for option in file_options.values()):
            raise ValueError("delimiter, header, member and vertices describe a file")
        elif isinstance(source, Graph):
            if (input_format, columns) != (None, None):
                raise ValueError("a Graph has no input_format or columns")
            parts = source._with_tests(self._tests)._to_parts()
            self._label = source._label
            self._is_file = source._is_file
            self._color_names = [
                name or inherited
                for name, inherited in zip(self._color_names, source._color_names, strict=True)
            ]
            self._has_no_sides |= source._has_no_sides
        else:
            # An ambiguous tiny array is accepted if it looks like a single edge, and `nodes` says what the
            # nodes are.
            if not input_format:
                input_format = None if nodes is None else _arrays.layout_of_tiny_source(source)
            needs_attributes = bool(self._tests) or any(
                value is not False for value in keywords.given_values()
            )
            parts = _sources.to_parts(source, input_format, columns, keywords.bipartite, needs_attributes)
        self._assemble(
            parts, nodes, keywords, combine, strict=bool(strict), drop_isolated=bool(drop_isolated)
        )

    def _read_file(self, source: Any, options: Mapping[str, Any]) -> None:
        """Sets the native graph, the nodes and the notes from a file, and issues the reader's warnings."""
        result = read_file(source, **options)
        self._label = result.graph.class_label()
        self._native = result.graph
        self._nodes = tuple(result.graph.labels())
        self._notes = tuple(remark.text for remark in result.remarks)
        for warning in result.warnings():
            warn(warning.text, warning.kind)

    @classmethod
    def _build(cls, source: Any, keywords: Mapping[str, Any], tests: PatternTests | None) -> Graph:
        """Returns `Graph(source, **keywords)`, with the outcomes of a pattern's `tests`."""
        graph = object.__new__(cls)
        graph._tests = tests
        cls.__init__(graph, source, **keywords)
        return graph

    def _with_tests(self, tests: PatternTests | None) -> Graph:
        """Returns this graph with the outcomes of `tests`. That may take reading the source again."""
        if tests is None or tests == self._tests:
            return self
        if self._tested_copy is None or self._tested_copy._tests != tests:
            advice = "the pattern has tests, which need the graph's attributes"
            if self._recipe is None or isinstance(self._recipe[0], Iterator):
                raise ValueError(
                    f"{advice}; a graph that was pickled, shuffled or built from an iterator has none"
                )
            with without_warnings(self._notes):
                rebuilt = Graph._build(*self._recipe, tests)
            if (rebuilt._nodes, rebuilt._native.packed_edges()) != (self._nodes, self._native.packed_edges()):
                raise ValueError(f"{advice}, but its source has changed; build the Graph again")
            self._tested_copy = rebuilt
        return self._tested_copy

    @classmethod
    def _from_plain_networkx(cls, source: Any, directed: bool) -> Graph | None:
        """A fast path for `Graph(source, directed=directed)`. Returns None if `source` records sides.

        Skipping the keyword checks and `GraphParts` saves most of the time that a small graph takes.
        """
        nodes = tuple(source)
        if _sources.has_bipartite_attribute(source, nodes):
            return None
        graph = object.__new__(cls)
        is_symmetric = not source.is_directed()
        graph._native = _native.Graph.from_adjacency(nodes, source.adjacency(), is_symmetric, directed)
        graph._nodes = nodes
        graph._directed = directed
        return graph

    def _assemble(
        self,
        parts: GraphParts,
        nodes: Any,
        keywords: AttributeKeywords,
        combine: str | None,
        *,
        strict: bool,
        drop_isolated: bool,
    ) -> None:
        """Applies the keywords to `parts`, issues the warnings, and builds the native graph."""
        if keywords.where is not None:
            # A remark on completeness advises a filter, and there is one.
            parts.remarks = [remark for remark in parts.remarks if remark.topic != "completeness"]

        # Splitting endpoints can add nodes, so it comes before `nodes`. Sequences of values follow the order
        # of `nodes`, so they come after it.
        if keywords.bipartite is False:
            parts.sides = None
        elif keywords.bipartite is True and parts.sides is None:
            _sides.set_sides_from_endpoints(parts)
        if nodes is not None:
            parts.replace_nodes(to_list(nodes), key=str if self._is_file else lambda node: node)
            self._is_file = False
        if keywords.bipartite is not None and not isinstance(keywords.bipartite, bool):
            _sides.set_sides_from_keyword(parts, "bipartite", keywords.bipartite)
        has_auto_sides = isinstance(keywords.sides, str) and keywords.sides == "auto"
        if keywords.sides is not None and not has_auto_sides:
            _sides.set_sides_from_keyword(parts, "sides", keywords.sides)

        self._filter_and_color(parts, keywords, combine)
        if drop_isolated:
            parts.drop_isolated_nodes()
        # Automatic sides are found from the edges that passed the filters.
        if has_auto_sides and parts.sides is None:
            parts.sides = parts.build(self._directed).find_sides()

        if strict and (errors := [remark.text for remark in parts.remarks if remark.is_strict]):
            raise ValueError("; ".join(errors) + " (an error under strict)")
        for remark in parts.remarks:
            if remark.is_warning:
                warn(remark.text, remark.kind)

        self._native = parts.build(self._directed)
        self._has_labels = False
        self._nodes = tuple(parts.nodes)
        self._notes = tuple(remark.text for remark in parts.remarks)
        self._doubts = (
            tuple(parts.shuffle_warnings) if parts.sides is None and keywords.bipartite is None else ()
        )

    def _filter_and_color(self, parts: GraphParts, keywords: AttributeKeywords, combine: str | None) -> None:
        """Applies `where`, `groups`, `vertex_colors`, `edge_colors` and a pattern's tests to `parts`."""
        if _attributes.names_endpoint_columns(parts, keywords.groups):
            parts.groups = _attributes.group_endpoints(parts, keywords.groups)
        elif keywords.groups is not None:
            parts.groups = _attributes.classify_nodes(parts, "groups", keywords.groups)
        endpoint_colors = None
        if _attributes.names_endpoint_columns(parts, keywords.vertex_colors):
            endpoint_colors = keywords.vertex_colors
        elif keywords.vertex_colors is not None:
            parts.node_colors = _attributes.classify_nodes(parts, "vertex_colors", keywords.vertex_colors)
        # The graph of a file, or another `Graph`, comes with the outcomes of the tests.
        outcomes = None
        if self._tests and parts.outcomes is None:
            by_node = _attributes.evaluate_node_tests(parts, self._tests.of_nodes)
            parts.outcomes = outcomes = Outcomes(self._tests, by_node=by_node)
        if any(
            given is not None for given in (keywords.where, keywords.edge_colors, endpoint_colors, outcomes)
        ):
            _attributes.filter_and_color_edges(
                parts,
                self._directed,
                keywords.where,
                keywords.edge_colors,
                endpoint_colors,
                combine,
                outcomes,
            )

    def _to_parts(self) -> GraphParts:
        """Converts the graph back to parts. Its warnings become notes, so that none is issued twice."""
        parts = GraphParts.from_native(self._native, self._nodes, self._tests)
        parts.remarks = [
            Remark(note, kind="earlier note", is_warning=False, is_strict=False) for note in self._notes
        ]
        parts.shuffle_warnings = list(self._doubts)
        return parts

    def _warn_about_run(self, remarks: Iterable[RenderedRemark], is_shuffled: bool) -> None:
        """Issues the library's `remarks` about a run on this graph, and `_doubts` if it `is_shuffled`."""
        for remark in remarks:
            if not (remark["topic"] == "sides" and self._has_no_sides):
                warn(remark["text"], remark["kind"])
        if is_shuffled:
            for text in self._doubts:
                warn(text, kind="unusable side attribute")

    def __copy__(self) -> Graph:
        # The native graph is immutable, so the copy shares it. The default would rebuild it through pickling.
        duplicate = object.__new__(type(self))
        duplicate.__dict__.update(self.__dict__)
        return duplicate

    def __getstate__(self) -> dict[str, Any]:
        # The native graph is stored as the arguments of its constructor, which labels the vertices by index.
        arguments = (
            len(self._nodes),
            self._native.packed_edges(),
            self._directed,
            self._native.sides_and_colors(),
            self._native.groups(),
        )
        transient = ("_node_indices", "_tests", "_recipe", "_tested_copy")
        state = {name: value for name, value in self.__dict__.items() if name not in transient}
        return state | {"_native": arguments, "_has_labels": False, "_doubts": self._doubts}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state, _native=_native.Graph(*state["_native"]))

    @property
    def directed(self) -> bool:
        """Whether the edges have directions."""
        return self._directed

    @property
    def nodes(self) -> tuple[Hashable, ...]:
        """The nodes, in the order that all results use."""
        return self._nodes

    @property
    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """The edges as pairs of nodes, or the arcs of a directed graph."""
        return GraphParts(list(self._nodes), self._native.packed_edges()).edges()

    @property
    def sides(self) -> dict[Hashable, int] | None:
        """The side of each node, 1 or 2. None if the graph has no sides."""
        sides, _, _ = self._native.sides_and_colors()
        return None if sides is None else dict(zip(self._nodes, sides, strict=True))

    @property
    def vertex_colors(self) -> dict[Hashable, str] | None:
        """The colour of each node. None if the nodes have no colours."""
        _, colors, _ = self._native.sides_and_colors()
        return None if colors is None else dict(zip(self._nodes, colors, strict=True))

    @property
    def edge_colors(self) -> dict[tuple[Hashable, Hashable], str] | None:
        """The colour of each edge. None if the edges have no colours."""
        _, _, colors = self._native.sides_and_colors()
        return None if colors is None else dict(zip(self.edges, colors, strict=True))

    @property
    def groups(self) -> dict[Hashable, str] | None:
        """The group of each node. None if the graph has no groups."""
        groups = self._native.groups()
        return None if groups is None else dict(zip(self._nodes, groups, strict=True))

    @property
    def label(self) -> str | None:
        """The class that a TU data set gives the graph, if it comes from `read_many` of one."""
        return self._label

    @property
    def notes(self) -> list[str]:
        """Messages about what was guessed or dropped in reading a file or a table, including the warnings."""
        return list(self._notes)

    def __repr__(self) -> str:
        arc_count = self._native.arc_count()
        size = f"{self._native.edge_count()} edges" if arc_count is None else f"{arc_count} arcs"
        return f"<graphlets.Graph with {len(self._nodes)} nodes and {size}>"

    def _color_attributes_in(self, shape: Any) -> ColorAttributes:
        """Returns the attributes of a networkx `shape` or pattern that correspond to this graph's colours."""
        _, node_colors, edge_colors = self._native.sides_and_colors()
        node_expression, edge_expression = self._color_names
        node_attributes = {name for _, data in shape.nodes(data=True) for name in data}
        edge_attributes = {name for *_, data in shape.edges(data=True) for name in data}
        return ColorAttributes(
            None if node_colors is None else choose_color_attribute(node_attributes, node_expression),
            None if edge_colors is None else choose_color_attribute(edge_attributes, edge_expression),
        )

    @cached_property
    def _node_indices(self) -> dict[Hashable, int]:
        return {node: index for index, node in enumerate(self._nodes)}

    def _native_label(self, node: Hashable) -> str:
        """Returns the label of `node` in the native graph. Raises `KeyError` if there is no such node."""
        index = self._node_indices.get(str(node) if self._is_file else node)
        if index is None:
            raise KeyError(f"{node!r} is no node of the graph")
        return str(node if self._has_labels else index)


def as_graph(
    source: Any, directed: bool | None, reading: Mapping[str, Any], tests: PatternTests | None = None
) -> Graph:
    """Builds a `Graph` with the keywords `reading`. With none, a `Graph` is kept, whatever `directed` is."""
    if not reading and isinstance(source, Graph):
        return source._with_tests(tests)
    return Graph._build(source, {"directed": directed, **reading}, tests)
