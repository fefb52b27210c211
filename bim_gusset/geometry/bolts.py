"""Finds the single bolts in a shape, be it one bolt, a group, or an unnamed proxy."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, islice
from typing import NamedTuple

import numpy as np

from bim_gusset.common.arrays import Bools, Floats
from bim_gusset.geometry import meshes
from bim_gusset.geometry.segments import distinct
from bim_gusset.model import Mesh, Shape

LARGEST_BOLT = 450.0
"""No structural bolt is longer, in mm. Longer ones are anchors or rods."""

_DIAMETERS = (5.0, 66.0)


@dataclass(frozen=True, slots=True)
class Shank:
    """A bolt in the coordinates of its shape."""

    start: Floats
    end: Floats
    diameter: float
    has_head: bool


class _Piece(NamedTuple):
    """A solid of revolution, or nearly: a shank, head, nut, washer or whole bolt."""

    centre: list[float]
    axis: list[float]
    half_length: float
    inner: float
    """Radius of the thinnest part."""
    outer: float
    is_ring: bool


def find_shanks(shapes: Sequence[tuple[Shape, bool]]) -> list[list[Shank] | None]:
    """The bolts of each shape, which comes with whether it is declared a fastener.

    An empty list for a loose nut or washer. None if it is no hardware at all.
    """
    tried = [is_fastener or _small_enough(shape) for shape, is_fastener in shapes]
    pieces = iter(
        _pieces([solid for (shape, _), go in zip(shapes, tried, strict=True) if go for solid in shape.solids])
    )
    return [
        _shanks(shape, is_fastener, list(islice(pieces, len(shape.solids)))) if go else None
        for (shape, is_fastener), go in zip(shapes, tried, strict=True)
    ]


def _shanks(shape: Shape, is_fastener: bool, of_solids: list[_Piece | None]) -> list[Shank] | None:
    if not is_fastener and not all(of_solids):
        return None
    pieces: list[_Piece] = []
    for solid, piece in zip(shape.solids, of_solids, strict=True):
        pieces += [piece] if piece else filter(None, _pieces(_components(solid)))
    shanks = [shank for group in _coaxial(pieces) if (shank := _shank(group))]
    if is_fastener or (shanks and all(shank.has_head for shank in shanks)):
        return shanks
    return [] if all(p.is_ring and p.half_length < p.inner * 1.2 and p.outer < 2.6 * p.inner for p in pieces) else None


def _small_enough(shape: Shape) -> bool:
    if len(shape.solids) > 8 or meshes.triangle_count(shape.solids) < 28:
        return False
    columns = np.concatenate([solid.vertices for solid in shape.solids]).T.copy()
    sizes = (np.maximum.reduce(columns, 1) - np.minimum.reduce(columns, 1)).tolist()
    return all(size < LARGEST_BOLT for size in sizes) and bool(sorted(sizes)[1] < LARGEST_BOLT * 0.75)


def _components(solid: Mesh) -> list[Mesh]:
    labels = meshes.patches(solid.faces, len(solid.vertices))
    return [Mesh(solid.vertices, solid.faces[labels == label]) for label in distinct(labels)]


def _pieces(solids: Sequence[Mesh]) -> list[_Piece | None]:
    """None for a solid that is not round. Those with equally many triangles are worked as one array."""
    counts = [len(solid.faces) for solid in solids]
    found: dict[int, _Piece | None] = {}
    for lot in meshes.batches(counts):
        for count, alike in groupby(lot, counts.__getitem__):
            numbers = list(alike)
            if count:
                stack = np.array([meshes.triangles_of([solids[number]]) for number in numbers])
                found.update(zip(numbers, _round_ones(stack), strict=True))
    return [found.get(number) for number in range(len(solids))]


def _round_ones(triangles: Floats) -> list[_Piece | None]:
    triangles[~np.isfinite(triangles).all(axis=(1, 2, 3))] = 0.0
    normals, areas = meshes.normals_and_areas(meshes.area_vectors(triangles))
    axes, sides = _axes_and_sides(normals, areas)
    into = axes.transpose(0, 2, 1)
    x, y, z = (triangles.reshape(len(axes), -1, 3) @ into).reshape(triangles.shape).transpose(3, 2, 0, 1).copy()
    _, facing_y, facing_z = (normals @ into).transpose(2, 0, 1)
    sectors = np.round(np.arctan2(facing_z, facing_y) * 8 / np.pi).astype(np.int32) % 16
    is_round = np.bitwise_count(np.bitwise_or.reduce(sides << sectors, axis=1)) >= 6

    weights = areas * sides
    middle_y, middle_z = (np.vecdot(weights, each.mean(axis=0)) / np.maximum(weights.sum(1), 1e-12) for each in (y, z))
    y, z = y - middle_y[:, None], z - middle_z[:, None]
    radii, radial = np.sqrt((y * y + z * z).max(axis=0)), y.mean(axis=0) * facing_y + z.mean(axis=0) * facing_z
    outer = (radii * sides).max(axis=1)
    is_round &= ~(sides & (np.abs(radial) < 0.68 * radii)).any(axis=1) & (outer <= 1.2 * _DIAMETERS[1])
    thinnest = sides & (radii < 1.16 * np.where(sides, radii, np.inf).min(axis=1, keepdims=True))
    low, high = x.min(axis=(0, 2)), x.max(axis=(0, 2))
    centres = (np.column_stack([(low + high) / 2, middle_y, middle_z])[:, None] @ axes)[:, 0]
    inner, is_ring = (radii * thinnest).max(axis=1), ~(thinnest & (radial >= 0)).any(axis=1)
    rows = zip(*(each.tolist() for each in (centres, axes[:, 0], (high - low) / 2, inner, outer, is_ring)), strict=True)
    return [_Piece(*row) if found else None for row, found in zip(rows, is_round.tolist(), strict=True)]


def _axes_and_sides(normals: Floats, areas: Floats) -> tuple[Floats, Bools]:
    """Of each solid, the rows x, y, z with x as its axis, and which faces run along that."""
    # About the true axis nearly every face is an end face or a side face.
    rows, columns = np.arange(len(normals)), normals.transpose(0, 2, 1)
    principal = np.linalg.eigh((columns * areas[:, None]) @ normals)[1].transpose(0, 2, 1)
    candidates = np.concatenate([principal, meshes.commonest_normal(normals, areas)[:, None]], axis=1)
    cosines = np.abs(candidates @ columns)
    best = (((cosines < 0.02) | (cosines > 0.9998)) @ areas[..., None])[..., 0].argmax(axis=1)
    x, sides = candidates[rows, best], (cosines[rows, best] < 0.02) & (areas > 1e-6)
    first = normals[rows, sides.argmax(axis=1)]
    y = meshes.unit_rows(first - np.vecdot(first, x)[:, None] * x)
    return np.stack([x, y, np.cross(x, y)], axis=1), sides


def _seen_from(lead: _Piece, piece: _Piece) -> tuple[float, float]:
    """How far a piece's centre lies along the lead's axis, and the square of its distance from that."""
    (x0, y0, z0), (a, b, c), (x, y, z) = lead.centre, lead.axis, piece.centre
    x, y, z = x - x0, y - y0, z - z0
    along = x * a + y * b + z * c
    return along, x * x + y * y + z * z - along**2


def _coaxial(pieces: list[_Piece]) -> list[list[_Piece]]:
    groups: list[list[_Piece]] = []
    for piece in sorted(pieces, key=lambda piece: -piece.half_length):
        for group in groups:
            along, off_squared = _seen_from(group[0], piece)
            if off_squared < 4.0 and abs(along) < group[0].half_length + piece.half_length + 30:
                group.append(piece)
                break
        else:
            groups.append([piece])
    return groups


def _shank(group: list[_Piece]) -> Shank | None:
    core = min((piece for piece in group if not piece.is_ring), key=lambda piece: piece.inner, default=None)
    if core is None or not _DIAMETERS[0] <= 2 * core.inner <= _DIAMETERS[1]:
        return None
    ends = [_seen_from(core, piece)[0] + sign * piece.half_length for piece in group for sign in (-1, 1)]
    has_head = max(piece.outer for piece in group) > 1.35 * core.inner
    centre, axis = np.array(core.centre), np.array(core.axis)
    return Shank(centre + min(ends) * axis, centre + max(ends) * axis, 2 * core.inner, has_head)
