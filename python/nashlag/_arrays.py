"""What a user's code returns, as the engine reads it."""
import reprlib

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[np.float64]
Mask = npt.NDArray[np.bool_]


def is_masked(value: object) -> bool:
    """Whether it holds a masked entry, of which NumPy would silently take the number under the mask."""
    if isinstance(value, (list, tuple)):
        return any(map(is_masked, value))
    return type(value) is not np.ndarray and bool(np.ma.is_masked(value))


def checked(value: object, shape: tuple[int, ...], source: str, axes: str) -> Array:
    """A contiguous copy in doubles. `source` says whose value it is, as in "costs returned"."""
    if is_masked(value):
        raise ValueError(f"{source} masked values, but every entry must be a number. Keep the sets where the function "
                         "is defined, or say what a masked entry stands for with `filled`")
    try:
        array = np.asarray(value)
    except ValueError:
        array = np.asarray(None)
    if array.dtype.kind not in "fiub":
        raise ValueError(f"{source} {reprlib.repr(value)}, but real numbers of shape {axes} = {shape} are wanted")
    if array.shape != shape:
        raise ValueError(f"{source} shape {array.shape}, but {axes} = {shape} is wanted")
    return array.astype(np.float64, order="C")
