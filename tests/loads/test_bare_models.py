from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import pytest
from auditing import audit_structure
from loads.bar_models import bar

import bim_gusset
from bim_gusset.api import as_settings
from bim_gusset.catalogue import Lookup
from bim_gusset.formats import Context
from bim_gusset.geometry.structure import shape_model
from bim_gusset.kinds.braces.common.bare_buckling import _least_inertia
from bim_gusset.kinds.braces.undetailed.trusses import find_web_members
from bim_gusset.loads.analysed_parts import model_of_bars
from bim_gusset.model.analysis import AnalysisModel
from bim_gusset.model.sections import Section, box_section, i_section, tube_section
from bim_gusset.results import SourceFile
from bim_gusset_samples.catalogue import CATALOGUE, k1_truss, k2_truss, light_truss
from bim_gusset_samples.details import Direct

CONTEXT = Context(as_settings(None), Lookup())
HEAVY, LIGHT = i_section(200, 200, 9, 15), box_section(100, 100, 5, 5)


def found(frame, webs, heavy=HEAVY, light=LIGHT, level=False):
    """The web members among polylines of (X, Z) in m, as a set of pairs of points."""
    nodes, bars = {}, []
    for lines, section in ((frame, heavy), (webs, light)):
        for a, b in (pair for line in lines for pair in pairwise(line)):
            nodes |= {str(p): (1e3 * p[0], 1e3 * p[1] * level, 1e3 * p[1] * (not level)) for p in (a, b)}
            bars.append(bar(str(len(bars)), str(a), str(b), section=section, z_axis=None))
    model = model_of_bars(
        Path("m"), SourceFile(name="m"), AnalysisModel(nodes, tuple(bars), (0, 0, 1)), lambda n, _: (n, str(n)), CONTEXT
    )
    members = find_web_members(shape_model(model, CONTEXT).parts, False)
    return {frozenset(tuple((end.node[[0, 2 - level]] / 1e3).round(2)) for end in web.ends) for web in members}


def pairs(lines):
    return {frozenset(pair) for line in lines for pair in pairwise(line)}


def row(z, *xs):
    return [(x, z) for x in xs]


def column(x, *zs):
    return [(x, z) for z in zs]


TRUSSES = {
    "warren": ([row(0, 0, 4, 8), row(2, 2, 6)], [[(0, 0), (2, 2), (4, 0), (6, 2), (8, 0)]]),
    "pratt": (
        [row(0, 0, 3, 6, 9, 12), row(3, 3, 6, 9)],
        [[(0, 0), (3, 3), (6, 0), (9, 3), (12, 0)], column(3, 0, 3), column(6, 0, 3), column(9, 0, 3)],
    ),
    "fink": (
        [row(0, 0, 4, 8, 12), [(0, 0), (3, 1.5), (6, 3), (9, 1.5), (12, 0)]],
        [[(3, 1.5), (4, 0), (6, 3), (8, 0), (9, 1.5)]],
    ),
    "bowstring": (
        [row(0, 0, 5, 10, 15, 20), [(0, 0), (3, 2), (7.5, 3.5), (12.5, 3.5), (17, 2), (20, 0)]],
        [[(3, 2), (5, 0), (7.5, 3.5), (10, 0), (12.5, 3.5), (15, 0), (17, 2)]],
    ),
    "end posts": (
        [row(0, 0, 3, 6, 9), row(2, 0, 3, 6, 9)],
        [[(0, 0), (0, 2), (3, 0), (3, 2), (6, 0), (6, 2), (9, 0), (9, 2)]],
    ),
    "braced bay": ([column(0, 0, 4), column(6, 0, 4), row(4, 0, 6)], [[(0, 0), (6, 4)]]),
    "chevron": ([column(0, 0, 4), column(6, 0, 4), row(4, 0, 3, 6)], [[(0, 0), (3, 4), (6, 0)]]),
    "braces in line over two storeys": (
        [*(column(x, 0, 4, 8) for x in (0, 5, 10)), row(4, 0, 5, 10), row(8, 0, 5, 10)],
        [[(0, 0), (5, 4), (10, 8)]],
    ),
    "knee braces": ([column(0, 0, 3, 4), column(8, 0, 3, 4), row(4, 0, 1, 7, 8)], [[(0, 3), (1, 4)], [(8, 3), (7, 4)]]),
    "portal with a tie": ([[(0, 0), (0, 5), (6, 7), (12, 5), (12, 0)], row(5, 0, 12)], []),
    "vierendeel": ([row(0, 0, 3, 6, 9), row(2, 0, 3, 6, 9), *(column(x, 0, 2) for x in (0, 3, 6, 9))], []),
    "stair between landings": ([column(0, 0, 3), column(6, 0, 3), [(0, 0.2), (1, 0.2), (5, 3), (6, 3)]], []),
}


@pytest.mark.parametrize("name", TRUSSES)
def test_web_members_are_found_and_nothing_else(name):
    frame, webs = TRUSSES[name]
    assert found(frame, webs) == pairs(webs)


@pytest.mark.parametrize("name", ["warren", "pratt", "chevron"])
def test_webs_as_heavy_as_their_chords_are_found(name):
    frame, webs = TRUSSES[name]
    assert found(frame, webs, light=HEAVY) == pairs(webs)


@pytest.mark.parametrize("level", [False, True])
def test_crossed_braces_span_the_whole_bay(level):
    frame = [column(0, 0, 4), column(6, 0, 4), row(4, 0, 6), row(0, 0, 6)]
    whole = [[(0, 0), (6, 4)], [(0, 4), (6, 0)]]
    assert found(frame, [[a, (3, 2), b] for a, b in whole], level=level) == pairs(whole)


