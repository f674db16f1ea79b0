"""Abaqus input files, and the size and centroid of each shape of element."""

import numpy as np
import pytest
from mesh_probe import Probe, edited, fixture

ASSEMBLY = fixture("assembly.inp")
# Strip-2 moves by (1, 2) and then turns a right angle about (1, 3): (x, y) goes to (2 - y, 3 + x).
CENTROIDS = [[0.5, 0.5], [1.75, 0.5], [1.5, 3.5], [1.5, 4.75], [-0.5, 0.5]]
AREAS = np.array([1, 1.5, 1, 1.5, 1])


@pytest.mark.parametrize("change", [str, str.upper, lambda text: text.replace(", ", "\t,\t")])
def test_assembly(pdbond, change):
    sets = {
        "Strip-1.Wide": [1],
        "Strip-2.Wide": [3],
        "Strip-2.Wide.nodes": [2, 3],
        "Left end": [0, 2],
        "Nested": [1, 4],
        "Top": [2, 3],
        "Square-1": [4],
    }
    probe = Probe(pdbond, change(ASSEMBLY), 2, "thickness=0.25", sets=list(sets))
    assert probe.expect(CENTROIDS, AREAS / 4).sets == sets
    assert "grid:" not in probe.run.stderr


def flat_pair(kind, corners):
    """An element, and its copy 3 further along x."""
    corners = np.array(corners, dtype=float)
    count = len(corners)
    shifted = corners + 3 * np.eye(corners.shape[1])[0]
    lines = ["*NODE"]
    lines += [", ".join(map(str, [i + 1, *p])) for i, p in enumerate([*corners, *shifted])]
    lines += [f"*ELEMENT, TYPE={kind},", " ELSET=Both"]
    lines += [
        ", ".join(map(str, [e + 1, *range(e * count + 1, (e + 1) * count + 1)])) for e in (0, 1)
    ]
    return "\n".join(lines) + "\n"


FLOOR = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]]
# The hexahedron lies under z = 1 + xy, and the wedge under z = 1 + x.
SHAPES = {
    "CPE3": ([[0, 0], [2, 0], [0, 1]], 1, [2 / 3, 1 / 3]),
    "CPS4": ([[0, 0], [2, 1], [0, 2], [1, 1]], 1, [1, 1]),
    "S4R": ([[0, 0], [0, 1], [1, 1], [2, 0]], 1.5, [7 / 9, 4 / 9]),
    "C3D4": ([[0, 0, 0], [2, 0, 0], [0, 1, 0], [0, 0, 3]], 1, [0.5, 0.25, 0.75]),
    "C3D5": ([*FLOOR, [0, 0, 3]], 1, [3 / 8, 3 / 8, 3 / 4]),
    "C3D6": (
        [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 0, 2], [0, 1, 1]],
        2 / 3,
        [3 / 8, 5 / 16, 11 / 16],
    ),
    "C3D8R": (
        [*FLOOR, [0, 0, 1], [1, 0, 1], [1, 1, 2], [0, 1, 1]],
        1.25,
        [8 / 15, 8 / 15, 29 / 45],
    ),
}


@pytest.mark.parametrize("kind", SHAPES)
def test_shapes_against_their_integrals(pdbond, kind):
    corners, size, centroid = SHAPES[kind]
    probe = Probe(pdbond, flat_pair(kind, corners), len(centroid), sets=["Both"])
    probe.expect([centroid, [centroid[0] + 3, *centroid[1:]]], [size, size])
    assert probe.sets == {"Both": [0, 1]}


TRIANGLES = flat_pair("CPS3", [[0, 0], [3, 0], [0, 3]])


def test_local_and_cylindrical_coordinates(pdbond):
    turned = "*System\n1., 0., 0., 1., 5., 0.\n" + TRIANGLES
    Probe(pdbond, turned, 2).expect([[0, 1], [0, 4]], [4.5, 4.5])
    polar = "*Node, system=C\n1, 0., 0.\n2, 3., 0.\n3, 3., 90.\n4, 3., 180.\n"
    polar += "*Element, type=CPS3\n1, 1, 2, 3\n2, 1, 3, 4\n"
    Probe(pdbond, polar, 2).expect([[1, 1], [-1, 1]], [4.5, 4.5])


