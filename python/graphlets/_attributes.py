"""Applies the keywords `where`, `vertex_colors`, `edge_colors`, `groups` and `combine` to a graph in memory.

Filters such as "abs(weight)>0.3" and colour *expressions* such as "sign(weight)" are evaluated only by the
Rust reader, so that they mean the same as for a file. This module writes the edges out as a table, with node
indices for labels, reads that with the keywords, and copies the outcome back into the `GraphParts`:

    <first>  <second>  weight
    0        1         0.9
    1        2         -0.5

Values that the user passes directly, as a mapping or a sequence, become a further column. `_joining` lines
them up with the nodes or the edges, and gives None where a mapping has no value. A *remark* is a note or a
warning, which is collected in `parts.remarks` to be issued later.
"""

import re
from collections.abc import Sequence
from typing import Any, Literal

from . import _joining, _native
from ._objects import is_missing, to_list
from ._parts import NO_COLOR, Attributes, GraphParts, pack, unpack
from ._pattern_tests import Outcomes, PatternTests
from ._reading import ReadResult, read_table

# The names of the added columns. The angle brackets keep them apart from the user's attributes.
_FIRST_COLUMN = "<first>"
_SECOND_COLUMN = "<second>"
_WHERE_COLUMN = "<where>"
_COLOR_COLUMN = "<color>"

# Matches a number that stands for a column at the start of an expression or a filter: the 2 in "2",
# "abs(2)>1" and "2 in a,b". Group 1 is the text before the number, and group 2 the number.
_NUMERIC_COLUMN = re.compile(r"^(\s*(?:abs\(|sign\()?\s*)(\d+)(?=\s*(?:[)=!<>]|in |$))")


def filters_in(where: Any) -> list[str] | None:
    """Returns `where` as a list of filters such as "weight>0", which is empty for None.

    Returns None if `where` is something else: a bare attribute name, or a mapping or a sequence of booleans.
    """
    if where is None:
        return []
    candidates = [where] if isinstance(where, str) else where
    if isinstance(candidates, list | tuple) and all(map(_is_filter, candidates)):
        return list(candidates)
    return None


def _is_filter(value: Any) -> bool:
    return isinstance(value, str) and any(operator in value for operator in ("=", "<", ">", " in "))


def _quote_numeric_column(expression: str) -> str:
    """Rewrites `2>1` as `"2">1`. To the reader a bare number is a position, but here it names a column."""
    return _NUMERIC_COLUMN.sub(r'\1"\2"', expression)


def _color_expression(given: str, attributes: Attributes) -> str:
    """Returns `given` in the reader's syntax. An attribute's exact name is quoted, to prevent parsing."""
    return f'"{given}"' if given in attributes else _quote_numeric_column(given)


def names_endpoint_columns(parts: GraphParts, given: Any) -> bool:
    """Whether `given` is "A,B": two edge attributes, one for each endpoint, and no node attribute's name."""
    return isinstance(given, str) and "," in given and given not in parts.node_attributes()


def classify_nodes(parts: GraphParts, keyword: Literal["vertex_colors", "groups"], given: Any) -> list[str]:
    """Returns the colour or the group of each node, from the value that was `given` for `keyword`.

    That is an expression over the node attributes, a mapping or a sequence. A graph with two sides also has
    the attribute "side".
    """
    if isinstance(given, str):
        attributes: dict[Any, Sequence[Any]] = {"side": list(parts.sides)} if parts.sides else {}
        attributes |= parts.node_attributes()
        expression = _color_expression(given, attributes)
    else:
        attributes = {_COLOR_COLUMN: _joining.node_values(parts, keyword, given)}
        expression = _COLOR_COLUMN
    if not parts.nodes:
        return []

    # The reader takes only edges. So each node is written as a loop, whose row colours both its endpoints.
    indices = range(len(parts.nodes))
    try:
        result = _evaluate(
            indices, indices, attributes, expression, **{keyword: f"{expression},{expression}"}
        )
    except ValueError as error:
        raise ValueError(str(error).replace("the edges", "the nodes")) from None
    # The notes are left out, since they describe that table of loops.
    parts.remarks += result.warnings()
    return _by_node(parts, result.graph, keyword)


