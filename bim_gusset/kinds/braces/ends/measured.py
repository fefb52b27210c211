"""What the recognisers of the single kinds share: their result, and the measures common to all gusset ends."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import asin, degrees, dist, inf
from typing import Any

import numpy as np

from bim_gusset.connect.gaps import CONTACT
from bim_gusset.geometry.figure import Figure, span_at
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.braces.common.detail import Chord, DiagonalKind
from bim_gusset.kinds.braces.ends.attachments import SeenPlate
from bim_gusset.kinds.braces.ends.bolt_laps import BoltLap
from bim_gusset.kinds.braces.ends.sites import POST_ANGLE, Site
from bim_gusset.kinds.braces.ends.supports import Support

CENTRIC = 2.0
"""A plate whose mid-plane is this close to the axis, in mm, is centric."""
_ASKEW = 0.01
"""The slope of a plate against the member's axis that would use up half of the methods' imperfection, or more."""


@dataclass(frozen=True, eq=False, slots=True)
class MeasuredEnd:
    """An end of a known kind. x is that of the site's view."""

    kind: DiagonalKind
    site: Site
    gussets: tuple[SeenPlate, ...]
    """The plates whose steel is checked."""
    x_support: float
    x_tip: float
    values: dict[str, Any]
    """The geometric fields of the kind's record in `details.diagonal`."""
    faults: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    bolts: BoltLap | None = None
    marks: dict[str, tuple[float, float]] = field(default_factory=dict)
    """Stretches of x to dimension, by symbol."""

    @property
    def x_section(self) -> float:
        """Where the full section begins."""
        return self.x_support + float(self.values["L1"])


def mm(length: float) -> float:
    """Rounded, so that equal details give equal numbers wherever they stand."""
    return round(float(length), 2) + 0.0


def support_of(site: Site, gussets: Sequence[SeenPlate]) -> tuple[float, dict[str, Any], list[str]]:
    """x of the support's face, the node's fields, and the premises that the way of holding the gusset breaks."""
    support = site.support
    if support is None:
        edge = min(min((start for start, _ in p.outline.along_u(0.01)), default=p.outline.bounds[0]) for p in gussets)
        return edge, {}, ["No member was found where the axis leaves the gusset, so its support is unknown."]
    faults, chord = [], support.chord()
    if site.cleats:
        faults.append("The gusset is held by cleats; the method needs it welded to its support.")
    elif not all(map(support.touches, gussets)):
        faults.append("The gusset does not reach the member that the axis meets; the method needs it welded there.")
    elif any(map(support.is_bolted_to, gussets)):
        faults.append("The gusset is bolted to its support; the method needs it welded there.")
    elif site.overhangs:
        faults.append(f"The axis passes {support.overshoot:.0f} mm beyond the support's end, where the gusset is free.")
    elif support.in_plane and not all(_arrives(site, support, chord, gusset) for gusset in gussets):
        faults.append("The gusset is cut away where the member's force runs into its support.")
    if not support.in_plane:
        faults.append("The supporting member does not lie in the plane of the gusset.")
    axis = site.end.view.x
    slope = max([abs(float(axis.dot(plate.part.frame.y))) for plate in {*site.end.plates, *gussets}])
    if slope > _ASKEW:
        faults.append(f"The gusset stands {degrees(asin(slope)):.1f}° askew to the member, out of the truss plane.")
    fields = {
        "angle": round(support.angle, 3),
        "chord": chord,
        "node_eccentricity": round(_eccentricity(site, support), 1),
        "second_diagonal": any(_is_diagonal_on(other, gussets) for other in site.fellows),
    }
    return -support.to_face, fields, faults


