"""Calls the Rust library's reader, on a file or on columns that are in memory.

Columns are first written out as tab-separated text. A data frame is thereby read by the same rules as a file:
the reader picks the endpoint columns, applies filters and colours, and warns of likely mistakes. The options
are the reading keywords of `Graph`.
"""

import errno
import os
import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from . import _native
from ._messages import Remark
from ._objects import to_text

# `ReaderKeywords` in python/src/reader_options.rs needs every one of these keys.
_DEFAULT_OPTIONS: dict[str, Any] = {
    "input_format": None,
    "columns": None,
    "delimiter": None,
    "header": None,
    "member": None,
    "vertex_colors": None,
    "edge_colors": None,
    "groups": None,
    "drop_isolated": False,
    "vertices": None,
    "sides": None,
    "combine": None,
    "strict": False,
    "directed": False,
    "bipartite": False,
    "where": [],
}

# Matches a cell that the reader could split, trim, or take for a comment (# and %) or for a dict ({).
_NEEDS_QUOTES = re.compile(r'[\t\n\r"#%{]|^\s|\s$')


class ReadResult(NamedTuple):
    """A graph whose labels are the texts that were read, and the reader's notes and warnings."""

    graph: _native.Graph
    remarks: list[Remark]

    def warnings(self) -> list[Remark]:
        return [remark for remark in self.remarks if remark.is_warning]

    def remarks_about(self, topic: str) -> list[Remark]:
        return [remark for remark in self.remarks if remark.topic == topic]


def read_file(path: str, **options: Any) -> ReadResult:
    """Reads the graph in a file. Raises `OSError` if that, or the file `vertices`, cannot be opened."""
    _check_readable(path)
    _check_readable(options.get("vertices"))
    graph = _native.Graph.read(path, _DEFAULT_OPTIONS | options)
    return ReadResult(graph, [Remark(**fields) for fields in graph.remarks(None)])


def _check_readable(path: str | os.PathLike[str] | None) -> None:
    """Raises the `OSError` that `open` would, not the reader's `ValueError`. Ignores an empty path."""
    if not path:
        return
    os.stat(path)
    if os.path.isdir(path):
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR), path)
    if not os.access(path, os.R_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES), path)


def read_table(names: Sequence[Any] | None, cells: Iterable[Iterable[Any]], **options: Any) -> ReadResult:
    """Reads a table. `cells` has its columns, all of one length. `names` is its header, if it has one.

    The option `columns` counts from 1. Messages call columns by their names, and count rows from 0.
    """
    header_lines = [] if names is None else ["\t".join(map(_format_cell, names))]
    columns = [map(_format_cell, column) for column in cells]
    rows = map("\t".join, zip(*columns, strict=True))
    text = "\n".join([*header_lines, *rows, ""]).encode(errors="replace")

    shown_names = range(len(columns)) if names is None else names
    layout = ([repr(name) for name in shown_names], len(header_lines))
    options = _DEFAULT_OPTIONS | {"delimiter": "tab", "header": names is not None} | options
    graph = _native.Graph.read_table(text, layout, options)
    return ReadResult(graph, [Remark(**fields) for fields in graph.remarks(layout)])


def _format_cell(value: Any) -> str:
    """Formats `value` as a field of the text, quoted as in CSV where that is needed."""
    # A shortcut for the commonest cell.
    if type(value) is int:
        return str(value)
    text = to_text(value)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