def evaluate_node_tests(parts: GraphParts, tests: list[str]) -> dict[int, int]:
    """Returns the set of `tests` that each node passes, by its index."""
    if not tests or not parts.nodes:
        return {}
    attributes: dict[Any, Sequence[Any]] = {"side": list(parts.sides)} if parts.sides else {}
    attributes |= parts.node_attributes()
    # The reader takes only edges. So each node is written as an edge to a further vertex.
    count = len(parts.nodes)
    as_edge_tests = PatternTests([[_quote_numeric_column(test)] for test in tests], [])
    try:
        result = _evaluate(range(count), [count] * count, attributes, " ".join(tests), tests=as_edge_tests)
    except ValueError as error:
        raise ValueError(str(error).replace("the edges", "the nodes")) from None
    for warning in result.warnings():
        parts.remarks.append(
            warning._replace(text=re.sub(r"edge(?=s? without a number$)", "node", warning.text))
        )
    by_edge, _ = result.graph.test_outcomes() or ([], [])
    return dict(enumerate(by_edge))


def group_endpoints(parts: GraphParts, columns: str) -> list[str]:
    """Returns the group of each node. `columns` is "A,B": the edge attributes with the endpoints' groups."""
    if not parts.packed_edges:
        return [NO_COLOR] * len(parts.nodes)
    columns = ",".join(map(_quote_numeric_column, columns.split(",")))
    firsts, seconds = parts.endpoints[::2], parts.endpoints[1::2]
    result = _evaluate(firsts, seconds, parts.edge_attributes(), columns, groups=columns)
    parts.remarks += result.warnings()
    return _by_node(parts, result.graph, "groups")


def filter_and_color_edges(
    parts: GraphParts,
    directed: bool,
    where: Any,
    edge_colors: Any,
    endpoint_colors: str | None,
    combine: str | None,
    outcomes: Outcomes | None,
) -> None:
    """Drops the edges that fail `where`, and colours the rest. Repeated edges are merged, and loops dropped.

    `endpoint_colors` is "A,B": two expressions over the edge attributes, which colour an edge's first and
    second endpoint. `outcomes` receives those of its tests of the edges. Afterwards,
    `parts.edge_attributes` and `parts.edge_order` no longer line up with the edges.
    """
    attributes = dict(parts.edge_attributes())
    is_undirected = parts.edges_are_undirected or not directed

    # An attribute's name can look like a filter, and is then taken as the name.
    filters = None if isinstance(where, str) and where in attributes else filters_in(where)
    if filters is None:
        attributes[_WHERE_COLUMN] = _edge_mask(parts, where, attributes, is_undirected)
        filters = [f'"{_WHERE_COLUMN}"=true']
    filters = [_quote_numeric_column(condition) for condition in filters]

    # Colours that the edges already have must pass through the reader too, to stay lined up with the edges.
    keeps_old_colors = edge_colors is None and parts.edge_colors is not None
    if keeps_old_colors:
        attributes[_COLOR_COLUMN] = parts.edge_colors or []
        edge_colors = _COLOR_COLUMN
    elif edge_colors is not None and not isinstance(edge_colors, str):
        attributes[_COLOR_COLUMN] = _joining.edge_values(parts, "edge_colors", edge_colors, is_undirected)
        edge_colors = _COLOR_COLUMN
    if edge_colors:
        edge_colors = _color_expression(edge_colors, attributes)
    if endpoint_colors:
        endpoint_colors = ",".join(map(_quote_numeric_column, endpoint_colors.split(",")))

    if not parts.packed_edges:
        parts.edge_colors = None if edge_colors is None else []
        if endpoint_colors:
            parts.node_colors = [NO_COLOR] * len(parts.nodes)
        return

    edge_tests = (
        [list(map(_quote_numeric_column, test)) for test in outcomes.tests.of_edges] if outcomes else []
    )
    firsts, seconds = parts.endpoints[::2], parts.endpoints[1::2]
    if combine and is_undirected and parts.may_list_edges_twice:
        firsts, seconds, attributes = _without_mirror_images(firsts, seconds, attributes)
    graph, remarks = _evaluate(
        firsts,
        seconds,
        attributes,
        " ".join([*filters, *map(" ".join, edge_tests), edge_colors or "", endpoint_colors or ""]),
        where=filters,
        edge_colors=edge_colors,
        vertex_colors=endpoint_colors,
        directed=not is_undirected,
        combine=combine,
        tests=PatternTests(edge_tests, []),
    )
    parts.remarks += remarks
    if keeps_old_colors:
        # A colour such as "a|b" comes from an earlier merge of repeated edges, and is no mistake of the
        # user's.
        parts.remarks = [remark for remark in parts.remarks if remark.topic != "mixed colors"]
    # The reader numbers the vertices anew. Their labels are the indices in `parts.nodes`.
    node_of_vertex = list(map(int, graph.labels()))
    parts.packed_edges = pack([node_of_vertex[vertex] for vertex in unpack(graph.packed_edges())])
    if outcomes and (passed := graph.test_outcomes()):
        edges = zip(parts.endpoints[::2], parts.endpoints[1::2], strict=True)
        outcomes.by_edge = dict(zip(edges, passed[0], strict=True))
    _, _, parts.edge_colors = graph.sides_and_colors()
    if endpoint_colors:
        parts.node_colors = _by_node(parts, graph, "vertex_colors")


