"""The package's tables against the headers and the library that it brings."""

import re
import subprocess

import pdbond
import pytest
from installation import ROOT, SITE
from pdbond import _abi, _errors, _io

HEADERS = "".join(path.read_text() for path in sorted((ROOT / "include/pdbond").glob("*.h")))
CODE = re.sub(r"/\*.*?\*/|^#.*?$", "", HEADERS, flags=re.S | re.M)
ENUMS = {
    name: {member: int(value) for member, value in re.findall(r"PDBOND_(\w+) = (\d+)", body)}
    for name, body in re.findall(r"typedef enum pdbond_(\w+) \{(.*?)\}", CODE, re.S)
}
HANDLES = re.findall(r"typedef struct pdbond_(\w+)", CODE)


def word(declaration):
    """Gives the package's word for a C type."""
    base = re.search(r"\w+", declaration.replace("const", "", 1).strip())[0].removeprefix("pdbond_")
    stars = declaration.count("*")
    if stars and (base in HANDLES or base.startswith("io_") or base in ("void", "char")):
        return ("text" if base == "char" else "ptr") + "*" * (stars - 1)
    words = {"int": "i32", "int32_t": "i32", "int64_t": "i64", "double": "f64"}
    return ("i32" if base in ENUMS else words.get(base, base)) + "*" * stars


def signatures(pattern, code=CODE):
    return {
        name: " ".join(map(word, [result, *([] if listed == "void" else listed.split(","))]))
        for result, name, listed in re.findall(pattern, code)
    }


FUNCTION = r"PDBOND_API ([^(]*?)pdbond_(\w+)\(([^)]*)\)"
DECLARED = signatures(FUNCTION)


def test_every_exported_function_is_bound_or_deliberately_left():
    table = subprocess.check_output(["nm", "-D", "--defined-only", SITE / "pdbond/libpdbond.so.1"])
    exported = set(re.findall(r" T pdbond_(\w+)", table.decode()))
    assert exported == set(DECLARED)
    assert sorted([*_abi.FUNCTIONS, *_abi.UNBOUND]) == sorted(exported)


def test_every_bound_function_is_used():
    modules = [path for path in (SITE / "pdbond").glob("*.py") if path.name != "_abi.py"]
    source = "".join(path.read_text() for path in modules)
    for name in _abi.FUNCTIONS:
        short = re.sub(rf"^({'|'.join(HANDLES)}|custom)_", "", name)
        assert re.search(rf'["}}]_?({name}|{short})"|pdbond_{name}\(', source), name


def test_argument_types():
    assert {name: DECLARED[name] for name in _abi.FUNCTIONS} == _abi.FUNCTIONS
    callbacks = signatures(r"typedef (int) \(\*pdbond_(\w+)\)\(([^)]*)\)")
    needed = {item for text in _abi.FUNCTIONS.values() for item in re.findall(r"\w+_fn", text)}
    assert {name: callbacks[name] for name in needed} == _abi.CALLBACKS


@pytest.mark.parametrize("enum", sorted(set(ENUMS) - {"status", "warning", "reduction"}))
def test_enum_values(enum):
    prefix = "bond" if enum == "bond_state" else enum
    bound = {f"{prefix}_{name}".upper(): value for value, name in enumerate(_abi.ENUMS[enum])}
    assert bound == ENUMS[enum]


def test_libpdbond_io_is_bound_whole():
    header = re.sub(r"/\*.*?\*/", "", (ROOT / "src/io/pdbond_io.h").read_text(), flags=re.S)
    assert signatures(FUNCTION, header) == _io.FUNCTIONS
    members = re.findall(r"PDBOND_IO_VTK_(\w+) = (\d+)", header)
    assert {name.lower(): int(value) for name, value in members} == _io.VTK_OPTIONS


def test_every_status_has_its_exception():
    for name, value in ENUMS["status"].items():
        if name not in ("OK", "ERROR_VERSION"):
            stem = name.removeprefix("ERROR_").replace("MEMORY", "OUT_OF_MEMORY")
            assert _errors.BY_STATUS[value] is getattr(
                pdbond, stem.title().replace("_", "") + "Error"
            )


def test_fields_quantities_and_constants_are_properties():
    owners = {
        "field": pdbond.Integrator,
        "quantity": pdbond.Integrator,
        "property": pdbond.Material,
    }
    given = {"quantity": {"horizon", "damping"}}  # The objects keep these, even once closed.
    for enum, owner in owners.items():
        for name in set(_abi.ENUMS[enum]) - given.get(enum, set()):
            assert name in getattr(owner, name).fget.__code__.co_consts


def test_everything_public_has_a_docstring_and_is_in_the_manual():
    manual = (ROOT / "docs/python.md").read_text()
    items = [(n, getattr(m, n)) for m in (pdbond, pdbond.criteria, pdbond.plot) for n in m.__all__]
    for _, item in list(items):
        if isinstance(item, type) and not issubclass(item, (Exception, tuple)):
            items += [(name, getattr(item, name)) for name in dir(item) if name[0] != "_"]
    for name, item in items:
        assert item.__doc__, name
        assert re.search(rf"\b{name}\b", manual), name
