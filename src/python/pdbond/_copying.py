"""Copies and pickles of materials, grids and neighbor sets.

A C handle cannot be written out, so a copy is made as the original was. Its `Recipe` holds the
arguments of the constructor and each C call that has changed the handle since. Its attributes are
then set as for any Python object.

So a new argument, attribute, setter or constructor needs nothing here, as long as a setter goes
through `_call`, and a constructor is a class method that calls its file, if it has one, `path`.
Any other files are the values of its mapping `sets`.
"""

from __future__ import annotations

import copy
import functools
import inspect
import os
import pickle
import sys
from collections.abc import Callable, Mapping
from types import MemberDescriptorType
from typing import Any, NamedTuple

import numpy as np

from ._calls import check, without_warnings
from ._errors import StateError
from ._handle import Handle

Change = tuple[str, tuple[object, ...]]  # a C function, and its arguments after the handle
Fingerprint = dict[str, object]

_CONSTRUCTORS: dict[str, Callable[..., Any]] = {}
_READING_PREFIXES = "get", "find_"
_LONG_LIST = 100  # From this length on, a list of numbers is kept as an array.


class Recipe(NamedTuple):
    constructor: str
    arguments: dict[str, Any]
    changes: list[Change]
    file_stamps: dict[str, object]  # by path, of the files that were read


def _snapshot(value: Any) -> Any:  # noqa: ANN401
    """Copies an argument, so that the caller is free to change it afterwards."""
    if callable(value) or isinstance(value, (Handle, np.generic, str, int, float)):
        return value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "__array__") or isinstance(value, memoryview):
        return np.array(value)
    if type(value) in (list, tuple):
        if len(value) >= _LONG_LIST and not isinstance(value[0], str):
            return np.array(value)
        return type(value)(map(_snapshot, value))
    if isinstance(value, Mapping):
        return {key: _snapshot(item) for key, item in value.items()}
    return copy.copy(value)


def _stamp(path: str) -> object:
    """Gives a value that changes when the file does."""
    try:
        found = os.stat(path)
    except OSError:
        return None
    return found.st_size, found.st_mtime_ns


def _absolute(path: str | bytes) -> str:
    """Unlike `os.path.abspath`, keeps a `..`, which may follow a symbolic link."""
    path = os.fsdecode(path)
    return path if os.path.isabs(path) else os.path.join(os.getcwd(), path)


def _new_recipe(constructor: str, arguments: dict[str, Any]) -> Recipe:
    """Names the files so that a copy finds them from any working directory."""
    files = []
    if "path" in arguments:
        arguments = {**arguments, "path": _absolute(arguments["path"])}
        if arguments.get("sets"):
            arguments["sets"] = {name: _absolute(path) for name, path in arguments["sets"].items()}
            files += arguments["sets"].values()
        files.append(arguments["path"])
    return Recipe(constructor, arguments, [], {path: _stamp(path) for path in files})


def _recorded(constructor: Callable[..., Any]) -> Callable[..., Any]:
    """Has `__init__`, or the function of a class method, leave a recipe in what it makes."""
    name = constructor.__qualname__
    _CONSTRUCTORS[name] = constructor
    parameters = list(inspect.signature(constructor).parameters)[1:]

    @functools.wraps(constructor)
    def construct(first: object, /, *positional: object, **keywords: object) -> object:
        result = constructor(first, *positional, **keywords)
        made = first if result is None else result
        # If it got its object from another constructor, that one's recipe stands.
        if isinstance(made, Copyable) and made._recipe is None:
            arguments = _snapshot({**dict(zip(parameters, positional)), **keywords})
            made._kept_recipe = _new_recipe(name, arguments)
        return result

    return construct


def _rebuild(kind: type[Copyable], recipe: Recipe, fingerprint: Fingerprint) -> Copyable:
    constructor = _CONSTRUCTORS[recipe.constructor]
    with without_warnings():  # The original has given them.
        if constructor.__name__ == "__init__":
            made = kind.__new__(kind)
            constructor(made, **recipe.arguments)
        else:
            made = constructor(kind, **recipe.arguments)
        made._kept_recipe = _new_recipe(recipe.constructor, recipe.arguments)
        for name, arguments in recipe.changes:
            made._call(name, *arguments)
    found = made._fingerprint()
    for name, value in fingerprint.items():
        if found.get(name) != value:
            raise StateError(
                f"{made._kind}: the copy differs from the original in its {name}. A function or a "
                "file that it is made from has changed, or pdbond has; make the original afresh"
            )
    return made


