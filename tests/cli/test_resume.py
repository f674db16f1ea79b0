"""Checkpoints, --resume and signals. The reference is always a run that was never stopped."""

import contextlib
import json
import os
import re
import resource
import shutil
import signal
import struct
import subprocess
import time

import pytest

# Every kind of state: a ramp, a reaction, damping, contact, a free impactor and a default step.
BUSY = (
    "loads=[{name: pull, face: ymax, traction: [0, '2e-2 * min(t / 2, 1)']}]",
    "constraints=[{name: grip, where: y < -0.8, velocity: [0, -1e-3 * t]}]",
    "impactors=[{name: ball, shape: sphere, position: [2.33, 0], radius: 0.3,"
    " velocity: [-0.01, 0], mass: 0.5}]",
    "contact=true",
    "damping=0.01",
    "time={steps: 200}",
    "output={png: false, every: 20, checkpoint_every: 70}",
)
STATIC = (
    "grid.cells=[20, 10]",
    "horizon=0.6",
    "loads=null",
    "no_fail=abs(y) > 0.35",
    "constraints=[{where: y < -0.6, displacement: [0, 0]},"
    " {name: grip, where: y > 0.6, displacement: [0, 0.008 + 0.008 * t]}]",
    "time=null",
    "static={increments: 6, tolerance: 1e-6}",
)
KEPT = "output.checkpoint_every=1000"
TIMINGS = ("kernel", "threads", "setup_seconds", "step_seconds", "static_iterations")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def results(run):
    summary = {key: value for key, value in run.summary.items() if key not in TIMINGS}
    return {**contents(run.directory), "summary.json": summary}


def word(path, index):
    return struct.unpack_from("<q", path.read_bytes(), 8 * index)[0]


def step_of(folder):
    return word(folder / "checkpoint.bin", 12)


def resume(pdbond, *overrides, source="a/checkpoint.bin", out="a", flags=(), **options):
    return pdbond.run(*overrides, out=out, flags=["--resume", source, *flags], **options)


def size_limit(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.001)


