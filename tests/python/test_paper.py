"""The script that redraws Seleson, Stinga and Vaughan (arXiv:2602.12061), against that paper."""

import re

import numpy as np
import pytest
from installation import HOME, ROOT, python

FOLDER = HOME / "paper"
SQUARED_LENGTHS = {
    "dx": 1,
    "sqrt(2) dx": 2,
    "2 dx": 4,
    "sqrt(5) dx": 5,
    "2 sqrt(2) dx": 8,
    "3 dx": 9,
}


@pytest.fixture(scope="module")
def output():
    return python(ROOT / "docs/examples/paper_figures.py", FOLDER, "--quick", "--threads", "1")


def rows(output, title):
    lines = output.split(f"## {title}:")[1].split("##")[0].strip().splitlines()[4:]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]


def assert_printed(cells, expected):
    np.testing.assert_allclose(np.array(cells, float), expected, rtol=1e-5)


def test_the_pictures_are_drawn_and_the_tables_kept(output):
    names = ["bond-patterns", "fields-0.2MPa-alpha2", "tip-sequence-alpha2", "tip-position"]
    for name in *names, "first-break-energy-alpha0", "first-break-energy-alpha2":
        assert (FOLDER / f"{name}.png").read_bytes().startswith(b"\x89PNG")
    assert (FOLDER / "tables.md").read_text() == output[output.index("## ") :]


def test_bonds_left_and_broken(output):
    # From the short end, a family has 4, 4, 4, 8, 4 and 4 bonds of each length.
    assert "alpha 0: bonds left [24, 20, 12, 8, 4, 0]" in output
    assert "alpha 1: bonds left [28, 28, 28, 28, 28, 0]" in output
    assert "alpha 2: bonds left [24, 20, 16, 8, 4, 0]" in output
    assert "energy: first break at step 932," in output
    # The counts come from an independent implementation of the paper's scheme.
    broken = [int(count) for count in re.findall(r"(\d+) broken by step 2238", output)]
    assert broken == pytest.approx([2498, 2411], rel=0.02)


def test_the_constants_follow_the_formulas_of_table_1(output):
    found = rows(output, "Table 1")
    assert [row[0] for row in found] == 3 * ["plane_strain"] + 3 * ["plane_stress"]
    expected = [
        [a, factor * (3 - a), (4 - a) / (factor * (3 - a)), 3 / 2, 3 / (4 - a), 1 - a]
        for factor in (16 / 5, 3)
        for a in range(3)
    ]
    assert_printed([row[1:] for row in found], expected)


def test_the_critical_stretches_are_those_of_figure_2b(output):
    found, r2, r5 = rows(output, "Figure 2b"), 2**0.5, 5**0.5
    assert [row[0] for row in found] == list(SQUARED_LENGTHS)
    expected = [
        [4, 4, 4, 8, 4, 4],
        [9 / 4, 9 / (4 * r2), 9 / 8, 9 / (4 * r5), 9 / (8 * r2), 3 / 4],
        [1, 1, 1, 1, 1, 1],
        [1 / 2, r2 / 2, 1, r5 / 2, r2, 3 / 2],
    ]
    assert_printed([row[1:] for row in found], np.transpose(expected))


@pytest.mark.parametrize(("title", "alpha"), [("Table 2", "0"), ("Table 3", "2")])
def test_the_first_breaks_are_the_papers(output, title, alpha):
    lines = (ROOT / "tests/data/first_breaks.csv").read_text().splitlines()
    published = [line.split(",")[1:] for line in lines if line.startswith(f"{alpha},")]
    found = rows(output, title)
    assert published and [[row[0], *row[2:5]] for row in found] == published
    for criterion, stage, step, a, b, length in found:
        steps = {int(row[1]) for row in published if row[0] == criterion}
        assert sorted(steps)[int(stage) - 1] == int(step)
        apart = np.subtract(divmod(int(a) - 1, 300), divmod(int(b) - 1, 300))
        assert SQUARED_LENGTHS[length] == apart @ apart


def test_the_energy_at_the_first_break(output):
    # The steps are the paper's. It prints no energies, so these come from its scheme written
    # out in NumPy, without the library.
    expected = [
        [928, 1806.43, 0.0535709],
        [930, 1818.38, 0.0539396],
        [1022, 2338.40, 0.0631048],
        [932, 1526.80, 0.0467011],
    ]
    assert_printed([row[2:] for row in rows(output, "Figures 8 and 9")], expected)
