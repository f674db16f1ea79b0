"""The life of a C handle, and the lock that lets one thread at a time use it."""

from __future__ import annotations

import os
import threading
import weakref
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from ctypes import c_void_p
from typing import TypeVar

from ._abi import library
from ._calls import check, invoke
from ._errors import StateError

Self = TypeVar("Self", bound="Handle")


def _destroy(kind: str, pointer: c_void_p) -> None:
    address, pointer.value = pointer.value, None
    getattr(library, f"pdbond_{kind}_destroy")(address)


class Handle:
    """Owns a handle, which the subclass creates into `_pointer`."""

    __slots__ = (
        "__weakref__",
        "_busy",
        "_callbacks",
        "_in_rule",
        "_kind",
        "_lock",
        "_pointer",
        "_why_closed",
    )

    def __init__(self, kind: str) -> None:
        if hasattr(self, "_kind"):
            raise StateError(f"{kind}: is already initialised")
        self._kind = kind
        self._pointer = c_void_p()
        self._lock = threading.RLock()
        self._busy = False
        self._in_rule = False  # a failure rule is running, and may make calls
        self._callbacks: dict[object, list[object]] = {}
        # Not at exit, when a daemon thread may still be stepping.
        weakref.finalize(self, _destroy, kind, self._pointer).atexit = False
        self._why_closed = ""
        _alive[id(self)] = self

    def close(self) -> None:
        """Frees the memory now. Objects that were made from this one go on working."""
        with self._lock:
            if not self.closed:
                self._require_idle(self._in_rule)
                _destroy(self._kind, self._pointer)
                self._callbacks.clear()

    @property
    def closed(self) -> bool:
        """Whether `close` has been called."""
        return not self._pointer

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<pdbond.{type(self).__name__}: {'closed' if self.closed else self._describe()}>"

    def _describe(self) -> str:
        """Takes no lock and reads no state, so that a debugger can call it at any time."""
        raise NotImplementedError

    def _require_idle(self, in_callback: bool = False) -> None:
        if self.closed:
            raise StateError(f"{self._kind}: is closed{self._why_closed}")
        if self._busy or in_callback:
            raise StateError(f"{self._kind}: must not be used from its own callback")

    def _invoke(self, name: str, *arguments: object) -> int:
        with self._lock:
            self._require_idle()
            try:
                self._busy = True
                return invoke(f"{self._kind}_{name}", self._pointer, *arguments)
            finally:
                self._busy = False

    def _call(self, name: str, *arguments: object) -> None:
        check(self._invoke(name, *arguments))

    def _install(self, slot: object, callback: object, name: str, *arguments: object) -> None:
        """Makes a call after which C holds a new callback, and lets go of the one it replaces."""
        with self._lock:
            kept = self._callbacks.setdefault(slot, [])
            kept.append(callback)
            self._call(name, *arguments)
            del kept[:-1]


_alive: weakref.WeakValueDictionary[int, Handle] = weakref.WeakValueDictionary()


def _abandon_those_in_use() -> None:
    """A fork leaves other threads behind, so a lock that one of them held would never be freed."""
    for handle in list(_alive.values()):
        if handle._lock.acquire(blocking=False):
            handle._lock.release()
        else:
            handle._lock = threading.RLock()
            handle._pointer.value = None  # It may be half changed, so it is not even destroyed.
            handle._why_closed = (
                " in this process, which was forked while another thread was using it; "
                "start workers with 'spawn'"
            )


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_abandon_those_in_use)


@contextmanager
def held(*handles: Handle) -> Iterator[None]:
    """Holds handles for a C call that takes several. One order of locking rules out deadlock."""
    with ExitStack() as stack:
        for handle in sorted(set(handles), key=id):
            stack.enter_context(handle._lock)
            handle._require_idle()
            stack.callback(setattr, handle, "_busy", False)
            handle._busy = True
        yield
