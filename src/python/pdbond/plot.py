"""Matplotlib plots of fields and bonds. Matplotlib is imported only when something is drawn.

Each function draws on `ax`, or on the current axes, passes further keywords to Matplotlib, and
returns the artist, which `colorbar` accepts. A 3D body is seen along the axis that `plane` leaves
out, from above, so the nearest nodes hide the others; choose `nodes` or `pairs` to see inside.
"""

from __future__ import annotations

import importlib.util
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _convert as convert
from ._abi import ENUMS
from ._convert import Floats
from ._errors import ArgumentError
from ._integrator import Integrator

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.collections import Collection

__all__ = ["bonds", "field"]


def _require_matplotlib() -> None:
    if importlib.util.find_spec("matplotlib") is None:
        raise ImportError("pdbond.plot needs Matplotlib: pip install matplotlib")


def _view(run: Integrator, plane: str, scale: float) -> tuple[list[int], Floats]:
    """Gives the two axes that are seen, and the positions of the nodes."""
    convert.instance("integrator", run, Integrator)
    convert.choice("plane", plane, ("xy", "xz", "yz") if run.grid.dimension == 3 else ("xy",))
    positions = run.grid.positions
    if convert.real("scale", scale):
        positions = positions + scale * run.displacement
    return ["xyz".index(letter) for letter in plane], positions


def _show(artist: Collection, ax: Axes | None) -> Collection:
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.gca()
    ax.add_collection(artist)
    ax.set_aspect("equal")
    ax.autoscale_view()
    return artist


def field(
    integrator: Integrator,
    values: ArrayLike = "damage",
    *,
    nodes: ArrayLike | None = None,
    scale: float = 0.0,
    plane: str = "xy",
    ax: Axes | None = None,
    **style: Any,  # noqa: ANN401
) -> Collection:
    """Draws each node as a cell, coloured by a value.

    Args:
        values: The name of a field, or an array with an entry for every node of the grid. A
            vector or a tensor is shown by its norm.
        nodes: Those to draw: ids, a mask or a face. All if left out.
        scale: The factor on the displacements; 0 draws the reference state.
    """
    _require_matplotlib()
    from matplotlib.collections import PolyCollection

    axes, positions = _view(integrator, plane, scale)
    grid = integrator.grid
    if isinstance(values, str):
        convert.member("field", values, "values")
        values = getattr(integrator, values)
    count, d = positions.shape
    values = convert.reals("values", values, (count,), (count, d), (count, d, d))
    if values.ndim > 1:
        values = np.linalg.norm(values.reshape(count, -1), axis=1)
    ids = integrator._nodes(nodes)[1]
    ids = np.arange(count) if ids is None else ids
    if ids.size and not 0 <= ids.min() <= ids.max() < count:
        raise ArgumentError(f"nodes: must be from 0 to {count - 1}")
    if d == 3:
        ids = ids[np.argsort(positions[ids, 3 - sum(axes)], kind="stable")]
    sizes = grid.spacing[axes] if grid.cells else grid.volumes[ids, None, None] ** (1 / d)
    corners = np.array([[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]]) * sizes
    cells: Any = positions[ids][:, None, axes] + corners
    artist = PolyCollection(cells, array=values[ids], linewidths=0, antialiaseds=False)
    artist.set(**{"rasterized": True, **style})
    return _show(artist, ax)


def bonds(
    integrator: Integrator,
    values: ArrayLike | None = None,
    *,
    pairs: ArrayLike | None = None,
    state: str | None = "intact",
    scale: float = 0.0,
    plane: str = "xy",
    ax: Axes | None = None,
    **style: Any,  # noqa: ANN401
) -> Collection:
    """Draws bonds as lines.

    Args:
        values: What colours them: the name of a bond field, or an entry for each of the pairs.
        pairs: The bonds, shape (n, 2). All if left out.
        state: Only those that are "intact", "notched" or "broken" are drawn; None draws any.
        scale: The factor on the displacements; 0 draws the reference state.
    """
    _require_matplotlib()
    from matplotlib.collections import LineCollection

    axes, positions = _view(integrator, plane, scale)
    if pairs is None:
        pairs = integrator.neighbors.pairs()
    pairs = convert.integers("pairs", pairs, (None, 2))
    convert.choice("state", state or "intact", ENUMS["bond_state"])
    shown = integrator.bond_field(state or "intact", pairs) | (state is None)
    lines: Any = positions[:, axes][pairs[shown]]
    artist = LineCollection(lines)
    if isinstance(values, str):
        artist.set_array(integrator.bond_field(values, pairs[shown]).astype(float))
    elif values is not None:
        artist.set_array(convert.reals("values", values, (len(pairs),))[shown])
    artist.set(**style)
    return _show(artist, ax)
