"""Pulls a notched glass plate (SI units) until its first bond breaks."""

import pdbond

glass = pdbond.Material(
    "plane_stress",
    horizon=1e-3,
    density=2440,
    youngs_modulus=72e9,
    fracture_energy=3.8,
    influence="power",
    alpha=2,
    criterion="energy",
)
grid = pdbond.Grid(min=[-0.05, -0.02], max=[0.05, 0.02], cells=[300, 120])
bonds = pdbond.Neighbors(grid, glass.horizon)
bonds.add_notch([[-0.05, 0.0], [0.0, 0.0]])

run = pdbond.Integrator(bonds, glass, time_step=6.7e-8)
run.add_load("traction_y", [0, 2e5], nodes="ymax")
run.add_load("traction_y", [0, -2e5], nodes="ymin")
run.step(2000, monitor=lambda step, time: run.break_count > 0)

log = run.breaks()
print(f"first break: step {log.steps[0]}, nodes {log.pairs[0, 0]} and {log.pairs[0, 1]}")
