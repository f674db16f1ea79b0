"""Any Poisson's ratio, temperature and softening, through the command."""

import json
import math
from pathlib import Path

import meshio
import numpy as np
import pytest

DATA = Path(__file__).resolve().parents[1] / "data"
LAWS = "poisson", "thermal", "softening"

# A free plate. Tests of messages rely on its line numbers.
PLATE = """\
model: plane_stress
horizon: 3.015
grid: {min: [0, 0], max: [16, 10], cells: [16, 10]}
material:
  density: 1
  youngs_modulus: 1000
  fracture_energy: 0.04
static: {tolerance: 1e-11}
output: {png: false, nodes_csv: true}
"""
EXPANDS = "material.thermal_expansion=1e-5"
ALL_LAWS = (
    "material.poissons_ratio=0.2",
    "material.criterion=energy",
    "material.thermal_expansion=1e-5",
    "temperature=-40 * t * exp(-y / 9) - 3",
)


def case(name):
    return (DATA / f"law_{name}.yaml").read_text()


def check(pdbond, *changes, deck=PLATE, flags=("--json",)):
    (pdbond.folder / "deck.yaml").write_text(deck)
    done = pdbond.call("check", "deck.yaml", *flags, *(f"--set={change}" for change in changes))
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout) if flags else " ".join(done.stdout.split())


@pytest.mark.parametrize("name", ["linear", *LAWS])
def test_a_cracking_plate_matches_an_independent_program(pdbond, name):
    run = pdbond.run(deck=case(name))
    expected = np.genfromtxt(DATA / f"law_{name}.csv", delimiter=",", names=True)
    assert run.summary["broken_bonds"] > 0
    for column in ("ux", "uy"):
        error = np.abs(run.nodes[column] - expected[column]).max()
        assert error <= 1e-8 * np.abs(expected[column]).max()


@pytest.mark.parametrize(
    "name, changes", [*((name, ()) for name in LAWS), ("softening", ALL_LAWS)], ids=[*LAWS, "all"]
)
def test_a_resumed_run_has_the_same_bits(pdbond, name, changes):
    changes = *changes, "output.every=20", "output.checkpoint_every=20"
    whole = pdbond.run(*changes, deck=case(name))
    pdbond.run(*changes, "time.steps=40", deck=case(name), out="cut")
    assert (pdbond.folder / "cut/checkpoint.bin").read_bytes()[8] == 2
    resumed = pdbond.run(
        *changes, deck=case(name), out="cut", flags=("--resume", "cut/checkpoint.bin")
    )
    assert resumed.summary["state_hash"] == whole.summary["state_hash"]
    for file in "history.csv", "nodes.csv", "breaks.csv":
        assert (resumed.directory / file).read_text() == (whole.directory / file).read_text()


@pytest.mark.parametrize(
    "change, message",
    [
        ("temperature=-41 * t", "another 'temperature'"),
        ("material.poissons_ratio=0.21", "is of another problem"),
        ("material.thermal_expansion=2e-5", "is of another problem"),
        ("material.elastic_limit=5e-4", "another elastic limit"),
        ("material.softening=linear", "is of another problem"),
    ],
)
def test_a_resumed_run_keeps_its_laws(pdbond, change, message):
    changes = *ALL_LAWS, "time.steps=2", "output.checkpoint_every=2"
    pdbond.run(*changes, deck=case("softening"), out="first")
    flags = "--resume", "first/checkpoint.bin"
    assert pdbond.run(*changes, change, deck=case("softening"), flags=flags).refused(message)


@pytest.mark.parametrize("model, factor", [("plane_stress", 1), ("plane_strain", 1.1)])
@pytest.mark.parametrize("temperature", ["50", "50 * t", "50 + 0 * x", "50 * t + 0 * x"])
def test_a_free_plate_expands_without_stress(pdbond, model, factor, temperature):
    changes = f"model={model}", f"temperature={temperature}", "material.poissons_ratio=0.1"
    nodes = pdbond.run(EXPANDS, *changes, "static.increments=2", deck=PLATE).nodes
    assert np.all(nodes["temperature"] == 50)
    assert np.polyfit(nodes["x"], nodes["ux"], 1)[0] == pytest.approx(5e-4 * factor, rel=1e-8)
    assert nodes["energy_density"].max() < 1e-16


@pytest.mark.parametrize("temperature", ["-10", "-10 * t", "-10 * (1 + t) * (1 + x / 20)"])
@pytest.mark.parametrize("schedule", ["static={increments: 3}", "preload={}"])
def test_the_ledger_counts_the_work_of_cooling(pdbond, temperature, schedule):
    held = "constraints=[{where: x < 3 || x > 13, displacement: [0, 0]}]"
    dynamic = ("static=null", "time={step: 0.01, steps: 40}") if "preload" in schedule else ()
    run = pdbond.run(EXPANDS, held, f"temperature={temperature}", schedule, *dynamic, deck=PLATE)
    ledger = run.summary["ledger"]
    stored = ledger["strain_energy"] + ledger["kinetic_energy"]
    assert stored > 1e-4 and ledger["external_work"] == pytest.approx(stored, rel=1e-3)


