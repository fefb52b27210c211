"""Which member ends on which plate, and what lies behind that plate, from the connection graph."""

from dataclasses import dataclass
from functools import cached_property
from operator import mul
from typing import NamedTuple

import numpy as np

from bim_gusset.common.arrays import Floats
from bim_gusset.connect.ends import EndKey
from bim_gusset.connect.gaps import CONTACT
from bim_gusset.connect.graph import Graph
from bim_gusset.connect.plies import Ply
from bim_gusset.geometry.frame import Frame, cross, unit
from bim_gusset.geometry.parts import Part

STAND_OFF = 13.0
"""A member or a support this far from a plate, in mm, is a slip in the model and still part of the joint."""

_STEEPEST = 0.45
"""The least cosine between a member and the normal of its end plate."""
_UPRIGHT = 0.3
"""A tapered member whose depth rises less is a column, however its axis leans."""


@dataclass(frozen=True, eq=False)
class PlateEnd:
    """A plate on the end of a member."""

    plate: Part
    member: Part
    normal: Floats
    """Of the plate, towards the member."""
    others: tuple[Part, ...] = ()
    """Further members that end on the same face."""
    tight: bool = True
    """The member ends at the face, and neither short of it nor beyond the plate."""

    @cached_property
    def sense(self) -> int:
        """1 if the member's x runs away from the plate, else -1."""
        return 1 if self.member.frame.x.dot(self.normal) > 0 else -1

    @cached_property
    def keys(self) -> tuple[EndKey, ...]:
        return tuple((part, int(part.frame.x @ self.normal < 0)) for part in (self.member, *self.others))

    @cached_property
    def x(self) -> float:
        """Where the member's axis meets the plate's back face."""
        back = self.plate.frame.origin - self.normal * self.plate.thickness / 2
        return float((back - self.member.frame.origin).dot(self.normal) / self.member.frame.x.dot(self.normal))

    @property
    def upward(self) -> int:
        """As the member's, or 0 where "sagging" has no meaning."""
        member = self.member
        welded = len(member.elements) > 1 or member.section.shape == "other"
        return 0 if welded and abs(member.frame.z[2]) < _UPRIGHT else member.upward

    def view(self, up: Floats | None = None) -> Frame:
        """At that point: x is the normal, and z lies along the member's depth, upward where that has a meaning."""
        return self._upright_view if up is None else self._view(up)

    @cached_property
    def _upright_view(self) -> Frame:
        if self.member.section.shape != "tube":
            return self._view(self.member.frame.z * (self.upward or 1))
        up = max(self.plate.frame.x, self.plate.frame.z, key=lambda axis: round(abs(axis[2]), 3))
        return self._view(up * (-1 if up[2] < 0 else 1))

    def _view(self, up: Floats) -> Frame:
        if abs(up.dot(self.normal)) > 0.95:
            up = self.member.frame.y
        z = unit(up - up.dot(self.normal) * self.normal)
        y, axis = cross(z, self.normal), self.member.frame.x
        # A skew member's web stands where its axis meets the front face.
        aside = self.plate.thickness * float(axis.dot(y)) / float(axis.dot(self.normal))
        return Frame(self.member.point_at(self.x) + aside * y, np.array([self.normal, y, z]))


class Contact(NamedTuple):
    """A ply behind a plate."""

    ply: Ply
    gap: float
    share: float
    """Of the plate's area that it faces."""


def is_connection_plate(part: Part) -> bool:
    """No nut, no washer and no block of concrete."""
    return part.is_plate and part.thickness <= 100 and part.section.h >= max(50.0, 2 * part.thickness)


def is_section(part: Part) -> bool:
    """A member that is no flat, rod or block."""
    section = part.section
    return not part.is_plate and part.depth >= 30 and section.A < 0.75 * section.h * section.b


def triangles_in(part: Part, view: Frame) -> list[Floats]:
    """The triangles of each of a part's solids."""
    placed = part.frame.seen_from(view)
    return [placed.world(part.form.frame.local(solid.vertices)).take(solid.faces, 0) for solid in part.form.solids]


