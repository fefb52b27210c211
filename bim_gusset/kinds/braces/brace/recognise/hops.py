"""Steps from one ply to the next along a brace's line, as the graph links them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import shapely

from bim_gusset.common.arrays import Floats
from bim_gusset.connect.gaps import CONTACT
from bim_gusset.connect.graph import Graph
from bim_gusset.connect.plies import Link, Ply, Stack
from bim_gusset.geometry.figure import Figure, Span
from bim_gusset.geometry.frame import Frame
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.braces.brace.detail import LinkKind
from bim_gusset.kinds.braces.brace.recognise.clipping import common, is_simple, signed_area
from bim_gusset.kinds.braces.ends.turning import Vector, dot

IN_LINE = 0.07
"""The sine of the angle (4°) within which a ply lies along the brace."""
_EXACTLY = 1e-6
"""An angle that moves nothing by as much as a micron."""
_THICKEST_FILLS = 3
"""How many fills may lie on one another."""


@dataclass(frozen=True, eq=False)
class Line:
    """The line of the force at one end."""

    tip: Floats
    inward: Floats
    _views: dict[Ply, Frame] = field(default_factory=dict, init=False, repr=False)

    def view(self, ply: Ply) -> Frame:
        """x from the tip to mid-length, y normal to the ply."""
        if ply not in self._views:
            is_across = abs(float(ply.normal.dot(self.inward))) > 0.999
            self._views[ply] = Frame.of(self.tip, self.inward, ply.frame.x if is_across else ply.normal)
        return self._views[ply]

    def runs_along(self, ply: Ply) -> bool:
        return ply.flat and abs(float(ply.normal.dot(self.inward))) < IN_LINE

    def x_of(self, points: Floats) -> Floats:
        return (points - self.tip) @ self.inward


@dataclass(frozen=True, eq=False)
class Hop:
    """One face of a link."""

    kind: LinkKind
    line: Line
    inner: Ply
    outers: tuple[Ply, ...]
    """Several in one plane where a plate widens a stem. The one that holds most comes first."""
    links: tuple[Link, ...]
    fills: tuple[Ply, ...] = ()
    """Packs in a lap; or the cap."""

    @property
    def outer(self) -> Ply:
        return self.outers[0]

    @cached_property
    def view(self) -> Frame:
        return self.line.view(self.outer)

    @cached_property
    def sheet(self) -> Figure:
        """The outer steel, with its holes filled."""
        figures = [ply.outline_in(self.view).solid for ply in self.outers]
        if self.kind == "lap" and not self.inner.flat:
            # A rod may lie in a slot that is cut for it, and then closes that.
            slot = self.own.polygon.buffer(CONTACT, join_style="mitre") & figures[0].polygon.convex_hull
            figures += [Figure.of(slot)] if slot.area and (slot & figures[0].polygon).area < 0.5 * slot.area else []
        if len(figures) == 1:
            return figures[0]
        grown = shapely.union_all([each.polygon.buffer(CONTACT, join_style="mitre") for each in figures])
        return Figure.of(grown.buffer(-CONTACT, join_style="mitre").simplify(0.05)).solid

    @cached_property
    def own(self) -> Figure:
        """The inner ply; of a rod or tube, its shadow."""
        if self.inner.flat and self.kind == "lap":
            return self.inner.outline_in(self.view).solid
        low, high = self.inner.part.box_in(self.view)
        if not self.inner.flat:
            middle, radius = (low[2] + high[2]) / 2, self.inner.part.depth / 2
            low[2], high[2] = middle - radius, middle + radius
        (x0, _, z0), (x1, _, z1) = low.tolist(), high.tolist()
        return Figure((np.array([(x1, z0), (x1, z1), (x0, z1), (x0, z0), (x1, z0)]),))

    @cached_property
    def overlap(self) -> Figure:
        """It may have no ring."""
        if self.kind == "anchor":
            return Figure(())
        if self.is_as_linked:
            corners = self.view.local(self.links[0].points)[:, ::2].tolist()
            corners.append(corners[0])
            return Figure((np.array(corners if signed_area(corners) > 0 else corners[::-1]),))
        return common(self.own, self.sheet, all(is_simple(ply.outline) for ply in (self.inner, *self.outers)))

    @cached_property
    def area(self) -> float:
        """Of the overlap."""
        if self.is_as_linked:
            return float(self.links[0].overlap.area)
        return self.overlap.area if self.overlap.outers else 0.0

    @cached_property
    def is_as_linked(self) -> bool:
        """Two plies lie face on face exactly along the line, so the view shows the one ring that the graph has."""
        link, inner, outer = self.links[0], self.inner, self.outer
        if len(self.links) > 1 or not isinstance(link.overlap, shapely.Polygon) or {link.a, link.b} != {inner, outer}:
            return False
        normal = outer.normal.tolist()
        return (
            abs(dot(normal, self.line.inward.tolist())) < _EXACTLY
            and abs(dot(normal, inner.normal.tolist())) > 1 - _EXACTLY**2
            and is_simple(inner.outline)
            and is_simple(outer.outline)
            and shapely.get_num_coordinates(link.overlap) == len(link.points) + 1
        )

    @cached_property
    def extent(self) -> tuple[Span, Span]:
        """Where the link lies: x along its middle, and z."""
        if self.kind == "anchor":
            return (self.x, self.x), (-self.inner.part.depth / 2, self.inner.part.depth / 2)
        if self.kind not in ("lap", "slot"):
            return (-self.fills[0].t if self.fills else 0.0, 0.0), self.own.bounds[1::2]
        if not self.area:
            return (0.0, 0.0), self.own.bounds[1::2]
        x0, low, x1, high = self.overlap.bounds
        spans = self.overlap.along_u((low + high) / 2 + 0.01) or [(x0, x1)]
        return (spans[0][0], spans[-1][1]), (low, high)

    def level(self, ply: Ply, view: Frame | None = None) -> float:
        """y of a ply's mid-plane, where this hop lies."""
        view, (cx, cy, cz), (x, y, z) = view or self.view, self._centre, ply.frame.origin.tolist()
        (x0, y0, z0), up, axis = view.origin.tolist(), view.axes[1].tolist(), ply.frame.axes[int(ply.flat)].tolist()
        along = dot((cx - x, cy - y, cz - z), axis) * dot(axis, up)
        return dot((cx - x0, cy - y0, cz - z0), up) - along if ply.flat else dot((x - x0, y - y0, z - z0), up) + along

    @cached_property
    def _centre(self) -> Vector:
        points = self.links[0].points
        return [sum(values) / len(points) for values in points.T.tolist()]

    @cached_property
    def x(self) -> float:
        (x, y, z), (x0, y0, z0) = self._centre, self.line.tip.tolist()
        return dot((x - x0, y - y0, z - z0), self.line.inward.tolist())

    def stacks(self, graph: Graph) -> list[Stack]:
        """The bolts through both sides, or failing them the holes."""
        if not graph.stacks[self.inner.part]:
            return []
        both = [each for each in graph.stacks_through(self.inner) if any(map(each.through, self.outers))]
        return [each for each in both if not each.is_empty] or both


