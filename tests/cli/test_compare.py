"""`pdbond compare` gives the two runs, and a report that agrees with them."""

import base64
import fcntl
import os
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from conftest import Run
from PIL import Image

SIDES = "stretch", "energy"
GLASS = "density: 2, youngs_modulus: 1, fracture_energy: 5e-5"


def compare(pdbond, *overrides, flags=()):
    sets = [word for override in overrides for word in ("--set", override)]
    done = pdbond.call("compare", "deck.yaml", "--threads", "1", *sets, *flags)
    return Run(done, pdbond.folder / "deck-comparison")


def page_of(run):
    assert run.status == 0, run.stderr
    return (run.directory / "report.html").read_text()


def test_the_report_agrees_with_two_plain_runs(pdbond):
    changes = "material.influence=power", "material.alpha=2"
    both = compare(pdbond, *changes)
    page, broken = page_of(both), []
    assert both.files == ["damage.png", "energy", "energy.png", "report.html", "stretch"]
    for side in SIDES:
        alone = pdbond.run(*changes, f"material.criterion={side}")
        for name in "breaks.csv", "history.csv":
            written = (both.directory / side / name).read_bytes()
            assert written == (alone.directory / name).read_bytes()
        log = alone.table("breaks.csv")
        broken.append(set(zip(log["node_a"], log["node_b"])))
        rows = ElementTree.fromstring(re.search(f'(?s)<tbody id="first-{side}.*?</tbody>', page)[0])
        assert len(rows) == 9
        for i, row in enumerate(rows[1:]):
            assert int(row[0].text) == log["step"][i]
            assert row[2].text == f"{log['node_a'][i]:.0f}, {log['node_b'][i]:.0f}"
            # At alpha = 2 in 2D, sc / s0 = sqrt(3 R / (2 delta)).
            assert float(row[6].text) == pytest.approx(np.sqrt(5 * log["length"][i]), rel=1e-3)
    first, second = broken
    assert f"{len(first)} bonds and energy {len(second)}, with {len(first & second)} in" in page
    assert "Bonds shorter than 0.2 (0.667 of the horizon)" in page
    assert page.count("<circle") == 6  # 1, 2, 4, 5, 8 and 9 spacings squared
    embedded = re.findall(r'(?:src|href)="(?:data:image/png;base64,)?([^"]*)', page)
    pictures = [(both.directory / name).read_bytes() for name in ("damage.png", "energy.png")]
    assert [base64.b64decode(text, validate=True) for text in embedded] == pictures


def test_the_pictures_share_a_scale(pdbond):
    # This strain is between s0 and sc of the longest bonds, so energy alone breaks bonds.
    both = compare(pdbond, "initial.displacement=[0.0145 * x, 0.0145 * y]", "time.steps=0")
    assert "Only the energy criterion broke" in page_of(both)
    pixels = np.asarray(Image.open(both.directory / "energy.png")).astype(int)
    green = pixels[160, :, 1][np.ptp(pixels[160], axis=1) > 25]
    assert len(green) == 600 + 600 + 20
    assert green[300] > 200 and green[900] < green[300] - 60


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (["loads=null", "notches=null"], ["No bond broke under either", "no crack tip"]),
        (["material.influence=power", "material.alpha=1"], ["equivalent", "at the same steps"]),
        (["material.influence=linear"], ["crossover 0.184", "crossover 0.816", "above the scale"]),
        (["time=null", "static.increments=2", "material.fracture_energy=1"], ["share of the load"]),
        (
            ["model=3d", "grid={min: [0, 0, 0], max: [1, 1, 0.4], cells: [10, 10, 4]}"]
            + ["notches=null", "loads=null", "initial.velocity=[0.1 * x, 0, 0]", "time.steps=20"],
            ["crossover 0.800", "What happened"],
        ),
    ],
)
def test_other_kinds_of_problem(pdbond, changes, words):
    page = re.sub('base64,[^"]*', "", page_of(compare(pdbond, *changes)))
    for phrase in words:
        assert phrase in page
    assert not re.search(r"(?<![a-z])(nan|inf)\b", page)


def test_several_materials_with_markup_in_their_names(pdbond):
    both = compare(
        pdbond,
        "material=null",
        f"materials=[{{name: '<script>&', {GLASS}}},"
        f"{{name: b, where: x > 1, influence: cubic, {GLASS}}},"
        "{name: '</table>', where: x > 9, density: 1, youngs_modulus: 1, criterion: none}]",
        "loads.2={where: x<-9, force: [0, 1]}",
    )
    page = page_of(both)
    assert "<script" not in page and "x<-9" not in page and "&#60;script&#62;&#38;" in page
    assert page.count('<svg class="thresholds"') == 2 and "(never breaks)" in page
    assert page.count("selects no node") == both.stderr.count("selects no node") == 1


def test_bad_input_writes_nothing(pdbond):
    assert compare(pdbond, "material.criterion=none").refused("nothing to compare")
    assert compare(pdbond, "no_fail={set: grip}").refused("unknown set")


def test_earlier_results_are_safe(pdbond):
    folder = compare(pdbond, "output={nodes_csv: true}", "time.steps=0").directory
    before = {path: path.read_bytes() for path in folder.rglob("*.*")}
    assert "--force" in compare(pdbond).stderr
    lock = os.open(folder / "energy", os.O_RDONLY)
    fcntl.flock(lock, fcntl.LOCK_EX)
    assert "in use" in compare(pdbond, flags=["--force"]).stderr
    os.close(lock)
    assert {path: path.read_bytes() for path in folder.rglob("*.*")} == before
    assert compare(pdbond, "time.steps=0", flags=["--force"]).status == 0
    assert not list(folder.rglob("nodes.csv"))
    assert "report.html" not in pdbond.run(out=folder.name, flags=["--force"]).files
    assert compare(pdbond).status == 2
