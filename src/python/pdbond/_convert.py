"""Checks on arguments. Nothing is rounded, wrapped or reshaped on its way to C."""

from __future__ import annotations

import operator
import os
from collections.abc import Sequence
from typing import Any, Optional, TypeVar, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._abi import ENUMS
from ._errors import ArgumentError

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Shape = tuple[Optional[int], ...]  # None stands for any length
FilePath = Union[str, os.PathLike[str]]
Array = TypeVar("Array", bound=NDArray[Any])


def choice(name: str, value: object, options: Sequence[str]) -> int:
    """Gives the index of a string among the options."""
    if isinstance(value, str) and value in options:
        return options.index(value)
    error = ArgumentError if isinstance(value, str) else TypeError
    raise error(f"{name}: must be one of {', '.join(map(repr, options))}, got {value!r}")


def member(enum: str, value: object, name: str | None = None) -> int:
    """Gives the value of an enum's member. The argument has the enum's name unless it is given."""
    return choice(name or enum, value, ENUMS[enum])


def flag(name: str, value: object) -> bool:
    if not isinstance(value, (bool, np.bool_)):
        raise TypeError(f"{name}: must be True or False, got {value!r}")
    return bool(value)


def integer(name: str, value: Any, *, bits: int = 64, least: int | None = None) -> int:  # noqa: ANN401
    if isinstance(value, (bool, np.bool_)) or not hasattr(value, "__index__"):
        raise TypeError(f"{name}: must be an integer, got {value!r}")
    number = operator.index(value)
    if not -(2 ** (bits - 1)) <= number < 2 ** (bits - 1):
        raise ArgumentError(f"{name}: must fit in a signed {bits}-bit integer, got {number}")
    if least is not None and number < least:
        raise ArgumentError(f"{name}: must be at least {least}, got {number}")
    return number


def real(name: str, value: float) -> float:
    return value if isinstance(value, float) else float(reals(name, value, ()))


def _terminable(name: str, encoded: bytes, value: object) -> bytes:
    if b"\0" in encoded:
        raise ArgumentError(f"{name}: must not hold a null character, got {value!r}")
    return encoded


def path(value: FilePath) -> bytes:
    return _terminable("path", os.fsencode(value), value)


def text(name: str, value: str) -> bytes:
    if not isinstance(value, str):
        raise TypeError(f"{name}: must be a string, got {value!r}")
    return _terminable(name, value.encode(errors="surrogateescape"), value)


def function(name: str, value: object) -> None:
    if not callable(value):
        raise TypeError(f"{name}: must be a function, got {value!r}")


def instance(name: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"{name}: must be a {kind.__name__}, got {value!r}")


def array(name: str, value: ArrayLike, *shapes: Shape) -> NDArray[Any]:
    """Gives an array with one of the shapes, or with any if none is named."""
    if np.ma.is_masked(value):
        raise ArgumentError(f"{name}: must have no masked entries")
    try:
        found = np.asarray(value)
    except ValueError as error:
        raise ArgumentError(f"{name}: must be a rectangular array") from error
    for shape in shapes:
        if found.shape == (0,) and shape[:1] in ((None,), (0,)):  # [] is a list of no rows
            return found.reshape(0, *(size or 0 for size in shape[1:]))
        if len(shape) == found.ndim and all(a in (None, b) for a, b in zip(shape, found.shape)):
            return found
    if not shapes:
        return found
    wanted = " or ".join(str(shape).replace("None", "n") for shape in shapes)
    raise ArgumentError(f"{name}: must have shape {wanted}, got {found.shape}")


def _holds_big_integers(found: NDArray[Any]) -> bool:
    return found.dtype == object and all(isinstance(item, int) for item in found.flat)


def _wrong_type(name: str, wanted: str, found: NDArray[Any]) -> TypeError:
    got = repr(found.item()) if found.ndim == 0 else f"an array of {found.dtype}"
    return TypeError(f"{name}: must be {wanted}, got {got}")


def reals(name: str, value: ArrayLike, *shapes: Shape) -> Floats:
    found = array(name, value, *shapes)
    if found.dtype.kind not in "fiu" and not _holds_big_integers(found):
        raise _wrong_type(name, "real", found)
    return np.require(found, np.float64, ["C", "A"])


def integers(name: str, value: ArrayLike, *shapes: Shape, bits: int = 64) -> NDArray[Any]:
    """Always copies, so that no other thread can change an index once C has checked it."""
    found = array(name, value, *shapes)
    if found.size:
        if found.dtype.kind not in "iu" and not _holds_big_integers(found):
            raise _wrong_type(name, "integers", found)
        for extreme in found.min(), found.max():
            integer(name, extreme, bits=bits)
    return found.astype(f"int{bits}", order="C")


def booleans(name: str, value: ArrayLike, *shapes: Shape) -> NDArray[np.bool_]:
    found = array(name, value, *shapes)
    if found.dtype != bool:
        raise _wrong_type(name, "booleans", found)
    return found


def frozen(values: Array) -> Array:
    """A property gives a copy, so writing to it would be lost in silence."""
    values.flags.writeable = False
    return values
