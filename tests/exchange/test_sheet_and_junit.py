"""The xlsx schedule read back by openpyxl, and JUnit XML."""

import math
import os
import zipfile

import openpyxl
import pytest
from exchange_support import AWKWARD, HALL, changed, command, hall, with_results, written
from lxml import etree
from python_calamine import CalamineWorkbook

from bim_gusset.results import STATUSES, Fix, Notice

GAP = Notice.about("unread_parts", "part(s)", "could not be read", [f"B{n}" for n in range(70)], gap=True)


def book_of(audit, folder):
    return openpyxl.load_workbook(written("xlsx", audit, folder), rich_text=True)


def rows_of(sheet):
    titles, *rows = sheet.iter_rows()
    return [{title.value: cell for title, cell in zip(titles, row, strict=True)} for row in rows]


def test_the_schedule_has_a_row_for_each_item_with_unrounded_numbers(tmp_path):
    sheet = book_of(hall(), tmp_path)["Schedule"]
    assert (sheet.auto_filter.ref, sheet.freeze_panes) == (sheet.dimensions, "C2")
    for item, row in zip(hall().results.items, rows_of(sheet), strict=True):
        assert (row["Item"].value, row["Status"].value, row["GlobalIds"].value) == (
            item.mark,
            item.status,
            *item.global_ids,
        )
        numbers = [row[title].value for title in ("Utilisation", "N_Ed\nkN", "N_b,Rd\nkN", "z\nmm")]
        assert numbers == pytest.approx(
            [item.utilisation, item.N_Ed_kN, item.N_b_Rd_kN, item.location_mm[2]], rel=1e-14
        )


def test_columns_follow_the_kinds_that_are_present(tmp_path):
    assert "M_j,Rd hogging\nkNm" not in rows_of(book_of(hall(), tmp_path)["Schedule"])[0]
    first, second = hall().results.items[:2]
    joint = changed(second, kind="end_plate", ends=(), M_j_Rd_hogging_kNm=88.5, dimensions={"t_p_mm": 20.0})
    book = book_of(with_results(hall(), items=(first, joint)), tmp_path)
    assert [row["M_j,Rd hogging\nkNm"].value for row in rows_of(book["Schedule"])] == [None, 88.5]
    measured = [(row["End1\nt1_mm"].value, row["t_p_mm"].value) for row in rows_of(book["Measures"])]
    assert measured == [(15, None), (None, 20)]


def test_a_very_large_model_keeps_its_schedule_and_says_where_the_measures_are(tmp_path, monkeypatch):
    monkeypatch.setattr("bim_gusset_adapters.xlsx.contents._MOST_MEASURED", 13)
    book = book_of(hall(), tmp_path)
    assert (book.sheetnames, len(rows_of(book["Schedule"]))) == (["Summary", "Schedule", "Changes", "Fixes"], 14)
    assert any("only in the results file" in str(text) for _, text in book["Summary"].values)


def test_every_fix_has_a_row(tmp_path):
    item = changed(hall().results.items[0], fixes=(Fix(text="Thicken it.", utilisation=0.9), Fix(text="Shorten it.")))
    rows = rows_of(book_of(with_results(hall(), items=(item,)), tmp_path)["Fixes"])
    found = [[row[title].value for title in ("Option", "Change", "Utilisation\nafter")] for row in rows]
    assert found == [[1, "Thicken it.", 0.9], [2, "Shorten it.", None]]


@pytest.mark.parametrize("text", ["=SUM(A1:A9)", "{=1}", "+1", "007", "mailto:a", "<r>&</r>", AWKWARD])
def test_names_stay_text_in_every_sheet(tmp_path, text):
    item = changed(hall().results.items[0], mark=text, governing_case=text, dimensions={text: text})
    audit = with_results(hall(), items=(item,), notices=(Notice(topic="t", text=text, names=(text,)),))
    for sheet in book_of(audit, tmp_path):
        cells = [cell for row in sheet.iter_rows() for cell in row]
        assert text in [str(cell.value) for cell in cells]
        assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]


