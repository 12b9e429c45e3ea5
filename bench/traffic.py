"""An iteration on a road network, beside the same costs by SciPy's sparse products."""
import json
import subprocess
import tempfile
import timeit
from pathlib import Path
from typing import Callable, Iterator

import numpy as np
import numpy.typing as npt
from scipy import sparse  # type: ignore[import]

from cases import SQUARE_ROOT, Figure
from timing import GAMES, Json, Timer

Array = npt.NDArray[np.float64]
Paths = list[list[list[int]]]  # By player, the links of each path.


def scipy_costs(network: Path, paths: Paths) -> Callable[[Array], Array]:
    """Each player's cost under Wardrop's rule, from the flows on all paths."""
    capacity, _, time, b, power = np.loadtxt(network, comments=["~", "<", ";"], usecols=range(2, 7), unpack=True)
    owners = [player for player, own in enumerate(paths) for _ in own]
    path, link = np.array([(j, step) for j, steps in enumerate(sum(paths, [])) for step in steps]).T
    incidence = sparse.csr_matrix((np.ones(len(link)), (link, path)), (len(time), len(owners)))
    # A use is a player and one of its links.
    (user, used), use = np.unique([np.take(owners, path), link], axis=1, return_inverse=True)
    own_loads = sparse.csr_matrix((1 / capacity[link], (use.ravel(), path)))
    by_player = sparse.csr_matrix(((time * b * capacity / (power + 1))[used], (user, np.arange(len(user)))))
    free_costs = sparse.csr_matrix((incidence.T @ time, (owners, np.arange(len(owners)))))
    quartic = bool(np.all(power == 4))

    def raised(load: Array, exponents: Array) -> Array:
        # NumPy's general power is several times slower.
        result: Array = np.square(np.square(load)) * load if quartic else np.maximum(load, 0) ** exponents
        return result

    of_link, of_use = power + 1, (power + 1)[used]

    def costs(flows: Array) -> Array:
        load = incidence @ flows / capacity
        added = raised(load, of_link)[used] - raised(load[used] - own_loads @ flows, of_use)
        result: Array = free_costs @ flows + by_player @ added
        return result

    return costs


def output_of(program: Path, command: str, content: Json) -> str:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "input.json").write_text(json.dumps(content))
        return subprocess.run([program.resolve(), command, "input.json"], cwd=folder, check=True, capture_output=True,
                              text=True).stdout


def paths_of(program: Path, game: Json) -> Paths:
    paths: Paths = json.loads(output_of(program, "solve", game))["paths"]
    return paths


def peer_timer(program: Path, study: Json) -> Callable[[], float]:
    """It gives the seconds for one evaluation of the costs, which must be those of a trace."""
    costs = scipy_costs(Path(study["game"]["network"]), paths_of(program, study["game"]))
    step = json.loads(output_of(program, "trace", study | {"iterations": 1, "seeds": 1}).splitlines()[-1])
    flows = np.concatenate(step["played"])
    np.testing.assert_allclose(costs(flows), step["cost"], rtol=1e-9)
    return lambda: timeit.timeit(lambda: costs(flows), number=5000) / 5000


def share_of_costs(program: Path, study: Json) -> float:
    rows = [line.split() for line in output_of(program, "profile", study).splitlines()]
    times = {row[0]: float(row[1]) for row in rows if row[:1] in (["costs"], ["iteration"])}
    return times["costs"] / times["iteration"]


def ours_seconds(timer: Timer, study: Json) -> float:
    return float(timer.run_once(study).processor_seconds / study["iterations"] / study["seeds"])


def traffic_figures(timer: Timer, length: float, network: Path | None) -> Iterator[Figure]:
    """`network` is a file NAME_net.tntp, beside NAME_trips.tntp."""
    for file in [GAMES / "town_net.tntp"] + ([network.resolve()] if network else []):
        name = file.name.removesuffix("_net.tntp")
        game = {"type": "traffic", "network": str(file), "trips": str(file.with_name(f"{name}_trips.tntp"))}
        study: Json = {"game": game, "iterations": int(length / 20), "seeds": 8, "actions": False,
                       "methods": [{"type": "rpg", "radius": {"scale": 0.1}}], "delays": [SQUARE_ROOT]}
        peer_seconds = peer_timer(timer.program, study)
        turns = [(peer_seconds(), ours_seconds(timer, study)) for _ in range(4 * timer.repeats - 1)]
        peer, ours = sorted(turns, key=lambda turn: turn[0] / turn[1])[len(turns) // 2]
        yield Figure(f"SciPy's costs over an iteration: {name}", peer / ours,
                     f"{1e6 * peer:.1f} us against {1e6 * ours:.1f} us")
        yield Figure(f"SciPy's costs over ours: {name}", peer / ours / share_of_costs(timer.program, study))
        by_paths = [ours_seconds(timer, study | {"game": game | {"paths": paths}}) for paths in (3, 12)]
        steps = [sum(len(path) for own in paths_of(timer.program, game | {"paths": paths}) for path in own)
                 for paths in (3, 12)]
        yield Figure(f"time per link of a path, 12 paths over 3: {name}",
                     by_paths[1] / by_paths[0] * steps[0] / steps[1])
