"""The memory and time of a million short runs, through `run`, `merge` and `report`."""
import json
import tempfile
from pathlib import Path
from typing import Iterator

from cases import DUOPOLY, Figure
from timing import Timer, Usage, usage_of


def through_commands(timer: Timer, cells: int, seeds: int) -> dict[str, Usage]:
    study = {"game": DUOPOLY, "iterations": 100, "seeds": seeds, "delays": [{"type": "uniform", "max": 5}],
             "methods": [{"type": "rpg", "step": {"scale": [0.1 + cell / cells for cell in range(cells)]}}]}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "study.json").write_text(json.dumps(study))

        def call(*words: str) -> Usage:
            return usage_of([str(timer.program.resolve()), *words], folder)

        # Merging the one folder copies all its runs, as merging shards would.
        return {"run": call("run", "study.json", "--out", "whole"), "merge": call("merge", "whole", "--out", "merged"),
                "report": call("report", "merged")}


def many_run_figures(timer: Timer, length: float) -> Iterator[Figure]:
    runs = int(length)
    for cells in (1, runs // 1000, runs // 10):
        usages = through_commands(timer, cells, runs // cells)
        yield Figure(f"MB for {runs} runs in {cells} cells", max(usage.megabytes for usage in usages.values()),
                     ", ".join(f"{name} {usage.megabytes:.0f} MB in {usage.seconds:.0f} s"
                               for name, usage in usages.items()))
        if cells == runs // 1000:
            fewer = through_commands(timer, cells // 10, 1000)
            many, few = (sum(usage.seconds for usage in each.values()) for each in (usages, fewer))
            yield Figure("time of those over a tenth of the cells", many / few)
