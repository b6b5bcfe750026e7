"""Recognises objects of numpy, pandas, polars, pyarrow and torch, and makes plain values of them.

Most of these libraries are optional and all are slow to import, so objects are recognised by their
attributes, or by the classes of modules that are already loaded.
"""

import math
import sys
from collections.abc import Iterable, Mapping
from typing import Any


def is_instance(value: object, module: str, class_name: str) -> bool:
    """Like `isinstance`, but imports nothing: if `module` is not loaded, no instance of its class exists."""
    return isinstance(value, getattr(sys.modules.get(module), class_name, ()))


def is_networkx_view(value: object) -> bool:
    """Whether the class of `value` is from networkx, as those of `graph.edges` and `graph.degree` are."""
    return type(value).__module__.startswith("networkx")


def is_missing(value: Any) -> bool:
    """Whether `value` is None, NaN, or a missing value of pandas such as NA or NaT."""
    if isinstance(value, int | str):
        return False
    pandas = sys.modules.get("pandas")
    return (
        value is None
        or (isinstance(value, float) and math.isnan(value))
        # For a list or an array, `isna` returns an array.
        or (pandas is not None and pandas.isna(value) is True)
    )


def is_scalar_tensor(value: Any) -> bool:
    """Whether `value` is an array of zero dimensions, such as an element of a torch tensor.

    numpy's scalars do not count, since they already compare and hash like Python's numbers.
    """
    return (
        getattr(value, "ndim", None) == 0
        and hasattr(value, "item")
        and not is_instance(value, "numpy", "generic")
    )


def unwrap_scalar(value: Any) -> Any:
    """Returns the number in a scalar tensor, and any other value unchanged."""
    return _shorten_floats([value.item()], value)[0] if is_scalar_tensor(value) else value


def to_text(value: Any) -> str:
    """Formats `value` as a cell of a text file. A missing value becomes the empty string.

    2.0 becomes "2", because pandas turns a column of integers into floats if one is missing.
    """
    if not isinstance(value, str | int | float):
        value = unwrap_scalar(value)
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if is_missing(value) else str(value)


def to_list(column: Any) -> list[Any]:
    """Returns the items of any library's column or array as Python objects, or the items of any iterable."""
    # numpy's `tolist` would turn dates and durations in nanoseconds into integers.
    holds_times = getattr(getattr(column, "dtype", None), "kind", "") in ("m", "M")
    if not holds_times:
        for method in ("to_pylist", "tolist", "to_list"):
            if hasattr(column, method):
                return _shorten_floats(list(getattr(column, method)()), column)
    return list(column)


def _shorten_floats(items: list[Any], column: Any) -> list[Any]:
    """If `items` came from a `column` of float16 or float32, rounds them to the digits that it prints.

    Otherwise the float32 0.3 would become 0.30000001192..., and pass the filter `>0.3`.
    """
    # pyarrow has `type` in place of `dtype`, and its name for float32 is "float".
    dtype = str(getattr(column, "dtype", None) or getattr(column, "type", "")).lower()
    if "float16" in dtype:
        narrow_dtype = "float16"
    elif "float32" in dtype or dtype in ("float", "float[pyarrow]"):
        narrow_dtype = "float32"
    else:
        return items
    import numpy as np

    narrow_float = np.dtype(narrow_dtype).type
    return [float(str(narrow_float(item))) if isinstance(item, float) else item for item in items]


def records_to_columns(records: Iterable[Mapping[Any, Any]]) -> dict[Any, list[Any]]:
    """Transposes records: `[{"a": 1}, {"b": 2}]` becomes `{"a": [1, None], "b": [None, 2]}`."""
    rows = list(records)
    names = {name: None for row in rows for name in row}
    return {name: [row.get(name) for row in rows] for name in names}
