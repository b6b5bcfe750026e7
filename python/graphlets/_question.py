"""The keywords of a question."""

import operator
from collections.abc import Hashable, Iterable, Iterator
from contextlib import closing, contextmanager
from typing import Any, Literal, SupportsIndex, TypedDict

from . import _native
from ._graph import Graph, as_graph
from ._messages import Listener, Progress, translated, warn

Sizes = SupportsIndex | range


class Options(TypedDict, total=False):
    """The keywords that every question takes. They are the command's flags, and mean the same.

    kind: "vertex" (the default), "edge" or "tree".
    containing: only the graphlets that hold or touch this node.
    shape: only those of this shape or these, such as "cycle", "G15", "030T" or "0-1 1-2".
    directed: whether shapes heed directions. By default they do for a `Graph` that was built so.
    shuffles: compare a census with those of this many random graphs that have the same degrees.
    estimate, draws: estimate a count or a census, with 95% intervals; and from how many draws.
    sample: list this many graphlets, drawn uniformly and independently.
    seed: the seed of all that is random; 0 by default.
    limit: end a listing after this many.
    shard: (i, n) does part i, from 0, of n disjoint parts.
    threads: by default one for a listing, and otherwise every core.
    even_delay: pace a listing, so that the work between two graphlets depends on k alone.
    progress: True shows it on standard error. A function is told the part done and the graphlets so far.
    """

    kind: Literal["vertex", "edge", "tree"]
    containing: Hashable
    shape: str | Iterable[str] | None
    directed: bool | None
    shuffles: int | None
    draws: int | None
    estimate: bool
    sample: int | None
    seed: int
    limit: int | None
    shard: tuple[int, int] | None
    threads: int | None
    even_delay: bool
    progress: Progress


class Question:
    """A question, with the graphs that it is put to."""

    def __init__(
        self, sources: Iterable[Any], k: Sizes, options: Options, *, has_directions: bool = True
    ) -> None:
        """Only a question that `has_directions` takes those of a `Graph` by default."""
        rest: dict[str, Any] = dict(options)
        for name, value in rest.items():
            if name not in Options.__optional_keys__:
                raise TypeError(
                    f"unexpected keyword {name!r}; those for reading a graph go to graphlets.Graph"
                )
            if name != "containing" and isinstance(value, int) and value < 0:
                raise ValueError(f"{name} cannot be negative")
        self.sizes = k if isinstance(k, range) else range(operator.index(k), operator.index(k) + 1)
        if not self.sizes or self.sizes.step != 1 or self.sizes.start < 1:
            raise ValueError(f"k is a size from 1, or a range of them in steps of 1, not {k!r}")
        if self.sizes.stop - self.sizes.start > 10**6:
            raise ValueError("a range of k has a million sizes at most")
        self.kind: str = rest.pop("kind", "vertex")
        self.listener = Listener(rest.pop("progress", False))
        directed, containing, shape = (rest.pop(name, None) for name in ("directed", "containing", "shape"))
        self.graphs: list[Graph] = [as_graph(source, directed) for source in sources]
        if directed is None:
            directed = (
                has_directions and self.kind == "vertex" and any(graph.directed for graph in self.graphs)
            )
        self.directed = bool(directed)
        self.has_shuffles, self.is_estimate = rest.get("shuffles") is not None, bool(rest.get("estimate"))
        shapes = [] if shape is None else [shape] if isinstance(shape, str) else list(shape)
        if shape is not None and not shapes:
            raise ValueError("shape is empty; give None for all shapes")
        self.native = _native.Question(
            (self.sizes[0], self.sizes[-1]), kind=self.kind, shape=shapes, directed=self.directed, **rest
        )
        for graph in self.graphs if self.has_shuffles else []:
            for warning in graph._native.shuffle_warnings():
                warn(warning)
        self.subjects = [graph._with_label(containing) for graph in self.graphs]

    @contextmanager
    def job(self) -> Iterator[_native.Job]:
        """The question, ready for a table of each graph."""
        with translated(), closing(self.listener):
            yield _native.Job(self.native, self.subjects, self.listener)
