"""Finds the member that supports a gusset: the first whose face the diagonal's axis meets."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import acos, degrees, hypot, radians, sin, sqrt
from typing import Literal

import numpy as np

from bim_gusset.connect.gaps import CONTACT
from bim_gusset.connect.graph import Graph, graph_of
from bim_gusset.connect.roles import is_weld
from bim_gusset.geometry.figure import Figure, Point, span_at
from bim_gusset.geometry.frame import Frame
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.braces.common.detail import Chord
from bim_gusset.kinds.braces.ends.attachments import Attachment, SeenPlate
from bim_gusset.kinds.braces.ends.turning import turn_of, turned_section

SPLICE_GAP = 25.0
"""How far beyond a member's end, in mm, an axis may pass and still meet it."""

_SHALLOWEST = sin(radians(8))
_BEYOND_PLATES = 900.0
"""How far behind the last plate the face may lie: the web of a flat chord, or a gusset on cleats."""
_LONGEST_CLEAT = 800.0

ChordShape = Literal["I_upright", "I_flat", "box", "other"]


@dataclass(frozen=True, eq=False, slots=True)
class Support:
    """A chord, beam or column as seen from a diagonal's tip. Distances run along the diagonal's axis."""

    member: Part
    to_face: float
    to_far_face: float
    """To where the axis leaves the wall that it has met."""
    to_node: float
    skew: float
    """The distance between the two axes."""
    overshoot: float
    """How far beyond the member's end the axis meets it."""
    x_node: float
    """Of the node, along the member's own axis."""
    y_axis: float
    """Of its axis at the node, in the diagonal's view."""
    angle: float
    """Acute, in degrees."""
    in_plane: bool
    """Its axis is parallel to the gusset."""
    alignment: float
    """1 where its own y is the gusset's normal, 0 where its z is."""
    normal: Point
    """Of its face, in (x, z), pointing at the diagonal."""
    section_in_view: Figure
    """At the node, as (along the gusset's normal, across the member in the gusset's plane), from its axis."""
    graph: Graph

    def above_face(self, x: float, z: float) -> float:
        """The distance of a point in the gusset's plane from the face, square to it."""
        n_x, n_z = self.normal
        return n_x * (x + self.to_face) + n_z * z

    def chord(self) -> Chord:
        """As the checks see it."""
        section, web_normal = self.member.section, self.alignment
        y0, d0, y1, d1 = self.section_in_view.bounds
        shape: ChordShape = "other"
        if self.in_plane and section.shape == "I" and not 0.1 < web_normal < 0.99:
            shape = "I_upright" if web_normal > 0.5 else "I_flat"
        elif self.in_plane and section.shape == "box" and not 0.1 < web_normal < 0.99:
            shape = "box"
        flange = section.tf if section.shape == "I" else None
        if shape == "box":
            flange = section.tw if web_normal > 0.5 else section.tf
        return chord_of(shape, round(d1 - d0, 1), round(y1 - y0, 1), flange)

    def touches(self, plate: SeenPlate) -> bool:
        """Whether the plate is in contact with this member."""
        return any(link.gap <= CONTACT for link in self.graph.between(plate.part, self.member))

    def is_bolted_to(self, plate: SeenPlate) -> bool:
        return any(link.stacks for link in self.graph.between(plate.part, self.member))

    def has_wall_in_line_with(self, plate: SeenPlate) -> bool:
        """Whether the plate continues, or is lapped on, a side wall or flange."""
        section = self.section_in_view
        _, d0, _, d1 = section.bounds
        return span_at(section.along_u(d0 + 0.73 * (d1 - d0)), plate.y - self.y_axis, plate.t / 2 + 1) is not None


@lru_cache(maxsize=1024)
def chord_of(shape: ChordShape, depth: float, width: float, flange: float | None) -> Chord:
    """All ends on one profile share it."""
    return Chord(shape=shape, depth=depth, width=width, flange_thickness=flange)


