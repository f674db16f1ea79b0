"""Exodus II files that must be refused, and the limits on what the reader may touch."""

import os
import struct

import netCDF4
import numpy as np
import pytest
from blocks import deck
from exodus_files import BAR, CUBES, Group, hide_netcdf, write_exodus
from mesh_probe import Probe
from test_mesh_exodus import CENTRES, probe

BODY = Group(1, CUBES, type="HEX8")
FORMS = ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4"]


def bar(pdbond, **options):
    write_exodus(pdbond.folder / "grid", BAR, [BODY], [Group(1, [1, 16])], **options)
    return (pdbond.folder / "grid").read_bytes()


def spheres(*attributes):
    return {"blocks": [Group(1, [[1], [2]], "", "SPHERE", attributes)]}


def assign(name, index, value):
    return {"edit": lambda file: file[name].__setitem__(index, value)}


def rename(old, new):
    return {"edit": lambda file: file.renameVariable(old, new)}


FAULTS = {
    "lists node 17, but the nodes count from 1 to 16": assign("connect1", (1, 2), 17),
    "element 2 in block 1 lists node 0": assign("connect1", (1, 2), 0),
    "element 1 is inverted": assign("connect1", 0, [5, 6, 7, 8, 1, 2, 3, 4]),
    "entry 3 of the variable coordy is NaN": assign("coordy", 2, np.nan),
    "entry 3 of the variable coordz was never written": assign("coordz", 2, np.ma.masked),
    "block 1 has 3 entries, but is marked as empty": assign("eb_status", 0, 0),
    "the file may be unfinished": assign("eb_prop1", 0, -1),
    "the variable coordz is missing": rename("coordz", "other"),
    "the variable eb_prop1 must hold integers": {"whole": "f8"},
    "it has no num_dim": {"edit": lambda file: file.renameDimension("num_dim", "other")},
    "the blocks hold more elements": {"edit": lambda f: f.renameDimension("num_elem", "other")},
    "with 3 of its 9 elements": {"edit": lambda file: file.createDimension("num_elems_global", 9)},
    "the model is 3D, but the mesh is 2D": {"points": np.array(BAR)[:, :2]},
    "the mesh has no solid elements": {"blocks": [Group(1, [[1, 2, 3, 4]], type="SHELL4")]},
    "unknown element type 'HEXSHELL'": {"blocks": [BODY._replace(type="HEXSHELL")]},
    "arbitrary polygons": {"blocks": [BODY._replace(type="nsided")]},
    "cannot have 4 nodes each": {"blocks": [Group(1, [[1, 2, 3, 5]], type="HEX")]},
    "block 2 holds beams or bars": {"blocks": [BODY, Group(2, [[1, 16]], type="BAR2")]},
    "block 1 is defined twice": {"blocks": [BODY, BODY]},
    "SPHERE elements of block 1 have no volume": spheres(("radius", [1, 1])),
    "give them two attributes": spheres(),
    "the volume of element 2 in block 1 must be positive": spheres(("volume", [1, 0])),
    "node set 4 lists node 17": {"node_sets": [Group(4, [17])]},
    "are both named 'a'": {"node_sets": [Group(1, [1], "a"), Group(2, [2], "a")]},
    "side set 4 lists element 4": {"side_sets": [Group(4, [(4, 1)])]},
    "side 7 of element 1, whose sides count from 1 to 6": {"side_sets": [Group(4, [(1, 7)])]},
}


@pytest.mark.parametrize("message", FAULTS)
def test_faults(pdbond, message):
    write_exodus(pdbond.folder / "grid", **{"points": BAR, "blocks": [BODY], **FAULTS[message]})
    assert Probe(pdbond, None, 3).refused(message)


