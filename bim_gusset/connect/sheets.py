"""Divides a form into its flat pieces. Equal parts share the result."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import starmap
from math import hypot
from typing import Any, Literal, NamedTuple

import numpy as np
import shapely

from bim_gusset.common.arrays import Floats
from bim_gusset.geometry import meshes
from bim_gusset.geometry.figure import Figure, Point, Span, about_centroid, is_round
from bim_gusset.geometry.form import Form
from bim_gusset.geometry.frame import Frame, cross, unit
from bim_gusset.geometry.many_slices import Slices

PlyRole = Literal["plate", "web", "flange", "stem", "leg", "wall", "tube", "rod"]

_WIDEST_HOLE = 110.0
"""A wider opening, in mm, is not for a bolt, pin or anchor."""
_MOST_FACES = 60
_ALONG_Y = np.eye(3)
_OWN = Frame(np.zeros(3), _ALONG_Y)
_ALONG_Z = np.array([[1.0, 0.0, 0.0], [0.0, 0.0, 1.0], [0.0, -1.0, 0.0]])


@dataclass(frozen=True, slots=True)
class Hole:
    """A round or slotted hole in a ply's (x, z)."""

    centre: Point
    d: float
    length: float
    """Overall; equal to `d` unless it is a slot."""
    direction: Point = (1.0, 0.0)

    @property
    def slotted(self) -> bool:
        return self.length > self.d


@dataclass(frozen=True, eq=False, slots=True)
class Sheet:
    """A ply in the coordinates of its form. y is its normal, with 0 at mid-thickness."""

    role: PlyRole
    frame: Frame
    t: float
    outline: Figure
    """In (x, z)."""
    holes: tuple[Hole, ...]

    @classmethod
    def of(cls, role: PlyRole, frame: Frame, t: float, outline: Figure) -> "Sheet":
        return cls(role, frame, t, outline, tuple(filter(None, map(_hole, outline.holes))) if outline.holes else ())


class _Piece(NamedTuple):
    """A leg, web, flange or wall, as a section shows it."""

    role: PlyRole
    frame: Frame
    t: float
    width: float
    axis: int
    level: float
    """On that axis of the form, of the slice that gives its outline."""
    into: tuple[Floats, Floats]
    """The matrix and shift from that slice to its own (x, z)."""


def sheets_of(form: Form, slices: Slices) -> Callable[[], list[Sheet]]:
    """Asks for the slices that it needs, and returns what makes the sheets of them.

    A block has none. A tube or rod, which has no flat piece, gives one sheet that stands for its whole surface.
    """
    section = form.section
    if form.is_plate:
        return lambda: [Sheet.of("plate", _OWN, section.b, form.outline)] if form.outline.outers else []
    if section.shape == "tube":
        return lambda: [Sheet("tube", _OWN, section.tw, _rectangle(form.length, section.h), ())]
    if section.shape == "round":
        return lambda: [Sheet("rod", _OWN, section.h, _rectangle(form.length, section.h), ())]
    if section.shape not in ("I", "U", "T", "L", "box") or _tapers(form):
        return partial(_of_faces, form)
    pieces = _pieces(form.figure, section.shape)
    if _is_prism(form):
        return lambda: [Sheet(p.role, p.frame, p.t, _rectangle(form.length, p.width), ()) for p in pieces]
    triangles = form.triangles()
    asked = [(piece, slices.ask(triangles, piece.axis, piece.level)) for piece in pieces]
    return lambda: [
        Sheet.of(p.role, p.frame, p.t, figure.mapped(*p.into)) for p, made in asked if (figure := made()).outers
    ]


def _rectangle(length: float, width: float) -> Figure:
    return _shared_rectangle(round(length, 4), round(width, 4))


@lru_cache(maxsize=4096)
def _shared_rectangle(length: float, width: float) -> Figure:
    half = width / 2
    return Figure((np.array([[0.0, -half], [length, -half], [length, half], [0.0, half], [0.0, -half]]),))


def _is_prism(form: Form) -> bool:
    return len(form.changes) == 2 and all(b - a < 0.01 and min(a, form.length - b) < 0.01 for a, b in form.changes)


def _tapers(form: Form) -> bool:
    """Long faces lean against the axis."""
    if all(b - a < form.section.h for a, b in form.changes):
        return False
    normals, areas = meshes.normals_and_areas(meshes.area_vectors(form.end_faces))
    return bool(areas[np.abs(normals[:, 0]) < 0.5].sum() > 0.3 * form.length * form.section.b)


@lru_cache(maxsize=4096)
def _pieces(figure: Figure, shape: str) -> tuple[_Piece, ...]:
    """Each runs through to the section's outer faces, so that a leg has its whole width and a web the depth."""
    y0, z0, y1, z1 = figure.bounds
    webs = figure.along_u((z0 + z1) / 2)
    left, right = webs[0][0] - y0, y1 - webs[0][1]
    flanges = figure.along_v(0.0 if shape == "box" else y1 - right / 3 if right > left else y0 + left / 3)
    roles: dict[str, tuple[PlyRole, PlyRole]] = {"L": ("leg", "leg"), "T": ("stem", "flange"), "box": ("wall", "wall")}
    upright, level = roles.get(shape, ("web", "flange"))

    def piece(role: PlyRole, axis: int, span: Span, across: Span) -> _Piece:
        t, middle, centre = span[1] - span[0], sum(span) / 2, sum(across) / 2
        origin, axes = ((0.0, middle, centre), _ALONG_Y) if axis == 1 else ((0.0, centre, middle), _ALONG_Z)
        # Near the outer face the slice misses the rounded toes and the root.
        outward = 0.0137 if role in ("web", "stem", "wall") else 0.3137
        at, sense = middle + outward * t * (1 if middle > 0 else -1), 1.0 if axis == 1 else -1.0
        into = np.array([(1.0, 0.0), (0.0, sense)]), np.array([0.0, -sense * centre])
        return _Piece(role, Frame(np.array(origin), axes), round(t, 2), across[1] - across[0], axis, at, into)

    return (
        *(piece(upright, 1, span, (z0, z1)) for span in webs),
        *(piece(level, 2, span, (y0, y1)) for span in flanges),
    )


