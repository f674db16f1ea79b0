"""Each part of the API, against mechanics that can be done by hand."""

import warnings

import numpy as np
import pdbond
import pytest
from bodies import HORIZON, body, bonds, cracking, material, notched
from pytest import approx


def test_lattice():
    grid = pdbond.Grid([0, 0], [3, 4], [3, 2], remove=lambda x: x[:, 0] > 2)
    assert grid.positions.tolist() == [[0.5, 1], [1.5, 1], [0.5, 3], [1.5, 3]]
    assert (grid.volumes.tolist(), grid.spacing.tolist(), grid.cells) == ([2] * 4, [1, 2], (3, 2))
    assert grid.face("ymax").tolist() == [2, 3]
    assert pdbond.Grid.from_points(grid.positions, 2).cells == (2, 2)
    assert bonds(40, 3).grid.face("ymin").tolist() == list(range(40))


def test_bonds_of_a_cloud_are_the_pairs_within_the_horizon():
    points = np.asfortranarray(np.random.default_rng(2).uniform(0, 6, (80, 3)), np.float32)
    grid = pdbond.Grid.from_points(points, np.ones(80, int))
    neighbors = pdbond.Neighbors(grid, HORIZON)
    near = np.linalg.norm(points[:, None] - points, axis=2) <= HORIZON
    pairs = np.argwhere(np.triu(near, 1))
    assert grid.cells is None and np.array_equal(neighbors.pairs(), pairs)
    assert np.array_equal(neighbors.pairs(-3), pairs[-3:])
    assert np.array_equal(neighbors.find(pairs[:, ::-1]), np.arange(len(pairs)))
    assert neighbors.find(np.argwhere(~near)[:1]).tolist() == [-1]
    assert neighbors.family(7)[:, 1].tolist() == [n for n in np.flatnonzero(near[7]) if n != 7]


def test_three_ways_to_cut():
    def crosses(pairs, ends):
        return (ends[:, 0, 1] < 4) != (ends[:, 1, 1] < 4)

    first, second, third = bonds(), bonds(), bonds()
    expected = crosses(None, first.grid.positions[first.pairs()])
    first.add_notch([[0, 4], [12, 4]])
    second.cut(crosses)
    third.cut(third.pairs()[expected])
    third.cut([])
    for neighbors in first, second, third:
        assert neighbors.notched_count == expected.sum()
        run = pdbond.Integrator(neighbors, material())
        assert np.array_equal(run.bond_field("notched"), expected)
        assert run.damage.max() > 0.3 and not run.damage_without_notches.any()


def test_discrete_calibration_gives_the_modulus_back():
    calibrated = bonds(quadrature="partial", calibration="discrete")
    assert calibrated.effective(material(), "youngs_modulus", axis="y") == approx(1)
    assert bonds().effective(material(), "youngs_modulus") != approx(1, rel=0.01)


def test_griffith_calibration_gives_a_slow_crack_the_fracture_energy():
    brittle = material()
    assert bonds(calibration="discrete").toughness(brittle) > 1.2 * brittle.fracture_energy
    found = bonds(calibration="griffith").toughness(brittle, axis="y")
    assert found == approx(brittle.fracture_energy, rel=1e-5)


def test_isotropic_extension():
    run = body(7, 7, 7)
    run.displacement = 0.005 * run.grid.positions
    c, lengths = material("3d").micromodulus, run.bond_field("length")
    assert run.bond_field("stretch") == approx(0.005)
    assert run.bond_field("force", [[1, 0]]) == approx([0.005 * c])
    assert run.strain_energy == approx(c * 0.005**2 * lengths.sum() / 2)
    assert run.energy_density.sum() == approx(run.strain_energy)
    assert run.max_stretch_ratio == approx(0.5)
    middle = run.stress[171]
    assert middle[0, 0] > 0 and middle == approx(middle[0, 0] * np.eye(3))
    assert run.crack_tip("xmax") is None and run.breaks().pairs.shape == (0, 2)

    run.step()
    run.set_no_fail([0])
    run.displacement = 0.02 * run.grid.positions
    run.step(0)
    safe = run.neighbors.pairs()[:, 0] == 0
    assert np.array_equal(run.bond_field("break_step"), np.where(safe, -1, 1))
    log = run.breaks()
    assert np.array_equal(log.pairs, run.neighbors.pairs()[~safe])
    assert (log.lengths, log.stretches) == (approx(lengths[~safe]), approx(0.02))
    assert (log.steps == 1).all() and log.times == approx(run.time_step)
    tip = run.crack_tip("xmax")
    assert (tip.node, tip.position.tolist()) == (6, [6.5, 0.5, 0.5])


