"""Views of any joint, drawn from its plies."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from bim_gusset.common.arrays import Floats
from bim_gusset.connect.graph import Graph
from bim_gusset.connect.plies import Ply, Stack
from bim_gusset.geometry.figure import Figure, clipped
from bim_gusset.geometry.frame import Frame, cross
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.common.sketching import circle, dimension, outline
from bim_gusset.kinds.joints.other.recognise import OtherJoint
from bim_gusset.results import Dimension, Outline, Sketch

_Window = tuple[float, float, float, float]
_Layers = Sequence[tuple[str, Sequence[tuple[Ply, Floats]]]]
"""By role, the plies with the corners of their solids."""


def sketches_of(joint: OtherJoint, graph: Graph) -> tuple[Sketch, ...]:
    """From the side and from above, as the member's own axes have it. A member that stands is drawn standing."""
    end = joint.ends[0]
    frame = end.member.frame
    along = end.inward if abs(end.inward[2]) < 0.7 else end.inward * np.sign(end.inward[2])
    fittings = list(dict.fromkeys(part for each in joint.ends for part in each.path))
    parts = [("support", joint.supports), ("member", [each.member for each in joint.ends]), ("plate", fittings)]
    layers = [(role, [(ply, _solid(ply)) for part in own for ply in graph.plies[part]]) for role, own in parts]
    views = []
    for title, across in (("Side view", frame.z * (end.member.upward or 1)), ("Square to it", frame.y)):
        right, up = (along, across) if abs(along[2]) < 0.7 else (across, along)
        views.append(_sketch(joint, fittings, layers, Frame(end.tip, np.array([right, up, cross(right, up)])), title))
    return tuple(views)


def _sketch(joint: OtherJoint, fittings: Sequence[Part], layers: _Layers, view: Frame, title: str) -> Sketch:
    end, member = joint.ends[0], joint.ends[0].member
    tip = view.local(member.frame.world(member.corners[4:] if end.side else member.corners[:4]))[:, :2]
    reach = 4 * member.depth + 400
    spanning = [tip, *(view.local(link.points)[:, :2] for link in joint.links)]
    spanning += [np.array(part.box_in(view))[:, :2] for part in fittings]
    (us, vs), margin = np.concatenate(spanning).T.tolist(), max(0.7 * member.depth, 60.0)
    u0, v0, u1, v1 = (min(max(value, -reach), reach) for value in (min(us), min(vs), max(us), max(vs)))
    window = u0 - margin, v0 - margin, u1 + margin, v1 + margin
    outlines = list(_drawn(layers, view, window))
    outlines += [_bolt(stack, view) for stack in joint.stacks]
    outlines.append(
        outline("axis", view.local(np.array([end.tip, end.tip + min(margin, member.length) * end.inward]))[:, :2])
    )
    sizes = _sizes(member, fittings, tip, view, window)
    return Sketch(title=title, outlines=tuple(dict.fromkeys(outlines)), dimensions=tuple(sizes))


def _solid(ply: Ply) -> Floats:
    """The corners of its two faces, or of a tube's two ends, in its own frame."""
    if ply.flat:
        ring, axis, places = np.concatenate(ply.outline.outers), 1, (-ply.t / 2, ply.t / 2)
    else:
        ring, axis, places = ply.part.form.figure.outers[0], 0, (0.0, ply.part.length)
    corners = np.empty((2, len(ring), 3))
    corners[..., 1 - axis], corners[..., 2] = ring.T
    corners[0, :, axis], corners[1, :, axis] = places
    return corners.reshape(-1, 3)


def _drawn(layers: _Layers, view: Frame, window: _Window) -> Iterator[Outline]:
    """Within a layer, the plies that are seen on edge come last, so that no face hides them."""
    plies = [(number, *pair) for number, (_, own) in enumerate(layers) for pair in own]
    if not plies:
        return
    shadows, facings, clouds = np.empty(len(plies), object), [], {}
    for at, (_, ply, corners) in enumerate(plies):
        placed = ply.frame.seen_from(view)
        facings.append(facing := abs(placed.axes.item(1, 2)))
        if ply.flat and facing > 0.98:
            shadows[at] = ply.outline.solid.mapped(placed.axes[::2, :2], placed.origin[:2]).polygon
        else:
            clouds[at] = placed.world(corners)
    if clouds:
        owners = np.arange(len(clouds)).repeat([len(cloud) for cloud in clouds.values()])
        lines = shapely.linestrings(np.concatenate(list(clouds.values()))[:, :2], indices=owners)
        shadows[list(clouds)] = shapely.convex_hull(lines)
    areas = shapely.area(shadows).tolist()
    order = sorted(range(len(plies)), key=lambda at: (plies[at][0], -round(facings[at], 1), -round(areas[at])))
    shown = shapely.orient_polygons(shapely.simplify(clipped(shadows[order], window), 0.2))
    points, ends = shapely.get_coordinates(shown).tolist(), shapely.get_num_coordinates(shown).cumsum().tolist()
    for at, area, (start, stop) in zip(order, shown, pairwise([0, *ends]), strict=True):
        ring = points[start:stop]
        is_one_ring = isinstance(area, shapely.Polygon) and ring and ring[0] == ring[-1]
        for each in [ring] if is_one_ring else Figure.of(area).outers:
            yield outline(layers[plies[at][0]][0], each)


def _bolt(stack: Stack, view: Frame) -> Outline:
    first, last = stack.crossings[0], stack.crossings[-1]
    depths = np.array([[first.depth - first.ply.t / 2 - 8], [last.depth + last.ply.t / 2 + 8]])
    ends = view.local(stack.point + depths * stack.axis)[:, :2]
    d = stack.d or (first.hole.d if first.hole else 0.0)
    if abs(stack.axis @ view.z) > 0.95:
        u, v = ends.mean(axis=0).tolist()
        return circle("hole" if stack.is_empty else "bolt", u, v, d)
    shank = shapely.buffer(shapely.linestrings(ends), d / 2, cap_style="flat")
    return outline("hidden" if stack.is_empty else "bolt", shapely.get_coordinates(shank))


def _sizes(member: Part, fittings: Sequence[Part], tip: Floats, view: Frame, window: _Window) -> Iterator[Dimension]:
    """The member's size across, and the outer sizes of the fitting that lies nearest to it."""
    u0, v0, u1, v1 = window
    step = 0.07 * max(u1 - u0, v1 - v0)
    (a0, a1), (b0, b1) = ((min(values), max(values)) for values in tip.T.tolist())
    symbol = "h" if abs(member.frame.y @ view.z) > 0.7 else "b"
    if b1 - b0 > a1 - a0:
        yield dimension(symbol, (u1, b0), (u1, b1), -step)
    else:
        yield dimension(symbol, (a0, v1), (a1, v1), step)
    for part in fittings[:1]:
        (x0, y0, _), (x1, y1, _) = (corner.tolist() for corner in part.box_in(view))
        is_square = all(max(map(abs, row)) > 0.9999 for row in (part.frame.axes @ view.axes.T).tolist())
        if is_square and u0 < x0 < x1 < u1 and v0 < y0 < y1 < v1:
            wide, high = (
                "t" if part.is_plate and abs(part.frame.y @ axis) > 0.9 else name
                for name, axis in (("b_p", view.x), ("h_p", view.y))
            )
            yield dimension(wide, (x0, y0), (x1, y0), v0 - y0 - step)
            yield dimension(high, (x0, y0), (x0, y1), x0 - u0 + step)
