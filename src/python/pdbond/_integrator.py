"""A body in motion: stepping, relaxing, host-driven solves and checkpoints."""

from __future__ import annotations

import importlib
import itertools
import math
import os
from collections.abc import Mapping, Sequence
from ctypes import c_double, c_int64, c_void_p, create_string_buffer
from time import perf_counter
from typing import Any, NamedTuple, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from . import _convert as convert
from . import _progress
from ._abi import ENUMS
from ._callbacks import Monitor
from ._calls import call, callback
from ._convert import Floats, Ints
from ._errors import ArgumentError
from ._handle import held
from ._material import Material
from ._neighbors import Neighbors
from ._records import Columns, components, record
from ._vtk import Vtk

# Python handles signals only while it runs. So `step` comes back to it after this many seconds,
# and `relax`, which cannot be cut into pieces, after this many bond evaluations.
_SLICE_SECONDS = 0.05
_SLICE_BONDS = 10_000_000


@record
class Response(NamedTuple):
    """The pull of the intact bonds, shape (n, d), and their strain energy."""

    force_density: Floats
    energy: float

    def columns(self) -> Columns:
        """Gives the force density as flat columns, with a row for each node."""
        return components("force_density_", self.force_density)


def _interval(monitor: Monitor | None, interval: int) -> int:
    if monitor is not None:
        convert.function("monitor", monitor)
    return convert.integer("interval", interval, least=1)


