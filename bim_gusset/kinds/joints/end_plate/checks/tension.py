"""The tension zone on a member's side: what each row and group can carry in its plate and the web behind that."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from math import hypot, inf
from typing import NamedTuple

from bim_gusset.components.effective_lengths import Border, Run, outside_row, runs_in_field, toe
from bim_gusset.components.t_stub import Stub, modes, prying_arm
from bim_gusset.eurocode.bolts import punching_resistance, tension_resistance
from bim_gusset.kinds.joints.end_plate.checks.setting import EN, Layout, Setting, flange_throat, welds_of
from bim_gusset.kinds.joints.end_plate.parts import Edge, Plate, Side
from bim_gusset.model.materials import BoltClass, BoltSize, Steel
from bim_gusset.results.working import Working

_TOE = "0.8 * sqrt(2) * a_{}"
_FIGURE = f"{EN} Figure 6.10"


class RowLimit(NamedTuple):
    """What a row or group can carry in one part. Its steps follow those of `head`, in the working of its run."""

    run: Run
    stub: Stub
    modes: tuple[float, float, float]
    web: float
    """What holds the part, in tension; infinite in the extension of an end plate."""
    part: str
    """`end plate` or `column flange`"""
    head: Working
    value: float
    """The least of the modes and the web."""

    @property
    def component(self) -> str:
        """What governs it."""
        if self.web < min(self.modes):
            return f"{'beam' if self.part == 'end plate' else 'column'} web in tension, {self.run.label}"
        mode = self.modes.index(min(self.modes)) + 1
        return f"bolts in tension, {self.run.label}" if mode == 3 else f"{self.part} in mode {mode}, {self.run.label}"


def bolt_in_tension(w: Working, size: BoltSize, bolt: BoltClass, t: float, steel: Steel, gamma_M2: float) -> float:
    """F_t,Rd, or the punching resistance of the weaker ply where that is lower."""
    w.called(F_t_Rd="F_tb_Rd", F_least="F_t_Rd", t_p="t")
    broken = tension_resistance(w, size, bolt, gamma_M2)
    w.found("s", f"across the flats of {size.name}", size.across_flats, "mm")
    w.found("e", "across its corners", size.across_corners, "mm")
    w.found("t_p", "the weaker ply", t, "mm")
    w.found("f_u", steel.name, steel.fu, "MPa")
    punched = punching_resistance(w, size, t, steel.fu, gamma_M2)
    return w.step("F_least", "min(F_t_Rd, B_p_Rd)", min(broken, punched), "kN")


def joint_bolt(w: Working, setting: Setting, bolt: BoltClass) -> float:
    """The same for a joint's own bolts and plies."""
    ply = min(setting.joint.plies, key=lambda ply: ply.t * ply.steel.fu)
    return bolt_in_tension(w, setting.joint.bolts.size, bolt, ply.t, ply.steel, setting.factors.gamma_M2)


def web_thickness(side: Side, field: int) -> float:
    """Of the web below the flange with this number, counted from 1."""
    haunch = side.haunch
    return haunch.tw if haunch and field == (1 if haunch.edge == "top" else 2) else side.section.tw


def fields(levels: Sequence[float], dividers: Sequence[float]) -> list[tuple[int, list[int]]]:
    """The rows by the number of dividers above them."""
    grouped = groupby(range(len(levels)), key=lambda row: bisect(dividers, levels[row]))
    return [(field, list(rows)) for field, rows in grouped]


def rated(run: Run, stub: Stub, F_t: float) -> tuple[float, float, float]:
    """The run's three modes."""
    count = 2 * len(run.shares)
    return modes(run.working, stub, run.l_cp, run.l_nc, count * F_t, count)


def limit_of(run: Run, stub: Stub, found: tuple[float, float, float], web: float, part: str, head: Working) -> RowLimit:
    """Ends the run's working, in which a finite `web` is the step F_w."""
    formula = "min(F_1, F_2, F_3)" if web == inf else "min(F_1, F_2, F_3, F_w)"
    return RowLimit(run, stub, found, web, part, head, run.working.step("F_Rd", formula, min(*found, web), "kN"))


