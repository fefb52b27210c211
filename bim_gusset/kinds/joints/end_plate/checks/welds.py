"""The fillets between member and plate, by the directional method of EN 1993-1-8 4.5.3.2."""

from functools import lru_cache
from math import cos, inf, pi, radians, sqrt
from typing import NamedTuple

from bim_gusset.components.weld_group import full_strength_throat
from bim_gusset.eurocode.welds import LEAST_THROAT, weld_strength
from bim_gusset.kinds.joints.end_plate.checks.components import Components
from bim_gusset.kinds.joints.end_plate.checks.setting import EN, clear_depth
from bim_gusset.kinds.joints.end_plate.parts import EDGES, Edge, Side, Welds
from bim_gusset.model.materials import Steel
from bim_gusset.results.working import Working
from bim_gusset.settings import Settings
from bim_gusset.settings.design import PartialFactors

STEEPEST = 30.5
"""A flange at more than 30° opens beyond the 120° up to which 4.3.2.1 lets a fillet be calculated."""


class Fillet(NamedTuple):
    """On one face of a flange."""

    length: float
    opening: float
    """Between the flange and the plate, in degrees."""
    most: float = inf
    """The greatest throat whose leg lies on the plate."""


def welds_from(settings: Settings) -> Welds | None:
    """The throats in the settings; None unless those of flanges and web are both there."""
    options, general = settings.end_plates, settings.welds.throat_mm
    flange, web = options.flange_weld_mm or general, options.web_weld_mm or general
    if options.flanges_butt_welded:
        return Welds(top=0.0, bottom=0.0, web=web, butt=True) if web else None
    return Welds(top=flange, bottom=flange, web=web) if flange and web else None


def weaker_steel(side: Side) -> Steel:
    steels = (side.steel, side.plate.steel, *([side.haunch.steel] if side.haunch else []))
    return min(steels, key=lambda steel: (steel.fu, -steel.beta_w))


def weld_stress(w: Working, side: Side, gamma_M2: float) -> float:
    """f_u/(β_w·γ_M2) of the weaker part."""
    steel = weaker_steel(side)
    w.found("f_u", f"{steel.name}, the weaker of the welded parts", steel.fu, "MPa")
    w.found("beta_w", steel.name, steel.beta_w, "", f"{EN} Table 4.1")
    return w.step("f_w", "sqrt(3) * f_vw_d", sqrt(3) * weld_strength(w, steel, steel, gamma_M2), "MPa", f"{EN} (4.1)")


@lru_cache(maxsize=512)
def full_strength(side: Side, factors: PartialFactors) -> Welds:
    """The throats at which flanges and web yield before their welds fail. A tube is welded from one side."""
    web = max(side.section.tw, side.haunch.tw if side.haunch else 0.0)
    top, bottom, web = (
        full_strength_throat(Working(), t, side.steel, weaker_steel(side), factors) * (2 if side.is_hollow else 1)
        for t in (*(side.flange_size(edge).tf for edge in EDGES), web)
    )
    return Welds(top=top, bottom=bottom, web=web)


def flange_fillets(side: Side, edge: Edge) -> list[Fillet]:
    """The outer one, and the inner one if the flange can be reached from within."""
    size, section = side.flange_size(edge), side.section
    b, angle = min(size.b, side.plate.b), size.angle if edge == "bottom" else -size.angle
    # Where the plate stops short of the flange's face, the fillet lies on the plate's edge and the flange's end.
    most = (abs(side.projection(edge)) + 0.5) / sqrt(2)
    outer = Fillet(b * (pi / 4 if section.shape == "tube" else 1), 90 + angle, most)
    return [outer] if side.is_hollow else [outer, Fillet(max(b - section.tw - 2 * section.r, 0.0), 90 - angle)]


def flange_weld(w: Working, side: Side, edge: Edge, throat: float, gamma_M2: float, room: bool = True) -> float:
    """The flange's force, normal to the plate, that its fillets hold. With `room`, as far as they fit on the plate."""
    f_w, terms, total = weld_stress(w, side, gamma_M2), [], 0.0
    angle = w.found("theta_f", "of the flange to the plate's normal", side.flange_size(edge).angle, "°")
    for end, face, fillet in zip("oi", ("outer", "inner"), flange_fillets(side, edge), strict=False):
        a, how = throat, f"throat on the {face} face"
        if room and fillet.most < throat:
            a, how = fillet.most if fillet.most >= LEAST_THROAT else 0.0, f"{how}, as far as it fits on the plate"
        w.found(f"a_{end}", how, a, "mm")
        w.found(f"l_{end}", "its length", fillet.length, "mm")
        w.found(f"phi_{end}", "between its throat and the flange", fillet.opening / 2, "°")
        force = a * fillet.length * f_w / sqrt(1 + 2 * cos(radians(fillet.opening / 2)) ** 2)
        total += w.step(f"F_{end}", f"a_{end} * l_{end} * f_w / sqrt(1 + 2 * cos(phi_{end}°)^2)", force, "kN")
        terms.append(f"F_{end}")
    return w.step("F_w_Rd", f"({' + '.join(terms)}) * cos(theta_f°)", total * cos(radians(angle)), "kN", f"{EN} (4.1)")


@lru_cache(maxsize=1024)
def per_throat(side: Side, edge: Edge, gamma_M2: float) -> float:
    """What a flange's fillets hold for each mm of their throat."""
    return flange_weld(Working(), side, edge, 1.0, gamma_M2, room=False)


def web_weld_length(side: Side) -> float:
    """Of each of the two fillets that carry the shear."""
    if side.rib_length:
        return side.rib_length
    added = side.haunch.depth - side.haunch.tf - side.section.r if side.haunch else 0.0
    if side.section.shape == "tube":
        return side.section.h * pi / 4
    return clear_depth(side.section) / cos(radians(side.slope)) + added


def web_tension_per_length(parts: Components, number: int) -> float:
    """The most that the rows can pull on each mm of one side's web."""
    inner = ((limit.run, limit.run.l_1) for limit in parts.plates[number] if limit.web < inf)
    return max((parts.limits[run.first, run.last].value / l_1 for run, l_1 in inner if l_1), default=0.0)
