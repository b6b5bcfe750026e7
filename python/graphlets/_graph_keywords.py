"""Sorts the keywords of `Graph` into those that the Rust reader applies to a file, and the rest."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from . import _attributes
from ._objects import is_instance
from ._pattern_tests import PatternTests


@dataclass
class AttributeKeywords:
    """The keywords of `Graph` that take an attribute's name or its values. None means not given."""

    where: Any
    bipartite: Any
    sides: Any
    vertex_colors: Any
    edge_colors: Any
    groups: Any

    def __post_init__(self) -> None:
        if is_instance(self.bipartite, "numpy", "bool_"):
            self.bipartite = bool(self.bipartite)
        # An integer stands for a column, which the reader takes as text.
        for name in ("vertex_colors", "edge_colors", "groups"):
            if type(getattr(self, name)) is int:
                setattr(self, name, str(getattr(self, name)))

    def given_values(self) -> list[Any]:
        return [value for value in vars(self).values() if value is not None]

    def pop_reader_options(self) -> dict[str, Any]:
        """Returns the keywords that the reader of a file can apply by itself, and resets those to None."""
        options: dict[str, Any] = {}
        for name in ("vertex_colors", "edge_colors", "groups", "sides"):
            if isinstance(getattr(self, name), str):
                options[name] = getattr(self, name)
        if self.bipartite is True:
            options["bipartite"] = True
        if filters := _attributes.filters_in(self.where):
            options["where"] = filters
        elif isinstance(self.where, str):
            options["where"] = [self.where]
        for name in options:
            setattr(self, name, None)
        return options


def reader_options(given: Mapping[str, Any], tests: PatternTests | None = None) -> dict[str, Any]:
    """Returns the options for the reader of a file: those of the keywords `given` to `Graph` that it can apply."""
    keywords = AttributeKeywords(*(given.get(field.name) for field in fields(AttributeKeywords)))
    options = keywords.pop_reader_options() | {"tests": tests}
    for name in ("delimiter", "header", "member", "vertices", "input_format", "columns", "combine"):
        options[name] = given.get(name)
    # Keywords that remain may refer to isolated nodes, which are then dropped later.
    is_complete = given.get("nodes") is None and not keywords.given_values()
    options["drop_isolated"] = bool(given.get("drop_isolated")) and is_complete
    return options | {name: bool(given.get(name)) for name in ("directed", "strict")}