def test_composite_interface_is_weaker():
    neighbors = bonds()
    side = (neighbors.grid.positions[:, 0] > 6).astype(np.uint8)
    materials = [material(), material(critical_stretch=0.04)]
    run = pdbond.Integrator(
        neighbors, materials, node_materials=side, strengths=[[1, 0.5], [0.5, 1]]
    )
    expected = np.array([0.01, 0.005, 0.04])[side[neighbors.pairs()].sum(axis=1)]
    assert run.bond_field("critical_stretch") == approx(expected)


@pytest.mark.parametrize(
    "values, amplitude",
    [
        ([2, 0], lambda t: t),
        (np.tile([2, 0], (96, 1)), lambda t: t),
        (lambda t, x: [2 * t, 0], None),
        (lambda t, x: np.ones_like(x) * [t, 0], lambda t: 2),
    ],
)
def test_a_rising_body_force(values, amplitude):
    run = body()
    load = run.add_load("body_force", values, amplitude=amplitude)
    run.step(10)
    assert run.velocity == approx(np.tile([run.time**2, 0], (96, 1)))
    assert load.force == approx([96 * 2 * run.time, 0])
    load.set_values([0, 1])
    load.set_amplitude(None)
    assert load.force == approx([0, 96])


def test_damping_and_a_prescribed_velocity():
    run = body()
    run.time_step, run.damping, run.velocity = 0.01, 0.5, [1, 0]
    run.add_constraint("velocity", [9, 2], axes="y")
    run.step(100)
    assert run.velocity == approx(np.tile([np.exp(-0.5), 2], (96, 1)), rel=1e-5)


