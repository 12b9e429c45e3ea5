"""Methods as Python classes. Built-in methods, written again, are the oracle."""
import gc
import traceback
from pathlib import Path

import numpy as np
import pytest
from support import GAMES, Centred, Residual, assert_same_runs, game_of, study_of

import nashlag


class Spelled(Residual):
    def play(self, now, direction):
        return super().play(now, direction)

    def update(self, now, gradient, arrived):
        return super().update(now, gradient, arrived)


class Tracking(Residual):
    keeps_note = True
    parameters = {"rate": 0.02, "floor": 2}

    def start(self, position):
        self.guess, self.last = np.zeros((2, *position.shape))

    def play(self, now, direction):
        played = self.perturb(now.position, now.radius, direction)
        change, self.last = played - self.last, played
        return played, change

    def estimate(self, feedback):
        error = feedback.cost - self.player_sum(self.guess * feedback.note)
        gradient = self.guess + self.n * error / feedback.radius * feedback.direction
        squares = np.maximum(self.player_sum(feedback.note ** 2), (self.n <= 3) * self.floor * feedback.radius ** 2)
        self.guess += self.rate * error * feedback.note / np.where(feedback.arrived, squares, 1)
        return gradient


class Optimistic(Residual):
    def start(self, position):
        self.applied = np.zeros_like(position)

    def play(self, now, direction):
        return self.perturb(self.project(now.position - now.step * self.applied), now.radius, direction)

    def update(self, now, gradient, arrived):
        self.applied = gradient
        return now.position - now.step * gradient


class TwoPoint(Residual):
    signal = "two-point"

    def play(self, now, direction):
        played = self.perturb(now.position, now.radius, direction)
        return played, played - now.radius * direction


class FirstOrder(nashlag.Method):
    signal = "gradient"
    radius = None

    def estimate(self, feedback):
        return feedback.note


@pytest.mark.parametrize("game", [GAMES / "mixed-sets.json", GAMES / "rock-paper-scissors.json",
                                  {"type": "thermal-random", "buildings": 30, "slots": 4}])
@pytest.mark.parametrize("ours, theirs", [(Residual, "rpg"), (Spelled, "rpg"), (Tracking, "rpg-tracking"),
                                          (Optimistic, "omd"), (TwoPoint, "two-point"), (FirstOrder, "first-order")])
def test_a_class_follows_the_built_in_method(game, ours, theirs):
    def results(method):
        entry = {"type": method, "step": {"scale": [0.1, 0.3]}}
        if theirs != "first-order":
            entry["radius"] = {"scale": 0.3}
        return nashlag.run(study_of(game=game, start="random", iterations=100, methods=[entry],
                                    delays=[{"type": "uniform", "max": 5, "loss": 0.1}]))

    assert_same_runs(results(ours), results(theirs), **({} if ours is Residual else {"rtol": 1e-7}))


@pytest.mark.parametrize("keys", [{"feedback": "all"}, {"feedback": "latest"}, {"mirror": "entropic"}])
def test_a_class_takes_the_keys_of_any_method(keys):
    ours, theirs = (nashlag.run(study_of(game=GAMES / "rock-paper-scissors.json", methods=[{"type": method, **keys}]))
                    for method in (Residual, "rpg"))
    assert_same_runs(ours, theirs)


def test_a_class_is_tuned_beside_built_in_methods_on_any_threads():
    study = study_of(game=game_of(), tune={"seeds": 6}, methods=[
        {"type": Centred, "rate": [0.01, 0.5], "step": {"scale": [1, 3]}}, {"type": "rpg"}],
        claims=[{"says": "near", "measure": "distance", "of": {"method": "Centred"}, "below": 10}])
    results = nashlag.run(study, out="out")
    grid = results.cells[results.cells.method == "Centred"]
    assert grid.distance_median.nunique() == 4
    assert results.tuned.cell[0] == grid.cell[grid.distance_median.idxmin()]
    assert list(results.claims.verdict) == ["holds"]
    assert "Centred" in Path("out/report.html").read_text()
    threaded = nashlag.run(study, threads=4)
    assert threaded.runs.equals(results.runs) and threaded.tuned.equals(results.tuned)


