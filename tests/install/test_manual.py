"""The C code in the manual compiles, as C and as C++."""

import re

import pytest
from harness import CC, CXX, ROOT, STRICT, pkg_config, run

# What the fragments take as given.
CONTEXT = """\
#include <math.h>
#include <pdbond_io.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
extern pdbond_material *glass, *resin;
extern pdbond_neighbors *neighbors;
extern pdbond_integrator *integrator, *run;
extern int64_t node_count, top_count, *top;
extern int32_t *node_materials;
extern int64_t length, count, bond_count, *row_starts, *columns, *pairs;
extern double dt, *values;
extern volatile sig_atomic_t interrupted;
"""
FUNCTION = re.compile(r"^static [^;]*?\{\n.*?^\}\n", re.M | re.S)


def as_source(fragment):
    """Functions stay at the top level, and the statements around them go into one more."""
    if "int main(" in fragment:
        return fragment
    functions, statements = "".join(FUNCTION.findall(fragment)), FUNCTION.sub("", fragment)
    return f"{CONTEXT}{functions}void fragment(void) {{\n{statements}}}\n"


@pytest.mark.parametrize(
    "compiler", [[*CC, "-xc", "-std=c99"], [*CXX, "-xc++", "-std=c++11"]], ids=["c99", "c++11"]
)
def test_every_fragment_compiles(prefix, tmp_path, compiler):
    for page in ROOT / "README.md", *ROOT.glob("docs/*.md"):
        for index, fragment in enumerate(re.findall(r"```c\n(.*?)```", page.read_text(), re.S)):
            (tmp_path / f"{page.stem}_{index}.c").write_text(as_source(fragment))
    sources = list(tmp_path.iterdir())
    assert tmp_path / "discretisation_1.c" in sources
    flags = pkg_config(prefix / "lib", "--cflags")
    run(*compiler, *STRICT, "-Wno-unused", "-fsyntax-only", *flags, *sources)
