"""Converts tables (frames of pandas, polars or pyarrow, and structured arrays) to `GraphParts`.

A table is an edge list, with a row per edge and two *endpoint columns*, or an adjacency matrix. To decide as
the command would for the same file, the first rows are *probed*: given as text to the Rust reader, which
reports the endpoint columns that it chose, and its warnings. The graph itself is then built from the original
columns, so that the nodes stay the user's objects.
"""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from . import _arrays
from ._messages import Remark
from ._objects import is_instance, to_list, to_text
from ._parts import EdgeOrder, GraphParts
from ._reading import ReadResult, read_table

# A probe reads this many rows of a table.
_PROBED_ROWS = 20_000
# Of a frame that is known to be an adjacency matrix, a probe reads this many rows and columns.
_PROBED_MATRIX_SIZE = 200
# A probe cuts a cell to this many characters.
_MAX_PROBED_CELL_LENGTH = 1000

# A square frame without names needs this many rows to be taken for a matrix. With fewer, it could be edges.
_MIN_UNNAMED_MATRIX_SIZE = 4

# These exact names win over longer ones that the reader would accept as readily, such as source_id.
_ENDPOINT_NAMES = [("source", "target"), ("from", "to")]

# The names that polars (column_0) and numpy (f0) make up for the columns of an array.
_GENERATED_NAME = re.compile(r"(column_|f)\d+")


@dataclass
class SourceTable:
    """A table of any library, as a list of columns."""

    names: list[Any]
    columns: list[Any]
    # The number of leading columns that are levels of a pandas index. The others are the *data columns*.
    index_levels: int = 0
    # The whole index of a pandas frame.
    row_keys: Sequence[Hashable] | None = None

    @property
    def has_header(self) -> bool:
        """Whether the columns have real names, and not just 0, 1, 2, ..."""
        return self.index_levels > 0 or self.names != list(range(len(self.names)))

    def probe(
        self, column_order: Sequence[int], input_format: str | None, endpoints: list[int] | None = None
    ) -> ReadResult:
        """Has the reader read the first rows, with the columns arranged in `column_order`.

        `endpoints` fixes the endpoint columns. These, and those in the result, are positions in
        `column_order`, from 0. The result has no endpoint columns if the reader took the table for a matrix.
        """
        cells = [
            [_probe_cell(cell) for cell in to_list(self.columns[column][:_PROBED_ROWS])]
            for column in column_order
        ]
        # A name stays the user's object where it can, because messages show its `repr`.
        names = [self.names[column] for column in column_order]
        header = [name if _probe_cell(name) == to_text(name) else _probe_cell(name) for name in names]
        return read_table(
            header if self.has_header else None,
            cells,
            input_format=input_format,
            columns=[column + 1 for column in endpoints] if endpoints else None,
            directed=True,
        )

    def probed_endpoints(self, column_order: Sequence[int]) -> set[int]:
        """Returns the columns that the reader takes for the endpoints when given them in `column_order`."""
        positions = self.probe(column_order, "edgelist").graph.endpoint_columns() or ()
        return {column_order[position] for position in positions}


def _probe_cell(cell: Any) -> Any:
    """Returns a stand-in for `cell` that the reader accepts.

    Any object can be a node, but a label in a file cannot be blank, huge, or span several lines.
    """
    if isinstance(cell, int | float):
        return cell
    text = to_text(cell)
    is_blank = isinstance(cell, str) and not text.strip()
    if is_blank or len(text) > _MAX_PROBED_CELL_LENGTH or not text.isprintable():
        return ascii(text[:_MAX_PROBED_CELL_LENGTH])
    return text


def as_table(source: Any) -> SourceTable | None:
    """Returns the columns of `source`, or None if it is no table."""
    # A numeric Series with a MultiIndex, as from `groupby(["source", "target"]).size()`, is a weighted edge
    # list.
    if is_instance(source, "pandas", "Series") and source.index.nlevels > 1 and source.dtype.kind in "biuf":
        source = source.to_frame("weight" if source.name is None else source.name)
    if is_instance(source, "pandas", "DataFrame"):
        return _pandas_table(source)
    # The names are in `dtype.names` for numpy, in `column_names` for pyarrow, and in `columns` for polars.
    field_names = getattr(getattr(source, "dtype", None), "names", None)
    names = field_names or getattr(source, "column_names", None) or getattr(source, "columns", None)
    if names is None or callable(names):
        return None
    return SourceTable(list(names), [source[name] for name in names])


