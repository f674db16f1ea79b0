# A bar starts from equilibrium under a load that stays, so it remains at rest, and the support takes
# the 4 * 1e-4 of the pressure. Its run also left the checkpoint in ../stopped/preload.
model: plane_stress
horizon: 2.1
kinematics: linear
calibration: discrete
grid: {min: [0, 0], max: [8, 4], cells: [8, 4]}
material: {density: 1, youngs_modulus: 1, critical_stretch: 0.01, softening: linear, tensile_strength: 2e-3}
constraints:
  - {name: wall, where: x < 2, displacement: [0, 0]}
loads:
  - {face: xmax, pressure: 1e-4}
preload: {tolerance: 1e-10, max_iterations: 100000, breaking: gradual}
time: {step: 0.2, steps: 8}
output: {every: 4, png: false}
