#!/usr/bin/env python3
"""Measures Poisson's ratio, thermal strain and softening for docs/validation.md."""

from __future__ import annotations

import sys
from itertools import product

import numpy as np
from validation import Array, Result, Study, main, pulse_speed, row, show, show_damage


def wave_speeds(model: str, ratio: float) -> dict[str, float]:
    """The closed forms for wave.yaml, by the component of the displacement."""
    shear = 70e9 / 2700 / (2 + 2 * ratio)
    factor = 2 / (1 - ratio) if model == "plane_stress" else (2 - 2 * ratio) / (1 - 2 * ratio)
    return {"ux": np.sqrt(factor * shear), "uy": np.sqrt(shear)}


def wave_errors(study: Study, model: str, ratio: float) -> list[float]:
    """The pressure wave runs as far as in the deck."""
    exact = wave_speeds(model, ratio)
    changes = f"model={model}", f"material.poissons_ratio={ratio}"
    time = f"time={{end: {0.1 / exact['ux']}}}"
    result = study.run("wave", f"wave-{model}-{ratio}", *changes, time)
    return [pulse_speed(result, name) / speed - 1 for name, speed in exact.items()]


def waves(study: Study) -> None:
    row("Model", "ν", "Pressure wave", "Shear wave")
    for model, ratio in product(("plane_stress", "plane_strain"), (0, 0.2, 0.45)):
        row(model, ratio, *(f"{error:+.3%}" for error in wave_errors(study, model, ratio)))


def curvature_error(study: Study, cells: int) -> float:
    """Against Timoshenko's formula for layers of equal thickness, in the middle half."""
    depth, moduli, mismatch = 0.004, 2, (19e-6 - 12e-6) * 100
    exact = 24 * mismatch / depth / (14 + moduli + 1 / moduli)
    changes = f"grid.cells={[6 * cells, cells]}", f"horizon={3.015 * depth / cells}"
    result = study.run("bimetal_strip", f"bimetal-{cells}", *changes)
    x, y = result.nodes["x"], result.nodes["y"]
    chosen = (np.abs(x) < 0.006) & (np.abs(y) < result.spacing)
    return float(2 * np.polyfit(x[chosen], result.nodes["uy"][chosen], 2)[0] / exact - 1)


def bimetal(study: Study) -> None:
    row("Cells through the depth", "Error of the curvature")
    for cells in 16, 32, 64:
        row(cells, f"{curvature_error(study, cells):+.2%}")


def bar_work(study: Study, *changes: str) -> tuple[float, float]:
    """The grip's work and the released energy, over G0 times the section."""
    name = "-".join(("bar", *changes))
    history = study.run("softening_bar", name, *changes).table("history.csv")
    work, released = (
        history[name][-1] / 0.004 / 30 for name in ("external_work", "fracture_energy")
    )
    return work, released


def bar(study: Study) -> None:
    row("Softening", "ν", "Work", "Released")
    for law, ratio in product(("linear", "bilinear"), (0.2, 1 / 3, 0.45)):
        changes = f"material.softening={law}", f"material.poissons_ratio={ratio}"
        row(law, f"{ratio:.2f}", *(f"{share:.3f}" for share in bar_work(study, *changes)))


# The opening in mm, and the least and greatest load in N that Grégoire, Rojas-Solano and
# Pijaudier-Cabot (2013) measured there, as the pypd repository gives them.
MEASURED = np.array(
    [
        [0.005, 366, 427],
        [0.01, 680, 747],
        [0.02, 891, 1104],
        [0.03, 789, 1019],
        [0.05, 637, 897],
        [0.075, 454, 709],
        [0.1, 380, 644],
        [0.15, 257, 528],
        [0.2, 169, 412],
    ]
)


FINER_BEAM = [
    "grid.cells=[140, 40]",
    "horizon=3.76875e-3",
    "constraints.0.where=abs(abs(x + 0.000625) - 0.0625) < 1e-4 && y < 0.00125",
    "constraints.1.where=abs(x) < 0.00125 && y > 0.04875",
]


def load_and_opening(result: Result) -> tuple[Array, Array]:
    """In N and mm."""
    history = result.table("history.csv")
    return -history["press_fy"], 1e3 * (history["right_ux"] - history["left_ux"])


def beam(study: Study) -> None:
    figure, (curve, damage) = study.panels(1, 2, 3.6)
    curve.fill_between(*MEASURED.T, color="0.85", label="measured range")
    row("Δx, mm", "Peak, N", "At 0.05 mm", "At 0.10 mm", "At 0.20 mm")
    for spacing, changes in (2.5, []), (1.25, FINER_BEAM):
        result = study.run("concrete_beam", f"beam-{spacing}", *changes)
        load, opening = load_and_opening(result)
        loads = load.max(), *np.interp([0.05, 0.1, 0.2], opening, load)
        row(spacing, *(f"{each:.0f}" for each in loads))
        curve.plot(opening, load, label=f"Δx = {spacing} mm")
    curve.set(xlim=(0, 0.2), ylim=(0, None), xlabel="Opening, mm", ylabel="Load, N")
    curve.legend(loc="upper right")
    show(damage, result, result.raster(result.nodes["damage"]), "Damage, 0 to 1, at Δx = 1.25 mm")
    damage.set(xlim=(-35, 35), xlabel="x, mm", ylabel="y, mm")
    study.save(figure, "concrete_beam")


def quench(study: Study) -> None:
    figure, axes = study.panels(1, 2, 2.2, shared=True)
    for panel, drop in zip(axes, (300, 450)):
        profile = "erfc(y / (0.002 * t + 1e-12) + {} * t)"
        chill = f"{profile.format(0)} - exp(1600 * y + 2.56 * t^2) * {profile.format(1.6)}"
        result = study.run("quenched_plate", f"quench-{drop}", f"temperature=-{drop} * ({chill})")
        row(drop, result.summary["broken_bonds"])
        show_damage(panel, result, f"{drop} K")
    study.save(figure, "quenched_plate")


CASES = {case.__name__: case for case in (waves, bimetal, bar, beam, quench)}

if __name__ == "__main__":
    main(sys.argv[1:], CASES, __doc__)
