"""The installed headers and libraries, as a compiler and a linker see them."""

import re

import pytest
from harness import CC, CXX, EXAMPLES, FIRST_BREAK, ROOT, STRICT, files_under, pkg_config, run


def symbols(*options):
    """The names that nm lists, without versions."""
    lines = run("nm", "--format=posix", *options).stdout.splitlines()
    rows = [line.split() for line in lines if not line.endswith(":")]
    return {row[0].split("@")[0] for row in rows if row and row[1] != "A"}


def dynamic_entries(path, tag):
    return re.findall(rf"\({tag}\).*\[(.*)\]", run("readelf", "-d", path, LC_ALL="C").stdout)


def declared_functions(prefix):
    text = run(*CC, "-E", "-P", prefix / "include/pdbond.h").stdout
    return set(re.findall(r"\b(pdbond_\w+)\s*\((?!\s*\*)", text))


def test_readme_lists_the_example_and_its_output():
    readme = (ROOT / "README.md").read_text()
    assert re.findall(r"```c\n(.*?)```", readme, re.S) == [(EXAMPLES / "plate.c").read_text()]
    assert FIRST_BREAK in readme


def test_readme_program_with_the_shared_library(prefix, tmp_path):
    program, flags = tmp_path / "plate", pkg_config(prefix / "lib", "--cflags", "--libs")
    run(*CC, "-std=c99", *STRICT, EXAMPLES / "plate.c", *flags, "-o", program)
    assert "libpdbond.so.1" in dynamic_entries(program, "NEEDED")
    assert run(program, cwd=tmp_path, LD_LIBRARY_PATH=prefix / "lib").stdout == FIRST_BREAK


def test_readme_program_with_the_static_library(prefix, tmp_path):
    program, flags = (
        tmp_path / "plate",
        pkg_config(prefix / "lib", "--static", "--cflags", "--libs"),
    )
    flags = ["-l:libpdbond.a" if flag == "-lpdbond" else flag for flag in flags]
    run(*CC, EXAMPLES / "plate.c", *flags, "-o", program)
    assert "libpdbond.so.1" not in dynamic_entries(program, "NEEDED")
    assert run(program, cwd=tmp_path).stdout == FIRST_BREAK


def test_soname(prefix):
    assert dynamic_entries(prefix / "lib/libpdbond.so", "SONAME") == ["libpdbond.so.1"]


def test_exports_are_exactly_the_functions_of_the_headers(prefix):
    declared = declared_functions(prefix)
    assert {"pdbond_version", "pdbond_integrator_step"} <= declared
    assert symbols("-D", "--defined-only", prefix / "lib/libpdbond.so") == declared


def test_each_function_has_the_version_of_its_first_release(prefix):
    listed = run(
        "nm", "-D", "--defined-only", "--with-symbol-versions", prefix / "lib/libpdbond.so"
    )
    versions = dict(re.findall(r" T (\w+)@@(\w+)", listed.stdout))
    known = set()
    for release, node in ("1.0.0", "PDBOND_1"), ("1.1.0", "PDBOND_1_1"):
        declared = declared_functions(ROOT / "tests/compat" / release)
        assert {name for name in versions if versions[name] == node} == declared - known
        known = declared


def test_static_library_keeps_to_its_own_prefixes(prefix):
    names = symbols("-g", "--defined-only", prefix / "lib/libpdbond.a")
    assert "pdbond_version" in names
    assert {name for name in names if not name.startswith(("pdbond_", "pdb_", "."))} == set()


def test_library_needs_only_libc_libm_and_openmp(prefix):
    needed = dynamic_entries(prefix / "lib/libpdbond.so", "NEEDED")
    assert "libc.so.6" in needed
    allowed = r"(libc|libm|libpthread|libg?omp|ld-linux[-\w]*)\.so"
    assert [name for name in needed if not re.match(allowed, name)] == []


def test_library_never_prints_exits_or_touches_the_host(prefix):
    banned = "printf fprintf puts fputs putchar perror stdout stderr exit _exit abort __assert_fail"
    banned += " setlocale signal sigaction omp_set_num_threads omp_set_dynamic"
    used = symbols("-D", "--undefined-only", prefix / "lib/libpdbond.so")
    assert "free" in used
    assert used & set(banned.split()) == set()


def test_criteria_link_alone_without_openmp_or_allocation(prefix, tmp_path):
    program, header = tmp_path / "check", (prefix / "include/pdbond/criteria.h").read_text()
    functions = {name for name in declared_functions(prefix) if f" {name}(" in header}
    assert "pdbond_convert_toughness" in functions
    run(
        *CC,
        *STRICT,
        f"-I{prefix}/include",
        *(f"-Wl,-u,{name}" for name in functions),
        EXAMPLES / "check_constants.c",
        prefix / "lib/libpdbond.a",
        "-lm",
        "-o",
        program,
    )
    assert symbols("--undefined-only", program) & {"malloc", "calloc", "realloc"} == set()
    assert run(program).stdout


@pytest.mark.parametrize(
    "compiler",
    [[*CC, "-xc", "-std=c99", "-Wstrict-prototypes"], [*CXX, "-xc++", "-std=c++11"]],
    ids=["c99", "c++11"],
)
def test_each_header_compiles_alone_and_twice(prefix, tmp_path, compiler):
    headers = [name for name in files_under(prefix / "include") if name.endswith(".h")]
    sources = [tmp_path / name.replace("/", "_").replace(".h", ".c") for name in headers]
    for header, source in zip(headers, sources):
        source.write_text(f"#include <{header}>\n" * 2)
    run(*compiler, *STRICT, "-fsyntax-only", *pkg_config(prefix / "lib", "--cflags"), *sources)


def test_cxx_finds_every_function_under_its_c_name(prefix, tmp_path):
    source, program = tmp_path / "all.cpp", tmp_path / "all"
    uses = "".join(f"auto use_{name} = &{name};\n" for name in declared_functions(prefix))
    check = "pdbond_check_version(PDBOND_VERSION_MAJOR, PDBOND_VERSION_MINOR)"
    source.write_text(f"#include <pdbond.h>\n{uses}int main() {{ return {check}; }}\n")
    run(*CXX, *STRICT, source, *pkg_config(prefix / "lib", "--cflags", "--libs"), "-o", program)
    run(program, LD_LIBRARY_PATH=prefix / "lib")


@pytest.mark.parametrize("flag", ["-Ofast", "-ffinite-math-only", "-freciprocal-math"])
def test_the_sources_refuse_flags_that_would_change_results(flag):
    words = "gcc", "-Iinclude", "-Ilib", flag, "-fsyntax-only", "lib/core/sum.c"
    assert "needs IEEE arithmetic" in run(*words, check=False).stderr
