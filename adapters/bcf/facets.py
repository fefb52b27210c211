"""Bodies as flat faces with their borders, which are far fewer to draw than triangles."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bim_gusset.common.arrays import Floats, Ints, ranges

Body = Sequence[tuple[Floats, Ints]]
"""The vertices and triangles of each solid."""

_NORMAL_STEPS, _STEPS_IN_A_MM = 10_000, 20
"""Triangles whose planes agree in these are one face."""


class Facets(NamedTuple):
    """Seen from outside, a face lies to the left of each of its edges. It may have holes, or several pieces."""

    points: Floats
    edges: Ints
    """(start or end, edge): indices of points."""
    edge_faces: Ints
    normals: Floats
    anchors: Ints
    """For each face, one of its points."""
    areas: Floats
    parts: Ints
    """For each face, the index of its body."""


class Stock:
    """The facets of some bodies, from which scenes are put together."""

    def __init__(self, bodies: Sequence[Body]) -> None:
        solids = [(np.zeros((0, 3)), np.zeros((0, 3), np.int64)), *(solid for body in bodies for solid in body)]
        starts = np.cumsum([len(vertices) for vertices, _ in solids])
        triangles = np.concatenate([faces for _, faces in solids])
        triangles += starts[:-1].repeat([len(faces) for _, faces in solids[1:]])[:, None]
        owners = np.arange(len(bodies)).repeat([sum(len(vertices) for vertices, _ in body) for body in bodies])
        self._all = all_ = _facets(np.concatenate([vertices for vertices, _ in solids]), triangles, owners)
        sorted_owners = owners, all_.parts, all_.parts[all_.edge_faces]
        self._starts = np.array([each.searchsorted(np.arange(len(bodies) + 1)) for each in sorted_owners])

    def placed(self, bodies: Ints, rotations: Floats, origins: Floats, scale: float) -> Facets:
        """These bodies, each turned and moved, and then scaled."""
        all_, starts = self._all, self._starts[:, bodies]
        counts = self._starts[:, bodies + 1] - starts
        (of_point, points), (of_face, faces), (of_edge, edges) = map(ranges, starts, counts)
        point_shift, face_shift, _ = counts.cumsum(axis=1) - counts - starts
        turned = np.einsum("nij,nj->ni", rotations.take(of_point, axis=0), all_.points.take(points, axis=0))
        return Facets(
            (turned + origins.take(of_point, axis=0)) * scale,
            all_.edges.take(edges, axis=1) + point_shift[of_edge],
            all_.edge_faces[edges] + face_shift[of_edge],
            np.einsum("nij,nj->ni", rotations.take(of_face, axis=0), all_.normals.take(faces, axis=0)),
            all_.anchors[faces] + point_shift[of_face],
            all_.areas[faces] * scale**2,
            of_face,
        )


def _facets(points: Floats, triangles: Ints, owners: Ints) -> Facets:
    """`owners` gives each point's body. Faces come in the order of their bodies, and edges in that of their faces."""
    first, second, third = points.T.take(triangles.T, axis=1).transpose(1, 0, 2)
    a, b = second - first, third - first
    normals = a[[1, 2, 0]] * b[[2, 0, 1]] - a[[2, 0, 1]] * b[[1, 2, 0]]
    lengths = np.sqrt((normals * normals).sum(axis=0))
    normals /= np.maximum(lengths, 1e-12)
    x, y, z = np.rint(normals * _NORMAL_STEPS).astype(np.int64)
    offsets = np.rint((normals * first).sum(axis=0) * _STEPS_IN_A_MM).astype(np.int64)
    planes = np.array([(x << 32) + (y << 16) + z, offsets, owners[triangles[:, 0]]])
    order = np.lexsort(planes)
    is_new = np.ones(len(order), dtype=bool)
    is_new[1:] = np.diff(planes.take(order, axis=1)).any(axis=0)
    faces, leaders = is_new.cumsum() - 1, order[is_new]

    triangles = triangles.take(order, axis=0)
    edges, edge_faces = np.array([triangles.ravel(), triangles[:, [1, 2, 0]].ravel()]), faces.repeat(3)
    kept = _borders(edges, edge_faces, len(points))
    areas = np.bincount(faces, lengths[order] / 2).astype(np.float64)
    anchors = triangles[is_new, 0]
    return Facets(points, edges[:, kept], edge_faces[kept], normals.T[leaders], anchors, areas, owners[anchors])


def _borders(edges: Ints, faces: Ints, point_count: int) -> Ints:
    """The edges that remain when those that run both ways in one face have cancelled in pairs."""
    start, end = edges
    order = (np.minimum(start, end) * point_count + np.maximum(start, end)).argsort(kind="stable")
    start, end, faces = start[order], end[order], faces[order]
    has_twin = (start[:-1] == end[1:]) & (end[:-1] == start[1:]) & (faces[:-1] == faces[1:])
    has_twin[1:] &= ~has_twin[:-1]
    is_kept = np.ones(len(order), dtype=bool)
    is_kept[order[:-1][has_twin]] = is_kept[order[1:][has_twin]] = False
    return np.flatnonzero(is_kept)