def test_the_class_gives_the_defaults_and_the_label():
    class Slow(Centred):
        name = "rpg"
        step = {"scale": 0.25}
        caveat = "has no proof"

    cells = nashlag.run(study_of(), overrides={"methods.+": Slow}).cells
    assert list(cells["method.type"]) == ["rpg", "python:rpg"]
    assert list(cells.loc[1, ["method", "step.scale", "step.offset", "method.rate", "note"]]) == [
        "rpg", 0.25, 1000, 0.1, "has no proof"]


def test_stored_runs_are_reused_only_under_the_classs_own_version():
    def reused(*bases, **keys):
        study = study_of(methods=[type("Mine", bases, keys)])
        return nashlag.run(study, out="out", report=False).manifest["runs_reused"]

    assert [reused(Residual, version=version) for version in (None, None, 1, 1, 2)] == [0, 0, 0, 5, 0]
    assert reused(type("Mine", (Residual,), {"version": 1})) == 0
    rules = [lambda self, feedback, f=f: f * feedback.cost for f in (1, 1, 2)]
    assert [reused(Residual, version=1, estimate=rule) for rule in rules] == [0, 5, 0]


def test_what_a_method_keeps_stays_valid():
    kept, learners = [], []

    class Hoarder(Spelled):
        def update(self, now, gradient, arrived):
            learners.append(self)
            kept.extend((array, array.copy()) for array in (now.position, now.step, gradient))
            return super().update(now, gradient, arrived)

    nashlag.run(study_of(methods=[Hoarder], seeds=12), threads=2)
    gc.collect()
    assert all(np.array_equal(array, copy) for array, copy in kept)
    assert (learners[0].project(learners[0].centre + 7) == 1).all()


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("hook", ["start", "play", "estimate", "update"])
def test_an_exception_comes_back_with_its_traceback(hook, threads):
    def faulty(self, *arguments):
        return 1 / 0

    with pytest.raises(ZeroDivisionError) as raised:
        nashlag.run(study_of(methods=[type("Faulty", (Residual,), {hook: faulty})], seeds=24), threads=threads)
    assert traceback.extract_tb(raised.tb)[-1].name == "faulty"


@pytest.mark.parametrize("members, message", [
    ({"estimate": lambda self, feedback: feedback.cost.T}, r"`estimate` of the method Bad .*\(3, 5\).* = \(5, 3\)"),
    ({"update": lambda self, *_: None}, "`update` of the method Bad returned None"),
    ({"play": lambda self, now, u: (u, u)}, "a note needs `keeps_note`"),
    ({"play": lambda self, now, u: self.project(u[0])}, r"`project` got, as `x`, shape \(3,\)"),
    ({"estimate": nashlag.Method.estimate}, "Bad: must define `estimate`"),
    ({"keeps_note": True}, r"must define `play`, to return \(action, note\)"),
    ({"step": None}, "must define `update`"),
    ({"signal": "residul"}, 'Bad: signal = "residul".*did you mean "residual"'),
    ({"step": {"scale": -1}}, "Bad: step.scale = -1: must be a number above 0"),
    ({"parameters": {"rate": [1, 2]}}, "no grid"),
    ({"parameters": {"n": 1}}, "parameters.n: that name is taken"),
])
def test_faults_of_the_class_are_named(members, message):
    with pytest.raises(ValueError, match=message):
        nashlag.run(study_of(methods=[type("Bad", (Residual,), members)]))


def test_an_object_or_a_namesake_is_refused():
    with pytest.raises(ValueError, match="methods.0.type = .*must be the class Residual itself"):
        nashlag.run(study_of(methods=[{"type": Residual()}]))
    with pytest.raises(ValueError, match="give each a `name`"):
        nashlag.run(study_of(methods=[Residual, type("Residual", (Centred,), {})]))


def test_play_must_stay_in_the_set():
    class Outside(Residual):
        def play(self, now, direction):
            return now.position + direction

    with pytest.warns(UserWarning, match="0.5 outside"), pytest.raises(RuntimeError, match="left the set"):
        nashlag.run(study_of(methods=[Outside]))
