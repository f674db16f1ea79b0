"""The examples of Poisson's ratio, temperature and softening agree with docs/validation.md."""

import math

import numpy as np
import pytest
from materials import bar_work, curvature_error, load_and_opening, wave_errors


@pytest.mark.parametrize(("model", "ratio"), [("plane_stress", 0), ("plane_strain", 0.45)])
def test_waves_have_the_speeds_of_elasticity(study, model, ratio):
    assert wave_errors(study, model, ratio) == pytest.approx([0, 0], abs=1e-3)


def test_a_bimetal_strip_bends_as_timoshenko_says(study):
    assert abs(curvature_error(study, 32)) < 0.005


def test_pulling_a_bar_apart_spends_its_fracture_energy(study):
    assert bar_work(study) == pytest.approx((1, 1), abs=0.05)


def test_the_concrete_beam_peaks_within_a_tenth_of_the_measured_range(study):
    changes = "constraints.1.displacement=[null, -3.6e-5 * t]", "static.increments=12"
    load, opening = load_and_opening(study.run("concrete_beam", "beam", *changes))
    assert 680 < np.interp(0.01, opening, load) < 747
    assert 933 < load.max() < 1.1 * 1114
    assert load[-1] < 0.97 * load.max()


def test_a_chilled_edge_has_the_stress_of_beam_theory(study):
    """A free beam keeps only what is not linear in its thermal strain."""
    changes = "static={increments: 1}", "material.fracture_energy=1e6", "output.stress=true"
    nodes = study.run("quenched_plate", "plate", *changes).nodes
    column = np.abs(nodes["x"] - 0.00605) < 1e-5
    y, erfc = nodes["y"][column], np.vectorize(math.erfc)
    chill = 300 * (erfc(y / 0.002) - np.exp(1600 * y + 2.56) * erfc(y / 0.002 + 1.6))
    exact = 370e9 * 7.5e-6 * (chill - np.polyval(np.polyfit(y, chill, 1), y))
    assert np.abs(nodes["sxx"][column] - exact)[3:-3].max() < 0.05 * exact.max()
