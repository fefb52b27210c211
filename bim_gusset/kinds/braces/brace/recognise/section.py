"""The bar of a found brace as numbers: its section as it lies, its twin and packs, and what weakens it."""

from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from bim_gusset.common.arrays import Floats
from bim_gusset.connect.graph import Graph
from bim_gusset.geometry.figure import Figure
from bim_gusset.geometry.frame import Frame
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.braces.brace.detail import Pair
from bim_gusset.kinds.braces.brace.recognise.bars import Piece
from bim_gusset.kinds.braces.brace.recognise.measuring import mm, weakest_lap
from bim_gusset.kinds.braces.brace.recognise.tracing import is_rod
from bim_gusset.kinds.braces.brace.shape import OPEN, principal
from bim_gusset.model.sections import Section, round_section

_ROUND_HEEL = 0.4
"""In thicknesses: how far the heel of a bent angle falls short of a sharp corner."""
_WIDEST_GAP = 80.0
"""In mm. Bars further apart would need battens that are designed."""


def is_turned(bar: Part, normal: Floats) -> bool:
    """Plates with this normal lie parallel to the section's b."""
    return bar.section.shape not in ("tube", "round") and abs(float(bar.frame.z @ normal)) > 0.7071


def section_fields(bar: Part, swapped: bool) -> dict[str, Any]:
    """`section`, `centroid`, `I_min` and `lipped`. An angle is `swapped` so that its h is the held leg."""
    if is_rod(bar):
        return {"section": round_section(bar.section.h, bar.section.name)}
    return dict(_measured(bar.section, bar.form.figure, swapped))


@lru_cache(maxsize=256)
def _measured(section: Section, figure: Figure, swapped: bool) -> dict[str, Any]:
    if section.shape not in OPEN:
        return {"section": section}
    y0, z0, y1, z1 = figure.bounds
    # The back is the nearer face.
    centroid = (round(min(-y0, y1), 2), round(min(-z0, z1), 2))
    fields: dict[str, Any] = {"section": section, "centroid": centroid, "lipped": _has_lips(figure, section.shape)}
    if section.shape == "L":
        I_y, I_z = figure.second_moments()
        diagonal = figure.mapped(np.array([[1.0, 1.0], [-1.0, 1.0]]) / np.sqrt(2), np.zeros(2)).second_moments()
        fields["I_min"] = float(f"{principal(I_y, I_z, (diagonal[0] - diagonal[1]) / 2)[1] * section.Iy / I_y:.5g}")
        heel = shapely.Point(y0 if -y0 < y1 else y1, z0 if -z0 < z1 else z1)
        if figure.polygon.distance(heel) > _ROUND_HEEL * section.tw:
            fields["section"] = section = section.model_copy(update={"making": "cold_formed"})
        if swapped:
            fields |= {"section": section.turned(), "centroid": centroid[::-1]}
    return fields


def _has_lips(figure: Figure, shape: str) -> bool:
    """A flange or leg has more steel at its toe than at its middle."""
    y0, z0, y1, z1 = figure.bounds
    ways = [(figure.along_v, y0, y1)] * (shape != "T") + [(figure.along_u, z0, z1)] * (shape == "L")
    for cut, low, high in ways:
        first, middle, last = (sum(b - a for a, b in cut(at)) for at in (low + 0.5, (low + high) / 2, high - 0.5))
        if min(first, last) > 1.5 * middle:
            return True
    return False


def pair_of(graph: Graph, pieces: tuple[Piece, ...], view: Frame) -> Pair | None:
    """`view` has its y normal to the plates."""
    bars = pieces[0].bars
    if len(bars) < 2:
        return None
    first, second = sorted((_figure_in(bar, view) for bar in bars), key=lambda each: each.area_and_centroid[1][0])
    (y_1, z_1), (y_2, z_2) = (each.area_and_centroid[1].tolist() for each in (first, second))
    gap, depth = second.bounds[0] - first.bounds[2], first.bounds[3] - first.bounds[1]
    backs_face = (
        first.bounds[2] - y_1 < y_1 - first.bounds[0] + 0.5 and y_2 - second.bounds[0] < second.bounds[2] - y_2 + 0.5
    )
    lower, upper = sorted((first, second), key=lambda each: each.bounds[1])
    across = upper.bounds[1] - lower.bounds[3]
    if not (backs_face and are_equal(bars)) or not -depth / 4 < gap < _WIDEST_GAP:
        return Pair(arrangement="apart", gap=mm(max(gap, 0.0)))
    packs = [_packs(graph, piece) for piece in pieces]
    fields = {"gap": mm(max(gap, 0.0)), "packs": sum(each[0] for each in packs)}
    fields["spacing"] = mm(max(each[1] for each in packs)) if fields["packs"] else None  # type: ignore[assignment]
    if abs(z_1 - z_2) < 2 and abs(first.bounds[1] - second.bounds[1]) < 2:
        return Pair.model_validate(fields | {"arrangement": "back_to_back"})
    heels_face = abs(z_1 - z_2) - across < depth - 1 and across > -depth / 4
    if bars[0].section.shape == "L" and heels_face:
        star = {"arrangement": "star", "gap_across": mm(across), "crossed": all(each[2] for each in packs)}
        return Pair.model_validate(fields | star)
    return Pair(arrangement="apart", gap=mm(max(gap, 0.0)))


def are_equal(bars: tuple[Part, ...]) -> bool:
    return max(bar.section.A for bar in bars) < 1.03 * min(bar.section.A for bar in bars)


def _figure_in(bar: Part, view: Frame) -> Figure:
    placed = bar.frame.seen_from(view)
    origin = placed.origin - placed.origin[0] / placed.x[0] * placed.x
    return bar.form.figure.mapped(placed.axes[1:, 1:], origin[1:])


def _packs(graph: Graph, piece: Piece) -> tuple[int, float, bool]:
    """Their number, the longest bay, and whether they lie in both planes."""
    (first, second), line = piece.bars, piece.ends[0].line
    laps = [weakest_lap(end.routes[0].levels[0]).x if end.routes else (0.0, 0.0) for end in piece.ends]
    joints: dict[float, Floats] = {}
    for link in graph.links[first]:
        part = link.other(first).part
        if link.kind == "lap" and graph.roles[part] == "fitting" and graph.between(part, second):
            joints[round(float(line.x_of(link.centre)), -1)] = link.a.normal
    for stack in graph.stacks[first]:
        x = float(line.x_of(stack.point))
        if any(ply.part is second for ply in stack.plies) and all(abs(x - each) > first.depth for each in joints):
            joints[x] = stack.axis
    inner = sorted(x for x in joints if laps[0][1] < x < piece.length - laps[1][1])
    places = [sum(laps[0]) / 2, *inner, piece.length - sum(laps[1]) / 2]
    crossed = any(abs(joints[x] @ joints[inner[0]]) < 0.5 for x in inner)
    return len(inner), max(b - a for a, b in pairwise(places)), crossed
