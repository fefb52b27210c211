"""Triangle meshes: made from outlines, moved, welded and turned outward."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from hashlib import sha256
from itertools import accumulate, pairwise

import manifold3d
import numpy as np

from bim_gusset.common.arrays import Floats, Ints
from bim_gusset.geometry.meshes import patches
from bim_gusset.model import Mesh

from .curves import Ring
from .placements import IDENTITY, MAX_COORDINATE, moved
from .step import Unreadable

WELD = 1e-3
"""mm; the grid on which vertices count as one."""
_NEXT, _PREVIOUS = np.array([1, 2, 0]), np.array([2, 0, 1])
_SCATTER = np.array([1, 2_654_435_761, 6_364_136_223_846_793_005], np.int64)


def cross(a: Floats, b: Floats) -> Floats:
    """Row by row; several times quicker than numpy's on small arrays."""
    return a.take(_NEXT, 1) * b.take(_PREVIOUS, 1) - a.take(_PREVIOUS, 1) * b.take(_NEXT, 1)


def signed_volumes(vertices: Floats, faces: Ints) -> Floats:
    """Each triangle's share of the enclosed volume."""
    a, b, c = (vertices - vertices[0]).take(faces.T, 0)
    volumes: Floats = np.einsum("ij,ij->i", a, cross(b, c)) / 6
    return volumes


def transformed(mesh: Mesh, matrix: Floats) -> Mesh:
    """Still facing outward if the matrix mirrors."""
    if matrix is IDENTITY:
        return mesh
    (a, b, c), (d, e, f), (g, h, i) = matrix[:3, :3].tolist()
    mirrors = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g) < 0
    return Mesh(moved(matrix, mesh.vertices), mesh.faces[:, ::-1].copy() if mirrors else mesh.faces)


def joined(meshes: Sequence[Mesh]) -> Mesh:
    """Side by side in one mesh."""
    if len(meshes) == 1:
        return meshes[0]
    starts = np.cumsum([0] + [len(mesh.vertices) for mesh in meshes])
    faces = [mesh.faces + start for mesh, start in zip(meshes, starts, strict=False)]
    return Mesh(np.concatenate([mesh.vertices for mesh in meshes]), np.concatenate(faces))


def fingerprint(meshes: Sequence[Mesh]) -> bytes:
    """The same for meshes that differ by no more than rounding."""
    digest = sha256()
    for mesh in meshes:
        digest.update(np.rint(mesh.vertices * 1e4).astype(np.int64).tobytes())
        digest.update(mesh.faces.tobytes())
    return digest.digest()


def _anticlockwise(ring: Ring) -> tuple[Ring, float]:
    """Without repeated points, and its area."""
    ring = [point for point, before in zip(ring, ring[-1:] + ring, strict=False) if abs(point - before) > WELD]
    area = sum(((a - ring[0]).conjugate() * (b - ring[0])).imag for a, b in pairwise(ring)) / 2
    if not WELD**2 < abs(area) < MAX_COORDINATE**2:
        raise Unreadable("an outline encloses no area")
    return ring if area > 0 else ring[::-1], abs(area)


def _is_convex(ring: Ring) -> bool:
    edges = [b - a for a, b in zip(ring[-1:] + ring, ring, strict=False)]
    pairs = list(zip(edges[-1:] + edges, edges, strict=False))
    winds_once = sum(a.imag <= 0 < b.imag for a, b in pairs) == 1
    return winds_once and all((a.conjugate() * b).imag > 1e-9 for a, b in pairs)


def triangulate(rings: Sequence[Floats]) -> Ints:
    """Triangles on the points of anticlockwise outlines and clockwise holes."""
    try:
        return np.array(manifold3d.triangulate(rings, allow_convex=False), dtype=np.intp)
    except manifold3d.ManifoldError as error:
        raise Unreadable(f"an outline cannot be filled ({error})") from None


@lru_cache(maxsize=256)
def _walls(counts: tuple[int, ...]) -> Ints:
    total, start, faces = sum(counts), 0, []
    for count in counts:
        for i in range(count):
            a, b = start + i, start + (i + 1) % count
            faces += [(a, b, b + total), (a, b + total, a + total)]
        start += count
    return np.array(faces, dtype=np.intp)


def _closed(cap: Ints, counts: tuple[int, ...]) -> Ints:
    return np.concatenate([cap[:, ::-1], cap + sum(counts), _walls(counts)])


