"""What acts on a body: loads, constraints, contact and impactors."""

from __future__ import annotations

from ctypes import c_int64
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _callbacks
from . import _convert as convert
from ._abi import ENUMS
from ._callbacks import AmplitudeFunction, ValuesFunction
from ._convert import Floats, Ints, frozen
from ._errors import ArgumentError
from ._readings import Readings


class _Agent:
    """Anything with an id in the integrator's series of conditions."""

    __slots__ = ("_id", "_kind", "_owner")

    def __init__(self, owner: Readings, id: int, kind: str) -> None:
        self._owner, self._id, self._kind = owner, id, kind

    def __repr__(self) -> str:
        return f"<pdbond.{type(self).__name__} {self._id}: {self._kind}>"

    @property
    def force(self) -> Floats:
        """The total force that it exerts on the body now. For a constraint, the reaction."""
        force = np.empty(self._owner._shape[1])
        self._owner._call("get_condition_force", self._id, force)
        return frozen(force)


class Condition(_Agent):
    """A load or a constraint, from `Integrator.add_load` or `Integrator.add_constraint`."""

    __slots__ = ("_shape",)
    _shape: tuple[int, ...]

    def set_values(self, values: ArrayLike | ValuesFunction) -> None:
        """Replaces the values: one vector, one for each node, or `f(time, positions)`."""
        slot = self._id, "values"
        if callable(values):
            function = _callbacks.values(values, self._owner._shape[1], self._shape[1:])
            self._owner._install(slot, function, "set_condition_function", self._id, function, None)
        else:
            values = convert.reals("values", values, self._shape[1:], self._shape)
            self._owner._install(slot, None, "set_condition_values", self._id, values.size, values)

    def set_amplitude(self, amplitude: AmplitudeFunction | None) -> None:
        """Multiplies the values by `amplitude(time)`, or by 1 for None."""
        function, slot = _callbacks.amplitude(amplitude), (self._id, "amplitude")
        self._owner._install(slot, function, "set_condition_amplitude", self._id, function, None)


class Impactor(_Agent):
    """A rigid body, from `Integrator.add_impactor`."""

    __slots__ = ()

    def _motion(self) -> list[Floats]:
        motion = np.empty((2, self._owner._shape[1]))
        self._owner._call("get_impactor", self._id, *motion)
        return list(frozen(motion))

    @property
    def position(self) -> Floats:
        """Where it is now."""
        return self._motion()[0]

    @property
    def velocity(self) -> Floats:
        """Its velocity now."""
        return self._motion()[1]


