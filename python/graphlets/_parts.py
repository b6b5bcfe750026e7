"""A graph taken apart: what every source is turned into, and a native graph is built from."""

from __future__ import annotations

import math
import sys
from array import array
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from . import _native

Values = Mapping[Any, Sequence[Any]]


def is_a(source: object, module: str, name: str) -> bool:
    """Whether `source` is of that class. It can be only if the library is imported, so none is imported to find out."""
    return isinstance(source, getattr(sys.modules.get(module), name, ()))


def is_missing(value: Any) -> bool:
    """Whether it is None, NaN or their like."""
    if isinstance(value, int | str):
        return False
    pandas = sys.modules.get("pandas")
    return (
        value is None
        or (isinstance(value, float) and math.isnan(value))
        or (pandas is not None and pandas.isna(value) is True)
    )


def text(value: Any) -> str:
    """A value as a file would have it. pandas turns a column of whole numbers with a gap into floats."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if is_missing(value) else str(value)


def listed(values: Any) -> list[Any]:
    """The items of any library's column, as Python's own objects. Times stay as they are."""
    is_time = getattr(getattr(values, "dtype", None), "kind", "") in ("m", "M")
    for method in () if is_time else ("to_pylist", "tolist", "to_list"):
        if hasattr(values, method):
            return list(getattr(values, method)())
    return list(values)


def by_name(records: Iterable[Mapping[Any, Any]]) -> Values:
    """The columns of some records."""
    rows = list(records)
    return {name: [row.get(name) for row in rows] for name in {name: None for row in rows for name in row}}


@dataclass
class Parts:
    """Values are made only if they are asked for. They and the marks follow the order of the nodes or the pairs."""

    nodes: list[Hashable]
    pairs: bytes
    edge_values: Callable[[], Values] = dict
    node_values: Callable[[], Values] = dict
    sides: bytes | None = None
    node_colors: list[str] | None = None
    edge_colors: list[str] | None = None
    # Whether a pair stands for both its arcs, and has no first end.
    is_two_way: bool = False
    # Whether the nodes have an order of their own, and not just that of the edges.
    is_ordered: bool = True
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    # What speaks against shuffling it without sides.
    doubts: list[str] = field(default_factory=list)

    @classmethod
    def of_edges(cls, edges: Iterable[Any]) -> Parts:
        """With the nodes in the order in which they come."""
        places: dict[Hashable, int] = {}
        pairs = _native.number_edges(places, edges)
        if any(map(is_missing, places)):
            raise ValueError("an edge has None or NaN for an end")
        parts = cls(list(places), pairs, is_ordered=False)
        is_mixed = len(set(map(type, places))) > 1
        unusual = (node for node in places if (node != node.strip() if isinstance(node, str) else is_mixed))
        spellings: dict[str, Hashable] = {}
        for node in unusual:
            plain = text(node).strip()
            other = plain if plain in places else spellings.setdefault(plain, node)
            if other is not node:
                parts.warnings.append(
                    f"{other!r} and {node!r} are two nodes; if they are one, give the ends one type and no padding"
                )
                break
        return parts

    @classmethod
    def of_native(cls, graph: _native.Graph, nodes: Iterable[Hashable]) -> Parts:
        """Those of a graph that was built before."""
        sides, node_colors, edge_colors = graph.marks()
        is_two_way = graph.arc_count() is None
        return cls(list(nodes), graph.edges(), dict, dict, sides, node_colors, edge_colors, is_two_way)

    @property
    def ends(self) -> Sequence[int]:
        """The places of the ends of the pairs, end to end."""
        return memoryview(self.pairs).cast("I")

    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """The pairs, as nodes."""
        ends = [self.nodes[place] for place in self.ends]
        return list(zip(ends[::2], ends[1::2], strict=True))

    def fix_nodes(self, nodes: list[Hashable], key: Callable[[Any], Hashable]) -> None:
        """Have these `nodes` and no others. The source calls each by its `key`."""
        places = {key(node): place for place, node in enumerate(nodes)}
        if len(places) < len(nodes):
            twice = next(node for place, node in enumerate(nodes) if places[key(node)] != place)
            raise ValueError(f"nodes has {twice!r} twice")
        new = [places.get(node) for node in self.nodes]
        for place in self.ends if None in new else ():
            if new[place] is None:
                raise ValueError(f"an edge ends at {self.nodes[place]!r}, which is not among the nodes")
        old = {place: before for before, place in enumerate(new)}

        def moved(values: Sequence[Any], blank: Any) -> list[Any]:
            return [values[old[place]] if place in old else blank for place in range(len(nodes))]

        known = self.node_values
        self.node_values = lambda: {name: moved(values, None) for name, values in known().items()}
        self.sides = None if self.sides is None else bytes(moved(self.sides, 1))
        self.node_colors = None if self.node_colors is None else moved(self.node_colors, "?")
        self.pairs = array("I", [new[place] or 0 for place in self.ends]).tobytes()
        self.nodes, self.is_ordered = nodes, True

    def drop_directions(self) -> None:
        """Let each arc stand for an edge, which gets the colours of both its arcs, each once."""
        if self.edge_colors:
            arcs = zip(self.ends[::2], self.ends[1::2], self.edge_colors, strict=True)
            single = [(u, v, part) for u, v, color in arcs for part in color.split("|")]
            self.pairs = array("I", [end for u, v, _ in single for end in (u, v)]).tobytes()
            self.edge_colors = [part for _, _, part in single]

    def build(self, directed: bool) -> _native.Graph:
        """The native graph, whose labels are the places."""
        pairs, colors = self.pairs, self.edge_colors
        if directed and self.is_two_way:
            pairs += array("I", self.ends[::-1]).tobytes()
            colors = colors and colors + colors[::-1]
        return _native.Graph(len(self.nodes), pairs, directed, (self.sides, self.node_colors, colors))
