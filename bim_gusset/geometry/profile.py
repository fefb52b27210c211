"""Tells what section a slice is, and measures it."""

import numpy as np

from bim_gusset.common.arrays import Floats
from bim_gusset.geometry.figure import Figure, Span, circle_diameter
from bim_gusset.model.sections import (
    Section,
    SectionShape,
    box_section,
    flat_section,
    i_section,
    round_section,
    tube_section,
)

QUARTER_TURN = np.array([[0.0, -1.0], [1.0, 0.0]])
"""Maps (y, z) to the axes y' = z, z' = -y."""

_FORMULA_AGREES = 0.02
"""The share by which a slice's area may differ from its ideal shape's, since arcs are drawn as polygons."""


def measure_section(figure: Figure) -> tuple[Section, bool]:
    """The section of a slice centred on its centroid, and whether it is seen after a quarter turn."""
    if len(figure.outers) == 1:
        if not figure.holes and (solid := _solid(figure)):
            return solid
        measure, (b, h) = _hollow if figure.holes else _open, _size(figure)
        for turned in (False, True) if h >= b - 0.01 else (True, False):
            if section := measure(figure.mapped(QUARTER_TURN, np.zeros(2)) if turned else figure):
                return section, turned
    return _as_drawn(figure, "other"), False


def _size(figure: Figure) -> tuple[float, float]:
    y0, z0, y1, z1 = figure.bounds
    return round(y1 - y0, 2), round(z1 - z0, 2)


def _widths(spans: list[Span]) -> list[float]:
    return [round(end - start, 2) for start, end in spans]


def _as_drawn(figure: Figure, shape: SectionShape, tw: float = 0.0, tf: float = 0.0, r: float = 0.0) -> Section:
    b, h = _size(figure)
    Iy, Iz = figure.second_moments()
    Wy, Wz = figure.plastic_moduli() if shape in ("I", "box", "U") else (0.0, 0.0)
    values = {"A": figure.area, "Iy": Iy, "Iz": Iz, "Wpl_y": Wy, "Wpl_z": Wz if shape != "U" else 0.0}
    return Section.model_validate(
        {"shape": shape, "h": h, "b": b, "tw": tw, "tf": tf, "r": r} | {k: float(f"{v:.6g}") for k, v in values.items()}
    )


def _ideal_or_drawn(ideal: Section, figure: Figure) -> Section:
    Iy, Iz = figure.second_moments()
    pairs = ((figure.area, ideal.A), (Iy, ideal.Iy), (Iz, ideal.Iz))
    if all(abs(drawn / value - 1) < _FORMULA_AGREES for drawn, value in pairs):
        return ideal
    return _as_drawn(figure, ideal.shape, ideal.tw, ideal.tf, ideal.r)


def _corner_radius(ring: Floats) -> float:
    """How far short of the corner the flat of the top side stops."""
    ys, zs = ring.T.tolist()
    level = max(zs) - 0.02
    top = [y for y, z in zip(ys, zs, strict=True) if z > level]
    return round(float((max(ys) - min(ys)) - (max(top) - min(top))) / 2, 2)


def _hollow(figure: Figure) -> Section | None:
    if len(figure.holes) != 1:
        return None
    outer, inner = figure.outers[0], figure.holes[0]
    if (outside := circle_diameter(outer)) and (inside := circle_diameter(inner)):
        return tube_section(round(outside, 2), round((outside - inside) / 2, 2))
    b, h = _size(figure)
    sides, caps = _widths(figure.along_u(0.0)), _widths(figure.along_v(0.0))
    void = Figure((inner[::-1],))
    void_b, void_h = _size(void)
    if len(sides) != 2 or len(caps) != 2 or void.area < 0.88 * void_b * void_h:
        return None
    return _ideal_or_drawn(
        box_section(h, b, min(sides), min(caps), _corner_radius(outer), _corner_radius(inner)), figure
    )


def _solid(figure: Figure) -> tuple[Section, bool] | None:
    b, h = _size(figure)
    turned = h < b - 0.01
    if d := circle_diameter(figure.outers[0]):
        return round_section(round(d, 2)), turned
    return (flat_section(b, h) if turned else flat_section(h, b), turned) if figure.area > 0.97 * b * h else None


def _open(figure: Figure) -> Section | None:
    """An I, U, T or L with its web along z."""
    y0, z0, y1, z1 = figure.bounds
    b, h = _size(figure)
    webs = figure.along_u((z0 + z1) / 2)
    if len(webs) != 1 or (tw := _widths(webs)[0]) > 0.4 * b:
        return None
    left, right = webs[0][0] - y0, y1 - webs[0][1]
    centred, at_edge = abs(left - right) < 0.5 + 0.005 * b, min(left, right) < 0.5
    # Two thirds along an outstand lies clear of the root fillet.
    flanges = figure.along_v(y1 - right / 3 if right > left else y0 + left / 3)
    thicknesses = _widths(flanges)
    if not flanges or max(thicknesses) > 0.4 * h or not all(a < z0 + 0.5 or e > z1 - 0.5 for a, e in flanges):
        return None
    tf = min(thicknesses)
    symmetric = len(flanges) == 2 and abs(z0 + z1) < 0.5 + 0.002 * h
    if symmetric and centred:
        straight = [z for y, z in figure.outers[0].tolist() if abs(y - webs[0][1]) < 0.02]
        r = max(round((h - 2 * tf - (max(straight) - min(straight))) / 2, 2), 0.0) if len(straight) > 1 else 0.0
        return _ideal_or_drawn(i_section(h, b, tw, tf, r, making="unknown"), figure)
    if symmetric and at_edge:
        return _as_drawn(figure, "U", tw, tf)
    if centred and all(max(_widths(figure.along_u(z)), default=0.0) > 2 * tw for z in (z0 + 0.3, z1 - 0.3)):
        # An I with unequal flanges. It has no record of its own, but its web must lie along z like any other's.
        return _as_drawn(figure, "other", tw, max(thicknesses))
    if len(flanges) == 1 and (centred or at_edge):
        return _as_drawn(figure, "T" if centred else "L", tw, tf)
    return None
