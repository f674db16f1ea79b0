"""Any number of ranks gives the files of the serial run."""

import csv
import itertools
import random

import pytest
from launch import ROOT, assert_as_serial, lasting, run, summary, warnings

RANKS = (1, 2, 3, 4, 7)

# On 7 ranks a part is under three cells thick, and so thinner than the horizon.
BLOCK = (
    "model=3d",
    "grid={min: [-0.8, -0.6, -0.3], max: [0.8, 0.6, 0.3], cells: [16, 12, 6]}",
    "notches=[[[-1, 0, -1], [0, 0, -1], [0, 0, 1], [-1, 0, 1]]]",
    "no_fail=abs(y) > 0.4",
    "loads=[{face: ymax, traction: [0, 8e-3, 0]}, {face: ymin, traction: [0, -8e-3, 0]}]",
    "time={step: 0.04, steps: 100}",
)


def cloud(folder, cells):
    """Jittered and shuffled points about the origin, 0.1 apart."""
    chance = random.Random(1)
    points = [
        [0.1 * (i + 0.5 - n / 2 + chance.uniform(-0.2, 0.2)) for i, n in zip(index, cells)]
        for index in itertools.product(*map(range, cells))
    ]
    chance.shuffle(points)
    with open(folder / "points.csv", "w") as file:
        writer = csv.writer(file)
        writer.writerow([*"xyz"[: len(cells)], "volume"])
        writer.writerows([*point, 0.1 ** len(cells)] for point in points)
    return f"grid={{file: {folder / 'points.csv'}}}"


def test_plate(deck):
    assert_as_serial(deck, RANKS)


def test_block(deck):
    assert_as_serial(deck, RANKS, *BLOCK)


def test_cloud_in_2d(deck):
    assert_as_serial(deck, RANKS, cloud(deck.parent, (48, 32)))


def test_cloud_in_3d(deck):
    assert_as_serial(deck, RANKS, *BLOCK, cloud(deck.parent, (16, 12, 6)))


def test_more_ranks_than_the_body_can_use(deck):
    grid = "grid={min: [0, 0], max: [0.5, 0.4], cells: [5, 4]}"
    assert_as_serial(deck, [7], grid, "notches=[]", "no_fail=null", "loads[0].traction=[0, 0.1]")


FEATURES = {
    "conditions": (
        "grid.remove=(x - 1)^2 + (y - 0.5)^2 < 0.1",
        "initial={displacement: [0, 1e-3 * y], velocity: [1e-4 * x, 0]}",
        "damping=0.05",
        "constraints=[{name: grip, where: x > 2.2, displacement: [1e-3 * t, null]}]",
        "loads=[{name: pull, face: xmin, force: [-1e-2, 0]},"
        " {name: wind, where: x > 1, body_force: [0, 2e-2 * sin(t * y)]}]",
        "cuts=[{pairs: [[23, 24], [16, 15], [0, 1], [46, 47]]},"
        " {where: x1 < 2 && x2 > 2 && y1 > 1}]",
    ),
    "materials": (
        "material=null",
        "materials=[{name: a, density: 2, youngs_modulus: 1, fracture_energy: 5e-5},"
        " {name: b, where: x > 1.2, density: 3, youngs_modulus: 2, fracture_energy: 9e-5}]",
        "interfaces=[{between: [a, b], strength: 0.5}]",
        "surface_correction=energy",
        "calibration=discrete",
        "quadrature=centroid",
    ),
    "griffith": ("calibration=griffith",),
    "linear": ("kinematics=linear", "grid.remove=(x - 1)^2 + (y - 0.5)^2 < 0.1"),
    "impactor": (
        "loads=[]",
        "no_fail=null",
        "surface_correction=volume",
        "time={steps: 150}",
        "impactors=[{name: ball, shape: sphere, position: [0.8, 2.1], radius: 0.5,"
        " velocity: [0, -0.1], mass: 3}]",
    ),
    "static": (
        "time=null",
        "static={increments: 2, tolerance: 1e-3}",
        "grid={min: [-1.2, -0.8], max: [1.2, 0.8], cells: [24, 16]}",
        "no_fail=abs(y) > 0.4 || x > 0.4",
        "loads=[]",
        "constraints=[{where: y < -0.6, displacement: [0, 0]},"
        " {name: grip, where: y > 0.6, displacement: [0, 0.02 * t]}]",
    ),
}


FEATURES["gradual"] = (*FEATURES["static"], "static.breaking=gradual")
FEATURES["preload"] = (
    "preload={}",
    "loads[0].traction=[0, 5e-4]",
    "loads[1].traction=[0, -5e-4 - 3e-3 * t]",
)


