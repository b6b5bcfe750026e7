"""Splits a table of edges into *snapshots*: one graph for each value of an attribute, such as the year."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

from . import _attributes, _joining, _sources
from ._objects import is_missing, to_list
from ._parts import NO_COLOR, GraphParts, PartsSource, pack

# The names under which values that the user gives for each edge become attributes.
_GIVEN_VALUES = {"where": "<given where>", "edge_colors": "<given colors>"}


@dataclass
class Snapshot(PartsSource):
    """Some rows of a table, as a source for `Graph`."""

    whole: GraphParts
    rows: list[int]

    def to_parts(self) -> GraphParts:
        whole, endpoints = self.whole, self.whole.endpoints
        new_index: dict[int, int] = {}
        ends = [endpoints[2 * row + end] for row in self.rows for end in (0, 1)]
        packed_edges = pack([new_index.setdefault(old, len(new_index)) for old in ends])
        return GraphParts(
            [whole.nodes[old] for old in new_index],
            packed_edges,
            edge_attributes=lambda: {
                name: [values[row] for row in self.rows] for name, values in whole.edge_attributes().items()
            },
            node_attributes=lambda: {
                name: [values[old] for old in new_index] for name, values in whole.node_attributes().items()
            },
            sides=whole.sides and bytes(whole.sides[old] for old in new_index),
            edges_are_undirected=whole.edges_are_undirected,
            node_order="unordered",
            remarks=list(whole.remarks),
        )


def split_table(
    source: Any, split: Any, keywords: Mapping[str, Any]
) -> tuple[dict[Hashable, Snapshot], dict[str, Any]]:
    """Returns the snapshot of each value of `split`, and those `keywords` of `Graph` that remain to apply."""
    remaining = dict(keywords)
    input_format, columns = remaining.pop("input_format", None), remaining.pop("columns", None)
    whole = _sources.to_parts(
        source, input_format, columns, remaining.get("bipartite"), needs_attributes=True
    )
    is_undirected = whole.edges_are_undirected or not remaining.get("directed")
    edge_attributes = {name: to_list(values) for name, values in whole.edge_attributes().items()}
    node_attributes = {name: to_list(values) for name, values in whole.node_attributes().items()}

    # Values that are given for each row are lined up with the whole table, once.
    for keyword, name in _GIVEN_VALUES.items():
        given = remaining.get(keyword)
        if not isinstance(given, str | int) and _attributes.filters_in(given) is None:
            edge_attributes[name] = _joining.edge_values(whole, keyword, given, is_undirected)
            remaining[keyword] = name
    if isinstance(split, str | int):
        values = _joining.named_attribute("split", split, edge_attributes)
    else:
        values = _joining.edge_values(whole, "split", split, is_undirected)
    whole.edge_attributes = lambda: edge_attributes
    whole.node_attributes = lambda: node_attributes

    rows_by_value: dict[Hashable, list[int]] = {}
    for row, value in enumerate(values):
        rows_by_value.setdefault(NO_COLOR if is_missing(value) else value, []).append(row)
    return {value: Snapshot(whole, rows) for value, rows in rows_by_value.items()}, remaining
