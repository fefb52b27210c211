"""K2: a box whose two flanges run on to twin gussets, lapped or butt-welded."""

from dataclasses import replace
from math import copysign, inf, isfinite, radians, tan

import shapely

from bim_gusset.connect.gaps import CONTACT
from bim_gusset.geometry.figure import Span, span_at
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.braces.ends.attachments import Attachment, SeenPlate
from bim_gusset.kinds.braces.ends.bolt_laps import BoltLap, bolts_through
from bim_gusset.kinds.braces.ends.cut_faces import CutFaces, farthest
from bim_gusset.kinds.braces.ends.measured import (
    CENTRIC,
    MeasuredEnd,
    is_held,
    large_opening,
    least_width,
    mm,
    support_of,
)
from bim_gusset.kinds.braces.ends.sites import Site

_TAN_30 = tan(radians(30))


def measure_k2(site: Site, structure: Structure) -> MeasuredEnd | None:
    """The end's dimensions, or None if it is of another kind."""
    end = site.end
    if end.member.section.shape != "box" or end.cap or 0.02 < end.alignment < 0.9998:
        return None
    flanges = end.figure.along_u(0.0)
    if len(flanges) != 2 or not all(gussets := [_gusset_of(end, flange) for flange in flanges]):
        return None
    pair = [gusset for gusset in gussets if gusset]
    t, (_, z0, _, z1) = min(b - a for a, b in flanges), end.figure.bounds
    half, faces = (z1 - z0) / 2, CutFaces(end)
    tip = max(faces.starts_of([((a + b) / 2, 0.01) for a, b in flanges]))
    x_section = max(_section_1(end, faces, flanges), tip)
    edge = min(max((stop for _, stop in gusset.outline.along_u(0.01)), default=-inf) for gusset in pair)
    offsets = [abs(gusset.y - (a + b) / 2) for gusset, (a, b) in zip(pair, flanges, strict=True)]
    butted = edge < tip + CONTACT
    if not isfinite(x_section + edge) or pair[0] is pair[1] or (not butted and x_section < tip + CONTACT):
        return None

    x_support, node, faults = support_of(site, pair)
    if site.support and node["chord"].shape == "I_flat":
        x_support = -(site.support.to_face + site.support.to_far_face) / 2
    Ls = 0.0 if butted else min(edge, x_section) - tip
    faults += _gusset_faults(site, pair, offsets, t, butted)
    faults += [fault for gusset in pair for fault in large_opening(gusset, x_support, tip, half)][:1]
    width, flange_faults = _flange_width(end, faces, flanges, tip + Ls / 2, x_section)
    flange_faults += _flange_cuts(end, faces, flanges, width or 2 * half, (tip, tip + Ls / 2, x_section))
    narrowest = min(least_width(site, gusset, x_support, min(tip, edge), _chords(site)) for gusset in pair)
    x_spread = (x_support + tip) / 2 if butted else tip
    values = node | {
        "L1": mm(x_section - x_support),
        "Ls": mm(Ls),
        "t1": min(gusset.t for gusset in pair),
        "a": mm(x_section - tip - Ls),
        "ecc": mm(max(offsets)),
        "spread_fits": all(_spread_fits(site, g, side * half, x_spread, x_section) for g in pair for side in (-1, 1)),
        "gusset_width": mm(narrowest) if isfinite(narrowest) else None,
        "flange_width": width,
    }
    marks = {"L1": (x_support, x_section), "g": (x_support, tip), "Ls": (tip, tip + Ls), "a": (tip + Ls, x_section)}
    laps = [lap for gusset in pair if not butted and (lap := bolts_through(end, gusset, (tip, edge, half), structure))]
    if len(laps) == 1:
        faults.append("Only one flange has bolts.")
    bolts = _weaker_pattern(laps, tip) if laps else None
    return MeasuredEnd("K2", site, tuple(pair), x_support, tip, values, (*faults, *flange_faults), (), bolts, marks)


def _gusset_of(end: Attachment, flange: Span) -> SeenPlate | None:
    """Of the plates at this flange, the one that goes furthest towards the chord."""
    middle = (flange[0] + flange[1]) / 2
    beside = [plate for plate in end.plates if plate.y * middle > 0 and abs(plate.y) > 0.6 * abs(middle)]
    return min(beside, key=lambda plate: plate.outline.bounds[0], default=None)


def _section_1(end: Attachment, faces: CutFaces, flanges: list[Span]) -> float:
    """The point of the web cuts that is farthest from the node."""
    low, high = flanges[0][1] + 0.5, flanges[1][0] - 0.5
    across = [low + step * (high - low) / 8 for step in range(9)]
    return farthest(faces.starts_of([(y, (a + b) / 2) for a, b in end.figure.along_v(0.0) for y in across]))


