"""Tractions, pressures, depths and probes."""

import numpy as np
import pytest
from blocks import PIECES, deck, fault, last, write_block
from pytest import approx


@pytest.mark.parametrize("region", ["face: xmax", "set: pulled", "where: x > 0.03999"])
def test_traction_on_mesh(pdbond, region):
    load = f"loads=[{{name: pull, {region}, traction: [1e6, 0]}}]"
    run = fault(pdbond, "traction_on_mesh", load, "static=null", "time.steps=0")
    assert last(run, "pull") == approx([40, 0], rel=1e-13)
    assert "approximate" not in run.stderr


def test_face_of_biased_mesh(pdbond):
    nodes = fault(pdbond, "face_of_biased_mesh").nodes
    assert nodes["x"][nodes["vx"] == 1] == approx([0.075] * 10)


def test_face_of_biased_points(pdbond):
    edges = np.cumsum([0, *0.15 * 1.5 ** np.arange(8)])
    cells = list(zip((edges[1:] + edges[:-1]) / 2, np.diff(edges)))
    rows = [f"{x},{y},{width * height}" for x, width in cells for y, height in cells]
    (pdbond.folder / "points.csv").write_text("\n".join(["x,y,volume", *rows, ""]))
    held = "constraints=[{face: xmin, velocity: [1, 0]}]"
    nodes = pdbond.run(held, deck=deck(2, "{file: points.csv}")).nodes
    assert nodes["x"][nodes["vx"] == 1] == approx([0.075] * 8)


def test_depth_keeps_the_loaded_layer_on(pdbond):
    assert fault(pdbond, "traction_peels").history["broken_bonds"][-1] > 0
    run = fault(pdbond, "traction_peels", "loads.0.depth=3.015", "loads.1.depth=3.015")
    history = run.history
    assert history["broken_bonds"][-1] == 0
    assert history["pull_fx"] == approx(30 * 0.5 * history["time"] / 200, rel=1e-13)


@pytest.mark.parametrize("seed, kind", enumerate(PIECES))
def test_totals_on_random_meshes(pdbond, seed, kind):
    """The block is graded, and then sheared so that its end is an inclined parallelogram."""
    chance = np.random.default_rng(seed)
    d = 2 if kind.startswith("CPS") else 3
    cells = chance.integers(3, 6, d)
    shear, power = np.eye(d) + chance.uniform(-0.2, 0.2, (d, d)), chance.uniform(1, 1.3, d)
    write_block(
        pdbond.folder / "block.inp", kind, cells, lambda p: shear @ (cells * (p / cells) ** power)
    )
    area = np.linalg.det(shear) * np.linalg.inv(shear)[0] * np.prod(cells[1:])
    centre = shear @ np.array([cells[0], *cells[1:] / 2])
    traction, depth = chance.uniform(-1, 1, d), chance.uniform(1, 4)
    run = pdbond.run(
        f"""loads=[{{name: a, set: end, traction: {traction.tolist()}}},
            {{name: b, set: end, traction: {traction.tolist()}, depth: {depth}}},
            {{name: c, set: end, pressure: 2 * y + t, depth: {depth}}},
            {{name: closed, pressure: 3}}]""",
        "time={steps: 2, step: 0.01}",
        deck=deck(d),
    )
    assert last(run, "a") == approx(traction * np.linalg.norm(area), rel=1e-12)
    assert last(run, "b") == approx(traction * np.linalg.norm(area), rel=1e-12)
    assert last(run, "c") == approx(-(2 * centre[1] + 0.02) * area, rel=1e-12)
    assert last(run, "closed") == approx(np.zeros(d), abs=1e-12)


