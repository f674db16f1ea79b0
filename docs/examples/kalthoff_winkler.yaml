# The Kalthoff-Winkler experiment: a steel plate, struck on its edge between two notches (SI units).
# The sizes, constants and edge speed are those of CabanaPD's example (github.com/ORNL/CabanaPD).
model: plane_strain
horizon: 1.5e-3
thickness: 9e-3
grid: {min: [0, -0.1], max: [0.1, 0.1], cells: [200, 400]}
calibration: discrete
material: {density: 8000, youngs_modulus: 191e9, fracture_energy: 42408, criterion: stretch}
# The notches stand for open slots, so there is no contact between their faces.
notches:
  - [[0, 0.025], [0.05, 0.025]]
  - [[0, -0.025], [0.05, -0.025]]
constraints:
  - name: projectile
    where: x < 1.5e-3 && abs(y) < 0.025
    velocity: ["16 * min(t / 1e-6, 1)", null]
time: {end: 1e-4}
output: {nodes_csv: true}
