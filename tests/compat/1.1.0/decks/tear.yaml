# A force parts a notched strip. An edge crack of 5 in a width of 12 has K = 2.2 stress sqrt(5 pi),
# which reaches sqrt(E G0) = 0.0104 at t = 0.12. This coarse grid must be within a factor of 2.
model: plane_stress
horizon: 1.5
calibration: griffith
grid: {min: [0, 0], max: [12, 12], cells: [12, 12]}
material: {density: 1, youngs_modulus: 1, critical_stretch: 0.01}
notches:
  - [[0, 6], [5.2, 6]]
no_fail: abs(y - 6) > 4
constraints:
  - {face: ymin, displacement: [0, 0]}
loads:
  - {face: ymax, traction: [0, 0.01 * t]}
static: {increments: 1, breaking: gradual}
output: {png: false}
