"""Struts and laps from the model to the property set."""

from dataclasses import replace
from pathlib import Path

import ifcopenshell
import ifcopenshell.util.element
import numpy as np
import pytest
import shapely
from auditing import audit_structure, item_of, with_parts
from kinds.spliced_strut.typed import missed, spliced
from typer.testing import CliRunner

import bim_gusset_samples
from bim_gusset import audit
from bim_gusset.catalogue import load_lookup
from bim_gusset.cli.commands import app
from bim_gusset.formats import Context, reader_for
from bim_gusset.geometry.structure import shape_model
from bim_gusset.kinds.braces.spliced_strut.assess import assess_strut
from bim_gusset.kinds.registry import find_subjects
from bim_gusset.loads.sources import load_forces
from bim_gusset.settings import Settings
from bim_gusset_samples.assembly import Web
from bim_gusset_samples.catalogue import CATALOGUE
from bim_gusset_samples.description import combined
from bim_gusset_samples.details import Pocketed
from bim_gusset_samples.encoding import Encoding
from bim_gusset_samples.ifc import write as write_ifc
from bim_gusset_samples.layouts import Layout
from bim_gusset_samples.placement import Frame
from bim_gusset_samples.plane import Bolting, polygon
from bim_gusset_samples.profiles import CHS140, HEB240, HEB300, L100, Box
from bim_gusset_samples.spliced_strut import BOLTS, Splice, strut, write
from bim_gusset_samples.trusses import Chord, truss

SAMPLES = Path(bim_gusset_samples.__file__).parent
MODEL, FORCES = SAMPLES / "spliced_strut.ifc", SAMPLES / "spliced_strut.forces.csv"
FIXED = Settings.model_validate({"struts": {"support_fixity": "fixed"}})
SLOTTED = Splice(a=200, cap=0, width=200, t_tongue=25)
LAP = Splice(a=160, cap=0, width=200, t_tongue=20, gap=0, sides=(1,), grade="S235JR")


def audited(structure, force=-100, settings=FIXED, encoding=None):
    return item_of(audit_structure(structure, encoding, force, settings), structure.members[0])


def lengths(item, end="A"):
    names = ("gusset_free_length", "lap", "tongue_free_length", "gusset_thickness", "tongue_thickness", "gusset_width")
    return pytest.approx([item.dimensions[f"{end}_{name}_mm"] for name in names], abs=0.1)


def test_the_shipped_files_are_fresh(tmp_path):
    for path in write(tmp_path):
        assert path.read_bytes() == (SAMPLES / path.name).read_bytes()


def test_the_sample_goes_from_ifc_to_property_set(tmp_path):
    settings = tmp_path / "fixed.toml"
    settings.write_text('[struts]\nsupport_fixity = "fixed"\n', encoding="utf-8")
    command = ["audit", MODEL, "--forces", FORCES, "--settings", settings, "--out", tmp_path, "--only", "ifc"]
    assert CliRunner().invoke(app, list(map(str, command))).exit_code == 3
    model = ifcopenshell.open(tmp_path / "spliced_strut.checked.ifc")
    sets = {member.Tag: ifcopenshell.util.element.get_psets(member) for member in model.by_type("IfcMember")}
    verdicts = {mark: (own["BimGusset_Check"]["Kind"], own["BimGusset_Check"]["Status"]) for mark, own in sets.items()}
    assert verdicts == dict.fromkeys(("S1", "S2", "S3"), ("spliced_strut", "pass")) | {"S4": ("brace", "out_of_range")}
    typed = spliced(section={"r_mm": 12, "making": "unknown"})
    assert sets["S1"]["BimGusset_Check"]["Utilisation"] == pytest.approx(typed.utilisation, abs=1e-3)
    assert sets["S1"]["BimGusset_Figures"]["N_cr_kN"] == pytest.approx(typed.figures["N_cr_kN"], rel=1e-3)
    assert sets["S1"]["BimGusset_Dimensions"]["A_gusset_free_length_mm"] == pytest.approx(479)


FAR_AND_TURNED = Frame.turned(37, 12, 80, (4e8, -2e8, 1e5))


@pytest.mark.parametrize(
    "encoding",
    [
        Encoding("IFC2X3", "inch", "brep", part_class="IfcBeam"),
        Encoding("IFC4", "m", "booleans", site=FAR_AND_TURNED, bolt_groups=False),
        Encoding(
            "IFC4X3", "m", "triangles", site=FAR_AND_TURNED, remesh=True, baked=True, profile_names=False, shuffled=True
        ),
    ],
)
@pytest.mark.parametrize(
    "structure", [strut(Splice()), strut(SLOTTED, Splice(a=200)), strut(LAP, replace(LAP, sides=(-1,)))]
)
def test_the_encoding_changes_nothing(structure, encoding):
    plain, other = audited(structure), audited(structure, encoding=encoding)
    assert (other.kind, other.status) == (plain.kind, plain.status)
    assert other.N_b_Rd_kN == pytest.approx(plain.N_b_Rd_kN, rel=5e-3)


