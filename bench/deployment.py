"""What mixed methods, own clocks, drift and shared limits add to the base."""
import json
from pathlib import Path
from typing import Iterator

from cases import SQUARE_ROOT, UNIFORM, Figure, thermal
from timing import Json, Timer

PRICES = [1.0, 1.6, 3.0, 2.0]
DRIFTS: dict[str, Json] = {
    "a wave": {"type": "sine", "mean": PRICES, "amplitude": 0.3, "period": 1e5},
    "steps": {"type": "steps", "values": [PRICES, PRICES[::-1], PRICES[1:] + PRICES[:1]], "every": 1e5},
    "a random walk": {"type": "walk", "deviation": 1e-3, "lower": 0.5, "upper": 4}}
FEEDER = "[sum(x[j][t] for j in range(N)) <= 50 for t in range(4)]"


def with_game_keys(study: Json, keys: Json) -> Json:
    return study | {"game": json.loads(Path(study["game"]).read_text()) | keys}


def deployment_figures(timer: Timer, length: float) -> Iterator[Figure]:
    def ratio(study: Json, plain: Json) -> float:
        changed, unchanged = timer.in_turns((timer.program, study), (timer.program, plain))
        return changed / unchanged

    for name, delay in (("one delay", SQUARE_ROOT), ("random delays", UNIFORM)):
        alone = [thermal(length, method, delay, seeds=8) for method in ("rpg", "gold")]
        mixed = alone[0] | {"methods": [{"type": "by-player", "each": [study["methods"][0] for study in alone]}]}
        yield Figure(f"rpg and gold mixed, {name}, over the slower", ratio(mixed, max(alone, key=timer.seconds)))
    base = thermal(length, seeds=8)
    for name, drift in DRIFTS.items():
        drifting = with_game_keys(base, {"drift": [{"key": "energy_price"} | drift]})
        yield Figure(f"prices that follow {name}, over the base", ratio(drifting, base))
    walk = {"key": "peak_price", "type": "walk", "deviation": 1, "lower": 2000, "upper": 6000}
    yield Figure("a peak price that walks, over the base", ratio(with_game_keys(base, {"drift": [walk]}), base))
    yield Figure("a shared limit per slot, over the base", ratio(with_game_keys(base, {"shared": [FEEDER]}), base))
    brief = thermal(length / 10, seeds=8)
    for key, value in (("every", 2), ("awake", 0.5)):
        clocked = brief | {"methods": [brief["methods"][0] | {key: value}]}
        yield Figure(f"a tenth as long with {key} {value}, over none", ratio(clocked, brief))