def _arrives(site: Site, support: Support, chord: Chord, gusset: SeenPlate) -> bool:
    """Whether steel runs from the member to the support's face. A corner snipe may take the axis, but not all."""
    # Twin gussets stand on the flanges of a flat chord, short of its web.
    slack = CONTACT + (chord.depth / 2 if chord.shape == "I_flat" and abs(gusset.y) > CENTRIC else 0.0)
    _, z0, _, z1 = site.end.figure.bounds
    for z in (0.01, 0.9 * z0, 0.9 * z1):
        spans = gusset.outline.solid.along_u(z)
        starts = [start for start, stop in spans if start < 0 and support.above_face(stop, z) > 0]
        if starts and support.above_face(starts[-1], z) < slack:
            return True
        if len(starts) > 1:
            return False
    return False


def _is_diagonal_on(site: Site, gussets: Sequence[SeenPlate]) -> bool:
    """An oblique member that is fixed to all of these gussets."""
    own = {plate.part for plate in site.all_plates}
    return site.support is not None and site.support.angle < POST_ANGLE and all(each.part in own for each in gussets)


def _eccentricity(site: Site, support: Support) -> float:
    """The largest miss between the axes that should meet in the node."""
    own = _node(site, support)
    return max([support.skew, *[dist(own, _node(other, other.support)) for other in site.fellows if other.support]])


def _node(site: Site, support: Support) -> tuple[float, float, float]:
    """In the world."""
    (x, y, z), (dx, dy, dz), back = site.end.view.origin.tolist(), site.end.view.x.tolist(), support.to_node
    return x - back * dx, y - back * dy, z - back * dz


def free_reach(site: Site, plate: SeenPlate, x: float, z: float, side: int, held_by: Sequence[Part]) -> float:
    """How far from the axis the plate ends, going sideways from (x, z); infinite if it runs into `held_by`."""
    span = span_at(plate.outline.along_v(x), z)
    edge = z if span is None else span[side > 0]
    return inf if is_held(site, plate, x, edge, held_by) else abs(edge)


def is_held(site: Site, plate: SeenPlate, x: float, z: float, held_by: Sequence[Part]) -> bool:
    """Whether a point of a plate's edge lies at the support or at one of these members."""
    if site.support and site.support.above_face(x, z) < CONTACT:
        return True
    if not held_by:
        return False
    point = site.end.view.world(np.array([x, plate.y, z]))
    # A pocket goes on beyond its member's tip by the gap.
    return any(member.holds(point, CONTACT + plate.t / 2, 60.0) for member in held_by)


def stations_between(plate: SeenPlate, start: float, stop: float) -> list[float]:
    """The places within a stretch of x at which a polygon can be narrowest: its ends and its corners."""
    corners = {round(x, 1) for ring in plate.outline.outers for x in ring[:, 0].tolist() if start < x < stop}
    inner = [x + step for x in sorted(corners) for step in (-0.1, 0.1) if start < x + step < stop]
    return [start + 0.1, *inner, stop - 0.1] if stop - start > 0.2 else []


def least_width(site: Site, plate: SeenPlate, start: float, stop: float, held_by: Sequence[Part]) -> float:
    """The least width of a plate across the axis in a stretch of x. A cut along its support is no narrowing."""
    solid = plate.outline.solid
    spans = [(x, span_at(solid.along_v(x), 0.0)) for x in stations_between(plate, start, stop)]
    for width, x, low, high in sorted([(span[1] - span[0], x, *span) for x, span in spans if span]):
        if not (is_held(site, plate, x, low, held_by) or is_held(site, plate, x, high, held_by)):
            return width
    return inf


def large_opening(plate: SeenPlate, start: float, stop: float, half_width: float) -> list[str]:
    """A fault if the plate has a cut-out, larger than any bolt hole, where the force passes."""
    for ring in plate.outline.holes:
        x0, z0, x1, z1 = Figure((ring,)).bounds
        if max(x1 - x0, z1 - z0) > 45 and x0 < stop and x1 > start and z0 < half_width and z1 > -half_width:
            return ["The gusset has an opening between the member and its support."]
    return []
