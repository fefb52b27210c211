"""Faults of detailing that only the geometry shows. Distances to edges and between bolts are the checks' business."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from bim_gusset.catalogue import Lookup
from bim_gusset.common.arrays import Floats
from bim_gusset.connect.graph import Graph
from bim_gusset.connect.plies import Crossing, Ply, Stack
from bim_gusset.connect.stacks import off_centre
from bim_gusset.model.materials import BoltSize

_ROUNDING = 0.5
"""mm by which an export may move or shrink a hole."""
_NEIGHBOUR = 6.0
"""Diameters within which a bolt belongs to the group beside it."""
_PLAYS = (2.0, 1.6, 3.0, 1.0)
"""The usual clearances of holes, the commonest first."""

_Finding = tuple[bool, str]
"""Whether it is certain, and the sentence."""


@dataclass(frozen=True)
class Faults:
    """Whole sentences."""

    faults: tuple[str, ...] = ()
    """It cannot be built as drawn."""
    doubts: tuple[str, ...] = ()
    """It may be only the way in which the model is drawn, so these are warnings."""


def bolt_faults(graph: Graph, stacks: Iterable[Stack], lookup: Lookup) -> Faults:
    """Of a joint's bolts or holes, and of those beside them that should be among them and miss a ply."""
    if not (group := list(dict.fromkeys(stacks))):
        return Faults()
    steel = {stack: [each for each in stack.crossings if graph.roles[each.ply.part] != "hardware"] for stack in group}
    plies = list(dict.fromkeys(each.ply for crossings in steel.values() for each in crossings))
    holed = {each.ply for crossings in steel.values() for each in crossings if each.hole}
    found = [finding for stack in group for finding in _in_holes(stack, steel[stack], holed)]
    found += _strays(graph, [stack for stack in group if len(steel[stack]) > 1], plies)
    found += _without_room(graph, steel, plies, lookup)
    counted = Counter(found)
    texts = [(sure, text if n == 1 else f"{text[:-1]} ({n} times).") for (sure, text), n in counted.items()]
    return Faults(tuple(text for sure, text in texts if sure), tuple(text for sure, text in texts if not sure))


def _name(ply: Ply) -> str:
    element = ply.part.elements[0]
    mark = next(iter(element.marks), element.name)
    if ply.role == "plate":
        return f"the {ply.t:g} mm plate {mark}".strip()
    return f"the {ply.role} of {mark or ply.part.section.label}"


def _in_holes(stack: Stack, crossings: Sequence[Crossing], holed: set[Ply]) -> Iterator[_Finding]:
    holes = [(each, each.hole) for each in crossings if each.hole]
    stated = stack.bolt and stack.bolt.element.fastener and stack.bolt.element.fastener.hole_diameter
    if stack.d and stated and not holes and stated < stack.d - _ROUNDING:
        yield True, f"A hole of {stated:g} mm is stated for a bolt of {stack.d:g} mm."
    for each in crossings if stack.d else ():
        if each.ply in holed and not each.hole:
            yield True, f"A bolt has no hole in {_name(each.ply)}, where its neighbours have."
    if not holes:
        return
    lead, tightest = min(holes, key=lambda pair: pair[1].length)
    d = stack.d or tightest.d - _PLAYS[0]
    centre = lead.ply.world(np.array(lead.at if tightest.slotted else tightest.centre))
    for each, hole in holes:
        if hole.d < d - _ROUNDING:
            yield True, f"A hole of {hole.d:.1f} mm in {_name(each.ply)} is too small for its {d:g} mm bolt."
        elif hole.d < d + _ROUNDING and stack.bolt and not stack.is_empty:
            yield False, f"A hole in {_name(each.ply)} is drawn without clearance for its {d:g} mm bolt."
        x, _, z = each.ply.frame.local(centre).tolist()
        off, play = off_centre(hole, (x, z)), max(hole.d + tightest.d - 2 * d, 0.0) / 2
        if off > 2 * _ROUNDING and (off > play + _ROUNDING or hole.d < d + 2 * _PLAYS[0]):
            apart = f"The holes in {_name(lead.ply)} and {_name(each.ply)} are {off:.1f} mm out of line"
            yield (True, f"{apart}, so the bolt does not pass.") if off > play + _ROUNDING else (False, f"{apart}.")
    if (off := off_centre(tightest, lead.at)) > max(tightest.d - d, 0.0) / 2 + 2 * _ROUNDING:
        yield False, f"A bolt is drawn {off:.1f} mm off its hole in {_name(lead.ply)}."


