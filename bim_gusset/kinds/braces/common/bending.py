"""Moments, shear and torsion in a diagonal, whose methods know axial force alone.

Each is ignored, and noted, up to a share of the section's plastic resistance. A larger one is added to the axial
utilisation linearly and rules out a pass, unless the settings declare it secondary.
What they do to plates and fasteners is in `carriers`.
"""

from math import pi, sqrt
from typing import NamedTuple

import numpy as np

from bim_gusset.common.arrays import Bools, Floats
from bim_gusset.eurocode.limits import limit
from bim_gusset.kinds.braces.common.bare_member import BareMember
from bim_gusset.kinds.braces.common.capacity import Strength
from bim_gusset.kinds.braces.common.carriers import OTHERS, carried, ratings_of
from bim_gusset.kinds.common.verdict import Rating
from bim_gusset.model.forces import Loading
from bim_gusset.model.sections import Section
from bim_gusset.results import Check, Limit
from bim_gusset.results.working import Working


class OtherForces(NamedTuple):
    """What the forces other than N add to an item."""

    ratings: list[Rating]
    limits: list[Limit]
    warnings: list[str]
    doubts: list[str]


def rate_other_forces(strength: Strength, loading: Loading) -> OtherForces:
    """For a loading in which at least one of them is not zero."""
    bare, options = strength.bare, strength.bare.options
    forces, threshold = np.abs(loading.values[:, 1:]), f"{100 * options.negligible_moment_share:.3g} %"
    in_joints = carried(strength, loading["N"], forces)
    found = OtherForces(ratings_of(in_joints, strength, loading), [], [], _axis_doubts(strength, loading["N"], forces))
    if bare.section.shape not in ("I", "box", "tube"):
        found.warnings.append("Moments, shear and torsion are checked in the plates, but not on this section.")
        return found
    shares = forces / (_moduli(bare.section, plastic=True) * bare.steel.fy / bare.factors.gamma_M0)
    counted, largest = shares > options.negligible_moment_share, shares.max(axis=0)
    anywhere = np.any([counted, *(each.counted for each in in_joints)], axis=(0, 1))
    if small := _named(largest, (largest > 0) & ~anywhere):
        found.warnings.append(
            f"Ignored, being at most {threshold} of the section's plastic resistance and its plates': {small}."
        )
    if counted.any():
        condition = (
            f"The method is for axial force: other forces must stay within {threshold} of the section's plastic "
            "resistance, unless diagonals.moments_are_secondary is set"
        )
        named, hard = _named(largest, counted.any(axis=0)), not options.moments_are_secondary
        found.limits.append(limit("axial_force_only", False, condition, named, "own rule", hard))
        found.ratings.insert(0, _interaction(strength, loading, forces * counted))
    return found


def _axis_doubts(strength: Strength, N: Floats, forces: Floats) -> list[str]:
    """The plates must hold whichever way the axes of the force table lie."""
    if strength.bare.axes_known or strength.bare.options.moments_are_secondary:
        return []
    Vy, Vz, Mx, My, Mz = forces.T
    turned = np.column_stack([np.hypot(Vy, Vz), 0 * Vz, Mx, 0 * My, np.hypot(My, Mz)])
    if all(each.utilisation.max() <= 1 for each in carried(strength, N, turned)):
        return []
    return [
        "A round or square tube does not show which way the forces' axes lie, and its plates could not carry these "
        "moments out of their plane. If they are the truss's own, in its plane, set diagonals.moments_are_secondary."
    ]


def _named(shares: Floats, chosen: Bools | np.bool_) -> str:
    return ", ".join(f"{OTHERS[index]} up to {100 * shares[index]:.3g} %" for index in np.flatnonzero(chosen))


def _interaction(strength: Strength, loading: Loading, forces: Floats) -> Rating:
    N = loading["N"]
    N_Rd = np.maximum(np.where(N < 0, strength.N_c_Rd, strength.N_t_Rd), 1e-6)
    moduli, f_d = _design_moduli(strength.bare)
    # Rows with axial force alone are covered by the other checks, one of which should be named as governing.
    utilisation = np.where(forces.any(axis=1), np.abs(N) / N_Rd + (forces / (moduli * f_d)).sum(axis=1), 0.0)
    row = int(utilisation.argmax())
    w = Working()
    w.found("N_Ed", f"size of the axial force in case {loading.case_of(row)}", abs(float(N[row])), "kN")
    w.found("N_Rd", "the least axial resistance in that direction", float(N_Rd[row]), "kN")
    w.found("f_d", "f_y over the larger of γ_M0 and γ_M1", f_d, "MPa")
    terms = ["N_Ed / N_Rd"]
    for index in np.flatnonzero(forces[row]):
        name, modulus = OTHERS[index], float(moduli[index])
        unit, property_unit = ("kN", "mm²") if name.startswith("V") else ("kNm", "mm³")
        w.found(f"{name}_Ed", "size in the same row", float(forces[row, index]), unit)
        w.found(f"W_{name}", "the section's resistance per unit of yield strength", modulus, property_unit)
        w.step(f"{name}_Rd", f"W_{name} * f_d", modulus * f_d, unit)
        terms.append(f"{name}_Ed / {name}_Rd")
    w.step("u", " + ".join(terms), float(utilisation[row]))
    check = Check(
        name="interaction", title="Linear interaction of axial force and bending", source="after EN 1993-1-1 (6.2)",
        basis="own", steps=w.steps(), resistance=1.0, unconfirmed=True,
    )  # fmt: skip
    return Rating(check, utilisation, utilisation)


def _design_moduli(bare: BareMember) -> tuple[Floats, float]:
    f_d = bare.steel.fy / max(bare.factors.gamma_M0, bare.factors.gamma_M1)
    return _moduli(bare.section, plastic=bare.section_class <= 2), f_d


def _moduli(section: Section, plastic: bool) -> Floats:
    """The resistances to Vy, Vz, Mx, My and Mz for a yield strength of 1 MPa."""
    h, b, tw, tf = section.h, section.b, section.tw, section.tf
    W_y = (plastic and section.Wpl_y) or section.Wel_y
    W_z = (plastic and section.Wpl_z) or section.Wel_z
    if section.shape == "I":
        A_y, A_z = 2 * b * tf, (h - tf) * tw
        W_t = b * tf**2 + (h - 2 * tf) * tw**2 / 2
    elif section.shape == "tube":
        A_y = A_z = 2 * section.A / pi
        W_t = pi * (h - tw) ** 2 * tw / 2
    else:
        # The force table's y and z may be turned against the truss plane, so a box gets its weaker axis for both.
        A_y = A_z = 2 * min((h - tf) * tw, (b - tw) * tf)
        W_y = W_z = min(W_y, W_z)
        W_t = 2 * (h - tf) * (b - tw) * min(tw, tf)
    return np.array([A_y / sqrt(3), A_z / sqrt(3), W_t / sqrt(3), W_y, W_z])
