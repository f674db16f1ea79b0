"""Bad decks and bad usage: exit status 2, a message with the place, and nothing written."""

import pytest


def assert_refused(run, message):
    assert run.status == 2
    assert message in run.stderr and run.stderr.count("\n") == 1
    assert not run.directory.exists()


@pytest.mark.parametrize(
    "old, new, message",
    [
        (
            "  density: 2\n",
            "  influence: power\n  alpha: 3.5\n  density: 2\n",
            "6:3: material.alpha: must be below 3 in 2D, got 3.5",
        ),
        ("density", "densty", "5:3: material.densty: unknown key 'densty'; did you mean 'density'"),
        ("output", "horizon", "15:1: horizon: repeated key, first given on line 2"),
        ("horizon: 0.3\n", "", "1:1: the key 'horizon' is missing"),
        ("0.3", "", "2:1: horizon: needs a value"),
        ("0.3", "-1", "2:1: horizon: must be positive, got -1"),
        ("0.3", "0,3", "2:1: horizon: must be a number, got '0,3'"),
        ("0.3", ".nan", "2:1: horizon: must be a number"),
        ("0.3", "1e999", "2:1: horizon: must be a finite number"),
        ("0.3", "0.01", "2:1: horizon: 0.01 bonds no pair"),
        ("plane_stress", "plane_stres", "1:1: model: unknown value 'plane_stres'; did you mean"),
        ("plane_stress", "3d", "3:8: grid.min: must be a list of 3"),
        ("[2, 1]", "[2, -3]", "3:23: grid.max: must exceed"),
        ("[40, 20]", "[40, 2.5]", "3:48: grid.cells[1]: must be a whole number"),
        ("density: 2", "density: 2\n  bulk_modulus: 1", "7:3: material.youngs_modulus: cannot be"),
        ("fracture_energy: 5e-5", "beta: 1", "4:1: material: needs one of fracture_energy, "),
        ("density: 2", "alpha: 2\n  density: 2", "5:3: material.alpha: needs 'influence: power'"),
        ("[-0.5, 0]", "[-2, 0]", "9:5: notches[0]: "),
        ("abs(y) > 0.7", "y = 0", "10:1: no_fail: '=' would assign; write '=='"),
        ("abs(y) > 0.7", "y > 0,7", "10:1: no_fail: a comma"),
        ("abs(y)", "abs(z)", "10:1: no_fail: uses z, but the model is 2D"),
        ("abs(y)", "t", "10:1: no_fail: uses t"),
        ("abs(y)", "abs(w)", "10:1: no_fail: invalid expression"),
        ("abs(y) > 0.7", "sqrt(y)", "10:1: no_fail: must be finite, but is not a number at y ="),
        ("abs(y) > 0.7", "! x", "10:10: tags are not supported"),
        ("face: ymax", "face: zmax", "12:6: loads[0].face: must be xmin, xmax, ymin or ymax"),
        ("face: ymax", "face: ", "12:6: loads[0].face: needs a value"),
        ("face: ymax", "where: y", "12:16: loads[0].traction: needs a 'face'"),
        ("0, 6e-3", "0, min(t, 1)", "12:32: loads[0].traction[1]: an expression with a comma"),
        ("0, 6e-3", "0, 1/t", "12:32: loads[0].traction[1]: must be finite, but is infinite at t"),
        ("steps: 200", "steps: 1, end: 1", "14:30: time.end: cannot be given together"),
        ("steps: 200", "end: 1e300", "14:20: time.end: takes"),
        ("png: false", "png: 2", "15:10: output.png: must be true or false"),
        ("  density", "\tdensity", "5:1: invalid YAML"),
        ("output", "---\noutput", "15:1: a second YAML document"),
    ],
)
def test_bad_deck(pdbond, old, new, message):
    assert old in pdbond.deck
    assert_refused(pdbond.run(deck=pdbond.deck.replace(old, new)), "deck.yaml:" + message)


def test_limits(pdbond):
    doubling = "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 9}]\n" for i in range(12))
    for deck, message in [
        ("", "the deck is empty"),
        (b"model: \x01", "deck.yaml:1:8: invalid YAML"),
        ("#" * (17 << 20), "at most 16 MiB"),
        ("[" * 100000, "nested more than 32 deep"),
        ("a0: &a0 1\n" + doubling, "more than 1000000 values"),
        ("a: &a [*a]", "no complete anchor"),
        (pdbond.deck.replace("abs(y)", "y+" * 3000 + "y"), "at most 4096 characters"),
        (pdbond.deck.replace("abs(y)", "y $" + "$" * 3000), "invalid expression"),
    ]:
        assert_refused(pdbond.run(deck=deck), message)


def test_set_equals_editing_the_deck(pdbond):
    edited = pdbond.deck.replace("[0, 6e-3]", "[1e-3, 5e-3]") + "initial: {velocity: [0.01, 0]}"
    changed = pdbond.run(
        "loads.0.traction=[9, 5e-3]", "loads[0].traction[0]=1e-3", "initial.velocity=[0.01, 0]"
    )
    assert changed.summary["state_hash"] == pdbond.run(deck=edited).summary["state_hash"]
    assert changed.summary["state_hash"] != pdbond.run().summary["state_hash"]


def test_set_changes_one_use_of_an_alias(pdbond):
    aliased = pdbond.deck.replace("[0, 6e-3]", "&pull [0, 6e-3]").replace("[0, -6e-3]", "*pull")
    run = pdbond.run("loads.1.traction.1=-6e-3", deck=aliased)
    assert run.summary["state_hash"] == pdbond.run().summary["state_hash"]


@pytest.mark.parametrize(
    "flags, message",
    [
        ("--set material.alhpa=1", "--set: material.alhpa: unknown key 'alhpa'; did you mean 'alp"),
        ("--set horizon", "--set: expected KEY.PATH=YAML"),
        ("--set time..step=1", "--set: expected KEY.PATH=YAML"),
        ("--set horizon.x=1", "--set: horizon: is a single value"),
        ("--set loads.7.face=xmin", "--set: loads: is a list, and takes an index from 0 to 2"),
        ("--set grid.min=[1,", "--set: grid.min: invalid YAML"),
        ("--threads many", "--threads: must be from 1 to 1024"),
        ("--threads", "--threads needs a value"),
        ("--kernel avx", "did you mean 'avx2'?"),
        ("--froce", "did you mean '--force'?"),
        ("other.yaml", "expected one deck"),
    ],
)
def test_bad_flag(pdbond, flags, message):
    assert_refused(pdbond.run(flags=flags.split()), message)


@pytest.mark.parametrize(
    "arguments, status, text",
    [
        ("--help", 0, "Usage: pdbond COMMAND"),
        ("run --help", 0, "--set KEY.PATH=YAML"),
        ("--version", 0, "pdbond "),
        ("", 2, "no command"),
        ("rnu", 2, "did you mean 'run'?"),
        ("run", 2, "no deck"),
        ("run absent.yaml", 2, "absent.yaml: cannot read the deck"),
        ("run .", 2, "cannot read the deck"),
    ],
)
def test_usage(pdbond, arguments, status, text):
    process = pdbond.call(*arguments.split())
    assert process.returncode == status
    assert text in (process.stderr if status else process.stdout)
