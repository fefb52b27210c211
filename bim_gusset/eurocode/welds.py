"""Fillet welds by the simplified method, EN 1993-1-8:2005 4.5.3.3. It is exact for welds loaded along their length."""

from math import sqrt

from bim_gusset.model.materials import Steel
from bim_gusset.results.working import Working

LEAST_THROAT = 3.0
"""In mm, 4.5.2(2)."""


def least_length(throat: float) -> float:
    """The effective length below which a weld carries no load, 4.5.1(2)."""
    return max(30.0, 6 * throat)


def weld_strength(w: Working, first: Steel, second: Steel, gamma_M2: float) -> float:
    """f_vw,d, with f_u and β_w of the weaker of the two parts."""
    weaker = min(first, second, key=lambda steel: (steel.fu, -steel.beta_w))
    w.given(f_u=weaker.fu, beta_w=weaker.beta_w, gamma_M2=gamma_M2)
    value = weaker.fu / (sqrt(3) * weaker.beta_w * gamma_M2)
    return w.step("f_vw_d", "f_u / (sqrt(3) * beta_w * gamma_M2)", value, "MPa", "EN 1993-1-8 (4.4)")


def lap_weld_resistance(w: Working, count: int, length: float, throat: float, f_vw_d: float) -> float:
    """Of `count` equal welds along a lap. Their ends are not taken as full size."""
    w.given(n=count, L_j=length, a_w=throat, f_vw_d=f_vw_d)
    l_eff = w.step("l_eff", "max(0, L_j - 2 * a_w)", max(0.0, length - 2 * throat), "mm", "EN 1993-1-8 4.5.1")
    beta = min(1.0, max(0.0, 1.2 - 0.2 * length / (150 * throat)))
    w.step("beta_Lw", "min(1, max(0, 1.2 - 0.2 * L_j / (150 * a_w)))", beta, "", "EN 1993-1-8 (4.9)")
    value = count * beta * throat * l_eff * f_vw_d
    return w.step("F_w_Rd", "n * beta_Lw * a_w * l_eff * f_vw_d", value, "kN", "EN 1993-1-8 (4.3)")


def throat_needed(force: float, count: int, length: float, f_vw_d: float) -> float | None:
    """The least throat that carries `force`; None if the lap is too short for any."""
    largest = length / 8  # keeps the effective length at six throats
    if length - 2 * LEAST_THROAT < least_length(LEAST_THROAT):
        return None
    if lap_weld_resistance(Working(), count, length, largest, f_vw_d) < force:
        return None
    area = force / (count * f_vw_d)

    def lower_root(rate: float, loss: float) -> float:
        """Of (rate·a - loss)·(length - 2 a) = area."""
        linear, constant = rate * length + 2 * loss, area + loss * length
        return 2 * constant / (linear + sqrt(linear**2 - 8 * rate * constant))

    # β_Lw·a is the lesser of a and 1.2 a - L_j/750, and both must suffice.
    return max(LEAST_THROAT, lower_root(1.0, 0.0), lower_root(1.2, length / 750))
