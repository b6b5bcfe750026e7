"""Builds the graphs of a call on many graphs, such as `census_many` or `compare`, one batch at a time.

The Rust code processes the graphs of a batch in parallel. Building one batch at a time keeps memory bounded
when the graphs come from a generator. Each graph has a *key*, which labels its rows in the result: its key in
a mapping or a Series, and otherwise its position.
"""

import os
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sized
from dataclasses import dataclass, field
from typing import Any, Literal, TypedDict

from . import _arrays
from ._graph import Graph, as_graph
from ._messages import MessagePrefix
from ._objects import is_instance
from ._pattern_tests import PatternTests
from ._reading import FileCollection, FilePart

# Many sources from which a `Graph` can be built, or the path of a folder.
Graphs = Iterable[Any] | Mapping[Any, Any] | os.PathLike[str]

# A batch is full when it has reached both of these: a total of nodes and edges, and graphs for each thread.
_MIN_BATCH_SIZE = 1 << 20
_MIN_GRAPHS_PER_THREAD = 4


class ReadingOptions(TypedDict, total=False):
    """The keywords of `Graph`, with which each of many graphs is built."""

    nodes: Iterable[Hashable] | None
    where: Any
    combine: Literal["sum", "mean", "min", "max", "count"] | None
    bipartite: Any
    sides: Any
    vertex_colors: Any
    edge_colors: Any
    groups: Any
    drop_isolated: bool
    input_format: str | None
    columns: tuple[Hashable, Hashable] | None
    delimiter: str | None
    header: bool | None
    member: str | None
    vertices: str | os.PathLike[str] | None
    strict: bool


@dataclass
class GraphBatch:
    """Graphs that are processed together. The three lists are parallel."""

    graphs: list[Graph] = field(default_factory=list)
    keys: list[Hashable] = field(default_factory=list)
    # The start of each message about a graph, such as "graph 3: ".
    prefixes: list[str] = field(default_factory=list)
    # The fractions of all graphs that are done before and after this batch. (0, 1) if their number is
    # unknown.
    progress_span: tuple[float, float] = (0.0, 1.0)


def single_graph_batch(
    source: Any, directed: bool | None, reading: Mapping[str, Any], tests: PatternTests | None
) -> GraphBatch:
    """Returns the batch of a call on one graph, which needs no key and no prefix."""
    return GraphBatch(graphs=[build_graph(source, "", directed, reading, tests)], keys=[None], prefixes=[""])


def batches(
    graphs: Graphs,
    directed: bool | None,
    reading: Mapping[str, Any],
    threads: int | None,
    tests: PatternTests | None = None,
) -> Iterator[GraphBatch]:
    """Builds `graphs` with the keywords `reading`, and yields them in order. Yields at least one batch."""
    min_graphs = _MIN_GRAPHS_PER_THREAD * (threads or os.cpu_count() or 1)
    total = len(graphs) if isinstance(graphs, Sized) and not isinstance(graphs, str) else 0
    batch = GraphBatch()
    batch_size = 0
    graphs_done = 0
    for key, prefix, graph in _build_each(graphs, directed, reading, tests):
        if batch_size >= _MIN_BATCH_SIZE and len(batch.graphs) >= min_graphs:
            if total:
                batch.progress_span = (graphs_done / total, (graphs_done + len(batch.graphs)) / total)
            graphs_done += len(batch.graphs)
            yield batch
            batch = GraphBatch()
            batch_size = 0
        batch.graphs.append(graph)
        batch.keys.append(key)
        batch.prefixes.append(prefix)
        batch_size += len(graph.nodes) + graph._native.edge_count()
    if total:
        batch.progress_span = (graphs_done / total, 1.0)
    yield batch


def _build_each(
    graphs: Graphs, directed: bool | None, reading: Mapping[str, Any], tests: PatternTests | None
) -> Iterator[tuple[Hashable, str, Graph]]:
    """Yields the key, the message prefix and the `Graph` of each source.

    A 2 by 2 or 3 by 3 array could be edges or an adjacency matrix. It gets the layout (`input_format`) of the
    other arrays, if they agree. To see those, the first such array loads all remaining sources into a list.
    """
    layouts: set[str | None] = set()
    remaining: Iterator[tuple[Hashable, Any]] = iter(keyed_sources(graphs))
    has_looked_ahead = False
    # This is no `for` loop, because looking ahead replaces `remaining`.
    while keyed_source := next(remaining, None):
        key, source = keyed_source
        prefix = f"graph {key!r}: "
        options = reading
        if isinstance(source, list) or hasattr(source, "__array__"):
            if _arrays.has_ambiguous_shape(source) and not has_looked_ahead:
                later_sources = list(remaining)
                layouts.update(_arrays.layout_from_shape(other) for _, other in later_sources)
                remaining = iter(later_sources)
                has_looked_ahead = True
            with MessagePrefix(prefix):
                layouts.add(_arrays.layout_from_shape(source))
                if layout := _arrays.layout_of_tiny_source(source, layouts):
                    # The user's own `input_format` overrides this one.
                    options = {"input_format": layout, **reading}
        yield key, prefix, build_graph(source, prefix, directed, options, tests)


def keyed_sources(graphs: Graphs) -> Iterable[tuple[Hashable, Any]]:
    """Returns (key, source) pairs. Raises `TypeError` if `graphs` is evidently a single graph."""
    if isinstance(graphs, str | os.PathLike) and os.path.isdir(graphs):
        collection = FileCollection(os.fsdecode(graphs), split=None)
        return [(name, FilePart(collection, name)) for name in collection.parts({})]
    if (
        isinstance(graphs, str | os.PathLike | Graph)
        or is_instance(graphs, "networkx", "Graph")
        or is_instance(graphs, "igraph", "Graph")
    ):
        raise TypeError(
            "this takes many graphs, so put a single one in a list; read_many takes a file of several"
        )
    return graphs.items() if hasattr(graphs, "items") else enumerate(graphs)


def build_graph(
    source: Any,
    prefix: str,
    directed: bool | None,
    reading: Mapping[str, Any],
    tests: PatternTests | None = None,
) -> Graph:
    """Builds one graph, by the fast path for networkx if that applies. Messages start with `prefix`."""
    if not reading and not tests and is_instance(source, "networkx", "Graph"):
        graph = Graph._from_plain_networkx(source, bool(directed))
        if graph is not None:
            return graph
    with MessagePrefix(prefix):
        return as_graph(source, directed, reading, tests)
