"""K2: a box with only its flanges continued to twin gussets, after Kampleitner 2018, 3.7."""

from collections.abc import Sequence
from functools import lru_cache

from bim_gusset.eurocode.resistance import Failure, Resistance, at_weaker_end, least
from bim_gusset.kinds.braces.common.bare_member import TAN_30, THESIS, BareMember, EndZone
from bim_gusset.kinds.braces.common.detail import K2End
from bim_gusset.kinds.braces.common.findings import Findings, Proviso
from bim_gusset.kinds.braces.diagonal.k2 import connection as k2_connection
from bim_gusset.kinds.braces.diagonal.k2 import limits as k2_limits
from bim_gusset.kinds.braces.diagonal.two_checks import MEMBER_BUCKLING
from bim_gusset.mechanics.roots import root_between
from bim_gusset.mechanics.stepped_bar import Segment
from bim_gusset.results import End
from bim_gusset.results.working import Working

BOX_BUCKLING = MEMBER_BUCKLING._replace(source=f"{THESIS} Eq. 36-44")
FLANGE_BENDING = Failure(
    "flange_bending", "Second-order bending of the bare flanges", f"{THESIS} Eq. 45-48", "paper", "compression"
)
LARGE_SWAY = FLANGE_BENDING._replace(
    name="flange_bending_L750", title="Second-order bending of the bare flanges with e = L_sys/750"
)


def examine(bare: BareMember, ends: Sequence[K2End]) -> Findings:
    """The clamped stepped bar, with the gussets' spread counted only where it is backed."""
    model = _model(bare, ends)
    zones = [end_zone(bare, end, model) for end in ends]
    mode = bare.first_mode(zones, clamped=True)
    checks = two_checks(bare, ends, zones, mode.N_cr)
    findings = Findings(
        method=f"K2 {model}, {THESIS}",
        out_of_plane=checks,
        mode=mode,
        ends=[
            End(L1_mm=end.L1, Ls_mm=end.Ls, t1_mm=end.t1, a_mm=end.a, g_mm=end.g, width_mm=zone.width,
                angle_deg=end.angle)
            for end, zone in zip(ends, zones, strict=True)
        ],
        limits=k2_limits.hard_limits(bare, ends),
    )  # fmt: skip
    k2_connection.add_connection(findings, bare, ends)
    findings.provisos += _provisos(bare, ends, model, mode.N_cr)
    if not bare.remarks:
        return findings
    N_strip = stability(bare, ends, "strip") if model == "spread" else least(checks, "compression")
    findings.out_of_plane += [*_large_sway(bare, ends, mode.N_cr), bare.ordinary._replace(informative=True)]
    findings.limits += k2_limits.warnings(bare, ends, model)
    N_cr_2 = bare.bar(zones, clamped=True).critical_load(2)
    findings.figures |= {"N_Rd_strip_kN": N_strip / 1e3, "N_cr_antisymmetric_kN": N_cr_2 / 1e3}
    if bare.options.k2_model == "auto" and (against_spread := k2_limits.against_spread(ends)):
        findings.figures["strip_because"] = " and ".join(against_spread)
    return findings


def stability(bare: BareMember, ends: Sequence[K2End], model: str = "") -> float:
    """N_b,Rd alone, as `examine` finds it, or with the given stiffness model."""
    model = model or _model(bare, ends)
    zones = [end_zone(bare, end, model) for end in ends]
    N_cr, e = bare.first_mode(zones, clamped=True).N_cr, bare.options.k2_imperfection_mm
    member = bare.resistance_at(Working(), N_cr, min([_yield_strength(bare, end) for end in ends]))
    return min(member, *[flange_bending(bare, end, N_cr, e).value for end in ends])


def _provisos(bare: BareMember, ends: Sequence[K2End], model: str, N_cr: float) -> list[Proviso]:
    """Neither a setting nor a calibration far from its range earns a pass."""
    reasons = {
        bare.ordinary.value: "Nothing that was studied lets the joint beat a pin-ended bar over L_sys, which has"
    }
    if model == "spread" and (beyond := [*k2_limits.against_spread(ends), *k2_limits.beyond_spread(bare, ends)]):
        reasons[stability(bare, ends, "strip")] = f"The spread stiffness does not hold where {beyond[0]}; strip gives"
    if (e := bare.options.k2_imperfection_mm) and e < max(map(design_imperfection, ends)):
        force = min(flange_bending(bare, end, N_cr).value for end in ends)
        reasons[force] = "diagonals.k2_imperfection_mm is below that of Eq. 45, which gives"
    return [Proviso(force, "compression", f"{text} {force / 1e3:.0f} kN.") for force, text in reasons.items()]


def _model(bare: BareMember, ends: Sequence[K2End]) -> str:
    if bare.options.k2_model == "auto":
        return "strip" if k2_limits.against_spread(ends) else "spread"
    return bare.options.k2_model


