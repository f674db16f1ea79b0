"""Writes the Fortran modules from the headers. Run it after changing one: `make fortran-module`.

Its output is committed, so that installing needs no Python. Fortran 2008 cannot pass an absent
argument to C, so each function is a wrapper around its own interface.
"""

import re
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
INCLUDE = HERE.parents[1] / "include"
HANDLES = ["pdbond_material", "pdbond_grid", "pdbond_neighbors", "pdbond_integrator"]
IO_HANDLES = ["pdbond_io_sets", "pdbond_io_deck", "pdbond_io_vtk"]
NUMBERS = {
    "double": "real(c_double)",
    "int64_t": "integer(c_int64_t)",
    "int32_t": "integer(c_int32_t)",
    "void": "integer(c_int8_t)",
}
# C does not tell one number from an array. These outputs, and all of these functions, are one.
SCALARS = "condition count energy equivalent factor hash iterations kind moment node result size"
SCALARS += " gamma strain stretch toughness value"
SCALAR_FUNCTIONS = "pdbond_integrator_get_totals", "pdbond_softening_force"
CALLBACK = r"typedef (int|void) \(\*(\w+)\)"
FUNCTION = r"PDBOND_API ([\w *]+?)(\w+)"
NOTICE = "Written from the C headers by `make fortran-module`; do not edit."

OPENING = f"""\
! libpdbond for Fortran 2008. Compile this file with your program, and link with -lpdbond.
! {NOTICE}
!
! Names, arguments and their order are those of the C headers, which document them.
! - Ids of nodes, bonds and conditions, and axes, start at 0, as in C.
! - An array that C calls [node][axis] has the shape (axis, node).
! - What may be NULL in C is optional, and so is the context of a callback.
! - Strings are Fortran's own. Where C returns NULL, the string is empty.
! - Destroying a handle makes it null, so destroying it again is harmless.
module pdbond
    use, intrinsic :: iso_c_binding
    implicit none
    private :: from_c_string
"""

IO_OPENING = f"""\
! libpdbond-io for Fortran 2008. Compile this file after pdbond.f90, whose conventions hold here,
! and link with -lpdbond-io -lpdbond. A string that may be NULL in C may be empty.
! {NOTICE}
module pdbond_io
    use pdbond
    implicit none
    private :: from_c_string
"""

FROM_C_STRING = """\
    ! Not a function, since gfortran would keep its length in a variable that threads share.
    recursive subroutine from_c_string(address, text)
        type(c_ptr), intent(in) :: address
        character(:), allocatable, intent(out) :: text
        character(kind=c_char), pointer :: letters(:)
        integer :: i
        interface
            integer(c_size_t) function strlen(string) bind(c, name='strlen')
                import
                type(c_ptr), value :: string
            end function
        end interface
        text = ''
        if (.not. c_associated(address)) return
        call c_f_pointer(address, letters, [strlen(address)])
        text = repeat(' ', size(letters))
        do i = 1, size(letters)
            text(i:i) = letters(i)
        end do
    end subroutine
"""


@dataclass
class Argument:
    name: str
    declared: str  # to the Fortran caller
    bound: str  # to C
    passed: str
    shape: str = ""
    bound_shape: str = ""
    local: str = ""
    setup: tuple[str, ...] = ()


def find(pattern: str, text: str) -> re.Match[str]:
    found = re.search(pattern, text)
    if not found:
        raise SystemExit(f"A header's comment lacks '{pattern}': {text}")
    return found


def number(c_type: str) -> str:
    return NUMBERS.get(c_type, "integer(c_int)")


def by_address(name: str, declared: str, shape: str = "", procedure: bool = False) -> Argument:
    """An optional argument, which goes to C as its address or as NULL."""
    kind, locate = ("c_funptr", "c_funloc") if procedure else ("c_ptr", "c_loc")
    return Argument(
        name,
        declared + (", optional" if procedure else ", optional, target"),
        f"type({kind}), value",
        f"{name}_",
        shape,
        local=f"type({kind})",
        setup=(
            f"{name}_ = c_null_{kind[2:]}",
            f"if (present({name})) {name}_ = {locate}({name})",
        ),
    )


