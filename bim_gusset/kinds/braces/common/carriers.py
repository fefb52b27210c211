"""Moments, shear and torsion in the plates and fasteners of a gusseted bar.

A moment that is nothing to the member can be much to its plates. Each is added to the axial utilisation linearly.
"""

from collections.abc import Sequence
from math import sqrt
from typing import NamedTuple

import numpy as np

from bim_gusset.common.arrays import Bools, Floats
from bim_gusset.kinds.braces.common.capacity import Strength
from bim_gusset.kinds.braces.common.findings import Carrier
from bim_gusset.kinds.common.verdict import Rating
from bim_gusset.model.forces import COMPONENTS, Loading
from bim_gusset.model.materials import Steel
from bim_gusset.results import Check
from bim_gusset.results.working import Working
from bim_gusset.settings.design import PartialFactors

OTHERS = COMPONENTS[1:]
_MOST_IGNORED = 0.05
"""Whatever share the settings let the member ignore."""
_AMPLIFIED = np.array([name in ("Vy", "Mz") for name in OTHERS])
_CHECKS = {
    False: ("plate_interaction", "Axial force with moments and shear in the plates"),
    True: ("fastener_interaction", "Axial force with moments and shear in the bolts or welds"),
}


class Plates(NamedTuple):
    """Equal plates side by side, each of which bends about its own mid-plane."""

    name: str
    width: float
    t: float
    length: float
    """Over which a shear force bends them."""
    steel: Steel
    factors: PartialFactors
    copies: int = 1
    lever: float = 0.0
    """Between the two halves of a plate that has a pocket; else they touch."""
    apart: float = 0.0
    """Between two plates that carry the moment out of their plane as a couple."""
    elastic: bool = False


def plate_carrier(plates: Plates, where: str, axial: tuple[str, ...]) -> Carrier:
    """`axial` names the checks of these plates."""

    def resistances(w: Working, N_Rd: float) -> dict[str, float]:
        n, b, t, divisor = plates.copies, plates.width, plates.t, 6 if plates.elastic else 4
        gamma = max(plates.factors.gamma_M0, plates.factors.gamma_M1)
        w.found("n_p", f"the {plates.name}", n)
        w.found("b_p", "effective width", b, "mm")
        w.found("t_p", "thickness", t, "mm")
        length = w.found("l_p", "free length", max(plates.length, t), "mm")
        w.found("f_d", "f_y over the larger of γ_M0 and γ_M1", plates.steel.fy / gamma, "MPa")
        N_pl = w.step("N_pl", "n_p * b_p * t_p * f_d", n * b * t * plates.steel.fy / gamma, "kN")
        if plates.lever:
            w.found("z", "between the two strips", plates.lever, "mm")
            M_y = w.step("My_Rd", "N_pl * z / 2", N_pl * plates.lever / 2, "kNm")
        else:
            M_y = w.step("My_Rd", f"N_pl * b_p / {divisor}", N_pl * b / divisor, "kNm")
        V_z = w.step("Vz_Rd", "min(N_pl / sqrt(3), My_Rd / l_p)", min(N_pl / sqrt(3), M_y / length), "kN")
        if plates.apart:
            w.found("y", "between the two plates", plates.apart, "mm")
            M_z = w.step("Mz_Rd", "N_Rd * y / 2", N_Rd * plates.apart / 2, "kNm")
            V_y = w.step("Vy_Rd", "N_pl * t_p / (2 * l_p)", N_pl * t / (2 * length), "kN")
            M_x = w.step("Mx_Rd", "Vz_Rd * y / 2", V_z * plates.apart / 2, "kNm")
        else:
            M_z = w.step("Mz_Rd", f"N_pl * t_p / {divisor}", N_pl * t / divisor, "kNm")
            V_y = w.step("Vy_Rd", "Mz_Rd / l_p", M_z / length, "kN")
            M_x = w.step("Mx_Rd", "2 * Mz_Rd / sqrt(3)", 2 * M_z / sqrt(3), "kNm")
        return {"Vy": V_y, "Vz": V_z, "Mx": M_x, "My": M_y, "Mz": M_z}

    return Carrier(False, where, axial, resistances)


