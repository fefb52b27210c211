"""Bases that are found in models."""

import cmath
import math
from dataclasses import replace

import pytest
from auditing import audit_structure
from notation import assert_can_be_followed

import bim_gusset
from bim_gusset import Settings
from bim_gusset_samples.description import Structure, combined, side_by_side
from bim_gusset_samples.encoding import Encoding
from bim_gusset_samples.footings import FIXED, Footing, corners, on_footing, tapered_on_footing
from bim_gusset_samples.placement import Frame
from bim_gusset_samples.plane import bar, plate, polygon
from bim_gusset_samples.profiles import CHS140, HEA120, HEB300, L100, RHS150, SHS120, ISection, flat

OPTIONS = {"concrete": "C25/30", "anchor_class": "4.6"}
SETTINGS = Settings(bases=OPTIONS, forces={"tension": "positive", "sagging": "positive"})
ANCHORED = SETTINGS.model_copy(
    update={"bases": Settings(bases=OPTIONS | {"anchorage_tension_kN": 500, "anchorage_shear_kN": 500}).bases}
)
RESISTANCES = ("N_j_c_Rd_kN", "N_j_t_Rd_kN", "M_j_Rd_hogging_kNm", "M_j_Rd_sagging_kNm", "V_Rd_kN")

PINNED = Footing(260, 260, 20, anchors=corners(50, 60), diameter=20, hole=24)
ONE_SIDED = Footing(360, 260, 20, centre=-55, anchors=(-190 + 70j, -190 - 70j, -50 + 70j, -50 - 70j))
POST = Footing(140, 280, 15, anchors=(100j, -100j), diameter=16, hole=18, other_holes=((30 + 30j, 16), (-30j, 16)))
RING = Footing(340, 340, 25, True, anchors=tuple(cmath.rect(125, math.radians(10 + 45 * k)) for k in range(8)))
WELDED = ISection(300, 180, 5, 8)
VARIANTS = {
    "fixed": on_footing(),
    "pinned": on_footing(PINNED),
    "one-sided": on_footing(ONE_SIDED),
    "square": on_footing(POST, SHS120),
    "oblong": on_footing(Footing(300, 250, 20, anchors=corners(110, 85), diameter=20, hole=22), RHS150),
    "round": on_footing(Footing(280, 280, 20, anchors=corners(95, 95), diameter=20, hole=22), CHS140),
    "ring": on_footing(RING, CHS140),
    "ribs and levelling plate": on_footing(replace(FIXED, ribs=True, levelling_plate=8)),
    "key": on_footing(replace(FIXED, shear_key=HEA120)),
    "bolts": on_footing(replace(FIXED, held_by="bolts", hole=None)),
    "raking": on_footing(replace(FIXED, length=520, anchors=corners(210, 90)), lean=0.25),
    "tapered": tapered_on_footing(replace(PINNED, length=320, width=200, held_by="nothing", hole=26), WELDED, 800),
    "unequal flanges": tapered_on_footing(replace(PINNED, length=320, width=240), WELDED, 1500, flat(12, 220)),
}


def bases_of(structure, encoding=None, forces=None, settings=SETTINGS):
    return [item for item in audit_structure(structure, encoding, forces, settings).items if item.kind == "base_plate"]


def one_base(structure, rows=None, settings=SETTINGS):
    (item,) = bases_of(structure, None, rows and f"member,case,N_kN,Vz_kN,My_kNm\n{rows}\n", settings)
    return item


def audited(encoding):
    row = side_by_side(VARIANTS.values())
    results = audit_structure(row, encoding, None, SETTINGS)
    plates = [part.global_id for part in row.parts if part.mark == "BP1"]
    assert sorted(item.global_ids for item in results.items) == sorted((plate,) for plate in plates)
    by_plate = {item.global_ids[0]: item for item in results.items}
    return {name: by_plate[plate] for name, plate in zip(VARIANTS, plates, strict=True)}


@pytest.fixture(scope="module")
def found():
    return audited(Encoding())


@pytest.mark.parametrize("name", VARIANTS)
def test_every_variant_is_one_item_with_a_resistance(found, name):
    item = found[name]
    assert (item.kind, item.status) == ("base_plate", "no_forces")
    assert item.N_j_c_Rd_kN > 100
    assert (item.N_j_t_Rd_kN is None) == (name == "tapered")
    assert_can_be_followed(item)


