"""The graphlets themselves. They are found a few blocks ahead of the reader, who may stop at any time."""

import os
import weakref
from collections.abc import Generator
from contextlib import closing
from typing import Any, ClassVar, Unpack

from . import _frames, _keywords, _native
from ._pattern import Pattern, Sizes
from ._question import Options, Question

# Blocks of tuples grow from one, so that the first graphlet of a slow search does not wait for others.
_TUPLES_PER_BLOCK = (1, 4096)


class _Block:
    """The tuples that a listing is handing out. A fork takes them away, so that its next step there is refused."""

    live: ClassVar[weakref.WeakSet[Any]] = weakref.WeakSet()

    def __init__(self) -> None:
        self.tuples: list[Any] = []
        self.live.add(self)

    @classmethod
    def clear_all(cls) -> None:
        for block in cls.live:
            block.tuples.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_Block.clear_all)


def _stream(question: Question, rows: tuple[int, int], show_shape: bool) -> _native.Stream:
    _keywords.check(show_shape=show_shape)
    if show_shape and question.pattern:
        raise ValueError("show_shape is for graphlets, and does not go with a Pattern")
    return _native.Stream(
        question.native,
        (question.graphs[0]._native, question.labels[0]),
        rows,
        bool(show_shape),
        question.listener,
    )


def iterate(
    graph: Any, k: Sizes | Pattern, *, show_shape: bool = False, **options: Unpack[Options]
) -> Generator[tuple[Any, ...], None, None]:
    """Each graphlet once: a tuple of nodes, or for edges and trees a tuple of pairs. Or each match of a `Pattern`.

    With `show_shape`, each comes in a pair with its shape's string; with colours, with a tuple of that and the census's cells for them.

    >>> paw = [(1, 2), (1, 3), (2, 3), (3, 4)]
    >>> sorted(iterate(paw, 3))
    [(1, 2, 3), (1, 3, 4), (2, 3, 4)]
    >>> next(iterate(paw, 3, kind="edge", shape="triangle", show_shape=True))
    (((1, 2), (1, 3), (2, 3)), 'Bw')
    """
    question = Question(graph, k, options)

    def graphlets(stream: _native.Stream) -> Generator[tuple[Any, ...], None, None]:
        block = _Block()
        with closing(question.listener), closing(stream):
            while found := stream.next_tuples(question.graphs[0].nodes, question.kind != "vertex"):
                block.tuples = list(zip(*found, strict=True)) if show_shape else found[0]
                yield from block.tuples

    return graphlets(_stream(question, _TUPLES_PER_BLOCK, show_shape))


def iterate_blocks(
    graph: Any, k: Sizes | Pattern, *, rows: int = 65536, show_shape: bool = False, **options: Unpack[Options]
) -> Generator[Any, None, None]:
    """The same in numpy arrays of up to `rows` graphlets of one size: (rows, k), or (rows, k, 2) for edges.

    They hold the nodes, as int64 if all are integers and else as objects. With `show_shape`, each array comes in a
    pair with an array of strings.

    >>> [block.tolist() for block in iterate_blocks([(1, 2), (2, 3)], range(2, 4), containing=1)]
    [[[1, 2]], [[1, 2, 3]]]
    """
    import numpy as np

    _keywords.check(rows=rows)
    if rows < 1:
        raise ValueError("rows must be at least 1")
    question = Question(graph, k, options)
    nodes = _frames.exact_array(question.graphs[0].nodes)

    def blocks(stream: _native.Stream) -> Generator[Any, None, None]:
        with closing(question.listener), closing(stream):
            while block := stream.next_places():
                places, width, shapes = block
                layout = (-1, width) if question.kind == "vertex" else (-1, width // 2, 2)
                array = nodes[np.frombuffer(places, np.uint32)].reshape(layout)
                yield (array, np.array(shapes)) if show_shape else array

    return blocks(_stream(question, (rows, rows), show_shape))
