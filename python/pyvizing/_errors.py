"""The exceptions and warnings that carry more than a message."""

import inspect
import re
import warnings
from typing import Any, NamedTuple


class InputError(ValueError):
    """A file or a table was refused.

    Attributes:
        fault: "damaged", "other_version", "limit", "ambiguous" or "unsupported".
        line: The line at fault, counted from 1, if there is one.
        cures: Keyword arguments that the message suggests, the likeliest first.
    """

    def __init__(
        self, message: str, fault: str, line: int | None, cures: list[dict[str, Any]]
    ) -> None:
        # With all its arguments here, it survives the way back from another process.
        super().__init__(message, fault, line, cures)
        self.fault = fault
        self.line = line
        self.cures = cures

    def __str__(self) -> str:
        return str(self.args[0])


class TooManyColorsError(ValueError):
    """No coloring within `max_colors` was found.

    Attributes:
        limit: The number of colors asked for.
        impossible: Whether it is proven that no such coloring exists.
    """

    def __init__(self, message: str, limit: int, impossible: bool) -> None:
        super().__init__(message, limit, impossible)
        self.limit = limit
        self.impossible = impossible

    def __str__(self) -> str:
        return str(self.args[0])


class ReadWarning(UserWarning):
    """A file may mean another graph than the one that was read.

    Attributes:
        cure: Keyword arguments for `read` that give the other reading, if any do.
    """

    def __init__(self, message: str, cure: dict[str, Any] | None = None) -> None:
        super().__init__(message)
        self.cure = cure


class ConstraintWarning(UserWarning):
    """A pin or a forbidden color was left out, or may have been read from the wrong column.

    Attributes:
        cure: Keyword arguments that give the other reading, if any do.
    """

    def __init__(self, message: str, cure: dict[str, Any] | None = None) -> None:
        super().__init__(message)
        self.cure = cure


class GraphWarning(UserWarning):
    """Data in memory may mean another graph than the one that was colored."""


class Told(NamedTuple):
    """A reader's notes and warnings."""

    notes: list[str]
    #: The notes that are warnings, each with the keywords that it suggests.
    doubts: list[tuple[str, dict[str, Any] | None]]
    #: The notes that tell of rows which were left out.
    omissions: list[str]

    def warn_of_constraints(self) -> None:
        for message, cure in self.doubts + [(omission, None) for omission in self.omissions]:
            warn(ConstraintWarning(re.sub(r"`([^`]*)`", r"'\1'", message), cure))


def warn(warning: Warning) -> None:
    warnings.warn(warning, stacklevel=_levels_to_the_caller())


def _levels_to_the_caller() -> int:
    """The `stacklevel` of the nearest code outside this package."""
    frame = inspect.currentframe()
    levels = 0
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        levels += 1
    return levels


#: An older name, which programs may go on using.
LimitWarning = ConstraintWarning
