"""What must hold for any joint."""

import random
from dataclasses import replace
from math import isfinite

import numpy as np
import pytest
from kinds.end_plate.joints import LOOKUP, calc, example, resistances
from notation import assert_can_be_followed
from scipy.optimize import linprog

from bim_gusset.kinds.joints.end_plate.assess import assess_end_plate
from bim_gusset.kinds.joints.end_plate.assess.capacity import capacity_of
from bim_gusset.kinds.joints.end_plate.assess.screen import Screen
from bim_gusset.kinds.joints.end_plate.carriers import Column, Stiffener
from bim_gusset.kinds.joints.end_plate.checks.detailing import why_impossible
from bim_gusset.kinds.joints.end_plate.checks.scope import why_outside
from bim_gusset.kinds.joints.end_plate.checks.setting import Conditions
from bim_gusset.kinds.joints.end_plate.detail import BoltRows, EndPlateJoint
from bim_gusset.kinds.joints.end_plate.parts import Haunch, Plate, Side
from bim_gusset.model.forces import Loading
from bim_gusset.settings import Settings
from bim_gusset.settings.design import PartialFactors

FACTORS, SETTINGS = PartialFactors(), Settings()


def any_joint(seed):
    draw = random.Random(seed)
    while True:
        steel = LOOKUP.grade(draw.choice(["S235", "S355", "S460"])).at(16)
        beam = LOOKUP.section(draw.choice(["IPE240", "IPE400", "IPE600", "HEA300", "HEB500"]))
        haunch = Haunch(
            depth=beam.h, b=beam.b, tf=beam.tf, tw=beam.tw, slope=15, steel=steel, edge=draw.choice(["top", "bottom"])
        )
        side = Side(
            plate=Plate(b=1, h=1, t=1, steel=steel), section=beam, steel=steel, top=0,
            slope=draw.choice([0, 0, 12, -30]), haunch=draw.choice([None, None, haunch]),
        )  # fmt: skip
        above, below = draw.choice([0, 20, 100, 190]), draw.choice([0, 20, 100])
        h = above + side.flanges[-1].lower - side.flanges[0].upper + below
        plate = Plate(b=beam.b + draw.choice([0, 40]), h=h, t=draw.choice([8, 12, 20, 40]), steel=steel)
        side = side.model_copy(update={"plate": plate, "top": above - side.flanges[0].upper})
        free = [y for y in range(35, int(h) - 30, 70) if all(abs(y - flange.centre) > 25 for flange in side.flanges)]
        bolts = BoltRows(
            size=LOOKUP.bolt_size(draw.choice([12, 16, 20, 24])),
            bolt_class=LOOKUP.bolt_class(draw.choice(["4.6", "10.9"])),
            gauge=draw.choice([70, 100, 120]), levels=sorted(draw.sample(free, draw.randint(1, min(len(free), 8)))),
        )  # fmt: skip
        pairs = [Stiffener(level=f.centre, b=80, t=12, steel=steel) for f in side.flanges if draw.random() < 0.3]
        section = LOOKUP.section(draw.choice(["HEA200", "HEB300", "IPE500"]))
        column = Column(section=section, steel=steel, top=draw.choice([None, 0, -40]), stiffeners=pairs)
        fields = {"sides": (side,), "column": column} if draw.random() < 0.6 else {"sides": (side, side)}
        joint = EndPlateJoint(bolts=bolts, **fields)
        if not (why_outside(joint) or why_impossible(joint)):
            return joint


def rows(seed, count=12):
    values = np.random.default_rng(seed).normal(size=(count, 6)) * (1e5, 0, 3e4, 0, 3e7, 0)
    return Loading(tuple(map(str, range(count))), np.arange(count), np.full(count, np.nan), values)


def capacity(joint):
    return capacity_of(joint, joint.bolts.bolt_class, FACTORS, Conditions(), 1)


