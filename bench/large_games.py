"""Games with many players, or with many coordinates for each."""
import json
import random
import subprocess
from pathlib import Path
from typing import Iterator

from brought import as_box, as_polytope, quadratic
from cases import Figure, thermal
from timing import GAMES, Json, Timer, cores

DAY: Json = json.loads((GAMES / "thermal20x24.json").read_text())
SLOTS = len(DAY["energy_price"])


def seconds_per_iteration(timer: Timer, study: Json, threads: int = 1) -> float:
    """Without the time to read and solve the game."""
    whole, start = (timer.seconds(each, threads) for each in (study, study | {"iterations": 1}))
    return float((whole - start) / study["iterations"])


def cut_cube(draw: random.Random) -> Json:
    """A cube with as many dense cuts as it has coordinates."""
    rows = [[side * float(s == t) for s in range(SLOTS)] for t in range(SLOTS) for side in (1, -1)]
    cuts = [[draw.gauss(0, SLOTS ** -0.5) for _ in range(SLOTS)] for _ in range(SLOTS)]
    return {"type": "polytope", "rows": rows + cuts, "bounds": [1] * len(rows) + [draw.uniform(0.4, 0.9) for _ in cuts]}


def priced_load(sets: list[Json]) -> Json:
    return {"type": "formula", "sets": sets, "constants": {"price": DAY["energy_price"]},
            "cost": "sum(x[i][t] * (price[t] + 0.1 * x[i][t] + 0.01 * sum(x[j][t] for j in range(N)))"
                    f" for t in range({SLOTS}))"}


def far_targets(sets: list[Json]) -> Json:
    """About the cheapest game there is, and one whose equilibrium lies on 8 or 9 faces of a player's cut cube."""
    draw = random.Random(1)
    return {"type": "formula", "sets": sets, "cost": f"sum((x[i][t] - target[i][t]) ** 2 for t in range({SLOTS}))",
            "constants": {"target": [[draw.gauss(0, 1) for _ in range(SLOTS)] for _ in sets]}}


def polytope_figures(timer: Timer, length: float) -> Iterator[Figure]:
    polytopes, boxes = ([form(building) for building in DAY["buildings"]] for form in (as_polytope, as_box))
    draw = random.Random(0)
    cubes = [{"type": "box", "lower": [-1] * SLOTS, "upper": [1] * SLOTS}] * 20
    cut_cubes = [cut_cube(draw) for _ in cubes]
    for name, general, plain, step in [
        ("dense quadratic", quadratic(polytopes, DAY), quadratic(boxes, DAY), 0.1),
        ("priced load", priced_load(polytopes), priced_load(boxes), 0.1),
        # With shorter steps, the run would end before it reaches those faces.
        ("far targets", far_targets(cut_cubes), far_targets(cubes), 0.3),
        ("play that jumps", far_targets(cut_cubes), far_targets(cubes), 1),
    ]:
        study = thermal(max(length / 50, 2000), seeds=8, step=step)
        slow, fast = timer.in_turns((timer.program, study | {"game": general}),
                                    (timer.program, study | {"game": plain}))
        yield Figure(f"20x24 polytopes over boxes: {name}", slow / fast, f"{slow:.2f} s against {fast:.2f} s")


def dense_figures(timer: Timer, length: float, eigen_product: Path) -> Iterator[Figure]:
    game = quadratic([as_box(building) for building in DAY["buildings"]], DAY)
    study = thermal(max(length / 25, 5000), seeds=8, step=0.1) | {"game": game}
    for each in timer.on_each_target():
        eigen = float(subprocess.run([eigen_product, str(len(game["offset"]))], capture_output=True, check=True).stdout)
        ours = seconds_per_iteration(each, study)
        yield Figure(f"480 dense coordinates over Eigen, {each.simd}", ours / eigen,
                     f"{1e6 * ours:.0f} us against {1e6 * eigen:.0f} us")


def thread_figures(timer: Timer, length: float) -> Iterator[Figure]:
    study = thermal(length / 10, seeds=1) | {"game": {"type": "thermal-random", "buildings": 2000, "slots": 4}}
    if cores() > 1:
        one, two = (seconds_per_iteration(timer, study, threads) for threads in (1, 2))
        yield Figure("2 threads over 1, one run of 2000 players", one / two,
                     f"{1e6 * one:.0f} us against {1e6 * two:.0f} us")


def large_game_figures(timer: Timer, length: float, eigen_product: Path) -> Iterator[Figure]:
    yield from polytope_figures(timer, length)
    yield from dense_figures(timer, length, eigen_product)
    yield from thread_figures(timer, length)
