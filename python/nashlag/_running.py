"""Running a study."""
from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any, Mapping

from . import _engine
from ._console import Console
from ._encoding import Encoder, PathLike, as_path
from ._results import Results

# The stores of interrupted studies that have no `out`.
_unfinished: dict[object, tempfile.TemporaryDirectory[str]] = {}


def run(study: Mapping[str, Any] | PathLike, out: PathLike | None = None, *, overrides: Mapping[str, Any] | None = None,
        threads: int | None = None, memory: str | None = None, report: bool = True, quiet: bool = False,
        checkpoint_every: float = 60) -> Results:
    """Runs a study, or the part that `out` lacks, as `nashlag run` does.

    Other Python threads go on meanwhile. Ctrl-C stops it with its work saved, and the same call goes on.

    Args:
        study: The path of a study file, or its keys as a dict, whose paths count from the working directory. A dict
            may hold NumPy arrays and scalars, a `Game`, classes derived from `Method`, and functions as measures.
        out: The output folder. Without one, no file is left.
        overrides: Values by dotted key, as `--set` takes them.
        threads: By default, the process's share of the cores, or 1 if the study has Python code.
        memory: To stay within, such as "4G".
        report: Whether to draw the figures and report.html into `out`.
        quiet: Whether to hide messages and progress. Warnings go through the module `warnings`.
        checkpoint_every: The seconds between checkpoints of the runs in flight, or 0 for none. A study with Python code
            has them only if all of that code has a `version`.

    Raises:
        ValueError: The input breaks a rule. It has the program's own message.
        RuntimeError: Every run failed, a method left its set, or runs could not be stored.
    """
    if not isinstance(overrides, (Mapping, type(None))):
        raise ValueError(f"overrides = {overrides!r}: must be a dict of values by dotted key")
    console = Console(quiet)
    encoder = Encoder(console)
    path, text = encoder.source(study, "study")
    assignments = [f"{key}={encoder.json(value, 'overrides', str(key))}" for key, value in (overrides or {}).items()]
    has_code = bool(encoder.versions)
    if threads is None and has_code:
        threads = 1
    saves = encoder.runs_can_be_reused
    resources = ["" if value is None else str(value) for value in (threads, memory, checkpoint_every if saves else 0)]

    def compute(folder: Path, temporary: bool) -> Results:
        with console, encoder.running():
            try:
                with console.deferring_interrupts(has_code and saves):
                    answer = _engine.run(encoder.with_code(path, text), assignments, folder, temporary,
                                         bool(report) and not temporary, resources, console)
            except KeyboardInterrupt:
                console.tell("stopped; finished runs are stored, and the same call goes on with the others"
                             + has_code * ". Those of Python code are reused only if it has a `version`")
                raise
        return Results(answer, folder, temporary)

    if out is not None:
        # A simulator may change the working directory.
        return compute(as_path(out, "out").absolute(), False)
    call = (path, text, *assignments)
    scratch = _unfinished.pop(call, None) or tempfile.TemporaryDirectory(prefix="nashlag-")
    try:
        return compute(Path(scratch.name), True)
    except KeyboardInterrupt:
        _unfinished[call] = scratch
        raise
    finally:
        if _unfinished.get(call) is not scratch:
            scratch.cleanup()
