"""pip from a git address, and a repaired wheel in a fresh Debian root: `make wheel-check`.

It builds the last commit, and needs root and the package registries.
"""

import json
import platform
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from harness import BUILD, EXAMPLES, ROOT, run

BUNDLED = "libyaml", "libmuparser", "libpng", "libgomp"
FROM_PYTHON = """
import pdbond
run = pdbond.load_deck("plate.yaml")
while run.advance(1000):
    run.write_vtk("frames/plate.pvd")
print(f"{run.state_hash:016x}")
print(*{line.split(None, 5)[5] for line in open("/proc/self/maps") if ".so" in line}, sep="")
"""


def state_hash(folder):
    return json.loads((folder / "summary.json").read_text())["state_hash"]


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel") / "Ada's lab"
    folder.mkdir()
    yield folder
    shutil.rmtree(folder)


@pytest.fixture(scope="module")
def expected(home):
    run(ROOT / BUILD / "bin/pdbond", "run", EXAMPLES / "plate.yaml", "-o", home / "expected")
    return state_hash(home / "expected")


@pytest.fixture(scope="module")
def tools(home):
    """A virtual environment with pdbond from a git address. pip's cache keeps the wheel."""
    checkout, folder = home / "my checkout", home / "venv/bin"
    run("git", "clone", "-q", ROOT, checkout)
    commit = run("git", "rev-parse", "HEAD", cwd=checkout).stdout.strip()
    run(sys.executable, "-m", "venv", folder.parent)
    address = f"git+{checkout.as_uri()}@{commit}#subdirectory=src/python"
    pip = folder / "python", "-m", "pip", "--cache-dir", home / "cache"
    run(*pip, "install", address, "auditwheel", "patchelf", TMPDIR=home)
    return folder


def test_a_git_address_brings_the_command_and_decks(home, tools, expected):
    shutil.copy(EXAMPLES / "plate.yaml", home)
    run(tools / "pdbond", "run", "plate.yaml", cwd=home)
    assert state_hash(home / "plate-results") == expected
    assert run(tools / "python", "-c", FROM_PYTHON, cwd=home).stdout.split()[0] == expected


@pytest.fixture(scope="module")
def repaired(home, tools):
    [wheel] = (home / "cache").rglob("pdbond-*.whl")
    repair = tools / "python", "-m", "auditwheel", "repair", wheel, "--wheel-dir", home / "wheels"
    run(*repair, PATH=f"{tools}:/usr/bin:/bin")
    [wheel] = (home / "wheels").glob("pdbond-*manylinux*.whl")
    return wheel


def test_the_repaired_wheel_has_one_copy_of_each_library(repaired):
    names = [Path(name).name for name in zipfile.ZipFile(repaired).namelist() if ".so" in name]
    assert len(names) == len(BUNDLED) + 2
    for start in *BUNDLED, "libpdbond.so", "libpdbond-io.so":
        assert any(name.startswith(start) for name in names), start


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    """Debian's smallest system, with Python. debootstrap cannot take a path with spaces."""
    folder = tmp_path_factory.mktemp("root")
    suite = platform.freedesktop_os_release()["VERSION_CODENAME"]
    run("debootstrap", "--variant=minbase", "--include=python3-venv", suite, folder)
    yield folder
    subprocess.run(["rm", "-rf", "--one-file-system", folder], check=True)


def test_the_repaired_wheel_runs_the_demo_in_a_fresh_root(root, tools, repaired, expected):
    def inside(*command):
        # The loader needs /proc to find the folder of a program.
        enter = "unshare", "--pid", "--fork", "--mount-proc", f"--root={root}", "--wd=/home"
        return run(*enter, "env", "-i", "PATH=/usr/bin", "OMP_WAIT_POLICY=passive", *command).stdout

    assert [path for name in BUNDLED for path in (root / "usr").rglob(f"{name}*")] == []
    work = root / "home"
    shutil.copy(EXAMPLES / "plate.yaml", work)
    version = inside("python3", "--version").split()[1]
    download = "download", "--only-binary=:all:", f"--python-version={version}", "--dest", work
    run(tools / "python", "-m", "pip", *download, repaired)
    inside("python3", "-m", "venv", "venv")
    inside("venv/bin/pip", "install", "--no-index", "--find-links=.", "pdbond")

    inside("venv/bin/pdbond", "compare", "plate.yaml", "-o", "demo")
    assert state_hash(work / "demo/energy") == expected
    assert (work / "demo/damage.png").read_bytes().startswith(b"\x89PNG")
    assert (work / "demo/report.html").is_file()

    found, *mapped = inside("venv/bin/python", "-c", FROM_PYTHON).splitlines()
    assert found == expected and (work / "frames/plate_002238.vtu").is_file()
    for start in "libpdbond.so", "libpdbond-io.so", "libgomp":
        [path] = [path for path in mapped if Path(path).name.startswith(start)]
        assert "/site-packages/pdbond" in path