def test_awkward_values_come_back_as_excel_reads_them(tmp_path):
    given = {"spaces": " a\nb ", "escape": "_x0041_", "long": "&" * 40_000, "tiny": -1.5e-20, "none": math.inf}
    item = changed(hall().results.items[0], dimensions=given, figures={f"f{n}": float(n) for n in range(720)})
    book = CalamineWorkbook.from_path(written("xlsx", with_results(hall(), items=(item,)), tmp_path))
    row = dict(zip(*book.get_sheet_by_name("Measures").to_python(), strict=True))
    assert {name: row[name] for name in given} == given | {"long": "&" * 32_767, "none": ""}
    assert all(row[name] == value for name, value in item.figures.items())


def test_cells_have_their_looks(tmp_path):
    sheet = book_of(hall(), tmp_path)["Schedule"]
    row = rows_of(sheet)[0]
    assert (row["Status"].font.b, row["Status"].fill.fgColor.rgb, row["Item"].quotePrefix) == (True, "FFEAB8B4", True)
    assert (row["Utilisation"].number_format, sheet.print_title_rows) == ('[>=1.01]0.00;[>1]"1.01";0.00', "$1:$1")


def test_the_summary_names_all_that_was_left_out(tmp_path):
    book = book_of(with_results(hall(), items=(), notices=(GAP,)), tmp_path)
    text = " ".join(str(value) for row in book["Summary"].values for value in row)
    assert "No connection to check was found. The audit is incomplete" in text
    assert set(GAP.names) <= set(text.replace(",", " ").split())


def cases_of(audit, folder):
    (suite,) = etree.parse(written("junit", audit, folder)).getroot()
    tags = [case[0].tag for case in suite]
    stated = [int(suite.get(name)) for name in ("tests", "failures", "errors")]
    assert stated == [len(tags), tags.count("failure"), tags.count("error")]
    return list(suite)


def test_only_a_pass_is_a_passing_test_case(tmp_path):
    items = tuple(changed(hall().results.items[0], status=status, mark=f"{AWKWARD}\x00") for status in STATUSES)
    cases = cases_of(with_results(hall(), items=items), tmp_path)
    assert [(case[0].tag, case[0].get("type")) for case in cases] == [
        ("failure", "fail"),
        ("error", "out_of_range"),
        ("error", "not_checked"),
        ("error", "no_forces"),
        ("system-out", None),
    ]
    assert len({case.get("name") for case in cases}) == 5
    assert cases[0].get("name").startswith(AWKWARD)
    assert items[0].fixes[0].text in cases[0][0].text


def test_an_empty_audit_and_a_gap_are_errors(tmp_path):
    cases = cases_of(with_results(hall(), items=(), notices=(GAP,)), tmp_path)
    assert [(case.get("name"), case[0].tag) for case in cases] == [("items", "error"), ("unread_parts", "error")]


def test_two_runs_give_the_same_bytes_and_hold_no_time_of_writing(tmp_path):
    for run, zone in (("1", "UTC0"), ("2", "JST-9")):
        formats = ("--only", "bcf", "--only", "xlsx", "--junit")
        environment = os.environ | {"PYTHONHASHSEED": run, "TZ": zone}
        done = command(
            "audit", HALL.model, "--forces", *HALL.forces, *formats, "--out", tmp_path / run, env=environment
        )
        assert done.returncode == 1, done.stderr
    first, second = ({path.name: path.read_bytes() for path in (tmp_path / run).iterdir()} for run in "12")
    assert len(first) == 3
    assert first == second
    for name in ("hall_truss.bcf", "hall_truss.xlsx"):
        with zipfile.ZipFile(tmp_path / "1" / name) as archive:
            assert {entry.date_time[0] for entry in archive.infolist()} == {1980}