@contextlib.contextmanager
def started(pdbond, *overrides, stdout=subprocess.PIPE):
    """A run in the directory a that has reached its steps."""
    sets = [f"--set={override}" for override in overrides]
    with subprocess.Popen(
        [pdbond.path, "run", "deck.yaml", "-o", "a", "--threads=1", *sets],
        cwd=pdbond.folder,
        stdout=stdout,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            if process.stdout:
                assert "nodes" in process.stdout.readline()
            yield process
        finally:
            process.kill()


@pytest.mark.parametrize("out, stop", [("a", 110), ("b", 120)])
def test_a_longer_run_is_the_unbroken_one(pdbond, out, stop):
    whole = pdbond.run(*BUSY)
    first = pdbond.run(*BUSY, f"time.steps={stop}", out="a")
    assert 0 < first.summary["broken_bonds"] < whole.summary["broken_bonds"]
    assert step_of(first.directory) == stop and whole.history["ball_fx"].any()
    before = contents(first.directory)
    flags = ["--kernel=scalar", "--threads=2"] if out == "b" else ["--force"]
    end = f"time={{end: {whole.summary['time']!r}}}"
    env = {**os.environ, "OMP_WAIT_POLICY": "passive"}
    run = resume(pdbond, *BUSY, end, out=out, flags=flags, env=env)
    assert results(run) == results(whole) and f"from step {stop}" in run.stdout
    assert out == "a" or contents(first.directory) == before


def test_an_older_checkpoint_drops_what_came_later(pdbond):
    frames = "output={png: true, every: 60, checkpoint_every: 1000}"
    whole = pdbond.run(frames, "time.steps=100")
    pdbond.run(frames, "time.steps=70", out="a")
    shutil.copy(pdbond.folder / "a/checkpoint.bin", pdbond.folder / "old.bin")
    assert "damage_000120.png" in resume(pdbond, frames, "time.steps=120").files
    assert results(resume(pdbond, frames, "time.steps=100", source="old.bin")) == results(whole)

    alone = resume(pdbond, "time.steps=100", source="old.bin", out="b")
    assert list(alone.history["step"]) == [80, 100] and "before step 70" in alone.stderr
    assert alone.summary["state_hash"] == whole.summary["state_hash"]


def test_resuming_a_finished_run_repeats_nothing(pdbond):
    before = results(pdbond.run(*BUSY, out="a"))
    assert results(resume(pdbond, *BUSY)) == before


def test_a_torn_row_is_dropped_and_an_edited_history_refused(pdbond):
    whole = pdbond.run(KEPT)
    history = pdbond.run(KEPT, "time.steps=100", out="a").directory / "history.csv"
    text = history.read_text()
    for edited in (text.replace("step", "Step"), text.replace("\n40,", "\nforty,")):
        history.write_text(edited)
        before = contents(history.parent)
        run = resume(pdbond, KEPT)
        assert run.status == 2 and "a/history.csv has" in run.stderr
        assert contents(history.parent) == before
    history.write_text(text[: text.index("\n100,") + 2])
    assert results(resume(pdbond, KEPT)) == results(whole)


def test_any_other_change_is_refused_with_its_cause(pdbond):
    before = contents(pdbond.run(KEPT, "time.steps=20", out="a").directory)
    for changes, cause in [
        (["loads.0.traction=[0, 7e-3]"], "another 'loads'"),
        (["no_fail=abs(y) > 0.6"], "another 'no_fail'"),
        (["damping=0.1"], "another 'damping'"),
        (["time.step=null"], "another 'time.step'"),
        (["damping=0.1", "contact=true"], "several sections"),
        (["material.criterion=energy"], "criterion"),
        (["grid.cells=[40, 22]"], "800 nodes"),
        (["time.steps=19"], "at step 20, past the deck's end at step 19"),
    ]:
        run = resume(pdbond, *changes, flags=["--force"])
        assert run.status == 2 and cause in run.stderr, run.stderr
    assert contents(pdbond.folder / "a") == before


def test_the_spelling_and_place_of_a_deck_do_not_matter(pdbond):
    def write(folder, ids):
        folder.mkdir(exist_ok=True)
        rows = "".join(f"{i % 6},{i // 6},1\n" for i in range(24))
        (folder / "points.csv").write_text("x,y,volume\n" + rows)
        (folder / "end.txt").write_text(ids)

    write(pdbond.folder, "6\n12\n")
    deck = """
model: plane_stress
horizon: 2.0  # two spacings
grid: {file: points.csv, sets: {end: end.txt}}
material: {density: 1, youngs_modulus: 1, criterion: none}
contact: yes
loads: [{set: end, force: [1e-3*t, 0]}]
time: {steps: 5}
"""
    assert pdbond.run(KEPT, "output.png=false", deck=deck, out="a").status == 0
    other = {
        "time": {"steps": 9},
        "loads": [{"force": ["0.001 * t", -0.0], "set": "end"}],
        "contact": True,
        "damping": None,
        "material": {"criterion": "none", "youngs_modulus": 1.0, "density": "1e0"},
        "grid": {"sets": {"end": "./end.txt"}, "file": "./points.csv"},
        "horizon": 2,
        "model": "plane_stress",
        "output": {"png": False},
    }
    for ids, status in [("6\n18\n", 2), ("12\n6\n", 0)]:
        write(pdbond.folder / "moved", ids)
        (pdbond.folder / "moved/deck.json").write_text(json.dumps(other))
        run = pdbond.call("run", "moved/deck.json", "-o", "a", "--resume=a/checkpoint.bin")
        assert run.returncode == status and ("another 'grid'" in run.stderr) == (status == 2)


def test_the_tag_is_the_documented_one(pdbond):
    sections = {
        1: "plane_stress ;",
        2: "0.29999999999999999 ;",
        4: "{ cells [ 40 ; 20 ; ; max [ 2 ; 1 ; ; min [ -2 ; -1 ; ; ;",
        8: f"{{ density 2 ; fracture_energy {5e-5:.17g} ; youngs_modulus 1 ; ;",
        11: "[ [ [ -2 ; 0 ; ; [ -0.5 ; 0 ; ; ; ;",
        13: "abs ( y ) > 0.69999999999999996 ;",
        20: "{ step 0.050000000000000003 ; ;",
    }
    prime, plain, weighted = 2**31 - 1, 0, 0
    for number, tokens in sections.items():
        value = 0xCBF29CE484222325
        for byte in re.sub(" |$", "\0", tokens).encode():
            value = (value ^ byte) * 0x100000001B3 % 2**64
        plain, weighted = (plain + value) % prime, (weighted + number * value) % prime
    run = pdbond.run(KEPT, "loads=null", "time.steps=0")
    assert word(run.directory / "checkpoint.bin", 3) == 2**62 + 2**31 * weighted + plain


def test_a_damaged_checkpoint_is_refused(pdbond):
    good = (pdbond.run(KEPT, "time.steps=5").directory / "checkpoint.bin").read_bytes()
    for damaged, cause in [
        (b"", "truncated"),
        (good[:-8], "truncated"),
        (good[:999] + bytes([good[999] ^ 1]) + good[1000:], "altered"),
        (pdbond.deck.encode(), "not a libpdbond checkpoint"),
    ]:
        (pdbond.folder / "bad.bin").write_bytes(damaged)
        assert resume(pdbond, source="bad.bin").refused(cause)
    assert resume(pdbond, source="absent.bin").refused("absent.bin: No such file")


@pytest.mark.parametrize("other", [("damping=0.1", KEPT), ("damping=0.1",)])
def test_a_resume_does_not_mix_with_another_run(pdbond, other):
    whole = pdbond.run(KEPT)
    pdbond.run(KEPT, "time.steps=100", out="a")
    target = pdbond.run(*other, "output.nodes_csv=true", out="b").directory
    shutil.copy(pdbond.folder / "a/checkpoint.bin", target / "mine.bin")
    before = contents(target)
    for source in ("a/checkpoint.bin", "b/mine.bin"):
        run = resume(pdbond, KEPT, source=source, out="b")
        assert run.status == 2 and "holds another run" in run.stderr
    assert contents(target) == before
    forced = resume(pdbond, KEPT, out="b", flags=["--force"])
    assert results(forced) == {**results(whole), "mine.bin": before["mine.bin"]}


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_a_checkpoint(pdbond, number):
    with started(pdbond, "time.steps=1e12", "output.every=50") as process:
        history = pdbond.folder / "a/history.csv"
        wait_for(lambda: history.exists() and history.read_text().count("\n") > 2)
        process.send_signal(number)
        assert process.wait(60) == 128 + number
        assert "--resume a/checkpoint.bin" in process.stderr.read()
    assert sorted(contents(history.parent)) == ["checkpoint.bin", "history.csv"]
    rest = (KEPT, "output.every=50", f"time.steps={step_of(history.parent) + 60}")
    assert results(resume(pdbond, *rest)) == results(pdbond.run(*rest))


def test_a_signal_stops_a_solve_that_would_take_hours(pdbond):
    endless = ("grid={min: [0, -0.4], max: [2000, 0.4], cells: [10000, 4]}", "notches=null")
    endless += ("constraints=[{where: x < 1, displacement: [0, 0]}]",)
    endless += ("loads=[{face: xmax, force: [0, 1e-12]}]",)
    with started(pdbond, *STATIC, *endless) as process:
        wait_for((pdbond.folder / "a/history.csv").exists)
        time.sleep(0.05)
        process.terminate()
        assert process.wait(60) == 143 and "at step 0 of 6" in process.stderr.read()


def test_a_signal_in_the_middle_of_a_static_run(pdbond):
    deck = (*STATIC, "static.increments=60", KEPT)
    with started(pdbond, *deck) as process:
        history = pdbond.folder / "a/history.csv"
        wait_for(lambda: history.exists() and history.read_text().count("\n") > 2)
        process.terminate()
        assert process.wait(60) in (0, 143)  # A busy machine may deliver it after the end.
    assert results(resume(pdbond, *deck)) == results(pdbond.run(*deck))


@contextlib.contextmanager
def held_before_its_steps(pdbond, *overrides):
    """A run that waits on a full pipe, and the end to read that from."""
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    with contextlib.suppress(BlockingIOError):
        while True:
            os.write(writer, bytes(4096))
    os.set_blocking(writer, True)
    with open(reader, "rb") as pipe, started(pdbond, *overrides, stdout=writer) as process:
        os.close(writer)
        wait_for((pdbond.folder / "a").exists)
        yield process, pipe


def test_a_second_signal_ends_at_once(pdbond):
    with held_before_its_steps(pdbond) as (process, _):
        process.terminate()
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.3)
        wait_for(lambda: process.terminate() or process.poll() is not None)
        assert process.returncode == -signal.SIGTERM


