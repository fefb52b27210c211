"""One item's calculation sheet: everything that the page and the PDF show of it, as typeset text."""

from collections.abc import Callable
from functools import lru_cache
from operator import attrgetter, call
from typing import Any

from bim_gusset.report.drawing import chart_svg
from bim_gusset.report.drawing.sketches import View, view_of, view_svg
from bim_gusset.report.governing import amount, comparison, deciding_check, governing_text
from bim_gusset.report.numbers import utilisation_text
from bim_gusset.report.terms import (
    BASES,
    FIGURES,
    check_title,
    conditions_text,
    decision_text,
    description,
    place_text,
    qualifier,
    share,
)
from bim_gusset.report.typeset import field, fixed, formula, numbers, plain, prose, quantity, remark
from bim_gusset.results import Chart, Check, End, Fix, Item

Row = tuple[str, ...]
Table = dict[str, Any]
"""`head`, `rows`, and in `align` a letter for each column: `l` for text, `r` for numbers."""
Setter = Callable[[Callable[[Any], Any], Any], Any]
"""Gets a function that typesets, and the plain content for it. What it returns stands in the sheet."""

_END_FIELDS = tuple(name for name in End.model_fields if name not in ("name", "plate_ids"))
_LIMIT_ORDER = ("missed", "warning", "met")
_INPUT = attrgetter("symbol", "value", "unit", "origin", "meaning")
_STEP = attrgetter("symbol", "formula", "numbers", "value", "unit", "source")
_LIMIT = attrgetter("met", "hard", "text", "source")


def sheet_of(item: Item, setter: Setter = call) -> dict[str, Any]:
    """The sheet, ready for JSON. With a `setter`, the large tables and drawings can be set later, and once for all."""
    deciding = deciding_check(item)
    reason, governing = item.reason, governing_text(item, deciding) if deciding else ""
    # The numbers follow the sentence that names the check, which is then not said twice.
    if deciding and (said := f"{deciding.title} is exceeded in case {item.governing_case}.") in reason:
        reason = " ".join(part.strip() for part in reason.split(said)).strip()
        governing = f"{prose(deciding.title)} is exceeded in case {plain(item.governing_case or '')}"
    return {
        "status": item.status,
        "qualifier": qualifier(item),
        "label": plain(item.label),
        "description": plain(description(item)),
        "place": plain(place_text(item)),
        "method": plain(item.method),
        "utilisation": utilisation_text(item.utilisation),
        "governing": governing,
        "comparison": comparison(deciding),
        "unconfirmed": bool(deciding and deciding.unconfirmed),
        "reason": remark(reason),
        "conditions": remark(conditions_text(item)),
        "decision": plain(decision_text(item)),
        "fixes": [fix_row(fix) for fix in item.fixes],
        "fix_note": plain(item.fix_note),
        "warnings": [remark(text) for text in item.warnings],
        "figures": _main_figures(item),
        "drawings": setter(_drawings, tuple([(each.title, view_of(each)) for each in item.sketches])),
        "charts": setter(_charts, item.charts),
        "ends": _ends(item),
        "dimensions": _fields(item.dimensions),
        "inputs": setter(_inputs, tuple(map(_INPUT, item.inputs))),
        "checks": [_check(check, check is deciding, setter) for check in item.checks],
        "overview": _overview(item.checks),
        "further": _fields(item.figures),
        "limits": setter(_limits, tuple(map(_LIMIT, item.limits))),
        "cases": _cases(item),
        "not_covered": setter(_sentences, item.not_covered),
        "identity": _identity(item),
    }


def fix_row(fix: Fix) -> Row:
    """The change, and the utilisation after it."""
    return plain(fix.text), utilisation_text(fix.utilisation)


def _main_figures(item: Item) -> list[Row]:
    rows: list[Row] = []
    for key, meaning in FIGURES.items():
        # A joint is seldom governed by its axial force. Its table of cases has all the forces.
        if (value := getattr(item, key)) is not None and (key, item.family) != ("N_Ed_kN", "joint"):
            label, unit = field(key)
            rows.append((label, quantity(value) if unit == "kNm/rad" else fixed(value), unit, meaning))
        if key == "N_b_Rd_ordinary_kN" and item.resistance_ratio is not None:
            rows.append(("Share", share(item.resistance_ratio), "", "of the ordinary resistance"))
    return rows


def _drawings(sketches: tuple[tuple[str, View], ...]) -> list[Row]:
    """Caption and SVG. Equal views, as of a member's two ends, are drawn once under both titles."""
    drawn = {view: view_svg(view) for view in dict.fromkeys(view for _, view in sketches)}
    titles: dict[str, list[str]] = {}
    for title, view in sketches:
        titles.setdefault(drawn[view], []).append(plain(title))
    return [(f"{'; '.join(names)} (mm)", svg) for svg, names in titles.items() if svg]


def _charts(charts: tuple[Chart, ...]) -> list[Row]:
    return [(remark(chart.title), svg) for chart in charts if (svg := chart_svg(chart))]


