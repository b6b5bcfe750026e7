"""Divides the nodes of a bipartite graph into its two sides, for the keywords `bipartite` and `sides`.

The functions set `GraphParts.sides`, which has one byte per node: 1 or 2. Sides matter for random graphs: a
shuffle keeps every edge between the two sides.
"""

from collections.abc import Hashable, Iterable
from typing import Any

from . import _joining
from ._objects import is_missing, to_list
from ._parts import GraphParts, pack

# The number of distinct values that an error message lists.
_MAX_VALUES_SHOWN = 5


def set_sides_from_keyword(parts: GraphParts, keyword: str, given: Any) -> None:
    """Sets the sides from `given`: the name of a node attribute, or a mapping or a sequence of values.

    `keyword` is the name under which the user passed it, for messages.
    """
    if isinstance(given, str):
        values = _joining.named_attribute(keyword, given, parts.node_attributes())
    else:
        values = _joining.node_values(parts, keyword, given)
    _set_sides(parts, values)


def set_sides_from_convention(parts: GraphParts, attribute: str, is_required: bool) -> None:
    """Sets the sides from the node `attribute` in which networkx ("bipartite") or igraph ("type") keeps them.

    If its values are no valid sides, this raises when sides are required. Otherwise the graph gets no sides,
    and a warning in case it is shuffled.
    """
    try:
        _set_sides(parts, to_list(parts.node_attributes()[attribute]))
    except ValueError as error:
        if is_required:
            raise
        parts.shuffle_warnings.append(
            f"the shuffles mix the sides that the attribute {attribute!r} marks, since {error}"
        )


def _set_sides(parts: GraphParts, values: list[Any]) -> None:
    """Sets the sides from one value per node. The value whose text sorts first is side 1.

    Raises `ValueError` if a value is missing, there are more than two, or an edge (no loop) lies within a
    side.
    """
    distinct = sorted(set(values), key=str)
    if len(distinct) > 2 or any(map(is_missing, distinct)):
        raise ValueError(f"every node is on one of two sides, but these have {distinct[:_MAX_VALUES_SHOWN]}")
    sides = bytes(1 + distinct.index(value) for value in values)
    for first, second in zip(parts.endpoints[::2], parts.endpoints[1::2], strict=True):
        if sides[first] == sides[second] and first != second:
            raise ValueError(f"the edge {(parts.nodes[first], parts.nodes[second])} lies within one side")
    parts.sides = sides


def set_sides_from_endpoints(parts: GraphParts) -> None:
    """Puts the first endpoint of each edge on side 1 and the second on side 2. Isolated nodes go on side 1.

    A node that occurs as both is split in two: the edges (1, 2), (2, 3) become (1, "2:2"), (2, 3).
    """
    endpoints = list(parts.endpoints)
    firsts = set(endpoints[::2])
    seconds = set(endpoints[1::2])
    on_both_sides = sorted(firsts & seconds)
    # Splitting is wrong if the order of the endpoints means nothing, or if the source describes each node as
    # one.
    if on_both_sides and (parts.edges_are_undirected or parts.may_have_node_attributes or parts.node_colors):
        raise ValueError(
            "this graph does not tell its sides, so give bipartite an attribute, a mapping or a sequence"
        )

    # The copies for side 2 are appended to the nodes.
    node_count = len(parts.nodes)
    index_of_copy = {node: node_count + offset for offset, node in enumerate(on_both_sides)}
    copies = second_side_names([parts.nodes[node] for node in on_both_sides], parts.nodes)
    endpoints[1::2] = [index_of_copy.get(node, node) for node in endpoints[1::2]]
    sides = [2 if node in seconds and node not in firsts else 1 for node in range(node_count)]
    parts.sides = bytes(sides + [2] * len(copies))
    parts.packed_edges = pack(endpoints)
    parts.nodes = parts.nodes + copies


def second_side_names(nodes: Iterable[Hashable], first_side: Iterable[Hashable]) -> list[Hashable]:
    """Returns `nodes`, with those renamed that are also in `first_side`.

    As in the command, ":2" is appended until the name is unused.
    """
    names = list(nodes)
    first_names = set(first_side)
    taken = first_names | set(names)
    for index, name in enumerate(names):
        if name in first_names:
            while names[index] in taken:
                names[index] = f"{names[index]}:2"
            taken.add(names[index])
    return names
