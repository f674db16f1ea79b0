"""Runs the commands of a release in tests/compat, and records or compares what they give.

A release's `cases.json` has, for each case:

    command      the arguments, run in a copy of the release's folder
    status       the exit status, if not 0
    folder       where the results are written
    free         keys of summary.json whose value may change, beside those in FREE
    exact        keys in FREE that must have the recorded value after all
    bounds       for contact and statics, whose methods may change: ranges, from physics, for
                 columns of the history's last row. No recorded value is then compared.
    mean_bounds  ranges for the means of columns of nodes.csv
    key_bounds   ranges for keys of the JSON result, wherever they occur, in place of their values

Files, keys, columns and arrays may be added, but none may go. Numbers agree to TOLERANCE, as
releases may round differently.

To record a new release, once: python3 tests/install/released.py PDBOND tests/compat/VERSION
"""

import csv
import json
import math
import re
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

from harness import run

TOLERANCE = 1e-8  # of a number, or of the largest in its column
FREE = {"version", "kernel", "threads", "setup_seconds", "step_seconds", "state_hash"}
FREE |= {"memory_bytes", "advice", "warnings", "static_iterations"}


def read_cases(release):
    return json.loads((release / "cases.json").read_text())


def run_case(command, release, case, scratch):
    """Returns the text of each result that is compared, by its path."""
    copy = shutil.copytree(release, scratch / "copy", ignore=shutil.ignore_patterns("expected"))
    result = run(command, *shlex.split(case["command"]), check=False, cwd=copy)
    assert result.returncode == case.get("status", 0), result.stderr
    if "--json" in case["command"]:
        return {"stdout.json": result.stdout}
    if "folder" not in case:
        assert result.stderr if result.returncode else result.stdout
        return {}
    results, names = {}, []
    for path in sorted(path for path in (copy / case["folder"]).rglob("*") if path.is_file()):
        name = str(path.relative_to(copy / case["folder"]))
        names.append(name)
        if path.suffix in (".csv", ".json"):
            results[name] = path.read_text()
        elif path.suffix == ".vtu":
            head = path.read_bytes().split(b"<AppendedData")[0].decode()
            names += [f"{name}: {array}" for array in re.findall(r'\bName="(\w+)"', head)]
    return {**results, "names.txt": "".join(f"{name}\n" for name in names)}


def columns(text):
    header, *rows = csv.reader(text.splitlines())
    return {name: [float(row[k]) for row in rows] for k, name in enumerate(header)}


def assert_columns(found, expected, compare_values, where):
    for name, values in expected.items():
        assert name in found, f"{where} lacks the column {name}"
        if not compare_values:
            continue
        assert len(found[name]) == len(values), f"{where}: the number of rows"
        margin = TOLERANCE * max((abs(v) for v in values if not math.isnan(v)), default=0)
        for row, (new, old) in enumerate(zip(found[name], values)):
            same = math.isnan(new) if math.isnan(old) else abs(new - old) <= margin
            assert same, f"{where}: {name} in row {row} is {new}, and was {old}"


def assert_json(found, expected, free, compare_values, where):
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert key in found, f"{where} lacks the key {key}"
            if key not in free:
                assert_json(found[key], value, free, compare_values, f"{where}: {key}")
    elif not compare_values:
        return
    elif isinstance(expected, list):
        assert len(found) == len(expected), where
        for new, old in zip(found, expected):
            assert_json(new, old, free, compare_values, where)
    elif type(expected) in (int, float):
        assert math.isclose(found, expected, rel_tol=TOLERANCE), f"{where}: {found}, {expected}"
    else:
        assert found == expected, f"{where}: {found}, {expected}"


def numbers_under(key, found, inside=False):
    if isinstance(found, dict):
        return [n for k, v in found.items() for n in numbers_under(key, v, inside or k == key)]
    if isinstance(found, list):
        return [n for v in found for n in numbers_under(key, v, inside)]
    return [found] if inside else []


def assert_as_recorded(results, case, recorded):
    key_bounds = case.get("key_bounds", {})
    free = FREE.union(case.get("free", []), key_bounds).difference(case.get("exact", []))
    compare_values = "bounds" not in case
    paths = [path for path in recorded.rglob("*") if path.is_file()]
    assert bool(paths) == bool(results)
    for path in paths:
        name, text = str(path.relative_to(recorded)), path.read_text()
        assert name in results, f"{name} is missing"
        if path.suffix == ".csv":
            assert_columns(columns(results[name]), columns(text), compare_values, name)
        elif path.suffix == ".json":
            assert_json(json.loads(results[name]), json.loads(text), free, compare_values, name)
        else:
            assert set(text.splitlines()) <= set(results[name].splitlines())
    for name, (low, high) in case.get("bounds", {}).items():
        assert low <= columns(results["history.csv"])[name][-1] <= high, name
    for name, (low, high) in case.get("mean_bounds", {}).items():
        values = columns(results["nodes.csv"])[name]
        assert low <= sum(values) / len(values) <= high, name
    for name, (low, high) in key_bounds.items():
        found = json.loads(results.get("stdout.json") or results["summary.json"])
        values = numbers_under(name, found)
        assert values and all(low <= value <= high for value in values), f"{name}: {values}"


def record(command, release):
    (release / "expected").mkdir()  # fails for a release that has been recorded
    for name, case in read_cases(release).items():
        with tempfile.TemporaryDirectory() as scratch:
            for file, text in run_case(command, release, case, Path(scratch)).items():
                path = release / "expected" / name / file
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(text)


if __name__ == "__main__":
    record(*(Path(argument).resolve() for argument in sys.argv[1:]))
