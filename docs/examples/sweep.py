"""Cracks one notched plate at several fracture energies, in a pool of processes."""

from concurrent.futures import ProcessPoolExecutor
from functools import partial

import pdbond

HORIZON = 3e-3


def crack(bonds: pdbond.Neighbors, glass: pdbond.Material) -> pdbond.Breaks:
    run = pdbond.Integrator(bonds, glass, threads=1)  # The pool already uses every core.
    run.add_load("traction_y", [0, 1e6], nodes="ymax")
    run.add_load("traction_y", [0, -1e6], nodes="ymin")
    run.step(300)
    return run.breaks()


def main() -> None:
    bonds = pdbond.Neighbors(pdbond.Grid([-0.05, -0.02], [0.05, 0.02], [100, 40]), HORIZON)
    bonds.add_notch([[-0.05, 0.0], [0.0, 0.0]])
    glasses = [
        pdbond.Material(
            "plane_stress", HORIZON, density=2440, youngs_modulus=72e9, fracture_energy=energy
        )
        for energy in (4, 8, 16)
    ]
    with ProcessPoolExecutor(len(glasses)) as pool:
        for glass, log in zip(glasses, pool.map(partial(crack, bonds), glasses)):
            print(f"{glass.fracture_energy:g} J/m^2: first break at step {log.steps[0]}")


if __name__ == "__main__":  # A spawned worker imports this file.
    main()
