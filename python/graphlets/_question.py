"""`Question`, which turns the arguments of a public function into objects that the extension module can run.

A question is what to search for (sizes or a `Pattern`) together with the keywords of `Options`. It also
builds the graphs, one batch at a time; a call on a single graph has one batch of one. `_frames.py` runs it
through `Question.map_batches`, and `_listing.py` starts a listing from its fields.

To add a keyword, declare it in `Options`, give it a type rule in `_keywords.py`, and accept it in
python/src/question.rs. `Question` passes on every keyword that it does not use itself.
"""

from collections.abc import Callable, Hashable, Iterator
from contextlib import closing, contextmanager
from typing import Any, Literal, TypedDict, TypeVar

from . import _batch, _keywords, _native
from ._against import RandomGraphSupplier, check_reusable
from ._graph import Graph
from ._messages import MessagePrefix
from ._objects import is_instance
from ._pattern import Pattern, Sizes, node_for_label, size_range
from ._pattern_tests import PatternTests
from ._progress import Progress, RunListener
from ._shapes import ColorAttributes, shape_to_text

_Result = TypeVar("_Result")

# A native graph's labels for the node `containing`, and for the nodes of a pattern's terms `a=LABEL`.
_VertexLabels = tuple[str | None, list[str]]
_NO_LABELS: _VertexLabels = (None, [])


class Options(TypedDict, total=False):
    """The keywords that every counting or listing function takes. They mean the same as the command's flags.

    kind: "vertex" (the default), "edge" or "tree".
    containing: only the graphlets that contain this node.
    shape: only the graphlets of this shape, or of any in a list, such as "cycle", "G15", "030T", "0-1 1-2" or
        a networkx graph.
    directed: whether directions distinguish shapes. By default they do for a `Graph` that was built as
        directed.
    disconnected: a census also counts the sets of k nodes that are not connected, for k up to 5, or 4 with
        directions.
    shuffles: compares a census, or the count of a `Pattern`, with those of this many random graphs that have
        the same degrees.
    null: what the shuffles randomise: the "edges" (the default); the edges, with the counts of all "triads"
        kept; or only the "colors".
    groups: an attribute of the nodes, as for `Graph`. The shuffles keep each node's edges to each group.
    against: any iterable of graphs, which take the place of the shuffles. Only a few are held at a time.
    fdr: adds the column q to a census with shuffles, and keeps the rows within this false discovery rate.
    estimate: estimates a count or a census, with 95% intervals.
    draws: the number of random draws for an estimate.
    sample: lists this many graphlets, drawn uniformly and independently.
    seed: the seed of everything random; 0 by default. None or a numpy Generator gives a fresh one.
    limit: ends a listing after this many graphlets.
    role_order: lists the nodes of a graphlet in the order of its shape's numbering.
    shard: (i, n) does only part i, from 0, of n disjoint parts of the work.
    threads: by default one for a listing, and otherwise one per core.
    even_delay: paces a listing, so that the work between two graphlets depends on k alone.
    progress: True shows the progress on standard error. A function is called with the fraction done and the
        number of graphlets so far.
    """

    kind: Literal["vertex", "edge", "tree"]
    containing: Hashable
    shape: Any
    directed: bool | None
    disconnected: bool
    shuffles: int | None
    null: Literal["edges", "triads", "colors"] | None
    groups: Any
    against: _batch.Graphs | None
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


