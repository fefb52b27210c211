"""Finds the laps and seams between flat plies, for all pairs at once."""

from collections import defaultdict
from collections.abc import Collection
from functools import partial
from itertools import pairwise
from math import dist
from typing import Any

import numpy as np
import shapely

from bim_gusset.common.arrays import Bools, Floats, Ints, equal_pairs
from bim_gusset.connect.boxes import near_pairs
from bim_gusset.connect.gaps import BOLTED_AIR, CONTACT, LAP_AIR, PARALLEL
from bim_gusset.connect.plies import Link, Ply, PlyTable
from bim_gusset.connect.rounds import round_links
from bim_gusset.geometry.figure import Figure, clipped, merged
from bim_gusset.geometry.segments import distinct, dots

_NOISE = 0.03
"""Added to each limit, so that a gap drawn at exactly that size does not depend on how the file rounds."""
_LEAST_SEAM = 8.5
_LEAST_LAP = 4.3
"""An overlap that is narrower on average, in mm, is an edge that was drawn a little too long."""
_FAR = 1e8
_PAIRS_AT_ONCE = 4000


def find_links(table: PlyTable, bolted: Collection[tuple[int, int]]) -> list[Link]:
    """`bolted` are the numbers of plies that follow each other on a bolt, the lower first."""
    boxes, count = table.boxes, max(len(table.plies), 1)
    i, j = near_pairs(boxes, boxes, LAP_AIR + _NOISE)
    keys = np.array([a * count + b for a, b in bolted], np.intp)
    i, j = np.divmod(distinct(np.concatenate([i * count + j, keys])), count)
    i, j = (each[table.owner[i] != table.owner[j]] for each in (i, j))
    flat = table.flat[i] & table.flat[j]
    parallel = flat & (1 - dots(table.axes[i, 1], table.axes[j, 1]) ** 2 < PARALLEL**2)
    air = np.where(_among(i * count + j, keys), BOLTED_AIR, LAP_AIR) + _NOISE
    links = [link for lot in _lots(parallel) for link in _in_parallel(table, i[lot], j[lot], air[lot])]
    laps = _without_sandwiches(table, [link for link in links if link.kind == "lap"])

    # Beside a lap, the heel of an angle or the web behind a flange touches too. That is no second joint.
    lapped = _pairs_of_parts(table, [link for link in laps if link.gap <= CONTACT + _NOISE])
    across = flat & ~parallel & ~_among(_pair_keys(table, i, j), lapped)
    tees = [link for lot in _lots(across) for link in _across(table, i[lot], j[lot])]
    standing = {(link.a, link.b.part) for link in tees if link.manner == "tee"}
    seams = [link for link in links if link.kind == "seam"]
    butts = [
        link
        for link, is_lapped in zip(seams, _among(_pairs_of_parts(table, seams), lapped).tolist(), strict=True)
        if not is_lapped and (link.a, link.b.part) not in standing and (link.b, link.a.part) not in standing
    ]
    return [*laps, *tees, *butts, *round_links(table, i[~flat], j[~flat])]


def _lots(chosen: Bools) -> list[Ints]:
    """The chosen numbers, as many at a time as keeps the areas that are made for them small in memory."""
    numbers = np.flatnonzero(chosen)
    return [numbers[start : start + _PAIRS_AT_ONCE] for start in range(0, len(numbers), _PAIRS_AT_ONCE)]


def _among(keys: Ints, others: Ints) -> Bools:
    """As `np.isin`, which would import `numpy.ma`."""
    ordered = np.sort(others)
    return np.searchsorted(ordered, keys) < np.searchsorted(ordered, keys, "right")


def _pair_keys(table: PlyTable, i: Ints, j: Ints) -> Ints:
    """One number for the two parts that each two plies belong to."""
    a, b = table.owner[i], table.owner[j]
    return np.asarray(np.minimum(a, b) * len(table.plies) + np.maximum(a, b))


def _pairs_of_parts(table: PlyTable, links: list[Link]) -> Ints:
    return _pair_keys(table, table.numbers_of(link.a for link in links), table.numbers_of(link.b for link in links))


def _mapped(areas: Any, matrices: Floats, shifts: Floats) -> Any:
    """Each point p of each area moved to p @ matrix + shift."""
    points, which = shapely.get_coordinates(areas, return_index=True)
    return shapely.set_coordinates(areas.copy(), np.einsum("ni,nij->nj", points, matrices[which]) + shifts[which])


