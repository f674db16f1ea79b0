"""The command that pip installs, and a wheel that was built without the optional libraries."""

import os
import signal
import subprocess
from pathlib import Path

import pytest
from installation import BUILD, HOME, ROOT, SITE, install_wheel, python

INSTALLED, REAL = SITE / "bin/pdbond", BUILD / "bin/pdbond"
PLATE = ROOT / "docs/examples/plate.yaml"
SMALL = "--set", "grid.cells=[50, 20]", "--set", "horizon=6.1e-3"
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(SITE), "OMP_NUM_THREADS": "1"}


def outcome(*command, **options):
    result = subprocess.run(command, env=ENVIRONMENT, capture_output=True, **options)
    return result.returncode, result.stdout, result.stderr


@pytest.mark.parametrize(
    "status, arguments",
    [
        (0, ["--version"]),
        (0, ["check", "/dev/stdin", *SMALL]),
        (2, ["run", b"no such \xff deck", ""]),
        (2, []),
    ],
)
def test_arguments_streams_and_the_status_pass_through(status, arguments, tmp_path):
    options = {"input": PLATE.read_bytes(), "cwd": tmp_path}
    found = outcome(INSTALLED, *arguments, **options)
    assert found[0] == status and found == outcome(REAL, *arguments, **options)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
@pytest.mark.parametrize("ignored", [False, True])
def test_signals_reach_the_command(number, ignored, tmp_path):
    def prepare():
        for each in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
            signal.signal(each, signal.SIG_IGN if ignored and each == number else signal.SIG_DFL)

    command = INSTALLED, "run", PLATE, *SMALL, "--set", "time.steps=1000000000", "-o", tmp_path
    with subprocess.Popen(
        command, env=ENVIRONMENT, stdout=subprocess.PIPE, preexec_fn=prepare
    ) as process:
        try:
            assert b"1000 nodes" in process.stdout.readline()
            if ignored:
                status = Path(f"/proc/{process.pid}/status").read_text()
                assert int(status.split("SigIgn:")[1].split()[0], 16) >> (number - 1) & 1
            elif number == signal.SIGHUP:
                process.send_signal(number)
                assert process.wait(60) == -number
            else:
                process.send_signal(number)
                assert process.wait(60) == 128 + number
                assert (tmp_path / "checkpoint.bin").is_file()
        finally:
            process.kill()


def test_python_and_libpdbond_io_share_one_libpdbond_whatever_is_on_the_path():
    script = f"""
import pdbond
pdbond.Grid.from_file({str(ROOT / "tests/data/meshes/mixed_41.msh")!r})
print(*{{line.split(None, 5)[5] for line in open("/proc/self/maps") if "libpdbond" in line}})
"""
    mapped = python("-c", script, LD_LIBRARY_PATH=BUILD / "lib").splitlines()
    assert sorted(line.strip() for line in mapped if line) == [
        str(SITE / "pdbond" / name) for name in ("libpdbond-io.so.1", "libpdbond.so.1")
    ]
    other = f"import ctypes; ctypes.CDLL({str(BUILD / 'lib/libpdbond.so.1')!r})"
    with pytest.raises(AssertionError, match="UnsupportedError: .* another copy first"):
        python("-c", other + script)


def test_without_the_optional_libraries_the_rest_installs_and_works(tmp_path):
    site = tmp_path / "site"
    install_wheel(tmp_path, site, PKG_CONFIG="false")
    script = f"""
import pdbond
grid = pdbond.Grid.from_file("points.csv")
material = pdbond.Material("3d", horizon=3.1, density=1, youngs_modulus=1, fracture_energy=1)
run = pdbond.Integrator(pdbond.Neighbors(grid, 3.1), material)
run.step(2)
print(grid.node_count, run.step_count)
for call in (
    lambda: pdbond.load_deck({str(PLATE)!r}),
    lambda: pdbond.Grid.from_file("points.csv", scale=2),
    lambda: run.write_vtk("frames/a.pvd"),
):
    try:
        call()
    except pdbond.UnsupportedError as error:
        print(str(error).split("needs ")[1].split(",")[0])
"""
    rows = (f"{i % 4},{i // 4 % 4},{i // 16},1\n" for i in range(64))
    (tmp_path / "points.csv").write_text("x,y,z,volume\n" + "".join(rows))
    printed = python("-c", script, cwd=tmp_path, PYTHONPATH=site)
    assert printed.split() == ["64", "2", "libyaml", "libyaml", "zlib"]
    assert not (tmp_path / "frames").exists()
    with pytest.raises(AssertionError, match="plate.yaml: reading a deck .* needs libyaml"):
        python(site / "bin/pdbond", "run", PLATE, cwd=HOME, PYTHONPATH=site)
