"""Quadrature, calibration, materials, cuts and grid files."""

import itertools
import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

SOFT = "{name: soft, density: 1, youngs_modulus: 1, critical_stretch: 0.02}"
HARD = "{name: 'ha\"rd', where: x > 0, density: 3, youngs_modulus: 4, critical_stretch: 0.03}"
TWO = ("material=null", f"materials=[{SOFT}, {HARD}]")
STILL = ("notches=null", "loads=null", "no_fail=null", "time.steps=0")
POINTS = [(-1.95 + 0.1 * i, -0.95 + 0.1 * j) for j in range(20) for i in range(40)]
# The offsets of the bonds that cross a plane x = const, with the number of each in a row.
ACROSS = [(i, j) for i in (1, 2, 3) for j in range(-3, 4) if i * i + j * j <= 9]
CROSSING = sum(i * (20 - abs(j)) for i, j in ACROSS)


def write_points(path, volume, scale=1):
    path.parent.mkdir(exist_ok=True)
    rows = [f"{x * scale!r},{y * scale!r},{volume!r}\n" for x, y in POINTS]
    path.write_text("x,y,volume\n" + "".join(rows))


@pytest.mark.parametrize("name", ["partial_inclined_notch", "centroid_cubic_plane_strain"])
def test_decks_match_pdmatlab2d(pdbond, example, name):
    nodes = pdbond.run("output.png=false", deck=example(f"{name}.yaml")).nodes
    text = (Path(__file__).resolve().parents[1] / "data" / f"{name}.csv").read_text()
    header, *rows = [line for line in text.splitlines() if not line.startswith("#")]
    for column, expected in zip(header.split(","), np.loadtxt(rows, delimiter=",").T):
        assert np.abs(nodes[column] - expected).max() <= 1e-8 * np.abs(expected).max(), column


def test_effective_constants(pdbond):
    exact = pdbond.run(*STILL, "calibration=discrete").summary
    assert exact["effective_youngs_modulus"] == approx([1, 1], rel=1e-10)
    assert exact["effective_fracture_energy"] == approx([5e-5, 5e-5], rel=1e-10)
    # What the bonds across a plane hold at s0, for each unit of its length.
    c, s0 = 9 / (math.pi * 0.3**3), math.sqrt(4 * math.pi * 5e-5 / (9 * 0.3))
    held = sum(i * c * s0**2 * 0.1 * math.hypot(i, j) / 2 * 0.1**3 for i, j in ACROSS)
    assert pdbond.run(*STILL).summary["effective_fracture_energy"] == approx([held, held])


@pytest.mark.parametrize("strength, critical", [(None, 0.02), (0.5, 0.01), (".inf", None)])
def test_an_interface_breaks_at_its_strength(pdbond, strength, critical):
    interfaces = f"[{{between: ['ha\"rd', soft], strength: {strength}}}]" if strength else "null"
    gap = 0.0035
    opened = f'initial.displacement=["x > 0 ? {gap} : 0", 0]'
    summary = pdbond.run(*STILL, *TWO, f"interfaces={interfaces}", opened).summary
    expected = sum(
        i * (20 - abs(j))
        for i, j in ACROSS
        if critical and math.hypot(i + 10 * gap, j) / math.hypot(i, j) - 1 >= critical
    )
    assert summary["broken_bonds"] == expected
    assert [(m["name"], m["nodes"]) for m in summary["materials"]] == [
        ("soft", 400),
        ('ha"rd', 400),
    ]
    assert summary["materials"][1]["micromodulus"] == approx(9 * 4 / (math.pi * 0.3**3))


def test_each_node_has_the_density_of_its_material(pdbond):
    ledger = pdbond.run(*STILL, *TWO, "initial.velocity=[x > 1, 0]").summary["ledger"]
    assert ledger["kinetic_energy"] == approx(3 * 2 / 2)


@pytest.mark.parametrize(
    "cut, count",
    [
        ("{where: x1 < 0 && x2 > 0}", CROSSING),
        ("{where: x2 < 0 && x1 > 0}", CROSSING),
        ("{where: y1 > 0.9 && y2 > 0.9}", 39 + 38 + 37),
        ("{pairs: [[0, 1], [40, 0], [1, 0]]}", 2),
    ],
)
def test_cuts(pdbond, cut, count):
    assert pdbond.run(*STILL, f"cuts=[{cut}]").summary["notched_bonds"] == count


