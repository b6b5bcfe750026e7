"""Lines up the user's values for `where`, sides or colours with the nodes or the edges of a graph.

- Values with keys (a mapping, a Series, a networkx view) are joined by key. So is a list with one (node,
  value) pair for each node, or with (u, v, value) for edges. A node or an edge without a key gets None, and
  unknown keys are ignored, unless no key matches at all, which is an error.
- Values without keys (a list, an array) go by position. That is an error if the source has no order that the
  user could know, as with a set or a file.

In all functions, `given` is the user's object, and `keyword` is the name under which it was passed, for
messages.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from ._messages import Remark
from ._objects import is_instance, is_networkx_view, to_list, unwrap_scalar
from ._parts import Attributes, EdgeOrder, GraphParts

_POSITION_ADVICE = "to go by position, give its .to_numpy()"


def named_attribute(keyword: str, name: str | int, attributes: Attributes) -> list[Any]:
    """Returns the values of the attribute `name`. Raises `ValueError` if there is no such attribute."""
    if name not in attributes:
        raise ValueError(f"{keyword} names {name!r}, but the values are {list(attributes)}")
    return to_list(attributes[name])


def node_values(parts: GraphParts, keyword: str, given: Any) -> list[Any]:
    """Returns a value for each of `parts.nodes`. May add a warning to `parts.remarks`."""
    items = _keyed_items(given, for_edges=False)
    if items is not None:
        return _join_by_key(keyword, items, parts.nodes, "node")
    values = _as_sequence(keyword, given)
    if _are_node_value_pairs(values, parts.nodes):
        return _join_by_key(keyword, values, parts.nodes, "node")

    if parts.node_order == "unordered":
        raise ValueError(
            f"{keyword} has no keys, and the source has its nodes in no order; give a mapping, or nodes="
        )
    # If the nodes are 0 to n - 1 in another order, the user probably expects value i to go to node i.
    numbers = range(len(parts.nodes))
    if parts.node_order == "first_seen" and parts.nodes != list(numbers) and set(parts.nodes) == set(numbers):
        advice = f"for that, give nodes=range({len(numbers)})"
        text = f"{keyword} follows the nodes as the edges bring them, not by number; {advice}"
        parts.remarks.append(Remark(text, kind=f"{keyword} not in numeric order"))
    _check_length(keyword, values, len(parts.nodes))
    return values


def edge_values(parts: GraphParts, keyword: str, given: Any, is_undirected: bool) -> list[Any]:
    """Returns a value for each edge of `parts`.

    A key is a pair of nodes, in either order if `is_undirected`. Parallel edges share that key, so their
    values may differ only if `given` lists exactly the edges of `parts`, in order. A multigraph's own edge
    keys are dropped from a networkx view, and match nothing in a mapping.

    The keys of a Series may also be the index of the frame that the edges came from, and a row without a key
    is then an error. For any other source with rows, they must be 0, 1, 2, ... in that order.
    """
    edges = parts.edges()
    # In the default order, item i belongs to edge i.
    order = parts.edge_order or EdgeOrder()
    items = _keyed_items(given, for_edges=True)
    if items is None:
        given = _as_sequence(keyword, given)
        if not _are_edge_value_tuples(given, edges):
            return _edge_values_by_position(keyword, given, order, len(edges))
        items = [(item[:2], item[-1]) for item in given]

    keys = [key for key, _ in items]
    key_set = set(keys)
    # Keys that are already in order need no join, and may even repeat.
    if keys == edges:
        return [value for _, value in items]
    has_rows = not order.unordered_reason and order.entry_is_edge is None
    if has_rows and is_instance(given, "pandas", "Series") and key_set.isdisjoint(edges):
        row_keys = list(range(len(edges)) if order.row_keys is None else order.row_keys)
        if keys == row_keys and not order.is_rearranged:
            return [value for _, value in items]
        if order.row_keys is None and not any(isinstance(key, tuple) for key in keys):
            raise ValueError(
                f"the index of {keyword} is not known to belong to the source; pass the frame itself as the graph, "
                "or give a mapping from pairs of nodes, or its .to_numpy() if it is in the order of the edges"
            )
        if not key_set.isdisjoint(row_keys):
            if len(set(row_keys)) < len(row_keys) or not key_set >= set(row_keys):
                raise ValueError(
                    f"the index of {keyword} does not name each row of the source once; {_POSITION_ADVICE}"
                )
            return _join_by_key(keyword, items, row_keys, "row")

    if is_undirected:
        items += [
            (key[::-1], value) for key, value in items if isinstance(key, tuple) and key[::-1] not in key_set
        ]
    return _join_by_key(keyword, items, edges, "edge")


def _edge_values_by_position(keyword: str, values: list[Any], order: EdgeOrder, edge_count: int) -> list[Any]:
    if order.unordered_reason:
        raise ValueError(
            f"{keyword} has no keys, and {order.unordered_reason}; "
            "give a mapping from pairs of nodes, or the name of a value"
        )
    # The `data` of a sparse matrix also has values for stored zeros, which are no edges.
    if order.entry_is_edge is not None and len(values) == len(order.entry_is_edge):
        return [value for value, is_edge in zip(values, order.entry_is_edge, strict=True) if is_edge]
    _check_length(keyword, values, edge_count)
    return values


def _keyed_items(given: Any, for_edges: bool) -> list[tuple[Any, Any]] | None:
    """Returns a new list of the (key, value) pairs of `given`, or None if it has no keys."""
    if is_instance(given, "pandas", "Series"):
        return list(zip(given.index, to_list(given), strict=True))
    if isinstance(given, Mapping):
        return [(unwrap_scalar(key), value) for key, value in given.items()]
    if is_networkx_view(given) or isinstance(given, type({}.items())):
        # An item is (key, value), except in a view of edges: (u, v, value), or (u, v, multigraph key, value).
        return [(tuple(item[:2]) if for_edges and len(item) != 2 else item[0], item[-1]) for item in given]
    return None


def _are_node_value_pairs(values: Sequence[Any], nodes: Sequence[Hashable]) -> bool:
    """Whether `values` has exactly one (node, value) pair for each node, as `list(graph.degree)` has."""
    if not all(
        isinstance(value, tuple) and len(value) == 2 and isinstance(value[0], Hashable) for value in values
    ):
        return False
    return len(values) == len(nodes) > 0 and {value[0] for value in values} == set(nodes)


def _are_edge_value_tuples(values: Sequence[Any], edges: Sequence[tuple[Hashable, Hashable]]) -> bool:
    """Whether `values` are like `list(graph.edges(data="c"))`: each is an edge, perhaps a key, and a value."""
    if not values or not all(isinstance(value, tuple) and len(value) in (3, 4) for value in values):
        return False
    pairs = {*edges, *(edge[::-1] for edge in edges)}
    return all(all(isinstance(end, Hashable) for end in value[:2]) and value[:2] in pairs for value in values)


def _join_by_key(
    keyword: str, items: Iterable[tuple[Any, Any]], keys: Sequence[Hashable], noun: str
) -> list[Any]:
    """Looks up each of `keys` in the (key, value) pairs `items`, and gives None for one that is missing.

    Raises if a key has two values, if a value is a mapping, or if `items` has keys but none of `keys`. `noun`
    says what a key is, for messages.
    """
    value_of_key: dict[Hashable, Any] = {}
    for key, value in items:
        if isinstance(value, Mapping):
            raise TypeError(f"{keyword} has all the attributes of {key!r}; name the one that is meant")
        # A key may repeat with the same value. Values are compared as text, so that NaN equals NaN. Hence 1
        # also equals "1", and the first of them is kept.
        first_value = value_of_key.setdefault(key, value)
        if first_value is not value and str(first_value) != str(value):
            raise ValueError(f"{keyword} has two values for {key!r}")
    if value_of_key and keys and value_of_key.keys().isdisjoint(keys):
        example = f"one is {next(iter(value_of_key))!r}, and one {noun} is {keys[0]!r}"
        raise ValueError(f"the keys of {keyword} fit no {noun}: {example}; for a Series {_POSITION_ADVICE}")
    return [value_of_key.get(key) for key in keys]


def _as_sequence(keyword: str, given: Any) -> list[Any]:
    """Returns the items of `given`. Raises `TypeError` if it is not iterable, or is a set or bytes."""
    if isinstance(given, bytes | set | frozenset) or not isinstance(given, Iterable):
        raise TypeError(f"{keyword} is a name, a mapping or a sequence, not {type(given).__name__}")
    return [unwrap_scalar(value) for value in to_list(given)]


def _check_length(keyword: str, values: list[Any], expected: int) -> None:
    if len(values) != expected:
        raise ValueError(f"{keyword} has {len(values)} values, where {expected} are needed")
