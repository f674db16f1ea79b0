"""`load_deck` and `write_vtk` against the command."""

import copy
import json
import os
import pickle
import re
import shutil
import signal
import subprocess
import threading
import warnings
from pathlib import Path

import meshio
import numpy as np
import pdbond
import pytest
from installation import BUILD, ROOT, python

DECK = """\
model: plane_stress
horizon: 0.31
grid: {min: [-2, -1], max: [2, 1], cells: [40, 20]}
material: {density: 2, youngs_modulus: 1, fracture_energy: 5e-5}
notches: [[[-2, 0], [-0.5, 0]]]
no_fail: abs(y) > 0.6
constraints: [{name: wall, where: y < -0.7, displacement: [0, 0]}]
loads: [{name: pull, face: ymax, traction: [0, "8e-3 * min(t, 1) * (1 + x * t / 50)"]}]
time: {end: 9.01}
output: {png: false}
"""
STATIC = ["time=null", "static={increments: 6}"]
STATIC += ["grid={min: [-1, -1], max: [0.2, 1], cells: [12, 20]}"]
GRIP = "constraints.1={name: grip, where: y > 0.7, displacement: [0, 0.035 * t]}"
TWO = "[{name: a, density: 2, youngs_modulus: 1, fracture_energy: 5e-5},"
TWO += "{name: b, where: x > 0.5, density: 1, youngs_modulus: 2, fracture_energy: 1e-4}]"
CASES = {
    "dynamic": [],
    "damped": ["damping=0.1", "material.criterion=stretch", "initial.velocity=[1e-3 * y, 0]"],
    "composite": [f"materials={TWO}", "material=null", "output.stress=true"],
    "warned": ["loads.1={where: x > 9, force: [1, 0]}", "notches.1=[[5, 5], [6, 6]]"],
    "preloaded": [
        "preload={}",
        "loads.0.traction=[0, 1e-3 + 2e-3 * t]",
        "initial.velocity=[0, 1e-4]",
    ],
    "static": [*STATIC, "loads=null", GRIP],
    "gradual": [
        *STATIC,
        "loads=null",
        GRIP,
        "static.breaking=gradual",
        "no_fail=x > -0.2 || abs(y) > 0.6",
    ],
    "parted": [*STATIC, "loads.0.traction=[0, 8e-3 * t]"],
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("deck.yaml").write_text(DECK)


def command(*overrides, deck="deck.yaml"):
    words = BUILD / "bin/pdbond", "run", deck, "-o", "command", "--force", "--threads=1"
    sets = [f"--set={override}" for override in overrides]
    return subprocess.run([*words, *sets], capture_output=True, text=True)


def summary(*overrides, **options):
    done = command(*overrides, **options)
    assert done.returncode == 0, done.stderr
    return json.loads(Path("command/summary.json").read_text())


def bare(message):
    """What libpdbond says without a place in the deck reaches Python without the command's name."""
    return re.sub("^pdbond: (warning: )?", "", message)


def listed(series):
    return re.findall(r'timestep="(.*)" file="(.*)"', Path(series).read_text())


@pytest.mark.parametrize("case", CASES)
def test_a_deck_gives_the_hash_warnings_forces_and_frames_of_the_command(case):
    every = 2 if STATIC[1] in CASES[case] else 25
    expected = summary(
        *CASES[case], "output.vtk=true", "output.vtk_bonds=true", f"output.every={every}"
    )
    assert expected["broken_bonds"] > 0
    assert (expected["steps"] < 6) == (case == "parted")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        run = pdbond.load_deck("deck.yaml", CASES[case], threads=1)
        assert run.is_static == (every == 2)
        # Reading a static deck before its first increment must leave no trace.
        run.write_vtk("start.vtu" if run.is_static else "own/nodes.pvd")
        run.write_vtk("start.vtu" if run.is_static else "own/bonds.pvd", bonds=True)
        while run.advance(every):
            run.write_vtk("own/nodes.pvd")
            run.write_vtk("own/bonds.pvd", bonds=True)
    assert f"{run.state_hash:016x}" == expected["state_hash"]
    assert run.step_count == run.last_step == expected["steps"]
    said = [str(warning.message) for warning in caught]
    assert list(map(bare, said)) == list(map(bare, expected["warnings"]))
    assert len(expected["warnings"]) >= {"warned": 2, "parted": 1}.get(case, 0)
    history = np.genfromtxt("command/history.csv", delimiter=",", names=True)[-1]
    assert list(run.force("wall")) == [history["wall_fx"], history["wall_fy"]]

    names = sorted(os.listdir("own"))
    assert names == sorted(n for n in os.listdir("command") if n.endswith((".vtu", ".pvd")))
    for name in names:
        if name.endswith(".vtu"):
            assert Path("own", name).read_bytes() == Path("command", name).read_bytes(), name
    frames = listed("command/nodes.pvd")
    if case == "parted":  # The command lists the increment's end, and not where the body parted.
        frames[-1] = f"{run.time:.17g}", frames[-1][1]
    assert listed("own/nodes.pvd") == frames


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, pickle.dumps])
def test_what_a_deck_made_says_why_it_cannot_be_copied(duplicate):
    run = pdbond.load_deck("deck.yaml")
    with pytest.raises(TypeError, match=r"integrator: cannot be .* call load_deck\(\) again"):
        duplicate(run)
    for part in run.grid, run.neighbors:
        with pytest.raises(TypeError, match="cannot be copied .* the path of a deck"):
            duplicate(part)


