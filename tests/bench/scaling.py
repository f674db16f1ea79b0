"""Prints how the command's processor time and memory grow when one thing is ten times larger.

Usage: python3 tests/bench/scaling.py PDBOND [WORD]; a word picks the cases that have it.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

# Each line goes into any deck that lacks its key.
HEAD = """\
model: plane_stress
horizon: 3.015
material: {density: 1, youngs_modulus: 1, fracture_energy: 1}
time: {steps: 20}
output: {png: false}
"""


def lines(pattern, count):
    """Repeats a line for the cells of a strip that is 100 wide."""
    return "".join(pattern(i, i // 100, i % 100) + "\n" for i in range(count))


def lattice(columns, rows):
    return f"grid: {{min: [0, 0], max: [{columns}, {rows}], cells: [{columns}, {rows}]}}\n"


def cloud(n):
    rows = lines(lambda i, x, y: f"{x + i * 0.618 % 0.3:.4f},{y + i * 0.414 % 0.3:.4f},1", n)
    return "grid: {file: grid}\n", "x,y,area\n" + rows


def notches(n):
    cuts = lines(lambda i, x, y: f"- [[{4 * x}, {4 * y + 1}], [{4 * x + 2}, {4 * y + 2}]]", n)
    return lattice(n // 25, 400) + "notches:\n" + cuts, ""


def pairs(n):
    cuts = lines(lambda i, x, y: f"  - [{i}, {i + 1}]", n)
    return lattice(n + 1, 2) + "cuts:\n- pairs:\n" + cuts, ""


def sets(n):
    rows = lines(lambda i, x, y: f"{x},{y},1,set{i}", n)
    return "grid: {file: grid}\n", "x,y,area,set\n" + rows


def conditions(key, value):
    """Each has a name, and a set of its own in a body that stays the same."""

    def make(n):
        deck, grid = sets(10000)
        entries = lines(lambda i, x, y: f"- {{name: n{i}, set: set{i}, {value}}}", n)
        return f"{deck}{key}:\n{entries}", grid

    return make


def mesh(form):
    def make(n):
        nodes = [(i + 1, i // 101, i % 101, 0) for i in range(101 * (n // 100 + 1))]
        cells = [(i, i + i // 100 + 1) for i in range(n)]
        quads = [(i + 1, a, a + 101, a + 102, a + 1) for i, a in cells]
        return "grid: {file: grid}\n", form(nodes, quads)

    return make


def table(pattern, rows):
    return "".join(pattern % row + "\n" for row in rows)


def gmsh(nodes, quads):
    return (
        f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{len(nodes)}\n"
        f"{table('%d %d %d %d', nodes)}$EndNodes\n$Elements\n{len(quads)}\n"
        f"{table('%d 3 0 %d %d %d %d', quads)}$EndElements\n"
    )


def abaqus(nodes, quads):
    groups = lines(lambda i, x, y: f"*NSET, NSET=s{i}\n{10 * i + 1}", len(quads) // 10)
    return (
        f"*NODE\n{table('%d,%d,%d,%d', nodes)}"
        f"*ELEMENT, TYPE=CPS4\n{table('%d,%d,%d,%d,%d', quads)}{groups}"
    )


def exodus(form):
    def write(nodes, quads):
        sys.path.append(str(Path(__file__).parents[1] / "cli"))
        from exodus_files import Group, write_exodus

        body = Group(1, [quad[1:] for quad in quads], type="QUAD4")
        groups = [Group(i, [1000 * i + 1]) for i in range(len(quads) // 1000)]
        with tempfile.NamedTemporaryFile() as file:
            write_exodus(file.name, [node[1:] for node in nodes], [body], groups, form=form)
            return Path(file.name).read_bytes()

    return mesh(write)


def square(n):
    side = round(n**0.5)
    return side, lattice(side, side)


def static_plate(n):
    side, grid = square(n)
    return (
        f"{grid}notches: [[[0, {side // 2}], [{side // 4}, {side // 2}]]]\n"
        "constraints: [{face: ymin, displacement: [0, 0]}]\n"
        "loads: [{face: ymax, traction: [0, 1e-4]}]\n"
        "time: null\nstatic: {}\n"
    ), ""


SOFTENING = (
    "material: {density: 1, youngs_modulus: 1, critical_stretch: 0.01, softening: linear, "
    "elastic_limit: 0.002}\n"
)


def softening_everywhere(n):
    start = "initial: {displacement: [0.003 * x, 0.003 * y]}\n"
    return square(n)[1] + SOFTENING + start, ""


def softening_notch(n):
    """The grips impose 60% of the elastic limit, so only the bonds near the notch soften."""
    side, grid = square(n)
    return (
        f"{grid}{SOFTENING}notches: [[[0, {side // 2}], [{side // 4}, {side // 2}]]]\n"
        "constraints:\n- {where: y < 3, displacement: [0, 0]}\n"
        f"- {{where: y > {side - 3}, displacement: [0, {0.0012 * (side - 5)} * t]}}\n"
        "time: null\nstatic: {increments: 4}\n"
    ), ""


CASES = [
    ("nodes of a lattice", 100000, lambda n: (lattice(n // 250, 250), "")),
    ("points of a cloud, from CSV", 50000, cloud),
    ("elements of a Gmsh file", 50000, mesh(gmsh)),
    ("elements of an Abaqus file, with a node set for every 10", 50000, mesh(abaqus)),
    ("elements of an Exodus file, with a node set for every 1,000", 50000, exodus("NETCDF3_64BIT")),
    ("the same Exodus mesh as compressed netCDF-4", 50000, exodus("NETCDF4")),
    ("sets of a CSV file", 10000, sets),
    ("notches, with 16 nodes for each", 1000, notches),
    ("lines of cut pairs in a deck", 30000, pairs),
    ("named loads on 10,000 nodes", 1000, conditions("loads", "force: [1e-6 * t, 0]")),
    ("named constraints on 10,000 nodes", 1000, conditions("constraints", "velocity: [1e-6, 0]")),
    ("nodes of a notched plate, in one static solve", 40000, static_plate),
    ("nodes of a plate in which every bond is softening", 30000, softening_everywhere),
    ("nodes of a plate whose notch is softening, in 4 static increments", 1600, softening_notch),
]


def measure(command, deck, grid):
    """The least processor seconds and peak megabytes of three runs."""
    with tempfile.TemporaryDirectory() as folder:
        head = [line for line in HEAD.splitlines(True) if line.split()[0] not in deck]
        Path(folder, "deck.yaml").write_text("".join(head) + deck)
        Path(folder, "grid").write_bytes(grid if isinstance(grid, bytes) else grid.encode())
        run = [command, "run", "deck.yaml", "--threads", "1", "--quiet", "--force"]
        # GNU time reads the peak; a child of this process would inherit Python's.
        timed = ["time", "-f", "%M", "-o", "peak", *run]
        results = []
        for _ in range(3):
            process = subprocess.Popen(timed, cwd=folder)
            _, status, usage = os.wait4(process.pid, 0)
            assert status == 0
            peak = int(Path(folder, "peak").read_text()) * 1024 / 1e6
            results.append((usage.ru_utime + usage.ru_stime, peak))
        return [min(column) for column in zip(*results)]


def main(command, word=""):
    for name, size, make in CASES:
        if word in name:
            (t, m), (tt, mm) = (measure(Path(command).resolve(), *make(k * size)) for k in (1, 10))
            print(
                f"| {name} | {size:,} | {t:.3f} s, {m:.0f} MB | {tt / t:.1f} | {mm / m:.1f} |",
                flush=True,
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
