"""The distances between graphs."""

from __future__ import annotations

import os
from collections.abc import Hashable
from contextlib import closing
from typing import TYPE_CHECKING, Any, Literal, Unpack

from . import _batch, _frames, _keywords, _native
from ._batch import Graphs, Reading
from ._messages import Listener, Progress, Titled, without_repeats
from ._tables import Picture, check_svg

if TYPE_CHECKING:
    import pandas as pd


def compare(
    graphs: Graphs,
    by: Literal["gcd11", "gcd73", "frequency", "profile"] = "gcd11",
    *,
    k: int | None = None,
    shuffles: int | None = None,
    null: Literal["edges", "triads", "colors"] | None = None,
    seed: Any = 0,
    directed: bool = False,
    plot: str | os.PathLike[str] | None = None,
    threads: int | None = None,
    progress: Progress = False,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """The square table of the distances between some graphs. `plot` also saves its heat map as SVG.

    by: the correlations of 11 or 73 orbits; the shares of the shapes of 3 to 5 nodes; or the z of those of `k` nodes.
    k, shuffles, null, seed, directed: for a profile, which by default has k=3 and 100 shuffles, and heeds colours.

    The other keywords are those of `Graph`.

    >>> path, star = [(1, 2), (2, 3), (3, 4)], [(1, 2), (1, 3), (1, 4)]
    >>> compare({"path": path, "same": path[::-1], "star": star}, "frequency").loc["path"].round(2).tolist()
    [0.0, 0.0, 2.44]
    """
    import pandas as pd

    if unknown := reading.keys() - Reading.__optional_keys__:
        raise TypeError(f"unexpected keyword {min(unknown)!r}")
    options = {"shuffles": shuffles, "null": null, "threads": threads} | ({} if k is None else {"k": k})
    _keywords.check(**options, seed=seed, directed=directed, plot=plot, progress=progress)
    if plot is not None:
        check_svg(plot)
    if by == "profile" or seed != 0:
        options["seed"] = _keywords.drawn(seed)
    keys: list[Hashable] = []
    with without_repeats(), closing(Listener(progress)) as listener:
        comparison = _native.Comparison(by, directed=bool(directed), **options)
        for batch in _batch.batches(graphs, directed, reading, threads):
            keys += batch.keys
            titled = list(zip(batch.graphs, batch.titles, strict=True))
            for graph, title in titled:
                with Titled(title):
                    graph._warn_of(comparison.remarks(graph._native), by == "profile")
            listener.begin(batch.span)
            comparison.add([(graph._native, title) for graph, title in titled], listener)
        cells, svg = comparison.finish(list(map(str, keys)), plot is not None)
    if plot is not None and svg is not None:
        Picture(svg).save(plot)
    index = _frames.index(keys, "graph")
    return pd.DataFrame(cells.reshape(len(keys), len(keys)), index, index.rename(None))
