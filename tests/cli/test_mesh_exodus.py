"""Exodus II meshes: their nodes, volumes and sets."""

import meshio
import numpy as np
import pytest
from blocks import CORNERS, deck, last, write_block
from exodus_files import BAR, CUBES, Group, write_exodus
from mesh_probe import Probe
from pytest import approx

CENTRES = [(x + 0.5, 0.5, 0.5) for x in range(3)]

TRIANGLE, SQUARE = [(0, 0), (1, 0), (0, 1)], [(0, 0), (1, 0), (1, 1), (0, 1)]
# The corners, the size, the centroid, and the corners of each side as Exodus numbers them.
SHAPES = {
    "TRI3": (TRIANGLE, 1 / 2, [1 / 3] * 2, "12 23 31"),
    "QUAD4": (SQUARE, 1, [1 / 2] * 2, "12 23 34 41"),
    "TETRA": ([(0, 0, 0), *np.eye(3)], 1 / 6, [1 / 4] * 3, "124 234 143 132"),
    "HEX8": (CORNERS, 1, [1 / 2] * 3, "1265 2376 3487 1584 1432 5678"),
    "WEDGE": (
        [(*p, z) for z in (0, 1) for p in TRIANGLE],
        1 / 2,
        [1 / 3, 1 / 3, 1 / 2],
        "1254 2365 1463 132 456",
    ),
    "PYRAMID": (CORNERS[:5], 1 / 3, [3 / 8, 3 / 8, 1 / 4], "125 235 345 415 1432"),
}
SHEAR = np.array([[1, 0.2, 0.1], [-0.1, 1.3, 0.2], [0.3, 0.1, 0.8]])


def probe(pdbond, dimension, *mesh, sets=(), overrides=(), **options):
    write_exodus(pdbond.folder / "grid", *mesh, **options)
    return Probe(pdbond, None, dimension, *overrides, sets=sets)


def pair(kind):
    """Two sheared elements that do not touch: the points, the rows, and the shear."""
    corners = np.array(SHAPES[kind][0])
    n, d = corners.shape
    shear = SHEAR[:d, :d]
    points = np.vstack([corners, corners + 2]) @ shear.T
    return points, np.arange(1, 2 * n + 1).reshape(2, n), shear


def pushed(pdbond, dimension, names):
    """The run, and the force of a pressure of 1 on each set."""
    loads = ", ".join(f"{{name: {name}, set: {name}, pressure: 1}}" for name in names)
    run = pdbond.run(f"loads=[{loads}]", deck=deck(dimension, "{file: grid}", 6))
    return run, np.array([last(run, name) for name in names])


def outward_areas(points, kind):
    sides = [points[[int(k) - 1 for k in side]] for side in SHAPES[kind][3].split()]
    if points.shape[1] == 2:
        return np.array([(b - a)[::-1] * [1, -1] for a, b in sides])
    return np.array([np.cross(p, np.roll(p, -1, 0)).sum(0) / 2 for p in sides])


@pytest.mark.parametrize("kind", SHAPES)
def test_each_shape_and_each_of_its_sides(pdbond, kind):
    _, size, centroid, sides = SHAPES[kind]
    points, rows, shear = pair(kind)
    d, numbers = len(shear), range(1, len(sides.split()) + 1)
    side_sets = [Group(k, [(2, k)]) for k in numbers]
    found = probe(pdbond, d, points, [Group(1, rows, type=kind)], [], side_sets, sets=["surface_1"])
    found.expect((np.array([[0], [2]]) + centroid) @ shear.T, [size * np.linalg.det(shear)] * 2)
    assert found.sets == {"surface_1": [1]}
    _, forces = pushed(pdbond, d, [f"surface_{k}" for k in numbers])
    assert forces == approx(-outward_areas(points, kind), abs=1e-13)


@pytest.mark.parametrize(
    "kind, written, sides, edges, doubtful",
    [
        ("QUAD4", "SHELL4", [3, 6], [0, 3], False),
        ("QUAD4", "QUAD", [1, 4], [0, 3], False),
        ("TRI3", "TRISHELL3", [3], [0], False),
        ("TRI3", "TRI3", [3, 5], [0, 2], False),
        ("TRI3", "TRI3", [1, 3], [0, 2], True),
    ],
)
def test_edges_of_a_flat_mesh_with_three_coordinates(pdbond, kind, written, sides, edges, doubtful):
    points, rows, _ = pair(kind)
    lifted = np.column_stack([points, np.full(len(points), 7)])
    side_sets = [Group(k, [(1, k)]) for k in sides]
    write_exodus(pdbond.folder / "grid", lifted, [Group(1, rows, type=written)], [], side_sets)
    run, forces = pushed(pdbond, 2, [f"surface_{k}" for k in sides])
    assert forces == approx(-outward_areas(points, kind)[edges], abs=1e-13)
    assert ("were taken for their edges" in run.stderr) == doubtful