def test_relaxed_reaction_balances_the_load():
    run = body(criterion="none")
    grip = run.add_constraint("displacement", [0, 0], nodes=run.grid.positions[:, 0] < 3)
    run.add_load("total_force", [0.01, 0], nodes="xmax", amplitude=lambda t: t)
    calls = []
    iterations = run.relax(2, monitor=lambda step, time: calls.append(time), interval=7)
    assert grip.force == approx([-0.02, 0], abs=1e-8)
    assert calls == [2] * (iterations // 7) and calls
    before = run.state_hash
    with pytest.raises(pdbond.StoppedError):
        run.relax(3, monitor=lambda step, time: True)
    with pytest.raises(pdbond.NotConvergedError, match="residual"):
        run.relax(3, max_iterations=2)
    assert (run.state_hash, run.time) == (before, 2)


def test_impact_conserves_momentum():
    run = body(criterion="none")
    ball = run.add_impactor("sphere", [-2.1, 4], radius=2, velocity=[0.1, 0], mass=50)
    run.step(100)
    assert -0.1 * (96 - 50) / (96 + 50) < ball.velocity[0] < 0  # short of a rigid rebound
    moved = 50 * (ball.position - [-2.1, 4]) + run.displacement.sum(axis=0)
    assert moved == approx([5 * run.time, 0], abs=1e-9)
    assert 50 * ball.velocity + run.velocity.sum(axis=0) == approx([5, 0])
    with pytest.raises(pdbond.ArgumentError, match="^direction: is needed for a plane"):
        run.add_impactor("plane", [0, 0])


def test_contact_is_a_spring():
    neighbors = bonds(2, 1)
    neighbors.cut([[0, 1]])
    with pytest.warns(pdbond.PdbondWarning, match="thinner than the horizon"):
        run = pdbond.Integrator(neighbors, material())
    run.set_contact(stiffness=3)
    run.displacement = [[0.1, 0], [0, 0]]
    assert run.contact_energy == approx(3 * 0.1**2 / 2)


def test_calibration_gives_the_interior_the_stiffness_entered():
    run = pdbond.Integrator(bonds(9, 9, calibration="discrete"), material())
    assert run.stiffness_ratios()[40] == approx([1, 1])


def test_host_driven_solve():
    run = body()
    u, v = np.random.default_rng(3).normal(size=(2, 96, 2)) * 0.01
    ahead, behind = run.evaluate(u + 1e-4 * v), run.evaluate(u - 1e-4 * v)
    slope = (ahead.force_density - behind.force_density) / 2e-4
    assert run.apply_tangent(v, displacement=u) == approx(-slope, abs=1e-9)
    force, energy = run.evaluate(u, energy=False)
    assert np.isnan(energy) and run.break_count == 0
    assert (ahead.energy - behind.energy) / 2e-4 == approx(-np.vdot(force, v))
    run.save()
    committed = run.commit(1.5, u)
    assert run.break_count > 0 and (run.time, run.step_count) == (1.5, 1)
    assert np.array_equal(committed.force_density, run.force_density)
    run.roll_back()
    assert run.break_count == 0 and not run.displacement.any()


def test_a_resumed_run_ends_on_the_same_bits(tmp_path):
    run, from_bytes, from_file = cracking(), cracking(), cracking()
    run.step(40)
    data, path = run.pack_checkpoint(tag=5), tmp_path / "état"
    run.write_checkpoint(path, tag=5)
    from_bytes.unpack_checkpoint(bytearray(data))
    from_file.read_checkpoint(str(path), tag=5)
    from_file.kernel, from_file.threads = "scalar", 2
    for each in run, from_bytes, from_file:
        each.step(20)
    assert run.break_count > 0 and run.state_hash == from_bytes.state_hash == from_file.state_hash
    for bad, tag in (data[:-8], 0), (data, 6), (b"", 0):
        with pytest.raises(pdbond.CheckpointError):
            run.unpack_checkpoint(bad, tag=tag)
    with pytest.raises(OSError, match="No such file"):
        run.read_checkpoint(tmp_path / "absent")
    with pytest.raises(ValueError, match="null character"):
        run.write_checkpoint(f"{path}\0.new")


def test_monitor_sees_multiples_of_its_interval_and_changes_no_bits():
    run, plain, seen = cracking(notched()), cracking(), []
    assert run.step(3) == 3
    assert run.step(50, monitor=lambda n, t: seen.append((n, t)) or n == 30, interval=10) == 27
    assert seen == [(n, approx(n * run.time_step)) for n in (10, 20, 30)]
    plain.step(30)
    assert run.state_hash == plain.state_hash


@pytest.mark.parametrize("increments", [1, 3])
def test_a_rule_that_waits_for_a_time_breaks_gradually_from_then(increments):
    run = body()
    run.add_constraint("displacement", lambda t, at: at * [1e-4 * t, 0])
    pair = [0, 1]
    run.set_failure_rule(lambda due: (due.pairs == pair).all(axis=1) & (due.time > 0.75), 1e-6)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for time in np.linspace(0, 1, increments + 1)[1:]:
            run.relax(time, breaking="gradual")
    assert run.breaks().times == approx([0.75], rel=2e-3)


def test_a_preload_counts_no_step_and_a_parted_body_can_be_kept():
    run = body()
    run.add_constraint("displacement", [0, 0], nodes=run.grid.positions[:, 0] < 3)
    pull = run.add_load("total_force", [1e-4, 0], nodes="xmax", amplitude=lambda t: 1 + t)
    assert run.preload() > 0 and run.step_count == 0
    with warnings.catch_warnings(), pytest.raises(pdbond.PartedError, match="peak load") as parted:
        warnings.simplefilter("ignore")
        run.relax(1e4, breaking="gradual", keep_parted=True)
    assert 0 < run.time < 1e4 and f"{pull.force[0]:.3g}"[:-1] in str(parted.value)
