"""Tables of any library. The command's reader tells from their first rows how to read them."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from . import _arrays
from ._messages import Remark
from ._parts import EdgeOrder, Parts, is_a, listed, text
from ._reading import Read, read_table

# How much is shown to the reader: of any table, and of a matrix that is known for one.
_JUDGED_ROWS = 20_000
_JUDGED_SIDE = 200

# These very names win over longer ones that the reader would take as readily, such as source_id.
_ENDS = [("source", "target"), ("from", "to")]


@dataclass
class Table:
    """Columns, the first few of which may be levels of an index. Names that only count from 0 are no header."""

    names: list[Any]
    columns: list[Any]
    levels: int = 0
    # What pandas calls the rows.
    index: Sequence[Hashable] | None = None

    @property
    def has_header(self) -> bool:
        """Whether the columns have names."""
        return self.levels > 0 or self.names != list(range(len(self.names)))

    def judged(self, order: Sequence[int], input_format: str | None, ends: list[int] | None) -> Read:
        """What the reader makes of the columns in this `order`."""
        columns = [[_label(cell) for cell in listed(self.columns[place][:_JUDGED_ROWS])] for place in order]
        names = [self.names[place] for place in order]
        written = [name if _label(name) == text(name) else _label(name) for name in names]
        given = ends and [end + 1 for end in ends]
        return read_table(
            written if self.has_header else None,
            columns,
            input_format=input_format,
            columns=given,
            directed=True,
        )


def _label(cell: Any) -> Any:
    """Any object is a node, but a file has no label that is blank, huge, or of several lines."""
    if isinstance(cell, int | float):
        return cell
    plain = text(cell)
    is_unfit = len(plain) > 1000 or not plain.isprintable() or (isinstance(cell, str) and not plain.strip())
    return ascii(plain[:1000]) if is_unfit else plain


def table_of(source: Any) -> Table | None:
    """The columns of a frame of pandas, polars, pyarrow or their like, or of an array with named fields."""
    if is_a(source, "pandas", "Series") and source.index.nlevels > 1 and source.dtype.kind in "biuf":
        source = source.to_frame("weight" if source.name is None else source.name)
    if is_a(source, "pandas", "DataFrame"):
        index, width = source.index, source.shape[1]
        are_row_names = index.nlevels == 1 and width > 2 and index.dtype.kind not in "iu"
        levels = [
            level for level, name in enumerate(index.names) if name is not None or width < 2 or are_row_names
        ]
        columns = [index.get_level_values(level) for level in levels] + [
            column.reset_index(drop=True) for _, column in source.items()
        ]
        blanks = [""] if are_row_names else [f"level_{level}" for level in range(index.nlevels)]
        names: Any = [blanks[level] if index.names[level] is None else index.names[level] for level in levels]
        return Table(names + listed(source.columns), columns, len(levels), index)
    fields = getattr(getattr(source, "dtype", None), "names", None)
    names = fields or getattr(source, "column_names", None) or getattr(source, "columns", None)
    return None if names is None or callable(names) else Table(list(names), [source[name] for name in names])


def of_frame(frame: Any, table: Table, input_format: str | None, columns: Any, bipartite: bool) -> Parts:
    """From a frame, which is that `table`."""
    if columns is None and {"shape", "count", "edges"} <= set(table.names):
        raise TypeError("this is a census, and no graph; give the graph that it was taken from")
    if not is_a(frame, "pandas", "DataFrame") or columns is not None:
        return of_table(table, input_format, columns, bipartite)
    is_square = input_format is None and len(frame) > 0 and frame.index.equals(frame.columns)
    if input_format == "matrix" and (
        table.levels or frame.index.dtype.kind not in "iu" or frame.index.equals(frame.columns)
    ):
        return _arrays.of_matrix(
            _numbers(table.columns[table.levels :]), bipartite, listed(frame.index), listed(frame.columns)
        )
    if is_square and table.has_header:
        parts, corner = (
            of_frame(frame, table, "matrix", None, bipartite),
            frame.iloc[:_JUDGED_SIDE, :_JUDGED_SIDE],
        )
        judged = read_table(None, corner.to_numpy(float).T.tolist(), input_format="matrix")
        parts.remarks += [remark._replace(is_warning=True) for remark in judged.about("completeness")]
        return parts
    if is_square and (len(frame) < 4 or table.judged(range(len(frame)), None, None).graph.columns()):
        raise _arrays.ambiguous("a DataFrame whose index is its columns")
    return of_table(table, input_format, None, bipartite)


def _numbers(columns: list[Any]) -> Any:
    import numpy as np

    return np.column_stack([np.asarray(column) for column in columns])


def _of_matrix(table: Table, bipartite: bool) -> Parts:
    stub = int(table.levels > 0 or _numbers(table.columns[:1]).dtype.kind not in "biuf")
    names: list[Hashable] | None = table.names[stub:] if table.has_header else None
    rows = listed(table.columns[0]) if stub else None
    # Some libraries make up names for the columns of an array.
    if rows is None and all(re.fullmatch(r"(column_|f)\d+", str(name)) for name in names or ()):
        names = None
    return _arrays.of_matrix(_numbers(table.columns[stub:]), bipartite, rows, names)


def _given_ends(table: Table, columns: Any) -> list[int] | None:
    own = {name: place for place, name in enumerate(table.names)}
    if columns is not None:
        if unknown := [name for name in columns if name not in own]:
            raise KeyError(f"there is no column {unknown[0]!r} among {table.names}")
        return [own[name] for name in columns]
    plain = {str(name).lower(): place for name, place in own.items()}
    return next(
        ([plain[first], plain[second]] for first, second in _ENDS if first in plain and second in plain), None
    )


def of_table(table: Table, input_format: str | None, columns: Any, bipartite: bool) -> Parts:
    """From a table of edges, or a matrix."""
    if input_format == "matrix":
        return _of_matrix(table, bipartite)
    everything, ends = range(len(table.names)), _given_ends(table, columns)
    own, rows = list(everything[table.levels :]), len(table.columns[0]) if table.columns else 0
    ask = f"give columns=(first, second) to say which of {table.names} are an edge's ends"
    if len(everything) < 2 or input_format == "edge_index":
        raise ValueError(
            f"a table of edges has a row for each, and at least two columns, but this has {table.names}"
        )
    judged = table.judged(everything, "edgelist" if len(own) < 3 or ends else input_format, ends)
    found = judged.graph.columns()
    if found is None:
        return replace(_of_matrix(table, bipartite), remarks=judged.warnings())
    warnings = judged.warnings()
    if ends is None and table.levels and len(own) == 2 and sorted(found) != own:
        # A frame of two columns is a graph by itself, so its index counts only if that holds wherever it stands.
        order = own + list(range(table.levels))
        if {order[place] for place in table.judged(order, "edgelist", None).graph.columns() or ()} != set(
            found
        ):
            if max(found) < table.levels:
                raise ValueError(ask)
            found, warnings = own, [Remark(f"the index was left out; if it holds an end, {ask}")]
    is_guess = ends is None and input_format is None and len(own) > 2 and found == [0, 1]
    if is_guess and rows < 2 and not _are_named(table):
        raise ValueError(f"one row cannot tell, so {ask}")
    parts = _arrays.of_ends(*(table.columns[end] for end in found))
    values = dict(zip(table.names, table.columns, strict=True))
    others = [] if table.has_header else [place for place in everything if place not in found]
    parts.edge_values = lambda: values | ({"weight": values[others[0]]} if others else {})
    parts.remarks += [remark for remark in judged.about("columns") if not remark.is_warning] + warnings
    parts.edge_order = EdgeOrder(keys=table.index)
    return parts


def _are_named(table: Table) -> bool:
    """Whether the names point to the first two columns, wherever those stand."""
    last = len(table.names) - 1
    return set(table.judged(range(last, -1, -1), "edgelist", None).graph.columns() or ()) == {last - 1, last}