def test_a_shell_with_two_coordinates_numbers_its_edges_from_3(pdbond):
    points, rows, _ = pair("QUAD4")
    side_sets = [Group(k, [(1, k)]) for k in (3, 4)]
    write_exodus(pdbond.folder / "grid", points, [Group(1, rows, type="SHELL4")], [], side_sets)
    run, forces = pushed(pdbond, 2, ["surface_3", "surface_4"])
    assert forces == approx(-outward_areas(points, "QUAD4")[:2], abs=1e-13)
    assert "top or bottom" not in run.stderr


def test_a_side_set_that_mixes_the_top_of_a_shell_with_its_edges(pdbond):
    points, rows, _ = pair("QUAD4")
    side_sets = [Group(5, [(1, 2), (1, 3)])]
    write_exodus(pdbond.folder / "grid", points, [Group(1, rows, type="SHELL4")], [], side_sets)
    run, forces = pushed(pdbond, 2, ["surface_5"])
    assert forces == approx(-outward_areas(points, "QUAD4")[:1], abs=1e-13)
    assert "side set 5 lists the top or bottom of a shell" in run.stderr


@pytest.mark.parametrize(
    "options",
    [
        {"form": "NETCDF3_CLASSIC", "real": "f4", "joined": True},
        {"form": "NETCDF3_64BIT_OFFSET"},
        {"form": "NETCDF3_64BIT_DATA", "whole": "i8"},
        {"form": "NETCDF4_CLASSIC"},
        {"form": "NETCDF4", "whole": "i8"},
    ],
    ids=lambda options: options["form"],
)
def test_sets_by_name_and_id_in_each_kind_of_file(pdbond, options):
    """Sets count in the order of the file, whatever the maps say."""

    def add_maps_and_results(file):
        file.createVariable("elem_num_map", "i4", ["num_elem"])[:] = [3, 1, 2]
        file.createVariable("node_num_map", "i4", ["num_nodes"])[:] = range(16, 0, -1)
        file.createVariable("vals_nod_var1", "f8", ["time_step", "num_nodes"])[:2] = 1
        file["time_whole"][:] = [0, 1]

    blocks = [Group(20, CUBES[:2], "Stahl ä", "hex"), Group(5, []), Group(3, CUBES[2:], "", "HEX8")]
    node_sets = [Group(2, [5], "  inner  "), Group(1, [16, 13, 13]), Group(9, [])]
    side_sets = [Group(4, [(1, 5)], "n" * 33)]
    expected = {
        **dict.fromkeys(["Stahl ä", "block_20", "inner", "nodelist_2"], [0, 1]),
        **dict.fromkeys(["block_3", "nodelist_1"], [2]),
        **dict.fromkeys(["block_5", "nodelist_9"], []),
        **dict.fromkeys(["n" * 33, "surface_4"], [0]),
    }
    mesh = BAR, blocks, node_sets, side_sets
    found = probe(pdbond, 3, *mesh, sets=list(expected), edit=add_maps_and_results, **options)
    assert found.expect(CENTRES, [1] * 3).sets == expected


def test_names_that_clash(pdbond):
    blocks = [Group(1, CUBES[:1], "end", "HEX8"), Group(2, CUBES[1:], "block_1", "HEX8")]
    node_sets = [Group(1, [16], "end"), Group(2, [1], "Stra\xdfe".encode("cp1252"))]
    expected = {"end": [0], "end.nodes": [2], "end.sides": [1], "block_1": [1, 2], "Straße": [0]}
    found = probe(pdbond, 3, BAR, blocks, node_sets, [Group(1, [(2, 1)], "end")], sets=[*expected])
    assert found.sets == expected
    assert "node set 1 has the name of block 1, so it is called 'end.nodes'" in found.run.stderr
    assert "'block_1' is the name of block 2, so it does not stand for block 1" in found.run.stderr
    assert "read as Windows-1252" in found.run.stderr


def test_a_middle_node_selects_but_does_not_shape(pdbond):
    points, rows, shear = pair("TETRA")
    points = [*points, *np.random.default_rng(0).uniform(size=(12, 3))]
    block = Group(1, np.hstack([rows, np.arange(9, 21).reshape(2, 6)]), type="TETRA10")
    found = probe(pdbond, 3, points, [block], [Group(1, [20])], sets=["nodelist_1"])
    found.expect(np.outer([0.25, 2.25], shear.sum(1)), [np.linalg.det(shear) / 6] * 2)
    assert found.sets == {"nodelist_1": [1]}


