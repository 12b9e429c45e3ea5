"""One learner for a real system."""
from __future__ import annotations

import numbers
import reprlib
import threading
from typing import Any, Mapping, SupportsFloat, SupportsIndex

import numpy as np
import numpy.typing as npt

from . import _engine, _snapshot
from ._arrays import Array, is_masked
from ._encoding import Encoder
from ._method import Method
from ._method_code import Driver

_PICKLE_FORMAT = 2


class Player:
    """One learner: ask what to play, and tell each cost whenever it comes.

    It follows the same path as in a study, given the same seed, index and costs. Bad input raises ValueError, and
    changes nothing. Threads may share it, and a pickle holds its whole state, exact to the bit.

    Args:
        set: As in a game file.
        method: A name, a class derived from `Method`, or a method entry of a study without grids. It must learn from
            one cost per action.
        seed, index: They select the directions. Give each player of a game its own index.
        dimensions: Of all players of the game, for a method that needs them, as "robust" does.
        start: By default, the centre of the inner ball.
    """

    # Pickles name it so.
    __module__ = "nashlag"

    def __init__(self, set: Mapping[str, Any], method: str | Mapping[str, Any] | type[Method] = "rpg", *, seed: int = 0,
                 index: int = 0, dimensions: npt.ArrayLike | None = None, start: npt.ArrayLike | None = None) -> None:
        options = {"set": set, "method": {"type": method} if isinstance(method, str) else method, "seed": seed,
                   "index": index, "dimensions": dimensions, "start": start}
        encoder = Encoder()
        self._open(encoder.json({key: value for key, value in options.items() if value is not None}, "Player"), encoder)

    def _open(self, options: str, encoder: Encoder) -> None:
        self._options = options
        self._classes = [code.method for code in encoder.methods]
        self._drivers: list[Driver] = []
        self._lock = threading.Lock()
        for code in encoder.methods:
            code.started = self._drivers.append
        self._engine = _engine.Player(options, encoder.methods)

    def ask(self) -> tuple[int, Array]:
        """Steps with what has been told so far. Returns the next iteration's ticket, from 1, and its action."""
        with self._lock:
            return self._engine.ask()

    def tell(self, ticket: SupportsIndex, cost: SupportsFloat) -> None:
        """Gives the cost of an action: in any order, and once per ticket."""
        number = cost if isinstance(cost, float) else _single(cost)
        with self._lock:
            self._engine.tell(_ticket(ticket), number)

    def abandon(self, ticket: SupportsIndex) -> None:
        """Gives up on a cost that will never come, which frees what waits for it."""
        with self._lock:
            self._engine.abandon(_ticket(ticket))

    @property
    def position(self) -> Array:
        """The unperturbed point, X_k."""
        with self._lock:
            return self._engine.position()

    def __getstate__(self) -> dict[str, Any]:
        with self._lock:
            return {"format": _PICKLE_FORMAT, "options": self._options, "saved": self._engine.save(),
                    "classes": self._classes, "learners": [_snapshot.take(driver.learner) for driver in self._drivers]}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] > _PICKLE_FORMAT:
            raise ValueError(f"this player was pickled in format {state['format']}; use a newer nashlag")
        encoder = Encoder()
        encoder.json(state["classes"], "Player")
        self._open(state["options"], encoder)
        # Restoring starts the method anew.
        self._drivers.clear()
        self._engine.restore(state["saved"])
        for position, driver in enumerate(self._drivers):
            if state["format"] == 1:
                vars(driver.learner).update(state["attributes"][position])
            else:
                driver.learner = _snapshot.restore(state["learners"][position], driver.learner._geometry)


def _ticket(ticket: object) -> int:
    if type(ticket) is int and 0 <= ticket < 2**64:
        return ticket
    if isinstance(ticket, np.ndarray) and ticket.size == 1 and not is_masked(ticket):
        return _ticket(ticket.item())
    if isinstance(ticket, numbers.Real) and 0 <= float(ticket) < 2**53 and float(ticket).is_integer():
        return int(float(ticket))
    raise ValueError(f"ticket {ticket!r} was never issued")


def _single(cost: Any) -> float:
    """The cost of an action with one coordinate is often an array of one."""
    if is_masked(cost):
        raise ValueError("cost is masked, but must be one number; for a cost that will never come, use `abandon`")
    array = np.asarray(float(cost) if isinstance(cost, numbers.Real) else cost)
    if array.size != 1 or array.dtype.kind not in "fiu":
        raise ValueError(f"cost = {reprlib.repr(cost)}: must be one number")
    return float(array.item())
