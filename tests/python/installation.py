"""Installs the package the long way round: source distribution, wheel, pip. No network is used."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("BUILD", "build")
SCRATCH = tempfile.TemporaryDirectory(prefix="pdbond-python-")
HOME = Path(SCRATCH.name).resolve()
SITE = HOME / "Ada's site"


def python(*arguments, cwd=HOME, **variables):
    env = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}
    env.update({"PYTHONPATH": SITE, "OMP_NUM_THREADS": "1", **variables})
    result = subprocess.run(
        [sys.executable, *arguments], cwd=cwd, env=env, text=True, capture_output=True
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def pip(*arguments, **variables):
    options = "--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir"
    python("-m", "pip", "--isolated", *arguments, *options, **variables)


def install_wheel(folder, site, **variables):
    """Builds in paths with spaces. The copied objects keep their times, so make only links."""
    build, temporary = folder / "old build", folder / "temporary files"
    temporary.mkdir()
    unfinished = shutil.ignore_patterns("*mpi*")  # Another suite may be building these.
    for part in "bin", "lib", "obj/lib", "obj/src", "obj/packages":
        shutil.copytree(BUILD / part, build / part, symlinks=True, ignore=unfinished)
    variables.update(PDBOND_BUILD=build, TMPDIR=temporary)
    pip("wheel", *HOME.glob("*.tar.gz"), "--wheel-dir", folder, **variables)
    shutil.rmtree(build)
    pip("install", *folder.glob("*.whl"), "--no-compile", "--target", site)


def install():
    checkout = HOME / "my checkout"  # a copy, since setuptools writes beside its sources
    for folder in "include", "lib", ".ci", "docs", "tests", "src":
        ignore = shutil.ignore_patterns("build", "*.egg-info", "images", "data")
        shutil.copytree(ROOT / folder, checkout / folder, ignore=ignore)
    shutil.copy2(ROOT / "Makefile", checkout)

    script = "import sys, setuptools.build_meta as backend; backend.build_sdist(sys.argv[1])"
    python("-c", script, HOME, cwd=checkout / "src" / "python")
    shutil.rmtree(checkout)
    install_wheel(HOME, SITE)
    sys.path.insert(0, str(SITE))
