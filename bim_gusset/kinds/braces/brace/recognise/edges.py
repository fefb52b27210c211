"""The bolts of a lap, with their distances to the free edges of both plies."""

from collections.abc import Sequence
from itertools import compress, pairwise
from math import dist, sqrt
from typing import Any

import numpy as np
import shapely

from bim_gusset.connect.faults import size_of
from bim_gusset.connect.gaps import CONTACT
from bim_gusset.connect.graph import Graph
from bim_gusset.connect.patterns import pattern_of
from bim_gusset.connect.plies import Ply, Stack
from bim_gusset.formats import Context
from bim_gusset.geometry.figure import Figure, Point
from bim_gusset.geometry.frame import Frame
from bim_gusset.kinds.braces.brace.detail import Bolts, Edges, Pin
from bim_gusset.kinds.braces.brace.recognise.clipping import hull
from bim_gusset.kinds.braces.brace.recognise.hops import Hop
from bim_gusset.kinds.common.materials import MissingData, bolt_class_of, steel_of
from bim_gusset.model import Element
from bim_gusset.results import Origin

_Side = tuple[Point, Point]

_FAR = 400.0
"""In mm. An edge further off than this has no part in any rule."""
_PIN_WORDS = ("pin", "bolzen")


def plies_across(graph: Graph, ply: Ply) -> list[Ply]:
    """The flanges or legs that it meets in its own part."""
    return [each for each in graph.plies[ply.part] if each is not ply and abs(each.normal.dot(ply.normal)) < 0.5]


def shadow(ply: Ply, view: Frame) -> Any:
    """The convex outline of a flat ply in (x, z)."""
    middle = ply.world(np.concatenate(ply.outline.outers))
    corners = np.concatenate([middle + side * ply.t / 2 * ply.normal for side in (-1, 1)])
    return hull(view.local(corners)[:, ::2])


def held_edges(graph: Graph, plies: Sequence[Ply], view: Frame) -> Any:
    """Where these plies run into a flange or leg of their own part, or are welded to something; or None."""
    found = []
    for ply in plies:
        found += [shadow(each, view) for each in plies_across(graph, ply)]
        seams = (link for link in graph.links_of(ply) if link.manner == "tee" and link.a is ply)
        found += [hull(view.local(link.points)[:, ::2]) for link in seams]
    return shapely.geometrycollections(found) if found else None


def edges_of(outline: Figure, held: Any, points: Sequence[Point], towards: int) -> Edges:
    """At an oblique edge the distance is the shortest one to it. `towards` is the sign of x at the ply's end."""
    sides = [(a, b) for ring in outline.outers for a, b in pairwise(ring.tolist())]
    least = []
    for axis, way in ((0, towards), (1, -1), (1, 1)):
        hits = [(point, *hit) for point in points if (hit := _first_hit(sides, point, axis, way))]
        # The tip of a flange stays free although the web ends there too.
        if hits and held and not (axis == 0 and towards < 0):
            is_held = shapely.dwithin(held, shapely.points([at for _, at, _ in hits]), CONTACT + 1)
            hits = list(compress(hits, ~is_held))
        distance = min((_distance(point, side) for point, _, side in hits), default=_FAR)
        least.append(round(distance, 1) if distance < _FAR else None)
    return Edges(end=least[0], sides=(least[1], least[2]))


def _first_hit(sides: Sequence[_Side], point: Point, axis: int, way: int) -> tuple[Point, _Side] | None:
    """Where a ray from the point, this way along a coordinate axis, meets a side."""
    level, hits = point[1 - axis], []
    for number, (a, b) in enumerate(sides):
        below, above = a[1 - axis] - level, b[1 - axis] - level
        if below != above and below * above <= 0:
            at = a[axis] + below / (below - above) * (b[axis] - a[axis]) if above else b[axis]
            if (reach := (at - point[axis]) * way) >= 0:
                hits.append((reach, number, at))
    if not hits:
        return None
    _, number, at = min(hits)
    return (level, at) if axis else (at, level), sides[number]


def _distance(point: Point, side: _Side) -> float:
    (u, v), ((u0, v0), (u1, v1)) = point, side
    du, dv = u1 - u0, v1 - v0
    square = du * du + dv * dv
    if not 0 < (u - u0) * du + (v - v0) * dv < square:
        return min(dist(point, end) for end in side)
    return abs(((v0 - v) * du - (u0 - u) * dv) / square) * sqrt(square)


def fasteners_of(
    graph: Graph, hop: Hop, stacks: Sequence[Stack], origin: Point, owners: Sequence[Element], context: Context
) -> tuple[Bolts | Pin, Origin]:
    """Positions are given from `origin` in the hop's view. Raises MissingData."""
    found = [each for ply in (hop.inner, *hop.outers) if (each := pattern_of(stacks, ply, hop.view))]
    lead = found[0]
    inner = Edges()
    if lead.ply is hop.inner:
        inner = edges_of(hop.own, held_edges(graph, [hop.inner], hop.view), lead.positions, -1)
    outer = edges_of(hop.sheet, held_edges(graph, hop.outers, hop.view), lead.positions, 1)
    holes = [each.d0 for each in found if each.d0]
    is_empty = all(each.is_empty for each in stacks)
    d = None if is_empty and holes and (lead.d is None or min(holes) < lead.d + 0.5) else lead.d
    size = size_of(d, min(holes, default=None), context.lookup)
    bolt_class, how = bolt_class_of(lead.elements if not stacks[0].rod else (), owners, context)
    named = any(word in each.name.lower().split() for each in lead.elements for word in _PIN_WORDS)
    if len(stacks) == 1 and (size is None or named or stacks[0].rod or lead.ply is not hop.inner):
        d = d or max(holes, default=0.0) - 2
        strengths = (bolt_class.fyb, bolt_class.fub) if bolt_class else None
        if rod := stacks[0].rod:
            steel, how = steel_of([rod], context)
            strengths = (steel.fy, steel.fu)
        return Pin(d=d, d0=max([*holes, d + (0 if holes else 2)]), strengths=strengths, inner=inner, outer=outer), how
    if size is None:
        what = f"bolts of {d:g} mm" if d else f"holes of {min(holes, default=0.0):g} mm"
        raise MissingData(
            f"No bolt size fits the {what}. Add it in a mapping file of your own (settings key: mappings)."
        )
    slot = max((each.slot for each in found if each.slot is not None), key=max, default=None)
    drawn = max(holes, default=0.0) > size.d + 0.3
    return Bolts(
        size=size, bolt_class=bolt_class, d0=max(holes) if drawn else size.d0, inner=inner, outer=outer,
        positions=tuple((round(x - origin[0], 1) + 0.0, round(z - origin[1], 1) + 0.0) for x, z in lead.positions),
        slot=slot and _slot_direction(slot), slot_length=(slot and max(slot)) or None, holes_drawn=drawn,
    ), how  # fmt: skip


def _slot_direction(size: Point) -> Any:
    along, across = size
    return "x" if along > across + 1 else "z" if across > along + 1 else "unknown"
