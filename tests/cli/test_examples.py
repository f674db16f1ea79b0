"""Runs every deck in docs/examples, and measures its physics as docs/validation.md does."""

import math
from pathlib import Path

import numpy as np
import pytest
import validation

DOCS = Path(__file__).resolve().parents[2] / "docs"

MEASURED = {"wave", "kirsch", "kalthoff_winkler", "shattered_disc"}
MEASURED |= {"slow_strip", "double_cantilever", "notched_plate"}  # by test_slow_cracks.py
MEASURED |= {
    "bimetal_strip",
    "softening_bar",
    "concrete_beam",
    "quenched_plate",
}  # by test_real_materials.py
MESHED = {"holed_plate"}  # test_tutorial.py makes its mesh and runs it.
OTHERS = sorted({deck.stem for deck in (DOCS / "examples").glob("*.yaml")} - MEASURED - MESHED)
COARSER = {"plate_3d": ("grid.cells=[200, 80, 4]", "horizon=1.5e-3")}


@pytest.fixture
def run(study, capfd):
    def checked(deck, *changes, warning=None):
        result = study.run(deck, deck, *changes)
        lines = capfd.readouterr().err.splitlines()
        assert [warning in line for line in lines] == [True] if warning else not lines
        return result

    return checked


@pytest.mark.parametrize("deck", OTHERS)
def test_deck_starts(pdbond, deck):
    path = DOCS / "examples" / f"{deck}.yaml"
    short = "static.increments=1" if "\nstatic:" in path.read_text() else "time={steps: 1}"
    changes = [f"--set={change}" for change in (short, *COARSER.get(deck, ()))]
    process = pdbond.call("run", path, "--threads=1", "--quiet", *changes)
    assert (process.returncode, process.stderr) == (0, "")
    assert (pdbond.folder / f"{deck}-results" / "summary.json").exists()


def test_waves_travel_at_the_speeds_of_elasticity(run):
    result = run("wave")
    # Plane stress with ν = 1/3: c² is 9E/8ρ for pressure and 3E/8ρ for shear.
    for component, eighths in (("ux", 9), ("uy", 3)):
        speed = math.sqrt(eighths / 8 * 70e9 / 2700)
        assert validation.pulse_speed(result, component) == pytest.approx(speed, rel=1e-4)
        line = result.mid_line()
        pulse = 0.5e-6 * np.exp(-(((line["x"] - speed * 18e-6) / 0.015) ** 2))
        assert np.abs(line[component] - pulse).max() < 0.03 * 0.5e-6


def test_stress_beside_a_hole_is_kirschs(run):
    line = run("kirsch", "grid.cells=[200, 200]", "horizon=3e-3").mid_line()
    q = (0.01 / line["x"]) ** 2
    ratio = line["syy"] / (1e6 * (1 + q / 2 + 1.5 * q**2))
    # The finite plate adds about 3%, and the surface more within two horizons of the hole.
    assert ratio[(line["x"] > 0.016) & (line["x"] < 0.05)] == pytest.approx(1, abs=0.05)
    assert ratio[line["x"] < 0.016] == pytest.approx(1, abs=0.15)


def test_hole_deforms_as_in_an_infinite_plate(run):
    result = run("kirsch", *validation.infinite_plate(0.04, 120))
    stress_error, _, narrowing, lengthening = validation.hole_figures(result)
    assert abs(stress_error) < 0.06
    assert (narrowing, lengthening) == pytest.approx((1, 1), abs=0.02)


@pytest.mark.parametrize("criterion", validation.CRITERIA)
def test_kalthoff_winkler_cracks_run_at_about_70_degrees(run, criterion):
    coarser = "grid.cells=[160, 320]", "horizon=1.875e-3"
    result = run("kalthoff_winkler", f"material.criterion={criterion}", *coarser)
    for side in (1, -1):
        assert validation.crack_angle(result, side, 0.05, 0.06) == pytest.approx(70, abs=5)


def test_ball_shatters_the_disc_and_pays_for_it(run):
    coarser = "grid.cells=[40, 40, 3]", "horizon=3e-3"
    result = run("shattered_disc", *coarser, warning="thinner than the horizon")
    sizes = np.bincount(validation.fragments(result)) / result.summary["nodes"]
    assert np.count_nonzero(sizes > 0.01) >= 3
    history = result.table("history.csv")
    assert history["contact_energy"].max() > 0
    assert validation.imbalance(history) < 0.01
    assert history["external_work"][-1] == pytest.approx(validation.ball_loss(result), rel=1e-3)
