#!/usr/bin/python3
"""Runs the kernel benchmarks, then the program beside the Numba peer, then the scaling figures."""
import argparse
import json
import subprocess
import tempfile
from functools import partial
from pathlib import Path
from typing import Callable, Iterator

from brought import brought_figures
from cases import DUOPOLY, SQUARE_ROOT, UNIFORM, Figure, thermal
from checkout import build_release
from deployment import deployment_figures
from large_games import large_game_figures
from losses import loss_figures
from many_runs import many_run_figures
from python_front import python_figures
from timing import GAMES, Json, Timer, cores
from traffic import traffic_figures


def peer_ratios(timer: Timer, length: float) -> Iterator[Figure]:
    for name, study in [
        ("rpg, 20x4, 5k^0.5", thermal(length)),
        ("rpg, 20x4, uniform 1000", thermal(length, delay=UNIFORM)),
        ("gold, 20x4, 5k^0.5", thermal(length, "gold")),
        ("gold, 20x4, uniform 1000", thermal(length, "gold", UNIFORM)),
        ("rpg, 20x24, 5k^0.5", thermal(length / 10, game="thermal20x24", step=0.1)),
        ("rpg, 20x4, a single run", thermal(length, seeds=1)),
    ]:
        peer = 1e9 * timer.peer_seconds(study) / study["iterations"]
        for each in timer.on_each_target():
            ours = 1e9 * each.seconds(study) / study["iterations"] / study["seeds"]
            yield Figure(f"peer over {each.simd}: {name}", peer / ours,
                         f"{peer:.0f} ns against {ours:.0f} ns")


def sweep_ratios(timer: Timer, length: float) -> Iterator[Figure]:
    mixed = thermal(length / 20, step=0.1) | {
        "game": [str(GAMES / f"{name}.json") for name in ("cournot10", "thermal20", "thermal20x24")],
        "delays": [SQUARE_ROOT, UNIFORM]}
    if cores() > 1:
        yield Figure("2 threads over 1, mixed cells", timer.seconds(mixed) / timer.seconds(mixed, 2))
    grid = thermal(length / 10, seeds=1) | {
        "methods": [{"type": "rpg", "step": {"scale": [0.25, 0.5, 0.75, 1]}, "radius": {"scale": [1, 1.5]}}],
        "delays": [SQUARE_ROOT | {"scale": list(range(1, 9))}]}
    of_seeds, of_cells = timer.in_turns((timer.program, thermal(length / 10, seeds=64)), (timer.program, grid))
    yield Figure("throughput of 64 cells over 64 seeds", of_seeds / of_cells)
    many = thermal(1000, seeds=100) | {
        "methods": [{"type": "rpg", "step": {"scale": {"from": 0.001, "to": length / 1e6, "by": 0.001}}}]}
    short = timer.seconds(many)
    fewer = timer.seconds(many | {"seeds": 10})
    yield Figure("time of 10 times the short runs", short / fewer, f"{length / 10:.0f} in {short:.1f} s")
    long = timer.seconds(thermal(length / 10, seeds=200)) * 5
    yield Figure("time per iteration, short runs over long", short / long)


def cournot_formula(costs: list[float], slope: float) -> Json:
    return {"type": "formula", "players": len(costs), "constants": {"c": costs, "a": 2, "b": slope},
            "sets": {"type": "box", "lower": [0], "upper": [1]},
            "define": {"S": "sum(x[j] for j in range(N))"}, "cost": "c[i] * x[i] - x[i] * (a - b * S)"}


def formula_figures(timer: Timer, length: float) -> Iterator[Figure]:
    built_in = thermal(length, game="cournot10")
    game = json.loads(Path(built_in["game"]).read_text())
    typed, ours = (1e9 * timer.seconds(study) / length / study["seeds"]
                   for study in (built_in | {"game": cournot_formula(game["costs"], game["slope"])}, built_in))
    yield Figure("time of cournot10 as a formula, over built in", typed / ours,
                 f"{typed:.0f} ns against {ours:.0f} ns")
    large = thermal(1, seeds=1) | {"game": cournot_formula([firm / 2000 for firm in range(2000)], game["slope"])}
    yield Figure("seconds to compile and solve 2000 players", timer.seconds(large))


