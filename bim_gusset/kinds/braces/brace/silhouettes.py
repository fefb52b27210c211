"""Parts as a sketch shows them, within its window. Like parts in like places share their outlines."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import compress, pairwise
from math import dist, hypot
from struct import Struct
from typing import Any, NamedTuple

import numpy as np
import shapely

from bim_gusset.common.arrays import Floats, Ints
from bim_gusset.connect.graph import Graph
from bim_gusset.connect.sheets import Sheet
from bim_gusset.geometry.figure import Figure, Point, clipped
from bim_gusset.geometry.form import Form
from bim_gusset.geometry.frame import Frame
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.slicing import cut
from bim_gusset.kinds.braces.brace.recognise.clipping import Ring, hull, signed_area, within
from bim_gusset.kinds.common.sketching import outline
from bim_gusset.results import Outline

Axes = tuple[int, int]
Window = tuple[float, float, float, float]
ELEVATION, EDGE_ON = (0, 2), (0, 1)

_DETAIL, _UNSEEN = 0.2, 0.02
"""In mm: the least bend of an outline that is drawn, and a distance that its rounding hides."""
_PLACE, _STEPS = Struct("12d"), np.array([[1e3], [1e8], [1e8], [1e8]])


class Face(NamedTuple):
    """A ply in its part's frame."""

    is_round: bool
    t: float
    rings: list[list[list[float]]]
    """The outer ones of its mid-plane."""
    normal: list[float]


@dataclass(frozen=True, eq=False)
class Shape:
    """All that a drawing takes from like parts, light enough to travel to another core."""

    length: float
    depth: float
    faces: list[Face]
    solids: list[tuple[Floats, Ints]]
    """The vertices in the part's frame, and the triangles."""


class Placed(NamedTuple):
    """A part in the coordinates of a view."""

    shape: Shape
    place: bytes
    """Origin and axes, rounded far below what a sketch shows."""

    @property
    def y(self) -> float:
        """Of its origin."""
        return float(_PLACE.unpack(self.place)[1])

    @property
    def frame(self) -> Frame:
        rows = np.frombuffer(self.place).reshape(4, 3)
        return Frame(rows[0], rows[1:])


def placed_in(view: Frame, parts: Sequence[Part], graph: Graph) -> dict[Part, Placed]:
    rows = np.empty((len(parts), 4, 3))
    rows[:, 0], rows[:, 1:] = [part.frame.origin for part in parts], [part.frame.axes for part in parts]
    rows[:, 0] -= view.origin
    places = np.rint(rows @ view.axes.T * _STEPS) / _STEPS + 0.0
    return {
        part: Placed(_shape(part.form, part.depth, *[ply.sheet for ply in graph.plies[part]]), place.tobytes())
        for part, place in zip(parts, places, strict=True)
    }


@lru_cache(maxsize=512)
def _shape(form: Form, depth: float, *sheets: Sheet) -> Shape:
    solids = [(form.frame.local(solid.vertices), solid.faces) for solid in form.solids]
    return Shape(form.length, depth, list(map(_face, sheets)), solids)


def _face(sheet: Sheet) -> Face:
    frame, is_round = sheet.frame, sheet.role in ("tube", "rod")
    rings = [] if is_round else [(ring @ frame.axes[::2] + frame.origin).tolist() for ring in sheet.outline.outers]
    return Face(is_round, sheet.t, rings, frame.y.tolist())


@lru_cache(maxsize=2048)
def seen(role: str, part: Placed, axes: Axes, window: Window) -> tuple[Outline, ...]:
    """Each of its plies, the largest first."""
    rings = [ring for ply in range(len(part.shape.faces)) for ring in _shown(part, ply, axes, window)]
    if len(rings) > 1:
        # Flanges that are alike keep their order, whatever the last digits of their areas.
        rings.sort(key=lambda ring: -round(signed_area(ring), 1))
    return tuple([outline(role, ring) for ring in rings])


@lru_cache(maxsize=2048)
def sliced(role: str, part: Placed, window: Window) -> tuple[Outline, ...]:
    """Where the plane through the axis meets it. A plate that this plane misses is drawn as it is seen."""
    frame = part.frame
    figure = cut([frame.world(vertices).take(faces, 0) for vertices, faces in part.shape.solids], 2, 0.13)
    if not figure.outers:
        return seen(role, part, EDGE_ON, window) if role == "plate" else ()
    if len(figure.outers) == 1 and not figure.holes:
        return tuple([outline(role, ring) for ring in _cropped(figure.outers[0].tolist(), window)])
    return tuple([outline(role, ring) for ring in _cropped_area(figure.polygon, window)])


