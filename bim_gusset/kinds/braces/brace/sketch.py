"""Dimensioned views of a brace's ends, from the measured geometry."""

from collections.abc import Iterator

import numpy as np

from bim_gusset.connect.graph import Graph
from bim_gusset.connect.plies import Stack
from bim_gusset.geometry.frame import Frame, cross
from bim_gusset.kinds.braces.brace.detail import Brace, BraceEnd
from bim_gusset.kinds.braces.brace.recognise.measuring import Lap, weakest_lap
from bim_gusset.kinds.braces.brace.recognise.seats import Seat
from bim_gusset.kinds.braces.brace.recognise.systems import FoundBrace
from bim_gusset.kinds.braces.brace.recognise.tracing import Traced
from bim_gusset.kinds.braces.brace.silhouettes import EDGE_ON, ELEVATION, Axes, Placed, Window, hidden, seen, sliced
from bim_gusset.kinds.common.sketching import circle, dimension, outline, rectangle
from bim_gusset.results import Dimension, Outline, Sketch

_MARGIN = 60.0
"""How much of the support is shown round the plates, in mm."""


def sketch_brace(found: FoundBrace, graph: Graph, detail: Brace | None) -> tuple[Sketch, ...]:
    """Each end in elevation, and in a section along its axis that shows how the plies are stacked."""
    sketches: list[Sketch] = []
    ends = (*found.ends, *found.inner_ends)
    seats = (*found.seats, *(Seat(0.0, 0.0) for _ in found.inner_ends))
    measured = [end for _, end in detail.places] if detail else [None] * 4
    names = ("End A", "End B", "Centre, half A", "Centre, half B")
    for name, traced, seat, end in zip(names, ends, seats, measured, strict=False):
        if traced.routes:
            picture = _Picture(graph, traced, seat, end)
            sketches.append(picture.elevation(f"{name}, elevation"))
            if traced.last.kind != "anchor":
                sketches.append(picture.stack(f"{name}, section along the axis"))
    return tuple(sketches)


