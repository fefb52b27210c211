"""Gives each bolt the plies that its shank crosses, and lines up the holes that have no bolt."""

from collections import defaultdict
from collections.abc import Sequence
from math import hypot

import numpy as np
import shapely

from bim_gusset.common.arrays import Floats, Ints
from bim_gusset.connect.boxes import Boxes, near_pairs
from bim_gusset.connect.gaps import BOLTED_AIR
from bim_gusset.connect.plies import Crossing, Link, Ply, PlyTable, Stack
from bim_gusset.connect.sheets import Hole
from bim_gusset.geometry.figure import Point
from bim_gusset.geometry.meshes import unit_rows
from bim_gusset.geometry.parts import Bolt, Part
from bim_gusset.geometry.segments import dots

_SQUARE = 0.96
"""The least cosine between a bolt and the normal of a ply that it holds."""


def bolt_stacks(bolts: Sequence[Bolt], table: PlyTable) -> list[Stack]:
    """One for each bolt, even if it crosses nothing. A bolt that is modelled twice, or with its hole, counts once."""
    starts, ends = (np.array([getattr(bolt, end) for bolt in bolts]).reshape(-1, 3) for end in ("start", "end"))
    axes, lengths = unit_rows(ends - starts), np.linalg.norm(ends - starts, axis=1)
    boxes = _needles((starts + ends) / 2, axes, lengths / 2, np.zeros(len(bolts)))
    n, p = near_pairs(boxes, table.boxes, 0.5)
    start = np.einsum("nij,nj->ni", table.axes[p], starts[n] - table.origin[p])
    direction = np.einsum("nij,nj->ni", table.axes[p], axes[n])
    square = table.flat[p] & (np.abs(direction[:, 1]) > _SQUARE)
    depth = -start[:, 1] / np.where(square, direction[:, 1], 1.0)
    at = (start + depth[:, None] * direction)[:, ::2]
    # A bolt on the very edge crosses, whichever way the file rounds.
    inside = shapely.dwithin(table.areas[p], shapely.points(at), 0.05)
    crosses = square & (depth > -0.01) & (depth < lengths[n] + 0.01) & inside
    found: dict[int, list[Crossing]] = defaultdict(list)
    for k, number, (x, z), along in zip(*(each[crosses].tolist() for each in (n, p, at, depth)), strict=True):
        ply = table.plies[number]
        found[k].append(Crossing(ply, (x, z), along, _hole_at(ply, (x, z), bolts[k].diameter)))
    for k in np.flatnonzero(~table.flat[p]).tolist():
        found[n[k]] += _through_round(table.plies[p[k]], start[k], direction[k], float(lengths[n[k]]))
    stacks = [
        Stack(starts[k], axes[k], tuple(sorted(found[k], key=lambda crossing: crossing.depth)), bolt)
        for k, bolt in enumerate(bolts)
    ]
    doubles = set()
    for a, b in _coaxial(boxes, np.full(len(bolts), 1.0)):
        kept, dropped = (
            (b, a)
            if (stacks[a].is_empty, -len(stacks[a].crossings)) > (stacks[b].is_empty, -len(stacks[b].crossings))
            else (a, b)
        )
        if set(stacks[dropped].plies) <= set(stacks[kept].plies):
            doubles.add(dropped)
    return [stack for k, stack in enumerate(stacks) if k not in doubles]


def rod_stacks(links: Sequence[Link]) -> list[Stack]:
    """One for each rod that passes plies; two for a tie that does so at both its ends."""
    found: dict[tuple[Part, bool], list[Crossing]] = defaultdict(list)
    for link in links:
        if link.kind == "anchor":
            rod, (x, _, z) = link.a.part, link.b.frame.local(link.centre).tolist()
            depth = link.span_on(rod)[0]
            crossing = Crossing(link.b, (x, z), depth, _hole_at(link.b, (x, z), rod.depth))
            found[rod, rod.length > 1000 and depth > rod.length / 2].append(crossing)
    return [
        Stack(rod.frame.origin, rod.frame.x, tuple(sorted(crossings, key=lambda crossing: crossing.depth)), rod=rod)
        for (rod, _), crossings in found.items()
    ]


