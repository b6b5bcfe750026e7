"""Checks the types of the public functions' keywords, and turns the keyword `seed` into an integer.

The checks give a `TypeError` that names the keyword. Which values are allowed, and which keywords go
together, is left to the Rust code. To check a new keyword, add its name to `_RULES`.
"""

import operator
import os
import random
from collections.abc import Callable, Iterable, Sized
from typing import Any, NamedTuple

from ._objects import is_instance

_SEED_BITS = 64

# These keywords have no default for None to stand for.
_NEVER_NONE = ("k", "rows")


def _is_bool(value: Any) -> bool:
    return isinstance(value, bool) or is_instance(value, "numpy", "bool_")


def _is_integer(value: Any) -> bool:
    """Whether `value` is an integer of any library. Booleans and arrays, despite `__index__`, are not."""
    return hasattr(value, "__index__") and not _is_bool(value) and getattr(value, "ndim", 0) == 0


def _is_pair(value: Any) -> bool:
    return isinstance(value, Sized) and not isinstance(value, str) and len(value) == 2


def _is_random_generator(value: Any) -> bool:
    return (
        isinstance(value, random.Random)
        or is_instance(value, "numpy.random", "Generator")
        or is_instance(value, "numpy.random", "RandomState")
    )


class _TypeRule(NamedTuple):
    # The names of the keywords that the rule is for, separated by spaces.
    keywords: str
    # Completes the error message "KEYWORD is ..., not VALUE".
    description: str
    accepts: Callable[[Any], bool]


_RULES = [
    _TypeRule("k", "an integer or a range", lambda value: _is_integer(value) or isinstance(value, range)),
    _TypeRule("shuffles draws sample limit threads rows", "an integer", _is_integer),
    _TypeRule("fdr", "a number", lambda value: hasattr(value, "__float__") and not _is_bool(value)),
    _TypeRule(
        "seed",
        "an integer, None or a random generator",
        lambda value: _is_integer(value) or _is_random_generator(value),
    ),
    _TypeRule(
        "directed induced estimate even_delay role_order show_shape header strict drop_isolated disconnected table",
        "True or False",
        lambda value: _is_bool(value) or (_is_integer(value) and value in (0, 1)),
    ),
    _TypeRule(
        "kind null input_format delimiter member combine", "a string", lambda value: isinstance(value, str)
    ),
    _TypeRule("shape", "a string, a networkx graph, or several", lambda value: isinstance(value, Iterable)),
    _TypeRule(
        "against",
        "an iterable of graphs, or a folder",
        lambda value: (
            os.path.isdir(value)
            if isinstance(value, str | bytes | os.PathLike)
            else isinstance(value, Iterable)
        ),
    ),
    _TypeRule("shard", "two integers", lambda value: _is_pair(value) and all(map(_is_integer, value))),
    _TypeRule("columns between", "a pair", _is_pair),
    _TypeRule(
        "nodes",
        "a sequence",
        lambda value: isinstance(value, Iterable) and not isinstance(value, str | bytes),
    ),
    _TypeRule("vertices plot", "a path", lambda value: isinstance(value, str | os.PathLike)),
    _TypeRule(
        "progress",
        "True, False or a function",
        lambda value: callable(value) or isinstance(value, int) or _is_bool(value),
    ),
]
_RULE_BY_KEYWORD = {keyword: rule for rule in _RULES for keyword in rule.keywords.split()}


def check(**keywords: Any) -> None:
    """Raises `TypeError` for a value of the wrong type, and `ValueError` for a negative integer.

    None stands for the default, and passes except for `_NEVER_NONE`. Any value of a keyword without a rule
    passes, and so does a negative `k`.
    """
    for name, value in keywords.items():
        if (value is None and name not in _NEVER_NONE) or name not in _RULE_BY_KEYWORD:
            continue
        rule = _RULE_BY_KEYWORD[name]
        if not rule.accepts(value):
            raise TypeError(f"{name} is {rule.description}, not {value!r:.60}")
        if name == "shard":
            is_negative = any(number < 0 for number in value)
        else:
            # `_pattern.size_range` has a message of its own for a `k` below 1.
            is_negative = name != "k" and _is_integer(value) and value < 0
        if is_negative:
            raise ValueError(f"{name} cannot be negative")


def resolve_seed(seed: Any) -> int:
    """Returns an integer `seed` as it is. Draws one from a random generator, or for None from the system."""
    if seed is None:
        return random.SystemRandom().getrandbits(_SEED_BITS)
    if isinstance(seed, random.Random):
        return seed.getrandbits(_SEED_BITS)
    if _is_random_generator(seed):
        return int.from_bytes(seed.bytes(_SEED_BITS // 8), "little")
    return operator.index(seed)
