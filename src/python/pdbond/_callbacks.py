"""The caller's functions as C callbacks. Each gets copies of its arrays, which it may keep."""

from __future__ import annotations

from collections.abc import Callable
from ctypes import addressof
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _convert as convert
from ._calls import callback
from ._convert import Floats, Ints
from ._errors import ArgumentError, CallbackError
from ._records import Columns, components, ends, record


@record
class Candidates(NamedTuple):
    """The bonds offered to a failure rule. Vectors run from the first end to the second."""

    time: float
    pairs: Ints
    vectors: Floats
    displacements: Floats
    stretches: Floats
    energies: Floats

    def columns(self) -> Columns:
        """Gives flat columns by name, with a row for each bond, as `pandas.DataFrame` takes."""
        return {
            "time": np.full(len(self.pairs), self.time),
            **ends(self.pairs),
            **components("vector_", self.vectors),
            **components("displacement_", self.displacements),
            "stretch": self.stretches,
            "energy": self.energies,
        }


FailureRule = Callable[[Candidates], ArrayLike]
InfluenceFunction = Callable[[Floats], ArrayLike]
SelectFunction = Callable[[Floats], ArrayLike]
SelectBondsFunction = Callable[[Ints, Floats], ArrayLike]
AmplitudeFunction = Callable[[float], float]
ValuesFunction = Callable[[float, Floats], ArrayLike]
Monitor = Callable[[int, float], object]


def _view(pointer: Any, *shape: int) -> NDArray[Any]:  # noqa: ANN401
    """Avoids np.ctypeslib.as_array, whose throw-away types can swallow a Ctrl-C as they die."""
    first = pointer.contents
    kind = np.dtype(first._type_).str
    interface = {"data": (addressof(first), False), "shape": shape, "typestr": kind, "version": 3}
    return np.asarray(SimpleNamespace(__array_interface__=interface))


def _result(
    check: Callable[..., NDArray[Any]], name: str, value: ArrayLike, *shapes: convert.Shape
) -> NDArray[Any]:
    try:
        return check(f"the result of {name}", value, *shapes)
    except (ArgumentError, TypeError) as error:
        raise CallbackError(str(error)) from None


def influence(function: InfluenceFunction) -> object:
    def evaluate(count: int, lengths: object, values: object) -> None:
        found = function(_view(lengths, count).copy())
        _view(values, count)[:] = _result(convert.reals, "influence", found, (count,), ())

    return callback("influence_fn", evaluate)


def select(function: SelectFunction | None, dimension: int) -> object:
    if function is None:
        return callback("select_fn", None)
    convert.function("remove", function)

    def evaluate(count: int, positions: object, selected: object) -> None:
        found = function(_view(positions, count, dimension).copy())
        _view(selected, count)[:] = _result(convert.booleans, "remove", found, (count,))

    return callback("select_fn", evaluate)


def select_bonds(
    function: SelectBondsFunction, dimension: int, note: Callable[[Ints], object]
) -> object:
    """`note` is told the pairs that the function picks, batch by batch."""

    def evaluate(count: int, pairs: object, ends: object, selected: object) -> None:
        found = function(_view(pairs, count, 2).copy(), _view(ends, count, 2, dimension).copy())
        picked = _result(convert.booleans, "bonds", found, (count,))
        _view(selected, count)[:] = picked
        note(_view(pairs, count, 2)[picked])

    return callback("select_bonds_fn", evaluate)


def amplitude(function: AmplitudeFunction | None) -> object:
    if function is None:
        return callback("amplitude_fn", None)
    convert.function("amplitude", function)

    def evaluate(time: float, factor: Any) -> None:  # noqa: ANN401
        found = function(time)
        if isinstance(found, (float, bool, np.bool_)):  # `t < end` is a natural amplitude
            factor[0] = float(found)
        else:
            factor[0] = float(_result(convert.reals, "amplitude", found, ()))

    return callback("amplitude_fn", evaluate)


def values(
    function: ValuesFunction, dimension: int, each: tuple[int, ...], name: str = "values"
) -> object:
    def evaluate(time: float, count: int, positions: object, values: object) -> None:
        shape = count, *each
        found = function(time, _view(positions, count, dimension).copy())
        _view(values, *shape)[:] = _result(convert.reals, name, found, shape, each)

    return callback("values_fn", evaluate)


def failure_rule(function: FailureRule | None, dimension: int) -> object:
    if function is None:
        return callback("failure_rule_fn", None)

    def evaluate(time: float, count: int, *arrays: object) -> None:
        rows = (2,), (dimension,), (dimension,), (), ()
        copies = (_view(array, count, *row).copy() for array, row in zip(arrays, rows))
        found = function(Candidates(time, *copies))
        _view(arrays[-1], count)[:] = _result(convert.booleans, "rule", found, (count,))

    return callback("failure_rule_fn", evaluate)
