# bar.g is an Exodus II mesh of 4 x 2 x 2 unit cubes, numbered with x slowest. The block "steel"
# (id 4) has x < 2, and block 7 the rest. The node set "root" (id 1) lies at x = 0, and the side set
# "end" (id 2) at x = 4. The end has an area of 4, and the top of 8.
model: 3d
horizon: 1.5
grid: {file: bar.g, format: exodus}
materials:
  - {name: stiff, set: steel, density: 1, youngs_modulus: 3, critical_stretch: 0.01}
  - {name: soft, set: block_7, density: 1, youngs_modulus: 1, critical_stretch: 0.01}
interfaces:
  - {between: [stiff, soft], fracture_energy: 2e-4}
constraints:
  - {set: root, displacement: [0, 0, 0]}
loads:
  - {name: push, set: end, pressure: 1e-3}
  - {name: shear, set: surface_2, traction: [0, 2e-4, 1e-4 * t]}
  - {name: lift, where: z > 1.99, traction: [0, 2e-5 * t, 5e-5]}
probes:
  - {name: tip, set: end}
time: {step: 0.1, steps: 20}
output: {every: 5, nodes_csv: true, png: false}
