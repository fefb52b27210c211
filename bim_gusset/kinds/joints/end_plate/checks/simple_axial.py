"""A nominally pinned end plate under an axial force."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from bim_gusset.components.effective_lengths import Border
from bim_gusset.components.support import SOURCE, Wall, web_with_bolts
from bim_gusset.eurocode.resistance import Failure, Resistance, Sense
from bim_gusset.kinds.joints.end_plate.carriers import Column
from bim_gusset.kinds.joints.end_plate.checks.beam import axial_resistance, wall_across_web
from bim_gusset.kinds.joints.end_plate.checks.column_flange import column_limits
from bim_gusset.kinds.joints.end_plate.checks.column_web import ColumnWeb, web_in_compression
from bim_gusset.kinds.joints.end_plate.checks.crossing import on_crossing_flange
from bim_gusset.kinds.joints.end_plate.checks.setting import EN, Setting, clear_depth
from bim_gusset.kinds.joints.end_plate.checks.showing import ending, show_least_edge, show_rows, show_sum, show_welds
from bim_gusset.kinds.joints.end_plate.checks.simple import web_on_plate
from bim_gusset.kinds.joints.end_plate.checks.symbols import distinct_sides, of_column, of_side
from bim_gusset.kinds.joints.end_plate.checks.tension import (
    joint_bolt,
    plate_limits,
    rows_on_web,
)
from bim_gusset.kinds.joints.end_plate.detail import EndPlateJoint
from bim_gusset.kinds.joints.end_plate.parts import Side
from bim_gusset.model.materials import BoltClass, Steel
from bim_gusset.results.working import Working
from bim_gusset.settings.design import PartialFactors


def takes_axial_force(joint: EndPlateJoint) -> bool:
    """A beam's web and a tube's wall have no rule for it, and a crossing flange only with a row on each side."""
    if joint.support and (level := joint.support.level) is not None:
        return len(rows := joint.bolts.levels) == 2 and abs(sum(rows) / 2 - level) <= 3
    return not joint.support or joint.support.on in ("column_web", "bracket")


def under_axial_force(variants: Sequence[Setting], bolt: BoltClass) -> Iterator[Resistance]:
    """`variants` are the joint and, if its welds are unknown, the same with welds of full strength."""
    setting, joint, factors = variants[0], variants[0].joint, variants[0].factors
    for number, side in distinct_sides(joint):
        index = joint.sides.index(side)
        found = (_plate(each, number, each.joint.sides[index], bolt, side.welds is None) for each in variants)
        yield min(found, key=lambda each: each.value)
        yield _pushed(of_side(joint, side), number, side, factors.gamma_M0)
    if column := joint.column:
        if setting.levels:
            plain = column.model_copy(update={"doubler": None})
            w, F_t = _begun(of_column(joint), setting, bolt)
            limits = column_limits(
                ColumnWeb(replace(setting, conditions=setting.conditions._replace(beta=0)), plain), F_t
            )
            failure = Failure("column_flange", "Support's flange in bending", f"{EN} 6.2.6.4", "eurocode", "tension")
            yield Resistance(failure, show_sum(w, limits[0]), w)
        yield from _on_flange(joint, column, factors, setting.conditions.k_wc)
    elif joint.support and joint.support.on == "crossing_flange":
        yield from on_crossing_flange(setting, joint.support, bolt)
    elif joint.support and not joint.on_bracket:
        yield column_web(Working(), joint, joint.support.steel, factors, "both")


def _begun(w: Working, setting: Setting, bolt: BoltClass) -> tuple[Working, float]:
    F_t = joint_bolt(own := Working(), setting, bolt)
    w.include(own)
    show_least_edge(w, setting)
    return w, F_t


def _plate(setting: Setting, number: str, side: Side, bolt: BoltClass, unknown_welds: bool) -> Resistance:
    (w, F_t), levels = _begun(of_side(setting.joint, side), setting, bolt), setting.levels
    title = "Bracket plate and rib in tension" if side.rib_length else "End plate in bending and beam web in tension"
    failure = Failure(f"plate_tension{number}", title, f"{EN} 6.2.6.5", "eurocode", "tension", side.is_hollow)
    if unknown_welds:
        show_welds(w, side)
    top, bottom = (side.flange("top").lower, side.flange("bottom").upper) if side.rib_length else web_on_plate(side)
    rows = [row for row, level in enumerate(levels) if top < level < bottom]
    if side.is_hollow and len(levels) == 2:
        weaker = min(plate_limits(setting.layout, side, F_t), key=lambda each: each.value)
        value = show_rows(w, [weaker]).step("N_Rd", f"2 * F_Rd{ending(weaker)}", 2 * weaker.value, "kN")
        return Resistance(failure, value, w, "Both rows are taken as the weaker.")
    if side.is_hollow or not rows:
        return Resistance(failure, w.found("N_Rd", "no rows lie where a rule lets them take tension", 0.0, "kN"), w)
    head = Working()
    above = Border(e_1=head.found("e_1t", "to the end of the plate or the web", levels[rows[0]] - top, "mm"))
    below = Border(e_1=head.found("e_1b", "to the end of the plate or the web", bottom - levels[rows[-1]], "mm"))
    limits = list(rows_on_web(head, setting.layout, side, rows, above, below, F_t, 1))
    return Resistance(failure, show_sum(w, limits), w, "Of all divisions into rows and groups, the weakest is shown.")


def _pushed(w: Working, number: str, side: Side, gamma_M0: float) -> Resistance:
    failure = Failure(f"web_compression{number}", "Member's end in compression", "own rule", "own", "compression", True)
    if side.is_hollow:
        return Resistance(failure, axial_resistance(side, gamma_M0, 0.0, w), w)
    (top, bottom), t, fy = web_on_plate(side), side.section.tw, side.steel.fy
    w.given(t_wb=t, f_yb=fy, gamma_M0=gamma_M0)
    h = w.found("h_w", "of the web along the plate", bottom - top, "mm")
    return Resistance(failure, w.step("N_Rd", "h_w * t_wb * f_yb / gamma_M0", h * t * fy / gamma_M0, "kN"), w)


def _on_flange(joint: EndPlateJoint, column: Column, factors: PartialFactors, k_wc: float) -> Iterator[Resistance]:
    side, section, w = joint.sides[0], column.section, of_column(joint).called(t_w="t_wc", f_y="f_yc")
    top, bottom = web_on_plate(side)
    spread = 2.5 * (column.t_f + section.r)
    first = top - spread if column.top is None else max(top - spread, column.top)
    last = bottom + spread if column.bottom is None else min(bottom + spread, column.bottom)
    b_eff = w.found("b_eff", "the member's web, and 2.5 (t_fc + r_c) beyond each end of it", last - first, "mm")
    free = section.shape == "T"
    d_c = w.found("d_c", "twice the stem" if free else "the straight web", clear_depth(section) * (1 + free), "mm")
    k, steel = w.found("k", "k_wc; ω = 1, as the force divides to both sides", k_wc), column.steel
    value = web_in_compression(w, b_eff, section.tw, d_c, steel.fy, steel.E, k, (factors.gamma_M0, factors.gamma_M1))
    title = "Support's web in compression"
    yield Resistance(Failure("column_web", title, f"{EN} 6.2.6.2", "eurocode", "compression", free), value, w)
    if side.is_hollow:
        one = wall_across_web(w := of_column(joint), side, column, factors.gamma_M0)
        failure = Failure("tube_walls", "Tube's walls across the support's web", "own rule", "own", "compression", True)
        yield Resistance(failure, w.step("N_Rd", "2 * F_c_t", 2 * one, "kN"), w)


def column_web(w: Working, joint: EndPlateJoint, steel: Steel, factors: PartialFactors, under: Sense) -> Resistance:
    assert joint.support
    section, rows = joint.support.section, joint.bolts
    wall = Wall(section.tw, steel, name="column's web")
    value = web_with_bolts(w, wall, clear_depth(section), rows.levels, rows.d0, rows.gauge, factors)
    return Resistance(Failure("column_web", "Column's web in bending", SOURCE, "paper", under, True), value, w)
