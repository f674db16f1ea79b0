"""libpdbond-io from C, Fortran and CMake, against an installed copy outside the checkout."""

import json
import re
import runpy
import shutil

import pytest
from harness import CC, EXAMPLES, ROOT, STRICT, pkg_config, run
from test_linking import dynamic_entries, symbols

# The demo's plate, coarse and pulled hard enough to crack.
OVERRIDES = "grid.cells=[50, 20]\nhorizon=6.1e-3\nno_fail=abs(y) > 0.012\n"
OVERRIDES += "time={step: 2e-7, steps: 250}\nloads.0.traction=[0, 2e6 * (1 + 1e4 * t)]"

# An Exodus mesh, held and pushed by its sets.
BAR = """\
model: 3d
horizon: 1.2
grid: {file: bar.g}
material: {density: 1, youngs_modulus: 1, criterion: none}
constraints: [{set: root, displacement: [0, 0, 0]}]
loads: [{set: end, pressure: 1e-3}]
time: {steps: 5}
output: {vtk: true, png: false}
"""


@pytest.fixture(scope="module")
def expected(prefix, tmp_path_factory):
    """The command's results."""
    folder = tmp_path_factory.mktemp("command")
    lines = [*OVERRIDES.splitlines(), "output={vtk: true, vtk_bonds: true, every: 100, png: false}"]
    sets = [f"--set={line}" for line in lines]
    run(prefix / "bin/pdbond", "run", EXAMPLES / "plate.yaml", "-o", folder, *sets)
    summary = json.loads((folder / "summary.json").read_text())
    assert summary["broken_bonds"] > 0
    return folder, summary["state_hash"]


@pytest.fixture
def outside(tmp_path):
    for name in "deck_to_vtk.c", "plate.yaml":
        shutil.copy(EXAMPLES / name, tmp_path)
    runpy.run_path(ROOT / "tests/cli/exodus_files.py")["write_bar"](tmp_path / "bar.g")
    return tmp_path


@pytest.mark.parametrize("static", [False, True])
def test_the_example_writes_the_frames_of_the_command(prefix, expected, outside, static):
    options = ["--static"] * static + ["--cflags", "--libs"]
    flags = pkg_config(prefix / "lib", *options, package="pdbond-io")
    flags = [re.sub(r"^-l(pdbond.*)", r"-l:lib\1.a", flag) if static else flag for flag in flags]
    run(*CC, "-std=c99", *STRICT, "deck_to_vtk.c", *flags, cwd=outside)
    assert ("libpdbond-io.so.1" in dynamic_entries(outside / "a.out", "NEEDED")) != static

    def example(overrides, deck="plate.yaml", **options):
        words = "./a.out", deck, "out/nodes.pvd", overrides
        return run(*words, cwd=outside, LD_LIBRARY_PATH=prefix / "lib", **options)

    refused = example("material.density=-1", check=False)
    assert refused.returncode == 1 and "material.density: must be positive" in refused.stderr
    folder, state_hash = expected
    assert example(OVERRIDES).stdout == f"step 250, state hash {state_hash}\n"
    listed = re.findall(r'file="(.*)"', (outside / "out/nodes.pvd").read_text())
    assert listed == [f"nodes_{step:06}.vtu" for step in (100, 200, 250)]
    for name in listed:
        assert (outside / "out" / name).read_bytes() == (folder / name).read_bytes()

    (outside / "bar.yaml").write_text(BAR)
    run(prefix / "bin/pdbond", "run", "bar.yaml", "-o", "bar", cwd=outside)
    state_hash = json.loads((outside / "bar/summary.json").read_text())["state_hash"]
    assert example("", "bar.yaml").stdout == f"step 5, state hash {state_hash}\n"
    name = "nodes_000005.vtu"
    assert (outside / "out" / name).read_bytes() == (outside / "bar" / name).read_bytes()
    assert "-ldl" in flags or not static  # for glibc before 2.34


def test_fortran_through_the_cmake_component(prefix, expected, outside):
    shutil.copytree(prefix, outside / "copy")  # CMake cannot compile Fortran from the prefix's path
    shutil.copy(ROOT / "tests/bindings/files.f90", outside)
    shutil.copy(ROOT / "tests/data/meshes/points.csv", outside)
    (outside / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.13)\nproject(user C Fortran)\n"
        "find_package(pdbond REQUIRED COMPONENTS io)\n"
        "add_executable(example deck_to_vtk.c)\ntarget_link_libraries(example pdbond::io)\n"
        "add_executable(files files.f90)\ntarget_link_libraries(files pdbond::fortran_io)\n"
    )
    strict = " ".join(["-std=f2008", *STRICT, "-fcheck=all"])
    run("cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={outside}/copy", cwd=outside, FFLAGS=strict)
    run("cmake", "--build", "build", cwd=outside)
    folder, state_hash = expected
    assert run("build/files", OVERRIDES, cwd=outside).stdout.lower() == f"{state_hash}\n"
    for name in "nodes_000250.vtu", "bonds_000250.vtu":
        assert (outside / name).read_bytes() == (folder / name).read_bytes()
    assert state_hash in run("build/example", "plate.yaml", "a.vtu", OVERRIDES, cwd=outside).stdout


def test_both_libraries_define_the_functions_of_the_header_and_no_other_name(prefix):
    header = (prefix / "include/pdbond_io.h").read_text()
    declared = set(re.findall(r"PDBOND_API [^(]*?(pdbond_\w+)\(", header))
    assert "pdbond_io_load_deck" in declared
    assert symbols("-D", "--defined-only", prefix / "lib/libpdbond-io.so") == declared
    assert symbols("-g", "--defined-only", prefix / "lib/libpdbond-io.a") == declared


def test_it_never_prints_exits_or_touches_the_host(prefix):
    banned = "printf puts putchar perror stdout stderr exit _exit abort __assert_fail setlocale"
    banned += " signal sigaction chdir umask setenv strtok rand"
    used = symbols("-D", "--undefined-only", prefix / "lib/libpdbond-io.so")
    assert "uselocale" in used
    assert used & set(banned.split()) == set()
