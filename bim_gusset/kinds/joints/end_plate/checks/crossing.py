"""A post's plate on the flange of a beam whose web runs across the post's own, as under the rafter of a gable."""

from collections.abc import Iterator

from bim_gusset.components.effective_lengths import Border, runs_in_field
from bim_gusset.components.t_stub import Stub, prying_arm
from bim_gusset.eurocode.resistance import Failure, Resistance
from bim_gusset.kinds.joints.end_plate.carriers import Support
from bim_gusset.kinds.joints.end_plate.checks.column_web import web_in_compression
from bim_gusset.kinds.joints.end_plate.checks.setting import EN, Setting, clear_depth
from bim_gusset.kinds.joints.end_plate.checks.showing import show_sum
from bim_gusset.kinds.joints.end_plate.checks.tension import joint_bolt, limit_of, rated
from bim_gusset.model.materials import BoltClass
from bim_gusset.results.working import Working


def on_crossing_flange(setting: Setting, support: Support, bolt: BoltClass) -> Iterator[Resistance]:
    """For four bolts round the crossing of the two webs."""
    yield _pulled(setting, support, bolt)
    side, section, factors = setting.joint.sides[0], support.section, setting.factors
    w = _stated(support).called(f_y="f_ys", t_w="t_ws")
    w.given(t_wb=side.section.tw, t_p=side.plate.t)
    b_eff = side.section.tw + 2 * side.plate.t + 5 * (section.tf + section.r)
    w.step("b_eff", "t_wb + 2 * t_p + 5 * (t_fs + r_s)", b_eff, "mm", f"{EN} (6.11)")
    d_c, steel = w.found("d_c", "the straight web", clear_depth(section), "mm"), support.steel
    k = w.found("k", "k_wc at its lowest, as the beam may be fully stressed", 0.7, "", f"{EN} (6.14)")
    value = web_in_compression(w, b_eff, section.tw, d_c, steel.fy, steel.E, k, (factors.gamma_M0, factors.gamma_M1))
    title = "Support's web in compression"
    yield Resistance(Failure("column_web", title, f"{EN} 6.2.6.2", "eurocode", "compression", True), value, w)
    w = _stated(support)
    w.given(t_wb=side.section.tw, t_p=side.plate.t, f_yb=side.steel.fy, gamma_M0=factors.gamma_M0)
    width = section.tw + 2 * section.r + 5 * (section.tf + side.plate.t)
    w.step("b_w", "t_ws + 2 * r_s + 5 * (t_fs + t_p)", width, "mm")
    value = w.step(
        "N_Rd", "b_w * t_wb * f_yb / gamma_M0", width * side.section.tw * side.steel.fy / factors.gamma_M0, "kN"
    )
    title = "Member's web across that of the support"
    yield Resistance(Failure("webs_crossing", title, "own rule", "own", "compression", True), value, w)


def _stated(support: Support) -> Working:
    w, section = Working(), support.section
    w.found("t_ws", f"the web of {section.label}", section.tw, "mm")
    w.found("t_fs", "its flange", section.tf, "mm")
    w.found("r_s", "its root radius", section.r, "mm")
    w.found("f_ys", support.steel.name, support.steel.fy, "MPa")
    return w


def _pulled(setting: Setting, support: Support, bolt: BoltClass) -> Resistance:
    """The flange's T-stub has the joint's two lines of bolts for its rows."""
    joint, section, gamma, fy = setting.joint, support.section, setting.factors.gamma_M0, support.steel.fy
    (first, last), w, head = joint.bolts.levels, Working(), _stated(support)
    F_t = joint_bolt(own := Working(), setting, bolt)
    w.include(own)
    gauge = head.found("w_s", "the gauge across the support's web", last - first, "mm")
    levels = [head.found(f"y_{n}", "along the support", y, "mm") for n, y in ((1, 0.0), (2, joint.bolts.gauge))]
    m = head.step("m", "(w_s - t_ws) / 2 - 0.8 * r_s", (gauge - section.tw) / 2 - 0.8 * section.r, "mm")
    e = head.found("e", "to the flange's edge", (section.b - gauge) / 2, "mm")
    least = min(setting.layout.end_distance(first, "top"), setting.layout.end_distance(last, "bottom"))
    stub, limits = Stub(section.tf, fy, m, head.found("e_min", "to the nearer edge", least, "mm"), gamma), []
    prying_arm(head, stub)
    for run in runs_in_field([0, 1], levels, m, e, Border(), Border()):
        found = rated(run, stub, F_t)
        run.working.called(t="t_fs", f_y="f_ys").given(t_ws=section.tw)
        web = run.working.step("F_w", "l_1 * t_ws * f_y / gamma_M0", run.l_1 * section.tw * fy / gamma, "kN")
        limits.append(limit_of(run, stub, found, web, "column flange", head))
    failure = Failure("column_flange", "Support's flange in bending", f"{EN} 6.2.6.4", "eurocode", "tension", True)
    return Resistance(failure, show_sum(w, limits), w)
