"""Fracture by peridynamics.

Make a `Material` and a `Grid`, find the grid's `Neighbors`, and step an `Integrator`.
`load_deck` does all that from a deck of the command.
`pdbond.criteria` has the closed forms of the failure criteria, and `pdbond.plot` draws results.
"""

from . import criteria, plot
from ._abi import library as _library
from ._callbacks import Candidates
from ._conditions import Condition, Impactor
from ._deck import DeckIntegrator, load_deck
from ._errors import (
    ArgumentError,
    CallbackError,
    CheckpointError,
    DivergedError,
    Error,
    FileError,
    LimitError,
    NotConvergedError,
    OutOfMemoryError,
    PartedError,
    PdbondWarning,
    StateError,
    StoppedError,
    UnsupportedError,
)
from ._grid import Facets, Grid
from ._integrator import Integrator, Response
from ._material import Material
from ._neighbors import Neighbors
from ._readings import Breaks, CrackTip

__version__: str = _library.pdbond_version().decode()

__all__ = [
    "ArgumentError",
    "Breaks",
    "CallbackError",
    "Candidates",
    "CheckpointError",
    "Condition",
    "CrackTip",
    "DeckIntegrator",
    "DivergedError",
    "Error",
    "Facets",
    "FileError",
    "Grid",
    "Impactor",
    "Integrator",
    "LimitError",
    "Material",
    "Neighbors",
    "NotConvergedError",
    "OutOfMemoryError",
    "PartedError",
    "PdbondWarning",
    "Response",
    "StateError",
    "StoppedError",
    "UnsupportedError",
    "criteria",
    "load_deck",
    "plot",
]

# Tracebacks and pickles then use the public names.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
