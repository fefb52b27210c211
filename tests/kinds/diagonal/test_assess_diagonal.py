from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from kinds.diagonal.diagonals import assess, bolt_grid, check, hollow, k1, k2, loading, missed, step

from bim_gusset.kinds.braces.common.bare_member import BareMember
from bim_gusset.kinds.braces.diagonal.assess import assess_diagonal
from bim_gusset.kinds.braces.diagonal.capacity import buckling_resistance_of
from bim_gusset.model.sections import box_section, i_section, tube_section
from bim_gusset.results import Item
from bim_gusset.settings import Settings
from bim_gusset.settings.design import BoltOptions, PartialFactors

KINDS = pytest.mark.parametrize("make", [k1, k2, hollow])
M_PL_Y = k1().section.Wpl_y * 355 / 1e6


@KINDS
def test_without_forces_there_are_resistances_and_a_shape(make):
    item = assess(make())
    assert (item.status, item.utilisation) == ("no_forces", None)
    assert item.resistance_ratio == pytest.approx(item.N_b_Rd_kN / item.N_b_Rd_ordinary_kN)
    points = item.charts[0].series[0].points
    assert 20 <= len(points) <= 30 and points[0] == (0, 0) and points[-1] == (make().L, 0)
    assert Item.model_validate_json(item.model_dump_json()) == item


@pytest.mark.parametrize("make", [k1, lambda: k2(bolts=bolt_grid()), hollow])
def test_the_verdict_turns_at_the_resistance_in_both_directions(make):
    item = assess(make())
    for resistance in (-item.N_b_Rd_kN, item.N_t_Rd_kN):
        within = "out_of_range" if make is hollow and resistance < 0 else "pass"
        assert [assess(make(), share * resistance).status for share in (0.9999, 1.0001)] == [within, "fail"]


def test_each_check_has_its_own_worst_case():
    item = assess(k1(), -400, 1700, -600, 0)
    assert (item.governing_case, item.governing_check, item.N_Ed_kN) == ("LC2", "gross_section", 1700)
    assert (check(item, "plate_bending").case, check(item, "plate_bending").effect) == ("LC3", 600)


@KINDS
@given(L1=st.floats(350, 900), t1=st.floats(8, 40), longer=st.floats(1, 300), thicker=st.floats(0.1, 10))
def test_a_longer_or_thinner_plate_is_never_stronger(make, L1, t1, longer, thicker):
    def resistance(**other):
        return assess(make(other, L1=L1, t1=t1)).N_b_Rd_kN

    assert resistance(L1=L1 + longer) <= resistance() * (1 + 1e-9)
    assert resistance(t1=t1 + thicker) >= resistance() * (1 - 1e-9)


@KINDS
@given(L1=st.floats(350, 900), t1=st.floats(8, 40))
def test_swapping_the_ends_changes_no_resistance(make, L1, t1):
    diagonal = make({"L1": L1, "t1": t1})
    items = [assess(each) for each in (diagonal, diagonal.model_copy(update={"ends": diagonal.ends[::-1]}))]
    assert [c.resistance for c in items[0].checks] == pytest.approx([c.resistance for c in items[1].checks])


def test_a_small_moment_is_noted_and_ignored():
    item = assess(k1(), {"N": -700, "My": -0.049 * M_PL_Y})
    assert (item.status, item.utilisation) == ("pass", assess(k1(), -700).utilisation)
    assert "My up to 4.9 %" in item.warnings[0]


@pytest.mark.parametrize(("secondary", "status"), [(False, "out_of_range"), (True, "pass")])
def test_a_larger_moment_is_added(secondary, status):
    M = 0.051 * M_PL_Y
    item = assess(k1(), {"N": -700, "My": M}, moments_are_secondary=secondary)
    assert (item.status, item.governing_check) == (status, "interaction")
    # The section is of class 3.
    assert item.utilisation == pytest.approx(700 / 839.406 + M * 1e6 / (k1().section.Wel_y * 355))
    assert assess(k1(), {"N": -800, "My": M}, moments_are_secondary=secondary).status == "fail"


