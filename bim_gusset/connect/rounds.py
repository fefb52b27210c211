"""Links of tubes and rods, which have no flat face."""

from collections.abc import Iterator
from math import pi, sqrt

import numpy as np
import shapely

from bim_gusset.common.arrays import Floats, Ints
from bim_gusset.connect.gaps import CONTACT
from bim_gusset.connect.plies import Link, Ply, PlyTable
from bim_gusset.geometry.figure import clipped, merged
from bim_gusset.geometry.segments import dots

_TURN = np.linspace(0, 2 * pi, 32, endpoint=False)
_RING = np.column_stack([np.zeros_like(_TURN), np.cos(_TURN), np.sin(_TURN)])
_PAIRS_AT_ONCE = 2000
_ALONG = 0.1
"""The sine of the angle within which a bar runs along a ply."""


def round_links(table: PlyTable, i: Ints, j: Ints) -> Iterator[Link]:
    """Between these pairs of plies, in their order. At least one of each is not flat."""
    bars, others = np.where(table.flat[i], j, i), np.where(table.flat[i], i, j)
    steep = table.flat[others] & (np.abs(dots(table.axes[bars, 0], table.axes[others, 1])) >= _ALONG)
    lots = np.split(np.flatnonzero(steep), range(_PAIRS_AT_ONCE, steep.sum(), _PAIRS_AT_ONCE))
    through = (link for lot in lots for link in _through(table, bars[lot], others[lot]))
    for first, second, is_steep in zip(bars.tolist(), others.tolist(), steep.tolist(), strict=True):
        bar, other = table.plies[first], table.plies[second]
        if is_steep:
            link = next(through)
        else:
            link = (
                _along(bar, other) if other.flat else _on_round(*sorted((bar, other), key=lambda ply: ply.part.depth))
            )
        if link:
            yield link


def _along(bar: Ply, ply: Ply) -> Link | None:
    """The ply stands on the bar, is slotted into it, lies against it, or begins at its tip."""
    placed, r, length = bar.frame.seen_from(ply.frame), bar.part.depth / 2, bar.part.length
    x0, z0, x1, z1 = ply.outline.bounds
    middle = min(max(float((np.array([x0 + x1, 0.0, z0 + z1]) / 2 - placed.origin) @ placed.x), 0.0), length)
    off = max(abs(float(placed.origin[1] + middle * placed.x[1])) - ply.t / 2, 0.0)
    if off > r + CONTACT:
        return None
    half, (du, dv) = sqrt(max(r**2 - off**2, 0.0)), placed.x[::2].tolist()
    into = np.array([[du, -dv], [dv, du]])
    area = ply.outline.solid.mapped(into, -placed.origin[::2] @ into).polygon
    inner = sqrt(max((r - bar.t) ** 2 - off**2, 0.0)) if bar.role == "tube" else 0.0
    runs, points = [], []
    for sense in (1, -1) if half else (1,):
        low, high = sorted((sense * (inner - CONTACT), sense * (half + CONTACT)))
        pieces = shapely.get_parts(clipped(area, (0.0, low, length, high)))
        for start, end in merged(
            [(u0, u1) for u0, _, u1, _ in shapely.bounds(pieces).tolist() if u1 - u0 > 2 * CONTACT]
        ):
            runs.append(end - start)
            points += [(start, sense * half), (end, sense * half)]
    if not runs:
        tips = (np.array([(x, -half), (x, half)]) for x in (0.0, length) if not off)
        tip = next((each for each in tips if shapely.dwithin(area, shapely.points(each), CONTACT).all()), None)
        if tip is None:
            return None
        return Link("seam", bar, ply, ply.world(tip @ into.T + placed.origin[::2]), length=2 * r, manner="butt")
    world = ply.world(np.array(points) @ into.T + placed.origin[::2])
    slotted = bar.role == "tube" and off < r - bar.t and area.intersects(shapely.linestrings([(0, 0), (length, 0)]))
    if slotted:
        return Link("seam", bar, ply, world, length=round(sum(runs), 1), manner="slot")
    return Link("seam", ply, bar, world, length=round(max(runs), 1), manner="tee")


def _through(table: PlyTable, bars: Ints, plies: Ints) -> Iterator[Link | None]:
    """Each bar ends on its ply, or passes it."""
    parts = [table.plies[n].part for n in bars.tolist()]
    r, length = np.array([(part.depth / 2, part.length) for part in parts]).T
    origin, axes = table.seen_from(bars, plies)
    ring, slope = (_RING * r[:, None, None]) @ axes + origin[:, None], axes[:, 0, 1]
    x, half = -ring[..., 1] / slope[:, None], table.t[plies] / 2 / np.abs(slope)
    reach = half + CONTACT / np.abs(slope)
    points, areas = (ring + x[..., None] * axes[:, :1])[..., ::2], table.areas[plies]
    touching = (x > -reach[:, None]) & (x < (length + reach)[:, None])
    # Asking whether a point is inside is much the quicker, and settles most.
    n, k = np.nonzero(touching & ~shapely.contains_xy(areas[:, None], points[..., 0], points[..., 1]))
    touching[n, k] = shapely.dwithin(areas[n], shapely.points(points[n, k]), CONTACT)
    middle, along = points.mean(axis=1), x.mean(axis=1)
    passing, inside = (half + 1 < along) & (along < length - half - 1), shapely.contains_xy(areas, middle)
    for number, count in enumerate(touching.sum(axis=1).tolist()):
        bar, ply, passes = table.plies[bars[number]], table.plies[plies[number]], passing[number]
        if count < 2:
            yield None
        elif passes and bar.role == "rod" and inside[number]:
            yield Link("anchor", bar, ply, ply.world(middle[number : number + 1]))
        else:
            world, around = ply.world(points[number, touching[number]]), pi * bar.part.depth * (count / len(_RING))
            a, b = (ply, bar) if passes else (bar, ply)
            yield Link("seam", a, b, world, length=round(around, 1), manner="slot" if passes else "tee")


def _on_round(small: Ply, large: Ply) -> Link | None:
    placed, r = small.frame.seen_from(large.frame), small.part.depth / 2
    ring, across = placed.world(_RING * r), placed.x[1:]
    in_line = across @ across < _ALONG**2
    if in_line:
        x = np.full(len(ring), float((np.array([large.part.length / 2, 0, 0]) - placed.origin) @ placed.x))
    else:
        x = -(ring[:, 1:] @ across) / (across @ across)
    points: Floats = ring + x.clip(0.0, small.part.length)[:, None] * placed.x
    radii = np.hypot(points[:, 1], points[:, 2])
    touching = (radii < large.part.depth / 2 + CONTACT) & (
        np.abs(points[:, 0] - large.part.length / 2) < large.part.length / 2 + CONTACT
    )
    if in_line and large.role == "tube":
        touching &= radii > large.part.depth / 2 - large.t - 3 * CONTACT
    if not touching.any():
        return None
    around = round(2 * pi * r * float(touching.mean()), 1)
    return Link(
        "seam", small, large, large.frame.world(points[touching]), length=around, manner="butt" if in_line else "tee"
    )
