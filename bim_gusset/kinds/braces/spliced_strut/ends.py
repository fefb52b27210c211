"""Measures an end that is bolted between twin plates, lapped on one side of a gusset, or welded on by its tongue."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import isfinite
from typing import NamedTuple

from bim_gusset.connect.gaps import CONTACT
from bim_gusset.connect.graph import graph_of
from bim_gusset.geometry.figure import Span, span_at
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.braces.diagonal.slotted_hollow.recognise import slot_width, slotted_lap
from bim_gusset.kinds.braces.ends.attachments import ALIGNED, Attachment, SeenPlate
from bim_gusset.kinds.braces.ends.bolt_laps import BoltLap, bolts_through
from bim_gusset.kinds.braces.ends.cut_faces import CutFaces
from bim_gusset.kinds.braces.ends.measured import large_opening, least_width
from bim_gusset.kinds.braces.ends.sites import Site
from bim_gusset.kinds.braces.spliced_strut.supports import Seat, seat_of

_WIDEST_GAP = 45.0
"""Between a tongue and its gusset, packing included."""
_LAPPED_SHAPES = ("L", "U", "T", "flat", "box")


class Tongue(NamedTuple):
    """The member's own plate, from its tip to its root at the tube or cap plate."""

    plate: SeenPlate
    x_tip: float
    x_root: float
    Ls: float = 0.0
    slot_width: float = 0.0
    cap_thickness: float = 0.0


class Ply(NamedTuple):
    """A gusset beside the tongue or member."""

    plate: SeenPlate
    span: Span
    """Along the axis."""
    clear: float
    packings: tuple[SeenPlate, ...] = ()

    @property
    def packing(self) -> float:
        return min(sum(plate.t for plate in self.packings), self.clear)


@dataclass(frozen=True, eq=False)
class PlatedEnd:
    """A measured end. x is that of the site's view."""

    site: Site
    seat: Seat
    tongue: Tongue | None
    plies: tuple[Ply, ...] = ()
    """None where the tongue is welded to the support, one for a lap, two for twin plates."""
    lap: Span = (0.0, 0.0)
    gusset_width: float = 0.0
    tongue_width: float = 0.0
    bolts: BoltLap | None = None
    edge_distance: float | None = None
    pin: bool = False
    faults: tuple[str, ...] = ()

    @property
    def parts(self) -> list[Part]:
        plates = [plate.part for ply in self.plies for plate in (ply.plate, *ply.packings)]
        return plates + ([self.seat.part] if self.seat.part else [])


def measure_end(site: Site, structure: Structure) -> PlatedEnd | None:
    """None if the end is of another kind."""
    end = site.end
    # Two members back to back load their gusset centrically, and together.
    if any(other.end.view.x @ end.view.x > 0.995 for other in site.fellows):
        return None
    tongue = _tongue(end)
    plies = _plies_on(tongue, end, structure) if tongue else _ply_on_member(end)
    known = {plate.part for ply in plies for plate in (ply.plate, *ply.packings)} | {tongue and tongue.plate.part}
    if any(plate.part not in known for plate in end.plates):
        return None
    if not plies:
        return _welded(site, tongue, structure) if tongue else None
    x_far = min(ply.span[0] for ply in plies)
    seat = seat_of(site, [ply.plate for ply in plies], x_far, structure)
    if seat is None and tongue and len(plies) == 2 and not _are_covers(site, tongue):
        seat = Seat(x_far, x_far, faults=("No base plate or member was found on which the twin plates stand.",))
    return _lapped(site, seat, tongue, plies, structure) if seat else None


def _tongue(end: Attachment) -> Tongue | None:
    y0, _, y1, _ = end.figure.bounds
    plate = min(end.plates, key=lambda plate: abs(plate.y))
    if end.member.section.shape not in ("box", "tube") or not y0 < plate.y - plate.t / 2 < plate.y + plate.t / 2 < y1:
        return None
    faces = CutFaces(end)
    if lap := slotted_lap(end, faces, plate):
        tongue = Tongue(plate, 0.0, lap[0], lap[1], slot_width(end, faces, plate, sum(lap)))
    elif end.cap and _is_square(end):
        tongue = Tongue(plate, 0.0, float(end.cap.box_in(end.view)[0][0]), cap_thickness=end.cap.thickness)
    else:
        return None
    span = span_at(plate.outline.solid.along_u(0.01), tongue.x_root - CONTACT - 1)
    return tongue._replace(x_tip=span[0]) if span else None


def _is_square(end: Attachment) -> bool:
    """The section's walls are parallel or normal to the plates."""
    return end.member.section.shape == "tube" or not 0.02 < end.alignment < 0.9998


def _plies_on(tongue: Tongue, end: Attachment, structure: Structure) -> list[Ply]:
    """On each side, the nearest plate that overlaps the tongue and runs on beyond its tip."""
    own, at = tongue.plate, graph_of(structure).ends[end.member, end.side]
    beside = []
    for part in dict.fromkeys((*at.fittings, *at.near, *graph_of(structure).touching(own.part))):
        if part is own.part or not part.is_plate or abs(part.frame.y @ end.view.y) < ALIGNED:
            continue
        seen = SeenPlate.of(part, end.view)
        clear = abs(seen.y - own.y) - (seen.t + own.t) / 2
        spans = seen.outline.solid.along_u(0.01) if seen.outline.outers and -1 < clear < _WIDEST_GAP else []
        beside += [
            Ply(seen, s, max(clear, 0.0)) for s in spans if min(s[1], tongue.x_root) - max(s[0], tongue.x_tip) > 15
        ]
    plies = []
    for side in (-1, 1):
        stack = sorted((ply for ply in beside if (ply.plate.y - own.y) * side > 0), key=lambda ply: ply.clear)
        runs_on = [index for index, ply in enumerate(stack) if ply.span[0] < tongue.x_tip - CONTACT]
        if runs_on:
            plies.append(stack[runs_on[0]]._replace(packings=tuple(ply.plate for ply in stack[: runs_on[0]])))
    return plies


