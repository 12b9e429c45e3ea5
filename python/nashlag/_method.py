"""A learning method as a Python class."""
from __future__ import annotations

from typing import ClassVar, Mapping, NamedTuple

import numpy as np
import numpy.typing as npt

from . import _engine
from ._arrays import Array, Mask, checked, is_masked


class Round(NamedTuple):
    """The current iteration k, from 1, with its step, its radius and the unperturbed point X_k."""

    k: int
    step: Array
    radius: Array
    position: Array


class Feedback(NamedTuple):
    """What came back from an earlier iteration s, which differs between players and runs.

    Attributes:
        origin: s. Where nothing came, `radius` is 1 and all else is 0.
        cost: As `Method.signal` says.
        radius: The radius of iteration s.
        direction: The direction of iteration s.
        note: What `Method.play` noted then; under the signal "gradient", the exact gradient.
    """

    origin: Array
    cost: Array
    radius: Array
    direction: Array
    note: Array

    @property
    def arrived(self) -> Mask:
        """Where something came."""
        return self.origin > 0


class Method:
    """Derive from it, write `estimate`, and give the class as a method's "type".

    An object is made for some players of a batch of runs. Every array, given or returned, has the shape
    (runs, coordinates), and a number that belongs to a player is repeated over its coordinates. No player may read
    another's entries, and no run another's. The defaults of `play` and `update` are the paper's.

    Class attributes:
        name: Its label in the tables; by default, the name of the class. It is not inherited.
        version: Stored runs are reused only if there is one, and it, the name and the code are the same. It is not
            inherited.
        signal: What `Feedback.cost` holds: "cost"; "residual", the cost less the one before; "two-point", the cost
            less that at an anchor; or "gradient", nothing.
        step, radius: The defaults of its schedules, where they differ from rpg's; None if it takes none.
        parameters: Numbers that a study may set or sweep, with their defaults. Each becomes an array attribute.
        keeps_note: Whether `play` returns a note.
        caveat: Shown after its name wherever it is ranked, as in "has no proof".
        search_space: What tuning with a budget searches, by key, as in
            {"step.scale": {"search": [0, None]}, "keep": {"search": [0, 1], "scale": "linear"}}.
            By default, it is "step.scale" and "radius.scale", without limits.
        bibtex: Its source, for the end of a report.

    Attributes:
        n: The dimension of the player's directions.
        player: The player's number in the game.
        centre, inner_radius: Of the player's inner ball.
        seeds: The seed of each run, for random numbers of your own.
        dimensions: Of all players of the game. Empty if a `Player` was not told them.
    """

    name: ClassVar[str | None] = None
    version: ClassVar[str | int | None] = None
    signal: ClassVar[str] = "cost"
    step: ClassVar[Mapping[str, float] | None] = {}
    radius: ClassVar[Mapping[str, float] | None] = {}
    parameters: ClassVar[Mapping[str, float]] = {}
    keeps_note: ClassVar[bool] = False
    caveat: ClassVar[str] = ""
    search_space: ClassVar[Mapping[str, Mapping[str, object]] | None] = None
    bibtex: ClassVar[str] = ""

    n: Array
    player: npt.NDArray[np.int64]
    centre: Array
    inner_radius: Array
    seeds: list[int]
    dimensions: list[int]
    _geometry: _engine.Geometry
    _sizes: npt.NDArray[np.int64]
    _firsts: npt.NDArray[np.int64]

    def start(self, position: Array) -> None:
        """Sets up the state, before the first iteration."""

    def play(self, now: Round, direction: Array) -> Array | tuple[Array, ...]:
        """Returns the action, which must lie in the set. `direction` is uniform on each player's unit sphere.

        Under the signal "two-point" the anchor follows it, and with `keeps_note` then the note, which comes back with
        the cost.
        """
        return now.position if type(self).radius is None else self.perturb(now.position, now.radius, direction)

    def estimate(self, feedback: Feedback) -> Array:
        """Returns the estimate of the gradient. Where nothing arrived it is ignored, and no state should change."""
        raise NotImplementedError

    def update(self, now: Round, gradient: Array, arrived: Mask) -> Array:
        """Returns the next point, which the engine projects onto the sets. Where nothing arrived, `gradient` is 0."""
        return now.position - now.step * gradient

    def perturb(self, x: Array, radius: Array | float, direction: Array) -> Array:
        """x + (radius / inner_radius) (centre - x) + radius direction, which is feasible up to the inner radius."""
        played = self._own(x, "perturb", "x")
        radii = np.full(played.shape, radius) if np.ndim(radius) == 0 and not is_masked(radius) else radius
        self._geometry.perturb(played, self._own(radii, "perturb", "radius"),
                               self._own(direction, "perturb", "direction"))
        return played

    def project(self, x: Array) -> Array:
        """The nearest point of the sets."""
        nearest = self._own(x, "project", "x")
        self._geometry.project(nearest)
        return nearest

    def player_sum(self, values: Array) -> Array:
        """Each entry becomes the sum over its player's coordinates, as for a norm or an inner product."""
        sums = np.add.reduceat(self._own(values, "player_sum", "values"), self._firsts, axis=1)
        return np.repeat(sums, self._sizes, axis=1)

    def _own(self, value: object, function: str, argument: str) -> Array:
        return checked(value, self.centre.shape, f"`{function}` got, as `{argument}`,", "(runs, coordinates)")


def name_of(method: type[Method]) -> str:
    return str(vars(method).get("name") or method.__name__)
