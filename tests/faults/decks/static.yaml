model: plane_strain
horizon: 1.5
grid: {min: [0, 0], max: [8, 6], cells: [8, 6]}
calibration: griffith
material:
  density: 1
  youngs_modulus: 1
  fracture_energy: 1e-4
notches: [[[0, 3], [4, 3]]]
loads:
  - {name: pull, face: ymax, traction: [0, 4e-3 * t]}
constraints:
  - {name: grip, face: ymin, displacement: [0, 0]}
static: {increments: 2, tolerance: 1e-4, max_iterations: 500, breaking: gradual}
