"""libpdbond-io, which is loaded on first use, so that the rest works without its libraries."""

from __future__ import annotations

import weakref
from ctypes import CDLL, c_void_p, cast
from functools import cache
from typing import Any

from . import _abi, _calls
from ._errors import UnsupportedError

# As in _abi.py. The tests hold these against the header too.
FUNCTIONS = {
    "io_last_error": "text",
    "io_next_warning": "text i32*",
    "io_read_grid": "i32 text i32 f64 text ptr* ptr*",
    "io_sets_destroy": "void ptr",
    "io_sets_count": "i64 ptr",
    "io_sets_name": "text ptr i64",
    "io_sets_get_nodes": "i32 ptr text i64 i64* i64*",
    "io_sets_get_facets": "i32 ptr text i64 i64* i64*",
    "io_load_deck": "i32 text text i32 ptr* ptr* ptr* ptr* ptr*",
    "io_deck_destroy": "void ptr",
    "io_deck_last_step": "i64 ptr",
    "io_deck_is_static": "i32 ptr",
    "io_deck_advance": "i32 ptr ptr i64",
    "io_deck_get_force": "i32 ptr ptr text f64*",
    "io_deck_check_formulas": "i32 ptr",
    "io_vtk_create": "i32 text i32 ptr ptr*",
    "io_vtk_destroy": "void ptr",
    "io_vtk_write": "i32 ptr ptr ptr",
}
VTK_OPTIONS = {"bonds": 1, "stress": 2, "resume": 4, "temperature": 8}


@cache
def library() -> CDLL:
    try:
        io = _abi.declare(_abi.open_library("pdbond-io"), FUNCTIONS)
    except OSError as error:
        raise UnsupportedError(
            f"grid files, decks and VTK need libpdbond-io, which cannot be loaded ({error}); "
            "install libyaml, muparser and zlib, and then pip install pdbond again"
        ) from None
    # The loader gives it the first libpdbond of the process, and handles must not cross to another.
    if len({cast(one.pdbond_version, c_void_p).value for one in (io, _abi.library)}) > 1:
        raise UnsupportedError(
            "grid files, decks and VTK need the package's own libpdbond, but this process loaded "
            "another copy first; import pdbond before whatever loads that copy"
        )
    return io


def invoke(name: str, *arguments: object) -> Any:  # noqa: ANN401
    return _calls.invoke_in(library(), f"io_{name}", *arguments)


def check(status: int) -> None:
    io = library()
    words = _calls.Messages(io.pdbond_io_last_error, lambda: io.pdbond_io_next_warning(None))
    _calls.check(status, words)


def call(name: str, *arguments: object) -> None:
    check(invoke(name, *arguments))


class Owned:
    """A handle of libpdbond-io, which C creates into `pointer`. It lasts as long as this object."""

    def __init__(self, kind: str) -> None:
        self.pointer = c_void_p()
        destroy = getattr(library(), f"pdbond_io_{kind}_destroy")
        weakref.finalize(self, destroy, self.pointer).atexit = False
