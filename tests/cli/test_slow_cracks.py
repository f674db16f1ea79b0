"""With `calibration: griffith`, slow cracks in specimens run at G0, as docs/validation.md shows."""

import blocks
import pytest
from slow_cracks import (
    LAWS,
    SOLID,
    Strip,
    double_cantilever_toughness,
    joint_toughness,
    law,
    plate_strength,
)

# Under the one law left out, the toughness depends on the specimen, and there is a warning.
STEADY = [each for each in LAWS if each != ("energy", 2)]


@pytest.mark.parametrize(("criterion", "alpha"), [*STEADY, ("energy", 1)])
def test_the_strip(study, capfd, criterion, alpha):
    assert Strip().toughness(study, *law(criterion, alpha)) == pytest.approx(1, abs=0.05)
    assert capfd.readouterr().err == ""


def test_a_strip_that_misses_is_warned_of(study, capfd):
    assert Strip().toughness(study, *law("energy", 2)) == pytest.approx(1, abs=0.15)
    assert "griffith holds only roughly" in capfd.readouterr().err


@pytest.mark.parametrize(("criterion", "alpha"), STEADY)
def test_the_double_cantilever(study, criterion, alpha):
    assert double_cantilever_toughness(study, *law(criterion, alpha)) == pytest.approx(1, abs=0.1)


def test_a_joint_of_unlike_materials(study):
    assert joint_toughness(study, 3) == pytest.approx(1, abs=0.05)


def test_the_notched_plate(study):
    assert plate_strength(study) == pytest.approx(1, abs=0.05)


def test_the_strip_in_3d(study):
    assert SOLID.toughness(study) == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize(("criterion", "warned"), [("energy", True), ("stretch", False)])
def test_blunting_is_warned_of_in_3d_too(pdbond, criterion, warned):
    changes = "material.fracture_energy=1", "material.alpha=2", f"material.criterion={criterion}"
    solid = blocks.deck(3, "{min: [0, 0, 0], max: [8, 8, 8], cells: [8, 8, 8]}")
    run = pdbond.run("calibration=griffith", "material.influence=power", *changes, deck=solid)
    assert run.status == 0 and ("griffith holds only roughly" in run.stderr) == warned
