"""The working of a moment joint's resistances, as checks without a load."""

from collections.abc import Iterator
from functools import lru_cache
from math import inf
from typing import Any

from bim_gusset.kinds.joints.end_plate.assess.capacity import Capacity
from bim_gusset.kinds.joints.end_plate.checks.components import BRITTLE, COMPRESSED, SIGNS, Components, Sign
from bim_gusset.kinds.joints.end_plate.checks.setting import EN
from bim_gusset.kinds.joints.end_plate.checks.showing import show_least_edge, show_rows, show_welds
from bim_gusset.kinds.joints.end_plate.checks.symbols import distinct_sides, of_column, of_side
from bim_gusset.kinds.joints.end_plate.parts import EDGES, Edge
from bim_gusset.results import Check
from bim_gusset.results.working import UNIT_SCALES, Working

_ROWS = "Rows are numbered from the top. A symbol ends in the row or the group to which it belongs."


@lru_cache(maxsize=64)
def working_of(capacity: Capacity) -> tuple[Check, ...]:
    """Sizes, bolt, rows and groups, compression zone, moments, axial resistances and stiffness."""
    first, joint = capacity.variants[0], capacity.setting.joint
    checks = [_shown("geometry", "Sizes that follow from the inputs", f"{EN} 6.2.6, 6.2.7", _geometry(first))]
    checks.append(_shown("bolt_tension", "One bolt in tension", f"{EN} Table 3.4", first.bolt_working, first.F_t))
    if first.flange:
        title, w = "Column flange in bending and column web in tension", show_rows(of_column(joint), first.flange)
        checks.append(_shown("column_flange", title, f"{EN} 6.2.6.4", w, note=_ROWS))
    stiff = {} if joint.support else capacity.stiffness
    used = (*capacity.weakest.values(), *capacity.axial.values(), *(parts for _, _, parts in stiff.values()))
    checks += [check for parts in capacity.variants if parts in used for check in _weld_dependent(capacity, parts)]
    checks += [_moment(capacity, sign) for sign in SIGNS]
    checks += [_axial(capacity, sense) for sense in (1, -1)]
    for sign, (value, w, parts) in stiff.items():
        title = f"Initial stiffness, {sign}{_weld_case(capacity, parts)[1]}"
        checks.append(_shown(f"stiffness_{sign}", title, f"{EN} 6.3", w, value, "kNm/rad", unconfirmed=not first.web))
    return tuple(checks)


def _shown(
    name: str, title: str, source: str, w: Working, value: float | None = None, unit: str = "kN", **fields: Any
) -> Check:
    if value is not None:
        fields |= {"resistance": value / UNIT_SCALES[unit], "unit": unit}
    fields.setdefault("basis", "eurocode")
    return Check(name=name, title=title, source=source, steps=w.steps(), **fields)


def _geometry(parts: Components) -> Working:
    joint, w = parts.setting.joint, of_column(parts.setting.joint)
    for edge, pick in zip(EDGES, ("max", "min"), strict=True):
        terms = []
        for side in dict.fromkeys(joint.sides):
            number, end = 1 if edge == "top" else len(side.flanges), "_2" * (side != joint.sides[0])
            w.given(**dict(zip((f"y_f{number}t{end}", f"y_f{number}b{end}"), side.flange(edge), strict=True)))
            terms.append(f"y_f{number}t{end} + y_f{number}b{end}")
        formula = f"{pick * (len(terms) > 1)}({', '.join(terms)}) / 2"
        w.step(f"y_c{edge[0]}", formula, joint.centre_of_compression(edge), "mm", f"{EN} Figure 6.15")
    w.step("z", "y_cb - y_ct", joint.lever, "mm")
    w.step("y_0", "(y_ct + y_cb) / 2", joint.axis, "mm")
    show_least_edge(w, parts.setting)
    if parts.web:
        parts.web.sizes(w)
    return w


def _weld_case(capacity: Capacity, parts: Components) -> tuple[str, str]:
    """Endings for a check's name and title."""
    if parts is not capacity.variants[0]:
        return "_full_welds", ", with full-strength welds"
    return "", ", with welds of no size" if any(side.welds is None for side in parts.setting.joint.sides) else ""


def _weld_dependent(capacity: Capacity, parts: Components) -> Iterator[Check]:
    (name, title), joint, given = _weld_case(capacity, parts), parts.setting.joint, capacity.setting.joint
    for number, side in distinct_sides(joint):
        index, w = joint.sides.index(side), of_side(joint, side)
        if given.sides[index].welds is None:
            show_welds(w, side)
        words = f"End plate{number.replace('_', ' ')} in bending and beam web in tension"
        words = "Bracket plate in bending and rib in tension" if side.rib_length else words
        show_rows(w, parts.plates[index])
        yield _shown(f"end_plate{number}{name}", words + title, f"{EN} 6.2.6.5", w, note=_ROWS)
    w = of_column(joint)
    if parts.web and given.sides[0].welds is None:
        show_welds(w, joint.sides[0])
    for own, suffix in parts.zone:
        w.include(own, suffix)
    words = "Beam flange in compression" + (", column web in shear and compression" if parts.web else "")
    yield _shown(f"compression_zone{name}", words + title, f"{EN} 6.2.6", w)


def _flange_limit(w: Working, parts: Components, edge: Edge, symbol: str) -> float:
    name, value = min(parts.compression[edge].items(), key=lambda pair: pair[1])
    return w.found(symbol, f"the least at the {edge} flange: {name}" + ", over β" * ("panel" in name), value, "kN")


