model: 3d
horizon: 1.5
grid: {min: [0, 0, 0], max: [4, 3, 3], cells: [4, 3, 3]}
quadrature: partial
kinematics: linear
surface_correction: volume
material:
  density: 1
  micromodulus: 1
  poissons_ratio: 0.3
  thermal_expansion: 1e-4
  critical_energy_density: 1e-3
  softening: linear
  elastic_limit: 4e-3
temperature: -10 * t
notches: [[[2, -1, -1], [2, 1, -1], [2, 1, 4], [2, -1, 4]]]
loads:
  - {name: pull, where: z > 2.9, pressure: -1e-4 * t, depth: 1}
constraints:
  - {name: grip, face: xmin, displacement: [0, 0, 0]}
  - {face: xmax, displacement: [0.015 * t, null, null]}
contact: true
impactors:
  - {shape: plane, position: [0, 0, -0.01], normal: [0, 0, 1], velocity: [0, 0, 0.011]}
  - {shape: cylinder, position: [9, 0, 0], axis: [0, 1, 0], radius: 1, stiffness: 2}
static: {increments: 2, tolerance: 1e-3}