@pytest.mark.parametrize("strain", [5e-4, 1.2e-3])
def test_the_last_lines_tell_of_softening_that_broke_no_bond(pdbond, strain):
    law = ("material.softening=linear", "material.elastic_limit=1e-3")
    run = pdbond.run(*law, f"constraints=[{{displacement: [{strain} * x * t, 0]}}]", deck=PLATE)
    assert run.summary["broken_bonds"] == 0
    assert ("bonds have softened" in run.stdout) == (strain > 1e-3)


def test_each_material_has_its_own_laws(pdbond):
    common = "density: 1, youngs_modulus: 1000, fracture_energy: 0.04"
    materials = (
        f"materials=[{{name: a, {common}, poissons_ratio: 0.1, thermal_expansion: 1e-5}},"
        f"{{name: b, where: x > 8, {common}, softening: linear, elastic_limit: 2e-3}}]"
    )
    run = pdbond.run("material=null", materials, "temperature=20", deck=PLATE)
    keys = "poissons_ratio", "thermal_expansion", "softening", "elastic_limit"
    found = [[material[key] for key in keys] for material in run.summary["materials"]]
    assert found == [[0.1, 1e-5, "none", None], [1 / 3, 0, "linear", 2e-3]]
    uy = run.nodes["uy"].reshape(10, 16)
    left, right = (uy[-1] - uy[0])[[0, -1]] / 9
    assert left == pytest.approx(2e-4, rel=0.1) and abs(right) < 2e-5


def test_files_have_a_temperature_only_if_a_material_expands(pdbond):
    solid = (
        "model=3d",
        "grid={min: [0, 0, 0], max: [6, 6, 6], cells: [6, 6, 6]}",
        "output={png: false, stress: true, vtk: true}",
        "static=null",
        "time={step: 0.01, steps: 2}",
    )
    run = pdbond.run(*solid, EXPANDS, "temperature=x + 2 * z * t", deck=PLATE)
    nodes = run.nodes
    assert list(nodes)[-2:] == ["sxy", "temperature"]
    assert nodes["temperature"] == pytest.approx(nodes["x"] + 0.04 * nodes["z"], rel=1e-14)
    frame = meshio.read(run.directory / "nodes_000002.vtu").point_data
    assert np.array_equal(frame["temperature"].ravel(), nodes["temperature"])
    plain = pdbond.run(*solid, deck=PLATE)
    assert "temperature" not in plain.nodes
    assert "temperature" not in meshio.read(plain.directory / "nodes_000002.vtu").point_data


@pytest.mark.parametrize(
    "material, rest, message",
    [
        (
            "poissons_ratio: 0.5",
            "",
            "8:3: material.poissons_ratio: poissons_ratio must be above -1 and below 0.5",
        ),
        (
            "poissons_ratio: -1",
            "",
            "8:3: material.poissons_ratio: poissons_ratio must be above -1 and below 0.5",
        ),
        ("thermal_expansion: hot", "", "8:3: material.thermal_expansion: must be a number"),
        ("softening: cubic", "", "8:3: material.softening: unknown value 'cubic'"),
        ("softening: linear", "", "8:3: material.softening: needs 'tensile_strength' or"),
        ("tensile_strength: 1", "", "8:3: material.tensile_strength: needs 'softening: linear'"),
        ("softening: none;elastic_limit: 1", "", "9:3: material.elastic_limit: needs 'softening"),
        ("softening: linear;elastic_limit: 0", "", "9:3: material.elastic_limit: must be positive"),
        ("softening: linear;elastic_limit: 1;tensile_strength: 1", "", "cannot be given together"),
        (
            "softening: linear;elastic_limit: 1;criterion: none",
            "",
            "8:3: material.softening: needs a criterion",
        ),
        (
            "softening: linear;elastic_limit: 1",
            "calibration: griffith",
            "8:3: material.softening: cannot go with",
        ),
        ("beta: 1", "temperature: 1", "11:1: temperature: has no effect"),
        ("thermal_expansion: 0", "temperature: 1", "11:1: temperature: has no effect"),
        ("thermal_expansion: 0.01", "temperature: z", "11:1: temperature: uses z"),
        (
            "thermal_expansion: 0.01",
            "temperature: sqrt(x - 2)",
            "11:1: temperature: must be finite",
        ),
        (
            "thermal_expansion: -0.01",
            "temperature: 10 * x",
            "11:1: temperature: must be between -100 and 100",
        ),
    ],
)
def test_bad_decks_are_refused_with_their_line(pdbond, material, rest, message):
    lines = "".join(f"  {line}\n" for line in material.split(";"))
    assert pdbond.run(deck=PLATE.replace("static:", f"{lines}static:") + rest).refused(message)


