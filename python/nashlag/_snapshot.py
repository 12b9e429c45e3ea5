"""The whole state of a method's object at one moment, for a pickle or a checkpoint."""
from __future__ import annotations

import io
import pickle
import types
from typing import Any

from . import _engine
from ._method import Method

_GEOMETRY = -1


def take(learner: Method) -> tuple[bytes, list[object]]:
    """Its pickle, and the classes and functions that this refers to by position.

    Those are left to whoever pickles or copies the player, since `copy` and cloudpickle can take local ones too.
    """
    file = io.BytesIO()
    pickler = _Pickler(file)
    pickler.dump(learner)
    return file.getvalue(), pickler.code


def restore(snapshot: tuple[bytes, list[object]], geometry: _engine.Geometry) -> Method:
    learner: Method = _Unpickler(io.BytesIO(snapshot[0]), snapshot[1], geometry).load()
    learner._geometry = geometry
    return learner


class _Pickler(pickle.Pickler):
    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file, protocol=4)
        self.code: list[object] = []

    def persistent_id(self, value: Any) -> int | None:
        if isinstance(value, _engine.Geometry):
            return _GEOMETRY
        if not isinstance(value, (type, types.FunctionType)):
            return None
        if value not in self.code:
            self.code.append(value)
        return self.code.index(value)


class _Unpickler(pickle.Unpickler):
    def __init__(self, file: io.BytesIO, code: list[object], geometry: _engine.Geometry) -> None:
        super().__init__(file)
        self._code = code
        self._geometry = geometry

    def persistent_load(self, position: int) -> object:
        return self._geometry if position == _GEOMETRY else self._code[position]
