"""Runs a `Question` on all its graphs, and assembles the results as arrays and DataFrames.

The extension module returns the results of one batch of graphs at a time, concatenated, with vertices as
indices. This module replaces the indices by the user's nodes, and joins the batches. Nodes and counts are
never converted: whatever is not an integer that fits in int64 is stored as an object.

While `question.map_batches` calls back, `question.graphs` holds the graphs of the current batch alone.
Afterwards `question.keys` has the key of every graph: its key in the user's mapping, or its position.

numpy and pandas are imported inside the functions, so that the `graphlets` command starts without them.
"""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _native
from ._question import Question

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray

_INT64_MIN = -(2**63)
_INT64_MAX = 2**63 - 1


def exact_array(values: Sequence[Any]) -> NDArray[Any]:
    """Returns a flat array of `values`: of int64 if all are `int`s that fit, and otherwise of objects."""
    import numpy as np

    fits_int64 = (
        set(map(type, values)) <= {int}
        and min(values, default=0) >= _INT64_MIN
        and max(values, default=0) <= _INT64_MAX
    )
    return np.fromiter(values, np.int64 if fits_int64 else object, len(values))


def exact_index(values: Sequence[Hashable], name: str) -> pd.Index[Any]:
    """Returns an index of `values` that infers no other dtype, and does not split tuples into levels."""
    import pandas as pd

    array = exact_array(values)
    index: pd.Index[Any] = pd.Index(array, dtype=array.dtype, name=name, tupleize_cols=False)
    return index


def exact_multi_index(levels: Mapping[str, Sequence[Hashable]]) -> pd.Index[Any]:
    """Like `exact_index`, with a level for each name in `levels`. A single level gives a plain index."""
    if len(levels) == 1:
        [(name, values)] = levels.items()
        return exact_index(values, name)
    return _multi_index([_factorize(values, name) for name, values in levels.items()])


class _IndexLevel(NamedTuple):
    """One level of a MultiIndex: row i has the value `distinct[codes[i]]`."""

    distinct: pd.Index[Any]
    codes: NDArray[Any]


def _factorize(values: Sequence[Hashable], name: str) -> _IndexLevel:
    """Encodes `values` in order of first appearance. Nothing is sorted, as nodes may not be comparable."""
    import numpy as np

    code_of_value = {value: code for code, value in enumerate(dict.fromkeys(values))}
    codes = np.fromiter(map(code_of_value.__getitem__, values), np.intp, len(values))
    return _IndexLevel(exact_index(list(code_of_value), name), codes)


def _multi_index(levels: Sequence[_IndexLevel]) -> pd.Index[Any]:
    import pandas as pd

    distinct: Any = [level.distinct for level in levels]
    codes: Any = [level.codes for level in levels]
    return pd.MultiIndex(distinct, codes, names=[values.name for values in distinct], verify_integrity=False)


class ResultColumns(NamedTuple):
    """A table whose rows are those of several graphs, one graph after another."""

    columns: dict[str, NDArray[Any]]
    # The number of rows of each graph.
    row_counts: list[int]
    # For a census, the first graph's caption: what a picture needs beside the columns.
    caption: str | None


def result_columns(question: Question, table_name: str, selected: list[str] | None = None) -> ResultColumns:
    """Runs `question`, and returns the `selected` columns of a table, or all of them.

    `table_name` is "counts", "roles", "edge_roles", "pairs" or "census".
    """
    import numpy as np

    batches = question.map_batches(lambda job: _decode_batch(question, *job.tables(table_name, selected)))
    first = batches[0]
    if len(batches) == 1:
        return first
    row_counts: list[int] = []
    for batch in batches:
        # Only the colour columns can differ. The extension has made the same check within each batch.
        if batch.columns.keys() != first.columns.keys():
            key = question.keys[len(row_counts)]
            raise ValueError(f"graph {key!r}: it and the first graph do not have the same sorts of colours")
        row_counts += batch.row_counts
    columns = {name: np.concatenate([batch.columns[name] for batch in batches]) for name in first.columns}
    return ResultColumns(columns, row_counts, first.caption)


