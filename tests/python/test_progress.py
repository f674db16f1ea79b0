"""The progress of `step` and `relax`, with tqdm and without."""

import re
import sys
import threading

import pytest
from bodies import body, cracking


@pytest.fixture(params=["tqdm", "plain"])
def last_line(request, monkeypatch, capsys):
    if request.param == "plain":
        monkeypatch.setitem(sys.modules, "tqdm.auto", None)

    def read():
        out, err = capsys.readouterr()
        assert not out and err.endswith("\n") and ("/s]" in err) == (request.param == "tqdm")
        return err.split("\r")[-1]

    return read


def test_steps_are_counted_and_the_bits_stay(last_line, capsys):
    plain, shown, threads = cracking(), cracking(), threading.active_count()
    plain.step(120)
    assert capsys.readouterr() == ("", "")
    assert shown.step(120, progress=True) == 120
    assert "120/120" in last_line() and shown.state_hash == plain.state_hash
    assert threading.active_count() == threads  # or a later fork would lose OpenMP


def test_a_call_that_ends_early_shows_where(last_line):
    run = body()
    run.step(100, monitor=lambda step, time: step == 7, progress=True)
    assert " 7/100" in " " + last_line()
    with pytest.raises(ZeroDivisionError):
        run.step(100, monitor=lambda step, time: 1 // (step - 10) > 0, progress=True)
    assert " 3/100" in " " + last_line()


def test_iterations_are_counted(last_line):
    run = body()
    run.add_constraint("displacement", [0, 0], nodes="xmin")
    run.add_constraint("displacement", [1e-3, 0], nodes="xmax")
    iterations = run.relax(1, progress=True)
    assert iterations > 1 and re.match(rf"{iterations} ?iteration", last_line())


def test_progress_must_be_a_flag():
    run = body()
    with pytest.raises(TypeError, match="progress: must be True or False"):
        run.step(3, progress="yes")
    assert run.step_count == 0
