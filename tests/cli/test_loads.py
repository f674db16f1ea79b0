"""Loads against Newton's second law: bonds cannot change the body's momentum."""

import numpy as np
import pytest

STEP, STEPS, DENSITY = 0.05, 10, 2


def assert_impulse(pdbond, load, body_force):
    nodes = pdbond.run(
        f"loads=[{load}]", f"time.steps={STEPS}", "material.criterion=none", "output.nodes_csv=true"
    ).table("nodes.csv")
    x, y = nodes["x"], nodes["y"]
    for axis, name in enumerate(["vx", "vy"]):
        forces = np.array([np.sum(body_force(x, y, n * STEP)[axis] + 0 * x) for n in range(11)])
        impulse = STEP * (forces[:-1] + forces[1:]).sum() / 2
        assert DENSITY * nodes[name].sum() == pytest.approx(impulse, rel=1e-11, abs=1e-12)


@pytest.mark.parametrize(
    "expression",
    [
        "3",
        "x^2",
        "sin(pi*t)",
        "2e-1*x^2*t",
        "-t^2 / (3 + x) * -2",
        "(y + 2) / -((1 + t) * (3 + x))",
        "2^-x*t",
        "x^2*t + 1",
        "t*x^2 - t",
        "(x + t) * (y + t)",
        "(x*t)^2",
        "cos(x*t)",
        "t*x > 0.11",
    ],
)
def test_body_force(pdbond, expression):
    def body_force(x, y, t):
        names = {"x": x, "y": y, "t": t, "sin": np.sin, "cos": np.cos, "pi": np.pi}
        return 0.01 * eval(expression.replace("^", "**"), names), 0

    assert_impulse(pdbond, f'{{body_force: ["0.01 * ({expression})", 0]}}', body_force)


def test_components_that_vary_differently(pdbond):
    assert_impulse(
        pdbond,
        '{where: x > 1, body_force: [t*x/50, "min(t, 0.2)/10"]}, {body_force: [0.01, (t+x^2)/90]}',
        lambda x, y, t: (
            (x > 1) * t * x / 50 + 0.01,
            (x > 1) * min(t, 0.2) / 10 + (t + x**2) / 90,
        ),
    )


def test_traction_is_spread_over_the_depth_of_its_face(pdbond):
    pdbond.deck = pdbond.deck.replace("[40, 20]", "[40, 16]")
    assert_impulse(
        pdbond,
        "{face: xmax, traction: [0.003, 0]}, {face: ymin, traction: [0, 0.002*t*x^2]}",
        lambda x, y, t: ((x > 1.9) * 0.003 / 0.1, (y < -0.9) * 0.002 * t * x**2 / 0.125),
    )


@pytest.mark.parametrize("expression", ["sqrt(0.12 - t)", "sqrt(0.12 - t + 0*x)"])
def test_a_load_that_stops_being_finite_names_its_key(pdbond, expression):
    run = pdbond.run(f"loads=[{{body_force: [0, {expression}/100]}}]", flags=["--quiet"])
    assert run.status == 2 and run.files == ["history.csv"]
    assert run.stderr.startswith("--set: loads[0].body_force[1]: must be finite")
    assert "t = 0.15" in run.stderr


def test_what_has_no_effect_gets_a_warning(pdbond):
    run = pdbond.run(
        "grid.remove=x > 9",
        "notches.1=[[5, 5], [6, 6]]",
        "loads.2={where: y > 9, body_force: [1, 1]}",
        "time.steps=0",
        deck=pdbond.deck.replace("> 0.7", "> 7"),
        flags=["--quiet"],
    )
    assert run.status == 0
    assert [line.split(": ")[:3] for line in run.stderr.splitlines()] == [
        ["--set", "warning", "grid.remove"],
        ["--set", "warning", "notches[1]"],
        ["deck.yaml:10:1", "warning", "no_fail"],
        ["--set", "warning", "loads[2].where"],
    ]