def test_includes(pdbond):
    nodes, elements = TRIANGLES.removeprefix("*NODE\n").split("*ELEMENT")
    (pdbond.folder / "parts").mkdir()
    (pdbond.folder / "parts" / "Nodes.inp").write_text(nodes, encoding="utf-16")
    (pdbond.folder / "parts" / "cells.inp").write_text("*ELEMENT" + elements)
    main = "*Include, input=cells.inp\n*Node, input=Nodes.inp\n"
    Probe(pdbond, main, 2, name="parts/main.inp").expect([[1, 1], [4, 1]], [4.5, 4.5])
    assert Probe(pdbond, "*Include, input=grid\n", 2).refused("does one include itself?")
    assert Probe(pdbond, main, 2).refused("grid:1:1: cannot read 'cells.inp'")


def test_sets_stay_in_proportion(pdbond):
    doubling = "".join(f"*Elset, elset=s{i + 1}\ns{i}, s{i}\n" for i in range(100))
    content = TRIANGLES + "*Elset, elset=s0, generate\n2, 9000000000000\n" + doubling
    content += "*Nset, nset=corners, elset=s100\n"
    assert Probe(pdbond, content, 2, sets=["s100", "corners"]).sets == {"s100": [1], "corners": [1]}


def test_too_many_instances_are_refused_before_any_is_placed(pdbond):
    content = "*Part, name=p\n*Node\n" + "".join(f"{i}, 0., 0.\n" for i in range(1, 10001))
    content += "*End Part\n"
    content += "".join(f"*Instance, name=i{i}, part=p\n*End Instance\n" for i in range(10000))
    assert Probe(pdbond, content, 2).refused("the instances and sets expand to more than")


REFUSALS = [
    ("1, 1, 2, 5, 4", "1, 1, 2, 5", "13:1: element 1 has 3 nodes, but type CPS4R has 4"),
    ("1, 1, 2, 5, 4", "1, 1, 2, 5, 7", "13:1: element 1 uses node 7, which is not defined"),
    ("2, 2, 3, 6, 5", "2, 5, 6, 3, 2", "14:1: element 2 is inverted"),
    ("2, 2, 3, 6, 5", "2, 2, 3, 5, 6", "14:1: element 2 folds over itself"),
    ("2, 2, 3, 6, 5", "1, 2, 3, 6, 5", "14:1: element 1 is defined twice"),
    ("3, 1., 1.", "3, 1., 1., 1.", "39:1: the model is 2D, but z is 1 here"),
    ("3, 1., 1.", "3, 1,5, 1,5", "36:1: expected a node's number and coordinates"),
    ("CPS4R", "CAX4R", "12:1: element type CAX4R is not supported"),
    ("*Nset, nset=Wide", "*Ngen", "15:1: *NGEN is not supported"),
    ("*Nset, nset=Wide", "*Nset", "15:1: *NSET needs NSET="),
    (" 2, 3, 5, 6", " 2, 8", "16:1: the set 'Wide' lists node 8, which is not defined"),
    (" 1, 4, 3", " 1, 4, 0", "45:1: GENERATE needs first, last, increment"),
    (" 1, 4, 3", " 7, 9", "45:1: no node in this range is defined"),
    ("strip-1.wide", "Later", "51:1: no element set 'Later' is defined before this line"),
    ("part=STRIP", "part=Stripe", "27:1: there is no part 'Stripe'"),
    ("instance=Strip-2", "instance=Strip-3", "46:1: there is no instance 'Strip-3'"),
    ("name=Strip-2", "name=STRIP-1", "27:1: 'STRIP-1' is defined twice"),
    (",          90.", "", "29:1: a rotation needs two different points and an angle"),
    (ASSEMBLY[ASSEMBLY.index("*End Assembly") :], "", "53:1: the file ends before *END ASSEMBLY"),
]


@pytest.mark.parametrize("case", REFUSALS, ids=lambda case: case[2])
def test_refusals(pdbond, case):
    old, new, message = case
    assert Probe(pdbond, edited(ASSEMBLY, old, new), 2).refused("grid:" + message)


@pytest.mark.parametrize(
    "addition, message",
    [
        ("*Element, type=CPS3\n3, 2, 3, 1\n", "element 3 has the corners of element 1"),
        ("*Element, type=T2D2\n3, 3, 6\n", "element 3 has a lower dimension than the body"),
    ],
)
def test_elements_that_add_no_node(pdbond, addition, message):
    probe = Probe(pdbond, TRIANGLES + addition, 2).expect([[1, 1], [4, 1]], [4.5, 4.5])
    assert "grid:13:1: warning: " + message in probe.run.stderr
