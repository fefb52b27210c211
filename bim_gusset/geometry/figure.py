"""Plane figures: the outline of a plate, or a slice through a member."""

import struct
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import starmap
from math import atan2, hypot, pi
from operator import sub
from typing import Any

import numpy as np
import shapely

from bim_gusset.common.arrays import Floats
from bim_gusset.geometry.frame import Frame

Point = tuple[float, float]
Span = tuple[float, float]
_Side = tuple[float, float, float, float]


@dataclass(frozen=True, eq=False)
class Figure:
    """Closed rings (the last point repeats the first): outer ones anticlockwise, holes clockwise."""

    outers: tuple[Floats, ...]
    holes: tuple[Floats, ...] = ()

    @classmethod
    def of(cls, geometry: Any) -> "Figure":
        """From a shapely polygon or collection; the largest piece comes first."""
        if isinstance(geometry, shapely.Polygon) and not shapely.get_num_interior_rings(geometry):
            # Nearly all are this plain, and taking them apart would cost five times as much.
            ring = shapely.get_coordinates(shapely.orient_polygons(geometry))
            return cls((ring,) if len(ring) else ())
        pieces = [p for p in shapely.get_parts(shapely.orient_polygons(geometry)) if p.geom_type == "Polygon"]
        rings = [
            [shapely.get_coordinates(ring) for ring in shapely.get_rings(piece)]
            for piece in sorted(pieces, key=shapely.area, reverse=True)
            if not piece.is_empty
        ]
        return cls(tuple(piece[0] for piece in rings), tuple(hole for piece in rings for hole in piece[1:]))

    def mapped(self, matrix: Floats, shift: Floats) -> "Figure":
        """Each point p moved to p @ matrix + shift."""
        (a, b), (c, d) = matrix.tolist()
        step = 1 if a * d > b * c else -1
        if len(self.outers) == 1 and not self.holes:
            return Figure((self.outers[0][::step].dot(matrix) + shift,))
        return Figure(
            tuple([ring[::step].dot(matrix) + shift for ring in self.outers]),
            tuple([ring[::step].dot(matrix) + shift for ring in self.holes]),
        )

    def placed(self, frame: Frame, view: Frame, axes: tuple[int, int]) -> "Figure":
        """This figure in the (x, z) of a frame, in two coordinates of a view to which it lies parallel."""
        u, v = axes
        both = slice(u, v + 1, v - u) if u < v else [u, v]
        return self.mapped(frame.axes.dot(view.axes.T)[::2, both], view.axes.dot(frame.origin - view.origin)[both])

    @property
    def solid(self) -> "Figure":
        """With its holes filled."""
        return self._filled if self.holes else self

    @cached_property
    def _filled(self) -> "Figure":
        return Figure(self.outers)

    @cached_property
    def polygon(self) -> Any:
        """As a shapely geometry."""
        if len(self.outers) == 1:
            return shapely.from_wkb(_well_known(self.outers + self.holes))
        return shapely.build_area(shapely.MultiLineString([*self.outers, *self.holes]))

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        """Least u, least v, greatest u, greatest v."""
        us, vs = (self.outers[0] if len(self.outers) == 1 else np.concatenate(self.outers)).T.tolist()
        return min(us), min(vs), max(us), max(vs)

    @cached_property
    def _sides(self) -> list[_Side]:
        """Kept only where lines are laid across it, since they take much memory."""
        return self._listed_sides()

    def _listed_sides(self) -> list[_Side]:
        """The edges as plain numbers, which is quicker for the few that an outline has."""
        sides: list[_Side] = []
        for ring in (*self.outers, *self.holes):
            us, vs = ring.T.tolist()
            sides += zip(us, vs, us[1:], vs[1:], strict=False)
        return sides

    @cached_property
    def area(self) -> float:
        if not self.outers:
            raise ValueError("the slice is empty")
        # Added in the order of `area_and_centroid`, so that the two agree to the last bit.
        return float(np.add.reduce([u0 * v1 - u1 * v0 for u0, v0, u1, v1 in self._listed_sides()])) / 2

    @cached_property
    def area_and_centroid(self) -> tuple[float, Floats]:
        rings = self.outers + self.holes
        starts = rings[0][:-1] if len(rings) == 1 else np.concatenate([ring[:-1] for ring in rings])
        ends = rings[0][1:] if len(rings) == 1 else np.concatenate([ring[1:] for ring in rings])
        u0, v0, u1, v1 = starts[:, 0], starts[:, 1], ends[:, 0], ends[:, 1]
        twice = u0 * v1 - u1 * v0
        area = float(twice.sum()) / 2
        return area, np.array([(u0 + u1).dot(twice), (v0 + v1).dot(twice)]) / (6 * area)

    def second_moments(self) -> tuple[float, float]:
        """The integrals of v² and of u², about the origin."""
        of_v = of_u = 0.0
        for u0, v0, u1, v1 in self._listed_sides():
            twice = u0 * v1 - u1 * v0
            of_v += (v0 * v0 + v0 * v1 + v1 * v1) * twice
            of_u += (u0 * u0 + u0 * u1 + u1 * u1) * twice
        return of_v / 12, of_u / 12

    def plastic_moduli(self) -> tuple[float, float]:
        """The integrals of |v| and of |u|: the plastic moduli of a figure that is symmetric about its origin."""
        far = 2 * max(map(abs, self.bounds))
        upper, right = (shapely.clip_by_rect(self.polygon, *corner, far, far) for corner in ((-far, 0), (0, -far)))
        return 2 * upper.area * upper.centroid.y, 2 * right.area * right.centroid.x

    def spans(self, point: Point, direction: Point) -> list[Span]:
        """The stretches of a line that lie inside, in multiples of `direction` from `point`."""
        (pu, pv), (du, dv) = point, direction
        scale = du * du + dv * dv
        hits = []
        for u0, v0, u1, v1 in self._sides:
            side0, side1 = (v0 - pv) * du - (u0 - pu) * dv, (v1 - pv) * du - (u1 - pu) * dv
            if (side0 > 0) != (side1 > 0):
                share = side0 / (side0 - side1)
                hits.append(((u0 + share * (u1 - u0) - pu) * du + (v0 + share * (v1 - v0) - pv) * dv) / scale)
        return _paired(hits)

    def along_u(self, v: float) -> list[Span]:
        """The stretches of u inside the figure at this v."""
        return _paired(
            [u0 + (v - v0) / (v1 - v0) * (u1 - u0) for u0, v0, u1, v1 in self._sides if (v0 > v) != (v1 > v)]
        )

    def along_v(self, u: float) -> list[Span]:
        """The stretches of v inside the figure at this u."""
        return _paired(
            [v0 + (u - u0) / (u1 - u0) * (v1 - v0) for u0, v0, u1, v1 in self._sides if (u0 < u) != (u1 < u)]
        )


