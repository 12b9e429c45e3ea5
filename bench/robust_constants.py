#!/usr/bin/env python3
"""Varies the constants of `robust` one at a time, on the games that it was developed on:

    cmake --build build --target nashlag_robust_constants && bench/robust_constants.py

For each study of the hard league, it prints the geometric mean of the distances over that with the shipped
constants. So a number below 1 speaks for the change. Distances below 1e-6 count as 1e-6."""
import csv
import json
import pathlib
import statistics
import subprocess
import tempfile
from collections import defaultdict
from typing import Any

ROOT = pathlib.Path(__file__).resolve().parent.parent
STUDIES = ROOT / "experiments" / "studies"
TRIED: dict[str, list[float]] = {
    "margin": [2, 4.5], "rate": [0.2, 0.5], "agreement": [0.3, 0.7], "optimism": [1, 2],
    "relaxation": [0.6, 1], "longest_window": [1 / 64, 1 / 16], "width": [60, 600], "resolution": [1e-7, 1e-5]}
CHANGES: list[dict[str, float]] = [{}, *({name: value} for name, values in TRIED.items() for value in values)]


def entry(name: str, change: dict[str, float]) -> dict[str, Any]:
    method: dict[str, Any] = {"type": "robust-trial", "aim": "estimate" if name == "estimate" else "play", **change}
    return {"type": "by-player", "each": [method, method | {"every": 3}]} if name == "clocks" else method


def games_of(name: str) -> list[Any]:
    """The fresh and the later games judge the constants, so they must not help to choose them."""
    if name == "exact":
        return [f"../games/{game}.json" for game in ["log-utility", "fused-kink", "skew", "thermal6"]]
    games = json.loads((STUDIES / f"hard-{'fixed' if name == 'clocks' else name}.json").read_text())["game"]
    return [game for game in games if not any(prefix in json.dumps(game) for prefix in ("fresh-", "later-"))]


def mean_distances(name: str, folder: str) -> list[float]:
    measure = "base_distance" if name == "estimate" else "distance_tail"
    keys = {"game": games_of(name), "seeds": 8 if name in ("noise", "estimate") else 1, "measures": [measure],
            "methods": [entry(name, change) | {"label": str(n)} for n, change in enumerate(CHANGES)],
            "tune": None, "claims": None, "figures": None, "tables": None}
    sets = [word for key, value in keys.items() for word in ["--set", f"{key}={json.dumps(value)}"]]
    subprocess.run([ROOT / "build/bench/nashlag_robust_constants", "run", STUDIES / f"hard-{name}.json",
                    "--no-report", "--out", f"{folder}/{name}", *sets], check=True, capture_output=True)
    distances = defaultdict(list)
    with open(f"{folder}/{name}/runs.csv") as runs:
        for run in csv.DictReader(runs):
            distances[int(run["method"])].append(max(float(run[measure] or "inf"), 1e-6))
    return [statistics.geometric_mean(distances[n]) for n in range(len(CHANGES))]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        means = {name: mean_distances(name, folder)
                 for name in ["noise", "estimate", "drift", "clocks", "delays", "exact"]}
    print(f"{'':24}", *(f"{name:>8}" for name in means))
    for n, change in enumerate(CHANGES[1:], 1):
        label = " ".join(f"{name} {value:g}" for name, value in change.items())
        print(f"{label:24}", *(f"{values[n] / values[0]:8.2f}" for values in means.values()))


if __name__ == "__main__":
    main()
