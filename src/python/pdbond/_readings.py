"""What can be read from an integrator."""

from __future__ import annotations

from ctypes import c_double, c_int64
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _callbacks
from . import _convert as convert
from ._abi import ENUMS
from ._convert import Floats, Ints, frozen
from ._errors import ArgumentError
from ._grid import Grid
from ._handle import Handle
from ._neighbors import Neighbors
from ._records import Columns, components, ends, record

BOND_FIELDS = (*ENUMS["bond_field"], *ENUMS["bond_state"], "break_step")


@record
class Breaks(NamedTuple):
    """Entries of the log of breaks, sorted by step and then by bond id."""

    steps: Ints
    times: Floats
    pairs: Ints
    lengths: Floats
    stretches: Floats

    def columns(self) -> Columns:
        """Gives flat columns by name, with a row for each break, as `pandas.DataFrame` takes."""
        return {
            "step": self.steps,
            "time": self.times,
            **ends(self.pairs),
            "length": self.lengths,
            "stretch": self.stretches,
        }


@record
class CrackTip(NamedTuple):
    """The node at a crack's tip, and its reference position."""

    node: int
    position: Floats

    def columns(self) -> Columns:
        """Gives flat columns by name, with one row, as `pandas.DataFrame` takes."""
        return {"node": np.array([self.node]), **components("", self.position[None])}


