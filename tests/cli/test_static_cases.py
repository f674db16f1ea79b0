"""Static runs that are hard to solve: large increments, contrasts, running cracks, preloads."""

import re
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

DECKS = Path(__file__).resolve().parents[1] / "data" / "statics"
GRADUAL = "static.breaking=gradual"
WALL = "{name: wall, where: x < 3, displacement: [0, 0]}"
COARSE_BEAMS = (
    "grid.cells=[100, 20]",
    "horizon=3.015e-3",
    "constraints[0].displacement=[0, 3e-5*t]",
)
COARSE_BEAMS += ("constraints[1].displacement=[0, -3e-5*t]",)
COARSE_BEAMS += tuple(
    f"constraints[{i}].where=(x-0.005)^2 + (y{sign}0.005)^2 < 0.0008^2"
    for i, sign in enumerate("-+")
)


@pytest.fixture
def case(pdbond):
    def run(name, *sets, **options):
        deck = (DECKS / f"{name}.yaml").read_text()
        return pdbond.run("output.png=false", *sets, deck=deck, **options)

    return run


def test_one_large_increment_squeezes_a_bar_as_many_do(case):
    one, ten = case("squeeze"), case("squeeze", "static.increments=10")
    assert one.summary["broken_bonds"] == 0
    assert one.history["grip_fx"][-1] == approx(-9 / 8 * 10 * 4.5 / 294, rel=0.05)
    assert one.history["grip_fx"][-1] == approx(ten.history["grip_fx"][-1], rel=1e-6)


def test_a_wall_that_goes_many_cells_in_one_increment_squeezes_it_alike(case):
    held = "constraints=[{displacement: [null, 0]}, {where: x < 3, displacement: [0, 0]}]"
    wall = "{name: wall, shape: plane, position: [400, 0], normal: [-1, 0], velocity: [-104.5, 0]}"
    run = case("squeeze", held, f"impactors=[{wall}]", "contact=true")
    assert run.summary["broken_bonds"] == 0
    assert run.history["wall_fx"][-1] == approx(-9 / 8 * 10 * 4.5 / 297, rel=0.08)


@pytest.mark.parametrize("increments", [1, 3, 4])
@pytest.mark.parametrize("velocity", ["t < 0.5 ? 0.01 : -0.01", "0.1 * sin(24 * pi * t)"])
def test_a_grip_that_goes_out_and_back_ends_where_it_began(case, velocity, increments):
    sets = (f'constraints[1].velocity=["{velocity}", 0]', f"static.increments={increments}")
    nodes = case("velocity", *sets, "output.nodes_csv=true").nodes
    assert np.abs(nodes["ux"]).max() < 1e-4 * 0.005


def test_a_stiff_insert_acts_as_springs_in_series(case):
    run = case("stiff_insert")
    assert run.history["grip_fx"][-1] == approx(1e3 * 10 * 0.01 / 34, rel=0.03)
    assert run.summary["static_iterations"] < 60


@pytest.mark.parametrize(("contrast", "warnings"), [(1e8, 0), (1e12, 1)])
def test_a_reaction_that_rounding_spoils_draws_one_warning(case, contrast, warnings):
    soft = "{name: soft, density: 1, youngs_modulus: 1, criterion: none}"
    hard = f"{{name: hard, where: x > 15, density: 1, youngs_modulus: {contrast}, criterion: none}}"
    sets = ("material=null", f"materials=[{soft}, {hard}]", f"constraints=[{WALL}]")
    run = case("velocity", *sets, "loads=[{face: xmax, force: [0, 1e-5*t]}]")
    assert run.stderr.count("rounding errors") == warnings
    assert warnings or run.history["wall_fy"] == approx(-1e-5 * run.history["time"], rel=1e-5)


@pytest.mark.parametrize("where", ["x > 20 && x < 40", "x > 30"])
def test_moduli_too_far_apart_are_named_whether_or_not_the_solve_fails(case, where):
    run = case("stiff_insert", "materials[1].youngs_modulus=1e17", f"materials[1].where={where}")
    assert run.stderr.count("the moduli are 1e+14 times apart") == 1


@pytest.mark.parametrize(("modulus", "warnings"), [(1e8, 0), (1e11, 1)])
def test_a_stiff_grip_on_a_slender_beam_warns_if_rounding_spoils_it(case, modulus, warnings):
    """The soft span is clamped at one end and guided at the other: F = 12 E I u / L^3."""
    run = case(
        "stiff_insert",
        "grid={min: [0, 0], max: [420, 8], cells: [420, 8]}",
        f"materials[1].youngs_modulus={modulus}",
        "materials[1].where=x > 403",
        "constraints[1]={name: grip, where: x > 417, displacement: [0, 0.01 * t]}",
    )
    assert run.stderr.count("rounding errors") == warnings
    assert warnings or run.history["grip_fy"][-1] == approx(1e3 * 8**3 * 0.01 / 400**3, rel=0.2)


