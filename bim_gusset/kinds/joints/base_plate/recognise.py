"""Finds column bases on the connection graph: a plate across a member's end, with no steel member behind it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bim_gusset.common.arrays import Floats
from bim_gusset.connect.ends import End
from bim_gusset.connect.gaps import CONTACT
from bim_gusset.connect.graph import Graph
from bim_gusset.connect.plies import Link, Ply
from bim_gusset.geometry.parts import Part

_SQUARE = 0.7
"""The least cosine between a column and its plate's normal."""
_LEVEL = 0.95
"""The least rise of the normal of a plate that has no anchors to show what it is."""
_LEDGE = 10.0
"""A bare plate that projects less, in mm, is a lid."""
_LONGEST_KEY = 600.0
_STOUTEST = 200.0
"""Of solid steel."""


@dataclass(frozen=True, eq=False)
class FoundBase:
    end: End
    plate: Ply
    up: Floats
    """The plate's normal, towards the column."""
    below: tuple[Part, ...]
    """Levelling plates and shear keys."""
    keys: tuple[Part, ...]
    sharers: tuple[End, ...] = ()
    """Other members that stand on the same plate."""


def find_bases(graph: Graph, ends: Sequence[End]) -> list[FoundBase]:
    """One for each plate, under the squarest and stoutest of the members that stand on it."""
    on_plate: dict[Ply, list[FoundBase]] = {}
    for end in ends:
        if found := next(filter(None, (_base(graph, end, plate) for plate in _plates_across(end))), None):
            on_plate.setdefault(found.plate, []).append(found)
    bases = []
    for standing in on_plate.values():
        first, *others = sorted(
            standing, key=lambda b: (-round(float(b.end.inward @ b.up), 1), -b.end.member.section.A)
        )
        bases.append(replace(first, sharers=tuple(other.end for other in others)))
    return bases


def _plates_across(end: End) -> Iterator[Ply]:
    """Those at the tip that the member is welded to, the largest first."""
    member = end.member
    touched = dict.fromkeys(link.other(member) for link in end.links if link.kind == "seam")
    plies = [ply for ply in touched if ply.role == "plate"]
    # Some exports hold a plate twice, and rounding noise must not choose between the two.
    for ply in sorted(plies, key=lambda ply: (-round(ply.outline.solid.area), ply.part.elements[0].global_id)):
        cosine = abs(float(ply.normal @ end.inward))
        if cosine < _SQUARE:
            continue
        # A sloping cut leaves the tip beyond the point at which the axis meets the plate.
        along = float((ply.frame.origin - end.tip) @ ply.normal) / float(end.inward @ ply.normal)
        slope = member.depth * (1 - min(cosine, 1.0) ** 2) ** 0.5 / cosine
        if along < slope + CONTACT and ply.outline.solid.area > member.section.A:
            yield ply


def _base(graph: Graph, end: End, plate: Ply) -> FoundBase | None:
    up = plate.normal * np.sign(plate.normal @ end.inward)
    stacks = graph.stacks_through(plate)
    anchored = any(stack.rod and graph.roles[stack.rod] == "anchor" for stack in stacks)
    if up[2] < _LEVEL and not anchored:
        return None
    below = _below(graph, plate, up, end.member)
    keys = tuple(part for part in below if _is_key(graph, part, plate))
    if any(graph.roles[part] == "member" and part not in keys for part in below):
        return None
    if not anchored and (_is_bolted_to_steel(graph, plate, end.member) or _hangs(graph, end, plate, up)):
        return None
    # An I, tapered or not, needs no lid.
    may_be_lid = end.bears_on or end.member.section.shape not in ("I", "other")
    if not stacks and may_be_lid and _ledge(end.member, plate) < _LEDGE:
        return None
    return FoundBase(end, plate, up, tuple(below), keys)


def _below(graph: Graph, plate: Ply, up: Floats, column: Part) -> list[Part]:
    """The steel under the plate, through any further plates, as far as the first members."""
    found = [plate.part]
    for part in found:
        for link in graph.links[part] if part is plate.part or graph.roles[part] == "fitting" else ():
            other = link.other(part).part
            fresh = other not in found and other is not column and graph.roles[other] in ("member", "fitting")
            fresh = fresh and not is_concrete(other)
            if fresh and _depth(link, part, plate, up) < -plate.t / 4:
                found.append(other)
    return found[1:]


def is_concrete(part: Part) -> bool:
    """A pile or footing that the model gives no material."""
    section = part.section
    return min(section.h, section.b) > _STOUTEST and section.A > section.h * section.b / 2


def _depth(link: Link, part: Part, plate: Ply, up: Floats) -> float:
    """Of what lies across the link, above the plate's mid-plane."""
    other = link.other(part)
    point = other.part.point_at(other.part.length / 2)
    if link.kind == "lap":
        point = link.centre - other.normal * ((link.centre - other.frame.origin) @ other.normal)
    return float((point - plate.frame.origin) @ up)


def _is_key(graph: Graph, part: Part, plate: Ply) -> bool:
    """A stub that is welded under the plate and leads nowhere."""
    welded = any(link.kind == "seam" for link in graph.between(part, plate.part))
    others = (other for other in graph.touching(part) if other is not plate.part)
    above = {other for other in graph.touching(plate.part) if graph.roles[other] == "member"}
    alone = all(graph.roles[other] != "member" or other in above for other in others)
    return welded and alone and part.length < _LONGEST_KEY and len(graph.stacks[part]) == 0


def _is_bolted_to_steel(graph: Graph, plate: Ply, column: Part) -> bool:
    parts = {ply.part for stack in graph.stacks_through(plate) for ply in stack.plies}
    return any(graph.roles[part] == "member" for part in parts - {column, plate.part})


def _hangs(graph: Graph, end: End, plate: Ply, up: Floats) -> bool:
    """The plate or the member's end is held by a member that reaches further down."""
    beside = (part for part in graph.touching(plate.part) if graph.roles[part] == "member" and part is not end.member)
    for other in (*end.bears_on, *beside):
        levels = (other.frame.world(other.corners) - plate.frame.origin) @ up
        if levels.min() < -plate.t - other.depth / 2 - CONTACT and _is_long_steel(other):
            return True
    return False


def _is_long_steel(part: Part) -> bool:
    return part.length >= _LONGEST_KEY and not is_concrete(part)


def _ledge(member: Part, plate: Ply) -> float:
    low, high = plate.part.box_in(member.frame)
    return float(max((member.corners[0] - low)[1:].max(), (high - member.corners[-1])[1:].max()))
