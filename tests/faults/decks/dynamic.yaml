# The decks here are small, and between them use every feature. The fuzzers start from them too.
model: plane_stress
horizon: 2.1
thickness: 0.5
grid: {min: [0, 0], max: [8, 6], cells: [8, 6], remove: x > 6 && y > 2 && y < 3}
gaps: cut
calibration: discrete
surface_correction: energy
materials:
  - name: soft
    density: 1
    youngs_modulus: 1
    poissons_ratio: 0.2
    thermal_expansion: 1e-5
    fracture_energy: 2e-3
    softening: bilinear
    tensile_strength: 5e-3
  - name: hard
    where: x > 4
    density: 2
    bulk_modulus: 1.5
    critical_stretch: 0.01
    criterion: energy
    influence: power
    alpha: 0.5
    beta: 2
    break_in_compression: true
    strength_factor: 1 + y / 20
    weibull_modulus: 8
    seed: 3
interfaces: [{between: [soft, hard], fracture_energy: 1e-4}]
notches: [[[0, 3], [2, 3]]]
cuts: [{pairs: [[0, 1]]}, {where: x1 < 1 && y2 > 5}]
no_fail: {face: ymin}
temperature: 20 * t * x
initial: {velocity: [0, 6e-3 * y]}
loads:
  - {name: pull, face: ymax, traction: [0, 1e-4 * (1 + t) * x], depth: 2}
  - {face: xmax, pressure: 1e-4 * sin(y - t)}
  - {where: x > 3, body_force: [1e-5 * t, 0]}
  - {force: [0, 1e-4]}
constraints:
  - {name: grip, face: ymin, displacement: [0, 0]}
  - {where: x < 1 && y > 5, velocity: [1e-4 * y, null]}
contact: {radius: 1.1, stiffness: 2}
impactors:
  - {name: ball, shape: sphere, position: [-2.1, 2], radius: 2, velocity: [0.1, 0], mass: 9}
probes: [{name: top, face: ymax}]
damping: 0.01
preload: {tolerance: 1e-3, breaking: together}
time: {step: 0.2, end: 1}
output: {vtk: true, stress: true, notches_in_damage: false}
