"""The file in which a hook finds the verdict for each part. Its format is in docs/tekla.md."""

from collections.abc import Iterable, Iterator, Sequence

from bim_gusset.common.text_safety import printable
from bim_gusset.model import Model
from bim_gusset.report.changes import change_list
from bim_gusset.report.numbers import utilisation_text
from bim_gusset.report.terms import conditions_text, counted, decision_text, fix_text
from bim_gusset.results import STATUSES, Item, Results

from .global_ids import guid_of, is_global_id
from .presenting import CHANGED, COLOURS, tally

VERSION = 1
ATTRIBUTES = {
    "BIMGUSSET_STATUS": "Status",
    "BIMGUSSET_UTIL": "Utilisation",
    "BIMGUSSET_CHECK": "Governing check and case",
    "BIMGUSSET_REASON": "Reason",
    "BIMGUSSET_FIX": "First fix",
    "BIMGUSSET_DATE": "Audited on",
}
"""Names and labels. All are text, since an empty number shows as 0, which reads as a pass. The hook adds the date."""


def values_by_part(results: Results, longest: int) -> dict[str, list[str]]:
    """For each GlobalId, all attributes but the date. A part in several items gets those of the worst.

    One that is in none, but that a fix changes, has the status `change`.
    """
    values: dict[str, list[str]] = {}
    for item in sorted(results.items, key=lambda item: (STATUSES.index(item.status), -(item.utilisation or 0.0))):
        texts = [_shortened(text, longest) for text in _values(item)]
        for global_id in filter(is_global_id, item.global_ids):
            values.setdefault(global_id, texts)
    for change in change_list(results):
        texts = [_shortened(text, longest) for text in ("change", "", "", f"For {change.labels}.", change.text)]
        for global_id in filter(is_global_id, change.global_ids):
            values.setdefault(global_id, texts)
    return values


def _values(item: Item) -> tuple[str, ...]:
    governing = ", ".join(filter(None, (item.governing_check, item.governing_case))) if item.governing_check else ""
    fix = fix_text(item.fixes[0]) if item.fixes else item.fix_note
    reason = " ".join(filter(None, (decision_text(item), item.reason, conditions_text(item))))
    return item.status, utilisation_text(item.utilisation), governing, reason, fix


def _shortened(text: str, longest: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= longest else f"{text[: longest - 3]}..."


def answer_file(model: Model, results: Results, longest: int) -> bytes:
    """Lines of tab-separated fields, which C# 5 and IronPython read without a library."""
    return table(_rows(model, results, longest)).encode("utf-8")


def _rows(model: Model, results: Results, longest: int) -> Iterator[Sequence[str]]:
    yield "bim-gusset", str(VERSION)
    yield "say", tally(results)
    forces = ", ".join(file.name for file in results.force_files)
    yield (
        "say",
        f"Forces: {forces}." if forces else f"For verdicts, put {model.path.stem}.forces.csv beside the export.",
    )
    if nameless := sum(not any(map(is_global_id, item.global_ids)) for item in results.items):
        yield "say", f"Only the report shows {counted(nameless, 'item')} without a valid GlobalId."
    yield from (("colour", status, colour) for status, colour in (*COLOURS.items(), ("change", CHANGED)))
    yield "attributes", *ATTRIBUTES
    elements = {element.global_id: element for element in model.elements}
    for global_id, values in values_by_part(results, longest).items():
        yield "part", global_id, str(guid_of(global_id)), *values
        if element := elements.get(global_id):
            yield "known_as", global_id, element.tag, next(iter(element.marks), element.name)


def table(rows: Iterable[Sequence[str]]) -> str:
    """No text from the model can start another field or line."""
    return "".join("\t".join(printable(" ".join(cell.split())) for cell in row) + "\r\n" for row in rows)
