"""Measures a beam where it ends: its section there, and its notches."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bim_gusset.common.arrays import Floats
from bim_gusset.connect.ends import End
from bim_gusset.connect.plies import Ply
from bim_gusset.geometry.figure import Figure, span_at
from bim_gusset.geometry.frame import Frame, cross, unit
from bim_gusset.kinds.joints.common.notch import Notch
from bim_gusset.model.sections import Section, flat_section, i_section

_LOST = 0.35
"""A flange of less than this share of its width is cut away. One that is trimmed on one side is not."""
_LEAST_NOTCH = 10.0
"""A shorter one, in mm, is a chamfer."""


class BeamEnd(NamedTuple):
    """`view` lies in the web, with x inward from the tip and z downward from the top."""

    view: Frame
    section: Section
    """An I or channel, or else a flat that stands for the one ply."""
    top_notch: Notch | None
    bottom_notch: Notch | None


def beam_end(end: End, plies: Sequence[Ply], web: Ply, down: Floats, held: Floats) -> BeamEnd:
    """`held` is a world point of the web in the middle of its fastening, and `down` tells top from bottom."""
    x = unit(end.inward - (end.inward @ web.normal) * web.normal)
    z = cross(x, web.normal)
    z = z if z @ down > 0 else -z
    view = Frame(held - ((held - end.tip) @ x) * x, np.array([x, cross(z, x), z]))
    outline, station = web.outline_in(view).solid, float((held - view.origin) @ x)
    flanges = _flanges(plies, web, view, station)
    top, bottom = outline.bounds[1::2]
    if flanges:
        top, bottom = flanges[0][0] - flanges[0][1].t / 2, flanges[1][0] + flanges[1][1].t / 2
    notches = [
        _notch(outline, edge, sense, flanges[number][1] if flanges else None, view)
        for number, (edge, sense) in enumerate(((top, 1), (bottom, -1)))
    ]
    section = _section(end.member.section, web, [flange for _, flange in flanges], round(bottom - top, 1), view)
    return BeamEnd(Frame(view.origin + top * z, view.axes), section, notches[0], notches[1])


def _flanges(plies: Sequence[Ply], web: Ply, view: Frame, station: float) -> list[tuple[float, Ply]]:
    """The top and the bottom one with their levels, of a section that has these three plies and no more."""
    found = []
    for ply in plies:
        along, _, down = view.axes.dot(ply.normal).tolist()
        if ply is not web and abs(down) > 0.9:
            x, _, z = view.local(ply.frame.origin).tolist()
            found.append((z - (station - x) * along / down, ply))
    found.sort(key=lambda pair: pair[0])
    return found if len(plies) == 3 and len(found) == 2 and found[0][0] < 0 < found[1][0] else []


def _section(whole: Section, web: Ply, flanges: Sequence[Ply], h: float, view: Frame) -> Section:
    if not flanges:
        return flat_section(h, web.t, whole.label)
    if whole.shape in ("I", "U") and abs(whole.h - h) < 2:
        return whole
    widths = [np.ptp(_across(flange, view).bounds[1::2]) for flange in flanges]
    b, tf = round(float(min(widths)), 1), min(flange.t for flange in flanges)
    return i_section(h, b, web.t, tf, whole.r if whole.shape == "I" else 0.0, whole.name, "welded")


def _across(flange: Ply, view: Frame) -> Figure:
    """Its outline along the beam and across it."""
    return flange.outline_in(view, (0, 1)).solid


def _notch(web: Figure, edge: float, sense: int, flange: Ply | None, view: Frame) -> Notch | None:
    """`edge` is the level of the outer face, and `sense` leads from there into the web. The fastening is at level 0."""
    near = [spans[0][0] for level in (-10.0, 10.0) if (spans := web.along_u(level))]
    if len(near) < 2:
        return None
    # The end may be cut on the slant.
    tip = (near[0] + near[1]) / 2 + edge * max(-1.2, min((near[1] - near[0]) / 20, 1.2))
    if flange:
        across = _across(flange, view)
        width = across.bounds[3] - across.bounds[1]
        stations = sorted({x for ring in across.outers for x in ring[:, 0].round(1).tolist()})
        start = next((x for x in stations if sum(b - a for a, b in across.along_v(x + 1)) > _LOST * width), tip)
    else:
        width, start = 0.0, next((span[0] for span in web.along_u(edge + sense)), tip)
    length = round(start - tip, 1)
    if length < _LEAST_NOTCH:
        return None
    first = max(tip, near[0], near[1])
    cuts = (span_at(web.along_v(first + share * (start - first)), 0.0) for share in (0.2, 0.5, 0.8))
    depth = round(max([0.0, *((span[sense < 0] - edge) * sense for span in cuts if span)]), 1)
    # A skew cut through the flange is no notch.
    return (
        Notch(depth=depth, length=length)
        if depth > (flange.t + 1 if flange else 1) or length > 0.4 * width > 0
        else None
    )
