"""The paper's tables as Markdown, for paper_figures.py. The library computes every entry."""

import itertools
import math
from collections.abc import Sequence

import numpy as np
import pdbond
from paper_plate import COLUMNS, ROWS, Plate

ALPHAS = (0, 1, 2)


def table(title: str, heads: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    cells = [[f"{x:.6g}" if isinstance(x, float) else str(x) for x in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(heads, *cells)]
    lines = [heads, ["-" * width for width in widths], *cells]
    text = "".join(f"| {' | '.join(map(str.ljust, line, widths))} |\n" for line in lines)
    return f"## {title}\n\n{text}"


def material(model: str, alpha: int) -> pdbond.Material:
    """The tables are dimensionless, so any constants will do."""
    return pdbond.Material(
        model,
        0.2,
        density=1,
        youngs_modulus=70,
        fracture_energy=3,
        thickness=0.5,
        influence="power",
        alpha=alpha,
        criterion="energy",
    )


def length_name(length: float, spacing: float) -> str:
    """Writes the length of a lattice's bond as the paper does: dx, 2 dx, 2 sqrt(2) dx."""
    squared = round((length / spacing) ** 2)
    whole = max(n for n in range(1, squared + 1) if squared % n**2 == 0)
    root = squared // whole**2
    return (f"{whole} " if whole > 1 else "") + (f"sqrt({root}) " if root > 1 else "") + "dx"


def constants() -> str:
    """Table 1 has formulas. This gives their factors, and the exponent p, for each alpha."""
    rows = []
    for model, alpha in itertools.product(("plane_strain", "plane_stress"), ALPHAS):
        solid = material(model, alpha)
        delta, h, s0 = solid.horizon, solid.thickness, solid.critical_stretch
        modulus, toughness = solid.youngs_modulus, solid.fracture_energy
        at_horizon, at_half = (solid.critical_stretches([delta, delta / 2]) / s0) ** 2
        c = solid.micromodulus * math.pi * h * delta ** (3 - alpha) / modulus
        s0_squared = s0**2 * modulus * delta / (math.pi * toughness)
        wc = solid.critical_energy_density * h * delta**3 / toughness
        exponent = round(math.log2(at_half / at_horizon), 9) + 0.0  # never -0
        rows.append([model, alpha, c, s0_squared, wc, at_horizon, exponent])
    heads = [
        "model",
        "alpha",
        "c pi h delta^(3-alpha) / E",
        "s0^2 E delta / (pi G0)",
        "wc h delta^3 / G0",
        "k",
        "p",
    ]
    return table("Table 1: the constants in 2D, with sc^2 = k (delta / R)^p s0^2", heads, rows)


def critical_stretches() -> str:
    """The table in Figure 2, for the lengths found in a family whose horizon is 3 cells."""
    solids = [material("plane_stress", alpha) for alpha in ALPHAS]
    grid = pdbond.Grid([-0.5, -0.5], [0.5, 0.5], [15, 15])
    family = pdbond.Neighbors(grid, solids[0].horizon).family(grid.node_count // 2)
    vectors = np.diff(grid.positions[family], axis=1)[:, 0]
    lengths, counts = np.unique(np.linalg.norm(vectors, axis=1).round(12), return_counts=True)
    names = [length_name(length, grid.spacing[0]) for length in lengths]
    ratios = [(solid.critical_stretches(lengths) / solid.critical_stretch) ** 2 for solid in solids]
    heads = ["length", "bonds", *(f"alpha = {alpha}" for alpha in ALPHAS)]
    return table("Figure 2b: sc^2 / s0^2", heads, list(zip(names, counts, *ratios)))


def first_breaks(number: int, alpha: int, plates: dict[str, Plate]) -> str:
    """Tables 2 and 3. The paper counts nodes from 1, with rows from the top."""
    rows = []
    for criterion, plate in plates.items():
        log, spacing = plate.run.breaks(), plate.run.grid.spacing[0]
        row, column = np.divmod(log.pairs, COLUMNS)
        pairs = np.sort((ROWS - 1 - row) * COLUMNS + column + 1)
        for stage, step in enumerate(plate.stages, 1):
            now = log.steps == step
            for pair, length in sorted(zip(pairs[now].tolist(), log.lengths[now])):
                rows.append([criterion, stage, step, *pair, length_name(length, spacing)])
    heads = ["criterion", "stage", "step", "node a", "node b", "length"]
    return table(f"Table {number}: the first bonds to break, alpha = {alpha}", heads, rows)


def first_energies(by_alpha: dict[int, dict[str, Plate]]) -> str:
    """Not in the paper: the fields of Figures 8 and 9 in numbers."""
    rows = []
    for alpha, plates in by_alpha.items():
        for criterion, plate in plates.items():
            density = plate.first_energy_density
            total = density @ plate.run.grid.volumes
            rows.append([alpha, criterion, plate.stages[0], density.max(), total])
    heads = ["alpha", "criterion", "step", "peak density [J/m^3]", "total [J/m]"]
    return table("Figures 8 and 9: the strain energy at the first break", heads, rows)


def all_tables(by_alpha: dict[int, dict[str, Plate]]) -> str:
    breaks = [first_breaks(number, alpha, by_alpha[alpha]) for number, alpha in ((2, 0), (3, 2))]
    return "\n".join([constants(), critical_stretches(), *breaks, first_energies(by_alpha)])