def plate_ends(graph: Graph) -> dict[Part, list[PlateEnd]]:
    """For each face of each plate, the longest member that ends on it."""
    ends, axes = {}, {part: part.frame.x.tolist() for part in graph.links if is_section(part)}
    for plate in filter(is_connection_plate, graph.links):
        around = dict.fromkeys((*graph.touching(plate), *(end.member for end in graph.ends_on.get(plate, ()))))
        normal = plate.frame.y.tolist()
        square = [part for part in around if part in axes and abs(sum(map(mul, axes[part], normal))) >= _STEEPEST]
        if square:
            ends[plate] = [end for sense in (1, -1) if (end := _longest(square, plate, sense * plate.frame.y))]
    # A member that seems to miss a plate may end on another one that lies between.
    closed = {end.keys[0] for both in ends.values() for end in both if end.tight}
    return {plate: [end for end in both if end.tight or end.keys[0] not in closed] for plate, both in ends.items()}


def behind(plate: Part, view: Frame, graph: Graph) -> Contact | None:
    """What laps the plate's side of least x: the nearest that covers much of it."""
    middle, area, found = float(view.local(plate.frame.origin)[0]), plate.form.outline.solid.area, []
    for link in graph.links[plate]:
        ply = link.other(plate)
        if link.kind == "lap" and (is_section(ply.part) or is_connection_plate(ply.part)):
            on_ply = link.centre - ply.normal * ((link.centre - ply.frame.origin) @ ply.normal)
            if view.local(on_ply)[0] < middle and link.overlap.area >= 0.02 * area:
                found.append(Contact(ply, link.gap, link.overlap.area / area))
    return min(found, key=lambda each: (each.share < 0.3, round(each.gap), -each.share), default=None)


def standing_off(end: PlateEnd, view: Frame, graph: Graph) -> Contact | None:
    """A member's ply that is too far behind the plate for a lap, which only bolts would show."""
    own, found = end.plate.outline_in(view, (1, 2)).solid.polygon, []
    near = graph.ends[end.keys[0]].near if end.keys[0] in graph.ends else ()
    for ply in (ply for part in near if is_section(part) and part is not end.member for ply in graph.plies[part]):
        if ply.flat and abs(ply.normal @ view.x) > 0.9994:
            gap = float((view.origin - ply.frame.origin) @ ply.normal / (ply.normal @ view.x)) - ply.t / 2
            if 0 < gap <= STAND_OFF + 0.05:
                share = ply.outline_in(view, (1, 2)).solid.polygon.buffer(0).intersection(own).area / own.area
                found += [Contact(ply, round(gap, 2), share)] * (share > 0.3)
    return min(found, key=lambda each: each.gap, default=None)


def _longest(members: list[Part], plate: Part, towards: Floats) -> PlateEnd | None:
    candidates = (PlateEnd(plate, member, towards) for member in members)
    near = {end: front for end in candidates if (front := _front(end)) is not None}
    tight = [end for end, front in near.items() if -1.0 <= front <= plate.thickness + CONTACT]
    standing = sorted(tight or near, key=lambda end: (-round(end.member.length), -round(end.member.section.A)))
    if not standing:
        return None
    first, others = standing[0], tuple(end.member for end in standing[1:])
    return first if tight and not others else PlateEnd(plate, first.member, towards, others, bool(tight))


def _front(end: PlateEnd) -> float | None:
    """From the plate's back to the member. None unless that stops near its face, and the two cover each other."""
    member, plate = end.member, end.plate
    start = end.x if end.sense > 0 else member.length - end.x
    if not -plate.thickness * 2.5 - 10 <= start <= 3 * member.depth or start > member.length / 2:
        return None
    view = end.view()
    nearest = min(float(triangles[..., 0].min()) for triangles in triangles_in(member, view))
    if not -STAND_OFF <= nearest <= plate.thickness + STAND_OFF:
        return None
    placed = member.frame.seen_from(view)
    (a, b, c), section = placed.x.tolist(), placed.world(member.corners[:4]).tolist()
    ys, zs = [y - x / a * b for x, y, _ in section], [z - x / a * c for x, _, z in section]
    (_, y0, z0), (_, y1, z1) = (corner.tolist() for corner in plate.box_in(view))
    common = max(min(max(ys), y1) - max(min(ys), y0), 0.0) * max(min(max(zs), z1) - max(min(zs), z0), 0.0)
    # A plate on the web alone covers little of a beam with wide flanges.
    on_web = member.section.shape in ("I", "other") and y0 < -20 and y1 > 20 and common >= 0.6 * (y1 - y0) * (z1 - z0)
    return nearest if on_web or common >= 0.3 * (max(ys) - min(ys)) * (max(zs) - min(zs)) else None
