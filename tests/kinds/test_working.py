import pickle
from dataclasses import FrozenInstanceError

import pytest
from hypothesis import given
from hypothesis import strategies as st
from kinds.diagonal.diagonals import M20, S355, assess, bolt_grid, hollow, k1, k2
from notation import assert_can_be_followed, assert_steps_add_up, evaluate, faults_of_working

from bim_gusset.model.sections import box_section, i_section, tube_section
from bim_gusset.results import Check, Item
from bim_gusset.results.working import Inputs, Working


def test_a_step_shows_symbols_numbers_and_value():
    w = Working(gamma_M0=1.1, A=5105, f_y=355, delta=-2.5e7)
    assert w.step("N_Rd", "A * f_y / gamma_M0", 1647523.0, "kN", "6.6") == 1647523.0
    w.step("chi", "delta^2 * pi", 1.0)
    first, second = w.steps()
    assert (first.formula, first.numbers, first.value) == ("A·f_y / γ_M0", "5105·355 / 1.1", 1647.523)
    assert (second.symbol, second.formula, second.numbers) == ("χ", "δ^2·π", "(-2.5e7)^2·π")
    assert evaluate(first.numbers) == pytest.approx(1647523)


def test_a_wrong_formula_is_noticed():
    w = Working(a=2, b=3)
    w.step("c", "a + b", 2 * 3)
    with pytest.raises(AssertionError):
        assert_steps_add_up(w.steps())


def test_a_side_calculation_keeps_its_own_values():
    main, side = Working(t=1), Working(t=20)
    side.step("I", "t^3", 8000)
    main.include(side, "_A")
    main.found("N_cr", "by the solver", 5000, "kN")
    assert [(step.symbol, step.numbers, step.value) for step in main.steps()] == [
        ("I_A", "20^3", 8000),
        ("N_cr", "", 5),
    ]


def test_a_side_calculation_is_printed_with_the_names_of_the_item():
    side = Working(t=20, b=100).called(t="t1_A")
    side.step("A", "b * t", 2000)
    side.step("I", "A * t^2 / 12", 2000 * 400 / 12)
    main = Working()
    main.include(side, "_A")
    main.step("i", "sqrt(I_A / A_A)", (400 / 12) ** 0.5)
    assert [step.formula for step in main.steps()] == ["b·t1_A", "A_A·t1_A^2 / 12", "sqrt(I_A / A_A)"]
    assert_steps_add_up(main.steps())


def sheet(*workings):
    inputs = Inputs("set")
    inputs.add("N", 6000, "kN", "")
    inputs.add("t", 20, "mm", "")
    checks = [Check(name="c", title="", source="", basis="own", steps=w.steps()) for w in workings]
    return Item(kind="K1", status="pass", inputs=inputs.listed, checks=checks)


def one_step(symbol, formula, value, **values):
    w = Working(**values)
    w.step(symbol, formula, value)
    return w


def test_a_sheet_that_cannot_be_followed_is_noticed():
    q, other_q = one_step("q", "N / t", 300, N=6000, t=20), one_step("q", "t", 20, t=20)
    r = one_step("r", "2 * q", 600, q=300)
    assert faults_of_working(sheet(q, r)) == []
    assert "q is not defined" in faults_of_working(sheet(r, q))[0]
    assert "several earlier checks" in faults_of_working(sheet(other_q, q, r))[0]
    assert "gives 300" in faults_of_working(sheet(one_step("q", "N / t", 600, N=6000, t=10)))[0]


def test_an_input_takes_the_origin_of_its_field_or_of_the_record_around_it():
    inputs = Inputs("measured", [("ends.bolts", "read"), ("ends.bolts.d0", "assumed")])
    for field in ("ends.L1", "ends.bolts.size", "ends.bolts.d0"):
        inputs.add("x", 2000, "kN", "", field)
    assert [(each.origin, each.value) for each in inputs.listed] == [("measured", 2), ("read", 2), ("assumed", 2)]


SPLICE = bolt_grid(2, 2, 45, 70, 90, size=M20, d0=22, shear_planes=2, gusset_end_distance=40)
VARIANTS = [
    lambda **end: k1(weld_throat=5, other={"t1": 18, "available_width": 200}, **end),
    lambda **end: k1(section=i_section(400, 300, 6, 8), **end),
    lambda **end: k2(bolts=bolt_grid(), **end),
    lambda **end: k2(bolts=bolt_grid(1, 1, slotted=True), spread_fits=False, other={"gusset_width": 250}, **end),
    lambda **end: k2(bolts=bolt_grid(2, 2, 10, 30, 280), a=30, other={"Ls": 0, "bolts": None}, **end),
    lambda **end: k2(section=box_section(500, 400, 10, 8), steel=S355, **end),
    lambda **end: hollow(bolts=SPLICE, cover_thickness=10, slot_width=30, weld_throat=4, **end),
    lambda **end: hollow(section=tube_section(168.3, 8), **end),
]


@pytest.mark.parametrize("make", VARIANTS)
@given(L1=st.floats(400, 900), Ls=st.floats(20, 360), t1=st.floats(6, 60), in_plane=st.sampled_from([0.9, 1.0]))
def test_the_numbers_of_every_step_give_its_value(make, L1, Ls, t1, in_plane):
    rows = (-300, 200, {"N": -50, "My": 90, "Mz": -40, "Vz": 300, "Vy": 300, "Mx": 60})
    factors = {"gamma_M0": 1.05, "gamma_M1": 1.1, "gamma_M2": 1.3}
    item = assess(make(L1=L1, Ls=Ls, t1=t1), *rows, factors=factors, in_plane_length_factor=in_plane)
    assert item.utilisation > 0
    assert all(check.steps for check in item.checks if check.name != "detailing")
    assert_can_be_followed(item)


def test_a_side_calculation_is_shown_as_it_stood_when_it_was_included():
    inner, side, main = Working(t=2).called(t="t_p", A="A_p"), Working(), Working()
    inner.step("A", "t^2", 4)
    side.include(inner, "_1")
    side.step("B", "2 * A_p_1", 8)
    main.include(side, "_A")
    side.called(B="C").found("late", "", 1)
    main.step("D", "B_A + A_p_1_A", 12)
    shown = [("A_p_1_A", "t_p^2", "2^2"), ("B_A", "2·A_p_1_A", "2·4"), ("D", "B_A + A_p_1_A", "8 + 4")]
    assert [(step.symbol, step.formula, step.numbers) for step in main.steps()] == shown
    assert [step.symbol for step in side.steps()] == ["A_p_1", "C", "late"]


def test_a_record_that_is_copied_or_sent_to_another_core_is_equal_and_stays_frozen():
    check = Check(name="c", title="", source="", basis="own", steps=one_step("q", "t", 20, t=20).steps())
    for twin in (
        pickle.loads(pickle.dumps(check)),
        check.model_copy(update={"note": "x"}).model_copy(update={"note": ""}),
    ):
        assert (twin, hash(twin), twin.model_dump_json()) == (check, hash(check), check.model_dump_json())
        with pytest.raises(FrozenInstanceError):
            twin.note = "x"