def _in_parallel(table: PlyTable, i: Ints, j: Ints, air: Floats) -> list[Link]:
    # All is measured in the plane of the smaller ply, so that the order of the parts does not count.
    swap = shapely.area(table.areas[i]) > 1.0001 * shapely.area(table.areas[j])
    i, j = np.where(swap, j, i), np.where(swap, i, j)
    shift, turned = table.seen_from(j, i)
    own, other = table.areas[i], _mapped(table.areas[j], turned[:, ::2, ::2], shift[:, ::2])
    common = shapely.intersection(own, other)
    area = shapely.area(common)
    laps = 2 * area > _LEAST_LAP * shapely.length(common)
    edgewise = ~laps
    edgewise[~laps] = shapely.dwithin(own[~laps], other[~laps], CONTACT + _NOISE)
    common[edgewise] = shapely.intersection(
        own[edgewise], shapely.buffer(other[edgewise], CONTACT + 2 * _NOISE, join_style="mitre", mitre_limit=2.0)
    )
    found = np.flatnonzero((laps | edgewise) & (shapely.area(common) > 0))
    # The gap is taken in the middle of the contact, since a long ply may be slightly inclined.
    middle, normal = shapely.get_coordinates(shapely.centroid(common[found])), turned[found, 1]
    level = shift[found, 1] - dots(middle - shift[found][:, ::2], normal[:, ::2]) / normal[:, 1]
    gaps = np.abs(level) - (table.t[i] + table.t[j])[found] / 2
    flat, which = shapely.get_coordinates(common[found], return_index=True)
    world = np.einsum("ni,nij->nj", flat, table.axes[i[found]][which][:, ::2]) + table.origin[i[found]][which]
    starts = np.searchsorted(which, np.arange(len(found) + 1)).tolist()
    common, laps = common[found], laps[found]
    mixed = laps & (shapely.get_type_id(common) == shapely.GeometryType.GEOMETRYCOLLECTION)
    common[mixed] = [Figure.of(each).polygon for each in common[mixed]]
    columns = (i[found], j[found], laps, gaps, air[found], common, shapely.length(common) / 2 - CONTACT)
    links = []
    for n, (first, second, is_lap, gap, most, overlap, length) in enumerate(
        zip(*(column.tolist() for column in columns), strict=True)
    ):
        a, b = table.plies[first], table.plies[second]
        if is_lap and gap <= most:
            links.append(Link("lap", a, b, world[starts[n] : starts[n + 1] - 1], round(gap, 2) + 0.0, overlap))
        elif not is_lap and gap < -0.5 and length > _LEAST_SEAM + CONTACT:
            points = world[starts[n] : starts[n + 1]].tolist()
            far = max(points, key=partial(dist, points[0]))
            other_end = max(points, key=partial(dist, far))
            span = round(min(length + CONTACT, dist(far, other_end)), 1)
            links.append(Link("seam", a, b, np.array([far, other_end]), length=span, manner="butt"))
    return links


def _without_sandwiches(table: PlyTable, laps: list[Link]) -> list[Link]:
    """Two plies do not lap across a third that fills the gap between them."""
    beside: dict[Ply, dict[Ply, int]] = defaultdict(dict)
    for n, lap in enumerate(laps):
        beside[lap.a][lap.b] = beside[lap.b][lap.a] = n
    threes = [
        (n, beside[lap.a][ply], table.numbers[ply])
        for n, lap in enumerate(laps)
        for ply in beside[lap.a].keys() & beside[lap.b].keys()
    ]
    if not threes:
        return laps
    outer, inner, third = np.array(threes).T
    a, b = table.numbers_of(lap.a for lap in laps), table.numbers_of(lap.b for lap in laps)
    centre, normal = np.array([laps[n].centre for n in outer.tolist()]), table.axes[third, 1]
    one, between, other = (
        dots(table.origin[ply] - centre, table.axes[ply, 1]) * dots(table.axes[ply, 1], normal)
        for ply in (a[outer], third, b[outer])
    )
    within = (np.minimum(one, other) + 0.2 < between) & (between < np.maximum(one, other) - 0.2)
    outer, inner, overlaps = outer[within], inner[within], np.array([lap.overlap for lap in laps], object)
    shift, turned = table.seen_from(a[inner], a[outer])
    covered = shapely.intersection(_mapped(overlaps[inner], turned[:, ::2, ::2], shift[:, ::2]), overlaps[outer])
    filled = set(outer[shapely.area(covered) > 0.52 * shapely.area(overlaps[outer])].tolist())
    return [lap for n, lap in enumerate(laps) if n not in filled]


