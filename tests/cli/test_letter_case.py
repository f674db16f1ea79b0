"""Keys and choices match in any letter case. Names, sets and paths do not."""

import re

import pytest

CONSTANTS = "density: 2, youngs_modulus: 1, fracture_energy: 5e-5"


def shouted(deck):
    return re.sub(r"\w+:|plane_stress|ymax|ymin", lambda match: match[0].upper(), deck)


def test_keys_and_choices_in_a_deck_and_in_set(pdbond):
    plain = pdbond.run("material.criterion=energy", "material.density=3").summary
    loud = pdbond.run("Material.Criterion=Energy", "material.density=3", deck=shouted(pdbond.deck))
    assert loud.summary["state_hash"] == plain["state_hash"] and plain["broken_bonds"] > 0
    assert [loud.summary[key] for key in ("model", "criterion")] == ["plane_stress", "energy"]


def test_a_key_repeated_in_another_case(pdbond):
    run = pdbond.run(deck=pdbond.deck + "Horizon: 0.4\n")
    assert run.refused("Horizon: repeated key, first given on line 2")


@pytest.mark.parametrize("name, status", [("Pull", 0), ("pull", 2)])
def test_resuming_minds_the_case_of_names_alone(pdbond, name, status):
    pdbond.run("loads.0.name=Pull", "time.steps=5", "output.checkpoint_every=5", out="a")
    deck = shouted(pdbond.deck).replace("CELLS", "cells")
    flags = ["--resume", "a/checkpoint.bin"]
    run = pdbond.run(f"loads.0.NAME={name}", deck=deck, out="a", flags=flags)
    assert run.status == status, run.stderr
    assert status == 0 or "loads" in run.stderr


def test_materials_that_differ_in_case_are_two(pdbond):
    two = f"materials=[{{name: pmma, {CONSTANTS}}}, {{name: PMMA, where: x > 0, {CONSTANTS}}}]"
    deck = ("material=null", two, "time.steps=0")
    assert pdbond.run(*deck, "interfaces=[{Between: [pmma, PMMA], strength: 2}]").status == 0
    run = pdbond.run(*deck, "interfaces=[{Between: [pmma, Pmma], strength: 2}]")
    assert run.refused("unknown value 'Pmma'")


def test_sets_that_differ_in_case_are_two(pdbond):
    rows = "".join(f"{i % 4 / 10},{i // 4 / 10},0.01\n" for i in range(16))
    for name, content in {"Grid.csv": "x,y,volume\n" + rows, "one": "1\n", "Two": "2\n3\n"}.items():
        (pdbond.folder / name).write_text(content)
    history = pdbond.run(
        "grid={File: Grid.csv, Format: CSV, Sets: {top: one}}",
        "grid.sets.Top=Two",
        "notches=null",
        "no_fail=null",
        "loads=[{name: a, Set: top, body_force: [1, 0]}, {name: b, set: Top, body_force: [1, 0]}]",
        "time.steps=0",
    ).history
    assert (history["a_fx"][0], history["b_fx"][0]) == pytest.approx((0.01, 0.02))
