"""Output, checkpoints, signals and errors of pdbond-mpi."""

import os
import signal
import subprocess
import time
from xml.etree import ElementTree

import numpy as np
import pytest
from launch import BUILD, call, command, lasting, launcher, run, summary
from PIL import Image
from test_same_bits import cloud
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader


def pixels(path):
    return np.asarray(Image.open(path))


def test_pictures_and_messages_are_the_serial_ones(deck):
    wanted = "output={displacement_scale: 5}"
    serial, divided = run(deck, 0, wanted), run(deck, 3, wanted)
    assert sorted(os.listdir(divided.out)) == sorted(os.listdir(serial.out))
    for name in ("damage.png", "energy.png"):
        assert np.array_equal(pixels(divided.out / name), pixels(serial.out / name))
    assert divided.stdout.splitlines()[0] == serial.stdout.splitlines()[0]
    assert divided.stdout.count("Done in") == divided.stderr.count("step 200/200") == 1


def test_pictures_of_a_cloud(deck):
    sets = (cloud(deck.parent, (48, 32)), "output={}")
    serial, divided = (pixels(run(deck, n, *sets).out / "energy.png") for n in (0, 3))
    assert np.array_equal(divided, serial)


def last_frame(out, stem):
    frames = [e.get("file") for e in ElementTree.parse(out / f"{stem}.pvd").iter("DataSet")]
    assert frames == [f"{stem}_{step:06}.pvtu" for step in (0, 100, 200)]
    reader, complaints = vtkXMLPUnstructuredGridReader(), []
    for event in ("ErrorEvent", "WarningEvent"):
        reader.AddObserver(event, lambda _, name: complaints.append(name))
    for frame in frames:
        reader.SetFileName(str(out / frame))
        reader.Update()
    assert not complaints
    assert reader.GetNumberOfPieces() == 3
    return reader.GetOutput()


def test_vtk_pieces_hold_each_node_and_break_once(deck):
    out = run(deck, 3, "output.vtk_bonds=true", "output.every=100").out
    grid, bonds = last_frame(out, "nodes"), last_frame(out, "bonds")
    ids, damage = (vtk_to_numpy(grid.GetPointData().GetArray(name)) for name in ("id", "damage"))
    order = np.argsort(ids)
    assert np.array_equal(ids[order], np.arange(48 * 32))
    nodes = np.genfromtxt(out / "nodes.csv", delimiter=",", names=True)
    assert np.array_equal(damage[order], nodes["damage"])
    assert np.array_equal(vtk_to_numpy(grid.GetPoints().GetData())[order, 0], nodes["x"])

    ends = vtk_to_numpy(bonds.GetCells().GetConnectivityArray()).reshape(-1, 2)
    pairs = np.sort(vtk_to_numpy(bonds.GetPointData().GetArray("id"))[ends])
    logged = np.genfromtxt(out / "breaks.csv", delimiter=",", names=True)
    assert len(logged) > 0
    assert sorted(map(tuple, pairs)) == sorted(zip(logged["node_a"], logged["node_b"]))
    run(deck, 0, out=out.name, flags=["--force"])
    assert not list(out.glob("*vtu"))


def test_a_checkpoint_resumes_on_any_number_of_ranks(deck):
    often = ("output.every=10", "output.checkpoint_every=1000")
    expected = lasting(run(deck, 0, *often).out)
    flags = []
    for ranks, steps in ((3, 110), (2, 140), (0, 170), (4, 200)):
        out = run(deck, ranks, *often, f"time.steps={steps}", out="relay", flags=flags).out
        assert summary(out)["broken_bonds"] > 0
        flags = ["--resume", out / "checkpoint.bin"]
    assert lasting(out) == expected


def test_a_signal_to_one_rank_stops_all_with_a_checkpoint(deck):
    out = deck.parent / "out"
    words = command(deck, 3, out, "time.steps=1000000000", "output.every=50")
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as job:
        try:
            while not (out / "history.csv").exists() and job.poll() is None:
                time.sleep(0.02)
            with open(f"/proc/{job.pid}/task/{job.pid}/children") as file:
                os.kill(int(file.read().split()[-1]), signal.SIGTERM)
            stderr = job.communicate(timeout=120)[1]
        finally:
            job.terminate()
    assert job.returncode == 128 + signal.SIGTERM
    assert stderr.count("stopped at step") == 1
    end = f"time.steps={int(stderr.split('stopped at step ')[1].split()[0]) + 50}"
    run(deck, 2, end, "output.every=50", out="out", flags=["--resume", out / "checkpoint.bin"])
    assert lasting(out) == lasting(run(deck, 0, end, "output.every=50").out)


@pytest.mark.parametrize(
    "change",
    [
        'initial={velocity: [0, "x > 2.3 ? sqrt(-1) : 0"]}',  # in set-up, on the last rank
        'loads=[{face: xmax, traction: [0, "sqrt(1 - t - 0 * y)"]}]',  # there, in mid-run
        "cuts=[{pairs: [[0, 47]]}]",
        "horizon=-1",
        "time.step=50",
    ],
)
def test_an_error_ends_all_ranks_with_the_serial_message(deck, change):
    serial = call(*command(deck, 0, deck.parent / "serial", change, "material.criterion=none"))
    assert serial.returncode in (1, 2)
    divided = run(deck, 3, change, "material.criterion=none", status=serial.returncode)
    assert divided.stderr.count(serial.stderr.splitlines()[-1]) == 1


def test_an_earlier_run_is_refused(deck):
    before = lasting(run(deck, 0).out)
    assert run(deck, 3, out="out0", status=2).stderr.count("holds an earlier run") == 1
    assert lasting(deck.parent / "out0") == before


def test_other_commands_are_refused(deck):
    result = call(*launcher(2), BUILD / "bin/pdbond-mpi", "check", deck)
    assert result.returncode == 2
    assert result.stderr.count("only 'run' works on several ranks") == 1


def test_ranks_share_the_cores(deck):
    env = {name: value for name, value in os.environ.items() if name != "OMP_NUM_THREADS"}
    out, sets = deck.parent / "out", ("grid.cells=[400, 300]", "horizon=0.036", "time={steps: 0}")
    words = command(deck, 3, out, *sets, "output={png: false}", flags=["--threads", "0"])
    assert call(*words, env=env).returncode == 0
    assert summary(out)["threads"] <= max(1, os.cpu_count() // 3)