@pytest.mark.parametrize("size", [0, 1e-170, 1e-120])
@pytest.mark.parametrize("cause", ["force", "displacement", "temperature"])
def test_what_is_too_small_to_solve_for_draws_one_warning(case, cause, size):
    sets = {
        "force": [f"constraints=[{WALL}]", f"loads=[{{face: xmax, force: [{size} * t, 0]}}]"],
        "displacement": [f"constraints[1]={{where: x > 27, displacement: [{size} * t, 0]}}"],
        "temperature": [
            f"constraints=[{WALL}]",
            "material.thermal_expansion=1",
            f"temperature={size} * t",
        ],
    }
    run = case("velocity", *sets[cause])
    assert run.status == 0 and run.stderr.count("may take it for 0") == (size == 1e-170)
    if cause == "force" and size != 1e-170:
        assert run.history["wall_fx"][-1] == approx(-size, rel=1e-6, abs=0)


def test_a_body_that_its_supports_only_move_draws_no_warning(case):
    run = case("velocity", "constraints=[{where: x < 3, displacement: [100*t, 7*t]}]")
    assert run.status == 0 and "rounding" not in run.stderr


def test_a_slender_cantilever_bends_to_the_elastica_in_one_increment(case):
    """At P L^2 / E I = 1 the tip goes 0.3017 L across and 0.0564 L back (Bisshopp and Drucker)."""

    def tip(force):
        sets = ("grid={min: [0, 0], max: [0.203, 0.006], cells: [203, 6]}", "output.nodes_csv=true")
        nodes = case("cantilever", *sets, f"loads=[{{face: xmax, force: [0, {force}]}}]").nodes
        end = nodes["x"] > 0.202
        return nodes["ux"][end].mean() / 0.2, nodes["uy"][end].mean() / 0.2

    assert tip(1 / (3 * tip(1)[1])) == approx((-0.0564, 0.3017), rel=0.03)


def test_a_column_past_its_buckling_load_bends_the_way_that_it_is_pushed(case):
    def sway(axial):
        sets = ("grid={min: [0, 0], max: [0.103, 0.006], cells: [103, 6]}", "output.nodes_csv=true")
        nodes = case("cantilever", *sets, f"loads=[{{face: xmax, force: [{axial}, 1]}}]").nodes
        return nodes["uy"][nodes["x"] > 0.102].mean() / 0.1

    euler = np.pi**2 / 4 / (3 * sway(0))
    assert sway(-1.152 * euler) == approx(
        0.593, rel=0.05
    )  # the elastica with its tip at 60 degrees


def test_a_free_bar_between_two_pushes_does_not_turn(case):
    loads = "loads=[{where: x < 3, force: [1e-2, 0]}, {where: x > 27, force: [-1e-2, 0]}]"
    nodes = case("velocity", "constraints=null", loads, "output.nodes_csv=true").nodes
    assert np.abs(nodes["uy"]).max() < 0.01 and abs(nodes["ux"].mean()) < 1e-6


def test_a_weight_falls_to_the_floor_that_carries_it(case):
    floor = "impactors=[{name: floor, shape: plane, position: [0, -7], normal: [0, 1]}]"
    run = case("velocity", "constraints=null", floor, "loads=[{force: [0, -1e-3]}]")
    assert run.history["floor_fy"][1:] == approx(1e-3, rel=1e-6)


@pytest.mark.parametrize("contact", ["false", "true"])
def test_a_load_on_an_unsupported_body_is_named_as_the_cause(case, contact):
    run = case("velocity", "constraints=null", "loads=[{force: [0, -1e-3]}]", f"contact={contact}")
    assert run.status == 1 and "unsupported" in run.stderr


def peak_load(run):
    return float(re.search(r"parted at t = \S+ under a peak load of ([\d.]+)", run.stderr)[1])


def test_a_bar_that_parts_keeps_its_crack_and_gives_its_peak_load(case):
    ratio = case("breaks_loose", "loads[0].force=[1, 0]", "static.increments=1").history
    first_break = 1 / ratio["max_stretch_ratio"][-1]
    stepped, gradual = case("breaks_loose"), case("breaks_loose", GRADUAL, "static.increments=2")
    assert peak_load(stepped) == approx(np.ceil(first_break))
    assert peak_load(gradual) == approx(first_break, rel=0.01)
    for run in stepped, gradual:
        assert run.history["pull_fx"][-1] == approx(peak_load(run), rel=1e-5)
        assert np.all(run.history["damping_energy"] >= 0)
        cracked = run.nodes["y"][run.nodes["damage"] > 0.25]
        assert len(set(cracked)) == 16


