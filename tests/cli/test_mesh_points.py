"""Grid files that list points: CSV, Peridigm and LAMMPS."""

import gzip
import re

import numpy as np
import pytest
from mesh_probe import Probe, edited, fixture

PLANE = np.array([[0.25, 0.125], [0.75, 0.125], [0.25, 0.625], [0.75, -0.375]])
SPACE = np.column_stack([PLANE, [0.5] * 4])
VOLUMES = np.array([0.0625, 0.125, 0.25, 0.5])
CSV, PERIDIGM, LAMMPS = fixture("points.csv"), fixture("points.txt"), fixture("points.data")


def each_row(change):
    return "".join(change(row.split(",")) + "\n" for row in CSV.splitlines())


SAVED_FORMS = {
    "plain": CSV,
    "utf-8 mark": CSV.encode("utf-8-sig"),
    "utf-16": CSV.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without mark": CSV.encode("utf-16-be"),
    "utf-32": CSV.encode("utf-32"),
    "code page": CSV.encode("cp1252"),
    "carriage returns": CSV.replace("\n", "\r"),
    "capitals": edited(CSV, "x,y,volume", " X , Y , VOLUME "),
    "tabs": CSV.replace(",", "\t"),
    "semicolons": "sep=;\n" + CSV.replace(",", ";").replace(".", ","),
    "quoted commas": each_row(lambda row: ",".join(f'"{v.replace(".", ",")}"' for v in row)),
    "fortran": CSV.replace("0.25", "2.5D-01").replace("0.75", "+.75+000"),
    "typographic minus": CSV.replace("-", "\u2212"),
    "blank rows": CSV.replace("\n", "\n,,,,\n \n"),
    "title": "Plate 2, x and y of 4 points,,\n\n" + CSV,
    "commented header": "# " + CSV,
    "reordered": each_row(lambda row: ",".join(row[::-1])),
    "extra column": each_row(lambda row: ",".join(['"a, ""b""\nc"', *row])),
}


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_csv_as_saved(pdbond, form):
    probe = Probe(pdbond, SAVED_FORMS[form], 2, sets=["left", "Träger", "block_2"])
    assert probe.expect(PLANE, VOLUMES).sets == {"left": [0, 2], "Träger": [3], "block_2": [2, 3]}
    assert ("Windows-1252" in probe.run.stderr) == (form == "code page")


@pytest.mark.parametrize("slip", ["TRäGER", "Träger.", "Tra\u0308ger", "\uff34räger"])
def test_set_names_that_look_alike(pdbond, slip):
    assert "look alike" in Probe(pdbond, edited(CSV, "left", slip), 2).run.stderr


def test_a_stray_byte_spoils_nothing_else(pdbond):
    probe = Probe(pdbond, b"\x81\xe9\n" + CSV.encode(), 2, sets=["Träger"])
    assert probe.sets == {"Träger": [3]}


def test_numbers_are_correctly_rounded(pdbond):
    random = np.random.default_rng(1)
    words = [f"{random.uniform(-1, 1):.{1 + i % 20}e}" for i in range(200)]
    # So near a tie that rounding to a long double first would give the wrong neighbour.
    words += ["1.023374610467051693", "1.051338912969043915"]
    rows = "".join(f"{word},{i},1\n" for i, word in enumerate(words))
    probe = Probe(pdbond, "x,y,volume\n" + rows, 2, speed=1)
    assert list(probe.positions[:, 0]) == [float(word) for word in words]


@pytest.mark.parametrize("column, volumes", [("volume", VOLUMES / 8), ("area", VOLUMES / 4 * 3)])
def test_scale_and_thickness(pdbond, column, volumes):
    content = edited(CSV, "volume", column)
    Probe(pdbond, content, 2, "grid.scale=0.5", "thickness=3").expect(PLANE / 2, volumes)


def test_units_in_the_header_ask_for_a_scale(pdbond):
    content = edited(CSV, "x,y,volume", "x [mm],Y_mm,Volume (mm³)")
    assert "lengths in mm" in Probe(pdbond, content, 2).expect(PLANE, VOLUMES).run.stderr
    assert "lengths in" not in Probe(pdbond, content, 2, "grid.scale=1").run.stderr


@pytest.mark.parametrize(
    "content",
    [
        PERIDIGM,
        PERIDIGM.split("\n", 1)[1],
        "/ x, y and the volume\n* More.\n" + PERIDIGM.split("\n", 1)[1].replace(" ", " \t"),
        re.sub(r" ([12]) ", r" \1.000e+00 ", PERIDIGM),
    ],
)
def test_peridigm(pdbond, content):
    (pdbond.folder / "ends.txt").write_bytes(b"# Counted from 1.\r\n4\r\n1 4\r\n")
    probe = Probe(pdbond, content, 3, "grid.sets.ends=ends.txt", sets=["block_1", "ends"])
    assert probe.expect(SPACE, VOLUMES).sets == {"block_1": [0, 1], "ends": [0, 3]}


def test_a_flat_3d_file_serves_a_2d_model(pdbond):
    Probe(pdbond, PERIDIGM, 2).expect(PLANE, VOLUMES)


def test_lammps(pdbond):
    (pdbond.folder / "ends.txt").write_text("20\n40\n")
    probe = Probe(pdbond, LAMMPS, 3, "grid.sets.ends=ends.txt", sets=["type_2", "ends"])
    assert probe.expect(SPACE, VOLUMES).sets == {"type_2": [2, 3], "ends": [0, 3]}
    assert "grid:" not in probe.run.stderr


