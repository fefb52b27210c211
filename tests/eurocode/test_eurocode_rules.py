"""Expected values are the standards' formulas and tables, worked separately from the code under test."""

from math import sqrt

import pytest
from kinds.diagonal.diagonals import CLASS_8_8, CLASS_10_9, M20, S235, S355
from notation import assert_steps_add_up

from bim_gusset.eurocode import bolts, welds
from bim_gusset.eurocode.bolt_layout import bolt_layout
from bim_gusset.eurocode.flexural_buckling import buckling_curve, reduction_factor
from bim_gusset.eurocode.section_class import effective_area, section_class
from bim_gusset.model.materials import Steel
from bim_gusset.model.sections import box_section, flat_section, i_section, tube_section
from bim_gusset.results.working import Working

S460 = Steel(name="S460", fy=460, fu=540, fy_nominal=460)


@pytest.fixture
def w():
    working = Working()
    yield working
    assert_steps_add_up(working.steps())


@pytest.mark.parametrize(
    ("slenderness", "curve", "chi"),
    [
        (0.1, "d", 1),
        (0.2, "a", 1),
        (1, "a0", 0.7253),
        (1, "a", 0.6656),
        (1, "b", 0.5970),
        (1, "c", 0.5399),
        (1, "d", 0.4671),
    ],
)
def test_reduction_factor(w, slenderness, curve, chi):
    assert reduction_factor(w, slenderness, curve) == pytest.approx(chi, abs=5e-5)


@pytest.mark.parametrize(
    ("section", "steel", "curves"),
    [
        (i_section(361, 300, 12, 22), S355, "a b"),
        (i_section(360.1, 300, 12, 22), S355, "b c"),
        (i_section(500, 300, 21, 40), S355, "a b"),
        (i_section(500, 300, 21, 41), S355, "b c"),
        (i_section(500, 450, 70, 101), S355, "d d"),
        (i_section(500, 450, 70, 101), S460, "c c"),
        (i_section(500, 300, 21, 40), S460, "a0 a0"),
        (i_section(300, 300, 11, 19), S460, "a a"),
        (i_section(500, 300, 21, 40, making="welded"), S460, "b c"),
        (i_section(500, 300, 21, 41, making="welded"), S355, "c d"),
        (i_section(500, 300, 21, 30, making="unknown"), S355, "b c"),
        (i_section(500, 300, 21, 30, 27, making="unknown"), S355, "a b"),
        (tube_section(100, 5, making="hot_finished"), S355, "a a"),
        (tube_section(100, 5, making="hot_finished"), S460, "a0 a0"),
        (tube_section(100, 5, making="welded"), S355, "c c"),
        (box_section(100, 100, 5, 5, making="welded"), S355, "b b"),
        (box_section(100, 100, 5, 5, making="cold_formed"), S355, "c c"),
        (box_section(100, 100, 5, 5), S355, "c c"),
        (flat_section(100, 10), S355, "c c"),
    ],
)
def test_buckling_curves_of_table_6_2(section, steel, curves):
    assert [buckling_curve(section, steel, axis) for axis in "yz"] == curves.split()


@pytest.mark.parametrize(
    ("make", "stress", "bounds"),
    [
        (lambda ratio: i_section(10 * ratio + 60, 100, 10, 20, 10), "compression", (33, 38, 42)),
        (lambda ratio: i_section(10 * ratio + 60, 100, 10, 20, 10), "bending_y", (72, 83, 124)),
        (lambda ratio: i_section(100, 20 * ratio + 30, 10, 10, 10), "compression", (9, 10, 14)),
        (lambda ratio: i_section(100, 20 * ratio + 30, 10, 10, 10), "bending_y", (9, 10, 14)),
        (lambda ratio: i_section(2000, 20 * ratio + 30, 10, 10, 10), "bending_z", (9, 10, 15)),
        (lambda ratio: box_section(10 * ratio + 20, 100, 10, 10), "compression", (33, 38, 42)),
        (lambda ratio: box_section(100, 10 * ratio + 30, 10, 10, 15), "bending_y", (33, 38, 42)),
        (lambda ratio: box_section(100, 10 * ratio + 30, 10, 10, 15), "bending_z", (72, 83, 124)),
        (lambda ratio: tube_section(10 * ratio, 10), "compression", (50, 70, 90)),
    ],
)
def test_both_sides_of_each_class_limit(make, stress, bounds):
    for number, bound in enumerate(bounds, 1):
        found = [section_class(Working(), make(bound + offset), 235, stress) for offset in (-0.01, 0.01)]
        assert found == [number, number + 1]


def test_a_higher_grade_is_more_slender(w):
    ipe_300 = i_section(300, 150, 7.1, 10.7, 15)
    assert [section_class(Working(), ipe_300, fy) for fy in (235, 355)] == [2, 4]
    assert section_class(w, tube_section(600, 10), 355) == 4
    # λ_p = 35.01 / (56.8 x 0.8136) = 0.7577, ρ = 0.9366
    assert ipe_300.A - effective_area(w, ipe_300, 355) == pytest.approx(0.0634 * 248.6 * 7.1, rel=2e-3)


