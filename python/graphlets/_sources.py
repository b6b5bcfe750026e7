"""Telling what sort of graph an object is, and taking it apart."""

import itertools
from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from typing import Any

from . import _arrays, _native, _values
from ._edge_tables import Table, of_frame, of_table, table_of
from ._messages import Remark
from ._parts import EdgeOrder, Parts, by_name, is_a, listed


def take_apart(
    source: Any, input_format: str | None, columns: Any, bipartite: Any, has_values: bool
) -> Parts:
    """The parts of a source that is no file. Only one that `has_values` is sure to keep those of its edges."""
    if input_format not in (None, "edgelist", "edge_index", "matrix"):
        raise ValueError(
            f'input_format is "edgelist", "edge_index" or "matrix" but for a file, not {input_format!r}'
        )
    if is_a(source, "networkx", "Graph") or is_a(source, "igraph", "Graph"):
        _refuse_columns(columns)
        parts, mark = (
            _of_networkx(source, has_values) if is_a(source, "networkx", "Graph") else _of_igraph(source)
        )
        if mark and (bipartite is None or bipartite is True):
            _values.heed_mark(parts, mark, bipartite is True)
        return parts
    if table := table_of(source):
        return of_frame(source, table, input_format, columns, bipartite is True)
    if is_a(source, "scipy.sparse", "sparray") or is_a(source, "scipy.sparse", "spmatrix"):
        _refuse_columns(columns)
        if len(set(source.shape)) > 1 and input_format is None and bipartite is not True:
            raise ValueError(f"a matrix of the shape {source.shape} has two sides, so pass bipartite=True")
        return _arrays.of_matrix(source, bipartite is True)
    if input_format == "edgelist" and is_a(source, "numpy", "ndarray") and source.shape[1:] > (2,):
        source = list(map(tuple, source.tolist()))
    if hasattr(source, "__array__") and getattr(source, "ndim", 2) != 1 or input_format == "matrix":
        _refuse_columns(columns)
        return _arrays.of_array(source, input_format, bipartite is True)
    # A dict would give only its keys. The edges of networkx are a mapping too, but also a set.
    is_dict = isinstance(source, Mapping) and not isinstance(source, AbstractSet)
    if is_dict or isinstance(source, bytes) or not isinstance(source, Iterable):
        raise TypeError(
            f"a graph cannot be built from {type(source).__name__}; help(graphlets.Graph) says from what"
        )
    if input_format == "edge_index" or (
        input_format is None and columns is None and _are_two_columns(source)
    ):
        first, second = source
        return _arrays.of_ends(first, second, ascending=True)
    parts = _of_rows(source, input_format, columns, bipartite is True, has_values)
    if isinstance(source, set | frozenset):
        parts.edge_order, parts.node_order = EdgeOrder("a set has no order"), "none"
    return parts


def _refuse_columns(columns: Any) -> None:
    if columns is not None:
        raise ValueError("columns are those of a file or a table")


def _of_networkx(graph: Any, has_values: bool) -> tuple[Parts, str | None]:
    places = dict(zip(graph, itertools.count()))
    if has_values:
        pairs = _native.number_edges(places, graph.edges(data=True))
    else:
        pairs = _native.number_lists(places, graph.adjacency())
    parts = Parts(list(places), pairs, is_two_way=has_values and not graph.is_directed())
    parts.edge_values = lambda: by_name(data for _, _, data in graph.edges(data=True))
    parts.node_values = lambda: by_name(graph.nodes.values())
    return parts, "bipartite" if is_marked(graph, parts.nodes) else None


def is_marked(graph: Any, nodes: Sequence[Hashable]) -> bool:
    """Whether a networkx graph marks two sides. A look at all its `nodes` would slow a batch of small graphs."""
    values = graph.nodes
    return bool(nodes) and ("bipartite" in values[nodes[0]] or "bipartite" in values[nodes[-1]])


def _of_igraph(graph: Any) -> tuple[Parts, str | None]:
    nodes: list[Hashable] = graph.vs["name"] if "name" in graph.vs.attributes() else []
    if len(set(nodes)) < graph.vcount() or None in nodes:
        nodes = list(range(graph.vcount()))
    pairs = array("I", itertools.chain.from_iterable(graph.get_edgelist())).tobytes()
    parts = Parts(nodes, pairs, is_two_way=not graph.is_directed())
    parts.edge_values = lambda: {name: graph.es[name] for name in graph.es.attributes()}
    parts.node_values = lambda: {name: graph.vs[name] for name in graph.vs.attributes()}
    has_type = "type" in graph.vs.attributes() and set(map(type, graph.vs["type"])) == {bool}
    return parts, "type" if has_type else None


