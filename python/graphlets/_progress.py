"""Receives the progress and the notes of a run from the extension module, and passes them to the user."""

import sys
from collections.abc import Callable

from ._messages import warn

# The type of the keyword `progress`. True prints a line on standard error. A function is called with the
# fraction done and the number of graphlets found so far.
Progress = bool | Callable[[float, int], object]


class RunListener:
    """The callback that the extension calls several times a second, on the thread that waits for the run.

    An exception from the user's function ends the run.
    """

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        # The length of the line that is on the terminal, which the next one must overwrite.
        self._line_length = 0
        self._span = (0.0, 1.0)

    def set_span(self, span: tuple[float, float]) -> None:
        """Sets the fractions of the whole call at which the next batch of graphs starts and ends."""
        self._span = span

    def __call__(self, batch_fraction: float, graphlet_count: int, notes: list[tuple[str, str]]) -> None:
        """Issues each new note as a warning, and reports the progress."""
        for text, kind in notes:
            warn(text, kind)
        start, end = self._span
        fraction = start + batch_fraction * (end - start)
        if callable(self._progress):
            self._progress(fraction, graphlet_count)
        elif self._progress:
            # Methods that count by formulas report no graphlets.
            found = f"  {graphlet_count:,} graphlets" if graphlet_count else ""
            self._overwrite_line(f"{fraction:4.0%}{found}")

    def close(self) -> None:
        """Erases the progress line. The listener can still be used afterwards."""
        if self._line_length:
            self._overwrite_line("")

    def _overwrite_line(self, line: str) -> None:
        print(f"\r{line:{self._line_length}}", end="" if line else "\r", file=sys.stderr, flush=True)
        self._line_length = len(line)
