"""Calls the Rust library's reader, on a file or on columns that are in memory.

Columns are first written out as tab-separated text. A data frame is thereby read by the same rules as a file:
the reader picks the endpoint columns, applies filters and colours, and warns of likely mistakes. The options
are the reading keywords of `Graph`.
"""

import errno
import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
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
    "tests": None,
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


class FileCollection:
    """The graphs in a file or a folder. With `split`, an attribute of the edges, each of its values has one."""

    def __init__(self, path: str, split: str | None) -> None:
        os.stat(path)
        self._path = path
        self._split = split
        self._parts: dict[str, _native.Part] = {}
        self._options: dict[str, Any] | None = None

    def parts(self, options: dict[str, Any]) -> dict[str, _native.Part]:
        """Returns the parts by their names. Splitting by a value applies all `options`, so others redo it."""
        if self._options is None or (self._split is not None and options != self._options):
            _check_readable(options.get("vertices"))
            self._parts = {}
            for part in _native.Part.all_in(self._path, self._split, _DEFAULT_OPTIONS | options):
                if self._parts.setdefault(part.name(), part) is not part:
                    raise ValueError(f"two graphs have the name {part.name()!r}")
            self._options = options
        return self._parts


@dataclass
class FilePart:
    """One graph of a collection, as a source for `Graph`."""

    collection: FileCollection
    name: str


def read_file(source: str | os.PathLike[str] | FilePart, **options: Any) -> ReadResult:
    """Reads the graph in a file. Raises `OSError` if that, or the file `vertices`, cannot be opened."""
    if isinstance(source, FilePart):
        graph = source.collection.parts(options)[source.name].read(_DEFAULT_OPTIONS | options)
    else:
        _check_readable(source)
        _check_readable(options.get("vertices"))
        graph = _native.Graph.read(os.fsdecode(source), _DEFAULT_OPTIONS | options)
    return ReadResult(graph, [Remark(**fields) for fields in graph.remarks(None)])


def _check_readable(path: str | os.PathLike[str] | None) -> None:
    """Raises the `OSError` that `open` would, not the reader's `ValueError`. Ignores an empty path."""
    if not path:
        return
    os.stat(path)
    if os.path.isdir(path):
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR), os.fspath(path))
    if not os.access(path, os.R_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES), os.fspath(path))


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
