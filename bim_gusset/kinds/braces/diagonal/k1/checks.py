"""K1: an I-section in pocketed gussets, after Kampleitner 2018, chapter 2."""

from collections.abc import Sequence
from math import radians, sin

from bim_gusset.eurocode.resistance import Failure, Resistance, at_weaker_end
from bim_gusset.eurocode.yielding import axial_yield, shear_yield
from bim_gusset.kinds.braces.common.bare_member import TAN_30, THESIS, BareMember, EndZone
from bim_gusset.kinds.braces.common.carriers import Plates, plate_carrier
from bim_gusset.kinds.braces.common.detail import K1End
from bim_gusset.kinds.braces.common.findings import Findings, Proviso, distinct
from bim_gusset.kinds.braces.common.welded_lap import add_welds, slot_seam
from bim_gusset.kinds.braces.diagonal.k1 import limits as k1_limits
from bim_gusset.kinds.braces.diagonal.two_checks import PLATE_BENDING, lower_of_two, plate_zone, two_checks
from bim_gusset.mechanics.stepped_bar import Segment
from bim_gusset.results import End
from bim_gusset.results.working import Working

STIFFENING = {"IM": 1.0, "MIM": 1.75}
"""The plate width for stiffness over that for resistance."""

_LEAST_IN_PLANE = 0.74
"""Of the shear along the pocket: the least that the full design of a gusset gave in the source's Tab. 7."""

PLATE_STRIPS = Failure("plate_strips", "Yield of the two gusset strips", f"{THESIS} Eq. 22, 31", "paper", "both")
GUSSET_SHEAR = Failure("gusset_shear", "Shear in the gusset along the pocket", "EN 1993-1-1 6.2.6", "own", "both")
MEMBER_SHEAR = Failure("member_shear", "Shear in the member beside the welds", "EN 1993-1-1 6.2.6", "own", "both", True)


def examine(bare: BareMember, ends: Sequence[K1End]) -> Findings:
    """The simplified route where it is allowed; otherwise the two checks, capped by buckling over L_sys."""
    options = bare.options
    ends = [with_gap(end, options.k1_gap_mm) for end in ends]
    simplified = options.gusset_in_plane_confirmed and not against_simplified(bare, ends)
    zones = [end_zone(end, options.k1_model) for end in ends]
    mode = bare.first_mode(zones, clamped=False)
    checks = two_checks(bare, zones, mode.N_cr)

    findings = Findings(
        method=f"K1 {'simplified' if simplified else options.k1_model}, {THESIS}",
        out_of_plane=[*(check._replace(informative=simplified) for check in checks), bare.ordinary],
        mode=mode,
        ends=[
            End(L1_mm=end.L1, Ls_mm=end.Ls, t1_mm=end.t1, a_mm=end.a, g_mm=end.g, width_mm=zone.width,
                angle_deg=end.angle)
            for end, zone in zip(ends, zones, strict=True)
        ],
        connection=at_weaker_end(ends, lambda end: _in_plane(bare, end)),
        limits=k1_limits.hard_limits(bare, ends),
        not_covered=[
            "The full design of the gusset in its plane (Lange, Friemann, Suppes 2000)"
            + (", which the settings confirm." if options.gusset_in_plane_confirmed else ": only two cuts are checked.")
        ],
    )  # fmt: skip
    add_welds(findings, [slot_seam(bare, end, where) for where, end in distinct(ends)])
    findings.provisos += _provisos(bare, ends, findings.connection)
    for where, end in distinct(ends):
        width = strip_width(Working(), end)
        strips = Plates("strips", width, end.t1, end.L1, end.steel, bare.factors, lever=bare.section.h + width / 2)
        findings.carriers.append(plate_carrier(strips, where, (PLATE_BENDING.name, PLATE_STRIPS.name)))
    if not bare.remarks:
        return findings
    other_model = "IM" if options.k1_model == "MIM" else "MIM"
    findings.limits += k1_limits.warnings(bare, ends)
    findings.figures |= {
        f"N_Rd_{options.k1_model}_kN": min(check.value for check in checks) / 1e3,
        f"N_Rd_{other_model}_kN": lower_of_two(bare, [end_zone(end, other_model) for end in ends]) / 1e3,
    }
    if options.k1_gap_mm is None and any(not end.pocket_modelled and end.g == 0 for end in ends):
        findings.warnings.append(
            "A gusset is modelled without its pocket, so the gap is taken as 0, which overstates a. "
            "Set diagonals.k1_gap_mm to give the gap."
        )
    if not simplified and bare.ordinary.value > min(check.value for check in checks):
        against = against_simplified(bare, ends)
        if not against:
            findings.warnings.append(
                f"The simplified route would give {bare.ordinary.value / 1e3:.1f} kN, if the gussets are designed in "
                "their plane. Set diagonals.gusset_in_plane_confirmed once they are."
            )
        elif options.gusset_in_plane_confirmed:
            findings.warnings.append(f"The simplified route is not used, although it is confirmed: {against}.")
    return findings


