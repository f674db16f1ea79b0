"""Strength that varies within a material, and the toughness of joints."""

import json
from pathlib import Path

import numpy as np
import pytest

JOINT = (Path(__file__).parents[1] / "data/faults/interface_toughness.yaml").read_text()

# Every bond has the stretch 0.01 at step 0, so the log shows which thresholds are below that.
DILATED = """\
model: plane_stress
horizon: 1.1
grid: {min: [0, 0], max: [100, 100], cells: [100, 100]}
material: {density: 1, youngs_modulus: 1, critical_stretch: 0.0125}
initial: {displacement: [0.01 * x, 0.01 * y]}
time: {steps: 0}
output: {png: false}
"""


def test_a_joint_of_unlike_materials_warns_and_can_be_given_its_fracture_energy(pdbond):
    given = "interfaces=[{between: [soft, stiff], fracture_energy: 0.01}]"
    weak, tough = pdbond.run(deck=JOINT), pdbond.run(given, deck=JOINT)
    assert "only 8% of the fracture energy" in weak.stderr and "joint" not in tough.stderr
    # The joint is 40 long, and lacks the bonds that would leave the body at its two ends.
    for run, expected in (weak, 0.01 * 2 / 25), (tough, 0.01):
        released = run.history["fracture_energy"][-1]
        assert released / 40 == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize("strength", [1, 2])
def test_check_reports_the_toughness_of_each_joint(pdbond, strength):
    (pdbond.folder / "deck.yaml").write_text(JOINT)
    given = f"interfaces=[{{between: [soft, stiff], strength: {strength}}}]"
    found = json.loads(pdbond.call("check", "deck.yaml", "--set", given, "--json").stdout)
    energy = pytest.approx(0.01 * 2 / 25 * strength**2)
    assert found["interfaces"] == [{"between": ["soft", "stiff"], "fracture_energy": energy}]


def test_a_strength_factor_weakens_the_bonds_of_its_nodes(pdbond):
    run = pdbond.run("material.strength_factor='x < 3 ? 0.5 : 1'", deck=DILATED)
    assert run.summary["broken_bonds"] == 3 * 100 + 3 * 99


def test_weibull_strength_breaks_its_share_and_follows_the_seed(pdbond):
    runs = [
        pdbond.run("material.weibull_modulus=4", f"material.seed={seed}", deck=DILATED)
        for seed in (1, 1, 2)
    ]
    share = 1 - np.exp(-((0.8 * 0.906403) ** 4))  # the second number is Gamma(1 + 1/4)
    assert runs[0].summary["broken_bonds"] / 19800 == pytest.approx(share, abs=0.015)
    hashes = [run.summary["state_hash"] for run in runs]
    assert hashes[0] == hashes[1] != hashes[2]


@pytest.mark.parametrize(
    "deck, change, message",
    [
        (DILATED, "material.strength_factor=x - 1", "must be positive, got -0.5"),
        (DILATED, "material.seed=3", "needs 'weibull_modulus'"),
        (DILATED, "material.weibull_modulus=0.1", "at least 0.5"),
        (
            JOINT,
            "interfaces=[{between: [soft, stiff], strength: 1, fracture_energy: 1}]",
            "together",
        ),
    ],
)
def test_bad_input_is_refused(pdbond, deck, change, message):
    assert pdbond.run(change, deck=deck).refused(message)