@pytest.mark.filterwarnings("ignore:.*faces of a crack overlap")
def test_a_checkpoint_carries_a_run_to_the_same_deck_loaded_again(capsys):
    first, second = pdbond.load_deck("deck.yaml"), pdbond.load_deck("deck.yaml")
    first.advance(30)
    second.unpack_checkpoint(first.pack_checkpoint())
    left = second.advance(progress=True)
    assert left == first.advance() > 0 and second.state_hash == first.state_hash
    assert f"{left}/{left}" in capsys.readouterr().err


def test_overrides_may_be_python_values():
    given = {"damping": np.float64(0.1), "material.criterion": "stretch", "time": {"steps": 9}}
    given |= {
        "initial.velocity": ["1e-3 * y", 0],
        "grid.cells": np.array([40, 20]),
        "preload": None,
    }
    run = pdbond.load_deck(Path("deck.yaml"), given)
    assert (run.damping, run.neighbors.horizon, run.grid.cells) == (0.1, 0.31, (40, 20))
    assert isinstance(run, pdbond.Integrator) and not run.grid.sets
    assert run.advance() == 9 and run.advance() == 0
    assert f"{run.state_hash:016x}" == summary(*CASES["damped"], "time={steps: 9}")["state_hash"]
    assert run.step(2) == 2
    for wrong, error in (
        ("damping=1", TypeError),
        ({"a": object()}, TypeError),
        (["a=\n1"], ValueError),
        (["damping=1\rdamping=2"], ValueError),
    ):
        with pytest.raises(error):
            pdbond.load_deck("deck.yaml", wrong)


@pytest.mark.parametrize(
    "old, new, error",
    [
        ("density", "densty", pdbond.ArgumentError),
        ("[40, 20]}", "[40, 20]", pdbond.ArgumentError),
        ("abs(y)", "abs(y", pdbond.ArgumentError),
        ("min(t, 1)", "sqrt(1 - t)", pdbond.ArgumentError),  # which fails on the way
        ("end: 9.01", "step: 3, steps: 900", pdbond.DivergedError),
        ("min: [-2, -1], max: [2, 1], cells: [40, 20]", "file: none.msh", pdbond.FileError),
        ("min: [-2, -1], max: [2, 1], cells: [40, 20]", "file: bad.csv", pdbond.ArgumentError),
    ],
)
@pytest.mark.filterwarnings("ignore::pdbond.PdbondWarning")
def test_bad_input_gets_the_message_of_the_command(old, new, error):
    Path("bad.csv").write_text("x,y,volume\n0,0,1\n1,zero,1\n")
    Path("deck.yaml").write_text(DECK.replace(old, new))
    unbreakable = ["no_fail=x > -9"] * (error is pdbond.DivergedError)
    with pytest.raises(error) as caught:
        pdbond.load_deck("deck.yaml", unbreakable).advance()
    said = command(*unbreakable).stderr.splitlines()[-1]
    assert str(caught.value) == bare(said)
    assert re.match(r"(deck.yaml|bad.csv):\d+:\d+: ", said) or unbreakable


