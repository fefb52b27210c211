"""Words and colours that the exchange formats and the hosts have in common."""

from datetime import UTC, datetime

from bim_gusset.report.changes import CHANGE_COLOUR
from bim_gusset.report.numbers import utilisation_text
from bim_gusset.report.terms import (
    LOOKS,
    check_title,
    conditions_text,
    counted,
    decision_text,
    fix_text,
    place_text,
    status_text,
)
from bim_gusset.results import Item, Notice, Results, SourceFile, Status

COLOURS: dict[Status, str] = {status: look.colour.lstrip("#").upper() for status, look in LOOKS.items()}
"""Those of the report, as RRGGBB."""
CHANGED = CHANGE_COLOUR.lstrip("#").upper()

NOTHING_FOUND = "No connection to check was found."

_NO_DATE = datetime(1980, 1, 1, tzinfo=UTC)


def tally(results: Results) -> str:
    """The outcome in one line."""
    counts = ", ".join(f"{count} {status}" for status, count in results.counts().items() if count)
    gaps = sum(notice.gap for notice in results.notices)
    text = f"{counts}." if counts else NOTHING_FOUND
    if settled := sum(item.is_settled for item in results.items):
        text += f" {settled} settled by a decision."
    return f"{text} The audit is incomplete: the report names {counted(gaps, 'gap')}." if gaps else text


def headline(item: Item) -> str:
    """Such as `D1 (K1, HEA180): fail, 1.81`."""
    what = ", ".join(filter(None, (item.kind, item.profile)))
    found = ", ".join(filter(None, (status_text(item), utilisation_text(item.utilisation))))
    return f"{item.label} ({what}): {found}"


def account(item: Item) -> str:
    """What was found and what would help, a sentence or two to a line."""
    lines = [item.reason, conditions_text(item), decision_text(item)]
    if item.utilisation is not None:
        governing = ", ".join(filter(None, (check_title(item, item.governing_check), item.governing_case)))
        lines.append(f"Utilisation {utilisation_text(item.utilisation)}" + (f" ({governing})." if governing else "."))
    lines += [*map(fix_text, item.fixes), item.fix_note]
    lines += [f"Warning: {warning}" for warning in item.warnings]
    lines.append(place_text(item) and f"Place: {place_text(item)}.")
    lines.append(item.method and f"Method: {item.method}.")
    return "\n".join(filter(None, lines))


def notice_account(notice: Notice, most: int = 50) -> str:
    """A notice with the first of its names."""
    rest = len(notice.names) - most
    return "\n".join((notice.text, *notice.names[:most], *([f"... and {rest} more."] if rest > 0 else [])))


def export_time(source: SourceFile | None) -> datetime:
    """When the model was exported, by its IFC header. Unlike the clock, this is the same on every run."""
    try:
        stated = datetime.fromisoformat(source.exported) if source and source.exported else _NO_DATE
        return max(stated.replace(tzinfo=stated.tzinfo or UTC, microsecond=0).astimezone(UTC), _NO_DATE)
    except (ValueError, OverflowError):
        return _NO_DATE