def optional_handle(name: str, base: str, stars: int) -> Argument:
    intent, address = ("in", f"{name}%ptr") if stars == 1 else ("out", f"c_loc({name}%ptr)")
    argument = by_address(name, f"type({base}), intent({intent})")
    argument.setup = argument.setup[0], f"if (present({name})) {name}_ = {address}"
    return argument


def handle(function: str, name: str, base: str, stars: int, const: bool) -> Argument:
    if stars == 1:
        intent = "inout" if function.endswith("_destroy") else "in"
        return Argument(
            name, f"type({base}), intent({intent})", "type(c_ptr), value", f"{name}%ptr"
        )
    if not const:
        bound = "type(c_ptr), intent(inout)"
        return Argument(name, f"type({base}), intent(out)", bound, f"{name}%ptr")
    passed = f"[{name}(1:{name[:-1]}_count)%ptr]"
    return Argument(
        name, f"type({base}), intent(in)", "type(c_ptr), intent(in)", passed, "(*)", "(*)"
    )


def argument(function: str, declaration: str, comment: str) -> Argument:
    *words, name = re.findall(r"\w+", declaration)
    [base] = set(words) - {"const"}
    stars, const = declaration.count("*"), "const" in words
    direction, about = find(rf"@param(\S*) {name} ([^@]*)", comment).groups()
    optional = "NULL" in about or name == "direction"
    optional |= direction == "[out]" and "may be NULL" in comment.split("@param")[0]
    if base in HANDLES + IO_HANDLES:
        if about.startswith("If not NULL") or (direction == "[out]" and "or NULL" in about):
            return optional_handle(name, base, stars)
        return handle(function, name, base, stars, const)
    if base.endswith("_fn"):
        if optional:
            return by_address(name, f"procedure({base})", procedure=True)
        return Argument(name, f"procedure({base})", "type(c_funptr), value", f"c_funloc({name})")
    if name == "context":
        declared, bound = "type(c_ptr), intent(in), optional", "type(c_ptr), value"
        setup = ("context_ = c_null_ptr", "if (present(context)) context_ = context")
        return Argument(name, declared, bound, "context_", local="type(c_ptr)", setup=setup)
    if base == "char":
        bound, passed = "character(kind=c_char), intent(in)", f"trim({name})//c_null_char"
        return Argument(name, "character(*), intent(in)", bound, passed, bound_shape="(*)")
    if not stars:
        return Argument(name, f"{number(base)}, intent(in)", f"{number(base)}, value", name)
    intent = "in" if const else "out" if direction == "[out]" else "inout"
    scalar = name in SCALARS.split() or function in SCALAR_FUNCTIONS
    declared, shape = f"{number(base)}, intent({intent})", "" if scalar and not const else "(*)"
    if optional:
        return by_address(name, declared, shape)
    return Argument(name, declared, declared, name, shape, shape)


def statements(depth: int, *lines: str) -> str:
    """Indents the statements, and continues those that are too long."""
    indent = "    " * depth
    lines_of = textwrap.TextWrapper(
        98, initial_indent=indent, subsequent_indent=indent + "        ", break_long_words=False
    ).wrap
    return "".join(" &\n".join(lines_of(line)) + "\n" for line in lines)


def declarations(pairs: Iterable[tuple[str, str]]) -> list[str]:
    groups: dict[str, list[str]] = {}
    for kind, name in pairs:
        groups.setdefault(kind, []).append(name)
    return [f"{kind} :: {', '.join(names)}" for kind, names in groups.items()]


def summary(depth: int, comment: str) -> str:
    sentence = find(r"^.*?\.(?= |$)", comment).group().replace("::", "")
    indent = "    " * depth + "! "
    return textwrap.fill(sentence, 100, initial_indent=indent, subsequent_indent=indent) + "\n"


def interface(depth: int, result: str, name: str, arguments: list[Argument], binding: str) -> str:
    unit = "subroutine" if result == "void" else "function"
    body = declarations((a.bound, a.name + a.bound_shape) for a in arguments)
    if result != "void":
        body.append(f"{'type(c_ptr)' if '*' in result else number(result)} :: {name}")
    return (
        statements(depth, f"{unit} {name}({', '.join(a.name for a in arguments)}) {binding}")
        + statements(depth + 1, "import", *body)
        + statements(depth, f"end {unit}")
    )


