"""The keywords of a question."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any, Literal, TypedDict

from . import _batch, _keywords, _native
from ._graph import Graph
from ._messages import Listener, Progress, Titled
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
        given: dict[str, Any] = dict(options)
        of_reading = _batch.Reading.__optional_keys__ if keys is not None else frozenset()
        reading = {name: given.pop(name) for name in of_reading & given.keys()}
        for name in given:
            if name not in Options.__optional_keys__:
                raise TypeError(
                    f"unexpected keyword {name!r}; those for reading a graph go to graphlets.Graph"
                )
        _keywords.check(**given)
        rest: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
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

        titles = [""] if keys is None else list(map(_batch.title_of, keys))
        self.graphs = list(_batch.built(sources, titles, directed, reading))
        self.titles, fixed = titles, plain.labels() if plain else []
        self.labels: list[tuple[str | None, list[str]]] = [(None, [])] * len(titles)
        for nth, graph in enumerate(self.graphs) if fixed or containing is not None else ():
            with Titled(titles[nth]):
                own = [str(graph._label(node_written(label, graph))) for label in fixed]
                self.labels[nth] = (graph._label(containing), own)
        if directed is None:
            directed = (
                has_directions and self.kind == "vertex" and any(graph.directed for graph in self.graphs)
            )

        is_one = isinstance(shape, str) or is_a(shape, "networkx", "Graph")

        def names(small: Any) -> Sequence[str | None]:
            is_drawn = self.graphs and is_a(small, "networkx", "Graph")
            return self.graphs[0]._attributes_for(small) if is_drawn else [None, None]

        shapes = [
            _spelled(one, directed, names(one))
            for one in ([] if shape is None else [shape] if is_one else shape)
        ]
        if shape is not None and not shapes:
            raise ValueError("shape is empty; give None for all shapes")
        sought = (
            self.pattern._built(names(self.pattern._source))
            if self.pattern
            else (self.sizes[0], self.sizes[-1])
        )
        self.native = _native.Question(sought, kind=self.kind, shape=shapes, directed=bool(directed), **rest)
        may_mislead = self.has_shuffles or self.pattern or ":" in "".join(shapes)
        for graph, title in zip(self.graphs, titles, strict=True) if may_mislead else ():
            with Titled(title):
                graph._warn_of(self.native.remarks(graph._native), self.has_shuffles)

    @contextmanager
    def job(self) -> Iterator[_native.Job]:
        """The question, ready for a table of each graph. Without any, an empty one gives the columns."""
        with closing(self.listener):
            graphs = [graph._native for graph in self.graphs or [Graph([], directed=True)]]
            yield _native.Job(
                self.native, graphs, self.labels or [(None, [])], self.titles or [""], self.listener
            )
