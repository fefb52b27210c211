"""K1: an I-section, web in the truss plane, in the pocket of one centric gusset."""

from math import copysign, inf, radians, tan

from bim_gusset.connect.gaps import CONTACT
from bim_gusset.geometry.figure import Span, span_at
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.braces.ends.attachments import WIDEST_CLEARANCE, Attachment, SeenPlate
from bim_gusset.kinds.braces.ends.cut_faces import CutFaces, farthest
from bim_gusset.kinds.braces.ends.measured import (
    CENTRIC,
    MeasuredEnd,
    free_reach,
    large_opening,
    least_width,
    mm,
    support_of,
)
from bim_gusset.kinds.braces.ends.sites import Site

_WELD_GAP = 2.0
"""The weld ends where the pocket's edge turns this far, in mm, from its line."""
_LARGEST_RELIEF = 40.0
"""How far a relief hole may reach from a corner of the pocket."""


def measure_k1(site: Site, structure: Structure) -> MeasuredEnd | None:
    """The end's dimensions, or None if it is of another kind."""
    end, section = site.end, site.end.member.section
    if section.shape != "I" or len(end.plates) != 1 or end.alignment < 0.999:
        return None
    plate, half = end.plates[0], section.h / 2
    if abs(plate.y) > CENTRIC or any(plate.lies_on(other) for other in site.beyond):
        return None
    x_end, end_faults = _member_end(end)
    edges = _pocket_edges(plate, half, x_end)
    laps = [_lap(plate, z, x_end, edges is not None) for z in edges or (-half, half)]
    # A relief hole that reaches past the member's end lengthens the free plate.
    tip = max(x_end, *(start for start, _ in laps))
    Ls = min(stop for _, stop in laps) - tip
    if Ls <= 5:
        return None
    x_support, node, faults = support_of(site, [plate])
    gap = _gap(plate, half, tip, x_support) if edges else 0.0
    corners = [(tip - gap, z) for z in edges or (-half, half)]
    a = min(site.support.above_face(*corner) for corner in corners) if site.support else tip - gap - x_support

    faults += end_faults
    if edges and (clearance := max(map(abs, edges)) - half) > CONTACT + 0.1:
        faults.append(f"A flange stands {clearance:.0f} mm clear of the pocket's edge, too far for a fillet weld.")
    if site.support and site.support.in_plane and site.support.skew > max(5.0, plate.t / 2):
        faults.append(f"The gusset stands {site.support.skew:.0f} mm off the centre of the chord.")
    spread = Ls * tan(radians(30))
    faults += large_opening(plate, x_support, tip + Ls / 2, half + spread)
    values = node | {
        "L1": mm(tip - x_support),
        "Ls": mm(Ls),
        "t1": plate.t,
        "a": mm(a),
        "g": mm(gap),
        "pocket_modelled": edges is not None,
        "available_width": _trimmed_width(site, plate, corners, (x_support, tip), spread),
    }
    marks = {"L1": (x_support, tip), "Ls": (tip, tip + Ls), "g": (tip - gap, tip)}
    return MeasuredEnd("K1", site, (plate,), x_support, tip, values, tuple(faults), marks=marks)


def _member_end(end: Attachment) -> tuple[float, list[str]]:
    """x of the flanges' end, and what is wrong with the cut. The flanges' corners may be chamfered."""
    section = end.member.section
    z = (section.h - section.tf) / 2
    lines = [(share * section.b, side * z) for share in (-0.25, 0.25) for side in (-1, 1)]
    starts = CutFaces(end).starts_of([*lines, (0.0, 0.0), (0.0, z), (0.0, -z)])
    flanges, middle = starts[:4], starts[4:]
    x_end = farthest(flanges)
    if max(flanges) > 2:
        return x_end, ["The member's end is not cut square."]
    if max(middle) > 2:
        return x_end, ["The member itself is slotted or its web cut back; in K1 only the gusset is cut."]
    return x_end, []


def _lap(plate: SeenPlate, z: float, x_end: float, pocketed: bool) -> Span:
    """The longest stretch of x in which the plate lies along a flange. The pocket's edge need not be quite parallel."""
    spans = plate.outline.along_u(z + copysign(_WELD_GAP if pocketed else 0.02, z))
    start, stop = max(spans, key=lambda span: span[1] - max(span[0], x_end), default=(x_end, x_end))
    corners = (corner for ring in plate.outline.outers for corner in ring.tolist()) if pocketed else ()
    return start, max((x for x, v in corners if abs(v - z) < _WELD_GAP and abs(x - stop) < 10), default=stop)


def _pocket_edges(plate: SeenPlate, half: float, tip: float) -> tuple[float, float] | None:
    """z of the pocket's long edges, or None where the plate passes through the member."""
    spans = plate.outline.along_v(tip + max(0.3 * half, _LARGEST_RELIEF))
    below = max((stop for _, stop in spans if stop < 0), default=-inf)
    above = min((start for start, _ in spans if start > 0), default=inf)
    if span_at(spans, 0.0) or max(-below, above) > half + WIDEST_CLEARANCE:
        return None
    return min(below, -half), max(above, half)


def _gap(plate: SeenPlate, half: float, tip: float, x_support: float) -> float:
    """To the deepest point of the pocket's bottom, clear of any rounding of its corners."""
    lines = (plate.outline.along_u(share * half) for share in (-0.6, 0.003, 0.6))
    bottoms = [max((stop for start, stop in spans if start < tip), default=x_support) for spans in lines]
    return max(tip - min(bottoms), 0.0)


def _trimmed_width(
    site: Site, plate: SeenPlate, corners: list[tuple[float, float]], free: tuple[float, float], spread: float
) -> float | None:
    """What free plate edges leave of the two 30° strips, if that is less than their full width."""
    neighbours = [other.end.member for other in site.fellows]
    strips = [
        min(spread, free_reach(site, plate, free[1] + 0.02, z + _WELD_GAP * side, side, neighbours) - abs(z))
        for side, (_, z) in zip((-1, 1), corners, strict=True)
    ]
    # The steel between two relief holes is not the plate's width.
    x_bottom, reach = corners[0][0], max(abs(z) for _, z in corners) + _LARGEST_RELIEF
    outline = (corner for ring in plate.outline.outers for corner in ring.tolist())
    relief = [x for x, z in outline if x > x_bottom - _LARGEST_RELIEF and abs(z) < reach]
    width = min(sum(strips), least_width(site, plate, free[0], min([x_bottom, *relief]) - 0.5, neighbours))
    return mm(max(width, 0.1)) if width < 2 * spread - 1 else None
