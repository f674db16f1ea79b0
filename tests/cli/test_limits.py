"""Past a limit of docs/limits.md, or past the memory, a refusal comes before any real work.

The caps are on address space and on processor time, which a busy machine does not use up.
"""

import os
import re
import resource
import subprocess
from pathlib import Path

import pytest

MEGABYTE = 10**6
# AddressSanitizer reserves terabytes of addresses, so it cannot run under a cap on them.
SANITIZED = b"__asan_init" in Path(os.environ["PDBOND"]).read_bytes()
needs_cap = pytest.mark.skipif(SANITIZED, reason="the sanitizer cannot run under RLIMIT_AS")
both_commands = pytest.mark.parametrize("command", ["run", "check"])

MATERIAL = "density: 2440, youngs_modulus: 72e9, fracture_energy: 4"
TOO_WIDE = "horizon: 3 is more than 250 spacings of 0.001"


def lattice(cells, more="", horizon=3.015e-3):
    """Cells of a millimetre, in metres."""
    box = f"min: {[0] * len(cells)}, max: {[n / 1000 for n in cells]}"
    return problem(f"{{{box}, cells: {cells}{more}}}", len(cells), horizon)


def cloud(folder, side, dimension, horizon):
    """Points about a millimetre apart, off any lattice."""
    rows = ["x,y,area" if dimension == 2 else "x,y,z,volume"]
    for i in range(side**dimension):
        point = [(i // side**k % side + i * 0.618 * (k + 1) % 0.3) / 1000 for k in range(dimension)]
        rows.append(",".join(f"{value:.7g}" for value in [*point, 1e-3**dimension]))
    (folder / "grid.csv").write_text("\n".join(rows))
    return problem("{file: grid.csv}", dimension, horizon)


def problem(grid, dimension=2, horizon=3.015e-3):
    model = "3d" if dimension == 3 else "plane_stress"
    return (
        f"model: {model}\nhorizon: {horizon}\ngrid: {grid}\nmaterial: {{{MATERIAL}}}\n"
        "time: {steps: 1}\noutput: {png: false}\n"
    )


def capped(megabytes):
    def apply():
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
        if megabytes and not SANITIZED:
            resource.setrlimit(resource.RLIMIT_AS, (megabytes * MEGABYTE,) * 2)

    return apply


def call(pdbond, deck, command="run", megabytes=400, flags=()):
    (pdbond.folder / "deck.yaml").write_text(deck)
    return pdbond.call(command, "deck.yaml", "--threads", "1", *flags, preexec_fn=capped(megabytes))


def refusal(pdbond, deck, command="run", status=2, **options):
    """The message, which must be one line, with nothing written."""
    process = call(pdbond, deck, command, **options)
    assert process.returncode == status, process.stderr
    assert process.stderr.count("\n") == 1
    assert not (pdbond.folder / "deck-results").exists()
    return process.stderr


@both_commands
@pytest.mark.parametrize("quadrature", ["full", "partial"])
@pytest.mark.parametrize("more", ["", ", remove: x + y < 0.004"])
@pytest.mark.parametrize("cells", [[8, 6], [70, 70], [900, 400], [200000, 2], [6] * 3, [70] * 3])
def test_horizon_in_millimetres_on_a_lattice(pdbond, cells, more, quadrature, command):
    deck = lattice(cells, more, horizon=3) + f"quadrature: {quadrature}"
    assert "deck.yaml:2:1: " + TOO_WIDE in refusal(pdbond, deck, command)


@both_commands
@pytest.mark.parametrize("side, dimension", [(8, 2), (140, 2), (5, 3), (28, 3)])
def test_horizon_in_millimetres_on_a_cloud(pdbond, side, dimension, command):
    deck = cloud(pdbond.folder, side, dimension, horizon=3)
    assert "deck.yaml:2:1: " + TOO_WIDE in refusal(pdbond, deck, command)


def test_the_widest_horizon(pdbond):
    assert call(pdbond, lattice([3, 3], horizon=0.249), "check").returncode == 0
    assert "250 spacings" in refusal(pdbond, lattice([3, 3], horizon=0.251))


def test_too_many_neighbours(pdbond):
    """A disc of radius 79.8, or a ball of radius 16.8, holds 20,000 cells."""
    for deck in [
        lattice([200, 200], horizon=0.081),
        lattice([40] * 3, horizon=0.0175),
        cloud(pdbond.folder, 28, 3, horizon=0.1),
    ]:
        assert "more than 20000 neighbours" in refusal(pdbond, deck)


@pytest.mark.parametrize("more", ["", ", remove: x < 1"])
@pytest.mark.parametrize(
    "cells, status, message",
    [
        ([10**16, 1], 2, "must be a whole number from 1 to 1e15"),
        ([10**15] * 3, 2, "grid.cells: at most 1.09951e+12 in all, got 1e+45"),
        ([2**32, 2**32], 2, "grid.cells: at most"),
        ([10**6, 10**6], 1, "out of memory"),
        ([10**4] * 3, 1, "out of memory"),
    ],
)
def test_absurd_counts_of_cells(pdbond, cells, more, status, message):
    assert message in refusal(pdbond, lattice(cells, more), status=status, megabytes=None)


@needs_cap
@both_commands
@pytest.mark.parametrize("cells, more", [([3000, 3000], ""), ([15000, 15000], ", remove: x < 1")])
def test_a_lattice_beyond_the_cap_is_refused_before_it_is_built(pdbond, cells, more, command):
    message = refusal(pdbond, lattice(cells, more), command, status=1)
    assert re.search(r"the lattice needs \d+ MB; the limit on address space is 400 MB", message)


@needs_cap
@pytest.mark.parametrize("law", ["poissons_ratio: 0.2", "thermal_expansion: 1e-5"])
def test_the_arrays_of_the_solid_law_count_toward_the_cap(pdbond, law):
    """Without them, this body needs about 280 MB."""
    deck = lattice([1800, 1800]).replace(MATERIAL, f"{MATERIAL}, {law}")
    assert "the state of this body needs" in refusal(pdbond, deck, status=1)


@needs_cap
def test_a_cloud_beyond_the_cap_is_refused_before_it_is_built(pdbond):
    deck = cloud(pdbond.folder, 140, 2, horizon=0.05)
    assert "a cloud with these bonds needs" in refusal(pdbond, deck, status=1)


@needs_cap
def test_a_body_that_fits_the_address_space_but_not_the_machine(pdbond):
    """Its bonds alone would fit. The cap, a little above the machine's size, is not the cause."""
    installed = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGESIZE")
    side = int((installed / 40) ** 0.5)
    message = refusal(pdbond, lattice([side, side]), status=1, megabytes=installed // 900000)
    assert re.search(r"lattice needs \d+ MB; the (machine has|control group allows)", message)


@needs_cap
@pytest.mark.parametrize("megabytes", range(24, 72, 8))
def test_any_cap_gives_a_result_or_a_message(pdbond, megabytes):
    process = call(pdbond, lattice([700, 700]), megabytes=megabytes)
    assert process.returncode == 0 or (process.returncode == 1 and "memory" in process.stderr)


def test_a_run_of_years_says_so_at_the_start(pdbond):
    (pdbond.folder / "deck.yaml").write_text(lattice([100, 100]).replace("steps: 1", "end: 1e7"))
    arguments = [pdbond.path, "run", "deck.yaml", "--quiet", "--threads", "1"]
    with subprocess.Popen(
        arguments, cwd=pdbond.folder, stderr=subprocess.PIPE, text=True, preexec_fn=capped(400)
    ) as process:
        line = process.stderr.readline()
        process.kill()
    assert re.search(r"warning: at this rate the \d+ steps take about \d+ years", line)


SMALL = lattice([8, 6])
PAST_A_LIMIT = {
    "aliases may repeat at most 16 MiB": (
        f"{SMALL}loads: [&a {{force: [{'x+' * 2000}x, 0]}}{', *a' * 100000}]"
    ),
    "at most 256 anchors": "".join(f"- &a{i} 1\n" for i in range(257)),
    "nested more than 32 deep": "[" * 34 + "]" * 34,
    "more than 1000000 values": f"[&a [{'1,' * 1000}]{', *a' * 1000}]",
    "a list of 1 to 4096 materials": SMALL.replace(
        f"material: {{{MATERIAL}}}", f"materials: [&a {{name: a, {MATERIAL}}}{', *a' * 4096}]"
    ),
    "10000, got 10001": lattice([4] * 3) + f"notches: [[&a [0, 0, 0]{', *a' * 10000}]]",
    "horizon: must be from 1e-40 to 1e+40": lattice([8, 6], horizon=1e41),
}


@pytest.mark.parametrize("message", PAST_A_LIMIT)
def test_a_deck_past_a_limit(pdbond, message):
    assert message in refusal(pdbond, PAST_A_LIMIT[message])


def test_too_many_threads(pdbond):
    assert "from 1 to 1024" in refusal(pdbond, SMALL, flags=["--threads", "1025"])


@pytest.mark.parametrize(
    "start, repeated, count, message",
    [
        ("x,y,area\n", "1", 2**20 + 1, "a line may have at most 1048576 bytes"),
        ("x,y,area,set\n0,0,1,", "a", 256, "255"),
        ("*HEADING\n", "*INCLUDE, INPUT=grid\n", 1, "8 deep"),
        ("*HEADING\n", "*INCLUDE, INPUT=other\n", 1001, "at most 1000 files"),
    ],
)
def test_a_grid_file_past_a_limit(pdbond, start, repeated, count, message):
    (pdbond.folder / "other").write_text("** A comment\n")
    (pdbond.folder / "grid").write_text(start + repeated * count)
    assert message in refusal(pdbond, problem("{file: grid}"))