def _split_options(options: Options, is_many: bool) -> tuple[dict[str, Any], dict[str, Any]]:
    """Checks `options`. Returns those of `Options` that are not None, and those for building each graph.

    Of the second kind, a call on one graph takes only `groups`.
    """
    given: dict[str, Any] = dict(options)
    reading_names = _batch.ReadingOptions.__optional_keys__ if is_many else frozenset({"groups"})
    reading = {name: given.pop(name) for name in reading_names & given.keys()}
    if reading.get("groups") is None:
        reading.pop("groups", None)
    elif given.get("shuffles") is None:
        raise ValueError("groups says what a shuffle keeps, so it needs shuffles")
    for name in given:
        if name not in Options.__optional_keys__:
            raise TypeError(f"unexpected keyword {name!r}; those for reading a graph go to graphlets.Graph")
    _keywords.check(**given)
    settings = {name: value for name, value in given.items() if value is not None}
    # The type check also lets 0 and 1 pass, but the extension needs a `bool`.
    for name in ("estimate", "even_delay", "role_order", "disconnected"):
        if name in settings:
            settings[name] = bool(settings[name])
    return settings, reading


class Question:
    """A checked question, and the current batch of the graphs that it runs on. It can be run only once."""

    native: _native.Question
    kind: str
    pattern: Pattern | None
    # The sizes k, or the numbers of vertices of the pattern.
    sizes: range
    has_shuffles: bool
    # Whether the counts are compared with those of shuffles, or of the graphs of `against`.
    has_random_graphs: bool
    is_estimate: bool
    is_many: bool
    listener: RunListener
    # The graphs of the current batch, and each one's labels for the nodes that the question names.
    graphs: list[Graph]
    labels: list[_VertexLabels]
    # The keys of the graphs of all batches so far, including the current one. A graph's key is that in the
    # user's mapping, or else its position. A call on one graph has the key None.
    keys: list[Hashable]

    def __init__(
        self,
        source: Any,
        k: Sizes | Pattern,
        options: Options,
        *,
        is_many: bool = False,
        inherits_directions: bool = True,
        between: list[str] | None = None,
    ) -> None:
        """Checks the arguments and builds the first batch. `source` is one graph, or with `is_many` several.

        With `inherits_directions`, a directed `Graph` makes the question directed unless `directed` is given.
        Orbits pass False, because they are defined only without directions. `between` has two names in the
        native pattern.
        """
        # What is not popped from `settings` goes to the extension as it is.
        settings, reading = _split_options(options, is_many)
        self.is_many = is_many
        self.kind = settings.pop("kind", "vertex")
        self.listener = RunListener(settings.pop("progress", False))
        self._against = settings.pop("against", None)
        if is_many:
            check_reusable(self._against)
        self.has_shuffles = "shuffles" in settings
        self.has_random_graphs = self.has_shuffles or self._against is not None
        self.is_estimate = settings.get("estimate", False)
        self._containing = settings.pop("containing", None)
        directed = settings.pop("directed", None)
        shape = settings.pop("shape", None)

        tests = None
        if isinstance(k, Pattern):
            self.pattern = k
            # The pattern's colours depend on the graphs, but building those needs to know if it has arcs.
            uncolored = k._to_native(ColorAttributes())
            smallest, largest = uncolored.sizes()
            self.sizes = range(smallest, largest + 1)
            self._pattern_labels = uncolored.labels()
            if any(uncolored.tests()):
                tests = PatternTests(*uncolored.tests())
            if directed is None and uncolored.is_directed():
                directed = True
        else:
            self.pattern = None
            self.sizes = size_range(k)
            self._pattern_labels = []
        # This reads `options`, because `seed=None` asks for a fresh seed and `settings` has dropped it.
        settings["seed"] = _keywords.resolve_seed(options.get("seed", 0))

        if is_many:
            self._batches = _batch.batches(source, directed, reading, settings.get("threads"), tests)
        else:
            self._batches = iter([_batch.single_graph_batch(source, directed, reading, tests)])
        self.keys = []
        self._start_batch(next(self._batches))

        # Directions are inherited from the first batch alone. If it has none, a directed graph in a later
        # batch is an error: otherwise the result would depend on where the batches happen to end.
        self._rejects_directed_graphs = False
        if directed is None and inherits_directions and self.kind == "vertex":
            directed = any(graph.directed for graph in self.graphs)
            self._rejects_directed_graphs = not directed

        shapes = self._shape_texts(shape, bool(directed))
        target: _native.Pattern | tuple[int, int]
        if self.pattern:
            color_attributes = self._color_attributes_in(self.pattern._source)
            self.pattern._warn_of_unused_attributes(color_attributes)
            target = self.pattern._to_native(color_attributes)
        else:
            target = (self.sizes[0], self.sizes[-1])
        self._directed = bool(directed)
        settings["against"] = self._against is not None
        self.native = _native.Question(
            target, kind=self.kind, shape=shapes, directed=bool(directed), between=between, **settings
        )
        # The library has remarks only on shuffles, and on the colours in a pattern or (after ":") in a shape.
        self._may_have_remarks = self.has_shuffles or self.pattern is not None or ":" in "".join(shapes)
        self._check_batch()

    def _color_attributes_in(self, shape: Any) -> ColorAttributes:
        """Returns the attributes of a networkx `shape` or pattern that match the first graph's colours."""
        if self.graphs and is_instance(shape, "networkx", "Graph"):
            return self.graphs[0]._color_attributes_in(shape)
        return ColorAttributes()

    def _shape_texts(self, given: Any, directed: bool) -> list[str]:
        """Converts the keyword `shape` to a list of strings. An empty list selects all shapes."""
        if given is None:
            return []
        is_single = isinstance(given, str) or is_instance(given, "networkx", "Graph")
        shapes = [given] if is_single else given
        texts = [shape_to_text(shape, directed, self._color_attributes_in(shape)) for shape in shapes]
        if not texts:
            raise ValueError("shape is empty; give None for all shapes")
        return texts

    def _start_batch(self, batch: _batch.GraphBatch) -> None:
        """Makes `batch` current, and looks up the nodes that the question names in each of its graphs."""
        self.graphs = batch.graphs
        self._prefixes = batch.prefixes
        self.keys += batch.keys
        self.listener.set_span(batch.progress_span)
        self.labels = [_NO_LABELS] * len(self.graphs)
        if self._containing is None and not self._pattern_labels:
            return
        for index, graph in enumerate(self.graphs):
            with MessagePrefix(self._prefixes[index]):
                fixed = [graph._native_label(node_for_label(label, graph)) for label in self._pattern_labels]
                containing = None if self._containing is None else graph._native_label(self._containing)
                self.labels[index] = (containing, fixed)

    def _check_batch(self) -> None:
        """Raises for an unexpected directed graph in the current batch, and warns of misleading results."""
        for graph, prefix in zip(self.graphs, self._prefixes, strict=True):
            if graph.directed and self._rejects_directed_graphs:
                raise ValueError(
                    f"{prefix}it has directions and the first graph has none; give directed=False"
                )
            if self._may_have_remarks:
                with MessagePrefix(prefix):
                    graph._warn_about_run(self.native.remarks(graph._native), self.has_shuffles)

    @contextmanager
    def job(self) -> Iterator[_native.Job]:
        """Yields the job that runs the question on the current batch, and then erases the progress line.

        If there are no graphs, the job runs on one empty graph, so that the result still has its columns. The
        caller must drop that graph's rows.
        """
        with closing(self.listener):
            graphs = self.graphs or [Graph([], directed=True)]
            supplier = None
            if self._against is not None:
                names_nodes = self._containing is not None or bool(self._pattern_labels)
                supplier = RandomGraphSupplier(
                    self._against, graphs, directed=self._directed, names_nodes=names_nodes
                )
            natives = [graph._native for graph in graphs]
            labels = self.labels or [_NO_LABELS]
            yield _native.Job(self.native, natives, labels, self._prefixes or [""], self.listener, supplier)

    def map_batches(self, run: Callable[[_native.Job], _Result]) -> list[_Result]:
        """Calls `run` on the job of each batch, while that batch is current. Returns at least one result."""
        results: list[_Result] = []
        while True:
            with self.job() as job:
                results.append(run(job))
            batch = next(self._batches, None)
            if batch is None:
                return results
            self._start_batch(batch)
            self._check_batch()
