#!/usr/bin/python3
"""Times what a newcomer waits for, in fresh copies of the last commit and of a release."""
import argparse
import os
import subprocess
import tempfile
import time
from pathlib import Path

from checkout import find_commit, unpack_commit

METHODS = ["core/methods/rpg.cpp", "baselines/gold.cpp", "core/methods/orthogonal/step_rule.h"]


def seconds_to_make(source: Path, *targets: str) -> float:
    """Without the variables of the `make` that started this script."""
    environment = {name: value for name, value in os.environ.items() if name not in ("MAKEFLAGS", "BUILD")}
    start = time.perf_counter()
    done = subprocess.run(["make", "-C", str(source), "PACKAGES=0", *targets], env=environment, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode != 0:
        raise SystemExit(done.stdout)
    return time.perf_counter() - start


def show(name: str, value: float) -> None:
    print(f"{name:<72}{value:8.2f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release", required=True, help="a commit to compare with")
    release = parser.parse_args().release
    if not find_commit(release):
        raise SystemExit(f"git does not have the commit {release} here")
    with tempfile.TemporaryDirectory() as scratch:
        theirs, ours = Path(scratch, "release"), Path(scratch, "head")
        unpack_commit(release, theirs)
        unpack_commit("HEAD", ours)
        before, now = seconds_to_make(theirs), seconds_to_make(ours)
        show(f"seconds for make in {release}", before)
        show("seconds for make", now)
        show("its share of the release's", now / before)
        for method in METHODS:
            (ours / method).touch()
            show(f"seconds for make after a change to {method}", seconds_to_make(ours))
        show("seconds for make reproduce", seconds_to_make(ours, "reproduce"))


if __name__ == "__main__":
    main()
