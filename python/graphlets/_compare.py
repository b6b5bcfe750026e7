"""`compare`, which computes the pairwise distances between graphs.

The graphs are built one batch at a time. `_native.Comparison` keeps only a short vector of numbers for each,
and computes the distances between those at the end.
"""

from __future__ import annotations

import os
from collections.abc import Hashable
from contextlib import closing
from typing import TYPE_CHECKING, Any, Literal, Unpack

from . import _batch, _frames, _keywords, _native
from ._against import RandomGraphSupplier, check_reusable
from ._batch import Graphs, ReadingOptions
from ._messages import MessagePrefix, grouped_warnings
from ._progress import Progress, RunListener
from ._tables import Picture, check_svg_path

if TYPE_CHECKING:
    import pandas as pd


def compare(
    graphs: Graphs,
    by: Literal["gcd11", "gcd73", "netemd", "frequency", "profile"] = "gcd11",
    *,
    k: int | None = None,
    shuffles: int | None = None,
    null: Literal["edges", "triads", "colors"] | None = None,
    against: Graphs | None = None,
    seed: Any = 0,
    directed: bool = False,
    plot: str | os.PathLike[str] | None = None,
    threads: int | None = None,
    progress: Progress = False,
    **reading: Unpack[ReadingOptions],
) -> pd.DataFrame:
    """Returns the square table of distances between `graphs`: an iterable, or a mapping from keys to graphs.

    by: what is compared.
        "gcd11", "gcd73": the correlations between the counts of 11 or 73 orbits (graphlet correlation
            distance).
        "netemd": the distribution of each orbit's count over the nodes, for the shapes of up to `k` nodes.
        "frequency": the relative frequencies of the shapes of 3 to 5 nodes.
        "profile": the z-scores of the shapes of `k` nodes against random graphs. This also uses colours.
    k: for "netemd", 4 or by default 5. For "profile", by default 4, or 3 with directions or colours.
    shuffles, null, against, seed, directed: only for "profile", which by default has 100 shuffles. See
        `Options`.
    plot: a path at which to save the table's heat map as SVG.
    threads, progress: see `Options`.

    The other keywords are those of `Graph`.

    >>> path, star = [(1, 2), (2, 3), (3, 4)], [(1, 2), (1, 3), (1, 4)]
    >>> compare({"path": path, "same": path[::-1], "star": star}, "frequency").loc["path"].round(2).tolist()
    [0.0, 0.0, 0.69]
    """
    import pandas as pd

    if unknown := reading.keys() - ReadingOptions.__optional_keys__:
        raise TypeError(f"unexpected keyword {min(unknown)!r}")
    options: dict[str, Any] = {"shuffles": shuffles, "null": null, "threads": threads}
    if k is not None:
        options["k"] = k
    _keywords.check(**options, seed=seed, directed=directed, plot=plot, progress=progress, against=against)
    check_reusable(against)
    if reading.get("groups") is not None and (by != "profile" or against is not None):
        raise ValueError('groups says what a shuffle keeps, so it needs by="profile" and no against')
    if plot is not None:
        check_svg_path(plot)
    # The library refuses a seed for the other measures, so the default one is not passed on to them.
    if by == "profile" or seed != 0:
        options["seed"] = _keywords.resolve_seed(seed)

    keys: list[Hashable] = []
    with grouped_warnings(), closing(RunListener(progress)) as listener:
        comparison = _native.Comparison(by, directed=bool(directed), against=against is not None, **options)
        for batch in _batch.batches(graphs, directed, reading, threads):
            keys += batch.keys
            prefixed_graphs = list(zip(batch.graphs, batch.prefixes, strict=True))
            for graph, prefix in prefixed_graphs if by == "profile" else []:
                with MessagePrefix(prefix):
                    graph._warn_about_run(comparison.remarks(graph._native), is_shuffled=against is None)
            listener.set_span(batch.progress_span)
            supplier = None
            if against is not None:
                supplier = RandomGraphSupplier(
                    against, batch.graphs, directed=bool(directed), names_nodes=False
                )
            comparison.add([(graph._native, prefix) for graph, prefix in prefixed_graphs], listener, supplier)
        distances, svg = comparison.finish(list(map(str, keys)), plot is not None)

    if plot is not None and svg is not None:
        Picture(svg).save(plot)
    index = _frames.exact_index(keys, "graph")
    return pd.DataFrame(distances.reshape(len(keys), len(keys)), index=index, columns=index.rename(None))
