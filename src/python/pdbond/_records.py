"""The named tuples that calls return, as tables."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterator
from types import FrameType
from typing import Any, TypeVar

from numpy.typing import NDArray

from ._errors import PdbondWarning

Columns = dict[str, NDArray[Any]]
Record = TypeVar("Record", bound=type)


def components(prefix: str, vectors: NDArray[Any]) -> Columns:
    """Gives a column for each axis, named by the prefix and "x", "y" or "z"."""
    return {prefix + axis: column for axis, column in zip("xyz", vectors.T)}


def ends(pairs: NDArray[Any]) -> Columns:
    return {"node_a": pairs[:, 0], "node_b": pairs[:, 1]}


def _iterate(self: tuple[object, ...]) -> Iterator[object]:
    frame: FrameType | None = sys._getframe(1)
    level, transposed = 2, False
    while frame and (module := frame.f_globals.get("__name__", "")).startswith("pandas"):
        if module in ("pandas", "pandas.core.frame") and frame.f_locals.get("data") is self:
            transposed = True
        level, frame = level + 1, frame.f_back
    if transposed:
        warnings.warn(
            f"pandas makes a row of each field of {type(self).__name__}, so this table is "
            "transposed; give it the result of .columns()",
            PdbondWarning,
            stacklevel=level,
        )
    return tuple.__iter__(self)


def record(kind: Record) -> Record:
    """Has a named tuple warn when it is made into a `pandas.DataFrame`.

    pandas takes every tuple for a list of rows, and offers no way to say otherwise. A record must
    stay a tuple, which programs unpack, so it looks at who is iterating over it.
    """
    kind.__iter__ = _iterate  # type: ignore[attr-defined]
    return kind