def test_a_temperature_that_leaves_its_range_ends_the_run(pdbond):
    run = pdbond.run("temperature=1e6 * t", deck=case("thermal"))
    assert run.status == 2 and "must be between -80000 and 80000" in run.stderr
    assert "t = 0.09" in run.stderr


def test_check_gives_the_constants_on_the_grid(pdbond):
    law = "poissons_ratio=0.2", "softening=bilinear", "tensile_strength=0.3", "criterion=energy"
    law = [f"material.{key}" for key in law]
    found = check(pdbond, *law, "calibration=discrete")
    assert found["effective_poissons_ratio"] == pytest.approx([0.2, 0.2], abs=1e-6)
    assert found["effective_tensile_strength"] == pytest.approx([0.3, 0.3], rel=1e-2)
    assert found["advice"] == found["warnings"] == [] and found["toughness"] is None
    table = check(pdbond, *law, flags=())
    assert "softening bilinear" in table and "effective Poisson's ratio 0.18" in table
    assert "Poisson's ratio is 0.016 too low. 'calibration: discrete' mends that." in table
    assert "griffith" not in table


def test_check_blames_the_criterion_and_not_the_grid(pdbond):
    law = "poissons_ratio=0.2", "softening=linear", "elastic_limit=1e-3"
    found = check(pdbond, *(f"material.{key}" for key in law), "calibration=discrete")
    (advice,), (warning,) = found["advice"], found["warnings"]
    assert advice["text"].startswith("At this Poisson's ratio")
    assert "133%" in advice["text"] and "133%" in warning  # 1 / (1 + gamma), with gamma = -1/4


def criteria(pdbond, flags):
    given = "--model plane_strain --horizon 2 --youngs-modulus 1000 --fracture-energy 0.01 "
    return pdbond.call("criteria", *(given + flags).split())


def test_criteria_gives_the_closed_forms(pdbond):
    flags = "--poissons-ratio 0.1 --thermal-expansion 1e-5 --temperature -30 --length 0.5 "
    flags += "--softening linear --elastic-limit 1e-4"
    found = json.loads(criteria(pdbond, flags + " --json").stdout)
    gamma, c = -0.6 / 1.6, 48 * (1000 * 1.25 / 1.1) / (5 * math.pi * 2**3)
    s0_squared, sc_squared = 0.01 / (4 * c) / (1 + gamma), 2 * (0.03 / 16) / (c * 0.5)
    expected = {
        "mean_stretch_weight": gamma,
        "micromodulus": c,
        "critical_stretch": math.sqrt(s0_squared),
        "thermal_strain": -3.3e-4,
        "final_stretch": s0_squared / 1e-4,
    }
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-12)
    bond = {
        "length": 0.5,
        "critical_stretch": math.sqrt(sc_squared / (1 + gamma)),
        "ratio": math.sqrt(1.5 / 0.5),  # the crossover is at 3/4 of the horizon
        "final_stretch": sc_squared / 1e-4,
    }
    assert found["bonds"] == [pytest.approx(bond, rel=1e-12)]
    table = " ".join(criteria(pdbond, flags).stdout.split())
    assert (
        "thermal strain -0.00033" in table and f"final stretch sf {s0_squared / 1e-4:.6g}" in table
    )
    assert "only where the strain is equal in all directions" in table


@pytest.mark.parametrize(
    "flags, message",
    [
        ("--poissons-ratio 0.5", "above -1 and below 0.5"),
        ("--temperature 1", "needs --thermal-expansion"),
        ("--temperature 1e200 --thermal-expansion 1e200", "overflows"),
        ("--softening linear", "needs --tensile-strength or --elastic-limit"),
        ("--tensile-strength 1", "needs --softening"),
        ("--softening linear --elastic-limit -1", "must be positive"),
    ],
)
def test_criteria_refuses(pdbond, flags, message):
    done = criteria(pdbond, flags)
    assert done.returncode == 2 and message in done.stderr


@pytest.mark.parametrize(
    "name, change, said",
    [
        ("poisson", "time.steps=60", "depends on the mean stretch"),
        ("softening", "time.steps=8", "can differ where bonds have softened"),
        ("softening", "time.steps=100", "energy released by softening and breaks"),
    ],
)
def test_the_report_predicts_only_what_holds(pdbond, name, change, said):
    done = pdbond.call("compare", DATA / f"law_{name}.yaml", "-o", "out", "--set", change)
    assert done.returncode == 0, done.stderr
    page = (pdbond.folder / "out/report.html").read_text()
    assert said in page
    assert "order predicted" not in page and "runs are the same" not in page
