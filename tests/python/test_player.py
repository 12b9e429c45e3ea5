import copy
import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from support import ROOT, UNIT, Centred, Residual, firms, program, study_of

import nashlag

METHODS = ["rpg", "gold", "rpg-tracking", "omd", "rmd", "barrier", "rpg-anchored", "orthogonal", "robust", "spsa",
           "extremum-seeking", "gaussian"]
SQUARE = {"type": "box", "lower": np.zeros(2), "upper": np.ones(2)}


def play_late(player, waiting, steps):
    """Costs come late and out of order, and some never."""
    actions = []
    for _ in range(steps):
        ticket, action = player.ask()
        actions.append(action)
        waiting.append((ticket, ((action - 0.3) ** 2).sum()))
        if len(waiting) > 4:
            ticket, cost = waiting.pop(ticket % 3)
            player.tell(ticket, cost) if ticket % 11 else player.abandon(ticket)
    return np.array(actions)


@pytest.mark.parametrize("method", METHODS)
def test_players_follow_the_trace(method):
    entry = {"type": method, "feedback": "oldest"}
    study = study_of(iterations=60, seeds=[7], methods=[entry], delays=[{"type": "none"}])
    steps = [json.loads(line) for line in program("trace", "study", study=study).stdout.splitlines()[1:]]
    assert len(steps) == 60
    players = [nashlag.Player(set=UNIT, method=entry, seed=7, index=i, dimensions=np.ones(3, int)) for i in range(3)]
    for step in steps:
        tickets, actions = zip(*(player.ask() for player in players))
        assert set(tickets) == {step["k"]}
        np.testing.assert_allclose(actions, step["played"], rtol=1e-9)
        for player, cost in zip(players, firms(np.array(actions).T)[0]):
            player.tell(step["k"], cost)
    np.testing.assert_allclose([player.position for player in players], steps[-1]["x"], rtol=1e-9)


@pytest.mark.parametrize("method", [*METHODS, {"type": Centred, "rate": 0.3}])
@pytest.mark.parametrize("duplicate", [lambda player: pickle.loads(pickle.dumps(player)), copy.copy])
def test_a_copy_goes_on_to_the_bit(method, duplicate):
    player, waiting = nashlag.Player(SQUARE, method, index=1, dimensions=[1, 2], start=0.4), []
    play_late(player, waiting, 50)
    twin = duplicate(duplicate(player))
    assert np.array_equal(play_late(player, list(waiting), 300), play_late(twin, waiting, 300))
    assert (player.position != 0.4).all()


def test_a_stored_pickle_still_opens():
    stored, waiting = pickle.loads((ROOT / "tests/data/player-1.pickle").read_bytes())
    player = nashlag.Player(SQUARE, "rpg-tracking", seed=3)
    assert np.array_equal(play_late(player, [], 40)[20:], play_late(stored, waiting, 20))


def test_a_stored_robust_player_goes_on_as_it_was_also_after_another_pickle():
    def play(player, steps):
        actions = []
        for _ in range(steps):
            ticket, action = player.ask()
            actions.append(action.tolist())
            player.tell(ticket, ((action - 0.3) ** 2).sum() + 0.02 * (ticket * ticket * 7919 % 101 - 50) / 50)
        return actions[-20:]

    stored, later = pickle.loads((ROOT / "tests/data/player-2-robust.pickle").read_bytes())
    play(stored, 100)
    assert play(pickle.loads(pickle.dumps(stored)), 500) == later
    assert play(nashlag.Player(SQUARE, {"type": "robust", "aim": "estimate"}, dimensions=[2]), 900) == later
    assert play(nashlag.Player(SQUARE, "robust", dimensions=[2]), 900) != later


def test_a_class_plays_as_the_built_in_method_does():
    ours, theirs = (play_late(nashlag.Player(SQUARE, method), [], 80) for method in (Residual, "rpg"))
    assert np.array_equal(ours, theirs)


