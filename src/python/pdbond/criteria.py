"""The closed forms of the material laws and the two bond-failure criteria.

Numbers may be arrays, which broadcast as in NumPy, except in the last three functions. An
influence is the name of a built-in function, with its `alpha` and `beta`, or a function that maps
an array of lengths to an array of values. M_k is the integral of omega(r) r**k over the horizon.
A `poissons_ratio` that is left out is the model's bond-based one.
"""

from __future__ import annotations

from collections.abc import Iterable
from ctypes import c_double, c_int32
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _callbacks
from . import _convert as convert
from ._abi import library
from ._callbacks import InfluenceFunction
from ._calls import call, check, listed
from ._convert import Floats
from ._errors import ArgumentError
from ._material import STIFFNESSES, STRENGTHS, TOUGHNESSES, require_no_parameters

__all__ = [
    "bond_critical_stretch",
    "bond_energy",
    "bond_force",
    "bond_stretch",
    "broken_lengths",
    "convert_stiffness",
    "convert_strength",
    "convert_toughness",
    "crossover_lengths",
    "equivalent",
    "influence_moment",
    "influence_value",
    "mean_stretch_weight",
    "softening_final_stretch",
    "softening_force",
    "thermal_strain",
]


def _reals(**named: ArrayLike) -> list[Floats]:
    return [convert.reals(name, value) for name, value in named.items()]


def _vectors(xi: ArrayLike, eta: ArrayLike) -> tuple[int, NDArray[Any], NDArray[Any]]:
    """Makes each vector one element, so that the other axes broadcast."""
    xi, eta = _reals(xi=xi, eta=eta)
    if xi.shape[-1:] not in ((2,), (3,)) or eta.shape[-1:] != xi.shape[-1:]:
        raise ArgumentError(
            f"xi, eta: must both end in an axis of 2 or 3, got {xi.shape} and {eta.shape}"
        )
    vector = np.dtype((np.void, 8 * xi.shape[-1]))
    return xi.shape[-1], xi.view(vector)[..., 0], eta.view(vector)[..., 0]


def _shape(*arguments: object) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*(a.shape for a in arguments if isinstance(a, np.ndarray)))
    except ValueError as error:
        raise ArgumentError(f"arrays: must broadcast together; {error}") from None


