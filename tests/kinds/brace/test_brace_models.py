"""Braces of every type in generated models."""

import pickle
from dataclasses import replace
from types import SimpleNamespace

import pytest
from auditing import audit_structure, item_of, with_parts
from kinds.brace.variants import VARIANTS
from notation import assert_can_be_followed
from pytest import approx

import bim_gusset
from bim_gusset.catalogue import load_lookup
from bim_gusset.connect.graph import graph_of
from bim_gusset.formats import Context, reader_for
from bim_gusset.geometry.mishaps import Mishaps
from bim_gusset.geometry.structure import shape_model
from bim_gusset.kinds.braces.brace.find import BraceSubject
from bim_gusset.kinds.braces.brace.recognise import bars
from bim_gusset.kinds.braces.brace.recognise.clipping import common
from bim_gusset.kinds.braces.brace.recognise.measuring import Measurer
from bim_gusset.kinds.calculations import Calculations
from bim_gusset.kinds.registry import KINDS, find_subjects
from bim_gusset.loads.sources import load_forces
from bim_gusset.model.forces import Loading
from bim_gusset.settings import Settings
from bim_gusset.settings.needs import with_values
from bim_gusset_samples import DEMOS, braced_bays
from bim_gusset_samples.braced_bays import BAYS, M16, bay, diagonal, flat_on
from bim_gusset_samples.bracing import angle, brace, lapped, on_stem
from bim_gusset_samples.catalogue import CATALOGUE
from bim_gusset_samples.description import Structure, combined, side_by_side
from bim_gusset_samples.encoding import Encoding
from bim_gusset_samples.ifc import write
from bim_gusset_samples.placement import Frame
from bim_gusset_samples.plane import bar
from bim_gusset_samples.profiles import HEA200

(SAMPLE,) = (demo for demo in DEMOS if demo.model.stem == "braced_bays")
ANONYMOUS = Encoding(
    "IFC2X3", "inch", "brep", Frame.turned(37, 5, 0, (4e7, -2e7, 1e5)), profile_names=False, part_class="IfcBeam"
)
EXPECTED = {
    "short leg": (1, "leg, gusset", "3 M16 8.8"),
    "one bolt": (1, "leg, gusset", "1 M16 8.8"),
    "two lines": (1, "leg, gusset", "6 M16 8.8"),
    "bolted pair": (2, "leg, gusset", "3 M20 8.8"),
    "star": (2, "leg, gusset", "6 M16 8.8"),
    "unequal": (2, "leg, gusset", "unknown"),
    "channel": (1, "web, gusset", "6 M16 8.8"),
    "channels": (2, "web, gusset", "6 M16 8.8"),
    "tee": (1, "flange, gusset", "6 M16 8.8"),
    "butted flat": (1, "bar, gusset", "welded"),
    "uncut slot": (1, "wall, tab, gusset", "welded, 2 M16 8.8"),
    "capped twins": (1, "wall, twin plate, gusset", "welded, 2 M16 8.8"),
    "mixed": (1, "wall, tab, gusset", "welded, 2 M16 8.8"),
    "pin": (1, "wall, tab, gusset", "welded, pin of 40 mm"),
    "lug": (1, "leg, gusset; free leg, claw, gusset", "3 M16 8.8, unknown, 3 M16 8.8"),
    "rod": (1, "bar, tab, gusset", "welded, 1 M20 8.8"),
    "one end": (1, "bar, gusset", "3 M16 8.8"),
    "stem": (2, "leg, stem", "unknown"),
    "sunk": (2, "leg, stem", "unknown"),
    "whole": (1, "leg, gusset", "3 M16 8.8"),
    "lower": (2, "leg, gusset", "3 M16 8.8"),
    "rod 1": (2, "bar, tab, gusset", "welded, 1 M20 8.8"),
    "clevis": (1, "bar, gusset", "pin of 20 mm"),
    "tie": (1, "bar, web", "threaded"),
    "fly": (1, "leg, gusset", "1 M16 8.8"),
}
"""By mark: the number of bars, and the chain and fastening of end A."""


def braces_in(folder, encoding):
    """Each subject with its item, by mark."""
    path = write(side_by_side(build() for build in VARIANTS.values()), folder / "variants.ifc", encoding)
    context = Context(Settings(), load_lookup(Settings()))
    structure = shape_model(reader_for("model_readers", path).read_model(path, context), context)
    subjects, notices = find_subjects(structure, context)
    assert not [notice for notice in notices if notice.gap]
    forces = load_forces([], structure, context)
    found = [(each, each.assess(forces)) for each in subjects if isinstance(each, BraceSubject)]
    return {item.mark: (subject, item) for subject, item in found}


@pytest.fixture(scope="module")
def variants(tmp_path_factory):
    return braces_in(tmp_path_factory.mktemp("braces"), Encoding())


@pytest.fixture(scope="module")
def sample():
    return {item.mark: item for item in bim_gusset.audit(SAMPLE.model, SAMPLE.forces, SAMPLE.settings).items}


