"""Decks pass through the same decoder as grid files."""

import pytest
from mesh_probe import edited, fixture

SAVED_FORMS = {
    "utf-8 mark": lambda deck: deck.encode("utf-8-sig"),
    "utf-16": lambda deck: deck.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without mark": lambda deck: deck.encode("utf-16-le"),
    "code page": lambda deck: ("# Träger, 20 °C\n" + deck).encode("cp1252"),
    "carriage returns": lambda deck: deck.replace("\n", "\r"),
    "no-break spaces": lambda deck: deck.replace(" ", "\u00a0"),
    "fortran": lambda deck: edited(edited(deck, "5e-5", "5D-5"), "1e0", "1.0d0"),
}


def test_decks_as_saved(pdbond):
    expected = pdbond.run().summary["state_hash"]
    for form, save in SAVED_FORMS.items():
        run = pdbond.run(deck=save(pdbond.deck))
        assert run.summary["state_hash"] == expected and "Windows-1252" not in run.stderr, form


def test_a_name_in_a_code_page(pdbond):
    (pdbond.folder / "Träger.csv").write_text(fixture("points.csv"), encoding="utf-8")
    deck = "grid: {file: Träger.csv}\nmodel: plane_stress\nhorizon: 2\ntime: {steps: 0}\n"
    deck += "material: {density: 1, micromodulus: 1, criterion: none}\noutput: {png: false}\n"
    run = pdbond.run(deck=deck.encode("cp1252"))
    assert run.summary["nodes"] == 4
    assert "deck.yaml:1:14: warning: the deck is not UTF-8, so 'Träger.csv' was read" in run.stderr


@pytest.mark.parametrize("key", ["density", "youngs_modulus"])
def test_tabs_for_indentation(pdbond, key):
    assert pdbond.run(deck=edited(pdbond.deck, "  " + key, "\t" + key)).refused(
        "indent with spaces"
    )