class Integrator(Vtk):
    """All that changes with time, at rest at step 0 to begin with.

    Results have the same bits for every kernel and thread count. Several Python threads may use
    one integrator; their calls take turns.

    Args:
        neighbors: The bonds, as they are now.
        material: One material, or a sequence of them for a composite.
        node_materials: For a composite, the index of each node's material.
        strengths: For a composite, a symmetric matrix of factors on the critical stretch of
            the bonds between two materials. All 1 if left out.
        interface_energies: For a composite, the fracture energy of some joints, by the indices
            of their two materials, as in `{(0, 1): 5.0}`. It takes the place of their strengths.
        time_step, damping, threads, kernel: The first values of these properties.
    """

    __slots__ = ("_damping", "_pattern")

    def __init__(
        self,
        neighbors: Neighbors,
        material: Material | Sequence[Material],
        *,
        node_materials: ArrayLike | None = None,
        strengths: ArrayLike | None = None,
        interface_energies: Mapping[tuple[int, int], float] | None = None,
        time_step: float | None = None,
        damping: float = 0.0,
        threads: int = 0,
        kernel: str = "auto",
    ) -> None:
        super().__init__("integrator")
        convert.instance("neighbors", neighbors, Neighbors)
        self._neighbors = neighbors
        self._pattern: tuple[Ints, Ints] | None = None
        self._shape = neighbors.grid.node_count, neighbors.grid.dimension
        if isinstance(material, Sequence) and not isinstance(material, str):
            self._create_composite(list(material), node_materials, strengths, interface_energies)
            self._expands = any(each.thermal_expansion for each in material)
        else:
            convert.instance("material", material, Material)
            if node_materials is not None or strengths is not None:
                raise ArgumentError("material: must be a list for node_materials or strengths")
            if interface_energies is not None:
                raise ArgumentError("material: must be a list for interface_energies")
            with held(neighbors, material):
                call("integrator_create", neighbors._pointer, material._pointer, self._pointer)
            self._expands = material.thermal_expansion != 0
        self.threads, self.kernel, self.damping = threads, kernel, damping
        if time_step is not None:
            self.time_step = time_step

    def _create_composite(
        self,
        materials: list[Material],
        indices: ArrayLike | None,
        strengths: ArrayLike | None,
        energies: Mapping[tuple[int, int], float] | None,
    ) -> None:
        count = len(materials)
        for material in materials:
            convert.instance("material", material, Material)
        if indices is None:
            raise ArgumentError("node_materials: is needed with a list of materials")
        indices = convert.integers("node_materials", indices, self._shape[:1], bits=32)
        if strengths is not None:
            strengths = convert.reals("strengths", strengths, (count, count))
        if energies:
            strengths = np.ones((count, count)) if strengths is None else np.array(strengths)
            for pair, energy in energies.items():
                a, b = convert.integers("interface_energies", pair, (2,))
                if a == b or min(a, b) < 0 or max(a, b) >= count:
                    raise ArgumentError(f"interface_energies: {pair} is not two of the materials")
                natural = self._neighbors.interface_energy(materials[a], materials[b])
                ratio = convert.real("interface_energies", energy) / natural
                if not 0 < ratio < math.inf:
                    raise ArgumentError(
                        "interface_energies: must be positive and finite, for materials of which "
                        f"one can break, got {energy} for {pair}"
                    )
                strengths[a, b] = strengths[b, a] = math.sqrt(ratio)
        with held(self._neighbors, *materials):
            pointers = (c_void_p * count)(*(material._pointer for material in materials))
            body = self._neighbors._pointer, count, pointers, strengths, len(indices), indices
            call("integrator_create_composite", *body, self._pointer)

    def __reduce__(self) -> NoReturn:
        raise TypeError(
            "integrator: cannot be copied or pickled, because its conditions and callbacks live in "
            "the C library. Send its Neighbors and Material and set up another from them; "
            "pack_checkpoint() and unpack_checkpoint() carry the state across"
        )

    def _describe(self) -> str:
        return f"{self._shape[0]} nodes in {self._shape[1]}D, {self._neighbors.bond_count} bonds"

    @property
    def threads(self) -> int:
        """The number of threads in use. Assign 0 for as many as the body can use."""
        return self._invoke("threads")

    @threads.setter
    def threads(self, value: int) -> None:
        self._call("set_threads", convert.integer("threads", value, bits=32))

    @property
    def kernel(self) -> str:
        """The kernel in use: "scalar", "avx2", "avx512" or "neon". "auto" picks the fastest."""
        return ENUMS["kernel"][self._invoke("kernel")]

    @kernel.setter
    def kernel(self, value: str) -> None:
        self._call("set_kernel", convert.member("kernel", value))

    @property
    def damping(self) -> float:
        """The rate of viscous damping [1/T]."""
        return self._damping

    @damping.setter
    def damping(self, value: float) -> None:
        with self._lock:
            rate = convert.real("damping", value)
            self._call("set_damping", rate)
            self._damping = rate

    def step(
        self,
        steps: int = 1,
        *,
        monitor: Monitor | None = None,
        interval: int = 1,
        progress: bool = False,
    ) -> int:
        """Advances by velocity Verlet, without the GIL, and returns the number of steps taken.

        After an exception, Ctrl-C included, the steps already taken stand and the run can go on.

        Args:
            monitor: Called as `monitor(step, time)` after each step whose number is a multiple of
                `interval`. It may use the integrator, and ends the call by returning true.
            progress: Whether to show a progress bar on standard error.
        """
        steps, interval = convert.integer("steps", steps, least=0), _interval(monitor, interval)
        taken, batch = 0, 1
        with self._lock, _progress.shown(progress, "step", steps) as show:
            while True:
                count = min(batch, steps - taken)
                if monitor is not None:
                    count = min(count, interval - self.step_count % interval)
                began = perf_counter()
                self._call("step", count)
                fitting = _SLICE_SECONDS * count / max(perf_counter() - began, 1e-6)
                batch = max(1, min(8 * batch, int(fitting)))
                taken += count
                show(taken)
                if monitor is not None and count:
                    step = self.step_count
                    if step % interval == 0 and monitor(step, self.time):
                        return taken
                if taken == steps:
                    return taken

    def relax(
        self,
        time: float | None = None,
        *,
        tolerance: float = 1e-8,
        max_iterations: int = 1_000_000,
        breaking: str = "together",
        keep_parted: bool = False,
        monitor: Monitor | None = None,
        interval: int = 1,
        progress: bool = False,
    ) -> int:
        """Takes one quasi-static step, without the GIL, and returns the number of iterations.

        It finds the equilibrium, breaks the bonds that have reached their threshold, and repeats
        until none break. After an exception, Ctrl-C included, the state is as it was before.

        Args:
            time: The new time, which only drives the conditions. The present one if left out.
            tolerance: The unbalanced forces to reach, relative to the loads or reactions.
            max_iterations: The most for any one equilibrium.
            breaking: "together" breaks at the step's end all bonds that are past their threshold.
                "gradual" breaks each where it reaches it, so the step's size makes no difference.
            keep_parted: If a force pulls a piece loose, keep the crack and raise `PartedError`,
                where `NotConvergedError` would undo the step. Both give the peak load.
            monitor: Called as `monitor(step, time)` every `interval` iterations. It must not use
                the integrator. If it returns true, the call ends with `StoppedError`.
            progress: Whether to show the count of iterations on standard error.
        """
        solver = tolerance, max_iterations, breaking, keep_parted
        with self._lock:
            self._require_idle()
            time = self.time if time is None else convert.real("time", time)
            return self._equilibrate(("relax", time), *solver, monitor, interval, progress)

    def preload(
        self,
        *,
        tolerance: float = 1e-8,
        max_iterations: int = 1_000_000,
        breaking: str = "together",
        keep_parted: bool = False,
        monitor: Monitor | None = None,
        interval: int = 1,
        progress: bool = False,
    ) -> int:
        """As `relax` at the present time, but counts no step: a dynamic run can start from it."""
        solver = tolerance, max_iterations, breaking, keep_parted
        return self._equilibrate(("preload",), *solver, monitor, interval, progress)

    def _equilibrate(
        self,
        call: tuple[str] | tuple[str, float],
        tolerance: float,
        max_iterations: int,
        breaking: str,
        keep_parted: bool,
        monitor: Monitor | None,
        interval: int,
        progress: bool,
    ) -> int:
        tolerance = convert.real("tolerance", tolerance)
        most, interval = (
            convert.integer("max_iterations", max_iterations),
            _interval(monitor, interval),
        )
        every = max(1, _SLICE_BONDS // (self._neighbors.bond_count + 2000))
        if monitor is not None:
            every = next(n for n in range(min(every, interval), 0, -1) if interval % n == 0)
        iterations, counter = c_int64(), itertools.count(every, every)

        def poll(step: int, now: float) -> bool:
            count = next(counter)
            show(count)
            return bool(count % interval == 0 and monitor is not None and monitor(step, now))

        function, nothing = callback("monitor_fn", poll), callback("monitor_fn", None)
        with self._lock, _progress.shown(progress, "iteration") as show:
            self._require_idle()
            self._call("set_breaking", convert.member("breaking", breaking))
            self._call("set_keep_parted", int(convert.flag("keep_parted", keep_parted)))
            try:
                self._install("monitor", function, "set_monitor", every, function, None)
                self._call(*call, tolerance, most, iterations)
            finally:
                self._install("monitor", nothing, "set_monitor", 1, nothing, None)
            show(iterations.value)
        return iterations.value

    def _respond(self, name: str, displacement: ArrayLike, energy: bool, *time: float) -> Response:
        displacement = convert.reals("displacement", displacement, self._shape)
        force, total = np.empty(self._shape), c_double(math.nan)
        wanted = total if convert.flag("energy", energy) else None
        self._call(name, *time, force.size, displacement, force, wanted)
        return Response(force, total.value)

    def evaluate(self, displacement: ArrayLike, *, energy: bool = True) -> Response:
        """Gives the bonds' forces and energy at a trial displacement. It breaks and keeps nothing.

        `energy=False` saves a pass over the bonds, and gives NaN for the energy.
        """
        return self._respond("evaluate", displacement, energy)

    def commit(self, time: float, displacement: ArrayLike, *, energy: bool = True) -> Response:
        """Makes a displacement the next step's, breaks bonds, and then answers as `evaluate`."""
        return self._respond("commit", displacement, energy, convert.real("time", time))

    def apply_tangent(self, vector: ArrayLike, *, displacement: ArrayLike | None = None) -> Floats:
        """Multiplies a vector, shape (n, d), by minus the derivative of the force density.

        The derivative is taken at `displacement`, or at the present state if that is left out.
        """
        vector, product = convert.reals("vector", vector, self._shape), np.empty(self._shape)
        if displacement is not None:
            displacement = convert.reals("displacement", displacement, self._shape)
        self._call("apply_tangent", product.size, displacement, vector, product)
        return product

    def tangent_matrix(self, displacement: ArrayLike | None = None) -> Any:  # noqa: ANN401
        """Gives the matrix of `apply_tangent`, as a `scipy.sparse.csr_matrix`.

        It acts on flattened vectors. Its pattern never changes: broken bonds leave explicit zeros.
        """
        try:
            sparse = importlib.import_module("scipy.sparse")
        except ImportError as error:
            raise ImportError("tangent_matrix needs SciPy: pip install scipy") from error
        if displacement is not None:
            displacement = convert.reals("displacement", displacement, self._shape)
        size, count = self._shape[0] * self._shape[1], c_int64()
        with self._lock:
            if self._pattern is None:
                self._call("get_tangent_pattern", size, 0, None, None, count)
                pattern = np.empty(size + 1, np.int64), np.empty(count.value, np.int64)
                self._call("get_tangent_pattern", size, count.value, *pattern, count)
                self._pattern = pattern
            starts, columns = self._pattern
            values = np.empty(len(columns))
            self._call("get_tangent_values", size, displacement, len(values), values)
        return sparse.csr_matrix((values, columns.copy(), starts.copy()), shape=(size, size))

    def stiffness_ratios(self) -> Floats:
        """Gives each node's stiffness along each axis over its material's, shape (n, d)."""
        ratios = np.empty(self._shape)
        self._call("get_stiffness_ratios", ratios.size, ratios)
        return ratios

    def save(self) -> None:
        """Keeps a copy of the state in memory, in place of any kept before."""
        self._call("save")

    def roll_back(self) -> None:
        """Goes back to the saved state, healing the bonds that have softened or broken since."""
        self._call("roll_back")

    def pack_checkpoint(self, *, tag: int = 0) -> bytes:
        """Gives the state as a checkpoint. A reader with another non-zero tag refuses it."""
        tag, size = convert.integer("tag", tag), c_int64()
        with self._lock:
            self._call("pack_checkpoint", tag, 0, None, size)
            buffer = create_string_buffer(size.value)
            self._call("pack_checkpoint", tag, size.value, buffer, size)
        return buffer.raw

    def unpack_checkpoint(
        self, checkpoint: bytes | bytearray | memoryview, *, tag: int = 0
    ) -> None:
        """Takes the state from a checkpoint of the same problem."""
        data = checkpoint if isinstance(checkpoint, bytes) else memoryview(checkpoint).tobytes()
        self._call("unpack_checkpoint", convert.integer("tag", tag), len(data), data)

    def write_checkpoint(self, path: str | os.PathLike[str], *, tag: int = 0) -> None:
        """Writes a checkpoint file. Neither a kill nor a full disk harms the one before."""
        self._call("write_checkpoint", convert.integer("tag", tag), convert.path(path))

    def read_checkpoint(self, path: str | os.PathLike[str], *, tag: int = 0) -> None:
        """Takes the state from a checkpoint file of the same problem."""
        self._call("read_checkpoint", convert.integer("tag", tag), convert.path(path))
