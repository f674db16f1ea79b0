"""The deck key `kinematics`."""

import re
from pathlib import Path

import pytest

DATA = Path(__file__).resolve().parents[1] / "data"
SPIN = (DATA / "faults" / "centroid_spin.yaml").read_text().replace("quadrature: centroid", "")
FREE = """\
model: plane_stress
horizon: 3.015
kinematics: linear
grid: {min: [0, 0], max: [24, 12], cells: [24, 12], remove: x > 14 && y > 7}
material: {density: 1, youngs_modulus: 1, criterion: none}
loads:
  - {where: x < 2 && y < 2, force: [-0.01 * t, 0]}
  - {where: x > 22 && y < 2, force: [0.01 * t, 0]}
static: {tolerance: 1e-10}
output: {png: false, nodes_csv: true}
"""


def test_the_summary_names_it(pdbond):
    assert pdbond.run(deck=FREE).summary["kinematics"] == "linear"


def test_a_turning_body_is_reported_once_and_with_its_place(pdbond):
    def warnings(*changes):
        found = pdbond.run("time.end=5", "output.png=false", *changes, deck=SPIN).summary
        return [line for line in found["warnings"] if "rotation" in line]

    (warning,) = warnings("kinematics=linear")
    assert "use finite kinematics" in warning and re.search(r"\([-\d.]+, [-\d.]+\)", warning)
    # A turn of a is wrong by a^2 / 2, which is half the critical stretch at a^2 = 0.001.
    assert 1 < 0.02 * float(re.search(r"t = ([\d.]+)", warning)[1]) / 0.001**0.5 < 1.4
    assert warnings() == []
    assert warnings("kinematics=linear", "initial.velocity=[1, 2]") == []


def test_a_free_body_under_balanced_loads_is_linear_in_them(pdbond):
    once, in_steps = (pdbond.run(f"static.increments={n}", deck=FREE) for n in (1, 4))
    for axis in "ux", "uy":
        assert in_steps.nodes[axis] == pytest.approx(once.nodes[axis], abs=1e-7)
    assert in_steps.summary["static_iterations"] < 200


def test_a_free_body_under_a_couple_has_no_equilibrium(pdbond):
    run = pdbond.run("loads.1.where=x > 22 && y > 2 && y < 4", deck=FREE)
    assert run.status == 1 and "unsupported" in run.stderr
