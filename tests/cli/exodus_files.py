"""Writes Exodus II files. Nodes, elements and sides count from 1, as they do in the file."""

from typing import NamedTuple

import netCDF4
import numpy as np

# Three cubes of side 1 along x. Node 1 + 4 x + k is corner k of the square at x.
BAR = [(x, y, z) for x in range(4) for y, z in ((0, 0), (1, 0), (1, 1), (0, 1))]
CUBES = [[4 * x + k for k in range(1, 9)] for x in range(3)]


class Group(NamedTuple):
    """A block, with a row of nodes for each element; a node set; or rows of element and side."""

    id: int
    rows: object
    name: object = ""
    type: str = ""
    attributes: object = None  # Pairs of a name and a column.


def write_exodus(
    path,
    points,
    blocks,
    node_sets=(),
    side_sets=(),
    *,
    form="NETCDF3_64BIT_OFFSET",
    real="f8",
    whole="i4",
    joined=False,
    edit=lambda file: None,
):
    """`joined` puts the coordinates in one variable, and `edit` gets the file before it closes."""
    with netCDF4.Dataset(path, "w", format=form) as file:

        def put(name, kind, values, *dimensions):
            values = np.asarray(values)
            for dimension, length in zip(dimensions, values.shape):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, length)
            variable = file.createVariable(name, kind, dimensions, zlib=form == "NETCDF4")
            variable[:] = values
            return variable

        def put_names(name, names, dimension):
            encoded = [n if isinstance(n, bytes) else n.encode() for n in names]
            put(name, "S1", np.array(encoded, "S33")[:, None].view("S1"), dimension, "len_name")

        def filled(prefix, dimension, groups):
            """Lists the groups in the file, and numbers those that are not empty."""
            if groups:
                put(f"{prefix}_prop1", whole, [g.id for g in groups], dimension)
                put(f"{prefix}_status", "i4", [int(len(g.rows) > 0) for g in groups], dimension)
                put_names(f"{prefix}_names", [g.name for g in groups], dimension)
            return [(k, g) for k, g in enumerate(groups, 1) if len(g.rows)]

        points = np.asarray(points, float)
        file.createDimension("time_step", None)
        file.createDimension("num_dim", points.shape[1])
        file.createDimension("num_elem", sum(len(b.rows) for b in blocks))
        file.createVariable("time_whole", real, ["time_step"])
        if joined:
            put("coord", real, points.T, "num_dim", "num_nodes")
        else:
            for axis, column in zip("xyz", points.T):
                put(f"coord{axis}", real, column, "num_nodes")
        for k, block in filled("eb", "num_el_blk", blocks):
            size, count = f"num_el_in_blk{k}", f"num_att_in_blk{k}"
            put(f"connect{k}", whole, block.rows, size, f"num_nod_per_el{k}").elem_type = block.type
            if block.attributes:
                names, columns = zip(*block.attributes)
                put(f"attrib{k}", real, np.transpose(columns), size, count)
                put_names(f"attrib_name{k}", names, count)
        for k, group in filled("ns", "num_node_sets", node_sets):
            put(f"node_ns{k}", whole, group.rows, f"num_nod_ns{k}")
        for k, group in filled("ss", "num_side_sets", side_sets):
            for name, column in zip(("elem", "side"), np.transpose(group.rows)):
                put(f"{name}_ss{k}", whole, column, f"num_side_ss{k}")
        edit(file)


def write_bar(path, side=6, **options):
    """The three cubes, with a set of each kind. Side 6 of the last cube is at x = 3."""
    blocks = [Group(4, CUBES[:2], "steel", "HEX8"), Group(7, CUBES[2:], "", "HEX8")]
    root, end = Group(1, [1], "root"), Group(2, [(3, side)], "end")
    write_exodus(path, BAR, blocks, [root], [end], **options)


def hide_netcdf(folder):
    """The loader stops at the first file of a library's name, so empty ones hide the real one."""
    for suffix in ["", *(f".{number}" for number in range(50))]:
        (folder / f"libnetcdf.so{suffix}").touch()
