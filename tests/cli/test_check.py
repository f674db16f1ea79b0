"""`pdbond check` tells what a run would do, and does none of it."""

import json
import subprocess
from pathlib import Path

import numpy as np
import pytest


def check(pdbond, *overrides, flags=("--json",)):
    sets = [word for override in overrides for word in ("--set", override)]
    return pdbond.call("check", "deck.yaml", "--threads", "1", *sets, *flags)


def test_it_counts_the_bonds_and_neither_steps_nor_writes(pdbond):
    found = json.loads(check(pdbond, "time.steps=1000000000000").stdout)
    assert [path.name for path in pdbond.folder.iterdir()] == ["deck.yaml"]
    cells = np.indices((40, 20)).reshape(2, -1).T
    sizes = (((cells[:, None] - cells) ** 2).sum(axis=2) <= 9).sum(axis=1) - 1
    assert (found["nodes"], found["bonds"], found["steps"]) == (800, sizes.sum() / 2, 10**12)
    assert found["neighbors_per_node"] == {"min": 10, "mean": sizes.mean(), "max": 28}
    summary = pdbond.run("time.steps=0").summary
    for key in found.keys() & summary.keys() - {"steps"}:
        assert found[key] == summary[key], key


def test_the_advice_names_a_key_that_mends_it(pdbond):
    (advice,) = json.loads(check(pdbond).stdout)["advice"]
    assert "Young's modulus is 6.4% too high. 'calibration: discrete'" in advice["text"]
    assert "calibration: discrete" in check(pdbond, flags=()).stdout
    assert json.loads(check(pdbond, "calibration=discrete").stdout)["advice"] == []


def test_run_gives_the_same_warnings(pdbond):
    changes = [
        "horizon=0.2999999",
        "grid.remove=x > 1.3 && (x < 1.9 || y > -0.9)",
        "notches.1=[[5, 5], [6, 6]]",
        "no_fail=x > 9",
        "time.steps=0",
    ]
    done = check(pdbond, *changes)
    assert done.returncode == 0
    for words in "isolated", "edge of the horizon", "notches[1]: the notch cuts no", "no_fail: sel":
        assert words in done.stderr
    assert json.loads(done.stdout)["warnings"] == done.stderr.splitlines()
    assert pdbond.run(*changes, flags=["--quiet"]).stderr == done.stderr


def test_a_bad_deck_is_an_error(pdbond):
    done = check(pdbond, "material.density=-1")
    assert (done.returncode, done.stdout) == (2, "") and "material.density" in done.stderr


@pytest.mark.parametrize(
    ("schedule", "within"),
    [
        ([], 0.2),
        (["output={stress: true}"], 0.2),
        (
            ["time=null", "static={tolerance: 0.1}", "material.criterion=none", "output.png=false"],
            0.12,
        ),
    ],
)
def test_the_memory_is_that_of_a_run(pdbond, schedule, within):
    if b"__asan" in Path(pdbond.path).read_bytes():
        pytest.skip("the sanitizer holds on to freed memory")
    changes = [
        "grid.cells=[600, 300]",
        "horizon=0.0201",
        "time={steps: 2}",
        "output=null",
        *schedule,
    ]
    estimate = json.loads(check(pdbond, *changes).stdout)["memory_bytes"]
    sets = [word for change in changes for word in ("--set", change)]
    arguments = [pdbond.path, "run", "deck.yaml", "--threads", "1", "--quiet", *sets]
    peak = 0
    with subprocess.Popen(arguments, cwd=pdbond.folder) as run:
        while run.poll() is None:
            for line in Path(f"/proc/{run.pid}/status").read_text().splitlines():
                if line.startswith("VmHWM:"):
                    peak = 1024 * int(line.split()[1])
    assert run.returncode == 0
    assert estimate == pytest.approx(peak, rel=within)


def test_it_shows_the_toughness_and_advises_a_static_run_to_correct_it(pdbond):
    static = "time=null", "static={increments: 1}", "calibration=discrete"
    found = json.loads(check(pdbond, *static).stdout)
    assert found["toughness"] == pytest.approx([1.5 * 5e-5] * 2, rel=0.05)
    (advice,) = found["advice"]
    assert "too high. 'calibration: griffith'" in advice["text"]
    assert "measured along an axis" in check(pdbond, *static, flags=()).stdout
    (advice,) = json.loads(check(pdbond, *static, "calibration=griffith").stdout)["advice"]
    assert "'static.breaking: gradual'" in advice["text"]
    mended = "calibration=griffith", "static.breaking=gradual"
    found = json.loads(check(pdbond, *static, *mended).stdout)
    assert found["toughness"] == pytest.approx([5e-5] * 2, rel=1e-5) and found["advice"] == []


def test_it_says_why_a_toughness_is_unknown(pdbond):
    for horizon, reason in (0.11, "along the diagonals"), (0.71, "slow with so many neighbours"):
        assert reason in check(pdbond, f"horizon={horizon}", flags=()).stdout
        assert json.loads(check(pdbond, f"horizon={horizon}").stdout)["toughness"] is None


def test_a_run_reports_the_toughness_only_where_cracks_are_slow(pdbond):
    assert "toughness" not in pdbond.run().summary
    found = pdbond.run("calibration=griffith", "time.steps=0").summary["toughness"]
    assert found == pytest.approx([5e-5] * 2, rel=1e-5)
    static = "time=null", "static={increments: 1}", "loads=[]", "no_fail=x > -0.2"
    for opening, cracks in (1e-4, False), (0.012, True):
        grips = f"[{{where: abs(y) > 0.7, displacement: [0, {opening} * y]}}]"
        summary = pdbond.run(*static, f"constraints={grips}").summary
        assert (summary["broken_bonds"] > 0, "toughness" in summary) == (cracks, cracks)
