"""Runs decks serially and under the launcher in MPIRUN, with the programs in BUILD."""

import json
import os
import shlex
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("BUILD", "build")
INCIDENTAL = ("setup_seconds", "step_seconds", "threads", "ranks")

# A small plate whose notch ends in the middle, where two and four ranks divide it.
PLATE = """\
model: plane_stress
horizon: 0.3015
grid: {min: [-2.4, -1.6], max: [2.4, 1.6], cells: [48, 32]}
material: {density: 2, youngs_modulus: 1, fracture_energy: 5e-5}
notches: [[[-2.4, 0], [0, 0]]]
no_fail: abs(y) > 1.2
loads:
  - {name: top, face: ymax, traction: [0, 6e-3]}
  - {face: ymin, traction: [0, -6e-3]}
time: {step: 0.05, steps: 200}
output: {png: false, nodes_csv: true, stress: true}
"""


def launcher(ranks):
    return [*shlex.split(os.environ["MPIRUN"]), "-n", str(ranks)]


def call(*words, **options):
    return subprocess.run(
        [str(word) for word in words], capture_output=True, text=True, timeout=300, **options
    )


def command(deck, ranks, out, *sets, flags=()):
    """With 0 ranks it is the serial command."""
    program = [*launcher(ranks), BUILD / "bin/pdbond-mpi"] if ranks else [BUILD / "bin/pdbond"]
    overrides = [word for assignment in sets for word in ("--set", assignment)]
    return [*program, "run", deck, "-o", out, "--threads", "1", *overrides, *flags]


def run(deck, ranks, *sets, out=None, flags=(), status=0):
    out = deck.parent / (out or f"out{ranks}")
    result = call(*command(deck, ranks, out, *sets, flags=flags))
    assert result.returncode == status, result.stderr
    result.out = out
    return result


def summary(out):
    return json.loads((out / "summary.json").read_text())


def lasting(out):
    """All of a run that must not depend on the ranks."""
    lines = (out / "summary.json").read_text().splitlines()
    files = {path.name: path.read_bytes() for path in out.glob("*.csv")}
    assert {"breaks.csv", "history.csv"} <= set(files)
    return [line for line in lines if not any(f'"{key}"' in line for key in INCIDENTAL)], files


def warnings(result):
    return [line for line in result.stderr.splitlines() if "warning" in line]


def assert_as_serial(deck, rank_counts, *sets):
    serial = run(deck, 0, *sets)
    assert summary(serial.out)["broken_bonds"] > 0
    for ranks in rank_counts:
        divided = run(deck, ranks, *sets)
        assert summary(divided.out)["ranks"] == ranks
        assert lasting(divided.out) == lasting(serial.out), f"on {ranks} ranks"
        assert warnings(divided) == warnings(serial)
    return serial