def test_a_warped_hexahedron_has_the_volume_that_peridigm_gives_it(pdbond):
    """Peridigm sums 24 tetrahedra: each joins an edge to the middles of a face and of the whole."""
    warped = CORNERS + np.random.default_rng(1).uniform(-0.1, 0.1, (8, 3))
    volumes, centroids = [], []
    for side in SHAPES["HEX8"][3].split():
        face = warped[[int(k) - 1 for k in side]]
        for a, b in zip(face, np.roll(face, -1, 0)):
            corners = np.array([warped.mean(0), a, b, face.mean(0)])
            volumes.append(np.linalg.det(corners[1:] - corners[0]) / 6)
            centroids.append(corners.mean(0))
    block = Group(1, [range(1, 9), range(9, 17)], type="HEX")
    write_exodus(pdbond.folder / "grid", [*warped, *warped + 2], [block])
    found = Probe(pdbond, None, 3, speed=1)
    assert found.weighted_volume == approx(2 * sum(volumes), rel=1e-13)
    assert found.positions[0] == approx(np.average(centroids, 0, volumes), abs=3e-4)


@pytest.mark.parametrize(
    "names, column, doubtful",
    [
        (["", ""], 1, False),
        (["VOLUME"], 0, False),
        (["r", "m", "Volume"], 2, False),
        ("ab", 1, True),
    ],
)
def test_spheres(pdbond, names, column, doubtful):
    columns = np.array([[1, 2, 3], [4, 5, 6], [7, 8, 9]])
    block = Group(1, [[3], [1], [2]], "", "SPHERE", list(zip(names, columns)))
    mesh = CENTRES, [block], [Group(1, [1])]
    found = probe(pdbond, 3, *mesh, sets=["nodelist_1"], overrides=["grid.scale=2"])
    found.expect(2 * np.array(CENTRES)[[2, 0, 1]], 8 * columns[column])
    assert found.sets == {"nodelist_1": [1]}
    assert ("the second of its 2 was taken" in found.run.stderr) == doubtful


def test_spheres_beside_solids(pdbond):
    blocks = [Group(1, [[16]], "", "SPHERE", [("volume", [7])]), Group(2, CUBES[:2], type="HEX")]
    probe(pdbond, 3, BAR, blocks).expect([BAR[15], *CENTRES[:2]], [7, 1, 1])


def test_circles_hold_the_thickness_in_their_volumes(pdbond):
    block = Group(1, [[1], [2], [3]], "", "CIRCLE", [("volume", [1, 2, 3])])
    found = probe(pdbond, 2, TRIANGLE, [block], overrides=["thickness=0.25"])
    rows = "".join(f"{x},{y},{k}\n" for k, (x, y) in enumerate(TRIANGLE, 1))
    table = Probe(pdbond, "x,y,volume\n" + rows, 2, "thickness=0.25")
    assert found.weighted_volume == table.weighted_volume


def test_a_block_of_shells_names_faces_of_the_solid(pdbond):
    blocks = [Group(1, CUBES, type="HEX8"), Group(2, [[13, 14, 15, 16]], "skin", "SHELL4")]
    found = probe(pdbond, 3, BAR, blocks, [], [Group(1, [(4, 1)])], sets=["skin"])
    assert found.expect(CENTRES, [1] * 3).sets == {"skin": [2]}
    assert pushed(pdbond, 3, ["skin", "surface_1"])[1] == approx(np.array([[-1, 0, 0]] * 2))
    blocks[1] = Group(2, [[1, 2, 15, 16]], type="SHELL4")
    assert "element 4 has a lower dimension" in probe(pdbond, 3, BAR, blocks).run.stderr


@pytest.mark.parametrize("kind", ["C3D8", "C3D4"])
def test_a_mesh_that_meshio_converts_runs_to_the_same_bits(pdbond, kind):
    write_block(pdbond.folder / "block.inp", kind, (4, 3, 2), lambda p: SHEAR @ p)
    meshio.read(pdbond.folder / "block.inp").write(pdbond.folder / "block.exo")
    pull = "loads=[{set: end, traction: [1e-3, 0, 0]}]", "time.steps=5"
    a, b = (
        pdbond.run(*pull, deck=deck(3, f"{{file: block.{suffix}}}", 2)).nodes
        for suffix in ("inp", "exo")
    )
    assert a["ux"].any()
    assert all(np.array_equal(a[column], b[column]) for column in a)
