"""Times whole `nashlag run` processes, and the peer, on this machine."""
import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numba_peer
from checkout import ROOT

Json = dict[str, Any]

GAMES = ROOT / "experiments" / "games"


@dataclass
class Usage:
    seconds: float
    processor_seconds: float
    megabytes: float


def usage_of(command: list[str], folder: Path) -> Usage:
    start = time.perf_counter()
    # GNU time, since a child of this large process would inherit its peak memory.
    done = subprocess.run(["time", "--format=%M %U %S", "--output=usage", *command], cwd=folder, capture_output=True,
                          text=True)
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    kilobytes, user, system = map(float, (folder / "usage").read_text().split())
    return Usage(seconds, user + system, kilobytes * 1024 / 1e6)


@dataclass
class Timer:
    program: Path
    repeats: int
    targets: list[str]
    """This processor's vector instructions, as `--simd` names them, narrowest first. The first is used."""
    release: Path | None = None

    @property
    def simd(self) -> str:
        return self.targets[0]

    def on_each_target(self) -> list["Timer"]:
        """The last is what a user gets."""
        return [replace(self, targets=[target]) for target in self.targets]

    def run_once(self, study: Json, threads: int = 1, program: Path | None = None) -> Usage:
        with tempfile.TemporaryDirectory() as name:
            (Path(name) / "study.json").write_text(json.dumps(study))
            return usage_of([str((program or self.program).resolve()), "run", "study.json", "--out", "out",
                             "--no-report", "--threads", str(threads), "--simd", self.simd], Path(name))

    def seconds(self, study: Json, threads: int = 1) -> float:
        """The least of the repeats, since a busy machine only ever adds time."""
        return min(self.run_once(study, threads).seconds for _ in range(self.repeats))

    def in_turns(self, first: tuple[Path, Json], second: tuple[Path, Json]) -> tuple[float, float]:
        """Processor seconds in the turn whose ratio is the median. A machine's drift then meets both alike."""
        def once(program: Path, study: Json) -> float:
            return self.run_once(study, program=program).processor_seconds

        turns = [(once(*first), once(*second)) for _ in range(4 * self.repeats - 1)]
        return sorted(turns, key=lambda turn: turn[0] / turn[1])[len(turns) // 2]

    def peer_seconds(self, study: Json) -> float:
        """For one run of a study with one cell. Compile time is not counted."""
        game = numba_peer.arrays(json.loads(Path(study["game"]).read_text()))
        method, delay = study["methods"][0], study["delays"][0]
        lag = f"uniform:{delay['max']}" if "max" in delay else f"power:{delay['scale']}:{delay['exponent']}"
        step = (float(method["step"]["scale"]), 1000.0, 0.9)

        def once(iterations: int) -> float:
            start = time.perf_counter()
            numba_peer.run(game, method["type"], lag, [iterations], 1, step)
            return time.perf_counter() - start

        once(10)
        return min(once(study["iterations"]) for _ in range(self.repeats))


def cores() -> int:
    return len(os.sched_getaffinity(0))
