# A free plate with a notch in one edge, pulled until it parts.
model: plane_stress
horizon: 3.015
grid: {min: [0, -20], max: [20, 20], cells: [20, 40]}
calibration: griffith
surface_correction: energy
material: {density: 1, youngs_modulus: 1, poissons_ratio: 0.22, fracture_energy: 1e-6}
notches: [[[0, 0], [8, 0]]]
loads:
  - {name: pull, face: ymax, traction: [0, 2e-4 * t], depth: 3}
  - {face: ymin, traction: [0, -2e-4 * t], depth: 3}
static: {increments: 4, breaking: gradual}
