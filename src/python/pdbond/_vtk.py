"""Frames and time series for ParaView."""

from __future__ import annotations

import os
from ctypes import c_void_p

from . import _convert as convert
from . import _io
from ._convert import FilePath
from ._failure import Failure
from ._handle import held


class Vtk(Failure):
    """The part of `Integrator` that writes VTK files."""

    __slots__ = ("_expands", "_written")
    _expands: bool  # whether a material does; a deck tells the writer that itself
    _written: frozenset[bytes]  # unset until the first frame

    def _deck_pointer(self) -> c_void_p | None:
        return None

    def write_vtk(
        self, path: FilePath, *, bonds: bool = False, stress: bool = False, resume: bool = False
    ) -> None:
        """Writes the present state, with the arrays of the command's frames.

        Args:
            path: "name.vtu" for a single frame, or "name.pvd" for a time series. The first call
                starts the series anew, and each adds a frame beside it, such as "name_000100.vtu"
                at step 100. Missing folders are made.
            bonds: Write the broken bonds as lines, in place of the nodes.
            stress: Give the nodes their stress too.
            resume: Keep the earlier steps of a series that another integrator wrote, as after a
                restart.
        """
        encoded, vtk = convert.path(path), _io.Owned("vtk")
        known = os.path.realpath(encoded)
        with held(self), self.grid._lock:
            self.grid._require_idle()
            written: frozenset[bytes] = getattr(self, "_written", frozenset())
            chosen = {"bonds": bonds, "stress": stress, "resume": known in written or resume}
            chosen["temperature"] = self._expands and not convert.flag("bonds", bonds)
            options = sum(
                _io.VTK_OPTIONS[name] * convert.flag(name, chosen[name]) for name in chosen
            )
            _io.call("vtk_create", encoded, options, self._deck_pointer(), vtk.pointer)
            status = _io.invoke("vtk_write", vtk.pointer, self.grid._pointer, self._pointer)
            if status == 0 and encoded.endswith(b".pvd"):  # before a warning can be raised
                self._written = written | {known}
        _io.check(status)
