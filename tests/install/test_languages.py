"""C++, Fortran, Rust and CMake, against an installed copy."""

import shutil

from harness import CXX, EXAMPLES, FIRST_BREAK, ROOT, STRICT, make, pkg_config, run


def test_fortran_example(run_fortran):
    assert run_fortran(EXAMPLES / "plate.f90") == FIRST_BREAK


def test_fortran_passes_every_kind_of_argument(run_fortran):
    assert run_fortran(ROOT / "tests/bindings/calls.f90") == "all calls agree\n"


def test_cxx_example_is_strict_cxx11(prefix):
    flags = pkg_config(prefix / "lib", "--cflags")
    run(*CXX, "-std=c++11", *STRICT, "-fsyntax-only", *flags, EXAMPLES / "plate.cpp")


def test_rust_example(prefix, tmp_path):
    flags = "--edition", "2021", "-D", "warnings", "-L", prefix / "lib"
    run("rustc", *flags, EXAMPLES / "plate.rs", cwd=tmp_path)
    assert run(tmp_path / "plate", LD_LIBRARY_PATH=prefix / "lib").stdout == FIRST_BREAK


def test_cmake_builds_the_examples_against_a_copy_that_has_moved(tmp_path):
    first, moved, build = tmp_path / "first", tmp_path / "moved copy", tmp_path / "build"
    make("install", f"PREFIX={first}", f"INCLUDEDIR={first}/include/fracture")
    first.rename(moved)
    sources = shutil.copytree(EXAMPLES, tmp_path / "examples")
    run("cmake", "-S", sources, "-B", build, f"-DCMAKE_PREFIX_PATH={moved}", cwd=tmp_path)
    run("cmake", "--build", build, cwd=tmp_path)
    for name, shared in ("plate_c", False), ("plate_cxx", True), ("plate_fortran", True):
        assert ("libpdbond.so.1" in run("readelf", "-d", build / name).stdout) == shared
        assert run(build / name, cwd=tmp_path).stdout == FIRST_BREAK


def find_package(folder, prefix, request=""):
    """Looks twice, as a project with several folders does, and prints where the headers are."""
    find = f"find_package(pdbond {request} REQUIRED NO_DEFAULT_PATH PATHS [[{prefix}]])\n"
    (folder / "CMakeLists.txt").write_text(
        f"cmake_minimum_required(VERSION 3.13)\nproject(user NONE)\n{find}{find}"
        "get_target_property(headers pdbond::pdbond INTERFACE_INCLUDE_DIRECTORIES)\n"
        'message("${headers}")\n'
    )
    shutil.rmtree(folder / "build", ignore_errors=True)
    return run("cmake", "-S", folder, "-B", folder / "build", check=False)


def test_cmake_accepts_only_versions_that_this_one_serves(prefix, tmp_path):
    [version] = pkg_config(prefix / "lib", "--modversion")
    major, minor, _ = map(int, version.split("."))
    for request in "", f"{major}.0", f"{version} EXACT", f"0...{version}", f"0...<{major + 1}":
        assert find_package(tmp_path, prefix, request).stderr == f"{prefix}/include\n", request
    for request in f"{major}.{minor + 1}", f"{major + 1}", "0.0.1 EXACT", f"0...<{version}":
        result = find_package(tmp_path, prefix, request)
        assert result.returncode != 0 and f"version: {version}" in result.stderr, request


def test_cmake_follows_a_link_to_the_library_folder(prefix, tmp_path):
    (tmp_path / "lib").symlink_to(prefix / "lib")
    assert find_package(tmp_path, tmp_path).stderr == f"{prefix}/include\n"


def test_cmake_names_missing_headers(prefix, tmp_path):
    shutil.copytree(prefix / "lib/cmake", tmp_path / "lib/cmake")
    result = find_package(tmp_path, tmp_path)
    assert result.returncode != 0 and "pdbond.h is missing" in " ".join(result.stderr.split())


def test_cmake_refuses_components_that_it_lacks(prefix, tmp_path):
    shutil.copytree(prefix, tmp_path / "copy", ignore=shutil.ignore_patterns("*mpi*", "*-io*"))
    causes = {"gpu": "no component 'gpu'", "mpi": "without libpdbond-mpi", "io": "needs libyaml"}
    for component, cause in causes.items():
        result = find_package(tmp_path, tmp_path / "copy", f"COMPONENTS {component}")
        assert result.returncode != 0 and cause in " ".join(result.stderr.split())
    assert find_package(tmp_path, prefix, "OPTIONAL_COMPONENTS gpu").returncode == 0
