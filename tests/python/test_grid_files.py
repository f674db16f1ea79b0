"""`Grid.from_file`. The formats themselves are tested through the command, in tests/cli."""

import pickle
import runpy
from types import SimpleNamespace

import numpy as np
import pdbond
import pytest
from installation import ROOT, python
from pytest import approx

MESHES = ROOT / "tests/data/meshes"
EXODUS = SimpleNamespace(**runpy.run_path(ROOT / "tests/cli/exodus_files.py"))

# Two unit squares side by side, in millimetres, with a set for each and one for the far edge.
SQUARES = """\
*NODE
1, 0, 0
2, 1, 0
3, 2, 0
4, 0, 1
5, 1, 1
6, 2, 1
*ELEMENT, TYPE=CPS4, ELSET=first
1, 1, 2, 5, 4
*ELEMENT, TYPE=CPS4, ELSET=second
2, 2, 3, 6, 5
*NSET, NSET=edge
3, 6
*NSET, NSET=corner
1
"""


def lists(grid):
    return {name: list(nodes) for name, nodes in grid.sets.items()}


def test_a_flat_mesh_with_its_sets_and_their_facets(tmp_path):
    (tmp_path / "squares.inp").write_text(SQUARES)
    grid = pdbond.Grid.from_file(tmp_path / "squares.inp", scale=1e-3)
    assert grid.positions == approx(np.array([[0.5e-3, 0.5e-3], [1.5e-3, 0.5e-3]]))
    assert grid.volumes == approx([1e-6, 1e-6])
    assert lists(grid) == {"first": [0], "second": [1], "edge": [1], "corner": [0]}
    [edge] = grid.facet_set("edge")
    assert grid.facets.centres[edge] == approx([2e-3, 0.5e-3])
    with pytest.warns(pdbond.PdbondWarning, match="first: warning: holds elements"):
        assert list(grid.facets.nodes[grid.facet_set("first")]) == [0, 0, 0]
    with pytest.raises(pdbond.ArgumentError, match="corner: has no whole face"):
        grid.facet_set("corner")
    with pytest.raises(pdbond.ArgumentError, match="did you mean 'edge'"):
        grid.facet_set("egde")
    with pytest.raises(pdbond.ArgumentError, match="the model is 3D, but the mesh has no solid"):
        pdbond.Grid.from_file(tmp_path / "squares.inp", dimension=3)


@pytest.mark.filterwarnings("ignore::pdbond.PdbondWarning")  # of so coarse a body
def test_conditions_take_the_name_of_a_set(tmp_path):
    def body(text):
        (tmp_path / "squares.inp").write_text(text)
        grid = pdbond.Grid.from_file(tmp_path / "squares.inp")
        solid = pdbond.Material("plane_stress", 1.2, density=1, youngs_modulus=1, criterion="none")
        return pdbond.Integrator(pdbond.Neighbors(grid, 1.2), solid)

    run = body(SQUARES)
    run.velocity = [[1, 2], [3, 4]]
    assert run.mean("velocity", "second") == approx([3, 4])
    assert run.mean("velocity", "xmin") == approx([1, 2])
    assert run.add_surface_load("pressure", 5, facets="edge").force == approx([-5, 0])
    with pytest.raises(pdbond.ArgumentError, match="nodes: .*'ymax', 'first'.*got 'frist'"):
        run.set_no_fail("frist")

    run = body(SQUARES.replace("first", "xmin").replace("second", "ymin"))
    run.set_no_fail("xmin")
    with pytest.raises(pdbond.ArgumentError, match="'ymin' names both a face and a set"):
        run.set_no_fail("ymin")


def test_a_solid_mesh_is_3d():
    grid = pdbond.Grid.from_file(MESHES / "mixed_22.msh")
    assert grid.volumes == approx([1.5 / 6, 1.5 / 3])
    assert grid.facets.centres[grid.facet_set("floor")] == approx(np.array([[0.5, 1 / 3, 0]]))
    with pytest.raises(pdbond.ArgumentError, match="thickness: is for 2D grids only"):
        pdbond.Grid.from_file(MESHES / "mixed_22.msh", thickness=1)