def weakest_division(limits: Sequence[RowLimit]) -> list[RowLimit]:
    """Of all ways of dividing the rows into single rows and groups, the one with the least sum."""
    best: dict[int, list[RowLimit]] = {}
    for limit in sorted(limits, key=lambda limit: limit.run.last):
        ways = [[*best.get(limit.run.first - 1, []), limit], *filter(None, [best.get(limit.run.last)])]
        best[limit.run.last] = min(ways, key=lambda way: sum(each.value for each in way))
    return best[max(best)]


@lru_cache(maxsize=64)
def plate_limits(layout: Layout, side: Side, F_t: float) -> tuple[RowLimit, ...]:
    """The end plate in bending and the beam's web in tension, 6.2.6.5 and 6.2.6.8."""
    dividers = [side.axis] * 2 if side.is_hollow else [flange.centre for flange in side.flanges]
    limits: list[RowLimit] = []
    for field, rows in fields(layout.levels, dividers):
        if field in (0, len(side.flanges)):
            limits += (_extension(layout, side, row, "bottom" if field else "top", F_t) for row in rows)
        else:
            above, below = _borders(head := _head(layout, side), layout, side, field, rows)
            limits += rows_on_web(head, layout, side, rows, above, below, F_t, field)
    return tuple(limits)


def rows_on_web(
    head: Working, layout: Layout, side: Side, rows: list[int], above: Border, below: Border, F_t: float, field: int
) -> Iterator[RowLimit]:
    """The T-stubs whose stem is the web in this field."""
    plate, gamma = side.plate, layout.gamma_M0
    t_w, gauge = web_thickness(side, field), layout.gauge
    names = {"t_w": "t_wb" if t_w == side.section.tw else "t_wh", "t": "t_p", "f_y": "f_yp"}
    fy = side.steel.fy
    if side.haunch and side.haunch.steel.fy < fy:
        fy, names["f_yb"] = side.haunch.steel.fy, "f_yh"
    head.called(**names).given(t_w=t_w, w=gauge, b_p=plate.b, a_web=welds_of(side).web)
    m = (gauge - t_w) / 2 - toe(welds_of(side).web)
    head.step("m", f"(w - t_w) / 2 - {_TOE.format('web')}", m, "mm", _FIGURE)
    e = head.step("e", "(b_p - w) / 2", (plate.b - gauge) / 2, "mm")
    stub = Stub(plate.t, plate.steel.fy, m, layout.e_min, gamma, layout.e_w)
    prying_arm(head, stub)
    for run in runs_in_field(rows, layout.levels, m, e, above, below, head):
        found = rated(run, stub, F_t)
        run.working.called(**names).given(t_w=t_w, f_yb=fy)
        web = run.working.step("F_w", "l_1 * t_w * f_yb / gamma_M0", run.l_1 * t_w * fy / gamma, "kN", f"{EN} (6.22)")
        yield limit_of(run, stub, found, web, "end plate", head)


def projecting_row(
    head: Working, layout: Layout, plate: Plate, row: int, edge: Edge, m_x: float, F_t: float
) -> tuple[Run, Stub, tuple[float, float, float]]:
    """A row in a plate's extension. `head` has shown m_x."""
    level, y = layout.levels[row], f"y_{row + 1}"
    head.given(y_p=plate.top, h_p=plate.h, b_p=plate.b, w=layout.gauge, **{y: level})
    e_x, formula = (level - plate.top, f"{y} - y_p") if edge == "top" else (plate.bottom - level, f"y_p + h_p - {y}")
    head.step("e_x", formula, e_x, "mm")
    e = head.step("e", "(b_p - w) / 2", (plate.b - layout.gauge) / 2, "mm")
    shorter, gamma = layout.end_distance(level, edge), layout.gamma_M0
    stub = Stub(plate.t, plate.steel.fy, m_x, shorter, gamma, layout.e_w)
    if shorter < e_x:
        head.found("e_n", "to the end of the shorter part", shorter, "mm")
    prying_arm(head.called(m="m_x", e_min="e_n" if shorter < e_x else "e_x"), stub)
    run = outside_row(row, m_x, e_x, e, layout.gauge, plate.b)
    run.working.called(m="m_x", t="t_p", f_y="f_yp")
    return run, stub, rated(run, stub, F_t)


