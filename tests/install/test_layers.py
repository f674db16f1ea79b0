"""The folders of lib/, src/io and src/cli depend one way, and src/ sees only the public headers."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def included_folders(folder):
    for path in folder.rglob("*.[ch]"):
        for name in re.findall(r'#include "([^"/]+)/', path.read_text()):
            yield path, name


@pytest.mark.parametrize("top", ["lib", "src/io", "src/cli"])
def test_each_folder_includes_only_those_before_it(top):
    heading = "folder" if top == "lib" else f"folder of `{top}`"
    below = {"pdbond"}
    if top == "src/cli":
        below |= {p.name for p in (ROOT / "src/io").iterdir()} - {"api"}
    page = (ROOT / "docs/architecture.md").read_text()
    table = re.search(rf"^\| {heading} \|.*?\n\n", page, re.M | re.S)[0]
    order = re.findall(r"^\| `(\w+)` \|", table, re.M)
    assert sorted(order) == sorted(p.name for p in (ROOT / top).iterdir() if p.is_dir())
    for rank, layer in enumerate(order):
        for path, name in included_folders(ROOT / top / layer):
            assert name in [*below, *order[: rank + 1]], path


def test_clients_include_nothing_private():
    own = {p.name for p in (ROOT / "src").rglob("*") if p.is_dir()} | {"pdbond"}
    includes = list(included_folders(ROOT / "src"))
    assert includes
    for path, name in includes:
        assert name in own, path


def test_every_public_function_with_a_status_sets_the_floating_point_mode():
    sources = "".join(path.read_text() for path in ROOT.glob("lib/*/*.c"))
    openings = re.findall(r"^pdbond_status\s+(pdbond_\w+)\([^{;]*\{\s*(\w+)", sources, re.M)
    assert len(openings) > 70
    assert [name for name, first in openings if first != "PDB_STANDARD_ARITHMETIC"] == []


def test_every_function_of_libpdbond_io_with_a_status_sets_the_host_aside():
    sources = "".join(path.read_text() for path in ROOT.glob("src/io/api/*.c"))
    bodies = dict(re.findall(r"^pdbond_status (pdbond_\w+)\((.*?)^\}", sources, re.M | re.S))
    header = (ROOT / "src/io/pdbond_io.h").read_text()
    assert bodies and set(bodies) == set(re.findall(r"PDBOND_API pdbond_status (\w+)", header))
    assert [name for name, body in bodies.items() if "call_begin(&c)" not in body] == []
