"""What the members must resist at the plate: their section, shear, a haunch's toe, and the kink of their flanges."""

from collections.abc import Iterator
from functools import reduce
from math import radians, tan

import numpy as np

from bim_gusset.kinds.common.verdict import Rating
from bim_gusset.kinds.joints.end_plate.assess.acting import Acting, in_own_axes, rating, shear_reduction, worst
from bim_gusset.kinds.joints.end_plate.checks import beam
from bim_gusset.kinds.joints.end_plate.checks.setting import EN, epsilon
from bim_gusset.kinds.joints.end_plate.checks.symbols import distinct_sides, of_side
from bim_gusset.kinds.joints.end_plate.parts import EDGES, Haunch, Side
from bim_gusset.results.working import Working

_KINK = 1.0
"""In degrees. Flanges that meet at less are in line."""


def member_ratings(acting: Acting) -> Iterator[Rating]:
    for number, side in distinct_sides(acting.joint):
        yield _shear(acting, number, side)
        if not side.rib_length:
            yield _section(acting, number, side)
        if side.haunch and not side.haunch.toe_stiffened:
            yield _toe(acting, number, side, side.haunch)
    if len(acting.joint.sides) == 2:
        yield from _kink(acting)


def _shear(acting: Acting, number: str, side: Side) -> Rating:
    w = of_side(acting.joint, side)
    resistance = beam.shear_resistance(w, side, acting.factors)
    title = "Rib of the bracket in shear" if side.rib_length else "Beam web in shear at the plate"
    tapered = any(side.flange_size(edge).angle != side.slope for edge in EDGES)
    note = "The transverse force of a sloping flange is added to the shear, and never subtracted." * tapered
    check = acting.check(f"beam_shear{number}", title, "EN 1993-1-1 6.2.6", w, resistance, note=note)
    return rating(check, acting.web_shear(side), resistance)


def _section(acting: Acting, number: str, side: Side) -> Rating:
    """An extended plate has longer lever arms than the member itself, so M_j,Rd can exceed what that holds."""
    joint, loading, gamma, w = acting.joint, acting.loading, acting.factors.gamma_M0, of_side(acting.joint, side)
    (section, fy), number_of_class = beam.section_at_plate(side, own := Working()), beam.bending_class(side)
    N = reduce(np.maximum, [np.abs(in_own_axes(loading, side, second)[0]) for second in acting.of_side(side)])
    offset = (side.flange("top").centre + side.flange("bottom").centre) / 2 - joint.axis
    M, plastic = np.abs(loading["My"] - loading["N"] * offset), number_of_class <= 2
    rho = shear_reduction(acting.web_shear(side) / beam.web_strength(side, acting.factors))
    web = (section.h - 2 * section.tf) * section.tw * (2 if side.is_hollow else 1)
    W = np.minimum(section.Wpl_y - rho * web * (section.h - 2 * section.tf) / 4, np.inf if plastic else section.Wel_y)
    A = section.A - rho * web
    a = np.minimum(1 - 2 * section.b * section.tf / A, 0.5)
    a = np.maximum(a, 0.0) * (plastic and section.shape != "tube")
    effect, resistance = np.maximum(M, N * W / A + (1 - a / 2) * M), W * fy / gamma
    row = worst(effect, resistance)
    own.given(W_pl=section.Wpl_y, W_el=section.Wel_y, A=section.A, f_y=fy, gamma_M0=gamma)
    own.given(h=section.h, b=section.b, t_f=section.tf)
    modulus, area, value = "W_pl" if plastic else "W_el", "A", section.Wpl_y if plastic else section.Wel_y
    if row is not None and rho[row]:
        own.found("rho", "(2·V/V_Rd - 1)^2, for the shear in this case", rho[row], "", "EN 1993-1-1 6.2.8")
        own.found("A_w", "the web's area", web, "mm²")
        reduced, area = "W_pl - rho * A_w * (h - 2 * t_f) / 4", "(A - rho * A_w)"
        modulus, value = reduced if plastic else f"min({reduced}, W_el)", W[row]
    own.step("W", modulus, value, "mm³", f"EN 1993-1-1 6.2.5, class {number_of_class}")
    shown = own.step("M_c_Rd", "W * f_y / gamma_M0", value * fy / gamma, "kNm")
    if row is not None:
        own.found("N_Ed", "along the member, as a magnitude", N[row], "kN")
        own.found("M_Ed", "about its axis, as a magnitude", M[row], "kNm")
        if a[row]:
            own.step("a", f"min(0.5, 1 - 2 * b * t_f / {area})", a[row], "", "EN 1993-1-1 (6.36)")
        formula = f"max(M_Ed, N_Ed * W / {area} + (1 - a / 2) * M_Ed)" if a[row] else f"N_Ed * W / {area} + M_Ed"
        own.step("M_eq", formula, effect[row], "kNm")
    w.include(own)
    note = "The effect is the moment that uses the section as much as M and N together."
    note += " The buckling of its compressed flange is in M_j,Rd." * (number_of_class == 4)
    title, source = "Member's section at the plate", "EN 1993-1-1 6.2.9"
    check = acting.check(f"beam_section{number}", title, source, w, shown, unit="kNm", note=note)
    return rating(check, effect, resistance)


