"""A spatial index over boxes."""

from collections.abc import Iterator, Sequence
from typing import Generic, TypeVar

import numpy as np
import shapely

from bim_gusset.common.arrays import Floats, Ints

Thing = TypeVar("Thing")

_PER_SLAB = 4000


class Neighbours(Generic[Thing]):
    """Finds the things whose world boxes meet a box, in the order in which they were given."""

    def __init__(self, things: Sequence[Thing], points: Sequence[Floats] | Floats) -> None:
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


def neighbouring_pairs(points: Floats, margin: float) -> tuple[Ints, Ints]:
    """What `Neighbours.around` finds for each of its own things, but for that itself, as ascending numbers."""
    low, high = points.min(axis=1), points.max(axis=1)
    i, j = np.concatenate([np.zeros((2, 0), np.intp), *overlapping(low - margin, high + margin, low, high)], axis=1)
    order = np.lexsort((j, i))
    order = order[i[order] != j[order]]
    return i[order], j[order]


def overlapping(low: Floats, high: Floats, other_low: Floats, other_high: Floats) -> Iterator[tuple[Ints, Ints]]:
    """The numbers of the boxes of one set and of another that meet, some at a time."""
    # The tree is plane, so the third direction is cut into slabs: else each storey would be tried with every other.
    if not len(low) or not len(other_low):
        return
    w, v, u = np.argsort(np.ptp(low, axis=0)).tolist()
    boxes, others = (shapely.box(a[:, u], a[:, v], b[:, u], b[:, v]) for a, b in ((low, high), (other_low, other_high)))
    levels = sorted(set(np.sort(low[:, w])[_PER_SLAB::_PER_SLAB].tolist()))
    for bottom, top in zip([-np.inf, *levels], [*levels, np.inf], strict=True):
        own = np.flatnonzero((low[:, w] < top) & (high[:, w] >= bottom))
        their = np.flatnonzero((other_low[:, w] < top) & (other_high[:, w] >= bottom))
        asked, hit = shapely.STRtree(others[their]).query(boxes[own])
        i, j = own[asked], their[hit]
        start = np.maximum(low[i, w], other_low[j, w])
        keep = (start >= bottom) & (start <= np.minimum(high[i, w], other_high[j, w]))
        yield i[keep], j[keep]
