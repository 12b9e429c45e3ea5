"""A game from Python functions."""
from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Callable, Literal, Mapping, Sequence

import numpy.typing as npt

Function = Callable[..., npt.ArrayLike]


@dataclass(frozen=True, eq=False)
class Game:
    """A game whose costs are a Python function. It stands where a study or `solve` takes a game.

    Each function takes an array (runs, coordinates), whose rows are joint actions with the players side by side, and
    the constants as keywords. It may get any number of rows, some of them repeated. Each row of its result must depend
    on that row alone, and not on chance.

    The rows lie in the sets, up to rounding. An exception ends the study, and is raised again with its traceback, but
    the search for equilibria passes over a point of the boundary that raises one.

    Attributes:
        sets: A set for each player, as in a game file.
        costs: Returns (runs, players).
        gradient: Returns (runs, coordinates): the slope of each player's cost in its own action. It makes the
            equilibrium exact, and quicker to find.
        potential: Returns (runs,), and fills `potential_gap`.
        constants: Numbers, arrays or series. An array keeps its dtype, and a list becomes an array if one can hold its
            items unchanged. A study can vary "game.constants.NAME".
        name: Its label in the tables; by default, the name of `costs`.
        version: Stored runs are reused only if there is one, and it, the name and the code are the same. Change it
            with any file or program that the code uses.
        search: "full" looks for equilibria from a few starts, and from many if it sees a sign of a second one.
            "thorough" always uses many. "quick" uses one, and hardly tries to refute what it finds.
        drift: As in a game file, with keys such as "constants.NAME".
        shared: Limits on the joint action, as formulas in `x` and `N`.
    """

    sets: Sequence[Mapping[str, Any]]
    costs: Function
    gradient: Function | None = None
    potential: Function | None = None
    constants: Mapping[str, Any] = field(default_factory=dict)
    name: str | None = None
    version: str | int | None = None
    search: Literal["full", "quick", "thorough"] = "full"
    drift: Sequence[Mapping[str, Any]] | None = None
    shared: Sequence[str] | None = None

    def __post_init__(self) -> None:
        for key in ("costs", "gradient", "potential"):
            function = getattr(self, key)
            if not callable(function) and (function is not None or key == "costs"):
                raise ValueError(f"Game: {key} = {function!r}: must be a function")


def name_of(game: Game) -> str:
    if game.name is not None:
        return str(game.name)
    return str(getattr(game.costs, "__name__", type(game.costs).__name__)).strip("<>")
