"""Which sheets a workbook has."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from bim_gusset.report.changes import change_list
from bim_gusset.report.differences import result_text
from bim_gusset.report.terms import LOOKS, counted
from bim_gusset.results import Results, SourceFile
from bim_gusset.results.diff import Diff

from ..presenting import export_time, tally
from . import columns
from .columns import Column

_NAMES_TO_A_ROW = 20
_MOST_MEASURED = 5000
"""Items. The sheet of measures has half of all cells, so a larger model goes without."""


class Contents(NamedTuple):
    """Plain values, so that any core can lay them out."""

    created: datetime
    title: str
    summary: list[tuple[str, str]]
    tables: dict[str, list[Column]]

    def workbook(self) -> bytes:
        from .workbook import laid_out

        return laid_out(*self)


def of_revision(diff: Diff) -> Contents:
    """The revision sheet."""
    files = (("Before", diff.old_model), ("Now", diff.new_model))
    rows = [(name, f"{file.name}, exported {file.exported or 'at an unknown time'}") for name, file in files if file]
    rows += [("Result", result_text(diff)), *(("Note", note) for note in diff.notes)]
    rows += [("New gap", gap.text) for gap in diff.new_gaps]
    return Contents(export_time(diff.new_model), "Revision", rows, {"Changes": list(columns.revision(diff.changes))})


def of_audit(source: SourceFile, results: Results) -> Contents:
    """The schedule."""
    tables = {"Schedule": list(columns.schedule(results.items))}
    if changes := change_list(results):
        tables["Changes"] = list(columns.changes(changes))
    if any(item.fixes for item in results.items):
        tables["Fixes"] = list(columns.fixes(results.items))
    if 0 < len(results.items) <= _MOST_MEASURED:
        tables["Measures"] = list(columns.measures(results.items))
    return Contents(export_time(source), "Connection audit", list(_summary(results)), tables)


def _summary(results: Results) -> Iterator[tuple[str, str]]:
    yield "Result", tally(results)
    for status, count in results.counts().items():
        if count:
            yield status, f"{counted(count, 'item')}. {LOOKS[status].meaning}"
    yield "", ""
    for name, file in (("Model", results.model), *(("Forces", file) for file in results.force_files)):
        if file:
            yield name, f"{file.name} ({file.format}, SHA-256 {file.sha256[:16]}…)"
    yield "Parts", f"{results.part_count} read"
    yield "Program", f"bim-gusset {results.program_version}"
    yield "", ""
    for notice in results.notices:
        yield "Incomplete" if notice.gap else "Note", notice.text
        for start in range(0, len(notice.names), _NAMES_TO_A_ROW):
            yield "", ", ".join(notice.names[start : start + _NAMES_TO_A_ROW])
    if len(results.items) > _MOST_MEASURED:
        yield "Note", f"With more than {_MOST_MEASURED} items, the measures are only in the results file."
    for assumption in results.assumptions:
        yield "Assumption", assumption