def test_a_cut_in_3d(pdbond):
    grid = "grid={min: [0, 0, 0], max: [0.4, 0.4, 0.4], cells: [4, 4, 4]}"
    run = pdbond.run(*STILL, "model=3d", grid, "cuts=[{where: z2 < 0.1 && z1 > 0.2}]")
    pairs = itertools.product(itertools.product(range(4), repeat=3), repeat=2)
    count = sum(a[2] == 0 and b[2] >= 2 and math.dist(a, b) <= 3 for a, b in pairs)
    assert run.summary["notched_bonds"] == count


@pytest.mark.parametrize("detect, kind", [("true", "lattice"), ("false", "cloud")])
def test_a_point_file_gives_the_run_of_its_lattice(pdbond, detect, kind):
    write_points(pdbond.folder / "mm.csv", 0.01 * 0.25 * 1e9, scale=1000)
    loads = 'loads=[{where: abs(y) > 0.9, body_force: [0, "0.06 * sign(y)"]}]'
    common = (loads, "thickness=0.25", "output.nodes_csv=true")
    expected = pdbond.run(*common)
    run = pdbond.run(*common, f"grid={{file: mm.csv, scale: 1e-3, detect_lattice: {detect}}}")
    assert run.summary["grid"] == kind
    assert run.summary["broken_bonds"] == expected.summary["broken_bonds"] > 0
    assert run.nodes["uy"] == approx(expected.nodes["uy"], abs=1e-10)


def test_sets_and_paths_from_the_deck(pdbond):
    folder = pdbond.folder / "case"
    write_points(folder / "points.csv", 0.01)
    (folder / "corner.txt").write_text("1\n2\n41\n")
    (folder / "deck.yaml").write_text(pdbond.deck)
    sets = [
        *STILL,
        "grid={file: points.csv, format: csv, sets: {corner: corner.txt, other: corner.txt}}",
        "constraints=[{set: corner, velocity: [1, null]}]",
        "output.nodes_csv=true",
    ]
    arguments = ["run", "case/deck.yaml", "--threads=1", *(f"--set={s}" for s in sets)]
    wrong = pdbond.call(*arguments, "--set=no_fail={set: cornr}")
    assert wrong.returncode == 2
    assert "unknown set 'cornr'; did you mean 'corner'? Expected corner or other" in wrong.stderr
    assert pdbond.call(*arguments).returncode == 0
    nodes = np.genfromtxt(pdbond.folder / "deck-results/nodes.csv", delimiter=",", names=True)
    assert list(np.flatnonzero(nodes["vx"])) == [0, 1, 40]


@pytest.mark.parametrize(
    "sets, message",
    [
        (["calibration=discreet"], "did you mean 'discrete'"),
        (["surface_correction=yes"], "expected none, volume or energy"),
        ([f"materials=[{SOFT}]"], "materials: cannot be given together with 'material'"),
        (["material=null", f"materials=[{HARD}]"], "node 0 at (-1.95, -0.95) is in no material"),
        ([*TWO, "materials.1.name=soft"], "materials[1].name: another material is named 'soft'"),
        (["interfaces=[]"], "interfaces: needs 'materials'"),
        ([*TWO, "interfaces=[{between: [soft, sift], strength: 1}]"], "did you mean 'soft'"),
        ([*TWO, "interfaces=[{between: [soft, soft], strength: 1}]"], "two different materials"),
        (["cuts=[{pairs: [[0, 20]]}]"], "cuts[0].pairs: "),
        (["cuts=[{pairs: [0, 1]}]"], "cuts[0].pairs[0]: must be a list of 2 node ids"),
        (["cuts=[{where: x > 0}]"], "cuts[0].where: picks bonds"),
        (["cuts=[{where: z1 > 0}]"], "the model is 2D"),
        (["no_fail=x1 > 0"], "only 'cuts' has"),
        (["no_fail={set: top}"], "unknown set 'top'; the grid has none"),
        (["grid.file=a.csv"], "grid.min: cannot be given together with 'file'"),
        (["grid.scale=2"], "grid.scale: is only for a grid with a 'file'"),
        (["grid={file: a.csv}"], "No such file"),
        (["grid={file: a.csv, format: gmesh}"], "did you mean 'gmsh'"),
    ],
)
def test_bad_bodies(pdbond, sets, message):
    assert pdbond.run(*sets).refused(message)
