"""The nodes of a body."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from ctypes import c_int64
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _callbacks, _grid_files
from . import _convert as convert
from ._calls import call, listed
from ._convert import Floats, Ints, frozen
from ._copying import Copyable, Fingerprint, Recipe
from ._errors import ArgumentError
from ._handle import Handle
from ._records import Columns, components, record


@record
class Facets(NamedTuple):
    """The surface of a body: each facet's node, centre, outward normal and area."""

    nodes: Ints
    centres: Floats
    normals: Floats
    areas: Floats

    def columns(self) -> Columns:
        """Gives flat columns by name, with a row for each facet, as `pandas.DataFrame` takes."""
        return {
            "node": self.nodes,
            **components("centre_", self.centres),
            **components("normal_", self.normals),
            "area": self.areas,
        }


class _RemovedCells:
    """Answers as the `remove` of a lattice did, and can be pickled whatever that was."""

    def __init__(self, grid: Grid) -> None:
        assert grid.cells is not None
        self._min, self._spacing = grid.min, grid.spacing
        self._removed = np.ones(grid.cells, bool)
        self._removed[self._cells(grid.positions)] = False

    def _cells(self, positions: Floats) -> tuple[Ints, ...]:
        return tuple(((positions - self._min) / self._spacing).astype(np.int64).T)

    def __call__(self, positions: Floats) -> NDArray[np.bool_]:
        return self._removed[self._cells(positions)]


