"""The functions that describe shapes and orbits, without any graph.

A *shape* is an isomorphism class of small graphs. An *orbit* is a class of a shape's vertices that its
automorphisms exchange, such as the leaves of a star.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, Literal, overload

from . import _keywords, _native
from ._pattern import Sizes, size_range
from ._tables import orbits

if TYPE_CHECKING:
    import pandas as pd

_Kind = Literal["vertex", "edge", "tree"]

# The shapes of up to this many vertices have numbered orbits.
_LARGEST_WITH_ORBITS = 5


@overload
def shapes(
    k: Sizes,
    *,
    kind: _Kind = ...,
    directed: bool = ...,
    disconnected: bool = ...,
    table: Literal[False] = ...,
) -> list[str]: ...
@overload
def shapes(
    k: Sizes, *, kind: _Kind = ..., directed: bool = ..., disconnected: bool = ..., table: Literal[True]
) -> pd.DataFrame: ...
def shapes(
    k: Sizes,
    *,
    kind: _Kind = "vertex",
    directed: bool = False,
    disconnected: bool = False,
    table: bool = False,
) -> list[str] | pd.DataFrame:
    """Returns the strings of all shapes of size `k`, in the order of the columns of `census_many`.

    The largest size is 8 vertices, 5 vertices with directions, or 10 edges. `disconnected` adds the shapes
    that a census with that keyword adds. With `table`, the result is indexed by the strings, and has those
    columns of a census that describe a shape.

    >>> shapes(3), len(shapes(range(3, 6))), len(shapes(3, directed=True))
    (['Bo', 'Bw'], 29, 13)
    >>> shapes(3, table=True).loc["Bw"].to_dict()
    {'k': 3, 'edges': '0-1 0-2 1-2', 'przulj': 'G2', 'name': 'triangle'}
    """
    _keywords.check(kind=kind, directed=directed, disconnected=disconnected, table=table)
    sizes = size_range(k)
    question = _native.Question(
        (sizes[0], sizes[-1]), kind=kind, shape=[], directed=bool(directed), disconnected=bool(disconnected)
    )
    described = question.all_shapes()
    if not table:
        return [shape["shape"] for shape in described]

    import pandas as pd

    sign = ">" if directed else "-"
    rows = [
        {
            "shape": shape["shape"],
            "k": shape["vertex_count"] if kind == "vertex" else len(shape["edges"]),
            "edges": " ".join(f"{u}{sign}{v}" for u, v in shape["edges"]),
            "przulj": None if shape["przulj"] is None else f"G{shape['przulj']}",
            "name": shape["name"],
            **({"triad": shape["triad"], "mfinder": shape["mfinder"]} if directed else {}),
        }
        for shape in described
    ]
    return pd.DataFrame(rows).set_index("shape")


def orbit_table() -> pd.DataFrame:
    """Returns a row for each of the 73 orbits, indexed like the columns of `orbits`.

    Beside the columns of its shape, an orbit has these:

    vertices: the vertices of the shape that are in the orbit.
    degree: their degree in the shape.
    dependencies: the number of orbits that every vertex in this orbit is in too, itself included.
    weight: 1 - log(dependencies) / log(73), by which Milenković and Pržulj weight the orbit when they compare
        two vertices.

    >>> orbit_table().loc["o2", ["name", "degree", "dependencies"]].to_dict()
    {'name': 'path', 'degree': 2, 'dependencies': 2}
    """
    import pandas as pd

    rows: dict[int, dict[str, Any]] = {}
    for code, shape in shapes(range(2, _LARGEST_WITH_ORBITS + 1), table=True).iterrows():
        edges = [tuple(map(int, edge.split("-"))) for edge in shape["edges"].split()]
        for vertex, counts in orbits(edges, _LARGEST_WITH_ORBITS).sort_index().iterrows():
            # Orbits are numbered by the size of their shapes, so the last one is that in the whole shape.
            present = [orbit for orbit, count in enumerate(counts) if count > 0]
            described = {"shape": code, **shape, "vertices": [], "degree": int(counts.iloc[0])}
            rows.setdefault(present[-1], described | {"dependencies": len(present)})["vertices"].append(
                vertex
            )
    frame = pd.DataFrame([rows[orbit] for orbit in sorted(rows)])
    frame.index = pd.Index([f"o{orbit}" for orbit in sorted(rows)], name="orbit")
    frame["weight"] = [1 - math.log(count, len(rows)) for count in frame["dependencies"]]
    return frame
