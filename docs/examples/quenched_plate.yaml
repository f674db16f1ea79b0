# A hot ceramic plate falls into cold water, which chills its lower edge (SI units). The temperature
# is that of a half-space whose surface is held 250 K colder, with a diffusivity of 1e-5 m²/s.
# Heat is slow beside sound, so the run is static. See validation.md.
model: plane_stress
horizon: 3.015e-4
grid: {min: [0, 0], max: [0.02, 0.005], cells: [200, 50]}
calibration: discrete
surface_correction: energy
material:
  density: 3980
  youngs_modulus: 370e9
  poissons_ratio: 0.25
  thermal_expansion: 7.5e-6
  fracture_energy: 24
  criterion: energy
temperature: -250 * erfc(y / (2 * sqrt(1e-5 * (0.1 * t^2 + 1e-12)))) # t = 1 is after 0.1 s
static: {increments: 20, breaking: gradual}
output: {nodes_csv: true}
