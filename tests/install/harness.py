"""Runs make and the compilers as a user would."""

import os
import shlex
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "docs" / "examples"
BUILD = os.environ.get("BUILD", "build")
CC = shlex.split(os.environ.get("CC", "cc"))
CXX = shlex.split(os.environ.get("CXX", "g++"))
FC = shlex.split(os.environ.get("FC", "gfortran"))
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]

# Seleson, Stinga and Vaughan, arXiv:2602.12061: the crack-tip table for alpha = 2, energy
# criterion, in our node numbers.
FIRST_BREAK = "first break: step 932, nodes 17850 and 18150\n"

# What the calling make was told must not send a test's files to a real folder.
INHERITED = "MAKEFLAGS MFLAGS MAKELEVEL DESTDIR PREFIX BINDIR LIBDIR INCLUDEDIR LD_LIBRARY_PATH"


def run(*command, check=True, cwd=ROOT, **variables):
    env = {name: value for name, value in os.environ.items() if name not in INHERITED.split()}
    env.update({name: str(value) for name, value in variables.items()})
    result = subprocess.run(
        [str(word) for word in command], cwd=cwd, env=env, text=True, capture_output=True
    )
    assert not check or result.returncode == 0, result.stdout + result.stderr
    return result


def make(*arguments, **options):
    return run("make", f"BUILD={BUILD}", *arguments, **options)


def pkg_config(libdir, *options, package="pdbond"):
    return shlex.split(
        run("pkg-config", *options, package, PKG_CONFIG_LIBDIR=libdir / "pkgconfig").stdout
    )


def files_under(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


def build_host(program, *flags):
    run(*CC, *STRICT, *flags, "tests/install/host/host.c", "-ldl", "-lm", "-o", program)
