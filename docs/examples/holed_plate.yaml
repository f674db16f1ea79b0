# A glass plate with a hole, pulled apart (SI units). docs/tutorial.md makes its mesh.
model: plane_stress
thickness: 1e-3
horizon: 1.4e-3
grid: {file: holed_plate.msh, scale: 1e-3}
material:
  density: 2440
  youngs_modulus: 72e9
  fracture_energy: 8
no_fail: abs(y) > 0.016
loads:
  - {set: top, force: [0, "600 * min(t / 4e-5, 1)"]}
  - {set: bottom, force: [0, "-600 * min(t / 4e-5, 1)"]}
time: {end: 6e-5}
