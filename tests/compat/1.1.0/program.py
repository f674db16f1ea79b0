"""A user's script of release 1.1.0, for the names that this release added.

Its body is that of program.c: 12 x 8 unit cells, with eight neighbours to a node. Expected values
are counted on it, or follow from the closed forms and Newton's laws.
"""

import contextlib
import copy
import io
import math
import pickle
import warnings
from pathlib import Path

import numpy as np
import pdbond
from pdbond import criteria

C, RHO, S0, ROOT2 = 2.0, 3.0, 0.01, math.sqrt(2)
INNER, PAIR = 41, [[41, 42]]
DECKS = Path(__file__).parent / "decks"
warnings.simplefilter("ignore", pdbond.PdbondWarning)


def near(actual, expected, share=1e-9):
    np.testing.assert_allclose(actual, expected, rtol=share, atol=1e-15)


def make_material(micromodulus=C, **more):
    return pdbond.Material(
        "plane_stress", 1.5, density=RHO, micromodulus=micromodulus, critical_stretch=S0, **more
    )


grid = pdbond.Grid(min=[0, 0], max=[12, 8], cells=[12, 8])
bonds = pdbond.Neighbors(grid, 1.5)


def strain(run, amounts):
    run.displacement = grid.positions * amounts
    run.step(0)


def closed_forms():
    plane = {"model": "plane_stress"}
    near(criteria.mean_stretch_weight([0.2, 0.4], **plane), [-0.25, 1 / 6])
    heated = {"model": "plane_strain", "thermal_expansion": 1e-5, "poissons_ratio": 0.2}
    near(criteria.thermal_strain(50, **heated), 6e-4)
    law = {"elastic_limit": 0.002, "critical_stretch": S0}
    near(criteria.softening_final_stretch("linear", **law), 0.05)
    near(criteria.softening_force("bilinear", [0.001, 0.0164], **law), [0.001, 0.0005])
    # From 1 to 1.5 times E s_e, as in program.c.
    bar = {"softening": "linear", "youngs_modulus": 5, "critical_stretch": S0, **plane}
    bar["poissons_ratio"] = 1 / 3
    near(criteria.convert_strength(0.002, "elastic_limit", "tensile_strength", **bar), 0.0125, 0.2)
    # With omega = 1 and delta = 1: c = 12 E / (pi (1 + nu)), and G0 = (1 + gamma) c s0^2 / 4.
    plane["poissons_ratio"] = 0.2
    c = criteria.convert_stiffness(5, "youngs_modulus", "micromodulus", moment=1 / 3, **plane)
    near(c, 50 / math.pi)
    plane.update(horizon=1, moment=0.25, micromodulus=C)
    energy = criteria.convert_toughness(S0, "critical_stretch", "fracture_energy", **plane)
    near(energy, 0.75 * C * S0**2 / 4)


def laws():
    material = make_material(poissons_ratio=0.2, thermal_expansion=1e-4)
    near([material.poissons_ratio, material.thermal_expansion], [0.2, 1e-4])
    run = pdbond.Integrator(bonds, material, time_step=0.1)
    run.temperature = 10
    strain(run, 0.005)
    near(run.bond_field("force", PAIR), C * 0.75 * 0.004)
    run.temperature = lambda time, positions: time * positions[:, 0]
    run.step(2)
    near(run.temperature, 0.2 * grid.positions[:, 0])
    discrete = pdbond.Neighbors(grid, 1.5, calibration="discrete")
    near(discrete.effective(material, "poissons_ratio"), 0.2, 0.05)

    material = make_material(softening="linear", elastic_limit=0.002)
    assert material.softening == "linear" and material.elastic_limit == 0.002
    near(bonds.effective(material, "elastic_limit"), 0.002)
    run = pdbond.Integrator(bonds, material)
    strain(run, 0.004)
    near(run.bond_field("damage"), 1 - 0.5 * 46 / 48, 1e-6)
    material = make_material(softening="bilinear", tensile_strength=0.005)
    assert material.tensile_strength == 0.005
    near(discrete.effective(material, "tensile_strength", axis="y"), 0.005, 0.02)


