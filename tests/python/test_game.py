"""Games from Python functions."""
import math
import traceback
from pathlib import Path

import numpy as np
import pytest
from support import FIRMS, FIRMS_EQUILIBRIUM, UNIT, assert_same_runs, firms, firms_gradient, game_of, study_of

import nashlag


def test_a_function_plays_as_the_built_in_game_does():
    methods = [{"type": name} for name in ("rpg", "two-point", "first-order")]
    ours = nashlag.run(study_of(game=nashlag.Game(sets=[UNIT] * 3, costs=firms), methods=methods))
    theirs = nashlag.run(study_of(methods=methods))
    theirs.runs["potential_gap"] = np.nan
    assert_same_runs(ours, theirs, rtol=1e-6)
    assert set(ours.runs.game) == {"firms"}


def test_players_may_differ_in_their_sets():
    targets = np.array([0.2, 0.5, 0.3, 3e5, 4e5])

    def costs(x):
        squares = (x - targets) ** 2
        return np.c_[squares[:, :3].sum(axis=1), squares[:, 3:].sum(axis=1)]

    sets = [{"type": "simplex", "dimension": 3, "total": 1}, {"type": "ball", "centre": np.zeros(2), "radius": 1e5}]
    simplex, ball = nashlag.solve(nashlag.Game(sets, costs, search="quick")).equilibrium
    np.testing.assert_allclose(simplex, targets[:3], rtol=1e-7)
    np.testing.assert_allclose(ball, [6e4, 8e4], rtol=1e-7)


def test_constants_can_be_varied_and_read_from_a_series():
    Path("costs.csv").write_text("c\n0.2\n0.4\n0.6\n")
    seen = set()

    def costs(x, c, tax, rounds):
        seen.add((c.dtype.name, type(tax), type(rounds)))
        return firms(x, c + tax)

    game = game_of(costs, gradient=None, search="quick",
                   constants={"c": {"csv": "costs.csv", "column": "c"}, "tax": 0.0, "rounds": 3})
    results = nashlag.run(study_of(game=game, vary={"game.constants.tax": [0, 0.4]}), out="out")
    first = results.actions.query("seed == 0 and player == 0")
    np.testing.assert_allclose(first.equilibrium, [0.6, 0.5], rtol=1e-7)
    assert seen == {("float64", float, int)}
    assert "its search was quick" in Path("out/report.html").read_text()


def test_only_a_thorough_search_of_a_simple_game_asks_for_many_costs():
    def rows_asked(search):
        rows = []
        nashlag.solve(game_of(lambda x: rows.append(len(x)) or firms(x), gradient=None, search=search))
        return sum(rows)

    assert 3 * rows_asked("quick") < rows_asked("full") < 50_000 < rows_asked("thorough")


def test_a_potential_fills_its_gap():
    def potential(x):
        return (x * (np.array(FIRMS["costs"]) - 2)).sum(axis=1) + (x.sum(axis=1) ** 2 + (x ** 2).sum(axis=1)) / 2

    assert_same_runs(nashlag.run(study_of(game=game_of(potential=potential))), nashlag.run(study_of()), rtol=1e-7)


def test_a_simulator_is_never_asked_outside_its_sets():
    least = []

    def costs(x):
        least.append(x.min())
        flows = x.reshape(len(x), 2, 3)
        return (flows * ([1, 5, 9] + flows.sum(axis=1, keepdims=True))).sum(axis=2)

    game = nashlag.Game([{"type": "simplex", "dimension": 3, "total": 1}] * 2, costs)
    results = nashlag.run(study_of(game=game, methods=[{"type": "first-order", "step": {"scale": 100}}]))
    np.testing.assert_allclose(results.actions[["action", "equilibrium"]].T, [[1, 0, 0] * 10] * 2, atol=1e-12)
    assert min(least) == 0


def test_the_search_passes_over_a_boundary_that_has_no_cost(capfd):
    def costs(x):
        return np.array([[a - 0.5 * math.log(a), (b - 0.3) ** 2] for a, b in x])

    solution = nashlag.solve(nashlag.Game([UNIT] * 2, costs))
    np.testing.assert_allclose(solution.equilibrium, [[0.5], [0.3]], atol=1e-8)
    assert capfd.readouterr().err.count("passes over such points") == 1


class Broken(Exception):
    pass


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("when", ["solving", "playing"])
def test_an_exception_comes_back_with_its_traceback(when, threads):
    calls = []

    def simulator(x):
        if when == "solving" or Path("out").exists():
            calls.append(x)
            if len(calls) == 30:
                raise Broken("the pump")
        return firms(x)

    study = study_of(game=game_of(simulator, version=1), seeds=24)
    with pytest.raises(Broken, match="the pump") as raised:
        nashlag.run(study, out="out", threads=threads)
    assert traceback.extract_tb(raised.tb)[-1].name == "simulator"
    assert (nashlag.run(study, out="out", report=False).runs.status == "ok").all()


