"""Finds the web members of trusses and braced bays from the members' axes alone.

A diagonal is a side of a triangle of members that runs obliquely from node to node. A post stands between the
chords and shares a triangle with a diagonal. Frames without triangles have neither.
"""

import re
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from math import acos, cos, degrees, radians, sin, sqrt
from typing import NamedTuple

import numpy as np

from bim_gusset.common.arrays import Floats
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.braces.common.detail import Chord
from bim_gusset.kinds.braces.ends.sites import POST_ANGLE
from bim_gusset.kinds.braces.ends.supports import ChordShape, chord_of
from bim_gusset.kinds.braces.ends.turning import Vector, dot, square_to
from bim_gusset.kinds.braces.undetailed.truss_lines import Line, lines_of

_FLATTEST = 12.0
"""Degrees. A member that is nearer to the chord's direction is a chord or a beam."""
_LEVEL_PLANE = cos(radians(15))
_IN_PLANE = sin(radians(10))
_SLENDER = 4.0
"""Least length over depth."""
_SHORTEST = 400.0
_LIGHTEST_CHORD = 50.0
"""mm deep. Railings and ladders are made of less."""
_NOT_STRUCTURE = re.compile(
    r"stair|stringer|tread|railing|hand ?rail|guard ?rail|balust|ladder|treppe|wange|gel(ä|ae)nder|handlauf"
    r"|\bleiter|\btrap\b|trapboom|leuning|escalier|garde.corps|escalera|barandilla",
    re.IGNORECASE,
)


class Triangle(NamedTuple):
    """The two lines that close a triangle with a third."""

    at_start: Line
    at_end: Line
    normal: Vector


@dataclass(frozen=True, eq=False)
class WebEnd:
    """Where a web member meets its chord, beam or column."""

    node: Floats
    support: Part | None
    """None at a foundation."""
    chord: Chord | None
    angle: float
    """Between the member and its support, or the ground."""
    eccentricity: float
    shared: bool
    """Another web member ends at the same node, in the same plane."""

    @property
    def to_face(self) -> float:
        """Along the member, from the node to the support's face."""
        return self.chord.depth / (2 * sin(radians(self.angle))) if self.chord else 0.0


@dataclass(frozen=True, eq=False)
class WebMember:
    """A diagonal or post from node to node."""

    parts: tuple[Part, ...]
    normal: Vector
    """Of the truss plane."""
    ends: tuple[WebEnd, WebEnd]

    @property
    def L_sys(self) -> float:
        return round(float(np.linalg.norm(self.ends[1].node - self.ends[0].node)), 1)

    @property
    def is_post(self) -> bool:
        return max(end.angle for end in self.ends) >= POST_ANGLE


def find_web_members(members: Sequence[Part], all_structural: bool, known: Set[Part] = frozenset()) -> list[WebMember]:
    """Those without a `known` part. `all_structural` is for an analysis model, where no member is too light."""
    if not all_structural:
        members = [part for part in members if part.length >= _SHORTEST and not _is_named_otherwise(part)]
    if len(members) < 3:
        return []
    lightest = 0.0 if all_structural else _LIGHTEST_CHORD
    lines = [line for line in lines_of(members) if _spans_one_bay(line)]
    if not any(known.isdisjoint(line.parts) for line in lines):
        return []
    triangles = {line: list(_triangles(line)) for line in lines}
    oblique = {line: found for line, each in triangles.items() if (found := [t for t in each if _is_oblique(line, t)])}
    webs: dict[Line, Vector] = {}
    for line, found in oblique.items():
        if braced := [triangle for triangle in found if _is_brace(line, triangle, oblique, lightest)]:
            best = max(braced, key=lambda each: _merit(line, each, oblique)) if len(braced) > 1 else braced[0]
            webs[line] = best.normal
    diagonals = dict(webs)
    for line, found in triangles.items():
        if line not in oblique and (post := next((t for t in found if _is_post(line, t, diagonals)), None)):
            webs[line] = post.normal
    return [
        WebMember(tuple(line.parts), normal, (_end(line, 0, normal, webs), _end(line, 1, normal, webs)))
        for line, normal in webs.items()
        if known.isdisjoint(line.parts)
    ]


def _is_named_otherwise(part: Part) -> bool:
    element = part.elements[0]
    return bool(_NOT_STRUCTURE.search(" ".join((element.category, element.name, *element.groups))))


def _spans_one_bay(line: Line) -> bool:
    """No chord: nothing ends on it between its ends, but for the odd strut on a brace between heavier members."""
    if line.kinks or line.length < _SLENDER * line.depth:
        return False
    on_it = [other for other in line.meetings if line.passes(other) and not other.passes(line)]
    if not on_it:
        return len(line.parts) <= 2
    abuts = all(any(other.passes(line) and other.area > line.area for other in line.at_end(end)) for end in (0, 1))
    return len(on_it) <= 2 and (abuts or _is_crossed(line, on_it))


def _is_crossed(line: Line, on_it: Sequence[Line]) -> bool:
    """By the two halves of a like brace."""
    return (
        len(on_it) == 2
        and abs(dot(on_it[0].direction, on_it[1].direction)) > 0.99
        and 0.8 < on_it[0].area / line.area < 1.25
    )


def _triangles(line: Line) -> Iterator[Triangle]:
    for first in line.at_end(0):
        for second in line.at_end(1):
            if (corner := first.meetings.get(second)) is None:
                continue
            sides = abs(corner.x - first.meetings[line].x), abs(second.meetings[first].x - second.meetings[line].x)
            if min(sides) > 0.15 * line.length:
                yield Triangle(first, second, square_to(line.direction, first.direction))


