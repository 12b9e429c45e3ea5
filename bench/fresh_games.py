#!/usr/bin/env python3
"""Draws six games for the hard league: fresh_games.py SEED FOLDER [PREFIX]. The shipped ones have as their seed the
hash of the commit that fixed the rules of `robust`: fresh-* for the aim "estimate", and later-* for "play". It prints
an entry with drift for each, as in hard-drift.json."""
import json
import pathlib
import sys
from typing import Any

import numpy as np

Json = dict[str, Any]


def rounded(values: Any) -> Any:
    """To four significant digits, as plain numbers."""
    return np.vectorize(lambda value: float(f"{value:.4g}"))(values).tolist()


def sine(key: str, mean: Any, amplitude: Any, rng: np.random.Generator) -> Json:
    return {"key": key, "type": "sine", "mean": mean, "amplitude": rounded(amplitude),
            "period": 1000 * int(rng.integers(10, 40))}


def cournot(rng: np.random.Generator) -> tuple[Json, Json]:
    price, size = 10 ** rng.uniform(0, 3), 10 ** rng.uniform(0, 4)
    game = {"type": "cournot", "intercept": rounded(price), "slope": rounded(price / size / rng.uniform(2, 5)),
            "costs": rounded(price * rng.uniform(0.05, 0.5, 6)), "capacity": rounded(size)}
    return game, sine("intercept", game["intercept"], 0.2 * price, rng)


def oligopoly(rng: np.random.Generator) -> tuple[Json, Json]:
    demand = rng.uniform(2000, 8000)
    game = {"type": "oligopoly", "demand": rounded(demand), "elasticity": rounded(rng.uniform(1.05, 1.5)),
            "scale": 0.2, "costs": rounded(rng.uniform(2, 12, 4)), "beta": rounded(rng.uniform(0.8, 1.2, 4)),
            "lower": 1, "upper": 150}
    return game, sine("demand", game["demand"], 0.3 * demand, rng)


def kelly(rng: np.random.Generator) -> tuple[Json, Json]:
    quantities = rng.uniform(0.4, 1.2, 2)
    game = {"type": "kelly", "gains": rounded(rng.uniform(1.5, 4, 4)), "quantities": rounded(quantities),
            "reserves": rounded(rng.uniform(0.1, 0.5))}
    return game, sine("quantities", game["quantities"], quantities * [0.3, -0.3], rng)


def thermal(rng: np.random.Generator) -> tuple[Json, Json]:
    prices = rng.uniform(1, 3, 3)
    game = {"type": "thermal-random", "buildings": 4, "slots": 3, "seed": int(rng.integers(1, 10**6)),
            "energy_price": rounded(prices)}
    return game, sine("energy_price", game["energy_price"], prices * [0.3, 0, -0.3], rng)


def quadratic(rng: np.random.Generator, players: int, dimension: int, is_ball: bool) -> tuple[Json, Json]:
    """Its condition is 3 to 30, its gradient circles a little, and it is 0 in or near the sets."""
    size, cost = 10 ** rng.uniform(-1, 3), 10 ** rng.uniform(-1, 4)
    count = players * dimension
    axes = np.linalg.qr(rng.normal(size=(count, count)))[0]
    symmetric = axes * np.geomspace(1, 10 ** -rng.uniform(0.5, 1.5), count) @ axes.T
    links = rng.normal(size=(count, count)) * (1 - np.kron(np.eye(players), np.ones((dimension, dimension))))
    rotation = rng.uniform(0, 0.5) * (links - links.T) / np.sqrt(2 * count)
    matrix = ((symmetric + symmetric.T) / 2 + rotation) * cost / size**2
    offset = -matrix @ (size * rng.uniform(-1.2, 1.2, count))
    ball = {"type": "ball", "centre": [0] * dimension, "radius": rounded(size)}
    box = {"type": "box", "lower": rounded([-size] * dimension), "upper": rounded([size] * dimension)}
    game = {"type": "quadratic", "matrix": rounded(matrix), "offset": rounded(offset),
            "sets": [ball if is_ball else box] * players}
    return game, sine("offset", game["offset"], matrix @ (size * rng.uniform(-0.3, 0.3, count)), rng)


def main() -> None:
    seed, folder = sys.argv[1], pathlib.Path(sys.argv[2])
    prefix = sys.argv[3] if len(sys.argv) > 3 else "fresh"
    rng = np.random.default_rng(int(seed, 16))
    drawn = {"cournot": cournot(rng), "oligopoly": oligopoly(rng), "kelly": kelly(rng), "thermal": thermal(rng),
             "boxes": quadratic(rng, 4, 2, False), "balls": quadratic(rng, 4, 2, True)}
    for name, (game, drift) in drawn.items():
        keys = ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in game.items())
        (folder / f"{prefix}-{name}.json").write_text(
            f"// Drawn by bench/fresh_games.py, with the seed {seed}.\n{{\n{keys}\n}}\n")
        print(json.dumps({"file": f"../games/{prefix}-{name}.json", "drift": [drift]}))


if __name__ == "__main__":
    main()