def filled_polygons(figures: Sequence[Figure]) -> Any:
    """An array of each figure's `solid.polygon`."""
    rings = [figure.outers[0] for figure in figures]
    owners = np.repeat(np.arange(len(rings)), [len(ring) - 1 for ring in rings])
    points = np.concatenate([np.zeros((0, 2)), *(ring[:-1] for ring in rings)])
    polygons = shapely.polygons(shapely.linearrings(points, indices=owners)) if rings else np.empty(0, object)
    for number, figure in enumerate(figures):
        if len(figure.outers) > 1:
            polygons[number] = figure.solid.polygon
    return polygons


def _well_known(rings: tuple[Floats, ...]) -> bytes:
    """A polygon as WKB, from which shapely makes one in a third of the time that its constructor takes."""
    text = struct.pack("<BII", 1, 3, len(rings))
    for ring in rings:
        points = np.asarray(ring, "<f8").tobytes()
        text += struct.pack("<I", len(ring)) + points[:-16] + points[:16]
    return text


def _paired(hits: list[float]) -> list[Span]:
    if len(hits) == 2:
        a, b = hits
        return [(a, b) if a <= b else (b, a)]
    hits.sort()
    return list(zip(hits[::2], hits[1::2], strict=True))


def span_at(spans: list[Span], position: float, slack: float = 0.0) -> Span | None:
    """The span that holds a position."""
    for span in spans:
        if span[0] - slack <= position <= span[1] + slack:
            return span
    return None


