"""`iterate` and `iterate_blocks`, which list the graphlets (connected subgraphs) themselves.

A `_native.Stream` searches on a background thread, and stays a few blocks of graphlets ahead of the consumer,
who may stop at any time. Each public function returns an inner generator instead of being one, so that wrong
arguments raise at the call and not at the first `next`.
"""

import os
import weakref
from collections.abc import Generator
from contextlib import closing
from typing import Any, ClassVar, Unpack

from . import _frames, _keywords, _native
from ._pattern import Pattern, Sizes
from ._question import Options, Question

# The number of tuples in the first and in the largest block; the sizes double in between. Starting at one,
# the first graphlet of a slow search does not wait for others.
_TUPLES_PER_BLOCK = (1, 4096)


class _TupleBuffer:
    """The block of tuples that `iterate` is currently yielding from.

    A listing cannot continue in a forked process, which lacks the background thread. A fork empties all
    buffers in the child, so that the very next step there reaches the stream, which raises.
    """

    _instances: ClassVar[weakref.WeakSet[Any]] = weakref.WeakSet()

    def __init__(self) -> None:
        self.tuples: list[Any] = []
        self._instances.add(self)

    @classmethod
    def clear_all(cls) -> None:
        for buffer in cls._instances:
            buffer.tuples.clear()


# Windows has no fork.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_TupleBuffer.clear_all)


def _start_stream(question: Question, block_rows: tuple[int, int], show_shape: bool) -> _native.Stream:
    """Starts listing the question's only graph. `block_rows` has the first and the largest block size."""
    _keywords.check(show_shape=show_shape)
    if show_shape and question.pattern:
        raise ValueError("show_shape is for graphlets, and does not go with a Pattern")
    graph = question.graphs[0]._native
    return _native.Stream(
        question.native, graph, question.labels[0], block_rows, bool(show_shape), question.listener
    )


def iterate(
    graph: Any, k: Sizes | Pattern, *, show_shape: bool = False, **options: Unpack[Options]
) -> Generator[tuple[Any, ...], None, None]:
    """Yields each graphlet, or each match of a `Pattern`, once.

    A graphlet is a tuple of nodes, or for the kinds "edge" and "tree" a tuple of pairs of nodes. With
    `show_shape`, each item is (graphlet, shape). The shape is a string; in a graph with colours, it is a
    tuple of that string and the texts that a census has for it in the columns `vertex_colors` and
    `edge_colors`.

    >>> paw = [(1, 2), (1, 3), (2, 3), (3, 4)]
    >>> sorted(iterate(paw, 3))
    [(1, 2, 3), (1, 3, 4), (2, 3, 4)]
    >>> next(iterate(paw, 3, kind="edge", shape="triangle", show_shape=True))
    (((1, 2), (1, 3), (2, 3)), 'Bw')
    """
    question = Question(graph, k, options)
    nodes = question.graphs[0].nodes
    as_edges = question.kind != "vertex"

    def generate(stream: _native.Stream) -> Generator[tuple[Any, ...], None, None]:
        buffer = _TupleBuffer()
        with closing(question.listener), closing(stream):
            while block := stream.next_tuples(nodes, as_edges):
                graphlets, shapes = block
                buffer.tuples = list(zip(graphlets, shapes, strict=True)) if show_shape else graphlets
                yield from buffer.tuples

    return generate(_start_stream(question, _TUPLES_PER_BLOCK, show_shape))


def iterate_blocks(
    graph: Any, k: Sizes | Pattern, *, rows: int = 65536, show_shape: bool = False, **options: Unpack[Options]
) -> Generator[Any, None, None]:
    """Yields the graphlets of `iterate` in numpy arrays, each with up to `rows` graphlets of one size.

    An array has the dimensions (rows, k), or (rows, k, 2) for the kinds "edge" and "tree". It holds the
    nodes, as int64 if all are integers and otherwise as objects. With `show_shape`, each item is a pair of
    such an array and an array of the shapes: a string for each graphlet, or in a graph with colours a row of
    strings.

    >>> [block.tolist() for block in iterate_blocks([(1, 2), (2, 3)], range(2, 4), containing=1)]
    [[[1, 2]], [[1, 2, 3]]]
    """
    import numpy as np

    _keywords.check(rows=rows)
    if rows < 1:
        raise ValueError("rows must be at least 1")
    question = Question(graph, k, options)
    nodes = _frames.exact_array(question.graphs[0].nodes)

    def generate(stream: _native.Stream) -> Generator[Any, None, None]:
        with closing(question.listener), closing(stream):
            while block := stream.next_indices():
                # Each graphlet has `width` node indices: one per vertex, or two per edge.
                index_bytes, width, shapes = block
                dimensions = (-1, width) if question.kind == "vertex" else (-1, width // 2, 2)
                array = nodes[np.frombuffer(index_bytes, np.uint32)].reshape(dimensions)
                yield (array, np.array(shapes)) if show_shape else array

    return generate(_start_stream(question, (rows, rows), show_shape))
