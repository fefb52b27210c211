"""Openings in a gusset, and necks between Whitmore's section and the support."""

from collections.abc import Collection
from functools import lru_cache
from itertools import pairwise
from math import hypot, inf, pi
from typing import Any

import numpy as np
import shapely

from bim_gusset.common.arrays import Floats
from bim_gusset.connect.graph import Graph
from bim_gusset.geometry.figure import Figure, Point
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.braces.brace.recognise.clipping import hull
from bim_gusset.kinds.braces.brace.recognise.hops import Hop
from bim_gusset.kinds.braces.brace.recognise.measuring import Lap
from bim_gusset.kinds.braces.brace.recognise.tracing import Traced
from bim_gusset.kinds.braces.common.bare_member import TAN_30

_LEAST_OPENING = pi / 4 * 40**2
"""In mm². Anything smaller is a spare bolt hole."""
_ROUNDING = 0.97
_AMPLE = 2.0
"""Times the bars' area: a section that cannot govern, whatever the two grades."""


def gusset_flaws(graph: Graph, end: Traced, name: str, braces: Collection[Part]) -> list[str]:
    """Sentences on where the gusset has less steel than the checks take."""
    found = []
    hops = {hop.outer: hop for route in end.routes for hop in route.levels[-1] if hop.kind != "anchor"}
    for hop in hops.values():
        lap, openings = Lap.of(hop), _openings(graph, hop)
        xs, zs = lap.x, lap.z
        if stacks := hop.stacks(graph):
            xs, _, zs = hop.view.local(np.array([each.point for each in stacks])).T.tolist()
        x0, x1, z0, z1 = min(xs), max(xs), min(zs), max(zs)
        middle, half = (z0 + z1) / 2, max((z1 - z0) / 2 + (x1 - x0) * TAN_30, (lap.z[1] - lap.z[0]) / 2)
        spread = [(x0, middle - half), (x0, middle + half), *((lap.x[1], z) for z in lap.z)]
        if any(each.intersects(hull(np.array(spread))) for each in openings):
            found.append(f"The gusset at {name} has an opening at the fastening, which is not checked.")
        elif graph.roles[hop.outer.part] != "member":
            steel = hop.sheet
            if openings or not (hop.is_as_linked or steel.polygon.is_valid):
                steel = Figure.of(shapely.make_valid(steel.polygon) - shapely.union_all(openings))
            taken = _within(steel, x0 + (0.3 if hop.kind in ("lap", "slot") else -0.3), middle, half)
            enough = min(_ROUNDING * taken, _AMPLE * sum(bar.section.A for bar in end.bars) / hop.outer.t)
            narrow = [(x, width) for x, width in _cuts(steel, x0, middle, half) if width < enough]
            if narrow and (least := _least_section(narrow, _held(graph, end, hop, braces))) < enough:
                found.append(
                    f"Towards its support the gusset at {name} has only {least:.0f} mm of steel, against "
                    f"{taken:.0f} mm in Whitmore's section. That neck is not checked."
                )
    return found[:1]


def _openings(graph: Graph, hop: Hop) -> list[Any]:
    if not any(map(_may_have_opening, (ply.outline for ply in hop.outers))):
        return []
    own = hop.stacks(graph)
    stacks = [each for ply in hop.outers for each in graph.stacks_through(ply) if each in own or not each.is_empty]
    rings = (shapely.Polygon(ring) for ply in hop.outers for ring in ply.outline_in(hop.view).holes)
    return [
        shapely.make_valid(ring)
        for ring in rings
        if ring.area > _LEAST_OPENING
        if not any(shapely.contains_xy(ring, *hop.view.local(each.point)[::2]) for each in stacks)
    ]


@lru_cache(maxsize=1024)
def _may_have_opening(outline: Figure) -> bool:
    return any(abs(Figure((ring,)).area) > _LEAST_OPENING for ring in outline.holes)


def _held(graph: Graph, end: Traced, hop: Hop, braces: Collection[Part]) -> list[list[Point]]:
    """The corners of the seams and laps by which the gusset passes the force on."""
    own, supports = {*end.bars, *end.plates, *end.hardware}, {part for each in end.ends for part in each.bears_on}
    return [
        _convex(hop.view.local(link.points)[:, ::2])
        for ply in hop.outers
        for link in graph.links_of(ply)
        if (other := link.other(ply).part) not in own and graph.roles[other] != "hardware"
        if other in supports or other not in braces
    ]


def _convex(points: Floats) -> list[Point]:
    """The ends of a line, or a closed ring."""
    corners: list[Point] = (shapely.get_coordinates(hull(points)) if len(points) > 2 else points).tolist()
    return corners


def _within(steel: Figure, x: float, middle: float, half: float) -> float:
    return sum(max(0.0, min(high, middle + half) - max(low, middle - half)) for low, high in steel.along_v(x))


def _cuts(steel: Figure, x0: float, middle: float, half: float) -> list[tuple[float, float]]:
    """x and width of the cuts across the line behind x0, as the force spreads on."""
    corners = {round(x) for ring in (*steel.outers, *steel.holes) for x in ring[:, 0].tolist()}
    places = (x + way for x in corners for way in (-0.6, 0.6) if steel.bounds[0] + 1 < x + way < x0 - 1)
    return [(x, _within(steel, x, middle, half + (x0 - x) * TAN_30)) for x in places]


def _least_section(cuts: list[tuple[float, float]], held: list[list[Point]]) -> float:
    """What is held before a cut counts with it."""
    last = min((x for each in held for x, _ in each), default=inf)
    sections = (width + sum(_size_before(each, x) for each in held) for x, width in cuts if x > last + 1)
    return min(sections, default=inf)


def _size_before(corners: list[Point], cut: float) -> float:
    """The diagonal of the box round what lies before the cut."""
    if not (before := [(x, z) for x, z in corners if x >= cut]):
        return 0.0
    sides = ((*a, *b) for a, b in pairwise(corners) if (a[0] < cut) != (b[0] < cut))
    xs, zs = zip(*before, *((cut, z + (z1 - z) * (cut - x) / (x1 - x)) for x, z, x1, z1 in sides), strict=True)
    return hypot(max(xs) - min(xs), max(zs) - min(zs))
