"""Finds the loose plates of welded I-members, tapered or not, whose webs and flanges may each be in several pieces."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from math import cos, radians
from typing import NamedTuple

import numpy as np

from bim_gusset.common.arrays import Ints
from bim_gusset.geometry.neighbours import neighbouring_pairs
from bim_gusset.geometry.parts import Part, PartTable
from bim_gusset.geometry.segments import dots

_GAP = 3.0
_ALONG = cos(radians(25))
"""Of a flange to the longest one. A knee's plates and a member's end plates are steeper."""
_IN_LINE = cos(radians(0.5))
_SHORTEST = 400.0


class _Seam(NamedTuple):
    """A web's edge along the middle of a strip."""

    web: Part
    flange: Part
    length: float
    face: int
    """The sign of the flange's y on which the web stands."""


def find_girders(parts: Sequence[Part]) -> Iterator[list[Part]]:
    """The plates of each member."""
    plates = [part for part in parts if part.is_plate and part.length >= _SHORTEST / 2]
    table = PartTable(plates)
    i, j = neighbouring_pairs(table.world_corners(), _GAP)
    others, starts = j.tolist(), np.searchsorted(i, np.arange(len(plates) + 1)).tolist()
    near = {plate: [plates[n] for n in others[starts[k] : starts[k + 1]]] for k, plate in enumerate(plates)}
    seams: dict[Part, list[_Seam]] = defaultdict(list)
    for strip, found in groupby(_seams(plates, table, i, j), lambda seam: seam.flange):
        for seam in () if any(_is_mate(strip, other) for other in near[strip]) else found:
            seams[seam.web].append(seam)
            seams[strip].append(seam)
    webs = {seam.web for found in seams.values() for seam in found}
    butting = {web: [other for other in near[web] if other in webs and _runs_on(web, other, seams)] for web in webs}
    taken: set[Part] = set()
    for web in sorted(seams, key=lambda plate: (-round(plate.length * plate.section.h), plate.elements[0].key)):
        if web not in taken and (group := _grown(web, seams, butting, taken)):
            taken.update(group)
            yield group


def _seams(plates: Sequence[Part], table: PartTable, strips: Ints, webs: Ints) -> Iterator[_Seam]:
    """Among these pairs of plates, in their order."""
    widths, thicknesses = np.array([(plate.section.h, plate.thickness) for plate in plates]).reshape(-1, 2).T
    normals = table.axes[webs, 1]
    possible = (
        (table.length[strips] >= 1.5 * widths[strips])
        & (widths[strips] >= 4 * thicknesses[webs])
        & (np.abs(dots(normals, table.axes[strips, 1])) <= 0.05)
        & (np.abs(dots(normals, table.axes[strips, 0])) <= 0.02)
        & (np.abs(dots(normals, table.origin[strips] - table.origin[webs])) <= _GAP)
    )
    pairs = zip(webs[possible].tolist(), strips[possible].tolist(), strict=True)
    return filter(None, (_seam(plates[web], plates[strip]) for web, strip in pairs))


def _seam(web: Part, strip: Part) -> _Seam | None:
    # In the strip's own x and y, the web lies on one side and comes near over some length.
    placed = strip.frame.seen_from(web.frame)
    into = placed.axes[:2, ::2].T
    outline = web.form.outline.solid.mapped(into, -placed.origin[::2] @ into)
    reach = strip.thickness / 2 + _GAP + 0.1
    lengths = [
        sum(max(min(end, strip.length) - max(start, 0.0), 0.0) for start, end in outline.along_u(v))
        for v in (-reach, reach)
    ]
    if max(lengths) < 0.5 * min(strip.length, web.section.h) or min(lengths) > 0.1 * max(lengths):
        return None
    return _Seam(web, strip, max(lengths), 1 if lengths[1] > lengths[0] else -1)


def _is_mate(strip: Part, other: Part) -> bool:
    """The two plates of a bolted joint face each other. One may stand in the place of a flange, but is none."""
    if abs(strip.frame.y.dot(other.frame.y)) < 0.999:
        return False
    low, high = other.box_in(strip.frame)
    common = np.maximum(np.minimum(high, strip.corners[-1]) - np.maximum(low, strip.corners[0]), 0.0)[::2].prod()
    larger = max(strip.length * strip.section.h, other.length * other.section.h)
    return bool(common > 0.5 * larger and strip.length < 15 * strip.section.h)


def _runs_on(web: Part, other: Part, seams: dict[Part, list[_Seam]]) -> bool:
    """Web and flange are spliced at one place: the webs meet edge to edge, and a flange of each does so in line."""
    if abs(web.frame.y @ other.frame.y) < _IN_LINE or abs(other.frame.seen_from(web.frame).origin[1]) > _GAP:
        return False
    own, beyond = (each.outline_in(web.frame, (0, 2)).solid.polygon for each in (web, other))
    if own.distance(beyond) > _GAP:
        return False
    first, second = ([seam.flange for seam in seams[each] if seam.web is each] for each in (web, other))
    return any(_in_line(a, b) for a in first for b in second)


def _in_line(flange: Part, other: Part) -> bool:
    low, high = other.box_in(flange.frame)
    meets = (low <= flange.corners[-1] + _GAP).all() and (high >= flange.corners[0] - _GAP).all()
    return bool(meets and abs(flange.frame.x @ other.frame.x) >= _IN_LINE)


def _grown(
    first: Part, seams: dict[Part, list[_Seam]], butting: dict[Part, list[Part]], taken: set[Part]
) -> list[Part]:
    """The pieces of web that share flanges with the first or run on from it, and their flanges.

    None unless that has one on each side.
    """
    own = [seam for seam in seams[first] if seam.web is first and seam.flange not in taken]
    if not own:
        return []
    lead = max(own, key=lambda seam: round(seam.length)).flange
    webs, faces, sides = [first], dict[Part, int](), {True: 0.0, False: 0.0}
    for web in webs:
        webs += [other for other in butting[web] if other not in webs and other not in taken]
        for seam in seams[web]:
            flange = seam.flange
            if seam.web is not web or flange in taken or abs(flange.frame.x @ lead.frame.x) < _ALONG:
                continue
            faces[flange] = seam.face
            sides[bool(seam.face * flange.frame.y @ lead.frame.y > 0)] += seam.length
            beside = (other for other in seams[flange] if other.flange is flange and other.face == seam.face)
            webs += [other.web for other in beside if other.web not in webs and other.web not in taken]
    long_enough = (
        min(sides.values()) >= max(0.3 * max(sides.values()), _SHORTEST / 2) and max(sides.values()) >= _SHORTEST
    )
    return list(dict.fromkeys([*webs, *faces])) if long_enough else []
