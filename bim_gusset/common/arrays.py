"""Names for the array types that signatures use, and two ways to pair their entries."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]


def equal_pairs(keys: Ints, ordered: Ints) -> tuple[Ints, Ints]:
    """All pairs of places at which `keys` and the ascending `ordered` hold the same number."""
    low = np.searchsorted(ordered, keys)
    return ranges(low, np.searchsorted(ordered, keys, "right") - low)


def ranges(starts: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """The numbers of all these ranges in a row: to which range each belongs, and the numbers themselves."""
    owner = np.arange(len(counts)).repeat(counts)
    return owner, (starts + counts - counts.cumsum())[owner] + np.arange(len(owner))
