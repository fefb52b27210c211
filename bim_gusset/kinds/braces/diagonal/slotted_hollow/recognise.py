"""A hollow section with one centric plate in its slots, welded to the support or spliced between two covers."""

from dataclasses import replace
from itertools import pairwise
from math import inf, isfinite, radians, tan

from bim_gusset.eurocode.bolt_layout import bolt_layout
from bim_gusset.geometry.figure import span_at
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.braces.ends.attachments import Attachment, SeenPlate
from bim_gusset.kinds.braces.ends.bolt_laps import BoltLap, bolts_through
from bim_gusset.kinds.braces.ends.cut_faces import CutFaces, farthest
from bim_gusset.kinds.braces.ends.measured import CENTRIC, MeasuredEnd, large_opening, least_width, mm, support_of
from bim_gusset.kinds.braces.ends.sites import Site

_STOCKY = 6.0
"""The free length over thickness up to which a plate cannot buckle: 9 ε for S460, EN 1993-1-8 Table 3.3."""


def measure_hollow(site: Site, structure: Structure) -> MeasuredEnd | None:
    """The end's dimensions, or None if it is of another kind."""
    end = site.end
    if end.member.section.shape not in ("box", "tube") or len(end.plates) != 1 or abs(end.plates[0].y) > CENTRIC:
        return None
    tongue, faces = end.plates[0], CutFaces(end)
    lap = slotted_lap(end, faces, tongue)
    if lap is None or (splice := _splice(site)) is None:
        return None
    tip, Ls = lap
    gussets, covers = splice
    x_support, node, faults = support_of(site, gussets[-1:])
    held_by = [site.support.member] if site.support else []
    width = min(least_width(site, plate, _start(plate, x_support, covers), tip, held_by) for plate in gussets)
    _, z0, _, z1 = end.figure.bounds
    faults += [fault for plate in gussets for fault in large_opening(plate, x_support, tip, z1)][:1]
    values = node | {
        "L1": mm(tip - x_support),
        "Ls": mm(Ls),
        "t1": min(plate.t for plate in gussets),
        # Where the plate meets its support on one side all along, the 30° spread is the only bound.
        "h1": mm(width if isfinite(width) else _width_at(tongue, tip)),
        "slot_width": slot_width(end, faces, tongue, tip + Ls),
        "cover_thickness": min((cover.t for cover in covers), default=0.0),
    }
    bolts = None
    if covers:
        bolts, bolt_faults = _splice_bolts(end, gussets[-1], covers, tip, structure)
        used = min(values["h1"], z1 - z0 + 2 * Ls * tan(radians(30)))
        faults += bolt_faults + _cover_faults(gussets, covers, used, bolts)
    marks = {"L1": (x_support, tip), "Ls": (tip, tip + Ls)}
    return MeasuredEnd("slotted_hollow", site, tuple(gussets), x_support, tip, values, tuple(faults), (), bolts, marks)


def slotted_lap(end: Attachment, faces: CutFaces, tongue: SeenPlate) -> tuple[float, float] | None:
    """x of a tube's end and the length of the shorter slot weld, if the plate passes through both walls."""
    if end.member.section.shape == "box" and 0.02 < end.alignment < 0.9998:
        return None
    walls, sides = end.figure.along_v(0.01), end.figure.along_u(0.01)
    starts = faces.starts_of([((a + b) / 2, 0.01) for a, b in sides])
    # The extreme tip is at 0, so an oblique cut ends as far behind the axis as the tip lies before it.
    tip = 2 * farthest(starts)
    outline = tongue.outline.solid
    laps = [span_at(outline.along_u((a + b) / 2), tip + 5) for a, b in walls]
    if len(laps) != 2 or not all(laps):
        return None
    return tip, min(lap[1] for lap in laps if lap) - tip


def _splice(site: Site) -> tuple[list[SeenPlate], list[SeenPlate]] | None:
    """The plates in line, from the member to the support, and their covers. None for a lap, which is eccentric."""
    tongue = site.end.plates[0]
    in_line = [tongue, *(plate for plate in site.beyond if abs(plate.y - tongue.y) <= CENTRIC)]
    covers = [plate for plate in site.beyond if plate not in in_line and plate.lies_on(tongue)]
    if not covers:
        arrived = site.support is not None and site.support.touches(tongue)
        return in_line[:1] if arrived else in_line, []
    both_sides = len(covers) == 2 and (covers[0].y - tongue.y) * (covers[1].y - tongue.y) < 0
    gusset = next((plate for plate in in_line[1:] if all(cover.lies_on(plate) for cover in covers)), None)
    return ([tongue, gusset], covers) if both_sides and gusset else None


