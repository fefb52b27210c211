"""A nominally pinned end plate under the tying force of the accidental situation."""

from collections.abc import Iterator
from itertools import pairwise
from math import sqrt

from bim_gusset.components.effective_lengths import toe
from bim_gusset.components.ply import GUIDE
from bim_gusset.components.t_stub import Stub, modes, prying_arm
from bim_gusset.eurocode.bolts import tension_resistance
from bim_gusset.eurocode.resistance import Failure, Resistance
from bim_gusset.kinds.joints.common.rating import at_fracture
from bim_gusset.kinds.joints.end_plate.checks.column_flange import column_m
from bim_gusset.kinds.joints.end_plate.checks.setting import EN, least_edge, welds_of
from bim_gusset.kinds.joints.end_plate.checks.simple import web_on_plate
from bim_gusset.kinds.joints.end_plate.checks.simple_axial import column_web
from bim_gusset.kinds.joints.end_plate.checks.symbols import distinct_sides
from bim_gusset.kinds.joints.end_plate.detail import EndPlateJoint
from bim_gusset.model.materials import BoltClass, Steel
from bim_gusset.results.working import Working
from bim_gusset.settings.design import PartialFactors


def in_tying(joint: EndPlateJoint, bolt: BoltClass, gamma_Mu: float) -> Iterator[Resistance]:
    """With f_u for f_y, and mode 1 by method 2. None for a tube, or on a crossing flange."""
    if any(side.is_hollow for side in joint.sides) or (joint.support and joint.support.on == "crossing_flange"):
        return
    for number, side in distinct_sides(joint):
        a, t_w, (top, bottom) = welds_of(side).web, side.section.tw, web_on_plate(side)
        m, root = (joint.bolts.gauge - t_w) / 2 - toe(a), t_w + 2 * sqrt(2) * a
        name = "bracket plate" if side.rib_length else "end plate"
        yield _tied(joint, bolt, gamma_Mu, f"plate{number}", name, side.plate.t, side.plate.steel, m, root, top, bottom)
        w = Working(gamma_Mu=gamma_Mu)
        h, f_u = w.found("h_w", "of the web along the plate", bottom - top, "mm"), side.steel.fu
        value = h * w.found("t_w", "its thickness", t_w, "mm") * w.found("f_u", side.steel.name, f_u, "MPa") / gamma_Mu
        w.step("N_Rd", "h_w * t_w * f_u / gamma_Mu", value, "kN", GUIDE)
        yield Resistance(Failure(f"web{number}", "Web in tension", GUIDE, "paper", "tension"), value, w)
    if column := joint.column:
        m, root = column_m(joint, column), column.section.tw + 2 * column.section.r
        ends = -1e9 if column.top is None else column.top, 1e9 if column.bottom is None else column.bottom
        yield _tied(
            joint, bolt, gamma_Mu, "flange", "support's flange", column.t_f, column.flange_steel, m, root, *ends
        )
    elif joint.support and not joint.on_bracket:
        w, factors = Working().called(gamma_M0="gamma_Mu", f_y="f_ult"), PartialFactors(gamma_M0=gamma_Mu)
        yield column_web(w, joint, at_fracture(joint.support.steel), factors, "tension")


def _tied(
    joint: EndPlateJoint, bolt: BoltClass, gamma_Mu: float, key: str, name: str, t: float, steel: Steel, m: float,
    root: float, top: float, bottom: float,
) -> Resistance:  # fmt: skip
    """One T-stub over the rows between two levels. `root` is its stem's thickness with the fillets."""
    rows, w = joint.bolts, Working().called(gamma_M0="gamma_Mu", gamma_M2="gamma_Mu", f_y="f_u")
    failure = Failure(key, f"{name.capitalize()} in bending", GUIDE, "paper", "tension")
    if not (levels := [level for level in rows.levels if top < level < bottom]):
        return Resistance(failure, w.found("N_Rd", "no row lies beside the web", 0.0, "kN"), w)
    q = w.found("q", "the gauge less the web with its fillets, plus a hole", rows.gauge - root + rows.d0, "mm")
    length = sum(min(e, q / 2) for e in (levels[0] - top, bottom - levels[-1]))
    length += sum(min(b - a, q) for a, b in pairwise(levels))
    w.found("l_cp", "the pitches up to q, and the end distances up to q/2", length, "mm", GUIDE)
    w.step("l_nc", "l_cp", length, "mm")
    w.found("t", f"of the {name}", t, "mm")
    w.found("f_y", steel.name, steel.fu, "MPa")
    w.found("m", "from a bolt to the yield line at the web", m, "mm", f"{EN} Figure 6.2")
    e_min = w.found("e_min", "to the side of the narrower ply", least_edge(joint), "mm")
    stub = Stub(
        t, steel.fu, m, e_min, gamma_Mu, w.found("e_w", "of a washer's quarter", rows.size.washer_diameter / 4, "mm")
    )
    prying_arm(w, stub)
    count = 2 * len(levels)
    found = modes(w, stub, length, length, count * tension_resistance(w, rows.size, bolt, gamma_Mu), count)
    return Resistance(failure, w.step("N_Rd", "min(F_1, F_2, F_3)", min(found), "kN"), w)
