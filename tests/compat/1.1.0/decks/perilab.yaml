# Points and a node set in PeriLab's text format. The set holds the column at x = 0.5.
model: plane_stress
horizon: 1.5
grid: {file: perilab.txt, sets: {left: left.txt}}
material: {density: 1, youngs_modulus: 1, criterion: none}
constraints:
  - {set: left, displacement: [0, 0]}
loads:
  - {set: block_2, force: [1e-3, 2e-4]}
time: {step: 0.2, steps: 10}
output: {every: 5, png: false}
