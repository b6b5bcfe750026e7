"""The public functions that count in one graph: totals, the census, orbits, roles and pairs.

- A *graphlet* is a connected subgraph of size k, and its *shape* is its isomorphism class.
- A *census* is the number of graphlets of each shape.
- A *role* is a class of a shape's or a pattern's vertices that its automorphisms exchange, such as a star's
  leaves.
- An *orbit* is a role in an undirected shape of up to five vertices, in the customary numbering.

Each function builds a `Question` from its arguments, which `_frames.py` runs and turns into a DataFrame.
"""

from __future__ import annotations

import os
from collections.abc import Hashable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, SupportsIndex, Unpack, overload

from . import _frames, _keywords, _native
from ._objects import is_instance, is_missing
from ._pattern import Pattern, Sizes
from ._question import Options, Question

if TYPE_CHECKING:
    import pandas as pd

# The key, in the `attrs` of a census, of what its picture needs beside the columns.
_CAPTION_KEY = "graphlets.caption"


@overload
def count(graph: Any, k: range, **options: Unpack[Options]) -> pd.DataFrame: ...
@overload
def count(graph: Any, k: SupportsIndex | Pattern, **options: Unpack[Options]) -> int | Any: ...
def count(graph: Any, k: Sizes | Pattern, **options: Unpack[Options]) -> int | pd.DataFrame:
    """Returns the number of graphlets of size `k`, or of matches of a `Pattern`, as an int of any size.

    The result is a table with a row per size for a range of sizes, for a pattern with `shuffles` or
    `against`, and for an estimate, whose interval is in the columns `low` and `high`.

    >>> paw = [(1, 2), (1, 3), (2, 3), (3, 4)]
    >>> count(paw, 3, kind="edge")
    4
    >>> count(paw, range(2, 4))
       k  count
    0  2      4
    1  3      3
    """
    question = Question(graph, k, options)
    is_range = isinstance(k._k if isinstance(k, Pattern) else k, range)
    if is_range or question.is_estimate or question.has_random_graphs:
        return _frames.result_frame(question, "counts")
    with question.job() as job:
        [counts_by_size] = job.counts()
    return counts_by_size[0]


def census(
    graph: Any, k: Sizes, *, plot: str | os.PathLike[str] | None = None, **options: Unpack[Options]
) -> pd.DataFrame:
    """Returns a row for each shape that occurs, with its count and the other columns of the command's census.

    `plot` is a path at which to save the census's picture as SVG.

    >>> census([(1, 2), (1, 3), (2, 3), (3, 4)], 3)[["shape", "count", "name"]]
      shape  count      name
    0    Bo      2      path
    1    Bw      1  triangle
    """
    import pandas as pd

    _keywords.check(plot=plot)
    if plot is not None:
        check_svg_path(plot)
    columns, _, caption = _frames.result_columns(Question(graph, k, options), "census")
    frame = pd.DataFrame(columns)
    frame.attrs[_CAPTION_KEY] = caption
    if plot is not None:
        _draw(frame).save(plot)
    return frame


def check_svg_path(path: str | os.PathLike[str]) -> None:
    """Raises `ValueError` if `path` has an extension other than .svg. A path without an extension passes."""
    if Path(path).suffix.lower() not in ("", ".svg"):
        raise ValueError("a picture is SVG, so its file should end in .svg")


