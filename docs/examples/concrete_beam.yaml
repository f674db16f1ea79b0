# A half-notched concrete beam in three-point bending, from the tests of Grégoire, Rojas-Solano and
# Pijaudier-Cabot (2013). Its constants are the measured ones. See validation.md.
model: plane_stress
thickness: 0.05
horizon: 7.5375e-3
grid: {min: [-0.0875, 0], max: [0.0875, 0.05], cells: [70, 20]}
calibration: discrete
surface_correction: energy
material:
  density: 2346
  youngs_modulus: 37e9
  poissons_ratio: 0.2
  fracture_energy: 143.2
  criterion: energy
  softening: bilinear
  tensile_strength: 3.9e6
notches: [[[0, -1], [0, 0.025]]]
no_fail: abs(abs(x) - 0.0625) < 0.01 && y < 0.01 # the supports would otherwise dig in
constraints: # one node for each support, since two would keep the beam from turning there
  - {where: abs(abs(x + 0.00125) - 0.0625) < 1e-4 && y < 0.0025, displacement: [null, 0]}
  - {name: press, where: abs(x) < 0.0025 && y > 0.0475, displacement: [null, -1.5e-4 * t]}
probes: # the crack's opening is the difference of their ux
  - {name: left, where: abs(x + 0.01) < 0.0025 && y < 0.0025}
  - {name: right, where: abs(x - 0.01) < 0.0025 && y < 0.0025}
static: {increments: 60}
output: {every: 1, nodes_csv: true}
