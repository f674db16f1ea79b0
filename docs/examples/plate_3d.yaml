# The notched glass plate in 3D, 2 mm thick: 512,000 nodes (SI units). It extends the 2D plate of
# P. Seleson, P. R. Stinga and M. Vaughan, arXiv:2602.12061.
model: 3d
horizon: 7.5e-4
grid: {min: [-0.05, -0.02, -0.001], max: [0.05, 0.02, 0.001], cells: [400, 160, 8]}
material: {density: 2440, youngs_modulus: 72e9, fracture_energy: 3.8, criterion: stretch}
notches:
  - [[-0.05, 0, -0.001], [0, 0, -0.001], [0, 0, 0.001], [-0.05, 0, 0.001]]
no_fail: abs(y) > 0.01925
loads:
  - {face: ymax, traction: [0, 2e6, 0]}
  - {face: ymin, traction: [0, -2e6, 0]}
time: {step: 4e-8, steps: 1075}
