"""The named tuples that calls return, as tables."""

import pickle

import numpy as np
import pandas as pd
import pdbond
import pytest
from bodies import body, cracking


@pytest.fixture(scope="module")
def records():
    run, offered = cracking(), []
    run.step(150)

    def rule(candidates):
        offered.append(candidates)
        return np.zeros(len(candidates.pairs), bool)

    run.set_failure_rule(rule, 1e-3)
    run.step()
    response = run.evaluate(run.displacement)
    return [run.breaks(), run.crack_tip("xmax"), run.grid.facets, response, offered[0]]


def test_the_log_has_a_row_for_each_break():
    run = body()
    run.displacement = 0.001 * run.grid.positions
    assert pd.DataFrame(run.breaks().columns()).shape == (0, 6)
    run.break_pairs([[0, 1], [14, 0]])
    assert pd.DataFrame(run.breaks().columns()).to_dict("list") == {
        "step": [0, 0],
        "time": [0, 0],
        "node_a": [0, 0],
        "node_b": [1, 14],
        "length": pytest.approx([1, 5**0.5]),
        "stretch": pytest.approx([0.001, 0.001]),
    }


def test_a_vector_has_a_column_for_each_axis():
    grid = pdbond.Grid([0, 0, 0], [2, 6, 10], [2, 2, 2])
    table = pd.DataFrame(grid.facets.columns()).query("node == 7 and normal_z == 1")
    assert table.to_numpy().tolist() == [[7, 1.5, 4.5, 10, 0, 0, 1, 3]]
    assert list(table)[1:4] == ["centre_x", "centre_y", "centre_z"]


def test_every_record_has_flat_columns_with_all_its_values(records):
    public = [getattr(pdbond, name) for name in pdbond.__all__]
    kinds = {kind for kind in public if isinstance(kind, type) and issubclass(kind, tuple)}
    assert {type(record) for record in records} == kinds
    for record in records:
        table = pd.DataFrame(record.columns())
        fields = record[:1] if isinstance(record, pdbond.Response) else record
        rows = len(table)
        blocks = [np.reshape(f, (rows, -1)) if np.ndim(f) else [[f]] * rows for f in fields]
        assert rows and np.array_equal(table, np.hstack(blocks))


@pytest.mark.parametrize("make", [pd.DataFrame, pd.DataFrame.from_records])
def test_a_transposed_table_is_never_made_in_silence(records, make):
    for record in records:
        with pytest.raises((pdbond.PdbondWarning, TypeError, ValueError)):  # pandas refuses some
            make(record)
    with pytest.raises(pdbond.PdbondWarning, match=r"Breaks.*transposed.*\.columns\(\)"):
        make(records[0])


def test_a_program_that_turns_the_table_round_itself_goes_on(records):
    log = records[0]
    with pytest.warns(pdbond.PdbondWarning, match="transposed") as caught:
        table = pd.DataFrame(log).T
    assert table[0].tolist() == log.steps.tolist() and caught[0].filename == __file__


def test_records_are_still_tuples(records):
    for record in records:
        assert all(item is record[i] for i, item in enumerate(record))
        np.testing.assert_equal(pickle.loads(pickle.dumps(record))._asdict(), record._asdict())
    tip = records[1]
    assert pd.DataFrame([tip, tip])["node"].tolist() == [tip.node] * 2  # rows, so no warning
