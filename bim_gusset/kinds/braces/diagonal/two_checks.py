"""The model of a pin-ended member between two soft plates: member buckling, and second-order bending of a plate.

Unterweger and Taras made it for slotted hollow sections; Kampleitner 2018 gives it as Eq. 1 to 9, and for K1 as
Eq. 21 to 31. The two differ only in the plate widths.
"""

from collections.abc import Sequence
from math import sqrt

from bim_gusset.eurocode.resistance import Failure, Resistance, at_weaker_end
from bim_gusset.kinds.braces.common.bare_member import THESIS, BareMember, EndZone
from bim_gusset.kinds.braces.common.detail import GussetEnd
from bim_gusset.mechanics.stepped_bar import Segment
from bim_gusset.results.working import Working

MEMBER_BUCKLING = Failure(
    "member_buckling", "Out-of-plane buckling of the member between its plates", f"{THESIS} Eq. 1-5, 21-27",
    "paper", "compression",
)  # fmt: skip
PLATE_BENDING = Failure(
    "plate_bending", "Second-order bending of the gusset", f"{THESIS} Eq. 6-9, 28-31", "paper", "compression"
)


def plate_zone(w: Working, end: GussetEnd, width: float, stiffening: float = 1.0) -> EndZone:
    """The free plate of one end. Its stiffness is that of `stiffening` times its width."""
    w.given(b_eff=width, t1=end.t1)
    formula = "b_eff * t1^3 / 12" if stiffening == 1 else f"{stiffening:g} * b_eff * t1^3 / 12"
    I_1 = w.step("I_1", formula, stiffening * width * end.t1**3 / 12, "mm⁴")
    return EndZone((Segment(end.L1, end.steel.E * I_1),), width, w)


def two_checks(bare: BareMember, zones: Sequence[EndZone], N_cr: float) -> list[Resistance]:
    """Check 1, and check 2 at the weaker end."""
    ends: Sequence[GussetEnd] = bare.diagonal.ends
    plates = [(end, zone.width) for end, zone in zip(ends, zones, strict=True)]
    return [
        bare.stepped_buckling(MEMBER_BUCKLING, zones, N_cr, "first mode of the pin-ended stepped bar"),
        *at_weaker_end(plates, lambda plate: [plate_bending(*plate, N_cr, bare.factors.gamma_M1)]),
    ]


def lower_of_two(bare: BareMember, zones: Sequence[EndZone]) -> float:
    """The resistance that the two checks give."""
    N_cr, gamma_M1 = bare.first_mode(zones, clamped=False).N_cr, bare.factors.gamma_M1
    plates = zip(bare.diagonal.ends, zones, strict=True)
    bending = [plate_bending(end, zone.width, N_cr, gamma_M1).value for end, zone in plates]
    return min(bare.resistance_at(Working(), N_cr), *bending)


def plate_bending(end: GussetEnd, width: float, N_cr: float, gamma_M1: float) -> Resistance:
    """The force at which N e / (1 - N/N_cr) = M_pl (1 - N/N_pl): the lower root of a quadratic.

    It is a check of stability, so it takes γ_M1. The source has 1.0 for both factors.
    """
    t1, fy = end.t1, end.steel.fy
    w = Working(L1=end.L1, t1=t1, f_y1=fy, gamma_M1=gamma_M1)
    w.found("b_eff", "as for the member's buckling", width, "mm")
    w.found("N_cr", "as for the member's buckling", N_cr, "kN")
    e = w.step("e_1", "max(2 * L1 / 100, 4)", max(2 * end.L1 / 100, 4.0), "mm", "Eq. 6, 28")
    M_pl = w.step("M_pl", "b_eff * t1^2 / 4 * f_y1 / gamma_M1", width * t1**2 / 4 * fy / gamma_M1, "kNm", "Eq. 8, 30")
    N_pl = w.step("N_pl", "b_eff * t1 * f_y1 / gamma_M1", width * t1 * fy / gamma_M1, "kN", "Eq. 9, 31")
    N_0 = w.step("N_0", "1 / (1 / N_pl + 1 / N_cr + e_1 / M_pl)", 1 / (1 / N_pl + 1 / N_cr + e / M_pl), "kN")
    value = 2 * N_0 / (1 + sqrt(1 - 4 * N_0**2 / (N_pl * N_cr)))
    w.step("N_Rd", "2 * N_0 / (1 + sqrt(1 - 4 * N_0^2 / (N_pl * N_cr)))", value, "kN", "Eq. 7, 29, solved for N")
    return Resistance(PLATE_BENDING, value, w)
