"""Measurements on triangles. The functions take one body, or a stack of bodies with equally many triangles."""

from collections.abc import Iterator, Sequence

import numpy as np

from bim_gusset.common.arrays import Floats, Ints
from bim_gusset.model import Mesh

PARALLEL = np.cos(np.radians(0.5))
_TRIANGLES_AT_ONCE = 20_000
_DRAWS = (np.arange(10) + 0.5) / 10


def triangle_count(solids: Sequence[Mesh]) -> int:
    return len(solids[0].faces) if len(solids) == 1 else sum(len(solid.faces) for solid in solids)


def batches(counts: Sequence[int]) -> Iterator[list[int]]:
    """The numbers of bodies with these counts of triangles, like ones together, in lots that take little memory."""
    lot: list[int] = []
    total = 0
    for number in sorted(range(len(counts)), key=counts.__getitem__):
        lot.append(number)
        if (total := total + counts[number]) >= _TRIANGLES_AT_ONCE:
            yield lot
            lot, total = [], 0
    if lot:
        yield lot


def triangles_of(solids: Sequence[Mesh]) -> Floats:
    """All triangles as an (n, 3, 3) array of corners."""
    each = [solid.vertices.take(solid.faces, axis=0) for solid in solids]
    return each[0] if len(each) == 1 else np.concatenate(each)


def area_vectors(triangles: Floats) -> Floats:
    """Each triangle's outward normal times its area."""
    a, b = triangles[..., 1, :] - triangles[..., 0, :], triangles[..., 2, :] - triangles[..., 0, :]
    return (a.take((1, 2, 0), -1) * b.take((2, 0, 1), -1) - a.take((2, 0, 1), -1) * b.take((1, 2, 0), -1)) / 2


def normals_and_areas(vectors: Floats) -> tuple[Floats, Floats]:
    """Area vectors split into direction and size. A triangle without area gets a zero normal."""
    areas = np.sqrt(np.einsum("...i,...i", vectors, vectors))
    return vectors / np.maximum(areas, 1e-12)[..., None], areas


def unit_rows(vectors: Floats) -> Floats:
    """Each vector scaled to length 1; a zero vector stays zero."""
    return normals_and_areas(vectors)[0]


def commonest_normal(normals: Floats, weights: Floats) -> Floats:
    """Of each in a stack of bodies, the direction, up to its sign, that the greatest weight of faces shares."""
    # Try the largest face, and an even draw by weight for meshes whose wide faces are finely divided.
    running = np.cumsum(weights, axis=-1)
    drawn = (running[..., None, :] >= (running[..., -1:] * _DRAWS)[..., None]).argmax(axis=-1)
    tried = np.concatenate([weights.argmax(axis=-1)[..., None], drawn], axis=-1)
    bodies = np.arange(len(normals))
    cosines = normals[bodies[:, None], tried] @ normals.transpose(0, 2, 1).copy()
    alike = np.abs(cosines)
    np.greater(alike, PARALLEL, out=alike)
    best = (alike @ weights[..., None])[..., 0].argmax(axis=1)
    return unit_rows(((alike[bodies, best] * np.sign(cosines[bodies, best]) * weights)[:, None] @ normals)[:, 0])


def patches(faces: Ints, count: int) -> Ints:
    """For each face, the lowest of the `count` vertices that can be reached from it along edges."""
    starts, ends = faces.ravel(), faces[:, [1, 2, 0]].ravel()
    label = np.arange(count)
    # Each face is a loop, so following edges one way reaches all, even in an open mesh.
    while ((at_start := label[starts]) != (at_end := label[ends])).any():
        np.minimum.at(label, at_start, at_end)
        while ((root := label[label]) != label).any():
            label = root
    return label[faces[:, 0]]
