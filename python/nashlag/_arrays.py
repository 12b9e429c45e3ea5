"""What a user's code returns, as the engine reads it."""
import reprlib

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[np.float64]
Mask = npt.NDArray[np.bool_]


def checked(value: object, shape: tuple[int, ...], source: str, axes: str) -> Array:
    """A contiguous copy in doubles. `source` says whose value it is, as in "costs returned"."""
    try:
        array = np.asarray(value)
    except ValueError:
        array = np.asarray(None)
    if array.dtype.kind not in "fiub":
        raise ValueError(f"{source} {reprlib.repr(value)}, but real numbers of shape {axes} = {shape} are wanted")
    if array.shape != shape:
        raise ValueError(f"{source} shape {array.shape}, but {axes} = {shape} is wanted")
    return array.astype(np.float64, order="C")