def test_a_callback_of_the_host_keeps_its_own_error():
    run = pdbond.load_deck("deck.yaml")
    run.add_load("body_force", [1, 0], amplitude=lambda t: np.nan)
    with pytest.raises(pdbond.CallbackError):
        run.advance()
    with pytest.raises(pdbond.ArgumentError, match="did you mean 'pull'"):
        pdbond.load_deck("deck.yaml").force("pul")


def test_another_time_step_is_not_taken_for_the_same_end():
    run = pdbond.load_deck("deck.yaml")
    run.time_step /= 2
    with pytest.warns(pdbond.PdbondWarning, match=r"deck.yaml:9:8: .*ends at another time"):
        run.advance(1)


@pytest.mark.filterwarnings("ignore::pdbond.PdbondWarning")
def test_steps_of_a_static_deck_are_increments_whatever_came_between():
    expected = summary(*CASES["parted"])
    run = pdbond.load_deck("deck.yaml", CASES["parted"])
    run.save()
    run.relax(0.01, breaking="gradual")
    for _ in range(2):
        run.roll_back()
        assert run.last_step == 6
        seen = []
        assert run.step(99, monitor=lambda step, _, seen=seen: seen.append(step)) == len(seen)
        assert seen == list(range(1, expected["steps"] + 1))
        assert f"{run.state_hash:016x}" == expected["state_hash"]


def test_a_static_deck_that_the_host_preloads_has_its_forces_at_step_0():
    run = pdbond.load_deck("deck.yaml", [*STATIC, "loads.0.traction=[0, 1e-4]"])
    assert not run.force("wall").any() and not run.force("pull").any()
    run.preload()
    assert run.step_count == 0
    assert run.force("pull")[1] == pytest.approx(1.2e-4)  # over a width of 1.2
    assert run.force("wall")[1] == pytest.approx(-1.2e-4, rel=1e-5)