def test_meshes_that_do_not_fit_the_deck(pdbond):
    content = bar(pdbond)
    assert Probe(pdbond, content, 2).refused("the model is 2D, but element 1 is a solid")
    assert Probe(pdbond, content, 3, name="bar.g.4.0").refused("one of 4 pieces")
    assert Probe(pdbond, content, 3, "grid.sets={a: grid}").refused("go with files of points")
    assert Probe(pdbond, "x,y,z,volume\n", 3, "grid.format=exodus").refused("not a netCDF file")
    mixed = [*spheres(("volume", [1, 1]))["blocks"], Group(2, [[1, 5, 6, 2]], type="QUAD")]
    assert probe(pdbond, 2, BAR, mixed).refused("cannot mix circles or spheres")


@pytest.mark.parametrize("form", FORMS)
def test_a_file_that_is_cut_short(pdbond, form):
    """netCDF itself gives zeros for the missing part of a classic file, which would move a node."""

    def end_with_z(file):
        file.renameVariable("coordz", "other")
        file.createVariable("coordz", "f8", ["num_nodes"])[:] = file["other"][:]

    content = bar(pdbond, form=form, edit=end_with_z)
    Probe(pdbond, content, 3).expect(CENTRES, [1] * 3)
    for size in (4, 50, len(content) // 2, len(content) - 8, len(content) - 1):
        assert Probe(pdbond, content[:size], 3).refused("cut short")


@pytest.mark.parametrize("count", [17, 2**31 - 1, 2**32 - 1, 2**61, 2**63 - 1, 2**64 - 1])
def test_a_false_count_in_a_classic_header(pdbond, count):
    content = bar(pdbond, form="NETCDF3_64BIT_DATA")
    # The number of dimensions, and the length of one.
    for at in (16, content.index(b"num_nodes") + 12):
        damaged = content[:at] + struct.pack(">Q", count) + content[at + 8 :]
        assert Probe(pdbond, damaged, 3).refused("cut short")


@pytest.mark.parametrize("size", [0, 2**31, 2**64 - 1])
def test_a_false_size_in_an_hdf5_heap(pdbond, size):
    content = bar(pdbond, form="NETCDF4")
    # The size of the heap, and that of its first object.
    for at in (content.index(b"GCOL") + offset for offset in (8, 24)):
        damaged = content[:at] + struct.pack("<Q", size) + content[at + 8 :]
        assert Probe(pdbond, damaged, 3).refused("damaged or cut short")


@pytest.mark.parametrize("count", [10**7, 2**31, 2**60])
def test_a_netcdf_4_file_that_only_announces_its_nodes(pdbond, count):
    with netCDF4.Dataset(pdbond.folder / "grid", "w") as file:
        file.createDimension("num_dim", 3)
        file.createDimension("num_nodes", count)
        file.createVariable("coordx", "f4", ["num_nodes"], chunksizes=[1000])
    assert Probe(pdbond, None, 3).refused("too small to hold its variable coordx")


@pytest.mark.parametrize("form", ["NETCDF3_CLASSIC", "NETCDF4"])
@pytest.mark.parametrize("path", ["file:///grid", "file:///grid#mode=nczarr,file"])
def test_a_path_that_looks_like_a_url_is_a_local_file(pdbond, form, path):
    """These URLs name no host, so nothing is contacted even if netCDF comes to see them."""
    content, grid = bar(pdbond, form=form), f'{{file: "{path}"}}'
    assert pdbond.run(deck=deck(3, grid)).refused(f"cannot read '{path}': No such file")
    (pdbond.folder / "file:").mkdir()
    (pdbond.folder / path).write_bytes(content)
    assert list(pdbond.run(deck=deck(3, grid)).nodes["x"]) == pytest.approx([0.5, 1.5, 2.5])


def test_without_netcdf(pdbond):
    hide_netcdf(pdbond.folder)
    bar(pdbond)
    path = f"{pdbond.folder}:{os.environ.get('LD_LIBRARY_PATH', '')}"
    hidden = {**os.environ, "LD_LIBRARY_PATH": path}
    assert pdbond.run(deck=deck(3, "{file: grid}"), env=hidden).refused("install libnetcdf-dev")
    assert pdbond.run("time.steps=1", env=hidden).status == 0
