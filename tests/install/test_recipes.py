"""The recipes of docs/embedding.md, against an installed copy."""

import re

from harness import CC, CXX, EXAMPLES, ROOT, STRICT, pkg_config, run


def build_and_run(compiler, name, prefix, folder, *flags):
    found = pkg_config(prefix / "lib", "--cflags", "--libs")
    run(*compiler, *STRICT, *flags, EXAMPLES / name, *found, "-lm", cwd=folder)
    return run(folder / "a.out", cwd=folder, LD_LIBRARY_PATH=prefix / "lib").stdout


def test_failure_rules(prefix, tmp_path):
    output = build_and_run(CC, "failure_rules.c", prefix, tmp_path, "-O1")
    counts = [int(count) for count in re.findall(r": (\d+) bonds broken", output)]
    # The first is the plain bond list's count, in tests/paper/test_propagation.c.
    assert counts[0] == 6236 and len(set(counts)) == 3


def test_a_patch_coupled_to_finite_elements_passes_the_patch_test(prefix, tmp_path):
    eigen = run("pkg-config", "--cflags-only-I", "eigen3").stdout.replace("-I", "-isystem").split()
    output = build_and_run(CXX, "coupled_patch.cpp", prefix, tmp_path, *eigen)
    errors = [float(line.split(": ")[1]) for line in output.splitlines()]
    assert len(errors) == 2 and max(errors) < 1e-10


def test_fortran_reaches_the_bonds(run_fortran):
    assert run_fortran(ROOT / "tests/bindings/bonds.f90") == "all calls agree\n"


def test_fortran_uses_each_law(run_fortran):
    assert run_fortran(ROOT / "tests/bindings/laws.f90") == "all calls agree\n"
