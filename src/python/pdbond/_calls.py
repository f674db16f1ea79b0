"""Calls into C and back: statuses become exceptions, and exceptions cross the C frames."""

from __future__ import annotations

import os
import sys
import threading
import warnings
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from ctypes import CDLL, c_int64
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._abi import TYPES, library
from ._errors import BY_STATUS, Error, PdbondWarning

_POINTERS = {
    np.dtype(np.float64): TYPES["f64*"],
    np.dtype(np.int64): TYPES["i64*"],
    np.dtype(np.int32): TYPES["i32*"],
}


class _Thread(threading.local):
    raised: BaseException | None = None  # by a callback, during the C call in progress
    quiet = False


_thread = _Thread()


@contextmanager
def without_warnings() -> Iterator[None]:
    """Drops the library's warnings in this thread, where a filter would affect every thread."""
    before, _thread.quiet = _thread.quiet, True
    try:
        yield
    finally:
        _thread.quiet = before


def _caller_level() -> int:
    """Gives the stacklevel at which a warning points to the first line outside the package."""
    level, frame = 1, sys._getframe(1)
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        level, frame = level + 1, frame.f_back
    return level


class Messages(NamedTuple):
    """Where a library keeps its words."""

    last_error: Callable[[], bytes]
    next_warning: Callable[[], bytes | None]


_OWN = Messages(lambda: library.pdbond_last_error(), lambda: library.pdbond_next_warning(None))


def check(status: int, messages: Messages = _OWN) -> None:
    """Passes on the warnings and the failure, if any, of the call that has just returned."""
    raised, _thread.raised = _thread.raised, None
    if status and raised is None:
        raised = BY_STATUS.get(status, Error)(os.fsdecode(messages.last_error()))
    try:
        for text in list(iter(messages.next_warning, None)):
            if not _thread.quiet:
                warnings.warn(os.fsdecode(text), PdbondWarning, stacklevel=_caller_level())
    finally:
        if raised is not None:
            try:
                raise raised
            finally:
                del raised  # or its traceback would hold the caller's objects in a cycle


def invoke_in(loaded: CDLL, name: str, *arguments: object) -> int:
    """Calls a function without the GIL. Arrays must be contiguous."""
    _thread.raised = None
    result: int = getattr(loaded, f"pdbond_{name}")(
        *[
            a.ctypes.data_as(_POINTERS[a.dtype]) if isinstance(a, np.ndarray) else a
            for a in arguments
        ]
    )
    return result


def invoke(name: str, *arguments: object) -> int:
    return invoke_in(library, name, *arguments)


def call(name: str, *arguments: object) -> None:
    check(invoke(name, *arguments))


def listed(fill: Callable[..., None], dtype: type, *row: int) -> NDArray[Any]:
    """Reads a list from a function whose last arguments are capacity, room and count."""
    capacity, count = 16, c_int64()
    while True:
        rows: NDArray[Any] = np.empty((capacity, *row), dtype)
        fill(capacity, rows, count)
        if count.value <= capacity:
            return rows[: count.value]
        capacity = count.value


def _serve(function: Callable[..., bool | None]) -> Generator[Callable[[], int], Exception, None]:
    status = 0
    while True:
        try:
            while True:
                request = yield status.__index__
                status = 1 if function(*request.args[1:]) else 0
        except GeneratorExit:
            return
        except BaseException as error:
            status = 1
            if _thread.raised is None:
                _thread.raised = error


def callback(kind: str, function: Callable[..., bool | None] | None) -> object:
    """Makes a C callback, or NULL. The function gets the arguments after the context.

    A signal that arrives while C runs is raised as the next Python frame starts, before any `try`
    in it, and ctypes would print the exception and drop it. So no frame may start: ctypes builds
    a Request, whose constructor is in C, and converting that to the result resumes a generator
    which is already inside its `try`. A callback must therefore not be re-entered.
    """
    if function is None:
        return TYPES[kind]()
    server = _serve(function)
    next(server)
    return TYPES[kind](type("Request", (Exception,), {"__index__": property(server.send)}))
