"""Between the engine and a user's measure."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Mapping

from ._arrays import Array, checked


@dataclass
class MeasureCode:
    """What the engine knows of an entry of "measures" that has a "function". `name` stands for that in the study."""

    entry: Mapping[str, Any]
    name: str
    version: str

    def __call__(self, x: Array) -> Array:
        shape = (len(x),)
        source = f'`function` of the measure "{self.entry.get("name")}" returned'
        return checked(self.entry["function"](x), shape, source, "(runs,)")
