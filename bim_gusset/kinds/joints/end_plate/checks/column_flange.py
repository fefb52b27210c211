"""The tension zone on the column's side: its flange in bending and its web in tension, 6.2.6.3 and 6.2.6.4."""

from collections.abc import Iterator, Sequence
from math import inf

from bim_gusset.components.effective_lengths import Border, Run, runs_in_field
from bim_gusset.components.t_stub import Stub, prying_arm
from bim_gusset.kinds.joints.end_plate.carriers import Column, Stiffener
from bim_gusset.kinds.joints.end_plate.checks.column_web import ColumnWeb
from bim_gusset.kinds.joints.end_plate.checks.setting import EN, Setting
from bim_gusset.kinds.joints.end_plate.checks.stiffening import cap_at, why_rib_is_too_small
from bim_gusset.kinds.joints.end_plate.checks.tension import (
    RowLimit,
    fields,
    limit_of,
    projecting_row,
    rated,
)
from bim_gusset.kinds.joints.end_plate.detail import EndPlateJoint
from bim_gusset.kinds.joints.end_plate.parts import Edge
from bim_gusset.results.working import Working

_MATING = {"t_p": "t_fc", "f_yp": "f_yfc", "b_p": "b_fc", "y_p": "y_m", "h_p": "h_m"}
"""What the sheet calls the sizes of a plate that stands for the column's flange."""


def column_m(joint: EndPlateJoint, column: Column) -> float:
    return (joint.bolts.gauge - column.section.tw) / 2 - 0.8 * column.section.r


def column_limits(web: ColumnWeb, F_t: float) -> tuple[tuple[RowLimit, ...], dict[Stiffener, str]]:
    """Every row and group, and the stiffeners that do not count for them, each with the reason."""
    column = web.column
    ignored = {pair: why for pair in column.stiffeners if (why := why_rib_is_too_small(column, pair))}
    while True:
        ribs = sorted((pair for pair in column.stiffeners if pair not in ignored), key=lambda pair: pair.level)
        limits = tuple(_limits(web, ribs, F_t))
        weak = {pair: why for pair in ribs if (why := _why_too_weak(web, pair, ribs, limits))}
        if not weak:
            return limits, ignored
        ignored |= weak


def _why_too_weak(web: ColumnWeb, pair: Stiffener, ribs: list[Stiffener], limits: Sequence[RowLimit]) -> str:
    """A rib takes the share m/(m + m_2) of the row on either side of it."""
    levels, place, force = web.setting.levels, ribs.index(pair), 0.0
    by_field = dict(fields(levels, [rib.level for rib in ribs]))
    beside = {*by_field.get(place, [])[-1:], *by_field.get(place + 1, [])[:1]}
    for limit in limits:
        if limit.run.first == limit.run.last and limit.run.first in beside and limit.run.alpha:
            m_2 = abs(levels[limit.run.first] - pair.level) - pair.t / 2
            force += limit.value * limit.stub.m / (limit.stub.m + m_2)
    resistance = 2 * pair.b * pair.t * pair.steel.fy / web.setting.factors.gamma_M0
    return f"they hold {resistance / 1e3:.0f} kN of the {force / 1e3:.0f} kN that they draw" * (force > resistance)


