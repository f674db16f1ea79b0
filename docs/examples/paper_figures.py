"""Redraws the figures of the three examples in P. Seleson, P. R. Stinga and M. Vaughan, "Bond
failure in peridynamics: Nonequivalence of critical stretch and critical energy density criteria",
arXiv:2602.12061. Needs Matplotlib.
"""

import argparse
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pdbond
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

CRITERIA = ("stretch", "energy")
TIME_STEP = 6.7e-8
STEPS = {2e5: 2238, 2e6: 641}  # 150 and 43 microseconds, by traction
# Example 1's bond lengths over the spacing, squared.
SQUARED_LENGTHS = np.array([1, 2, 4, 5, 8, 9])


@dataclass
class Plate:
    """A finished run, with the time in microseconds and the tip in millimetres along the way."""

    run: pdbond.Integrator
    track: list[tuple[float, float]]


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


def crack_plate(traction: float, alpha: int, criterion: str, threads: int) -> Plate:
    """Examples 2 and 3: a notched glass plate, pulled at its long edges."""
    glass = pdbond.Material(
        "plane_stress",
        1e-3,
        density=2440,
        youngs_modulus=72e9,
        fracture_energy=3.8,
        influence="power",
        alpha=alpha,
        criterion=criterion,
    )
    grid = pdbond.Grid([-0.05, -0.02], [0.05, 0.02], [300, 120])
    bonds = pdbond.Neighbors(grid, glass.horizon)
    bonds.add_notch([[-0.05, 0.0], [0.0, 0.0]])
    run = pdbond.Integrator(bonds, glass, time_step=TIME_STEP, threads=threads)
    run.set_no_fail(abs(grid.positions[:, 1]) > 0.019)
    run.add_load("traction_y", [0, traction], nodes="ymax")
    run.add_load("traction_y", [0, -traction], nodes="ymin")
    track = []

    def follow(step: int, time: float) -> None:
        if tip := run.crack_tip("xmax"):
            track.append((1e6 * time, 1e3 * tip.position[0]))

    run.step(STEPS[traction], monitor=follow, interval=10)
    print(
        f"{traction / 1e6:g} MPa, alpha {alpha}, {criterion}: first break at step "
        f"{run.breaks(0, 1).steps[0]}, {run.break_count} broken"
    )
    return Plate(run, track)


def tip_sequence(plates: dict[str, Plate], title: str) -> Figure:
    """Example 2: the first ten steps in which bonds break."""
    figure = Figure(figsize=(11, 9.6), layout="constrained")
    figure.suptitle(f"{title}: bonds that break at the step (red), and earlier (grey)")
    for block, (criterion, plate) in zip(figure.subplots(4, 5).reshape(2, 10), plates.items()):
        run, log = plate.run, plate.run.breaks()
        nodes = run.grid.positions[(abs(run.grid.positions) < 2e-3).all(axis=1)]
        for ax, step in zip(block, np.unique(log.steps)):
            for chosen, color in (log.steps < step, "silver"), (log.steps == step, "red"):
                pdbond.plot.bonds(run, pairs=log.pairs[chosen], state="broken", ax=ax, color=color)
            ax.plot(*nodes.T, "k.", markersize=4)
            ax.plot([-2e-3, 0], [0, 0], "k", linewidth=2.5)
            frame(ax, f"{criterion}, step {step}", (2e-4, 0), 1.2e-3)
    return figure


def fields(plates: dict[str, Plate], title: str) -> Figure:
    """Example 3: the damage and the strain energy density at the end."""
    figure = Figure(figsize=(10, 5.2), layout="constrained")
    figure.suptitle(title)
    axes = figure.subplots(2, 2)
    # The energy is singular at the tips, which would leave the rest of the scale unused.
    top = np.percentile([plate.run.energy_density for plate in plates.values()], 99.5)
    columns = ("damage", 0.6, "Damage"), ("energy_density", top, "Strain energy density [J/m³]")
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
    parser.add_argument("folder", type=Path, help="where the pictures go")
    parser.add_argument("--quick", action="store_true", help="crack only 2 of the 8 plates")
    parser.add_argument("--threads", type=int, default=0, help="0, the default, for every core")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)

    def save(figure: Figure, name: str) -> None:
        figure.savefig(options.folder / f"{name}.png", dpi=50 if options.quick else 130)

    save(bond_patterns(), "bond-patterns")
    slow = {}
    for traction, alpha in [(2e5, 2)] if options.quick else [(t, a) for t in STEPS for a in (0, 2)]:
        plates = {name: crack_plate(traction, alpha, name, options.threads) for name in CRITERIA}
        title = rf"{traction / 1e6:g} MPa, $\alpha = {alpha}$"
        save(fields(plates, title), f"fields-{traction / 1e6:g}MPa-alpha{alpha}")
        if traction == 2e5:
            save(tip_sequence(plates, title), f"tip-sequence-alpha{alpha}")
            slow[alpha] = plates
    save(tip_positions(slow), "tip-position")


if __name__ == "__main__":
    main()
