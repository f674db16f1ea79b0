"""An elastic material whose bonds break, at once or after softening."""

from __future__ import annotations

from contextlib import suppress
from ctypes import c_double

import numpy as np
from numpy.typing import ArrayLike

from . import _callbacks
from . import _convert as convert
from ._abi import ENUMS
from ._calls import call
from ._convert import Floats
from ._copying import Copyable, Fingerprint
from ._errors import ArgumentError, Error

STIFFNESSES = ENUMS["property"][:3]
TOUGHNESSES = ENUMS["property"][3:6]
STRENGTHS = ENUMS["property"][11:13]


def require_no_parameters(alpha: ArrayLike, beta: ArrayLike = 1.0) -> None:
    for name, value, default in ("alpha", alpha, 0), ("beta", beta, 1):
        if np.any(convert.reals(name, value) != default):
            raise ArgumentError(f"{name}: must be {default} when the influence is a function")


class Material(Copyable):
    """A material, which never changes once it is made.

    An integrator needs it to have a density, one measure of stiffness and, unless its criterion
    is "none", one measure of toughness. One that softens needs a measure of strength too. The other
    measures are derived, and can be read.

    Args:
        model: "3d", "plane_strain" or "plane_stress".
        horizon: The horizon delta.
        youngs_modulus, bulk_modulus, micromodulus: The measures of stiffness.
        fracture_energy, critical_stretch, critical_energy_density: The measures of toughness.
        thickness: That of a 2D body; 1 if left out.
        influence: "constant", "power" (R**-alpha), "linear", "cubic", "quintic", "septic", or a
            function that maps an array of bond lengths to an array of values.
        beta: A factor on a built-in influence function.
        criterion: "stretch", "energy" or "none".
        break_in_compression: Whether compressed bonds break too.
        poissons_ratio: Above -1 and below 1/2. If left out, that of bonds alone: 1/3 in plane
            stress, and otherwise 1/4.
        thermal_expansion: The strain of a free body for each degree; 0 if left out.
        softening: "none", "linear" or "bilinear".
        tensile_strength, elastic_limit: The measures of strength, for a material that softens.
    """

    __slots__ = (
        "_alpha",
        "_beta",
        "_compression",
        "_criterion",
        "_given",
        "_influence",
        "_model",
        "_softening",
    )

    def __init__(
        self,
        model: str,
        horizon: float,
        *,
        density: float | None = None,
        youngs_modulus: float | None = None,
        bulk_modulus: float | None = None,
        micromodulus: float | None = None,
        fracture_energy: float | None = None,
        critical_stretch: float | None = None,
        critical_energy_density: float | None = None,
        thickness: float | None = None,
        influence: str | _callbacks.InfluenceFunction = "constant",
        alpha: float | None = None,
        beta: float = 1.0,
        criterion: str = "stretch",
        break_in_compression: bool = False,
        poissons_ratio: float | None = None,
        thermal_expansion: float | None = None,
        softening: str = "none",
        tensile_strength: float | None = None,
        elastic_limit: float | None = None,
    ) -> None:
        super().__init__("material")
        if alpha is None:
            if isinstance(influence, str) and influence == "power":
                raise ArgumentError("alpha: a power influence function needs its exponent")
            alpha = 0.0
        constants = {
            "horizon": convert.real("horizon", horizon),
            "density": density,
            "thickness": thickness,
            **dict(zip(STIFFNESSES, (youngs_modulus, bulk_modulus, micromodulus))),
            **dict(zip(TOUGHNESSES, (fracture_energy, critical_stretch, critical_energy_density))),
            "poissons_ratio": poissons_ratio,
            "thermal_expansion": thermal_expansion,
            **dict(zip(STRENGTHS, (tensile_strength, elastic_limit))),
        }
        self._given = {n: convert.real(n, v) for n, v in constants.items() if v is not None}
        for measures in STIFFNESSES, TOUGHNESSES, STRENGTHS:
            given = [name for name in measures if name in self._given]
            if len(given) > 1:
                raise ArgumentError(f"{given[1]}: follows from {given[0]}, so give only one")
        self._model, self._criterion, self._influence = model, criterion, influence
        self._alpha, self._beta = convert.real("alpha", alpha), convert.real("beta", beta)
        self._compression = convert.flag("break_in_compression", break_in_compression)

        call(
            "material_create", convert.member("model", model), self._given["horizon"], self._pointer
        )
        if callable(influence):
            require_no_parameters(alpha, beta)
            function = _callbacks.influence(influence)
            self._install("influence", function, "set_custom_influence", function, None)
        else:
            kind = convert.member("influence", influence)
            self._call("set_influence", kind, self._alpha, self._beta)
        self._call("set_criterion", convert.member("criterion", criterion))
        self._call("set_softening", convert.member("softening", softening))
        self._softening = softening
        self._call("set_break_in_compression", self._compression)
        for name, value in self._given.items():
            if name != "horizon":
                self._call("set", convert.member("property", name), value)

    def _describe(self) -> str:
        given = ", ".join(f"{name}={value:g}" for name, value in self._given.items())
        law = "" if self._softening == "none" else f", softening={self._softening!r}"
        return f"{self._model}, {given}, criterion={self._criterion!r}{law}"

    def _fingerprint(self) -> Fingerprint:
        """To ten digits, since a user's influence function may round otherwise on another host."""
        constants: Fingerprint = {}
        for name in ENUMS["property"]:
            with suppress(Error):  # It was not given, and follows from nothing that was.
                constants[name] = f"{self._get(name):.9e}"
        return constants

    def _get(self, name: str) -> float:
        value = c_double()
        self._call("get", convert.member("property", name), value)
        return value.value

    def critical_stretches(self, lengths: ArrayLike) -> Floats:
        """Gives the stretch at which bonds of these lengths break under the criterion."""
        lengths = convert.reals("lengths", lengths)
        stretches = np.empty(lengths.shape)
        self._call("get_critical_stretches", lengths.size, lengths, stretches)
        return stretches

    @property
    def model(self) -> str:
        """The dimension and, in 2D, the plane state."""
        return self._model

    @property
    def influence(self) -> str | _callbacks.InfluenceFunction:
        """The influence function, or its name."""
        return self._influence

    @property
    def alpha(self) -> float:
        """The exponent of a power."""
        return self._alpha

    @property
    def beta(self) -> float:
        """The factor on a built-in influence function."""
        return self._beta

    @property
    def criterion(self) -> str:
        """The failure criterion."""
        return self._criterion

    @property
    def break_in_compression(self) -> bool:
        """Whether compressed bonds break too."""
        return self._compression

    @property
    def softening(self) -> str:
        """How a bond's force falls beyond its elastic limit."""
        return self._softening

    @property
    def horizon(self) -> float:
        """The horizon delta [L]."""
        return self._get("horizon")

    @property
    def density(self) -> float:
        """The density rho [M/L^3]."""
        return self._get("density")

    @property
    def thickness(self) -> float:
        """The thickness h of a 2D body [L]; 1 in 3D."""
        return self._get("thickness")

    @property
    def poissons_ratio(self) -> float:
        """Poisson's ratio nu."""
        return self._get("poissons_ratio")

    @property
    def thermal_expansion(self) -> float:
        """The strain of a free body for each degree [1/K]."""
        return self._get("thermal_expansion")

    @property
    def tensile_strength(self) -> float:
        """The peak stress of a softening bar [F/L^2]."""
        return self._get("tensile_strength")

    @property
    def elastic_limit(self) -> float:
        """The stretch at which a bond starts to soften; see also `Neighbors.effective`."""
        return self._get("elastic_limit")

    @property
    def youngs_modulus(self) -> float:
        """Young's modulus E [F/L^2]."""
        return self._get("youngs_modulus")

    @property
    def bulk_modulus(self) -> float:
        """The solid's bulk modulus K [F/L^2]."""
        return self._get("bulk_modulus")

    @property
    def micromodulus(self) -> float:
        """The micromodulus c."""
        return self._get("micromodulus")

    @property
    def fracture_energy(self) -> float:
        """The fracture energy G0 [F/L]."""
        return self._get("fracture_energy")

    @property
    def critical_stretch(self) -> float:
        """The critical stretch s0."""
        return self._get("critical_stretch")

    @property
    def critical_energy_density(self) -> float:
        """The critical energy density wc [F/L^5]."""
        return self._get("critical_energy_density")