def _pandas_table(frame: Any) -> SourceTable:
    """Returns the columns of a pandas DataFrame, after those levels of its index that may hold nodes."""
    index = frame.index
    width = frame.shape[1]
    # An index of non-integers beside three or more columns may name the rows of a matrix.
    may_name_rows = index.nlevels == 1 and width > 2 and index.dtype.kind not in "iu"
    names = []
    columns = []
    for level, name in enumerate(index.names):
        # Otherwise an unnamed level is left out, unless the frame has too few columns for an edge.
        if name is not None or may_name_rows or width < 2:
            default_name = "" if may_name_rows else f"level_{level}"
            names.append(default_name if name is None else name)
            columns.append(index.get_level_values(level))
    data_columns = [column.reset_index(drop=True) for _, column in frame.items()]
    return SourceTable(names + to_list(frame.columns), columns + data_columns, len(columns), index)


def from_frame(
    frame: Any, table: SourceTable, input_format: str | None, columns: Any, bipartite: bool
) -> GraphParts:
    """Converts `frame`, where `table` is `as_table(frame)`. The other parameters are keywords of `Graph`.

    This handles pandas frames that are matrices with their row names in the index, and leaves the rest to
    `from_table`.
    """
    if columns is None and {"shape", "count", "edges"} <= set(table.names):
        raise TypeError("this is a census, and no graph; give the graph that it was taken from")
    if not is_instance(frame, "pandas", "DataFrame") or columns is not None:
        return from_table(table, input_format, columns, bipartite)

    if input_format in (None, "matrix") and _has_permuted_integer_labels(frame):
        if input_format == "matrix" or table.has_header:
            return _from_indexed_matrix(frame, table, bipartite)
        # Columns that count from 0 may also be those of an edge list, whose rows were sorted.
        aligned = _pandas_table(frame.loc[frame.columns])
        if not aligned.probe(range(len(frame)), None).graph.endpoint_columns():
            if len(frame) < _MIN_UNNAMED_MATRIX_SIZE:
                raise _arrays.ambiguity_error("a DataFrame whose index is its columns")
            return _from_indexed_matrix(frame, table, bipartite)

    if input_format == "matrix":
        index_names_rows = (
            table.index_levels > 0 or frame.index.dtype.kind not in "iu" or frame.index.equals(frame.columns)
        )
        if index_names_rows:
            return _from_indexed_matrix(frame, table, bipartite)
    elif input_format is None and len(frame) > 0 and frame.index.equals(frame.columns):
        if table.has_header:
            parts = _from_indexed_matrix(frame, table, bipartite)
            # Warn if nearly all pairs are edges, as in a correlation matrix that still needs a threshold.
            corner = frame.iloc[:_PROBED_MATRIX_SIZE, :_PROBED_MATRIX_SIZE]
            probe = read_table(None, corner.to_numpy(float).T.tolist(), input_format="matrix")
            parts.remarks += [
                remark._replace(is_warning=True) for remark in probe.remarks_about("completeness")
            ]
            return parts
        # Rows and columns both count from 0, which they also do in an edge list that happens to be square.
        if (
            len(frame) < _MIN_UNNAMED_MATRIX_SIZE
            or table.probe(range(len(frame)), None).graph.endpoint_columns()
        ):
            raise _arrays.ambiguity_error("a DataFrame whose index is its columns")
    return from_table(table, input_format, None, bipartite)


def _has_permuted_integer_labels(frame: Any) -> bool:
    """Whether the index of a pandas frame holds integers, and its columns the same ones in another order."""
    index, columns = frame.index, frame.columns
    return (
        index.dtype.kind in "iu"
        and len(index) == len(columns)
        and not index.equals(columns)
        and index.is_unique
        and set(index) == set(columns)
    )