@pytest.mark.parametrize("depth", [0, 2])
@pytest.mark.parametrize("kind", ["CPS3", "C3D4"])
def test_moments_on_irregular_meshes(pdbond, kind, depth):
    """Two blocks, whose nodes are shifted within their planes. The first step's velocities give the
    force densities."""
    d, chance = 2 if kind == "CPS3" else 3, np.random.default_rng(1)
    cells = np.array([9, 4, 3][:d])

    def shift(p):
        inner = (p > 0) & (p < cells)
        inner[0] &= p[0] not in (3, 5)
        return p + inner * chance.uniform(-0.2, 0.2, d)

    write_block(pdbond.folder / "block.inp", kind, cells, shift, lambda c: c[0] not in (3, 4))
    text = (pdbond.folder / "block.inp").read_text().split("*")
    points, elements = (np.loadtxt(t.splitlines()[1:], delimiter=",")[:, 1:] for t in text[1:3])
    corners = points[elements.astype(int) - 1]
    volumes = np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / (2 if d == 2 else 6)

    def resultants(load):
        """Of the block at the higher x."""
        load += f", depth: {depth}" if depth else ""
        nodes = pdbond.run(f"loads=[{{{load}}}]", "time={steps: 1, step: 1e-7}", deck=deck(d)).nodes
        x, v = (np.transpose([nodes.get(q + a, 0 * volumes) for a in "xyz"]) for q in ("", "v"))
        forces = v / 1e-7 * (volumes * (x[:, 0] > 4.5))[:, None]
        return np.concatenate([forces.sum(0), np.cross(x, forces).sum(0)])

    assert resultants("pressure: 1") == approx(np.zeros(6), abs=1e-9)
    force = np.array([1, 2, 3 * (d == 3)]) * np.prod(cells[1:])
    moment = np.cross([9, 2, 1.5 * (d == 3)], force)
    assert resultants(f"set: end, traction: {[1, 2, 3][:d]}") == approx([*force, *moment], abs=1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_totals_on_random_lattices(pdbond, seed):
    chance = np.random.default_rng(seed)
    d = 2 + seed % 2
    cells, spacing = chance.integers(6, 10, d), chance.uniform(0.8, 1.2, d)
    size = cells * spacing
    hole = "(x - 2)^2 + (y - 3)^2 < 2"
    grid = f"{{min: {[0] * d}, max: {size.tolist()}, cells: {cells.tolist()}, remove: {hole}}}"
    run = pdbond.run(
        f"""loads=[{{name: a, face: ymax, traction: {[1] * d}, depth: {chance.uniform(1, 9)}}},
            {{name: buoyancy, pressure: -y, depth: 2}}]""",
        deck=deck(d, grid),
    )
    assert last(run, "a") == approx([np.prod(size) / size[1]] * d, rel=1e-13)
    volume = len(run.nodes["x"]) * np.prod(spacing)
    assert last(run, "buoyancy") == approx(volume * np.eye(d)[1], abs=1e-10)


def test_depth_is_even_and_stops_at_the_far_side_of_a_wall(pdbond):
    grid = "{min: [0, 0], max: [12, 4], cells: [12, 4], remove: x > 8 && x < 9}"
    loads = "loads=[{face: xmax, traction: [6, 0], depth: 6}, {face: xmin, pressure: 4, depth: 4}]"
    nodes = pdbond.run(loads, "time={steps: 1, step: 1e-6}", deck=deck(2, grid)).nodes
    assert nodes["vx"] / 1e-6 == approx(2 * (nodes["x"] > 9) + (nodes["x"] < 4), abs=1e-9)


@pytest.mark.parametrize("name", ["side", "last"])
def test_an_abaqus_surface_loads_only_the_faces_that_it_names(pdbond, name):
    extra = f"*ELSET, ELSET=last, GENERATE\n19, 24\n*SURFACE, NAME={name}\nlast, S4\n"
    write_block(pdbond.folder / "block.inp", "C3D8", (4, 3, 2), extra=extra)
    run = pdbond.run(f"loads=[{{name: a, set: {name}, traction: [1, 0, 0]}}]", deck=deck(3))
    assert last(run, "a") == approx([6, 0, 0], rel=1e-13)


def test_doubtful_surfaces(pdbond):
    extra = "*SURFACE, NAME=inside\n1, S2\n*SURFACE, NAME=partly\n1, S2\n1, S4\n"
    write_block(
        pdbond.folder / "block.inp", "CPS4", (8, 8), lambda p: p + [0.3 * p[1], 0], extra=extra
    )

    def push(region):
        return pdbond.run(f"loads=[{{{region}, pressure: 1}}]", deck=deck(2))

    assert push("set: inside").refused("has no whole face on the surface")
    assert "has faces inside the body" in push("set: partly").stderr
    assert "holds elements and names no face" in push("set: all").stderr
    assert "no flat face at xmax" in push("face: xmax").stderr
    assert "selects the centre of no facet" in push("where: x > 99").stderr
    assert pdbond.run("loads=[{force: [1, 0], depth: 1}]").refused("is only for a 'traction'")


@pytest.mark.parametrize("meshed", [False, True])
def test_lames_thick_ring(pdbond, meshed):
    """In plane stress, u = p a^2 / (E (b^2 - a^2)) ((1 - nu) r + (1 + nu) b^2 / r)."""
    a, b, nu = 20, 44, 1 / 3
    outside = f"x^2 + y^2 < {a}^2 || x^2 + y^2 > {b}^2"
    grid = f"{{min: [-{b}, -{b}], max: [{b}, {b}], cells: [88, 88], remove: {outside}}}"
    if meshed:
        # A conformal map keeps the elements square. Its ends meet, but only in a seam.
        def bend(p):
            angle = 2 * np.pi * p[1] / 240
            return a * (b / a) ** (p[0] / 30) * np.array([np.cos(angle), np.sin(angle)])

        write_block(pdbond.folder / "block.inp", "CPS4", (30, 240), bend)
        grid = "{file: block.inp}"
    # The seam's two faces take equal and opposite pressures.
    nodes = pdbond.run(
        f"loads=[{{where: x^2 + y^2 < {a + 1}^2, pressure: 1e-4 * t}}]",
        "time=null",
        "static={increments: 1, tolerance: 1e-5}",
        "calibration=discrete",
        "surface_correction=energy",
        deck=deck(2, grid),
    ).nodes
    r = np.hypot(nodes["x"], nodes["y"])
    radial = (nodes["x"] * nodes["ux"] + nodes["y"] * nodes["uy"]) / r
    exact = 1e-4 * a**2 / (b**2 - a**2) * ((1 - nu) * r + (1 + nu) * b**2 / r)
    for inner in (24, 30, 36):
        band = (r > inner) & (r < inner + 4)
        assert radial[band].mean() == approx(exact[band].mean(), rel=0.035 if meshed else 0.01)


def test_probes_are_means_by_volume(pdbond):
    write_block(pdbond.folder / "block.inp", "CPS3", (6, 4), lambda p: [p[0] ** 2 / 6, p[1]])
    run = pdbond.run(
        "initial={displacement: [1e-3 * x, 0], velocity: [y, 2]}",
        'probes=[{name: all}, {name: "a,b", where: y < 1}, {name: none, where: y < 0}]',
        deck=deck(2),
    )
    assert last(run, "all", "u") == approx([3e-3, 0], rel=1e-13)
    assert last(run, "all", "v") == approx([2, 2], rel=1e-13)
    assert last(run, "a,b", "v") == approx([0.5, 2], rel=1e-13)
    assert np.isnan(last(run, "none", "u")).all() and "selects no node" in run.stderr
    assert pdbond.run("probes=[{name: a}, {name: a}]").refused("another probe is named 'a'")


def test_a_probe_in_a_static_run(pdbond):
    run = fault(pdbond, "gap", "probes=[{name: top, face: ymax}]")
    assert run.history["top_uy"] == approx([0, 0.01], rel=1e-13)


def test_resume(pdbond):
    sets = (
        "grid.remove=abs(y - 0.5) < 0.1 && x > 0",
        "gaps=cut",
        "loads=[{name: p, where: y > 0, pressure: 1e-3 * sin(x - t), depth: 0.3}]",
        "probes=[{name: tip, face: xmax}]",
        "output={png: false, every: 10, checkpoint_every: 20}",
    )
    whole = pdbond.run(*sets, "time.steps=40")
    pdbond.run(*sets, "time.steps=20", out="halves")
    rest = pdbond.run(
        *sets, "time.steps=40", out="halves", flags=["--resume", "halves/checkpoint.bin"]
    )
    assert rest.summary["steps"] == 40
    assert (rest.directory / "history.csv").read_text() == (
        whole.directory / "history.csv"
    ).read_text()
