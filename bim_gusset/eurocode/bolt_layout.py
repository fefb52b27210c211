"""Pitches and net widths of a group of holes in any pattern. x runs along the force and z across it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from math import hypot

_Hole = tuple[float, float]
_IN_LINE = 1.0
"""No tear passes from one hole to another whose z differs by less than this, in mm."""


@dataclass(frozen=True)
class BoltLayout:
    """A group as the rules of EN 1993-1-8 see it."""

    count: int
    lines: tuple[tuple[float, ...], ...]
    """The x of the holes in each line along the force, ascending; the lines are in order of z."""
    x_range: tuple[float, float]
    z_range: tuple[float, float]
    p1: float | None
    """Least pitch along the force; None with one row."""
    p2: float | None
    """Least distance between holes side by side (the slant distance L where staggered); None with one line."""
    lost_width: float
    """What the worst straight or zigzag tear loses to holes, EN 1993-1-1 6.2.2.2."""
    scatter: float = 0.0
    """The part of `width` that lies within lines, whose holes are not quite behind one another."""

    @property
    def length(self) -> float:
        """First to last bolt along the force."""
        return self.x_range[1] - self.x_range[0]

    @property
    def width(self) -> float:
        """Between the outer lines."""
        return self.z_range[1] - self.z_range[0]


def bolt_layout(holes: Sequence[_Hole], d0: float) -> BoltLayout:
    """The layout of one or more holes (x, z) of diameter `d0`."""
    return _layout(tuple(holes), float(d0))


@lru_cache(maxsize=1024)
def _layout(given: tuple[_Hole, ...], d0: float) -> BoltLayout:
    # The cache takes 1 for 1.0 and -0.0 for 0.0, so the result must not show which came first.
    holes = [(float(x) + 0.0, float(z) + 0.0) for x, z in given]
    across = sorted(holes, key=lambda hole: hole[1])
    lines: list[list[_Hole]] = []
    for hole in across:
        # A hole that is a little out of line still lies in the tear along that line.
        if lines and hole[1] - lines[-1][0][1] < max(d0 / 4, _IN_LINE):
            lines[-1].append(hole)
        else:
            lines.append([hole])
    gaps = [(abs(a[0] - b[0]), abs(a[1] - b[1])) for a, b in combinations(holes, 2)]
    # Lines closer than 1.2 d0 do not count as staggered (Figure 3.1): their holes stand behind one another.
    staggered = 1.2 * d0 - 0.05
    return BoltLayout(
        count=len(holes),
        lines=tuple(tuple(sorted(x for x, _ in line)) for line in lines),
        x_range=(min(x for x, _ in holes), max(x for x, _ in holes)),
        z_range=(across[0][1], across[-1][1]),
        p1=min((dx for dx, dz in gaps if dz < staggered), default=None),
        p2=min((hypot(dx, dz) for dx, dz in gaps if dz >= staggered), default=None),
        lost_width=_lost_width(across, d0),
        scatter=sum(line[-1][1] - line[0][1] for line in lines),
    )


def _lost_width(across: Sequence[_Hole], d0: float) -> float:
    """The largest n d0 - Σ s²/(4p) over all chains of holes."""
    ending_at: list[float] = []
    for x, z in across:
        chains = [
            lost - (x - x0) ** 2 / (4 * (z - z0))
            for lost, (x0, z0) in zip(ending_at, across, strict=False)
            if z - z0 >= _IN_LINE
        ]
        ending_at.append(d0 + max([0.0, *chains]))
    return max(ending_at)
