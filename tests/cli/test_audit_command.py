"""The command as a user runs it."""

import json
import subprocess
import sys
from dataclasses import replace

import pytest
from auditing import with_parts

import bim_gusset
from bim_gusset.cli import main
from bim_gusset_samples import DEMOS
from bim_gusset_samples.catalogue import CATALOGUE, k1_truss
from bim_gusset_samples.encoding import Encoding
from bim_gusset_samples.ifc import write


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("BIM_GUSSET_DEBUG", raising=False)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["bim-gusset", *map(str, arguments)])
        with pytest.raises(SystemExit) as exit_:
            main()
        return exit_.value.code, *capsys.readouterr()

    return run


@pytest.fixture
def hall(tmp_path):
    write(k1_truss(), tmp_path / "hall.ifc", Encoding())
    return tmp_path / "hall.ifc"


def forces(folder, kN, marks=("D1", "D2", "D3", "D4")):
    path = folder / "forces.csv"
    path.write_text("member,case,N_kN\n" + "".join(f"{mark},ULS,{kN}\n" for mark in marks), encoding="utf-8")
    return path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.mark.parametrize(
    ("kN", "marks", "options", "code"),
    [
        (-100, ("D1", "D2", "D3", "D4"), (), 0),
        (-5000, ("D1",), (), 1),
        (-100, ("D1",), (), 3),
        (-100, ("D1",), ("--fail-on", "fail"), 0),
        (-5000, ("D1",), ("--fail-on", "fail"), 1),
        (-5000, ("D1",), ("--fail-on", "never"), 0),
        (-100, ("D1", "D2", "D3", "D4", "X"), (), 0),
        (-100, ("D1", "D2", "D3", "D4", "X"), ("--fail-on", "gap"), 3),
    ],
)
def test_exit_codes(run, hall, kN, marks, options, code):
    assert run("audit", hall, "--forces", forces(hall.parent, kN, marks), "--only", "json", *options)[0] == code


def test_a_model_without_items_is_no_pass(run, tmp_path):
    write(CATALOGUE["fin_plate_beam"](), tmp_path / "floor.ifc", Encoding())
    assert run("audit", "floor.ifc")[0] == 3


def test_the_same_input_gives_the_same_bytes_and_the_model_is_untouched(run, hall, tmp_path):
    before = hall.read_bytes()
    for out in ("a", "b"):
        run("audit", hall, "--forces", forces(tmp_path, -900), "--out", out)
    assert contents(tmp_path / "a") == contents(tmp_path / "b")
    assert {"hall.checked.ifc", "hall.results.json"} <= contents(tmp_path / "a").keys()
    assert hall.read_bytes() == before


def test_the_results_file_opens_as_what_the_library_returns(run, hall):
    table = forces(hall.parent, -900)
    run("audit", hall, "--forces", table, "--only", "json")
    stored = bim_gusset.load_results(hall.with_name("hall.results.json"))
    assert stored.model_dump_json() == bim_gusset.audit(hall, table).model_dump_json()


@pytest.mark.parametrize(
    ("content", "said"),
    [('{"schema_version": 2, "items": []}', "Update bim-gusset"), ("{}", "no results file"), ("{", "no results file")],
)
def test_other_json_is_refused(tmp_path, content, said):
    (tmp_path / "x.json").write_text(content, encoding="utf-8")
    with pytest.raises(bim_gusset.InputError, match=said):
        bim_gusset.load_results(tmp_path / "x.json")


def test_without_forces_items_are_ranked_by_how_far_the_plates_fall_short(run):
    code, out, _ = run("audit", DEMOS[1].model, "--out", ".", "--only", "json")
    with open("bridge_truss.results.json", encoding="utf-8") as file:  # noqa: PTH123
        items = json.load(file)["items"]
    ratios = [round(item["N_b_Rd_kN"] / item["N_b_Rd_ordinary_kN"], 4) for item in items]
    assert (code, ratios, items[0]["mark"]) == (3, sorted(ratios), "D3")
    assert out.index("D3") < out.index("D5")


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: b"Dear Sir",
        lambda data: data.replace(b"'IFC4'", b"'IFC9'"),
    ],
    ids=["empty", "truncated", "letter", "schema"],
)
def test_an_unusable_model_gets_one_message_and_no_output(run, hall, damage):
    hall.write_bytes(damage(hall.read_bytes()))
    code, out, err = run("audit", hall)
    assert (code, out, err.count("error:")) == (2, "", 1)
    assert "hall.ifc" in err
    assert "fault of its own" not in err
    assert list(contents(hall.parent)) == ["hall.ifc"]


def test_forces_that_match_no_part_are_refused(run, hall):
    code, _, err = run("audit", hall, "--forces", forces(hall.parent, -1, ["X1"]))
    assert code == 2
    assert "forces.csv" in err
    assert "X1" in err
    assert not hall.with_name("hall.results.json").exists()


def test_an_unwritable_folder_is_refused(run, hall):
    code, _, err = run("audit", hall, "--out", hall / "below a file")
    assert code == 2
    assert "--out" in err


def test_one_bad_model_fails_alone(run, hall):
    code, _, err = run("audit", "missing.ifc", hall, "--only", "json")
    assert code == 2
    assert "missing.ifc" in err
    assert hall.with_name("hall.results.json").exists()


def test_names_from_the_model_stay_text_on_the_console(run, tmp_path):
    structure = with_parts(k1_truss(), "web 1", lambda part: replace(part, mark="[/red]:x:\x1b[2JÄ"))
    write(structure, tmp_path / "odd.ifc", Encoding())
    _, out, _ = run("audit", "odd.ifc", "--only", "json")
    assert "[/red]:x:" in out
    assert "\x1b" not in out


def test_init_writes_settings_that_audit_takes_and_overwrites_nothing(run, hall):
    assert run("init")[0] == 0
    assert run("audit", hall, "--settings", "bim-gusset.toml", "--only", "json")[0] == 3
    assert run("init")[0] == 2


def test_demo_shows_failures_and_exits_with_0(run, tmp_path):
    code, out, _ = run("demo", "--out", "demo")
    assert code == 0
    for demo in DEMOS:
        assert (tmp_path / "demo" / f"{demo.model.stem}.checked.ifc").exists()
    assert "fail" in out
    assert "pass" in out


def test_help_loads_no_heavy_library():
    probe = (
        "import sys, bim_gusset.cli.commands; print({'numpy', 'pydantic', 'rich', 'ifcopenshell'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", probe], capture_output=True, text=True, check=True).stdout == "set()\n"


@pytest.mark.parametrize(("document", "field"), [("results", "items"), ("settings", "factors")])
def test_schema(run, document, field):
    code, out, _ = run("schema", document)
    assert code == 0
    assert field in json.loads(out)["properties"]
