"""What was written against each release, as kept in tests/compat, against an installed copy.

tests/python runs the Python scripts.
"""

import hashlib
import shutil

import pytest
from harness import CC, FC, ROOT, STRICT, files_under, make, pkg_config, run
from released import assert_as_recorded, read_cases, run_case

COMPAT = ROOT / "tests/compat"
# A digest of each release's folder, which is never edited.
DIGESTS = {"1.0.0": "379d506d35aba194", "1.1.0": "24d9ff53b4f33cc1"}
PASSED = "all as released\n"

each_release = pytest.mark.parametrize("version", DIGESTS)
each_release_with_io = pytest.mark.parametrize("version", list(DIGESTS)[1:])
each_set_of_headers = pytest.mark.parametrize("headers", ["its own", "today's"])


def build_c(source, headers, libdir, folder, package="pdbond"):
    flags = [f"-I{source.parent}/include"]
    if headers == "today's":
        flags = pkg_config(libdir, "--cflags", package=package)
    libraries = pkg_config(libdir, "--libs", package=package)
    run(*CC, "-std=c11", *STRICT, *flags, source, *libraries, "-lm", cwd=folder)
    assert f"lib{package}.so.1" in run("readelf", "-d", folder / "a.out").stdout


def assert_passes(version, libdir, folder):
    shutil.copytree(COMPAT / version / "decks", folder / "decks")
    assert run(folder / "a.out", cwd=folder, LD_LIBRARY_PATH=libdir).stdout == PASSED


def test_no_release_was_edited():
    found = {}
    for release in COMPAT.iterdir():
        digest = hashlib.sha256()
        for name in sorted(files_under(release)):
            digest.update(name.encode() + b"\0" + (release / name).read_bytes())
        found[release.name] = digest.hexdigest()[:16]
    assert found == DIGESTS


@each_release
@each_set_of_headers
def test_c_program_runs_on_the_shared_library(version, headers, prefix, tmp_path):
    build_c(COMPAT / version / "program.c", headers, prefix / "lib", tmp_path)
    assert_passes(version, prefix / "lib", tmp_path)


@each_release_with_io
@each_set_of_headers
def test_c_program_of_libpdbond_io(version, headers, prefix, tmp_path):
    build_c(COMPAT / version / "program_io.c", headers, prefix / "lib", tmp_path, "pdbond-io")
    assert_passes(version, prefix / "lib", tmp_path)


@each_release
def test_fortran_program(version, run_fortran):
    assert run_fortran(COMPAT / version / "program.f90") == PASSED


@each_release_with_io
def test_fortran_program_of_libpdbond_io(version, prefix, tmp_path):
    modules = prefix / "include/pdbond.f90", prefix / "include/pdbond_io.f90"
    source = COMPAT / version / "program_io.f90"
    libraries = pkg_config(prefix / "lib", "--libs", package="pdbond-io")
    run(*FC, "-std=f2008", *STRICT, *modules, source, *libraries, cwd=tmp_path)
    assert_passes(version, prefix / "lib", tmp_path)


@pytest.mark.parametrize(
    "version, name",
    [(version, name) for version in DIGESTS for name in read_cases(COMPAT / version)],
)
def test_command(version, name, prefix, tmp_path):
    release = COMPAT / version
    case = read_cases(release)[name]
    results = run_case(prefix / "bin/pdbond", release, case, tmp_path)
    assert_as_recorded(results, case, release / "expected" / name)


@each_release
def test_installed_paths_stay(version, prefix):
    assert set((COMPAT / version / "installed.txt").read_text().split()) <= files_under(prefix)


@each_release
def test_make_targets_stay(version):
    listed = {line.split()[0] for line in make("help").stdout.splitlines()}
    assert set((COMPAT / version / "targets.txt").read_text().split()) <= listed
