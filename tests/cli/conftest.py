"""Runs the built command, whose path is in the environment variable PDBOND."""

import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "validation"))

from validation import Study

# A small plate that cracks. Tests of messages rely on its line numbers.
DECK = """\
model: plane_stress
horizon: 0.3
grid: {min: [-2, -1], max: [2, 1], cells: [40, 20]}
material:
  density: 2
  youngs_modulus: 1e0
  fracture_energy: 5e-5
notches:
  - [[-2, 0], [-0.5, 0]]
no_fail: abs(y) > 0.7
loads:
  - {face: ymax, traction: [0, 6e-3]}
  - {face: ymin, traction: [0, -6e-3]}
time: {step: 0.05, steps: 200}
output: {png: false}
"""


class Run:
    def __init__(self, process, directory):
        self.status, self.stdout, self.stderr = process.returncode, process.stdout, process.stderr
        self.directory = directory

    @property
    def summary(self):
        assert self.status == 0, self.stderr
        return json.loads((self.directory / "summary.json").read_text())

    @property
    def files(self):
        return sorted(path.name for path in self.directory.iterdir())

    def table(self, name):
        assert self.status == 0, self.stderr
        with open(self.directory / name) as file:
            columns = next(csv.reader([file.readline()]))
            return dict(zip(columns, np.loadtxt(file, delimiter=",", ndmin=2).T))

    @property
    def history(self):
        return self.table("history.csv")

    @property
    def nodes(self):
        return self.table("nodes.csv")

    def refused(self, message):
        """Whether the input was rejected in these words, with nothing written."""
        assert message in self.stderr
        return self.status == 2 and not self.directory.exists()


class Command:
    def __init__(self, folder):
        self.path = str(Path(os.environ["PDBOND"]).resolve())
        self.folder = folder
        self.deck = DECK
        self.runs = 0
        (folder / "deck.yaml").write_text(DECK)

    def call(self, *arguments, **options):
        return subprocess.run(
            [self.path, *arguments],
            cwd=self.folder,
            capture_output=True,
            text=True,
            timeout=600,
            **options,
        )

    def run(self, *overrides, deck=None, flags=(), out=None, **options):
        """Runs a deck with some --set assignments, on one thread and in a new directory."""
        self.runs += 1
        deck = self.deck if deck is None else deck
        out = out or f"out{self.runs}"
        (self.folder / "deck.yaml").write_bytes(deck if isinstance(deck, bytes) else deck.encode())
        sets = [word for override in overrides for word in ("--set", override)]
        arguments = ["run", "deck.yaml", "-o", out, "--threads", "1", *sets, *flags]
        return Run(self.call(*arguments, **options), self.folder / out)


@pytest.fixture
def pdbond(tmp_path):
    return Command(tmp_path)


@pytest.fixture
def example():
    folder = Path(__file__).resolve().parents[2] / "docs" / "examples"
    return lambda name: (folder / name).read_text()


@pytest.fixture
def study(pdbond, tmp_path):
    return Study(Path(pdbond.path), tmp_path, tmp_path, threads=1, reuse=False)
