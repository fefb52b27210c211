"""Tells which gusseted members are spliced struts or one-sided laps, and puts their two ends together."""

from dataclasses import dataclass
from math import hypot, sqrt

import numpy as np

from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.braces.diagonal.recognise import GussetedMember
from bim_gusset.kinds.braces.ends.attachments import Attachment
from bim_gusset.kinds.braces.ends.measured import mm
from bim_gusset.kinds.braces.ends.other_gussets import describe
from bim_gusset.kinds.braces.ends.sites import Site
from bim_gusset.kinds.braces.spliced_strut.ends import PlatedEnd, measure_end
from bim_gusset.kinds.braces.spliced_strut.supports import Seat, bare_seat
from bim_gusset.model.sections import Section

_NEGLIGIBLE_AREA = 0.02
_EIGHTH_TURN = np.array([[1.0, 1.0], [-1.0, 1.0]]) / sqrt(2)


@dataclass(frozen=True, eq=False)
class FoundStrut:
    """A member with twin plates or a one-sided lap at one end at least."""

    member: Part
    ends: tuple[PlatedEnd | None, ...]
    """Two, in the order of the member's axis; None for one without plates of a known kind."""
    seats: tuple[Seat, ...]

    @property
    def leading(self) -> Attachment:
        """The end whose y is the strut's."""
        return next(end.site.end for end in self.ends if end and end.plies)

    @property
    def is_spliced(self) -> bool:
        return any(end and len(end.plies) == 2 for end in self.ends)

    @property
    def L(self) -> float:
        return mm(self.member.length - sum(seat.x for seat in self.seats))

    @property
    def L_sys(self) -> float:
        return mm(self.member.length - sum(seat.x_node for seat in self.seats))

    @property
    def is_plane(self) -> bool:
        """The plates of both ends are parallel."""
        return all(abs(end.site.end.view.y @ self.leading.view.y) > 0.998 for end in self.ends if end)

    def section(self) -> tuple[Section, float, float | None]:
        """With h in the plates' plane; the middle of its width from the centroid; and I_min if the axes are skew."""
        section, figure = self.member.section, self.leading.figure
        if section.shape in ("box", "tube", "flat"):
            return section.turned() if self.leading.alignment < 0.5 else section, 0.0, None
        y0, z0, y1, z1 = figure.bounds
        Iy, Iz = figure.second_moments()
        product = figure.mapped(_EIGHTH_TURN, np.zeros(2)).second_moments()[0] - (Iy + Iz) / 2
        I_min = (Iy + Iz) / 2 - hypot((Iy - Iz) / 2, product)
        sizes = {"h": mm(z1 - z0), "b": mm(y1 - y0), "Iy": float(f"{Iy:.6g}"), "Iz": float(f"{Iz:.6g}")}
        skew = I_min < 0.99 * min(Iy, Iz)
        return section.model_copy(update=sizes), mm((y0 + y1) / 2), float(f"{I_min:.6g}") if skew else None

    def weakening(self) -> str:
        """A sentence, if the member loses area between its two connections."""
        form, depth = self.member.form, self.member.depth
        first, last = (end.site.end.lap + depth / 2 if end else 3 * depth for end in self.ends)
        for start, stop in form.changes:
            low, high = max(start, first), min(stop, form.length - last)
            for x in (low + share * (high - low) for share in (0.05, 0.5, 0.95)) if high > low else ():
                if (loss := 1 - form.area_at(x) / form.figure.area) > _NEGLIGIBLE_AREA:
                    return f"The section is not constant: {loss:.0%} of its area is missing {x:.0f} mm from its start."
        return ""


def as_strut(found: GussetedMember, structure: Structure) -> FoundStrut | None:
    """None where the member is better left as it was recognised."""
    sites = {site.end.side: site for site in found.sites}
    if found.member.section.shape == "I" or any(end.kind != "slotted_hollow" for end in found.ends):
        return None
    if len(found.ends) == 2 and not any(end.faults for end in found.ends):
        return None
    ends = tuple(measure_end(sites[side], structure) if side in sites else None for side in (0, 1))
    if not any(end and end.plies for end in ends):
        return None
    seats = tuple(
        end.seat if end else _unknown_seat(sites[side]) if side in sites else bare_seat(found.member, side, structure)
        for side, end in enumerate(ends)
    )
    strut = FoundStrut(found.member, ends, seats)
    # A member with one end of a known kind keeps that kind; and a lap has a number only where it is plane.
    return strut if strut.is_spliced or (strut.is_plane and not found.ends) else None


def _unknown_seat(site: Site) -> Seat:
    fault = f"It {describe(site)}, which this method does not model. The number takes the member itself up to a hinge."
    if support := site.support:
        return Seat(min(-support.to_face, 0.0), min(-support.to_node, -support.to_face, 0.0), faults=(fault,))
    edge = min(plate.outline.bounds[0] for plate in site.all_plates)
    return Seat(edge, edge, faults=(fault,))
