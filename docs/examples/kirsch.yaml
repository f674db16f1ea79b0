# A square plate with a hole a tenth as wide, pulled along y to equilibrium (SI units). In an
# infinite plate, Kirsch's solution has three times the applied stress at the side of the hole.
model: plane_stress
horizon: 2e-3
grid:
  min: [-0.1, -0.1]
  max: [0.1, 0.1]
  cells: [300, 300]
  remove: x^2 + y^2 < 0.01^2
calibration: discrete
surface_correction: energy
material: {density: 2700, youngs_modulus: 70e9, criterion: none}
loads:
  - {face: ymax, traction: [0, 1e6]}
  - {face: ymin, traction: [0, -1e6]}
static: {increments: 1, tolerance: 1e-6}
output: {nodes_csv: true, stress: true}