def linear_kinematics():
    run = pdbond.Integrator(pdbond.Neighbors(grid, 1.5, kinematics="linear"), make_material())
    strain(run, [0.004, -0.002])
    near(run.least_stretch, -0.002)
    near(run.greatest_stretch, 0.004)
    near(run.strain_energy, C / 2 * 1e-6 * (88 * 16 + 84 * 4 + 154 * ROOT2))
    near(run.bond_field("stiffness", slice(5, 9)), [C] * 4)
    near(run.bond_field("vector", PAIR), [[1, 0]])
    near(run.mean("displacement", nodes="xmax"), [0.004 * 11.5, -0.002 * 4])
    near(run.stiffness_ratios()[INNER], (2 + ROOT2) / (math.pi * 1.5**3 / 4))
    near(run.tangent_matrix(displacement=None).diagonal()[2 * INNER], C * (2 + ROOT2))
    response = run.evaluate(run.displacement)
    near(response.columns()["force_density_y"], response.force_density[:, 1])


def toughness():
    soft, stiff = make_material(), make_material(3 * C)
    joint = 1.5 * C / 2 * S0**2 * (1 + 2 * ROOT2)
    near(bonds.interface_energy(soft, stiff), joint)
    sides = (grid.positions[:, 0] > 6).astype(int)
    energies = {(0, 1): joint / 4}
    run = pdbond.Integrator(bonds, [soft, stiff], node_materials=sides, interface_energies=energies)
    near(run.bond_field("critical_stretch", PAIR), S0 / 2)
    griffith = pdbond.Neighbors(grid, 1.5, calibration="griffith")
    near(griffith.toughness(soft, axis="y"), C * S0**2 * 1.5**4 / 4, 0.05)


def failure():
    run = pdbond.Integrator(bonds, make_material())
    near(grid.weibull_factors(modulus=20, seed=7)[bonds.pairs()].min(axis=1).mean(), 1, 0.03)
    run.set_node_strength(np.where(np.arange(96) == INNER, 0.5, 1))
    run.set_bond_strength([1.5], pairs=PAIR)
    strain(run, 0.006)
    assert run.break_count == 7
    run.break_pairs(PAIR)
    log = run.breaks().columns()
    assert set(log) >= {"step", "time", "node_a", "node_b", "length", "stretch"}
    near(log["length"].sum(), 4 + 4 * ROOT2)
    assert list(run.crack_tip("xmax", threshold=0.9).columns()["node"]) == [INNER]

    def upright(candidates):
        assert isinstance(candidates, pdbond.Candidates) and candidates.time == 0
        chosen = candidates.pairs[:, 1] - candidates.pairs[:, 0] == 12
        near(candidates.vectors[chosen, 1], 1)
        near(candidates.displacements[chosen, 1], -0.002)
        near(candidates.stretches[chosen], -0.002)
        near(candidates.energies[chosen], C * 0.002**2 / 2)
        near(candidates.columns()["vector_y"][chosen], 1)
        return chosen

    run = pdbond.Integrator(bonds, make_material())
    run.set_failure_rule(upright, screening_stretch=0.001, in_compression=True)
    strain(run, [2 * S0, -0.002])
    assert run.break_count == 84