def _splice_bolts(
    end: Attachment, gusset: SeenPlate, covers: list[SeenPlate], tip: float, structure: Structure
) -> tuple[BoltLap | None, list[str]]:
    """The bolts in the member's plate, with the least distances that they and the others have in gusset and covers."""
    x_end, low, _, high = end.plates[0].outline.bounds
    half = max(-low, high)
    own = bolts_through(end, end.plates[0], (x_end, tip, max(half, end.member.depth)), structure)
    far = bolts_through(end, gusset, (covers[0].outline.bounds[0], x_end, half), structure)
    if own is None:
        return None, ["The cover plates have bolts in the gusset only, which are not checked."] if far else []
    laps = [own, far] if far else [own]
    margins = [
        (min(x - x0, x1 - x), min(z - z0, z1 - z))
        for x0, z0, x1, z1 in (cover.outline.bounds for cover in covers)
        for lap in laps
        for x, z in lap.positions
    ]
    margins += [(lap.gusset_end_distance, lap.gusset_edge_distance) for lap in laps]
    e1, e2 = (round(max(min(each), 0.1), 1) for each in zip(*margins, strict=True))
    bolts = replace(
        own, elements=tuple(dict.fromkeys(element for lap in laps for element in lap.elements)), x_tip=x_end,
        gusset_end_distance=e1, gusset_edge_distance=e2, shear_planes=2, slotted=any(lap.slotted for lap in laps),
    )  # fmt: skip
    weaker = far and (len(far.positions) < len(own.positions) or (far.diameter or 0.0) < (own.diameter or 0.0))
    fault = "The cover plates have fewer or smaller bolts in the gusset than in the member's plate."
    return bolts, [fault] if weaker else []


def _cover_faults(in_line: list[SeenPlate], covers: list[SeenPlate], width: float, bolts: BoltLap | None) -> list[str]:
    """The model runs the plate on through the splice, so the covers must make up for it. `width` is the one used."""
    faults = []
    tongue, gusset = in_line
    x_end, t = tongue.outline.bounds[0], min(cover.t for cover in covers)
    gap = x_end - max((stop for _, stop in gusset.outline.along_u(0.01)), default=-inf)
    if gap > max(_STOCKY * t, 25.0):
        faults.append(f"The cover plates alone bridge {gap:.0f} mm, over which each could buckle by itself.")
    narrowest = min(_width_at(cover, x_end) for cover in covers)
    holes = bolt_layout(bolts.positions, bolts.hole or (bolts.diameter or 0.0) + 2).lost_width if bolts else 0.0
    if narrowest < width - 1 and 2 * t * (narrowest - holes) < min(tongue.t, gusset.t) * (width - holes):
        faults.append("The cover plates are narrower and weaker than the plate that they splice.")
    return faults


def _start(plate: SeenPlate, x_support: float, covers: list[SeenPlate]) -> float:
    """Clipped corners at the free end of a spliced plate are no narrowing."""
    x_end = plate.outline.bounds[0]
    return max(x_support, x_end + 30.0 if covers and x_end > covers[0].outline.bounds[0] else x_end)


def _width_at(plate: SeenPlate, x: float) -> float:
    start, stop = span_at(plate.outline.solid.along_v(x), 0.0) or plate.outline.bounds[1::2]
    return stop - start


def slot_width(end: Attachment, faces: CutFaces, tongue: SeenPlate, x_edge: float) -> float:
    """The width of a slot that runs on past the plate's edge."""
    walls = end.figure.along_v(0.01)
    slot_end = max(faces.starts_of([(0.01, (a + b) / 2) for a, b in walls]))
    if not x_edge + 1 < slot_end < end.member.length / 2:
        return 0.0
    figure = end.slice_at(x_edge + 0.5)
    gaps = [b[0] - a[1] for z0, z1 in walls for a, b in pairwise(figure.along_u((z0 + z1) / 2))]
    return mm(max(gaps, default=tongue.t))