def mirrored(joint):
    h = joint.sides[0].plate.h
    side = joint.sides[0]
    haunch = side.haunch and side.haunch.model_copy(
        update={"edge": "top" if side.haunch.edge == "bottom" else "bottom"}
    )
    side = side.model_copy(update={"top": h - side.top - side.depth, "slope": -side.slope, "haunch": haunch})
    update = {"sides": (side,) * len(joint.sides)}
    update["bolts"] = joint.bolts.model_copy(update={"levels": tuple(h - y for y in reversed(joint.bolts.levels))})
    if column := joint.column:
        pairs = tuple(pair.model_copy(update={"level": h - pair.level}) for pair in column.stiffeners)
        bottom = None if column.top is None else h - column.top
        update["column"] = column.model_copy(update={"top": None, "bottom": bottom, "stiffeners": pairs})
    return joint.model_copy(update=update)


@pytest.mark.parametrize("seed", range(30))
def test_every_number_is_finite_and_nothing_outside_the_range_passes(seed):
    joint, loading = any_joint(seed), rows(seed)
    item = assess_end_plate(joint, loading, FACTORS, SETTINGS)
    assert all(isfinite(value) and value >= 0 for value in (*resistances(item), item.utilisation))
    assert "NaN" not in item.model_dump_json()
    assert (item.status == "pass") == (item.utilisation <= 1 and all(each.met or not each.hard for each in item.limits))
    assert_can_be_followed(item)
    brief = assess_end_plate(joint, loading, FACTORS, SETTINGS, brief=True)
    assert (brief.status, brief.utilisation) == (item.status, item.utilisation)


@pytest.mark.parametrize("seed", range(20))
def test_a_joint_turned_upside_down_swaps_hogging_and_sagging(seed):
    joint = any_joint(seed)
    upright, turned = capacity(joint), capacity(mirrored(joint))
    expected = upright.M_j["sagging"], upright.M_j["hogging"], upright.N_t, upright.N_c
    assert (turned.M_j["hogging"], turned.M_j["sagging"], turned.N_t, turned.N_c) == pytest.approx(expected, abs=1)


@pytest.mark.parametrize("seed", range(20))
def test_the_plastic_domain_holds_the_other_curves(seed):
    loading = rows(seed)
    own = capacity(any_joint(seed))
    found = {rule: own.utilisation(rule, loading["N"], loading["My"]) for rule in own.rules}
    for rule in {"linear", "seven_point"} & set(found):
        assert (np.minimum(found["plastic"], 1e3) <= found[rule] * (1 + 1e-6)).all()


@pytest.mark.parametrize("seed", range(25))
def test_the_plastic_domain_agrees_with_a_general_solver(seed):
    joint, loading = any_joint(seed), rows(seed, 4)
    parts = capacity(joint).variants[0]
    count, panel = len(parts.setting.levels), parts.V_wp
    bounds = {rows: limit.value for rows, limit in parts.limits.items()}
    bounds[0, count - 1] = min(bounds.get((0, count - 1), np.inf), panel, parts.N_pl)
    bounds |= {
        (count + k, count + k): min(parts.compression[edge].values()) for k, edge in enumerate(("top", "bottom"))
    }
    bounds[count, count + 1] = min(parts.N_pl, parts.both_flanges)
    sums = [[first <= k <= last for k in range(count + 3)] for first, last in bounds]
    arms = [y - joint.axis for y in parts.setting.levels] + [joint.lever / 2, -joint.lever / 2]
    for N, M, ours in zip(
        loading["N"], loading["My"], parts.domain.utilisation(loading["N"], loading["My"]), strict=True
    ):
        balance = [[1] * count + [-1, -1, -N], [*arms, -M]]
        factor = -linprog([0] * (count + 2) + [-1], sums, list(bounds.values()), balance, [0, 0]).fun
        assert 1 / ours == pytest.approx(factor, rel=1e-5, abs=1e-6)


@pytest.mark.parametrize("seed", range(30))
def test_no_resistance_exceeds_the_beams_and_the_axial_ones_lie_on_the_domain(seed):
    joint = any_joint(seed)
    own, side = capacity(joint), joint.sides[0]
    squash = side.section.A * side.steel.fy / FACTORS.gamma_M0
    assert 0 <= own.N_t <= squash * (1 + 1e-9)
    assert 0 < own.N_c <= squash * (1 + 1e-9)
    assert all(0 <= M <= squash * joint.lever for M in own.M_j.values())
    if not side.haunch:
        assert all(parts.flange_resistance("top") <= squash / 2 for parts in own.variants)
    for domain in (parts.domain for parts in own.variants):
        assert domain.axial == pytest.approx({sense: domain.reach(sense) for sense in (1, -1)}, abs=1)