def about_centroid(ring: Floats) -> tuple[float, Point, list[Point]]:
    """A ring's signed area, its centroid, and its points as seen from there."""
    us, vs = ring.T.tolist()
    area = of_u = of_v = 0.0
    for u0, v0, u1, v1 in zip(us, vs, us[1:], vs[1:], strict=False):
        twice = u0 * v1 - u1 * v0
        area += twice / 2
        of_u += (u0 + u1) * twice
        of_v += (v0 + v1) * twice
    cu, cv = (of_u / (6 * area), of_v / (6 * area)) if area else (us[0], vs[0])
    return area, (cu, cv), [(u - cu, v - cv) for u, v in zip(us, vs, strict=True)]


def circle_diameter(ring: Floats) -> float | None:
    """None unless the ring is a polygon of eight or more sides drawn inside a circle."""
    if len(ring) < 9:
        return None
    area, _, points = about_centroid(ring)
    radii = list(starmap(hypot, points))
    return 2 * max(radii) if is_round(area, points, radii) else None


def is_round(area: float, points: list[Point], radii: list[float]) -> bool:
    """Of a ring about its centroid, with the distances of its points from there."""
    radius = max(radii)
    # An octagon fills 0.90 of its circle; a square tube with the roundest corners in use fills less.
    if not abs(area) > 0.895 * pi * radius**2:
        return False
    # No side is much longer than the others, as it is in a rounded square.
    angles = sorted([atan2(v, u) for (u, v), r in zip(points, radii, strict=True) if r > 0.99 * radius])
    return bool(max(map(sub, [*angles[1:], angles[0] + 2 * pi], angles)) < pi / 3.9)


def with_true_arcs(ring: Floats) -> Floats:
    """The ring with each chord of a faceted arc bulged out to the arc's area, however finely the arc was drawn."""
    sides = np.diff(ring, axis=0)
    lengths, headings = np.hypot(*sides.T), np.arctan2(sides[:, 1], sides[:, 0])
    before = (headings - np.roll(headings, 1) + pi) % (2 * pi) - pi
    after = np.roll(before, -1)
    angle = np.where(np.abs(before) > np.abs(after), before, after)
    has_twin = np.isclose(lengths, np.roll(lengths, 1), rtol=0.02) | np.isclose(
        lengths, np.roll(lengths, -1), rtol=0.02
    )
    chords = has_twin & (before * after > 1e-4) & (np.abs(angle) < pi / 3.9)
    # A triangle on the chord has the area of the circular segment if its height is this share of the chord.
    height = np.where(chords, (angle - np.sin(angle)) / (4 * np.maximum(np.sin(angle / 2) ** 2, 1e-12)), 0.0)
    bulges = ring[:-1] + sides / 2 + height[:, None] * sides[:, ::-1] * (1, -1)
    points = np.stack([ring[:-1], bulges], axis=1)[np.column_stack([np.ones_like(chords), chords])]
    return np.concatenate([points, points[:1]])


def merged(spans: list[Span]) -> list[Span]:
    """The spans in order, with those that meet made one."""
    found: list[Span] = []
    for start, end in sorted(spans):
        if found and start <= found[-1][1]:
            found[-1] = (found[-1][0], max(found[-1][1], end))
        else:
            found.append((start, end))
    return found


def clipped(areas: Any, bounds: tuple[float, float, float, float]) -> Any:
    """What lies within a rectangle, of one shapely area or of many."""
    try:
        return shapely.clip_by_rect(areas, *bounds)
    except shapely.errors.GEOSException:
        # The quick way gives up on slivers.
        return shapely.intersection(shapely.make_valid(areas), shapely.box(*bounds))
