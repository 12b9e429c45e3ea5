"""The equilibria of a game."""
from __future__ import annotations

import json
from dataclasses import dataclass
from typing import Any, Mapping

import numpy as np

from . import _engine
from ._arrays import Array
from ._console import Console
from ._encoding import Encoder, PathLike
from ._game import Game


@dataclass(frozen=True, eq=False)
class Solution:
    """What `solve` returns.

    Attributes:
        equilibrium: The first that was found, as an array per player.
        equilibria: All that were found, likewise.
        residual: The natural residual of the first, in the game's units.
        scaled_residual: The same, free of units.
        gain: The most that one player was found to save by deviating.
        potential: At the first; None if the game has none.
    """

    equilibrium: list[Array]
    equilibria: list[list[Array]]
    residual: float
    scaled_residual: float
    gain: float
    potential: float | None


def solve(game: Mapping[str, Any] | PathLike | Game) -> Solution:
    """Finds and certifies the equilibria of a game, as `nashlag solve` does. It warns if there are several.

    Args:
        game: The path of a game file, its keys as a dict, or a `Game`.

    Raises:
        ValueError: The input breaks a rule. It has the program's own message.
        RuntimeError: No equilibrium could be certified. The message says why.
    """
    with Console() as console:
        encoder = Encoder(console)
        path, text = encoder.source(game, "game")
        found = json.loads(_engine.solve(encoder.with_code(path, text), console), parse_int=float)
    equilibria = [[np.array(row) for row in rows] for rows in found["equilibria"]]
    return Solution(equilibria[0], equilibria, found["residual"], found["scaled_residual"], found["gain"],
                    found.get("potential"))