def test_a_railing_and_a_skew_floor_beam_are_no_trusses():
    frame, webs = TRUSSES["braced bay"]
    assert not found(frame, webs, tube_section(42, 3), tube_section(27, 3))
    assert not found([*frame, row(0, 0, 6)], webs, light=i_section(300, 150, 7, 11), level=True)


def test_bare_diagonals_are_listed_with_the_resistance_that_they_have_on_gussets():
    bare = audit_structure(CATALOGUE["no_gussets"](), forces=-100)
    detailed = audit_structure(light_truss()).items[0]
    assert [(item.kind, item.status, item.N_Ed_kN) for item in bare.items] == [("undetailed", "not_checked", -100)] * 4
    assert bare.items[0].L_sys_mm == pytest.approx(3000 * 2**0.5, abs=0.1)
    assert bare.items[0].N_b_Rd_ordinary_kN == pytest.approx(detailed.N_b_Rd_ordinary_kN, rel=1e-4)  # L_sys is rounded
    assert "[standard_detail]" in bare.items[0].reason


@pytest.mark.parametrize("name", ["k1_warren_with_posts", "lapped_angle", "slotted_corner", "fin_plate_beam"])
def test_members_on_gussets_are_not_listed_again(name):
    assert "undetailed" not in {item.kind for item in audit_structure(CATALOGUE[name]()).items}


@pytest.mark.parametrize("build", [k1_truss, k2_truss, light_truss])
def test_a_standard_detail_gives_what_the_modelled_one_gives(build):
    modelled = audit_structure(build(), forces=-150).items[0]
    end = modelled.ends[0]
    detail = {"kind": modelled.kind, "t1_mm": end.t1_mm, "Ls_mm": end.Ls_mm, "a_mm": end.a_mm, "g_mm": end.g_mm}
    if modelled.kind == "slotted_hollow":
        detail |= {"L1_mm": end.L1_mm, "h1_mm": end.width_mm}
    detail = {key: value for key, value in detail.items() if value is not None} | {"spread_fits": True}
    items = audit_structure(build(Direct()), forces=-150, settings={"standard_detail": detail}).items
    assert [item.kind for item in items] == [modelled.kind] * 4
    assert items[0].N_b_Rd_kN == pytest.approx(modelled.N_b_Rd_kN, rel=2e-3)
    assert {each.origin for each in items[0].inputs if each.symbol.startswith(("t1", "Ls"))} == {"set"}


def test_overrides_choose_the_detail_and_a_misfit_is_explained():
    detail = {"kind": "slotted_hollow", "t1_mm": 15, "Ls_mm": 150, "L1_mm": 150, "h1_mm": 200}
    changes = {"D1": {"kind": "none"}, "D2": {"kind": "K1"}, "D3": {"slot_width_mm": 200}}
    settings = {"standard_detail": detail, "override": [{"mark": m, "standard_detail": c} for m, c in changes.items()]}
    items = {item.mark: item for item in audit_structure(light_truss(Direct()), forces=-10, settings=settings).items}
    assert [items[f"D{n}"].kind for n in (1, 2, 3, 4)] == ["undetailed"] * 3 + ["slotted_hollow"]
    assert "K1 is for I-sections" in items["D2"].reason
    assert "wider than the inside" in items["D3"].reason


def test_a_detail_that_would_put_the_member_into_its_chord_is_not_checked():
    detail = {"kind": "slotted_hollow", "t1_mm": 15, "Ls_mm": 150, "L1_mm": 40, "h1_mm": 200}
    results = audit_structure(light_truss(Direct()), forces=-10, settings={"standard_detail": detail})
    assert all("at least 60 mm" in item.reason and item.status == "not_checked" for item in results.items)


def test_an_incomplete_detail_names_the_missing_keys():
    results = audit_structure(k1_truss(Direct()), settings={"standard_detail": {"kind": "K1", "t1_mm": 12}})
    assert "standard_detail.Ls_mm, g_mm, a_mm or L1_mm" in results.items[0].reason


def test_an_angle_buckles_about_its_weakest_axis():
    """L 100x10 with sharp corners, in closed form: Iy = 180.0 cm⁴ and Iv = 73.4 cm⁴."""
    angle = Section(shape="L", h=100, b=100, tw=10, tf=10, A=1900, Iy=1.800e6, Iz=1.800e6)
    assert _least_inertia(angle) == pytest.approx(73.4e4, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("axisvm12_braced_frame_analysis", 53),
        ("revit2024_steel_dtv", 0),
        ("hicad2014_railings", 0),
        ("bim2fem_steel_analysis", 0),
    ],
)
def test_exported_models(shared, name, count):
    """The counts are model-labelled, from plots of the members' axes."""
    items = bim_gusset.audit(shared / "real" / "ifc" / f"{name}.ifc").items
    assert sum(item.kind == "undetailed" for item in items) == count


@pytest.mark.parametrize(("name", "label"), [("CS7", "CS7, of unknown shape"), ("", "unknown section")])
def test_a_section_without_a_shape_keeps_its_name(name, label):
    beam = replace(bar("1", "a", "b"), section=None, profile_names=(name,))
    analysis = AnalysisModel({"a": (0, 0, 0), "b": (4000, 0, 0)}, (beam,), (0, 0, 1))
    model = model_of_bars(Path("m"), SourceFile(name="m"), analysis, lambda n, _: (n, str(n)), CONTEXT)
    assert [part.section.label for part in shape_model(model, CONTEXT).parts] == [label]
    assert "unknown_sections" in {notice.topic for notice in model.notices}
