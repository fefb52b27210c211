"""Puts the measurements of a found brace together."""

from collections.abc import Collection
from typing import Any

from bim_gusset.connect.graph import Graph
from bim_gusset.connect.plies import Stack
from bim_gusset.formats import Context
from bim_gusset.geometry.frame import Frame
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.braces.brace.case import thread_area
from bim_gusset.kinds.braces.brace.declared import as_declared
from bim_gusset.kinds.braces.brace.detail import Brace, BraceEnd, Crossing
from bim_gusset.kinds.braces.brace.recognise.flaws import beyond_gusset, partly_bolted, weakening
from bim_gusset.kinds.braces.brace.recognise.measuring import Measurer, mm
from bim_gusset.kinds.braces.brace.recognise.necks import gusset_flaws
from bim_gusset.kinds.braces.brace.recognise.seats import Seat
from bim_gusset.kinds.braces.brace.recognise.section import is_turned, pair_of, section_fields
from bim_gusset.kinds.braces.brace.recognise.systems import FoundBrace
from bim_gusset.kinds.braces.brace.recognise.tracing import Traced
from bim_gusset.kinds.common.materials import least_certain, steel_of
from bim_gusset.settings import Settings


def plates_view(found: FoundBrace) -> Frame:
    """At end A, with y normal to the first gusset."""
    line, bar = found.ends[0].line, found.bars[0]
    flat = (end.last for end in found.ends if end.routes and end.last.kind != "anchor")
    return line.view(hop.outer) if (hop := next(flat, None)) else Frame.of(line.tip, line.inward, bar.frame.y)


def is_swapped(found: FoundBrace) -> bool:
    """An angle that is held by its part's b, which becomes the detail's h."""
    return found.bars[0].section.shape == "L" and is_turned(found.bars[0], plates_view(found).y)


def system_length(found: FoundBrace) -> float:
    return mm(found.length - sum(seat.x_node for seat in found.seats))


def detail_of(
    found: FoundBrace, graph: Graph, braces: Collection[Part], settings: Settings, context: Context
) -> tuple[Brace, list[Stack]]:
    """With the bolts that it counts. `braces` are the bars of all braces. Raises MissingData."""
    steel, origin = steel_of(found.bars, context)
    bar, view, swapped = found.bars[0], plates_view(found), is_swapped(found)
    measurer = Measurer(graph, context, settings, view.y)

    def measured(traced: Traced, seat: Seat) -> BraceEnd:
        if not traced.routes:
            return BraceEnd(described=described(traced))
        own = traced.bars[0]
        flipped = own.section.shape == "L" and (own.section.h > own.section.b) != (bar.section.h > bar.section.b)
        turned = is_turned(own, traced.last.view.y) != (swapped != flipped)
        turned &= traced.last.kind != "anchor" and not (own.section.shape == "L" and own.section.h == own.section.b)
        end = measurer.end(traced, seat, turned)
        on_brace = bool(seat.members) and all(each in braces for each in seat.members)
        return end.model_copy(update={"support": "brace"}) if on_brace and end.support != "stem" else end

    first, second = map(measured, found.ends, found.seats)
    fields: dict[str, Any] = section_fields(bar, swapped)
    if found.joined_at is not None:
        half = [Seat(x, x) for end in found.inner_ends for x in [float(end.line.x_of(found.joined_at))]]
        cut = [
            measured(end, seat).model_copy(update={"support": "other"})
            for end, seat in zip(found.inner_ends, half, strict=True)
        ]
        at = mm(float(found.ends[0].line.x_of(found.joined_at)) - found.seats[0].x_node)
        fields["crossing"] = Crossing(at=at, cut=(cut[0], cut[1]) if cut else None)
    losses = [weakening(graph, piece) for piece in found.pieces]
    holds = [beyond_gusset(graph, end, name, braces) for name, end in zip(("end A", "end B"), found.ends, strict=True)]
    bounds = (*(text for _, texts in losses for text in texts), *(text for texts, _ in holds for text in texts))
    for name, end in zip(("end A", "end B", "centre A", "centre B"), (*found.ends, *found.inner_ends), strict=False):
        bounds += (*partly_bolted(graph, end, name), *gusset_flaws(graph, end, name, braces))
    has_turnbuckle = bool(found.hardware) or (len(found.pieces) == 2 and not found.inner_ends)
    normals = [end.last.view.y for end in found.ends if end.routes and end.last.kind != "anchor"]
    origins = {"steel": [origin], "section": ["read" if bar.section_is_read else "measured"], **measurer.origins}
    detail = Brace(
        steel=steel, L_sys=system_length(found), L=mm(found.length - sum(seat.x_face for seat in found.seats)),
        ends=(first, second), pair=pair_of(graph, found.pieces, view), lost_area=max(each[0] for each in losses),
        thread_area=thread_area(fields["section"], context.lookup), skew=any(abs(n @ view.y) < 0.985 for n in normals),
        hardware=("turnbuckle",) * has_turnbuckle + ("clevis",) * any(end.hardware for end in found.ends),
        bounds=bounds, conditions=tuple(text for _, texts in holds for text in texts), origin="measured",
        origins=tuple((name, least_certain(each)) for name, each in origins.items()), **fields,  # type: ignore[arg-type]
    )  # fmt: skip
    return as_declared(detail, settings, context.lookup), measurer.stacks


def described(traced: Traced) -> str:
    """An end from which no known chain leads on, as the end of a sentence that begins "End A"."""
    end = traced.ends[0]
    supports = " and ".join(dict.fromkeys(each.section.label for each in end.bears_on[:2]))
    if end.state == "free":
        return "is held by nothing in the model"
    if end.state == "continuous":
        return "runs on into another piece"
    if end.state == "welded":
        return f"is welded straight to {supports}"
    how = f"{len(end.path)} part(s) that form no chain of laps" if end.path else "a lap that no rule fits"
    return f"is joined{f' to {supports}' * bool(supports)} by {how}"
