"""Stepping a run, and saving one in flight."""
import copy
import json
import os
import pickle
import signal
import time
from pathlib import Path

import numpy as np
import pytest

import nashlag
from support import FIRMS, GAMES, ROOT, Centred, assert_same_runs, firms, game_of, program, study_of


def total(x):
    return x.sum(axis=1)


class Tallied(Centred):
    """Versioned, and with state that is a plain number."""

    version = 1
    calls = []

    def start(self, position):
        super().start(position)
        self.count = 0

    def estimate(self, feedback):
        self.count += 1
        Tallied.calls.append(self.count)
        if self.count == 10 and os.environ.pop("TRAP", None):
            os.kill(os.getpid(), signal.SIGINT)
            time.sleep(0.15)
        return super().estimate(feedback) / np.sqrt(self.count)


@pytest.fixture
def ctrl_c():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler


def same(a, b):
    return a.k == b.k and all(map(np.array_equal, a.actions + a.played, b.actions + b.played))


def test_it_follows_the_trace_and_ends_as_the_run_does():
    study = study_of(game=str(GAMES / "mixed-sets.json"), methods=[{"type": "rpg", "radius": {"max": 0.2}}],
                     seeds=[7], noise=0.01)
    lines = [json.loads(line) for line in program("trace", "study", study=study).stdout.splitlines()]
    simulation = nashlag.Simulation("study", seed=7)
    assert (simulation.k, simulation.played, simulation.costs) == (0, None, None)
    assert [list(x) for x in simulation.actions] == lines[1]["x"]
    for count in (1, 0, 16, np.int64(83), 1e2):
        simulation.step(count)
        line = lines[simulation.k]
        assert [list(x) for x in simulation.actions] == line["x"]
        assert [list(x) for x in simulation.played] == line["played"]
        assert list(simulation.costs) == line["cost"]
    row = nashlag.run(study, quiet=True).runs.iloc[0]
    np.testing.assert_equal(simulation.measures, {name: row[name] for name in simulation.measures})


def test_bad_input_is_named_and_changes_nothing():
    study = study_of(methods=[{"type": "rpg", "radius": {"scale": [1, 50]}}])
    for keys, message in [({"cell": 2}, "cell = 2.*0 to 1"), ({"cell": 1}, "cannot run"), ({"seed": -1}, "seed = -1")]:
        with pytest.raises(ValueError, match=message):
            nashlag.Simulation(study, **keys)
    simulation = nashlag.Simulation(study)
    simulation.step(150)
    for count in (51, -1, 1.5, "3", np.nan):
        with pytest.raises(ValueError, match="from 0 to 50"):
            simulation.step(count)
    assert simulation.k == 150
    with pytest.raises(RuntimeError, match="no longer finite"):
        nashlag.Simulation(study_of(methods=[{"type": "gold"}], cost_offset=1e307)).step(100)


@pytest.mark.parametrize("keys", [{"methods": [{"type": "orthogonal"}]},
                                  {"methods": [Tallied], "game": game_of(),
                                   "measures": [{"name": "total", "function": total}]}])
def test_a_pickle_goes_on_with_the_same_bits_and_plays_nothing_again(keys):
    simulation = nashlag.Simulation(study_of(**keys), seed=3)
    simulation.step(77)
    Tallied.calls.clear()
    twins = [pickle.loads(pickle.dumps(simulation)), copy.deepcopy(simulation)]
    assert not Tallied.calls and all(same(twin, simulation) for twin in twins)
    for one in (simulation, *twins):
        one.step(123)
        np.testing.assert_equal(one.measures, simulation.measures)
    assert all(same(twin, simulation) for twin in twins)


def test_a_pickle_needs_neither_the_files_nor_state_that_fits():
    Path("game.json").write_text(json.dumps(FIRMS))
    Path("study.json").write_text(json.dumps(study_of(game="game.json")))
    simulation = nashlag.Simulation("study.json")
    simulation.step(50)
    state = simulation.__getstate__()
    Path("game.json").unlink()
    Path("study.json").unlink()
    for saved in (state["state"], b"", b"x" + state["state"][1:]):
        twin = nashlag.Simulation.__new__(nashlag.Simulation)
        twin.__setstate__(state | {"state": saved})
        assert same(twin, simulation)


def test_a_stored_pickle_still_opens():
    stored = pickle.loads((ROOT / "tests/data/simulation-1.pickle").read_bytes())
    fresh = nashlag.Simulation(study_of(measures=[{"name": "total", "formula": "sum(x)"}]), seed=3)
    assert stored.k == 77
    stored.step(123)
    fresh.step(200)
    assert same(stored, fresh) and stored.measures["total"] == fresh.measures["total"]


def test_a_stored_run_of_robust_goes_on_as_it_was_also_after_another_pickle():
    stored, played = pickle.loads((ROOT / "tests/data/simulation-1-robust.pickle").read_bytes())
    again = pickle.loads(pickle.dumps(stored))
    again.step(1300)
    assert [action.tolist() for action in again.played] == played


def test_it_goes_on_after_an_exception_in_the_middle_of_an_iteration():
    failures = []

    def flaky(x):
        if failures:
            raise failures.pop()
        return firms(x)

    study = study_of(game=game_of(flaky))
    simulation, whole = nashlag.Simulation(study), nashlag.Simulation(study)
    whole.step(200)
    simulation.step(60)
    failures.append(OSError("the meter is off"))
    with pytest.raises(OSError, match="meter"):
        simulation.step(5)
    assert simulation.k == 60
    simulation.step(140)
    assert same(simulation, whole)


def test_ctrl_c_inside_a_method_saves_its_runs_in_flight(ctrl_c):
    study = study_of(methods=[Tallied], iterations=3000)
    whole = nashlag.run(study, quiet=True)
    os.environ["TRAP"] = "set"
    with pytest.raises(KeyboardInterrupt):
        nashlag.run(study, out="out", quiet=True)
    earlier = len(Tallied.calls)
    resumed = nashlag.run(study, out="out", quiet=True, report=False, threads=2)
    assert resumed.manifest["runs_resumed"] == 5 and min(Tallied.calls[earlier:]) > 10
    assert_same_runs(resumed, whole)


def test_a_method_that_does_not_pickle_is_told_so_and_still_runs():
    class Closed(Tallied):
        version = 1

        def start(self, position):
            super().start(position)
            self.rule = lambda x: x

    with pytest.warns(UserWarning, match="no checkpoints.*does not pickle"):
        results = nashlag.run(study_of(methods=[Closed]), quiet=True, checkpoint_every=1e-9)
    assert (results.runs.status == "ok").all()
    with pytest.raises(ValueError, match="number of seconds"):
        nashlag.run(study_of(), checkpoint_every=-1)


def test_a_saved_study_opens_even_if_a_new_one_like_it_is_refused():
    drift = [{"key": "intercept", "type": "linear", "from": 2, "to": 3}]
    simulation = nashlag.Simulation(study_of(game={**FIRMS, "drift": drift}))
    simulation.step(20)
    state = simulation.__getstate__()
    varied = {**json.loads(state["study"]), "vary": {"game.intercept": [2, 5]}}
    with pytest.raises(ValueError, match="replaces"):
        nashlag.Simulation(varied)
    opened = nashlag.Simulation.__new__(nashlag.Simulation)
    opened.__setstate__({**state, "study": json.dumps(varied)})
    assert same(opened, simulation)
