"""One item's calculation sheet: everything that the page and the PDF show of it, as typeset text."""

from collections.abc import Callable
from functools import lru_cache
from operator import attrgetter
from typing import Any, NamedTuple

from bim_gusset.report.drawing import chart_svg, view_of, view_svg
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

_END_FIELDS = tuple(name for name in End.model_fields if name not in ("name", "plate_ids"))
_END = attrgetter("name", *_END_FIELDS)
_CHECK = attrgetter(
    "title", "source", "basis", "informative", "unconfirmed", "effect", "resistance", "unit", "utilisation", "case",
    "note",
)  # fmt: skip
_INPUT = attrgetter("symbol", "value", "unit", "origin", "meaning")
_STEP = attrgetter("symbol", "formula", "numbers", "value", "unit", "source")
_LIMIT = attrgetter("met", "hard", "text", "source")


class Setters(NamedTuple):
    """Each typesets one sort of part from its plain, hashable content. What it returns stands in the sheet."""

    step: Callable[[Any], Any]
    input: Callable[[Any], Any]
    limit: Callable[[Any], Any]
    check: Callable[[Any], Any]
    values: Callable[[Any], Any]
    ends: Callable[[Any], Any]
    sentences: Callable[[Any], Any]
    view: Callable[[Any], Any]
    chart: Callable[[Any], Any]


def sheet_of(item: Item) -> dict[str, Any]:
    """The sheet, ready for JSON. `loadSheet` in html/scripts/data.js completes an outline in the same way."""
    sheet = outline_of(item, SETTERS)
    # Equal views, as of a member's two ends, are shown once under both titles.
    titles: dict[str, list[str]] = {}
    for title, svg in sheet["drawings"]:
        titles.setdefault(svg, []).append(title)
    return sheet | {
        "drawings": [(f"{'; '.join(names)} (mm)", svg) for svg, names in titles.items() if svg],
        "charts": [(title, svg) for title, svg in sheet["charts"] if svg],
    }


def outline_of(item: Item, setters: Setters) -> dict[str, Any]:
    """The sheet with its parts as the setters give them, who may set them later and once for all items."""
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
        "drawings": [(plain(each.title), setters.view(view_of(each))) for each in item.sketches],
        "charts": [setters.chart(chart) for chart in item.charts],
        "ends": setters.ends(tuple(map(_END, item.ends))),
        "dimensions": setters.values(tuple(item.dimensions.items())),
        "inputs": list(map(setters.input, map(_INPUT, item.inputs))),
        "checks": [
            setters.check((*_CHECK(check), check is deciding, tuple(map(setters.step, map(_STEP, check.steps)))))
            for check in item.checks
        ],
        "overview": _overview(item.checks),
        "further": setters.values(tuple(item.figures.items())),
        "limits": list(map(setters.limit, sorted(map(_LIMIT, item.limits), key=_worst_first))),
        "cases": _cases(item),
        "not_covered": setters.sentences(item.not_covered),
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


def _chart(chart: Chart) -> Row:
    return remark(chart.title), chart_svg(chart)


def _sentences(texts: tuple[str, ...]) -> list[str]:
    return [prose(text) for text in texts]


def _ends(ends: tuple[tuple[Any, ...], ...]) -> Table | None:
    if not ends:
        return None
    used = {at: key for at, key in enumerate(_END_FIELDS, 1) if any(end[at] is not None for end in ends)}
    rows = [(f"End {end[0] or 'AB'[index % 2]}", *[_cell(end[at]) for at in used]) for index, end in enumerate(ends)]
    return {"head": ["", *map(_heading, used.values())], "align": "l" + "r" * len(used), "rows": rows}


@lru_cache(maxsize=256)
def _heading(key: str) -> str:
    label, unit = field(key)
    return f"{label} ({unit})" if unit else label


def _values(values: tuple[tuple[str, float | str], ...]) -> list[Row]:
    return [(label, quantity(value, 5), unit) for key, value in values for label, unit in (field(key),)]


def _input(given: tuple[str, float | str, str, str, str]) -> Row:
    symbol, value, unit, origin, meaning = given
    return formula(symbol), quantity(value, 5), plain(unit), origin, prose(meaning)


def _overview(checks: tuple[Check, ...]) -> list[int]:
    """The positions of the checks that have a result: those that decide, those that inform, then bare resistances."""
    rated = [i for i, check in enumerate(checks) if check.utilisation is not None or check.resistance is not None]
    return sorted(rated, key=lambda i: (checks[i].utilisation is None, checks[i].informative))


def _check(check: tuple[Any, ...]) -> dict[str, Any]:
    title, source, basis, informative, unconfirmed, effect, resistance, unit, ratio, case, note, governs, steps = check
    return {
        "title": prose(title),
        "source": plain(source),
        "basis": BASES[basis],
        "role": "informative" if informative else "governing" if governs else "",
        "unconfirmed": unconfirmed,
        "effect": _with_unit(effect, unit),
        "resistance": _with_unit(resistance, unit),
        "utilisation": utilisation_text(ratio),
        "exceeded": not informative and (ratio or 0.0) > 1,
        "case": plain(case or ""),
        "note": prose(note),
        "steps": steps,
    }


def _with_unit(value: float | None, unit: str) -> str:
    return "" if value is None else f"{amount(value, unit)}\xa0{plain(unit)}".rstrip()


def _step(step: tuple[str, str, str, float, str, str]) -> Row:
    """Symbol, formula, numbers, value, unit and source. Without numbers, the formula is a phrase."""
    symbol, how, put_in, value, unit, source = step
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


def _limit(limit: tuple[bool, bool, str, str]) -> Row:
    """State, text and source."""
    met, hard, text, source = limit
    return "met" if met else "missed" if hard else "warning", prose(text), plain(source)


def _worst_first(limit: tuple[bool, bool, str, str]) -> int:
    met, hard, _, _ = limit
    return 2 if met else 0 if hard else 1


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


SETTERS = Setters(_step, _input, _limit, _check, _values, _ends, _sentences, view_svg, _chart)
