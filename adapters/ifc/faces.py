"""Bodies that are given face by face: faceted Breps, shell models and face sets."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from itertools import pairwise

import numpy as np

from bim_gusset.common.arrays import Floats, Ints
from bim_gusset.model import Mesh

from .curves import NeedsKernel
from .meshes import WELD, cross, joined, tidied, triangulate
from .placements import Space, listed_points, number_rows
from .step import REFERENCE, Unreadable, parse

Face = list[list[int]]
"""Loops of indices into the vertices, the outer one first where that is known."""

TRIANGULATED = ("IFCTRIANGULATEDFACESET", "IFCTRIANGULATEDIRREGULARNETWORK")
FACED = (
    "IFCFACETEDBREP",
    "IFCFACETEDBREPWITHVOIDS",
    "IFCSHELLBASEDSURFACEMODEL",
    "IFCFACEBASEDSURFACEMODEL",
    "IFCPOLYGONALFACESET",
    *TRIANGULATED,
)


def faced_body(space: Space, key: int) -> tuple[Mesh, bool]:
    """The mesh of one of `FACED`, and whether it is closed."""
    kind = space.step.kind(key)
    if kind in TRIANGULATED:
        return triangulated_task(space, key)()
    values = space.step[key]
    if kind == "IFCPOLYGONALFACESET":
        return tidied(*_polygonal(space, *values))
    mesh, closed = tidied(*_shell_faces(space, values[0] if kind.endswith("MODEL") else values[:1]))
    if kind != "IFCFACETEDBREPWITHVOIDS":
        return mesh, closed
    voids = [tidied(*_shell_faces(space, [shell]))[0] for shell in values[1]]
    return joined([mesh, *(Mesh(void.vertices, void.faces[:, ::-1]) for void in voids)]), closed


def triangulated_task(space: Space, key: int) -> Callable[[], tuple[Mesh, bool]]:
    """`faced_body` for one of `TRIANGULATED`, as a task that takes only its two records with it."""
    points, _, rest = space.step.record(key)[1].partition(",")
    return partial(_triangulated, space.step.record(int("".join(points.split())[1:])), space.mm, rest)


def _triangulated(points: tuple[str, str], mm: float, rest: str) -> tuple[Mesh, bool]:
    faces, lookup = _listed_triangles(rest)
    return tidied(_looked_up(listed_points(points, mm), lookup), faces)


@lru_cache(maxsize=512)
def _listed_triangles(text: str) -> tuple[Ints, list[float] | None]:
    """With the points' indices, if there are any. Parts that are alike differ only in their points."""
    text = "".join(text.split())
    start = text.rindex("((")
    end = text.index("))", start) + 2
    faces: Ints = number_rows(text[start:end], 3, np.intp).astype(np.intp, copy=False) - 1
    # After the triangles come PnIndex, and in IFC4X3 before ADD2 also Closed.
    lookup = (*parse("$" + text[end:]), None)[1]
    return faces, lookup if isinstance(lookup, list) else None


def _looked_up(vertices: Floats, indices: list[float] | None) -> Floats:
    if not indices:
        return vertices
    if min(indices) < 1:
        raise Unreadable("a face names a point that is not there")
    return vertices[np.array(indices, np.intp) - 1]


def _polygonal(
    space: Space, points: int, _closed: str, faces: list[int], lookup: list[float] | None = None
) -> tuple[Floats, Ints]:
    vertices = _looked_up(space.point_list(points), lookup)
    polygons = []
    for face in faces:
        outer, *voids = space.step[face]
        polygons.append([[int(index) - 1 for index in loop] for loop in (outer, *(voids[0] if voids else ()))])
    return vertices, _triangles(vertices, polygons)


def _shell_faces(space: Space, shells: list[int]) -> tuple[Floats, Ints]:
    record = space.step.record
    indices: dict[str, int] = {}
    polygons = []
    for face in (int(face) for shell in shells for face in REFERENCE.findall(record(shell)[1])):
        kind, body = record(face)
        if kind != "IFCFACE":
            raise NeedsKernel
        loops = []
        for bound in REFERENCE.findall(body):
            reference, sense = record(int(bound))[1].split(",")
            kind, body = record(int(reference.strip()[1:]))
            if kind != "IFCPOLYLOOP":
                raise NeedsKernel
            loop = [indices.setdefault(point, len(indices)) for point in REFERENCE.findall(body)]
            loops.append(loop[::-1] if "F" in sense else loop)
        polygons.append(loops)
    vertices = np.array([space.point(int(point)) for point in indices]).reshape(-1, 3)
    return vertices, _triangles(vertices, polygons)


def _triangles(vertices: Floats, polygons: Sequence[Face]) -> Ints:
    if not np.isfinite(vertices).all():
        raise Unreadable("a coordinate is not finite")
    triangles, quads, others = [], [], []
    for loops in polygons:
        corners = len(loops[0]) if len(loops) == 1 else 0
        if corners == 3:
            triangles.append(loops[0])
        elif corners == 4:
            quads.append(loops[0])
        else:
            others.append(_polygon_triangles(vertices, loops))
    if quads:
        others.append(_quad_triangles(vertices, np.array(quads, np.intp)))
    return np.concatenate([np.array(triangles, np.intp).reshape(-1, 3), *others])


def _quad_triangles(vertices: Floats, quads: Ints) -> Ints:
    """Split along a diagonal that lies inside."""
    a, b, c, d = vertices.take(quads.T, 0)
    folds = (cross(b - a, c - a) * cross(c - a, d - a)).sum(axis=1) <= 0
    quads = np.where(folds[:, None], np.roll(quads, 1, axis=1), quads)
    return quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)


def _polygon_triangles(vertices: Floats, loops: Face) -> Ints:
    """The largest loop is the outer one, whatever the file says; the others are holes, however they are wound."""
    rings = []
    for loop in loops:
        indices = np.array([index for index, before in zip(loop, loop[-1:] + loop, strict=False) if index != before])
        if len(indices) >= 3:
            points = vertices[indices] - vertices[loops[0][0]]
            normal = cross(points[:-1] - points[0], points[1:] - points[0]).sum(axis=0)
            rings.append((float(normal @ normal), normal, indices, points))
    rings.sort(key=lambda ring: -ring[0])
    if not rings:
        return np.empty((0, 3), np.intp)
    size, normal, outer, _ = rings[0]
    if size < WELD**4:
        return np.array([(outer[0], a, b) for a, b in pairwise(outer[1:])], np.intp)
    across = int(np.abs(normal).argmax())
    plane = [(across + 1) % 3, (across + 2) % 3][:: 1 if normal[across] > 0 else -1]
    steps = [1] + [-1 if ring[1] @ normal > 0 else 1 for ring in rings[1:]]
    flat = [np.ascontiguousarray(ring[3][::step, plane]) for ring, step in zip(rings, steps, strict=True)]
    order: Ints = np.concatenate([ring[2][::step] for ring, step in zip(rings, steps, strict=True)])
    return order[triangulate(flat)]