def test_ctrl_c_undoes_a_static_increment():
    run = pdbond.load_deck(ROOT / "docs/examples/kirsch.yaml", threads=1)
    threading.Timer(0.02, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        run.advance()
    assert run.step_count == 0


@pytest.mark.filterwarnings("ignore::pdbond.PdbondWarning")
def test_a_checkpoint_of_the_command_and_its_series_go_on_in_python():
    output = "output.vtk=true", "output.every=20", "output.checkpoint_every=40"
    whole = summary("time={steps: 60}", *output)
    frames = listed("command/nodes.pvd")
    summary("time={steps: 40}", *output)
    run = pdbond.load_deck("deck.yaml", {"time": {"steps": 60}})
    run.read_checkpoint("command/checkpoint.bin")
    assert run.advance() == 20
    run.write_vtk("command/nodes.pvd", resume=True)
    assert f"{run.state_hash:016x}" == whole["state_hash"]
    assert listed("command/nodes.pvd") == frames and len(frames) == 4


def block():
    steel = pdbond.Material("3d", horizon=1.8, density=1, youngs_modulus=1, criterion="none")
    grid = pdbond.Grid([0, 0, 0], [6, 6, 6], [6, 6, 6])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        run = pdbond.Integrator(pdbond.Neighbors(grid, steel.horizon), steel, time_step=0.125)
    run.velocity = grid.positions * 1e-4
    return run


def test_any_integrator_writes_a_frame_that_meshio_reads():
    run = block()
    run.step(3)
    Path("frame.vtu.part").write_text("left by a run that was killed")
    run.write_vtk("frame.vtu", stress=True)
    frame = meshio.read("frame.vtu")
    assert np.array_equal(frame.points, run.grid.positions)
    assert np.array_equal(frame.point_data["displacement"], run.displacement)
    assert np.array_equal(frame.point_data["stress"][:, 4], run.stress[:, 1, 2])
    assert sorted(os.listdir()) == ["deck.yaml", "frame.vtu"]


def test_a_series_lists_only_the_frames_that_led_to_the_latest():
    name = 'Träger & <"co">_%s'
    escaped = "Träger &#38; &#60;&#34;co&#34;&#62;_%s"
    run = block()
    for step in range(4):
        if step == 1:
            run.save()
        run.write_vtk(f"{name}.pvd")
        run.step()
    run.roll_back()
    run.step()
    run.write_vtk(f"./{name}.pvd")
    times = "0", "0.125", "0.25"
    assert listed(f"{name}.pvd") == [(t, f"{escaped}_{i:06}.vtu") for i, t in enumerate(times)]
    another = block()
    another.step(2)
    another.write_vtk(f"{name}.pvd")
    assert listed(f"{name}.pvd") == [("0.25", f"{escaped}_000002.vtu")]


def test_frames_at_one_time_are_warned_of():
    run = block()
    run.write_vtk("a.pvd")
    run.relax()
    with pytest.warns(pdbond.PdbondWarning, match="a.pvd: warning: the time does not rise"):
        run.write_vtk("a.pvd")


@pytest.mark.parametrize(
    "path, options, error, words",
    [
        ("a.vtk", {}, pdbond.ArgumentError, "NAME.vtu for a frame or NAME.pvd for a series"),
        ("a\n.pvd", {}, pdbond.ArgumentError, "without control characters"),
        ("a" * 240 + ".pvd", {}, pdbond.ArgumentError, "at most 200 bytes"),
        ("a.vtu", {"bonds": True, "stress": True}, pdbond.ArgumentError, "goes with the nodes"),
        ("deck.yaml/a.vtu", {}, pdbond.FileError, "cannot write to deck.yaml"),
        ("other.pvd", {"resume": True}, pdbond.FileError, "not a series as pdbond writes them"),
    ],
)
def test_a_refused_frame_changes_no_file(path, options, error, words):
    Path("other.pvd").write_text("<VTKFile/>")
    with pytest.raises(error, match=words):
        block().write_vtk(path, **options)
    assert sorted(os.listdir()) == ["deck.yaml", "other.pvd"]
    assert Path("other.pvd").read_text() == "<VTKFile/>"


def test_the_example_with_libpdbond_io_and_without_it(tmp_path):
    example = ROOT / "docs/examples/deck_to_vtk.py"
    assert len(example.read_text().splitlines()) <= 10
    expected = summary()
    printed = python(example, "deck.yaml", "a.pvd", cwd=tmp_path)
    assert printed == f"step {expected['steps']}, state hash {expected['state_hash']}\n"
    assert listed("a.pvd")[-1][1] == f"a_{expected['steps']:06}.vtu"
    (tmp_path / "libyaml-0.so.2").touch()  # which hides the copy on this machine
    with pytest.raises(AssertionError, match="UnsupportedError: .* need libpdbond-io.*libyaml-0"):
        python(example, "deck.yaml", "a.pvd", cwd=tmp_path, LD_LIBRARY_PATH=tmp_path)


@pytest.mark.skipif(not shutil.which("gmsh"), reason="needs gmsh")
def test_both_scripts_of_the_tutorial_end_on_the_hash_of_the_command():
    examples = ROOT / "docs/examples"
    mesh = "gmsh", "-2", examples / "holed_plate.geo", "-o", "holed_plate.msh"
    subprocess.run(mesh, check=True, capture_output=True)
    deck = (examples / "holed_plate.yaml").read_text() + "calibration: discrete\n"
    Path("holed_plate.yaml").write_text(deck)
    expected = summary("output.png=false", deck="holed_plate.yaml")
    scripts = re.findall(r"```python\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.S)
    assert len(scripts) == 2
    for script in scripts:
        names = {}
        exec(script, names)
        assert f"{names['run'].state_hash:016x}" == expected["state_hash"]
        assert listed("series/nodes.pvd")[-1][1] == f"nodes_{expected['steps']:06}.vtu"
        shutil.rmtree("series")
