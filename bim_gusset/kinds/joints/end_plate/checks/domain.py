"""The plastic M-N domain: all forces that the rows and flanges can hold within their resistances.

It is the shadow of a small polytope on the plane (N, M), with M > 0 sagging. Every bound is on a sum of neighbouring
rows, so filling the rows in turn from one end makes the sum from that end to each row as great as it can be. That gives
the greatest moment for every N, and the outline needs no solver.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import dist, inf
from operator import mul
from typing import NamedTuple

import numpy as np

from bim_gusset.common.arrays import Floats

_Groups = Mapping[tuple[int, int], float]
_TINY = 1e-9
_CLOSE = 0.01
"""In N. A smaller force makes no corner."""


class State(NamedTuple):
    """Forces in the parts, and their resultant."""

    N: float
    M: float
    forces: tuple[float, ...]
    """In the rows, then in the top and the bottom flange."""


@dataclass(frozen=True, eq=False)
class Domain:
    """A convex polygon round the origin."""

    corners: Sequence[State]
    """Anticlockwise."""

    @cached_property
    def states(self) -> dict[int, State]:
        """Those of the greatest tension (1) and compression (-1) at M = 0."""
        found = [State(0.0, 0.0, (0.0,) * len(self.corners[0].forces))]
        for a, b in self._sides:
            if a.M == 0:
                found.append(a)
            elif a.M * b.M < 0:
                share = a.M / (a.M - b.M)
                forces = tuple([x + share * (y - x) for x, y in zip(a.forces, b.forces, strict=True)])
                found.append(State(a.N + share * (b.N - a.N), 0.0, forces))
        return {1: max(found), -1: min(found)}

    @cached_property
    def axial(self) -> dict[int, float]:
        """Their magnitudes. The linear rule needs no more than these."""
        return {sense: abs(state.N) for sense, state in self.states.items()}

    @property
    def outline(self) -> list[tuple[float, float]]:
        """(N, M), closed."""
        return [(corner.N, corner.M) for corner in (*self.corners, self.corners[0])]

    @property
    def _sides(self) -> Iterator[tuple[State, State]]:
        return zip(self.corners, [*self.corners[1:], self.corners[0]], strict=True)

    @cached_property
    def _edges(self) -> list[tuple[float, float]]:
        """Each edge as (a, b), with a·N + b·M = 1 on it."""
        if len(self.corners) < 3:
            # A point or a line has no edges that would stop every load.
            return [(a / _TINY, b / _TINY) for a, b in ((1, 0), (0, 1), (-1, 0), (0, -1))]
        spans = ((b.M - a.M, a.N - b.N, max(a.N * b.M - b.N * a.M, _TINY)) for a, b in self._sides)
        return [(rise / twice_area, fall / twice_area) for rise, fall, twice_area in spans]

    def utilisation(self, N: Floats, M: Floats) -> Floats:
        """Along the ray from the origin."""
        a, b = np.array(self._edges).T[:, :, None]
        return np.asarray((a * N + b * M).max(axis=0, initial=0.0))

    def reach(self, sense: int, M: float = 0.0) -> float:
        """The greatest tension (`sense` 1) or compression (-1) together with M, as a magnitude."""
        facing = [(1 - b * M) / (sense * a) for a, b in self._edges if sense * a > 1e-15]
        return max(0.0, min(facing, default=0.0))


def plastic_domain(
    offsets: Sequence[float], groups: _Groups, all_rows: float, lever: float, flanges: tuple[float, float],
    both_flanges: float,
) -> Domain:  # fmt: skip
    """`offsets` are the rows' distances below the axis, and `groups` bounds the sum from a first to a last row."""
    count = len(offsets)
    bounds = [*groups.items(), ((0, count - 1), all_rows)]
    top, bottom = (min(force, both_flanges) for force in flanges)
    hogging = [*_filled(range(count), bounds), min(top, both_flanges - bottom), bottom]
    sagging = [*_filled(range(count)[::-1], bounds), top, min(bottom, both_flanges - top)]
    places = [*offsets, -lever / 2, lever / 2]
    downward = sorted(range(count + 2), key=places.__getitem__)
    arms = [*offsets, lever / 2, -lever / 2]
    ring = [*_opened(hogging, downward, arms), *reversed(_opened(sagging, downward[::-1], arms))]
    pairs = zip(ring, [*ring[1:], ring[0]], strict=True)
    return Domain([a for a, b in pairs if dist((a.N, a.M / lever), (b.N, b.M / lever)) >= _CLOSE] or ring[:1])


def _filled(order: range, bounds: Sequence[tuple[tuple[int, int], float]]) -> list[float]:
    """The rows' forces if each in turn takes all that the earlier ones leave."""
    forces = [0.0] * len(order)
    for row in order:
        room = inf
        for (first, last), bound in bounds:
            if first <= row <= last and (left := bound - sum(forces[first : last + 1])) < room:
                room = left
        forces[row] = room if room >= _CLOSE else 0.0
    return forces


def _opened(most: list[float], order: list[int], arms: list[float]) -> list[State]:
    """From the greatest compression to the greatest tension: in turn a row takes up its force or a flange lets go."""
    count = len(most) - 2
    forces = [*[0.0] * count, *most[count:]]
    passed = [tuple(forces)]
    for part in order:
        if most[part]:
            forces[part] = most[part] - forces[part]
            passed.append(tuple(forces))
    return [State(sum(each[:count]) - each[-2] - each[-1], sum(map(mul, each, arms)), each) for each in passed]
