"""Recognises what kind of object the user passed as a graph, and converts it to `GraphParts`.

`GraphParts` is a list of nodes, the edges between their indices, and their attributes. networkx and igraph
graphs and plain iterables of edges are converted here; tables go on to `_edge_tables.py`, and arrays to
`_arrays.py`. `Graph` itself handles paths and other `Graph`s.

Where an input has two plausible readings, such as `[[0, 1, 2], [1, 2, 3]]` (two weighted edges, or three
edges by columns), the code raises or warns, and asks for `input_format`.
"""

import itertools
from collections.abc import Hashable, Iterable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from typing import Any

from . import _arrays, _native, _sides
from ._edge_tables import SourceTable, as_table, from_frame, from_table
from ._messages import Remark
from ._objects import is_instance, is_networkx_view, records_to_columns, to_list
from ._parts import EdgeOrder, GraphParts, PartsSource, pack

# The `repr`s of the cells of an unweighted adjacency matrix.
_ZERO_OR_ONE = {"0", "1", "0.0", "1.0", "True", "False"}


def to_parts(
    source: Any, input_format: str | None, columns: Any, bipartite: Any, needs_attributes: bool
) -> GraphParts:
    """Converts `source`. `input_format`, `columns` and `bipartite` are the keywords of `Graph`.

    Without `needs_attributes`, faster paths are taken whose edge attributes are absent or do not line up with
    the edges. The order of the tests matters: a frame is also array-like, and nearly every source is
    iterable.
    """
    if input_format not in (None, "edgelist", "edge_index", "matrix"):
        raise ValueError(
            f'input_format is "edgelist", "edge_index" or "matrix" but for a file, not {input_format!r}'
        )
    # Any other value of `bipartite` than True, False and None gives each node's side, and is applied later.
    is_bipartite = bipartite is True

    if isinstance(source, PartsSource):
        return source.to_parts()

    is_networkx = is_instance(source, "networkx", "Graph")
    if is_networkx or is_instance(source, "igraph", "Graph"):
        _reject_columns(columns)
        parts, side_attribute = (
            _from_networkx(source, needs_attributes) if is_networkx else _from_igraph(source)
        )
        if side_attribute and (bipartite is None or is_bipartite):
            _sides.set_sides_from_convention(parts, side_attribute, is_required=is_bipartite)
        return parts

    if table := as_table(source):
        return from_frame(source, table, input_format, columns, is_bipartite)

    if is_instance(source, "scipy.sparse", "sparray") or is_instance(source, "scipy.sparse", "spmatrix"):
        _reject_columns(columns)
        is_square = len(set(source.shape)) == 1
        if not is_square and input_format is None and not is_bipartite:
            raise ValueError(f"a matrix of the shape {source.shape} has two sides, so pass bipartite=True")
        return _arrays.from_matrix(source, is_bipartite)

    # An edge list with more than two columns has attributes, which the code for rows handles.
    if input_format == "edgelist" and is_instance(source, "numpy", "ndarray") and source.shape[1:] > (2,):
        source = list(map(tuple, source.tolist()))
    # An array of one dimension is a sequence of edges, such as a Series of tuples.
    if (hasattr(source, "__array__") and getattr(source, "ndim", 2) != 1) or input_format == "matrix":
        _reject_columns(columns)
        return _arrays.from_array(source, input_format, is_bipartite)

    # Iterating over a dict would give only its keys. networkx's `graph.edges` is a mapping too, but also a
    # set.
    is_dict = isinstance(source, Mapping) and not isinstance(source, AbstractSet)
    if is_dict or isinstance(source, bytes) or not isinstance(source, Iterable):
        raise TypeError(
            f"a graph cannot be built from {type(source).__name__}; help(graphlets.Graph) says from what"
        )
    if input_format == "edge_index" or (
        input_format is None and columns is None and _is_pair_of_endpoint_columns(source)
    ):
        first, second = source
        return _arrays.from_endpoint_columns(first, second, sort_integers=True)

    parts = _from_rows(source, input_format, columns, is_bipartite, needs_attributes)
    if isinstance(source, set | frozenset):
        parts.edge_order = EdgeOrder(unordered_reason="a set has no order")
        parts.node_order = "unordered"
    elif is_networkx_view(source):
        parts.edge_order = EdgeOrder(is_rearranged=True)
    return parts


def _reject_columns(columns: Any) -> None:
    """Raises if the keyword `columns` was given. For sources that have no columns to choose from."""
    if columns is not None:
        raise ValueError("columns are those of a file or a table")


