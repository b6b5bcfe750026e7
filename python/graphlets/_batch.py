"""Building the graphs of a batch, all in one way."""

import os
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, TypedDict

from . import _arrays
from ._graph import Graph, as_graph
from ._messages import Titled
from ._parts import is_a

Graphs = Iterable[Any] | Mapping[Any, Any]


class Reading(TypedDict, total=False):
    """The keywords of `Graph`, with which each of many graphs is built."""

    nodes: Iterable[Hashable] | None
    where: Any
    combine: Literal["sum", "mean", "min", "max"] | None
    bipartite: Any
    sides: Any
    vertex_colors: Any
    edge_colors: Any
    input_format: str | None
    columns: tuple[Hashable, Hashable] | None
    delimiter: str | None
    header: bool | None
    member: str | None
    vertices: str | os.PathLike[str] | None
    strict: bool


def keyed(graphs: Graphs) -> Iterable[tuple[Hashable, Any]]:
    """Each of the `graphs` with its key, or else its place."""
    if (
        isinstance(graphs, str | os.PathLike | Graph)
        or is_a(graphs, "networkx", "Graph")
        or is_a(graphs, "igraph", "Graph")
    ):
        raise TypeError("this takes many graphs, so put a single one in a list")
    return graphs.items() if hasattr(graphs, "items") else enumerate(graphs)


def title_of(key: Hashable) -> str:
    """What a message about the graph with this `key` begins with."""
    return f"graph {key!r}: "


def built(
    sources: Sequence[Any], titles: Sequence[str], directed: bool | None, reading: Mapping[str, Any]
) -> Iterator[Graph]:
    """Each source as a `Graph`. An array that can be read in several ways is read like the others."""
    are_plain = [isinstance(source, list) or hasattr(source, "__array__") for source in sources]
    layouts = {
        _arrays.layout_of(source) for source, is_plain in zip(sources, are_plain, strict=True) if is_plain
    }
    for source, title, is_plain in zip(sources, titles, are_plain, strict=True):
        is_networkx = not reading and is_a(source, "networkx", "Graph")
        graph = Graph._of_plain_networkx(source, bool(directed)) if is_networkx else None
        if graph is None:
            with Titled(title):
                layout = _arrays.settled(source, layouts) if title and is_plain else None
                graph = as_graph(source, directed, {"input_format": layout, **reading} if layout else reading)
        yield graph
