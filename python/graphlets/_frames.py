"""Answers as DataFrames. numpy and pandas are imported late, so that the command starts without them."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _native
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


class Table(NamedTuple):
    """The columns of an answer, the rows that each graph has in them, and the picture if one was asked for."""

    columns: dict[str, NDArray[Any]]
    rows: list[int]
    picture: str | None


def columns(question: Question, answer: str, wanted: list[str] | None = None) -> Table:
    """The `wanted` columns of an `answer` for all graphs."""
    import numpy as np

    first, *later = question.of_each_batch(lambda job: _of_batch(question, *job.tables(answer, wanted)))
    if not later:
        return first
    rows = list(first.rows)
    for table in later:
        if table.columns.keys() != first.columns.keys():
            raise ValueError(
                f"graph {question.keys[len(rows)]!r}: it and the first graph do not have the same sorts of colours"
            )
        rows += table.rows
    joined = {
        name: np.concatenate([table.columns[name] for table in (first, *later)]) for name in first.columns
    }
    return Table(joined, rows, first.picture)


def _of_batch(question: Question, found: dict[str, Any], rows: list[int], picture: str | None) -> Table:
    """What the library `found` in the graphs in hand, with their own nodes."""
    import numpy as np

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

    return Table({name: column(name, cells)[: sum(rows)] for name, cells in found.items()}, rows, picture)


def table(question: Question, answer: str) -> pd.DataFrame:
    """The command's table of an `answer`. Of many graphs, each has a block of rows under its key."""
    import pandas as pd

    found, rows, _ = columns(question, answer)
    frame = pd.DataFrame(found, copy=False)
    return frame.set_index(index(question.keys, "graph").repeat(rows)) if question.is_many else frame


def orbit_table(question: Question, of_edges: bool) -> pd.DataFrame:
    """The orbits of the vertices or edges. Of many graphs, each has a block of rows under its key."""
    import numpy as np
    import pandas as pd

    # The nodes of each graph's rows, end to end.
    blocks: list[Sequence[Hashable]] = []

    def of_batch(job: _native.Job) -> tuple[list[str], NDArray[Any]]:
        names, counts, large, ends = job.orbits(of_edges)
        if large:
            counts = counts.astype(object)
            for place, count in large:
                counts[place] = count
        for graph, places in zip(question.graphs, ends, strict=False):
            blocks.append([graph.nodes[end] for end in places] if of_edges else graph.nodes)
        return names, counts

    (names, counts), *later = question.of_each_batch(of_batch)
    if later:
        counts = np.concatenate([counts, *(more for _, more in later)])
    nodes, width = list(itertools.chain.from_iterable(blocks)), 1 + of_edges
    if question.is_many:
        graphs, codes = _coded(question.keys, "graph")
        own = [_coded(nodes[end::width], names[end]) for end in range(width)]
        labels = _multi_index([(graphs, codes.repeat([len(block) // width for block in blocks])), *own])
    else:
        labels = levels({names[end]: nodes[end::width] for end in range(width)})
    return pd.DataFrame(counts.reshape(-1, len(names) - width), labels, names[width:], copy=False)