def test_a_static_run_stopped_before_any_equilibrium(pdbond):
    """Its grip starts with a jump, which breaks bonds if it is imposed out of equilibrium."""
    with held_before_its_steps(pdbond, *STATIC) as (process, pipe):
        process.terminate()
        pipe.close()
        assert process.wait(60) == 143
    assert step_of(pdbond.folder / "a") == 0
    assert results(resume(pdbond, *STATIC, KEPT)) == results(pdbond.run(*STATIC, KEPT))


@pytest.mark.parametrize("out", ["a", "b"])
def test_a_static_run_that_fills_the_disk(pdbond, out):
    """Checkpoints grow as bonds break, so a limit just below the last spares the first."""
    deck = (*STATIC, "output.checkpoint_every=1")
    whole = pdbond.run(*deck)
    limit = size_limit((whole.directory / "checkpoint.bin").stat().st_size - 1)
    full = pdbond.run(*deck, out="a", preexec_fn=limit)
    assert full.status == 1 and "a/checkpoint.bin.part: File too large" in full.stderr
    assert full.files == ["checkpoint.bin", "history.csv"] and 0 < step_of(full.directory) < 6
    more = resume(pdbond, *deck, "static.increments=7")
    assert more.status == 2 and "another 'static'" in more.stderr
    assert results(resume(pdbond, *deck, out=out)) == results(whole)