def test_effective_area_of_slender_outstands(w):
    section = i_section(200, 410, 10, 10)  # λ_p = 20 / (28.4 sqrt(0.43)) = 1.074, ρ = 0.768
    assert effective_area(w, section, 235) == pytest.approx(section.A - 4 * 0.2319 * 2000, rel=1e-3)


@pytest.mark.parametrize(
    ("bolt", "thread", "kN"), [(CLASS_8_8, True, 94.1), (CLASS_10_9, True, 98.0), (CLASS_10_9, False, 150.8)]
)
def test_shear_of_an_m20(w, bolt, thread, kN):
    assert bolts.shear_resistance(w, M20, bolt, 1.25, thread) / 1e3 == pytest.approx(kN, abs=0.05)


def test_tension_and_punching_of_an_m20(w):
    assert bolts.tension_resistance(w, M20, CLASS_8_8, 1.25) == pytest.approx(141_120)
    assert bolts.punching_resistance(w, M20, 10, 360, 1.25) == pytest.approx(171_003, rel=1e-5)


@pytest.mark.parametrize(("length", "factor"), [(0, 1), (300, 1), (700, 0.9), (1300, 0.75), (3000, 0.75)])
def test_long_joints(w, length, factor):
    assert bolts.long_joint_factor(w, length, 20) == pytest.approx(factor)


@pytest.mark.parametrize(
    ("e2", "p2", "k1"), [(None, None, 2.5), (33, 66, 2.5), (26.4, 66, 1.66), (40, 52.8, 1.66), (11, None, 0)]
)
def test_edge_factor(w, e2, p2, k1):
    assert bolts.edge_factor(w, 22, e2, p2) == pytest.approx(k1)


@pytest.mark.parametrize(
    ("fub", "distances", "alpha"), [(800, {}, 1), (400, {}, 400 / 490), (800, {"e1": 33}, 0.5), (800, {"p1": 66}, 0.75)]
)
def test_end_factor(w, fub, distances, alpha):
    assert bolts.end_factor(w, 22, fub, 490, **distances) == pytest.approx(alpha)


@pytest.mark.parametrize(
    ("d0", "slotted", "tilts", "kN"),
    [(22, False, False, 144), (24, False, False, 115.2), (22, True, False, 86.4), (22, False, True, 86.4)],
)
def test_bearing(w, d0, slotted, tilts, kN):
    k_hole = bolts.hole_factor(M20, d0, slotted)
    assert bolts.bearing_resistance(w, 2.5, 1, 20, 10, 360, 1.25, k_hole, tilts) == pytest.approx(kN * 1e3)


@pytest.mark.parametrize(("stagger", "lost"), [(0, 66), (40, 66 - 2 * 40**2 / 200), (80, 44)])
def test_a_zigzag_tear_governs_until_the_stagger_is_large(stagger, lost):
    layout = bolt_layout([(50, -50), (50 + stagger, 0), (50, 50)], 22)
    assert (layout.lost_width, layout.p1) == (pytest.approx(lost), None)
    assert layout.p2 == pytest.approx(sqrt(stagger**2 + 50**2))


def test_measured_holes_that_are_slightly_out_of_line_form_one_line():
    layout = bolt_layout([(40, 0.02), (110, -0.03), (180, 0)], 22)
    assert (len(layout.lines), layout.p1, layout.p2, layout.lost_width) == (1, 70, None, 22)


def test_a_weld_has_the_strength_of_the_weaker_part():
    strengths = [welds.weld_strength(Working(), *pair, 1.25) for pair in ((S355, S355), (S355, S235), (S235, S355))]
    assert strengths == pytest.approx([251.5, 207.8, 207.8], abs=0.05)


@pytest.mark.parametrize(("length", "expected"), [(600, 4 * 592), (1200, 0.8 * 4 * 1192), (6, 0)])
def test_long_and_short_lap_welds(w, length, expected):
    assert welds.lap_weld_resistance(w, 1, length, 4, 1.0) == pytest.approx(expected)


def test_the_throat_that_is_needed():
    assert welds.throat_needed(4 * 7 * 236 * 200, 4, 250, 200) == pytest.approx(7)
    assert welds.throat_needed(1000, 4, 250, 200) == 3
    assert welds.throat_needed(1e7, 4, 250, 200) is None
    assert welds.throat_needed(1000, 4, 35, 200) is None


@pytest.mark.parametrize("length", [60, 250, 700, 1500, 4000])
@pytest.mark.parametrize("share", [0.42, 0.6, 0.99])
def test_the_throat_that_is_needed_just_carries_the_force_on_short_and_long_laps(length, share):
    for throat in (3.01, 3 + share * min(length / 8 - 3, 8), share * length / 8):
        if force := welds.lap_weld_resistance(Working(), 4, length, throat, 200):
            assert welds.throat_needed(force, 4, length, 200) == pytest.approx(throat, rel=1e-9)
