"""Measures that are Python functions."""
import numpy as np
import pytest

import nashlag
from support import study_of


def test_a_function_is_a_measure_like_a_formula():
    shapes = set()

    def spread(x):
        shapes.add(x.shape)
        return x[:, 0] - x[:, 2]

    measures = [{"name": "ours", "function": spread}, {"name": "typed", "formula": "x[0] - x[2]"}]
    results = nashlag.run(study_of(measures=measures, methods=[{"type": "rpg", "step": {"scale": [1, 3]}}],
                                   tune={"by": "ours", "seeds": 3}), out="out", quiet=True)
    assert shapes == {(8, 3)}
    assert results.runs.ours.equals(results.runs.typed) and results.runs.ours.notna().all()
    curves = results.curves.set_index("metric")
    assert np.array_equal(curves.loc["ours", "median"], curves.loc["typed", "median"])
    assert results.tuned.cell[0] == results.cells.ours_median.idxmin()
    assert nashlag.load("out").runs.equals(results.runs)


def test_its_runs_are_reused_only_under_one_version():
    def computed(**keys):
        study = study_of(measures=[{"name": "first", "function": lambda x: x[:, 0], **keys}])
        return nashlag.run(study, out="out", quiet=True, report=False).manifest["runs_computed"]

    assert [computed(), computed(), computed(version=1), computed(version=1), computed(version=2)] == [5, 5, 5, 0, 5]


@pytest.mark.parametrize("function, fault, message", [
    (lambda x: x, ValueError, r'measure "m" returned shape \(8, 3\), but \(runs,\)'),
    (lambda x: 1 / 0, ZeroDivisionError, "division"),
    ("x[0]", ValueError, "measures.0.function.*must be a Python function"),
])
def test_a_bad_function_is_named(function, fault, message):
    with pytest.raises(fault, match=message):
        nashlag.run(study_of(measures=[{"name": "m", "function": function}]), quiet=True)
