"""The types that keywords take, and seeds."""

import operator
import os
import random
from collections.abc import Callable, Iterable, Sized
from typing import Any

from ._parts import is_a


def _is_truth(value: Any) -> bool:
    return isinstance(value, bool) or is_a(value, "numpy", "bool_")


def _is_integer(value: Any) -> bool:
    return hasattr(value, "__index__") and not _is_truth(value) and getattr(value, "ndim", 0) == 0


def _is_pair(value: Any) -> bool:
    return isinstance(value, Sized) and not isinstance(value, str) and len(value) == 2


def _is_generator(value: Any) -> bool:
    return (
        isinstance(value, random.Random)
        or is_a(value, "numpy.random", "Generator")
        or is_a(value, "numpy.random", "RandomState")
    )


_TYPES: list[tuple[str, str, Callable[[Any], bool]]] = [
    ("k", "an integer or a range", lambda value: _is_integer(value) or isinstance(value, range)),
    ("shuffles draws sample limit threads rows", "an integer", _is_integer),
    ("fdr", "a number", lambda value: hasattr(value, "__float__") and not _is_truth(value)),
    (
        "seed",
        "an integer, None or a random generator",
        lambda value: _is_integer(value) or _is_generator(value),
    ),
    (
        "directed induced estimate even_delay role_order show_shape header strict",
        "True or False",
        lambda value: _is_truth(value) or (_is_integer(value) and value in (0, 1)),
    ),
    ("kind null input_format delimiter member combine", "a string", lambda value: isinstance(value, str)),
    ("shape", "a string, a networkx graph, or several", lambda value: isinstance(value, Iterable)),
    ("shard", "two integers", lambda value: _is_pair(value) and all(map(_is_integer, value))),
    ("columns", "a pair", _is_pair),
    ("nodes", "a sequence", lambda value: isinstance(value, Iterable) and not isinstance(value, str | bytes)),
    ("vertices plot", "a path", lambda value: isinstance(value, str | os.PathLike)),
    (
        "progress",
        "True, False or a function",
        lambda value: callable(value) or isinstance(value, int) or _is_truth(value),
    ),
]
_BY_NAME = {name: (what, fits) for names, what, fits in _TYPES for name in names.split()}


def check(**keywords: Any) -> None:
    """Refuse a value of the wrong type, or a negative number. None stands for the default."""
    for name, value in keywords.items():
        if (value is not None or name in ("k", "rows")) and name in _BY_NAME:
            what, fits = _BY_NAME[name]
            if not fits(value):
                raise TypeError(f"{name} is {what}, not {value!r:.60}")
            numbers = value if name == "shard" else [value] if name != "k" and _is_integer(value) else []
            if any(number < 0 for number in numbers):
                raise ValueError(f"{name} cannot be negative")


def drawn(seed: Any) -> int:
    """The `seed` itself, a draw from it if it is a generator, or for None a fresh one."""
    if seed is None or isinstance(seed, random.Random):
        return (seed or random.SystemRandom()).getrandbits(64)
    return int.from_bytes(seed.bytes(8), "little") if _is_generator(seed) else operator.index(seed)
