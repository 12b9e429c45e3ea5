"""A study, a game or a player's options as the JSON that the program reads."""
from __future__ import annotations

import decimal
import json
import math
import numbers
import os
import reprlib
import uuid
from pathlib import Path
from typing import Any, ContextManager, Mapping, NoReturn, Sequence, Union

import numpy as np

from . import _engine, _fingerprint, _game, _method
from ._arrays import is_masked
from ._console import Console
from ._game import Game
from ._game_code import GameCode
from ._measure_code import MeasureCode
from ._method import Method
from ._method_code import MethodCode

PathLike = Union[str, "os.PathLike[str]"]

# Past the program's own limit on nesting, and short of Python's.
_DEEPEST = 64
# Before the type of Python code, so that it may have the name of something built in.
_PREFIX = "python:"
_VERSIONED = "version "


def as_path(value: object, name: str) -> Path:
    text = os.fsdecode(value) if isinstance(value, (str, bytes, os.PathLike)) else ""
    if not text or "\0" in text:
        raise ValueError(f"{name} = {reprlib.repr(value)}: must be a path")
    return Path(os.path.expanduser(text))


class Encoder:
    """Collects the Python code that it meets, and leaves its name in the JSON."""

    def __init__(self, console: Console | None = None) -> None:
        self._console = console
        self.games: list[GameCode] = []
        self.methods: list[MethodCode] = []
        self.measures: list[MeasureCode] = []
        self._versioned: dict[str, object] = {}

    def running(self) -> ContextManager[None]:
        """For as long as the engine calls the code."""
        return _fingerprint.running(self._versioned)

    @property
    def versions(self) -> list[str]:
        """One for each piece of Python code."""
        codes: list[GameCode | MethodCode | MeasureCode] = [*self.games, *self.methods, *self.measures]
        return [code.version for code in codes]

    @property
    def runs_can_be_reused(self) -> bool:
        return all(version.startswith(_VERSIONED) for version in self.versions)

    def code(self) -> dict[str, list[Any]]:
        """All that it has met. Another encoder that meets this gives each piece the same name."""
        return {"games": [code.game for code in self.games], "methods": [code.method for code in self.methods],
                "measures": [code.entry for code in self.measures]}

    def source(self, value: object, name: str) -> tuple[Path, str | None]:
        """A file, or JSON that errors call `name`."""
        if isinstance(value, (Mapping, Game)):
            return Path(name), self.json(value, name)
        if isinstance(value, (str, bytes, os.PathLike)):
            return as_path(value, name), None
        raise ValueError(f"{name} = {reprlib.repr(value)}: must be a dict or a path")

    def with_code(self, path: Path, text: str | None, is_saved: bool = False) -> _engine.Source:
        return _engine.Source(path, text, self.games, self.methods, self.measures, is_saved)

    def json(self, value: object, name: str, key: str = "") -> str:
        return json.dumps(self._plain(value, name, key.split(".") if key else []))

    def _plain(self, value: Any, name: str, keys: list[str]) -> object:
        def reject(rule: str) -> NoReturn:
            raise ValueError(f"{name}: {'.'.join(keys)} = {reprlib.repr(value)}: {rule}")

        if value is None or isinstance(value, (int, str)):
            return value
        if isinstance(value, numbers.Integral):
            return int(value)
        if isinstance(value, (numbers.Real, decimal.Decimal)):
            return float(value) if math.isfinite(value) else reject("must be a finite number")
        if len(keys) > _DEEPEST:
            reject("is nested too deeply, or holds itself")
        if isinstance(value, os.PathLike):
            return os.fsdecode(value)
        if isinstance(value, Game):
            return self._plain(self._game_entry(value), name, keys)
        if _is_method(value):
            return self._method_code(value).name if keys[-1:] == ["type"] else self._plain({"type": value}, name, keys)
        if isinstance(value, Method):
            reject(f"must be the class {type(value).__name__} itself; the engine makes its objects")
        if isinstance(value, Mapping):
            if not all(isinstance(key, str) for key in value):
                reject("must have texts as its keys")
            if keys[-2:-1] == ["measures"] and callable(value.get("function")):
                value = {**value, "function": self._measure_code(value).name}
            label = {"label": _method.name_of(value["type"])} if _is_method(value.get("type")) else {}
            return {**label, **{key: self._plain(item, name, [*keys, key]) for key, item in value.items()}}
        if isinstance(value, Sequence) and not isinstance(value, bytes):
            return [self._plain(item, name, [*keys, str(position)]) for position, item in enumerate(value)]
        if is_masked(value):
            reject("has masked values, but every entry must be given")
        if hasattr(value, "__array__") and (array := np.asanyarray(value)).dtype.kind in "fiubUO":
            return self._plain(array.tolist(), name, keys)
        reject("must be a number, a text, a list, an array or a dict")

    def _game_entry(self, game: Game) -> dict[str, object]:
        name = _game.name_of(game)
        namesakes = [code.game for code in self.games if _game.name_of(code.game) == name]
        for other in namesakes:
            same_code = (other.costs, other.gradient, other.potential) == (game.costs, game.gradient, game.potential)
            if game.version is not None and str(other.version) == str(game.version) and not same_code:
                raise ValueError(f'two games have the name "{name}" and the version {game.version}, so their stored '
                                 "runs could not be told apart; give each a `name`")
        label = f"{name} {len(namesakes) + 1}" if namesakes else name
        identity = self._identity(game.version, (game.costs, game.gradient, game.potential))
        self.games.append(GameCode(game, _PREFIX + label, label, identity, self._console or Console()))
        common = {key: value for key in ("drift", "shared") if (value := getattr(game, key)) is not None}
        return {"type": _PREFIX + label, "label": label, "sets": game.sets, "constants": game.constants,
                "search": game.search, **common}

    def _method_code(self, method: type[Method]) -> MethodCode:
        label = _method.name_of(method)
        for code in self.methods:
            if code.method is method:
                return code
            if code.label == label:
                raise ValueError(f'two classes of methods have the name "{label}"; give each a `name`')
        identity = self._identity(vars(method).get("version"), method)
        code = MethodCode(method, _PREFIX + label, label, identity, self.json)
        self.methods.append(code)
        return code

    def _measure_code(self, entry: Mapping[str, Any]) -> MeasureCode:
        identity = self._identity(entry.get("version"), entry["function"])
        code = MeasureCode(dict(entry), f"{_PREFIX}{len(self.measures)}", identity)
        self.measures.append(code)
        return code

    def _identity(self, version: object, code: object) -> str:
        """What keys its stored runs. We cannot see all that code depends on, so the user must vouch for the rest."""
        if version is None:
            return uuid.uuid4().hex
        found = _fingerprint.fingerprint(code)
        self._versioned[found] = code
        return f"{_VERSIONED}{version} {found}"


def _is_method(value: object) -> bool:
    return isinstance(value, type) and issubclass(value, Method)
