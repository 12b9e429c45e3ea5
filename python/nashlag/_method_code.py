"""Between the engine and a user's `Method`."""
from __future__ import annotations

import pickle
from typing import Any, Callable, Mapping

import numpy as np

from . import _engine, _snapshot
from ._arrays import Array, checked
from ._method import Feedback, Method, Round

_ENTRY_KEYS = {"type", "label", "mirror", "feedback", "yardstick"}
# Classes that are older than these attributes may use their names for something else.
_LATER_ATTRIBUTES = {"search_space", "bibtex"}


class MethodCode:
    """What the engine knows of a class. `name` is its type in the study, and `defaults` an entry in JSON."""

    def __init__(self, method: type[Method], name: str, label: str, version: str,
                 to_json: Callable[[object, str], str]) -> None:
        self.method = method
        self.name = name
        self.label = label
        self.version = version
        self.signal = str(method.signal)
        self.caveat = str(method.caveat)
        self.keeps_note = bool(method.keeps_note)
        self.takes_step = method.step is not None
        self.takes_radius = method.radius is not None
        self.played = ["action"] + ["anchor"] * (self.signal == "two-point") + ["note"] * self.keeps_note
        self.plays = method.play is not Method.play or not self.takes_radius
        self.updates = method.update is not Method.update
        self._check()
        self.parameters = list(method.parameters)
        schedules = {key: value for key in ("step", "radius") if (value := getattr(method, key)) is not None}
        self.defaults = to_json({"type": self.name} | schedules | dict(method.parameters), label)
        space = method.search_space
        is_ours = isinstance(space, Mapping) and all(isinstance(limits, Mapping) for limits in space.values())
        self.search_space = to_json({"search_space": space}, label) if is_ours else ""
        self.bibtex = method.bibtex if isinstance(method.bibtex, str) else ""
        self.started: Callable[[Driver], None] = lambda driver: None

    def _check(self) -> None:
        method = self.method
        if method.estimate is Method.estimate:
            raise ValueError(f"{self.label}: must define `estimate`")
        if len(self.played) > 1 and method.play is Method.play:
            raise ValueError(f"{self.label}: must define `play`, to return ({', '.join(self.played)})")
        if not self.takes_step and not self.updates:
            raise ValueError(f"{self.label}: must define `update`, since it takes no step")
        if self.keeps_note and self.signal == "gradient":
            raise ValueError(f'{self.label}: cannot keep a note under the signal "gradient", which uses it')
        if not isinstance(method.parameters, Mapping):
            raise ValueError(f"{self.label}: parameters = {method.parameters!r}: must be a dict of defaults")
        for name in method.parameters:
            if name in {*_ENTRY_KEYS, *vars(Method), *Method.__annotations__} - _LATER_ATTRIBUTES:
                raise ValueError(f"{self.label}: parameters.{name}: that name is taken")

    def start(self, geometry: _engine.Geometry, position: Array, centre: Array,
              players: list[tuple[int, int, int, float]], parameters: dict[str, Array], seeds: list[int],
              dimensions: list[int]) -> Driver:
        """`players` holds each number, size, intrinsic dimension and inner radius. `parameters` is by run."""
        numbers, sizes, intrinsic_dimensions, radii = (np.array(column) for column in zip(*players))

        def spread(values: Any) -> Any:
            return np.broadcast_to(values, position.shape).copy()

        learner = self.method()
        learner._geometry, learner._sizes, learner._firsts = geometry, sizes, np.cumsum(sizes) - sizes
        learner.n = spread(np.repeat(intrinsic_dimensions.astype(np.float64), sizes))
        learner.player = spread(np.repeat(numbers, sizes))
        learner.inner_radius = spread(np.repeat(radii, sizes))
        learner.centre, learner.seeds, learner.dimensions = spread(centre), seeds, dimensions
        for name, values in parameters.items():
            setattr(learner, name, spread(values[:, None]))
        learner.start(position)
        driver = Driver(learner, self, position.shape)
        self.started(driver)
        return driver


class Driver:
    """Unpacks the engine's stacks of arrays for one object, and checks what that returns."""

    def __init__(self, learner: Method, code: MethodCode, shape: tuple[int, ...]) -> None:
        self.learner = learner
        self._label = code.label
        self._played = code.played
        self._shape = shape
        self._sources = {key: f"`{key}` of the method {code.label} returned" for key in ("play", "estimate", "update")}

    def play(self, k: int, stack: Array) -> Array:
        found = self.learner.play(Round(k, stack[0], stack[1], stack[2]), stack[3])
        if len(self._played) == 1 and not isinstance(found, tuple):
            return self._checked(found, "play")
        if not isinstance(found, tuple) or len(found) != len(self._played):
            raise ValueError(f"`play` of the method {self._label} must return ({', '.join(self._played)}); a note "
                             'needs `keeps_note`, and an anchor the signal "two-point"')
        return np.concatenate([self._checked(part, "play") for part in found])

    def estimate(self, stack: Array) -> Array:
        feedback = Feedback(stack[0], stack[1], stack[2], stack[3], stack[4])
        return self._checked(self.learner.estimate(feedback), "estimate")

    def update(self, k: int, stack: Array) -> Array:
        found = self.learner.update(Round(k, stack[0], stack[1], stack[2]), stack[3], stack[4] > 0)
        return self._checked(found, "update")

    def save(self) -> bytes:
        """The class itself is left out, since it may be one that pickle cannot find again."""
        state, code = _snapshot.take(self.learner)
        return pickle.dumps((state, [None if part is self.learner.__class__ else part for part in code]))

    def load(self, saved: bytes) -> None:
        state, code = pickle.loads(saved)
        code = [self.learner.__class__ if part is None else part for part in code]
        self.learner = _snapshot.restore((state, code), self.learner._geometry)

    def _checked(self, found: object, function: str) -> Array:
        return checked(found, self._shape, self._sources[function], "(runs, coordinates)")
