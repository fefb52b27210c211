"""Moments, shear and torsion in a brace, whose rules know axial force alone.

They are added linearly to the bar's utilisation. At an end they must also fit into what the plates have left.
"""

from math import pi, sqrt

import numpy as np

from bim_gusset.common.arrays import Floats
from bim_gusset.eurocode.limits import limit
from bim_gusset.eurocode.resistance import least
from bim_gusset.kinds.braces.brace.capacity import Capacity
from bim_gusset.kinds.braces.brace.checks.member import Member
from bim_gusset.kinds.braces.brace.checks.stations import chains_of
from bim_gusset.kinds.common.verdict import Rating
from bim_gusset.model.forces import COMPONENTS, Loading
from bim_gusset.results import UTILISATION_CAP, Check, Limit
from bim_gusset.results.working import Working

_OTHERS = COMPONENTS[1:]
_GROWTH = 0.6
"""Of a moment under compression: the most that EN 1993-1-1 Table B.1 gives an elastic section."""


def other_forces(capacity: Capacity, loading: Loading) -> tuple[list[Rating], list[Limit], list[str]]:
    """Ratings, limits and warnings, for a loading in which one of them at least is not zero."""
    member, N = capacity.member, loading["N"]
    strength = member.steel.fy / max(member.factors.gamma_M0, member.factors.gamma_M1)
    resistances = _moduli(member) * member.detail.count * member.area / member.section.A * strength
    forces = np.abs(loading.values[:, 1:])
    axial = np.abs(N) / np.maximum(np.where(N < 0, capacity.N_c_Rd, capacity.N_t_Rd), 1e-6)
    share = member.rules.diagonals.negligible_moment_share
    counted = forces * (forces > share * resistances)
    ignored = [
        name for name, own, kept in zip(_OTHERS, forces.T, counted.T, strict=True) if own.any() and not kept.any()
    ]
    warnings = [f"Ignored in the bar, being at most {share:.0%} of its resistance: {', '.join(ignored)}."] * bool(
        ignored
    )
    ratings = [_interaction(loading, axial, counted, resistances)] if counted.any() else []
    return ratings, _at_ends(capacity, loading, axial), warnings


def _interaction(loading: Loading, axial: Floats, forces: Floats, resistances: Floats) -> Rating:
    growth = 1 + _GROWTH * axial * (loading["N"] < 0)
    # Rows with axial force alone are covered by the other checks, one of which should be named as governing.
    use = np.where(forces.any(axis=1), axial + growth * (forces / resistances).sum(axis=1), 0.0)
    row, w, terms = int(use.argmax()), Working(), []
    w.found("n", f"axial utilisation in case {loading.case_of(row)}", float(axial[row]))
    w.step("k", f"1 + {_GROWTH} * n" if loading["N"][row] < 0 else "1", float(growth[row]))
    for index in np.flatnonzero(forces[row]):
        name, unit = _OTHERS[index], "kN" if index < 2 else "kNm"
        w.found(f"{name}_Ed", "size in the same row", float(forces[row, index]), unit)
        w.found(f"{name}_Rd", "elastic resistance of the bar", float(resistances[index]), unit)
        terms.append(f"{name}_Ed / {name}_Rd")
    w.step("u", f"n + k * ({' + '.join(terms)})", float(use[row]))
    w.found("u_max", "the limit", 1.0)
    check = Check(
        name="interaction", title="Linear interaction of axial force and bending", source="after EN 1993-1-1 6.3.3",
        basis="own", unconfirmed=True, steps=w.steps(), resistance=1.0,
    )  # fmt: skip
    return Rating(check, use, use)


def _at_ends(capacity: Capacity, loading: Loading, axial: Floats) -> list[Limit]:
    member = capacity.member
    stations = [at for end in member.detail.ends for chain in chains_of(member, end) for at in chain]
    near = ~((loading.x > 0.1 * member.detail.L) & (loading.x < 0.7 * member.detail.L))
    inward, outward = (np.abs(loading[f"M{axis}"]) for axis in (member.in_axis, member.out_axis))
    if member.section.shape in ("L", "tube", "round") or member.detail.skew:
        # The table's axes say nothing certain of where the plates lie.
        inward, outward = 0 * inward, np.hypot(inward, outward)
    outward, shear = outward + np.abs(loading["Mx"]), np.hypot(loading["Vy"], loading["Vz"])
    if not (near & (inward + outward + shear > 0)).any():
        return []
    N_Rd = max(least(capacity.strength, "tension"), 1e-6)
    M_in = N_Rd * min(at.link.width for at in stations) / 6
    plates = (at.outer for at in stations if not at.outer.outstand)
    M_out = min(each.count * each.width * each.t**2 / 6 * each.steel.fy for each in plates) / member.factors.gamma_M0
    use = axial + inward / M_in + outward / M_out + sqrt(3) * shear / N_Rd
    worst = min(float(use[near & (inward + outward + shear > 0)].max()), UTILISATION_CAP)
    condition = (
        f"At the ends N/N_Rd + M/M_Rd + V/V_Rd must not exceed 1, with the plates' M_Rd of {M_in / 1e6:.3g} kNm in "
        f"their plane and {M_out / 1e6:.3g} kNm out of it, unless diagonals.moments_are_secondary is set"
    )
    hard = not member.rules.diagonals.moments_are_secondary
    # Where the axial force alone is too much, the item fails on that.
    return [limit("plate_moment", worst <= 1, condition, f"{worst:.3g}", "own rule", hard)]


def _moduli(member: Member) -> Floats:
    """One bar's resistances to Vy, Vz, Mx, My and Mz for a yield strength of 1 MPa."""
    s, shape = member.section, member.shape
    W_y, W_z = (s.Iy, s.Iz) / np.array([max(map(abs, shape.faces(turned))) for turned in (True, False)])
    if s.shape == "L":
        W_y = W_z = min(shape.moduli)
    if s.shape in ("box", "tube"):
        W_t = (2 if s.shape == "box" else pi / 2) * (s.h - s.tf) * (s.b - s.tw) * min(s.tw, s.tf)
    else:
        W_t = s.A * (min(s.tw, s.tf) or min(s.h, s.b)) / 4
    A_v = min(s.h * s.tw, s.b * s.tf) * (2 if s.shape == "box" else 1) / 1.5 if s.tw else s.A / 1.5
    return np.array([A_v / sqrt(3), A_v / sqrt(3), W_t / sqrt(3), W_y, W_z])
