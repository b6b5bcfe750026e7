"""The public functions that return one table for many graphs, which are processed in parallel.

`graphs` is an iterable, the path of a folder, or a mapping or a Series from keys to graphs, such as
`read_many` returns. The keys label the rows of the result; those of an iterable count from 0.

Each function takes the keywords of `Options`, and also those of `Graph`, with which it builds every graph.
A warning that many graphs cause is issued once.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Unpack

from . import _frames
from ._batch import Graphs, ReadingOptions
from ._messages import grouped_warnings
from ._pattern import Pattern, Sizes
from ._question import Options, Question

if TYPE_CHECKING:
    import pandas as pd


class ManyOptions(Options, ReadingOptions, total=False):
    """The keywords of `Options`, and those of `Graph`."""


def count_many(graphs: Graphs, k: Sizes | Pattern, **options: Unpack[ManyOptions]) -> pd.DataFrame:
    """Returns the `count` of each graph: a row per graph, and a column per size.

    With `estimate`, `shuffles` or `against`, each graph instead has the rows of its own table, under its key.

    >>> count_many([[(1, 2), (2, 3)], [(1, 2)]], range(2, 4)).to_numpy().tolist()
    [[2, 1], [1, 0]]
    """
    import pandas as pd

    with grouped_warnings():
        question = Question(graphs, k, options, is_many=True)
        if question.is_estimate or question.has_random_graphs:
            return _frames.result_frame(question, "counts")
        counts = _frames.result_columns(question, "counts", ["count"]).columns["count"]
    return pd.DataFrame(
        counts.reshape(len(question.keys), len(question.sizes)),
        index=_frames.exact_index(question.keys, "graph"),
        columns=_frames.exact_index(question.sizes, "k"),
    )


def census_many(graphs: Graphs, k: Sizes, **options: Unpack[ManyOptions]) -> pd.DataFrame:
    """Returns the count of each shape in each graph: the features of a graphlet kernel.

    There is a row per graph, and a column per shape that occurs in any graph, sorted by size and string.
    `.reindex(columns=shapes(k), fill_value=0)` adds the shapes that do not occur. Colours are further levels
    of the columns, so reindex a table with colours to the columns of another such table.

    With `estimate`, `shuffles` or `against`, each graph instead has the rows of its `census`, under its key.

    >>> census_many({"path": [(1, 2), (2, 3)], "ring": [(1, 2), (2, 3), (3, 1)]}, 3).to_dict("index")
    {'path': {'Bo': 1, 'Bw': 0}, 'ring': {'Bo': 0, 'Bw': 1}}
    """
    import numpy as np
    import pandas as pd

    from ._colored import ColoredCensus

    with grouped_warnings():
        question = Question(graphs, k, options, is_many=True)
        if question.is_estimate or question.has_random_graphs:
            return _frames.result_frame(question, "census")
        # The two colour columns are returned only for graphs that have such colours.
        selected = ["k", "shape", "count", "vertex_colors", "edge_colors"]
        census, row_counts, _ = _frames.result_columns(question, "census", selected)

    # Pivot the long table. Each of its rows has a graph, a count and a feature: (k, shape, colours...).
    counts = census.pop("count")
    # An empty cell is None, which could not be sorted among strings.
    feature_fields = ([cell or "" for cell in column.tolist()] for column in census.values())
    features = list(zip(*feature_fields, strict=True))
    column_of_feature = {feature: column for column, feature in enumerate(sorted(set(features)))}
    graph_count = len(question.keys)
    rows = np.arange(graph_count).repeat(row_counts)
    columns = np.array([column_of_feature[feature] for feature in features], int)
    matrix = np.zeros((graph_count, len(column_of_feature)), counts.dtype)
    matrix[rows, columns] = counts

    # k served only to sort the features, and does not label the columns.
    levels = {
        name: [feature[position] for feature in column_of_feature]
        for position, name in enumerate(census)
        if name != "k"
    }
    frame_class = ColoredCensus if len(levels) > 1 else pd.DataFrame
    return frame_class(
        matrix, index=_frames.exact_index(question.keys, "graph"), columns=_frames.exact_multi_index(levels)
    )


def orbits_many(graphs: Graphs, k: int, **options: Unpack[ManyOptions]) -> pd.DataFrame:
    """Returns the `orbits` of all graphs in one table, indexed by the graph's key and the node.

    >>> orbits_many([[(1, 2)], [(1, 2), (1, 3)]], 2)["o0"].to_dict()
    {(0, 1): 1, (0, 2): 1, (1, 1): 2, (1, 2): 1, (1, 3): 1}
    """
    with grouped_warnings():
        question = Question(graphs, k, options, is_many=True, inherits_directions=False)
        return _frames.orbit_frame(question, for_edges=False)


def edge_orbits_many(graphs: Graphs, k: int, **options: Unpack[ManyOptions]) -> pd.DataFrame:
    """Returns the `edge_orbits` of all graphs in one table, indexed by the graph's key and the two endpoints.

    >>> edge_orbits_many([[(1, 2)], [(1, 2), (1, 3)]], 4)["e0"].to_dict()
    {(0, 1, 2): 0, (1, 1, 2): 1, (1, 1, 3): 1}
    """
    with grouped_warnings():
        question = Question(graphs, k, options, is_many=True, inherits_directions=False)
        return _frames.orbit_frame(question, for_edges=True)


def roles_many(graphs: Graphs, k: Sizes | Pattern, **options: Unpack[ManyOptions]) -> pd.DataFrame:
    """Returns the `roles` of all graphs in one table, indexed by the graph's key.

    >>> roles_many({"one": [(1, 2)], "two": [(1, 2), (1, 3)]}, 2).loc["two", "count"].tolist()
    [2, 1, 1]
    """
    with grouped_warnings():
        return _frames.result_frame(Question(graphs, k, options, is_many=True), "roles")
