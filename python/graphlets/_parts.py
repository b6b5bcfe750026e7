"""`GraphParts`, the mutable form that a graph has between the user's object and the native (Rust) graph.

`_sources.py` converts each kind of source to `GraphParts`. `Graph._assemble` applies the keywords (`nodes`,
`where`, sides and colours) by changing the parts in place, and then calls `GraphParts.build`.

A *node* is the user's object, and its *index* is its position in `GraphParts.nodes`. The edges are *packed*:
two native-endian 32-bit indices each, in one `bytes`. With `nodes == ["a", "b", "c"]`, the indices 0 1 2 1
are the edges ("a", "b") and ("c", "b"). Repeated edges and loops stay until the graph is built.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from array import array
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from . import _native
from ._messages import Remark
from ._objects import is_missing, is_scalar_tensor, to_text, unwrap_scalar
from ._pattern_tests import Outcomes, PatternTests

# Maps the name of each attribute to a column with one value per node, or one per edge.
Attributes = Mapping[Any, Sequence[Any]]

# The colour or group of a node, or the colour of an edge, that was given none.
NO_COLOR = "?"


def pack(indices: Iterable[int]) -> bytes:
    """Packs node indices, two per edge."""
    return array("I", indices).tobytes()


def unpack(packed_edges: bytes) -> Sequence[int]:
    """Returns the node indices in `packed_edges`, two per edge, without copying them."""
    return memoryview(packed_edges).cast("I")


@dataclass
class EdgeOrder:
    """How a user's list or Series of values lines up with the edges. By default, item i belongs to edge i."""

    # If the edges have no order that the user could know, the reason, as a clause for an error message.
    unordered_reason: str | None = None
    # If the source is a pandas frame, its index. A Series may be joined to the edges by these keys.
    row_keys: Sequence[Hashable] | None = None
    # If the source is a sparse matrix, whether each stored entry is an edge, that is, not zero.
    entry_is_edge: Sequence[bool] | None = None
    # Whether the source has rearranged its edges, as networkx does, so that edge i need not be row i of any table.
    is_rearranged: bool = False


