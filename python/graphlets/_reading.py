"""Handing files and tables to the command's reader, so that one set of rules judges both."""

import errno
import os
import re
from collections.abc import Iterable, Sequence
from typing import Any

from . import _native
from ._messages import translated
from ._parts import text

_DEFAULTS: dict[str, Any] = {
    **dict.fromkeys(["input_format", "columns", "delimiter", "header", "member"]),
    **dict.fromkeys(["vertex_colors", "edge_colors", "vertices", "sides"]),
    **dict.fromkeys(["strict", "directed", "bipartite"], False),
    "where": [],
}

_NEEDS_QUOTES = re.compile(r'[\t\n\r"#%{]|^\s|\s$')


def read_file(path: str, **options: Any) -> _native.Graph:
    """The graph in a file."""
    for name in filter(None, [path, options.get("vertices")]):
        os.stat(name)
        for fails, code in [
            (os.path.isdir(name), errno.EISDIR),
            (not os.access(name, os.R_OK), errno.EACCES),
        ]:
            if fails:
                raise OSError(code, os.strerror(code), name)
    with translated():
        return _native.Graph.read(path, _DEFAULTS | options)


def _cell(value: Any) -> str:
    if type(value) is int:
        return str(value)
    plain = text(value)
    return '"' + plain.replace('"', '""') + '"' if _NEEDS_QUOTES.search(plain) else plain


def read_table(names: Sequence[Any] | None, cells: Iterable[Iterable[Any]], **options: Any) -> _native.Graph:
    """The graph in a file with these columns of `cells`, under a header if they have `names`."""
    head = [] if names is None else ["\t".join(map(_cell, names))]
    rows = map("\t".join, zip(*(map(_cell, column) for column in cells), strict=True))
    table = "\n".join([*head, *rows, ""]).encode(errors="replace")
    options = _DEFAULTS | {"delimiter": "tab", "header": names is not None} | options
    try:
        with translated():
            return _native.Graph.read_text(table, "the table", options)
    except ValueError as error:
        message = re.sub(r"\bline (\d+)", lambda line: f"row {int(line[1]) - 1 - len(head)}", str(error))
        raise ValueError(message.removeprefix("the table: ").removeprefix("row -1: ")) from None
