"""Beside the chain of links: steel that is cut from the bar, and gussets that are not welded to a support."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import pairwise

import numpy as np

from bim_gusset.connect.graph import Graph
from bim_gusset.connect.plies import Stack
from bim_gusset.geometry.figure import Span
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.braces.brace.recognise.bars import Piece
from bim_gusset.kinds.braces.brace.recognise.tracing import Traced, is_rod
from bim_gusset.kinds.braces.diagonal.recognise import flaw_at

_DEEP_NOTCH = 0.25
_NEGLIGIBLE = 0.005
"""Both are shares of the bar's area."""


def weakening(graph: Graph, piece: Piece) -> tuple[float, list[str]]:
    """The most that holes and notches take from a bar, beyond what its links show; and what no rule covers of that."""
    losses, sentences, area = [(0.0, 0.0)], list[str](), piece.bars[0].section.A
    for bar in () if is_rod(piece.bars[0]) else piece.bars:
        slack = [_reach(end, bar) for end in piece.ends]
        low, high = slack if bar.frame.x @ piece.ends[0].line.inward > 0 else slack[::-1]
        high = bar.length - high
        cuts = _holes(bar, [each for each in graph.stacks[bar] if low < _x_on(bar, each) < high])
        losses += [(0.0, each) for each in cuts.values()]
        for (a, b), lost in _changes(bar, low, high):
            holes = max((each for x, each in cuts.items() if a < x < b), default=0.0)
            losses.append((max(lost - holes, 0.0), min(holes, lost)))
            sentences += filter(None, [flaw_at(bar.form, (a + b) / 2)] if b - a > 2 * bar.depth else [])
        losses += [each for end in piece.ends for each in _in_lap(graph, end, bar)]
    if (notch := max(each for each, _ in losses)) > _DEEP_NOTCH * area:
        sentences.append(f"A notch takes {notch:.0f} mm² of the bar, and the bending that it causes is not checked.")
    lost = max(map(sum, losses))
    return (round(lost) if lost > _NEGLIGIBLE * area else 0.0), list(dict.fromkeys(sentences))


def _reach(end: Traced, bar: Part) -> float:
    """From the tip to where the span begins."""
    first = (hop for route in end.routes for hop in route.levels[0] if hop.kind in ("lap", "slot") and hop.area)
    reach = max((hop.overlap.bounds[2] for hop in first), default=0.0)
    return float(reach + (bar.depth if not end.routes or end.hops[0].kind == "slot" else 1.0))


def _x_on(bar: Part, stack: Stack) -> float:
    return float((stack.point - bar.frame.origin) @ bar.frame.x)


def _holes(bar: Part, stacks: Collection[Stack]) -> dict[float, float]:
    """The area that they take from each cross-section, whether or not the model cuts them."""
    cuts: dict[float, float] = defaultdict(float)
    for stack in stacks:
        x = _x_on(bar, stack)
        x = next((known for known in cuts if abs(known - x) < 10), x)
        for each in (each for each in stack.crossings if each.ply.part is bar):
            cuts[x] += each.ply.t * (each.hole.d if each.hole else (stack.d or 0.0) + 2)
    return cuts


def _changes(bar: Part, low: float, high: float) -> Iterator[tuple[Span, float]]:
    """The stretches of the span in which the section differs, each with the area that it lacks."""
    form = bar.form
    if bar.is_plate:
        xs = np.unique(np.concatenate([*form.outline.outers, *form.outline.holes])[:, 0].round())
        for x in xs[(xs > low) & (xs < high)].tolist():
            width = min(sum(b - a for a, b in form.outline.along_v(x + way)) for way in (-0.51, 0.51))
            yield (x - bar.depth / 2, x + bar.depth / 2), (bar.section.h - width) * bar.thickness
        return
    # A square notch lies between two changes, a hole or a taper within one.
    bounds = sorted({x for change in form.changes for x in change if low < x < high})
    if bounds or any(start < low and high < stop for start, stop in form.changes):
        for a, b in pairwise([low, *bounds, high]):
            if b - a > 1:
                yield (a, b), form.figure.area - form.area_at(0.503 * a + 0.497 * b)


def _in_lap(graph: Graph, end: Traced, bar: Part) -> Iterator[tuple[float, float]]:
    """A cope at the innermost bolts, where the bar has the whole force, and holes that are not the link's own.

    Each comes as the areas of notch and of holes.
    """
    laps = [hop for route in end.routes for hop in route.levels[0] if hop.kind == "lap" and hop.inner.part is bar]
    own, reach = {stack for hop in laps for stack in hop.stacks(graph)}, _reach(end, bar)
    near = [each for each in graph.stacks[bar] if laps and end.line.x_of(each.point) <= reach]
    cuts = _holes(bar, near)
    for stack in (each for each in near if each not in own):
        yield 0.0, cuts[min(cuts, key=lambda x: abs(x - _x_on(bar, stack)))]
    if not own:
        return
    innermost, cope = max(own, key=lambda each: float(end.line.x_of(each.point))), 0.0
    for ply in (each for each in graph.plies[bar] if each.flat):
        outline = ply.outline_in(end.line.view(ply)).solid
        _, low, _, high = outline.bounds
        cope += ply.t * (high - low - sum(b - a for a, b in outline.along_v(float(end.line.x_of(innermost.point)))))
    if cope > 4 * _NEGLIGIBLE * bar.section.A:
        yield cope, cuts[min(cuts, key=lambda x: abs(x - _x_on(bar, innermost)))] if cuts else 0.0


def partly_bolted(graph: Graph, end: Traced, name: str) -> list[str]:
    """The faces of a link are rated as alike, which they are not if only some have bolts or holes."""
    for level in (level for route in end.routes for level in route.levels):
        if len({bool(hop.stacks(graph)) for hop in level if hop.kind == "lap"}) > 1:
            return [f"At {name} only some of the laps that share the force have bolts or holes, which no rule covers."]
    return []


def beyond_gusset(graph: Graph, end: Traced, name: str, braces: Collection[Part]) -> tuple[list[str], list[str]]:
    """Upper bounds and conditions, where the load path does not end at a gusset that is welded to its support."""
    if not end.routes or end.last.kind == "anchor":
        return [], []
    own, gussets = {*end.bars, *end.plates, *end.hardware}, {ply.part for ply in end.routes[0].gussets}
    if any(graph.roles[part] == "member" for part in gussets):
        return [], []
    links = [(link, link.other(part).part) for part in gussets for link in graph.links[part]]
    links = [(link, other) for link, other in links if other not in own and graph.roles[other] != "hardware"]
    # What other braces lay on the gusset does not hold it.
    holding = [
        (link, other)
        for link, other in links
        if other not in braces or any(other in each.bears_on for each in end.ends)
        if graph.roles[other] != "fitting" or link.kind != "lap" or not any(p in braces for p in graph.touching(other))
    ]
    if not links:
        return [f"The plate at {name} is held by nothing in the model."], []
    if holding and all(link.kind == "lap" and other.is_plate and other not in braces for link, other in holding):
        return [f"The plate at {name} is held only by its lap on a further plate, which is not checked."], []
    conditions = []
    if not any(each.bears_on or each.anchors for each in end.ends):
        conditions.append(f"The gusset at {name} is held by something that the model does not show.")
    if bolts := {stack for link, other in holding if other not in braces for stack in link.stacks}:
        conditions.append(f"The gusset at {name} is bolted on, and its {len(bolts)} bolt(s) carry what it is given.")
    return [], conditions