@pytest.mark.parametrize("arguments, message", [
    ({"method": "two-point"}, "cannot run as a Player"),
    ({"method": "orthogonal"}, "dimensions"),
    ({"method": "rgp"}, 'did you mean "rpg"'),
    ({"method": {"type": "rpg", "step": {"scale": [1, 2]}}}, "no grid"),
    ({"set": {**UNIT, "upper": [-1]}}, "Player: set"),
    ({"index": -1}, "Player: index = -1: must be a whole number"),
    ({"start": [2]}, "start must be a point of the set"),
    ({"dimensions": [2]}, "equal to the dimension of its set"),
])
def test_bad_options_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        nashlag.Player(**{"set": UNIT, **arguments})


def test_a_bad_ticket_or_cost_changes_nothing():
    player = nashlag.Player(UNIT)
    player.tell(np.int64(player.ask()[0]), np.array([0.5], np.float32))
    player.abandon(np.array(player.ask()[0]))
    ticket, _ = player.ask()
    before = pickle.dumps(player)
    for bad, cost, message in [(1, 0, "already reported"), (9, 0, "never issued"), (-1, 0, "never issued"),
                               ("2", 0, "never issued"), (ticket, np.nan, "must be finite"),
                               (ticket, [1, 2], "must be one number"), (ticket, None, "must be one number"),
                               (ticket, np.ma.masked, "masked"), (np.ma.array([3], mask=True), 0, "never issued")]:
        with pytest.raises(ValueError, match=message):
            player.tell(bad, cost)
    assert pickle.dumps(player) == before


def test_an_iteration_whose_play_raises_is_abandoned():
    class Faulty(Residual):
        def play(self, now, direction):
            return super().play(now, direction) + 0 / (now.k - 2)

    player = nashlag.Player(UNIT, Faulty)
    player.ask()
    with pytest.raises(ZeroDivisionError):
        player.ask()
    assert player.ask()[0] == 3
    with pytest.raises(ValueError, match="abandoned"):
        player.tell(2, 0)


def test_threads_may_share_a_player():
    player = nashlag.Player(SQUARE, Centred)

    def turn(_):
        ticket, action = player.ask()
        player.tell(ticket, action.sum())
        return ticket

    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(turn, range(2000))) == list(range(1, 2001))


class Smoothed(Residual):
    """Its state lies in a slot, and behind bound methods."""

    __slots__ = ("mean",)

    def start(self, position):
        self.mean = np.zeros_like(position)
        self.rule, self.nearest = self.smooth, self.project
        self.rng = np.random.default_rng(0)
        self.draw = self.rng.uniform

    def smooth(self, estimate):
        self.mean = (self.mean + estimate) / 2
        return self.mean

    def estimate(self, feedback):
        return self.rule(super().estimate(feedback)) * (self.draw() + self.rng.uniform()) + self.nearest(self.mean)


@pytest.mark.parametrize("duplicate", [lambda player: pickle.loads(pickle.dumps(player)), copy.copy, copy.deepcopy])
def test_a_copy_keeps_slots_and_bound_methods(duplicate):
    player, waiting = nashlag.Player(SQUARE, Smoothed), []
    play_late(player, waiting, 50)
    twin = duplicate(duplicate(player))
    assert np.array_equal(play_late(player, list(waiting), 100), play_late(twin, waiting, 100))


def test_a_player_of_a_local_class_can_be_copied():
    class Local(Centred):
        def start(self, position):
            super().start(position)
            self.halve = lambda value: value / 2

    player, waiting = nashlag.Player(SQUARE, Local), []
    play_late(player, waiting, 20)
    twin = copy.deepcopy(player)
    assert np.array_equal(play_late(player, list(waiting), 20), play_late(twin, waiting, 20))


def test_a_stored_pickle_of_a_method_in_python_still_opens():
    stored, waiting = pickle.loads((ROOT / "tests/data/player-1-own-method.pickle").read_bytes())
    player = nashlag.Player(SQUARE, Centred, seed=3)
    assert np.array_equal(play_late(player, [], 40)[20:], play_late(stored, waiting, 20))