def _from_networkx(graph: Any, needs_attributes: bool) -> tuple[GraphParts, str | None]:
    """Returns the parts, and the name of the node attribute that holds the two sides, if there is one."""
    indices = dict(zip(graph, itertools.count()))
    if needs_attributes:
        packed_edges = _native.number_edges(indices, graph.edges(data=True))
    else:
        # This is faster. It lists an undirected edge in both directions, and parallel edges once.
        packed_edges = _native.number_adjacency(indices, graph.adjacency())
    parts = GraphParts(
        list(indices),
        packed_edges,
        edge_attributes=lambda: records_to_columns(data for _, _, data in graph.edges(data=True)),
        node_attributes=lambda: records_to_columns(graph.nodes.values()),
        edges_are_undirected=needs_attributes and not graph.is_directed(),
        edge_order=EdgeOrder(is_rearranged=True),
    )
    return parts, "bipartite" if has_bipartite_attribute(graph, parts.nodes) else None


def has_bipartite_attribute(graph: Any, nodes: Sequence[Hashable]) -> bool:
    """Whether the first or the last of the `nodes` of a networkx `graph` has the attribute "bipartite".

    Looking at every node would slow down a call on many small graphs.
    """
    attributes = graph.nodes
    return bool(nodes) and ("bipartite" in attributes[nodes[0]] or "bipartite" in attributes[nodes[-1]])


def _from_igraph(graph: Any) -> tuple[GraphParts, str | None]:
    """Returns the parts, and the name of the node attribute that holds the two sides, if there is one.

    The nodes are the vertices' names if all have distinct ones, and otherwise their indices.
    """
    nodes: list[Hashable] = graph.vs["name"] if "name" in graph.vs.attributes() else []
    if len(set(nodes)) < graph.vcount() or None in nodes:
        nodes = list(range(graph.vcount()))
    parts = GraphParts(
        nodes,
        pack(itertools.chain.from_iterable(graph.get_edgelist())),
        edge_attributes=lambda: {name: graph.es[name] for name in graph.es.attributes()},
        node_attributes=lambda: {name: graph.vs[name] for name in graph.vs.attributes()},
        edges_are_undirected=not graph.is_directed(),
    )
    has_boolean_type = "type" in graph.vs.attributes() and set(map(type, graph.vs["type"])) == {bool}
    return parts, "type" if has_boolean_type else None


def _is_flat_sequence(value: Any) -> bool:
    """Whether `value` is a list, a tuple or an array of one dimension."""
    return isinstance(value, list | tuple) or (hasattr(value, "__array__") and getattr(value, "ndim", 1) == 1)


def _is_pair_of_endpoint_columns(source: Any) -> bool:
    """Whether `source` is (first endpoints, second endpoints), and not two edges. Raises if unclear."""
    if not isinstance(source, list | tuple) or len(source) != 2 or not all(map(_is_flat_sequence, source)):
        return False
    first, second = source
    length = len(first)
    is_named_tuple = hasattr(first, "_fields")
    if len(second) != length or is_named_tuple:
        return False
    # Two lists like [[0, 1], [1, 1]] could also be an adjacency matrix.
    if (
        length == 2
        and isinstance(source, list)
        and all(type(row) is list and set(map(repr, row)) <= _ZERO_OR_ONE for row in source)
    ):
        raise _arrays.ambiguity_error("these two lists")
    if all(hasattr(row, "__array__") for row in source):
        # Arrays of length 2 are columns if they come in a tuple, as from `np.nonzero`, or are Series.
        return length != 2 or isinstance(source, tuple) or hasattr(first, "name")
    # An edge has 2 to 4 items: (u, v), (u, v, weight) or (u, v, key, data). Items of mixed types suggest
    # edges.
    if length in (3, 4) and len({type(cell) for row in source for cell in row}) == 1:
        raise _arrays.ambiguity_error(f"two rows of {length}")
    return length not in (2, 3, 4)


