"""Building many graphs, all in one way and a batch at a time."""

import os
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sized
from dataclasses import dataclass, field
from typing import Any, Literal, TypedDict

from . import _arrays
from ._graph import Graph, as_graph
from ._messages import Titled
from ._parts import is_a

Graphs = Iterable[Any] | Mapping[Any, Any]

# A batch is full when it has both so many nodes and edges in all, and so many graphs for each thread.
_BATCH_SIZE = 1 << 20
_GRAPHS_A_THREAD = 4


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


@dataclass
class Batch:
    """The graphs that are in hand at once."""

    graphs: list[Graph] = field(default_factory=list)
    keys: list[Hashable] = field(default_factory=list)
    # What a message about each begins with.
    titles: list[str] = field(default_factory=list)
    # The part of all the work that is done before and after it.
    span: tuple[float, float] = (0.0, 1.0)


def of_one(source: Any, directed: bool | None) -> Batch:
    """That of a question about a single graph."""
    return Batch([_built(source, "", directed, {})], [None], [""])


def batches(
    graphs: Graphs, directed: bool | None, reading: Mapping[str, Any], threads: int | None
) -> Iterator[Batch]:
    """The `graphs` in their order. There is at least one batch, which is empty only if they are."""
    least = _GRAPHS_A_THREAD * (threads or os.cpu_count() or 1)
    total = len(graphs) if isinstance(graphs, Sized) else 0
    batch, size, before = Batch(), 0, 0
    for key, title, graph in _each_built(graphs, directed, reading):
        if size >= _BATCH_SIZE and len(batch.graphs) >= least:
            after = before + len(batch.graphs)
            batch.span = (before / total, after / total) if total else batch.span
            yield batch
            batch, size, before = Batch(), 0, after
        batch.graphs.append(graph)
        batch.keys.append(key)
        batch.titles.append(title)
        size += len(graph.nodes) + graph._native.edge_count()
    batch.span = (before / total, 1.0) if total else batch.span
    yield batch


def _each_built(
    graphs: Graphs, directed: bool | None, reading: Mapping[str, Any]
) -> Iterator[tuple[Hashable, str, Graph]]:
    """Each graph with its key and title. An array that can be read in several ways is read like the other arrays."""
    layouts: set[str | None] = set()
    rest: Iterator[tuple[Hashable, Any]] = iter(_keyed(graphs))
    has_seen_all = False
    while pair := next(rest, None):
        key, source = pair
        title, own = f"graph {key!r}: ", reading
        if isinstance(source, list) or hasattr(source, "__array__"):
            if _arrays.is_ambiguous(source) and not has_seen_all:
                later = list(rest)
                layouts.update(_arrays.layout_of(other) for _, other in later)
                rest, has_seen_all = iter(later), True
            with Titled(title):
                layouts.add(_arrays.layout_of(source))
                if layout := _arrays.settled(source, layouts):
                    own = {"input_format": layout, **reading}
        yield key, title, _built(source, title, directed, own)


def _keyed(graphs: Graphs) -> Iterable[tuple[Hashable, Any]]:
    """Each of the `graphs` with its key, or else its place."""
    if (
        isinstance(graphs, str | os.PathLike | Graph)
        or is_a(graphs, "networkx", "Graph")
        or is_a(graphs, "igraph", "Graph")
    ):
        raise TypeError("this takes many graphs, so put a single one in a list")
    return graphs.items() if hasattr(graphs, "items") else enumerate(graphs)


def _built(source: Any, title: str, directed: bool | None, reading: Mapping[str, Any]) -> Graph:
    is_networkx = not reading and is_a(source, "networkx", "Graph")
    graph = Graph._of_plain_networkx(source, bool(directed)) if is_networkx else None
    if graph is not None:
        return graph
    with Titled(title):
        return as_graph(source, directed, reading)
