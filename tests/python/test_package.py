"""The wheel, and the examples run against it."""

import importlib.metadata
import re
import sysconfig
from pathlib import Path

import pdbond
from installation import HOME, ROOT, SITE, python

EXAMPLES = ROOT / "docs" / "examples"


def test_the_wheel_has_the_version_of_the_headers_and_suits_any_python():
    header = (ROOT / "include/pdbond/version.h").read_text()
    version = ".".join(re.findall(r"#define PDBOND_VERSION_[A-Z]+ (\d+)", header))
    platform = re.sub("[-.]", "_", sysconfig.get_platform())
    assert (HOME / f"pdbond-{version}-py3-none-{platform}.whl").is_file()
    assert pdbond.__version__ == importlib.metadata.version("pdbond") == version
    assert Path(pdbond.__file__).parent == SITE / "pdbond"
    assert (SITE / "pdbond/py.typed").is_file()


def test_only_numpy_is_needed():
    needed = [line for line in importlib.metadata.requires("pdbond") if "extra" not in line]
    assert [re.match(r"\w+", line)[0] for line in needed] == ["numpy"]
    script = """
import sys
sys.modules["matplotlib"] = None
import pdbond
try:
    pdbond.plot.field(None)
except ImportError as error:
    print(error)
"""
    assert "pip install matplotlib" in python("-c", script)


def test_the_plate_first_breaks_at_step_932():
    # The paper's table has this bond as [17851; 18151], counting from 1.
    assert python(EXAMPLES / "plate.py") == "first break: step 932, nodes 17850 and 18150\n"


def test_the_failure_rules_crack_the_plate_in_three_ways():
    counts = [
        line.split()[-3]
        for line in python(EXAMPLES / "failure_rules.py").splitlines()
        if "bonds" in line
    ]
    # The first is the plain bond list's count, in tests/paper/test_propagation.c.
    assert counts[0] == "6236" and len(set(counts)) == 3


def test_scripts_written_for_each_release_still_run(tmp_path):
    scripts = sorted(ROOT.glob("tests/compat/*/program.py"))
    assert scripts
    for script in scripts:
        assert python(script, cwd=tmp_path) == "all as released\n"


def test_the_manual_runs(tmp_path):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.S)
    assert len(blocks) > 2
    python("-c", "\n".join(blocks), cwd=tmp_path, MPLBACKEND="agg")


def test_in_the_sweep_a_tougher_plate_breaks_later():
    found = re.findall(r"(\d+) J/m\^2: first break at step (\d+)", python(EXAMPLES / "sweep.py"))
    energies, (first, second, third) = zip(*((int(a), int(b)) for a, b in found))
    assert energies == (4, 8, 16) and first < second < third
