"""Parts as a sketch shows them, within its window. Like parts in like places share their outlines."""

from functools import lru_cache
from itertools import pairwise
from math import dist, hypot
from struct import Struct
from typing import Any, NamedTuple

import numpy as np
import shapely

from bim_gusset.connect.graph import Graph
from bim_gusset.connect.sheets import Sheet
from bim_gusset.geometry.figure import Figure, Point, clipped
from bim_gusset.geometry.form import Form
from bim_gusset.geometry.frame import Frame
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.slicing import cut
from bim_gusset.kinds.braces.brace.recognise.clipping import Ring, hull, within
from bim_gusset.kinds.common.sketching import outline
from bim_gusset.results import Outline

Axes = tuple[int, int]
Window = tuple[float, float, float, float]
ELEVATION, EDGE_ON = (0, 2), (0, 1)

_DETAIL, _UNSEEN = 0.2, 0.02
"""In mm: the least bend of an outline that is drawn, and a distance that its rounding hides."""
_PLACE, _STEPS = Struct("12d"), np.array([1e3] * 3 + [1e8] * 9)


class Placed(NamedTuple):
    """All that a drawing takes from a part, in the coordinates of a view."""

    form: Form
    sheets: tuple[Sheet, ...]
    depth: float
    place: bytes
    """Origin and axes, rounded far below what a sketch shows."""

    @classmethod
    def of(cls, graph: Graph, part: Part, view: Frame) -> "Placed":
        local = part.frame.seen_from(view)
        place = np.rint(np.concatenate([local.origin, local.axes.ravel()]) * _STEPS) / _STEPS + 0.0
        return cls(part.form, tuple(ply.sheet for ply in graph.plies[part]), part.depth, place.tobytes())

    @property
    def frame(self) -> Frame:
        rows = np.frombuffer(self.place).reshape(4, 3)
        return Frame(rows[0], rows[1:])


@lru_cache(maxsize=2048)
def seen(role: str, part: Placed, axes: Axes, window: Window) -> tuple[Outline, ...]:
    """Each of its plies, the largest first."""
    rings = [ring for sheet in part.sheets for ring in _shown(part, sheet, axes, window)]
    if len(rings) > 1:
        # Flanges that are alike keep their order, whatever the last digits of their areas.
        rings.sort(key=lambda ring: -round(_area(ring), 1))
    return tuple([outline(role, ring) for ring in rings])


@lru_cache(maxsize=2048)
def sliced(role: str, part: Placed, window: Window) -> tuple[Outline, ...]:
    """Where the plane through the axis meets it. A plate that this plane misses is drawn as it is seen."""
    frame = part.frame
    figure = cut([frame.world(each) for each in part.form.triangles()], 2, 0.13)
    if not figure.outers:
        return seen(role, part, EDGE_ON, window) if role == "plate" else ()
    if len(figure.outers) == 1 and not figure.holes:
        return tuple([outline(role, ring) for ring in _cropped(figure.outers[0].tolist(), window)])
    return tuple([outline(role, ring) for ring in _cropped_area(figure.polygon, window)])


@lru_cache(maxsize=2048)
def hidden(far: Placed, far_sheet: Sheet, near: Placed, near_sheet: Sheet, window: Window) -> tuple[Outline, ...]:
    """The edges of one ply that another covers in the elevation."""
    cover = Figure(tuple(map(np.array, _shown(near, near_sheet, ELEVATION, window))))
    lines = [line for ring in _whole(far, far_sheet, ELEVATION) for line in _covered(ring, cover)]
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
def _shown(part: Placed, sheet: Sheet, axes: Axes, window: Window) -> list[Ring]:
    """A ply within the window. Shared: it must not be changed."""
    return [piece for ring in _whole(part, sheet, axes) for piece in _cropped(ring, window)]


def _whole(part: Placed, sheet: Sheet, axes: Axes) -> list[Ring]:
    """A ply's outline with its holes filled, or its convex shadow where it is not seen on its face."""
    place = _PLACE.unpack(part.place)
    (u0, ux, uy, uz), (v0, vx, vy, vz) = place[axes[0] :: 3], place[axes[1] :: 3]
    if sheet.role in ("tube", "rod"):
        return [_of_round((u0, v0), (u0 + part.form.length * ux, v0 + part.form.length * vx), part.depth)]
    corners, (nx, ny, nz) = _in_part(sheet)
    rings = [[(u0 + x * ux + y * uy + z * uz, v0 + x * vx + y * vy + z * vz) for x, y, z in ring] for ring in corners]
    nu, nv = nx * ux + ny * uy + nz * uz, nx * vx + ny * vy + nz * vz
    if 1 - nu * nu - nv * nv > 0.99**2:
        return [ring if _area(ring) > 0 else ring[::-1] for ring in rings]
    points, half = [point for ring in rings for point in ring], sheet.t / 2
    levels = [u * nu + v * nv for u, v in points]
    if nu * nu + nv * nv > 0.9999 and max(levels) - min(levels) < _UNSEEN:
        along = [u * nv - v * nu for u, v in points]
        return [_strip(points[along.index(min(along))], points[along.index(max(along))], half * nu, half * nv)]
    faces = [(u + way * nu, v + way * nv) for way in (-half, half) for u, v in points]
    return [ring.tolist() for ring in Figure.of(hull(np.array(faces))).outers]


@lru_cache(maxsize=1024)
def _in_part(sheet: Sheet) -> tuple[list[list[list[float]]], list[float]]:
    """The outer rings of its mid-plane, and its normal."""
    frame = sheet.frame
    return [(ring @ frame.axes[::2] + frame.origin).tolist() for ring in sheet.outline.outers], frame.y.tolist()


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
    u0, v0, u1, v1 = window
    left = within(ring, ((1.0, 0.0, -u0), (-1.0, 0.0, u1), (0.0, 1.0, -v0), (0.0, -1.0, v1)))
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


def _area(ring: Ring) -> float:
    return sum([u0 * v1 - u1 * v0 for (u0, v0), (u1, v1) in pairwise(ring)]) / 2
