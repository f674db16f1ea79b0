"""All that the command accepts is in its help and its manual."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
DOCS = ROOT / "docs"


@pytest.mark.parametrize("command", ["run", "compare", "check", "criteria"])
def test_every_flag_is_described(pdbond, command):
    # A flag that is like no other gets the whole list.
    flags = re.findall(r"--[a-z-]+", pdbond.call(command, "-zzzzzzzzzzzz").stderr)
    assert len(flags) >= 5
    usage = pdbond.call(command, "--help").stdout
    assert usage == pdbond.call("help", command).stdout and "Example" in usage
    assert command in pdbond.call("--help").stdout
    manual = (DOCS / "pdbond.1").read_text().replace("\\-", "-")
    for text in usage, manual, (DOCS / "command.md").read_text():
        assert set(flags) <= set(re.findall(r"--[a-z-]+", text))


def test_every_deck_key_is_described():
    sources = "".join(path.read_text() for path in (ROOT / "src/io/deck").glob("*.c"))
    sources += (ROOT / "src/io/deck/sections.h").read_text()
    lists = re.findall(r"\[\] =\s*\{[^;]*;|#define \w+_KEYS(?:.*\\\n)*.*", sources)
    keys = set(re.findall(r'"(\w+)"', "".join(lists)))
    assert {"horizon", "youngs_modulus", "where", "threshold", "septic"} <= keys
    code = " ".join(re.findall(r"```.*?```|`[^`]*`", (DOCS / "deck.md").read_text(), re.DOTALL))
    assert keys - set(re.findall(r"\w+", code)) == set()


def test_a_near_miss_gets_a_suggestion(pdbond):
    assert "did you mean 'compare'" in pdbond.call("compair").stderr
    assert "did you mean '--json'" in pdbond.call("check", "deck.yaml", "--jsno").stderr


@pytest.mark.skipif(not shutil.which("groff"), reason="needs groff")
def test_the_man_page_sets_without_warnings():
    arguments = ["groff", "-man", "-ww", "-Tutf8", DOCS / "pdbond.1"]
    done = subprocess.run(arguments, capture_output=True, text=True, check=True)
    assert done.stderr == "" and "peridynamics" in done.stdout