def test_what_is_measured(found):
    assert found["fixed"].dimensions == {
        "column": "HEB240", "plate_b_mm": 300, "plate_h_mm": 460, "plate_t_mm": 30, "anchors": "4 x M24 4.6",
        "hole_mm": 26, "least_edge_mm": 50,
    }  # fmt: skip
    assert found["square"].dimensions["anchors"] == "2 x M16 4.6"
    assert found["square"].dimensions["plate_h_mm"] == 280
    assert found["bolts"].dimensions["anchors"] == "4 x M24 8.8"
    assert found["tapered"].dimensions["anchors"] == "4 x holes"
    for name in ("tapered", "unequal flanges"):
        inputs = {each.symbol: each.value for each in found[name].inputs}
        assert [inputs[symbol] for symbol in ("b", "t_w", "t_f")] == [180, 5, 8]
        # It is measured just above the plate, and widens by up to 1 in 5.
        assert 300 <= inputs["h"] < 301.5


def test_ribs_and_keys_are_named_and_not_counted(found):
    for name, words in (("ribs and levelling plate", "2 rib(s)"), ("key", "shear key"), ("square", "2 hole(s)")):
        assert words in " ".join(found[name].warnings)
    assert found["key"].V_Rd_kN == found["fixed"].V_Rd_kN
    assert found["ribs and levelling plate"].M_j_Rd_hogging_kNm == found["fixed"].M_j_Rd_hogging_kNm


def test_noise_does_not_choose_between_two_plates_in_one_place():
    def chosen(more):
        base, other = on_footing(Footing(260, 260, 20)), on_footing(Footing(260 + more, 260, 12))
        second = next(replace(part, key="second") for part in other.parts if part.mark == "BP1")
        return [item.global_ids for item in bases_of(combined([base, Structure((second,))]))]

    assert chosen(0.001) == chosen(-0.001) != []


def test_anchors_in_oversized_holes_resist_no_shear(found):
    assert found["pinned"].V_Rd_kN == 0


@pytest.mark.parametrize(
    "encoding",
    [
        Encoding("IFC2X3", "inch", "brep", Frame.turned(113, origin=(4e6, -2e6, 0)), part_class="IfcBeam"),
        Encoding("IFC4X3", "m", "triangles", Frame.turned(-90), baked=True, profile_names=False, shuffled=True),
    ],
    ids=["brep", "triangles"],
)
def test_the_encoding_changes_nothing(found, encoding):
    for name, item in audited(encoding).items():
        expected = [getattr(found[name], key) or 0 for key in RESISTANCES]
        assert [getattr(item, key) or 0 for key in RESISTANCES] == pytest.approx(expected, rel=0.01), name


def test_the_model_gives_what_the_typed_case_gives(found):
    typed = bim_gusset.calc(
        {
            "kind": "base_plate", "grade": "S355", "column": {"section": "HEB 240"},
            "plate": {"b_mm": 300, "h_mm": 460, "t_mm": 30},
            "anchors": {"d_mm": 24, "y_mm": [-90, 90], "z_mm": [-180, 180]},
        },
        SETTINGS,
    )  # fmt: skip
    assert [getattr(found["fixed"], key) for key in RESISTANCES] == pytest.approx(
        [getattr(typed, key) for key in RESISTANCES]
    )


def test_plates_on_steel_and_lids_are_no_bases():
    beam = Structure((bar("beam", HEB300, -1500 - 180j, 1500 - 180j),))
    on_beam = combined([on_footing(replace(FIXED, held_by="nothing")), beam])
    lid = on_footing(Footing(120, 120, 6, anchors=()), SHS120)
    cap = on_footing(replace(FIXED, held_by="nothing")).placed(Frame.turned(roll=180))
    stacked = combined([on_footing(replace(FIXED, anchors=())), Structure((bar("lower", HEB300, -3000j, -30j),))])
    assert bases_of(side_by_side([on_beam, lid, cap, stacked])) == []


def test_under_an_angle_only_compression_and_shear_are_checked():
    structure = on_footing(Footing(260, 260, 15, anchors=corners(95, 95), diameter=16, hole=18), L100)
    pressed, lifted, bent = (one_base(structure, f"C1,ULS,{row}", ANCHORED) for row in ("-60,20,0", "5,0,0", "-60,0,3"))
    assert [item.status for item in (pressed, lifted, bent)] == ["pass", "out_of_range", "out_of_range"]
    assert pressed.utilisation == pytest.approx(60 / pressed.N_j_c_Rd_kN)
    assert (pressed.N_j_t_Rd_kN, pressed.M_j_Rd_hogging_kNm) == (None, None)
    assert_can_be_followed(pressed)


def test_without_the_settings_each_is_asked_for():
    item = one_base(on_footing(), "C1,wind,40,5,0", Settings())
    assert item.status == "not_checked"
    assert "Set bases.concrete" in item.reason
    assert "Set bases.anchor_class" in item.reason
    assert [getattr(item, key) for key in RESISTANCES] == [None] * 5