def _moment(capacity: Capacity, sign: Sign) -> Check:
    parts, edge = capacity.weakest[sign], COMPRESSED[sign]
    moment, centre = parts.moments[sign], f"y_c{edge[0]}"
    w = Working(**{centre: parts.setting.joint.centre_of_compression(edge)})
    _flange_limit(w, parts, edge, "F_c")
    for place, (row, arm, force, _) in enumerate(moment.rows):
        r, farther = row + 1, moment.rows[:place]
        w.given(**{f"y_{r}": parts.setting.levels[row]})
        w.step(f"h_{r}", f"{centre} - y_{r}" if edge == "bottom" else f"y_{r} - {centre}", arm, "mm")
        own = parts.limits[row, row]
        w.found(f"F_Rd_r{r}", f"the least above: {own.component}", own.value, "kN")
        terms, taken = [f"F_Rd_r{r}"], 0.0
        for count, other in enumerate(reversed(farther), 1):
            taken += other.force
            first, last = sorted((row, other.row))
            if (group := parts.limits.get((first, last))) and group.value - taken <= force + 1e-3:
                symbol = f"F_Rd_r{first + 1}to{last + 1}"
                w.found(symbol, f"the least above: {group.component}", group.value, "kN")
                terms.append(" - ".join([symbol, *(f"F_r{each.row + 1}" for each in farther[-count:])]))
            if other.force > BRITTLE * parts.F_t:
                terms.append(f"F_r{other.row + 1} * h_{r} / h_{other.row + 1}")
        terms.append(" - ".join(["F_c", *(f"F_r{each.row + 1}" for each in farther)]))
        if force:
            w.step(f"F_r{r}", f"min({', '.join(terms)})", force, "kN", f"{EN} 6.2.7.2")
        else:
            w.found(f"F_r{r}", f"nothing is left by: {moment.rows[place].component}", 0.0, "kN")
    total = " + ".join(f"F_r{each.row + 1} * h_{each.row + 1}" for each in moment.rows if each.force)
    w.step("M_j_Rd", total or "0", moment.value, "kNm", f"{EN} (6.25)")
    title = f"Moment resistance, {sign}{_weld_case(capacity, parts)[1]}"
    note = "A group is listed where it limits a row. A row above 1.9 F_t,Rd limits those below it to a linear share."
    return _shown(f"moment_resistance_{sign}", title, f"{EN} 6.2.7.2", w, moment.value, "kNm", note=note)


def _axial(capacity: Capacity, sense: int) -> Check:
    """The forces that give N_j,Rd, each within its resistance, and their equilibrium."""
    parts, joint = capacity.axial[sense], capacity.setting.joint
    domain, w = parts.pulled if sense > 0 else parts.domain, Working(y_0=joint.axis, z=joint.lever)
    *rows, top, bottom = domain.states[sense].forces
    linear = parts.elastic_shares if sense > 0 and not parts.ductile else {}
    turning: dict[bool, dict[str, float]] = {True: {}, False: {}}
    pulls, pushes = [], []
    for row, force in enumerate(rows):
        if force > 1e-3:
            r, level, own = row + 1, parts.setting.levels[row], parts.limits[row, row]
            shared = linear.get(row, inf) < own.value
            most = f"{linear[row] / 1e3:.1f} kN: its linear share" if shared else f"{own.value / 1e3:.1f} kN"
            w.given(**{f"y_{r}": level})
            w.found(f"F_r{r}", f"in row {r}, of at most {most}", force, "kN")
            arm = f"y_{r} - y_0" if level > joint.axis else f"y_0 - y_{r}"
            turning[level > joint.axis][f"F_r{r} * ({arm})"] = force * abs(level - joint.axis)
            pulls.append(f"F_r{r}")
    for edge, force in zip(EDGES, (top, bottom), strict=True):
        if force > 1e-3:
            name, value = min(parts.compression[edge].items(), key=lambda pair: pair[1])
            w.found(f"C_{edge}", f"in the {edge} flange, of at most {value / 1e3:.1f} kN: {name}", force, "kN")
            turning[edge == "top"][f"C_{edge} * z / 2"] = force * joint.lever / 2
            pushes.append(f"C_{edge}")
    for symbol, terms in (("M_sagging", turning[True]), ("M_hogging", turning[False])):
        w.step(symbol, " + ".join(terms) or "0", sum(terms.values()), "kNm")
    added, taken = (pulls, pushes)[::sense]
    name, value = "tension" if sense > 0 else "compression", domain.axial[sense]
    w.step(f"N_j_{name[0]}_Rd", " - ".join([" + ".join(added) or "0", *taken]), value, "kN")
    note = "The standard does not say how to find N_j,Rd. These forces leave no moment, so their sum is a lower bound."
    if reached := list(_reached(parts, rows, top + bottom)):
        note += f" Also used up: {'; '.join(reached)}."
    return _shown(
        "axial_resistance" + "_compression" * (sense < 0), f"Axial resistance, {name}{_weld_case(capacity, parts)[1]}",
        "plastic domain", w, value, note=note, basis="own", unconfirmed=True,
    )  # fmt: skip


def _reached(parts: Components, rows: list[float], pushed: float) -> Iterator[str]:
    """The bounds on several forces together."""
    bounds = [
        (group.component, group.value, sum(rows[first : last + 1]))
        for (first, last), group in parts.limits.items()
        if first < last
    ]
    beta = parts.setting.conditions.beta
    bounds.append(("the panel in shear, over β", parts.V_wp / beta if beta else inf, sum(rows)))
    bounds.append(("the member's N_pl,Rd", parts.N_pl, max(sum(rows), pushed)))
    bounds.append(("the column's web under both flanges", parts.both_flanges, pushed))
    return (f"{name}, {value / 1e3:.1f} kN" for name, value, force in bounds if force > 0.9999 * value)