@pytest.mark.parametrize("softening", ["", ", softening: linear, elastic_limit: 0.0015"])
def test_the_ledger_of_a_body_that_parted_ends_at_the_peak(case, softening):
    material = f"material={{density: 1, youngs_modulus: 1000, critical_stretch: 0.002{softening}}}"
    run = case("breaks_loose", GRADUAL, material, "probes=[{name: end, where: x > 57}]")
    history = run.history
    force, travel = history["pull_fx"], history["end_ux"]
    area = np.sum((force[1:] + force[:-1]) / 2 * np.diff(travel))
    assert history["external_work"][-1] == approx(area, rel=0.02)
    spent = sum(history[f"{term}_energy"][-1] for term in ("strain", "fracture", "damping"))
    assert spent == approx(area, rel=0.02)
    assert np.all(np.diff(history["fracture_energy"]) >= 0)
    assert "nor its fracture energy measure" in run.stderr


def test_a_plate_whose_ligament_ends_as_a_hinge_parts_at_the_handbook_load(case):
    """Under linear kinematics nothing resists the hinge, however far it turns. The load lies
    between those for the notch as drawn and for one that is a cell longer."""
    a, width = np.array([8, 9]), 20
    shape = np.polyval([30.382, -21.71, 10.55, -0.231, 1.122], a / width)
    most, least = width * np.sqrt(1e-6 / (np.pi * a)) / shape
    run = case("edge_notch", "kinematics=linear")
    assert least < peak_load(run) < most
    assert "rounding" not in run.stderr


def test_a_run_that_parted_resumes_to_the_same_end(case):
    sets = (GRADUAL, "output.checkpoint_every=1")
    whole = case("breaks_loose", *sets)
    state, peak = whole.summary["state_hash"], peak_load(whole)
    flags = ["--resume", whole.directory / "checkpoint.bin"]
    again = case("breaks_loose", *sets, flags=flags, out=whole.directory.name)
    assert (again.summary["state_hash"], peak_load(again)) == (state, peak)


def test_gradual_breaking_does_not_depend_on_the_increments(case):
    few, many = (
        case("double_cantilever", *COARSE_BEAMS, GRADUAL, f"static.increments={n}") for n in (1, 13)
    )
    assert few.summary["broken_bonds"] == approx(many.summary["broken_bonds"], rel=0.01)
    assert few.summary["broken_bonds"] > 100 and "threshold" not in few.stderr
    for column in "top_fy", "external_work", "fracture_energy":
        assert few.history[column][-1] == approx(many.history[column][-1], rel=0.01)
    # The grips' work is also the area under the curve, which the ledger does not use.
    force = many.history["top_fy"]
    area = 2 * 3e-5 / 13 * (force.sum() - force[-1] / 2)
    assert few.history["external_work"][-1] == approx(area, rel=0.02)


def turned(where, angle, stretch=0):
    """A constraint that turns its nodes about the origin, after stretching them along x."""
    x, c, s = f"x * (1 + {stretch} * t)", f"cos({angle} * t)", f"sin({angle} * t)"
    return f"{{where: {where}, displacement: [{x} * {c} - y * {s} - x, {x} * {s} + y * {c} - y]}}"


BRITTLE = ("material.criterion=stretch", "material.critical_stretch=1e-3", GRADUAL)


@pytest.mark.parametrize(
    "grips", [["x < 3"], ["x < 3 || x > 27"], ["x < 1 && y < 1", "x > 29 && y > 9"]]
)
def test_a_body_that_its_grips_only_turn_does_not_break(case, grips):
    held = f"constraints=[{', '.join(turned(where, 0.5) for where in grips)}]"
    run = case("velocity", *BRITTLE, held, "static.increments=1")
    assert run.summary["broken_bonds"] == 0 and "warning" not in run.stderr


@pytest.mark.parametrize(("angle", "warnings"), [(0.5, 1), (0.02, 0)])
def test_damage_while_a_grip_turns_far_draws_one_warning(case, angle, warnings):
    held = f"constraints=[{turned('x < 3 || x > 27', angle, 1e-3)}]"
    run = case("velocity", *BRITTLE, held, "static.increments=2")
    assert run.summary["broken_bonds"] > 0
    assert run.stderr.count("held nodes turn by about 0.25 radians") == warnings


