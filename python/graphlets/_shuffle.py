"""`shuffle`, which draws one random graph from a null model."""

import copy
from typing import Any, Literal

from . import _keywords
from ._graph import Graph, as_graph


def shuffle(
    graph: Any,
    *,
    seed: Any = 0,
    directed: bool | None = None,
    null: Literal["edges", "triads", "colors"] = "edges",
    groups: Any = None,
) -> Graph:
    """Returns a random simple graph in which each node has the same degree as in `graph`.

    The draw is close to uniform, unless a warning says that the shuffles hardly move.

    In a directed graph, each node keeps its numbers of incoming arcs, outgoing arcs and mutual pairs. Sides,
    groups and colours are kept too. With `null="triads"`, so is the count of every connected shape of three
    nodes. With `null="colors"`, the edges stay and only the colours are permuted. `groups` is as for
    `Graph`.

    >>> shuffle([(0, 1), (0, 2), (0, 3)], seed=7).edges
    [(0, 1), (0, 2), (0, 3)]
    """
    _keywords.check(seed=seed, directed=directed, null=null)
    null_model = null or "edges"
    shuffled = copy.copy(as_graph(graph, directed, {} if groups is None else {"groups": groups}))
    if directed not in (None, shuffled.directed):
        raise ValueError(f"this Graph was built with directed={shuffled.directed}, and is shuffled as it is")
    remarks = shuffled._native.shuffle_remarks(null_model)
    shuffled._native = shuffled._native.shuffled(null_model, _keywords.resolve_seed(seed))
    shuffled._warn_about_run(remarks, is_shuffled=True)
    shuffled._notes = ()
    shuffled._recipe = shuffled._tested_copy = None
    return shuffled