@pytest.mark.parametrize("slope", [34.2, 60, 89.99])
@pytest.mark.parametrize("on_beam", [False, True])
@pytest.mark.parametrize("foot", [Splice(), SLOTTED, Splice(d=2), Splice(packing=8), Splice(a=800, width=150)])
def test_the_foot_is_measured(foot, on_beam, slope):
    structure = strut(foot, slope=slope, on_beam=on_beam)
    item = audited(structure, -20)
    assert (item.kind, item.status) == ("spliced_strut", "pass")
    assert lengths(item) == [foot.a, foot.lap, foot.d, foot.t_twin, foot.t_tongue, foot.width]
    assert (item.dimensions["L_mm"], item.L_sys_mm) == pytest.approx((3152, structure.members[0].L_sys), abs=0.5)
    assert (item.dimensions["A_gap_mm"], item.dimensions.get("A_packing_mm", 0)) == pytest.approx((1, foot.packing))
    assert len(item.ends[0].plate_ids) == 3
    assert {sketch.title for sketch in item.sketches} == {"End A, elevation", "End A, section along the axis"}


@pytest.mark.parametrize("section", [CHS140, Box(160, 100, 8, 12), Box(100, 160, 8, 12)])
def test_both_ends_and_any_hollow_section(section):
    head = Splice(a=250, t_twin=15)
    item = audited(strut(SLOTTED, head, section))
    assert item.status == "pass"
    assert lengths(item, "B") == [250, 160, 20, 15, 40, 160]
    I_0, I_y = (next(each.value for each in item.inputs if each.symbol == name) for name in ("I_0", "I_y"))
    assert (I_0 < 0.9 * I_y, I_0 > 1.1 * I_y) == (section.width < section.depth, section.width > section.depth)


@pytest.mark.parametrize(
    ("head", "form", "status"),
    [
        (replace(SLOTTED, sides=(), a=0), "plate", "pass"),
        (Splice(sides=(), a=0), "plate", "pass"),
    ],
)
def test_the_other_end_may_be_of_another_kind(head, form, status):
    item = audited(strut(Splice(), head), -50)
    assert (item.kind, item.dimensions["B_form"], item.status) == ("spliced_strut", form, status)


def test_a_strut_with_a_lap_on_one_side_is_a_brace_without_a_pass():
    item = audited(strut(Splice(), LAP), -50)
    assert (item.kind, item.status, missed(item)) == ("brace", "out_of_range", ["one_sided_lap"])


def test_a_strut_on_a_pin_of_no_grade_is_a_brace_without_a_verdict():
    item = audited(strut(Splice(bolting=Bolting(60, rows=1, lines=1, holes=True, modelled=False))), -20)
    assert (item.kind, item.status) == ("brace", "not_checked")
    assert "The pin has no grade" in item.reason


def test_an_override_on_one_ends_plates_sets_that_ends_fixity():
    structure = strut(Splice(), Splice(a=200))
    plate = next(part for part in structure.parts if part.key.startswith("foot/twin"))
    settings = Settings.model_validate(
        {"override": [{"global_id": plate.global_id, "struts": {"support_fixity": "fixed"}}]}
    )
    assert audited(structure, settings=settings).figures["supports"] == "A fixed, B hinged"


@pytest.mark.parametrize(
    ("structure", "limit"),
    [
        (strut(Splice(gap=11)), "lap_gap"),
        (strut(replace(SLOTTED, gap=20)), "lap_gap"),
        (with_parts(strut(Splice()), "base", lambda part: None), "geometry"),
    ],
)
def test_no_pass_where_the_geometry_breaks_a_premise(structure, limit):
    item = audited(structure, -20)
    assert (item.kind, item.status, missed(item)) == ("spliced_strut", "out_of_range", [limit])


def test_no_pass_where_the_axis_misses_the_end_of_the_beam_below():
    whole = strut(Splice(), on_beam=True)
    short = with_parts(whole, "base", lambda part: replace(part, frame=Frame((970, 0, 0)).place(part.frame)))
    assert audited(whole, -20).status == "pass"
    item = audited(short, -20)
    assert (item.status, missed(item)) == ("out_of_range", ["geometry"])


def test_no_pass_on_a_brace_until_its_node_is_declared_held():
    brace = truss(Layout.of([(0j, 4000 + 4000j)]), Web(HEB240, Pocketed()), Chord(HEB300))
    upper_flange = Frame.turned(pitch=-45, origin=(2000, 0, 2000)).place(Frame((0, 0, HEB240.depth / 2)))
    standing = with_parts(strut(Splice(), slope=80), "base", lambda part: None).placed(upper_flange, "on/")
    structure = combined([standing, brace])
    assert "nodes_braced" in audited(structure, -20).reason
    held = {"struts": {"support_fixity": "fixed"}, "diagonals": {"nodes_braced": True}}
    assert audited(structure, -20, held).status == "pass"


