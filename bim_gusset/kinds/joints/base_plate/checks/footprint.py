"""The column's walls in plan, and the area on which they bear (EN 1993-1-8 6.2.5)."""

from functools import lru_cache
from math import pi
from typing import Any

import shapely

from bim_gusset.kinds.joints.base_plate.detail import Axis, Base, Point
from bim_gusset.model.sections import Section

Polygon = Any
_FAR = 1e7
_FACETS = 64
"""Of a quarter circle. The area of a ring is then right to 0.01 %."""


@lru_cache(maxsize=128)
def footprint(section: Section, walls: tuple[Point, ...]) -> Polygon:
    """Without root fillets or rounded corners, unless the `walls` are given."""
    if walls:
        return shapely.Polygon(walls).buffer(0)
    h, b, tw, tf = section.h, section.b, section.tw, section.tf
    if section.shape == "tube":
        return _disc(h / 2).difference(_disc(h / 2 - tw))
    if section.shape == "box":
        return _centred(b, h).difference(_centred(b - 2 * tw, h - 2 * tf))
    return _centred(b, h).difference(_centred(2 * b, h - 2 * tf)).union(_centred(tw, h))


def compressed_wall(base: Base, axis: Axis, sense: int) -> tuple[Polygon, float]:
    """The steel that bears on one side under a moment, and its centroid's distance from the axis.

    That is a flange, one wall of a box, half a ring, or about an I's weak axis the halves of both flanges.
    """
    return _compressed_wall(base.section, base.walls, axis, sense)


@lru_cache(maxsize=256)
def _compressed_wall(section: Section, walls: tuple[Point, ...], axis: Axis, sense: int) -> tuple[Polygon, float]:
    whole, h, b, tw, tf = footprint(section, walls), section.h, section.b, section.tw, section.tf
    if section.shape == "tube":
        start, arm = 0.0, (h - tw) / pi
    elif axis == "y":
        start, arm = h / 2 - tf, (h - tf) / 2
    elif section.shape == "box":
        start, arm = b / 2 - tw, (b - tw) / 2
    else:
        return whole.difference(_centred(2 * b, h - 2 * tf)).intersection(_beyond(axis, sense)), b / 4
    return whole.intersection(_beyond(axis, sense, start)), arm


def share_on_plate(base: Base, steel: Polygon) -> float:
    return min(1.0, round(float(_on_plate(base, steel).area / steel.area), 4))


@lru_cache(maxsize=64)
def central_area(base: Base, c: float) -> Polygon:
    """Under the whole section. Only the part that is symmetric about the column's axis counts."""
    area = _grown(base, footprint(base.section, base.walls), c)
    return area.intersection(_mirrored(area, -1, -1))


def side_area(base: Base, c: float, axis: Axis, sense: int) -> Polygon:
    """Under one side. It stops at the axis, so that the two sides never share any."""
    area = _grown(base, compressed_wall(base, axis, sense)[0], c).intersection(_beyond(axis, sense))
    return area.intersection(_mirrored(area, -1, 1) if axis == "y" else _mirrored(area, 1, -1))


def _on_plate(base: Base, steel: Polygon) -> Polygon:
    plate = base.plate.figure.polygon
    return steel if plate.covers(steel) else steel.intersection(plate)


def _grown(base: Base, steel: Polygon, c: float) -> Polygon:
    plate, style = base.plate.figure.polygon, "round" if base.section.shape == "tube" else "mitre"
    return _on_plate(base, steel).buffer(c, quad_segs=_FACETS, join_style=style).intersection(plate)


def _mirrored(area: Polygon, y: int, z: int) -> Polygon:
    return shapely.transform(area, lambda points: points * (y, z))


def _disc(radius: float) -> Polygon:
    return shapely.Point(0, 0).buffer(radius, quad_segs=_FACETS)


def _centred(b: float, h: float) -> Polygon:
    return shapely.box(-b / 2, -h / 2, b / 2, h / 2)


def _beyond(axis: Axis, sense: int, start: float = 0.0) -> Polygon:
    near, far = sorted((sense * start, sense * _FAR))
    return shapely.box(-_FAR, near, _FAR, far) if axis == "y" else shapely.box(near, -_FAR, far, _FAR)