def _from_rows(
    source: Any, input_format: str | None, columns: Any, bipartite: bool, needs_attributes: bool
) -> GraphParts:
    """Converts an iterable with one item per edge. The first item decides the form. Iterates only once."""
    iterator = iter(source)
    peeked = list(itertools.islice(iterator, 1))
    first_row = peeked[0] if peeked else ()
    rows = itertools.chain(peeked, iterator)

    # Dicts and named tuples are the records of a table.
    if isinstance(first_row, Mapping) or hasattr(first_row, "_fields"):
        fields = records_to_columns(row if isinstance(row, Mapping) else row._asdict() for row in rows)
        return from_table(SourceTable(list(fields), list(fields.values())), "edgelist", columns, bipartite)

    if (_is_flat_sequence(first_row) and len(first_row) > 2) or needs_attributes:
        parts = _from_rows_with_attributes(
            list(rows), input_format, columns, is_networkx_view(source), bipartite
        )
    else:
        _reject_columns(columns)
        parts = GraphParts.from_edges(rows)

    # Two pairs were read as two edges. Warn if they are arrays or a tuple of lists, which often hold columns.
    is_two_pairs = (
        isinstance(source, list | tuple)
        and len(source) == 2
        and _is_flat_sequence(first_row)
        and len(first_row) == 2
    )
    looks_like_columns = hasattr(first_row, "__array__") or (
        type(source) is tuple and type(first_row) is list
    )
    # [[a, b], [b, c]] has the same edges by rows as by columns, and needs no warning.
    if (
        is_two_pairs
        and looks_like_columns
        and input_format is None
        and parts.endpoints[1] != parts.endpoints[2]
    ):
        advice = 'give input_format="edgelist" if they are, or else "edge_index"'
        parts.remarks.append(
            Remark(f"these were read as two edges; {advice}", kind="two edges or two columns")
        )
    return parts


def _from_rows_with_attributes(
    rows: Sequence[Any], input_format: str | None, columns: Any, is_edge_view: bool, bipartite: bool
) -> GraphParts:
    """Converts rows such as (u, v), (u, v, dict), (u, v, key, dict) and (u, v, weight).

    `is_edge_view` says that the rows come from networkx, so that they certainly start with the endpoints.
    """
    # An entry is None for a row that is no flat sequence, such as a frozenset. That must then be a plain
    # pair.
    row_cells = [to_list(row) if _is_flat_sequence(row) else None for row in rows]
    row_dicts = [
        cells[-1] if cells and len(cells) > 2 and isinstance(cells[-1], Mapping) else None
        for cells in row_cells
    ]
    are_pairs_or_end_in_dicts = all(
        data is not None or not cells or len(cells) == 2
        for cells, data in zip(row_cells, row_dicts, strict=True)
    )
    if are_pairs_or_end_in_dicts or is_edge_view:
        _reject_columns(columns)
        parts = GraphParts.from_edges(
            cells[:2] if cells else row for row, cells in zip(rows, row_cells, strict=True)
        )
        # A last item that is no dict, as from `graph.edges(data="cost")`, is called "weight".
        weights = [{"weight": cells[-1]} if cells and len(cells) > 2 else {} for cells in row_cells]
        parts.edge_attributes = lambda: records_to_columns(
            weight if data is None else data for data, weight in zip(row_dicts, weights, strict=True)
        )
        return parts

    widths = {len(cells) if cells else 2 for cells in row_cells}
    if len(widths) > 1:
        raise TypeError(f"edges have one form, but these have {' and '.join(map(str, sorted(widths)))} items")
    return _from_wide_rows(rows[0], [cells for cells in row_cells if cells], input_format, columns, bipartite)


def _from_wide_rows(
    first_row: Any, rows: list[list[Any]], input_format: str | None, columns: Any, bipartite: bool
) -> GraphParts:
    """Converts `rows` of equal length that are no pairs: a table without a header, or a matrix.

    `first_row` is the first row as the user gave it. Tuples suggest edges, and lists or arrays may be a
    matrix.
    """
    width = len(rows[0])
    are_tuples = isinstance(first_row, tuple)
    if input_format is None and columns is None:
        if len(rows) == 1 and len(set(map(type, rows[0]))) == 1:
            raise TypeError(
                f'{first_row!r} need be no edge; if it is one with a weight or a key, give input_format="edgelist"'
            )
        is_numeric_square = width == len(rows) and all(
            isinstance(cell, int | float) for row in rows for cell in row
        )
        # Even tuples are taken for a matrix if, as edges, they would only join the nodes 0 and 1.
        if is_numeric_square and (not are_tuples or {cell for row in rows for cell in row[:2]} <= {0, 1}):
            return _arrays.from_array(rows, None, bipartite)
    table = SourceTable(list(range(width)), list(zip(*rows, strict=True)))
    return from_table(table, "edgelist" if len(rows) < 2 or are_tuples else input_format, columns, bipartite)
