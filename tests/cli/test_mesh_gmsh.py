"""Gmsh meshes: small ones with known answers, and those of the gmsh program if it is installed."""

import shutil
import subprocess

import numpy as np
import pytest
from mesh_probe import Probe, edited, fixture

OLD, NEW = fixture("mixed_22.msh"), fixture("mixed_41.msh")
needs_gmsh = pytest.mark.skipif(not shutil.which("gmsh"), reason="gmsh is not installed")


@pytest.mark.parametrize("encoding", ["ascii", "utf-16"])
@pytest.mark.parametrize("content", [OLD, NEW], ids=["2.2", "4.1"])
def test_the_top_dimension_gives_nodes_and_the_rest_give_sets(pdbond, content, encoding):
    sets = {"tip": [1], "shared edge": [0, 1], "floor": [0], "body": [0, 1], "volume_7": [1]}
    probe = Probe(pdbond, content.replace("\n", "\r\n").encode(encoding), 3, sets=list(sets))
    assert probe.expect([[0.375, 0.25, 0.25], [0.75, 0.5, 0.5]], [0.25, 0.5]).sets == sets
    assert "grid:" not in probe.run.stderr


REFUSALS = [
    (OLD, "2.2 0 8", "4 0 8", "2:1: MSH format 4 is not supported"),
    (OLD, "$Nodes\n5", "$Nodes\n9000000000000", "18:1: $Nodes ends here, and holds less than"),
    (OLD, "$Nodes\n5", "$Nodes\n4", "17:1: expected $EndNodes: the section holds more than"),
    (OLD, "3 0 1 0", "2 0 1 0", "15:1: node 2 is defined twice"),
    (OLD, "3 0 1 0", "3 0 1", "15:1: z is missing"),
    (OLD, "5 4 2", "4 4 2", "25:1: element 4 is defined twice"),
    (OLD, "1 2 3 4\n", "1 2 3 9\n", "24:1: element 4 uses node 9, which is not defined"),
    (OLD, "1 2 3 4\n", "1 3 2 4\n", "24:1: element 4 is inverted"),
    (OLD, "1 2 3 4\n", "1 2 3 3\n", "24:1: element 4 has no volume"),
    (OLD, "1 2 3 4\n", "1 2 3 4 50\n", "24:1: expected 9 values on this line of $Elements, got 10"),
    (OLD, "4 4 2", "4 29 2", "24:1: element type 29 is not supported"),
    (OLD, "$EndElements\n", "", "26:1: the file ends inside $Elements"),
    (NEW, "2 5 1 50", "2 6 1 50", "20:1: $Nodes has a count of 6, but holds 5"),
    (NEW, "5 5 1 5\n", "5 -5 1 5\n", "35:1: the count may not be negative"),
    (NEW, "3 2 4 1", "3 3 4 1", "44:1: entity 3 of dimension 3 is not in $Entities"),
]


@pytest.mark.parametrize("case", REFUSALS, ids=lambda case: case[3])
def test_refusals(pdbond, case):
    content, old, new, message = case
    assert Probe(pdbond, edited(content, old, new), 3).refused("grid:" + message)


def test_a_solid_mesh_in_a_2d_model(pdbond):
    assert Probe(pdbond, OLD, 2).refused("grid:24:1: the model is 2D, but element 4 is a solid")


# A trapezium of area 1.5 with its centroid at (7/9, 4/9), and that extruded to a depth of 0.5.
OUTLINE = """
Point(1) = {0, 0, 0, 0.4}; Point(2) = {2, 0, 0, 0.4};
Point(3) = {1, 1, 0, 0.4}; Point(4) = {0, 1, 0, 0.4};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
"""
FACE = OUTLINE + "Curve Loop(1) = {1:4}; Plane Surface(1) = {1};\n"
BACK = OUTLINE + "Curve Loop(1) = {-4, -3, -2, -1}; Plane Surface(1) = {1};\n"
QUADS = "Recombine Surface{1};\n"
PLANE = """
Physical Surface("all") = {1}; Physical Surface(9) = {1}; Physical Curve("edge") = {4};
"""
SOLID = """
v[] = Extrude {0, 0, 0.5} { Surface{1}; %s };
Physical Volume("all") = {v[1]}; Physical Volume(9) = {v[1]}; Physical Surface("edge") = {v[5]};
"""
LAYERS = SOLID % "Layers{2}; Recombine;"
SERENDIPITY = "Mesh.SecondOrderIncomplete = 1;\n"


def make_mesh(pdbond, script, dimension, flags, name="grid"):
    (pdbond.folder / "body.geo").write_text(script)
    command = ["gmsh", "body.geo", f"-{dimension}", "-o", name, *flags.split()]
    subprocess.run(command, cwd=pdbond.folder, check=True, capture_output=True)


BODIES = {
    "triangles": (FACE + PLANE, 2, "-format msh22"),
    "clockwise": (BACK + PLANE, 2, "-format msh41 -order 2 -save_parametric"),
    "quadrilaterals": (FACE + QUADS + PLANE, 2, "-format msh22 -order 2 -bin -save_parametric"),
    "partitioned": (FACE + PLANE, 2, "-format msh41 -part 3 -part_ghosts"),
    "tetrahedra": (FACE + SOLID % "", 3, "-format msh41 -order 2 -bin -save_all -part 2"),
    "wedges": (FACE + LAYERS, 3, "-format msh22 -order 2 -bin"),
    "hexahedra": (FACE + QUADS + LAYERS + SERENDIPITY, 3, "-format msh41 -order 2"),
    "pyramids": (FACE + QUADS + SOLID % "", 3, "-format msh41"),
    "abaqus": (FACE + QUADS + LAYERS + SERENDIPITY, 3, "-format inp -order 2"),
}


@needs_gmsh
@pytest.mark.parametrize("body", BODIES)
def test_volumes_add_up_to_the_body(pdbond, body):
    script, dimension, flags = BODIES[body]
    make_mesh(pdbond, script, dimension, flags)
    volume = 1.5 if dimension == 2 else 0.75
    probe = Probe(pdbond, None, dimension, sets=["all", "edge"], horizon=0.7, speed=1)
    assert probe.weighted_volume == pytest.approx(volume, rel=1e-12)
    assert "grid:" not in probe.run.stderr
    x, sets = probe.positions[:, 0], probe.sets
    assert sets["all"] == list(range(len(x)))
    assert np.argmin(x) in sets["edge"] and x[sets["edge"]].max() < 0.3
    moment = Probe(pdbond, None, dimension, horizon=0.7, speed="sqrt(x + 2 * y)").weighted_volume
    assert moment == pytest.approx(volume * (7 / 9 + 8 / 9), rel=1e-12)


@needs_gmsh
def test_a_binary_plane_mesh_misused(pdbond):
    make_mesh(pdbond, FACE + PLANE, 2, "-format msh41 -bin")
    assert Probe(pdbond, None, 3).refused("no solid elements; mesh with gmsh -3")
    whole = (pdbond.folder / "grid").read_bytes()
    for tenths in range(1, 10, 2):
        assert Probe(pdbond, whole[: len(whole) * tenths // 10], 2).refused("cut short")
