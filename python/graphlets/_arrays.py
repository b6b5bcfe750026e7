"""Converts arrays and sparse matrices to `GraphParts` (nodes, and edges between their indices).

`GraphParts` takes its edges as `bytes` with two uint32 indices per edge, and its sides as a 1 or 2 per node.

An array has one of three *layouts*, which are the values of the keyword `input_format`. For the path 0-1-2-3:

    "edgelist"    "edge_index"    "matrix"
    0 1           0 1 2           0 1 0 0
    1 2           1 2 3           0 0 1 0
    2 3                           0 0 0 1
                                  0 0 0 0

Without the keyword, the array's shape decides. Two shapes are ambiguous: 2 by 2 fits every layout, and 3 by 3
could also be three edges with weights. Those raise an error unless something else settles the layout.

numpy and pandas are imported inside the functions, so that the `graphlets` command starts without them.
"""

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

from ._objects import is_instance, to_list, to_text
from ._parts import EdgeOrder, GraphParts
from ._sides import second_side_names

_AMBIGUOUS_SHAPES = ((2, 2), (3, 3))


def ambiguity_error(description: str) -> ValueError:
    """Returns the error that asks for `input_format`. `description` names the source."""
    return ValueError(
        f'{description} can be read in several ways; give input_format="edgelist" if the rows are edges, '
        '"edge_index" if the columns are, or "matrix"'
    )


def _array_shape(source: Any) -> tuple[int, ...]:
    """Returns the shape of an array, or of a DataFrame whose index equals its columns; otherwise ()."""
    is_square_frame = is_instance(source, "pandas", "DataFrame") and source.index.equals(source.columns)
    is_array = hasattr(source, "__array__") and not hasattr(source, "columns")
    return tuple(getattr(source, "shape", ())) if is_square_frame or is_array else ()


def has_ambiguous_shape(source: Any) -> bool:
    """Whether `source` is an array that is too small for its shape to decide its layout."""
    return _array_shape(source) in _AMBIGUOUS_SHAPES


def layout_from_shape(source: Any) -> str | None:
    """Returns the layout that the shape of `source` implies, or None if it implies none or is no array."""
    match _array_shape(source):
        case shape if shape in _AMBIGUOUS_SHAPES:
            return None
        case (height, width) if height == width:
            return "matrix"
        case (_, 2):
            return "edgelist"
        case (2, _):
            return "edge_index"
    return None


def layout_of_tiny_source(source: Any, other_layouts: Iterable[str | None] = ()) -> str | None:
    """Returns a layout for a tiny `source` that would be refused as ambiguous, or None if none is safe.

    A layout is safe if all other arrays of the same call have it (`other_layouts`), or if `source` looks like
    a single edge.
    """
    shape = _array_shape(source)
    known_layouts = set(other_layouts) - {None}
    if len(known_layouts) == 1 and (shape == (2, 2) or (shape == (3, 3) and "matrix" in known_layouts)):
        return known_layouts.pop()
    # A list of one tuple, such as [(u, v, weight)].
    if isinstance(source, list) and len(source) == 1 and isinstance(source[0], tuple):
        return "edgelist"

    if isinstance(source, list) and len(source) == 2 and all(type(row) is list for row in source):
        rows = source
    elif shape == (2, 2):
        rows = source.__array__().tolist()
    else:
        return None
    # In every layout, this is the one edge between 0 and 1.
    if rows == [[0, 1], [1, 0]]:
        return "matrix"
    # [[u, v], [v, u]] is the same edge by rows as by columns. With a zero, it could well be a matrix.
    if shape == (2, 2) and rows[0] == rows[1][::-1] and 0 not in rows[0]:
        return "edgelist"
    return None


def from_array(source: Any, input_format: str | None, bipartite: bool) -> GraphParts:
    """Converts anything that `numpy.asarray` accepts. With `bipartite`, any shape may be a matrix."""
    import numpy as np

    if np.ma.is_masked(source):
        raise ValueError("an array with masked cells must be filled or compressed first")
    array = np.asarray(source)
    # The dtype kinds are b for boolean, i and u for integers, and f for floats.
    is_numeric = array.dtype.kind in "biuf"
    layout = input_format or layout_from_shape(array)
    if input_format is None:
        if array.shape == (2, 2) and not is_numeric:
            layout = "edgelist"
        # Two rows of only 0 and 1 could be the matrix of a bipartite graph with two nodes on one side.
        is_binary = (
            layout == "edge_index" and array.shape[-1] > 2 and is_numeric and np.isin(array, (0, 1)).all()
        )
        if is_binary or (layout is None and array.shape in _AMBIGUOUS_SHAPES):
            raise ambiguity_error(f"an array of the shape {array.shape}")

    if layout == "matrix" or (layout is None and bipartite):
        return from_matrix(array, bipartite)
    if layout == "edgelist" and array.shape[1:] == (2,):
        return from_endpoint_columns(array[:, 0], array[:, 1])
    has_two_rows = array.ndim == 2 and len(array) == 2
    # Booleans and floats are read as an edge index only on request.
    if layout == "edge_index" and has_two_rows and (input_format or array.dtype.kind not in "bf"):
        return from_endpoint_columns(array[0], array[1], sort_integers=True)
    raise ValueError(
        "an array of edges has two columns, or two rows of integers, but this one has the shape "
        f'{array.shape}; try [:, :2], or input_format="matrix" for two sides'
    )


