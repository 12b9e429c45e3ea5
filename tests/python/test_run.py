"""`run` and `solve` against the command line."""
import json
import tempfile
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import FIRMS, FIRMS_EQUILIBRIUM, GAMES, ROOT, program, study_of

import nashlag

TUNED = study_of(
    game=[FIRMS, {**FIRMS, "slope": 2}], vary={"game.intercept": [2, 2.5]}, start="random", noise=[0, 0.01],
    methods=[{"type": "rpg", "step": {"scale": [0.3, 3]}}, {"type": "orthogonal"}], tune={"seeds": 6},
    claims=[{"says": "near", "measure": "distance", "of": {"method": "rpg"}, "below": 10}])


def test_every_table_equals_the_command_lines():
    assert program("run", "study", "--out", "theirs", "--no-report", study=TUNED).returncode == 0
    results = nashlag.run(TUNED, out="ours", report=False)
    files = list(Path("theirs").glob("*.csv"))
    assert len(files) == 13
    for file in files:
        assert (Path("ours") / file.name).read_bytes() == file.read_bytes()
        reals = pd.read_csv(file).select_dtypes(float).columns
        table = pd.read_csv(file, converters=dict.fromkeys(reals, lambda text: float(text or "nan")))
        for source in (results, nashlag.load("theirs")):
            pd.testing.assert_frame_equal(getattr(source, file.stem), table, check_exact=True)
    assert nashlag.run("study", out="theirs", report=False).manifest["runs_computed"] == 0


def test_paths_count_from_the_file_or_the_working_directory():
    day = ROOT / "examples" / "day"
    by_file = nashlag.run(day / "study.json", overrides={"iterations": 50, "methods.0.step.scale": np.float64(0.2)})
    assert list(by_file.cells["step.scale"]) == [0.2, 0.3]
    assert by_file.manifest["command"].endswith("--set iterations=50 --set methods.0.step.scale=0.2")
    Path("day").symlink_to(day)
    by_dict = nashlag.run({"extends": Path("day/study.json"), "iterations": 50})
    assert by_dict.runs[by_dict.runs.cell == 1].equals(by_file.runs[by_file.runs.cell == 1])


def test_numpy_stands_for_lists_and_numbers():
    game = {**FIRMS, "costs": pd.Series(FIRMS["costs"]), "slope": np.float32(1), "intercept": np.array(2)}
    ours = study_of(game=game, iterations=np.int64(200), seeds=np.arange(5), start=np.full((3, 1), 0.5),
                    methods=({"type": np.str_("rpg"), "step": {"scale": range(1, 3)}},), actions=np.True_,
                    noise=Fraction(1, 4))
    plain = study_of(start=0.5, methods=[{"type": "rpg", "step": {"scale": [1, 2]}}], noise=0.25)
    assert nashlag.run(ours).runs.equals(nashlag.run(plain).runs)


@pytest.mark.parametrize("change", [{"iterations": -1}, {"seed": 3}, {"methods": [{"type": "rgp"}]},
                                    {"game": {**FIRMS, "costs": []}}, {"game": "missing.json"}, {"tune": 3}])
def test_bad_input_has_the_programs_message(change):
    with pytest.raises(ValueError) as raised:
        nashlag.run(study_of(**change), out="out")
    assert program("run", "study", study=study_of(**change)).stderr == f"error: {raised.value}\n"
    assert not Path("out").exists()


def circular():
    values = []
    values.append(values)
    return values


@pytest.mark.parametrize("arguments, message", [
    ({"study": study_of(noise=np.array([0, np.nan]))}, "study: noise.1 = nan: must be a finite number"),
    ({"study": study_of(noise=np.array([1j]))}, "study: noise = array.*must be a number"),
    ({"study": study_of(game=print)}, "study: game = .*must be a number, a text"),
    ({"study": study_of(vary={1: 2})}, "study: vary = .*must have texts as its keys"),
    ({"study": study_of(noise=circular())}, "holds itself"),
    ({"study": 3}, "study = 3: must be a dict or a path"),
    ({"study": b"no such \xff.json"}, "no such \ufffd.json"),
    ({"study": study_of(), "out": ""}, "out = '': must be a path"),
    ({"study": study_of(), "threads": 0}, "threads 0: must be a whole number"),
    ({"study": study_of(), "memory": "much"}, "memory much: must be an amount"),
    ({"study": study_of(), "overrides": {"methods.7.type": "gold"}}, "must be a position"),
])
def test_what_no_file_could_hold_is_refused_by_key(arguments, message):
    with pytest.raises(ValueError, match=message):
        nashlag.run(**arguments)


def test_without_out_nothing_is_left(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    results = nashlag.run(study_of())
    assert "<img" in results._repr_html_()
    assert results.folder is None and len(results.runs) == 5
    assert not list(tmp_path.iterdir())


def test_messages_go_to_standard_error_and_warnings_to_the_caller(capfd):
    study = study_of(methods=[{"type": "rpg", "radius": {"scale": [1, 100]}}])
    with pytest.warns(UserWarning, match="exceeds the radius of the inner ball") as warned:
        nashlag.run(study)
        assert "5 runs to compute" in capfd.readouterr().err
        nashlag.run(study, quiet=True)
    assert capfd.readouterr() == ("", "")
    assert {warning.filename for warning in warned} == {__file__}


def test_solve_gives_an_array_per_player():
    np.testing.assert_allclose(nashlag.solve(FIRMS).equilibrium, np.c_[FIRMS_EQUILIBRIUM], rtol=1e-12)
    printed = json.loads(program("solve", GAMES / "mixed-sets.json").stdout)
    solution = nashlag.solve(GAMES / "mixed-sets.json")
    assert [row.tolist() for row in solution.equilibrium] == printed["equilibrium"]
    assert (solution.residual, solution.gain) == (printed["residual"], printed["gain"])


def test_solve_tells_of_several_equilibria_or_none():
    with pytest.warns(UserWarning, match="several equilibria"):
        solution = nashlag.solve(ROOT / "tests/data/faults/11-coordination.json")
    assert sorted(rows[0][0] for rows in solution.equilibria) == pytest.approx([0, 0.5, 1])
    assert all(row.dtype == np.float64 for rows in solution.equilibria for row in rows)
    contest = {"type": "formula", "players": 2, "sets": {"type": "box", "lower": [0.01], "upper": [100]},
               "cost": "x[i] - 100 * x[i] ** 3 / (x[0] ** 3 + x[1] ** 3)"}
    with pytest.raises(RuntimeError, match="no equilibrium could be certified"):
        nashlag.solve(contest)
