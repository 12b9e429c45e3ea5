"""A game's constants on their way back from the study, which is JSON and so forgets their types."""
from __future__ import annotations

import numbers
from typing import Any, Mapping, Sequence

import numpy as np


def restored(value: Any, given: Any) -> object:
    """`value` is from the study, where a series, "vary" or an override may have changed what the user gave.

    A list becomes an array if one can hold its items unchanged.
    """
    plain = _like(value, given)
    if not isinstance(plain, list) or (array := _as_array(plain)) is None:
        return plain
    if array.size == 0:
        # Only integers can serve both as indices and as numbers.
        return array.astype(np.int64)
    return array if array.tolist() == _as_lists(plain) else plain


def _like(value: Any, given: Any) -> Any:
    """The value, with the types of what was given in its place."""
    if isinstance(value, dict):
        return {key: _like(item, given.get(key) if isinstance(given, Mapping) else None) for key, item in value.items()}
    if isinstance(value, list):
        return _list_like(value, given)
    if isinstance(value, bool) or not isinstance(value, (int, float)):
        return value
    was_integer = isinstance(given, numbers.Integral) or getattr(getattr(given, "dtype", None), "kind", "f") in "iu"
    return int(value) if was_integer and value == int(value) else float(value)


def _list_like(value: list[Any], given: Any) -> Any:
    is_array = hasattr(given, "__array__")
    originals = np.asarray(given).tolist() if is_array else given
    if is_array and value == originals:
        return np.array(given)
    if not isinstance(originals, Sequence) or not originals:
        originals = [None]
    # An override may be longer than what it replaces.
    items = [_like(item, originals[min(position, len(originals) - 1)]) for position, item in enumerate(value)]
    return _array_like(items, np.asarray(given)) if is_array else items


def _array_like(items: list[Any], given: np.ndarray[Any, Any]) -> Any:
    array = _as_array(items)
    if array is None or array.dtype.kind not in "iuf" or given.dtype.kind not in "iuf":
        return items
    with np.errstate(all="ignore"):
        narrowed = array.astype(given.dtype)
    return narrowed if narrowed.tolist() == items else items


def _as_array(items: list[Any]) -> np.ndarray[Any, Any] | None:
    """None for rows of unequal lengths."""
    try:
        return np.asarray(items)
    except ValueError:
        return None


def _as_lists(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return value.tolist()
    return [_as_lists(item) for item in value] if isinstance(value, list) else value
