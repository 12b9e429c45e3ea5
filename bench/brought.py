"""What users bring, each a step away from the base: `rpg` on thermal20 with 5k^0.5."""
import json
import random
from typing import Iterator

from cases import UNIFORM, Figure, thermal
from timing import GAMES, Json, Timer

CONSTANT: Json = {"type": "constant", "value": 1000}
PARETO: Json = {"type": "pareto", "scale": 100, "shape": 1.5}
THERMAL: Json = json.loads((GAMES / "thermal20.json").read_text())
SLOTS = len(THERMAL["energy_price"])


def as_polytope(building: Json) -> Json:
    rows, bounds = [], []
    slots = range(len(building["y_min"]))
    for t in slots:
        unit = [float(s == t) for s in slots]
        response = [building["c"] * building["b"] * building["a"] ** (t - s) * (s <= t) for s in slots]
        drift = building["c"] * building["r0"] * building["a"] ** (t + 1)
        for row, low, high in [(unit, 0, building["x_max"]),
                               (response, building["y_min"][t] - drift, building["y_max"][t] - drift)]:
            rows += [row, [-entry for entry in row]]
            bounds += [high, -low]
    return {"type": "polytope", "rows": rows, "bounds": bounds, "ball": building["ball"]}


def as_box(building: Json) -> Json:
    slots = len(building["y_min"])
    return {"type": "box", "lower": [0] * slots, "upper": [building["x_max"]] * slots, "ball": building["ball"]}


def quadratic(sets: list[Json], game: Json = THERMAL) -> Json:
    """Dense, and with a thermal game's prices, which press every player into a corner of its set."""
    size = len(game["energy_price"]) * len(sets)
    draw = random.Random(0)
    lower = [[draw.uniform(-0.01, 0.01) for _ in range(i)] + [0.3] for i in range(size)]
    return {"type": "quadratic", "sets": sets, "offset": game["energy_price"] * len(sets),
            "matrix": [[lower[max(i, j)][min(i, j)] for j in range(size)] for i in range(size)]}


def thermal_formula() -> Json:
    def peak(members: str) -> str:
        return f"log(sum(exp(C * sum(x[j][t] for j in {members})) for t in range({SLOTS}))) / C"

    buildings = THERMAL["buildings"]
    weight = "prod((m + 1) / (N - m) for m in range(len(c))) / len(c)"
    return {"type": "formula", "sets": [as_polytope(building) for building in buildings],
            "constants": {"price": THERMAL["energy_price"], "peak": THERMAL["peak_price"], "C": THERMAL["smoothing"],
                          "cliques": THERMAL["cliques"], "weights": [building["lambda"] for building in buildings]},
            "cost": f"sum(price[t] * x[i][t] + weights[i][t] * x[i][t] ** 2 for t in range({SLOTS})) + sum("
                    f"peak * {weight} * ({peak('c')} - {peak('c if j != i')}) for c in cliques if i in c)"}


def brought_studies(length: float) -> dict[str, Json]:
    base = thermal(length, seeds=8)
    return {
        "base": base,
        "uniform 1000": base | {"delays": [UNIFORM]},
        # Runs with two delays cannot share a queue.
        "uniform 1000 in calendars": base | {"seeds": 4, "delays": [UNIFORM, UNIFORM | {"max": 999.999}]},
        "constant 1000": base | {"delays": [CONSTANT]},
        # Equal entries would be read as one shared delay, and use the ring. These differ, but arrive together.
        "constant 1000 in a batch queue": base | {
            "delays": [{"type": "by-player", "each": [CONSTANT, CONSTANT | {"value": 999.999}]}]},
        "pareto": base | {"delays": [PARETO]},
        "all under uniform 1000": base | {"delays": [UNIFORM], "methods": [{"type": "rpg", "feedback": "all"}]},
        "quadratic on boxes": base | {"game": quadratic([as_box(b) for b in THERMAL["buildings"]])},
        "quadratic on polytopes": base | {"game": quadratic([as_polytope(b) for b in THERMAL["buildings"]])},
        "formula on polytopes": base | {"game": thermal_formula()}}


def brought_figures(timer: Timer, length: float) -> Iterator[Figure]:
    studies = brought_studies(max(length / 4, 2e4))
    per_run = 1e9 / studies["base"]["iterations"] / studies["base"]["seeds"]

    def figure(name: str, seconds: tuple[float, float]) -> Figure:
        return Figure(name, seconds[0] / seconds[1],
                      f"{seconds[0] * per_run:.0f} ns against {seconds[1] * per_run:.0f} ns")

    if timer.release:
        for name in ("base", "uniform 1000"):
            yield figure(f"the release over now: {name}",
                         timer.in_turns((timer.release, studies[name]), (timer.program, studies[name])))
    for slower, chosen in [("uniform 1000 in calendars", "uniform 1000"),
                           ("constant 1000 in a batch queue", "constant 1000")]:
        yield figure(f"{slower}, over as run",
                     timer.in_turns((timer.program, studies[slower]), (timer.program, studies[chosen])))
    for name, other in [("uniform 1000", "base"), ("pareto", "base"), ("all under uniform 1000", "base"),
                        ("quadratic on polytopes", "quadratic on boxes"), ("formula on polytopes", "base")]:
        yield figure(f"{name}, over {other.split()[-1]}",
                     timer.in_turns((timer.program, studies[name]), (timer.program, studies[other])))
