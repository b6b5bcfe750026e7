"""Pairing given values with nodes or edges.

What has keys is joined by them. What has none follows the order of the source, if that has one. Anything else is an error.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from ._messages import Remark
from ._parts import EdgeOrder, Parts, bare, is_a, listed

_BY_POSITION = "to go by position, give its .to_numpy()"


def of_nodes(parts: Parts, keyword: str, given: Any) -> list[Any]:
    """The value that is `given` for each node."""
    items = _keyed(given, 1)
    if items is None:
        values = _sequence(keyword, given)
        items = values if _are_pairs_by_node(values, parts.nodes) else None
    if items is not None:
        return _joined(keyword, items, parts.nodes, "node")
    if parts.node_order == "none":
        raise ValueError(
            f"{keyword} has no keys, and the source has its nodes in no order; give a mapping, or nodes="
        )
    counting = range(len(parts.nodes))
    if parts.node_order == "edges" and parts.nodes != list(counting) and set(parts.nodes) == set(counting):
        advice = f"for that, give nodes=range({len(counting)})"
        parts.remarks.append(
            Remark(f"{keyword} follows the nodes as the edges bring them, not by number; {advice}")
        )
    return _counted(keyword, values, len(parts.nodes))


def of_edges(parts: Parts, keyword: str, given: Any, is_symmetric: bool) -> list[Any]:
    """The same for each pair. If it `is_symmetric`, a key may have the ends either way round."""
    edges, order, items = parts.edges(), parts.edge_order or EdgeOrder(), _keyed(given, 2)
    if items is None:
        if order.obstacle:
            raise ValueError(
                f"{keyword} has no keys, and {order.obstacle}; give a mapping from pairs of nodes, or the name of a value"
            )
        values = _sequence(keyword, given)
        if order.are_edges is not None and len(values) == len(order.are_edges):
            return [value for value, is_edge in zip(values, order.are_edges, strict=True) if is_edge]
        return _counted(keyword, values, len(edges))
    keys = [key for key, _ in items]
    rows = list(range(len(edges)) if order.keys is None else order.keys)
    is_by_row = is_a(given, "pandas", "Series") and not order.obstacle and order.are_edges is None
    if keys == edges or (is_by_row and keys == rows):
        return [value for _, value in items]
    if is_by_row and set(keys).isdisjoint(edges) and not set(keys).isdisjoint(rows):
        if len(set(rows)) < len(rows) or not set(keys) >= set(rows):
            raise ValueError(
                f"the index of {keyword} does not name each row of the source once; {_BY_POSITION}"
            )
        return _joined(keyword, items, rows, "row")
    own = set(keys)
    turned = [(key[::-1], value) for key, value in items if isinstance(key, tuple) and key[::-1] not in own]
    return _joined(keyword, items + turned * is_symmetric, edges, "edge")


def _keyed(given: Any, ends: int) -> list[tuple[Any, Any]] | None:
    """The keys with their values, if it has keys: nodes, or pairs of them."""
    if is_a(given, "pandas", "Series"):
        return list(zip(given.index, listed(given), strict=True))
    if isinstance(given, Mapping):
        return [(bare(key), value) for key, value in given.items()]
    if type(given).__module__.startswith("networkx") or isinstance(given, type({}.items())):
        return [(item[0] if ends == 1 or len(item) == 2 else tuple(item[:2]), item[-1]) for item in given]
    return None


def _are_pairs_by_node(values: Sequence[Any], nodes: Sequence[Hashable]) -> bool:
    """Whether they are like `list(graph.degree)`."""
    if not all(
        isinstance(value, tuple) and len(value) == 2 and isinstance(value[0], Hashable) for value in values
    ):
        return False
    return len(values) == len(nodes) > 0 and {value[0] for value in values} == set(nodes)


def _joined(keyword: str, items: Iterable[tuple[Any, Any]], keys: Sequence[Hashable], noun: str) -> list[Any]:
    known: dict[Hashable, Any] = {}
    for key, value in items:
        if isinstance(value, Mapping):
            raise TypeError(f"{keyword} has all the attributes of {key!r}; name the one that is meant")
        if (first := known.setdefault(key, value)) is not value and str(first) != str(value):
            raise ValueError(f"{keyword} has two values for {key!r}")
    if known and keys and known.keys().isdisjoint(keys):
        example = f"one is {next(iter(known))!r}, and one {noun} is {keys[0]!r}"
        raise ValueError(f"the keys of {keyword} fit no {noun}: {example}; for a Series {_BY_POSITION}")
    return [known.get(key) for key in keys]


def _sequence(keyword: str, given: Any) -> list[Any]:
    if isinstance(given, bytes | set | frozenset) or not isinstance(given, Iterable):
        raise TypeError(f"{keyword} is a name, a mapping or a sequence, not {type(given).__name__}")
    return [bare(value) for value in listed(given)]


def _counted(keyword: str, values: list[Any], needed: int) -> list[Any]:
    if len(values) != needed:
        raise ValueError(f"{keyword} has {len(values)} values, where {needed} are needed")
    return values