@pytest.mark.parametrize("seed", range(20))
def test_the_screen_finds_no_more_use_than_the_full_check(seed):
    joint, loading = any_joint(seed), rows(seed, 3)
    screened = Screen(joint, loading, FACTORS, SETTINGS.end_plates)(joint)
    item = assess_end_plate(joint, loading, FACTORS, SETTINGS, brief=True)
    assert (screened.utilisation or 0.0) <= item.utilisation * (1 + 1e-9)
    assert screened.status == "pass" or item.status == "fail"


def test_a_copy_with_larger_bolts_or_a_thicker_plate_is_consistent():
    joint = any_joint(1)
    side = joint.sides[0]
    assert joint.plies
    thicker = side.model_copy(update={"plate": side.plate.model_copy(update={"t": side.plate.t + 5})})
    changed = joint.model_copy(update={"sides": (thicker, *joint.sides[1:])})
    assert changed.grip == joint.grip + 5
    assert joint.bolts.model_copy(update={"size": LOOKUP.bolt_size(30)}).d0 == 33


def test_the_chart_of_a_huge_table_keeps_the_worst_row():
    loading = rows(3, 5000)
    item = assess_end_plate(any_joint(3), loading, FACTORS, SETTINGS)
    points = item.charts[0].series[-1].points
    assert len(points) == 200
    assert points[0][1] == pytest.approx(item.figures["M_Ed_kNm"], abs=0.01)


def _weaker(joint):
    """The joint with a thinner plate, weaker steel, weaker bolts, and without each of its rows."""
    side, rows, soft = joint.sides[0], joint.bolts, LOOKUP.grade("S235").at(16)
    for change in ({"t": side.plate.t - 2}, {"steel": soft}):
        changed = side.model_copy(update={"plate": side.plate.model_copy(update=change)})
        yield joint.model_copy(update={"sides": (changed,) * len(joint.sides)})
    yield joint.model_copy(update={"bolts": rows.model_copy(update={"bolt_class": LOOKUP.bolt_class("4.6")})})
    for gone in rows.levels[1:-1]:
        levels = tuple(level for level in rows.levels if level != gone)
        yield joint.model_copy(update={"bolts": rows.model_copy(update={"levels": levels})})


@pytest.mark.parametrize("seed", range(25))
def test_less_steel_or_more_force_never_lowers_the_utilisation(seed):
    """The true exceptions are where a row is brittle, since a weaker one that yields lets the others work (6.2.7.2(9)),
    where a rib is too small for a strong row but enough for a weak one, and by a thousandth in a slender column web,
    whose ω·ρ of (6.9) can fall faster than a thicker plate widens b_eff."""
    joint, loading = any_joint(seed), rows(seed, 3)

    def use(each, forces=loading):
        return assess_end_plate(each, forces, FACTORS, SETTINGS, brief=True).utilisation

    before = use(joint)
    assert use(joint, replace(loading, values=1.2 * loading.values)) >= before
    if capacity(joint).ductile and not capacity(joint).variants[0].ignored:
        assert min(map(use, _weaker(joint))) >= before * (1 - 1e-9)


@pytest.mark.parametrize("name", ["partial-depth", "web", "ring", "tube", "bracket"])
def test_the_same_holds_for_the_variants(name):
    name, bolts = f"end-plate-{name}", "bolt_ring" if name == "ring" else "bolt_rows"
    case, before = example(name), calc(name).utilisation
    changes = [{"plate": {"t_mm": case["plate"]["t_mm"] - 3}}, {"grade": "S235"}, {bolts: {"bolt_class": "4.6"}}]
    changes.append({bolts: {"count": 6} if bolts == "bolt_ring" else {"levels_mm": case[bolts]["levels_mm"][:-1]}})
    assert min(calc(name, **change).utilisation for change in changes) >= before
