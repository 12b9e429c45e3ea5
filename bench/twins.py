#!/usr/bin/env python3
"""How often a method gets a verdict against its own twin, which is searched with other axes, starts or limits. None of
these games and methods was used to choose the constants of a search's margin."""
import argparse
from pathlib import Path
from typing import Any

from tuning import Study, game_in, run

NARROW = {"search": [1000, 1000.001], "scale": "linear"}
TWINS: dict[str, dict[str, Any]] = {
    "an idle axis": {"step": {"offset": NARROW}},
    "a low start": {"step": {"scale": [1e-4]}, "radius": {"scale": [1e-3]}},
    "a high start": {"step": {"scale": [1e3]}},
    "wide limits": {"step": {"scale": {"search": [1e-8, 1e8]}}, "radius": {"scale": {"search": [1e-6, 1e6]}}},
}
GAMES = ["cournot", "contest", "ring", "corner"]
METHODS = ["omd", "two-point", "rpg-anchored"]


def study_of(game: str, method: str, budget: int, trial: int) -> Study:
    """A twin that is less than twice as far would be found to lead, if its distance were halved."""
    twins = {"measure": "distance_tail", "each": "method", "of": {"method": list(TWINS)}, "over": {"method": method}}
    return {"game": game_in(game, 1, 1), "iterations": 5e3, "seeds": {"from": 100 * trial, "to": 100 * trial + 3},
            "noise": 0.003 * (trial % 2), "delays": [{"type": "uniform", "max": 20}], "points_per_decade": 1,
            "actions": False, "tune": {"budget": budget, "by": "distance_tail"},
            "methods": [{"type": method}, *({"type": method, "label": label} | keys for label, keys in TWINS.items())],
            "claims": [twins | {"says": "nearer", "below": 1}, twins | {"says": "lead", "below": 2}]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=Path("build/nashlag"))
    program = parser.parse_args().program
    for budget in (12, 24, 60, 120):
        claims = [claim for game in GAMES for method in METHODS for trial in range(2)
                  for claim in run(program, study_of(game, method, budget, trial), "claims.csv")]
        false = sum(claim["claim"].startswith("nearer") and claim["verdict"] != "inconclusive" for claim in claims)
        found = sum(claim["claim"].startswith("lead") and claim["verdict"] == "holds" for claim in claims)
        print(f"budget {budget:3}: of {len(claims) // 2} twins, {false} get a false verdict, and a lead of 2 times is "
              f"found for {found}", flush=True)


if __name__ == "__main__":
    main()