def test_each_type_is_one_item_with_its_chain(variants):
    found = {
        mark: (len(item.global_ids), item.dimensions["A_form"], item.dimensions["A_fastening"])
        for mark, (_, item) in variants.items()
    }
    assert found == EXPECTED
    for mark, (_, item) in variants.items():
        assert (item.status, item.N_t_Rd_kN > 0, item.N_b_Rd_kN > 0) == ("no_forces", True, True), mark
        assert item.L_sys_mm == approx(4500, abs=0.2) or mark in ("one end", "stem", "sunk", "fly"), mark
        assert item.sketches[0].dimensions, mark
        assert_can_be_followed(item)


def test_another_encoding_gives_the_same_numbers(variants, tmp_path):
    others = braces_in(tmp_path, ANONYMOUS)
    for mark, (_, item) in variants.items():
        other = others[mark][1]
        assert (other.N_t_Rd_kN, other.N_b_Rd_kN) == approx((item.N_t_Rd_kN, item.N_b_Rd_kN), rel=0.01), mark


def test_its_case_gives_the_same_checks(variants):
    for mark, (subject, item) in variants.items():
        typed = bim_gusset.calc(subject.as_case())
        assert {c.name: c.resistance for c in typed.checks} == approx({c.name: c.resistance for c in item.checks}), mark


def test_measuring_again_needs_no_tracing(variants):
    settings = with_values(Settings(), {"steel.default_grade": "S235"})
    for mark, (subject, _) in variants.items():
        again = subject.measured_again(replace(subject.context, settings=settings))
        assert (again.found, again.detail, again.settings) == (subject.found, subject.detail, settings), mark


def test_a_beam_that_is_not_traced_would_not_be_a_brace(monkeypatch):
    (path,) = (demo.model for demo in DEMOS if demo.model.stem == "mezzanine")
    context = Context(Settings(), load_lookup(Settings()))
    graph = graph_of(shape_model(reader_for("model_readers", path).read_model(path, context), context))
    beams = [each for each in graph.members if bars._is_plain_beam(graph, each)]
    monkeypatch.setattr(bars, "_is_plain_beam", lambda *_: False)
    assert beams
    assert not bars.find_pieces(graph, beams, set(beams), Mishaps())


def test_what_is_measured(variants):
    detail = {mark: subject.detail for mark, (subject, _) in variants.items()}
    pair, link = detail["bolted pair"].pair, detail["bolted pair"].ends[0].links[0]
    assert (pair.arrangement, pair.gap, pair.packs, link.planes, link.side) == ("back_to_back", 12, 16, 2, 0)
    assert (link.bolts.inner.end, link.bolts.outer.end, link.length) == (45, 45, 230)
    assert (detail["star"].pair.arrangement, detail["star"].pair.gap_across) == ("star", 12)
    assert (detail["short leg"].section.h, detail["unequal"].section.h) == (75, 60)
    assert detail["whole"].crossing.at == detail["lower"].crossing.at == 2250
    assert (detail["whole"].crossing.cut, detail["lower"].crossing.cut[0].gusset.free) == (None, 90)
    assert (detail["rod 1"].hardware, detail["rod"].hardware) == (("turnbuckle",), ())
    assert "thread" not in [check.name for check in variants["rod"][1].checks]


@pytest.mark.parametrize(
    ("name", "words"),
    [("portal rod", "Bending of the web"), ("fly brace", "Below 3 mm"), ("one end", "held by nothing")],
)
def test_a_link_that_is_not_checked_rules_out_a_pass(name, words):
    structure = VARIANTS[name]()
    item = item_of(
        audit_structure(structure, forces=2, settings={"forces": {"tension": "positive"}}), structure.members[0]
    )
    assert (item.status, words in item.reason) == ("out_of_range", True)


def test_the_shipped_sample_is_what_the_builder_writes(tmp_path):
    for path in braced_bays.write(tmp_path):
        assert len(path.read_text("utf-8").split()) == len((SAMPLE.model.parent / path.name).read_text("utf-8").split())


def test_the_sample_fails_where_it_should_and_gets_fixes(sample):
    verdicts = {mark: (item.status, item.governing_check) for mark, item in sample.items() if item.kind == "brace"}
    assert {mark: check for mark, (status, check) in verdicts.items() if status != "pass"} == {
        "B1": "bolt_shear", "B5": "plate_buckling"
    }  # fmt: skip
    assert len(verdicts) == 7


def test_a_fix_holds_when_it_is_built(sample):
    fix = next(fix for fix in sample["B1"].fixes if "end_A_bolt_d_mm" in fix.changes)
    bolting = replace(M16, diameter=fix.changes["end_A_bolt_d_mm"])
    built = bay(diagonal("B1", [angle(100, 100, 10, 6)], lapped(75, (16, -6), bolting, lines=(26,))))
    (item,) = audit_structure(built, forces="member,case,N_kN\nB1,a,185\nB1,b,-80\n").items
    assert (item.status, item.utilisation) == ("pass", approx(fix.utilisation))