def from_endpoint_columns(first: Any, second: Any, *, sort_integers: bool = False) -> GraphParts:
    """Converts the edges `(first[i], second[i])`. The columns may be of any library, or plain sequences.

    The nodes are in the order of their first appearance. With `sort_integers`, integer nodes ascend instead.
    """
    import numpy as np
    import pandas as pd

    # A column that is no array stands in as a float here, and so takes the general path.
    first_array, second_array = (
        np.asarray(column if hasattr(column, "__array__") else 0.0) for column in (first, second)
    )
    # The fast path needs one integer dtype: stacking columns of two dtypes could change their values.
    if first_array.dtype == second_array.dtype and first_array.dtype.kind in "iu":
        indices, nodes = pd.factorize(
            np.column_stack((first_array, second_array)).ravel(), sort=sort_integers
        )
        return GraphParts(
            nodes.tolist(),
            indices.astype(np.uint32).tobytes(),
            node_order="explicit" if sort_integers else "first_seen",
        )
    parts = GraphParts.from_edges(zip(to_list(first), to_list(second), strict=True))
    if sort_integers and all(type(node) is int for node in parts.nodes):
        parts.replace_nodes(sorted(to_list(parts.nodes)), key=lambda node: node)
    return parts


class _NonzeroCells(NamedTuple):
    """The nonzero cells of a matrix, as three parallel arrays."""

    rows: Any
    columns: Any
    values: Any
    # For a sparse matrix, how the cells line up with its `data`.
    order: EdgeOrder | None


def _nonzero_cells(matrix: Any) -> _NonzeroCells:
    """Finds the nonzero cells of a dense or a sparse matrix. Several entries for one cell are added up."""
    if not hasattr(matrix, "tocoo"):
        rows, columns = matrix.nonzero()
        return _NonzeroCells(rows, columns, matrix[rows, columns], None)
    entries = matrix.tocoo(copy=True)
    summed = matrix.tocsr(copy=True)
    summed.sum_duplicates()
    if summed.nnz < entries.nnz:
        entries = summed.tocoo()
        order = EdgeOrder(unordered_reason="the matrix has several entries for one cell")
    elif matrix.format not in ("coo", "csr", "csc"):
        order = EdgeOrder(unordered_reason=f"a {matrix.format} matrix has its entries in no order")
    else:
        order = EdgeOrder(entry_is_edge=entries.data != 0)
    is_edge = entries.data != 0
    return _NonzeroCells(entries.row[is_edge], entries.col[is_edge], entries.data[is_edge], order)


def from_matrix(
    matrix: Any,
    bipartite: bool,
    row_names: list[Hashable] | None = None,
    column_names: list[Hashable] | None = None,
) -> GraphParts:
    """Converts a dense or sparse adjacency matrix. Each nonzero cell is an edge with the attribute "weight".

    Rows and columns are the same nodes if they have the same names, in any order; without names they count
    from 0. Otherwise, or with `bipartite`, the rows are the first side of a bipartite graph and the columns
    the second.
    """
    import numpy as np

    cells = _nonzero_cells(matrix) if matrix.ndim == 2 and matrix.dtype.kind in "biufc" else None
    if cells is None or np.isnan(cells.values).any():
        raise ValueError("an adjacency matrix has rows and columns of numbers, and no NaN")
    height, width = matrix.shape

    def edge_attributes() -> dict[str, list[Any]]:
        # Adding 0 turns booleans into integers.
        return {"weight": to_list(cells.values + 0)}

    may_be_one_side = height == width and not bipartite
    row_nodes = row_names or (column_names if may_be_one_side else None) or list(range(height))
    # Names are compared as text, since a frame from a CSV file has the rows 1, 2 and the columns "1", "2".
    row_of_name = {to_text(node): row for row, node in enumerate(row_nodes)}
    row_of_column = [row_of_name.get(to_text(node)) for node in column_names or range(width)]
    if len(set(row_nodes)) < height or len(set(column_names or range(width))) < width:
        raise ValueError("an adjacency matrix names each row and each column once")

    if may_be_one_side and None not in row_of_column:
        edges = np.column_stack((cells.rows, np.array(row_of_column, np.uint32)[cells.columns]))
        return GraphParts(
            row_nodes,
            edges.astype(np.uint32).tobytes(),
            edge_attributes,
            edge_order=cells.order,
            may_list_edges_twice=True,
        )

    if column_names and not bipartite and row_of_column != [None] * width:
        raise ValueError(
            "the rows and the columns share only some names; if they are two sides, pass bipartite=True"
        )
    # The nodes of the columns follow those of the rows. A name that a row has too gets the suffix ":2".
    column_nodes = second_side_names(column_names or range(height, height + width), row_nodes)
    edges = np.column_stack((cells.rows, cells.columns + height))
    return GraphParts(
        row_nodes + column_nodes,
        edges.astype(np.uint32).tobytes(),
        edge_attributes,
        sides=bytes([1] * height + [2] * width),
        edge_order=cells.order,
    )