@pytest.mark.parametrize("name", FEATURES)
def test_features(deck, name):
    assert_as_serial(deck, [3], *FEATURES[name])


@pytest.mark.parametrize("name", ["poisson", "thermal", "softening"])
def test_laws(deck, name):
    deck.write_text((ROOT / f"tests/data/law_{name}.yaml").read_text())
    assert_as_serial(deck, [2])


def test_all_laws_in_a_static_run(deck):
    law = "poissons_ratio=0.2", "criterion=energy", "thermal_expansion=1e-3"
    law += "softening=linear", "tensile_strength=6e-3"
    changes = *(f"material.{key}" for key in law), "temperature=-3 - x"
    assert_as_serial(deck, [2], *FEATURES["static"], *changes)


@pytest.mark.parametrize("temperature", ["sqrt(x + 2)", "x > 2 ? 1e9 : 0", "x > 2 ? 1e9 * t : 0"])
def test_a_temperature_that_is_bad_on_one_rank(deck, temperature):
    changes = "material.thermal_expansion=1e-3", f"temperature='{temperature}'"
    assert run(deck, 2, *changes, status=2).stderr.count("temperature: must be") == 1


def test_the_last_rank_touches_the_first(deck):
    """The right half starts just left of the left one, and flies at it."""
    thrown = "{displacement: ['x > 0 ? -4.85 : 0', 0], velocity: ['x > 0 ? 0.05 : 0', 0]}"
    changes = ("contact=true", "loads=[]", "no_fail=null", "time={steps: 60}", f"initial={thrown}")
    out = assert_as_serial(deck, [2, 7], "notches=[[[0, -2], [0, 2]]]", *changes).out
    with open(out / "history.csv") as file:
        assert max(float(row["contact_energy"]) for row in csv.DictReader(file)) > 0


def test_sets_are_in_global_ids(deck):
    nodes = deck.parent / "some.txt"
    nodes.write_text("\n".join(str(n) for n in range(3, 1500, 97)))
    grid = cloud(deck.parent, (48, 32))
    held = "constraints=[{name: pins, set: some, displacement: [0, 0]}]"
    sets = f"grid.sets={{some: {nodes}}}"
    assert_as_serial(deck, [3], grid, sets, held, "calibration=discrete")


def test_only_what_is_empty_on_all_ranks_gets_a_warning(deck):
    loads = "loads=[{where: x > 2.2, body_force: [1, 0]}, {where: x > 9, body_force: [1, 0]}]"
    cuts = "cuts=[{where: x1 > 2.2 && y1 > 1.4}, {where: x1 > 9}]"
    notches = "notches=[[[2, 0], [2.4, 0]], [[8, 0], [9, 0]]]"
    given = warnings(assert_as_serial(deck, [3], loads, cuts, notches))
    assert len([line for line in given if line.startswith("--set")]) == 3


def test_the_papers_first_breaks(deck):
    """Seleson, Stinga and Vaughan, arXiv:2602.12061: 91 bonds in eight runs."""
    deck.write_text((ROOT / "docs/examples/plate.yaml").read_text())
    with open(ROOT / "tests/data/first_breaks.csv") as file:
        rows = list(csv.DictReader(line for line in file if not line.startswith("#")))
    assert len(rows) == 91
    for alpha, criterion in sorted({(row["alpha"], row["criterion"]) for row in rows}):
        own = [row for row in rows if (row["alpha"], row["criterion"]) == (alpha, criterion)]
        expected = sorted(break_of(row, from_the_top) for row in own)
        sets = (f"material.alpha={alpha}", f"material.criterion={criterion}")
        end = (f"time.steps={expected[-1][0]}", "output={png: false, every: 5000}")
        out = run(deck, 3, *sets, *end, out=f"{criterion}{alpha}").out
        with open(out / "breaks.csv") as file:
            assert list(map(break_of, csv.DictReader(file))) == expected


def from_the_top(node):
    row, column = divmod(int(node) - 1, 300)
    return (119 - row) * 300 + column


def break_of(row, number=int):
    return int(row["step"]), *sorted((number(row["node_a"]), number(row["node_b"])))


def test_statics_with_several_coarse_levels(deck):
    """The free plate is too large for a direct coarse solve, and its crack is pressed shut."""
    sets = ("time=null", "static={tolerance: 1e-6}", "grid.cells=[144, 144]", "horizon=0.1005")
    sets += ("loads[0].traction=[0, -1e-4]", "loads[1].traction=[0, 1e-4]", "contact=true")
    serial = run(deck, 0, *sets)
    assert 0 < summary(serial.out)["static_iterations"] < 400
    assert lasting(run(deck, 3, *sets).out) == lasting(serial.out)