@dataclass
class GraphParts:
    """Nodes and edges. All attributes, sides and colours are in the order of `nodes` or of `packed_edges`."""

    nodes: list[Hashable]
    packed_edges: bytes
    # These two are functions, because most calls need no attribute and collecting them is slow.
    edge_attributes: Callable[[], Attributes] = dict
    node_attributes: Callable[[], Attributes] = dict
    # For a bipartite graph, the side of each node: 1 or 2.
    sides: bytes | None = None
    node_colors: list[str] | None = None
    edge_colors: list[str] | None = None
    # The group of each node, which shuffles respect.
    groups: list[str] | None = None
    # The outcomes of a pattern's tests, once they have been evaluated.
    outcomes: Outcomes | None = None
    # Whether each edge is listed once but stands for both arcs, so that the order of its endpoints is
    # arbitrary.
    edges_are_undirected: bool = False
    # Whether an undirected edge may be listed once from each endpoint, as in a symmetric matrix.
    may_list_edges_twice: bool = False
    # Where the order of `nodes` comes from, which decides whether a list of values can follow it:
    # - "explicit": from the source or the keyword `nodes`;
    # - "first_seen": from the order in which the edges mention the nodes;
    # - "unordered": from nothing that the user could know, as for a set or a file.
    node_order: Literal["explicit", "first_seen", "unordered"] = "explicit"
    # None stands for the default `EdgeOrder`.
    edge_order: EdgeOrder | None = None
    # The notes and warnings so far. `Graph._assemble` issues the warnings.
    remarks: list[Remark] = field(default_factory=list)
    # Warnings that the source's sides could not be used. They are issued only if the graph is shuffled.
    shuffle_warnings: list[str] = field(default_factory=list)

    @classmethod
    def from_edges(cls, edges: Iterable[Any]) -> GraphParts:
        """Converts pairs of nodes. The nodes are numbered in the order of their first appearance."""
        indices: dict[Hashable, int] = {}
        packed_edges = _native.number_edges(indices, edges)
        one_node_per_type = {type(node): node for node in indices}.values()
        if any(map(is_scalar_tensor, one_node_per_type)):
            # Tensors hash by identity, so equal ones got different indices. Number their values instead.
            values = [unwrap_scalar(node) for node in indices]
            endpoints = [values[index] for index in unpack(packed_edges)]
            indices = {}
            packed_edges = _native.number_edges(indices, zip(endpoints[::2], endpoints[1::2], strict=True))
        if any(map(is_missing, indices)):
            raise ValueError("an edge has None or NaN for an end")
        return cls(list(indices), packed_edges, node_order="first_seen", remarks=_lookalike_warning(indices))

    @classmethod
    def from_native(
        cls, graph: _native.Graph, nodes: Iterable[Hashable], tests: PatternTests | None = None
    ) -> GraphParts:
        """Converts a built graph back. `nodes` has the node of each vertex, and `tests` those that it has."""
        sides, node_colors, edge_colors = graph.sides_and_colors()
        packed_edges = graph.packed_edges()
        outcomes = None
        if tests and (passed := graph.test_outcomes()):
            ends = unpack(packed_edges)
            by_edge = dict(zip(zip(ends[::2], ends[1::2], strict=True), passed[0], strict=True))
            outcomes = Outcomes(tests, by_edge, dict(enumerate(passed[1])))
        return cls(
            list(nodes),
            packed_edges,
            outcomes=outcomes,
            sides=sides,
            node_colors=node_colors,
            edge_colors=edge_colors,
            groups=graph.groups(),
            edges_are_undirected=graph.arc_count() is None,
        )

    @property
    def endpoints(self) -> Sequence[int]:
        """The node indices of all edges: those of edge i are at 2i and 2i + 1."""
        return unpack(self.packed_edges)

    @property
    def may_have_node_attributes(self) -> bool:
        """Whether `node_attributes` was set: by a networkx or igraph source, or by `replace_nodes`."""
        return self.node_attributes is not dict

    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """Returns the edges as pairs of nodes."""
        endpoints = [self.nodes[index] for index in self.endpoints]
        return list(zip(endpoints[::2], endpoints[1::2], strict=True))

    def replace_nodes(self, nodes: list[Hashable], key: Callable[[Any], Hashable]) -> None:
        """Makes `nodes` the list of nodes, and renumbers the edges, attributes, sides and colours to fit.

        A new node takes over from the old node that equals `key(node)`, and is isolated if there is none.
        Raises `ValueError` if a node is repeated, or if an old node that has an edge is left out.
        """
        index_of_key = {key(node): index for index, node in enumerate(nodes)}
        if len(index_of_key) < len(nodes):
            repeated = next(node for index, node in enumerate(nodes) if index_of_key[key(node)] != index)
            raise ValueError(f"nodes has {repeated!r} twice")
        old_to_new = [index_of_key.get(node) for node in self.nodes]
        if None in old_to_new:
            for old in self.endpoints:
                if old_to_new[old] is None:
                    raise ValueError(f"an edge ends at {self.nodes[old]!r}, which is not among the nodes")
        new_to_old = {new: old for old, new in enumerate(old_to_new)}

        def reordered(values: Sequence[Any], default: Any) -> list[Any]:
            return [values[new_to_old[new]] if new in new_to_old else default for new in range(len(nodes))]

        old_attributes = self.node_attributes
        self.node_attributes = lambda: {
            name: reordered(values, None) for name, values in old_attributes().items()
        }
        if self.sides is not None:
            self.sides = bytes(reordered(self.sides, default=1))
        if self.node_colors is not None:
            self.node_colors = reordered(self.node_colors, default=NO_COLOR)
        if self.groups is not None:
            self.groups = reordered(self.groups, default=NO_COLOR)
        if self.outcomes:
            self.outcomes.renumber(old_to_new)
        # No endpoint maps to None here; `or 0` is for the type checker.
        self.packed_edges = pack([old_to_new[old] or 0 for old in self.endpoints])
        self.nodes = nodes
        self.node_order = "explicit"

    def drop_isolated_nodes(self) -> None:
        """Removes the nodes that have no edge but loops, and those loops."""
        edges = list(zip(self.endpoints[::2], self.endpoints[1::2], strict=True))
        if self.edge_colors is not None:
            self.edge_colors = [
                color for (u, v), color in zip(edges, self.edge_colors, strict=True) if u != v
            ]
        self.packed_edges = pack(end for u, v in edges if u != v for end in (u, v))
        self.replace_nodes(
            [self.nodes[index] for index in sorted(set(self.endpoints))], key=lambda node: node
        )

    def build(self, directed: bool) -> _native.Graph:
        """Builds the native graph, in which `nodes[i]` has the index i and the label `str(i)`."""
        packed_edges = self.packed_edges
        edge_colors = self.edge_colors
        if directed and self.edges_are_undirected:
            # Add the opposite arcs. Reversing all endpoints flips each edge, and reverses the edges' order.
            packed_edges += pack(self.endpoints[::-1])
            if edge_colors:
                edge_colors = edge_colors + edge_colors[::-1]
        sides_and_colors = (self.sides, self.node_colors, edge_colors)
        outcomes = None
        if self.outcomes:
            by_edge = list(self.outcomes.by_edge.items())
            if self.edges_are_undirected:
                by_edge += [((v, u), passed) for (u, v), passed in by_edge]
            by_node = [self.outcomes.by_node.get(node, 0) for node in range(len(self.nodes))]
            outcomes = (self.outcomes.tests, by_edge, by_node)
        return _native.Graph(len(self.nodes), packed_edges, directed, sides_and_colors, self.groups, outcomes)


class PartsSource(ABC):
    """A source of this package's own making, which `Graph` accepts."""

    @abstractmethod
    def to_parts(self) -> GraphParts: ...


def _lookalike_warning(nodes: Mapping[Hashable, int]) -> list[Remark]:
    """Returns a warning about the first two nodes that are probably one, such as 1 and "1", or "x" and "x ".

    The list is empty if there are no such nodes.
    """
    has_mixed_types = len(set(map(type, nodes))) > 1
    # Formatting every node would be slow. Of two lookalikes, at least one is padded or is no string.
    suspects = (
        node for node in nodes if (node != node.strip() if isinstance(node, str) else has_mixed_types)
    )
    suspect_by_text: dict[str, Hashable] = {}
    for node in suspects:
        text = to_text(node).strip()
        lookalike = text if text in nodes else suspect_by_text.setdefault(text, node)
        if lookalike is not node:
            advice = "if they are one, give the ends one type and no padding"
            return [Remark(f"{lookalike!r} and {node!r} are two nodes; {advice}", kind="lookalike nodes")]
    return []
