"""Handing files and tables to the command's reader, so that one set of rules judges both."""

import errno
import os
import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from . import _native
from ._messages import Remark
from ._parts import text

_DEFAULTS: dict[str, Any] = {
    **dict.fromkeys(["input_format", "columns", "delimiter", "header", "member"]),
    **dict.fromkeys(["vertex_colors", "edge_colors", "vertices", "sides", "combine"]),
    **dict.fromkeys(["strict", "directed", "bipartite"], False),
    "where": [],
}

_NEEDS_QUOTES = re.compile(r'[\t\n\r"#%{]|^\s|\s$')


class Read(NamedTuple):
    """A graph, and what the reader has to say about it."""

    graph: _native.Graph
    remarks: list[Remark]

    def warnings(self) -> list[Remark]:
        """The remarks that are warnings."""
        return [remark for remark in self.remarks if remark.is_warning]

    def about(self, topic: str) -> list[Remark]:
        """Those with this `topic`."""
        return [remark for remark in self.remarks if remark.topic == topic]


def read_file(path: str, **options: Any) -> Read:
    """The graph in a file."""
    for name in filter(None, [path, options.get("vertices")]):
        os.stat(name)
        for fails, code in [
            (os.path.isdir(name), errno.EISDIR),
            (not os.access(name, os.R_OK), errno.EACCES),
        ]:
            if fails:
                raise OSError(code, os.strerror(code), name)
    graph = _native.Graph.read(path, _DEFAULTS | options)
    return Read(graph, [Remark(*told) for told in graph.remarks(None)])


def _cell(value: Any) -> str:
    if type(value) is int:
        return str(value)
    plain = text(value)
    return '"' + plain.replace('"', '""') + '"' if _NEEDS_QUOTES.search(plain) else plain


def read_table(names: Sequence[Any] | None, cells: Iterable[Iterable[Any]], **options: Any) -> Read:
    """The graph in a file with these columns of `cells`, under a header if they have `names`."""
    head = [] if names is None else ["\t".join(map(_cell, names))]
    columns = [map(_cell, column) for column in cells]
    rows = map("\t".join, zip(*columns, strict=True))
    table = "\n".join([*head, *rows, ""]).encode(errors="replace")
    options = _DEFAULTS | {"delimiter": "tab", "header": names is not None} | options
    layout = ([repr(name) for name in (range(len(columns)) if names is None else names)], len(head))
    graph = _native.Graph.read_table(table, layout, options)
    return Read(graph, [Remark(*told) for told in graph.remarks(layout)])
