"""One table for many graphs, which share the cores.

The graphs are an iterable, whose keys count from 0, or a mapping or a Series from keys to graphs. Besides those of
`Options`, each function takes the keywords of `Graph`, and builds every graph with them.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Unpack

from . import _frames
from ._batch import Graphs, Reading
from ._messages import without_repeats
from ._pattern import Pattern, Sizes
from ._question import Options, Question

if TYPE_CHECKING:
    import pandas as pd


class ManyOptions(Options, Reading, total=False):
    """The keywords of a question, and those of `Graph`."""


def count_many(graphs: Graphs, k: Sizes | Pattern, **options: Unpack[ManyOptions]) -> pd.DataFrame:
    """A row for each graph, with a column for each size. With `estimate` or `shuffles`, each has a block of rows.

    >>> count_many([[(1, 2), (2, 3)], [(1, 2)]], range(2, 4)).to_numpy().tolist()
    [[2, 1], [1, 0]]
    """
    import pandas as pd

    with without_repeats():
        question = Question(graphs, k, options, is_many=True)
        if question.is_estimate or question.has_shuffles:
            return _frames.table(question, "counts")
        counts = _frames.columns(question, "counts", ["count"]).columns["count"]
    keys = question.keys
    counts = counts.reshape(len(keys), len(question.sizes))
    return pd.DataFrame(counts, _frames.index(keys, "graph"), _frames.index(question.sizes, "k"))


def census_many(graphs: Graphs, k: Sizes, **options: Unpack[ManyOptions]) -> pd.DataFrame:
    """A row for each graph, with a column for each shape that any has: the features of a graphlet kernel.

    The columns are in order of size and string. `.reindex(columns=shapes(k), fill_value=0)` gives them all that
    there could be. Colours are further levels of the columns, so reindex such a table to the columns of another.
    With `estimate` or `shuffles`, each graph has its census as a block of rows.

    >>> census_many({"path": [(1, 2), (2, 3)], "ring": [(1, 2), (2, 3), (3, 1)]}, 3).to_dict("index")
    {'path': {'Bo': 1, 'Bw': 0}, 'ring': {'Bo': 0, 'Bw': 1}}
    """
    import numpy as np
    import pandas as pd

    from ._colored import ColoredCensus

    with without_repeats():
        question = Question(graphs, k, options, is_many=True)
        if question.is_estimate or question.has_shuffles:
            return _frames.table(question, "census")
        wanted = ["k", "shape", "count", "vertex_colors", "edge_colors"]
        found, rows, _ = _frames.columns(question, "census", wanted)
    keys, counts = question.keys, found.pop("count")
    motifs = list(zip(*([cell or "" for cell in column.tolist()] for column in found.values()), strict=True))
    places = {motif: place for place, motif in enumerate(sorted(set(motifs)))}
    cells = np.zeros((len(keys), len(places)), counts.dtype)
    cells[np.arange(len(keys)).repeat(rows), np.array([places[motif] for motif in motifs], int)] = counts
    names = {name: [motif[nth] for motif in places] for nth, name in enumerate(found) if name != "k"}
    frame = ColoredCensus if len(names) > 1 else pd.DataFrame
    return frame(cells, _frames.index(keys, "graph"), _frames.levels({**names}))


def orbits_many(graphs: Graphs, k: int, **options: Unpack[ManyOptions]) -> pd.DataFrame:
    """The `orbits` of each graph, as a block under its key.

    >>> orbits_many([[(1, 2)], [(1, 2), (1, 3)]], 2)["o0"].to_dict()
    {(0, 1): 1, (0, 2): 1, (1, 1): 2, (1, 2): 1, (1, 3): 1}
    """
    with without_repeats():
        question = Question(graphs, k, options, is_many=True, has_directions=False)
        return _frames.orbit_table(question, of_edges=False)


def edge_orbits_many(graphs: Graphs, k: int, **options: Unpack[ManyOptions]) -> pd.DataFrame:
    """The `edge_orbits` of each graph, as a block under its key.

    >>> edge_orbits_many([[(1, 2)], [(1, 2), (1, 3)]], 4)["e0"].to_dict()
    {(0, 1, 2): 0, (1, 1, 2): 1, (1, 1, 3): 1}
    """
    with without_repeats():
        question = Question(graphs, k, options, is_many=True, has_directions=False)
        return _frames.orbit_table(question, of_edges=True)


def roles_many(graphs: Graphs, k: Sizes | Pattern, **options: Unpack[ManyOptions]) -> pd.DataFrame:
    """The `roles` of each graph, as a block under its key.

    >>> roles_many({"one": [(1, 2)], "two": [(1, 2), (1, 3)]}, 2).loc["two", "count"].tolist()
    [2, 1, 1]
    """
    with without_repeats():
        return _frames.table(Question(graphs, k, options, is_many=True), "roles")
