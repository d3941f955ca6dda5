"""The threads and the progress bar of a call."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from . import _checks

_BAR_WIDTH = 30


class Run(NamedTuple):
    threads: int | None = None
    show: Callable[[str, int, int | None], None] | None = None


@contextmanager
def running(threads: int | None, progress: bool) -> Iterator[Run]:
    threads = _checks.whole("threads", threads, least=1)
    if not progress:
        yield Run(threads)
        return
    try:
        yield Run(threads, _draw)
        _draw("done", 1, 1)
    finally:
        print(file=sys.stderr)


def _draw(stage: str, done: int, total: int | None) -> None:
    """Through `sys.stderr`, so that a notebook shows it as a terminal does."""
    if total:
        share = min(done / total, 1.0)
        figure = f"[{'#' * round(share * _BAR_WIDTH):{_BAR_WIDTH}}] {share:4.0%}"
    else:
        figure = f"{done:,} bytes"
    print(f"\r{stage:8}{figure:{_BAR_WIDTH + 7}}", end="", file=sys.stderr, flush=True)
