"""Bad arguments, warnings, and the life of objects."""

import copy
import gc
import pickle
import weakref

import numpy as np
import pdbond
import pytest
from bodies import body, bonds, material


@pytest.mark.parametrize(
    "code, error, message",
    [
        ("material('2d')", ValueError, "model: must be one of '3d', 'plane_strain', .* got '2d'"),
        ("material(criterion=1)", TypeError, "criterion: must be one of"),
        ("material(influence='power', alpha=3.5)", ValueError, "alpha: .*got 3.5"),
        ("material(density='2')", TypeError, "density: must be real"),
        ("material(break_in_compression='no')", TypeError, "break_in_compression: "),
        ("pdbond.Grid([0, 0], [1, 1], [2.5, 2])", TypeError, "cells: must be integers"),
        ("pdbond.Grid([0, 0], [1, 1], [2**64 + 2, 2])", ValueError, "cells: must fit"),
        ("pdbond.Grid([0, 0], [1, 1, 1], [2, 2])", ValueError, r"max: .*\(2,\), got \(3,\)"),
        ("pdbond.Grid([0, 0], [1, 1], [2, 2], remove=lambda x: x)", ValueError, "the result of"),
        ("pdbond.Grid.from_points([[0, 0], [1, 0]], [1])", ValueError, "volumes: "),
        ("pdbond.Neighbors(run, 3)", TypeError, "grid: must be a Grid"),
        ("pdbond.Integrator(run.neighbors, run.grid)", TypeError, "material: must be a Material"),
        ("pdbond.Integrator(run.neighbors, [material()])", ValueError, "node_materials: "),
        (
            "pdbond.Integrator(run.neighbors, [material()], node_materials=[2**32] * 96)",
            ValueError,
            "node_materials: must fit in a signed 32-bit",
        ),
        ("run.step(1.0)", TypeError, "steps: must be an integer"),
        ("run.step(2**64 + 1)", ValueError, "steps: must fit"),
        ("run.step(-1)", ValueError, "steps: must be at least 0"),
        ("run.threads = 2**32 + 1", ValueError, "threads: must fit"),
        ("run.timestep = 1", AttributeError, ".*timestep"),
        ("run.velocity[0] = 1", ValueError, ".*read-only"),
        ("run.velocity = np.ones((2, 96))", ValueError, r"velocity: must have shape \(96, 2\)"),
        ("run.velocity = [1j, 0]", TypeError, "velocity: must be real"),
        ("run.velocity = np.ma.masked_equal([1, 0], 1)", ValueError, "velocity: .*masked"),
        ("run.bond_field('length', np.uint64([[2**63, 0]]))", ValueError, "pairs: must fit"),
        ("run.set_no_fail([0.0])", TypeError, "nodes: must be integers"),
        ("run.set_no_fail([True])", ValueError, r"nodes: must have shape \(96,\)"),
        ("run.set_no_fail([96])", ValueError, "nodes"),
        ("run.add_load('body_force', [1, 0], nodes='top')", ValueError, "nodes: .*'ymax'"),
        ("run.add_load('body_force', [1, 0], amplitude=2)", TypeError, "amplitude: "),
        ("run.add_constraint('velocity', [1, 0], axes='z')", ValueError, "axes: "),
        ("run.unpack_checkpoint(5)", TypeError, ".*bytes-like"),
        ("run.roll_back()", pdbond.StateError, ".*saved"),
    ],
)
def test_bad_input_is_named_and_changes_nothing(code, error, message):
    run = body()
    with pytest.raises(error, match=f"^{message}"):
        exec(code, {"run": run, "np": np, "pdbond": pdbond, "material": material})
    run.step()
    assert run.step_count == 1 and not run.velocity.any()


def test_an_unstable_step_warns_at_the_callers_line_and_then_diverges():
    run = body(criterion="none")
    with pytest.warns(pdbond.PdbondWarning, match="stable") as caught:
        run.time_step = 3 * run.stable_time_step
    assert [warning.filename for warning in caught] == [__file__]
    run.displacement = np.random.default_rng(4).normal(size=(96, 2)) * 1e-3
    with pytest.raises(pdbond.DivergedError, match="diverged at step") as failure:
        run.step(1000)
    assert type(pickle.loads(pickle.dumps(failure.value))) is pdbond.DivergedError


def test_closing_in_any_order():
    with bonds() as neighbors, material() as solid:
        run = pdbond.Integrator(neighbors, solid, threads=1)
        assert repr(neighbors.grid) == "<pdbond.Grid: 96 nodes in 2D, a 12 x 8 lattice>"
        assert "youngs_modulus=1" in repr(solid) and "96 nodes" in repr(neighbors) + repr(run)
        neighbors.grid.close()
    load = run.add_load("body_force", [1, 0])
    run.step()
    assert run.velocity[:, 0] == pytest.approx(run.time)
    with pytest.raises(pdbond.StateError, match="is closed"):
        pdbond.Integrator(bonds(), solid)
    with pytest.raises(TypeError, match="copied"):
        copy.copy(run)
    with pytest.raises(pdbond.StateError, match="integrator: is closed"):
        run.step(5, monitor=lambda step, time: run.close())
    run.close()
    assert run.closed and repr(run) == "<pdbond.Integrator: closed>"
    for use in run.step, run.relax, lambda: load.force, lambda: run.step_count, neighbors.pairs:
        with pytest.raises(pdbond.StateError, match="is closed"):
            use()


def test_callbacks_live_as_long_as_c_holds_them():
    def amplitude(time):
        return 3

    run, watch = body(), weakref.ref(amplitude)
    load = run.add_load("body_force", lambda t, x: [1, 0], amplitude=amplitude)
    solid = material(influence=lambda r: 1 / r, criterion="energy")
    del amplitude
    gc.collect()
    assert load.force == pytest.approx([3 * 96, 0])
    assert solid.critical_stretches([1, 2]) == pytest.approx(0.01)
    load.set_amplitude(lambda t, run=run: 1)
    whole = weakref.ref(run)
    gc.collect()
    assert watch() is None
    del run, load
    gc.collect()
    assert whole() is None


@pytest.mark.parametrize("use", ["step", "close", "relax", "save"])
def test_a_condition_cannot_use_its_integrator(use):
    run = body()
    load = run.add_load("body_force", [1, 0], amplitude=lambda t: getattr(run, use)())
    with pytest.raises(pdbond.StateError, match="its own callback"):
        run.step()
    load.set_amplitude(None)
    assert run.step() == 1


@pytest.mark.parametrize("value", [None, "1", [1, 2], float("nan")])
def test_a_callback_must_return_what_is_asked(value):
    run = body()
    run.add_load("body_force", [1, 0], amplitude=lambda t: value)
    with pytest.raises(pdbond.CallbackError, match="amplitude: must"):
        run.step()
