"""`make deps` and `make demo`. The package tools are mocks, so nothing is really installed."""

import json
import shutil

import pytest
from harness import make

# A package counts as installed unless the file `absent` lists it.
MOCKS = {
    "dpkg-query": 'for p; do :; done; grep -qx "$p" "$MOCK/absent" && exit 1; echo installed',
    "apt-get": 'echo "apt-get $*" >>"$MOCK/log"; sleep 0.1; : >"$MOCK/absent"',
    "sudo": 'echo sudo >>"$MOCK/log"; exec "$@"',
    "id": 'echo "$MOCK_UID"',
}


class Machine:
    """A PATH with a few real tools and the mocks."""

    def __init__(self, folder):
        self.folder = folder
        for tool in "make", "sh", "env", "grep", "sleep", "getconf":
            (folder / tool).symlink_to(shutil.which(tool))
        for tool, script in MOCKS.items():
            self.add(tool, script)

    def add(self, tool, script):
        (self.folder / tool).write_text(f"#!/bin/sh\n{script}\n")
        (self.folder / tool).chmod(0o755)

    def make(self, *arguments, absent=(), uid=0):
        (self.folder / "absent").write_text("".join(f"{name}\n" for name in absent))
        (self.folder / "log").write_text("")
        self.result = make(
            *arguments, check=False, PATH=self.folder, MOCK=self.folder, MOCK_UID=uid
        )
        return (self.folder / "log").read_text().splitlines()


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


def test_deps_does_nothing_when_nothing_is_missing(machine):
    assert machine.make("deps") == []
    assert (machine.result.returncode, machine.result.stderr) == (0, "")


@pytest.mark.parametrize("uid", [0, 1000])
def test_deps_installs_only_what_is_missing(machine, uid):
    log = machine.make("deps", absent=["libyaml-dev", "libcmocka-dev", "doxygen"], uid=uid)
    assert machine.result.returncode == 0
    assert log[-1].endswith("install -y --no-install-recommends libcmocka-dev libyaml-dev")
    assert ("sudo" in log) == (uid != 0)


def test_goals_are_read_only_after_their_packages_are_there(machine):
    machine.add("sub-make", 'for goal; do :; done; echo "make $goal" >>"$MOCK/log"')
    log = machine.make("-j8", "docs", "deps", "demo", "MAKE=sub-make", absent=["doxygen", "g++"])
    assert log[-3].endswith("--no-install-recommends doxygen")
    assert log[-2:] == ["make docs", "make demo"]
    assert machine.result.stderr == ""


def test_failed_installation_stops_the_goals(machine):
    machine.add("apt-get", "exit 100")
    machine.add("sub-make", 'echo make >>"$MOCK/log"')
    assert machine.make("deps", "demo", "MAKE=sub-make", absent=["gcc"]) == []
    assert machine.result.returncode != 0


def test_without_sudo_it_gives_the_command_for_root(machine):
    (machine.folder / "sudo").unlink()
    assert machine.make("deps", absent=["libpng-dev"], uid=1000) == []
    assert machine.result.returncode != 0
    assert "apt-get install libpng-dev" in machine.result.stderr


def test_elsewhere_it_names_the_packages(machine):
    (machine.folder / "apt-get").unlink()
    machine.make("deps")
    assert machine.result.returncode == 0
    assert {"libyaml-dev", "libmuparser-dev"} <= set(machine.result.stderr.split())


def test_demo_draws_both_cracks_and_can_be_repeated(tmp_path):
    folder = tmp_path / "my demo"
    make("demo", f"DEMO_DIR={folder}")
    output = make("demo", f"DEMO_DIR={folder}").stdout
    assert str(folder / "report.html") in output
    assert "The criteria differ here" in (folder / "report.html").read_text()
    # The counts come from an independent implementation of the paper's scheme.
    for criterion, broken in ("stretch", 2498), ("energy", 2411):
        picture = folder / criterion / "damage.png"
        assert picture.read_bytes().startswith(b"\x89PNG")
        summary = json.loads((folder / criterion / "summary.json").read_text())
        assert summary["broken_bonds"] == pytest.approx(broken, rel=0.02)
