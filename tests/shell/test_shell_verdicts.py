"""What a shell result does to its item. A stand-in gives the analysis of each problem."""

from pathlib import Path

import pytest
from service.serving import service
from shell.bars import FORMS, SLOTTED
from typer.testing import CliRunner

import bim_gusset
from bim_gusset.batch.job_settings import settings_of
from bim_gusset.batch.jobs import Job
from bim_gusset.cli.commands import app
from bim_gusset.common.allowance import Allowance
from bim_gusset.errors import InputError
from bim_gusset.kinds.braces.common import shell_opinion
from bim_gusset.kinds.braces.common.shell_plan import BELOW_FORCE
from bim_gusset.pipeline import run_audit
from bim_gusset.report.sheet import sheet_of
from bim_gusset.shell import many
from bim_gusset.shell.analysis import Solution, analyse
from bim_gusset.shell.collapse import Run
from bim_gusset.shell.solver import NoResult, Solver
from bim_gusset_samples import DEMOS

HALL = next(demo for demo in DEMOS if demo.model.stem == "hall_truss")


class Analyst:
    """Answers with `peak`, and with a critical load of `ratio` times the bar model's."""

    def __init__(self, monkeypatch, cache):
        self.peak, self.ratio, self.local, self.calls = 600e3, 0.9, 1.0, 0
        self._cache, self._bars, posed = cache, {}, shell_opinion._posed

        def noting(candidate):
            plan, problem = posed(candidate)
            self._bars[problem.key] = plan.N_cr_bar
            return plan, problem

        monkeypatch.setattr(shell_opinion, "_posed", noting)
        monkeypatch.setattr(many, "find_solver", lambda program: Solver(("none",), "0"))
        monkeypatch.setattr(many, "analyse", self._analyse)

    def _analyse(self, problem, solver, budget):
        self.calls += 1
        if self.peak is None:
            raise NoResult("mode C did not converge past its peak")
        (sway, _, given), N_cr = problem.imperfection, self.ratio * self._bars[problem.key]
        still = [(0.0, 1.0, 0.0)] * len(problem.meshes[0].points)
        run = Run(
            shape="C", N_cr=N_cr, e_0=given or sway, e_design=sway, sway_share=1, ending="peak", N=self.peak, strain=0,
            curve=((0, 0), (5, self.peak), (9, 0.9 * self.peak)), shortenings=(1, 2), imperfection=still,
            movement=still, yielded=(0, 1),
        )  # fmt: skip
        return Solution(N_cr=self.local * N_cr, runs=(run,), solver_version="0", cpu_seconds=0, memory_mb=0)

    def settings(self, **shell):
        return {"shell": {"cache": str(self._cache), **shell}}

    def calc(self, case, *forces, **shell):
        loads = [each if isinstance(each, dict) else {"N_kN": each} for each in forces]
        return bim_gusset.calc(case | {"loads": loads}, self.settings(**shell), shell=True)


@pytest.fixture
def analyst(monkeypatch, tmp_path):
    return Analyst(monkeypatch, tmp_path / "cache")


def check(item, name="shell_buckling"):
    (found,) = (each for each in item.checks if each.name == name)
    return found


def test_it_only_informs_by_default(analyst):
    item = analyst.calc(SLOTTED, -550)
    assert (item.status, item.governing_check) == ("fail", "plate_bending")
    assert (item.figures["N_peak_shell_kN"], check(item).informative) == (600, True)
    assert check(item).utilisation == pytest.approx(550 / 600)
    drawings = {title: svg for key in ("drawings", "charts") for title, svg in sheet_of(item)[key]}
    assert any("yielded" in title and "#d9412b" in svg for title, svg in drawings.items())
    assert any("Load-deflection" in title for title in drawings)


def test_with_the_setting_it_replaces_the_stability_checks_and_says_so(analyst):
    item = analyst.calc(SLOTTED | {"factors": {"gamma_M1": 1.1}}, -520, decides=True)
    assert (item.status, item.governing_check) == ("pass", "shell_buckling")
    assert (item.N_b_Rd_kN, item.utilisation) == pytest.approx((600 / 1.1, 520 * 1.1 / 600))
    assert check(item, "plate_bending").informative
    assert item.method.startswith("Shell analysis, in place of")
    assert any("held sideways" in condition for condition in item.conditions)
    assert analyst.calc(SLOTTED, -601, decides=True).status == "fail"


def test_welds_and_tension_keep_their_own_checks(analyst):
    welded = analyst.calc(SLOTTED | {"welds": {"throat_mm": 2}}, -550, decides=True)
    pulled = analyst.calc(SLOTTED, -550, 1600, decides=True)
    assert (welded.status, pulled.status) == ("fail", "fail")
    assert "shell_buckling" not in (welded.governing_check, pulled.governing_check)


def test_it_lifts_only_the_limits_of_the_hand_model(analyst):
    far = FORMS["K1"] | {"end": FORMS["K1"]["end"] | {"a_mm": 230}}
    assert analyst.calc(far, -50).status == "out_of_range"
    assert analyst.calc(far, -50, decides=True).status == "pass"
    assert analyst.calc(far | {"end": far["end"] | {"chord": "IPE 300"}}, -50, decides=True).status == "out_of_range"


