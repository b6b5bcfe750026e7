"""Answers as DataFrames. numpy and pandas are imported late, so that the command starts without them."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

from ._question import Question

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray


def exact_array(values: Sequence[Any]) -> NDArray[Any]:
    """The values as they are: as int64 if they are integers that fit, and else as objects."""
    import numpy as np

    fits = (
        set(map(type, values)) <= {int}
        and min(values, default=0) >= -(2**63)
        and max(values, default=0) < 2**63
    )
    return np.fromiter(values, np.int64 if fits else object, len(values))


def index(values: Sequence[Hashable], name: str) -> pd.Index[Any]:
    """An index that converts nothing, and keeps a tuple whole."""
    import pandas as pd

    array = exact_array(values)
    built: pd.Index[Any] = pd.Index(array, dtype=array.dtype, name=name, tupleize_cols=False)
    return built


def levels(columns: dict[str, Sequence[Hashable]]) -> pd.Index[Any]:
    """The same with several levels, whose values need not be comparable."""
    if len(columns) == 1:
        [(name, values)] = columns.items()
        return index(values, name)
    coded = [_coded(values, name) for name, values in columns.items()]
    return _multi_index(coded)


def _coded(values: Sequence[Hashable], name: str) -> tuple[pd.Index[Any], NDArray[Any]]:
    """The distinct `values`, and the place of each among those."""
    import numpy as np

    places = {value: place for place, value in enumerate(dict.fromkeys(values))}
    return index(list(places), name), np.fromiter(map(places.__getitem__, values), np.intp, len(values))


def _multi_index(coded: Sequence[tuple[pd.Index[Any], NDArray[Any]]]) -> pd.Index[Any]:
    import pandas as pd

    distinct: Any = [level for level, _ in coded]
    codes: Any = [codes for _, codes in coded]
    return pd.MultiIndex(distinct, codes, names=[level.name for level in distinct], verify_integrity=False)


def columns(
    question: Question, answer: str, wanted: list[str] | None = None
) -> tuple[dict[str, NDArray[Any]], list[int], str | None]:
    """The columns of an `answer` for all graphs, the rows that each has, and the picture if that is the answer."""
    import numpy as np

    with question.job() as job:
        found, rows, picture = job.tables(answer, wanted)
    rows = rows[: len(question.graphs)]

    def column(name: str, cells: Any) -> NDArray[Any]:
        if not isinstance(cells, tuple):
            return exact_array(cells) if isinstance(cells, list) else cells
        texts, places = cells
        if texts is None:
            starts = np.cumsum([0] + [len(graph.nodes) for graph in question.graphs])[:-1]
            values = exact_array([node for graph in question.graphs for node in graph.nodes])
            places = places + np.repeat(starts, rows)
        elif name == "role" and question.pattern:
            values = np.array([question.pattern._role(text) for text in texts], object)
        else:
            values = np.array([text or None for text in texts], object)
        return np.asarray(values[places])

    return {name: column(name, cells)[: sum(rows)] for name, cells in found.items()}, rows, picture


def table(question: Question, answer: str, keys: Sequence[Hashable] | None = None) -> pd.DataFrame:
    """The command's table of an `answer`. With `keys`, each graph has a block of rows under its own."""
    import pandas as pd

    found, rows, _ = columns(question, answer)
    frame = pd.DataFrame(found, copy=False)
    return frame if keys is None else frame.set_index(index(keys, "graph").repeat(rows))


def orbit_table(question: Question, of_edges: bool, keys: Sequence[Hashable] | None = None) -> pd.DataFrame:
    """The orbits of each graph's vertices or edges, under its key if there are `keys`."""
    import pandas as pd

    with question.job() as job:
        names, counts, large, ends = job.orbits(of_edges)
    if large:
        counts = counts.astype(object)
        for place, count in large:
            counts[place] = count
    blocks: list[Sequence[Hashable]] = [graph.nodes for graph in question.graphs]
    if of_edges:
        blocks = [[nodes[end] for end in places] for nodes, places in zip(blocks, ends, strict=False)]
    nodes, width = list(itertools.chain.from_iterable(blocks)), 1 + of_edges
    if keys is None:
        labels = levels({names[end]: nodes[end::width] for end in range(width)})
    else:
        graphs, codes = _coded(keys, "graph")
        own = [_coded(nodes[end::width], names[end]) for end in range(width)]
        labels = _multi_index([(graphs, codes.repeat([len(block) // width for block in blocks])), *own])
    return pd.DataFrame(counts.reshape(-1, len(names) - width), labels, names[width:], copy=False)
