"""The keywords of a question."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any, Literal, TypedDict, TypeVar

from . import _batch, _keywords, _native
from ._graph import Graph
from ._messages import Listener, Progress, Titled
from ._parts import is_a, text
from ._pattern import Pattern, Sizes, node_written, sizes_of

Answer = TypeVar("Answer")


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
    """A question, with the batch of graphs that it is put to now."""

    def __init__(
        self,
        source: Any,
        k: Sizes | Pattern,
        options: Options,
        *,
        is_many: bool = False,
        has_directions: bool = True,
    ) -> None:
        """The `source` is one graph, or many. Only a question that `has_directions` takes those of a `Graph` by default."""
        given: dict[str, Any] = dict(options)
        of_reading = _batch.Reading.__optional_keys__ if is_many else frozenset()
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
        directed, shape = rest.pop("directed", None), rest.pop("shape", None)
        if directed is None and plain and plain.is_directed():
            directed = True
        self.has_shuffles, self.is_estimate = "shuffles" in rest, rest.get("estimate", False)
        self._containing, self._fixed = rest.pop("containing", None), plain.labels() if plain else []
        rest["seed"] = _keywords.drawn(options.get("seed", 0))

        self.is_many = is_many
        # Those of all graphs so far.
        self.keys: list[Hashable] = []
        self._batches = (
            _batch.batches(source, directed, reading, rest.get("threads"))
            if is_many
            else iter([_batch.of_one(source, directed)])
        )
        self._take(next(self._batches))
        is_by_default = directed is None and has_directions and self.kind == "vertex"
        if is_by_default:
            directed = any(graph.directed for graph in self.graphs)
        self._refuses_directions = is_by_default and not directed

        shapes = self._shapes(shape, bool(directed))
        sought = (
            self.pattern._built(self._color_names(self.pattern._source))
            if self.pattern
            else (self.sizes[0], self.sizes[-1])
        )
        self.native = _native.Question(sought, kind=self.kind, shape=shapes, directed=bool(directed), **rest)
        self._may_mislead = self.has_shuffles or self.pattern or ":" in "".join(shapes)
        self._check_batch()

    def _color_names(self, small: Any) -> Sequence[str | None]:
        """The attributes that hold the colours of the nodes and edges of a `small` graph, if it is networkx's."""
        is_drawn = self.graphs and is_a(small, "networkx", "Graph")
        return self.graphs[0]._attributes_for(small) if is_drawn else [None, None]

    def _shapes(self, shape: Any, directed: bool) -> list[str]:
        if shape is None:
            return []
        is_one = isinstance(shape, str) or is_a(shape, "networkx", "Graph")
        shapes = [_spelled(one, directed, self._color_names(one)) for one in ([shape] if is_one else shape)]
        if not shapes:
            raise ValueError("shape is empty; give None for all shapes")
        return shapes

    def _take(self, batch: _batch.Batch) -> None:
        """Turn to the graphs of a `batch`, and find the nodes that the question names in each."""
        self.graphs, self._titles = batch.graphs, batch.titles
        self.keys += batch.keys
        self.listener.begin(batch.span)
        self.labels: list[tuple[str | None, list[str]]] = [(None, [])] * len(self.graphs)
        if self._containing is None and not self._fixed:
            return
        for nth, graph in enumerate(self.graphs):
            with Titled(self._titles[nth]):
                own = [str(graph._label(node_written(label, graph))) for label in self._fixed]
                self.labels[nth] = (graph._label(self._containing), own)

    def _check_batch(self) -> None:
        for graph, title in zip(self.graphs, self._titles, strict=True):
            if graph.directed and self._refuses_directions:
                raise ValueError(
                    f"{title}it has directions and the first graph has none; give directed=False"
                )
            if self._may_mislead:
                with Titled(title):
                    graph._warn_of(self.native.remarks(graph._native), self.has_shuffles)

    @contextmanager
    def job(self) -> Iterator[_native.Job]:
        """The question, ready for a table of each graph of the batch. Without any, an empty one gives the columns."""
        with closing(self.listener):
            graphs = [graph._native for graph in self.graphs or [Graph([], directed=True)]]
            yield _native.Job(
                self.native, graphs, self.labels or [(None, [])], self._titles or [""], self.listener
            )

    def of_each_batch(self, answer: Callable[[_native.Job], Answer]) -> list[Answer]:
        """What `answer` makes of the job of each batch in turn."""
        answers: list[Answer] = []
        while True:
            with self.job() as job:
                answers.append(answer(job))
            batch = next(self._batches, None)
            if batch is None:
                return answers
            self._take(batch)
            self._check_batch()
