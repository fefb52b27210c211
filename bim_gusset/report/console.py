"""An audit on the terminal: the worst items, why, and what was left out."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain
from pathlib import Path

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from bim_gusset.common.text_safety import printable
from bim_gusset.report.causes import causes_of
from bim_gusset.report.governing import comparison, deciding_check, resistances
from bim_gusset.report.grouping import equal_groups, open_first
from bim_gusset.report.numbers import figure, utilisation_text
from bim_gusset.report.terms import conditions_text, counted, decision_text, fix_text, place_text, status_text
from bim_gusset.report.typeset import as_ascii
from bim_gusset.report.verdict import forces_text
from bim_gusset.results import STATUSES, Item, Results, Status

STYLES: dict[Status, str] = {
    "fail": "bold red",
    "out_of_range": "yellow",
    "not_checked": "magenta",
    "no_forces": "cyan",
    "pass": "green",
}
_MOST_ROWS, _MOST_OF_A_KIND, _MOST_REASONS, _MOST_NAMES, _LONG_NAME = 25, 5, 8, 6, 50
_Remark = tuple[Status, str, tuple[str, ...]]
"""A status, what is said of it, and the advice."""


def new_console(stderr: bool = False) -> Console:
    """A console that reads nothing into text: names from a model may hold brackets and colons."""
    console = Console(stderr=stderr, markup=False, emoji=False, highlight=False)
    if not console.is_terminal:
        console.width = 140
    return console


def say(console: Console, text: str, style: str = "", indent: int = 0) -> None:
    """Print a paragraph."""
    line = Text(printable(text), style=style)
    console.print(Padding.indent(line, indent) if indent else line, soft_wrap=not indent)


def print_results(console: Console, results: Results, written: Sequence[Path], show_all: bool = False) -> None:
    """The whole account of one audit."""
    name = results.model.name if results.model else "Results"
    say(console, f"{name}: {results.part_count} parts, {len(results.items)} items", "bold")
    items = open_first(results)
    lines = _lines(items, show_all)
    if lines:
        console.print(_table(lines))
    if unlisted := len(items) - sum(map(len, lines)):
        say(console, f"... and {counted(unlisted, 'more item')}; --all lists them. All items, by kind:", "dim")
        console.print(_by_kind(items))
    _print_reasons(console, items, results, show_all)
    for item in chain.from_iterable(lines):
        if peak := item.figures.get("nonlinear_N_ult_kN", item.figures.get("nonlinear_analysis")):
            found = f"a peak of {figure(peak)} kN" if isinstance(peak, float) else peak
            say(console, f"{item.label}: the nonlinear analysis gives {found}, for information.")
    for notice in results.notices:
        names = f" {_some(notice.names)}" if notice.names else ""
        say(
            console,
            f"{'Incomplete' if notice.gap else 'Note'}: {notice.text}{names}",
            "yellow" if notice.gap else "dim",
        )
    counts = [Text(f"{count} {status}", STYLES[status]) for status, count in results.counts().items() if count]
    console.print(
        Text("Result: ", "bold") + (Text(", ").join(counts) if counts else "no connection to check was found")
    )
    if text := forces_text(results):
        say(console, text)
    if results.ledger and results.ledger.member_ends:
        say(console, results.ledger.sentence)
    if settled := sum(item.is_settled for item in results.items):
        still_open = sum(item.standing not in ("pass", "condition") for item in results.items)
        say(console, f"{counted(settled, 'item')} settled by a decision; {still_open} still open.")
    if results.missing:
        say(console, "Missing. `bim-gusset init --for MODEL` writes the files to fill in.", "bold")
    for missing in results.missing:
        say(console, f"{missing.what}, for {counted(missing.items, 'item')}. {missing.how}", indent=2)
    if written:
        say(console, f"Written to {written[0].parent}: {', '.join(path.name for path in written)}")
    console.print()


def _lines(items: Sequence[Item], show_all: bool) -> list[list[Item]]:
    """Groups of equal items, each with its worst first."""
    if show_all:
        return [[item] for item in items]
    lines = [[items[position] for position in group] for group in equal_groups(items)]
    if len(lines) <= _MOST_ROWS:
        return lines
    chosen, seen = [], Counter[tuple[str, str]]()
    for line in lines:
        # A line without a number says less than its cause does below. Only failures may crowd out other kinds.
        if (item := line[0]).status != "not_checked" or item.utilisation is not None or resistances(item):
            seen[item.kind, item.standing] += 1
            if item.standing == "fail" or seen[item.kind, item.standing] <= _MOST_OF_A_KIND:
                chosen.append(line)
    return chosen[:_MOST_ROWS]


def _table(lines: Sequence[Sequence[Item]]) -> Table:
    rows = [_cells(line) for line in lines]
    titles = [title for title in rows[0] if any(row[title] for row in rows)]
    table = _plain_table()
    table.add_column("Status", overflow="fold")
    for title in titles:
        is_number = title in ("Util.", "Effect / resistance")
        table.add_column(title, justify="right" if is_number else "left", no_wrap=title == "Util.", overflow="fold")
    for (item, *_), row in zip(lines, rows, strict=True):
        table.add_row(Text(status_text(item), STYLES[item.status]), *(Text(printable(row[each])) for each in titles))
    return table


def _cells(line: Sequence[Item]) -> dict[str, str]:
    item, marks = line[0], list(dict.fromkeys(each.label for each in line))[:4]
    check = deciding_check(item)
    governing = [item.governing_check, *((check.name, item.governing_case) if check else ())]
    return {
        "Util.": utilisation_text(item.utilisation),
        "Item": ", ".join(marks) + f" +{len(line) - len(marks)} equal" * (len(line) > len(marks)),
        "Place": place_text(item),
        "Kind": item.kind,
        "Profile": item.profile,
        "Effect / resistance": as_ascii(comparison(check, brief=True)).replace("\xa0", " "),
        "Resistances": "" if check else as_ascii("\n".join(resistances(item))).replace("\xa0", " "),
        "Governed by": ", ".join(dict.fromkeys(filter(None, governing)))
        + " (unconfirmed)" * bool(check and check.unconfirmed),
    }


def _by_kind(items: Sequence[Item]) -> Table:
    counts = Counter((item.kind, item.status) for item in items)
    statuses = [status for status in STATUSES if any(key[1] == status for key in counts)]
    table = _plain_table()
    table.add_column("Kind")
    for status in statuses:
        table.add_column(status, justify="right", style=STYLES[status])
    for kind in dict.fromkeys(kind for kind, _ in counts):
        table.add_row(kind, *(str(counts[kind, status] or "") for status in statuses))
    return table


def _plain_table() -> Table:
    return Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True, show_edge=False)


def _print_reasons(console: Console, items: Sequence[Item], results: Results, show_all: bool) -> None:
    """Failures, causes, conditions and decisions. Each has its own limit, so that none crowds out the next."""
    failures, undecided, conditions, decisions = (defaultdict[_Remark, list[str]](list) for _ in range(4))
    # What is missing is asked for once, at the end, and is no cause.
    for cause in causes_of(items, results.missing):
        for item in map(items.__getitem__, cause.positions):
            advice = _advice(item, show_all) if show_all or len(cause.positions) <= 3 else ()
            undecided[item.status, item.reason if show_all else cause.text, advice].append(item.label)
    for item in items:
        if item.standing == "fail":
            failures[item.status, item.reason, _advice(item, show_all)].append(item.label)
        if item.status == "pass" and item.conditions:
            conditions[item.status, conditions_text(item), ()].append(item.label)
        if item.decision:
            decisions[item.status, decision_text(item), ()].append(item.label)
    if items:
        console.print()
    for noun, remarks in ("reason", failures), ("cause", undecided), ("condition", conditions), ("decision", decisions):
        for (status, text, advice), labels in list(remarks.items())[: None if show_all else _MOST_REASONS]:
            names = _some(labels) + f" ({len(labels)} items)" * (len(labels) > min(len(set(labels)), _MOST_NAMES))
            console.print(Text(printable(f"{names}: "), STYLES[status]) + Text(printable(text)))
            for line in advice:
                say(console, line, indent=2)
        if (more := len(remarks) - _MOST_REASONS) > 0 and not show_all:
            say(console, f"... and {counted(more, f'more {noun}')}; --all lists them.", "dim")


def _advice(item: Item, show_all: bool) -> tuple[str, ...]:
    return tuple([fix_text(fix) for fix in item.fixes[: None if show_all else 2]] or filter(None, [item.fix_note]))


def _some(names: Sequence[str]) -> str:
    distinct = list(dict.fromkeys(names))
    most = 2 if any(len(name) > _LONG_NAME for name in distinct[:_MOST_NAMES]) else _MOST_NAMES
    more = len(distinct) - most
    return ", ".join(distinct[:most]) + (f" and {more} more" if more > 0 else "")
