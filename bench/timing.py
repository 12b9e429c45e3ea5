"""Times whole `nashlag run` processes, and the peer, on this machine."""
import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numba_peer

Json = dict[str, Any]

GAMES = Path(__file__).resolve().parent.parent / "experiments" / "games"


@dataclass
class Usage:
    seconds: float
    megabytes: float
    simd_target: str


@dataclass
class Timer:
    program: Path
    repeats: int

    def run_once(self, study: Json, threads: int = 1) -> Usage:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "study.json").write_text(json.dumps(study))
            # GNU time, since a child of this large process would inherit its peak memory.
            command = ["time", "--format=%M", "--output=kilobytes", str(self.program.resolve()), "run",
                       "study.json", "--out", "out", "--no-report", "--threads", str(threads)]
            start = time.perf_counter()
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
            seconds = time.perf_counter() - start
            if done.returncode != 0:
                raise SystemExit(done.stderr)
            manifest = json.loads((folder / "out" / "manifest.json").read_text())
            return Usage(seconds, int((folder / "kilobytes").read_text()) * 1024 / 1e6, manifest["simd_target"])

    def seconds(self, study: Json, threads: int = 1) -> float:
        """The least of the repeats, since a busy machine only ever adds time."""
        return min(self.run_once(study, threads).seconds for _ in range(self.repeats))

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
