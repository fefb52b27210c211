import re
import zipfile

import ifcopenshell
import ifcopenshell.util.element
import ifcopenshell.validate
import pytest
from ifc.ifc_text import Ifc, context, read_bytes
from pytest import approx

from bim_gusset.errors import InputError
from bim_gusset.results import End, Fix, Item, Results
from bim_gusset_adapters.ifc import reader, writer, writing

SCHEMAS = ["IFC2X3", "IFC4", "IFC4X3_ADD2"]
AWKWARD = "Lastfall 'ä' \\X2\\ \\S\\' #1; /* 🔩\n#5=A();"


def model_text(schema):
    ifc = Ifc(schema, length="IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)")
    parts = [ifc.part(ifc.block()) for _ in range(3)]
    ifc.properties(parts[0], "BimGusset_MyNotes", {"Status": "IFCLABEL('mine')"})
    return ifc.text()


def results_for(model):
    a, b, c = (element.key for element in model.elements[:3])
    every_unit = {f"x_{unit}": 1.5 for unit in context().lookup.table("property_sets")["units"]}
    joint = Item(kind="end_plate", status="pass", keys=(b, c), mark="EP1", utilisation=0.5, S_j_ini_kNm_per_rad=1e12)
    diagonal = Item(
        kind="K1", status="fail", keys=(a, b), utilisation=1.25, governing_case=AWKWARD, method="m" * 300,
        N_b_Rd_kN=500, L_sys_mm=4000, ends=(End(L1_mm=200, Ls_mm=300, t1_mm=12, angle_deg=45),) * 2,
        figures={**every_unit, "count": 4, "mode": "sway", "q_kg_per_m": 2, "ratio": float("inf"), "n" * 300: 1},
        fixes=(Fix(text="Use 15 mm", utilisation=0.9),), warnings=("one", "two"),
    )  # fmt: skip
    return Results(items=(joint, diagonal))


def checked(path, results=results_for):
    model, target = reader.read_model(path, context()), path.with_suffix(".out")
    writer.write(target, model, results(model), context())
    return target.read_bytes()


def checked_bytes(folder, data, results=results_for):
    (folder / "in.ifc").write_bytes(data)
    return checked(folder / "in.ifc", results)


def findings(data, with_rules):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifcopenshell.file.from_string(data.decode()), log, express_rules=with_rules)
    return sorted((str(entry.get("instance")), str(entry.get("attribute"))) for entry in log.statements)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_the_checked_file_has_no_finding_that_the_original_lacked(tmp_path, schema):
    original = model_text(schema).encode()
    with_rules = schema == "IFC2X3"  # the rules of the later schemas take many seconds to compile
    assert findings(checked_bytes(tmp_path, original), with_rules) == findings(original, with_rules)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_values_units_and_texts_read_back(tmp_path, schema):
    file = ifcopenshell.file.from_string(checked_bytes(tmp_path, model_text(schema).encode()).decode())
    first, shared, last = (ifcopenshell.util.element.get_psets(beam) for beam in file.by_type("IfcBeam"))
    check = first["BimGusset_Check"]
    assert (check["Status"], check["Utilisation"], check["GoverningCase"]) == ("fail", 1.25, AWKWARD)
    assert (check["Fix"], check["Warnings"], check["Method"]) == ("Use 15 mm", "one | two", "m" * 300)
    assert first["BimGusset_Dimensions"]["End2_t1_mm"] == 12
    assert shared["BimGusset_Check"]["Status"] == "fail"
    assert "end_plate EP1: pass" in shared["BimGusset_Check"]["OtherItems"] and "OtherItems" not in check
    assert last["BimGusset_Check"]["S_j_ini_kNm_per_rad"] == 1e12
    assert [len(beam.IsDefinedBy) for beam in file.by_type("IfcBeam")] == [4, 3, 1]
    named = {found.Name: found for found in file.by_type("IfcPropertySingleValue")}
    force, length, angle = named["N_b_Rd_kN"], named["L_sys_mm"], named["End1_angle_deg"]
    assert (force.NominalValue.is_a(), force.Unit.Prefix, force.Unit.Name) == ("IfcForceMeasure", "KILO", "NEWTON")
    assert (length.NominalValue.wrappedValue, length.Unit.Prefix) == (4000, "MILLI")
    assert angle.Unit.ConversionFactor.ValueComponent.wrappedValue == approx(0.0174532925)
    powers = {(part.Unit.Name, part.Exponent) for part in named["S_j_ini_kNm_per_rad"].Unit.Elements}
    assert powers == {("NEWTON", 1), ("METRE", 1), ("RADIAN", -1)}
    assert named["q_kg_per_m"].Unit is None


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_every_original_byte_stays_and_line_endings_match(tmp_path, newline):
    text = model_text("IFC2X3").replace("DATA;", "DATA; /* ä */").replace("\nENDSEC;\nEND", "\n  ENDSEC;\nEND")
    original = text.replace("\n", newline).encode("utf-8-sig")
    result = checked_bytes(tmp_path, original)
    at = original.rindex(b"  ENDSEC")
    assert result.startswith(original[:at]) and result.endswith(original[at:])
    assert set(re.findall(rb"[\r\n]+", result)) == {newline.encode()}
    assert checked_bytes(tmp_path, result) == result
    assert checked_bytes(tmp_path, result, lambda model: Results()) == original


