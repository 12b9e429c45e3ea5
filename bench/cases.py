"""The studies that several benchmarks share, and what each gives back."""
from typing import NamedTuple

from timing import GAMES, Json

SQUARE_ROOT: Json = {"type": "power", "scale": 5, "exponent": 0.5}
UNIFORM: Json = {"type": "uniform", "max": 1000}
DUOPOLY: Json = {"type": "cournot", "intercept": 2, "slope": 1, "costs": [0.2, 0.4], "capacity": 1}
SINGLE_LOSSES: dict[str, Json] = {"the gap": {"measures": ["nash_gap"]}, "the regret": {"measures": ["regret"]},
                                  "a coarse regret": {"measures": ["regret"], "points_per_decade": 1}}


class Figure(NamedTuple):
    name: str
    value: float
    detail: str = ""


def thermal(iterations: float, method: str = "rpg", delay: Json = SQUARE_ROOT, seeds: int = 16,
            game: str = "thermal20", step: float = 1) -> Json:
    return {"game": str(GAMES / f"{game}.json"), "iterations": int(iterations), "seeds": seeds,
            "methods": [{"type": method, "step": {"scale": step}}], "delays": [delay]}