def laps_from(graph: Graph, line: Line, ply: Ply, links: Iterable[Link], behind: set[Part]) -> list[Hop]:
    """Onto plies that lie along the line, through any fills. The parts `behind` are not entered."""
    hops: list[Hop] = []
    for link in links:
        if link.a is not ply and link.b is not ply:
            continue
        other = link.other(ply)
        is_lap = link.kind == "lap" if ply.flat else link.kind == "seam" and link.manner != "butt"
        is_steel = graph.roles[other.part] in ("member", "fitting")
        if is_lap and is_steel and other.part not in behind and line.runs_along(other):
            hop = Hop("lap", line, ply, (other,), (link,))
            if hop.area:
                hops += _through_fills(graph, hop, behind)
    if len(hops) < 2:
        return hops
    # The corner of another brace may clash with this one.
    largest = max(hop.area for hop in hops)
    return _joined([hop for hop in hops if hop.area > 0.1 * largest or hop.outer.role in ("plate", "stem")])


def _through_fills(graph: Graph, hop: Hop, behind: set[Part]) -> Iterator[Hop]:
    """A fill is a plate that lies almost wholly between its two neighbours, and so takes no force."""
    fill = hop.outer
    covered = fill.part.is_plate and hop.area > 0.8 * (fill.outline.solid if hop.is_as_linked else hop.sheet).area
    if not covered or _widens_member(graph, fill) or len(hop.fills) >= _THICKEST_FILLS:
        yield hop
        return
    side = hop.level(fill) - hop.level(hop.inner)
    onward = [
        replace(hop, outers=(other,), links=(link, *hop.links), fills=(*hop.fills, fill))
        for link in graph.links_of(fill)
        if link.kind == "lap" and (other := link.other(fill)).part not in behind and other is not hop.inner
        if (hop.level(other) - hop.level(fill)) * side > 0
    ]
    for each in onward:
        if each.area:
            yield from _through_fills(graph, each, behind)