def test_buckling_over_the_system_length_still_caps_k1(analyst):
    analyst.peak = 5000e3
    item = analyst.calc(FORMS["K1"], -100, decides=True)
    assert item.N_b_Rd_kN == item.N_b_Rd_ordinary_kN


_SLIPPING = {"d_mm": 20, "bolt_class": "4.6", "rows": 2, "per_row": 2, "e1_mm": 50, "p1_mm": 90, "p2_mm": 90}


@pytest.mark.parametrize(
    ("case", "shell", "analysis", "why"),
    [
        (FORMS["lapped tongue"], {}, {}, "one-sided lap"),
        (FORMS["twins on a capped tube"], {}, {}, "bolted splice"),
        (FORMS["K1"], {"support": "fixed"}, {}, "no chord clamps"),
        (FORMS["K2"] | {"end_A": {"bolts": _SLIPPING}}, {}, {}, "may slip"),
        (FORMS["K2"] | {"end_A": {"bolts": _SLIPPING | {"rows": 1}}}, {}, {}, "single row"),
        (SLOTTED | {"end_A": {"cover_thickness_mm": 15}}, {}, {}, "splice"),
        (SLOTTED | {"section": SLOTTED["section"] | {"t_mm": 3}}, {}, {}, "class 4"),
        (SLOTTED | {"grade": "1.4571"}, {}, {}, "stainless"),
        (SLOTTED, {"imperfection_mm": 5}, {}, "less than the design default"),
        (SLOTTED, {}, {"ratio": 2}, "disagrees with the bar model"),
        (SLOTTED, {}, {"local": 0.8}, "local mode"),
    ],
)
def test_what_the_model_does_not_cover_gets_no_pass_from_it(analyst, case, shell, analysis, why):
    vars(analyst).update(analysis, peak=9000e3)
    hand = bim_gusset.calc(case)
    item = analyst.calc(case, -1.02 * hand.N_b_Rd_kN, decides=True, **shell)
    assert (item.status, item.N_b_Rd_kN, item.figures["shell_analysis"]) == ("fail", hand.N_b_Rd_kN, "informs")
    assert why in item.warnings[-1]


def test_nor_does_a_member_with_moments(analyst):
    case = SLOTTED | {"diagonals": {"moments_are_secondary": True}}
    item = analyst.calc(case, {"N_kN": -500, "My_kNm": 8}, decides=True)
    assert item.status == "fail"
    assert "more than axial force" in item.warnings[-1]


@pytest.mark.parametrize("decides", [False, True])
def test_a_lower_peak_leaves_a_pass_standing_with_a_warning(analyst, decides):
    analyst.peak = 400e3
    item = analyst.calc(SLOTTED, -450, decides=decides)
    assert item.status == "pass"
    assert "resists only 400 kN of the 450 kN" in item.warnings[-1]
    assert BELOW_FORCE in item.conditions


def test_a_failed_run_gives_a_warning_and_no_number_and_is_not_kept(analyst):
    analyst.peak = None
    item = analyst.calc(SLOTTED, -550, decides=True)
    assert (item.status, item.warnings[-1]) == (
        "fail",
        "The shell analysis gives no result: mode C did not converge past its peak.",
    )
    assert [key for key in item.figures if "shell" in key] == ["shell_analysis"]
    analyst.peak = 600e3
    assert analyst.calc(SLOTTED, -550, decides=True).status == "pass"


def test_a_detail_without_a_model_says_why(analyst):
    case = FORMS["lapped tongue"] | {"struts": {"lap": "hinged", "support_fixity": "fixed"}}
    assert "was not run, since a lap is a hinge" in analyst.calc(case).warnings[-1]
    assert analyst.calls == 0


def test_the_cache_is_reused_and_survives_damage(analyst, tmp_path):
    first = analyst.calc(SLOTTED)
    assert (analyst.calc(SLOTTED), analyst.calls) == (first, 1)
    (file,) = (tmp_path / "cache").iterdir()
    file.write_bytes(file.read_bytes()[:-3])
    assert (analyst.calc(SLOTTED), analyst.calls) == (first, 2)
    blocked = analyst.calc(SLOTTED, cache=str(file))
    assert blocked.figures == first.figures
    assert "could not be kept" in blocked.warnings[-1]


def test_decks_are_written_and_an_edited_one_is_kept(analyst, tmp_path):
    case, folder = SLOTTED | {"name": "../D 1: ü"}, tmp_path / "decks"
    stem = analyst.calc(case, decks=str(folder)).figures["shell_decks"]
    names = {f"{stem}-{run}.{suffix}" for run in ("buckling-C", "buckling-S", "path1-C") for suffix in ("inp", "bdf")}
    assert stem.startswith("D_1-")
    assert {path.name for path in folder.iterdir()} == names
    (edited := folder / f"{stem}-path1-C.inp").write_text("mine")
    assert "is kept" in analyst.calc(case, decks=str(folder)).warnings[-1]
    assert edited.read_text() == "mine"


