"""Builds without libyaml, muparser, zlib or libpng. They link a copy of the objects anew."""

import json
import shutil

import pytest
from harness import BUILD, ROOT, files_under, pkg_config, run

PACKAGES = "yaml-0.1", "muparser", "zlib", "libpng"
DECK = """\
model: plane_stress
horizon: 0.31
grid: {min: [0, 0], max: [1, 1], cells: [10, 10]}
material: {density: 2, youngs_modulus: 1, fracture_energy: 5e-5}
loads: [{face: ymax, traction: [0, 8e-3]}]
initial: {velocity: [1e-3, 0]}
time: {steps: 30}
"""
UNFINISHED = shutil.ignore_patterns("*mpi*")  # Another suite may be building these.
FORMULA = "--set", "no_fail=y > 0.5"


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    folder = tmp_path_factory.mktemp("build")
    for part in "lib", "obj/lib", "obj/src", "obj/packages":
        shutil.copytree(ROOT / BUILD / part, folder / part, symlinks=True, ignore=UNFINISHED)
    return folder


class Machine:
    """Its pkg-config denies the packages that are named."""

    def __init__(self, build, folder):
        self.build, self.folder = build, folder
        (folder / "deck.yaml").write_text(DECK)

    def make(self, *goals, without, **options):
        denied = "|".join(without) or "none"
        script = self.folder / "pkg-config"
        script.write_text(f'for p; do case $p in {denied}) exit 1; esac; done; pkg-config "$@"')
        variables = f"BUILD={self.build}", f"PKG_CONFIG=sh '{script}'"
        return run("make", *variables, *goals, **options)

    def pdbond(self, *arguments, check=True):
        return run(self.build / "bin/pdbond", *arguments, cwd=self.folder, check=check)

    def refusal(self, command, *options):
        before = files_under(self.folder)
        result = self.pdbond(command, "deck.yaml", *options, check=False)
        assert result.returncode == 2 and files_under(self.folder) == before
        return result.stderr

    def ends_as_the_whole_command_does(self, *options):
        result = self.pdbond("run", "deck.yaml", "-o", "part", *options)
        whole = ROOT / BUILD / "bin/pdbond"
        run(whole, "run", "deck.yaml", "-o", "whole", *options, cwd=self.folder)
        found, expected = (
            json.loads((self.folder / name / "summary.json").read_text())["state_hash"]
            for name in ("part", "whole")
        )
        assert found == expected
        return result.stderr


@pytest.fixture
def machine(build, tmp_path):
    return Machine(build, tmp_path)


def test_without_muparser_decks_of_plain_numbers_run(machine):
    machine.make("cli", without=["muparser"])
    machine.ends_as_the_whole_command_does()
    message = machine.refusal("run", *FORMULA)
    assert "no_fail: the expression 'y > 0.5' needs muparser" in message
    assert "libmuparser-dev" in message


def test_without_libpng_and_zlib_a_run_is_refused_only_if_it_asks_for_their_files(machine):
    machine.make("cli", without=["libpng", "zlib"])
    assert "no PNG files" in machine.ends_as_the_whole_command_does(*FORMULA)
    lost = files_under(machine.folder / "whole") - files_under(machine.folder / "part")
    assert lost == {"damage.png", "energy.png"}
    assert "needs libpng" in machine.refusal("compare")
    for key, library in ("png", "libpng"), ("vtk", "zlib"), ("vtk_bonds", "zlib"):
        for command in ["check"], ["run", "-o", "part", "--force"]:
            assert f"needs {library}" in machine.refusal(*command, "--set", f"output.{key}=true")
    assert "PNG" not in machine.pdbond("check", "deck.yaml", "--set", "output.png=false").stderr


def test_with_none_every_file_installs_and_the_parts_return_with_the_packages(machine, prefix):
    machine.make("cli", without=[])
    stage = machine.folder / "stage"
    message = machine.make("install", f"PREFIX={stage}", "INSTALL_MPI=", without=PACKAGES).stderr
    assert "Left out decks, expressions, VTK, pictures: pkg-config cannot find yaml" in message
    assert files_under(stage) == files_under(prefix)
    assert "-lz" not in pkg_config(stage / "lib", "--static", "--libs", package="pdbond-io")
    assert "deck.yaml: reading a deck or a grid's options needs libyaml" in machine.refusal("run")
    assert "Usage" in machine.pdbond("criteria", "--help").stdout
    demo = machine.make("demo", without=PACKAGES, check=False)
    assert demo.returncode != 0 and "make deps" in demo.stderr

    machine.make("cli", without=[])
    machine.ends_as_the_whole_command_does(*FORMULA, "--set", "output={png: true, vtk: true}")


def test_away_from_linux_a_missing_library_leaves_the_library_alone_to_build(tmp_path):
    where = f"BUILD={tmp_path}", "TARGET=arm64-apple-darwin", "PKG_CONFIG=false"
    plan = run("make", "-n", *where, "all").stdout
    assert "libpdbond.a" in plan and "src/io" not in plan and "src/cli" not in plan
    assert "Left out the pdbond command and libpdbond-io" in plan
