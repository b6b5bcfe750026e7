"""The keywords of a question."""

import itertools
from collections.abc import Hashable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any, Literal, TypedDict

from . import _arrays, _keywords, _native
from ._graph import Graph, as_graph
from ._messages import Listener, Progress, titled, translated, warn
from ._parts import is_a, text
from ._pattern import Pattern, Sizes, node_written, sizes_of


class Options(TypedDict, total=False):
    """The keywords that every question takes. They are the command's flags, and mean the same.

    kind: "vertex" (the default), "edge" or "tree".
    containing: only the graphlets that hold or touch this node.
    shape: only those of this shape or these, such as "cycle", "G15", "030T", "0-1 1-2" or a networkx graph.
    directed: whether shapes heed directions. By default they do for a `Graph` that was built so.
    shuffles: compare a census, or the count of a `Pattern`, with those of this many random graphs that have the same degrees.
    null: what those shuffles move: the "edges" (the default); the same with all "triads" kept; or only the "colors".
    fdr: add the column q to such a census, and keep the rows within this false discovery rate.
    estimate, draws: estimate a count or a census, with 95% intervals; and from how many draws.
    sample: list this many graphlets, drawn uniformly and independently.
    seed: the seed of all that is random; 0 by default. None or a numpy Generator gives a fresh one.
    limit: end a listing after this many.
    role_order: a listed graphlet gives its nodes in the order of its shape's numbering.
    shard: (i, n) does part i, from 0, of n disjoint parts.
    threads: by default one for a listing, and otherwise every core.
    even_delay: pace a listing, so that the work between two graphlets depends on k alone.
    progress: True shows it on standard error. A function is told the part done and the graphlets so far.
    """

    kind: Literal["vertex", "edge", "tree"]
    containing: Hashable
    shape: Any
    directed: bool | None
    shuffles: int | None
    null: Literal["edges", "triads", "colors"] | None
    fdr: float | None
    draws: int | None
    estimate: bool
    sample: int | None
    seed: Any
    limit: int | None
    role_order: bool
    shard: tuple[int, int] | None
    threads: int | None
    even_delay: bool
    progress: Progress


def _spelled(shape: Any, directed: bool, color_names: Sequence[str | None]) -> str:
    """A networkx graph in its own numbering, with the attributes that give a graph its colours."""
    if isinstance(shape, str):
        return shape
    if not is_a(shape, "networkx", "Graph"):
        raise TypeError(f"a shape is a string or a networkx graph, not {shape!r:.60}")
    if len(shape) == 0 or (len(shape) > 1 and any(degree == 0 for _, degree in shape.degree)):
        raise ValueError("the shape is not connected, and every graphlet is")

    def color(data: dict[str, Any], name: str | None) -> str:
        return ':"' + text(data[name]).replace('"', '""') + '"' if name and name in data else ""

    places, joint = {node: place for place, node in enumerate(shape)}, ">" if shape.is_directed() else "-"
    edges = [
        f"{places[u]}{joint}{places[v]}{color(data, color_names[1])}" for u, v, data in shape.edges(data=True)
    ]
    nodes = [
        f"{places[node]}{own}"
        for node, data in shape.nodes(data=True)
        if (own := color(data, color_names[0]))
    ]
    return " ".join(edges + nodes) or ("&@?" if directed else "@")


class Question:
    """A question, with the graphs that it is put to."""

    def __init__(
        self,
        sources: Sequence[Any],
        k: Sizes | Pattern,
        options: Options,
        keys: Sequence[Hashable] | None = None,
        *,
        has_directions: bool = True,
    ) -> None:
        """Many graphs come with their `keys`. Only a question that `has_directions` takes those of a `Graph` by default."""
        for name in options:
            if name not in Options.__optional_keys__:
                raise TypeError(
                    f"unexpected keyword {name!r}; those for reading a graph go to graphlets.Graph"
                )
        _keywords.check(**options)
        rest: dict[str, Any] = {name: value for name, value in options.items() if value is not None}
        rest |= {name: bool(rest[name]) for name in ("estimate", "even_delay", "role_order") if name in rest}
        self.kind = rest.pop("kind", "vertex")
        self.pattern = k if isinstance(k, Pattern) else None
        plain = self.pattern._built([None, None]) if self.pattern else None
        first, last = plain.sizes() if plain else (0, 0)
        self.sizes = range(first, last + 1) if isinstance(k, Pattern) else sizes_of(k)
        self.listener = Listener(rest.pop("progress", False))
        directed, containing, shape = (rest.pop(name, None) for name in ("directed", "containing", "shape"))
        if directed is None and plain and plain.is_directed():
            directed = True
        self.has_shuffles, self.is_estimate = "shuffles" in rest, rest.get("estimate", False)
        rest["seed"] = _keywords.drawn(options.get("seed", 0))

        titles = [""] if keys is None else [f"graph {key!r}: " for key in keys]
        # Only arrays and lists can be read in several ways.
        are_plain = [isinstance(source, list) or hasattr(source, "__array__") for source in sources]
        layouts = set(map(_arrays.layout_of, itertools.compress(sources, are_plain)))
        self.graphs: list[Graph] = []
        self.subjects: list[tuple[_native.Graph, tuple[str | None, list[str]], str]] = []
        for source, title, is_plain in zip(sources, titles, are_plain, strict=True):
            with titled(title):
                self.graphs.append(
                    as_graph(
                        source, directed, _arrays.settled(source, layouts) if title and is_plain else None
                    )
                )
                graph = self.graphs[-1]
                fixed = [node_written(label, graph) for label in (plain.labels() if plain else [])]
                labels = (graph._label(containing), [str(graph._label(node)) for node in fixed])
                self.subjects.append((graph._native, labels, title))
        if directed is None:
            directed = (
                has_directions and self.kind == "vertex" and any(graph.directed for graph in self.graphs)
            )

        is_one = isinstance(shape, str) or is_a(shape, "networkx", "Graph")
        names = self.graphs[0]._color_names if self.graphs else [None, None]
        shapes = [
            _spelled(one, directed, names) for one in ([] if shape is None else [shape] if is_one else shape)
        ]
        if shape is not None and not shapes:
            raise ValueError("shape is empty; give None for all shapes")
        sought = self.pattern._built(names) if self.pattern else (self.sizes[0], self.sizes[-1])
        self.native = _native.Question(sought, kind=self.kind, shape=shapes, directed=bool(directed), **rest)
        may_mislead = self.has_shuffles or self.pattern or ":" in "".join(shapes)
        for graph, title in zip(self.graphs, titles, strict=True) if may_mislead else ():
            for warning in self.native.warnings(graph._native) + (graph._doubts if self.has_shuffles else []):
                warn(title + warning)

    @contextmanager
    def job(self) -> Iterator[_native.Job]:
        """The question, ready for a table of each graph. Without any, an empty one gives the columns."""
        with translated(), closing(self.listener):
            subjects = self.subjects or [(Graph([], directed=True)._native, (None, []), "")]
            yield _native.Job(self.native, subjects, self.listener)
