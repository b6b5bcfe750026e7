"""The counts, the census, the orbits and the roles of one graph."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, Unpack, overload

from . import _frames, _keywords, _native
from ._pattern import Pattern, Sizes, sizes_of
from ._question import Options, Question

if TYPE_CHECKING:
    import pandas as pd


@overload
def count(graph: Any, k: range, **options: Unpack[Options]) -> pd.DataFrame: ...
@overload
def count(graph: Any, k: SupportsIndex | Pattern, **options: Unpack[Options]) -> int | Any: ...
def count(graph: Any, k: Sizes | Pattern, **options: Unpack[Options]) -> int | pd.DataFrame:
    """The number of graphlets of size `k`, or of the matches of a `Pattern`, as an int of any size.

    A range of sizes gives a table, and so does an estimate, with its interval in `low` and `high`, and a pattern
    with `shuffles`.

    >>> paw = [(1, 2), (1, 3), (2, 3), (3, 4)]
    >>> count(paw, 3, kind="edge")
    4
    >>> count(paw, range(2, 4))
       k  count
    0  2      4
    1  3      3
    """
    question = Question(graph, k, options)
    if (
        isinstance(k._k if isinstance(k, Pattern) else k, range)
        or question.is_estimate
        or question.has_shuffles
    ):
        return _frames.table(question, "counts")
    with question.job() as job:
        return job.counts()[0][0]


def census(
    graph: Any, k: Sizes, *, plot: str | os.PathLike[str] | None = None, **options: Unpack[Options]
) -> pd.DataFrame:
    """A row for each shape that occurs, with the command's columns. `plot` also saves its picture as SVG.

    >>> census([(1, 2), (1, 3), (2, 3), (3, 4)], 3)[["shape", "count", "name"]]
      shape  count      name
    0    Bo      2      path
    1    Bw      1  triangle
    """
    import pandas as pd

    _keywords.check(plot=plot)
    if plot is not None:
        check_svg(plot)
    columns, _, svg = _frames.columns(Question(graph, k, options), "census" if plot is None else "picture")
    if plot is not None and svg is not None:
        Picture(svg).save(plot)
    return pd.DataFrame(columns)


def shapes(
    k: Sizes, *, kind: Literal["vertex", "edge", "tree"] = "vertex", directed: bool = False
) -> list[str]:
    """The strings of all shapes, in the order of the columns of `census_many`.

    It takes up to 8 vertices, 5 with directions, or 10 edges.

    >>> shapes(3), len(shapes(range(3, 6))), len(shapes(3, directed=True))
    (['Bo', 'Bw'], 29, 13)
    """
    _keywords.check(kind=kind, directed=directed)
    sizes = sizes_of(k)
    return _native.Question((sizes[0], sizes[-1]), kind=kind, shape=[], directed=bool(directed)).all_shapes()


def check_svg(path: str | os.PathLike[str]) -> None:
    """Refuse the name of another sort of picture."""
    if Path(path).suffix.lower() not in ("", ".svg"):
        raise ValueError("a picture is SVG, so its file should end in .svg")


@dataclass(frozen=True)
class Picture:
    """A census as SVG. A notebook shows it."""

    svg: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it to a file."""
        check_svg(path)
        Path(path).write_text(self.svg, encoding="utf-8")

    def _repr_svg_(self) -> str:
        return self.svg


def plot(graph: Any, k: Sizes, **options: Unpack[Options]) -> Picture:
    """The census as a picture: each shape beside its count, or with `shuffles` its z.

    >>> "triangle" in plot([(1, 2), (1, 3), (2, 3)], 3).svg
    True
    """
    with Question(graph, k, options).job() as job:
        _, _, svg = job.tables("picture", [])
    return Picture(svg or "")


def orbits(graph: Any, k: int, **options: Unpack[Options]) -> pd.DataFrame:
    """Each node's graphlet degree vector over the sizes 2 to `k`, for `k` up to 5, in ORCA's numbering.

    >>> orbits([("a", "b"), ("b", "c")], 3).loc["b"].to_dict()
    {'o0': 2, 'o1': 0, 'o2': 1, 'o3': 0}
    """
    return _frames.orbit_table(Question(graph, k, options, has_directions=False), of_edges=False)


def edge_orbits(graph: Any, k: int, **options: Unpack[Options]) -> pd.DataFrame:
    """The same for each edge, indexed by its ends, over the sizes 3 to `k`, for `k` of 4 or 5.

    >>> edge_orbits([("a", "b"), ("b", "c")], 4)["e0"].to_dict()
    {('a', 'b'): 1, ('b', 'c'): 1}
    """
    return _frames.orbit_table(Question(graph, k, options, has_directions=False), of_edges=True)


def roles(graph: Any, k: Sizes | Pattern, **options: Unpack[Options]) -> pd.DataFrame:
    """How often each node plays each role in each shape, with the command's columns. A count of 0 has no row.

    The roles in a `Pattern` are its names. Of those that its symmetries can exchange, the first stands for all.

    >>> roles([("a", "b"), ("b", "c")], 3)[["vertex", "shape", "role", "count"]]
      vertex shape  role  count
    0      a    Bo     1      1
    1      b    Bo     0      1
    2      c    Bo     1      1
    """
    return _frames.table(Question(graph, k, options), "roles")


def edge_roles(graph: Any, pattern: Pattern, **options: Unpack[Options]) -> pd.DataFrame:
    """In how many matches each edge or arc stands for each of the pattern's, or for one that is symmetric to that.

    >>> edge_roles([(1, 2), (2, 3), (1, 3)], Pattern("x>y y>z x>z"))
       u  v role  count
    0  1  2  x>y      1
    1  1  3  x>z      1
    2  2  3  y>z      1
    """
    return _frames.table(Question(graph, _checked(pattern), options), "edge_roles")


def pairs(graph: Any, pattern: Pattern, **options: Unpack[Options]) -> pd.DataFrame:
    """In how many matches each two nodes both are, joined or not: the motif adjacency matrix, as a weighted edge list.

    >>> pairs([(1, 2), (2, 3), (2, 4)], Pattern("a-b b-c")).to_numpy().tolist()
    [[1, 2, 2], [1, 3, 1], [1, 4, 1], [2, 3, 2], [2, 4, 2], [3, 4, 1]]
    """
    return _frames.table(Question(graph, _checked(pattern), options), "pairs")


def _checked(pattern: Any) -> Pattern:
    if not isinstance(pattern, Pattern):
        raise TypeError(f"this takes a graphlets.Pattern, not {pattern!r:.60}")
    return pattern
