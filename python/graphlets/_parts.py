"""A graph taken apart: what every source is turned into, and a native graph is built from."""

from __future__ import annotations

import math
import sys
from array import array
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from . import _native
from ._messages import Remark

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


def _is_tensor(value: Any) -> bool:
    """Whether it is one number in an array of torch or its like."""
    return (
        getattr(value, "ndim", None) == 0 and hasattr(value, "item") and not is_a(value, "numpy", "generic")
    )


def bare(value: Any) -> Any:
    """The number within such an array, and any other value as it is."""
    return _as_written([value.item()], value)[0] if _is_tensor(value) else value


def _as_written(items: list[Any], source: Any) -> list[Any]:
    """The `items` of a `source`. A float32 gets the digits that its table shows, so that 0.3 is not 0.30000001."""
    dtype = str(getattr(source, "dtype", None) or getattr(source, "type", "")).lower()
    narrow = (
        "float16"
        if "float16" in dtype
        else "float32"
        if "float32" in dtype or dtype in ("float", "float[pyarrow]")
        else None
    )
    if narrow is None:
        return items
    import numpy as np

    return [float(str(np.dtype(narrow).type(item))) if isinstance(item, float) else item for item in items]


def text(value: Any) -> str:
    """A value as a file would have it. pandas turns a column of whole numbers with a gap into floats."""
    value = value if isinstance(value, str | int | float) else bare(value)
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if is_missing(value) else str(value)


def listed(values: Any) -> list[Any]:
    """The items of any library's column, as Python's own objects. Times stay as they are."""
    is_time = getattr(getattr(values, "dtype", None), "kind", "") in ("m", "M")
    for method in () if is_time else ("to_pylist", "tolist", "to_list"):
        if hasattr(values, method):
            return _as_written(list(getattr(values, method)()), values)
    return list(values)


def by_name(records: Iterable[Mapping[Any, Any]]) -> Values:
    """The columns of some records."""
    rows = list(records)
    return {name: [row.get(name) for row in rows] for name in {name: None for row in rows for name in row}}


@dataclass
class EdgeOrder:
    """The order in which a source has its edges, for a sequence or a Series to follow."""

    # Why no sequence can follow it, if none can.
    obstacle: str | None = None
    # The index of a frame.
    keys: Sequence[Hashable] | None = None
    # For a sparse matrix, whether each stored entry is an edge.
    are_edges: Sequence[bool] | None = None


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
    # Whether the nodes have an order of their own, that in which the edges bring them, or only the one that we sorted them in.
    node_order: Literal["own", "edges", "none"] = "own"
    # How the source orders its edges, if not just as the pairs are.
    edge_order: EdgeOrder | None = None
    remarks: list[Remark] = field(default_factory=list)
    # What speaks against shuffling it without sides.
    doubts: list[str] = field(default_factory=list)

    @classmethod
    def of_edges(cls, edges: Iterable[Any]) -> Parts:
        """With the nodes in the order in which they come."""
        places: dict[Hashable, int] = {}
        pairs = _native.number_edges(places, edges)
        if any(map(_is_tensor, {type(node): node for node in places}.values())):
            # Equal tensors are different keys.
            numbers = [bare(node) for node in places]
            ends = [numbers[place] for place in memoryview(pairs).cast("I")]
            places = {}
            pairs = _native.number_edges(places, zip(ends[::2], ends[1::2], strict=True))
        if any(map(is_missing, places)):
            raise ValueError("an edge has None or NaN for an end")
        parts = cls(list(places), pairs, node_order="edges")
        is_mixed = len(set(map(type, places))) > 1
        unusual = (node for node in places if (node != node.strip() if isinstance(node, str) else is_mixed))
        spellings: dict[str, Hashable] = {}
        for node in unusual:
            plain = text(node).strip()
            other = plain if plain in places else spellings.setdefault(plain, node)
            if other is not node:
                advice = "if they are one, give the ends one type and no padding"
                parts.remarks.append(Remark(f"{other!r} and {node!r} are two nodes; {advice}"))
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
        self.nodes, self.node_order = nodes, "own"

    def build(self, directed: bool) -> _native.Graph:
        """The native graph, whose labels are the places."""
        pairs, colors = self.pairs, self.edge_colors
        if directed and self.is_two_way:
            pairs += array("I", self.ends[::-1]).tobytes()
            colors = colors and colors + colors[::-1]
        return _native.Graph(len(self.nodes), pairs, directed, (self.sides, self.node_colors, colors))
