"""Sides, thresholds and colours: from the name of a value, a mapping or a sequence, to marks on a graph's parts."""

import re
from array import array
from collections.abc import Sequence
from typing import Any

from . import _joining, _native
from ._arrays import second_names
from ._parts import Parts, Values, is_missing, listed
from ._reading import Read, read_table

# The names of the columns that are no value of the source's.
_FIRST, _SECOND, _KEPT, _COLOR = (f"<{name}>" for name in ("first", "second", "where", "color"))


def _by_label(spelled: str) -> str:
    """A value or a test in which a number is a column's label, and not its place."""
    return re.sub(r"^(\s*(?:abs\(|sign\()?\s*)(\d+)(?=\s*(?:[)=!<>]|in |$))", r'\1"\2"', spelled)


def tests_in(where: Any) -> list[str] | None:
    """The tests that `where` spells out, unless it is a name, a mapping or a sequence of truths."""
    tests = [] if where is None else [where] if isinstance(where, str) else where
    is_spelled = isinstance(tests, list | tuple) and all(
        isinstance(test, str) and ({*test} & {*"=<>"} or " in " in test) for test in tests
    )
    return list(tests) if is_spelled else None


def _named(keyword: str, name: str, values: Values) -> list[Any]:
    if name not in values:
        raise ValueError(f"{keyword} names {name!r}, but the values are {list(values)}")
    return listed(values[name])


def _set_sides(parts: Parts, values: list[Any]) -> None:
    kinds = sorted(set(values), key=str)
    if len(kinds) > 2 or any(map(is_missing, kinds)):
        raise ValueError(f"every node is on one of two sides, but these have {kinds[:5]}")
    sides = bytes(1 + kinds.index(value) for value in values)
    for first, second in zip(parts.ends[::2], parts.ends[1::2], strict=True):
        if sides[first] == sides[second] and first != second:
            raise ValueError(f"the edge {(parts.nodes[first], parts.nodes[second])} lies within one side")
    parts.sides = sides


def heed_mark(parts: Parts, name: str, is_needed: bool) -> None:
    """Take the sides from the attribute with which a library marks them."""
    try:
        _set_sides(parts, listed(parts.node_values()[name]))
    except ValueError as error:
        if is_needed:
            raise
        parts.doubts.append(f"the shuffles mix the sides that the attribute {name!r} marks, since {error}")


def separate_ends(parts: Parts) -> None:
    """Make a side of the first ends, and one of the second."""
    ends = array("I", parts.ends)
    firsts, seconds = set(ends[::2]), set(ends[1::2])
    shared = sorted(firsts & seconds)
    if shared and (parts.is_two_way or parts.node_values is not dict or parts.node_colors):
        raise ValueError(
            "this graph does not tell its sides, so give bipartite an attribute, a mapping or a sequence"
        )
    twins = {place: len(parts.nodes) + nth for nth, place in enumerate(shared)}
    ends[1::2] = array("I", [twins.get(place, place) for place in ends[1::2]])
    parts.sides = bytes(
        [1 + (place in seconds and place not in firsts) for place in range(len(parts.nodes))]
        + [2] * len(shared)
    )
    parts.pairs, parts.nodes = (
        ends.tobytes(),
        parts.nodes + second_names([parts.nodes[place] for place in shared], parts.nodes),
    )


def give_sides(parts: Parts, keyword: str, given: Any) -> None:
    """Take them from one of two values for each node."""
    is_name = isinstance(given, str)
    _set_sides(
        parts,
        _named(keyword, given, parts.node_values()) if is_name else _joining.of_nodes(parts, keyword, given),
    )


