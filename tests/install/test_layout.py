"""What install puts where, and that uninstall takes it back."""

import os
import re

import pytest
from harness import ROOT, files_under, make, pkg_config, run

FORTRAN = {name for name in files_under(ROOT / "src/fortran") if name.endswith((".f90", ".inc"))}
HEADERS = {f"include/{name}" for name in files_under(ROOT / "include") | FORTRAN}
VERSION = re.findall(
    r"define PDBOND_VERSION_[A-Z]+ (\d+)", (ROOT / "include/pdbond/version.h").read_text()
)
VERSIONED = ".".join(["libpdbond.so", *VERSION])
LIBRARY = [VERSIONED, "libpdbond.so.1", "libpdbond.so", "libpdbond.a", "pkgconfig/pdbond.pc"]
LIBRARY += ["cmake/pdbond/pdbondConfig.cmake", "cmake/pdbond/pdbondConfigVersion.cmake"]


def library_files(libdir="lib"):
    files = HEADERS | {f"{libdir}/{name}" for name in LIBRARY}
    renamed = {f"{libdir}/{name.replace('pdbond', 'pdbond-io')}" for name in LIBRARY[:5]}
    return files | renamed | {"include/pdbond_io.h"}


def test_prefix_gets_the_library_and_the_command(prefix):
    assert files_under(prefix) == library_files() | {"bin/pdbond", "share/man/man1/pdbond.1"}
    assert os.readlink(prefix / "lib/libpdbond.so") == "libpdbond.so.1"
    assert os.readlink(prefix / "lib/libpdbond.so.1") == VERSIONED


def test_build_is_not_taken_from_the_environment():
    show = "make", "-s", "--eval", "show:; @echo $(BUILD)", "show"
    assert run(*show, BUILD="x86_64-conda-linux-gnu").stdout == "build\n"


def test_command_runs_without_a_library_path_and_agrees_on_the_version(prefix):
    [version] = pkg_config(prefix / "lib", "--modversion")
    assert version.count(".") == 2
    assert version in run(prefix / "bin/pdbond", "--version", cwd=prefix).stdout


def test_destdir_stages_without_leaking_into_pkg_config(tmp_path):
    stage, final = tmp_path / "staging area", tmp_path / "final"
    make("install", f"DESTDIR={stage}", f"PREFIX={final}", f"LIBDIR={final}/lib64")
    staged = stage / final.relative_to("/")
    assert not final.exists()
    assert files_under(staged) == library_files("lib64") | {"bin/pdbond", "share/man/man1/pdbond.1"}
    flags = pkg_config(staged / "lib64", "--cflags", "--libs")
    assert flags == [f"-I{final}/include", f"-L{final}/lib64", "-lpdbond"]


def test_libdir_may_lie_outside_the_prefix(tmp_path):
    libdir = tmp_path / "prefix libraries"
    make("install", f"PREFIX={tmp_path}/prefix", f"LIBDIR={libdir}")
    assert pkg_config(libdir, "--libs") == [f"-L{libdir}", "-lpdbond"]


def test_everyone_can_read_what_is_installed_under_a_strict_umask(tmp_path):
    before = os.umask(0o077)
    try:
        make("install", f"PREFIX={tmp_path}")
    finally:
        os.umask(before)
    assert [path for path in tmp_path.rglob("*") if not path.stat().st_mode & 0o004] == []


@pytest.mark.parametrize("staged", [False, True])
def test_uninstall_removes_ours_and_only_ours(tmp_path, staged):
    where = [f"PREFIX={tmp_path}/my tools"] + [f"DESTDIR={tmp_path}/a stage"] * staged
    make("install", *where)
    make("install", *where)
    [archive] = tmp_path.rglob("libpdbond.a")
    other = archive.with_name("libother.a")
    other.touch()
    make("uninstall", *where)
    assert files_under(tmp_path) == {str(other.relative_to(tmp_path))}
    assert list(tmp_path.rglob("*pdbond*")) == []


def test_relative_prefix_is_refused(tmp_path):
    result = make("install", f"DESTDIR={tmp_path}/", "PREFIX=here", check=False)
    assert result.returncode != 0
    assert "PREFIX must be an absolute path" in result.stderr
    assert list(tmp_path.iterdir()) == []
