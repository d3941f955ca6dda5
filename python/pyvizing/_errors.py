"""The exceptions and warnings that carry more than a message."""

from typing import Any


class InputError(ValueError):
    """A file was refused.

    Attributes:
        fault: "damaged", "other_version", "limit", "ambiguous" or "unsupported".
        line: The line at fault, counted from 1, if there is one.
        cures: Keyword arguments for `read` that the message suggests, the likeliest first.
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
