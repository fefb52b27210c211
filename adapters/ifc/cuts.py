"""Boolean operations on meshes."""

from collections.abc import Sequence

import numpy as np
from manifold3d import Manifold, ManifoldError, Mesh64, OpType

from bim_gusset.common.arrays import Floats
from bim_gusset.model import Mesh

from .holes import drilled
from .meshes import cross, joined
from .step import Unreadable

FLUSH = 0.02
"""mm; a cut that ends nearer than this to a face was meant to pass through it."""
_OVERSHOOT = 1e-5
"""mm by which such a cut is then taken past the face."""
_SLIVER = 10 * _OVERSHOOT
_PRECISION = 1e-11
_OPERATIONS = {".DIFFERENCE.": OpType.Subtract, ".UNION.": OpType.Add, ".INTERSECTION.": OpType.Intersect}
_MAX_PAIRS = 2_000_000


class NotClosed(Unreadable):
    """A surface with gaps has no inside to cut."""


def _manifold(mesh: Mesh, origin: Floats) -> Manifold:
    try:
        solid = Manifold(Mesh64(mesh.vertices - origin, np.ascontiguousarray(mesh.faces, np.uint64)))
    except ManifoldError:
        raise NotClosed("a solid in the cut is not closed") from None
    return solid.with_precision(_PRECISION)


def mesh_of(solid: Manifold) -> Mesh:
    """In our own arrays."""
    mesh = solid.to_mesh64()
    return Mesh(np.array(mesh.vert_properties[:, :3], np.float64), np.array(mesh.tri_verts, np.intp))


def combined(operator: str, first: Mesh, others: Sequence[Mesh]) -> Mesh | None:
    """The first solid less, with or within the others. None where nothing is left."""
    origin = first.vertices[0]
    if others and operator == ".DIFFERENCE.":
        if plate := drilled(first, others, FLUSH):
            return plate
        others = _cutters_through(first, others)
    if not others:
        return first
    try:
        solids = [_manifold(mesh, origin) for mesh in (first, *others)]
        solid = Manifold.batch_boolean(solids, _OPERATIONS[operator])
        result = mesh_of(solid)
        if _has_slivers(result):
            result = mesh_of(solid.as_original().simplify(_SLIVER))
    except ManifoldError as error:
        raise Unreadable(f"a cut failed ({error})") from None
    return Mesh(result.vertices + origin, result.faces) if len(result.faces) else None


def _has_slivers(mesh: Mesh) -> bool:
    corners = mesh.vertices.take(mesh.faces.T, 0)
    edges = corners - corners.take((1, 2, 0), 0)
    return bool((np.einsum("ijk,ijk->ij", edges, edges) < _SLIVER**2).any())


def _cutters_through(host: Mesh, cutters: Sequence[Mesh]) -> list[Mesh]:
    """Those that reach the host, each taken just past any face that it ends flush with.

    Rounded coordinates would otherwise leave a skin over a hole, or between two cuts that meet.
    """
    low, high = host.vertices.min(axis=0), host.vertices.max(axis=0)
    boxes = np.array([(cutter.vertices.min(axis=0), cutter.vertices.max(axis=0)) for cutter in cutters])
    reaching = np.flatnonzero(((boxes[:, 0] < high) & (boxes[:, 1] > low)).all(axis=1))
    boxes, cutters = boxes[reaching], [cutters[index] for index in reaching.tolist()]
    if not cutters:
        return []
    planes = _planes(host, low)
    for i in range(1, len(cutters)):
        meets = ((boxes[:i, 0] < boxes[i, 1] + FLUSH) & (boxes[:i, 1] > boxes[i, 0] - FLUSH)).all(axis=1)
        if meets.any():
            earlier = joined([cutters[index] for index in np.flatnonzero(meets).tolist()])
            cutters[i] = _pushed(cutters[i], -_planes(earlier, low), low)
    # All at once, since a plate may have a hundred holes.
    ends = np.cumsum([len(cutter.vertices) for cutter in cutters]).tolist()
    vertices = _pushed(joined(cutters), planes, low).vertices
    return [Mesh(vertices[end - len(c.vertices) : end], c.faces) for c, end in zip(cutters, ends, strict=True)]


def _planes(mesh: Mesh, origin: Floats) -> Floats:
    """Each triangle's unit normal and distance from `origin`; zeros for one without area."""
    a, b, c = (mesh.vertices - origin).take(mesh.faces.T, 0)
    planes = np.empty((len(a), 4))
    normals = cross(b - a, c - a)
    sizes = np.sqrt(np.einsum("ij,ij->i", normals, normals))
    planes[:, :3] = normals / np.where(sizes > 1e-9, sizes, np.inf)[:, None]
    planes[:, 3] = np.einsum("ij,ij->i", planes[:, :3], a)
    return planes


def _is_near(points: Floats, planes: Floats) -> bool:
    return bool((np.abs(points @ planes[:, :3].T - planes[:, 3]) < 2 * FLUSH).any())


def _pushed(cutter: Mesh, planes: Floats, origin: Floats) -> Mesh:
    """Move the faces that lie on one of the planes, and look the same way, to just beyond it."""
    vertices = cutter.vertices
    if len(vertices) * len(planes) < _MAX_PAIRS and not _is_near(vertices - origin, planes):
        return cutter
    normals = _planes(cutter, origin)[:, :3]
    batch = max(_MAX_PAIRS // len(normals), 1)
    for start in range(0, len(planes), batch):
        some = planes[start : start + batch]
        face, plane = np.nonzero(normals @ some[:, :3].T > 1 - 1e-5)
        corners = cutter.faces[face]
        heights = np.einsum("ijk,ik->ij", vertices[corners] - origin, some[plane, :3]) - some[plane, 3:]
        flush = (np.abs(heights).max(axis=1) < FLUSH) & (heights.min(axis=1) < _OVERSHOOT / 2)
        done = set()
        for index in sorted(set(plane[flush].tolist())):
            normal, distance = some[index, :3], some[index, 3]
            if (rough := tuple(some[index].round(6).tolist())) not in done:
                done.add(rough)
                on_plane = corners[flush & (plane == index)].ravel()
                lacking = _OVERSHOOT + distance - (vertices[on_plane] - origin) @ normal
                vertices = vertices.copy()
                vertices[on_plane] += np.maximum(lacking, 0)[:, None] * normal
    return Mesh(vertices, cutter.faces)
