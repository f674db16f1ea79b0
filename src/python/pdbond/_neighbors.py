"""The bonds of a grid."""

from __future__ import annotations

from ctypes import c_double
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from . import _callbacks
from . import _convert as convert
from ._calls import call, listed
from ._convert import Ints
from ._copying import Change, Copyable, Fingerprint
from ._grid import Grid
from ._handle import held
from ._material import STRENGTHS, Material


class Neighbors(Copyable):
    """The bonds of a grid. Any number of integrators can share them.

    A bond is named by its pair of nodes, in either order. Bonds are also numbered from 0 in order
    of (i, j), i < j. Cutting bonds does not affect the integrators that exist already.

    Args:
        horizon: The horizon delta.
        quadrature: "full", "partial" or "centroid". The last two need a lattice.
        calibration: "continuum", "discrete" or "griffith".
        surface_correction: "none", "volume" or "energy".
        gaps: "bridge" keeps the bonds that leave the body, and "cut" cuts them.
        kinematics: "finite", or "linear", which is faster and holds only for small rotations.
    """

    __slots__ = ("_bond_count", "_grid", "_horizon")

    def __init__(
        self,
        grid: Grid,
        horizon: float,
        *,
        quadrature: str = "full",
        calibration: str = "continuum",
        surface_correction: str = "none",
        gaps: str = "bridge",
        kinematics: str = "finite",
    ) -> None:
        super().__init__("neighbors")
        convert.instance("grid", grid, Grid)
        self._grid, self._horizon = grid, convert.real("horizon", horizon)
        rule = convert.member("quadrature", quadrature)
        calibrated = convert.member("calibration", calibration)
        corrected = convert.member("surface_correction", surface_correction)
        cuts_gaps = convert.choice("gaps", gaps, ("bridge", "cut"))
        measured = convert.member("kinematics", kinematics)
        with held(grid):
            call("neighbors_create", grid._pointer, self._horizon, rule, self._pointer)
        self._bond_count = self._invoke("bond_count")
        self._call("set_calibration", calibrated)
        self._call("set_surface_correction", corrected)
        self._call("set_kinematics", measured)
        if cuts_gaps:
            self._call("cut_gaps")

    def _describe(self) -> str:
        return f"{self.bond_count} bonds, {self.grid.node_count} nodes, horizon={self.horizon:g}"

    def _fingerprint(self) -> Fingerprint:
        return {"bond_count": self.bond_count, "notched_count": self.notched_count}

    def add_notch(self, points: ArrayLike) -> None:
        """Cuts the bonds that meet a segment in 2D, or a planar convex polygon in 3D."""
        points = convert.reals("points", points, (None, self._grid.dimension))
        self._call("add_notch", len(points), points)

    def cut(self, bonds: ArrayLike | _callbacks.SelectBondsFunction) -> None:
        """Cuts some bonds, which then count as notched.

        Args:
            bonds: Pairs, shape (n, 2). Or a function `f(pairs, ends)`, with the positions of the
                ends in shape (n, 2, d), that returns True for the bonds to cut.
        """
        if callable(bonds):
            batches = [np.empty((0, 2), np.int64)]
            select = _callbacks.select_bonds(bonds, self._grid.dimension, batches.append)

            def by_pairs() -> Change:
                pairs = np.concatenate(batches)
                return "cut_pairs", (len(pairs), pairs)

            self._change("cut_where", (select, None), by_pairs)
        else:
            pairs = convert.integers("bonds", bonds, (None, 2))
            self._call("cut_pairs", len(pairs), pairs)

    def pairs(self, start: int = 0, stop: int | None = None) -> Ints:
        """Gives the ends of the bonds in the slice `start:stop`, shape (n, 2), lower node first."""
        ids = range(self._bond_count)[start:stop]
        pairs = np.empty((len(ids), 2), np.int64)
        self._call("get_pairs", ids.start, len(ids), pairs)
        return pairs

    def family(self, node: int) -> Ints:
        """Lists a node's bonds, notched ones included, as pairs (node, other)."""
        return listed(partial(self._call, "get_family", convert.integer("node", node)), np.int64, 2)

    def find(self, pairs: ArrayLike) -> Ints:
        """Gives the bond id of each pair, or -1 where its nodes are not bonded."""
        pairs = convert.integers("pairs", pairs, (None, 2))
        bonds = np.empty(len(pairs), np.int64)
        self._call("find_bonds", len(pairs), pairs, bonds)
        return bonds

    def effective(self, material: Material, name: str, *, axis: str = "x") -> float:
        """Gives a constant that a material really has on these bonds, far from any surface.

        Args:
            name: "youngs_modulus", "bulk_modulus", "poissons_ratio" or "fracture_energy"; with
                softening, also "tensile_strength" or "elastic_limit".
            axis: The direction of the stress, or that which the crack plane faces along.
        """
        convert.instance("material", material, Material)
        elastic = "youngs_modulus", "bulk_modulus", "poissons_ratio"
        convert.choice("name", name, (*elastic, "fracture_energy", *STRENGTHS))
        along = convert.choice("axis", axis, tuple("xyz")[: self._grid.dimension])
        which, value = convert.member("property", name), c_double()
        with held(self, material):
            call("neighbors_get_effective", self._pointer, material._pointer, which, along, value)
        return value.value

    def toughness(self, material: Material, *, axis: str = "x") -> float:
        """Gives the energy release rate at which a slow crack runs along an axis of a lattice.

        Args:
            axis: The direction that the crack plane faces along.
        """
        convert.instance("material", material, Material)
        normal = convert.choice("axis", axis, tuple("xyz")[: self._grid.dimension])
        value = c_double()
        with held(self, material):
            call("neighbors_get_toughness", self._pointer, material._pointer, normal, value)
        return value.value

    def interface_energy(self, first: Material, second: Material) -> float:
        """Gives the fracture energy of a joint between two materials, at a strength of 1."""
        convert.instance("first", first, Material)
        convert.instance("second", second, Material)
        value = c_double()
        with held(self, first, second):
            pointers = self._pointer, first._pointer, second._pointer
            call("neighbors_get_interface_energy", *pointers, value)
        return value.value

    @property
    def grid(self) -> Grid:
        """The grid."""
        return self._grid

    @property
    def horizon(self) -> float:
        """The horizon delta."""
        return self._horizon

    @property
    def bond_count(self) -> int:
        """The number of bonds, notched ones included."""
        return self._bond_count

    @property
    def notched_count(self) -> int:
        """The number of notched bonds."""
        return self._invoke("notched_count")
