"""What keys the stored runs of Python code, beside its version: the code itself, and the data that it refers to."""
from __future__ import annotations

import contextlib
import functools
import hashlib
import numbers
import os
import site
import sys
import sysconfig
import types
from collections.abc import Mapping, Set
from typing import Any, Iterable, Iterator

import numpy as np

_INSTALLED = tuple(os.path.join(folder, "") for folder in (
    sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()))
_DEEPEST = 100
# Python and pickle add these to a class as it is used, or they say only where it stands.
_BOOKKEEPING = {"__dict__", "__weakref__", "__module__", "__slotnames__", "__annotations__", "__firstlineno__",
                "__dataclass_fields__", "_abc_impl"}

# From a fingerprint that code has brought about itself, as by counting its calls, to the one that it had before.
_original: dict[str, str] = {}


def fingerprint(code: object) -> str:
    """It is the same in another process. It cannot see files, other programs or installed packages."""
    found = _digest(code)
    return _original.get(found, found)


@contextlib.contextmanager
def running(codes: Mapping[str, object]) -> Iterator[None]:
    """Code keeps its fingerprint, under which it stands here, whatever it does to its own data meanwhile."""
    try:
        yield
    finally:
        for before, code in codes.items():
            _original[_digest(code)] = before


def _digest(code: object) -> str:
    roots = code if isinstance(code, tuple) else (code,)
    homes = {_package(root.__module__) for root in roots if isinstance(root, (type, types.FunctionType))}
    return _Walk(homes | {"__main__"}).digest(code, (), 0)


def _package(module: object) -> str:
    return str(module).partition(".")[0]


def _names_in(code: types.CodeType) -> tuple[str, ...]:
    inner = (name for part in code.co_consts if isinstance(part, types.CodeType) for name in _names_in(part))
    return (*code.co_names, *inner)


def _contents(cell: types.CellType) -> object:
    with contextlib.suppress(ValueError):
        return cell.cell_contents
    return None


class _Walk:
    def __init__(self, homes: Set[str]) -> None:
        """The packages `homes` are the user's, even if they are installed."""
        self._homes = homes
        # Each object stays alive here, so that no other gets its id.
        self._seen: dict[object, tuple[object, str]] = {}

    def digest(self, value: Any, names: tuple[str, ...], depth: int) -> str:
        """`names` are those in the function that refers to it. Of a module, only they count."""
        if value is None or isinstance(value, (numbers.Number, np.generic, str, bytes, range, slice, os.PathLike)):
            return repr(value)
        key = (id(value), names) if isinstance(value, types.ModuleType) else id(value)
        if key not in self._seen and depth < _DEEPEST:
            self._seen[key] = (value, "itself")
            names = _names_in(value.__code__) if isinstance(value, types.FunctionType) else names
            parts = [self.digest(part, names, depth + 1) for part in self._parts(value, names)]
            text = repr((type(value).__name__, sorted(parts) if isinstance(value, Set) else parts))
            self._seen[key] = (value, hashlib.sha256(text.encode(errors="replace")).hexdigest())
        return self._seen.get(key, (value, "deep"))[1]

    def _is_own(self, module: object) -> bool:
        """Whether the module of that name is the user's. A notebook has no file, nor has a part of the interpreter."""
        if module in sys.builtin_module_names or _package(module) == __package__:
            return False
        file = getattr(sys.modules.get(str(module)), "__file__", "")
        return _package(module) in self._homes or not str(file).startswith(_INSTALLED)

    def _parts(self, value: Any, names: tuple[str, ...]) -> Iterable[object]:
        if isinstance(value, Mapping):
            return value.items()
        if isinstance(value, (list, tuple, Set)):
            return list(value)
        if isinstance(value, types.CodeType):
            return value.co_code, value.co_consts, value.co_names, value.co_varnames
        if isinstance(value, types.ModuleType):
            return _named(vars(value), names) if self._is_own(value.__name__) else [value.__name__]
        if isinstance(value, types.FunctionType):
            cells = [_contents(cell) for cell in value.__closure__ or ()]
            if not self._is_own(value.__globals__.get("__name__")):
                return value.__qualname__, getattr(value, "__wrapped__", None), [*filter(callable, cells)]
            return (value.__code__, value.__defaults__, value.__kwdefaults__, cells, vars(value),
                    _named(value.__globals__, names))
        if isinstance(value, type):
            if not self._is_own(value.__module__):
                return [value.__qualname__]
            return value.__bases__, sorted(item for item in vars(value).items() if item[0] not in _BOOKKEEPING)
        return _parts_of_object(value, self._is_own(type(value).__module__))


def _named(namespace: Mapping[str, object], names: tuple[str, ...]) -> list[object]:
    return [(name, namespace[name]) for name in dict.fromkeys(names) if name in namespace]


def _parts_of_object(value: Any, has_own_class: bool) -> Iterable[object]:
    if isinstance(value, types.MethodType):
        return value.__func__, value.__self__
    if isinstance(value, functools.partial):
        return value.func, value.args, value.keywords
    if isinstance(value, property):
        return [value.fget]
    if has_own_class or isinstance(value, types.SimpleNamespace):
        slots = [getattr(value, name, None) for name in getattr(value, "__slots__", ())]
        return type(value), getattr(value, "__dict__", None), slots
    if hasattr(value, "__wrapped__"):
        return [value.__wrapped__]
    with contextlib.suppress(TypeError, ValueError, RuntimeError):
        if hasattr(type(value), "__array__"):
            array = np.asarray(value)
            data = array.tolist() if array.dtype.hasobject else hashlib.sha256(array.tobytes()).digest()
            return str(array.dtype), array.shape, data
    return getattr(value, "__name__", None), getattr(value, "__dict__", None) if callable(value) else None