def test_a_compact_section_bends_plastically_and_tension_meets_the_tension_resistance():
    item = assess(k2(), {"N": 1410, "Mz": 100})
    assert check(item, "interaction").utilisation == pytest.approx(0.5 + 100e6 / (k2().section.Wpl_z * 235))


def test_a_box_bends_about_its_weaker_axis_however_the_table_names_it():
    diagonal = hollow(section=box_section(200, 100, 10, 10))
    about_y, about_z = (check(assess(diagonal, {axis: 20}), "interaction") for axis in ("My", "Mz"))
    assert about_y.utilisation == about_z.utilisation


@KINDS
@pytest.mark.parametrize("component", ["Vy", "Vz", "Mx", "My", "Mz"])
def test_no_force_is_ignored_in_silence(make, component):
    assert component in " ".join(assess(make(), {"N": -100, component: 0.01}).warnings)
    assert assess(make(), {"N": -100, component: -5000}, moments_are_secondary=True).status == "fail"


def test_a_table_without_axial_force_gives_no_pass():
    rows = replace(loading({"My": 0.1}), given=("My",))
    assert missed(assess_diagonal(k1(), rows, PartialFactors(), Settings())) == {"axial_force"}


def test_class_4_gets_an_effective_area_and_passes_only_in_tension():
    diagonal = k1(section=i_section(300, 150, 7.1, 10.7, 15), Ls=300)
    item = assess(diagonal, -100, 100)
    assert (item.status, missed(item)) == ("out_of_range", {"section_class"})
    A_eff = step(item, "section_class", "A_eff")
    assert item.N_b_Rd_ordinary_kN == pytest.approx(step(item, "system_buckling", "χ") * A_eff * 0.355)
    assert A_eff < diagonal.section.A
    assert assess(diagonal, 100).status == "pass"


@pytest.mark.parametrize(
    ("diagonal", "phrase"),
    [
        (k1(L=500), "leave no member"), (k1({"Ls": 0}), "end B"), (k2(a=300), "longer than L1"),
        (k1(section=tube_section(100, 5)), "not tube"), (hollow(kind="K2"), "not a K2 end"),
        (k2(bolts=bolt_grid(0)), "no bolts"), (k1(section=i_section(190, 200, 0, 10)), "zero"),
    ],
)  # fmt: skip
def test_impossible_geometry_is_not_checked(diagonal, phrase):
    item = assess(diagonal, -100)
    assert item.status == "not_checked" and phrase in item.reason


def test_inputs_say_where_they_come_from():
    item = assess(hollow({"t1": 30}, origin="measured", origins=(("steel", "read"), ("ends.steel", "set"))))
    origins = {each.symbol: each.origin for each in item.inputs}
    assert [origins[symbol] for symbol in ("L_sys", "t1_B", "f_y", "f_y1_A")] == ["measured", "measured", "read", "set"]


def test_cached_results_follow_every_setting_and_cannot_be_spoilt():
    diagonal, shank = k2(bolts=bolt_grid()), Settings(bolts=BoltOptions(threads_in_shear_plane=False))
    first = assess(diagonal)
    first.figures.clear()
    assert assess(diagonal).figures
    through_shank = assess_diagonal(diagonal, loading(), PartialFactors(), shank)
    assert check(through_shank, "bolt_shear").resistance > check(first, "bolt_shear").resistance


@KINDS
@pytest.mark.parametrize("row", [-300, -5000, {"N": -100, "My": 60}])
def test_a_brief_assessment_has_the_same_verdict(make, row):
    full, brief = (assess_diagonal(make(), loading(row), PartialFactors(), Settings(), brief=b) for b in (False, True))
    assert (brief.status, brief.utilisation, missed(brief)) == (full.status, full.utilisation, missed(full))
    assert not brief.inputs


@pytest.mark.parametrize("make", [k1, k2, hollow])
def test_the_quick_buckling_resistance_is_that_of_the_full_checks(make):
    item = assess_diagonal(make(), loading(), PartialFactors(), Settings())
    (in_plane,) = (check.resistance for check in item.checks if check.name == "in_plane_buckling")
    quick = buckling_resistance_of(BareMember(make(), PartialFactors(), Settings().diagonals))
    assert quick / 1e3 == pytest.approx(min(item.N_b_Rd_kN, in_plane))