def wrapper(comment: str, result: str, name: str, arguments: list[Argument]) -> str:
    unit = "subroutine" if result == "void" else "function"
    head = f"recursive {unit} {name}({', '.join(a.name for a in arguments)})"
    declared = declarations((a.declared, a.name + a.shape) for a in arguments)
    call = f"in_c({', '.join(a.passed for a in arguments)})"
    if result == "void":
        body = [f"call {call}", f"{arguments[0].passed} = c_null_ptr"]
    else:
        text = "*" in result
        outcome = "text" if text else "status" if result == "pdbond_status" else "answer"
        head += f" result({outcome})"
        declared.append(f"{'character(:), allocatable' if text else number(result)} :: {outcome}")
        body = [line for a in arguments for line in a.setup]
        body.append(f"call from_c_string({call}, text)" if text else f"{outcome} = {call}")
    declared += declarations((a.local, a.passed) for a in arguments if a.local)
    return (
        summary(0, comment)
        + statements(0, head)
        + statements(1, *declared, "interface")
        + interface(2, result, "in_c", arguments, f"bind(c, name='{name}')")
        + statements(1, "end interface", *body)
        + f"end {unit}\n"
    )


def prototypes(header: str, pattern: str) -> Iterator[tuple[str, str, str, list[Argument]]]:
    """Yields the comment, result, name and arguments of each declaration that matches."""
    documented = r"/\*\*((?:(?!\*/).)*)\*/\s*" + pattern + r"\(([^)]*)\);"
    for comment, result, name, parameters in re.findall(documented, header, re.S):
        comment = " ".join(re.sub(r"(?m)^ \*", "", comment).split())
        arguments = [argument(name, p, comment) for p in parameters.split(",") if p != "void"]
        yield comment, result.strip(), name, arguments


def constants(header: str) -> Iterator[str]:
    groups = re.findall(r"typedef enum (\w+) \{(.*?)\} \1;", header, re.S)
    for name, body in groups or [("The version of this module", header)]:
        values = re.findall(r"(?m)^(?: +|#define )(PDBOND_\w+)(?: =)?\s+(\d+)", body)
        lines = [f"integer(c_int), parameter :: {key} = {value}" for key, value in values]
        if lines:
            yield f"    ! {name}\n" + statements(1, *lines)


def handle_type(name: str) -> str:
    return f"    type :: {name}\n        type(c_ptr) :: ptr = c_null_ptr\n    end type\n"


def io_module() -> str:
    header = (HERE.parent / "io/pdbond_io.h").read_text()
    parts = [IO_OPENING, *map(handle_type, IO_HANDLES), *constants(header), "contains\n"]
    parts += [wrapper(*p) for p in prototypes(header, FUNCTION)]
    return "\n".join([*parts, FROM_C_STRING]) + "end module\n"


def module_files() -> dict[str, str]:
    """The text of each file, by its path under this folder."""
    names = re.findall(r'#include "(pdbond/\w+)\.h"', (INCLUDE / "pdbond.h").read_text())
    headers = {name: (INCLUDE / f"{name}.h").read_text() for name in names}
    files, parts, callbacks = {}, [OPENING, *map(handle_type, HANDLES)], []
    for name, header in headers.items():
        parts += constants(header)
        for comment, result, callback, arguments in prototypes(header, CALLBACK):
            declaration = interface(2, result, callback, arguments, "bind(c)")
            callbacks.append(summary(2, comment) + declaration)
        wrappers = [wrapper(*p) for p in prototypes(header, FUNCTION)]
        notice = f"! The functions of {name}.h, for pdbond.f90.\n! {NOTICE}\n"
        files[f"{name}.inc"] = "\n".join([notice, *wrappers])
    parts.append("    abstract interface\n" + "\n".join(callbacks) + "    end interface\n")
    parts += ["contains\n", "".join(f"    include '{name}'\n" for name in files), FROM_C_STRING]
    return {"pdbond.f90": "\n".join(parts) + "end module\n", "pdbond_io.f90": io_module(), **files}


if __name__ == "__main__":
    for path, source in module_files().items():
        (HERE / path).write_text(source)
