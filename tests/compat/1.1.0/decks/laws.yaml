# A notched plate under all three laws. Its run also left the checkpoint in ../stopped/laws.
# Its tensile strength lies between about E s_e and twice that.
model: plane_stress
horizon: 2.1
grid: {min: [0, 0], max: [10, 6], cells: [10, 6]}
material:
  density: 1
  youngs_modulus: 1
  fracture_energy: 2e-5
  criterion: energy
  poissons_ratio: 0.2
  thermal_expansion: 1e-5
  softening: bilinear
  elastic_limit: 2.5e-3
notches:
  - [[0, 3], [3.3, 3.1]]
gaps: bridge
kinematics: finite
temperature: -4 * t * (1 + x / 10)
initial: {velocity: [1e-4 * y, 2e-3 * (y - 2.8) * (1 - x / 14)]}
probes:
  - {name: mouth, where: x < 2 && y > 3}
  - {name: end, face: xmax}
time: {step: 0.2, steps: 24}
output: {every: 4, nodes_csv: true, png: false}
