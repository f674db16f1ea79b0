# Water 300 K colder than a ceramic plate chills its lower edge (SI units). The temperature is the
# closed form for a half-space with a diffusivity of 1e-5 m²/s, whose heat transfer coefficient is
# 1600 / m times its conductivity. Heat is slow beside sound, so the run is static, and t is the
# square root of the time in units of 0.1 s. See validation.md.
model: plane_stress
horizon: 3.015e-4
grid: {min: [0, 0], max: [0.012, 0.004], cells: [120, 40]}
calibration: discrete
surface_correction: energy
material:
  density: 3980
  youngs_modulus: 370e9
  poissons_ratio: 0.25
  thermal_expansion: 7.5e-6
  fracture_energy: 24
  criterion: energy
  weibull_modulus: 30
temperature: >-
  -300 * (erfc(y / (0.002 * t + 1e-12))
  - exp(1600 * y + 2.56 * t^2) * erfc(y / (0.002 * t + 1e-12) + 1.6 * t))
static: {increments: 20, breaking: gradual}
output: {every: 1, nodes_csv: true}