@dataclass(frozen=True)
class Picture:
    """A picture of a census, as SVG text. A Jupyter notebook displays it."""

    svg: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the picture to a file, whose extension must be .svg or absent."""
        check_svg_path(path)
        Path(path).write_text(self.svg, encoding="utf-8")

    def _repr_svg_(self) -> str:
        return self.svg


def plot(graph: Any, k: Sizes | None = None, **options: Unpack[Options]) -> Picture:
    """Draws a census: each shape beside its count, or with random graphs beside its z-score.

    With `k`, this takes the census of `graph`. Without it, `graph` is a table that `census` has returned, or
    some rows of one.

    >>> paw = [(1, 2), (1, 3), (2, 3), (3, 4)]
    >>> "triangle" in plot(paw, 3).svg, "triangle" in plot(census(paw, 3).head(1)).svg
    (True, False)
    """
    if k is not None:
        return _draw(census(graph, k, **options))
    if not is_instance(graph, "pandas", "DataFrame") or "shape" not in graph.columns:
        raise TypeError("plot takes a graph and k, or a table that census has returned")
    if options:
        raise TypeError(f"this census is already computed, so {min(options)} has no effect")
    return _draw(graph)


def _draw(census_table: pd.DataFrame) -> Picture:
    """Draws the rows of a census."""
    cells: dict[str, list[str]] = {}
    for name, column in census_table.items():
        # A missing z is NaN, and an empty list of colours is None or NaN.
        missing = "nan" if name == "z" else ""
        cells[str(name)] = [missing if is_missing(cell) else str(cell) for cell in column.tolist()]
    return Picture(_native.draw_census(cells, census_table.attrs.get(_CAPTION_KEY)))


def orbits(graph: Any, k: int, **options: Unpack[Options]) -> pd.DataFrame:
    """Returns each node's graphlet degree vector: its count of each orbit in the shapes of 2 to `k` nodes.

    `k` is at most 5. The orbits are numbered as in ORCA.

    >>> orbits([("a", "b"), ("b", "c")], 3).loc["b"].to_dict()
    {'o0': 2, 'o1': 0, 'o2': 1, 'o3': 0}
    """
    return _frames.orbit_frame(Question(graph, k, options, inherits_directions=False), for_edges=False)


def edge_orbits(graph: Any, k: int, **options: Unpack[Options]) -> pd.DataFrame:
    """Returns each edge's count of each edge orbit in the shapes of 3 to `k` nodes, indexed by its endpoints.

    `k` is 4 or 5. The orbits are numbered as in ORCA.

    >>> edge_orbits([("a", "b"), ("b", "c")], 4)["e0"].to_dict()
    {('a', 'b'): 1, ('b', 'c'): 1}
    """
    return _frames.orbit_frame(Question(graph, k, options, inherits_directions=False), for_edges=True)


def roles(graph: Any, k: Sizes | Pattern, **options: Unpack[Options]) -> pd.DataFrame:
    """Returns how often each node has each role in each shape, with the command's columns. Zeros have no row.

    The roles of a `Pattern` are the names of its vertices. Names that an automorphism exchanges are one role,
    which is called by the first of them.

    >>> roles([("a", "b"), ("b", "c")], 3)[["vertex", "shape", "role", "count"]]
      vertex shape  role  count
    0      a    Bo     1      1
    1      b    Bo     0      1
    2      c    Bo     1      1
    """
    return _frames.result_frame(Question(graph, k, options), "roles")


def edge_roles(graph: Any, pattern: Pattern, **options: Unpack[Options]) -> pd.DataFrame:
    """Returns the number of matches in which each edge or arc of the graph stands for each edge of `pattern`.

    Edges of the pattern that an automorphism exchanges are one role.

    >>> edge_roles([(1, 2), (2, 3), (1, 3)], Pattern("x>y y>z x>z"))
       u  v role  count
    0  1  2  x>y      1
    1  1  3  x>z      1
    2  2  3  y>z      1
    """
    _check_is_pattern(pattern)
    return _frames.result_frame(Question(graph, pattern, options), "edge_roles")


def pairs(
    graph: Any,
    pattern: Pattern,
    *,
    between: tuple[Hashable, Hashable] | None = None,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """Returns the number of matches of `pattern` that contain each pair of nodes, whether adjacent or not.

    This is the motif adjacency matrix, as a weighted edge list. With `between`, two of the pattern's names,
    only the nodes that stand for those are counted, in that order unless an automorphism exchanges them.

    >>> pairs([(1, 2), (2, 3), (2, 4)], Pattern("a-b b-c")).to_numpy().tolist()
    [[1, 2, 2], [1, 3, 1], [1, 4, 1], [2, 3, 2], [2, 4, 2], [3, 4, 1]]
    """
    _check_is_pattern(pattern)
    _keywords.check(between=between)
    names = None if between is None else [pattern._native_name(name) for name in between]
    return _frames.result_frame(Question(graph, pattern, options, between=names), "pairs")


def _check_is_pattern(pattern: Any) -> None:
    if not isinstance(pattern, Pattern):
        raise TypeError(f"this takes a graphlets.Pattern, not {pattern!r:.60}")