@lru_cache(maxsize=2048)
def hidden(far: Placed, far_ply: int, near: Placed, near_ply: int, window: Window) -> tuple[Outline, ...]:
    """The edges of one ply that another covers in the elevation."""
    cover = Figure(tuple(map(np.array, _shown(near, near_ply, ELEVATION, window))))
    lines = [line for ring in _whole(far, far_ply, ELEVATION) for line in _covered(ring, cover)]
    return tuple([outline("hidden", line) for line in lines if sum(map(dist, line, line[1:])) > 5])


def _covered(ring: Ring, cover: Figure) -> list[list[Point]]:
    lines: list[list[Point]] = []
    for start, end in pairwise(ring):
        (u, v), du, dv = start, end[0] - start[0], end[1] - start[1]
        for low, high in cover.spans(start, (du, dv)) if du or dv else ():
            if low < 1 and high > 0:
                first = start if low <= 0 else (u + low * du, v + low * dv)
                if not lines or lines[-1][-1] != first:
                    lines.append([first])
                lines[-1].append(end if high >= 1 else (u + high * du, v + high * dv))
    if len(lines) > 1 and lines[-1][-1] == lines[0][0]:
        lines[0][:1] = lines.pop()
    return lines


@lru_cache(maxsize=64)
def _shown(part: Placed, ply: int, axes: Axes, window: Window) -> list[Ring]:
    """A ply within the window. Shared: it must not be changed."""
    return [piece for ring in _whole(part, ply, axes) for piece in _cropped(ring, window)]


def _whole(part: Placed, ply: int, axes: Axes) -> list[Ring]:
    """A ply's outline with its holes filled, or its convex shadow where it is not seen on its face."""
    place = _PLACE.unpack(part.place)
    (u0, ux, uy, uz), (v0, vx, vy, vz) = place[axes[0] :: 3], place[axes[1] :: 3]
    (is_round, t, corners, (nx, ny, nz)), length = part.shape.faces[ply], part.shape.length
    if is_round:
        return [_of_round((u0, v0), (u0 + length * ux, v0 + length * vx), part.shape.depth)]
    rings = [[(u0 + x * ux + y * uy + z * uz, v0 + x * vx + y * vy + z * vz) for x, y, z in ring] for ring in corners]
    nu, nv = nx * ux + ny * uy + nz * uz, nx * vx + ny * vy + nz * vz
    if 1 - nu * nu - nv * nv > 0.99**2:
        return [ring if signed_area(ring) > 0 else ring[::-1] for ring in rings]
    points, half = [point for ring in rings for point in ring], t / 2
    levels = [u * nu + v * nv for u, v in points]
    if nu * nu + nv * nv > 0.9999 and max(levels) - min(levels) < _UNSEEN:
        along = [u * nv - v * nu for u, v in points]
        return [_strip(points[along.index(min(along))], points[along.index(max(along))], half * nu, half * nv)]
    faces = [(u + way * nu, v + way * nv) for way in (-half, half) for u, v in points]
    return [ring.tolist() for ring in Figure.of(hull(np.array(faces))).outers]


def _of_round(start: Point, end: Point, depth: float) -> Ring:
    if (length := dist(start, end)) <= depth:
        ring: Ring = Figure.of(shapely.linestrings([start, end]).buffer(depth / 2)).outers[0].tolist()
        return ring
    return _strip(start, end, (start[1] - end[1]) * depth / 2 / length, (end[0] - start[0]) * depth / 2 / length)


def _strip(start: Point, end: Point, du: float, dv: float) -> Ring:
    """A line, widened by (du, dv) to its left and as much to its right."""
    (u0, v0), (u1, v1) = start, end
    return [(u0 - du, v0 - dv), (u1 - du, v1 - dv), (u1 + du, v1 + dv), (u0 + du, v0 + dv), (u0 - du, v0 - dv)]


def _cropped(ring: Ring, window: Window) -> list[Ring]:
    (u0, v0, u1, v1), (us, vs) = window, zip(*ring, strict=True)
    sides = (1.0, 0.0, -u0), (-1.0, 0.0, u1), (0.0, 1.0, -v0), (0.0, -1.0, v1)
    left = within(ring, compress(sides, (min(us) < u0, max(us) > u1, min(vs) < v0, max(vs) > v1)))
    if left == []:
        return []
    return [left] if left and _has_only_corners(left) else _cropped_area(shapely.polygons(left or ring), window)


def _cropped_area(area: Any, window: Window) -> list[Ring]:
    left = shapely.simplify(clipped(shapely.make_valid(area), window), _DETAIL)
    return [ring.tolist() for ring in Figure.of(left).outers]


def _has_only_corners(ring: Ring) -> bool:
    """No point lies so near the line between its neighbours that it could be left out."""
    for (u0, v0), (u, v), (u1, v1) in zip([ring[-2], *ring], ring, ring[1:], strict=False):
        if abs((u - u0) * (v1 - v0) - (v - v0) * (u1 - u0)) <= _DETAIL * hypot(u1 - u0, v1 - v0):
            return False
    return True
