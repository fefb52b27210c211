"""Measures the face that carries a connector."""

from collections.abc import Collection
from math import inf
from typing import Any

import numpy as np

from bim_gusset.connect.graph import Graph
from bim_gusset.connect.patterns import view_on
from bim_gusset.connect.plies import Ply
from bim_gusset.geometry.figure import span_at
from bim_gusset.geometry.frame import Frame, cross
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.joints.common.measured_bolts import least_edges
from bim_gusset.kinds.joints.shear.recognise.connectors import Measured

_RUNS_ON = 250.0
"""An edge further than this from the bolts, in mm, has no effect on them."""
_AMPLE_LEDGE = 30.0
_OPPOSITE = 100.0
"""Within this of the joint's own width, a joint on the far side loads the same steel."""


def support_sizes(measured: Measured, wall: Ply, graph: Graph, loaded: Collection[Part]) -> dict[str, Any]:
    """The fields of a Support, but for its steel. `loaded` are the fittings that hold some member's end."""
    view, part, section = measured.view, wall.part, wall.part.section
    sizes: dict[str, Any] = {"face": "wall", "t": wall.t}
    if graph.roles[part] == "member":
        to_axis = view.origin - part.frame.origin
        to_axis = to_axis - (to_axis @ part.frame.x) * part.frame.x
        sizes["axis"] = round(max(0.0, float(to_axis @ view.x)), 1)
    upright = abs(part.frame.x.dot(view.z)) > 0.9
    if wall.role == "web":
        sizes["face"] = "column_web" if upright and section.shape == "I" else "beam_web"
    elif wall.role == "flange" and upright and section.shape == "I":
        # A connector lies beside the beam's web, and so may lie beside the column's.
        if _off(measured, part) <= section.tw / 2 + section.r + measured.arm.ply.t:
            sizes |= {"face": "flange", "tw": section.tw, "r": section.r}
    elif section.shape in ("box", "tube") and measured.arm.ply.outline_in(view).bounds[0] < -1.8 * sizes.get("axis", 0):
        sizes["face"] = "through" if sizes.get("axis") else "wall"
    if sizes["face"] in ("flange", "column_web"):
        sizes["clear"] = round(section.h - 2 * (section.tf + section.r), 1)
    if len(measured.in_support) > 1:
        _, beside, above, below = least_edges(measured.in_support[1])
        edges = {"beside": beside, "above": above, "below": below}
        sizes |= {name: edge for name, edge in edges.items() if edge < _RUNS_ON}
    elif not measured.in_support and (ledge := _ledge(measured, wall)) < _AMPLE_LEDGE:
        sizes["beside"] = round(ledge, 1) + 0.0
    return sizes | {"shared": sizes["face"] != "through" and _is_shared(measured, wall, graph, loaded)}


def room_on(measured: Measured) -> tuple[float, float]:
    """How far the connector could grow upward and downward on the flat of its support."""
    if (wall := measured.arm.wall) is None:
        return 0.0, 0.0
    if not wall.flat:
        low, high = (corner[2] for corner in wall.part.box_in(measured.view))
        return -low, high - measured.sizes["depth"]
    view, depth, section = measured.view, measured.sizes["depth"], wall.part.section
    side = view_on(wall, cross(wall.normal, view.z), view.origin)
    side = Frame(side.origin, np.array([side.x, cross(view.z, side.x), view.z]))
    low, high = span_at(wall.outline_in(side).solid.along_v(0.0), depth / 2) or (0.0, depth)
    across = wall.role in ("web", "wall", "stem") and abs(wall.part.frame.x @ view.z) < 0.9
    corner = section.tf + section.r if across else 0.0
    return -low - corner, high - depth - corner


def _ledge(measured: Measured, wall: Ply) -> float:
    """The support that shows beyond the toes of a welded leg."""
    if (back := measured.arm.back) is None:
        return inf
    view = view_on(back, cross(back.normal, measured.view.z), measured.view.origin)
    (low, high), (first, last) = (ply.outline_in(view).bounds[::2] for ply in (back, wall))
    ledges = low - first, last - high
    return ledges[high > -low] if measured.arm.form == "angle" else min(ledges)


def _off(measured: Measured, column: Part) -> float:
    """From the column's web to the middle of the joint."""
    arm = measured.arm
    middle = measured.view.origin
    if arm.form == "angle":
        middle = middle + arm.web.normal * ((arm.web.frame.origin - middle) @ arm.web.normal)
    return abs(float(column.frame.local(middle)[1]))


def _is_shared(measured: Measured, wall: Ply, graph: Graph, loaded: Collection[Part]) -> bool:
    view, own = measured.view, measured.arm.part
    reach, depth = measured.sizes.get("back", 0.0) + _OPPOSITE, measured.sizes["depth"]
    for link in graph.links_of(wall):
        other = link.other(wall).part
        if other is own:
            # It passes through, and laps another beam behind.
            laps = (each for each in graph.links_of(measured.arm.ply) if each.kind == "lap")
            if any(view.local(lap.centre)[0] < -wall.t for lap in laps):
                return True
        elif other in loaded or (graph.roles[other] == "member" and link.kind == "seam" and link.b is wall):
            _, ys, zs = view.local(link.points).T.tolist()
            opposite = min(ys) < reach and max(ys) > -reach and min(zs) < depth and max(zs) > 0
            if opposite and sum(corner[0] for corner in other.box_in(view)) / 2 < -wall.t:
                return True
    return False
