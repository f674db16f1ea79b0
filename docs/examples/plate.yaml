# A notched soda-lime glass plate, pulled at its long edges (SI units). The problem is that of
# Examples 2 and 3 in P. Seleson, P. R. Stinga and M. Vaughan, "Bond failure in peridynamics:
# Nonequivalence of critical stretch and critical energy density criteria", arXiv:2602.12061.
model: plane_stress
horizon: 1e-3
grid: {min: [-0.05, -0.02], max: [0.05, 0.02], cells: [300, 120]}
material:
  density: 2440
  youngs_modulus: 72e9
  fracture_energy: 3.8
  influence: power
  alpha: 2
  criterion: energy
notches:
  - [[-0.05, 0], [0, 0]]
no_fail: abs(y) > 0.019
loads:
  - {face: ymax, traction: [0, 2e5]}
  - {face: ymin, traction: [0, -2e5]}
time: {step: 6.7e-8, steps: 2238}
output: {nodes_csv: true}