def _limits(web: ColumnWeb, ribs: list[Stiffener], F_t: float) -> Iterator[RowLimit]:
    setting, column = web.setting, web.column
    joint, levels, gauge = setting.joint, setting.levels, setting.joint.bolts.gauge
    m, e, ends = column_m(joint, column), (column.b_f - gauge) / 2, column.mating or column
    gamma = setting.factors.gamma_M0
    plain = Stub(column.t_f, column.flange_steel.fy, m, setting.layout.e_min, gamma, setting.layout.e_w)
    top, bottom = -inf if column.top is None else column.top, inf if column.bottom is None else column.bottom
    yield from (_beyond_cap(web, row, "top", F_t) for row, level in enumerate(levels) if level < top)
    by_field = dict(fields(levels, [pair.level for pair in ribs]))
    for field, every in by_field.items():
        if not (rows := [row for row in every if column.holds(levels[row])]):
            continue
        head = Working(w=gauge, t_wc=column.section.tw, r_c=column.section.r, b_fc=column.b_f)
        head.step("m", "(w - t_wc) / 2 - 0.8 * r_c", m, "mm", f"{EN} Figure 6.8")
        head.step("e", "(b_fc - w) / 2", e, "mm")
        prying_arm(head, plain)
        upper, lower = ribs[field - 1] if field else None, ribs[field] if field < len(ribs) else None
        above = _border(head, "t", rows[0], levels, upper, max(top, -inf if ends.top is None else ends.top))
        below = _border(head, "b", rows[-1], levels, lower, min(bottom, inf if ends.bottom is None else ends.bottom))
        # A stiffener helps the web of the rows next to it, and is shared if it has rows on both sides.
        helps = [
            (row, web.pair_resistance(pair) / (2 if beyond in by_field else 1))
            for row, pair, beyond in ((rows[0], upper, field - 1), (rows[-1], lower, field + 1))
            if pair and pair.full_depth and abs(pair.level - levels[row]) <= 2 * m + 0.625 * e
        ]
        for run in runs_in_field(rows, levels, m, e, above, below, head):
            stub = _backed(plain, setting, column, run)
            found = rated(run, stub, F_t)
            added = sum(force for row, force in helps if run.first <= row <= run.last)
            value = web.in_tension(run.working.called(t="t_fc", f_y="f_yfc"), run.l_1, added)
            yield limit_of(run, stub, found, value, "column flange", head)
    yield from (_beyond_cap(web, row, "bottom", F_t) for row, level in enumerate(levels) if level > bottom)


def _beyond_cap(web: ColumnWeb, row: int, edge: Edge, F_t: float) -> RowLimit:
    """A row in the projection of a mating plate, which hangs on the cap plate alone."""
    setting, plate, cap = web.setting, web.column.mating, cap_at(web.column, edge)
    assert plate
    assert cap
    head = Working()
    m_x = abs(setting.levels[row] - cap.level) - cap.t / 2
    head.found("m_x", f"from row {row + 1} to the face of the cap plate", m_x, "mm")
    run, stub, found = projecting_row(head, setting.layout, plate, row, edge, m_x, F_t)
    head.called(**_MATING)
    run.working.called(**_MATING, t="t_fc", f_y="f_yfc")
    shared = any((level - cap.level) * (setting.levels[row] - cap.level) < 0 for level in setting.levels)
    how = f"{'half of ' * shared}what the cap plate holds"
    held = run.working.found("F_w", how, web.cap_resistance(cap) / (2 if shared else 1), "kN")
    return limit_of(run, stub, found, held, "column flange", head)


def _border(head: Working, end: str, row: int, levels: Sequence[float], pair: Stiffener | None, edge: float) -> Border:
    if pair:
        m_2 = abs(levels[row] - pair.level) - pair.t / 2
        return Border(head.found(f"m_2{end}", f"from row {row + 1} to the stiffener's face", m_2, "mm"))
    if abs(edge) == inf:
        return Border()
    return Border(e_1=head.found(f"e_1{end}", f"from row {row + 1} to the flange's end", abs(levels[row] - edge), "mm"))


def _backed(stub: Stub, setting: Setting, column: Column, run: Run) -> Stub:
    """With the backing plates, if they are as long as the pattern and pass its end bolts by 2 d (6.2.4.3)."""
    plate, margin = column.backing, 2 * setting.joint.bolts.size.d - 0.5
    if plate is None or plate.bottom - plate.top < run.l_1:
        return stub
    covers = plate.top <= setting.levels[run.first] - margin and plate.bottom >= setting.levels[run.last] + margin
    wide = plate.b >= (column.b_f - column.section.tw) / 2 - column.section.r - 3.5
    return stub._replace(t_bp=plate.t, fy_bp=plate.steel.fy) if covers and wide else stub
