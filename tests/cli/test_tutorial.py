"""The commands of docs/tutorial.md, run as they stand."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

DOCS = Path(__file__).resolve().parents[2] / "docs"
TUTORIAL = (DOCS / "tutorial.md").read_text()


def blocks(language):
    return "".join(re.findall(f"```{language}\n(.*?)```", TUTORIAL, re.DOTALL))


def test_it_shows_the_real_deck():
    assert (DOCS / "examples/holed_plate.yaml").read_text().split("\n", 1)[1] == blocks("yaml")


@pytest.mark.skipif(not shutil.which("gmsh"), reason="needs gmsh")
def test_from_a_mesh_to_a_picture(pdbond):
    (pdbond.folder / "docs").symlink_to(DOCS)
    path = f"{Path(pdbond.path).parent}:{os.environ['PATH']}"
    done = subprocess.run(
        ["sh", "-ec", blocks("sh")],
        cwd=pdbond.folder,
        env={**os.environ, "PATH": path, "OMP_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0 and "warning" not in done.stderr, done.stderr
    assert done.stdout.count("Advice") == 1
    folder = pdbond.folder / "holed"
    assert "criteria differ" in (folder / "holed_plate-comparison/report.html").read_text()

    # The plate has no gap but its hole, and a crack on each side of that.
    pixels = np.asarray(Image.open(folder / "holed_plate-results/damage.png")).astype(int)
    coloured = np.ptp(pixels, axis=2) > 25
    top, left = np.argmax(coloured[:, 500]), np.argmax(coloured[200])
    rows, columns = np.mgrid[10:590, 10:890]
    radius = np.hypot(rows - 300, columns - 450) / 15  # in mm
    inside, green = coloured[top + rows, left + columns], pixels[top + rows, left + columns, 1]
    assert inside[radius > 4.3].all() and not inside[radius < 3.6].any()
    for column in 340, 540:
        assert green[250:330, column].max() > 90 and green[:150, column].max() < 40
