"""Redraws the figures and computes the tables of the three examples in P. Seleson, P. R. Stinga and
M. Vaughan, "Bond failure in peridynamics: Nonequivalence of critical stretch and critical energy
density criteria", arXiv:2602.12061. Needs Matplotlib, and paper_plate.py and paper_tables.py.
"""

import argparse
import itertools
from pathlib import Path

import numpy as np
import pdbond
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from paper_plate import CRITERIA, STEPS, Plate, crack
from paper_tables import all_tables

# Example 1's bond lengths over the spacing, squared.
SQUARED_LENGTHS = np.array([1, 2, 4, 5, 8, 9])
ENERGY_LABEL = "Strain energy density [J/m³]"


def frame(ax: Axes, title: str, centre: tuple[float, float], half_width: float) -> None:
    x, y = centre
    ax.set(xlim=(x - half_width, x + half_width), ylim=(y - half_width, y + half_width))
    ax.set(xticks=[], yticks=[], aspect="equal")
    ax.set_title(title, fontsize=9)


def bond_patterns() -> Figure:
    """Example 1: one node's bonds, as an isotropic extension passes each critical stretch."""
    horizon, s0 = 0.2, 0.25
    grid = pdbond.Grid([-0.5, -0.5], [0.5, 0.5], [15, 15])
    bonds = pdbond.Neighbors(grid, horizon)
    family = bonds.family(grid.node_count // 2)
    figure = Figure(figsize=(12, 6.8), layout="constrained")
    for alpha, row in enumerate(figure.subplots(3, len(SQUARED_LENGTHS))):
        material = pdbond.Material(
            "plane_stress",
            horizon,
            density=1,
            youngs_modulus=1,
            critical_stretch=s0,
            influence="power",
            alpha=alpha,
            criterion="energy",
        )
        levels = np.sort(material.critical_stretches(np.sqrt(SQUARED_LENGTHS) * horizon / 3))
        if alpha == 1:  # all bonds break together, so lead up to that
            levels = s0 * np.sqrt([0.5, 0.6, 0.7, 0.8, 0.99, 1])
        run = pdbond.Integrator(bonds, material, threads=1)
        left = []
        for ax, stretch in zip(row, levels):
            run.displacement = stretch * (1 + 1e-9) * grid.positions  # past any rounding
            run.step(0)
            intact = family[run.bond_field("intact", family)]
            left.append(len(intact))
            pdbond.plot.bonds(run, ax=ax, color="paleturquoise", linewidth=0.4)
            pdbond.plot.bonds(run, pairs=family, ax=ax, color="blue", linewidth=1)
            ax.plot(*grid.positions.T, ".", color="darkturquoise", markersize=3)
            ax.plot(*grid.positions[intact[:, 1]].T, "ko", markersize=3)
            ax.add_patch(Circle((0, 0), horizon, fill=False, color="blue", zorder=3))
            frame(ax, rf"$\bar s^2 = {(stretch / s0) ** 2:.3f}\,s_0^2$", (0, 0), 0.3)
        row[0].set_ylabel(rf"$\alpha = {alpha}$")
        print(f"isotropic extension, alpha {alpha}: bonds left {left}")
    figure.suptitle("Intact bonds under isotropic extension, energy criterion")
    return figure


def tip_sequence(plates: dict[str, Plate], title: str) -> Figure:
    """Example 2: the first ten steps in which bonds break."""
    figure = Figure(figsize=(11, 9.6), layout="constrained")
    figure.suptitle(f"{title}: bonds that break at the step (red), and earlier (grey)")
    for block, (criterion, plate) in zip(figure.subplots(4, 5).reshape(2, 10), plates.items()):
        run, log = plate.run, plate.run.breaks()
        nodes = run.grid.positions[(abs(run.grid.positions) < 2e-3).all(axis=1)]
        for ax, step in zip(block, plate.stages):
            for chosen, color in (log.steps < step, "silver"), (log.steps == step, "red"):
                pdbond.plot.bonds(run, pairs=log.pairs[chosen], state="broken", ax=ax, color=color)
            ax.plot(*nodes.T, "k.", markersize=4)
            ax.plot([-2e-3, 0], [0, 0], "k", linewidth=2.5)
            frame(ax, f"{criterion}, step {step}", (2e-4, 0), 1.2e-3)
    return figure


def first_break_energy(plates: dict[str, Plate], title: str) -> Figure:
    """Example 2, Figures 8 and 9: the strain energy density when the first bond breaks."""
    figure = Figure(figsize=(10, 6.6), layout="constrained")
    figure.suptitle(f"{title}: the first break, in the whole plate and at the tip of the notch")
    whole, near = figure.subplots(2, 2, gridspec_kw={"height_ratios": [2, 3]})
    densities = [plate.first_energy_density for plate in plates.values()]
    # Each row has one scale for both criteria. The peak would leave the whole plate dark.
    rows = (
        (whole, np.percentile(densities, 99.5), 0.05, 0.02),
        (near, np.max(densities), 5e-3, 3e-3),
    )
    for row, top, x, y in rows:
        for ax, (criterion, plate), density in zip(row, plates.items(), densities):
            seen = (abs(plate.run.grid.positions) < (x, y)).all(axis=1)
            cells = pdbond.plot.field(
                plate.run, density, nodes=seen, ax=ax, clim=(0, top), cmap="turbo"
            )
            ax.plot([-x, 0], [0, 0], "w", linewidth=1)
            ax.set(xlim=(-x, x), ylim=(-y, y), xticks=[], yticks=[])
            ax.set_title(f"{criterion} criterion, step {plate.stages[0]}", fontsize=10)
            ax.set_xlabel(f"{2e3 * x:g} mm")
        extend = "max" if top < np.max(densities) else "neither"
        figure.colorbar(cells, ax=row, label=ENERGY_LABEL, extend=extend, shrink=0.8)
    return figure


def fields(plates: dict[str, Plate], title: str) -> Figure:
    """Example 3: the damage and the strain energy density at the end."""
    figure = Figure(figsize=(10, 5.2), layout="constrained")
    figure.suptitle(title)
    axes = figure.subplots(2, 2)
    # The energy is singular at the tips, which would leave the rest of the scale unused.
    top = np.percentile([plate.run.energy_density for plate in plates.values()], 99.5)
    columns = ("damage", 0.6, "Damage"), ("energy_density", top, ENERGY_LABEL)
    for column, (name, most, label) in zip(axes.T, columns):
        for ax, (criterion, plate) in zip(column, plates.items()):
            cells = pdbond.plot.field(plate.run, name, ax=ax, clim=(0, most), cmap="turbo")
            ax.set(xlim=(-0.05, 0.05), ylim=(-0.02, 0.02), xticks=[], yticks=[])
            ax.set_title(f"{criterion} criterion", fontsize=10)
        figure.colorbar(cells, ax=column, location="bottom", label=label, extend="max", aspect=40)
    return figure


def tip_positions(by_alpha: dict[int, dict[str, Plate]]) -> Figure:
    """Example 3: the right-most node with damage above 0.35, against time."""
    figure = Figure(figsize=(4.5 * len(by_alpha), 3.6), layout="constrained")
    axes = figure.subplots(1, len(by_alpha), sharey=True, squeeze=False)[0]
    for ax, (alpha, plates) in zip(axes, by_alpha.items()):
        for (criterion, plate), line in zip(plates.items(), ("-", "--")):
            ax.plot(*np.transpose(plate.track), line, label=f"{criterion} criterion")
        ax.set(title=rf"0.2 MPa, $\alpha = {alpha}$", xlabel="Time [µs]", xlim=(0, 150))
        ax.legend()
    axes[0].set_ylabel("x of the crack tip [mm]")
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the pictures and tables.md go")
    parser.add_argument(
        "--quick", action="store_true", help="run only 2 of the 8 plates to the end"
    )
    parser.add_argument("--threads", type=int, default=0, help="0, the default, for every core")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)

    def save(figure: Figure, name: str) -> None:
        figure.savefig(options.folder / f"{name}.png", dpi=50 if options.quick else 130)

    save(bond_patterns(), "bond-patterns")
    slow, finished = {}, {}
    for traction, alpha in itertools.product([2e5] if options.quick else STEPS, (0, 2)):
        to_end = alpha == 2 or not options.quick
        plates = {
            name: crack(traction, alpha, name, options.threads, to_end=to_end) for name in CRITERIA
        }
        title = rf"{traction / 1e6:g} MPa, $\alpha = {alpha}$"
        if to_end:
            save(fields(plates, title), f"fields-{traction / 1e6:g}MPa-alpha{alpha}")
        if traction == 2e5:
            slow[alpha] = plates
            save(first_break_energy(plates, title), f"first-break-energy-alpha{alpha}")
            if to_end:
                finished[alpha] = plates
                save(tip_sequence(plates, title), f"tip-sequence-alpha{alpha}")
    save(tip_positions(finished), "tip-position")
    tables = all_tables(slow)
    (options.folder / "tables.md").write_text(tables)
    print(f"\n{tables}", end="")


if __name__ == "__main__":
    main()
