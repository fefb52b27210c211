"""Slices through solids."""

from collections.abc import Sequence
from itertools import combinations, pairwise
from math import hypot
from typing import Any

import numpy as np
import shapely

from bim_gusset.common.arrays import Floats, Ints
from bim_gusset.geometry.figure import Figure, Point

_WELD_GAP = 3.0
"""Loose plates this far apart, in mm, still count as joined."""
_TOUCHING = 0.02
STRAIGHT = 0.004
"""A point this near the line between its neighbours, in mm, is where a face's diagonal was cut, not a corner."""
SKEW = 0.37
"""The outermost point of a ring in the direction (1, SKEW) is a true corner to start from."""
LEAST_AREA = 5e-4
_BITS = np.array([1, 2, 4])
_CROSSING = np.array(
    [
        [(0, 1, 2, 2, 0, 1, 0), (0, 2, 0, 2, 1, 1, 0)],
        [(0, 0, 1, 1, 2, 0, 2), (0, 0, 1, 0, 2, 2, 1)],
    ]
)
"""By the bits of the corners above a plane: the lower ends of the two edges that cross it, then their upper ends."""
_OTHERS = ((1, 2), (0, 2), (0, 1))


def cut(solids: Sequence[Floats], axis: int, level: float) -> Figure:
    """The slice at `level` on a coordinate axis, in the two other coordinates. A solid is its triangles."""
    return joined([cut_solid(triangles, axis, level) for triangles in solids])


def joined(slices: Sequence[Figure]) -> Figure:
    """The slices of a body's solids as one."""
    figures = [figure for figure in slices if figure.outers]
    if len(figures) < 2:
        return _fused(figures[0]) if figures else Figure(())
    grown = shapely.buffer([figure.polygon for figure in figures], _WELD_GAP / 2, join_style="mitre")
    return _figure_of(shapely.buffer(shapely.union_all(grown), -_WELD_GAP / 2, join_style="mitre"))


def _fused(figure: Figure) -> Figure:
    """Some exports draw a section as web and flanges that only touch, within one solid."""
    if len(figure.outers) < 2 or _lie_apart(figure.outers):
        return figure
    pieces = shapely.buffer([shapely.Polygon(ring) for ring in figure.outers], _TOUCHING, join_style="mitre")
    whole = shapely.union_all(pieces)
    nested = whole.area < 0.9 * shapely.area(pieces).sum()
    if nested or shapely.get_num_geometries(whole) == len(pieces):
        return figure
    holes = shapely.union_all(shapely.buffer([shapely.Polygon(ring) for ring in figure.holes], 0.0))
    return _figure_of(shapely.buffer(whole, -_TOUCHING, join_style="mitre").difference(holes))


def _lie_apart(rings: Sequence[Floats]) -> bool:
    """Their boxes do, by more than the longest mitres of two rings reach."""
    boxes, gap = [Figure((ring,)).bounds for ring in rings], 12 * _TOUCHING
    return all(max(a[0] - b[2], b[0] - a[2], a[1] - b[3], b[1] - a[3]) > gap for a, b in combinations(boxes, 2))


def _figure_of(area: Any) -> Figure:
    return Figure.of(shapely.simplify(area, STRAIGHT))


def segments_of(triangles: Floats, axis: int, levels: Floats) -> tuple[Ints, Floats]:
    """The triangles that cross their levels; the starts and the ends of their segments, with the solid to the left."""
    above = (triangles[:, :, axis] > levels[:, None]).dot(_BITS)
    crossed = (above % 7).nonzero()[0]
    # Always interpolate from below, so that both triangles on an edge give the very same point.
    corners = triangles.reshape(-1, 3).take(3 * crossed + _CROSSING.take(above[crossed], 2), 0)
    low, step = corners[0], corners[1] - corners[0]
    points = (low + step * ((levels[crossed] - low[..., axis]) / step[..., axis])[..., None]).take(_OTHERS[axis], 2)
    return crossed, points[::-1] if axis == 1 else points


def cut_solid(triangles: Floats, axis: int, level: float) -> Figure:
    crossed, points = segments_of(triangles, axis, np.full(len(triangles), level))
    if not len(crossed):
        return Figure(())
    rings = _rings(*points.tolist())
    # A mesh that is inside out gives a negative area.
    if rings and sum(area for area, _ in rings) > 0:
        rings.sort(key=lambda pair: -pair[0])
        return Figure(tuple(ring for area, ring in rings if area > 0), tuple(ring for area, ring in rings if area < 0))
    return _figure_of(_enclosed_loosely((points[::-1] if axis == 1 else points).transpose(1, 0, 2)))


def _rings(starts: list[list[float]], ends: list[list[float]]) -> list[tuple[float, Floats]] | None:
    """The closed rings that directed segments form, with their signed areas. None if they do not close."""
    pairs = [(a, b) for a, b in zip(map(tuple, starts), map(tuple, ends), strict=True) if a != b]
    successor: dict[Any, Any] = dict(pairs)
    if len(successor) != len(pairs):
        return None
    rings = []
    while successor:
        first, point = successor.popitem()
        ring = [first]
        while point != first:
            ring.append(point)
            if (point := successor.pop(point, None)) is None:
                return None
        corners = _corners(ring)
        area = sum(u0 * v1 - u1 * v0 for (u0, v0), (u1, v1) in zip(corners, corners[1:] + corners[:1], strict=True))
        if abs(area / 2) > LEAST_AREA:
            rings.append((area / 2, np.array([*corners, corners[0]])))
    return rings


def _corners(ring: list[Point]) -> list[Point]:
    """Without the points that lie on straight sides."""
    skew = [u + SKEW * v for u, v in ring]
    start = skew.index(max(skew))
    ring = ring[start:] + ring[: start + 1]
    kept = [ring[0]]
    u0, v0 = ring[0]
    for (u, v), (u1, v1) in pairwise(ring[1:]):
        if abs((u - u0) * (v1 - v0) - (v - v0) * (u1 - u0)) > STRAIGHT * hypot(u1 - u0, v1 - v0):
            kept.append((u, v))
            u0, v0 = u, v
    return kept


def _enclosed_loosely(segments: Floats) -> Any:
    """The area within segments that do not quite meet, or that cross: meshes with T-joints or inner faces."""
    lines = shapely.linestrings(segments)
    walls = shapely.union_all(shapely.buffer(lines, 0.01, cap_style="square"))
    cells = [shapely.Polygon(ring) for piece in shapely.get_parts(walls) for ring in piece.interiors]
    islands = [shapely.Polygon(piece.exterior) for piece in shapely.get_parts(walls)]
    inside = []
    for filled in cells:
        cell = filled
        for island in filter(filled.contains, islands):
            cell = cell.difference(island)
        u, v = shapely.get_coordinates(cell.representative_point())[0]
        (u0, v0), (u1, v1) = segments[:, 0].T, segments[:, 1].T
        level = (v0 > v) != (v1 > v)
        if ((u0 + (v - v0) * (u1 - u0) / np.where(level, v1 - v0, 1.0) > u) & level).sum() % 2:
            inside.append(cell)
    return shapely.union_all(shapely.buffer(inside, 0.01, join_style="mitre")) if inside else shapely.Polygon()
