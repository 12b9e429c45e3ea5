"""The equilibria of a game."""
from __future__ import annotations

import json
from dataclasses import dataclass
from fractions import Fraction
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
        certificate: "proven" if it is proven that no player gains by leaving any of them, and otherwise "searched".
        complete: Whether it is known that there are no others.
        social_cost: The sum of all costs at the first.
        least_social_cost: The least such sum that was found. None for a `Game` of more than 300 coordinates.
        social_optimum: Where that was, as an array per player.
        social_certificate: "proven" if it is proven that no sum is less, and otherwise "searched".
        prices: At the first, one for each of the game's shared limits. None if it has none.
        players: Their names, in a game that has names.
        strategies: Likewise, the names of each player's strategies or paths.
        exact_equilibria: Of a finite game of two players, if the list is complete: `equilibria` as fractions.
        link_flows: Of a road network: at the first, in the order of its file.
        social_link_flows: Likewise, at the least social cost. `social_optimum` is then None.
        paths: Of a road network: for each player and path, the places of its links in the file.
        relative_gap: Of a road network: the share of all costs that taking the shortest paths would save.
        unique_link_flows: Of a road network: whether it is known that all equilibria have those flows.
    """

    equilibrium: list[Array]
    equilibria: list[list[Array]]
    residual: float
    scaled_residual: float
    gain: float
    potential: float | None
    certificate: str = "searched"
    complete: bool = False
    social_cost: float | None = None
    least_social_cost: float | None = None
    social_optimum: list[Array] | None = None
    social_certificate: str | None = None
    prices: Array | None = None
    players: list[str] | None = None
    strategies: list[list[str]] | None = None
    exact_equilibria: list[list[list[Fraction]]] | None = None
    link_flows: Array | None = None
    social_link_flows: Array | None = None
    paths: list[list[list[int]]] | None = None
    relative_gap: float | None = None
    unique_link_flows: bool | None = None


def solve(game: Mapping[str, Any] | PathLike | Game) -> Solution:
    """Finds and certifies the equilibria of a game, as `nashlag solve` does. It warns if there are several.

    Args:
        game: The path of a game file or an .nfg file, its keys as a dict, or a `Game`.

    Raises:
        ValueError: The input breaks a rule. It has the program's own message.
        RuntimeError: No equilibrium could be certified. The message says why.
    """
    with Console() as console:
        encoder = Encoder(console)
        path, text = encoder.source(game, "game")
        with encoder.running():
            found = json.loads(_engine.solve(encoder.with_code(path, text), console), parse_int=float)
    equilibria = [[np.array(row) for row in rows] for rows in found["equilibria"]]
    optimum = found["social_optimum"] and [np.array(row) for row in found["social_optimum"]]
    more: dict[str, Any] = {key: np.array(found[key])
                            for key in ("prices", "link_flows", "social_link_flows") if key in found}
    more |= {key: found.get(key) for key in ("players", "strategies", "relative_gap", "unique_link_flows")}
    if "exact_equilibria" in found:
        more["exact_equilibria"] = [[list(map(Fraction, row)) for row in rows] for rows in found["exact_equilibria"]]
    if "paths" in found:
        more["paths"] = [[list(map(int, path)) for path in paths] for paths in found["paths"]]
    return Solution(equilibria[0], equilibria, found["residual"], found["scaled_residual"], found["gain"],
                    found.get("potential"), found["certificate"], found["complete"], found["social_cost"],
                    found["least_social_cost"], optimum, found["social_certificate"], **more)
