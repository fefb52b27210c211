"""Dimensioned views of a diagonal's end, from the measured geometry."""

from functools import lru_cache
from math import copysign

from bim_gusset.geometry.figure import Figure, Span
from bim_gusset.kinds.braces.ends.attachments import SeenPlate
from bim_gusset.kinds.braces.ends.measured import MeasuredEnd
from bim_gusset.kinds.braces.ends.sites import Site
from bim_gusset.kinds.common.sketching import circle, dimension, outline, rectangle
from bim_gusset.results import Dimension, Outline, Sketch

_Bar = tuple[str, float, float, float, float]
"""A plate in section: its role, least y and z, greatest y and z."""


def sketch_end(site: Site, measured: MeasuredEnd | None) -> tuple[Sketch, Sketch]:
    """The elevation in the truss plane, and the section through the lap."""
    name = f"End {'AB'[site.end.side]}"
    return _elevation(site, measured, f"{name}, elevation"), _section(site, measured, f"{name}, section")


def _elevation(site: Site, measured: MeasuredEnd | None, title: str) -> Sketch:
    end = site.end
    _, z0, _, z1 = end.figure.bounds
    rings = [plate.outline.outers[0].tolist() for plate in site.all_plates]
    points = [point for ring in rings for point in ring]
    xs, zs = zip(*points, strict=True)
    x_min, x_max, z_min, z_max = min(xs), max(xs), min(zs), max(zs)
    x_cut = min(max(end.lap, measured.x_section if measured else 0.0, x_max) + 0.6 * (z1 - z0), end.member.length)
    outlines = _support(site, points)
    outlines += [outline("plate", ring) for ring in reversed(rings)]
    outlines.append(rectangle("member", 0.0, z0, x_cut, z1))
    x_node = -site.support.to_node if site.support else x_min
    outlines.append(outline("axis", [(x_node, 0.0), (x_cut, 0.0)]))
    if measured is None:
        return Sketch(title=title, outlines=tuple(outlines))

    if measured.kind == "K2":
        outlines.append(rectangle("hidden", measured.x_section, z0, x_cut, z1))
    if measured.kind != "K1":
        outlines.append(outline("hidden", rings[0]))
    if bolts := measured.bolts:
        outlines += [circle("bolt", x, z, bolts.diameter or bolts.hole or 0.0) for x, z in bolts.positions]
    step = 0.11 * max(x_max - x_min, z_max - z_min)
    above, below = z_max + step, z_min - step
    offsets = {"L1": above, "Ls": below, "g": below if measured.kind == "K2" else below - step, "a": below - step}
    dimensions = [
        dimension(symbol, (start, 0.0), (stop, 0.0), offsets[symbol])
        for symbol, (start, stop) in measured.marks.items()
        if stop - start > 0.5
    ]
    return Sketch(title=title, outlines=tuple(outlines), dimensions=(*dimensions, *_clearance(measured, z1)))


def _clearance(measured: MeasuredEnd, half: float) -> list[Dimension]:
    """K1's a, from the nearer corner of the pocket square to the chord."""
    support = measured.site.support
    if measured.kind != "K1" or support is None:
        return []
    (n_x, n_z), a = support.normal, measured.values["a"]
    x, z = measured.x_tip - measured.values["g"], -copysign(half, n_z or 1.0)
    return [dimension("a", (x - a * n_x, z - a * n_z), (x, z), 0.0)]


def _support(site: Site, points: list[list[float]]) -> list[Outline]:
    support = site.support
    if support is None:
        return []
    (n_x, n_z), to_node = support.normal, support.to_node
    _, d0, _, d1 = support.section_in_view.bounds
    stations = [0.0, *[z * n_x - (x + to_node) * n_z for x, z in points]]
    s0, s1 = min(stations) - 0.3 * (d1 - d0), max(stations) + 0.3 * (d1 - d0)

    def placed(*corners: tuple[float, float]) -> list[tuple[float, float]]:
        return [(d * n_x - s * n_z - to_node, d * n_z + s * n_x) for s, d in corners]

    ring = placed((s0, d0), (s1, d0), (s1, d1), (s0, d1), (s0, d0))
    return [outline("support", ring), outline("axis", placed((s0, 0.0), (s1, 0.0)))]


def _section(site: Site, measured: MeasuredEnd | None, title: str) -> Sketch:
    end = site.end
    y0, z0, y1, z1 = end.figure.bounds
    margin = 0.25 * max(y1 - y0, z1 - z0)
    bars = []
    for plate in site.all_plates:
        spans = plate.outline.solid.along_v(max(end.lap / 2, 0.1)) if plate in end.plates else []
        left, right = _faces(plate)
        for low, high in spans or [plate.outline.bounds[1::2]]:
            bottom, top = max(round(low, 6), z0 - 2 * margin), min(round(high, 6), z1 + 2 * margin)
            bars.append(("plate" if spans else "hidden", left, bottom, right, top))
    thinnest = min(measured.gussets if measured else end.plates, key=lambda plate: plate.t)
    return _drawn_section(title, end.figure, tuple(bars), _faces(thinnest), margin)


def _faces(plate: SeenPlate) -> Span:
    """Their y, without the noise by which equal ends differ."""
    y = round(plate.y, 6)
    return y - plate.t / 2, y + plate.t / 2


@lru_cache(maxsize=1024)
def _drawn_section(title: str, section: Figure, bars: tuple[_Bar, ...], t1: Span, margin: float) -> Sketch:
    """Ends that differ only in their lengths share it."""
    y0, z0, y1, z1 = section.bounds
    plates = [rectangle(role, left, low, right, high) for role, left, low, right, high in bars if high > low]
    dimensions = (
        dimension("h", (y0, z0), (y0, z1), y0 - min(y0, *(bar[1] for bar in bars)) + margin),
        dimension("b", (y0, z0), (y1, z0), -2.6 * margin),
        dimension("t1", (t1[0], z1), (t1[1], z1), 2.6 * margin),
    )
    return Sketch(title=title, outlines=(*_cut_through(section), *plates), dimensions=dimensions)


@lru_cache(maxsize=256)
def _cut_through(section: Figure) -> tuple[Outline, ...]:
    return (*(outline("member", ring) for ring in section.outers), *(outline("hole", ring) for ring in section.holes))