class Carried(NamedTuple):
    """One carrier under all rows."""

    carrier: Carrier
    utilisation: Floats
    """Zero in the rows in which it carries axial force alone, which the other checks cover."""
    counted: Bools
    """For each row and each other force."""
    N_Rd: Floats
    growth: Floats


def carried(strength: Strength, N: Floats, forces: Floats) -> list[Carried]:
    """`forces` are the sizes of the others, in the order of OTHERS."""
    found, ignored = [], min(strength.bare.options.negligible_moment_share, _MOST_IGNORED)
    for carrier in strength.findings.carriers:
        pushed, pulled = (_axial(strength, carrier, sense) for sense in ("compression", "tension"))
        by_sense = [carrier.resistances(Working(), each) for each in (pushed, pulled)]
        table = np.maximum([[each.get(name, np.inf) for name in OTHERS] for each in by_sense], 1e-6)
        shares, N_Rd = forces / table[(N >= 0).astype(int)], np.where(N < 0, pushed, pulled)
        counted = shares > ignored
        growth = 1 / np.maximum(1 + np.minimum(N, 0.0) / max(strength.N_cr, 1e-6), 0.01)
        added = (shares * counted * np.where(_AMPLIFIED, growth[:, None], 1.0)).sum(axis=1)
        found.append(Carried(carrier, np.where(added > 0, np.abs(N) / N_Rd + added, 0.0), counted, N_Rd, growth))
    return found


def ratings_of(found: Sequence[Carried], strength: Strength, loading: Loading) -> list[Rating]:
    """One for the plates and one for the fasteners, where they carry more than axial force."""
    ratings = []
    for fasteners, (name, title) in _CHECKS.items():
        if alike := [each for each in found if each.carrier.fasteners == fasteners and each.counted.any()]:
            worst = max(alike, key=lambda each: float(each.utilisation.max()))
            check = Check(
                name=name, title=title, source="after EN 1993-1-1 (6.2)", basis="own", unconfirmed=True,
                steps=_working(worst, strength, loading).steps(), resistance=1.0,
                note=f"The worst place is{worst.carrier.where}." if worst.carrier.where else "",
            )  # fmt: skip
            utilisation = np.max([each.utilisation for each in alike], axis=0)
            ratings.append(Rating(check, utilisation, utilisation))
    return ratings


def _axial(strength: Strength, carrier: Carrier, sense: str) -> float:
    own = (each for each in strength.resistances if each.failure.under in (sense, "both"))
    return max(min(each.value for each in own if each.failure.name in carrier.axial), 1e-6)


def _working(found: Carried, strength: Strength, loading: Loading) -> Working:
    row, w, terms = int(found.utilisation.argmax()), Working(), ["N_Ed / N_Rd"]
    N = float(loading["N"][row])
    w.found("N_Ed", f"size of the axial force in case {loading.case_of(row)}", abs(N), "kN")
    N_Rd = w.found("N_Rd", f"the least of {', '.join(found.carrier.axial)} that applies", float(found.N_Rd[row]), "kN")
    found.carrier.resistances(w, N_Rd)
    if amplified := N < 0 and bool((found.counted[row] & _AMPLIFIED).any()):
        w.found("N_cr", "out of the plane", max(strength.N_cr, 1e-6), "kN")
        w.step("k", "1 / max(1 - N_Ed / N_cr, 0.01)", float(found.growth[row]))
    for index in np.flatnonzero(found.counted[row]):
        name = OTHERS[index]
        w.found(f"{name}_Ed", "size in the same row", abs(float(loading[name][row])), "kN" if "V" in name else "kNm")
        terms.append(f"{'k * ' if amplified and _AMPLIFIED[index] else ''}{name}_Ed / {name}_Rd")
    w.step("u", " + ".join(terms), float(found.utilisation[row]))
    return w