def _angle(a: Vector, b: Vector) -> float:
    return degrees(acos(min(abs(dot(a, b)), 1.0)))


def _is_oblique(line: Line, triangle: Triangle) -> bool:
    """To the level line of its plane; in a level plane, to a chord or to the sides of a right angle."""
    first, second, normal = triangle
    if abs(normal[2]) < _LEVEL_PLANE:
        reference = square_to(normal, (0.0, 0.0, 1.0))
    elif _is_beam(line):
        return False
    elif chords := [side for side in (first, second) if side.passes(line)]:
        reference = chords[0].direction
    elif _angle(first.direction, second.direction) > POST_ANGLE:
        reference = first.direction
    else:
        return False
    return _FLATTEST < _angle(line.direction, reference) < POST_ANGLE


def _is_beam(line: Line) -> bool:
    """A skew floor beam closes a triangle too, but is deep for its span and stands upright."""
    part = line.parts[0]
    section = part.section
    stands = section.shape in ("I", "U") and abs(part.frame.z[2]) > 0.9
    return bool(stands and section.h > 1.5 * section.b and section.h > line.length / 30)


def _frame_at(
    line: Line, end: int, normal: Vector, webs: dict[Line, Vector] | dict[Line, list[Triangle]]
) -> list[Line]:
    """The members in the plane at that end that are no web members themselves."""
    return [other for other in line.at_end(end) if other not in webs and abs(dot(other.direction, normal)) < _IN_PLANE]


def _is_brace(line: Line, triangle: Triangle, oblique: dict[Line, list[Triangle]], lightest: float) -> bool:
    """Its upper end is on a frame, unlike a tied rafter's. The lower end may stand on a foundation."""
    frames = [_frame_at(line, end, triangle.normal, oblique) for end in (0, 1)]
    rise = line.direction[2]
    if not (frames[rise > 0] if abs(rise) > 0.1 else all(frames)):
        return False
    supports = frames[0] + frames[1]
    return max(each.depth for each in supports) >= lightest and line.area < 3 * max(each.area for each in supports)


def _merit(line: Line, triangle: Triangle, oblique: dict[Line, list[Triangle]]) -> tuple[int, float]:
    """In a space frame, the plane that has frame members at both ends, and else the most upright one."""
    framed = sum(bool(_frame_at(line, end, triangle.normal, oblique)) for end in (0, 1))
    return framed, -round(abs(triangle.normal[2]), 2)


def _is_post(line: Line, triangle: Triangle, diagonals: dict[Line, Vector]) -> bool:
    """Level members are the beams and struts of a braced frame, and a column has no chord at its foot."""
    if abs(line.direction[2]) < 0.5 or not (triangle.at_start in diagonals or triangle.at_end in diagonals):
        return False
    frames = [_frame_at(line, end, triangle.normal, diagonals) for end in (0, 1)]
    if all(any(_is_chord(other, diagonals) and line.area < 1.2 * other.area for other in frame) for frame in frames):
        return True
    chords = [other for frame in frames for other in frame if other.passes(line)]
    # The top of a king post is held by the two rafters alone.
    return bool(frames[line.direction[2] < 0]) and any(line.area < 1.2 * chord.area for chord in chords)


def _is_chord(line: Line, diagonals: dict[Line, Vector]) -> bool:
    """Diagonals end on it between its ends."""
    return any(other in diagonals and line.passes(other) for other in line.meetings)


def _end(line: Line, end: int, normal: Vector, webs: dict[Line, Vector]) -> WebEnd:
    """A chord that runs through is the support; in a corner, the member whose face the axis meets first."""
    neighbours = [
        other for other in line.at_end(end) if other in webs and abs(dot(other.direction, normal)) < _IN_PLANE
    ]
    ends = {}
    for other in _frame_at(line, end, normal, webs):
        meeting = line.meetings[other]
        # Axes of like members that meet the support at other places than this one does.
        apart = [abs(other.meetings[n].x - other.meetings[line].x) for n in neighbours if n in other.meetings]
        ends[other] = WebEnd(
            line.point(meeting.x), meeting.piece, _chord(meeting.piece, normal),
            round(_angle(line.direction, other.direction), 2), round(max([meeting.gap, *apart]), 1), bool(neighbours),
        )  # fmt: skip
    if not ends:
        angle = degrees(acos(sqrt(max(1 - line.direction[2] ** 2, 0.0))))
        return WebEnd(line.point(end * line.length), None, None, round(max(angle, _FLATTEST), 2), 0.0, bool(neighbours))
    return ends[max(ends, key=lambda other: (other.passes(line), ends[other].to_face))]


def _chord(part: Part, normal: Vector) -> Chord:
    section = part.section
    along_y, along_z = [abs(dot(axis, normal)) for axis in part.frame.axes[1:].tolist()]
    shape: ChordShape = "other"
    if not 0.1 < along_y < 0.99 and section.shape in ("I", "box"):
        shape = "box" if section.shape == "box" else "I_upright" if along_y > 0.5 else "I_flat"
    if section.shape in ("tube", "round"):
        along_y, along_z = 1.0, 0.0
    depth, width = along_y * section.h + along_z * section.b, along_y * section.b + along_z * section.h
    flange = section.tf if section.shape == "I" else None
    if shape == "box":
        flange = section.tw if along_y > 0.5 else section.tf
    return chord_of(shape, max(round(depth, 1), 0.1), max(round(width, 1), 0.1), flange)
