"""A traced end as numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from bim_gusset.connect.graph import Graph
from bim_gusset.connect.plies import Stack, least_throat
from bim_gusset.formats import Context
from bim_gusset.geometry.figure import Point, Span, span_at
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.braces.brace.checks.stations import spread
from bim_gusset.kinds.braces.brace.detail import Bolts, BraceEnd, Chain, Link, Plate, Support
from bim_gusset.kinds.braces.brace.recognise.clipping import common
from bim_gusset.kinds.braces.brace.recognise.edges import fasteners_of
from bim_gusset.kinds.braces.brace.recognise.hops import Hop
from bim_gusset.kinds.braces.brace.recognise.seats import Seat
from bim_gusset.kinds.braces.brace.recognise.tracing import Level, Route, Traced
from bim_gusset.kinds.braces.ends.turning import dot
from bim_gusset.kinds.common.materials import steel_of
from bim_gusset.results import Origin
from bim_gusset.results.working import Working
from bim_gusset.settings import Settings

_CENTRIC = 1.0
_WIDEST = 2000.0
"""In mm. A chord's stem runs on for metres, of which no lap can load more."""


def mm(value: float) -> float:
    """Equal details must stay equal whatever the rounding of their coordinates."""
    return round(float(value), 1) + 0.0


class Lap(NamedTuple):
    """Where a link lies in its hop's view."""

    hop: Hop
    x: Span
    z: Span

    @classmethod
    def of(cls, hop: Hop) -> "Lap":
        return cls(hop, *hop.extent)

    def side_lengths(self) -> tuple[float, float]:
        """Along the two edges."""
        figure = self.hop.overlap
        low, high = (sum(b - a for a, b in figure.along_u(z)) for z in (self.z[0] + 0.3, self.z[1] - 0.3))
        return round(low), round(high)


def weakest_lap(level: Level) -> Lap:
    if len(level) == 1:
        return Lap.of(level[0])
    return min(map(Lap.of, level), key=lambda lap: round((lap.x[1] - lap.x[0]) * (lap.z[1] - lap.z[0]), -1))


