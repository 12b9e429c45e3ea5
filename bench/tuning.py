#!/usr/bin/env python3
"""How near a search with a budget comes to the best of a dense grid around its choice, in many units."""
from __future__ import annotations

import argparse
import csv
import json
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import Any

Study = dict[str, Any]

# In each cost, y is the action in plain units. Each game is its players, their box and that cost.
GAMES = {
    "cournot": (4, 0, 1, "y(i) * (0.1 + 0.1 * i - 2 + sum(y(j) for j in range(N)))"),
    "contest": (3, 0.01, 1, "(1 + 0.25 * i) * y(i) - y(i) / sum(y(j) for j in range(N))"),
    "ring": (5, -1, 2, "(1 + i) * (y(i) - 0.4)**2 + 0.8 * y(i) * y((i + 1) % N) + y(i)**4"),
    "corner": (3, 0, 1, "(y(i) + 0.3 - 0.5 * i)**2 + 0.2 * y(i) * y((i + 1) % N)"),
    "loose": (3, 0, 1000, "y(i) * (0.1 * i - 2 + sum(y(j) for j in range(N)))"),
}
# Those of an action and of a cost.
UNITS = [(1, 1), (1e-6, 1e-6), (1e6, 1e6), (1e-6, 1e6), (1e6, 1e-6), (37, 0.004)]
METHODS = ["rpg", "gold", "rpg-tracking", "two-point"]


def game_in(name: str, action: float, cost: float) -> Study:
    players, lower, upper, formula = GAMES[name]
    for index in ("i", "j", "(i + 1) % N"):
        formula = formula.replace(f"y({index})", f"(x[{index}] / a)")
    return {"type": "formula", "players": players, "constants": {"a": action, "c": cost}, "cost": f"c * ({formula})",
            "sets": {"type": "box", "lower": [lower * action], "upper": [upper * action]}}


def run(program: Path, study: Study, table: str) -> list[dict[str, str]]:
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "study.json")).write_text(json.dumps(study))
        subprocess.run([program, "run", file, "--out", Path(folder, "out"), "--no-report"], check=True,
                       capture_output=True)
        return list(csv.DictReader(Path(folder, "out", table).read_text().splitlines()))


def shortfall(program: Path, study: Study, method: str, measure: str) -> float:
    """The median of the search's choice over the least of a 25 x 25 grid, a decade to each side, on the same seeds."""
    def score(cell: dict[str, str]) -> float:
        return float(cell[measure + "_median"]) if cell["runs_ok"] == str(study["seeds"]) else float("inf")

    tune = {"budget": 60, "seeds": 1, "by": measure}
    chosen = min(run(program, study | {"methods": [{"type": method}], "tune": tune}, "cells.csv"), key=score)
    around = {key: {"scale": [float(chosen[key + ".scale"]) * 10**(j / 12) for j in range(-12, 13)]}
              for key in ("step", "radius")}
    dense = {"type": method, "step": around["step"], "radius": around["radius"] | {"max": float(chosen["radius.max"])}}
    cells = run(program, study | {"methods": [dense], "measures": [measure]}, "cells.csv")
    return score(chosen) / min(map(score, cells))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=Path("build/nashlag"))
    parser.add_argument("--measure", default="distance_tail", help="what is tuned for")
    arguments = parser.parse_args()
    ratios = []
    for game in GAMES:
        for method in METHODS:
            row = []
            for number, (action, cost) in enumerate(UNITS):
                study = {"game": game_in(game, action, cost), "iterations": 5e3, "seeds": 4, "actions": False,
                         "delays": [{"type": "uniform", "max": 20}], "noise": 0.003 * cost * (number % 2),
                         "points_per_decade": 1}
                row.append(shortfall(arguments.program, study, method, arguments.measure))
            print(f"{game:8} {method:13}", *(f"{ratio:6.3f}" for ratio in row), flush=True)
            ratios += row
    print(f"median {statistics.median(ratios):.2f}, worst {max(ratios):.2f}; "
          f"{sum(ratio <= 1.5 for ratio in ratios)} of {len(ratios)} are within 1.5")


if __name__ == "__main__":
    main()
