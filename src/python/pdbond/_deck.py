"""Integrators from the command's decks."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from ctypes import c_void_p
from typing import Any, NoReturn

import numpy as np

from . import _convert as convert
from . import _io
from ._calls import callback
from ._convert import FilePath, Floats, frozen
from ._errors import ArgumentError, CallbackError
from ._grid import Grid
from ._grid_files import SETS, Sets, as_yaml
from ._handle import held
from ._integrator import _SLICE_BONDS, Integrator
from ._neighbors import Neighbors


class _Parted(Exception):  # noqa: N818
    """A static deck has ended before the increments that were asked for."""


def _lines(overrides: Mapping[str, object] | Iterable[str]) -> bytes:
    if isinstance(overrides, Mapping):
        overrides = [f"{key}={as_yaml(value)}" for key, value in overrides.items()]
    elif isinstance(overrides, (str, bytes)) or not isinstance(overrides, Iterable):
        raise TypeError(f"overrides: must be a dict or a list of strings, got {overrides!r}")
    lines = [convert.text("overrides", line) for line in overrides]
    for line in lines:
        if b"\n" in line or b"\r" in line:
            raise ArgumentError(f"overrides: each must be on one line, got {line.decode()!r}")
    return b"\n".join(lines)


class DeckIntegrator(Integrator):
    """An `Integrator` that knows how far its deck runs. `load_deck` makes one."""

    __slots__ = ("_deck",)

    def __init__(
        self,
        path: FilePath,
        overrides: Mapping[str, object] | Iterable[str] = (),
        *,
        threads: int = 0,
    ) -> None:
        # The library makes all three handles, so their constructors are passed over.
        grid, neighbors = Grid.__new__(Grid), Neighbors.__new__(Neighbors)
        super(Grid, grid).__init__("grid")
        super(Neighbors, neighbors).__init__("neighbors")
        super(Integrator, self).__init__("integrator")
        self._deck, sets = _io.Owned("deck"), Sets()
        given = convert.path(path), _lines(overrides), convert.integer("threads", threads, bits=32)
        made = self._deck.pointer, self._pointer, grid._pointer, neighbors._pointer, sets.pointer
        _io.call("load_deck", *given, *made)
        grid._measure()
        SETS[grid] = sets
        neighbors._grid, neighbors._horizon = grid, self._quantity("horizon")
        neighbors._bond_count = neighbors._invoke("bond_count")
        self._neighbors, self._shape = neighbors, (grid.node_count, grid.dimension)
        self._damping, self._pattern = self._quantity("damping"), None
        self._expands = False

    def __reduce__(self) -> NoReturn:
        raise TypeError(
            "integrator: cannot be copied or pickled, because its deck's conditions and formulas "
            "live in the C library. Send the path and overrides, and call load_deck() again; "
            "pack_checkpoint() and unpack_checkpoint() carry the state across"
        )

    def _deck_pointer(self) -> c_void_p:
        return self._deck.pointer

    def _deck_call(self, name: str, *arguments: object) -> None:
        with held(self):
            _io.call(f"deck_{name}", self._deck.pointer, self._pointer, *arguments)

    def _take_increments(self, count: object) -> None:
        if self.step_count >= self.last_step:
            raise _Parted
        # Python handles Ctrl-C only while it runs, so a monitor comes back to it.
        function, nothing = callback("monitor_fn", lambda *_: False), callback("monitor_fn", None)
        every = max(1, _SLICE_BONDS // (self._neighbors.bond_count + 2000))
        try:
            self._install("monitor", function, "set_monitor", every, function, None)
            self._deck_call("advance", count)
        finally:
            self._install("monitor", nothing, "set_monitor", 1, nothing, None)

    def _call(self, name: str, *arguments: object) -> None:
        with self._lock:
            if name == "step" and self.is_static:
                return self._take_increments(*arguments)
            try:
                return super()._call(name, *arguments)
            except CallbackError:
                _io.call("deck_check_formulas", self._deck.pointer)  # which has the file and line
                raise

    @property
    def is_static(self) -> bool:
        """Whether the deck's steps are static increments."""
        return bool(_io.invoke("deck_is_static", self._deck.pointer))

    @property
    def last_step(self) -> int:
        """The step at which the deck ends, or the static increment in which the body parted."""
        with self._lock:
            return int(_io.invoke("deck_last_step", self._deck.pointer))

    def advance(self, steps: int | None = None, **options: Any) -> int:  # noqa: ANN401
        """Takes steps or increments as the command does, and returns how many it took.

        It stops at `last_step`, and runs that far if `steps` is left out. The options are those of
        `Integrator.step`.
        """
        with self._lock:
            self._deck_call("advance", 0)  # for its warnings
            before = self.step_count
            count = max(0, self.last_step - before)
            if steps is not None:
                count = min(count, convert.integer("steps", steps, least=0))
            with suppress(_Parted):
                super().step(count, **options)
            return self.step_count - before

    def step(self, steps: int = 1, **options: Any) -> int:  # noqa: ANN401
        """As `Integrator.step`, even past `last_step`. For a static deck it is `advance`."""
        return self.advance(steps, **options) if self.is_static else super().step(steps, **options)

    def force(self, name: str) -> Floats:
        """Gives the force of the deck's load, constraint or impactor that has this `name`."""
        force = np.empty(self._shape[1])
        self._deck_call("get_force", convert.text("name", name), force)
        return frozen(force)


def load_deck(
    path: FilePath, overrides: Mapping[str, object] | Iterable[str] = (), *, threads: int = 0
) -> DeckIntegrator:
    """Sets up a deck at step 0 as `pdbond run` does, with any preload done. It writes no file.

    Args:
        path: A YAML or JSON file.
        overrides: Values by their keys, as in `{"material.alpha": 1}`, or strings as `--set` takes
            them, as in `["material.alpha=1"]`.
        threads: The first value of `Integrator.threads`.
    """
    return DeckIntegrator(path, overrides, threads=threads)