def test_an_audit_takes_the_failing_struts_and_those_it_is_told(analyst):
    analyst.peak, stages = 50e3, []
    settings = analyst.settings(items="failing") | {"override": [{"mark": "D3", "shell": {"items": "all"}}]}
    audit = run_audit(HALL.model, HALL.forces, bim_gusset.Settings(**settings), lambda *stage: stages.append(stage))
    analysed = {item.mark: item for item in audit.results.items if "N_peak_shell_kN" in item.figures}
    failing = {item.mark for item in audit.results.items if item.kind == "K1" and item.status == "fail"}
    assert analysed.keys() == failing | {"D3"}
    assert "D1" in failing
    assert many.STAGE in {name for name, _, _ in stages}
    assert [notice.names for notice in audit.results.notices if notice.topic == "shell_below_force"] == [("D3",)]


def test_an_audit_solves_equal_details_once(analyst):
    bridge = next(demo for demo in DEMOS if demo.model.stem == "bridge_truss")
    results = bim_gusset.audit(bridge.model, bridge.forces, analyst.settings(items="all"))
    assert analyst.calls == 2 < sum("N_peak_shell_kN" in item.figures for item in results.items)


def test_spliced_struts_and_lapped_braces_are_analysed_in_an_audit(analyst):
    struts = next(demo for demo in DEMOS if demo.model.stem == "spliced_strut")
    results = bim_gusset.audit(struts.model, struts.forces, analyst.settings(items="all"))
    found = {(item.kind, item.figures["shell_analysis"]) for item in results.items if item.family == "bar"}
    assert found == {("spliced_strut", "informs"), ("spliced_strut", "no result"), ("brace", "informs")}


def test_a_case_of_another_kind_says_that_it_got_none(analyst):
    case = Path(__file__).parents[2] / "docs" / "examples" / "end-plate.toml"
    assert "No shell analysis was run" in bim_gusset.calc(case, shell=True).warnings[-1]


def test_a_measured_item_can_pass_by_it(analyst):
    analyst.peak, analyst.ratio = 2000e3, 0.8
    results = bim_gusset.audit(HALL.model, HALL.forces, analyst.settings(decides=True), shell=True)
    d1 = next(item for item in results.items if item.mark == "D1")
    assert (d1.status, d1.fixes, d1.kind_label, d1.figures["shell_analysis"]) == ("pass", (), "K1 diagonal", "decides")
    assert d1.global_ids


def test_an_audit_that_runs_out_of_time_keeps_its_other_results(analyst, monkeypatch):
    monkeypatch.setattr(many, "analyse", analyse)
    settings = bim_gusset.Settings(**analyst.settings(items="failing"))
    results = run_audit(HALL.model, HALL.forces, settings, allowance=Allowance(deadline=0.0)).results
    assert "time ran out" in next(item for item in results.items if item.mark == "D1").warnings[-1]
    assert "shell_without_result" in {notice.topic for notice in results.notices}


def test_without_calculix_only_the_shell_is_refused(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert bim_gusset.calc(SLOTTED).N_b_Rd_kN
    with pytest.raises(InputError, match="apt install calculix-ccx"):
        bim_gusset.audit(tmp_path / "not even read.ifc", shell=True)
    result = CliRunner().invoke(app, ["calc", str(tmp_path / "case.toml"), "--shell"])
    assert "calculix-ccx" in str(result.exception)


def test_paths_start_at_the_settings_file_and_are_not_taken_from_an_upload(tmp_path):
    file = tmp_path / "settings.toml"
    file.write_text('[shell]\nprogram = "bin/ccx"\ncache = "kept"\n')
    own, sent = (settings_of(Job(file, file, settings=file, shell=True, uploaded=flag)).shell for flag in (False, True))
    assert own.paths() == {"program": str(tmp_path / "bin" / "ccx"), "cache": str(tmp_path / "kept")}
    assert (sent.paths(), sent.items) == ({}, "failing")
    file.write_text('[shell]\ndecks = "out"\n')
    with pytest.raises(InputError, match="writes no decks"):
        settings_of(Job(file, file, settings=file, uploaded=True))


def test_the_service_passes_the_field_on_to_its_audit(tmp_path):
    with service(tmp_path / "home", PATH=str(tmp_path)) as client:
        assert client.upload(shell="perhaps").status_code == 422
        assert "needs CalculiX" in client.finished(client.accepted(shell="true"))["error"]


def test_the_case_of_an_item_does_not_let_a_shell_decide_that_only_informed(analyst):
    analyst.peak, analyst.ratio = 2000e3, 3
    results = bim_gusset.audit(HALL.model, HALL.forces, analyst.settings(decides=True), shell=True)
    analyst.ratio = 0.8
    again = bim_gusset.calc(results.items[0], analyst.settings(cache=str(analyst._cache / "other")))
    assert (again.status, again.figures["shell_analysis"]) == ("fail", "informs")


def test_another_release_solves_again(analyst, monkeypatch):
    analyst.calc(SLOTTED)
    monkeypatch.setattr("bim_gusset.shell.cache.VERSION", "later")
    analyst.calc(SLOTTED)
    assert analyst.calls == 2
