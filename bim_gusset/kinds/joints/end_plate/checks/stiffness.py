"""Initial rotational stiffness (EN 1993-1-8 6.3) and the classes of a joint (5.2)."""

from collections.abc import Sequence
from functools import lru_cache
from math import inf

from bim_gusset.components.t_stub import Stub
from bim_gusset.kinds.joints.end_plate.checks.components import COMPRESSED, Components, Sign
from bim_gusset.kinds.joints.end_plate.checks.setting import EN, clear_depth
from bim_gusset.kinds.joints.end_plate.checks.tension import RowLimit
from bim_gusset.kinds.joints.end_plate.detail import EndPlateJoint
from bim_gusset.results.working import Working

_TABLE = "EN 1993-1-8 Table 6.11"


def row_springs(parts: Components, row: int, w: Working | None = None) -> dict[str, float]:
    """k_3, k_4, k_5 of each plate and k_10, in mm."""
    joint, w, springs = parts.setting.joint, w or Working(), {}
    if web := parts.web:
        length, stub = _shortest(w, parts.flange, row, "c", "column flange")
        d_c = clear_depth(web.column.section)
        w.called(t_w="t_w_t" if web.doublers else "t_wc").given(t_w=web.t_tension, d_c=d_c, t_fc=stub.t)
        if web.column.holds(parts.setting.levels[row]):
            springs["k_3"] = w.step("k_3", "0.7 * l_c * t_w / d_c", 0.7 * length * web.t_tension / d_c, "mm", _TABLE)
        springs["k_4"] = w.step(
            "k_4", "0.9 * l_c * t_fc^3 / m_c^3", 0.9 * length * (stub.t / stub.m) ** 3, "mm", _TABLE
        )
    for name, end, limits in zip(("k_5", "k_5b"), "pq", parts.plates, strict=False):
        length, stub = _shortest(w, limits, row, end, "second plate" if end == "q" else "end plate")
        t_p = "t_p" if stub.t == joint.sides[0].plate.t else "t_p_2"
        w.given(**{t_p: stub.t})
        k_5 = 0.9 * length * (stub.t / stub.m) ** 3
        springs[name] = w.step(name, f"0.9 * l_{end} * {t_p}^3 / m_{end}^3", k_5, "mm", _TABLE)
    return springs | {"k_10": _bolt_spring(Working(), joint)}


@lru_cache(maxsize=32)
def _row_spring(parts: Components, row: int, k_10: float) -> tuple[float, Working]:
    """k_eff, which is the same for both signs."""
    springs = row_springs(parts, row, w := Working(k_10=k_10))
    formula = f"1 / ({' + '.join(f'1 / {name}' for name in springs)})"
    return w.step("k_eff", formula, 1 / sum(1 / k for k in springs.values()), "mm", f"{EN} (6.30)"), w


def _bolt_spring(w: Working, joint: EndPlateJoint) -> float:
    size = joint.bolts.size
    w.given(A_s=size.As)
    w.found("t_g", "all plies and packs", joint.grip, "mm")
    w.found("t_s", "one washer", size.washer_thickness, "mm")
    w.found("h_hn", "head and nut together", size.head_height + size.nut_height, "mm")
    L_b = joint.grip + 2 * size.washer_thickness + (size.head_height + size.nut_height) / 2
    w.step("L_bolt", "t_g + 2 * t_s + h_hn / 2", L_b, "mm")
    return w.step("k_10", "1.6 * A_s / L_bolt", 1.6 * size.As / L_b, "mm", _TABLE)


def equivalent_row(springs: Sequence[float], arms: Sequence[float]) -> tuple[float, float]:
    """z_eq and k_eq, (6.31) and (6.29)."""
    first = sum(k * h for k, h in zip(springs, arms, strict=True))
    z = sum(k * h * h for k, h in zip(springs, arms, strict=True)) / first
    return z, first / z


