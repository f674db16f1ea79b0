"""`pdbond criteria` against the formulas of Seleson, Stinga and Vaughan, written out here."""

import json
from math import pi, sqrt

import numpy as np
import pytest

E, G, DELTA = 72e9, 3.8, 1e-3
GLASS = f"--horizon {DELTA} --youngs-modulus {E} --fracture-energy {G}"


def ask(pdbond, flags):
    done = pdbond.call("criteria", "--json", *flags.split())
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("alpha", [-1, 0, 1, 2])
@pytest.mark.parametrize("model", ["3d", "plane_strain", "plane_stress"])
def test_powers(pdbond, model, alpha):
    def moment(k):
        return DELTA ** (k + 1 - alpha) / (k + 1 - alpha)

    if model == "3d":
        d, flags, c = 3, "", 3 * E / (pi * moment(3))
        s0, wc = sqrt(2 * G / (pi * c * moment(4))), 4 * G / (pi * DELTA**4)
    else:
        d, flags, h = 2, "--thickness 0.25", 0.25
        c = (3 if model == "plane_stress" else 16 / 5) * E / (pi * h * moment(2))
        s0, wc = sqrt(G / (h * c * moment(3))), 3 * G / (2 * h * DELTA**3)
    got = ask(pdbond, f"--model {model} {GLASS} --alpha {alpha} {flags}")
    keys = "micromodulus", "critical_stretch", "critical_energy_density"
    np.testing.assert_allclose([got[key] for key in keys], [c, s0, wc], rtol=1e-12)
    lengths = DELTA * np.arange(1, 11) / 10
    sc = np.sqrt(2 * wc / (c * lengths ** (1 - alpha)))
    rows = [[bond["length"], bond["critical_stretch"], bond["ratio"]] for bond in got["bonds"]]
    np.testing.assert_allclose(rows, np.transpose([lengths, sc, sc / s0]), rtol=1e-12)
    assert got["equivalent"] is (alpha == 1)
    crossing = [] if alpha == 1 else [DELTA * ((d + 1) / (d + 2 - alpha)) ** (1 / (1 - alpha))]
    assert got["crossover_lengths"] == pytest.approx(crossing, rel=1e-9)
    back = f"--horizon {DELTA} --micromodulus {c} --critical-stretch {s0} --alpha {alpha}"
    got = ask(pdbond, f"--model {model} {back} {flags}")
    assert [got["youngs_modulus"], got["fracture_energy"]] == pytest.approx([E, G], rel=1e-12)


def test_a_polynomial_crosses_twice_and_spares_the_longest_bonds(pdbond):
    # sc^2 / s0^2 = 3 / (20 q (1 - q)).
    got = ask(
        pdbond, f"--model plane_stress {GLASS} --influence linear --length 5e-4 --length 1e-3"
    )
    roots = [DELTA * (1 + sign * sqrt(0.4)) / 2 for sign in (-1, 1)]
    assert got["crossover_lengths"] == pytest.approx(roots, rel=1e-8)
    assert [bond["ratio"] for bond in got["bonds"]] == [pytest.approx(sqrt(0.6)), None]


def test_the_table_explains_the_crossover(pdbond):
    table = pdbond.call("criteria", "--model=plane_stress", *GLASS.split()).stdout
    assert "Bonds longer than 0.00075 (0.750 of the horizon) break sooner" in table


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (GLASS, "needs --model"),
        (f"--model plane_stres {GLASS}", "did you mean 'plane_stress'"),
        (f"--model 3d {GLASS} --alpha 4", "--alpha: must be below 4"),
        (f"--model 3d {GLASS} --thickness 2", "--thickness: is for 2D"),
        (f"--model 3d {GLASS} --micromodulus 2", "cannot go with --youngs-modulus"),
        (f"--model 3d {GLASS} --horizon 2", "--horizon: is given twice"),
        (f"--model 3d {GLASS} --beta 1,5", "--beta: must be a finite number"),
        (f"--model 3d {GLASS} --length -1", "--length: must be positive"),
        (f"--model 3d {GLASS} --influence power", "needs --alpha"),
        (f"--model 3d {GLASS} --influence cubic --alpha 1", "needs --influence power"),
        ("--youngs_modulus 1", "did you mean '--youngs-modulus'"),
        ("deck.yaml", "expected a flag"),
    ],
)
def test_bad_flags(pdbond, flags, message):
    done = pdbond.call("criteria", *flags.split())
    assert (done.returncode, done.stdout) == (2, "") and message in done.stderr