def _without_mirror_images(
    firsts: Sequence[int], seconds: Sequence[int], attributes: dict[Any, Sequence[Any]]
) -> tuple[Sequence[int], Sequence[int], dict[Any, Sequence[Any]]]:
    """Keeps one direction of each edge, if every edge is listed in both with the same attributes."""
    rows = list(zip(firsts, seconds, *map(to_list, attributes.values()), strict=True))
    # Values are compared as text, since they need not be hashable.
    cells = {(u, v): str(values) for u, v, *values in rows}
    if any(cells.get((v, u)) != text for (u, v), text in cells.items()):
        return firsts, seconds, attributes
    firsts, seconds, *columns = zip(*(row for row in rows if row[0] <= row[1]), strict=True)
    return firsts, seconds, dict(zip(attributes, columns, strict=True))


def _edge_mask(parts: GraphParts, where: Any, attributes: Attributes, is_undirected: bool) -> list[bool]:
    """Returns whether to keep each edge. `where` names a boolean attribute, or is a mapping or sequence."""
    if isinstance(where, str):
        values = _joining.named_attribute("where", where, attributes)
    else:
        values = _joining.edge_values(parts, "where", where, is_undirected)
    if invalid := [value for value in values if is_missing(value) or value not in (0, 1)]:
        raise ValueError(
            f"where is a test such as 'weight>0', or true or false for each edge, but one has {invalid[0]!r}"
        )
    return [bool(value) for value in values]


def _evaluate(
    firsts: Sequence[int], seconds: Sequence[int], attributes: Attributes, expressions: str, **options: Any
) -> ReadResult:
    """Reads the edges `(firsts[i], seconds[i])` and their `attributes` with the reader's `options`.

    `expressions` is the text of all filters and colour expressions in the options. To save time, only
    attributes whose names occur in it are written out.
    """

    def read(names: list[Any]) -> ReadResult:
        columns = [firsts, seconds, *(to_list(attributes[name]) for name in names)]
        header = [_FIRST_COLUMN, _SECOND_COLUMN, *names]
        graph, remarks = read_table(header, columns, input_format="edgelist", columns=[1, 2], **options)
        # The endpoint columns hold indices and not the user's nodes, so remarks about them would mislead.
        return ReadResult(graph, [remark for remark in remarks if remark.topic != "columns"])

    mentioned = [name for name in attributes if str(name).lower() in expressions.lower()]
    try:
        return read(mentioned)
    except ValueError:
        # Read again with all attributes, so that an error about an unknown name lists those that exist.
        return read(list(attributes))


def _by_node(
    parts: GraphParts, graph: _native.Graph, keyword: Literal["vertex_colors", "groups"]
) -> list[str]:
    """Returns each node's colour or group in `graph`, whose labels are some of the indices in `parts.nodes`."""
    values = graph.groups() if keyword == "groups" else graph.sides_and_colors()[1]
    value_of_node = dict(zip(map(int, graph.labels()), values or [], strict=True))
    return [value_of_node.get(node, NO_COLOR) for node in range(len(parts.nodes))]