def _head(layout: Layout, side: Side) -> Working:
    """Knows the levels of rows and flanges, and the welds."""
    known = {f"y_{row}": level for row, level in enumerate(layout.levels, 1)}
    for number, flange in enumerate(side.flanges, 1):
        known |= {f"y_f{number}t": flange.upper, f"y_f{number}b": flange.lower}
    return Working(**known, a_top=welds_of(side).top, a_bottom=welds_of(side).bottom)


def _borders(head: Working, layout: Layout, side: Side, field: int, rows: list[int]) -> tuple[Border, Border]:
    """The flanges above and below a field. The middle flange of a haunched beam is given the smaller weld."""
    flanges, levels, welds, found = side.flanges, layout.levels, welds_of(side), []
    smaller: Edge = "top" if welds.top < welds.bottom else "bottom"
    upper, lower = "top" if field == 1 else smaller, "bottom" if field == len(flanges) - 1 else smaller
    clear = levels[rows[0]] - flanges[field - 1].lower, flanges[field].upper - levels[rows[-1]]
    formulas = f"y_{rows[0] + 1} - y_f{field}b", f"y_f{field + 1}t - y_{rows[-1] + 1}"
    for end, edge, distance, formula in zip("tb", (upper, lower), clear, formulas, strict=True):
        # The flange behind a bracket stiffens it only where it runs across the plate's whole width.
        if side.rib_length and side.flange_size(edge).b < side.plate.b - 1:
            found.append(Border(e_1=head.found(f"e_1{end}", "to a flange that does not run through", distance, "mm")))
        else:
            m_2 = distance - toe(flange_throat(side, edge))
            found.append(Border(head.step(f"m_2{end}", f"{formula} - {_TOE.format(edge)}", m_2, "mm", _FIGURE)))
    return found[0], found[1]


def _extension(layout: Layout, side: Side, row: int, edge: Edge, F_t: float) -> RowLimit:
    head, flange, level, y = _head(layout, side), side.flange(edge), layout.levels[row], f"y_{row + 1}"
    if side.is_hollow:
        m_x = _to_inner_face(head, side, level, y, layout.gauge)
    else:
        above = edge == "top"
        clear = flange.upper - level if above else level - flange.lower
        formula = f"y_f1t - {y}" if above else f"{y} - y_f{len(side.flanges)}b"
        m_x = head.step(
            "m_x", f"{formula} - {_TOE.format(edge)}", clear - toe(flange_throat(side, edge)), "mm", _FIGURE
        )
    return limit_of(*projecting_row(head, layout, side.plate, row, edge, m_x, F_t), inf, "end plate", head)


def _to_inner_face(head: Working, side: Side, level: float, y: str, gauge: float) -> float:
    """A tube's wall is no flange with steel on its far side, so the plate's hinge forms inside it."""
    section, source = side.section, "CIDECT Design Guide 3"
    head.given(w=gauge, h_b=section.h, b_b=section.b, t_wb=section.tw)
    along = head.step("y_c", f"abs({y} - (y_f1t + y_f2b) / 2)", abs(level - side.axis), "mm")
    if section.shape == "tube":
        radial = hypot(along, gauge / 2) - side.depth / 2 + section.tw
        return head.step("m_x", "sqrt(y_c^2 + w^2 / 4) - (y_f2b - y_f1t) / 2 + t_wb", radial, "mm", "own rule")
    m_x, formula = along - side.depth / 2 + side.flanges[0].t, "y_c - (y_f2t - y_f1b) / 2"
    if gauge > section.b:
        m_x, formula = hypot(m_x, (gauge - section.b) / 2), f"sqrt(({formula})^2 + (w - b_b)^2 / 4)"
    return head.step("m_x", formula, m_x, "mm", source)
