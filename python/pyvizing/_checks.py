"""Checks on keyword arguments, so that a mistake is named before any work is done."""

import numbers
import operator
from typing import Any


def whole(name: str, value: Any, *, least: int = 0, bits: int = 32) -> int | None:
    """`value` as a plain int within its range; None stays None."""
    if value is None:
        return None
    if type(value) is bool or not hasattr(value, "__index__"):
        raise TypeError(f"{name}= takes a whole number, not {value!r}")
    number = operator.index(value)
    if number < least or number >> bits:
        raise ValueError(f"{name}= must be from {least} to {2**bits - 1}, not {number}")
    return number


def countable(name: str, value: Any) -> int:
    """A color or a count. It may be a float, as in a column that has gaps, but must be whole."""
    is_a_float = isinstance(value, numbers.Real) and not hasattr(value, "__index__")
    if value is None or (is_a_float and not float(value).is_integer()):
        raise ValueError(f"{name}= takes whole numbers, not {value!r}")
    return whole(name, int(value) if is_a_float else value) or 0


def text(name: str, value: Any) -> str | None:
    if value is None or isinstance(value, str):
        return value
    raise TypeError(f"{name}= takes text, not {value!r}")


def size(value: int | str | None) -> str | None:
    """A number of bytes, or a size such as "4G"."""
    if value is None or isinstance(value, str):
        return value
    return str(whole("memory", value, least=1, bits=64))


def column(name: str, value: Any) -> int | str | None:
    """A column by its name, or by its place from 1."""
    return value if isinstance(value, str) else whole(name, value, least=1)


def two_columns(columns: Any) -> tuple[Any, Any]:
    if isinstance(columns, str) or not hasattr(columns, "__len__") or len(columns) != 2:
        raise ValueError(f"columns= takes two columns, such as ('from', 'to'), not {columns!r}")
    first, second = columns
    return first, second
