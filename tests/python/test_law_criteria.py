"""pdbond.criteria at any Poisson's ratio, with thermal strain and with softening."""

import numpy as np
import pdbond
import pytest
from pdbond import criteria
from pytest import approx

RATIOS = np.array([0, 0.22, 0.4])


def test_the_state_based_solid():
    solid = {"model": "3d", "poissons_ratio": RATIOS}
    bulk = criteria.convert_stiffness(7, "youngs_modulus", "bulk_modulus", moment=4, **solid)
    assert bulk == approx(7 / (3 - 6 * RATIOS))
    c = criteria.convert_stiffness(7, "youngs_modulus", "micromodulus", moment=4, **solid)
    assert c == approx(15 * 7 / (1 + RATIOS) / (16 * np.pi))
    bonds = {"horizon": 2, "moment": 32 / 5, "micromodulus": c}
    s0 = criteria.convert_toughness(3, "fracture_energy", "critical_stretch", **bonds, **solid)
    assert s0**2 == approx(5 * 3 / (9 * bulk * 2))
    assert criteria.mean_stretch_weight(RATIOS, model="3d") == approx(
        (12 * RATIOS - 3) / (5 - 10 * RATIOS)
    )


def test_thermal_strain():
    assert criteria.thermal_strain([10, -20], model="plane_strain", thermal_expansion=1e-3) == (
        approx([0.0125, -0.025])
    )


def test_softening():
    law = {"elastic_limit": 0.002, "critical_stretch": 0.01}
    assert criteria.softening_final_stretch("linear", **law) == approx(0.05)
    assert criteria.softening_force("linear", [0.001, 0.026, 0.06], **law) == approx(
        [0.001, 0.001, 0]
    )
    plastic = {"softening": "linear", "youngs_modulus": 5, "critical_stretch": 1}
    assert criteria.convert_strength(
        1e-4, "elastic_limit", "tensile_strength", model="plane_stress", **plastic
    ) == approx(1.5 * 5e-4, rel=2e-3)


@pytest.mark.parametrize(
    ("value", "ratio", "words"),
    [(1, 0.5, "above -1 and below 0.5"), (-3, 0.1, "got -3$"), ([1, 2], RATIOS, "broadcast")],
)
def test_errors(value, ratio, words):
    with pytest.raises(pdbond.ArgumentError, match=words):
        criteria.convert_stiffness(
            value, "youngs_modulus", "micromodulus", model="3d", moment=1, poissons_ratio=ratio
        )