def _strays(graph: Graph, sound: Sequence[Stack], plies: Sequence[Ply]) -> Iterator[_Finding]:
    """Bolts and holes beside the sound ones that pass one ply only."""
    lone = [(ply, stack) for ply in plies for stack in graph.stacks_through(ply) if len(stack.crossings) == 1]
    for ply, stack in lone:
        at, hole = stack.crossings[0].at, stack.crossings[0].hole
        point, size = ply.world(np.array(at)), stack.d or (hole.d if hole else 0.0)
        beside = [(np.hypot(*np.subtract(own.at, at)), other) for other in sound if (own := other.through(ply))]
        distance, other = min(beside, key=lambda pair: pair[0], default=(np.inf, stack))
        if distance > _NEIGHBOUR * size or other.d != stack.d or other.is_empty != stack.is_empty or stack.rod:
            continue
        missed = min((each for each in other.plies if each is not ply), key=lambda each: _apart(each, point))
        if graph.roles[missed.part] == "hardware" or not missed.flat:
            continue
        covered = missed.outline.solid.polygon.contains(shapely.Point(missed.frame.local(point)[::2]))
        if not stack.is_empty and covered:
            yield False, f"A bolt in {_name(ply)} is drawn too short to reach {_name(missed)}."
        elif not stack.is_empty:
            yield True, f"A bolt in {_name(ply)} misses {_name(missed)}, which its neighbours pass."
        elif covered and stack.bolt is None:
            mates = (each.point for owner, each in lone if owner is missed)
            off = min((float(np.hypot(*(ply.frame.local(mate)[::2] - at))) for mate in mates), default=np.inf)
            if off > 2 * size:
                yield False, f"A hole in {_name(ply)} has no mate in {_name(missed)}."
            elif plies.index(ply) < plies.index(missed):
                apart = f"The holes in {_name(ply)} and {_name(missed)} are {off:.1f} mm out of line"
                yield True, f"{apart}, so the bolt does not pass."


def _apart(ply: Ply, point: Floats) -> float:
    return abs(float((point - ply.frame.origin) @ ply.normal))


def size_of(d: float | None, hole: float | None, lookup: Lookup) -> BoltSize | None:
    """The bolt of this shank, or else the one that is made for this hole."""
    if d:
        return lookup.bolt_size(d)
    sizes = [size for play in _PLAYS if (size := lookup.bolt_size((hole or 0.0) - play))]
    return min(sizes, key=lambda size: abs(size.d0 - (hole or 0.0)), default=None)


def _without_room(
    graph: Graph, steel: dict[Stack, list[Crossing]], plies: Sequence[Ply], lookup: Lookup
) -> Iterator[_Finding]:
    """Steel where the head or the nut must sit, on the two outer faces of the plies."""
    seats = []
    for stack, crossings in steel.items():
        hole = min((each.hole.d for each in crossings if each.hole), default=None)
        if len(crossings) > 1 and not stack.rod and (size := size_of(stack.d, hole, lookup)):
            for each, sense in ((crossings[0], -1), (crossings[-1], 1)):
                depth = each.depth + sense * (each.ply.t + size.head_height) / 2
                seats.append((stack, size, stack.point + depth * stack.axis))
    if not seats:
        return
    points = np.array([point for _, _, point in seats])
    reach = max(size.washer_diameter for _, size, _ in seats) / 2
    parts = dict.fromkeys(part for ply in plies for part in (ply.part, *graph.touching(ply.part)))
    steel_parts = (part for part in parts if graph.roles[part] in ("member", "fitting"))
    near = [ply for part in steel_parts for ply in graph.plies[part] if ply.flat]
    origins = np.array([ply.frame.origin for ply in near]).reshape(-1, 1, 3)
    local = (points - origins) @ np.array([ply.frame.axes for ply in near]).reshape(-1, 3, 3).transpose(0, 2, 1)
    boxes = np.array([(*ply.outline.bounds, -ply.t / 2, ply.t / 2) for ply in near]).reshape(-1, 1, 6)
    outside = np.maximum(boxes[..., [0, 4, 1]] - local, local - boxes[..., [2, 5, 3]]).max(axis=2)
    for k, n in np.argwhere(outside < reach).tolist():
        stack, size, _ = seats[n]
        if not stack.through(near[k]) and (finding := _obstacle(near[k], local[k, n], stack.axis, size)):
            yield finding


def _obstacle(ply: Ply, seat: Floats, axis: Floats, size: BoltSize) -> _Finding | None:
    """`seat` is the middle of the head, in the ply's frame."""
    x, z = shapely.get_coordinates(shapely.shortest_line(ply.outline.polygon, shapely.Point(seat[::2])))[0]
    towards = np.array([x, np.clip(seat[1], -ply.t / 2, ply.t / 2), z]) - seat
    axis = ply.frame.axes @ axis
    along = float(towards @ axis)
    room = float(np.linalg.norm(towards - along * axis))
    if abs(along) > size.head_height / 2 - 2 * _ROUNDING or room > size.across_corners / 2 - _ROUNDING:
        return None
    if abs(axis[1]) > 0.9 and room < size.d / 2:
        return False, f"The head or nut of a bolt lies under {_name(ply)}, so it must be countersunk or pass that too."
    found = f"The axis of an {size.name} bolt lies {room:.0f} mm from {_name(ply)}"
    if room < size.across_flats / 2 - 2 * _ROUNDING:
        return True, f"{found}; its head or nut needs {size.across_flats / 2:g} mm."
    return False, f"{found}, so its head or nut cannot be turned."