def _chords(site: Site) -> list[Part]:
    return [site.support.member] if site.support else []


def _gusset_faults(site: Site, pair: list[SeenPlate], offsets: list[float], t: float, butted: bool) -> list[str]:
    faults = []
    if abs(offsets[0] - offsets[1]) > CENTRIC + abs(pair[0].t - pair[1].t) / 2 or (
        site.support and site.support.skew > 5
    ):
        faults.append("The two gussets are not symmetric about the truss plane.")
    if butted and any(offset > abs(gusset.t - t) / 2 + CENTRIC for gusset, offset in zip(pair, offsets, strict=True)):
        faults.append("A butt-welded flange is out of line with its gusset.")
    if not butted and any(offset < (gusset.t + t) / 2 - CENTRIC for gusset, offset in zip(pair, offsets, strict=True)):
        faults.append("A flange and its gusset are modelled inside one another.")
    if len(site.end.plates) > 2:
        faults.append("The flanges are joined to the gussets by further plates.")
    if site.support and not all(map(site.support.has_wall_in_line_with, pair)):
        faults.append("The gussets are not in line with the side walls or flanges of the chord.")
    return faults


def _flange_width(
    end: Attachment, faces: CutFaces, flanges: list[Span], x_lap: float, x_section: float
) -> tuple[float | None, list[str]]:
    """The width of a bare flange where it is less than h, and a fault if it is not constant."""
    _, z0, _, z1 = end.figure.bounds
    radius, half = end.member.section.r, (z1 - z0) / 2

    def reach_the_lap(z: float) -> bool:
        lines = [((a + b) / 2, side * (z - 2)) for a, b in flanges for side in (-1, 1)]
        return max(faces.starts_of(lines)) < x_lap + CONTACT

    faults = []
    if not reach_the_lap(half - radius):
        # The flanges of a welded box may stand between its webs.
        inner = min(abs(z) for web in end.figure.along_v(0.0) for z in web)
        if not radius and reach_the_lap(inner):
            return mm(2 * inner), []
        faults.append("The flanges are not straight and of constant width over L1.")
    if not radius or x_section < x_lap + 1:
        return None, faults
    # The hull closes any bolt holes in the slice, which are checked apart.
    bare = end.slice_at(x_lap + 0.37).polygon
    widths = [shapely.clip_by_rect(bare, a, z0 - 1, b, z1 + 1).convex_hull.area / (b - a) for a, b in flanges]
    return mm(max(min(widths), 0.1)), faults


def _flange_cuts(
    end: Attachment, faces: CutFaces, flanges: list[Span], width: float, stations: tuple[float, float, float]
) -> list[str]:
    """A fault if a flange loses steel before section 1. `stations` are x of the tip, of mid-lap and of section 1."""
    tip, x_lap, x_section = stations
    bevel = max(b - a for a, b in flanges) + CONTACT
    if max(faces.starts_of([(y, 0.01) for a, b in flanges for y in (a + 0.5, b - 0.5)])) > x_lap + bevel:
        return ["The flanges are thinner over L1 than in the box."]
    if x_section < 2 * x_lap - tip + 2:
        return []
    x_bare, half = max(end.lap, tip + bevel) + 1, width / 2 - max(end.member.section.r, 1.0)
    low, high = flanges[0][1] - 0.5, flanges[1][0] + 0.5
    cut = any((y < low or y > high) and abs(z) < half for y, z in faces.centres_within(x_bare, x_section - 1))
    return ["The bare flanges have a hole or notch between the gusset and section 1."] if cut else []


def _spread_fits(site: Site, gusset: SeenPlate, z: float, x_stop: float, x_section: float) -> bool:
    """Whether the 30° line from where a flange's edge leaves the gusset stays inside it up to `x_stop`."""
    side, whole = copysign(1.0, z), gusset.outline.solid
    inside = z - side * 1.0
    edge = max((stop for _, stop in whole.along_u(inside)), default=None)
    if edge is None:
        return False
    start = min(edge, x_section) - 0.5
    span = span_at(whole.spans((start, inside), (-1.0, side * _TAN_30)), 0.0)
    if span is None:
        return False
    x = start - span[1]
    return x <= x_stop + 0.5 or is_held(site, gusset, x, inside + side * _TAN_30 * span[1], _chords(site))


def _weaker_pattern(laps: list[BoltLap], x_tip: float) -> BoltLap:
    """That of the flange with fewer bolts."""
    elements = tuple(dict.fromkeys(element for lap in laps for element in lap.elements))
    fewer = min(laps, key=lambda lap: len(lap.positions))
    return replace(fewer, elements=elements, x_tip=x_tip, slotted=any(lap.slotted for lap in laps))
