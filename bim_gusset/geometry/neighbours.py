"""A spatial index over boxes."""

from collections.abc import Sequence
from typing import Generic, TypeVar

import numpy as np
import shapely

from bim_gusset.common.arrays import Floats

Thing = TypeVar("Thing")


class Neighbours(Generic[Thing]):
    """Finds the things whose world boxes meet a box, in the order in which they were given."""

    def __init__(self, things: Sequence[Thing], points: Sequence[Floats]) -> None:
        """`points` holds, for each thing, the same number of points that span it."""
        self._things = things
        spanning = np.array(points).reshape(len(things), -1, 3) if things else np.zeros((0, 1, 3))
        low, high = spanning.min(axis=1), spanning.max(axis=1)
        # The tree is plane, so give it the two directions in which things are spread most.
        self._order = np.argsort(np.ptp(low, axis=0))[::-1].tolist() if things else [0, 1, 2]
        u, v, w = self._order
        self._tree = shapely.STRtree(shapely.box(low[:, u], low[:, v], high[:, u], high[:, v]))
        self._low, self._high = low[:, w].copy(), high[:, w].copy()

    def around(self, points: Floats, margin: float) -> list[Thing]:
        """The things within `margin` of the box that spans the points."""
        if not self._things:
            return []
        # Plain numbers are quicker than arrays for these few.
        columns = points.reshape(-1, 3).T.tolist()
        us, vs, ws = [columns[axis] for axis in self._order]
        found = self._tree.query(shapely.box(min(us) - margin, min(vs) - margin, max(us) + margin, max(vs) + margin))
        found = found[(self._low[found] <= max(ws) + margin) & (self._high[found] >= min(ws) - margin)]
        return [self._things[index] for index in sorted(found.tolist())]
