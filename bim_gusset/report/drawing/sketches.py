"""A dimensioned view as SVG."""

from itertools import chain
from operator import attrgetter

from bim_gusset.report.drawing.dimensions import Line, dimensions_svg
from bim_gusset.report.drawing.svg import INK, document
from bim_gusset.results import Point2, Sketch

_WIDTH, _HEIGHT, _MORE_FOR_A_DIMENSION = 330.0, 260.0, 14.0
_SECTION_HEIGHT, _LARGEST_SCALE, _LEAST_SIZE = 165.0, 0.55, 160.0
_PAINT = {
    "support": "fill='#eef0f3' stroke='#8a95a3'",
    "plate": "fill='#f5deb0' stroke='#7a5a1c'",
    "member": f"fill='#c5d6e8' fill-opacity='.85' stroke='{INK}'",
    "bolt": f"fill='#5b6675' stroke='{INK}'",
    "yielded": "fill='#d9412b' stroke='#6b150a'",
    "hole": f"fill='#fff' stroke='{INK}'",
    "hidden": "fill='none' stroke='#4a5563' stroke-dasharray='4 2.5'",
    "axis": "fill='none' stroke='#66717f' stroke-width='.5' stroke-dasharray='10 2 1.5 2'",
}


View = tuple[tuple[tuple[str, tuple[Point2, ...]], ...], tuple[tuple[str, Point2, Point2, float], ...]]
"""A sketch's outlines and dimensions as plain tuples, which are quick to compare and to send."""
_OUTLINE, _DIMENSION = attrgetter("role", "points"), attrgetter("label", "start", "end", "offset")


def view_of(sketch: Sketch) -> View:
    return tuple(map(_OUTLINE, sketch.outlines)), tuple(map(_DIMENSION, sketch.dimensions))


def view_svg(view: View) -> str:
    """Scaled to fit, with lettering of one size. Empty if it has nothing to show."""
    outlines, dimensions = [outline for outline in view[0] if outline[1]], view[1]
    points = [*chain.from_iterable([ring for _, ring in outlines]), *[p for each in dimensions for p in each[1:3]]]
    if not points:
        return ""
    xs, ys = zip(*points, strict=True)
    left, right, low, high = min(xs), max(xs), min(ys), max(ys)
    height = _HEIGHT + _MORE_FOR_A_DIMENSION * min(max(len(dimensions) - 4, 0), 10)
    reach = max([abs(each[3]) for each in dimensions], default=0.0)
    wide, tall = max(right - left, 1e-6), max(high - low, 2 * reach, 1e-6)
    # A section or a small part would otherwise dwarf the elevation beside it.
    if len(dimensions) < 4 and all(role != "support" for role, _ in outlines):
        height = _SECTION_HEIGHT
    scale = min(_WIDTH / wide, height / tall, max(_LARGEST_SCALE, _LEAST_SIZE / max(wide, tall)))

    paths = []
    for role, ring in outlines:
        course = " ".join([f"{(x - left) * scale:.1f} {(high - y) * scale:.1f}" for x, y in ring])
        is_open = role == "axis" or (role in ("support", "hidden") and ring[0] != ring[-1])
        paint = _PAINT[role].replace("#eef0f3", "none") if is_open else _PAINT[role]
        paths.append(f"<path d='M{course}{'' if is_open else 'Z'}' {paint}/>")
    lines = [
        Line.between(
            label, (x0 - left) * scale, (high - y0) * scale, (x1 - left) * scale, (high - y1) * scale, d * scale
        )
        for label, (x0, y0), (x1, y1), d in dimensions
    ]
    markup, boxes = dimensions_svg(lines)
    lefts, tops, rights, bottoms = zip((0.0, 0.0, (right - left) * scale, (high - low) * scale), *boxes, strict=True)
    box = min(lefts), min(tops), max(rights), max(bottoms)
    return document(box, f"<g stroke-width='.8'>{''.join(paths)}</g>{markup}")