class Readings(Handle):
    """The half of `Integrator` that looks at the state. Arrays are copies."""

    __slots__ = ("_neighbors", "_shape")
    _neighbors: Neighbors
    _shape: tuple[int, int]  # nodes, dimension

    def _quantity(self, name: str) -> float:
        value = c_double()
        self._call("get", convert.member("quantity", name), value)
        return value.value

    def _count(self, function: str) -> int:
        value = c_int64()
        self._call(function, value)
        return value.value

    def _field(self, name: str, rank: int) -> Floats:
        values = np.empty(self._shape[:1] + self._shape[1:] * rank)
        self._call("get_field", convert.member("field", name), values.size, values)
        return frozen(values)

    def _set_field(self, name: str, values: ArrayLike) -> None:
        values = convert.reals(name, values, self._shape, self._shape[1:])
        values = np.ascontiguousarray(np.broadcast_to(values, self._shape))
        self._call("set_field", convert.member("field", name), values.size, values)

    def bond_field(self, name: str, pairs: ArrayLike | slice | None = None) -> NDArray[Any]:
        """Gives one value for each of some bonds.

        Args:
            name: "length", "weight", "stretch", "force", "energy", "critical_stretch",
                "stiffness" or "damage" for floats; "vector" for shape (n, d); "intact", "notched"
                or "broken" for booleans; "break_step" for the step at which each broke, or -1.
            pairs: The bonds, shape (n, 2), or a slice of bond ids. If left out, all of them.
        """
        convert.choice("name", name, BOND_FIELDS)
        bonds: tuple[object, object]
        if pairs is None or isinstance(pairs, slice):
            ids = range(self._neighbors.bond_count)[pairs or slice(None)]
            if ids.step != 1:
                raise ArgumentError(f"pairs: a slice must have a step of 1, got {ids.step}")
            count, bonds = len(ids), (ids.start, len(ids))
            get_field, get_states = "get_bond_field_range", "get_bond_states_range"
        else:
            pairs = convert.integers("pairs", pairs, (None, 2))
            count, bonds = len(pairs), (len(pairs), pairs)
            get_field, get_states = "get_bond_field", "get_bond_states"
        if name == "break_step":
            steps = np.empty(count, np.int64)
            self._call(get_states, *bonds, None, steps)
            return steps
        if name in ENUMS["bond_state"]:
            states = np.empty(count, np.int32)
            self._call(get_states, *bonds, states, None)
            return np.asarray(states == convert.member("bond_state", name))
        values = np.empty((count, self._shape[1]) if name == "vector" else (count,))
        self._call(get_field, convert.member("bond_field", name), *bonds, values)
        return values

    def breaks(self, start: int = 0, stop: int | None = None) -> Breaks:
        """Gives the slice `start:stop` of the log of breaks."""
        with self._lock:
            entries = range(self.break_count)[start:stop]
            count = len(entries)
            steps, pairs = np.empty(count, np.int64), np.empty((count, 2), np.int64)
            log = Breaks(steps, np.empty(count), pairs, np.empty(count), np.empty(count))
            self._call("get_breaks", entries.start, count, *log)
        return log

    def crack_tip(self, toward: str, *, threshold: float = 0.35) -> CrackTip | None:
        """Finds the node farthest toward a face, "xmax" say, with damage above a threshold."""
        face = convert.member("face", toward, "toward")
        node, position = c_int64(), np.empty(self._shape[1])
        self._call("get_crack_tip", face, convert.real("threshold", threshold), node, position)
        return CrackTip(node.value, position) if node.value >= 0 else None

    @property
    def displacement(self) -> Floats:
        """The displacements, shape (n, d). Assign that shape, or one vector for all nodes."""
        return self._field("displacement", 1)

    @displacement.setter
    def displacement(self, values: ArrayLike) -> None:
        self._set_field("displacement", values)

    @property
    def velocity(self) -> Floats:
        """The velocities, shape (n, d). Assign that shape, or one vector for all nodes."""
        return self._field("velocity", 1)

    @velocity.setter
    def velocity(self, values: ArrayLike) -> None:
        self._set_field("velocity", values)

    @property
    def temperature(self) -> Floats:
        """The rise above the stress-free state, shape (n,).

        Assign that shape or one number, which acts at once, or a function `f(time, positions)` that
        gives either now and at every later step. Each replaces the other.
        """
        return self._field("temperature", 0)

    @temperature.setter
    def temperature(self, values: ArrayLike | _callbacks.ValuesFunction) -> None:
        if callable(values):
            function = _callbacks.values(values, self._shape[1], (), "temperature")
            self._install("temperature", function, "set_temperature_function", function, None)
            return
        values = convert.reals("temperature", values, self._shape[:1], ())
        values = np.ascontiguousarray(np.broadcast_to(values, self._shape[:1]))
        field = convert.member("field", "temperature")
        self._install("temperature", None, "set_field", field, values.size, values)

    @property
    def time_step(self) -> float:
        """The step in use: the one assigned, or else 0.8 of the stable one."""
        return self._quantity("time_step")

    @time_step.setter
    def time_step(self, value: float) -> None:
        self._call("set_time_step", convert.real("time_step", value))

    @property
    def force_density(self) -> Floats:
        """The pull of the bonds, without loads, shape (n, d) [F/L^3]."""
        return self._field("force_density", 1)

    @property
    def damage(self) -> Floats:
        """The share of each node's bonds, by volume, that are broken, notched or softened."""
        return self._field("damage", 0)

    @property
    def damage_without_notches(self) -> Floats:
        """The damage as if notched bonds had never existed."""
        return self._field("damage_without_notches", 0)

    @property
    def energy_density(self) -> Floats:
        """The strain energy density at each node [F/L^2]."""
        return self._field("energy_density", 0)

    @property
    def stress(self) -> Floats:
        """The virial stress, shape (n, d, d) [F/L^2]."""
        return self._field("stress", 2)

    @property
    def least_stretch(self) -> Floats:
        """The least stretch among each node's intact bonds; 0 if it has none."""
        return self._field("least_stretch", 0)

    @property
    def greatest_stretch(self) -> Floats:
        """The greatest stretch among each node's intact bonds; 0 if it has none."""
        return self._field("greatest_stretch", 0)

    @property
    def time(self) -> float:
        """The present time."""
        return self._quantity("time")

    @property
    def stable_time_step(self) -> float:
        """A step that is sure to be stable for the linearised system."""
        return self._quantity("stable_time_step")

    @property
    def kinetic_energy(self) -> float:
        """The kinetic energy of the nodes."""
        return self._quantity("kinetic_energy")

    @property
    def strain_energy(self) -> float:
        """The energy in the intact bonds."""
        return self._quantity("strain_energy")

    @property
    def released_energy(self) -> float:
        """The energy that the broken bonds held, and that softening has spent."""
        return self._quantity("released_energy")

    @property
    def contact_energy(self) -> float:
        """The energy in overlaps, among nodes and with impactors."""
        return self._quantity("contact_energy")

    @property
    def damped_energy(self) -> float:
        """The energy taken out so far by damping or relaxation."""
        return self._quantity("damped_energy")

    @property
    def external_work(self) -> float:
        """The work done so far by loads, constraints, impactors and changes of temperature."""
        return self._quantity("external_work")

    @property
    def max_stretch_ratio(self) -> float:
        """The largest ratio of stretch to critical stretch among the intact bonds."""
        return self._quantity("max_stretch_ratio")

    @property
    def step_count(self) -> int:
        """The number of steps taken, of every kind."""
        return self._invoke("step_count")

    @property
    def break_count(self) -> int:
        """The number of broken bonds, without the notched ones."""
        return self._count("get_break_count")

    @property
    def state_hash(self) -> int:
        """An unsigned 64-bit hash, to tell whether two runs have the same bits."""
        return self._count("get_state_hash") % 2**64

    @property
    def neighbors(self) -> Neighbors:
        """The bonds that the integrator was made from."""
        return self._neighbors

    @property
    def grid(self) -> Grid:
        """Their grid."""
        return self._neighbors.grid
