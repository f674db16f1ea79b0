"""The notched glass plate of the paper's Examples 2 and 3, for paper_figures.py."""

import sys
from dataclasses import dataclass, field

import numpy as np
import pdbond
from numpy.typing import NDArray

CRITERIA = ("stretch", "energy")
COLUMNS, ROWS = 300, 120
TIME_STEP = 6.7e-8
STEPS = {2e5: 2238, 2e6: 641}  # 150 and 43 microseconds, by traction
STAGES = 10  # The paper follows the first ten steps in which bonds break.


@dataclass
class Plate:
    """A run, and what was seen along the way."""

    run: pdbond.Integrator
    stages: list[int] = field(default_factory=list)  # the first steps in which bonds broke
    first_energy_density: NDArray[np.float64] = field(init=False)  # at the end of the first
    track: list[tuple[float, float]] = field(default_factory=list)  # microseconds, the tip in mm


def set_up(traction: float, alpha: int, criterion: str, threads: int) -> pdbond.Integrator:
    glass = pdbond.Material(
        "plane_stress",
        1e-3,
        density=2440,
        youngs_modulus=72e9,
        fracture_energy=3.8,
        influence="power",
        alpha=alpha,
        criterion=criterion,
    )
    grid = pdbond.Grid([-0.05, -0.02], [0.05, 0.02], [COLUMNS, ROWS])
    bonds = pdbond.Neighbors(grid, glass.horizon)
    bonds.add_notch([[-0.05, 0.0], [0.0, 0.0]])
    run = pdbond.Integrator(bonds, glass, time_step=TIME_STEP, threads=threads)
    run.set_no_fail(abs(grid.positions[:, 1]) > 0.019)
    run.add_load("traction_y", [0, traction], nodes="ymax")
    run.add_load("traction_y", [0, -traction], nodes="ymin")
    return run


def crack(traction: float, alpha: int, criterion: str, threads: int, *, to_end: bool) -> Plate:
    """Pulls the plate at its long edges, to the paper's final time or through the first stages."""
    run = set_up(traction, alpha, criterion, threads)
    plate = Plate(run)

    def follow(step: int, time: float) -> bool:
        if len(plate.stages) < STAGES and step in run.breaks(-1).steps:
            if not plate.stages:
                plate.first_energy_density = run.energy_density
            plate.stages.append(step)
        if to_end and step % 10 == 0 and (tip := run.crack_tip("xmax")):
            plate.track.append((1e6 * time, 1e3 * tip.position[0]))
        return not to_end and len(plate.stages) == STAGES

    run.step(STEPS[traction], monitor=follow, progress=sys.stderr.isatty())
    print(
        f"{traction / 1e6:g} MPa, alpha {alpha}, {criterion}: first break at step "
        f"{plate.stages[0]}, {run.break_count} broken by step {run.step_count}"
    )
    return plate
