"""What two figures have in common. One is nearly always convex, which plain numbers can deal with."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise
from math import hypot
from typing import Any

import numpy as np
import shapely

from bim_gusset.common.arrays import Floats
from bim_gusset.geometry.figure import Figure, Point

Ring = list[Point]
"""Closed: the last point repeats the first."""
HalfPlane = tuple[float, float, float]
"""(a, b, c) of the points whose distance a u + b v + c is positive."""

_NOISE = 1e-9
"""In mm."""
_MOST_CORNERS = 10


def hull(points: Floats) -> Any:
    """The convex hull of points in a plane."""
    return shapely.convex_hull(shapely.linestrings(points)) if len(points) > 1 else shapely.points(points[0])


@lru_cache(maxsize=4096)
def is_simple(outline: Figure) -> bool:
    """With its holes filled, it is one ring that does not cross itself."""
    return len(outline.outers) == 1 and bool(outline.solid.polygon.is_valid)


def common(a: Figure, b: Figure, are_simple: bool) -> Figure:
    """Without any ring where they only touch. `are_simple` says that no ring crosses itself."""
    if are_simple and len(a.outers) == len(b.outers) == 1 and not (a.holes or b.holes):
        first, second = a.outers[0].tolist(), b.outers[0].tolist()
        for convex, other in ((first, second), (second, first)):
            if (sides := _half_planes(convex)) and (ring := within(other, sides)) is not None:
                return Figure((np.array(ring),) if ring else ())
    return Figure.of(shapely.intersection(shapely.make_valid(a.polygon), shapely.make_valid(b.polygon)))


def within(ring: Ring, sides: Iterable[HalfPlane]) -> Ring | None:
    """What is left of a simple ring, which may be nothing. None where it may fall into pieces."""
    for a, b, c in sides:
        depths = [a * u + b * v + c for u, v in ring]
        if min(depths) > -_NOISE:
            continue
        if max(depths) <= _NOISE:
            return []
        kept, crossings = [], 0
        for (start, d0), (end, d1) in pairwise(zip(ring, depths, strict=True)):
            if d0 > _NOISE:
                kept.append(start)
            if (d0 > _NOISE) != (d1 > _NOISE):
                crossings += 1
                # From the nearer end, so that a corner on the line stays as it is.
                (u, v), (u1, v1), share = (
                    (start, end, d0 / (d0 - d1)) if abs(d0) < abs(d1) else (end, start, d1 / (d1 - d0))
                )
                share = max(share, 0.0)
                kept.append((u + share * (u1 - u), v + share * (v1 - v)))
        if crossings > 2:
            return None
        ring = [*kept, kept[0]]
    return ring


def signed_area(ring: Ring) -> float:
    """Positive if it runs anticlockwise."""
    return sum([u0 * v1 - u1 * v0 for (u0, v0), (u1, v1) in pairwise(ring)]) / 2


def _half_planes(ring: Ring) -> list[HalfPlane]:
    """Those that bound an anticlockwise ring, if it is convex and has few corners."""
    if len(ring) > _MOST_CORNERS:
        return []
    sides = []
    for (u0, v0), (u1, v1) in pairwise(ring):
        if length := hypot(u1 - u0, v1 - v0):
            a, b = (v0 - v1) / length, (u1 - u0) / length
            c = -a * u0 - b * v0
            if min([a * u + b * v for u, v in ring]) + c < -_NOISE:
                return []
            sides.append((a, b, c))
    return sides