class Grid(Copyable):
    """A lattice with a node at the centre of each cell, numbered x fastest, then y, then z.

    A grid never changes once it is made. `Grid.from_points` makes one from any points.

    Args:
        min, max: The corners of the box, with 2 or 3 entries each.
        cells: The number of cells along each axis.
        remove: A function that maps positions, shape (n, d), to True for the cells to leave out.
    """

    __slots__ = ("_box", "_cells", "_dimension", "_node_count")

    def __init__(
        self,
        min: ArrayLike,
        max: ArrayLike,
        cells: ArrayLike,
        *,
        remove: _callbacks.SelectFunction | None = None,
    ) -> None:
        super().__init__("grid")
        min = convert.reals("min", min, (2,), (3,))
        max = convert.reals("max", max, min.shape)
        cells = convert.integers("cells", cells, min.shape)
        select = _callbacks.select(remove, min.size)
        call("grid_create_lattice", min.size, min, max, cells, select, None, self._pointer)
        self._measure()

    @classmethod
    def from_points(
        cls,
        positions: ArrayLike,
        volumes: ArrayLike,
        *,
        detect_lattice: bool = True,
        facet_nodes: ArrayLike | None = None,
        facet_corners: ArrayLike | None = None,
    ) -> Grid:
        """Makes a grid from points, which keep their order.

        Args:
            positions: Shape (n, 2) or (n, 3).
            volumes: One for all points, or one for each. They are areas in 2D.
            detect_lattice: Whether points that lie on a lattice become one, which is faster.
            facet_nodes: For the elements of a mesh, the node that each facet of the surface bounds.
            facet_corners: Their corners, shape (m, 2, 2) or (m, 4, 3). A triangle repeats its
                third.
        """
        positions = convert.reals("positions", positions, (None, 2), (None, 3))
        count, dimension = positions.shape
        volumes = np.full(count, convert.reals("volumes", volumes, (count,), ()))
        detect = convert.flag("detect_lattice", detect_lattice)
        grid = cls.__new__(cls)
        Handle.__init__(grid, "grid")
        points = dimension, count, positions, volumes, detect
        if facet_nodes is None and facet_corners is None:
            call("grid_create_points", *points, grid._pointer)
        elif facet_nodes is None or facet_corners is None:
            raise ArgumentError("facet_nodes: must be given together with facet_corners")
        else:
            nodes = convert.integers("facet_nodes", facet_nodes, (None,))
            shape = len(nodes), 2 * (dimension - 1), dimension
            corners = convert.reals("facet_corners", facet_corners, shape)
            call("grid_create_mesh", *points, len(nodes), nodes, corners, grid._pointer)
        grid._measure()
        return grid

    @classmethod
    def from_file(
        cls,
        path: convert.FilePath,
        *,
        dimension: int | None = None,
        scale: float | None = None,
        thickness: float | None = None,
        format: str = "auto",
        detect_lattice: bool = True,
        sets: Mapping[str, convert.FilePath] | None = None,
    ) -> Grid:
        """Reads a mesh or a list of points, with its sets, as a deck's `grid.file` does.

        The file is Gmsh, Abaqus, Exodus II, LAMMPS, Peridigm or CSV. A copy reads it again.

        Args:
            dimension: If left out, 3 for solids or for points with z and a volume, and else 2.
            thickness: What turns the volumes of a 2D list of points into areas.
            scale, format, detect_lattice, sets: As the keys of a deck's `grid`.
        """
        grid = cls.__new__(cls)
        super(Grid, grid).__init__("grid")
        keys = {"scale": scale, "format": format, "detect_lattice": detect_lattice, "sets": sets}
        _grid_files.read(grid, path, dimension, thickness, **keys)
        grid._measure()
        return grid

    def _measure(self) -> None:
        self._dimension = self._invoke("dimension")
        self._node_count = self._invoke("node_count")
        box, cells = np.empty((3, self._dimension)), np.empty(self._dimension, np.int64)
        self._call("get_box", *box, cells)
        self._box: list[Floats] = list(box)
        self._cells = tuple(int(count) for count in cells) if cells.all() else None

    def _portable(self, recipe: Recipe) -> Recipe:
        if recipe.arguments.get("remove") is None:
            return recipe
        return recipe._replace(arguments={**recipe.arguments, "remove": _RemovedCells(self)})

    def _fingerprint(self) -> Fingerprint:
        arrays = {"positions": self.positions, "volumes": self.volumes}
        arrays.update({f"facet {name}": array for name, array in self.facets._asdict().items()})
        found = {name: hashlib.sha256(array.tobytes()).digest() for name, array in arrays.items()}
        return {**found, "sets": _grid_files.digest_of(self)}

    def _describe(self) -> str:
        kind = f"{' x '.join(map(str, self._cells))} lattice" if self._cells else "cloud"
        return f"{self._node_count} nodes in {self._dimension}D, a {kind}"

    def face(self, face: str) -> Ints:
        """Lists the outermost layer of nodes on a side: "xmin", "xmax", "ymin" and so on."""
        return listed(partial(self._call, "get_face", convert.member("face", face)), np.int64)

    def face_facets(self, face: str) -> Ints:
        """Lists the ids of the facets on a side."""
        side = convert.member("face", face)
        return listed(partial(self._call, "get_face_facets", side), np.int64)

    @property
    def sets(self) -> Mapping[str, Ints]:
        """The nodes of each set of the grid's file, by name."""
        return _grid_files.nodes_of(self)

    def facet_set(self, name: str) -> Ints:
        """Lists the ids of the facets that a set names, for a traction or a pressure."""
        return _grid_files.facets_of(self, name)

    @property
    def facets(self) -> Facets:
        """The facets of the surface: a mesh's own, or the bare faces of a lattice's cells."""
        count = c_int64()
        self._call("get_facets", 0, None, None, None, None, count)
        nodes, areas = np.empty(count.value, np.int64), np.empty(count.value)
        centres, normals = np.empty((2, count.value, self._dimension))
        self._call("get_facets", count.value, nodes, centres, normals, areas, count)
        return Facets(nodes, centres, normals, areas)

    @property
    def positions(self) -> Floats:
        """The positions of the nodes, shape (n, d)."""
        positions = np.empty((self._node_count, self._dimension))
        self._call("get_nodes", 0, self._node_count, positions, None)
        return frozen(positions)

    @property
    def volumes(self) -> Floats:
        """The volumes of the nodes, which are areas in 2D."""
        volumes = np.empty(self._node_count)
        self._call("get_nodes", 0, self._node_count, None, volumes)
        return frozen(volumes)

    def weibull_factors(self, modulus: float, seed: int = 0) -> Floats:
        """Draws factors for `Integrator.set_node_strength`, from the seed and the node ids alone.

        They give the bonds a Weibull distribution of this modulus, with a mean of 1.
        """
        factors = np.empty(self._node_count)
        draw = convert.real("modulus", modulus), convert.integer("seed", seed)
        self._call("get_weibull_factors", *draw, factors.size, factors)
        return factors

    @property
    def dimension(self) -> int:
        """2 or 3."""
        return self._dimension

    @property
    def node_count(self) -> int:
        """The number of nodes."""
        return self._node_count

    @property
    def min(self) -> Floats:
        """The minimum corner of the box, half a cell outside the nodes."""
        return frozen(self._box[0].copy())

    @property
    def max(self) -> Floats:
        """The maximum corner of the box."""
        return frozen(self._box[1].copy())

    @property
    def spacing(self) -> Floats:
        """The size of a cell along each axis; for a cloud, of a cube of the mean volume."""
        return frozen(self._box[2].copy())

    @property
    def cells(self) -> tuple[int, ...] | None:
        """The number of cells along each axis, or None for a cloud."""
        return self._cells