def hole_stacks(plies: Sequence[Ply], filled: Sequence[Stack]) -> list[Stack]:
    """The holes that no bolt passes, with those that lie behind each other made one."""
    taken = {(crossing.ply, crossing.hole) for stack in filled for crossing in stack.crossings if crossing.hole}
    holes = [(ply, hole) for ply in plies for hole in ply.holes if (ply, hole) not in taken]
    centres = np.array([ply.world(np.array(hole.centre)) for ply, hole in holes]).reshape(-1, 3)
    normals = np.array([ply.normal for ply, _ in holes]).reshape(-1, 3)
    radii = np.array([hole.length / 2 for _, hole in holes])
    boxes = _needles(centres, normals, np.array([(ply.t + BOLTED_AIR) / 2 for ply, _ in holes]), radii)
    groups = {k: [k] for k in range(len(holes))}
    for a, b in _coaxial(boxes, radii):
        if groups[a] is not groups[b] and holes[a][0].part is not holes[b][0].part:
            joined = sorted(groups[a] + groups[b])
            groups.update(dict.fromkeys(joined, joined))
    stacks = []
    for k, group in groups.items():
        if k == group[0]:
            # A round hole fixes the bolt's place, and a slot does not.
            lead = min(group, key=lambda n: holes[n][1].length)
            crossings = []
            for n in group:
                ply, hole = holes[n]
                x, _, z = ply.frame.local(centres[lead]).tolist()
                crossings.append(Crossing(ply, (x, z), float((centres[n] - centres[lead]) @ normals[lead]), hole))
            stacks.append(Stack(centres[lead], normals[lead], tuple(sorted(crossings, key=lambda c: c.depth))))
    return stacks


def _needles(centres: Floats, axes: Floats, half_lengths: Floats, radii: Floats) -> Boxes:
    side = unit_rows(np.cross(axes, np.eye(3)[np.abs(axes).argmin(axis=1)]))
    return Boxes(
        centres, np.stack([axes, side, np.cross(axes, side)], axis=1), np.column_stack([half_lengths, radii, radii])
    )


def _coaxial(needles: Boxes, within: Floats) -> list[tuple[int, int]]:
    i, j = near_pairs(needles, needles, 1.0)
    axis, apart = needles.axes[i, 0], needles.centre[j] - needles.centre[i]
    off = dots(apart, apart) - dots(apart, axis) ** 2
    keep: Ints = np.flatnonzero(
        (np.abs(dots(axis, needles.axes[j, 0])) > _SQUARE) & (off < np.maximum(within[i], within[j]) ** 2)
    )
    return list(zip(i[keep].tolist(), j[keep].tolist(), strict=True))


def _hole_at(ply: Ply, at: Point, d: float) -> Hole | None:
    """The nearest hole that the shank reaches into."""
    if not (offs := [off_centre(hole, at) for hole in ply.holes]):
        return None
    hole = ply.holes[offs.index(off := min(offs))]
    return hole if off < (hole.d + d) / 2 else None


def off_centre(hole: Hole, at: Point) -> float:
    """How far a point lies from a hole's centre, or from a slot's centre line."""
    u, v, (du, dv) = at[0] - hole.centre[0], at[1] - hole.centre[1], hole.direction
    return hypot(max(abs(u * du + v * dv) - (hole.length - hole.d) / 2, 0.0), u * dv - v * du)


def _through_round(ply: Ply, start: Floats, direction: Floats, length: float) -> list[Crossing]:
    """Each wall of a tube."""
    if ply.role != "tube" or abs(direction[0]) > 0.3:
        return []
    across, r = direction[1:], (ply.part.depth - ply.t) / 2
    nearest = -float(start[1:] @ across / (across @ across))
    off = float(np.linalg.norm(start[1:] + nearest * across))
    depths = [nearest + sense * (r**2 - off**2) ** 0.5 for sense in (-1, 1)] if off < 0.7 * r else []
    places = [(depth, float(start[0] + depth * direction[0])) for depth in depths if 0 < depth < length]
    return [Crossing(ply, (x, 0.0), depth, None) for depth, x in places if 0 < x < ply.part.length]
