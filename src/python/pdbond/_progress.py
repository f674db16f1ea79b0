"""The progress of a long call on standard error: tqdm's bar if that is installed, or a line."""

from __future__ import annotations

import importlib
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from time import perf_counter
from typing import Protocol

from . import _convert as convert

_REDRAW_SECONDS = 0.5


class _Display(Protocol):
    n: int

    def update(self, count: int, /) -> object: ...

    def close(self) -> None: ...


class _Line:
    """Rewrites one line, which terminals and notebooks both allow."""

    def __init__(self, unit: str, total: int | None) -> None:
        self.n, self._unit, self._total = 0, unit, total
        self._began = self._drawn = perf_counter()
        self._width = 0
        self._draw()

    def _draw(self, end: str = "") -> None:
        self._drawn = perf_counter()
        spent = self._drawn - self._began
        total = "" if self._total is None else f"/{self._total}"
        text = f"{self.n}{total} {self._unit}s in {spent:.0f} s"
        if self._total and 0 < self.n < self._total:
            text += f", {spent * (self._total / self.n - 1):.0f} s left"
        print("\r" + text.ljust(self._width), end=end, file=sys.stderr, flush=True)
        self._width = len(text)

    def update(self, count: int) -> None:
        self.n += count
        if perf_counter() - self._drawn >= _REDRAW_SECONDS:
            self._draw()

    def close(self) -> None:
        self._draw("\n")


def _display(unit: str, total: int | None) -> _Display:
    try:
        tqdm = importlib.import_module("tqdm.auto").tqdm  # a widget in a notebook
    except ImportError:
        return _Line(unit, total)
    # Left alone, tqdm starts a thread that outlives the bar, and its lock fixes the start method
    # of multiprocessing. Both would get in the way of a later pool.
    bar = type("Bar", (tqdm,), {"monitor_interval": 0, "_lock": threading.RLock()})
    display: _Display = bar(total=total, unit=unit, miniters=1)
    return display


@contextmanager
def shown(progress: bool, unit: str, total: int | None = None) -> Iterator[Callable[[int], object]]:
    """Gives a function to call with the count so far. It does nothing unless `progress` is true."""
    if convert.flag("progress", progress):
        with closing(_display(unit, total)) as display:
            yield lambda count: display.update(count - display.n)
    else:
        yield lambda count: None
