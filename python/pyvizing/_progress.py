"""The threads and the progress bar of a call."""

import sys
from collections.abc import Callable
from typing import NamedTuple

from . import _checks

_BAR_WIDTH = 30


class Run(NamedTuple):
    """As a context, it ends the line of any bar."""

    threads: int | None = None
    show: Callable[[str, int, int | None], None] | None = None

    def __enter__(self) -> "Run":
        return self

    def __exit__(self, error_type: object, *_: object) -> None:
        if self.show is not None:
            if error_type is None:
                self.show("done", 1, 1)
            print(file=sys.stderr)


_QUIET = Run()


def running(threads: int | None, progress: bool) -> Run:
    if threads is None and not progress:
        return _QUIET
    return Run(_checks.whole("threads", threads, least=1), _draw if progress else None)


def _draw(stage: str, done: int, total: int | None) -> None:
    """Through `sys.stderr`, so that a notebook shows it as a terminal does."""
    if total:
        share = min(done / total, 1.0)
        figure = f"[{'#' * round(share * _BAR_WIDTH):{_BAR_WIDTH}}] {share:4.0%}"
    else:
        figure = f"{done:,} bytes"
    print(f"\r{stage:8}{figure:{_BAR_WIDTH + 7}}", end="", file=sys.stderr, flush=True)
