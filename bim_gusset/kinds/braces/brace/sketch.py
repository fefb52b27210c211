"""Chooses what the views of a brace's ends show of the measured geometry."""

from collections.abc import Iterator, Sequence

import numpy as np

from bim_gusset.connect.graph import Graph
from bim_gusset.connect.plies import Ply, Stack
from bim_gusset.geometry.frame import Frame, cross
from bim_gusset.kinds.braces.brace.detail import Brace, BraceEnd
from bim_gusset.kinds.braces.brace.pictures import Picture, Shank, Size
from bim_gusset.kinds.braces.brace.recognise.measuring import Lap, weakest_lap
from bim_gusset.kinds.braces.brace.recognise.seats import Seat
from bim_gusset.kinds.braces.brace.recognise.systems import FoundBrace
from bim_gusset.kinds.braces.brace.recognise.tracing import Traced
from bim_gusset.kinds.braces.brace.silhouettes import Placed, Window, placed_in

_MARGIN = 60.0
"""How much of the support is shown round the plates, in mm."""


def pictures_of(found: FoundBrace, graph: Graph, detail: Brace | None) -> list[Picture]:
    """One for each end that is held."""
    ends = (*found.ends, *found.inner_ends)
    seats = (*found.seats, *(Seat(0.0, 0.0) for _ in found.inner_ends))
    measured = [end for _, end in detail.places] if detail else [None] * 4
    names = ("End A", "End B", "Centre, half A", "Centre, half B")
    places = zip(names, ends, seats, measured, strict=False)
    return [_picture(graph, name, traced, seat, end) for name, traced, seat, end in places if traced.routes]


def _picture(graph: Graph, name: str, traced: Traced, seat: Seat, end: BraceEnd | None) -> Picture:
    view, depth, laps = _view(traced), traced.bars[0].depth, [weakest_lap(level) for level in traced.routes[0].levels]
    fittings = [part for part in traced.plates if graph.roles[part] != "member"]
    supports = list(dict.fromkeys([*seat.members, *(each for each in traced.plates if each not in fittings)]))
    half = max(1.5 * depth, 110.0, (end.span or 0.0) / 2 + _MARGIN if end else 0.0)
    boxes = [part.box_in(view) for part in fittings]
    low = max(min([-half, *(box[0].item(2) - _MARGIN / 2 for box in boxes)]), -half - 250)
    high = min(max([half, *(box[1].item(2) + _MARGIN / 2 for box in boxes)]), half + 250)
    left, right = min(seat.x_face, laps[-1].x[0]) - 1.5 * _MARGIN, max(lap.x[1] for lap in laps) + max(depth, 80.0)
    window, reach = (left, low, right, high), 1.6 * max(depth, 60.0)
    placed = placed_in(view, (*supports, *fittings, *traced.bars), graph)

    def located(ply: Ply) -> tuple[Placed, int]:
        return placed[ply.part], graph.plies[ply.part].index(ply)

    facing = (hop for hop in traced.hops if hop.kind != "anchor" and abs(hop.view.y.dot(view.y)) > 0.99)
    stacks = dict.fromkeys(stack for hop in traced.hops if hop.kind == "lap" for stack in hop.stacks(graph))
    section = (left, -reach, right, reach), list(_thicknesses(laps, view, window))
    return Picture(
        name, [placed[part] for part in supports], [placed[part] for part in fittings],
        [placed[bar] for bar in traced.bars], [(*located(hop.outer), *located(hop.inner)) for hop in facing],
        [_shank(stack, view) for stack in stacks], window, list(_lengths(laps, end, window)),
        None if traced.last.kind == "anchor" else section,
    )  # fmt: skip


def _view(traced: Traced) -> Frame:
    hop = traced.last
    if hop.kind != "anchor":
        return hop.view
    normal = cross(hop.outer.normal, hop.line.inward)
    return Frame.of(hop.line.tip, hop.line.inward, normal if normal @ normal > 1e-3 else traced.bars[0].frame.y)


def _shank(stack: Stack, view: Frame) -> Shank:
    d = stack.d or min(each.hole.d for each in stack.crossings if each.hole)
    first, last = stack.crossings[0], stack.crossings[-1]
    depths = (first.depth - first.ply.t / 2 - d / 2, last.depth + last.ply.t / 2 + d / 2)
    return "hole" if stack.is_empty else "bolt", d, view.local(stack.point + np.outer(depths, stack.axis)).tolist()


def _thicknesses(laps: Sequence[Lap], view: Frame, window: Window) -> Iterator[Size]:
    for lap, symbol, far in zip(reversed(laps), ("t1", "t2"), (window[0] - 15, window[2] + 15), strict=False):
        if lap.hop.kind != "anchor" and abs(lap.hop.view.y.dot(view.y)) > 0.99:
            x, y, t = lap.x[0], lap.hop.level(lap.hop.outer, view), lap.hop.outer.t
            yield symbol, (x, y - t / 2), (x, y + t / 2), x - far


def _lengths(laps: Sequence[Lap], end: BraceEnd | None, window: Window) -> Iterator[Size]:
    (_, below, right, above), last = window, laps[-1]
    if last.hop.kind == "anchor":
        yield "d", (right, last.z[0]), (right, last.z[1]), -20
        return
    marks = [("a", last.x[0] - end.gusset.free, last.x[0])] if end and end.gusset else []
    marks += [(f"l{number if len(laps) > 1 else ''}", *lap.x) for number, lap in enumerate(laps, 1)]
    for row, (symbol, x0, x1) in enumerate(sorted(marks, key=lambda mark: mark[1])):
        if x1 - x0 > 0.5:
            yield symbol, (x0, 0.0), (x1, 0.0), above + 15 + 0.09 * (above - below) * (row % 2)
    if end and (group := end.chains[0].links[-1].bolts):
        places = [last.x[0], *(last.x[0] + x for x in sorted({x for x, _ in group.positions})[:2])]
        for row, (symbol, x0, x1) in enumerate(zip(("e1", "p1"), places, places[1:], strict=False)):
            yield symbol, (x0, 0.0), (x1, 0.0), below - 15 - 0.09 * (above - below) * row
