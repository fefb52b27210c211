"""The commonest cut, a plate with holes, made in the plane. That takes a fifth of the time of a boolean in space."""

from collections.abc import Sequence

import numpy as np

from bim_gusset.common.arrays import Floats, Ints
from bim_gusset.model import Mesh

from .meshes import cross, is_plain_prism, prism_faces

_EXACT = 1e-7
"""mm by which a prism may lean, or its end be uneven."""
_MAX_HOLES = 1000
"""Each is compared with each."""


def drilled(host: Mesh, cutters: Sequence[Mesh], clearance: float) -> Mesh | None:
    """A square prism less parallel ones. None unless all go through it, clear of its sides and of each other.

    `clearance` is the least wall that may be left, and a cutter that stops short by less than half of it goes through.
    """
    prisms = host, *cutters
    if len(cutters) > _MAX_HOLES or not all(map(is_plain_prism, prisms)):
        return None
    counts = [len(mesh.vertices) // 2 for mesh in prisms]
    firsts = np.cumsum([0, *counts[:-1]])
    lower, upper = np.concatenate([mesh.vertices.reshape(2, -1, 3) for mesh in prisms], axis=1)
    origin, sweep = lower[0], upper[0] - lower[0]
    x, z = (vector / (vector @ vector) ** 0.5 for vector in (lower[1] - origin, sweep))
    axes = np.array([x, cross(z[None], x[None])[0], z])
    starts, ends = (lower - origin) @ axes.T, (upper - origin) @ axes.T
    levels = np.array([starts[firsts, 2], ends[firsts, 2]])
    unevenness = np.array([starts[:, 2], ends[:, 2]]) - levels.repeat(counts, axis=1)
    is_square = abs(x @ z) < 1e-12 and np.abs(unevenness).max() < _EXACT > np.abs(ends - starts)[:, :2].max()
    goes_through = levels.min(axis=0).max() < clearance / 2 > levels[1, 0] - levels.max(axis=0).min()
    if not (is_square and goes_through and levels[1, 0] > 2 * clearance):
        return None
    if not _are_clear(starts[:, :2], firsts, clearance):
        return None
    outline, *holes = np.split(starts[:, :2], firsts[1:])
    # Each ring runs anticlockwise about its own sweep, and a hole's must run against the outline.
    holes = [hole[::-1] if rises else hole for hole, rises in zip(holes, (levels[1] > levels[0])[1:], strict=True)]
    rims = np.concatenate(holes) @ axes[:2] + origin
    vertices = np.concatenate([lower[: len(outline)], rims, upper[: len(outline)], rims + sweep])
    return Mesh(vertices, prism_faces([np.ascontiguousarray(ring) for ring in (outline, *holes)]))


def _are_clear(points: Floats, firsts: Ints, clearance: float) -> bool:
    """Whether the boxes around all rings but the first lie inside that one, and apart."""
    import shapely

    low = np.minimum.reduceat(points, firsts)[1:] - clearance
    high = np.maximum.reduceat(points, firsts)[1:] + clearance
    if ((low[:, None] < high) & (high[:, None] > low)).all(axis=2).sum() > len(low):
        return False
    outline = shapely.polygons(points[: firsts[1]])
    return bool(outline.is_valid and shapely.contains(outline, shapely.box(*low.T, *high.T)).all())