def _require_same_files(kind: str, recipe: Recipe) -> None:
    """Fails in the sender, since `multiprocessing.Pool` hangs if a worker cannot unpickle."""
    for path, stamp in recipe.file_stamps.items():
        if _stamp(path) != stamp:
            raise StateError(
                f"{kind}: cannot be copied or pickled, because a copy reads {path!r} again, and "
                "that file has changed or gone; read it afresh"
            )


def _require_picklable(kind: str, name: str, function: object) -> None:
    try:
        pickle.dumps(function)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise TypeError(
            f"{kind}: cannot be pickled, because its {name} function cannot ({error}). Define the "
            "function with `def` at the top level of a module, and give it any parameters with "
            "functools.partial"
        ) from error


class Copyable(Handle):
    """A handle that `copy` and `pickle` can make again."""

    __slots__ = ("_kept_recipe",)
    _kept_recipe: Recipe | None

    def __init_subclass__(cls, **keywords: Any) -> None:  # noqa: ANN401
        super().__init_subclass__(**keywords)
        # A user's subclass is rebuilt as its base, so that its constructor need not run twice.
        if cls.__module__.startswith(f"{__package__}."):
            for name in dir(cls):
                member = inspect.getattr_static(cls, name)
                if name == "__init__":
                    setattr(cls, name, _recorded(member))
                elif isinstance(member, classmethod) and not name.startswith("_"):
                    setattr(cls, name, classmethod(_recorded(member.__func__)))

    @property
    def _recipe(self) -> Recipe | None:
        """None until a constructor has returned."""
        return getattr(self, "_kept_recipe", None)

    def close(self) -> None:
        """Frees the memory now. Objects that were made from this one go on working."""
        with self._lock:
            super().close()
            self._kept_recipe = None

    def _call(self, name: str, *arguments: object) -> None:
        if name.startswith(_READING_PREFIXES) or self._recipe is None:
            super()._call(name, *arguments)
        else:
            kept = _snapshot(arguments)
            self._change(name, arguments, lambda: (name, kept))

    def _change(self, name: str, arguments: tuple[object, ...], same: Callable[[], Change]) -> None:
        """Makes a call, and records the one that `same` then gives, which has the same effect."""
        with self._lock:
            status = self._invoke(name, *arguments)
            if status == 0 and self._recipe is not None:  # before a warning can be raised
                self._recipe.changes.append(same())
            check(status)

    def _portable(self, recipe: Recipe) -> Recipe:
        """Replaces any function in the recipe that has done its work by its outcome."""
        return recipe

    def _fingerprint(self) -> Fingerprint:
        """Gives, by name, the values in which a copy must agree with its original."""
        raise NotImplementedError

    def __getstate__(self) -> tuple[dict[str, object] | None, dict[str, object]]:
        """Gives the attributes of subclasses, in the form that `pickle` sets by itself."""
        slots = [
            name
            for base in type(self).__mro__
            if base not in Copyable.__mro__
            for name, member in vars(base).items()
            if isinstance(member, MemberDescriptorType) and hasattr(self, name)
        ]
        return getattr(self, "__dict__", None), {name: getattr(self, name) for name in slots}

    def __reduce__(self) -> tuple[Any, ...]:
        with self._lock:
            self._require_idle()
            if self._recipe is None:
                raise TypeError(
                    f"{self._kind}: cannot be copied or pickled, because the library made it and "
                    "Python does not know how. Send what it came from, such as the path of a deck"
                )
            recipe = self._portable(self._recipe._replace(changes=list(self._recipe.changes)))
            _require_same_files(self._kind, recipe)
            # `copy` takes any function, and so does the cloudpickle of joblib, Dask and Ray.
            asker = sys._getframe(1).f_globals.get("__name__", "")
            for name, value in recipe.arguments.items():
                if isinstance(value, Handle) and value.closed:
                    raise StateError(
                        f"{self._kind}: cannot be copied or pickled, because a copy is made from "
                        f"its {name}, which is closed"
                    )
                if callable(value) and asker != "copy" and "cloudpickle" not in asker:
                    _require_picklable(self._kind, name, value)
            return _rebuild, (type(self), recipe, self._fingerprint()), self.__getstate__()
