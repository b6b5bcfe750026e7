"""Issues the package's warnings, names the graph that a message is about, and groups repeated warnings.

Every warning goes through `warn`, with a *kind*: a key that is equal for warnings that differ only in their
values, such as counts and labels. The Rust library derives the kind from the message's template. Python code
passes a short fixed phrase, which must differ from that of every other warning.

A function that takes many graphs runs inside `grouped_warnings`, and handles each graph inside a
`MessagePrefix`. Fifty warnings of one kind then become one:

    graph 0: '0' and 0 are two nodes; ... (and the like in 50 graphs in all)
"""

import os
import sys
import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple


class GraphletsWarning(UserWarning):
    """A file or a table may have been misread, or a run is slower or less precise than expected."""


class Remark(NamedTuple):
    """A note or a warning about a graph. The extension module returns these fields as a dict."""

    text: str
    # The key by which repeats are grouped.
    kind: str
    # False for a routine note, which appears only in `Graph.notes`.
    is_warning: bool = True
    # Whether `strict=True` makes the remark an error.
    is_strict: bool = True
    # "columns", "completeness", "mixed colors", "sides" or "other": the Rust library's `Topic`.
    topic: str = "other"


# Up to this many warnings of one kind are issued singly. More are replaced by one summary.
_MAX_UNGROUPED_WARNINGS = 3

# The text of the innermost `MessagePrefix`.
_current_prefix = ContextVar("prefix", default="")
# Inside `grouped_warnings`, the texts of the warnings so far, by kind. Outside it, None.
_deferred_warnings: ContextVar[dict[str, list[str]] | None] = ContextVar("deferred_warnings", default=None)
# The texts that `without_warnings` suppresses.
_suppressed_texts: ContextVar[Collection[str]] = ContextVar("suppressed_texts", default=())


def warn(text: str, kind: str) -> None:
    """Issues a `GraphletsWarning` with the current prefix, or defers it inside `grouped_warnings`."""
    if text in _suppressed_texts.get():
        return
    text = _current_prefix.get() + text
    deferred = _deferred_warnings.get()
    if deferred is not None:
        deferred.setdefault(kind, []).append(text)
        return
    # Attribute the warning to the first caller outside this package.
    package_directory = os.path.dirname(__file__)
    frame = sys._getframe()
    stack_level = 1
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == package_directory:
        frame = frame.f_back
        stack_level += 1
    warnings.warn(text, GraphletsWarning, stacklevel=stack_level)


@contextmanager
def without_warnings(texts: Collection[str]) -> Iterator[None]:
    """Suppresses the warnings with these `texts` until the block ends."""
    token = _suppressed_texts.set(texts)
    try:
        yield
    finally:
        _suppressed_texts.reset(token)


@contextmanager
def grouped_warnings() -> Iterator[None]:
    """Defers warnings until the block ends, even by an error, and summarises each kind that is frequent."""
    deferred: dict[str, list[str]] = {}
    token = _deferred_warnings.set(deferred)
    try:
        yield
    finally:
        _deferred_warnings.reset(token)
        for kind, texts in deferred.items():
            if len(texts) > _MAX_UNGROUPED_WARNINGS:
                warn(f"{texts[0]} (and the like in {len(texts)} graphs in all)", kind)
            else:
                for text in texts:
                    warn(text, kind)


class MessagePrefix:
    """A context in which warnings and exceptions start with `prefix`, such as "graph 3: "."""

    def __init__(self, prefix: str) -> None:
        self._prefix = prefix

    def __enter__(self) -> None:
        self._token = _current_prefix.set(self._prefix)

    def __exit__(self, _type: object, error: BaseException | None, _traceback: object) -> None:
        _current_prefix.reset(self._token)
        # The exception is edited in place, so that it keeps its class and its traceback.
        if isinstance(error, OSError):
            if error.strerror:
                error.strerror = self._prefix + error.strerror
        elif isinstance(error, Exception) and error.args and isinstance(error.args[0], str):
            error.args = (self._prefix + error.args[0], *error.args[1:])