def _map(name: str, *arguments: object, width: int | None = None) -> Floats:
    """Calls a C function on each element of the arrays among its arguments."""
    shape = _shape(*arguments)
    results = np.empty((*shape, width) if width else shape)
    count = results.size // (width or 1)

    def column(argument: object) -> Iterable[object]:
        if not isinstance(argument, np.ndarray):
            return [argument] * count
        items: list[Any] = np.broadcast_to(argument, shape).ravel().tolist()
        if argument.dtype.kind != "V":
            return items
        return map((c_double * (argument.itemsize // 8)).from_buffer_copy, items)

    function = getattr(library, f"pdbond_{name}")
    places = (c_double * (width or 1) * count).from_address(results.ctypes.data)
    for status in map(function, *map(column, arguments), places):
        if status:
            check(status)
    return results[()]


def _influence(influence: str | InfluenceFunction, alpha: float) -> tuple[str, object, object]:
    """Gives the prefix of the C function, and the two arguments that name the influence."""
    if callable(influence):
        require_no_parameters(alpha)
        return "custom_", _callbacks.influence(influence), None
    return "", convert.member("influence", influence), convert.real("alpha", alpha)


def influence_value(
    influence: str,
    length: ArrayLike,
    *,
    horizon: ArrayLike,
    alpha: ArrayLike = 0.0,
    beta: ArrayLike = 1.0,
) -> Floats:
    """Evaluates a built-in influence function."""
    numbers = _reals(alpha=alpha, beta=beta, horizon=horizon, length=length)
    return _map("influence_value", convert.member("influence", influence), *numbers)


def influence_moment(
    influence: str | InfluenceFunction,
    order: ArrayLike,
    *,
    horizon: ArrayLike,
    alpha: ArrayLike = 0.0,
    beta: ArrayLike = 1.0,
) -> Floats:
    """Gives the moment M_order. That of a function is integrated to a relative 1e-10."""
    order = convert.integers("order", order, bits=32)
    if callable(influence):
        require_no_parameters(alpha, beta)
        function = _callbacks.influence(influence)
        return _map("custom_influence_moment", function, None, *_reals(horizon=horizon), order)
    numbers = _reals(alpha=alpha, beta=beta, horizon=horizon)
    return _map("influence_moment", convert.member("influence", influence), *numbers, order)


def _conversion(measures: tuple[str, ...], value: ArrayLike, source: str, target: str) -> list[Any]:
    convert.choice("source", source, measures)
    convert.choice("target", target, measures)
    known, wanted = convert.member("property", source), convert.member("property", target)
    return [known, convert.reals("value", value), wanted]


def _solid(model: str, poissons_ratio: ArrayLike | None) -> list[Any]:
    if poissons_ratio is None:
        poissons_ratio = 1 / 3 if model == "plane_stress" else 1 / 4
    return [convert.member("model", model), *_reals(poissons_ratio=poissons_ratio)]


def _convert_at(name: str, solid: list[Any], numbers: list[Floats], measures: list[Any]) -> Floats:
    """Converts by way of the bond-based material with the same micromodulus and fracture energy."""
    known, value, wanted = measures
    there, back = (_map("bond_based_factor", *solid, measure) for measure in (known, wanted))
    _shape(value, there)
    scaled = np.where(value > 0, value * there, value)  # an error quotes a bad value as it came
    return _map(name, solid[0], *numbers, known, scaled, wanted) / back


def convert_stiffness(
    value: ArrayLike,
    source: str,
    target: str,
    *,
    model: str,
    moment: ArrayLike,
    thickness: ArrayLike = 1.0,
    poissons_ratio: ArrayLike | None = None,
) -> Floats:
    """Converts among "youngs_modulus", "bulk_modulus" and "micromodulus". The moment is M_d."""
    numbers = _reals(thickness=thickness, moment=moment)
    conversion = _conversion(STIFFNESSES, value, source, target)
    return _convert_at("convert_stiffness", _solid(model, poissons_ratio), numbers, conversion)


def convert_toughness(
    value: ArrayLike,
    source: str,
    target: str,
    *,
    model: str,
    horizon: ArrayLike,
    moment: ArrayLike,
    micromodulus: ArrayLike,
    thickness: ArrayLike = 1.0,
    poissons_ratio: ArrayLike | None = None,
) -> Floats:
    """Converts among "fracture_energy", "critical_stretch" and "critical_energy_density".

    The moment is M_(d+1).
    """
    numbers = _reals(thickness=thickness, horizon=horizon, moment=moment, micromodulus=micromodulus)
    conversion = _conversion(TOUGHNESSES, value, source, target)
    return _convert_at("convert_toughness", _solid(model, poissons_ratio), numbers, conversion)


def convert_strength(
    value: ArrayLike,
    source: str,
    target: str,
    *,
    model: str,
    softening: str,
    youngs_modulus: ArrayLike,
    critical_stretch: ArrayLike,
    poissons_ratio: ArrayLike | None = None,
) -> Floats:
    """Converts between "tensile_strength" and "elastic_limit", in a continuum."""
    solid = *_solid(model, poissons_ratio), *_reals(youngs_modulus=youngs_modulus)
    law = convert.member("softening", softening), *_reals(critical_stretch=critical_stretch)
    conversion = _conversion(STRENGTHS, value, source, target)
    return _map("convert_strength", *solid, *law, *conversion)


def mean_stretch_weight(poissons_ratio: ArrayLike, *, model: str) -> Floats:
    """Gives gamma, the weight of the mean stretch in a bond's force c omega (s + gamma mean)."""
    return _map("mean_stretch_weight", *_solid(model, poissons_ratio))


def thermal_strain(
    temperature: ArrayLike,
    *,
    model: str,
    thermal_expansion: ArrayLike,
    poissons_ratio: ArrayLike | None = None,
) -> Floats:
    """Gives the stretch at which heated bonds carry no force."""
    numbers = _reals(thermal_expansion=thermal_expansion, temperature=temperature)
    return _map("thermal_strain", *_solid(model, poissons_ratio), *numbers)


def softening_final_stretch(
    softening: str, *, elastic_limit: ArrayLike, critical_stretch: ArrayLike
) -> Floats:
    """Gives the stretch at which bonds that soften, "linear" or "bilinear", break."""
    numbers = _reals(elastic_limit=elastic_limit, critical_stretch=critical_stretch)
    return _map("softening_final_stretch", convert.member("softening", softening), *numbers)


def softening_force(
    softening: str, stretch: ArrayLike, *, elastic_limit: ArrayLike, critical_stretch: ArrayLike
) -> Floats:
    """Gives the force over c omega of softening bonds, at the largest stretch they have had."""
    law = _reals(elastic_limit=elastic_limit, critical_stretch=critical_stretch, stretch=stretch)
    return _map("softening_force", convert.member("softening", softening), *law)


def bond_stretch(xi: ArrayLike, eta: ArrayLike) -> Floats:
    """Gives the stretch of bonds from their offsets and relative displacements, shape (..., d)."""
    return _map("bond_stretch", *_vectors(xi, eta))


def bond_force(
    xi: ArrayLike, eta: ArrayLike, *, micromodulus: ArrayLike, omega: ArrayLike = 1.0
) -> Floats:
    """Gives the force c omega s of intact bonds on their first ends, shape (..., d)."""
    vectors = _vectors(xi, eta)
    numbers = _reals(micromodulus=micromodulus, omega=omega)
    return _map("bond_force", *numbers, *vectors, width=vectors[0])


def bond_energy(
    length: ArrayLike, stretch: ArrayLike, *, micromodulus: ArrayLike, omega: ArrayLike = 1.0
) -> Floats:
    """Gives the energy c omega s**2 R / 2 of intact bonds."""
    numbers = _reals(micromodulus=micromodulus, omega=omega, length=length, stretch=stretch)
    return _map("bond_energy", *numbers)


def bond_critical_stretch(
    length: ArrayLike,
    critical_energy_density: ArrayLike,
    *,
    micromodulus: ArrayLike,
    omega: ArrayLike = 1.0,
) -> Floats:
    """Gives the stretch at which the energy criterion breaks bonds; infinite where omega is 0."""
    numbers = _reals(micromodulus=micromodulus, omega=omega, length=length)
    numbers += _reals(critical_energy_density=critical_energy_density)
    return _map("bond_critical_stretch", *numbers)


def crossover_lengths(
    influence: str | InfluenceFunction, *, model: str, horizon: float, alpha: float = 0.0
) -> Floats:
    """Lists the bond lengths at which the two criteria have the same critical stretch, rising."""
    prefix, *omega = _influence(influence, alpha)
    arguments = convert.member("model", model), *omega, convert.real("horizon", horizon)
    return listed(partial(call, f"{prefix}crossover_lengths", *arguments), np.float64)


def broken_lengths(
    influence: str | InfluenceFunction,
    stretch_ratio: float,
    *,
    model: str,
    horizon: float,
    alpha: float = 0.0,
) -> Floats:
    """Lists the intervals of bond length, shape (n, 2), that the energy criterion breaks.

    The body is under an isotropic extension of `stretch_ratio` times the critical stretch s0.
    """
    prefix, *omega = _influence(influence, alpha)
    numbers = convert.real("horizon", horizon), convert.real("stretch_ratio", stretch_ratio)
    arguments = convert.member("model", model), *omega, *numbers
    return listed(partial(call, f"{prefix}broken_lengths", *arguments), np.float64, 2)


def equivalent(
    influence: str | InfluenceFunction, *, horizon: float | None = None, alpha: float = 0.0
) -> bool:
    """Says whether the two criteria break the same bonds. A function needs the horizon."""
    prefix, *arguments = _influence(influence, alpha)
    if prefix:
        if horizon is None:
            raise ArgumentError("horizon: is needed when the influence is a function")
        arguments.append(convert.real("horizon", horizon))
    answer = c_int32()
    call(f"{prefix}criteria_equivalent", *arguments, answer)
    return bool(answer.value)
