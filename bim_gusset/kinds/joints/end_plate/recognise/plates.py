"""Measures a bolted plate."""

from dataclasses import dataclass
from typing import Any

from bim_gusset.connect.plies import Ply
from bim_gusset.geometry.figure import Span, span_at
from bim_gusset.geometry.frame import Frame
from bim_gusset.geometry.parts import Part
from bim_gusset.kinds.joints.end_plate.recognise.pattern import Bolting
from bim_gusset.kinds.joints.end_plate.recognise.slices import OFF_CENTRE, Uncovered, tenth


@dataclass(frozen=True, eq=False)
class Piece:
    """The fields of a record in `parts`, but for its steel, which is that of these parts of the model."""

    values: dict[str, Any]
    parts: tuple[Part, ...]


def measure_plate(ply: Ply, view: Frame, bolting: Bolting, within: Span = (-1e9, 1e9)) -> Piece:
    """The rectangle, symmetric about the web, that the plate's outline holds but for trimmed corners.

    Of a long flange only the part `within` two values of z is taken.
    """
    outline = ply.outline_in(view, (1, 2)).solid
    left, bottom, right, top = outline.bounds
    low, high = max(bottom, within[0]), min(top, within[1])
    widths = [span_at(outline.along_u(low + share * (high - low)), 0.0) for share in (0.15, 0.5, 0.85)]
    b = min(2 * min(-span[0], span[1]) if span else 0.0 for span in widths)
    if b < 2 * OFF_CENTRE:
        raise Uncovered("The plate does not lie across the beam's web.")
    heights = [span_at(outline.along_v(side * b / 4), (low + high) / 2) or (low, high) for side in (-1, 1)]
    low, high = max(low, *(span[0] for span in heights)), min(high, *(span[1] for span in heights))
    values: dict[str, Any] = {"b": tenth(b), "h": tenth(high - low), "t": ply.t, "top": tenth(-high)}
    # Of a plate that is no rectangle, only the outline itself shows how near its bolts come to an edge.
    if bolting.positions and ply.outline.solid.area < 0.98 * (right - left) * (top - bottom):
        edges = [pattern.nearest for pattern in bolting.patterns if pattern.ply is ply]
        values["least_edge"] = min(edges[0]) or None if edges else None
    return Piece(values, (ply.part,))
