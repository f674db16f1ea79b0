model: plane_stress
horizon: 4
grid: {file: ../../data/meshes/assembly.inp, format: abaqus, detect_lattice: false}
material: {density: 1, youngs_modulus: 1, criterion: none}
loads: [{set: Top, pressure: 1e-3 * t, depth: 1}, {where: x < 0, traction: [1e-3 * y, 0]}]
constraints: [{name: grip, set: Left end, displacement: [0, 0]}]
initial: {displacement: [1e-3 * x, 0]}
time: {steps: 2}
