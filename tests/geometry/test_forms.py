"""Sections and outlines from bare meshes, against handbook formulas."""

from math import pi

import manifold3d
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from bim_gusset.geometry.bolts import find_shanks
from bim_gusset.geometry.form import measure_form
from bim_gusset.model import Mesh, Shape
from bim_gusset.model.sections import box_section, i_section

Area = manifold3d.CrossSection


def rectangle(b, h, y=0, z=0):
    return Area.square((b, h), True).translate((y, z))


def mesh_of(solid, seed=0):
    mesh = solid.to_mesh64()
    vertices = Rotation.random(random_state=seed).apply(np.array(mesh.vert_properties)[:, :3])
    return Mesh(vertices, np.array(mesh.tri_verts, dtype=np.intp))


SECTIONS = {
    "I": (lambda: rectangle(200, 300) - rectangle(96, 276, 52) - rectangle(96, 276, -52), (300, 200, 8, 12)),
    "box": (lambda: rectangle(100, 200) - rectangle(88, 180), (200, 100, 6, 10)),
    "tube": (lambda: Area.circle(70, 24) - Area.circle(64, 24), (140, 140, 6, 6)),
    "U": (lambda: rectangle(80, 200) - rectangle(80, 178, 6), (200, 80, 6, 11)),
    "T": (lambda: rectangle(120, 10, 0, 55) + rectangle(8, 120), (120, 120, 8, 10)),
    "L": (lambda: rectangle(75, 100) - rectangle(75, 100, 8, 8), (100, 75, 8, 8)),
    "round": (lambda: Area.circle(15, 16), (30, 30, 0, 0)),
    "flat": (lambda: rectangle(12, 100), (100, 12, 0, 0)),
}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("shape", SECTIONS)
def test_sections_are_measured_whatever_the_turn_and_the_end_cuts(shape, seed):
    area, sizes = SECTIONS[shape]
    form = measure_form([mesh_of(area().extrude(2000).trim_by_plane((0.3, 0.5, 1), 150), seed)])
    section = form.section
    assert section.shape == shape
    assert (section.h, section.b, section.tw, section.tf) == pytest.approx(sizes, abs=0.02)
    assert form.is_plate == (shape == "flat")


def test_a_polygonal_tube_gets_the_area_of_its_circles():
    assert pytest.approx(pi * 134 * 6) == measure_form([mesh_of(SECTIONS["tube"][0]().extrude(900))]).section.A


def test_a_square_tube_with_very_round_corners_is_no_round_tube():
    outer = Area.batch_hull([Area.circle(12, 16).translate((y, z)) for y in (-8, 8) for z in (-8, 8)])
    section = measure_form([mesh_of((outer - outer.scale((0.8, 0.8))).extrude(900))]).section
    assert (section.shape, section.h, section.r) == ("box", 40, 12)


def test_triangles_that_share_no_vertices_still_give_the_section():
    mesh = mesh_of(SECTIONS["box"][0]().extrude(2000))
    loose = mesh.vertices[mesh.faces].reshape(-1, 3) + np.random.default_rng(1).uniform(
        -1e-3, 1e-3, (mesh.faces.size, 3)
    )
    section = measure_form([Mesh(loose, np.arange(len(loose)).reshape(-1, 3))]).section
    assert (section.shape, section.A) == ("box", pytest.approx(4160, rel=0.005))


def test_a_plate_keeps_its_holes():
    plate = rectangle(300, 500) - Area.circle(11, 16).translate((50, 80))
    form = measure_form([mesh_of(plate.extrude(20))])
    assert (form.is_plate, form.section.b, len(form.outline.holes)) == (True, 20, 1)
    assert form.outline.area == pytest.approx(plate.area())


@pytest.mark.parametrize("vertices", [[(0, 0, 0), (1, 0, 0), (0, 1, 0)], [(0, 0, 0)] * 3, [(np.nan, 0, 0)] * 3])
def test_what_is_no_solid_is_refused(vertices):
    with pytest.raises(ValueError, match="it "):
        measure_form([Mesh(np.array(vertices, dtype=float), np.array([(0, 1, 2)]))])


def test_an_unnamed_bolt_is_known_by_its_head_but_a_pin_is_not():
    shank = Area.circle(10, 16).extrude(70)
    headed = shank + Area.circle(17, 6).extrude(13).translate((0, 0, -13))
    (bolt,), pin = find_shanks([(Shape((mesh_of(solid),)), False) for solid in (headed, shank)])
    assert (bolt.diameter, np.linalg.norm(bolt.end - bolt.start)) == pytest.approx((20, 83))
    assert pin is None


def test_section_formulas_against_tabulated_values():
    # HE 200 A to EN 10365 and SHS 150x150x8 to EN 10210-2, as tabulated to three or four digits.
    hea, shs = i_section(190, 200, 6.5, 10, 18), box_section(150, 150, 8, 8, 12, 8)
    assert (hea.A, hea.Iy, hea.Iz, hea.Wpl_y, hea.Wpl_z) == pytest.approx(
        (5383, 3692e4, 1336e4, 429.5e3, 203.8e3), rel=1e-3
    )
    assert (shs.A, shs.Iy, shs.Wpl_y) == pytest.approx((4480, 1491e4, 237e3), rel=2e-3)


@pytest.mark.parametrize("facets", [8, 16, 64])
def test_the_area_of_an_angle_does_not_depend_on_the_facets_of_its_fillet(facets):
    fillet = rectangle(12, 12, -34, -34) - Area.circle(12, facets).translate((-28, -28))
    angle = rectangle(100, 100) - rectangle(100, 100, 10, 10) + fillet
    assert measure_form([mesh_of(angle.extrude(900))]).section.A == pytest.approx(1900 + 144 * (1 - pi / 4), rel=1e-5)


@pytest.mark.parametrize("widths", [(500, 400), (500, 100), (200, 150)])
def test_an_i_with_unequal_flanges_has_its_web_along_z(widths):
    area = rectangle(10, 300) + rectangle(widths[0], 20, 0, 140) + rectangle(widths[1], 20, 0, -140)
    section = measure_form([mesh_of(area.extrude(3000))]).section
    assert (section.shape, section.h, section.b, section.tw) == ("other", 300, widths[0], 10)


def test_a_cope_that_is_longer_than_the_rest_does_not_hide_the_section():
    coped = SECTIONS["I"][0]().extrude(1000) - rectangle(300, 100, 0, 150).extrude(620)
    assert measure_form([mesh_of(coped)]).section.shape == "I"