def test_a_history_that_fills_the_disk(pdbond):
    deck = ("output={png: false, every: 1, checkpoint_every: 50}", "loads.0.traction=[0, 1e-3]")
    deck += ("time.steps=400", "loads.1.traction=[0, -1e-3]")
    full = pdbond.run(*deck, out="a", preexec_fn=size_limit(30000))
    assert full.status == 1 and "history.csv: File too large" in full.stderr
    again = resume(pdbond, *deck, preexec_fn=size_limit(1000))
    assert again.status == 1 and (full.directory / "history.csv").stat().st_size == 30000
    assert results(resume(pdbond, *deck)) == results(pdbond.run(*deck))


def test_a_kill_while_writing_a_checkpoint(pdbond):
    folder = pdbond.folder / "a"

    def caught_writing():
        process.send_signal(signal.SIGCONT)
        time.sleep(0.002)
        process.send_signal(signal.SIGSTOP)
        os.waitpid(process.pid, os.WUNTRACED)
        return (folder / "checkpoint.bin").exists() and (folder / "checkpoint.bin.part").exists()

    with started(
        pdbond, "time.steps=1e9", "output.every=3", "output.checkpoint_every=1"
    ) as process:
        wait_for(caught_writing)
    rest = (KEPT, "output.every=3", f"time.steps={step_of(folder) + 10}")
    assert results(resume(pdbond, *rest)) == results(pdbond.run(*rest))
