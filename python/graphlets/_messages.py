"""What a run says: warnings, progress, and errors in Python's words."""

import os
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Progress = bool | Callable[[float, int], object]


class GraphletsWarning(UserWarning):
    """A file or a table may not have been read as it was meant, or a run is slower or rougher than expected."""


_FLAG = re.compile(r'"(?:[^"\\]|\\.)*"|(?<![\w/.-])(?:--([a-z][a-z-]*)|-(k)\b)')
_KEYWORDS = {"no-header": "header=False", "trees": 'kind="tree"', "bipartite": "bipartite=True"}


_title = ContextVar("title", default="")
_held: ContextVar[dict[str, list[str]] | None] = ContextVar("held", default=None)

# A warning that up to this many graphs have is given for each.
_REPEATS = 3


def in_keywords(message: str) -> str:
    """The library's message, with keywords for the command's flags. Quoted text stays as it is."""

    def keyword(found: re.Match[str]) -> str:
        flag = found[1] or found[2]
        return _KEYWORDS.get(flag, flag.replace("-", "_")) if flag else found[0]

    return _FLAG.sub(
        keyword,
        re.sub(
            r"`graphlets vertex [^`]*`( or `[^`]*`)?",
            'kind="vertex"',
            message.replace("needs `graphlets vertex --directed`", "needs directed=True").replace(
                "--sides auto", 'sides="auto"'
            ),
        ),
    )


def warn(message: str) -> None:
    """Warn at the line that called this package."""
    if (held := _held.get()) is not None:
        # Numbers and quoted words vary from graph to graph, and so do plurals.
        gist = re.sub(r""""[^"]*"|'[^']*'|[^a-rt-z]""", "", message)
        held.setdefault(gist, []).append(_title.get() + message)
        return
    frame, level = sys._getframe(), 1
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    warnings.warn(_title.get() + in_keywords(message), GraphletsWarning, stacklevel=level)


@contextmanager
def without_repeats() -> Iterator[None]:
    """Hold warnings back until the end, and give only once what many graphs have in common."""
    held: dict[str, list[str]] = {}
    token = _held.set(held)
    try:
        yield
    finally:
        _held.reset(token)
        for alike in held.values():
            summary = f"{alike[0]} (and the like in {len(alike)} graphs in all)"
            for message in alike if len(alike) <= _REPEATS else [summary]:
                warn(message)


@contextmanager
def translated() -> Iterator[None]:
    """Put the library's objections in Python's words."""
    try:
        yield
    except ValueError as error:
        if type(error) is ValueError:
            error.args = (in_keywords(str(error)),)
        raise


class Titled:
    """Within it, warnings and errors begin with a `title`, which says what graph they are about."""

    def __init__(self, title: str) -> None:
        self._title = title

    def __enter__(self) -> None:
        self._token = _title.set(self._title)

    def __exit__(self, _kind: object, error: BaseException | None, _trace: object) -> None:
        _title.reset(self._token)
        if isinstance(error, OSError):
            error.strerror = error.strerror and self._title + error.strerror
        elif isinstance(error, Exception) and error.args and isinstance(error.args[0], str):
            error.args = (self._title + error.args[0], *error.args[1:])


class Listener:
    """Hears from a run a few times a second."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._width = 0

    def __call__(self, done: float, graphlets: int, notes: list[str]) -> None:
        for note in notes:
            warn(note)
        if callable(self._progress):
            self._progress(done, graphlets)
        elif self._progress:
            self._show(f"{done:4.0%}  {graphlets:,} graphlets" if graphlets else f"{done:4.0%}")

    def close(self) -> None:
        """Clear the progress."""
        if self._width:
            self._show("")

    def _show(self, line: str) -> None:
        print(f"\r{line:{self._width}}", end="" if line else "\r", file=sys.stderr, flush=True)
        self._width = len(line)
