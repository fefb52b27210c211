"""The quick ways to slices and sheets give the very points of the general ones."""

import numpy as np
import pytest
from geometry.test_forms import SECTIONS, Area, mesh_of, rectangle

from bim_gusset.connect.sheets import sheets_of
from bim_gusset.geometry.form import measure_form
from bim_gusset.geometry.many_slices import Slices, plain_slices
from bim_gusset.geometry.meshes import triangles_of
from bim_gusset.geometry.slicing import cut


def rings_of(figure):
    return [[ring.tolist() for ring in rings] for rings in (figure.outers, figure.holes)]


def corners_of(solid):
    mesh = solid.to_mesh64()
    return np.array(mesh.vert_properties)[np.array(mesh.tri_verts)]


def solids(seed):
    drilled = rectangle(200, 90) - Area.circle(9, 12).translate((-50, 0)) - Area.circle(9, 12).translate((50, 0))
    areas = [drilled, Area.circle(4, 200), *(area() for area, _ in SECTIONS.values())]
    sound = [area.extrude(40).translate((0, 0, -20)) for area in areas]
    square = list(map(corners_of, sound))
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


@pytest.mark.parametrize("gap", [0.0, 0.03, 0.1, 0.3, 5.0])
def test_pieces_that_lie_apart_would_not_have_fused(gap, monkeypatch):
    tip = Area([[(0, 0), (-100, 21), (-100, -21)]])
    pair = np.concatenate([corners_of(each.extrude(9)) for each in (tip, tip.rotate(180).translate((gap, 0)))])
    quick = rings_of(cut([pair], 2, 4.0))
    monkeypatch.setattr("bim_gusset.geometry.slicing._lie_apart", lambda rings: False)
    assert rings_of(cut([pair], 2, 4.0)) == quick


@pytest.mark.parametrize("seed", range(3))
def test_faces_that_are_passed_over_would_have_made_no_sheet(seed, monkeypatch):
    sizes = np.random.default_rng(seed).uniform((5, 20, -30, -30), (25, 120, 30, 30), (3, 4))
    area = sum((rectangle(*row) for row in sizes), rectangle(150, 8))
    form = measure_form([mesh_of(area.extrude(400), seed)])

    def found():
        return [(sheet.t, rings_of(sheet.outline)) for sheet in sheets_of(form, Slices())()]

    quick = found()
    monkeypatch.setattr("bim_gusset.connect.sheets._common_width", lambda first, second: np.inf)
    assert found() == quick != []