def surfaces():
    facets = grid.facets
    assert isinstance(facets, pdbond.Facets) and len(facets.nodes) == 40
    top = grid.face_facets("ymax")
    near(facets.centres[top, 1], 8)
    near(facets.normals[top, 1], 1)
    near([facets.areas.sum(), facets.columns()["area"].sum()], 40)
    run = pdbond.Integrator(bonds, make_material(), time_step=0.1)
    run.add_surface_load("pressure", 1e-4, facets=top, depth=1.5)
    run.add_surface_load("traction", [1e-4, 0], facets="xmax", amplitude=lambda time: 2)
    with contextlib.redirect_stderr(io.StringIO()):
        assert run.step(10, progress=True) == 10
    near(run.mean("velocity"), np.array([16e-4, -12e-4]) / (RHO * 96))

    # Two unit squares, side by side, with a seam between them.
    square = np.array([[[0, 0], [1, 0]], [[1, 0], [1, 1]], [[1, 1], [0, 1]], [[0, 1], [0, 0]]])
    sides = {"facet_nodes": [0] * 4 + [1] * 4, "facet_corners": [*square, *(square + [1, 0])]}
    squares = pdbond.Grid.from_points([[0.5, 0.5], [1.5, 0.5]], 1, detect_lattice=False, **sides)
    assert pdbond.Neighbors(squares, 1.5, gaps="bridge").notched_count == 0
    assert pdbond.Neighbors(squares, 1.5, gaps="cut").notched_count == 1


def statics():
    run = pdbond.Integrator(bonds, make_material())
    wall = run.add_constraint("displacement", [0, 0], nodes="xmin")
    run.add_load("total_force", [1, 0], nodes="xmax", amplitude=lambda time: 0.01 + time)
    assert run.preload(tolerance=1e-9, breaking="together") > 0 and run.step_count == 0
    near(wall.force[0], -0.01, 1e-6)
    try:
        run.relax(1, breaking="gradual", keep_parted=True, progress=False)
    except pdbond.PartedError:
        assert run.break_count >= 3 and run.time < 22 * C * S0  # as in program.c
    else:
        raise AssertionError("the body did not part")


def copies():
    notched = pdbond.Neighbors(copy.copy(grid), 1.5)
    notched.cut(PAIR)
    twin, material = pickle.loads(pickle.dumps((notched, copy.deepcopy(make_material()))))
    assert (twin.notched_count, twin.grid.node_count, material.micromodulus) == (1, 96, C)


def files():
    bar = pdbond.Grid.from_file(DECKS / "bar.g", dimension=3, scale=2, format="exodus")
    near(bar.volumes, [8] * 16)
    assert list(bar.sets["end"]) == [12, 13, 14, 15] and len(bar.facet_set("end")) == 4
    options = {"thickness": 2, "detect_lattice": False, "sets": {"left": DECKS / "left.txt"}}
    points = pdbond.Grid.from_file(DECKS / "perilab.txt", dimension=2, **options)
    near(points.volumes, [0.5] * 15)
    assert list(points.sets["left"]) == [0, 5, 10]

    run = pdbond.load_deck(DECKS / "bar.yaml", {"constraints": None, "time.steps": 8}, threads=1)
    assert isinstance(run, pdbond.DeckIntegrator) and not run.is_static and run.last_step == 8
    assert run.advance(3) == 3 and run.advance() == 5
    near(run.force("push")[0], -4e-3)
    near(run.mean("velocity")[0], -4e-3 * 0.8 / 16)
    near(run.add_surface_load("pressure", 1, facets="end").force[0], -4)
    near(run.add_load("body_force", [1, 0, 0], nodes="steel").force[0], 8)
    run.write_vtk("out/nodes.pvd", stress=True, resume=False)
    assert b'"stress"' in Path("out/nodes_000008.vtu").read_bytes()
    run.break_pairs([[0, 1]])
    run.write_vtk("bonds.vtu", bonds=True)
    assert b'NumberOfCells="1"' in Path("bonds.vtu").read_bytes()

    run = pdbond.load_deck(DECKS / "heated.yaml", ["static.increments=3"])
    assert run.is_static and run.advance() == 3
    near(run.displacement[-1], [6e-4 * 9, 6e-4 * 5], 1e-5)


closed_forms()
laws()
linear_kinematics()
toughness()
failure()
surfaces()
statics()
copies()
files()
print("all as released")
