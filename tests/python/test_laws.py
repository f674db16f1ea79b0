"""Any Poisson's ratio, temperature and softening, from Python."""

import copy
import json
import pickle
import subprocess

import meshio
import numpy as np
import pdbond
import pytest
from installation import BUILD, ROOT

ELASTIC = {"density": 1, "youngs_modulus": 1000, "fracture_energy": 0.004}
SOFTENING = {"softening": "bilinear", "elastic_limit": 6e-4}
LAWS = {
    "poisson": ("plane_stress", {"poissons_ratio": 0.2, "criterion": "energy"}, 60),
    "thermal": ("plane_strain", {"thermal_expansion": 1e-5}, 100),
    "softening": ("plane_stress", SOFTENING, 100),
}


def material(model="plane_stress", **law):
    return pdbond.Material(model, 3.015, **ELASTIC, **law)


def plate(solid, notched=False):
    bonds = pdbond.Neighbors(pdbond.Grid([0, 0], [30, 20], [30, 20]), 3.015)
    if notched:
        bonds.add_notch([[0, 10], [9.3, 10]])
    return pdbond.Integrator(bonds, solid, time_step=0.015, threads=1)


@pytest.mark.filterwarnings("ignore::pdbond.PdbondWarning")
@pytest.mark.parametrize("name", LAWS)
def test_objects_a_loaded_deck_and_the_command_have_the_same_bits(name, tmp_path):
    model, law, steps = LAWS[name]
    deck = ROOT / f"tests/data/law_{name}.yaml"
    # NumPy and C may round an exponential differently.
    changes = ["temperature=-2 * t * (20 - y) * (20 - y)"] if name == "thermal" else []
    words = BUILD / "bin/pdbond", "run", deck, "-o", tmp_path, *(f"--set={c}" for c in changes)
    subprocess.run(words, check=True, capture_output=True)
    summary = json.loads((tmp_path / "summary.json").read_text())
    loaded = pdbond.load_deck(deck, changes)
    loaded.advance()

    run = plate(pickle.loads(pickle.dumps(material(model, **law))), notched=name != "thermal")
    x, y = run.grid.positions.T
    if name == "thermal":
        run.temperature = lambda t, at: -2 * (20 - at[:, 1]) * (20 - at[:, 1]) * t
    else:
        run.velocity = np.c_[0.0002 * y, 0.004 * (y - 10) + 0.0001 * x * (y - 9)]
    run.step(steps)
    assert run.break_count > 0
    assert run.state_hash == loaded.state_hash == int(summary["state_hash"], 16)


def test_a_material_keeps_its_laws_in_copies():
    law = {"poissons_ratio": -0.2, "thermal_expansion": -1e-6}
    law |= {"softening": "linear", "tensile_strength": 0.5}
    original = material(**law)
    for found in original, copy.deepcopy(original), pickle.loads(pickle.dumps(original)):
        assert {name: getattr(found, name) for name in law} == law
        assert found.bulk_modulus == pytest.approx(1000 / (3 * 1.4))
        assert "softening='linear'" in repr(found)
    plain = material()
    assert (plain.poissons_ratio, plain.thermal_expansion, plain.softening) == (1 / 3, 0, "none")


@pytest.mark.parametrize(
    "law, message",
    [
        ({"poissons_ratio": 0.5}, "above -1 and below 0.5"),
        ({"thermal_expansion": np.inf}, "thermal_expansion"),
        ({"softening": "cubic"}, "softening"),
        ({"softening": "linear"}, "needs a strength"),
        ({"tensile_strength": 1}, "needs softening"),
        ({**SOFTENING, "tensile_strength": 1}, "give only one"),
    ],
)
def test_senseless_materials_are_refused(law, message):
    with pytest.raises(pdbond.Error, match=message):
        plate(material(**law))


def test_the_bonds_show_the_ratio_and_the_strength():
    solid = material(
        poissons_ratio=0.1, softening="linear", tensile_strength=0.5, criterion="energy"
    )
    grid = pdbond.Grid([0, 0], [30, 20], [30, 20])
    bonds = pdbond.Neighbors(grid, 3.015, calibration="discrete")
    assert bonds.effective(solid, "poissons_ratio") == pytest.approx(0.1, abs=1e-6)
    assert bonds.effective(solid, "tensile_strength") == pytest.approx(0.5, rel=1e-2)


def test_an_array_and_a_function_replace_each_other():
    run = plate(material(thermal_expansion=1e-5))
    x = run.grid.positions[:, 0]
    run.temperature = 7
    assert run.bond_field("stretch") == pytest.approx(-7e-5)
    assert run.external_work == pytest.approx(run.strain_energy) and run.strain_energy > 0
    run.temperature = lambda t, at: at[:, 0] * t
    run.step(2)
    assert run.temperature == pytest.approx(0.03 * x)
    with pytest.raises(pdbond.ArgumentError, match="temperature"):
        run.temperature = 1e9
    run.step(1)
    assert run.temperature == pytest.approx(0.045 * x)
    run.temperature = x / 10
    run.step(1)
    assert np.array_equal(run.temperature, x / 10)


def test_a_bad_temperature_changes_nothing():
    run = plate(material(thermal_expansion=1e-5))
    run.temperature = lambda t, at: 1 + t
    with pytest.raises(pdbond.ArgumentError, match="temperature"):
        run.temperature = [1, 2]
    with pytest.raises(pdbond.CallbackError, match="result of temperature"):
        run.temperature = lambda t, at: at
    with pytest.raises(ZeroDivisionError):
        run.temperature = lambda t, at: 1 / t
    run.step(2)
    assert run.temperature == pytest.approx(1.03)
    with pytest.raises(pdbond.StateError, match="thermal_expansion"):
        plate(material()).temperature = 1


def test_a_softened_bond_has_lost_stiffness_and_keeps_the_loss():
    solid = material(softening="linear", elastic_limit=6e-4)
    run = plate(solid)
    run.commit(1, 1e-3 * run.grid.positions)
    run.commit(2, 0 * run.grid.positions)
    final = solid.critical_stretch**2 / 6e-4
    force = 6e-4 * (final - 1e-3) / (final - 6e-4)
    assert run.bond_field("damage") == pytest.approx(1 - force / 1e-3)
    assert run.break_count == 0 and run.damage == pytest.approx(1 - force / 1e-3)


def test_frames_have_the_temperature(tmp_path):
    made = plate(material(thermal_expansion=1e-5))
    loaded = pdbond.load_deck(ROOT / "tests/data/law_thermal.yaml", {"temperature": None})
    for run in made, loaded:
        run.temperature = run.grid.positions[:, 1]
        run.write_vtk(tmp_path / "bonds.vtu", bonds=True)
        run.write_vtk(tmp_path / "nodes.vtu")
        found = meshio.read(tmp_path / "nodes.vtu").point_data["temperature"]
        assert np.array_equal(found.ravel(), run.grid.positions[:, 1])