def against_simplified(bare: BareMember, ends: Sequence[K1End]) -> str:
    """What lies outside the range in which the plates were shown not to matter; empty if nothing does."""
    if beyond := k1_limits.beyond_simplified(bare, ends):
        return beyond
    share = lower_of_two(bare, [end_zone(end, "IM") for end in ends]) / bare.ordinary.value
    if share < k1_limits.SOFTEST_STUDIED:
        return f"IM gives {share:.2f} of its resistance, where the softest gusset that was studied gave 0.64"
    return ""


def _provisos(bare: BareMember, ends: Sequence[K1End], connection: Sequence[Resistance]) -> list[Proviso]:
    provisos = []
    if not bare.options.gusset_in_plane_confirmed:
        force = _LEAST_IN_PLANE * next(each.value for each in connection if each.failure == GUSSET_SHEAR)
        text = (
            f"Designed in their plane, the source's gussets had as little as {_LEAST_IN_PLANE} of the shear along the "
            f"pocket, here {force / 1e3:.0f} kN. Verify that design, and set diagonals.gusset_in_plane_confirmed."
        )
        provisos.append(Proviso(force, "both", text))
    if bare.options.k1_model == "MIM" and (beyond := k1_limits.beyond_mim(bare, ends)):
        force = lower_of_two(bare, [end_zone(end, "IM") for end in ends])
        text = f"MIM's stiffer plate does not hold where {beyond}. Without it the resistance is {force / 1e3:.0f} kN."
        provisos.append(Proviso(force, "compression", text))
    return provisos


def stability(bare: BareMember, ends: Sequence[K1End]) -> float:
    """N_b,Rd alone, as `examine` finds it."""
    ends = [with_gap(end, bare.options.k1_gap_mm) for end in ends]
    if bare.options.gusset_in_plane_confirmed and not against_simplified(bare, ends):
        return bare.ordinary.value
    return min(bare.ordinary.value, lower_of_two(bare, [end_zone(end, bare.options.k1_model) for end in ends]))


def with_gap(end: K1End, gap: float | None) -> K1End:
    """The end with the user's gap, where the model shows none. The pocket then reaches nearer to the chord."""
    if gap is None or end.pocket_modelled or end.g > 0:
        return end
    nearer = gap * sin(radians(end.angle)) if end.angle else 0.0
    return end.model_copy(update={"g": gap, "a": end.a - nearer})


def strip_width(w: Working, end: K1End) -> float:
    """b_eff: the two strips beside the flanges, at the member's end."""
    w.given(Ls=end.Ls)
    formula, width = "2 * Ls * tan(30°)", 2 * end.Ls * TAN_30
    if end.available_width is not None:
        w.given(b_plate=end.available_width)
        formula, width = f"min({formula}, b_plate)", min(width, end.available_width)
    return w.step("b_eff", formula, width, "mm", "Eq. 22")


def end_zone(end: K1End, model: str) -> EndZone:
    """The free plate in the model IM or MIM."""
    w = Working()
    return plate_zone(w, end, strip_width(w, end), STIFFENING[model])


def mean_zones(zones: Sequence[EndZone]) -> list[EndZone]:
    """Both ends with the mean length and stiffness, as the source has it. Unsafe: only for reproducing its tables."""
    (first,), (second,) = (zone.segments for zone in zones)
    mean = Segment((first.length + second.length) / 2, (first.EI + second.EI) / 2)
    return [EndZone((mean,), zone.width, zone.working) for zone in zones]


def _in_plane(bare: BareMember, end: K1End) -> list[Resistance]:
    section, factors = bare.section, bare.factors
    strips = Working(t1=end.t1).called(f_y="f_y1")
    N_strips = axial_yield(strips, ("b_eff * t1", strip_width(strips, end) * end.t1), end.steel, factors)
    pocket = Working(Ls=end.Ls, t1=end.t1).called(f_y="f_y1")
    N_pocket = shear_yield(pocket, ("2 * Ls * t1", 2 * end.Ls * end.t1), end.steel, factors)
    # From each weld line the force spreads into two half flanges and the web.
    member = Working(Ls=end.Ls, t_f=section.tf, t_w=section.tw)
    area = ("2 * Ls * (2 * t_f + t_w)", 2 * end.Ls * (2 * section.tf + section.tw))
    return [
        Resistance(PLATE_STRIPS, N_strips, strips),
        Resistance(GUSSET_SHEAR, N_pocket, pocket, "The block between the welds is the empty pocket, so this is also "
                   "block tearing. It is an upper bound of the gusset's strength in its plane."),
        Resistance(MEMBER_SHEAR, shear_yield(member, area, bare.steel, factors), member),
    ]  # fmt: skip