def _sentences(texts: tuple[str, ...]) -> list[str]:
    return [prose(text) for text in texts]


def _ends(item: Item) -> Table | None:
    if not item.ends:
        return None
    keys = [key for key in _END_FIELDS if any(getattr(end, key) is not None for end in item.ends)]
    names = [f"End {end.name or 'AB'[index % 2]}" for index, end in enumerate(item.ends)]
    rows = [(name, *[_cell(getattr(end, key)) for key in keys]) for name, end in zip(names, item.ends, strict=True)]
    return {"head": ["", *map(_heading, keys)], "align": "l" + "r" * len(keys), "rows": rows}


@lru_cache(maxsize=256)
def _heading(key: str) -> str:
    label, unit = field(key)
    return f"{label} ({unit})" if unit else label


def _fields(values: dict[str, float | str]) -> list[Row]:
    return [(field(key)[0], quantity(value, 5), field(key)[1]) for key, value in values.items()]


def _inputs(inputs: tuple[tuple[str, float | str, str, str, str], ...]) -> tuple[Row, ...]:
    return tuple([_input(*given) for given in inputs])


@lru_cache(maxsize=4096)
def _input(symbol: str, value: float | str, unit: str, origin: str, meaning: str) -> Row:
    return formula(symbol), quantity(value, 5), plain(unit), origin, prose(meaning)


def _overview(checks: tuple[Check, ...]) -> list[int]:
    """The positions of the checks that have a result: those that decide, those that inform, then bare resistances."""
    rated = [i for i, check in enumerate(checks) if check.utilisation is not None or check.resistance is not None]
    return sorted(rated, key=lambda i: (checks[i].utilisation is None, checks[i].informative))


def _check(check: Check, governs: bool, setter: Setter) -> dict[str, Any]:
    return {
        "title": prose(check.title),
        "source": plain(check.source),
        "basis": BASES[check.basis],
        "role": "informative" if check.informative else "governing" if governs else "",
        "unconfirmed": check.unconfirmed,
        "effect": _with_unit(check.effect, check.unit),
        "resistance": _with_unit(check.resistance, check.unit),
        "utilisation": utilisation_text(check.utilisation),
        "exceeded": not check.informative and (check.utilisation or 0.0) > 1,
        "case": plain(check.case or ""),
        "note": prose(check.note),
        "steps": setter(_steps, tuple(map(_STEP, check.steps))),
    }


def _with_unit(value: float | None, unit: str) -> str:
    return "" if value is None else f"{amount(value, unit)}\xa0{plain(unit)}".rstrip()


def _steps(steps: tuple[tuple[str, str, str, float, str, str], ...]) -> tuple[Row, ...]:
    return tuple([_step(*step) for step in steps])


@lru_cache(maxsize=4096)
def _step(symbol: str, how: str, put_in: str, value: float, unit: str, source: str) -> Row:
    """Symbol, formula, numbers, value, unit and source. Without numbers, the formula is a phrase."""
    if not put_in:
        return formula(symbol), prose(how), "", quantity(value), plain(unit), plain(source)
    shown, result = numbers(put_in), quantity(value)
    return (
        formula(symbol),
        formula(how),
        "" if put_in == how or shown == result else shown,
        result,
        plain(unit),
        plain(source),
    )


def _limits(limits: tuple[tuple[bool, bool, str, str], ...]) -> tuple[Row, ...]:
    """State, text and source, worst first."""
    rows = [
        ("met" if met else "missed" if hard else "warning", prose(text), plain(source))
        for met, hard, text, source in limits
    ]
    return tuple([row for state in _LIMIT_ORDER for row in rows if row[0] == state])


def _cases(item: Item) -> Table | None:
    cases = item.cases
    if not cases.case:
        return None
    titles = {name: prose(check_title(item, name)) for name in set(cases.check)}
    columns = (
        map(plain, cases.case),
        *[map(fixed, values) for values in cases.forces.values()],
        map(utilisation_text, cases.utilisation),
        map(titles.get, cases.check),
    )
    return {
        "head": ["Case", *map(_heading, cases.forces), "Utilisation", "Governing check"],
        "align": "l" + "r" * (len(cases.forces) + 1) + "l",
        "rows": list(zip(*columns, strict=True)),
    }


def _identity(item: Item) -> list[Row]:
    points = {"Location": item.location_mm, "Axis from": item.axis_start_mm, "Axis to": item.axis_end_mm}
    rows = {
        "Name": item.name if item.name != item.label else "",
        "Related marks": ", ".join(item.related_marks),
        "GlobalIds": "  ".join(item.global_ids),
        "Related parts": "  ".join(item.related_ids),
        **{name: "x {:.0f}, y {:.0f}, z {:.0f} mm".format(*point) for name, point in points.items() if point},
        "Forces found by": item.matched_by,
    }
    return [(name, plain(text)) for name, text in rows.items() if text]


def _cell(value: float | str | None) -> str:
    return fixed(value) if isinstance(value, float) else plain("" if value is None else str(value))