def is_cleat(part: Part) -> bool:
    """A short piece of angle, tee or channel."""
    shaped = not part.is_plate and part.section.shape in ("L", "T", "U", "other")
    return shaped and part.length < _LONGEST_CLEAT and not is_weld(part)


def find_support(
    end: Attachment, plates: Sequence[SeenPlate], fellows: Collection[Part], structure: Structure
) -> Support | None:
    """The support behind these plates. `fellows` end on the same plates, and support only when nothing else does."""
    view, graph = end.view, graph_of(structure)
    reach = _BEYOND_PLATES - min([plate.outline.bounds[0] for plate in plates])
    near = structure.members.around(np.array([view.origin, view.origin - reach * view.x]), 150.0)

    def hits_on(members: list[Part]) -> list[Support]:
        """The nearest first."""
        found = [
            hit
            for member in members
            if member is not end.member and not member.is_plate and not is_cleat(member)
            if (hit := meet(member, view, graph)) and hit.to_face < reach
            if graph.roles[member] in ("member", "fitting") and not end.has_spacer(member)
        ]
        return sorted(found, key=lambda hit: (round(hit.to_face, 1), -hit.member.length))

    hits = hits_on([member for member in near if member not in fellows])
    direct = next((hit for hit in hits if hit.overshoot < 1), None)
    if direct and any(map(direct.touches, plates)):
        return direct
    hits += hits_on([member for member in near if member in fellows])
    direct = next((hit for hit in hits if hit.overshoot < 1), None)
    if direct and any(map(direct.touches, plates)):
        return direct
    # The axis may pass through the gap between two pieces of a chord, or just beyond a chord's end.
    passing = [hit for hit in hits if 1 <= hit.overshoot < hit.member.depth and any(map(hit.touches, plates))]
    if direct and not any(hit.overshoot < SPLICE_GAP and hit.to_face < direct.to_face - 50 for hit in passing):
        return direct
    return min(passing, key=lambda hit: hit.overshoot, default=None)


def meet(member: Part, view: Frame, graph: Graph) -> Support | None:
    """The member as a support, if the view's axis passes through it behind the tip."""
    frame = member.frame
    # The rows are the member's axes in the view.
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = frame.axes.dot(view.axes.T).tolist()
    sine = sqrt(yx**2 + zx**2)
    if sine < _SHALLOWEST:
        return None
    x, y, z = frame.axes.dot(view.origin - frame.origin).tolist()
    to_node, skew = (y * yx + z * zx) / sine**2, abs(z * yx - y * zx) / sine
    if skew > member.depth:
        return None
    x_node = x - to_node * xx
    figure = _section_near(member, x_node)
    wall = next((span for span in figure.spans((y, z), (-yx, -zx)) if span[1] > 0), None)
    if wall is None:
        return None
    station, in_plane = x - wall[0] * xx, abs(xy) < 0.1
    n_x, n_z = normal = _face_normal(xx, xz)
    turn = turn_of(yy, yx * n_x + yz * n_z, zy, zx * n_x + zz * n_z) if in_plane else turn_of(yz, yx, zz, zx)
    return Support(
        member, *wall, to_node, skew, max(-station, station - member.length, 0.0), x_node,
        (x_node - x) * xy - y * yy - z * zy, degrees(acos(min(abs(xx), 1.0))), in_plane, abs(yy), normal,
        turned_section(figure, turn), graph,
    )  # fmt: skip


def _face_normal(x: float, z: float) -> Point:
    """Square to this direction in the gusset's plane, and towards the diagonal."""
    if (size := hypot(x, z)) <= 0.1:
        return 1.0, 0.0
    return (z / size, -x / size) if z > 0 else (-z / size, x / size)


def _section_near(member: Part, x: float) -> Figure:
    """The member's own section, or the slice at x where it tapers."""
    least = max(0.2 * member.length, 3 * member.depth)
    tapers = any(a < x < b and b - a > least for a, b in member.form.changes)
    local = member.form.slice_at(x) if tapers else None
    return local if local and local.outers else member.form.figure
