"""Python games and methods in mixed populations, under drift and under shared limits."""
import pickle

import numpy as np
import pytest
from support import FIRMS, UNIT, Residual, assert_same_runs, firms, game_of, study_of

import nashlag

CAP = ["sum(x) <= 0.9"]
WAVE = {"type": "sine", "mean": [0.2, 0.4, 0.6], "amplitude": 0.1, "period": 70}


def mixed(*entries):
    return [{"type": "by-player", "each": list(entries)}]


def test_a_python_method_plays_in_a_mix_and_on_its_own_clock():
    def runs(method):
        slow = mixed({"type": method, "every": 2}, {"type": "gold"})
        return nashlag.run(study_of(methods=slow + mixed({"type": method, "awake": 0.5}, {"type": "fixed"})))

    assert_same_runs(runs(Residual), runs("rpg"))


def test_a_parameter_called_every_stays_the_method_s_own():
    class Own(Residual):
        parameters = {"every": 0.5, "repeat": 0.5}

    own = nashlag.run(study_of(methods=mixed({"type": Own, "every": 2.5, "repeat": 7.5})))
    assert_same_runs(own, nashlag.run(study_of()))


@pytest.mark.parametrize("gradient", [{}, {"gradient": None}])
def test_solve_gives_the_prices_of_a_python_game(gradient):
    solution = nashlag.solve(game_of(shared=CAP, **gradient))
    assert np.concatenate(solution.equilibrium) == pytest.approx([0.5, 0.3, 0.1], abs=1e-6)
    assert solution.prices == pytest.approx([0.4], abs=1e-6)
    assert nashlag.solve(FIRMS).prices is None


@pytest.mark.parametrize("law", [WAVE, {"type": "walk", "deviation": 0.01, "lower": 0.1, "upper": 0.7}])
def test_a_python_game_drifts_as_the_built_in_one_does(law):
    def runs(game):
        methods = mixed({"type": "rpg"}, {"type": "rpg"}, {"type": "fixed", "action": 0.1})
        return nashlag.run(study_of(game=game, methods=methods, seeds=2, iterations=60, points_per_decade=1,
                                    actions=False, measures=["nash_gap"])).runs

    own = runs(game_of(constants={"c": [0.2, 0.4, 0.6]}, drift=[{"key": "constants.c", **law}], shared=CAP))
    built_in = runs(FIRMS | {"drift": [{"key": "costs", **law}], "shared": CAP})
    for measure in ("distance", "nash_gap", "violation"):
        assert own[measure].to_numpy() == pytest.approx(built_in[measure].to_numpy(), rel=1e-4, abs=1e-9)


def test_a_python_game_is_asked_only_within_its_sets():
    def guarded(x):
        assert ((x > -1e-9) & (x < 1 + 1e-9)).all()
        return firms(x)

    game = nashlag.Game([UNIT] * 3, guarded, shared=["sum(x) <= 0.5"])
    methods = mixed({"type": "best-response"}, {"type": "fixed", "action": 0}, {"type": "rpg"})
    assert (nashlag.run(study_of(game=game, methods=methods, iterations=20, seeds=2)).runs.status == "ok").all()


def test_a_simulation_shows_the_prices_and_pickles_under_drift():
    game = FIRMS | {"drift": [{"key": "costs", **WAVE}], "shared": CAP}
    simulation = nashlag.Simulation(study_of(game=game))
    simulation.step(77)
    copy = pickle.loads(pickle.dumps(simulation))
    for one in (simulation, copy):
        one.step(100)
    assert simulation.prices[0] > 0 and copy.prices == simulation.prices
    assert copy.measures["distance"] == simulation.measures["distance"]
    excess = np.concatenate(simulation.played).sum() - 0.9
    assert simulation.measures["violation"] == pytest.approx(max(excess, 0))


@pytest.mark.parametrize("method, words", [({"type": "fixed"}, "only in a study"),
                                           ({"type": "rpg", "every": 2}, "every")])
def test_a_player_refuses_what_only_a_study_can_do(method, words):
    with pytest.raises(ValueError, match=words):
        nashlag.Player(UNIT, method)