@dataclass
class Measurer:
    """Collects the origins and the bolts of all that it measures."""

    graph: Graph
    context: Context
    settings: Settings
    normal: Any
    """The brace's y, in the world."""
    origins: dict[str, list[Origin]] = field(default_factory=dict)
    stacks: list[Stack] = field(default_factory=list)

    def end(self, traced: Traced, seat: Seat, turned: bool) -> BraceEnd:
        """Raises MissingData."""
        laps = [Lap.of(hop) for route in traced.routes for hop in route.levels[-1]]
        view, span, centre = traced.last.view, None, None
        reach = [z * sense for lap in laps for sense in [float(lap.hop.view.z.dot(view.z))] for z in lap.z]
        if max(reach) - min(reach) > 1.5 * max(lap.z[1] - lap.z[0] for lap in laps):
            span, centre = mm(max(reach) - min(reach)), (max(reach) + min(reach)) / 2
        chains = tuple(self._chain(traced, route) for route in traced.routes)
        level, link = traced.routes[0].levels[-1], chains[0].links[-1]
        lap = weakest_lap(level)
        is_stem = any(self.graph.roles[ply.part] == "member" for ply in lap.hop.outers)
        name = next((ply.role for ply in lap.hop.outers if self.graph.roles[ply.part] == "member"), "gusset")
        gusset = self._plate(level, name, _WIDEST, 0.0 if is_stem else max(lap.x[0] - seat.x_face, 0.0))
        if link.kind != "anchor":
            centre = None if centre is None else centre * float(lap.hop.view.z @ view.z)
            gusset = gusset.model_copy(update={"width": _available(lap, link, gusset, span, centre)})
        support: Support = "stem" if is_stem else seat.support
        return BraceEnd(chains=chains, gusset=gusset, support=support, turned=turned, span=span)

    def _chain(self, traced: Traced, route: Route) -> Chain:
        laps, links = [weakest_lap(self._least_bolted(level)) for level in route.levels], []
        for index, (level, lap) in enumerate(zip(route.levels, laps, strict=True)):
            link = self._link(traced, level, lap, index == 0)
            if index + 1 < len(laps):
                link = link.model_copy(update={"plate": self._between(level, lap, laps[index + 1])})
            links.append(link)
        return Chain(holds=route.holds, links=tuple(links))

    def _least_bolted(self, level: Level) -> Level:
        """All faces are taken to be like the poorest."""
        if len(level) == 1:
            return level
        counts = [len(hop.stacks(self.graph)) if hop.kind == "lap" else 0 for hop in level]
        return tuple(hop for hop, count in zip(level, counts, strict=True) if count == min(counts))

    def _link(self, traced: Traced, level: Level, lap: Lap, on_bar: bool) -> Link:
        hop, (x0, x1), (z0, z1) = lap.hop, lap.x, lap.z
        is_claw = any(self._is_claw(ply.part, hop) for ply in (hop.inner, hop.outer))
        axis = (z0 + z1) / 2 if is_claw else _on_axis(hop)[1] if on_bar else 0.0
        planes = 2 if hop.kind == "slot" or (hop.kind == "lap" and _is_double(level)) else 1
        fields: dict[str, Any] = {
            "kind": hop.kind, "length": mm(x1 - x0), "width": max(mm(z1 - z0), 0.1), "planes": planes,
            "z": mm((z0 + z1) / 2 - axis), "groups": max(len(level) // planes, 1) if hop.kind == "lap" else 1,
        }  # fmt: skip
        stacks = self._stacks(hop, traced) if hop.kind == "lap" else []
        if hop.kind == "lap":
            fields |= self._stacking(level, bool(traced.hardware))
        elif hop.kind != "anchor":
            offset = sum(each.level(each.outer) * _sign(each.view.y.dot(self.normal)) for each in level) / len(level)
            fields["offset"] = mm(offset) if abs(offset) > _CENTRIC else 0.0
        if hop.kind == "slot":
            fields["slot_width"] = _open_slot(level, x1)
        if stacks:
            owners = [element for bar in traced.bars for element in bar.elements]
            start = x0 if not traced.hardware else float(hop.line.x_of(stacks[0].point))
            found, origin = fasteners_of(self.graph, hop, stacks, (start, axis), owners, self.context)
            self.origins.setdefault("ends.bolts", []).append(origin)
            self.stacks += [stack for each in level for stack in self._stacks(each, traced)]
            if is_claw and isinstance(found, Bolts):
                mean = float(np.mean([z for _, z in found.positions]))
                found = found.model_copy(update={"positions": tuple((x, mm(z - mean)) for x, z in found.positions)})
            fields["bolts" if isinstance(found, Bolts) else "pin"] = found
        elif hop.kind != "anchor":
            fields |= self._welding(level, lap, fields["groups"] * planes)
        return Link.model_validate(fields)

    def _is_claw(self, part: Part, hop: Hop) -> bool:
        is_cleat = part.section.shape == "L" and self.graph.roles[part] == "fitting"
        return is_cleat and abs(float(part.frame.x.dot(hop.line.inward))) > 0.98

    def _stacks(self, hop: Hop, traced: Traced) -> list[Stack]:
        if not traced.hardware:
            return hop.stacks(self.graph) if hop.inner.flat else []
        points = ((each, hop.view.local(each.point)) for each in self.graph.stacks_through(hop.outer))
        return [each for each, (x, _, z) in points if -400 < x < 0 and abs(z) < 5]

    def _stacking(self, level: Level, is_forked: bool) -> dict[str, Any]:
        """How the plies of a lap lie on one another."""
        outer = [hop.level(hop.outer) for hop in level]
        facing = [float(hop.view.y.dot(self.normal)) for hop in level]
        steps = [(y - hop.level(hop.inner)) * _sign(way) for hop, y, way in zip(level, outer, facing, strict=True)]
        if is_forked or (not level[0].inner.flat and abs(steps[0]) < level[0].inner.t / 4):
            return {"planes": 2}
        packing = max(sum(fill.t for fill in hop.fills) for hop in level)
        clear = max(abs(step) - (hop.inner.t + hop.outer.t) / 2 for step, hop in zip(steps, level, strict=True))
        parallel = all(abs(hop.view.y.dot(level[0].view.y)) > 0.99 for hop in level[1:])
        # A bar may be sunk into its gusset, so the side is told by its axis.
        axes = (_on_axis(hop)[0] for hop in level)
        ways = [(y - axis) * way for y, axis, way in zip(outer, axes, facing, strict=True)]
        one_way = parallel and len({way > 0 for way in ways}) == 1 and abs(facing[0]) > 0.05
        side = _sign(ways[0]) if one_way else -1 if len(level) == 1 else 0
        return {"side": side, "packing": mm(packing), "gap": mm(max(clear - packing, 0.0))}

    def _welding(self, level: Level, lap: Lap, faces: int) -> dict[str, Any]:
        links = [link for hop in level for link in hop.links]
        welds = {weld.global_id: weld for link in links for weld in link.welds}
        known = bool(welds) or not lap.hop.inner.flat or lap.hop.kind != "lap"
        all_shown = all(any(link.welds for link in hop.links) for hop in level)
        throat = least_throat(links) if all_shown else None
        self.origins.setdefault("ends.welds", []).append("read" if throat else "set")
        fields = {
            "welded": known and lap.hop.kind == "lap",
            "throat": throat or (self.settings.welds.throat_mm if known else None),
        }
        if lap.hop.kind in ("lap", "slot"):
            sides, drawn = lap.side_lengths(), sum(weld.length for weld in welds.values()) / faces
            if throat and all(weld.length for weld in welds.values()) and drawn < 0.8 * sum(sides):
                sides = (round(sides[0] * drawn / sum(sides)), round(sides[1] * drawn / sum(sides)))
            if max(abs(each - (lap.x[1] - lap.x[0])) for each in sides) > 1:
                return fields | {"weld_lengths": sides}
        return fields

    def _between(self, level: Level, lap: Lap, onward: Lap) -> Plate:
        """A tab, cover or claw, at its narrowest between its two links."""
        ply, free = lap.hop.outer, max(lap.x[0] - onward.x[1], 0.0)
        if ply.role == "leg" and onward.hop.inner is not ply:
            plate = self._plate(level, "claw", onward.z[1] - onward.z[0], free)
            _, z0, _, z1 = ply.outline.bounds
            return plate.model_copy(update={"width": mm(np.ptp(onward.hop.own.bounds[1::2])), "outstand": mm(z1 - z0)})
        middle, places = sum(lap.z) / 2, [lap.x[0] - 0.2, onward.x[1] - 0.2, (onward.x[0] + onward.x[1]) / 2]
        corners = np.concatenate(lap.hop.sheet.outers)[:, 0].tolist()
        places += [x + way for x in corners for way in (-0.2, 0.2) if onward.x[1] < x + way < lap.x[0]]
        widths = [high - low for x in places for low, high in filter(None, [span_at(lap.hop.sheet.along_v(x), middle)])]
        is_twin = len({hop.outer for hop in level}) > 1
        name = ("twin plate" if lap.hop.kind != "lap" else "cover plate") if is_twin else "tab"
        return self._plate(level, name, min(widths, default=lap.z[1] - lap.z[0]), free)

    def _plate(self, level: Level, name: str, width: float, free: float) -> Plate:
        plies = [ply for hop in level for ply in hop.outers]
        steel, origin = steel_of(list(dict.fromkeys(ply.part for ply in plies)), self.context)
        self.origins.setdefault("ends.steel", []).append(origin)
        # Pieces in one plane are one plate.
        count = len({frozenset(other.outer for other in level if set(other.outers) & set(hop.outers)) for hop in level})
        t = min(ply.t for ply in plies)
        return Plate(name=name, t=round(t, 2), steel=steel, width=mm(width), free=mm(free), count=count)


def _on_axis(hop: Hop) -> Point:
    """y and z of the inner part's axis, where it passes the tip."""
    frame, view = hop.inner.part.frame, hop.view
    origin, way = view.axes.dot(frame.origin - view.origin).tolist(), view.axes.dot(frame.x).tolist()
    along = dot(origin, way)
    return origin[1] - along * way[1], origin[2] - along * way[2]


def _sign(value: float) -> int:
    return 1 if value > 0 else -1 if value < 0 else 0


def _is_double(level: Sequence[Hop]) -> bool:
    """Every face has a mate across a common ply, over the same area."""

    def mates(a: Hop, b: Hop) -> bool:
        if not (a.inner is b.inner or set(a.outers) & set(b.outers)):
            return False
        sense = _sign(a.view.z.dot(b.view.z))
        if not (a.area and b.area and sense):
            return False
        other = b.overlap if sense == 1 else b.overlap.mapped(np.diag([1.0, sense]), np.zeros(2))
        shared = common(a.overlap, other, are_simple=True)
        return bool(shared.outers) and shared.area > 0.6 * min(a.area, b.area)

    return len({hop for pair in combinations(level, 2) if mates(*pair) for hop in pair}) == len(level)


def _open_slot(level: Level, x_end: float) -> float:
    """What the slot takes beyond the plate's edge. One that is not drawn is taken to run past it."""
    bar, line = level[0].inner.part, level[0].line
    start, sense = float((line.tip - bar.frame.origin) @ bar.frame.x), float(line.inward @ bar.frame.x)
    within, beyond = (bar.form.figure.area - bar.form.area_at(start + sense * x) for x in (0.51 * x_end, x_end + 1.03))
    if within < 0.5 * level[0].outer.t * bar.section.tf:
        return mm(sum(hop.outer.t for hop in level))
    return mm(beyond / (2 * bar.section.tf)) if beyond > 0.01 * bar.section.A else 0.0


def _available(lap: Lap, link: Link, gusset: Plate, span: float | None, centre: float | None) -> float:
    """The steel in Whitmore's section: within the spread where an edge cuts that, and otherwise all that is centric."""
    x, middle = lap.x[0] + (0.3 if link.kind in ("lap", "slot") else -0.3), sum(lap.z) / 2
    if link.bolts:
        x += min(at for at, _ in link.bolts.positions)
        middle += float(np.mean([z for _, z in link.bolts.positions])) - link.z
    if link.pin and not lap.hop.area:
        x = lap.hop.sheet.along_u(0.01)[-1][1] - (link.pin.outer.end or 0.0)
    middle, half = middle if centre is None else centre, spread(Working(), link, gusset, span) / 2
    spans = lap.hop.sheet.along_v(x)
    within = sum(max(0.0, min(high, middle + half) - max(low, middle - half)) for low, high in spans)
    if within < 2 * half - 0.1:
        return max(mm(within), min(link.width, 1.0))
    low, high = span_at(spans, middle) or (middle - half, middle + half)
    return mm(min(2 * min(middle - low, high - middle) + 0.05, _WIDEST))
