"""Names stay plain text, a run removes only a run's files, and a failed write is reported."""

import csv
import json
import resource
import xml.etree.ElementTree as ET

import pytest

EVERYTHING = (
    "output={png: true, vtk_bonds: true, nodes_csv: true, every: 2, checkpoint_every: 2}",
    "time.steps=3",
)
ODD_NAMES = ['</Piece><a b="c">&amp;]]>', 'a","b\\', "two\nlines\r", "%s%n;\t\x01é", "../up"]
GRID = "x,y,volume\n" + "".join(f"{i % 4 / 10},{i // 4 / 10},0.01\n" for i in range(16))


def header_with(pdbond, names):
    """The columns that the names of some loads give, one for each."""
    loads = [{"name": name, "body_force": [0, 0]} for name in names]
    run = pdbond.run(f"loads={json.dumps(loads)}", "time.steps=1")
    assert run.status == 0, run.stderr
    with open(run.directory / "history.csv", newline="", encoding="utf-8") as file:
        header, *rows = csv.reader(file)
    assert [len(row) for row in rows] == [len(header)] * 2
    return header[header.index("crack_tip_y") + 1 :: 2]


def test_no_column_starts_a_spreadsheet_formula(pdbond):
    names = ["=1+1", "+1", "-x", "@SUM(A1)", "\t=1", " =1", "\r=1", "'=1+1", '=A1,"b"', "=1;=2"]
    assert header_with(pdbond, names) == [f"'{name}_fx" for name in names]


def test_odd_names_stay_text_in_csv(pdbond):
    assert header_with(pdbond, ODD_NAMES) == [f"{name}_fx" for name in ODD_NAMES]


def test_odd_names_stay_text_in_json_and_out_of_xml(pdbond):
    constants = {"density": 1, "youngs_modulus": 1, "criterion": "none"}
    materials = [
        {"name": name, "where": f"x > {i / 2 - 2}", **constants} for i, name in enumerate(ODD_NAMES)
    ]
    deck = ("material=null", "time.steps=0", "output.vtk_bonds=true")
    odd = pdbond.run(f"materials={json.dumps(materials)}", *deck, out='<a b="c">&')
    assert [material["name"] for material in odd.summary["materials"]] == ODD_NAMES

    renamed = [{**material, "name": f"m{i}"} for i, material in enumerate(materials)]
    plain = pdbond.run(f"materials={json.dumps(renamed)}", *deck)
    assert odd.files == plain.files
    for name in ("nodes.pvd", "bonds.pvd", "nodes_000000.vtu", "bonds_000000.vtu"):
        assert (odd.directory / name).read_bytes() == (plain.directory / name).read_bytes()


def test_force_removes_exactly_the_files_of_a_run(pdbond):
    first = pdbond.run(*EVERYTHING, out="out")
    assert {"nodes.pvd", "bonds.pvd", "nodes_000003.vtu", "bonds_000002.vtu"} < set(first.files)
    own = ["mine.pvd", "nodes.vtu", "nodes_1.vtu", "nodes_0000002.vtu", "nodes_000002.vtu.bak"]
    own += ["nodes_000002.vtk", "my_nodes_000002.vtu", "nodes.pvd~", "view.pvsm", "notes.part"]
    for name in [*own, "nodes.pvd.part", "bonds_000004.vtu.part", "nodes_1000000.vtu"]:
        (first.directory / name).write_text("mine")
    (pdbond.folder / "elsewhere").write_text("mine")
    (first.directory / "nodes_000000.vtu").unlink()
    (first.directory / "nodes_000000.vtu").symlink_to("../elsewhere")

    forced = pdbond.run("time.steps=0", "output.vtk=true", out="out", flags=["--force"])
    new = ["breaks.csv", "history.csv", "summary.json", "nodes.pvd", "nodes_000000.vtu"]
    assert forced.status == 0 and forced.files == sorted(own + new)
    assert {(forced.directory / name).read_text() for name in [*own, "../elsewhere"]} == {"mine"}
    assert len(ET.parse(forced.directory / "nodes.pvd").findall(".//DataSet")) == 1


@pytest.mark.parametrize("name", ["nodes.pvd", "bonds_000100.vtu"])
def test_a_lone_vtk_file_is_not_replaced_unasked(pdbond, name):
    (pdbond.folder / "out").mkdir()
    (pdbond.folder / "out" / name).write_text("earlier")
    run = pdbond.run(out="out")
    assert run.status == 2 and name in run.stderr and run.files == [name]


def test_a_run_does_not_remove_its_deck(pdbond):
    (pdbond.folder / "summary.json").write_text(pdbond.deck)
    result = pdbond.call("run", "summary.json", "-o", ".", "--force", "--threads=1")
    assert result.returncode == 2 and "summary.json is an input" in result.stderr
    assert (pdbond.folder / "summary.json").read_text() == pdbond.deck


@pytest.mark.parametrize(
    "grid, content",
    [
        ("file: out/nodes.csv", GRID),
        ("file: link", GRID),
        ("file: grid.csv, sets: {top: out/../out/nodes.csv}", "1\n"),
    ],
    ids=["grid", "link", "set"],
)
def test_a_run_does_not_remove_its_grid_or_set_file(pdbond, grid, content):
    first = pdbond.run("time.steps=0", out="out")
    (first.directory / "nodes.csv").write_text(content)
    (pdbond.folder / "grid.csv").write_text(GRID)
    (pdbond.folder / "link").symlink_to("out/nodes.csv")
    before = first.files
    run = pdbond.run(f"grid={{{grid}}}", out="out", flags=["--force"])
    assert run.status == 2 and "is an input" in run.stderr
    assert run.files == before and (run.directory / "nodes.csv").read_text() == content


def limited_to(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


@pytest.mark.parametrize("short_by", [1, 100, 20000])
def test_a_failed_vtk_write_leaves_the_frames_before_it(pdbond, short_by):
    size = (pdbond.run("output.vtk=true").directory / "nodes_000200.vtu").stat().st_size
    run = pdbond.run("output.vtk=true", out="out", preexec_fn=limited_to(size - short_by))
    assert run.status == 1 and "cannot write out/nodes_000200.vtu: File too large" in run.stderr
    assert run.files == ["history.csv", "nodes.pvd", "nodes_000000.vtu"]
    entries = ET.parse(run.directory / "nodes.pvd").findall(".//DataSet")
    assert [entry.get("file") for entry in entries] == ["nodes_000000.vtu"]
