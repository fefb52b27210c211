"""Joins loose plates that are welded into a box, an I or the like."""

from collections.abc import Iterable, Iterator, Sequence
from math import cos, radians

import numpy as np

from bim_gusset.geometry.form import Form, measure_forms
from bim_gusset.geometry.frame import Frame
from bim_gusset.geometry.girders import find_girders
from bim_gusset.geometry.neighbours import neighbouring_pairs
from bim_gusset.geometry.parts import Part, PartTable
from bim_gusset.geometry.segments import dots
from bim_gusset.geometry.survey import Body
from bim_gusset.model import Mesh

_GAP = 3.0
_ALONG = cos(radians(12))
"""The flanges of a tapered girder are not quite parallel to its web's edges."""
_MOST_PLATES = 10
_STOUTEST_GIRDER = 0.9
_LONGEST_GUSSET = 1500.0


def join_plates(parts: list[Part]) -> list[Part]:
    """The parts, with each set of plates that forms one section replaced by a member."""
    replaced: dict[Part, Part | None] = {}
    for group, member in _welded_members(find_girders(parts), _STOUTEST_GIRDER):
        replaced |= dict.fromkeys(group) | {min(group, key=lambda plate: plate.elements[0].key): member}
    loose = (part for part in parts if part.is_plate and part not in replaced)
    strips = [part for part in loose if part.length >= max(2.5 * part.section.h, 400.0)]
    for group, member in _welded_members(_hanging_together(strips), 2.0):
        if not _is_ribbed_plate(member):
            replaced |= dict.fromkeys(group) | {group[0]: member}
    return [kept for part in parts if (kept := replaced.get(part, part))]


def _hanging_together(strips: Sequence[Part]) -> Iterator[list[Part]]:
    touching: dict[Part, list[Part]] = {}
    for a, b in _welded(PartTable(strips)):
        touching.setdefault(strips[a], []).append(strips[b])
    seen: set[Part] = set()
    for strip in touching:
        if strip in seen:
            continue
        group = [strip]
        seen.add(strip)
        for plate in group:
            fresh = [other for other in touching.get(plate, ()) if other not in seen]
            seen.update(fresh)
            group += fresh
        if 2 <= len(group) <= _MOST_PLATES:
            yield group


def _is_ribbed_plate(member: Part) -> bool:
    """A gusset on a pad or with a rib along it forms a section too, but a short one that is no I and no box."""
    return member.section.shape not in ("I", "box") and member.length < max(_LONGEST_GUSSET, 6 * member.depth)


def _welded(table: PartTable) -> Iterator[tuple[int, int]]:
    """The strips that are square to each other, and in contact over at least half of the longer one."""
    a, b = neighbouring_pairs(table.world_corners(), _GAP)
    along, facing = (np.abs(dots(table.axes[a, axis], table.axes[b, axis])) for axis in (0, 1))
    a, b = (each[(along >= _ALONG) & (facing <= 0.05)] for each in (a, b))
    welded = np.ones(len(a), bool)
    for first, second in ((a, b), (b, a)):
        origins, axes = table.seen_from(second, first)
        corners = table.corners[second] @ axes + origins[:, None]
        low, high = corners.min(axis=1), corners.max(axis=1)
        welded &= ((low <= table.corners[first, -1] + _GAP) & (high >= table.corners[first, 0] - _GAP)).all(axis=1)
        common = np.minimum(high[:, 0], table.length[first]) - np.maximum(low[:, 0], 0.0)
        welded &= common >= 0.5 * np.maximum(table.length[a], table.length[b])
    return zip(a[welded].tolist(), b[welded].tolist(), strict=True)


def _welded_members(groups: Iterable[list[Part]], slenderness: float) -> Iterator[tuple[list[Part], Part]]:
    """The groups of plates that form a section of this many depths in length, each with that member."""
    groups = list(groups)
    ordered = [sorted(group, key=lambda plate: (-round(plate.length), plate.elements[0].key)) for group in groups]
    for group, plates, form in zip(groups, ordered, measure_forms(list(map(_body, ordered))), strict=True):
        if (
            isinstance(form, Form)
            and not form.is_plate
            and form.length >= slenderness * max(form.section.h, form.section.b)
        ):
            lead, elements = plates[0].frame, tuple(element for plate in plates for element in plate.elements)
            frame = Frame(lead.world(form.frame.origin), form.frame.axes @ lead.axes)
            yield group, Part(elements, form, frame, form.section.model_copy(update={"making": "welded"}))


def _body(plates: Sequence[Part]) -> Body:
    """In the frame of the first."""
    solids = [
        Mesh(plate.frame.seen_from(plates[0].frame).world(plate.form.frame.local(solid.vertices)), solid.faces)
        for plate in plates
        for solid in plate.form.solids
    ]
    return solids, np.array([1.0, 0.0, 0.0])
