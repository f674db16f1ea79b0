# Partial areas with centroids, a cubic influence function and a central notch.
# tests/data/centroid_cubic_plane_strain.csv holds the final state of this problem, as computed by
# PDMATLAB2D (Oak Ridge National Laboratory, commit 6962cf7).
model: plane_strain
horizon: 0.1875
quadrature: centroid
grid: {min: [-1, -0.5625], max: [1, 0.5625], cells: [32, 18]}
material: {density: 1, youngs_modulus: 1, fracture_energy: 5e-5, influence: cubic, criterion: stretch}
notches:
  - [[-0.33, 0.01], [0.29, 0.02]]
no_fail: abs(y) > 0.375
loads:
  - {face: ymax, traction: [0, 0.006]}
  - {face: ymin, traction: [0, -0.006]}
time: {step: 0.02, steps: 130}
output: {nodes_csv: true}