class _Picture:
    def __init__(self, graph: Graph, traced: Traced, seat: Seat, end: BraceEnd | None) -> None:
        self.graph, self.traced, self.seat, self.end, hop = graph, traced, seat, end, traced.last
        self.view, depth = hop.view, traced.bars[0].depth
        if hop.kind == "anchor":
            normal = cross(hop.outer.normal, hop.line.inward)
            self.view = Frame.of(
                hop.line.tip, hop.line.inward, normal if normal @ normal > 1e-3 else traced.bars[0].frame.y
            )
        self.laps = [weakest_lap(level) for level in traced.routes[0].levels]
        self.fittings = [part for part in traced.plates if graph.roles[part] != "member"]
        self.supports = list(
            dict.fromkeys([*seat.members, *(each for each in traced.plates if each not in self.fittings)])
        )
        x_cut = max(lap.x[1] for lap in self.laps) + max(depth, 80.0)
        half = max(1.5 * depth, 110.0, (end.span or 0.0) / 2 + _MARGIN if end else 0.0)
        boxes = [part.box_in(self.view) for part in self.fittings]
        low = max(min([-half, *(box[0][2] - _MARGIN / 2 for box in boxes)]), -half - 250)
        high = min(max([half, *(box[1][2] + _MARGIN / 2 for box in boxes)]), half + 250)
        self.window = (min(seat.x_face, self.laps[-1].x[0]) - 1.5 * _MARGIN, low, x_cut, high)
        self.placed = {
            part: Placed.of(graph, part, self.view) for part in (*self.supports, *self.fittings, *traced.bars)
        }
        stacks = (stack for hop in traced.hops if hop.kind == "lap" for stack in hop.stacks(graph))
        self.bolts = [self._shank(stack) for stack in dict.fromkeys(stacks)]

    def elevation(self, title: str) -> Sketch:
        window, placed = _rounded(*self.window), self.placed
        bars = sorted(self.traced.bars, key=lambda bar: float(placed[bar].frame.origin[1]))
        roles = (("support", self.supports), ("plate", self.fittings), ("member", bars))
        outlines = [
            each for role, parts in roles for part in parts for each in seen(role, placed[part], ELEVATION, window)
        ]
        for hop in self.traced.hops:
            if hop.kind != "anchor" and abs(hop.view.y @ self.view.y) > 0.99:
                outlines += hidden(
                    placed[hop.outer.part], hop.outer.sheet, placed[hop.inner.part], hop.inner.sheet, window
                )
        outlines += self._bolts(ELEVATION)
        outlines.append(outline("axis", [(self.window[0], 0.0), (self.window[2], 0.0)]))
        return Sketch(title=title, outlines=tuple(dict.fromkeys(outlines)), dimensions=tuple(self._lengths()))

    def stack(self, title: str) -> Sketch:
        depth = max(self.traced.bars[0].depth, 60.0)
        window, placed = _rounded(self.window[0], -1.6 * depth, self.window[2], 1.6 * depth), self.placed
        outlines = [each for part in self.supports for each in sliced("support", placed[part], window)]
        outlines += [each for bar in self.traced.bars for each in seen("member", placed[bar], EDGE_ON, window)]
        outlines += [each for part in self.fittings for each in sliced("plate", placed[part], window)]
        outlines += self._bolts(EDGE_ON)
        outlines.append(outline("axis", [(self.window[0], 0.0), (self.window[2], 0.0)]))
        dimensions = []
        for lap, symbol in zip(reversed(self.laps), ("t1", "t2"), strict=False):
            if abs(lap.hop.view.y @ self.view.y) > 0.99:
                y, t = lap.hop.level(lap.hop.outer, self.view), lap.hop.outer.t
                x, far = (lap.x[0], self.window[0] - 15) if symbol == "t1" else (lap.x[0], self.window[2] + 15)
                dimensions.append(dimension(symbol, (x, y - t / 2), (x, y + t / 2), x - far))
        return Sketch(title=title, outlines=tuple(dict.fromkeys(outlines)), dimensions=tuple(dimensions))

    def _shank(self, stack: Stack) -> tuple[str, float, list[list[float]]]:
        """Its role, its diameter, and its two ends in the view."""
        d = stack.d or min(each.hole.d for each in stack.crossings if each.hole)
        first, last = stack.crossings[0], stack.crossings[-1]
        depths = (first.depth - first.ply.t / 2 - d / 2, last.depth + last.ply.t / 2 + d / 2)
        ends = self.view.local(stack.point + np.outer(depths, stack.axis)).tolist()
        return "hole" if stack.is_empty else "bolt", d, ends

    def _bolts(self, axes: Axes) -> Iterator[Outline]:
        for role, d, ends in self.bolts:
            (u0, v0), (u1, v1) = ((end[axes[0]], end[axes[1]]) for end in ends)
            yield circle(role, u0, v0, d) if abs(v1 - v0) < d / 2 else rectangle(role, u0 - d / 2, v0, u1 + d / 2, v1)

    def _lengths(self) -> Iterator[Dimension]:
        _, below, _, above = self.window
        last, end = self.laps[-1], self.end
        if last.hop.kind == "anchor":
            yield dimension("d", (self.window[2], last.z[0]), (self.window[2], last.z[1]), -20)
            return
        marks = [("a", last.x[0] - end.gusset.free, last.x[0])] if end and end.gusset else []
        marks += [(f"l{number if len(self.laps) > 1 else ''}", *lap.x) for number, lap in enumerate(self.laps, 1)]
        for row, (symbol, x0, x1) in enumerate(sorted(marks, key=lambda mark: mark[1])):
            if x1 - x0 > 0.5:
                yield dimension(symbol, (x0, 0.0), (x1, 0.0), above + 15 + 0.09 * (above - below) * (row % 2))
        if end and (group := end.chains[0].links[-1].bolts):
            yield from self._pitches(last, sorted({x for x, _ in group.positions}), below)

    def _pitches(self, lap: Lap, rows: list[float], below: float) -> Iterator[Dimension]:
        places = [lap.x[0], *(lap.x[0] + x for x in rows[:2])]
        for row, (symbol, x0, x1) in enumerate(zip(("e1", "p1"), places, places[1:], strict=False)):
            yield dimension(symbol, (x0, 0.0), (x1, 0.0), below - 15 - 0.09 * (self.window[3] - below) * row)


def _rounded(u0: float, v0: float, u1: float, v1: float) -> Window:
    return round(float(u0), 3), round(float(v0), 3), round(float(u1), 3), round(float(v1), 3)
