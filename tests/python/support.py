"""Small games, methods and studies that several tests share."""
import json
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
import pandas as pd

import nashlag

ROOT = Path(__file__).resolve().parents[2]
GAMES = ROOT / "experiments" / "games"
UNIT = {"type": "box", "lower": [0], "upper": [1]}
FIRMS = {"type": "cournot", "intercept": 2, "slope": 1, "costs": [0.2, 0.4, 0.6], "capacity": 1}
FIRMS_EQUILIBRIUM = [0.6, 0.4, 0.2]


def firms(x, c=(0.2, 0.4, 0.6)):
    return x * (np.asarray(c) - 2 + x.sum(axis=1, keepdims=True))


def firms_gradient(x, c=(0.2, 0.4, 0.6)):
    return np.asarray(c) - 2 + x.sum(axis=1, keepdims=True) + x


def game_of(costs=firms, **keys):
    """With a gradient, so that it is solved at once."""
    return nashlag.Game([UNIT] * 3, costs, **{"gradient": firms_gradient, **keys})


def study_of(**keys):
    return {"game": FIRMS, "iterations": 200, "seeds": 5, "methods": [{"type": "rpg"}],
            "delays": [{"type": "uniform", "max": 5}], **keys}


class Residual(nashlag.Method):
    signal = "residual"

    def estimate(self, feedback):
        return self.n * feedback.cost / feedback.radius * feedback.direction


class Centred(nashlag.Method):
    parameters = {"rate": 0.1}

    def start(self, position):
        self.mean = np.zeros_like(position)

    def estimate(self, feedback):
        surprise = feedback.cost - self.mean
        self.mean += np.where(feedback.arrived, self.rate * surprise, 0)
        return self.n / feedback.radius * surprise * feedback.direction


def program(*words, study=None):
    """The command line, with the study saved as "study"."""
    if study is not None:
        Path("study").write_text(json.dumps(study))
    return subprocess.run(["nashlag", *map(str, words)], capture_output=True, text=True)


def script(text):
    """In a process of its own, so that a crash or a hang fails one test."""
    return subprocess.run([sys.executable, "-c", "from support import *\n" + textwrap.dedent(text)],
                          capture_output=True, text=True, timeout=120, cwd=Path(__file__).parent)


def assert_same_runs(ours, theirs, **tolerance):
    assert (ours.runs.status == "ok").all()
    pd.testing.assert_frame_equal(ours.runs.drop(columns=["game", "method"]),
                                  theirs.runs.drop(columns=["game", "method"]), check_exact=not tolerance, **tolerance)
