"""The Nash gap, the regret and the social cost of games that are Python functions."""
import math

import numpy as np
import pytest

import nashlag
from support import FIRMS, UNIT, game_of, study_of

LOSSES = ["nash_gap", "base_nash_gap", "regret", "social_cost", "nash_gap_tail"]


@pytest.mark.parametrize("keys", [{}, {"gradient": None, "search": "quick"}])
def test_the_losses_are_those_of_the_same_game_built_in(keys):
    ours, built_in = (nashlag.run(study_of(game=game, measures=LOSSES, seeds=2), quiet=True, report=False)
                      for game in (game_of(**keys), FIRMS))
    assert np.allclose(ours.runs[LOSSES], built_in.runs[LOSSES], rtol=0, atol=1e-9)
    by_player = ["base_nash_gap", "regret"]
    assert np.allclose(ours.players[by_player], built_in.players[by_player], rtol=0, atol=1e-9)


def test_a_best_response_passes_over_a_boundary_that_raises():
    def entropy(x):
        if (x <= 0).any():
            raise ValueError("math domain error")
        return x * (np.log(x) + 1)

    game = nashlag.Game([UNIT] * 2, entropy)
    results = nashlag.run(study_of(game=game, iterations=600, seeds=1, measures=["base_nash_gap"]), quiet=True,
                          report=False)
    gaps = entropy(results.actions.action) + math.exp(-2)
    assert np.allclose(results.players.base_nash_gap, gaps, rtol=0, atol=1e-9)


def test_solve_gives_the_certificate_and_the_social_optimum():
    built_in, own = nashlag.solve(FIRMS), nashlag.solve(game_of())
    assert (built_in.certificate, built_in.complete) == ("proven", True)
    assert (own.certificate, own.complete) == ("searched", False)
    for solution in (built_in, own):
        assert solution.social_cost == pytest.approx(-0.56)
        assert solution.least_social_cost == pytest.approx(-0.81)
        assert np.allclose(np.concatenate(solution.social_optimum), [0.9, 0, 0], atol=1e-5)


def test_a_constant_of_1e8_does_not_stop_a_game_without_a_gradient():
    game = nashlag.Game([UNIT] * 2, lambda x: 1e8 + (x - 0.3) ** 2 + 0.2 * x * x[:, ::-1])
    solution = nashlag.solve(game)
    assert len(solution.equilibria) == 1
    assert np.allclose(np.concatenate(solution.equilibrium), 0.6 / 2.2, rtol=0, atol=1e-5)


def test_a_stepped_run_gives_its_losses_so_far():
    study = study_of(measures=["regret", "distance_tail"], seeds=1)
    simulation = nashlag.Simulation(study)
    simulation.step(100)
    assert simulation.measures["regret"] > 0 and math.isnan(simulation.measures["distance_tail"])
    simulation.step(100)
    whole = nashlag.run(study, quiet=True, report=False).runs.iloc[0]
    assert (simulation.measures["regret"], simulation.measures["distance_tail"]) == (whole.regret, whole.distance_tail)
