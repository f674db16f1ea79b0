# A pressure opens a slot in a plate whose strength varies.
model: plane_stress
horizon: 2.1
kinematics: linear
grid: {min: [0, 0], max: [10, 7], cells: [10, 7], remove: x < 4 && y > 3 && y < 4}
gaps: cut
material:
  density: 1
  youngs_modulus: 1
  critical_stretch: 0.0025
  strength_factor: 1 + 0.2 * erf(x - 6)
  weibull_modulus: 8
  seed: 3
loads:
  - {name: inside, where: x > 0.1 && x < 4.1 && y > 2 && y < 4.1, pressure: 2e-3 * (1 + 0.1 * y) * erfc(x / 8)}
  - {name: top, face: ymax, traction: [2e-4, 3e-4 * t], depth: 2.1}
probes:
  - {name: all}
time: {step: 0.2, steps: 24}
output: {every: 6, nodes_csv: true, png: false}