def test_holes_alone_serve_until_a_case_needs_the_anchors():
    structure = VARIANTS["tapered"]
    assert one_base(structure, "C1,snow,-150,15,0").status == "pass"
    lifted = one_base(structure, "C1,wind,30,0,0")
    assert (lifted.status, "Set bases.anchor_diameter_mm" in lifted.reason) == ("not_checked", True)
    sized = ANCHORED.model_copy(update={"bases": ANCHORED.bases.model_copy(update={"anchor_diameter_mm": 24})})
    held = one_base(structure, "C1,wind,30,0,0", sized)
    assert held.status == "pass"
    assert "Each of the 4 holes gets an anchor M24 of class 4.6." in held.conditions


def test_a_columns_moment_is_taken_at_its_foot_and_with_both_signs():
    rows = "member,case,x_m,N_kN,Vz_kN,My_kNm\nC1,wind,0,0,0,{0}\nC1,wind,3,0,0,0\n"
    first, second = (bases_of(VARIANTS["one-sided"], None, rows.format(M), ANCHORED)[0] for M in (5, -5))
    assert first.utilisation == second.utilisation == pytest.approx(5 / first.M_j_Rd_hogging_kNm)
    assert first.M_j_Rd_hogging_kNm < first.M_j_Rd_sagging_kNm / 2


def test_a_square_tube_is_checked_about_both_axes_unless_the_rows_name_the_plate():
    by_column, by_plate = (one_base(VARIANTS["square"], f"{mark},wind,0,0,2", ANCHORED) for mark in ("C1", "BP1"))
    assert by_plate.utilisation == pytest.approx(2 / by_plate.M_j_Rd_sagging_kNm)
    assert by_column.utilisation > 1.2 * by_plate.utilisation


def test_a_raking_column_pushes_its_base_sideways():
    item = one_base(VARIANTS["raking"], "C1,snow,-400,0,0", ANCHORED)
    shear = next(check for check in item.checks if check.name == "base_shear")
    assert shear.effect == pytest.approx(400 * math.sin(math.atan(0.25)))


@pytest.mark.parametrize("name", ["fixed", "raking"])
def test_a_supports_reaction_reaches_the_base(name):
    (item,) = bases_of(
        VARIANTS[name], None, "support,case,Rx_kN,Ry_kN,Rz_kN,Mx_kNm,My_kNm,Mz_kNm\nBP1,snow,30,0,400,0,0,0\n"
    )
    assert item.status == "pass"
    assert (item.N_Ed_kN, abs(item.cases.forces["Vz_kN"][0])) == pytest.approx((-400, 30))


def test_a_brace_on_the_base_withholds_the_pass_until_its_force_is_given():
    gusset = plate("gusset", polygon(120, 230, 500 + 300j, 380 + 420j, 120 + 300j), 0j, 10)
    brace = bar("brace", L100, 300 + 230j, 3300 + 2530j, 55)
    structure = combined([on_footing(), Structure((gusset, brace))])
    alone = one_base(structure, "C1,wind,-200,0,0")
    assert (alone.status, "reactions" in alone.reason) == ("not_checked", True)
    assert one_base(structure, "C1,wind,-200,0,0\nBP1,wind,-260,30,0").status == "pass"


def test_an_anchor_at_the_edge_fails_without_forces_and_a_larger_plate_mends_it():
    item = one_base(on_footing(replace(FIXED, length=400)))
    assert (item.status, item.governing_check) == ("fail", "detailing")
    assert [fix.changes for fix in item.fixes] == [{"plate_margin_mm": 20}]


def test_a_missing_anchorage_keeps_no_advice_back():
    thin, sound = (one_base(on_footing(replace(FIXED, t=t)), "C1,wind,-20,0,45") for t in (15, 30))
    assert thin.fixes[0].text.endswith("to 20 mm (the anchorage must still be given).")
    assert (sound.status, sound.fixes, "EN 1992-4" in sound.fix_note) == ("out_of_range", (), True)


def test_a_fix_gives_what_the_changed_model_gives():
    rows = "C1,wind,-20,0,45"
    item = one_base(on_footing(replace(FIXED, t=15)), rows, ANCHORED)
    (fix,) = (fix for fix in item.fixes if "t_p_mm" in fix.changes)
    rebuilt = one_base(on_footing(replace(FIXED, t=fix.changes["t_p_mm"])), rows, ANCHORED)
    assert (item.status, rebuilt.status) == ("fail", "pass")
    assert rebuilt.utilisation == pytest.approx(fix.utilisation)


def test_the_opening_of_a_ring_plate_is_measured(found):
    item = one_base(on_footing(replace(RING, other_holes=((0j, 120),)), CHS140))
    f_jd, c = item.figures["f_jd_MPa"], item.figures["c_mm"]
    assert item.N_j_c_Rd_kN == pytest.approx(f_jd * math.pi * ((139.7 / 2 + c) ** 2 - 60**2) / 1e3, rel=5e-3)
    assert item.N_j_c_Rd_kN < 0.9 * found["ring"].N_j_c_Rd_kN
