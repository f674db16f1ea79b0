"""pdbond.criteria and Material against the closed forms of arXiv:2602.12061."""

import numpy as np
import pdbond
import pytest
from bodies import HORIZON, material
from pdbond import criteria
from pytest import approx

ALPHAS = np.array([0, 1, 2.0])


def test_arrays_broadcast_and_scalars_stay_scalars():
    lengths = np.array([[0.5], [2.0]])
    assert criteria.influence_value("power", lengths, horizon=3, alpha=ALPHAS) == approx(
        lengths**-ALPHAS
    )
    value = criteria.influence_value("linear", 1, horizon=4, beta=2)
    assert isinstance(value, float) and value == 1.5
    assert criteria.influence_value("linear", [], horizon=4).shape == (0,)
    with pytest.raises(pdbond.ArgumentError, match="broadcast"):
        criteria.influence_value("power", [1, 2], horizon=3, alpha=ALPHAS)
    with pytest.raises(pdbond.ArgumentError, match="^length: "):
        criteria.influence_value("power", [1, -2], horizon=3)
    with pytest.raises(TypeError, match="^order: "):
        criteria.influence_moment("constant", 2.5, horizon=3)


def test_constants_in_plane_stress():
    e, g, h, delta = 72e9, 3.8, 0.5, 1e-3
    m2, m3 = criteria.influence_moment("power", [[2], [3]], horizon=delta, alpha=ALPHAS)
    common = {"model": "plane_stress", "thickness": h}
    c = criteria.convert_stiffness(e, "youngs_modulus", "micromodulus", moment=m2, **common)
    assert c == approx(3 * (3 - ALPHAS) * e / (np.pi * h * delta ** (3 - ALPHAS)))
    common.update(horizon=delta, moment=m3, micromodulus=c)
    s0 = criteria.convert_toughness(g, "fracture_energy", "critical_stretch", **common)
    assert s0**2 == approx((4 - ALPHAS) * np.pi * g / (3 * (3 - ALPHAS) * e * delta))
    wc = criteria.convert_toughness(g, "fracture_energy", "critical_energy_density", **common)
    assert wc == approx(3 * g / (2 * h * delta**3))


@pytest.mark.parametrize("dimension", [2, 3])
def test_bonds(dimension):
    xi, eta = np.random.default_rng(1).normal(size=(2, dimension, 5)).transpose(0, 2, 1)
    omega, length, now = (
        np.arange(1, 6),
        np.linalg.norm(xi, axis=1),
        np.linalg.norm(xi + eta, axis=1),
    )
    s, constants = now / length - 1, {"micromodulus": 7, "omega": omega}
    assert criteria.bond_stretch(xi, eta) == approx(s)
    assert criteria.bond_stretch(xi[0], eta[0]) == approx(s[0])
    assert criteria.bond_stretch(xi[:, None], eta).diagonal() == approx(s)
    force = (7 * omega * s / now)[:, None] * (xi + eta)
    assert criteria.bond_force(xi, eta, **constants) == approx(force)
    assert criteria.bond_energy(length, s, **constants) == approx(3.5 * omega * s**2 * length)
    assert criteria.bond_critical_stretch(length, 2, **constants) == approx(
        np.sqrt(4 / (7 * omega * length))
    )
    with pytest.raises(pdbond.ArgumentError, match="^xi, eta: "):
        criteria.bond_stretch(xi, eta[:, :1])


@pytest.mark.parametrize("influence, alpha", [("power", 2), (lambda r: r**-2, 0)])
def test_comparing_the_criteria(influence, alpha):
    # sc^2 = (3 / 2) (R / delta) s0^2
    common = {"horizon": 3, "alpha": alpha}
    assert criteria.influence_moment(influence, 3, **common) == approx(4.5)
    assert criteria.crossover_lengths(influence, model="plane_stress", **common) == approx([2])
    broken = criteria.broken_lengths(influence, 0.5, model="plane_stress", **common)
    assert broken == approx(np.array([[0, 0.5]]))
    assert not criteria.equivalent(influence, **common)
    stretches = material(influence=influence, alpha=alpha, criterion="energy").critical_stretches
    assert stretches([[0.5, 2]]) == approx(np.array([[0.005, 0.01]]))


def test_only_the_inverse_length_makes_them_equivalent():
    assert criteria.equivalent("power", alpha=1)
    assert criteria.equivalent(lambda r: 5 / r, horizon=2)


def test_material_derives_its_constants():
    made = material(thickness=2, youngs_modulus=5)
    assert made.micromodulus == approx(9 * 5 / (np.pi * 2 * HORIZON**3))
    assert made.fracture_energy == approx(9 * 5 * HORIZON * 0.01**2 / (4 * np.pi))
    assert (made.poissons_ratio, made.bulk_modulus) == approx((1 / 3, 5))
    with pytest.raises(pdbond.StateError, match="density"):
        _ = material(density=None).density
    with pytest.raises(pdbond.ArgumentError, match="^bulk_modulus: follows from youngs_modulus"):
        material(bulk_modulus=1)
    with pytest.raises(pdbond.ArgumentError, match="^alpha: "):
        material(influence=np.ones_like, alpha=1)
