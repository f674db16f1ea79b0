"""The output directory, failed writes, and what the command prints."""

import contextlib
import os
import pty
import re
import resource
import subprocess

import pytest


def contents(run):
    return {name: (run.directory / name).read_bytes() for name in run.files}


def test_an_earlier_run_is_replaced_only_by_force(pdbond):
    first = pdbond.run("output={png: true, every: 150, nodes_csv: true}", out="a/b")
    frames = [name for name in first.files if name.startswith("damage_")]
    assert frames == ["damage_000000.png", "damage_000150.png"]
    own = ["damage_best.png", "notes.txt", "summary.json.bak"]
    for name in own:
        (first.directory / name).write_text("mine")
    before = contents(first)

    refused = pdbond.run(out="a/b")
    assert refused.status == 2 and "--force" in refused.stderr
    assert pdbond.run("no_fail=sqrt(y)", out="a/b", flags=["--force"]).status == 2
    assert contents(first) == before

    forced = pdbond.run("time.steps=1", out="a/b", flags=["--force"])
    assert forced.summary["steps"] == 1
    assert forced.files == sorted([*own, "breaks.csv", "history.csv", "summary.json"])


def test_a_diverged_run_leaves_no_earlier_summary(pdbond):
    assert pdbond.run(out="out").status == 0
    run = pdbond.run("time.step=1", out="out", flags=["--force"])
    assert run.status == 1 and run.files == ["history.csv"]


def test_default_directory(pdbond):
    assert pdbond.call("run", "./deck.yaml", "--threads=1").returncode == 0
    assert (pdbond.folder / "deck-results" / "summary.json").is_file()


def test_a_file_in_the_way(pdbond):
    run = pdbond.run(out="deck.yaml/out")
    assert run.status == 1 and "deck.yaml/out" in run.stderr


@pytest.mark.parametrize(
    "name, limit, output",
    [
        ("summary.json", 700, "png: false"),
        ("damage.png", 1000, "png: true"),
        ("nodes.csv", 1000, "nodes_csv: true"),
        ("nodes.csv", 40000, "nodes_csv: true"),
    ],
)
def test_a_failed_write(pdbond, name, limit, output):
    run = pdbond.run(
        "time.steps=5",
        f"output={{{output}}}",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )
    assert run.status == 1 and f"cannot write out1/{name}: File too large" in run.stderr
    assert run.files == ["breaks.csv", "history.csv"]


def test_a_history_that_cannot_grow_stops_the_run(pdbond):
    run = pdbond.run(
        "output.every=1", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (999, 999))
    )
    assert run.status == 1 and "cannot write out1/history.csv: File too large" in run.stderr


def test_a_directory_in_use_is_refused(pdbond):
    endless = ["run", "deck.yaml", "-o", "out", "--threads=1", "--set", "time.steps=1e9"]
    endless += ["--set", "loads=null"]
    with subprocess.Popen([pdbond.path, *endless], cwd=pdbond.folder, stdout=subprocess.PIPE) as p:
        try:
            assert b"nodes" in p.stdout.readline()
            run = pdbond.run(out="out", flags=["--force"])
        finally:
            p.kill()
    assert run.status == 2 and "in use" in run.stderr


def test_plain_progress_and_quiet(pdbond):
    lines = pdbond.run().stderr.splitlines()
    assert 1 <= len(lines) <= 4 and lines[-1].startswith("step 200/200, ")
    quiet = pdbond.run(flags=["--quiet"])
    assert (quiet.status, quiet.stdout, quiet.stderr) == (0, "", "")


def test_progress_bar_on_a_terminal(pdbond):
    reader, terminal = pty.openpty()
    shown = b""
    with subprocess.Popen(
        [pdbond.path, "run", "deck.yaml", "--threads=1"],
        cwd=pdbond.folder,
        stdout=terminal,
        stderr=terminal,
        env={**os.environ, "TERM": "xterm"},
    ) as process:
        os.close(terminal)
        with contextlib.suppress(OSError):
            while chunk := os.read(reader, 4096):
                shown += chunk
    os.close(reader)
    assert process.returncode == 0
    assert re.search(rb"\r\[\.+\] step 1/200, [\d.]+ steps/s, \d+ \w+ left", shown)
    assert re.search(rb"\r\[#+\] step 200/200[^\n]*\nDone", shown)