def _decode_batch(
    question: Question, native_columns: dict[str, Any], row_counts: list[int], caption: str | None
) -> ResultColumns:
    """Converts the result of `Job.tables` for the current batch of `question` to arrays."""
    import numpy as np

    # A batch without graphs is run on a placeholder graph, whose rows are cut off.
    row_counts = row_counts[: len(question.graphs)]

    def decode(name: str, cells: Any) -> NDArray[Any]:
        # A column is an array, a list of large integers, (texts, indices into them), or (None, vertex
        # indices).
        if isinstance(cells, list):
            return exact_array(cells)
        if not isinstance(cells, tuple):
            return np.asarray(cells)
        texts, indices = cells
        if texts is None:
            # Each index is relative to its own graph. Shift it into the concatenated nodes of all graphs.
            values = exact_array([node for graph in question.graphs for node in graph.nodes])
            node_offsets = np.cumsum([0] + [len(graph.nodes) for graph in question.graphs])[:-1]
            indices = indices + np.repeat(node_offsets, row_counts)
        elif name == "role" and question.pattern:
            values = np.array([question.pattern._role_in_user_names(cell) for cell in texts], object)
        else:
            values = np.array([cell or None for cell in texts], object)
        return np.asarray(values[indices])

    columns = {name: decode(name, cells)[: sum(row_counts)] for name, cells in native_columns.items()}
    return ResultColumns(columns, row_counts, caption)


def result_frame(question: Question, table_name: str) -> pd.DataFrame:
    """Returns `result_columns` as a DataFrame. For many graphs, each row is indexed by its graph's key."""
    import pandas as pd

    columns, row_counts, _ = result_columns(question, table_name)
    frame = pd.DataFrame(columns, copy=False)
    if question.is_many:
        return frame.set_index(exact_index(question.keys, "graph").repeat(row_counts))
    return frame


def orbit_frame(question: Question, for_edges: bool) -> pd.DataFrame:
    """Runs `question`, and returns a row per node or edge with a column of counts per orbit.

    The index is the node, or the edge's two endpoints. For many graphs, the graph's key is a level before
    those.
    """
    import numpy as np
    import pandas as pd

    nodes_per_row = 2 if for_edges else 1
    # For each graph, the nodes that label its rows, `nodes_per_row` at a time.
    row_nodes_by_graph: list[Sequence[Hashable]] = []

    def run_batch(job: _native.Job) -> tuple[list[str], NDArray[Any]]:
        """Returns the column names and the flat counts, and appends to `row_nodes_by_graph`."""
        names, counts, oversized, endpoints_by_graph = job.orbits(for_edges)
        # Counts that do not fit in int64 come apart, each with its position in `counts`.
        if oversized:
            counts = counts.astype(object)
            for position, count in oversized:
                counts[position] = count
        # The lengths differ for a batch without graphs, which is run on an empty placeholder graph.
        for graph, endpoints in zip(question.graphs, endpoints_by_graph, strict=False):
            row_nodes_by_graph.append(
                [graph.nodes[index] for index in endpoints] if for_edges else graph.nodes
            )
        return names, counts

    (names, counts), *later_batches = question.map_batches(run_batch)
    if later_batches:
        counts = np.concatenate([counts, *(later_counts for _, later_counts in later_batches)])

    level_names = names[:nodes_per_row]
    orbit_names = names[nodes_per_row:]
    row_nodes = list(itertools.chain.from_iterable(row_nodes_by_graph))
    node_levels = {name: row_nodes[offset::nodes_per_row] for offset, name in enumerate(level_names)}
    if question.is_many:
        keys, key_codes = _factorize(question.keys, "graph")
        row_counts = [len(nodes) // nodes_per_row for nodes in row_nodes_by_graph]
        graph_level = _IndexLevel(keys, key_codes.repeat(row_counts))
        index = _multi_index([graph_level, *(_factorize(nodes, name) for name, nodes in node_levels.items())])
    else:
        index = exact_multi_index(node_levels)
    return pd.DataFrame(counts.reshape(-1, len(orbit_names)), index=index, columns=orbit_names, copy=False)
