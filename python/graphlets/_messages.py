"""What a run says: warnings, progress, and which graph they are about."""

import os
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

Progress = bool | Callable[[float, int], object]


class GraphletsWarning(UserWarning):
    """A file or a table may not have been read as it was meant, or a run is slower or rougher than expected."""


class Remark(NamedTuple):
    """A note or a warning. The library's have a topic, such as "columns" or "sides"."""

    text: str
    is_warning: bool = True
    is_strict: bool = True
    topic: str = "other"


_title = ContextVar("title", default="")
_held: ContextVar[dict[str, list[str]] | None] = ContextVar("held", default=None)

# A warning that up to this many graphs have is given for each.
_REPEATS = 3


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
    warnings.warn(_title.get() + message, GraphletsWarning, stacklevel=level)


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
        self._span = (0.0, 1.0)

    def begin(self, span: tuple[float, float]) -> None:
        """The next run is only this `span` of all the work."""
        self._span = span

    def __call__(self, done: float, graphlets: int, notes: list[str]) -> None:
        for note in notes:
            warn(note)
        start, end = self._span
        done = start + done * (end - start)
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