def initial_stiffness(w: Working, parts: Components, sign: Sign, arms: Sequence[tuple[int, float]]) -> float:
    """S_j,ini with the rows in `arms`."""
    if not arms:
        return w.found("S_j_ini", "no row is in tension", 0.0, "kNm/rad")
    joint, effective = parts.setting.joint, []
    k_10 = _bolt_spring(w, joint)
    for row, arm in arms:
        k_eff, own = _row_spring(parts, row, k_10)
        effective.append(k_eff)
        w.include(own, f"_r{row + 1}")
        w.found(f"h_r{row + 1}", "lever arm, as for M_j,Rd", arm, "mm")
    z, k_eq = equivalent_row(effective, [arm for _, arm in arms])
    first, second = (" + ".join(f"k_eff_r{row + 1} * h_r{row + 1}{power}" for row, _ in arms) for power in ("", "^2"))
    w.step("z_eq", f"({second}) / ({first})", z, "mm", f"{EN} (6.31)")
    series = {"k_eq": w.step("k_eq", f"({first}) / z_eq", k_eq, "mm", f"{EN} (6.29)")}
    if web := parts.web:
        beta, edge, d_c = parts.setting.conditions.beta, COMPRESSED[sign], clear_depth(web.column.section)
        w.called(t_w="t_w_c" if web.doublers else "t_wc").given(
            A_vc=web.A_vc, beta=beta, t_w=web.t_compression, d_c=d_c
        )
        if beta and not web.column.diagonal:
            series["k_1"] = w.step("k_1", "0.38 * A_vc / (beta * z_eq)", 0.38 * web.A_vc / (beta * z), "mm", _TABLE)
        if not web.stiffener_at(edge):
            b_eff = w.found("b_eff", f"of the {edge} flange, from the compression zone", web.width(edge), "mm")
            series["k_2"] = w.step(
                "k_2", "0.7 * b_eff * t_w / d_c", 0.7 * b_eff * web.t_compression / d_c, "mm", _TABLE
            )
    E = joint.sides[0].steel.E
    w.given(E=E)
    formula = f"E * z_eq^2 / ({' + '.join(f'1 / {name}' for name in series)})"
    return w.step("S_j_ini", formula, E * z**2 / sum(1 / k for k in series.values()), "kNm/rad", f"{EN} (6.27)")


def rigid_from(joint: EndPlateJoint, S_j: float, braced: bool) -> float:
    """The least span at which the joint is rigid, 5.2.2.5."""
    EI = max(side.steel.E * side.section.Iy for side in joint.sides)
    return (8 if braced else 25) * EI / S_j if S_j else inf


def stiffness_class(joint: EndPlateJoint, S_j: float, span: float, braced: bool) -> str:
    if span >= rigid_from(joint, S_j, braced):
        return "rigid"
    return "pinned" if S_j <= 0.5 * min(side.steel.E * side.section.Iy for side in joint.sides) / span else "semi-rigid"


def strength_class(joint: EndPlateJoint, M_j: float, gamma_M0: float) -> str:
    """5.2.3. A column counts twice where it runs on at both sides."""
    members = [side.section.Wpl_y * side.steel.fy for side in joint.sides]
    if column := joint.column:
        plate, h = joint.sides[0].plate, column.section.h
        above = column.top is None or column.top < plate.top - h
        below = column.bottom is None or column.bottom > plate.bottom + h
        members.append((2 if above and below else 1) * column.section.Wpl_y * column.steel.fy)
    share = M_j / (min(members) / gamma_M0)
    return "full strength" if share >= 1 - 1e-9 else "pinned" if share <= 0.25 else "partial strength"


def _shortest(w: Working, limits: Sequence[RowLimit], row: int, end: str, part: str) -> tuple[float, Stub]:
    """The row's least effective length, alone or in any group, and its T-stub."""
    own = [limit for limit in limits if limit.run.first <= row <= limit.run.last]
    length, label = min((min(limit.run.shares[row - limit.run.first]), limit.run.label) for limit in own)
    w.found(f"m_{end}", f"of the {part}, as above", own[0].stub.m, "mm")
    return w.found(f"l_{end}", f"its least length there: its share of {label}", max(length, 1e-6), "mm"), own[0].stub
