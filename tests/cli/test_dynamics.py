"""Constraints, damping, contact, impactors and the history."""

import math

import numpy as np
import pytest
from pytest import approx

FREE = ("notches=null", "loads=null", "no_fail=null", "output.nodes_csv=true")
ELASTIC = (*FREE, "material.criterion=none")
NODE_MASS = 2 * 0.01
HELD = ["kinetic", "strain", "fracture", "contact", "damping"]
COLUMNS = (
    "step,time,kinetic_energy,strain_energy,fracture_energy,external_work,contact_energy,"
    "damping_energy,broken_bonds,max_stretch_ratio,crack_tip_x,crack_tip_y"
)


def test_the_ledger_of_a_cracking_run_closes(pdbond):
    run = pdbond.run(
        "damping=0.02",
        "contact=true",
        "constraints=[{face: xmax, velocity: [1e-3, null]}]",
        "impactors=[{shape: sphere, position: [1, 1.3], radius: 0.3, velocity: [0, -5e-3]}]",
        "time={step: 0.02, steps: 500}",
    )
    history = run.history
    held = [history[f"{name}_energy"] for name in HELD]
    assert all(energy.max() > 0 for energy in held)
    imbalance = sum(held) - history["external_work"]
    assert np.ptp(imbalance) < 0.01 * history["external_work"].max()
    assert all(history[key][-1] == value for key, value in run.summary["ledger"].items())
    steps = run.table("breaks.csv")["step"]
    assert list(history["broken_bonds"]) == [(steps <= step).sum() for step in history["step"]]


@pytest.mark.parametrize(
    "steps, every, rows",
    [
        (0, "null", [0]),
        (90, "null", [0, 40, 80, 90]),
        (6, 3, [0, 3, 6]),
        (5000, "null", range(0, 5001, 50)),
    ],
)
def test_rows_of_the_history(pdbond, steps, every, rows):
    small = "grid={min: [0, 0], max: [0.4, 0.4], cells: [4, 4]}"
    history = pdbond.run(*FREE, small, f"time.steps={steps}", f"output.every={every}").history
    assert ",".join(history) == COLUMNS
    assert list(history["step"]) == list(rows) and np.isnan(history["crack_tip_x"]).all()


def test_a_total_force_and_its_columns(pdbond):
    load = """loads=[{name: 'a, "b"', where: x > 1, force: [1e-3, 2e-4 * t]}]"""
    run = pdbond.run(*ELASTIC, load, "thickness=0.5")
    history = run.history
    assert history['a, "b"_fx'] == approx(1e-3)
    assert history['a, "b"_fy'] == approx(2e-4 * history["time"])
    momentum = [0.5 * NODE_MASS * run.nodes[v].sum() for v in ("vx", "vy")]
    assert momentum == approx([1e-3 * 10, 1e-4 * 10**2])


@pytest.mark.parametrize("formula", ["0.5", "t", "y * t", "sin(y + t)"])
def test_a_displacement_is_held_and_the_other_axis_is_free(pdbond, formula):
    held = f"constraints=[{{face: xmin, displacement: [1e-3 * {formula}, null]}}]"
    nodes = pdbond.run(*ELASTIC, held, "initial.velocity=[0, 1]", "time.steps=20").nodes
    edge = nodes["x"] < -1.9
    expected = 1e-3 * eval(formula, {"y": nodes["y"][edge], "t": 1, "sin": np.sin})
    assert nodes["ux"][edge] == approx(expected)
    assert nodes["uy"][edge] == approx(1, abs=1e-2)


def test_a_velocity_is_integrated_and_the_later_constraint_wins(pdbond):
    held = "constraints=[{velocity: [t, 1]}, {where: x > 0, velocity: [null, 0]}]"
    nodes = pdbond.run(*ELASTIC, held, "time.steps=2").nodes
    assert nodes["ux"] == approx(0.1**2 / 2)
    assert nodes["uy"] == approx(0.1 * (nodes["x"] < 0))


def test_damping_slows_a_coasting_body(pdbond):
    nodes = pdbond.run(*FREE, "damping=0.1", "initial.velocity=[1, 0]").nodes
    assert nodes["vx"] == approx(math.exp(-1), rel=1e-4)


@pytest.mark.parametrize(
    "contact, radius, factor",
    [("false", 0.1, 0), ("true", 0.1, 1), ("{radius: 0.09, stiffness: 3}", 0.09, 3)],
)
def test_contact_holds_the_energy_of_its_springs(pdbond, contact, radius, factor):
    halves = ("cuts=[{where: x1 * x2 < 0}]", "initial.displacement=[-0.02 * (x > 0), 0]")
    ledger = pdbond.run(*FREE, *halves, f"contact={contact}", "time={steps: 0}").summary["ledger"]
    spring = factor * 0.01 / radius**2
    assert ledger["contact_energy"] == approx(20 * spring * (radius - 0.08) ** 2 / 2)


