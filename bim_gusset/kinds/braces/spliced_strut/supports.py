"""Where a strut's end is held: on a member, on a base plate, or nowhere that the model shows."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bim_gusset.common.arrays import Floats
from bim_gusset.connect.gaps import CONTACT
from bim_gusset.connect.graph import graph_of
from bim_gusset.geometry.frame import Frame
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.braces.ends.attachments import SeenPlate
from bim_gusset.kinds.braces.ends.sites import Site
from bim_gusset.kinds.braces.ends.supports import is_cleat, meet

_SHALLOWEST = 0.14
"""The sine of the least angle (8°) between a strut and its base plate."""
_BARE_REACH = 120.0
"""How far from a bare tip its support may lie: room for end plates and packing."""


@dataclass(frozen=True, eq=False)
class Seat:
    """A support in the view of a member's end."""

    x: float
    """Where the axis meets its face."""
    x_node: float
    part: Part | None = None
    normal: tuple[float, float] = (1.0, 0.0)
    """Of its face, in (x, z)."""
    faults: tuple[str, ...] = ()


def seat_of(site: Site, plates: Sequence[SeenPlate], x_far: float, structure: Structure) -> Seat | None:
    """The support on which all these plates stand. `x_far` is where the axis leaves them."""
    support = site.support
    faults: tuple[str, ...] = ()
    if site.cleats:
        faults += ("Its plates are held by cleats; the method needs them welded to their support.",)
    if base := _base_plate(site, plates, x_far, structure):
        part, x, normal = base
        beneath = support is not None and x + support.to_face < _BARE_REACH
        return Seat(x, min(x, -support.to_node) if support and beneath else x, part, normal, faults)
    if support is None or not (site.cleats or all(map(support.touches, plates))):
        return None
    if site.overhangs:
        faults += (f"The axis passes {support.overshoot:.0f} mm beyond the support's end, where the plates are free.",)
    return Seat(-support.to_face, min(-support.to_node, -support.to_face), support.member, support.normal, faults)


def _base_plate(
    site: Site, plates: Sequence[SeenPlate], x_far: float, structure: Structure
) -> tuple[Part, float, tuple[float, float]] | None:
    view, found = site.end.view, []
    for part in graph_of(structure).touching(plates[0].part):
        normal = view.axes @ part.frame.y
        n_x, n_y, n_z = (normal * np.sign(normal[0])).tolist()
        if not part.is_plate or abs(n_y) > 0.1 or n_x < _SHALLOWEST or part is site.end.cap:
            continue
        x = float((part.frame.origin - view.origin) @ part.frame.y / normal[0]) + part.thickness / 2 / n_x
        stands = -part.thickness - 1 < (x_far - x) * n_x < CONTACT
        feet = (view.world(np.array([x, plate.y, 0.0])) for plate in plates)
        if stands and all(part.holds(foot, CONTACT, CONTACT) for foot in feet):
            found.append((part, x, (n_x, n_z)))
    return max(found, key=lambda each: each[1], default=None)


def bare_seat(member: Part, side: int, structure: Structure) -> Seat:
    """Of an end without gussets. Where no member meets the axis, the strut is taken as held at its tip."""
    view = Frame.of(member.point_at(side * member.length), member.frame.x * (-1 if side else 1), member.frame.y)
    near = structure.members.around(np.array([view.origin, view.origin - _BARE_REACH * view.x]), member.depth)
    near = [other for other in near if other is not member and not other.is_plate and not is_cleat(other)]
    met = (meet(other, view, graph_of(structure)) for other in near)
    hits = [hit for hit in met if hit and hit.to_face < _BARE_REACH + member.depth and hit.overshoot < member.depth]
    if hit := min(hits, key=lambda hit: hit.to_face, default=None):
        # The point of a mitred end lies beyond the place where the axis meets the face.
        x = min(-hit.to_face, 3 * member.depth)
        return Seat(x, min(-hit.to_node, x), hit.member)
    if any(_continues(other, view.origin, view.x) for other in near):
        return Seat(0.0, 0.0, faults=("The member runs on into another piece, and nothing holds that joint sideways.",))
    return Seat(0.0, 0.0)


def _continues(other: Part, tip: Floats, inward: Floats) -> bool:
    return bool(abs(other.frame.x @ inward) > 0.97) and other.holds(tip, 0.0, _BARE_REACH + other.depth)
