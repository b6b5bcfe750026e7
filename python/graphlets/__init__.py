"""List, count and classify the connected subgraphs of a graph.

A graphlet is a connected subgraph of size k: k vertices with all the edges among them, or with
`kind="edge"` k edges, or with `kind="tree"` a tree of k edges. Every function takes a `Graph`, or
anything that one can be built from, and the keywords of `Options`. With a `Pattern` in place of k,
a function finds the occurrences of that one small graph, which need not be induced.

>>> import graphlets
>>> paw = [(1, 2), (1, 3), (2, 3), (3, 4)]
>>> graphlets.count(paw, 3)
3
>>> list(graphlets.iterate(paw, 3, shape="triangle"))
[(1, 2, 3)]
"""

from . import _native
from ._catalogue import orbit_table, shapes
from ._collections import read_many
from ._compare import compare
from ._graph import Graph
from ._listing import iterate, iterate_blocks
from ._many import census_many, count_many, edge_orbits_many, orbits_many, roles_many
from ._messages import GraphletsWarning
from ._pattern import Pattern
from ._question import Options
from ._shuffle import shuffle
from ._tables import Picture, census, count, edge_orbits, edge_roles, orbits, pairs, plot, roles

__version__: str = _native.VERSION

__all__ = [
    "Graph",
    "GraphletsWarning",
    "Options",
    "Pattern",
    "Picture",
    "census",
    "census_many",
    "compare",
    "count",
    "count_many",
    "edge_orbits",
    "edge_orbits_many",
    "edge_roles",
    "iterate",
    "iterate_blocks",
    "orbit_table",
    "orbits",
    "orbits_many",
    "pairs",
    "plot",
    "read_many",
    "roles",
    "roles_many",
    "shapes",
    "shuffle",
]
