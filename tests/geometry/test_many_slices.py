"""Slices that are made together have the very points of those made one by one."""

import numpy as np
import pytest
from geometry.test_forms import SECTIONS, Area, mesh_of, rectangle

from bim_gusset.geometry.many_slices import Slices, plain_slices
from bim_gusset.geometry.meshes import triangles_of
from bim_gusset.geometry.slicing import cut


def rings_of(figure):
    return [[ring.tolist() for ring in rings] for rings in (figure.outers, figure.holes)]


def solids(seed):
    drilled = rectangle(200, 90) - Area.circle(9, 12).translate((-50, 0)) - Area.circle(9, 12).translate((50, 0))
    areas = [drilled, Area.circle(4, 200), *(area() for area, _ in SECTIONS.values())]
    sound = [area.extrude(40).translate((0, 0, -20)) for area in areas]
    square = [np.array(mesh.vert_properties)[np.array(mesh.tri_verts)] for mesh in (each.to_mesh64() for each in sound)]
    inside_out, doubled, gaping = square[0][:, ::-1], np.concatenate([square[3], square[3]]), square[3][::2]
    return [*square, *(triangles_of([mesh_of(each, seed)]) for each in sound), inside_out, doubled, gaping]


@pytest.mark.parametrize("seed", range(3))
def test_slices_made_together_equal_single_ones(seed):
    random, bodies, slices = np.random.default_rng(seed), solids(seed), Slices()
    levels = (0.0, 20.0, 500.0, *random.uniform(-30, 30, 2))
    cuts = [([body], axis, level) for body in bodies for axis in range(3) for level in levels]
    cuts.append((bodies[2:4], 2, 1.0))
    asked = [slices.ask(*each) for each in cuts]
    assert [rings_of(made()) for made in asked] == [rings_of(cut(*each)) for each in cuts]


def test_only_sound_solids_are_sliced_the_plain_way():
    bodies = solids(0)
    found = plain_slices([(body, 2, 1.37) for body in (bodies[0], *bodies[-3:])])
    assert (len(found[0].holes), found[1:]) == (2, [None] * 3)