def _is_row(row: Any) -> bool:
    return isinstance(row, list | tuple) or (hasattr(row, "__array__") and getattr(row, "ndim", 1) == 1)


def _are_two_columns(source: Any) -> bool:
    """Whether it is the first ends and the second ends, and not two edges."""
    if not isinstance(source, list | tuple) or len(source) != 2 or not all(map(_is_row, source)):
        return False
    first, second = source
    length, are_arrays = len(first), all(hasattr(row, "__array__") for row in source)
    if len(second) != length or hasattr(first, "_fields"):
        return False
    if (
        length == 2
        and isinstance(source, list)
        and all(
            type(row) is list and {*map(repr, row)} <= {*"01", "0.0", "1.0", "True", "False"}
            for row in source
        )
    ):
        raise _arrays.ambiguous("these two lists")
    if are_arrays:
        return length != 2 or isinstance(source, tuple) or hasattr(first, "name")
    if length in (3, 4) and len({type(cell) for row in source for cell in row}) == 1:
        raise _arrays.ambiguous(f"two rows of {length}")
    return length not in (2, 3, 4)


def _of_rows(source: Any, input_format: str | None, columns: Any, bipartite: bool, has_values: bool) -> Parts:
    rest = iter(source)
    opening = list(itertools.islice(rest, 1))
    first, rows = opening[0] if opening else (), itertools.chain(opening, rest)
    if isinstance(first, Mapping) or hasattr(first, "_fields"):
        values = by_name(row if isinstance(row, Mapping) else row._asdict() for row in rows)
        return of_table(Table(list(values), list(values.values())), "edgelist", columns, bipartite)
    if _is_row(first) and len(first) > 2 or has_values:
        is_view = type(source).__module__.startswith("networkx")
        parts = _of_wide_rows(
            list(rows), "edgelist" if is_view else input_format, columns, is_view, bipartite
        )
    else:
        _refuse_columns(columns)
        parts = Parts.of_edges(rows)
    are_two = isinstance(source, list | tuple) and len(source) == 2 and _is_row(first) and len(first) == 2
    are_like_columns = hasattr(first, "__array__") or (type(source), type(first)) == (tuple, list)
    if are_two and are_like_columns and input_format is None and parts.ends[1] != parts.ends[2]:
        advice = 'give input_format="edgelist" if they are, or else "edge_index"'
        parts.remarks.append(Remark(f"these were read as two edges; {advice}"))
    return parts


def _of_wide_rows(
    rows: Sequence[Any], input_format: str | None, columns: Any, is_view: bool, bipartite: bool
) -> Parts:
    """From rows such as (u, v), (u, v, data), (u, v, key, data) and (u, v, weight)."""
    cells = [listed(row) if _is_row(row) else None for row in rows]
    widths = {len(row) if row else 2 for row in cells}
    data = [row[-1] if row and len(row) > 2 and isinstance(row[-1], Mapping) else None for row in cells]
    if (
        all(own is not None or not row or len(row) == 2 for row, own in zip(cells, data, strict=True))
        or is_view
    ):
        _refuse_columns(columns)
        parts = Parts.of_edges(own[:2] if own else row for row, own in zip(rows, cells, strict=True))
        weights = [{"weight": row[-1]} if row and len(row) > 2 else {} for row in cells]
        parts.edge_values = lambda: by_name(
            weight if own is None else own for own, weight in zip(data, weights, strict=True)
        )
        return parts
    whole = [row for row in cells if row]
    if len(widths) > 1:
        raise TypeError(f"edges have one form, but these have {' and '.join(map(str, sorted(widths)))} items")
    if input_format is None and columns is None:
        if len(whole) == 1 and len(set(map(type, whole[0]))) == 1:
            raise TypeError(
                f'{rows[0]!r} need be no edge; if it is one with a weight or a key, give input_format="edgelist"'
            )
        is_square = widths == {len(whole)} and all(
            isinstance(cell, int | float) for row in whole for cell in row
        )
        if is_square and (
            not isinstance(rows[0], tuple) or {cell for row in whole for cell in row[:2]} <= {0, 1}
        ):
            return _arrays.of_array(whole, None, bipartite)
    table = Table(list(range(len(whole[0]))), list(zip(*whole, strict=True)))
    return of_table(
        table,
        "edgelist" if len(whole) < 2 or isinstance(rows[0], tuple) else input_format,
        columns,
        bipartite,
    )
