"""Arrays: edges as rows or as columns, and adjacency matrices."""

from collections.abc import Hashable, Iterable
from typing import Any

from ._parts import EdgeOrder, Parts, is_a, listed, text


def ambiguous(what: str) -> ValueError:
    """The refusal to guess."""
    return ValueError(
        f'{what} can be read in several ways; give input_format="edgelist" if the rows are edges, '
        '"edge_index" if the columns are, or "matrix"'
    )


def _shape(source: Any) -> tuple[int, ...]:
    """That of an array, or of a frame that may be an adjacency matrix."""
    is_square_frame = is_a(source, "pandas", "DataFrame") and source.index.equals(source.columns)
    is_array = hasattr(source, "__array__") and not hasattr(source, "columns")
    return tuple(getattr(source, "shape", ())) if is_square_frame or is_array else ()


def is_ambiguous(source: Any) -> bool:
    """Whether it is an array too small for its shape to tell its layout."""
    return _shape(source) in ((2, 2), (3, 3))


def layout_of(source: Any) -> str | None:
    """The `input_format` that the shape of an array settles."""
    match _shape(source):
        case (2, 2) | (3, 3):
            return None
        case (height, width) if height == width:
            return "matrix"
        case (_, 2):
            return "edgelist"
        case (2, _):
            return "edge_index"
    return None


def settled(source: Any, others: Iterable[str | None] = ()) -> str | None:
    """The `input_format` of a tiny `source`, if the layouts of `others` tell, or it is one edge in any reading."""
    shape, known = _shape(source), set(others) - {None}
    if len(known) == 1 and (shape == (2, 2) or (shape == (3, 3) and "matrix" in known)):
        return known.pop()
    if isinstance(source, list) and len(source) == 1 and isinstance(source[0], tuple):
        return "edgelist"
    is_nested = isinstance(source, list) and len(source) == 2 and all(type(row) is list for row in source)
    rows = source if is_nested else source.__array__().tolist() if shape == (2, 2) else None
    if rows == [[0, 1], [1, 0]]:
        return "matrix"
    return "edgelist" if shape == (2, 2) and rows and rows[0] == rows[1][::-1] and 0 not in rows[0] else None


def of_ends(first: Any, second: Any, *, ascending: bool = False) -> Parts:
    """From two columns. Integers come in the order of the edges, unless they are to be `ascending`."""
    import numpy as np
    import pandas as pd

    # Columns of two types would be converted to one, which can change their nodes.
    one, other = (np.asarray(ends if hasattr(ends, "__array__") else 0.0) for ends in (first, second))
    if one.dtype != other.dtype or one.dtype.kind not in "iu":
        parts = Parts.of_edges(zip(listed(first), listed(second), strict=True))
        if ascending and all(type(node) is int for node in parts.nodes):
            parts.fix_nodes(sorted(listed(parts.nodes)), lambda node: node)
        return parts
    places, nodes = pd.factorize(np.column_stack((one, other)).ravel(), sort=ascending)
    return Parts(
        nodes.tolist(), places.astype(np.uint32).tobytes(), node_order="own" if ascending else "edges"
    )


def _entries(matrix: Any) -> tuple[Any, Any, Any, EdgeOrder | None]:
    """The rows, the columns and the values of the cells that are not zero. Those of a sparse matrix are in the order of its `data`."""
    if not hasattr(matrix, "tocoo"):
        rows, columns = matrix.nonzero()
        return rows, columns, matrix[rows, columns], None
    stored, summed = matrix.tocoo(copy=True), matrix.tocsr(copy=True)
    summed.sum_duplicates()
    order = EdgeOrder(are_edges=stored.data != 0)
    if summed.nnz < stored.nnz:
        stored, order = summed.tocoo(), EdgeOrder("the matrix has several entries for one cell")
    elif matrix.format not in ("coo", "csr", "csc"):
        order = EdgeOrder(f"a {matrix.format} matrix has its entries in no order")
    are_edges = stored.data != 0
    return stored.row[are_edges], stored.col[are_edges], stored.data[are_edges], order


def of_matrix(
    matrix: Any, bipartite: bool, rows: list[Hashable] | None = None, columns: list[Hashable] | None = None
) -> Parts:
    """From a matrix, whose `rows` and `columns` may have names. It has two sides if those differ, or it is not square."""
    import numpy as np

    entries = _entries(matrix) if matrix.ndim == 2 and matrix.dtype.kind in "biufc" else None
    if entries is None or np.isnan(entries[2]).any():
        raise ValueError("an adjacency matrix has rows and columns of numbers, and no NaN")
    (height, width), (first, second, cells, order) = matrix.shape, entries

    def weights() -> dict[str, list[Any]]:
        return {"weight": listed(cells + 0)}

    nodes = rows or (columns if height == width and not bipartite else None) or list(range(height))
    places = {text(node): place for place, node in enumerate(nodes)}
    shared = [places.get(text(node)) for node in columns or range(width)]
    if len(set(nodes)) < height or len(set(columns or range(width))) < width:
        raise ValueError("an adjacency matrix names each row and each column once")
    if not bipartite and height == width and None not in shared:
        ends = np.column_stack((first, np.array(shared, np.uint32)[second]))
        return Parts(nodes, ends.astype(np.uint32).tobytes(), weights, edge_order=order)
    if columns and not bipartite and shared != [None] * width:
        raise ValueError(
            "the rows and the columns share only some names; if they are two sides, pass bipartite=True"
        )
    others = second_names(columns, nodes) if columns else second_names(range(height, height + width), nodes)
    pairs = np.column_stack((first, second + height)).astype(np.uint32).tobytes()
    return Parts(nodes + others, pairs, weights, sides=bytes([1] * height + [2] * width), edge_order=order)


def second_names(nodes: Iterable[Hashable], firsts: Iterable[Hashable]) -> list[Hashable]:
    """The `nodes` of a second side. Those that the first has too get a name as in the command."""
    names, firsts = list(nodes), set(firsts)
    taken = firsts | set(names)
    for place, name in enumerate(names):
        while name in firsts and names[place] in taken:
            names[place] = f"{names[place]}:2"
        taken.add(names[place])
    return names


def of_array(source: Any, input_format: str | None, bipartite: bool) -> Parts:
    """From anything that numpy takes."""
    import numpy as np

    if np.ma.is_masked(source):
        raise ValueError("an array with masked cells must be filled or compressed first")
    array = np.asarray(source)
    is_numeric, layout = array.dtype.kind in "biuf", input_format or layout_of(array)
    if input_format is None and array.shape == (2, 2) and not is_numeric:
        layout = "edgelist"
    # Three rows of three could be edges with their weights, and two rows of 0 and 1 a side of two nodes.
    is_binary = layout == "edge_index" and array.shape[-1] > 2 and is_numeric and np.isin(array, (0, 1)).all()
    if input_format is None and (is_binary or (layout is None and array.shape in ((2, 2), (3, 3)))):
        raise ambiguous(f"an array of the shape {array.shape}")
    if layout == "matrix" or (layout is None and bipartite):
        return of_matrix(array, bipartite)
    if layout == "edgelist" and array.shape[1:] == (2,):
        return of_ends(array[:, 0], array[:, 1])
    if (
        layout == "edge_index"
        and array.ndim == 2
        and len(array) == 2
        and (input_format or array.dtype.kind not in "bf")
    ):
        return of_ends(array[0], array[1], ascending=True)
    raise ValueError(
        f"an array of edges has two columns, or two rows of integers, but this one has the shape {array.shape}; "
        'try [:, :2], or input_format="matrix" for two sides'
    )
