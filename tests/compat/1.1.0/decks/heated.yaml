# Free expansion in plane strain: the strain is (1 + 0.2) * 1e-5 * 50, and nothing is stressed.
model: plane_strain
horizon: 2.1
grid: {min: [0, 0], max: [10, 6], cells: [10, 6]}
material: {density: 1, youngs_modulus: 1, criterion: none, poissons_ratio: 0.2, thermal_expansion: 1e-5}
temperature: 50 * t
constraints:
  - {face: xmin, displacement: [0, null]}
  - {face: ymin, displacement: [null, 0]}
probes:
  - {name: corner, where: x > 9 && y > 5}
static: {increments: 2, breaking: together}
output: {png: false}
