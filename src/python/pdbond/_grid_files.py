"""Grids from files, and their sets."""

from __future__ import annotations

import hashlib
import json
import os
import weakref
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property, partial
from types import MappingProxyType

import numpy as np

from . import _convert as convert
from . import _io
from ._calls import listed, without_warnings
from ._convert import FilePath, Ints, frozen
from ._errors import ArgumentError, UnsupportedError
from ._handle import Handle


def _plain(value: object) -> object:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"a deck holds numbers, strings, lists and dicts, got {value!r}")


def as_yaml(value: object) -> str:
    """Writes a value on one line, with every digit of its numbers."""
    return json.dumps(value, default=_plain, ensure_ascii=False)


class Sets(_io.Owned):
    def __init__(self) -> None:
        super().__init__("sets")

    def _listed(self, function: str, name: str) -> Ints:
        fill = partial(_io.call, function, self.pointer, convert.text("name", name))
        return frozen(listed(fill, np.int64))

    @cached_property
    def nodes(self) -> Mapping[str, Ints]:
        count = _io.invoke("sets_count", self.pointer)
        encoded = [_io.invoke("sets_name", self.pointer, index) for index in range(count)]
        names = [name.decode(errors="surrogateescape") for name in encoded]
        return MappingProxyType({name: self._listed("sets_get_nodes", name) for name in names})

    def facets(self, name: str) -> Ints:
        return self._listed("sets_get_facets", name)

    @cached_property
    def digest(self) -> bytes:
        """Differs between sets that differ in a name, a node or a facet."""
        found = hashlib.sha256()
        for name, nodes in self.nodes.items():
            facets = b""
            with without_warnings(), suppress(ArgumentError, UnsupportedError):  # It has none.
                facets = self.facets(name).tobytes()
            found.update(ascii((name, len(nodes), len(facets))).encode() + nodes.tobytes() + facets)
        return found.digest()


# Beside the grids and not in them, since a copy of a grid reads the file again for its own.
SETS: weakref.WeakKeyDictionary[Handle, Sets] = weakref.WeakKeyDictionary()


def read(
    grid: Handle, path: FilePath, dimension: int | None, thickness: float | None, **options: object
) -> None:
    """Creates the handle of a grid. Options are the keys of a deck's `grid`."""
    if dimension is not None and convert.integer("dimension", dimension) not in (2, 3):
        raise ArgumentError(f"dimension: must be 2, 3 or None, got {dimension}")
    if thickness is not None and not convert.real("thickness", thickness) > 0:
        raise ArgumentError(f"thickness: must be positive or None, got {thickness}")
    # Only options need libyaml, so those at their defaults are not passed.
    defaults = {"format": '"auto"', "detect_lattice": "true"}
    options = {k: v for k, v in options.items() if as_yaml(v) != defaults.get(k, "null")}
    sets, keys = Sets(), convert.text("options", as_yaml(options) if options else "")
    given = convert.path(path), int(dimension or 0), float(thickness or 0), keys
    _io.call("read_grid", *given, grid._pointer, sets.pointer)
    SETS[grid] = sets


def nodes_of(grid: Handle) -> Mapping[str, Ints]:
    return SETS[grid].nodes if grid in SETS else MappingProxyType({})


def facets_of(grid: Handle, name: str) -> Ints:
    if grid not in SETS:
        raise ArgumentError(f"name: unknown set {name!r}; only a grid from a file has sets")
    return SETS[grid].facets(name)


def digest_of(grid: Handle) -> bytes | None:
    return SETS[grid].digest if grid in SETS else None
