"""`read_many`, which takes apart a file, a folder or a table that holds several graphs."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterator, Mapping
from typing import Any, Unpack

from . import _snapshots
from ._batch import ReadingOptions
from ._graph import Graph
from ._graph_keywords import reader_options
from ._reading import FileCollection, FilePart


class GraphCollection(Mapping[Hashable, Graph]):
    """A read-only mapping from names to graphs. Each graph is built anew whenever it is asked for."""

    def __init__(self, sources: Mapping[Any, Any], keywords: Mapping[str, Any]) -> None:
        self._sources = sources
        self._keywords = keywords

    def __getitem__(self, name: Hashable) -> Graph:
        return Graph(self._sources[name], **self._keywords)

    def __contains__(self, name: object) -> bool:
        return name in self._sources

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._sources)

    def __len__(self) -> int:
        return len(self._sources)

    def __repr__(self) -> str:
        return f"<{len(self)} graphs from graphlets.read_many>"


def read_many(
    source: Any, *, split: Any = None, directed: bool | None = None, **reading: Unpack[ReadingOptions]
) -> Mapping[Hashable, Graph]:
    """Returns the graphs in `source` as a read-only mapping, which builds each when it is asked for.

    `source` is a path or a table. A path may be that of a TU data set, a folder, an archive, a Pajek project,
    or a file of graph6 or t/v/e. Its graphs have the same names as in the command's tables, such as
    "MUTAG:17".

    split: an attribute of the edges, such as "year". Each of its values then gets a graph, in order of first
        appearance, with only the nodes that its own rows mention. A table needs this, and the names of its
        graphs are the values.

    The other keywords are those of `Graph`.

    >>> calls = [{"source": 1, "target": 2, "year": 2020}, {"source": 2, "target": 3, "year": 2021}]
    >>> {year: graph.edges for year, graph in read_many(calls, split="year").items()}
    {2020: [(1, 2)], 2021: [(2, 3)]}
    """
    if unknown := reading.keys() - ReadingOptions.__optional_keys__:
        raise TypeError(f"unexpected keyword {min(unknown)!r}")
    keywords: dict[str, Any] = {"directed": directed, **reading}
    if isinstance(keywords.get("nodes"), Iterator):
        keywords["nodes"] = list(keywords["nodes"])
    if isinstance(source, str | os.PathLike):
        collection = FileCollection(os.fsdecode(source), None if split is None else str(split))
        names = collection.parts(reader_options(keywords))
        return GraphCollection({name: FilePart(collection, name) for name in names}, keywords)
    if split is None:
        raise ValueError("a table is one graph, unless split names the column that tells its graphs apart")
    return GraphCollection(*_snapshots.split_table(source, split, keywords))