@pytest.mark.parametrize(
    "shape, position",
    [
        ("plane, normal: [1, 0, 0]", -0.3),
        ("sphere, radius: 1", -1.3),
        ("cylinder, radius: 1, axis: [0, 0, 1]", -1.3),
    ],
)
def test_an_impactor_hands_over_its_impulse(pdbond, shape, position):
    run = pdbond.run(
        *ELASTIC,
        "model=3d",
        "grid={min: [-0.3, -0.2, -0.2], max: [0.3, 0.2, 0.2], cells: [6, 4, 4]}",
        f"impactors=[{{name: hit, shape: {shape}, position: [{position}, 0, 0], mass: 0.1}}]",
        "impactors.0.velocity=[0.1, 0, 0]",
        "time={step: 0.02, steps: 200}",
        "output.every=1",
    )
    force, momentum = run.history["hit_fx"], 2e-3 * run.nodes["vx"].sum()
    assert list(run.history)[-4:] == ["crack_tip_z", "hit_fx", "hit_fy", "hit_fz"]
    assert momentum == approx(0.02 * (force[1:] + force[:-1]).sum() / 2) and momentum > 5e-3
    lost = 0.1 * (0.1**2 - (0.1 - momentum / 0.1) ** 2) / 2
    assert run.history["external_work"][-1] == approx(lost, rel=0.01)


def test_the_margin_is_reported_when_nothing_breaks(pdbond):
    material = "material={density: 1, youngs_modulus: 1, critical_stretch: 0.04}"
    run = pdbond.run(*FREE, material, "initial.displacement=[0.01 * x, 0]", "time.steps=0")
    assert run.summary["max_stretch_ratio"] == approx(0.25)
    assert "the largest s/s_crit in history.csv is 0.25" in run.stdout


@pytest.mark.parametrize("dimension", [2, 3])
def test_stress_follows_hookes_law(pdbond, dimension):
    d = dimension
    gradient = 1e-7 * np.array([[1, 2, 3], [4, -5, 6], [7, 9, 8]])[:d, :d]
    field = ["+".join(f"({g:g})*{x}" for g, x in zip(row, "xyz")) for row in gradient]
    grid = f"grid={{min: {[-0.35] * d}, max: {[0.35] * d}, cells: {[7] * d}}}"
    model = "model=3d" if d == 3 else "model=plane_strain"
    output = "output={stress: true, png: false}"
    sets = (model, grid, f"initial.displacement={field}", "calibration=discrete", "time={steps: 0}")
    nodes = pdbond.run(*ELASTIC, *sets, output).nodes
    stress = 0.4 * (np.trace(gradient) * np.eye(d) + gradient + gradient.T)  # Lame: both 0.4 E
    names = ["sxx", "syy", "szz", "syz", "sxz", "sxy"] if d == 3 else ["sxx", "syy", "sxy"]
    assert list(nodes)[-len(names) - 1 :] == ["energy_density", *names]
    for name in names:
        expected = stress["xyz".index(name[1]), "xyz".index(name[2])]
        assert nodes[name][7**d // 2] == approx(expected, rel=1e-4), name


BALL = "impactors=[{shape: sphere, position: [0, 3], radius: 1}]"


@pytest.mark.parametrize(
    "sets, message",
    [
        (["damping=-1"], "damping: must be 0 or more"),
        (["constraints=[{face: xmin}]"], "needs one of displacement or velocity"),
        (["constraints=[{velocity: [null, null]}]"], "velocity: leaves every axis free"),
        (["loads.0.name=a", BALL, "impactors.0.name=a"], "impactors[0].name: another load"),
        (["contact=2"], "contact: must be true, false or a mapping"),
        (["contact={radius: 1}"], "contact.radius: "),
        ([BALL, "impactors.0.radius=null"], "impactors[0].radius: needs a value"),
        ([BALL, "impactors.0.normal=[0, 1]"], "normal: is only for a plane"),
        ([BALL, "impactors.0.mass=-1"], "mass: must be 0 or more"),
        (["impactors=[{shape: plane, position: [0, 3], normal: [0, 0]}]"], "impactors[0].normal: "),
        (["output.displacement_scale=-1"], "displacement_scale: must be 0 or more"),
    ],
)
def test_bad_conditions(pdbond, sets, message):
    assert pdbond.run(*sets).refused(message)
