"""The Fortran module's declarations against the preprocessed headers."""

import re
import runpy
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
INCLUDE, FORTRAN = ROOT / "include", ROOT / "src/fortran"

C_TYPES = {
    "real(c_double)": "double",
    "integer(c_int64_t)": "int64_t",
    "integer(c_int32_t)": "int32_t",
    "integer(c_int)": "int",
    "integer(c_int8_t)": "void",
    "character(kind=c_char)": "char",
    "character(*)": "char",
    "character(:)": "char",
}

PREPROCESS = "cc", "-E", "-P", "-dD", f"-I{INCLUDE}"
HEADER = subprocess.check_output([*PREPROCESS, ROOT / "src/io/pdbond_io.h"], text=True)
ENUMS = dict(re.findall(r"typedef enum (pdbond_\w+) \{(.*?)\}", HEADER, re.S))
PROTOTYPES = re.findall(r"(\w+ \*?)\(?\*?(pdbond_\w+)\)?\(([^()]*)\);", HEADER)

MODULE = (FORTRAN / "pdbond.f90").read_text() + (FORTRAN / "pdbond_io.f90").read_text()
MODULE = re.sub(r"include '(.*)'", lambda name: (FORTRAN / name[1]).read_text(), MODULE)
MODULE = re.sub(r" &\n *", " ", re.sub(r"!.*", "", MODULE))


def c_type(declaration):
    """The type, and its number of stars. An enum is an int."""
    base = declaration.replace("const ", "").split()[0]
    return "int" if base in ENUMS else base, declaration.count("*")


def procedure(head):
    """The names of a procedure's arguments, and the attributes of all that it declares."""
    found = re.search(head + r"\n(.*?)\n *(?:interface|end )", MODULE, re.S)
    assert found, f"the module lacks {head}"
    declared = {
        name: attributes.split(", ")
        for attributes, names in re.findall(r"(\S.*) :: (.*)", found[2])
        for name in re.findall(r"\w+", names)
    }
    return re.findall(r"\w+", found[1]), declared


def assert_interoperable(attributes, declaration):
    (base, stars), by_reference = c_type(declaration), "value" not in attributes
    if attributes[0] == "type(c_funptr)":
        assert base.endswith("_fn") and not by_reference, declaration
    elif attributes[0] == "type(c_ptr)":
        assert stars == 1 + by_reference, declaration
    else:
        assert (C_TYPES[attributes[0]], by_reference) == (base, stars), declaration
        assert ("intent(in)" in attributes) == ("const" in declaration), declaration


def test_module_has_every_function_and_callback_and_no_other():
    names = {name for _, name, _ in PROTOTYPES}
    assert names == set(re.findall(r"\b(pdbond_\w+)\)?\((?!\*)", HEADER))
    assert {"pdbond_version", "pdbond_monitor_fn"} <= names
    assert set(re.findall(r"(?:function|subroutine) (pdbond_\w+)", MODULE)) == names


@pytest.mark.parametrize("result, name, parameters", PROTOTYPES, ids=[p[1] for p in PROTOTYPES])
def test_arguments_have_the_names_order_and_types_of_c(result, name, parameters):
    parameters = {re.findall(r"\w+", p)[-1]: p for p in parameters.split(",") if p != "void"}
    callback = name.endswith("_fn")
    inner, binding = (name, "c") if callback else ("in_c", f"c, name='{name}'")
    arguments, bound = procedure(rf"{inner}\(([^)]*)\) bind\({binding}\)")
    assert arguments == list(parameters)
    # An optional new handle goes by reference too, but the wrapper takes the address itself.
    setup = MODULE.partition(f"bind({binding})")[2].partition("in_c(")[0]
    for argument in re.findall(r"(\w+)_ = c_loc\(\1%ptr\)", "" if callback else setup):
        bound[argument].remove("value")
    for argument, declaration in parameters.items():
        assert_interoperable(bound[argument], declaration)
    if result == "void ":
        assert inner not in bound
    else:
        assert_interoperable([*bound[inner], "value"], result)
    if callback:
        return

    # An address carries no type, so the wrapper's own declarations must be right too.
    arguments, declared = procedure(rf"recursive \w+ {name}\(([^)]*)\)[^\n]*")
    assert arguments == list(parameters)
    for argument, declaration in parameters.items():
        kind, (base, _) = declared[argument][0], c_type(declaration)
        if argument != "context":
            assert C_TYPES.get(kind) == base or kind in (f"type({base})", f"procedure({base})")


def test_constants_have_the_values_of_c():
    expected = dict(re.findall(r"#define (PDBOND_\w+) (\d+)", HEADER))
    for body in ENUMS.values():
        expected.update(re.split(r"\s*=\s*", entry.strip()) for entry in body.split(","))
    assert expected["PDBOND_STOPPED"] == "12" and "PDBOND_VERSION_MINOR" in expected
    assert dict(re.findall(r"parameter :: (\w+) = (\d+)", MODULE)) == expected


def test_module_is_up_to_date():
    files = runpy.run_path(str(FORTRAN / "write_module.py"))["module_files"]()
    stale = [path for path, text in files.items() if (FORTRAN / path).read_text() != text]
    assert stale == [], "run `make fortran-module`"
