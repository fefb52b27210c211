"""Measures a connector and its bolts."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import asin, degrees
from typing import Any

import numpy as np

from bim_gusset.connect.graph import Graph
from bim_gusset.connect.patterns import Pattern, pattern_of
from bim_gusset.connect.plies import Ply, Stack
from bim_gusset.geometry.figure import Figure, span_at
from bim_gusset.geometry.frame import Frame, cross
from bim_gusset.kinds.common.materials import MissingData
from bim_gusset.kinds.joints.common.measured_bolts import SAME, least_edges
from bim_gusset.kinds.joints.shear.recognise.arms import Arm
from bim_gusset.kinds.joints.shear.recognise.joints import beam_stacks, support_stacks
from bim_gusset.model.sections import Section, fillet_radius

_SHARP = 4.5
"""A smaller radius, in mm, may be no more than the rounding of the thickness."""


@dataclass(frozen=True, eq=False)
class Measured:
    """A connector's sizes, with z from its top edge."""

    arm: Arm
    view: Frame
    sizes: dict[str, Any]
    """The fields of a Connector, but for its count and steel."""
    beam_stacks: Sequence[Stack]
    in_support: list[Pattern]
    """The bolts in the connector, and then in what it laps."""

    @cached_property
    def in_beam(self) -> list[Pattern]:
        """Likewise."""
        return _patterns(self.beam_stacks, (self.arm.ply, self.arm.web), self.view)


def measure(arm: Arm, graph: Graph) -> Measured:
    """A plate of any outline becomes the rectangle that has its edge distances."""
    if arm.form == "seat":
        return _seat(arm, graph)
    outline, stacks = arm.outline, beam_stacks(arm, graph)
    if pattern := pattern_of(stacks, arm.ply, arm.view):
        xs, zs = zip(*pattern.positions, strict=True)
        _, end, above, below = least_edges(pattern)
        top, bottom, width, held = min(zs) - above, max(zs) + below, max(xs) + end, (min(xs), (min(zs) + max(zs)) / 2)
    else:
        x0, z0, width, z1 = (arm.lap.overlap_in(arm.view) if arm.lap else outline).bounds
        held = (x0 + width) / 2, (z0 + z1) / 2
        top, bottom = span_at(outline.along_v(held[0]), held[1]) or (z0, z1)
    view = Frame(arm.view.origin + top * arm.view.z, arm.view.axes)
    depth, face = round(bottom - top, 1), arm.back or arm.wall
    sizes: dict[str, Any] = {"form": arm.form, "t": arm.ply.t, "depth": depth, "width": round(width, 1)}
    if face and face.flat:
        sizes["skew"] = round(degrees(asin(min(1.0, abs(float(face.normal @ arm.ply.normal))))))
    if (neck := _neck(outline, *held)) < depth - 1:
        sizes["neck"] = round(neck, 1)
    if arm.back:
        in_support = _back(arm, arm.back, view, sizes, graph)
    else:
        in_support = []
        if arm.foot and abs((weld := min(arm.foot.length, float(np.ptp(arm.foot.points @ view.z)))) - depth) > 1:
            sizes["weld_length"] = round(weld, 1)
    return Measured(arm, view, sizes, stacks, in_support)


def _neck(outline: Figure, x: float, z: float) -> float:
    corners = sorted({0.0, x, *(u for ring in outline.outers for u in ring[:, 0].round(1).tolist() if 0 < u < x)})
    spans = (span_at(outline.along_v((a + b) / 2), z) for a, b in pairwise(corners))
    return min((span[1] - span[0] for span in spans if span), default=np.inf)


def _patterns(stacks: Sequence[Stack], plies: Sequence[Ply | None], view: Frame) -> list[Pattern]:
    return [found for ply in dict.fromkeys(plies) if ply and (found := pattern_of(stacks, ply, view))]


def _back(arm: Arm, back: Ply, view: Frame, sizes: dict[str, Any], graph: Graph) -> list[Pattern]:
    """The leg on the support, seen with u towards its toe. Of a tee, the half with fewer bolts."""
    u, stacks = cross(back.normal, view.z), support_stacks(arm, graph)
    side = Frame(view.origin, np.array([u, cross(view.z, u), view.z]))
    low, high = back.outline_in(side).bounds[::2]
    sense = 1.0 if high > -low else -1.0
    if arm.form == "tee":
        sense, stacks = _weaker_half(stacks, side, sense)
    u, heel = u * sense, arm.ply.t / 2 * (arm.form == "angle")
    side = Frame(view.origin - heel * u, np.array([u, cross(view.z, u), view.z]))
    sizes |= {"back": round(min(-low, high) if arm.form == "tee" else max(-low, high) + heel, 1)}
    sizes["r"] = _root_radius(arm.part.section)
    sizes |= {"t_back": back.t} if abs(back.t - arm.ply.t) > 0.1 else {}
    patterns = _patterns(stacks, (back, arm.wall), side)
    if patterns:
        us, zs = zip(*patterns[0].positions, strict=True)
        _, toe, above, below = least_edges(patterns[0])
        sizes["back"] = round(max(us) + toe, 1)
        if max(abs(min(zs) - above), abs(sizes["depth"] - max(zs) - below)) > 0.1 * sizes["depth"]:
            raise MissingData(f"The legs of {arm.part.label} differ in depth, which the method does not cover.")
    return patterns


def _root_radius(section: Section) -> float:
    """Where no profile states it, from the area. Rounded toes make that too small, which is the safe side."""
    if section.shape not in ("L", "T"):
        return 0.0
    more = section.A - section.b * section.tf - (section.h - section.tf) * section.tw
    found = section.r or fillet_radius(more, 1 if section.shape == "L" else 2)
    return float(round(found)) if found > _SHARP else 0.0


def _weaker_half(stacks: Sequence[Stack], view: Frame, sense: float) -> tuple[float, list[Stack]]:
    halves = {way: [stack for stack in stacks if view.local(stack.point)[0] * way > -SAME] for way in (sense, -sense)}
    way = min(halves, key=lambda each: len(halves[each]))
    if stacks and not halves[way]:
        raise MissingData("The bolts in the support all lie to one side of the beam, which the method does not cover.")
    return way, halves[way]


def _seat(arm: Arm, graph: Graph) -> Measured:
    assert arm.back
    view = arm.view
    sense, stacks = _weaker_half(support_stacks(arm, graph), Frame(view.origin, view.axes[[1, 0, 2]]), 1.0)
    side = Frame(view.origin, np.array([sense * view.y, cross(view.z, sense * view.y), view.z]))
    low, _, high, depth = arm.back.outline_in(side).bounds
    sizes = {
        "t": arm.ply.t,
        "depth": depth,
        "width": arm.ply.outline_in(view, (0, 1)).bounds[2],
        "back": min(-low, high),
    }
    sizes["r"] = _root_radius(arm.part.section)
    rounded = {key: round(value, 2 if key == "t" else 1) for key, value in sizes.items()}
    return Measured(arm, view, {"form": "seat", **rounded}, [], _patterns(stacks, (arm.back, arm.wall), side))