@lru_cache(maxsize=256)
def _convex_prism(count: int) -> Ints:
    return _closed(np.array([(0, i, i + 1) for i in range(1, count - 1)], dtype=np.intp), (count,))


def prism_faces(rings: Sequence[Floats]) -> Ints:
    """On an anticlockwise outline and its clockwise holes, with all lower vertices before the upper."""
    return _closed(triangulate(rings), tuple(map(len, rings)))


def is_plain_prism(mesh: Mesh) -> bool:
    """Whether the faces are those of an extrusion without voids, whose outline runs anticlockwise about its sweep."""
    count, odd = divmod(len(mesh.vertices), 2)
    return not odd and len(mesh.faces) == 4 * count - 4 and np.array_equal(mesh.faces[-2 * count :], _walls((count,)))


def flat_prism(rings: Sequence[Ring]) -> Mesh:
    """An outer ring less its voids, as a prism of no height yet: first the lower vertices, then the upper."""
    outer, area = _anticlockwise(rings[0])
    loops = [outer]
    for ring in rings[1:]:
        void, void_area = _anticlockwise(ring)
        loops.append(void[::-1])
        area -= void_area
    points = np.array([point for loop in loops for point in loop]).view(np.float64).reshape(-1, 2)
    vertices = np.zeros((2, len(points), 3))
    vertices[:, :, :2] = points
    if len(loops) == 1 and _is_convex(outer):
        return Mesh(vertices.reshape(-1, 3), _convex_prism(len(outer)))
    flat = points - points[0]
    faces = prism_faces([flat[start:end] for start, end in pairwise(accumulate(map(len, loops), initial=0))])
    a, b, c = vertices[0].take(faces[: len(faces) // 2 - len(points)].T, 0)
    if not np.abs(cross(b - a, c - a)).sum() / 2 <= 1.005 * area:
        raise Unreadable("an outline crosses itself")
    return Mesh(vertices.reshape(-1, 3), faces)


def extruded(flat: Mesh, sweep: Sequence[float]) -> Mesh:
    """A `flat_prism` pulled along a vector."""
    if not abs(sweep[2]) > WELD:
        raise Unreadable("an extrusion has no depth")
    vertices = flat.vertices.copy()
    vertices[len(vertices) // 2 :] += sweep
    return Mesh(vertices, flat.faces if sweep[2] > 0 else flat.faces[:, ::-1].copy())


def box(low: Sequence[float], high: Sequence[float]) -> Mesh:
    """Between two corners."""
    corners = [(low[0], low[1]), (high[0], low[1]), (high[0], high[1]), (low[0], high[1])]
    return Mesh(np.array([(x, y, z) for z in (low[2], high[2]) for x, y in corners]), _convex_prism(4))


def tidied(vertices: Floats, faces: Ints) -> tuple[Mesh, bool]:
    """Loose triangles welded and turned outward, and whether they close."""
    if not len(faces):
        raise Unreadable("a body has no faces")
    if not np.abs(vertices).max() < MAX_COORDINATE:
        raise Unreadable("a coordinate is not finite, or absurdly large")
    if (shells := _sound_shells(faces.tobytes(), len(vertices))) is not None and _are_apart(vertices):
        return Mesh(vertices, _outward(vertices, faces, shells)), True
    if faces.min() < 0 or faces.max() >= len(vertices):
        raise Unreadable("a face names a point that is not there")
    vertices, faces = _welded(vertices, faces)
    shells = _shells(faces.tobytes(), len(vertices))
    if shells is None:
        faces = _wound_alike(vertices, faces)
        shells = _shells(faces.tobytes(), len(vertices))
    if shells is None:
        return Mesh(vertices, _outward(vertices, faces, np.zeros(1, np.intp))), False
    return Mesh(vertices, _outward(vertices, faces, shells)), True


@lru_cache(maxsize=512)
def _sound_shells(face_bytes: bytes, count: int) -> Ints | None:
    """As `_shells`, but None unless the faces use exactly these vertices, and each three different ones."""
    faces = np.frombuffer(face_bytes, np.intp).reshape(-1, 3)
    if faces.min() < 0 or faces.max() != count - 1 or (faces == faces.take(_NEXT, 1)).any():
        return None
    return _shells(face_bytes, count) if np.bincount(faces.ravel()).all() else None


def _cells(vertices: Floats) -> Floats:
    # The odd shift keeps round coordinates away from the cells' borders.
    cells: Floats = np.floor((vertices - vertices[0]) / WELD + 0.4637)
    return cells


def _are_apart(vertices: Floats) -> bool:
    """True only if there is nothing to weld: vertices in one cell get the same number."""
    return len(set((_cells(vertices).astype(np.int64) @ _SCATTER).tolist())) == len(vertices)


def _welded(vertices: Floats, faces: Ints) -> tuple[Floats, Ints]:
    used = np.zeros(len(vertices), bool)
    used[faces] = True
    if not used.all():
        vertices, faces = vertices[used], (used.cumsum() - 1)[faces]
    cells = _cells(vertices)
    order = np.lexsort(cells.T)
    ordered = cells.take(order, 0)
    differs = (ordered[1:] != ordered[:-1]).any(axis=1)
    if not differs.all():
        first = np.concatenate([[True], differs])
        new_index = np.empty(len(order), np.intp)
        new_index[order] = first.cumsum() - 1
        vertices, faces = vertices[order[first]], new_index[faces]
    collapsed = faces == faces.take(_NEXT, 1)
    if not collapsed.any():
        return vertices, faces
    faces = faces[~collapsed.any(axis=1)]
    if not len(faces):
        raise Unreadable("a body has no size")
    return _welded(vertices, faces)


def _closes(faces: Ints, count: int) -> bool:
    """Whether each edge is run through as often in one direction as in the other."""
    ends = faces.take(_NEXT, 1)
    return bool((np.sort(faces * count + ends, axis=None) == np.sort(ends * count + faces, axis=None)).all())


@lru_cache(maxsize=512)
def _shells(face_bytes: bytes, count: int) -> Ints | None:
    """The lowest vertex of each face's connected shell, or None unless the mesh closes. Parts repeat their faces."""
    faces = np.frombuffer(face_bytes, np.intp).reshape(-1, 3)
    return patches(faces, count) if _closes(faces, count) else None


def _wound_alike(vertices: Floats, faces: Ints) -> Ints:
    """Make neighbours agree, keeping the winding of most of each patch's area."""
    sharing = defaultdict(list)
    for index, (a, b, c) in enumerate(faces.tolist()):
        for start, end in (a, b), (b, c), (c, a):
            sharing[min(start, end), max(start, end)].append((index, start < end))
    neighbours = defaultdict(list)
    for (one, rises), (other, also_rises) in (pair for pair in sharing.values() if len(pair) == 2):
        neighbours[one].append((other, rises == also_rises))
        neighbours[other].append((one, rises == also_rises))
    p, q, r = vertices.take(faces.T, 0)
    areas = np.linalg.norm(cross(q - p, r - p), axis=1).tolist()
    flips: dict[int, bool] = {}
    for seed in range(len(faces)):
        if seed in flips:
            continue
        flips[seed], patch = False, [seed]
        for face in patch:
            for other, clashes in neighbours[face]:
                if other not in flips:
                    flips[other] = flips[face] != clashes
                    patch.append(other)
        if sum(areas[face] if flips[face] else -areas[face] for face in patch) > 0:
            flips.update({face: not flips[face] for face in patch})
    flipped = np.array([flips[face] for face in range(len(faces))])
    return np.where(flipped[:, None], faces[:, ::-1], faces)


def _outward(vertices: Floats, faces: Ints, shells: Ints) -> Ints:
    """Every shell faces outward, except one that lies inside another and is wound against it: that is a void."""
    shares = signed_volumes(vertices, faces)
    if not shells.any():
        return faces if shares.sum() >= 0 else faces[:, ::-1].copy()
    volumes = np.bincount(shells, shares)
    if volumes[np.abs(volumes).argmax()] < 0:
        faces, volumes = faces[:, ::-1].copy(), -volumes
    solid = faces[volumes[shells] > 0]
    for shell in np.flatnonzero(volumes < 0):
        own = shells == shell
        samples = vertices[faces[own][:: max(own.sum() // 8, 1)]].mean(axis=1)
        if not all(_encloses(vertices, solid, point) for point in samples):
            faces = np.where(own[:, None], faces[:, ::-1], faces)
    return faces


def _encloses(vertices: Floats, faces: Ints, point: Floats) -> bool:
    """By the sum of solid angles (Van Oosterom and Strackee's formula)."""
    rays = vertices - point
    a, b, c = (rays / np.maximum(np.linalg.norm(rays, axis=1), 1e-12)[:, None]).take(faces.T, 0)
    half_angles = np.arctan2((a * cross(b, c)).sum(axis=1), 1 + (a * b + b * c + c * a).sum(axis=1))
    return bool(half_angles.sum() > 1.5 * np.pi)
