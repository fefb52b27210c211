"""Finds the main axes and extents of bodies. Those with equally many triangles are worked as one array."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bim_gusset.common.arrays import Bools, Floats
from bim_gusset.geometry import meshes
from bim_gusset.geometry.figure import Span
from bim_gusset.model import Mesh

Body = tuple[Sequence[Mesh], Floats | None]
"""Solids, and the direction in which x should point if it runs along that."""


class Survey(NamedTuple):
    """A body in its main axes: x along most of its surface, y along its commonest normal."""

    axes: Floats
    triangles: Floats
    low: list[float]
    high: list[float]
    changes: tuple[Span, ...]
    """As in `Form`; none for a plate."""
    is_plate: bool


def surveys(bodies: Sequence[Body]) -> Iterator[tuple[int, Survey | str]]:
    """Each body's number with its survey, or with the reason why it has none. In no particular order."""
    by_count = defaultdict(list)
    for number, (solids, _) in enumerate(bodies):
        by_count[meshes.triangle_count(solids)].append(number)
    for count, numbers in by_count.items():
        if count < 4:
            yield from ((number, "it has no closed surface") for number in numbers)
        else:
            yield from zip(numbers, _survey([bodies[number] for number in numbers]), strict=True)


def changes_of(triangles: Floats, vectors: Floats, starts_at: Floats) -> list[tuple[Span, ...]]:
    """Of each in a stack of bodies, the stretches from its start in which triangles face along x."""
    facing = faces_x(vectors)
    a, b, c = (triangles[..., corner, 0] - starts_at[:, None] for corner in range(3))
    starts = np.where(facing, np.minimum(np.minimum(a, b), c), np.inf)
    ends = np.where(facing, np.maximum(np.maximum(a, b), c), np.inf)
    # Sorted apart, a start that lies beyond the end before it still marks a gap.
    starts.sort(axis=1)
    ends.sort(axis=1)
    real, gap = starts < np.inf, starts[:, 1:] > ends[:, :-1] + 0.5
    border = np.ones((len(triangles), 1), bool)
    opens, closes = real & np.hstack([border, gap]), real & np.hstack([gap, border])
    spans = tuple(zip(starts[opens].tolist(), ends[closes].tolist(), strict=True))
    return [spans[first:last] for first, last in pairwise([0, *opens.sum(axis=1).cumsum().tolist()])]


def faces_x(vectors: Floats) -> Bools:
    """Which triangles, given as area vectors, face along x by more than rounding noise."""
    facing = np.abs(vectors[..., 0])
    return np.asarray((facing > 0.02) & (facing**2 > 0.001**2 * np.einsum("...i,...i", vectors, vectors)))


def _survey(bodies: Sequence[Body]) -> list[Survey | str]:
    triangles = np.array([meshes.triangles_of(solids) for solids, _ in bodies])
    finite = np.isfinite(triangles).all(axis=(1, 2, 3))
    triangles[~finite] = 0.0
    vectors = meshes.area_vectors(triangles)
    axes, solid = _main_axes(*meshes.normals_and_areas(vectors), [forward for _, forward in bodies])

    into = axes.transpose(0, 2, 1)
    points, vectors = triangles.reshape(len(bodies), -1, 3) @ into, vectors @ into
    columns = np.ascontiguousarray(points.transpose(0, 2, 1))
    local, low, high = points.reshape(triangles.shape), columns.min(axis=2), columns.max(axis=2)
    plates = _are_plates(local, vectors, low, high)
    changes = iter(changes_of(local[~plates], vectors[~plates], low[~plates, 0]))
    rows = zip(axes, local, low.tolist(), high.tolist(), plates.tolist(), strict=True)
    found = [
        Survey(own, body, least, most, () if plate else next(changes), plate) for own, body, least, most, plate in rows
    ]
    valid = (finite & solid).tolist()
    return [survey if valid[i] else "it has no valid surface" for i, survey in enumerate(found)]


def _main_axes(normals: Floats, areas: Floats, forwards: list[Floats | None]) -> tuple[Floats, Bools]:
    """The rows x, y, z of each body, and whether it is more than a sheet."""
    first = meshes.commonest_normal(normals, areas)
    across = areas * np.maximum(1 - _along(normals, first) ** 2, 0.0)
    rough = meshes.unit_rows(np.cross(first, meshes.commonest_normal(normals, across)))
    # The faces that run along the rough axis fix it more exactly, unless they are all parallel.
    sides = areas * (np.abs(_along(normals, rough)) < 0.002)
    fitted = np.linalg.eigh((normals * sides[..., None]).transpose(0, 2, 1) @ normals)[1][..., 0]
    x = np.where(np.abs((fitted * rough).sum(axis=1, keepdims=True)) > meshes.PARALLEL, fitted, rough)

    given = (x * np.array([np.zeros(3) if forward is None else forward for forward in forwards])).sum(axis=1)
    x *= np.sign(np.where(np.abs(given) > 0.5, given, _leading(x)))[:, None]
    y = meshes.unit_rows(first - (first * x).sum(axis=1, keepdims=True) * x) * np.sign(_leading(first))[:, None]
    total = areas.sum(axis=1)
    return np.stack([x, y, np.cross(x, y)], axis=1), (total > 1e-6) & (across.sum(axis=1) > 1e-9 * total)


def _along(normals: Floats, directions: Floats) -> Floats:
    return (normals @ directions[..., None])[..., 0]


def _leading(directions: Floats) -> Floats:
    """The largest component of each. Ties go to the first, so that rounding noise does not decide."""
    largest = np.argmax(np.abs(directions) * (1.0, 0.999, 0.998), axis=1)
    return np.asarray(directions[np.arange(len(directions)), largest])


def _are_plates(local: Floats, vectors: Floats, low: Floats, high: Floats) -> Bools:
    """y is the least size, and nearly all that faces along it lies in the two outer planes, equally much in each."""
    length, thickness, width = (high - low).T
    level, facing = (local[..., 0, 1] + local[..., 1, 1] + local[..., 2, 1]) / 3, np.abs(vectors[..., 1])
    slack = np.minimum(0.3, 0.1 * thickness)[:, None]
    below, above = (facing * (level < low[:, 1:2] + slack)).sum(1), (facing * (level > high[:, 1:2] - slack)).sum(1)
    return np.asarray(
        (np.minimum(below, above) > 0.45 * facing.sum(1)) & (thickness < 1.01 * np.minimum(length, width))
    )