@pytest.mark.parametrize("schema", SCHEMAS)
def test_results_are_replaced_after_another_program_renumbered_the_file(tmp_path, schema):
    original = model_text(schema).encode()
    once = checked_bytes(tmp_path, original)
    file = ifcopenshell.file.from_string(once.decode())
    head, data = file.to_string().split("DATA;")
    resaved = (head + "DATA;" + re.sub(r"(?m)(?:^|(?<=[(,]))#(\d+)", lambda m: f"#{900 - int(m[1])}", data)).encode()
    assert checked_bytes(tmp_path, resaved).count(b"\n#") == once.count(b"\n#")
    cleaned = checked_bytes(tmp_path, resaved, lambda model: Results())
    assert cleaned.count(b"\n#") == original.count(b"\n#") and b"'mine'" in cleaned


def test_a_record_of_ours_stays_while_someone_else_uses_it(tmp_path):
    once = checked_bytes(tmp_path, model_text("IFC4").encode()).decode()
    unit = re.search(r"(#\d+)=IFCSIUNIT\(\*,.FORCEUNIT.*", once)
    ours, theirs = (re.search(rf"(#\d+)=IFCPROPERTYSET.*'BimGusset_{name}'", once)[1] for name in ("Check", "MyNotes"))
    edited = once.replace("IFCLABEL('mine'),$", f"IFCFORCEMEASURE(1.),{unit[1]}")
    edited = edited.replace(f",{theirs});", f",IFCPROPERTYSETDEFINITIONSET(({ours},{theirs})));")
    cleaned = checked_bytes(tmp_path, edited.encode(), lambda model: Results()).decode()
    assert unit[0] in cleaned and f"SET(({theirs}))" in cleaned and "BimGusset_Check" not in cleaned


def test_a_checked_file_reads_like_the_original(tmp_path):
    model = read_bytes(tmp_path / "b.ifc", checked_bytes(tmp_path, model_text("IFC4").encode()))
    assert model.notices == () and len(model.elements) == 3
    assert not any(name.startswith("BimGusset_Check") for name in model.elements[0].properties)


@pytest.mark.parametrize("name", ["tekla12_hss_brace_gusset.ifc", "hicad2014_railings.ifc", "revit2024_steel_rv.ifc"])
def test_real_exports_come_back_byte_for_byte(tmp_path, shared, name):
    original = (shared / "real/ifc" / name).read_bytes()
    assert checked_bytes(tmp_path, checked_bytes(tmp_path, original), lambda model: Results()) == original


def written_with(folder, lines):
    own = folder / "property_sets.toml"
    own.write_text(f"version = 1\n{lines}", encoding="utf-8")
    model = read_bytes(folder / "a.ifc", model_text("IFC4").encode())
    writer.write(folder / "b.ifc", model, results_for(model), context(mappings=[str(own)]))
    return (folder / "b.ifc").read_text(encoding="ascii")


def test_a_user_can_add_and_drop_properties(tmp_path):
    text = written_with(tmp_path, '[sets.BimGusset_Check]\nKind = ""\nAusnutzung = "utilisation"')
    assert "'Ausnutzung',$,IFCRATIOMEASURE(1.25)" in text and "'Kind'" not in text


@pytest.mark.parametrize(
    "lines", ['[sets.Pset_Mine]\nA = "kind"', '[sets.BimGusset_Check]\nA = "knd"', '[units]\nt = { si = "GRAM" }']
)
def test_a_faulty_table_of_sets_is_refused(tmp_path, lines):
    with pytest.raises(InputError, match="property_sets"):
        written_with(tmp_path, lines)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_zipped_model_gives_the_checked_file_of_the_plain_one(tmp_path, monkeypatch, encoding):
    monkeypatch.setattr(writing, "_BYTES_AT_ONCE", 100)
    original = model_text("IFC4").replace("BimGusset_", "").replace("\n", "\r\n")
    expected = checked_bytes(tmp_path, original.encode())
    for text in original, expected.decode():
        with zipfile.ZipFile(tmp_path / "in.ifczip", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("notes.txt", "first")
            archive.writestr("in.ifc", text.encode(encoding))
        assert checked(tmp_path / "in.ifczip") == expected
