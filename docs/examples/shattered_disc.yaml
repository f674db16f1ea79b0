# A steel ball, 10 mm across, strikes a free brittle disc, 40 mm across and 3 mm thick (SI units).
# It lands off centre, so that the problem does not share the symmetries of the lattice.
model: 3d
horizon: 1.5e-3
grid:
  min: [-0.02, -0.02, -0.0015]
  max: [0.02, 0.02, 0.0015]
  cells: [80, 80, 6]
  remove: x^2 + y^2 > 0.02^2
calibration: discrete
material: {density: 2440, youngs_modulus: 72e9, fracture_energy: 135, criterion: stretch}
contact: true
impactors:
  - name: ball
    shape: sphere
    radius: 0.005
    position: [0.003, 0.0016, 0.0065]
    velocity: [0, 0, -50]
    mass: 4.1e-3
time: {end: 1.5e-4}
output: {nodes_csv: true}
