"""Between the engine and a user's `Game`."""
from __future__ import annotations

import functools
import json
from dataclasses import dataclass
from typing import Callable

import numpy as np

from ._arrays import Array, checked
from ._console import Console
from ._constants import restored
from ._game import Function, Game

Shape = tuple[int, ...]


@dataclass
class GameCode:
    """What the engine knows of a `Game`. `name` is its type in the study."""

    game: Game
    name: str
    label: str
    version: str
    console: Console

    def expect_search(self) -> None:
        if self.game.search != "quick":
            self.console.tell_if_slow(f'still solving the game {self.label}; a `gradient` or search="quick" is faster')

    def bind(self, constants: str, players: int, inside: Callable[[Array], bool]) -> tuple[Rows | None, ...]:
        """Its costs, gradient and potential at one point of the study's "vary", or of the game's drift."""
        game = self.game
        keywords = {key: restored(value, game.constants.get(key)) for key, value in json.loads(constants).items()}

        def rows(key: str, axes: str, shape: Callable[[Array], Shape]) -> Rows | None:
            if getattr(game, key) is None:
                return None
            function = functools.partial(getattr(game, key), **keywords)
            return Rows(function, f'`{key}` of the game "{self.label}"', axes, shape, inside, self.console)

        return (rows("costs", "(runs, players)", lambda x: (len(x), players)),
                rows("gradient", "(runs, coordinates)", lambda x: x.shape),
                rows("potential", "(runs,)", lambda x: (len(x),)))


@dataclass
class Rows:
    """One function of a game, with its results checked."""

    function: Function
    title: str
    axes: str
    shape: Callable[[Array], Shape]
    inside: Callable[[Array], bool]
    console: Console

    def __call__(self, x: Array, searching: bool) -> Array:
        shape = self.shape(x)
        return checked(self._search(x) if searching else self.function(x), shape, self.title + " returned", self.axes)

    def _search(self, x: Array) -> object:
        """The search tries the very boundary, where a function may well fail, as a logarithm does at 0."""
        try:
            return self._quietly(x)
        except Exception as fault:
            if all(map(self.inside, x)) or not self._fails_again(x):
                raise
            if len(x) == 1:
                self.console.tell_once(self.title, f"{self.title} raised {fault!r} on the boundary of the sets; "
                                       "the search passes over such points")
                return np.full(self.shape(x), np.nan)
        return np.concatenate([self(half, True) for half in np.array_split(x, 2)])

    def _fails_again(self, x: Array) -> bool:
        """If it does not, the point was not to blame."""
        try:
            self._quietly(x)
        except Exception:
            return True
        return False

    def _quietly(self, x: Array) -> object:
        with np.errstate(all="ignore"):
            return self.function(x.copy())
