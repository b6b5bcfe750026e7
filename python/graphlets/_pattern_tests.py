"""The *tests* in a pattern, such as the `w>=5` in "a>b[w>=5]", and their outcomes in one graph.

A native graph (the Rust library's) does not store attributes. So the tests are evaluated while the graph is
built, and a `Graph` is built again from its source when a pattern brings tests that it has not seen.
"""

from dataclasses import dataclass, field
from typing import NamedTuple


class PatternTests(NamedTuple):
    """The distinct tests of a pattern. A test of the edges is several conditions that one row must satisfy."""

    of_edges: list[list[str]]
    of_nodes: list[str]


@dataclass
class Outcomes:
    """Which tests the edges and the nodes pass. Bit i of a value stands for test i of their list."""

    tests: PatternTests
    # The keys are indices of nodes. Whatever is left out passes no test.
    by_edge: dict[tuple[int, int], int] = field(default_factory=dict)
    by_node: dict[int, int] = field(default_factory=dict)

    def renumber(self, old_to_new: list[int | None]) -> None:
        """Gives each node its new index, and forgets those that have none."""
        kept = {old: new for old, new in enumerate(old_to_new) if new is not None}
        self.by_node = {kept[node]: passed for node, passed in self.by_node.items() if node in kept}
        self.by_edge = {
            (kept[u], kept[v]): passed for (u, v), passed in self.by_edge.items() if u in kept and v in kept
        }