@pytest.mark.parametrize("keys, message", [
    ({"costs": lambda x: firms(x).T}, r"`costs` .* returned shape \(3, 8\), but \(runs, players\) = \(8, 3\)"),
    ({"costs": lambda x: None}, "returned None, but real numbers"),
    ({"costs": lambda x: firms(x) + 0j}, "but real numbers"),
    ({"gradient": lambda x: x[:, :2]}, r"`gradient` .* shape \(1, 2\), but \(runs, coordinates\) = \(1, 3\)"),
    ({"gradient": lambda x: x}, "`gradient` disagrees"),
    ({"costs": lambda x: firms(x) + x.sum()}, "must depend on that row of actions alone"),
    ({"costs": lambda x, rng=np.random.default_rng(0): rng.normal(firms(x))}, "not on chance"),
    ({"costs": 3}, "costs = 3: must be a function"),
    ({"constants": [1]}, "game: constants = .*must be an object"),
    ({"search": "fast"}, 'game: search = "fast": is not known'),
])
def test_faults_of_the_code_are_named(keys, message):
    with pytest.raises(ValueError, match=message):
        nashlag.solve(game_of(**keys))


def test_arrays_belong_to_the_users_code():
    kept = []

    def costs(x):
        paid = firms(x)
        if len(kept) % 2:
            x[:] = np.nan
        kept.append((x, x.copy()))
        return np.asfortranarray(paid)

    assert_same_runs(nashlag.run(study_of(game=game_of(costs))), nashlag.run(study_of(game=game_of())))
    assert all(np.array_equal(x, copy, equal_nan=True) for x, copy in kept)


def test_a_run_that_diverges_never_reaches_the_function():
    class Wild(nashlag.Method):
        def estimate(self, feedback):
            return np.where(np.c_[self.seeds] == 2, np.nan, feedback.cost)

    game = game_of(lambda x: firms(np.asarray_chkfinite(x)))
    assert list(nashlag.run(study_of(game=game, methods=[Wild])).runs.status) == ["ok", "ok", "failed", "ok", "ok"]


def test_stored_runs_are_reused_only_under_one_version():
    def reused(version):
        study = study_of(game=[game_of(version=version), FIRMS])
        return nashlag.run(study, out="out", report=False).manifest["runs_reused"]

    assert [reused(version) for version in (None, None, "1", "1", "2", None)] == [0, 5, 5, 10, 5, 5]


def test_games_of_one_name_are_kept_apart():
    def games(version):
        return [game_of(lambda x, c=c: firms(x, c), gradient=None, search="quick", version=version) for c in (0.4, 0.8)]

    results = nashlag.run(study_of(game=games(None)))
    assert list(results.cells.game) == ["lambda", "lambda 2"]
    np.testing.assert_allclose(results.actions.groupby("cell").equilibrium.first(), [0.4, 0.3], rtol=1e-7)
    with pytest.raises(ValueError, match="give each a `name`"):
        nashlag.run(study_of(game=games(1)))
    np.testing.assert_allclose(nashlag.solve(game_of(name="cournot")).equilibrium, np.c_[FIRMS_EQUILIBRIUM])


@pytest.mark.parametrize("wrap", [lambda costs: costs, list, lambda costs: [list(row) for row in costs]])
def test_masked_costs_are_refused(wrap):
    game = nashlag.Game([{**UNIT, "lower": [0.01]}], lambda x: wrap(x * x - np.ma.log(x - 0.3)), name="barrier")
    with pytest.raises(ValueError, match='`costs` of the game "barrier" returned masked values'):
        nashlag.solve(game)


def test_a_masked_array_is_taken_only_if_nothing_is_masked():
    game = nashlag.Game([{**UNIT, "lower": [0.31]}], lambda x: x * x - np.ma.log(x - 0.3), search="quick")
    np.testing.assert_allclose(nashlag.solve(game).equilibrium, [[(0.3 + math.sqrt(2.09)) / 2]], rtol=1e-7)
    with pytest.raises(ValueError, match=r"constants.c = .*masked values"):
        nashlag.solve(game_of(constants={"c": np.ma.masked_less([0.2, 0.4, 0.6], 0.3)}))


@pytest.mark.parametrize("gradient", [firms_gradient, None])
def test_a_function_whose_rounding_follows_its_shape_gives_the_same_runs_in_any_batch(gradient):
    def costs(x):
        """The second factor stands for what some machines' matrix products do."""
        return x * (x @ np.ones((3, 3)) + [-1.8, -1.6, -1.4]) * (1 + len(x) * 2e-16)

    def runs(seeds, threads):
        study = study_of(game=game_of(costs, gradient=gradient, search="quick"), seeds=seeds,
                         methods=[{"type": "rpg"}, {"type": "first-order"}])
        return nashlag.run(study, threads=threads).runs.query("seed < 3").reset_index(drop=True)

    assert runs(3, 1).equals(runs(11, 1)) and runs(3, 1).equals(runs(3, 4))