def end_zone(bare: BareMember, end: K2End, model: str) -> EndZone:
    """Both plates of an end, each bending about its own mid-plane."""
    h, t, t1 = k2_limits.flange_width(bare, end), bare.section.tw, k2_limits.gusset_thickness(end)
    E = min(bare.steel.E, end.steel.E)
    w = k2_connection.end_working(bare, end)
    if model == "strip":
        width = k2_limits.strip_width(end, h)
        w.found("b_eff", "the width of the flange, or of a narrower gusset", width, "mm")
        I_1 = w.step("I_1", "2 * b_eff * min(t, t1)^3 / 12", 2 * width * min(t, t1) ** 3 / 12, "mm⁴", "Eq. 49, 52")
        return EndZone((Segment(end.L1, E * I_1),), width, w)
    if end.Ls > 0:
        width = w.step("b_eff", "h + 2 * Ls * tan(30°)", h + 2 * end.Ls * TAN_30, "mm", "Eq. 38")
        I_1 = w.step("I_1", "2 * 1.75 * b_eff * t1^3 / 12", 2 * 1.75 * width * t1**3 / 12, "mm⁴", "Eq. 39")
    else:
        width = w.step("b_eff", "h + g * tan(30°)", h + end.g * TAN_30, "mm", "Eq. 38, butt-welded")
        I_1 = 2 * 1.75 * width * min(t, t1) ** 3 / 12
        w.step("I_1", "2 * 1.75 * b_eff * min(t, t1)^3 / 12", I_1, "mm⁴", "Eq. 39")
    segments = [Segment(end.L1 - end.a, E * I_1)]
    if end.a > 0:
        I_a = w.step("I_a", "2 * h * t^3 / 12", 2 * h * t**3 / 12, "mm⁴", "the flanges alone, over a")
        segments.append(Segment(end.a, E * I_a))
    return EndZone(tuple(segments), width, w)


def two_checks(bare: BareMember, ends: Sequence[K2End], zones: Sequence[EndZone], N_cr: float) -> list[Resistance]:
    """Check 1, and check 2 at the weaker end."""
    fy = min(_yield_strength(bare, end) for end in ends)
    e = bare.options.k2_imperfection_mm
    return [
        bare.stepped_buckling(BOX_BUCKLING, zones, N_cr, "first mode of the clamped stepped bar", fy),
        *at_weaker_end(ends, lambda end: [flange_bending(bare, end, N_cr, e, "diagonals.k2_imperfection_mm")]),
    ]


def flange_bending(bare: BareMember, end: K2End, N_cr: float, e: float | None = None, e_origin: str = "") -> Resistance:
    """The force at which Eq. 46 is just met. It has no term for the lap's eccentricity, on purpose."""
    h, t = k2_limits.flange_width(bare, end), bare.section.tw
    fy, gamma = _yield_strength(bare, end), bare.factors.gamma_M1
    w = k2_connection.end_working(bare, end)
    w.given(L1=end.L1, f_y=fy, gamma_M1=gamma)
    if fy != bare.steel.fy:
        w.found("f_y", "that of the gusset, whose grade is lower", fy, "MPa")
    w.found("N_cr", "as for the member's buckling", N_cr, "kN")
    if e is None:
        sway = w.step("e", "max(L1 / 100, 4)", design_imperfection(end), "mm", "Eq. 45")
    else:
        sway = w.found("e", e_origin, e, "mm")
    M_pl = w.step("M_pl", "h * t^2 * f_y / (4 * gamma_M1)", h * t**2 * fy / (4 * gamma), "kNm", "Eq. 47")
    N_pl = w.step("N_pl", "h * t * f_y / gamma_M1", h * t * fy / gamma, "kN", "Eq. 48")
    N = flange_limit_load(sway, M_pl, N_pl, N_cr)
    w.found("N_Rd", "the force at which M_II = M_N", N, "kN", "Eq. 46")
    w.step("M_II", "0.7 * N_Rd * e / (1 - N_Rd / N_cr)", 0.7 * N * sway / (1 - N / N_cr), "kNm", "Eq. 46")
    w.step("M_N", "2 * M_pl * (1 - (0.5 * N_Rd / N_pl)^2)", 2 * M_pl * (1 - (0.5 * N / N_pl) ** 2), "kNm", "Eq. 46")
    return Resistance(FLANGE_BENDING, N, w)


@lru_cache(maxsize=64)
def flange_limit_load(e: float, M_pl: float, N_pl: float, N_cr: float) -> float:
    """The only root of Eq. 46 below both N_cr and 2 N_pl; the cubic's others mean nothing."""

    def spare(N: float) -> float:
        return 2 * M_pl * (1 - (0.5 * N / N_pl) ** 2) * (1 - N / N_cr) - 0.7 * N * e

    return root_between(spare, 0.0, min(N_cr, 2 * N_pl))


def design_imperfection(end: K2End) -> float:
    """Eq. 45, which is in effect a fabrication tolerance."""
    return max(end.L1 / 100, 4.0)


def _yield_strength(bare: BareMember, end: K2End) -> float:
    """The flange's, unless the gusset is of a lower grade."""
    lower = end.steel.fy_nominal < bare.steel.fy_nominal
    return min(bare.steel.fy, end.steel.fy) if lower else bare.steel.fy


def _large_sway(bare: BareMember, ends: Sequence[K2End], N_cr: float) -> list[Resistance]:
    """The imperfection with which the model was compared with finite elements, where it is the larger."""
    e = bare.diagonal.L_sys / 750
    used = bare.options.k2_imperfection_mm or max(design_imperfection(end) for end in ends)
    if e <= used:
        return []
    note = f"The resistance relies on a sway of at most {used:.3g} mm at section 1. This is what a larger one costs."
    (resistance,) = at_weaker_end(ends, lambda end: [flange_bending(bare, end, N_cr, e, "L_sys/750")])
    return [resistance._replace(failure=LARGE_SWAY, informative=True, note=note)]