@pytest.mark.parametrize(
    "content, old, new, message",
    [
        (LAMMPS, " # peri", "", "grid:10:1: warning: the atom style is not stated"),
        (LAMMPS, "0.625 0.5", "0.625 0.5 0 1 0", "grid:14:1: warning: image flags are ignored"),
        (LAMMPS, "0.25 2200", "0.25 7800", "grid:14:1: warning: the atoms' densities differ"),
        (LAMMPS, "30 0 0 0", "30 0 9 0", "grid:21:1: warning: velocities are ignored"),
        (PERIDIGM, "2 0.5\n", "2 0.2", "grid:5:1: warning: the file may be cut short"),
        (
            PERIDIGM,
            "# x y z block_id volume",
            "0.1 0.2",
            "grid:1:1: warning: this line is no point",
        ),
    ],
    ids=range(6),
)
def test_warnings(pdbond, content, old, new, message):
    run = Probe(pdbond, edited(content, old, new), 3).run
    assert run.status == 0 and message in run.stderr


REFUSALS = [
    (CSV, "0.625", "", "4:1: y is missing"),
    (CSV, "0.625", "nan", "4:1: y must be a finite number, got 'nan'"),
    (CSV, "0.625", "1e999", "4:1: y must be a finite number"),
    (CSV, "0.75", "#N/A", "3:1: x must be a finite number"),
    (CSV, "0.625", "0,625", "4:1: this row has 6 values for 5 columns; with decimal commas"),
    (CSV, "0.625", '"0,625"', "4:1: y '0,625' has a decimal comma, but line 2 has a decimal point"),
    (CSV, "0.625", '"1,000.5"', "4:1: y must be a finite number without thousands separators"),
    (CSV, "0.625", '"0.625', "4:1: a quote opens here and never closes"),
    (CSV, "0.625", "\0", "4:6: a NUL character"),
    (CSV, "0.0625", "0", "2:1: the volume of node 0 must be positive"),
    (CSV, "volume", "mass", "1:1: the header needs the columns x,y,volume"),
    (CSV, "block", "X", "1:1: the columns 'x' and 'X' mean the same"),
    (CSV, "block", "id", "3:1: id 1 is used twice"),
    (CSV, "block", "z", "4:1: the model is 2D, but z is 2 here and 1 at the first point"),
    (CSV, "x,y", "x (mm),y (m)", "1:1: 'x (mm)' and 'y (m)' are in different units"),
    (CSV, "volume", "volume [m2]", "1:1: the unit of 'volume [m2]' does not fit it"),
    (CSV, "left", "l" * (1 << 20), "2:1: a line may have at most 1048576 bytes"),
    ("x,y,volume\n", "", "", "1:1: the file holds no points"),
    ("0,0,1\n1,0,1\n", "", "", "1:1: these numbers have no header"),
    ("x\ty\tvolume\n0\t0\t1\n1,000\t0\t1\n", "", "", "3:1: the commas in numbers such as 1,234"),
    (PERIDIGM, " 2 0.25", " 0.25", "4:1: this row has 4 values for 5 columns"),
    (PERIDIGM, " 2 0.25", " 0.25 2", "4:1: the block must be a whole number"),
    (CSV, "0.625,", "", "4:1: this row has 4 values for 5 columns"),
    (CSV, "0.75,0.125", "0.75,0,125", "3:1: this row has 6 fields, and the first has 5"),
    (CSV, "set\n", "set\nmm,mm,mm3,-,-\n", "2:1: expected numbers below the header"),
    (LAMMPS, "4 atoms", "9000000000000 atoms", "3:1: the header counts 9000000000000 atoms, but"),
    (LAMMPS, "4 atoms", "3 atoms", "3:1: the header counts 3 atoms, but the Atoms section holds 4"),
    (LAMMPS, "peri", "sphere", "10:1: the atom style is 'sphere'"),
    (LAMMPS, "30 2", "10 2", "14:1: id 10 is used twice"),
    (LAMMPS, "30 2", "30 3", "14:1: atom type 3 is not among the header's 2"),
    (LAMMPS, "0.25 2200", "0.25", "14:1: expected id, type, volume, density"),
]


@pytest.mark.parametrize("case", REFUSALS, ids=lambda case: case[3])
def test_refusals(pdbond, case):
    content, old, new, message = case
    assert Probe(pdbond, edited(content, old, new), 2).refused("grid:" + message)


def test_files_that_cannot_serve(pdbond):
    assert Probe(pdbond, None, 2).refused("grid.file: cannot read 'grid'")
    assert Probe(pdbond, None, 2, name=".").refused("not a regular file")
    assert Probe(pdbond, "", 2).refused("found no header")
    assert Probe(pdbond, CSV, 3).refused(
        "grid:1:1: the model is 3D, but the header has no column z"
    )
    assert Probe(pdbond, gzip.compress(b"x"), 2).refused("compressed")
    assert Probe(pdbond, CSV.encode("utf-16")[:-1], 2).refused("UTF-16LE text is damaged")
    assert Probe(pdbond, CSV, 2, "grid.format=gmsh").refused("no $Elements section")
    assert Probe(pdbond, "0,0,0,1,1\n", 3, name="five.csv").refused("no header")


@pytest.mark.parametrize(
    "listed, message",
    [
        ("0\n1\n", "1:1: there is no point 0; the points count from 1 to 4"),
        ("1\n5\n", "2:1: there is no point 5"),
        ("1\n2.5\n", "2:1: the number of a point must be a whole number"),
        ("# None.\n", "1:1: the file lists no points"),
    ],
)
def test_bad_set_file(pdbond, listed, message):
    (pdbond.folder / "ends.txt").write_text(listed)
    assert Probe(pdbond, PERIDIGM, 3, "grid.sets.ends=ends.txt").refused("ends.txt:" + message)
