"""Many slices at once, with the very points that `cut` gives for each."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from bim_gusset.common.arrays import Bools, Floats, Ints
from bim_gusset.geometry.figure import Figure
from bim_gusset.geometry.slicing import LEAST_AREA, SKEW, STRAIGHT, cut_solid, joined, segments_of

_ROUNDS = 4
"""Of telling corners from points on straight sides. Only an arc of very short chords needs more."""


class Slices:
    """Slices that are all asked for first, and made together when the first is needed."""

    def __init__(self) -> None:
        self._asked: list[tuple[Floats, int, float]] = []
        self._plain: list[Figure | None] = []

    def ask(self, solids: Sequence[Floats], axis: int, level: float) -> Callable[[], Figure]:
        """What this returns gives or raises the same as `cut`."""
        self._asked += [(triangles, axis, level) for triangles in solids]
        return partial(self._figure, range(len(self._asked) - len(solids), len(self._asked)))

    def _figure(self, numbers: range) -> Figure:
        if len(self._plain) < len(self._asked):
            self._plain += plain_slices(self._asked[len(self._plain) :])
        return joined([self._plain[n] or cut_solid(*self._asked[n]) for n in numbers])


def plain_slices(cuts: Sequence[tuple[Floats, int, float]]) -> list[Figure | None]:
    """As `cut_solid` for each solid, axis and level. None where the slice is not simply made of closed rings."""
    figures: list[Figure | None] = [None] * len(cuts)
    for axis in {axis for _, axis, _ in cuts}:
        numbers = [n for n, each in enumerate(cuts) if each[1] == axis]
        found = _on_axis([cuts[n][0] for n in numbers], axis, np.array([cuts[n][2] for n in numbers]))
        for n, figure in zip(numbers, found, strict=True):
            figures[n] = figure
    return figures


def _on_axis(solids: Sequence[Floats], axis: int, levels: Floats) -> list[Figure | None]:
    owners = np.repeat(np.arange(len(solids)), [len(triangles) for triangles in solids])
    crossed, (starts, ends) = segments_of(np.concatenate(solids), axis, levels[owners])
    real = ((starts[:, 0] != ends[:, 0]) | (starts[:, 1] != ends[:, 1])).nonzero()[0]
    if not len(real):
        return [None] * len(solids)
    owner, starts, ends = owners[crossed[real]], starts.take(real, 0), ends.take(real, 0)
    before, loose = _chained(starts, ends, owner)
    order, is_first = _in_rings(before, starts[:, 0] + SKEW * starts[:, 1])
    points, firsts = starts.take(order, 0), is_first.nonzero()[0]
    is_corner, unsettled = _corners(points, is_first)
    ring_owner, last_segment = owner[order[firsts]], np.maximum.reduceat(order, firsts)
    rings, areas = _closed(points[is_corner], is_first[is_corner])

    kept = (np.abs(areas) > LEAST_AREA).nonzero()[0]
    kept = kept[np.lexsort((-last_segment[kept], -areas[kept], ring_owner[kept]))]
    is_plain = np.bincount(ring_owner[kept], areas[kept], len(solids)) > 0
    is_plain |= np.bincount(owners[crossed], minlength=len(solids)) == 0
    is_plain[loose] = is_plain[owner[order[unsettled]]] = False
    bounds = np.searchsorted(ring_owner[kept], np.arange(len(solids) + 1))
    holes_from = bounds[:-1] + np.bincount(ring_owner[kept[areas[kept] > 0]], minlength=len(solids))
    ordered = tuple([rings[n] for n in kept.tolist()])
    rows = zip(is_plain.tolist(), bounds[:-1].tolist(), holes_from.tolist(), bounds[1:].tolist(), strict=True)
    return [Figure(ordered[a:b], ordered[b:c]) if plain else None for plain, a, b, c in rows]


def _chained(starts: Floats, ends: Floats, owner: Ints) -> tuple[Ints, Ints]:
    """The segment that ends where each starts; and the owners of those for which there is not exactly one."""
    # Equal points get equal keys. Others hardly ever do, and then only count as loose.
    start_keys, end_keys = (owner + (each[:, 0] * 0.7549 + each[:, 1] * 0.5698) % 1.0 / 2 for each in (starts, ends))
    by_start, before = start_keys.argsort(), np.empty_like(owner)
    before[by_start] = end_keys.argsort()
    apart = starts != ends.take(before, 0)
    loose = apart[:, 0] | apart[:, 1] | (owner != owner[before])
    doubled = by_start[1:][np.diff(start_keys[by_start]) == 0]
    return before, np.concatenate([owner[loose], owner[before[loose]], owner[doubled]])


def _in_rings(before: Ints, skew: Floats) -> tuple[Ints, Bools]:
    """The segments ring by ring, each from its greatest `skew`; and which of them begin a ring."""
    count = len(before)
    by_skew, rank = np.argsort(-skew), np.empty_like(before)
    rank[by_skew] = np.arange(count)
    # Each round looks twice as far back. The lowest rank seen is kept with the steps to it, as one number.
    seen, reach, back = rank.astype(np.int64) << 32, 1, before
    while ((further := seen[back] + reach) < seen).any():
        seen, reach, back = np.minimum(seen, further), 2 * reach, back[back]
    order = seen.argsort()
    return order, seen[order] % 2**32 == 0


def _following(is_first: Bools) -> Ints:
    after, firsts = np.arange(1, len(is_first) + 1), is_first.nonzero()[0]
    after[np.append(firsts[1:], len(after)) - 1] = firsts
    return after


def _corners(points: Floats, is_first: Bools) -> tuple[Bools, Bools]:
    """Each point is judged from the last corner, so all are judged again until none changes. Also those that did."""
    (u, v), after, numbers = points.T.copy(), _following(is_first), np.arange(len(points))
    u1, v1 = u[after], v[after]
    is_corner = changed = np.ones(len(points), bool)
    for _ in range(_ROUNDS):
        last = np.maximum.accumulate(numbers * is_corner)[numbers - 1]
        u0, v0 = u[last], v[last]
        du, dv = u1 - u0, v1 - v0
        found = is_first | (np.abs((u - u0) * dv - (v - v0) * du) > STRAIGHT * np.sqrt(du * du + dv * dv))
        is_corner, changed = found, found != is_corner
        if not changed.any():
            break
    return is_corner, changed


def _closed(corners: Floats, is_first: Bools) -> tuple[list[Floats], Floats]:
    """The rings with their first points repeated, and their signed areas."""
    firsts, after = is_first.nonzero()[0], corners.take(_following(is_first), 0)
    areas = np.bincount(is_first.cumsum() - 1, corners[:, 0] * after[:, 1] - after[:, 0] * corners[:, 1]) / 2
    stops = np.append(firsts[1:], len(corners))
    closed = corners.take(np.insert(np.arange(len(corners)), stops, firsts), 0)
    added = np.arange(len(firsts))
    return [closed[a:b] for a, b in zip((firsts + added).tolist(), (stops + added + 1).tolist(), strict=True)], areas
