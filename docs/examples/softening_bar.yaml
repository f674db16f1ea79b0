# A bar that softens is pulled apart, in units of one cell. Only its middle may fail, so that no
# energy is spent away from the crack. See validation.md.
model: plane_stress
horizon: 3.015
grid: {min: [-15, -15], max: [15, 15], cells: [30, 30]}
calibration: discrete
surface_correction: energy
material: {density: 1, youngs_modulus: 1000, fracture_energy: 0.004, criterion: energy, softening: linear, tensile_strength: 0.3}
no_fail: abs(x) > 3
constraints:
  - {where: x < -12, displacement: [0, null]}
  - {name: grip, where: x > 12, displacement: [0.3 * t, null]}
static: {increments: 10}
output: {every: 1, nodes_csv: true}
