"""libpdbond-io, which is optional and so is loaded when it is first needed."""

from __future__ import annotations

import sys
import weakref
from ctypes import CDLL, c_void_p
from functools import cache
from pathlib import Path
from typing import Any

from . import _calls
from ._abi import declare
from ._errors import UnsupportedError

# As in _abi.py. The tests hold these against the header too.
FUNCTIONS = {
    "io_last_error": "text",
    "io_next_warning": "text",
    "io_read_grid": "i32 text i32 f64 text ptr* ptr*",
    "io_sets_destroy": "void ptr",
    "io_sets_count": "i64 ptr",
    "io_sets_name": "text ptr i64",
    "io_sets_get_nodes": "i32 ptr text i64 i64* i64*",
    "io_sets_get_facets": "i32 ptr text i64 i64* i64*",
    "io_load_deck": "i32 text text i32 ptr* ptr* ptr* ptr* ptr*",
    "io_deck_destroy": "void ptr",
    "io_deck_get": "i32 ptr i32 f64*",
    "io_deck_last_step": "i64 ptr",
    "io_deck_is_static": "i32 ptr",
    "io_deck_advance": "i32 ptr ptr i64",
    "io_deck_get_force": "i32 ptr ptr text f64*",
    "io_deck_check_formulas": "i32 ptr",
    "io_vtk_create": "i32 text i32 ptr ptr*",
    "io_vtk_destroy": "void ptr",
    "io_vtk_write": "i32 ptr ptr ptr",
}
SETTINGS = {"horizon": 0, "damping": 1}
VTK_OPTIONS = {"bonds": 1, "stress": 2, "resume": 4, "temperature": 8}


@cache
def library() -> CDLL:
    """Gives the package's own copy, or else an installed one.

    Either uses the package's libpdbond, which the loader already knows by the name it asks for.
    """
    apple = sys.platform == "darwin"
    own = Path(__file__).with_name("libpdbond-io.dylib" if apple else "libpdbond-io.so")
    installed = "libpdbond-io.1.dylib" if apple else "libpdbond-io.so.1"
    try:
        return declare(CDLL(str(own) if own.exists() else installed), FUNCTIONS)
    except (OSError, AttributeError) as error:
        raise UnsupportedError(
            f"grid files, decks and VTK need libpdbond-io, which cannot be loaded ({error}). It is "
            "built with libyaml, muparser and zlib: run `make deps install` in the sources of this "
            "release, and put the folder that it names on the library path"
        ) from None


def invoke(name: str, *arguments: object) -> Any:  # noqa: ANN401
    return _calls.invoke_in(library(), f"io_{name}", *arguments)


def check(status: int) -> None:
    io = library()
    _calls.check(status, _calls.Messages(io.pdbond_io_last_error, io.pdbond_io_next_warning))


def call(name: str, *arguments: object) -> None:
    check(invoke(name, *arguments))


class Owned:
    """A handle of libpdbond-io, which C creates into `pointer`. It lasts as long as this object."""

    def __init__(self, kind: str) -> None:
        self.pointer = c_void_p()
        destroy = getattr(library(), f"pdbond_io_{kind}_destroy")
        weakref.finalize(self, destroy, self.pointer).atexit = False