class Conditions(Readings):
    """The part of `Integrator` that sets what acts on the body."""

    __slots__ = ()

    def _named(self, argument: str, name: str) -> Ints:
        """Gives the "nodes" or the "facets" of a face, or of a set of the grid's file."""
        grid, faces = self.grid, ENUMS["face"][: 2 * self._shape[1]]
        of_face = grid.face if argument == "nodes" else grid.face_facets
        if name not in grid.sets:
            if grid.sets:
                convert.choice(argument, name, (*faces, *grid.sets))
            convert.member("face", name, argument)
            return of_face(name)
        ids = grid.sets[name] if argument == "nodes" else grid.facet_set(name)
        if name in faces and not np.array_equal(ids, of_face(name)):
            raise ArgumentError(
                f"{argument}: {name!r} names both a face and a set, which differ; give the ids"
            )
        return ids

    def _nodes(self, nodes: ArrayLike | None) -> tuple[int, Ints | None]:
        if nodes is None:
            return self._shape[0], None
        if isinstance(nodes, str):
            nodes = self._named("nodes", nodes)
        elif convert.array("nodes", nodes).dtype == bool:
            nodes = np.flatnonzero(convert.booleans("nodes", nodes, self._shape[:1]))
        ids = convert.integers("nodes", nodes, (None,))
        return len(ids), ids

    def _add(
        self,
        kind: str,
        call: tuple[str, int] | tuple[str, int, int],
        values: ArrayLike | ValuesFunction,
        nodes: ArrayLike | None,
        amplitude: AmplitudeFunction | None,
    ) -> Condition:
        count, ids = self._nodes(nodes)
        shape = count, self._shape[1]
        return self._create(
            f"{kind} on {count} nodes", (*call, count, ids), shape, values, amplitude
        )

    def _create(
        self,
        label: str,
        call: tuple[Any, ...],
        shape: tuple[int, ...],
        values: ArrayLike | ValuesFunction,
        amplitude: AmplitudeFunction | None,
    ) -> Condition:
        id = c_int64()
        if amplitude is not None:
            convert.function("amplitude", amplitude)
        first = np.zeros(shape[1:]) if callable(values) else values
        first = convert.reals("values", first, shape[1:], shape)
        with self._lock:
            self._call(call[0], *call[1:], first.size, first, id)
            condition = Condition(self, id.value, label)
            condition._shape = shape
            if callable(values):
                condition.set_values(values)
            if amplitude is not None:
                condition.set_amplitude(amplitude)
        return condition

    def add_load(
        self,
        kind: str,
        values: ArrayLike | ValuesFunction,
        *,
        nodes: ArrayLike | None = None,
        amplitude: AmplitudeFunction | None = None,
    ) -> Condition:
        """Adds a load. Loads add up.

        Args:
            kind: "body_force" (per volume), "total_force" (shared by volume), or "traction_x",
                "traction_y" or "traction_z" (per area of a surface that faces along that axis).
            values: One vector, one for each of the nodes, or a function `f(time, positions)`
                that gives either at every step.
            nodes: Distinct ids, a boolean mask or the name of a face or a set. All if left out,
                which a traction does not allow.
            amplitude: A function of time that multiplies the values.
        """
        if nodes is None and str(kind).startswith("traction"):
            raise ArgumentError("nodes: a traction needs the layer of nodes under its surface")
        call = "add_load", convert.member("load", kind, "kind")
        return self._add(kind, call, values, nodes, amplitude)

    def add_surface_load(
        self,
        kind: str,
        values: ArrayLike | ValuesFunction,
        *,
        facets: ArrayLike,
        depth: float = 0.0,
        amplitude: AmplitudeFunction | None = None,
    ) -> Condition:
        """Adds a load on some of `Grid.facets`, whose total is exact.

        Args:
            kind: "traction" (a vector) or "pressure" (a number, which pushes along the normal).
            values: One for all the facets, one for each, or a function `f(time, centres)`.
            facets: Distinct ids, a boolean mask or the name of a face or a set.
            depth: The nodes down to this far beneath a facet share its force.
            amplitude: A function of time that multiplies the values.
        """
        load = convert.member("surface_load", kind, "kind")
        if isinstance(facets, str):
            facets = self._named("facets", facets)
        elif convert.array("facets", facets).dtype == bool:
            facets = np.flatnonzero(
                convert.booleans("facets", facets, self.grid.facets.areas.shape)
            )
        ids = convert.integers("facets", facets, (None,))
        shape = (len(ids),) if kind == "pressure" else (len(ids), self._shape[1])
        call = "add_surface_load", load, len(ids), ids, convert.real("depth", depth)
        return self._create(f"{kind} on {len(ids)} facets", call, shape, values, amplitude)

    def mean(self, name: str, nodes: ArrayLike | None = None) -> Floats:
        """Gives the mean "displacement" or "velocity" of some nodes, weighted by volume."""
        field, mean = convert.choice("name", name, ENUMS["field"][:2]), np.empty(self._shape[1])
        self._call("get_mean", field, *self._nodes(nodes), mean)
        return frozen(mean)

    def add_constraint(
        self,
        kind: str,
        values: ArrayLike | ValuesFunction,
        *,
        nodes: ArrayLike | None = None,
        amplitude: AmplitudeFunction | None = None,
        axes: str | None = None,
    ) -> Condition:
        """Prescribes the motion of some nodes. Where constraints overlap, the later one wins.

        Args:
            kind: "displacement" or "velocity".
            values, nodes, amplitude: As for `add_load`. Free components are ignored.
            axes: The components held, such as "x" or "xz". All if left out.
        """
        field = convert.choice("kind", kind, ENUMS["field"][:2])
        names = "xyz"[: self._shape[1]]
        axes = names if axes is None else axes
        convert.instance("axes", axes, str)
        if not axes or not set(axes) <= set(names):
            raise ArgumentError(f"axes: must be some of the letters {names!r}, got {axes!r}")
        mask = sum(1 << names.index(axis) for axis in set(axes))
        return self._add(kind, ("add_constraint", field, mask), values, nodes, amplitude)

    def set_no_fail(self, nodes: ArrayLike | None) -> None:
        """Sets the nodes whose bonds never break: ids, a mask or a name. None clears them."""
        self._call("set_no_fail", *self._nodes([] if nodes is None else nodes))

    def set_contact(self, *, radius: float | None = None, stiffness: float = 1.0) -> None:
        """Makes nodes that share no intact bond repel each other.

        Args:
            radius: At most the horizon. If left out, nodes touch where their cells do.
            stiffness: A factor on the spring; 0 turns contact off.
        """
        reach = 0.0 if radius is None else convert.real("radius", radius)
        self._call("set_contact", reach, convert.real("stiffness", stiffness))

    def add_impactor(
        self,
        shape: str,
        position: ArrayLike,
        *,
        radius: float | None = None,
        direction: ArrayLike | None = None,
        velocity: ArrayLike | None = None,
        mass: float | None = None,
        stiffness: float = 1.0,
    ) -> Impactor:
        """Adds a rigid, frictionless body that does not turn.

        Args:
            shape: "sphere", "cylinder" or "plane". In 2D the first two are a disc.
            position: Its centre, or a point on its axis or plane.
            radius: That of a sphere or cylinder.
            direction: The axis of a 3D cylinder, or the outward normal of a plane.
            velocity: At rest if left out.
            mass: If left out, the velocity never changes.
            stiffness: A factor on the spring.
        """
        kind, vector, id = convert.member("shape", shape), self._shape[1:], c_int64()
        directed = shape == "plane" or (shape == "cylinder" and vector == (3,))
        needs = ("radius", radius, shape != "plane"), ("direction", direction, directed)
        for name, value, needed in needs:
            if needed == (value is None):
                rule = "is needed for" if needed else "does not apply to"
                raise ArgumentError(f"{name}: {rule} a {shape} in {vector[0]}D")
        self._call(
            "add_impactor",
            kind,
            convert.reals("position", position, vector),
            None if direction is None else convert.reals("direction", direction, vector),
            0.0 if radius is None else convert.real("radius", radius),
            np.zeros(vector) if velocity is None else convert.reals("velocity", velocity, vector),
            0.0 if mass is None else convert.real("mass", mass),
            convert.real("stiffness", stiffness),
            id,
        )
        return Impactor(self, id.value, shape)
