# A free strip of steel and brass bends when it is warmed by 100 K (SI units). See validation.md.
model: plane_stress
horizon: 3.76875e-4
grid: {min: [-0.012, -0.002], max: [0.012, 0.002], cells: [192, 32]}
calibration: discrete
surface_correction: energy
materials:
  - {name: steel, density: 7850, youngs_modulus: 200e9, poissons_ratio: 0.3, thermal_expansion: 12e-6, criterion: none}
  - {name: brass, where: y < 0, density: 8500, youngs_modulus: 100e9, poissons_ratio: 0.34, thermal_expansion: 19e-6, criterion: none}
temperature: 100 * t
static: {increments: 1}
output: {nodes_csv: true}
