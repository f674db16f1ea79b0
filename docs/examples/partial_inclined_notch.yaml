# Partial areas and a slanted edge notch.
# tests/data/partial_inclined_notch.csv holds the final state of this problem, as computed by
# PDMATLAB2D (Oak Ridge National Laboratory, commit 6962cf7).
model: plane_stress
horizon: 0.1875
quadrature: partial
grid: {min: [-1, -0.5625], max: [1, 0.5625], cells: [32, 18]}
material: {density: 1, youngs_modulus: 1, fracture_energy: 5e-5, criterion: stretch}
notches:
  - [[-1, -0.11], [-0.21, 0.07]]
no_fail: abs(y) > 0.375
loads:
  - {where: "abs(y) > 0.5", body_force: [0, "0.096 * sign(y)"]}
time: {step: 0.025, steps: 110}
output: {nodes_csv: true}