def _of_faces(form: Form) -> list[Sheet]:
    """Of any other solid: wherever two flat faces lie back to back and are wider than they are apart."""
    triangles = np.concatenate(form.triangles())
    normals, areas = meshes.normals_and_areas(meshes.area_vectors(triangles))
    planes = _planes(triangles, normals, areas)
    pairs = []
    for number, (normal, level, front) in enumerate(planes):
        for other, other_level, back in planes[number + 1 :]:
            if (
                normal.dot(other) < -0.9999
                and (t := level - float(back[0, 0] @ normal)) > 0.3
                and level + other_level > 0
            ):
                pairs.append((t, normal, level, front, back))
    sheets = []
    taken: dict[bytes, list[Any]] = defaultdict(list)
    for t, normal, level, front, back in sorted(pairs, key=lambda pair: pair[0]):
        x = np.eye(3)[0 if abs(normal[0]) < 0.9 else 2]
        x = unit(x - (x @ normal) * normal)
        frame = Frame(normal * (level - t / 2), np.array([x, normal, cross(x, normal)]))
        seen = [frame.local(face)[..., ::2] for face in (front, back)]
        if _common_width(*seen) + 0.01 <= 0.6 * t:
            continue
        # A face belongs to the nearest one behind it, and not to the far side of a hollow or a channel.
        keys = [face[0].tobytes() for face in (front, back)]
        faces = [_area_of(face, frame, taken[key]) for face, key in zip(seen, keys, strict=True)]
        common = faces[0].intersection(faces[1])
        if common.area <= 0.3 * t * common.length:
            continue
        for piece in shapely.get_parts(shapely.simplify(faces[0].union(faces[1]), 0.01)):
            if piece.intersection(common).area > max(0.2 * piece.area, 1.0):
                sheets.append(Sheet.of(_role(form, normal), frame, round(t, 2), Figure.of(piece)))
                for key in keys:
                    taken[key].append((frame, piece))
    return [sheet for sheet in sheets if sheet.outline.outers]


def _role(form: Form, normal: Floats) -> PlyRole:
    section = form.section
    if section.shape == "box":
        return "wall"
    if section.shape in ("I", "U", "T") or (section.shape == "other" and section.tw):
        return "flange" if abs(normal[1]) < 0.7 else "stem" if section.shape == "T" else "web"
    return "plate" if section.shape == "flat" else "leg"


def _planes(triangles: Floats, normals: Floats, areas: Floats) -> list[tuple[Floats, float, Floats]]:
    """The largest flat faces: normal, distance from the origin, and triangles."""
    planes: list[tuple[Floats, float, Floats]] = []
    left = areas > 1e-6
    while left.any() and len(planes) < _MOST_FACES:
        largest = int((areas * left).argmax())
        normal = normals[largest]
        level = float(triangles[largest, 0] @ normal)
        within = left & (normals @ normal > 0.999) & (np.abs(triangles @ normal - level).max(axis=1) < 0.15)
        within[largest] = True
        left &= ~within
        planes.append((normal, level, triangles[within]))
    return planes


def _common_width(first: Floats, second: Floats) -> float:
    """Of the box that two sets of plane triangles share. No area in it is wider on average."""
    low = np.maximum(first.min(axis=(0, 1)), second.min(axis=(0, 1)))
    return float((np.minimum(first.max(axis=(0, 1)), second.max(axis=(0, 1))) - low).min())


def _area_of(triangles: Floats, frame: Frame, without: list[Any]) -> Any:
    pieces = shapely.buffer(shapely.polygons(triangles), 0.002, join_style="bevel")
    area = shapely.union_all(pieces)
    for other, piece in without:
        placed = other.seen_from(frame)
        gone = Figure.of(piece).mapped(placed.axes[::2, ::2], placed.origin[::2])
        area = area.difference(gone.polygon.buffer(0.01))
    return area


def _hole(ring: Floats) -> Hole | None:
    if len(ring) < 5:
        return None
    area, (x, z), offsets = about_centroid(ring)
    radii = list(starmap(hypot, offsets))
    if is_round(area, offsets, radii) if len(ring) >= 9 else len(ring) > 6 and min(radii) > 0.93 * max(radii):
        d = round(2 * max(radii), 2)
        return Hole((x, z), d, d) if d <= _WIDEST_HOLE else None
    points, sides = np.array(offsets), np.diff(ring, axis=0)
    along = unit(sides[np.hypot(*sides.T).argmax()])
    length, d = float(np.ptp(points @ along)), float(np.ptp(points @ (along[::-1] * (1, -1))))
    if d > _WIDEST_HOLE or length > 8 * d:
        return None
    if length < 1.1 * d:
        d = length = max(d, length)
    return Hole((x, z), round(d, 2), round(length, 2), (float(along[0]), float(along[1])))