def from_table(table: SourceTable, input_format: str | None, columns: Any, bipartite: bool) -> GraphParts:
    """Converts an edge list or an adjacency matrix. The parameters after `table` are keywords of `Graph`."""
    if input_format == "matrix":
        return _from_matrix_table(table, bipartite)
    named_endpoints = _named_endpoints(table, columns)
    all_columns = range(len(table.names))
    data_columns = list(all_columns[table.index_levels :])
    if len(all_columns) < 2 or input_format == "edge_index":
        raise ValueError(
            f"a table of edges has a row for each, and at least two columns, but this has {table.names}"
        )

    must_be_edges = len(data_columns) < 3 or named_endpoints is not None
    probe = table.probe(all_columns, "edgelist" if must_be_edges else input_format, named_endpoints)
    endpoints = probe.graph.endpoint_columns()
    warnings = probe.warnings()
    if endpoints is None:
        # The reader took the table for a matrix.
        return replace(_from_matrix_table(table, bipartite), remarks=warnings)

    if named_endpoints is None:
        advice = f"give columns=(first, second) to say which of {table.names} are an edge's ends"
        # Two data columns are an edge list by themselves. If the reader chose an index level, that may be
        # only because the levels come first. The choice stands if the reader repeats it with the levels last.
        if table.index_levels and len(data_columns) == 2 and sorted(endpoints) != data_columns:
            levels_last = data_columns + list(range(table.index_levels))
            if table.probed_endpoints(levels_last) != set(endpoints):
                if max(endpoints) < table.index_levels:
                    raise ValueError(advice)
                endpoints = data_columns
                warnings = [
                    Remark(f"the index was left out; if it holds an end, {advice}", kind="index left out")
                ]
        # The first two columns are the reader's default. With a single row, only their names can confirm it:
        # then the reader picks the same two from the reversed table.
        is_default_choice = input_format is None and len(data_columns) > 2 and endpoints == [0, 1]
        if (
            is_default_choice
            and len(table.columns[0]) < 2
            and table.probed_endpoints(all_columns[::-1]) != {0, 1}
        ):
            raise ValueError(f"one row cannot tell, so {advice}")

    first, second = endpoints
    parts = _arrays.from_endpoint_columns(table.columns[first], table.columns[second])
    attributes = dict(zip(table.names, table.columns, strict=True))
    # As in a file without a header, the first further column is also called "weight".
    further_columns = [column for column in all_columns if column not in endpoints]
    if further_columns and not table.has_header:
        attributes["weight"] = table.columns[further_columns[0]]
    parts.edge_attributes = lambda: attributes
    # Of the notes, only the choice of columns is kept. The others describe just the probed rows.
    parts.remarks += [remark for remark in probe.remarks_about("columns") if not remark.is_warning] + warnings
    parts.edge_order = EdgeOrder(row_keys=table.row_keys)
    return parts


def _named_endpoints(table: SourceTable, columns: Any) -> list[int] | None:
    """Returns the positions of the endpoint columns, if the keyword `columns` or their names give them."""
    position_of_name = {name: position for position, name in enumerate(table.names)}
    if columns is not None:
        if unknown := [name for name in columns if name not in position_of_name]:
            raise KeyError(f"there is no column {unknown[0]!r} among {table.names}")
        return [position_of_name[name] for name in columns]
    position_of_lowercase = {str(name).lower(): position for name, position in position_of_name.items()}
    for first, second in _ENDPOINT_NAMES:
        if first in position_of_lowercase and second in position_of_lowercase:
            return [position_of_lowercase[first], position_of_lowercase[second]]
    return None


def _from_indexed_matrix(frame: Any, table: SourceTable, bipartite: bool) -> GraphParts:
    """Converts a pandas frame whose index names the rows of an adjacency matrix."""
    matrix = _stack_columns(table.columns[table.index_levels :])
    return _arrays.from_matrix(matrix, bipartite, to_list(frame.index), to_list(frame.columns))


def _from_matrix_table(table: SourceTable, bipartite: bool) -> GraphParts:
    """Converts an adjacency matrix. A first column that is an index level or not numeric names the rows."""
    has_row_names = table.index_levels > 0 or _stack_columns(table.columns[:1]).dtype.kind not in "biuf"
    first_cell_column = 1 if has_row_names else 0
    row_names = to_list(table.columns[0]) if has_row_names else None
    column_names: list[Hashable] | None = table.names[first_cell_column:] if table.has_header else None
    if not has_row_names and all(_GENERATED_NAME.fullmatch(str(name)) for name in column_names or ()):
        column_names = None
    matrix = _stack_columns(table.columns[first_cell_column:])
    return _arrays.from_matrix(matrix, bipartite, row_names, column_names)


def _stack_columns(columns: list[Any]) -> Any:
    """Returns `columns` side by side in one numpy array."""
    import numpy as np

    return np.column_stack([np.asarray(column) for column in columns])