def _toe(acting: Acting, number: str, side: Side, haunch: Haunch) -> Rating:
    w, own, bare = of_side(acting.joint, side), Working(), side.model_copy(update={"haunch": None})
    resistance = beam.web_at_toe(own, side, haunch, acting.factors)
    w.include(own)
    most = beam.flange_in_compression(Working(), bare, haunch.edge, acting.factors.gamma_M0, 0.0)
    force = np.minimum(np.maximum(-acting.flange_tension(haunch.edge), 0.0), most) * tan(radians(haunch.slope))
    note = "For the force in the haunch's flange, at most the beam's F_c,fb,Rd, times tan(slope)."
    title, source = "Beam web at the toe of the haunch", f"{EN} 6.2.6.7(3)"
    check = acting.check(f"haunch_toe{number}", title, source, w, resistance, note=note, unconfirmed=True)
    return rating(check, force, resistance)


def _kink(acting: Acting) -> Iterator[Rating]:
    """Where the flanges change direction, the plates carry the resultant from one flange to the other."""
    joint, w, total = acting.joint, Working(gamma_M0=acting.factors.gamma_M0), 0.0
    angles = {edge: [side.flange_size(edge).angle for side in joint.sides] for edge in EDGES}
    if max(abs(sum(pair)) for pair in angles.values()) <= _KINK:
        return
    turns = {edge: abs(sum(tan(radians(angle)) for angle in pair)) for edge, pair in angles.items()}
    force = np.maximum(*(np.abs(acting.flange_tension(edge)) * turns[edge] for edge in EDGES))
    holes = joint.bolts.d0 * (4 if joint.bolts.outer_gauge else 2)
    for end, side in zip("12", joint.sides, strict=True):
        plate = side.plate
        width = min(plate.b - holes, 28 * epsilon(plate.steel.fy) * plate.t + side.section.tw)
        w.found(f"b_{end}", f"of plate {end}, less its holes and up to an outstand of 14 ε t", width, "mm")
        total += width * w.found(f"t_{end}", "its thickness", plate.t, "mm") * plate.steel.fy
        w.found(f"f_y{end}", plate.steel.name, plate.steel.fy, "MPa")
    resistance = w.step(
        "F_Rd", "(b_1 * t_1 * f_y1 + b_2 * t_2 * f_y2) / gamma_M0", total / acting.factors.gamma_M0, "kN"
    )
    note = "For the greater flange force times the sum of the tangents of the two flanges' slopes."
    title = "Plates as a strut or tie between the kinks of the flanges"
    check = acting.check("flange_kink", title, "own rule", w, resistance, note=note, basis="own", unconfirmed=True)
    yield rating(check, force, resistance)