def method_ratios(timer: Timer, length: float) -> Iterator[Figure]:
    """The cheaper the game, the more a method's own time shows."""
    for game, share in [("thermal20", 0.5), ("cournot10", 2)]:
        for name, delay in [("none", {"type": "none"}), ("5k^0.5", SQUARE_ROOT), ("uniform 1000", UNIFORM)]:
            study = thermal(share * length, delay=delay, seeds=8, game=game)
            for method in ("orthogonal", "robust"):
                ratio = timer.seconds(study | {"methods": [{"type": method}]}) / timer.seconds(study)
                yield Figure(f"{method} over rpg: {game}, {name}", ratio)


def action_ratios(timer: Timer, length: float) -> Iterator[Figure]:
    """The default against keeping none, on runs so short that their output matters."""
    for name, game in [("20x4", str(GAMES / "thermal20.json")), ("2x1", DUOPOLY)]:
        sweep = thermal(200, seeds=100) | {"game": game, "methods": [
            {"type": "rpg", "step": {"scale": {"from": 0.001, "to": length / 1e6, "by": 0.001}}}]}
        bare = sweep | {"actions": False}
        yield Figure(f"time of a sweep with actions, {name}", timer.seconds(sweep) / timer.seconds(bare))
        yield Figure(f"memory of a sweep with actions, {name}",
                     timer.run_once(sweep).megabytes / timer.run_once(bare).megabytes)


def size_ratios(timer: Timer, length: float) -> Iterator[Figure]:
    def sized(buildings: int) -> float:
        game = {"type": "thermal-random", "buildings": buildings, "slots": 4}
        return timer.seconds(thermal(length / 50, seeds=8) | {"game": game})

    small, middle, large = sized(20), sized(200), sized(2000)
    yield Figure("time of 200 players over 20", middle / small)
    yield Figure("time of 2000 players over 200", large / middle)
    yield Figure("time of 10 times the iterations",
                 timer.seconds(thermal(length)) / timer.seconds(thermal(length / 10)))


def memory_figures(timer: Timer, length: float) -> Iterator[Figure]:
    late = thermal(length, delay=SQUARE_ROOT | {"exponent": 0.99}, seeds=8)
    yield Figure("MB for 8 seeds with 5k^0.99", timer.run_once(late).megabytes)
    short, long = (timer.run_once(thermal(k, delay=UNIFORM, seeds=8)).megabytes for k in (length, 10 * length))
    yield Figure("memory of 10 times the iterations", long / short, f"{short:.0f} MB")


def kernel_times(program: Path, quick: bool) -> dict[str, float]:
    with tempfile.NamedTemporaryFile() as saved:
        choice = ["--benchmark_filter=^(peak|queue|.*/20x4/)"] if quick else []
        subprocess.run([str(program), "--benchmark_min_time=0.2", f"--benchmark_out={saved.name}", *choice],
                       check=True)
        return {f"ns: {row['name']}": 1e9 * row["per_item"] for row in json.load(saved)["benchmarks"]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument("--save", type=Path, default=Path("out/bench.json"))
    parser.add_argument("--release", help="a commit to build and compare with")
    parser.add_argument("--network", type=Path, help="a TNTP file NAME_net.tntp to time, beside its NAME_trips.tntp")
    parser.add_argument("--quick", action="store_true", help="short runs, in which start-up distorts the ratios")
    arguments = parser.parse_args()
    release = None if arguments.quick or not arguments.release else build_release(arguments.release, arguments.build)
    results = kernel_times(arguments.build / "bench" / "nashlag_bench", arguments.quick)
    targets = [name for name in ("neon", "avx2", "avx512") if f"ns: peak/fma/{name}" in results] or ["portable"]
    timer = Timer(arguments.build / "nashlag", 1 if arguments.quick else 2, targets, release)
    print(f"\n{'whole processes':<46}{'value':>8}")
    measures: list[Callable[[Timer, float], Iterator[Figure]]] = [
        peer_ratios, partial(traffic_figures, network=arguments.network), brought_figures,
        partial(large_game_figures, eigen_product=arguments.build / "bench" / "nashlag_eigen_product"), loss_figures,
        deployment_figures, python_figures, formula_figures, method_ratios,
        sweep_ratios, action_ratios, size_ratios, memory_figures, many_run_figures]
    for measure in measures:
        for figure in measure(timer, 2e4 if arguments.quick else 1e6):
            print(f"{figure.name:<46}{figure.value:8.2f}  {figure.detail}", flush=True)
            results[figure.name] = figure.value
    arguments.save.parent.mkdir(parents=True, exist_ok=True)
    arguments.save.write_text(json.dumps(results, indent=1) + "\n")
    print(f"\nSaved as {arguments.save}. Compare two with: make compare OLD=FILE NEW=FILE")


if __name__ == "__main__":
    main()
