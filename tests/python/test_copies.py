"""Copies and pickles of materials, grids and neighbor sets."""

import copy
import inspect
import multiprocessing
import os
import pickle
import re
import threading
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from types import MappingProxyType

import numpy as np
import pdbond
import pytest
from bodies import HORIZON, body, bonds, material, notched
from pdbond._handle import Handle
from test_completeness import CODE
from workers import bell, outcome


def pickled(item):
    return pickle.loads(pickle.dumps(item))


every_way = pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, pickled])


def readings(item):
    """Every public property that has a value, so that one added later is compared too."""
    found = {}
    for name, member in inspect.getmembers(type(item)):
        if isinstance(member, property) and name[0] != "_":
            try:
                value = getattr(item, name)
            except pdbond.Error as error:
                value = str(error)
            if callable(value):
                value = value(np.arange(1.0, 4))
            found[name] = readings(value) if isinstance(value, Handle) else value
    return found


def assert_alike(first, second):
    assert first is not second and type(first) is type(second)
    np.testing.assert_equal(readings(first), readings(second))


def holed():
    def hole_and_edge(x):
        return (np.hypot(*(x[:, :2] - 7.1).T) < 2) | (x[:, 0] < 1.2)

    return pdbond.Grid([0.1, 0.3], [16.3, 14.1], [16, 14], remove=hole_and_edge)


def cloud():
    random = np.random.default_rng(1)
    lattice = pdbond.Grid([0, 0], [14, 12], [14, 12]).positions
    return pdbond.Grid.from_points(
        lattice + random.uniform(-0.2, 0.2, lattice.shape),
        random.uniform(0.9, 1.1, len(lattice)),
        facet_nodes=[0, 1],
        facet_corners=[[[0, 0], [1, 0]], [[1, 0], [2, 0]]],
    )


def cut_in_every_way():
    neighbors = pdbond.Neighbors(holed(), HORIZON, gaps="cut", surface_correction="volume")
    neighbors.add_notch([[0, 3], [5, 3]])
    neighbors.cut(neighbors.family(100)[:5])
    unrepeatable = np.random.default_rng()
    neighbors.cut(lambda pairs, ends: unrepeatable.random(len(pairs)) < 0.05)
    neighbors.cut(lambda pairs, ends: np.zeros(len(pairs), bool))
    return neighbors


def detected_lattice():
    points = pdbond.Grid([0, 0], [14, 12], [14, 12]).positions[::-1]
    return pdbond.Neighbors(pdbond.Grid.from_points(points.tolist(), 1), HORIZON)


PROBLEMS = {
    "cuts": lambda: (cut_in_every_way(), material(influence="power", alpha=1.5, beta=2)),
    "cloud": lambda: (pdbond.Neighbors(cloud(), HORIZON), material(influence=bell, thickness=2)),
    "points": lambda: (detected_lattice(), material(criterion="energy", break_in_compression=True)),
    "3d": lambda: (
        bonds(8, 7, 7, quadrature="partial", calibration="discrete", kinematics="linear"),
        material("3d", influence=partial(bell, width=3)),
    ),
}


@every_way
@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_copy_and_its_copy_give_the_same_bits(problem, duplicate):
    originals = PROBLEMS[problem]()
    expected = outcome(*originals)
    assert expected[1] > 0
    copies = originals
    for _ in range(2):
        copies = [duplicate(item) for item in copies]
        for original, made in zip(originals, copies):
            assert_alike(original, made)
        assert outcome(*copies) == expected
    assert not copies[0].grid.min.flags.writeable


@every_way
def test_a_copy_is_independent(duplicate):
    original = notched()
    made, before = duplicate(original), original.notched_count
    made.cut([[0, 1]])
    original.cut([[0, 2], [0, 3]])
    assert duplicate(original).notched_count == original.notched_count == before + 2
    original.close()
    assert duplicate(made).notched_count == made.notched_count == before + 1


def test_neighbor_sets_that_share_a_grid_still_do():
    first = bonds()
    first, second = pickled([first, pdbond.Neighbors(first.grid, 2)])
    assert first.grid is second.grid


def test_what_the_caller_does_to_its_arguments_afterwards_is_not_copied():
    points, notch = np.array(holed().positions), np.array([[0.0, 3], [5, 3]])
    original = pdbond.Neighbors(pdbond.Grid.from_points(points, 1, detect_lattice=False), HORIZON)
    original.add_notch(notch)
    with pytest.raises(pdbond.ArgumentError):
        original.cut([[0, 1], [0, 150]])
    points *= 2
    notch += 1
    assert_alike(original, pickled(original))


@every_way
def test_a_copy_does_not_repeat_the_warnings_of_the_original(duplicate):
    item = bonds()
    for _ in range(2):  # Warnings are errors here, and the second round shows that they are back.
        with pytest.warns(pdbond.PdbondWarning, match="cuts no bond"):
            item.add_notch([[20, 0], [20, 5]])
        item = duplicate(item)


class Named(pdbond.Material):
    def __init__(self, name):
        super().__init__("3d", 1, density=2)
        self.name = name


@every_way
def test_a_subclass_keeps_its_attributes(duplicate):
    made = duplicate(Named("glass"))
    assert (type(made), made.name, made.density) == (Named, "glass", 2)


