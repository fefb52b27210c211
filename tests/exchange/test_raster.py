"""Which face each pixel of a BCF picture shows."""

import numpy as np
import pytest
from manifold3d import Manifold
from scipy.spatial.transform import Rotation

from bim_gusset_adapters.bcf.facets import Stock
from bim_gusset_adapters.bcf.raster import nearest_faces

DEPTH_STEP = 2 / 48 / 16
"""Depth is kept in sixteenths of a pixel, rounded toward the eye's plane."""


def scene_of(solids):
    count = len(solids)
    stock = Stock([[solid] for solid in solids])
    return stock.placed(np.arange(count), np.tile(np.eye(3), (count, 1, 1)), np.zeros((count, 3)), 1.0)


def parts_seen(scene, frames, eye, size):
    faces, lengths = nearest_faces(scene, frames, eye, size)
    return np.append(scene.parts, -1)[faces].repeat(lengths).reshape(len(frames), size[1], size[0])


def solid_of(body):
    mesh = body.to_mesh64()
    return np.array(mesh.vert_properties), np.array(mesh.tri_verts, dtype=np.intp)


def depths_by_rays(solid, frame, eye, size):
    """Each pixel's ray against each triangle that faces it."""
    (width, height), depths = size, np.full(size[::-1], np.inf)
    rays = np.stack(np.meshgrid(np.arange(width) - (width - 1) / 2, np.arange(height) - (height - 1) / 2), axis=-1)
    for a, b, c in (solid[0] @ frame.T)[solid[1]]:
        sides = np.array([b - a, c - a])
        if np.linalg.det(sides[:, :2]) < -1e-9:
            shares = (rays * 2 / height - a[:2]) @ np.linalg.inv(sides[:, :2])
            depth = a[2] + shares @ sides[:, 2] + eye
            is_hit = (shares.min(axis=-1) >= 0) & (shares.sum(axis=-1) <= 1) & (depth > -DEPTH_STEP)
            depths = np.where(is_hit, np.minimum(depths, depth), depths)
    return depths


def test_the_nearer_of_two_crossing_faces_shows_and_one_behind_the_eye_does_not():
    level = [[-50, -50, 10], [-50, 100, 10], [100, -50, 10]]
    rising = [[x, y, 10 + x] for x, y, _ in level]
    behind = [[x, y, -3] for x, y, _ in level]
    scene = scene_of([(np.array(each, dtype=float), np.array([[0, 1, 2]])) for each in (level, rising, behind)])
    assert parts_seen(scene, np.eye(3)[None], 0.0, (8, 2)).tolist() == [[[1, 1, 1, 1, 0, 0, 0, 0]] * 2]


@pytest.mark.parametrize("seed", range(8))
def test_bodies_with_holes_that_cross_each_other_and_the_eye_show_as_rays_find_them(seed):
    random, size, eye = np.random.default_rng(seed), (64, 48), 0.6
    solids = []
    for _ in range(5):
        plate = Manifold.cube(random.uniform(0.2, 3, 3), center=True) - Manifold.cylinder(9, 0.2, -1, 12, center=True)
        solids.append(solid_of(plate.rotate(random.uniform(0, 360, 3)).translate(random.uniform(-1, 1, 3))))
    # Exporters also write triangles twice, and without shared vertices.
    solids[0] = solids[0][0], np.concatenate([solids[0][1], solids[0][1][::3]])
    solids[1] = solids[1][0][solids[1][1].ravel()], np.arange(solids[1][1].size).reshape(-1, 3)
    frames = Rotation.random(3, random).as_matrix()
    for frame, seen in zip(frames, parts_seen(scene_of(solids), frames, eye, size), strict=True):
        depths = np.array([*(depths_by_rays(solid, frame, eye, size) for solid in solids), np.full(size[::-1], 99.0)])
        shown = np.take_along_axis(depths, seen[None], axis=0)[0]
        assert (shown - depths.min(axis=0)).max() <= 2 * DEPTH_STEP


def test_a_box_has_six_faces_of_four_edges():
    scene = scene_of([solid_of(Manifold.cube((1, 2, 3)))])
    assert (sorted(scene.areas), np.bincount(scene.edge_faces).tolist()) == ([2, 2, 3, 3, 6, 6], [4] * 6)