def test_a_turn_is_named_when_false_softening_uses_up_the_iterations(case):
    softens = ("material.softening=linear", "material.elastic_limit=3e-4")
    held = f"constraints=[{turned('x < 3', 0.5)}]"
    run = case("velocity", *BRITTLE, *softens, held, "static={max_iterations: 20}")
    assert run.status == 1 and "held nodes turn by about 0.5 radians" in run.stderr


def test_breaking_together_warns_once_of_a_large_overshoot(case):
    run = case("double_cantilever", *COARSE_BEAMS, "static.increments=2")
    assert run.status == 0 and run.stderr.count("static.breaking: gradual") == 1


def test_an_impactor_that_passes_a_beam_within_an_increment_draws_that_warning(case):
    """It pushes the tip over 10 aside, which takes a strain of about 3 * 5 * 10 / 27^2."""
    punch = "impactors=[{shape: sphere, radius: 3, position: [27, 13], velocity: [0, -60]}]"
    brittle = "material={density: 1, youngs_modulus: 1, critical_stretch: 0.01}"
    run = case("velocity", f"constraints=[{WALL}]", punch, brittle, "static.increments=1")
    assert run.summary["broken_bonds"] == 0
    assert float(re.search(r"took bonds to (\S+) times", run.stderr)[1]) > 10


PRELOADED = ("static=null", "preload={}", "time={step: 0.2, steps: 400}", "output.every=4")


def test_a_preloaded_body_stays_at_rest(case):
    grips = f"constraints=[{WALL}, {{name: grip, where: x > 27, displacement: [0.1, 0]}}]"
    brittle = "material={density: 1, youngs_modulus: 1, critical_stretch: 0.02}"
    run = case("velocity", grips, brittle, *PRELOADED)
    static = case("velocity", grips, brittle).history
    assert run.summary["broken_bonds"] == 0 and run.summary["static_iterations"] > 0
    assert list(run.history["step"]) == list(range(0, 401, 4))
    assert run.history["grip_fx"] == approx(static["grip_fx"][-1], rel=1e-6)
    assert run.history["external_work"] == approx(static["strain_energy"][-1], rel=1e-6)
    assert run.history["kinetic_energy"].max() < 1e-12 * static["strain_energy"][-1]


def test_a_preload_that_is_let_go_rings_and_resumes(case):
    sets = (
        *PRELOADED,
        f"constraints=[{WALL}]",
        'loads=[{face: xmax, force: ["0.01 * (t <= 0)", 0]}]',
    )
    sets += ("output.checkpoint_every=100",)
    whole = case("velocity", *sets)
    stored, kinetic = whole.history["strain_energy"], whole.history["kinetic_energy"]
    assert stored + kinetic == approx(stored[0], rel=0.02) and kinetic.max() > 0.7 * stored[0]
    for steps in 0, 100:
        first = case("velocity", *sets, f"time.steps={steps}")
        checkpoint = first.directory / "checkpoint.bin"
        resumed = case("velocity", *sets, flags=["--resume", checkpoint])
        assert resumed.summary["state_hash"] == whole.summary["state_hash"]
        assert list(resumed.history["strain_energy"]) == list(stored)


def test_a_preload_keeps_the_initial_velocity_and_refuses_a_displacement(case):
    sets = (*PRELOADED, "constraints=null")
    run = case("velocity", *sets, "initial.velocity=[0.1, 0]")
    assert run.history["kinetic_energy"] == approx(300 * 0.1**2 / 2)
    assert case("velocity", *sets, "initial.displacement=[1, 0]").refused("with a preload")
    assert case("velocity", *sets, "preload.increments=2").refused("increments")


@pytest.mark.parametrize("contact", ["false", "true"])
@pytest.mark.parametrize("unit", [1, 1e-4])
def test_a_stiff_bar_under_a_light_couple_turns_into_line(case, unit, contact):
    """Its ends are 29 apart, and are pulled along (4, 3) by a millionth of its modulus."""
    x, y = 8e-6 * unit, 6e-6 * unit
    sets = (f"grid.max=[{30 * unit}, {10 * unit}]", f"horizon={3.015 * unit}", f"contact={contact}")
    sets += (f"loads=[{{face: xmax, force: [{x}, {y}]}}, {{face: xmin, force: [{-x}, {-y}]}}]",)
    sets += ("static={max_iterations: 300}", "probes=[{name: end, face: xmax}]")
    end = case("velocity", "constraints=null", *sets).history
    assert end["end_ux"][-1] == approx(14.5 * (0.8 - 1) * unit, rel=1e-4)
    assert end["end_uy"][-1] == approx(14.5 * 0.6 * unit, rel=1e-4)
