"""The constraints of a schedule, from the caller's objects to the library's."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _checks, _native
from ._assignments import assignment_of
from ._columns import MISSING
from ._errors import ConstraintWarning, Told, warn
from ._forbidden import Forbidden, forbidden_rows
from ._result import Result
from ._rows import UNKNOWN, ByEnds, ByPlace, RowReader

Pins = Result | Mapping[Any, Any] | Iterable[Any] | str | os.PathLike[str]

_MAX_NAMED = 10


def constraints_of(
    reader: RowReader,
    max_class_size: int | None,
    pin: Pins | None,
    forbid: Forbidden | None,
    spread: bool = False,
) -> tuple[_native.Constraints, list[str]]:
    """The constraints, and notes on how they were read. It warns of those that name nothing."""
    max_class_size = _checks.whole("max_class_size", max_class_size, least=1, bits=64)
    constraints = _native.Constraints(max_class_size, bool(spread), reader.first_color)
    notes = []
    if pin is not None:
        pins = assignment_of("pin", pin, reader)
        if isinstance(pins, ByPlace):
            _pin_by_place(pins, constraints, reader)
        elif isinstance(pins, ByEnds):
            notes += _add(_pin_rows(pins, reader), constraints, reader, pins.should_all_match)
        else:
            notes += _add(pins, constraints, reader)
    if forbid is not None:
        for rows in forbidden_rows(forbid, reader):
            notes += _add(rows, constraints, reader)
    return constraints, notes


def _add(
    rows: _native.Rows,
    constraints: _native.Constraints,
    reader: RowReader,
    should_all_match: bool = True,
) -> list[str]:
    """Returns the notes."""
    told = Told(*constraints.add_rows(reader.edges.graph, rows))
    if not should_all_match:
        told = told._replace(omissions=[])
    told.warn_of_constraints()
    return told.notes


def _pin_by_place(pins: ByPlace, constraints: _native.Constraints, reader: RowReader) -> None:
    colors = pins.values.whole_numbers("pin")
    is_pinned = colors != MISSING
    is_known = pins.places != UNKNOWN
    _warn_of_strays(pins.take(is_pinned & ~is_known).keys or [])
    is_pinned &= is_known
    numbers = reader.edges.numbers_of(pins.places[is_pinned])
    constraints.pin(numbers.astype(np.uint32), colors[is_pinned].astype(np.uint32))


def _pin_rows(pins: ByEnds, reader: RowReader) -> _native.Rows:
    _warn_of_strays(pins.strays)
    colors = pins.values.whole_numbers("pin")
    is_pinned = colors != MISSING
    return reader.colored_rows(pins.take(is_pinned), colors[is_pinned])


def _warn_of_strays(keys: Sequence[Any]) -> None:
    if keys:
        listed = ", ".join(map(repr, keys[:_MAX_NAMED])) + (", …" if len(keys) > _MAX_NAMED else "")
        warn(ConstraintWarning(f"the graph has no edge {listed}; such pins were left out"))