def test_every_c_function_that_changes_a_handle_is_recorded():
    """A setter must go through `_call`, and have a name that is not taken for a getter's."""
    source = "".join(path.read_text() for path in Path(pdbond.__file__).parent.glob("*.py"))
    found = re.findall(r"pdbond_(material|grid|neighbors)_(\w+)\(\s*pdbond_\1 \*\w", CODE)
    assert ("neighbors", "add_notch") in found
    for kind, name in found:
        assert not name.startswith(pdbond._copying._READING_PREFIXES)
        assert not re.search(rf'(call\(\s*"{kind}_|_invoke\(\s*"){name}"', source), name


POINTS = "x,y,area\n0,0,1\n1,0,1\n0,1,1\n"


@pytest.fixture
def from_files(tmp_path, monkeypatch):
    """A grid that was read by relative paths, in what is no longer the working directory."""
    monkeypatch.chdir(tmp_path)
    Path("points.csv").write_text(POINTS)
    [entry] = os.scandir()
    Path("ends.txt").write_text("1\n3\n")
    grid = pdbond.Grid.from_file(entry, scale=2, sets=MappingProxyType({"ends": "ends.txt"}))
    Path("elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")
    Path("ends.txt").write_text("2\n")
    return grid


@every_way
def test_a_grid_from_files_is_read_again_from_any_folder(from_files, duplicate):
    made = duplicate(duplicate(pdbond.Neighbors(from_files, 2.5))).grid
    for grid in made, duplicate(duplicate(from_files)):
        assert grid.positions.tolist() == [[0, 0], [2, 0], [0, 2]]
        assert grid.sets["ends"].tolist() == [0, 2]


@pytest.mark.parametrize(
    ("name", "text", "differs"),
    [("points.csv", POINTS.replace("0,1,1", "0,1.5,1"), "positions"), ("ends.txt", "1\n", "sets")],
)
def test_a_file_that_has_changed_is_noticed(from_files, tmp_path, name, text, differs):
    sent, path = pickle.dumps(from_files), tmp_path / name
    path.write_text(text)
    with pytest.raises(pdbond.StateError, match=f"differs from the original in its {differs}"):
        pickle.loads(sent)
    for spoil in lambda: None, path.unlink:
        spoil()
        with pytest.raises(pdbond.StateError, match=f"{name}' again.*changed or gone"):
            pickle.dumps(from_files)


def test_an_influence_function_that_has_changed_is_noticed():
    function = partial(bell, width=2)
    original = material(influence=function)
    function.keywords["width"] = 3
    with pytest.raises(pdbond.StateError, match="differs from the original in its micromodulus"):
        pickled(original)


def test_a_lambda_is_copied_but_not_pickled():
    original = material(influence=lambda lengths: 1 / lengths)
    assert_alike(original, copy.deepcopy(original))
    with pytest.raises(TypeError, match=r"its influence function cannot .* top level of a module"):
        pickle.dumps(original)


@every_way
def test_what_cannot_be_copied_says_why(duplicate):
    run = body()
    with pytest.raises(TypeError, match="Send its Neighbors and Material"):
        duplicate(run)
    run.grid.close()
    with pytest.raises(pdbond.StateError, match="grid: is closed"):
        duplicate(run.grid)
    with pytest.raises(pdbond.StateError, match="made from its grid, which is closed"):
        duplicate(run.neighbors)


@every_way
def test_a_condition_is_not_copied_apart_from_its_integrator(duplicate):
    load = body().add_load("body_force", [1, 0])
    if duplicate is copy.copy:  # another name for the same load
        assert duplicate(load).force.tolist() == load.force.tolist() == [96, 0]
    else:
        with pytest.raises(TypeError, match="integrator: cannot be copied"):
            duplicate(load)


@pytest.mark.parametrize("method", ["fork", "spawn"])
@pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")
def test_a_pool_gives_the_same_bits_after_the_parent_has_used_threads(method):
    problems = [PROBLEMS[name]() for name in ("cuts", "cloud")] + [(notched(), material())]
    expected = [outcome(*problem, threads=2)[:2] for problem in problems]
    with ProcessPoolExecutor(1, multiprocessing.get_context(method)) as pool:
        found = list(pool.map(partial(outcome, threads=2), *zip(*problems), timeout=60))
        assert_alike(problems[0][0], pool.submit(copy.copy, problems[0][0]).result(60))
    assert [result[:2] for result in found] == expected
    assert any(result[2] for result in found) == (method == "fork")


@pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")
def test_a_fork_does_not_wait_for_a_thread_that_it_left_behind():
    busy, idle, inside, forked = body(), body(), threading.Event(), threading.Event()
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def wait(step, time):
        inside.set()
        forked.wait(20)

    def work():
        with pytest.raises(pdbond.StateError) as failure:
            busy.step()
        sender.send((idle.step(2), str(failure.value)))

    thread = threading.Thread(target=partial(busy.step, monitor=wait))
    thread.start()
    assert inside.wait(20)
    context.Process(target=work, daemon=True).start()
    forked.set()
    thread.join()
    assert receiver.poll(20)
    steps, message = receiver.recv()
    assert steps == 2 and "forked while another thread was using it" in message
    assert busy.step() == 1