def test_a_tube_that_runs_on_into_another_piece_is_not_held():
    structure = with_parts(strut(Splice(), slope=89.99), "deck beam", lambda part: None)
    tube = structure.parts[0]
    frame = tube.frame.place(Frame((0, 0, tube.shape.length)))
    longer = replace(
        structure, parts=(*structure.parts, replace(tube, key="next", frame=frame, shape=replace(tube.shape, clips=())))
    )
    assert "runs on into another piece" in audited(longer).reason


def test_a_mechanism_is_said_to_have_no_resistance():
    (hinged,) = (item for item in audit(MODEL, FORCES).items if item.mark == "S3")
    assert hinged.fix_note.endswith("still has no resistance.")


def test_holes_alone_show_a_single_row():
    holes = replace(BOLTS, rows=1, holes=True, modelled=False)
    assert any("single row" in text for text in audited(strut(Splice(bolting=holes))).warnings)


def test_a_missing_grade_is_named_and_keeps_the_kind():
    item = audited(with_parts(strut(Splice()), "twin", lambda part: replace(part, grade=None)))
    assert (item.kind, item.status) == ("spliced_strut", "not_checked")
    assert "steel.default_grade" in item.reason


@pytest.mark.parametrize(("sides", "word"), [((1,), "same"), ((-1,), "opposite")])
def test_the_sides_of_two_laps(sides, word):
    item = audited(strut(LAP, replace(LAP, sides=sides)), -20)
    assert (item.kind, item.status, item.dimensions["gusset_sides"]) == ("brace", "out_of_range", word)
    assert item.dimensions["A_eccentricity_mm"] == item.dimensions["B_eccentricity_mm"] == 20


@pytest.mark.parametrize(("name", "e"), [("lapped_tongue", 15), ("lapped_flat", 13.5), ("lapped_angle", 28.4 + 6)])
def test_lapped_members_of_a_truss(name, e):
    structure = CATALOGUE[name]()
    for force, status in ((-60, "pass") if name == "lapped_angle" else (-1, "out_of_range"), (-500, "fail")):
        item = audited(structure, force, None)
        assert (item.kind, item.status) == ("brace", status)
    assert item.dimensions["A_eccentricity_mm"] == pytest.approx(e, abs=0.1)
    assert item.L_sys_mm == pytest.approx(structure.members[0].L_sys, abs=1)


def test_an_angle_buckles_about_its_weak_axis():
    steps = next(c.steps for c in audited(CATALOGUE["lapped_angle"]()).checks if c.name == "weak_axis_buckling")
    L_cr, N_cr = steps[0].value, steps[1].value * 1e3
    y, z = np.mgrid[-49.9:50:0.2, -49.9:50:0.2].reshape(2, -1)
    inside = shapely.contains_xy(polygon(*L100.rings()[0]), y, z)
    I_v = np.linalg.eigvalsh(np.cov(y[inside], z[inside]))[0] * inside.sum() * 0.2**2
    assert N_cr * L_cr**2 / np.pi**2 / 210e3 == pytest.approx(I_v, rel=0.005)


def test_a_cover_plate_splice_stays_a_slotted_hollow_section():
    assert audited(CATALOGUE["slotted_cover_plates"]()).kind == "slotted_hollow"


def test_a_changed_record_is_the_changed_model(tmp_path):
    context = Context(FIXED, load_lookup(FIXED))
    path = write_ifc(strut(Splice()), tmp_path / "lap.ifc")
    structure = shape_model(reader_for("model_readers", path).read_model(path, context), context)
    (subject,) = (each for each in find_subjects(structure, context)[0] if each.supersedes)
    first, second = subject.detail.ends
    first = first.model_copy(update={"gusset": first.gusset.model_copy(update={"t": 30.0, "free_length": 200.0})})
    detail, loading = (
        subject.detail.model_copy(update={"ends": (first, second)}),
        subject.loading(load_forces([], structure, context)),
    )
    changed = assess_strut(detail, loading, context.lookup.factors(FIXED.factors), subject.settings, brief=True)
    assert changed.N_b_Rd_kN == pytest.approx(audited(strut(Splice(t_twin=30, a=200))).N_b_Rd_kN)


@pytest.mark.parametrize("slope", [34.2, 89.99])
@pytest.mark.parametrize("a", [1120, 1600])
def test_twin_plates_as_slender_as_a_member_are_still_the_struts_own(a, slope):
    """With their lap they are 8 and 11 widths long."""
    audit = audit_structure(strut(Splice(a=a), length=5000, slope=slope), None, -20, FIXED)
    (item,) = (item for item in audit.items if item.family == "bar")
    assert (item.kind, item.status) == ("spliced_strut", "pass")
    assert lengths(item) == [a, 160, 20, 20, 40, 160]
    assert not [notice for notice in audit.notices if notice.gap]