def constants_seen(constants, **keys):
    seen = []

    def costs(x, **given):
        seen[:] = [given]
        return firms(x)

    nashlag.run(study_of(game=game_of(costs, gradient=None, search="quick", constants=constants), iterations=1), **keys)
    return seen[0]


def test_constants_arrive_as_they_were_given():
    given = {"seed": 2**64 - 1, "key": np.int64(2**62 + 1), "vast": -10**30 - 1, "round": 10**18, "whole": 3.0,
             "mixed": [1, "a"], "lossy": [2**60 + 1, 0.5], "ragged": [[1.0], [2, 3]], "keys": {"a": 1.0, "b": [2]},
             "none": None, "flag": True}
    arrays = {"ids": np.array([2**63 + 1, 5], np.uint64), "pairs": np.empty((0, 2), int), "single": np.float32([0.1]),
              "mask": np.array([True, False]), "names": np.array(["a", "bc"])}
    lists = {"indices": [0, 2], "numbers": [1.0, 2], "nobody": [], "rows": [np.arange(2), np.arange(2)]}
    seen = constants_seen(given | arrays | lists | {"neighbours": [np.array([1, 2]), np.array([], int)]})
    assert repr({key: seen[key] for key in given}) == repr(given | {"key": 2**62 + 1})
    for key, array in (arrays | {key: np.array(items, None if items else int) for key, items in lists.items()}).items():
        assert seen[key].dtype == array.dtype and np.array_equal(seen[key], array), key
    assert [part.dtype.kind for part in seen["neighbours"]] == ["i", "i"]


def test_an_override_keeps_a_constants_type_if_it_can():
    constants = {"a": np.uint8([1, 2]), "b": np.uint8([1, 2]), "c": np.uint8([1, 2]), "d": 1}
    changes = {"a.0": 7, "b.0": 0.5, "c": [1, 2, 300], "d": 1.5}
    seen = constants_seen(constants, overrides={"game.constants." + key: value for key, value in changes.items()})
    assert [(seen[key].dtype.name, seen[key].tolist()) for key in "abc"] == [
        ("uint8", [7, 2]), ("float64", [0.5, 2]), ("int64", [1, 2, 300])]
    assert seen["d"] == 1.5


def test_integers_that_round_to_one_double_do_not_share_stored_runs():
    def reused(key):
        game = game_of(lambda x, key: firms(x), gradient=None, search="quick", constants={"key": key}, version=1)
        return nashlag.run(study_of(game=game), out="out", report=False).manifest["runs_reused"]

    assert [reused(2**60 + last) for last in (1, 2, 1)] == [0, 0, 5]


def test_an_edit_of_the_code_or_its_data_is_noticed_under_the_same_version():
    def computed(source, **data):
        names = {"np": np, "__name__": "__main__", **data}
        exec(source, names)
        game = nashlag.Game([UNIT] * 2, names["cost"], search="quick", version=1)
        return nashlag.run(study_of(game=game), out="out", report=False).manifest["runs_computed"]

    helped = "def aim(): return a[0]\ndef cost(x): return (x - aim()) ** 2"
    assert [computed(helped, a=np.array([a])) for a in (0.2, 0.2, 0.8, 0.2)] == [5, 0, 5, 0]
    assert computed("# A remark.\n\n" + helped, a=np.array([0.2])) == 0
    assert computed(helped.replace("a[0]", "a[0] / 2"), a=np.array([0.2])) == 5
    closed = "def make(b): return lambda x: (x - b) ** 2\ncost = make(a)"
    assert [computed(closed, a=a) for a in (0.2, 0.2, 0.8)] == [5, 0, 5]


def test_the_default_search_finds_a_second_equilibrium_in_a_narrow_valley():
    def bump(x):
        return (x - 0.4) ** 2 - 0.5 * np.exp(-((x - [0.8, 0.15]) ** 2).sum(1, keepdims=True) / 0.05 ** 2 / 2)

    found = [np.ravel(point).tolist() for point in nashlag.solve(nashlag.Game([UNIT] * 2, bump)).equilibria]
    np.testing.assert_allclose(sorted(found), [[0.4, 0.4], [0.796, 0.152]], atol=1e-3)


def test_what_rests_on_a_search_is_marked():
    cells = nashlag.run(study_of(game=[game_of(), FIRMS], measures=["nash_gap"])).cells
    assert list(cells.equilibria) == list(cells.best_responses) == ["searched", "proven"]


def test_an_equilibrium_that_appears_under_drift_is_found():
    game = nashlag.Game([{"type": "box", "lower": [-2], "upper": [2]}] * 2,
                        lambda x, u: x * (x / 2 - np.tanh(2 * x[:, ::-1]) - u), constants={"u": 0.9},
                        drift=[{"key": "constants.u", "type": "steps", "values": [0.9] + [0] * 49, "every": 200}])
    study = study_of(game=game, start=-1.8, iterations=1e4, seeds=1, delays=[{"type": "none"}])
    assert nashlag.run(study).runs.distance[0] < 0.02