def _across(table: PlyTable, i: Ints, j: Ints) -> list[Link]:
    """Plies whose planes meet in a line are joined where both come near that line."""
    n_i, n_j = table.axes[i, 1], table.axes[j, 1]
    cosine, along = dots(n_i, n_j), np.cross(n_i, n_j)
    sine = np.sqrt(dots(along, along))
    along = along / sine[:, None]
    sideways = np.cross(along, n_i)
    point = table.origin[i] + sideways * (dots(table.origin[j] - table.origin[i], n_j) / dots(sideways, n_j))[:, None]
    runs = []
    for own, other in ((i, j), (j, i)):
        reach = ((table.t[other] + table.t[own] * np.abs(cosine)) / 2 + CONTACT + _NOISE) / sine
        into = np.stack([along, np.cross(along, table.axes[own, 1]) / reach[:, None]], axis=2)
        shifts = np.einsum("ni,nij->nj", table.origin[own] - point, into)
        runs.append(_runs(_mapped(table.areas[own], table.axes[own][:, ::2] @ into, shifts)))
    (pair, first), (other_pair, second) = runs
    m, k = equal_pairs(pair, other_pair)
    common = np.column_stack([np.maximum(first[m, 0], second[k, 0]), np.minimum(first[m, 1], second[k, 1])])
    m, k, common = (each[common[:, 1] > common[:, 0]] for each in (m, k, common))
    starts = np.flatnonzero(np.diff(pair[m], prepend=-1))
    # The ply that fills less of the band along the line is the one that ends there.
    first, second = np.maximum.reduceat(first[m], starts), np.maximum.reduceat(second[k], starts)
    edge = second[:, 4] < first[:, 4] - 0.01
    both_sides = (np.where(edge[:, None], second, first)[:, 2:4] > 0.99).all(axis=1)
    both_full, n = np.minimum(first[:, 4], second[:, 4]) > 0.9, pair[m[starts]]

    overlaps = list(zip(*common.T.tolist(), strict=True))
    spans = [
        [span for span in merged(overlaps[start:stop]) if span[1] - span[0] > _LEAST_SEAM]
        for start, stop in pairwise([*starts.tolist(), len(overlaps)])
    ]
    on = np.repeat(n, np.array([2 * len(seam) for seam in spans], np.intp))
    points = point[on] + np.array([x for seam in spans for span in seam for x in span])[:, None] * along[on]
    columns = (np.where(edge, j[n], i[n]), np.where(edge, i[n], j[n]), both_sides, both_full)
    rows = zip(*(column.tolist() for column in columns), strict=True)
    links, stop = [], 0
    for seam, (ending, met, is_slot, is_full) in zip(spans, rows, strict=True):
        if seam:
            a, b = table.plies[ending], table.plies[met]
            if is_full and a.part.is_plate and not b.part.is_plate:
                a, b = b, a
            start, stop, length = stop, stop + 2 * len(seam), round(sum([e - s for s, e in seam]), 1)
            links.append(Link("seam", a, b, points[start:stop], length=length, manner="slot" if is_slot else "tee"))
    return links


def _runs(areas: Any) -> tuple[Ints, Floats]:
    """The pieces within the band |v| < 1, each with its area's number.

    A row has the least and greatest u, the reach towards -v and +v, and how much of the band it fills.
    """
    pieces = clipped(areas, (-_FAR, -1.0, _FAR, 1.0))
    # Taking apart copies each piece, and most areas give only one.
    several = shapely.get_num_geometries(pieces) > 1
    parts, of = shapely.get_parts(pieces[several], return_index=True)
    pieces, which = np.append(pieces[~several], parts), np.append(np.flatnonzero(~several), np.flatnonzero(several)[of])
    area, order = shapely.area(pieces), np.argsort(which, kind="stable")
    order = order[area[order] > 0]
    u0, v0, u1, v1 = shapely.bounds(pieces[order]).T
    return which[order], np.column_stack([u0, u1, -v0, v1, area[order] / (2 * (u1 - u0))])