def _read(
    parts: Parts, ends: Sequence[Sequence[int]], values: Values, spelled: str, **options: Any
) -> _native.Graph:
    """Has the reader apply the `options` to the `values` that are `spelled` in them. An error lists all."""

    def read(names: list[Any]) -> Read:
        columns = [*ends, *(listed(values[name]) for name in names)]
        return read_table(
            [_FIRST, _SECOND, *names], columns, input_format="edgelist", columns=[1, 2], **options
        )

    needed = [name for name in values if str(name).lower() in spelled.lower()]
    try:
        graph, remarks = read(needed)
    except ValueError:
        graph, remarks = read(list(values))
    parts.remarks += remarks
    return graph


def _take_node_colors(parts: Parts, graph: _native.Graph) -> None:
    colors = dict(zip(map(int, graph.labels()), graph.marks()[1] or [], strict=True))
    parts.node_colors = [colors.get(place, "?") for place in range(len(parts.nodes))]


def color_nodes(parts: Parts, given: Any) -> None:
    """By a value of theirs. Each node is a loop to the reader, which colours its end."""
    places, values = range(len(parts.nodes)), {"side": list(parts.sides)} if parts.sides else {}
    if isinstance(given, str):
        values |= parts.node_values()
        name = f'"{given}"' if given in values else _by_label(given)
    else:
        values, name = {_COLOR: _joining.of_nodes(parts, "vertex_colors", given)}, _COLOR
    known, parts.node_colors = len(parts.remarks), []
    if not parts.nodes:
        return
    try:
        _take_node_colors(parts, _read(parts, [places, places], values, name, vertex_colors=f"{name},{name}"))
    except ValueError as error:
        raise ValueError(str(error).replace("the edges", "the nodes")) from None
    parts.remarks[known:] = [remark for remark in parts.remarks[known:] if remark.is_warning]


def apply_to_edges(
    parts: Parts, directed: bool, where: Any, colors: Any, end_colors: str | None, combine: str | None
) -> None:
    """Keep the edges that pass, colour them, and colour their ends by two of their values."""
    values = dict(parts.edge_values())
    tests = None if isinstance(where, str) and where in values else tests_in(where)
    is_symmetric = parts.is_two_way or not directed
    if tests is None:
        is_name = isinstance(where, str)
        truths = (
            _named("where", where, values)
            if is_name
            else _joining.of_edges(parts, "where", where, is_symmetric)
        )
        if odd := [truth for truth in truths if is_missing(truth) or truth not in (0, 1)]:
            raise ValueError(
                f"where is a test such as 'weight>0', or true or false for each edge, but one has {odd[0]!r}"
            )
        values[_KEPT], tests = [bool(truth) for truth in truths], [f'"{_KEPT}"=true']
    are_kept = colors is None and parts.edge_colors is not None
    if are_kept:
        values[_COLOR], colors = parts.edge_colors or [], _COLOR
    elif colors is not None and not isinstance(colors, str):
        values[_COLOR], colors = _joining.of_edges(parts, "edge_colors", colors, is_symmetric), _COLOR
    colors = colors and (f'"{colors}"' if colors in values else _by_label(colors))
    tests, end_colors = (
        list(map(_by_label, tests)),
        end_colors and ",".join(map(_by_label, end_colors.split(","))),
    )
    if not parts.pairs:
        parts.edge_colors = None if colors is None else []
        parts.node_colors = ["?"] * len(parts.nodes) if end_colors else parts.node_colors
        return
    spelled = " ".join([*tests, colors or "", end_colors or ""])
    options = {
        "where": tests,
        "edge_colors": colors,
        "vertex_colors": end_colors,
        "directed": not is_symmetric,
        "combine": combine,
    }
    graph = _read(parts, [parts.ends[::2], parts.ends[1::2]], values, spelled, **options)
    # Colours that were mixed before are no slip.
    parts.remarks = [remark for remark in parts.remarks if not are_kept or remark.topic != "mixed colors"]
    places = list(map(int, graph.labels()))
    parts.pairs = array("I", [places[end] for end in memoryview(graph.edges()).cast("I")]).tobytes()
    parts.edge_colors = graph.marks()[2]
    if end_colors:
        _take_node_colors(parts, graph)
