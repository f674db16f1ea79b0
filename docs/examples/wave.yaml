# A plane pulse in an aluminium sheet (SI units). Its x component splits into two pressure waves,
# and its y component into two shear waves. The run ends before the free edges disturb the mid-line.
model: plane_stress
horizon: 3e-3
grid: {min: [-0.16, -0.12], max: [0.16, 0.12], cells: [320, 240]}
calibration: discrete
material: {density: 2700, youngs_modulus: 70e9, criterion: none}
initial:
  displacement: ["1e-6 * exp(-(x / 0.015)^2)", "1e-6 * exp(-(x / 0.015)^2)"]
time: {step: 1e-7, steps: 180}
output: {nodes_csv: true}
