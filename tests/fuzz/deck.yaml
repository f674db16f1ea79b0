# A seed with the keys and the syntax that the examples lack.
model: 3d
horizon: 1.5D0
grid: {file: a.csv, format: csv, scale: 1e-3, detect_lattice: no, sets: {top: top.txt}}
materials:
  - {name: a, density: &one 1, bulk_modulus: *one, critical_stretch: 1, influence: power, alpha: 1,
     poissons_ratio: 0.2, thermal_expansion: 1e-5, softening: linear, elastic_limit: 0.1}
  - {name: b, set: top, density: 2, micromodulus: 3, criterion: none}
interfaces: [{between: [a, b], strength: .inf}]
notches: [[[0, 0, 0], &x [1, 0, 0], [0, 1, 0]]]
cuts: [{pairs: [[0, 1]]}, {where: x1 < z2}]
no_fail: {face: zmax}
temperature: -t * x
loads: [{name: pull, force: ["-(x * t) / 2^-y", "t^2 * -z / (y / t)", 0]}]
constraints: [{velocity: [null, "x > 0 ? t : 1", "min(x, 1e-3) * 2"]}]
contact: {radius: 1, stiffness: 2}
impactors: [{name: rod, shape: cylinder, position: *x, axis: *x, radius: 1, mass: 1}]
static: {increments: 2, tolerance: 1e-6, max_iterations: 9}
#set output.crack_tip={toward: ymin, threshold: 0.5}
#set loads[0].force.2=-x * (t + 1)