@pytest.mark.parametrize("form", ["NETCDF3_64BIT_OFFSET", "NETCDF4"])
def test_an_exodus_mesh_and_its_copy(tmp_path, form):
    path = tmp_path / "bar.g"
    EXODUS.write_bar(path, form=form)
    sent = pickle.dumps(original := pdbond.Grid.from_file(path, scale=2))
    sets = {"steel": [0, 1], "block_4": [0, 1], "block_7": [2], "root": [0], "nodelist_1": [0]}
    for grid in original, pickle.loads(sent):
        assert grid.positions == approx(np.array([[1, 1, 1], [3, 1, 1], [5, 1, 1]]))
        assert grid.volumes == approx([8, 8, 8])
        assert lists(grid) == {**sets, "end": [2], "surface_2": [2]}
        assert grid.facets.centres[grid.facet_set("end")] == approx(np.array([[6, 1, 1]]))
    EXODUS.write_bar(path, side=1, form=form)  # which changes no set's nodes
    with pytest.raises(pdbond.StateError, match="differs from the original in its sets"):
        pickle.loads(sent)
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(pdbond.ArgumentError, match=r"bar\.g: "):
        pdbond.Grid.from_file(path)


@pytest.mark.parametrize("axes", [2, 3])
def test_a_flat_exodus_mesh_is_2d(tmp_path, axes):
    corners = np.array([(0, 0, 0), (2, 0, 0), (2, 3, 0), (0, 3, 0)])[:, :axes]
    blocks = [EXODUS.Group(1, [[1, 2]], "", "BAR2"), EXODUS.Group(2, [[1, 2, 3, 4]], "", "QUAD4")]
    EXODUS.write_exodus(tmp_path / "a.g", corners, blocks)
    grid = pdbond.Grid.from_file(tmp_path / "a.g")
    assert grid.positions == approx(np.array([[1, 1.5]])) and grid.volumes == approx([6])


def test_exodus_without_netcdf_is_unsupported(tmp_path):
    EXODUS.write_bar(tmp_path / "bar.g")
    EXODUS.hide_netcdf(tmp_path)
    script = "import pdbond; pdbond.Grid.from_file('bar.g')"
    with pytest.raises(AssertionError, match="UnsupportedError: bar.g: .*install libnetcdf-dev"):
        python("-c", script, cwd=tmp_path, LD_LIBRARY_PATH=tmp_path)


def test_points_take_a_thickness_and_set_files(tmp_path):
    grid = pdbond.Grid.from_file(MESHES / "points.csv", thickness=0.5)
    assert grid.dimension == 2 and list(grid.volumes) == [0.125, 0.25, 0.5, 1]
    assert lists(grid).items() >= {"left": [0, 2], "Träger": [3]}.items()
    with pytest.raises(pdbond.UnsupportedError, match="neither a mesh nor a lattice"):
        grid.facet_set("left")
    (tmp_path / "ends.txt").write_text("1\n4\n")  # Peridigm counts from 1
    grid = pdbond.Grid.from_file(MESHES / "points.txt", sets={"ends": tmp_path / "ends.txt"})
    assert grid.dimension == 3 and lists(grid)["ends"] == [0, 3]


def test_the_grid_of_a_deck_has_its_sets(tmp_path):
    (tmp_path / "squares.inp").write_text(SQUARES)
    (tmp_path / "deck.yaml").write_text(
        "model: plane_stress\nhorizon: 1.2\ngrid: {file: squares.inp}\ntime: {steps: 1}\n"
        "material: {density: 1, youngs_modulus: 1, criterion: none}\n"
    )
    with pytest.warns(pdbond.PdbondWarning):  # of so coarse a body
        grid = pdbond.load_deck(tmp_path / "deck.yaml").grid
    assert lists(grid)["second"] == [1] and len(grid.facet_set("edge")) == 1


def test_faults_name_the_file_and_the_line(tmp_path):
    path = tmp_path / "bad.inp"
    with pytest.raises(pdbond.FileError, match="cannot read .*bad.inp"):
        pdbond.Grid.from_file(path)
    path.write_text(SQUARES.replace("2, 2, 3, 6, 5", "2, 2, 3, 9, 5"))
    with pytest.raises(pdbond.ArgumentError, match=r"bad.inp:11:\d+: .*node 9"):
        pdbond.Grid.from_file(path)
    for name, value in {"scale": -1, "format": "stl", "dimension": 0, "thickness": 0}.items():
        with pytest.raises(pdbond.ArgumentError, match=f"{name}: "):
            pdbond.Grid.from_file(MESHES / "points.csv", **{name: value})
