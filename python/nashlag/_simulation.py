"""One run of a study, an iteration at a time."""
from __future__ import annotations

import contextlib
import json
import numbers
import reprlib
import threading
from pathlib import Path
from typing import Any, Iterator, Mapping

import numpy as np

from . import _engine
from ._arrays import Array
from ._console import Console
from ._encoding import Encoder, PathLike

_PICKLE_FORMAT = 2


class Simulation:
    """One run of a study, to step through and look at. It has the bits that `run` and `nashlag trace` give.

    A pickle or a copy holds its whole state, and needs none of the study's files. After Ctrl-C or an exception, it
    stands at an earlier whole iteration, from which it can go on.

    Args:
        study: The path of a study file, or its keys as a dict, as for `run`.
        cell: The cell's number, as in cells.csv.
        seed: The run's seed, as in runs.csv. It need not be one of the study's.

    Raises:
        ValueError: The input breaks a rule. It has the program's own message.
    """

    # Pickles name it so.
    __module__ = "nashlag"

    def __init__(self, study: Mapping[str, Any] | PathLike, cell: int = 0, seed: int = 0) -> None:
        self._console = Console()
        encoder = Encoder(self._console)
        path, text = encoder.source(study, "study")
        self._open(encoder, path, text, encoder.json({"cell": cell, "seed": seed}, "Simulation"))

    def _open(self, encoder: Encoder, path: Path, text: str | None, choice: str, is_saved: bool = False) -> None:
        self._lock = threading.RLock()
        self._has_code = bool(encoder.versions)
        self._origin = {"path": str(path.absolute()), "code": encoder.code(), "choice": choice}
        with self._calling():
            self._engine = _engine.SteppedRun(encoder.with_code(path, text, is_saved), choice, self._console)
        self._ends = np.cumsum(self._engine.dimensions())[:-1]

    def step(self, iterations: int | float = 1) -> None:
        """Plays that many more iterations.

        Raises:
            ValueError: They would pass the study's "iterations". Nothing is played.
            RuntimeError: The run has diverged, so that its numbers are no longer finite.
        """
        with self._calling():
            left = self.iterations - self.k
            if not isinstance(iterations, numbers.Real) or not 0 <= float(iterations) <= left or iterations % 1:
                raise ValueError(f"step: iterations = {reprlib.repr(iterations)}: must be a whole number from 0 to "
                                 f"{left}, since {self.k} of the study's {self.iterations} iterations are done")
            self._engine.step(int(float(iterations)))

    @property
    def k(self) -> int:
        """The iterations that are done."""
        with self._lock:
            return self._engine.k()

    @property
    def iterations(self) -> int:
        """The study's, at which the run ends."""
        return self._engine.iterations()

    @property
    def actions(self) -> list[Array]:
        """The unperturbed X of iteration k, before its update, as an array per player. At first it is the start."""
        with self._lock:
            return np.split(self._engine.actions(), self._ends)

    @property
    def played(self) -> list[Array] | None:
        """The actions that were played in iteration k, as an array per player. None before the first."""
        with self._lock:
            return np.split(self._engine.played(), self._ends) if self.k > 0 else None

    @property
    def costs(self) -> Array | None:
        """What each player paid in iteration k, with any charge, noise and offset. None before the first."""
        with self._lock:
            return self._engine.costs() if self.k > 0 else None

    @property
    def prices(self) -> Array:
        """The prices that were charged in iteration k, one for each of the game's shared limits."""
        with self._lock:
            return self._engine.prices()

    @property
    def measures(self) -> dict[str, float]:
        """The study's measures at iteration k, by name, and its means so far. NaN stands for none."""
        with self._calling():
            return dict(self._engine.measures())

    def __repr__(self) -> str:
        return f"<nashlag.Simulation of {len(self._ends) + 1} players at iteration {self.k} of {self.iterations}>"

    def __getstate__(self) -> dict[str, Any]:
        with self._calling():
            return {"format": _PICKLE_FORMAT, **self._origin, "study": self._engine.resolved_study(), "k": self.k,
                    "state": self._engine.save()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] > _PICKLE_FORMAT:
            raise ValueError(f"this simulation was pickled in format {state['format']}; use a newer nashlag")
        self._console = Console()
        encoder = Encoder(self._console)
        encoder.json(state["code"], "Simulation")
        study = _with_aims(state["study"]) if state["format"] == 1 else state["study"]
        self._open(encoder, Path(state["path"]), study, state["choice"], is_saved=True)
        with self._calling():
            self._engine.load(state["state"], state["k"])

    @contextlib.contextmanager
    def _calling(self) -> Iterator[None]:
        with self._lock, self._console, self._console.deferring_interrupts(self._has_code):
            yield


def _with_aims(text: str) -> str:
    """In format 1, `robust` had no "aim", and played as it now does with "estimate"."""
    study = json.loads(text)
    for entry in study["methods"]:
        for method in entry["each"] if entry["type"] == "by-player" else [entry]:
            if method["type"] == "robust":
                method["aim"] = "estimate"
    return json.dumps(study)