def test_a_slack_diagonal_sheds_its_compression_on_the_other(sample):
    assert sample["X1"].N_Ed_kN == sample["X2"].N_Ed_kN == 120
    results = audit_structure(BAYS["flats"](), forces="member,case,N_kN\nX1,a,60\nX2,a,-60\n")
    assert {item.mark: item.status for item in results.items} == {"X1": "pass", "X2": "fail"}
    alone = with_parts(BAYS["flats"](), "X1/", lambda part: None)
    alone = replace(alone, bolts=tuple(group for group in alone.bolts if group.key.startswith("X2")))
    slack = {"braces": {"tension_only": True}}
    assert audit_structure(alone, forces="member,N_kN\nX2,-60\n", settings=slack).items[0].status == "not_checked"


def test_forces_on_each_bar_of_a_pair_may_be_halves():
    structure = BAYS["pair"]()
    first, second = structure.members[0].global_ids
    tables = (f"member,N_kN\n{first},-100\n", f"member,N_kN\n{first},-100\n{second},-100\n")
    assert [audit_structure(structure, forces=each).items[0].status for each in tables] == ["pass", "not_checked"]


def test_a_bare_angle_takes_a_standard_detail_or_is_told_its_gusset():
    structure = with_parts(CATALOGUE["lapped_angle"](), "gusset", lambda part: None)
    bare = item_of(audit_structure(structure, forces=-60), structure.members[0])
    assert (bare.kind, bare.figures["t1_required_for"]) == ("undetailed", "brace")
    bolts = {"d_mm": 20, "bolt_class": "8.8", "rows": 3, "per_row": 1, "e1_mm": 45, "p1_mm": 70}
    standard = {"standard_detail": {"kind": "brace", "t1_mm": 12, "Ls_mm": 230, "bolts": bolts}}
    item = item_of(audit_structure(structure, forces=-60, settings=standard), structure.members[0])
    assert (item.kind, item.status, item.ends[0].bolts, item.ends[1].t1_mm) == ("brace", "pass", 3, 12)


@pytest.mark.parametrize("profile", [HEA200, angle(80, 80, 8, 8), flat_on(1, 12)])
def test_a_bar_that_is_drawn_through_its_columns_has_no_joint(profile):
    items = audit_structure(bay(diagonal("bare", [profile], on_stem(0)))).items
    assert "brace" not in [item.kind for item in items]


def test_a_level_angle_between_the_legs_of_a_tower_is_a_brace():
    legs = [bar(f"leg {x}", angle(120, 120, 12, 0, -1, toe=toe), x, x + 3000j) for x, toe in ((0, -1), (2000, 1))]
    tie = brace("tie", (1500j, 2000 + 1500j), ((), ()), [angle(60, 60, 6, 0)], on_stem(-20))
    item = item_of(audit_structure(combined([tie, Structure(tuple(legs))])), tie.members[0])
    assert (item.kind, item.L_sys_mm, [end.t1_mm for end in item.ends]) == ("brace", approx(2040), [12, 12])


def test_a_brace_that_cannot_be_measured_with_an_example_grade_still_asks_for_one(monkeypatch):
    def degenerate(*_):
        raise ValueError("the slice is empty")

    monkeypatch.delenv("BIM_GUSSET_DEBUG", raising=False)
    monkeypatch.setattr(Measurer, "end", degenerate)
    structure = with_parts(VARIANTS["short leg"](), "", lambda part: replace(part, grade=None))
    (item,) = (item for item in audit_structure(structure).items if item.kind == "brace")
    assert item.status == "not_checked"
    assert "grade" in item.missing


def test_pairs_and_halves_are_checked_while_the_other_kinds_are_found(variants):
    subjects = [variants[mark][0] for mark in ("bolted pair", "lower", "butted flat")]
    begun, context = [], subjects[0].context
    cores = SimpleNamespace(map=lambda _, tasks, __: begun.extend(task().L_sys_mm for task in tasks) or ())
    Calculations(SimpleNamespace(on=lambda _: Loading()), replace(context, cores=cores)).begin_early(
        subjects, KINDS["brace"]
    )
    # A flat bar may yet prove to be a cover plate, and its rows must then count as unmatched.
    assert begun == [subject.detail.L_sys for subject in subjects[:2]]


def test_a_lap_that_is_taken_from_the_graph_is_the_overlap_of_its_plies(variants):
    hops = [hop for subject, _ in variants.values() for end in subject.found.ends for hop in end.hops]
    linked = [hop for hop in hops if hop.is_as_linked]
    assert linked
    for hop in linked:
        general = common(hop.own, hop.sheet, are_simple=False)
        assert (hop.area, hop.overlap.area) == approx((general.area, general.area), abs=0.01)
        assert hop.overlap.bounds == approx(general.bounds, abs=1e-4)


def test_a_drawing_is_the_same_on_another_core(variants):
    for mark, (subject, item) in variants.items():
        assert pickle.loads(pickle.dumps(subject.drawing()))() == item.sketches, mark