def _widens_member(graph: Graph, ply: Ply) -> bool:
    return any(link.manner == "butt" and graph.roles[link.other(ply).part] == "member" for link in graph.links_of(ply))


def _joined(hops: Sequence[Hop]) -> list[Hop]:
    """Laps of one ply on several that lie in one plane, as one."""
    found: list[Hop] = []
    for hop in sorted(hops, key=lambda hop: -hop.area):
        level = (each for each in found if abs(each.level(hop.outer) - each.level(each.outer)) < each.outer.t / 2)
        # Two claws on one flange lie in one plane too.
        level = (each for each in level if each.outer is hop.outer or {each.outer.role, hop.outer.role} != {"leg"})
        if first := next(level, None):
            if hop.outer not in first.outers:
                found[found.index(first)] = replace(
                    first, outers=(*first.outers, hop.outer), links=first.links + hop.links
                )
        else:
            found.append(hop)
    return found


def slots_from(line: Line, bar: Part, links: Iterable[Link]) -> list[Hop]:
    """The plates that pass deepest into a tube. The corner of a gusset may enter it too."""
    by_ply: dict[Ply, list[Link]] = {}
    for link in links:
        other = link.other(bar)
        if link.kind == "seam" and line.runs_along(other) and _is_inside(bar, line, other, link):
            by_ply.setdefault(other, []).append(link)
    hops = [Hop("slot", line, own[0].own(bar), (ply,), tuple(own)) for ply, own in by_ply.items()]
    hops = [hop for hop in hops if hop.area > 0 and hop.sheet.bounds[0] < -CONTACT]
    if not hops:
        return []
    deepest = max(hops, key=lambda hop: (round(hop.area, -2), -hop.sheet.bounds[0]))
    parallel = (hop for hop in hops if abs(hop.outer.normal @ deepest.outer.normal) > 0.99)
    return [hop for hop in parallel if hop.area > 0.8 * deepest.area]


def _is_inside(bar: Part, line: Line, ply: Ply, link: Link) -> bool:
    """It reaches the axis, whether or not a slot is cut for it."""
    view = line.view(ply)
    within = abs(float((ply.frame.origin - line.tip) @ ply.normal)) < 0.4 * min(bar.section.h, bar.section.b)
    return within and any(x0 < 4 * CONTACT and x1 > 2 * CONTACT for x0, x1 in ply.outline_in(view).solid.along_u(0.01))


def caps_from(graph: Graph, line: Line, bar: Part, links: Iterable[Link]) -> list[Hop]:
    """The plates that stand on a cap across the tip. Cap and tab may be one rolled tee."""
    for link in links:
        cap = link.other(bar)
        if link.kind == "seam" and cap.flat and abs(cap.normal @ line.inward) > 0.99 and _is_at_tip(line, cap, bar):
            tabs = {each: (link,) for each in graph.plies[cap.part] if each is not cap}
            tabs |= {each.other(cap): (link, each) for each in graph.links_of(cap) if each.kind == "seam"}  # type: ignore[misc]
            hops = [
                Hop("cap", line, link.own(bar), (tab,), own, (cap,))
                for tab, own in tabs.items()
                if tab.part is not bar and line.runs_along(tab)
                if tab.part is cap.part or graph.roles[tab.part] == "fitting"
                if abs((tab.frame.origin - line.tip) @ tab.normal) < bar.depth / 2
            ]
            hops = [hop for hop in hops if any(x0 < -cap.t - 20 < x1 for x0, x1 in hop.sheet.along_u(0.01))]
            if hops and all(abs(hop.outer.normal @ hops[0].outer.normal) > 0.99 for hop in hops):
                return hops
    return []


def _is_at_tip(line: Line, cap: Ply, bar: Part) -> bool:
    """A cap is little wider than its tube. A flange of the support, or an end plate with bolts, is no cap."""
    x0, z0, x1, z1 = cap.outline.bounds
    return abs(float(line.x_of(cap.frame.origin))) < cap.t + CONTACT and max(x1 - x0, z1 - z0) < 2 * bar.depth + 60


def butts_from(line: Line, bar: Part, links: Iterable[Link]) -> list[Hop]:
    """A flat, rod or round tube whose end is welded to the edge of a plate."""
    return [
        Hop("butt", line, link.own(bar), (other,), (link,))
        for link in links
        if link.manner == "butt" and line.runs_along(other := link.other(bar))
        if bar.is_plate or not link.own(bar).flat
        if np.ptp(line.x_of(link.points)) < link.length / 2
    ][:1]
