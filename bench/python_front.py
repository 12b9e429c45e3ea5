"""What the Python package costs, beside the command line and the Numba peer."""
import subprocess
import sys
import tempfile
import timeit
import warnings
from typing import Iterator

import nashlag
import numpy as np
import numpy.typing as npt

from cases import SINGLE_LOSSES, Figure, thermal
from timing import Json, Timer

Array = npt.NDArray[np.float64]


class Estimate(nashlag.Method):
    """rpg as it is written in C++, with the engine's perturbation and step."""

    signal = "residual"

    def estimate(self, feedback: nashlag.Feedback) -> Array:
        return self.n * feedback.cost / feedback.radius * feedback.direction


class Whole(Estimate):
    """rpg with all three of its formulas in NumPy."""

    def play(self, now: nashlag.Round, direction: Array) -> Array:
        return now.position + now.radius * ((self.centre - now.position) / self.inner_radius + direction)

    def update(self, now: nashlag.Round, gradient: Array, arrived: npt.NDArray[np.bool_]) -> Array:
        return now.position - now.step * gradient


def call_seconds(study: Json) -> float:
    """Of `run`, with the table of runs read."""
    with tempfile.TemporaryDirectory() as out, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return timeit.timeit(lambda: nashlag.run(study, out, threads=1, report=False, quiet=True).runs, number=1)


def front_figures(timer: Timer, length: float) -> Iterator[Figure]:
    call_seconds(thermal(1))
    sweep = thermal(length / 1000, seeds=100) | {"methods": [{"type": "rpg", "step": {"scale": {"from": 1, "to": 50}}}]}
    for name, study in [("long runs", thermal(length / 2)), ("5000 short runs", sweep)]:
        # In turns, since the difference is finer than the machine's drift.
        pairs = [(call_seconds(study), timer.run_once(study).seconds) for _ in range(3 * timer.repeats)]
        ours, program = np.min(pairs, axis=0)
        yield Figure(f"Python over the command line: {name}", ours / program,
                     f"{ours:.2f} s against {program:.2f} s")
    for modules in ("nashlag", "nashlag, pandas"):
        start = timeit.repeat(lambda: subprocess.run([sys.executable, "-c", f"import {modules}"], check=True), number=1)
        yield Figure(f"seconds to start and import {modules}", min(start))


def method_figures(timer: Timer, length: float) -> Iterator[Figure]:
    iterations = length / 10
    peer = 1e9 * timer.peer_seconds(thermal(iterations)) / iterations
    for name, method, seeds in [("estimate", Estimate, 16), ("all formulas", Whole, 16), ("a single run", Estimate, 1)]:
        study = thermal(iterations, seeds=seeds) | {"methods": [method]}
        ours = 1e9 * min(call_seconds(study) for _ in range(timer.repeats)) / iterations / seeds
        yield Figure(f"peer over rpg in Python: {name}", peer / ours,
                     f"{peer:.0f} ns against {ours:.0f} ns")


def game_figures(length: float) -> Iterator[Figure]:
    def costs(x: Array) -> Array:
        """Six firms that each supply four markets."""
        supply = x.reshape(len(x), 6, 4)
        return np.asarray((supply * (supply.sum(axis=1, keepdims=True) + supply / 2 - 2)).sum(axis=2))

    game = nashlag.Game(sets=[{"type": "box", "lower": [0] * 4, "upper": [1] * 4}] * 6, costs=costs)
    study = thermal(length / 50, seeds=8) | {"game": game}
    variants: dict[str, Json] = {"no loss": {}, **SINGLE_LOSSES}
    for name, keys in variants.items():
        yield Figure(f"seconds for a game in Python: {name}", call_seconds(study | keys))


def search_figures() -> Iterator[Figure]:
    def cournot(x: Array) -> Array:
        return np.asarray(x * (np.linspace(0.2, 0.4, x.shape[1]) - 2 + x.sum(axis=1, keepdims=True)))

    def contest(x: Array) -> Array:
        return np.asarray(x - x / x.sum(axis=1, keepdims=True))

    def auction(x: Array) -> Array:
        """Each player bids for three goods."""
        bids = x.reshape(len(x), -1, 3)
        return np.asarray((bids - np.array([1, 2, 3]) * bids / (0.1 + bids.sum(axis=1, keepdims=True))).sum(axis=2))

    for costs, players, size in [(cournot, 10, 1), (contest, 4, 1), (auction, 4, 3), (auction, 8, 3)]:
        rows: list[int] = []

        def counted(x: Array) -> Array:
            rows.append(len(x))
            return costs(x)

        nashlag.solve(nashlag.Game([{"type": "box", "lower": [0.001] * size, "upper": [1] * size}] * players, counted))
        yield Figure(f"thousand rows to solve: {costs.__name__}, {players}x{size}", sum(rows) / 1000)


def player_figures(length: float) -> Iterator[Figure]:
    turns = int(length / 10)
    for name, method in {"rpg": "rpg", "orthogonal": "orthogonal", "rpg in Python": Estimate}.items():
        player = nashlag.Player({"type": "box", "lower": [0] * 4, "upper": [1] * 4}, {"type": method},
                                dimensions=[4] * 20)
        asking = telling = 0.0
        for _ in range(turns // 100):
            begun = timeit.default_timer()
            asked = [player.ask() for _ in range(100)]
            asking += timeit.default_timer() - begun
            costs = [(ticket, float(action @ action)) for ticket, action in asked]
            begun = timeit.default_timer()
            for ticket, cost in costs:
                player.tell(ticket, cost)
            telling += timeit.default_timer() - begun
        yield Figure(f"microseconds to ask: {name}", 1e6 * asking / turns)
        yield Figure(f"microseconds to tell: {name}", 1e6 * telling / turns)


def python_figures(timer: Timer, length: float) -> Iterator[Figure]:
    yield from front_figures(timer.on_each_target()[-1], length)
    yield from method_figures(timer, length)
    yield from game_figures(length)
    yield from search_figures()
    yield from player_figures(length)