def _ply_on_member(end: Attachment) -> list[Ply]:
    """The one gusset against an outer face of the member."""
    y0, z0, y1, z1 = end.figure.bounds
    plate = end.plates[0]
    clear = max(plate.y - y1, y0 - plate.y) - plate.t / 2
    span = span_at(plate.outline.solid.along_u(0.01), 1.0)
    if end.member.section.shape not in _LAPPED_SHAPES or clear < -1 or span is None or not _is_square(end):
        return []
    face = end.figure.along_v(y1 - 0.5 if plate.y > 0 else y0 + 0.5)
    flush = sum(stop - start for start, stop in face) > 0.5 * (z1 - z0)
    return [Ply(plate, span, max(clear, 0.0))] if flush else []


def _are_covers(site: Site, tongue: Tongue) -> bool:
    """The two plates only lead on to another in line with the tongue."""
    return any(abs(plate.y - tongue.plate.y) < tongue.plate.t / 2 for plate in site.beyond)


def _welded(site: Site, tongue: Tongue, structure: Structure) -> PlatedEnd | None:
    seat = seat_of(site, [tongue.plate], tongue.x_tip, structure)
    if seat is None or seat.x > tongue.x_root:
        return None
    width = _width(site, tongue.plate, seat.x, tongue.x_root, seat)
    faults = (*seat.faults, *large_opening(tongue.plate, seat.x, tongue.x_root, width / 2))
    return PlatedEnd(site, seat, tongue, lap=(seat.x, seat.x), tongue_width=width, faults=faults)


def _lapped(site: Site, seat: Seat, tongue: Tongue | None, plies: Sequence[Ply], structure: Structure) -> PlatedEnd:
    end, plates = site.end, [ply.plate for ply in plies]
    _, z0, _, z1 = (tongue.plate.outline if tongue else end.figure).bounds
    start, limit = (tongue.x_tip, tongue.x_root) if tongue else (0.0, min(p.outline.bounds[2] for p in plates))
    window = (start, limit, max(-z0, z1))
    own = tongue and bolts_through(end, tongue.plate, window, structure)
    bolts = _least_distances([bolts_through(end, plate, window, structure) for plate in plates]) or own or None
    rows = [x for x, _ in bolts.positions] if bolts else []
    stop = min(max([min(ply.span[1] for ply in plies), *rows]), limit)
    rows = rows or [(start + stop) / 2]
    edge_distance = own.gusset_edge_distance if own else None
    if bolts and not tongue:
        # The heel of an angle is no free edge, but the nearer of the two sides is the safe reading.
        edge_distance = round(max(min(min(z - z0, z1 - z) for _, z in bolts.positions), 0.1), 1)
    faults = [*seat.faults, *_unequal(plies)]
    faults += [fault for plate in plates for fault in large_opening(plate, seat.x, start, window[2])]
    faults += large_opening(tongue.plate, stop, limit, window[2]) if tongue else []
    if seat.x > start + 1:
        faults.append("The member's plate reaches past the face of its support.")
    return PlatedEnd(
        site, seat, tongue, tuple(plies), (start, stop),
        gusset_width=min(_width(site, plate, seat.x, min(rows), seat) for plate in plates),
        tongue_width=_width(site, tongue.plate, max(rows), limit, seat) if tongue else 0.0,
        bolts=bolts and replace(bolts, x_tip=start, shear_planes=len(plies)),
        edge_distance=edge_distance,
        pin=_has_pin(end, [*plates, *([tongue.plate] if tongue else [])], (start, stop), window[2], structure),
        faults=tuple(dict.fromkeys(faults)),
    )  # fmt: skip


def _least_distances(laps: Sequence[BoltLap | None]) -> BoltLap | None:
    found = [lap for lap in laps if lap]
    if not found:
        return None
    return replace(
        min(found, key=lambda lap: len(lap.positions)),
        gusset_end_distance=min(lap.gusset_end_distance for lap in found),
        gusset_edge_distance=min(lap.gusset_edge_distance for lap in found),
    )


def _unequal(plies: Sequence[Ply]) -> list[str]:
    first, last = plies[0], plies[-1]
    if abs(first.plate.t - last.plate.t) > 0.5 or abs(first.packing - last.packing) > 2:
        return ["The twin plates differ in thickness or packing, so they are not centric."]
    return []


def _has_pin(end: Attachment, plates: Sequence[SeenPlate], lap: Span, half: float, structure: Structure) -> bool:
    """A hole too large for a bolt, or a round bar through the lap."""
    if any(large_opening(plate, *lap, half) for plate in plates):
        return True
    for part in graph_of(structure).touching(plates[0].part):
        x, _, z = end.view.local(part.point_at(part.length / 2)).tolist()
        across = part.section.shape in ("round", "tube") and abs(part.frame.x @ end.view.y) > 0.99
        if across and lap[0] < x < lap[1] and abs(z) < half:
            return True
    return False


def _width(site: Site, plate: SeenPlate, start: float, stop: float, seat: Seat) -> float:
    width = least_width(site, plate, start, stop, [seat.part] if seat.part else [])
    if isfinite(width):
        return width
    low, high = span_at(plate.outline.solid.along_v(stop - 0.1), 0.0) or plate.outline.bounds[1::2]
    return high - low
