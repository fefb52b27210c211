"""The comparison of two revisions, on the terminal."""

from rich.console import Console

from bim_gusset.report.console import say
from bim_gusset.report.differences import differences_text, result_text
from bim_gusset.report.numbers import utilisation_text
from bim_gusset.results.diff import CATEGORIES, Category, Change, Diff, State

_HEADINGS: dict[Category, tuple[str, str]] = {
    "newly_failing": ("Newly failing", "bold red"),
    "lost_verdict": ("Lost their verdict", "bold yellow"),
    "gone": ("Gone: removed, not exported or no longer recognised", "bold yellow"),
    "added": ("Added", "bold"),
    "changed": ("Changed", "bold"),
    "fixed": ("Fixed", "bold green"),
}
_MOST_ITEMS = 20


def print_diff(console: Console, diff: Diff, show_all: bool = False) -> None:
    """The changes by category, then what else differs."""
    for category in CATEGORIES:
        if changes := [change for change in diff.changes if change.category == category]:
            heading, style = _HEADINGS[category]
            say(console, f"{heading} ({len(changes)})", style)
            shown = changes if show_all else changes[:_MOST_ITEMS]
            for change in shown:
                _print_change(console, change)
            if len(shown) < len(changes):
                say(console, f"... and {len(changes) - len(shown)} more; --all lists them.", "dim", indent=2)
            console.print()
    for gap in diff.new_gaps:
        say(console, f"Newly incomplete: {gap.text}", "yellow")
    for note in diff.notes:
        say(console, f"Note: {note}")
    say(console, f"Result: {result_text(diff)}", "bold")


def _print_change(console: Console, change: Change) -> None:
    states = [state for state in (change.old, change.new) if state]
    item = states[-1]
    # Marks repeat, so the place tells equal items apart.
    where = f" at ({', '.join(f'{value / 1000:z.2f}' for value in item.location_mm)}) m" if item.location_mm else ""
    where += "".join(f", {place}" for place in (item.assembly, item.storey, item.grid) if place)
    remarks = (
        ("new item", change.category == "newly_failing" and not change.old),
        ("worse", change.category == "changed" and change.is_worse),
        ("weaker", change.weaker),
        ("matched by its mark alone", change.matched_by == "mark"),
    )
    remark = "".join(f" ({text})" for text, applies in remarks if applies)
    verdicts = " -> ".join(dict.fromkeys(map(_verdict, states)))
    say(console, f"{item.label}, {item.kind}{where}: {verdicts}{remark}", indent=2)
    for line in filter(None, (change.new.reason if change.new else "", differences_text(change))):
        say(console, line, "dim", indent=4)


def _verdict(state: State) -> str:
    return f"{state.status} {utilisation_text(state.utilisation)}".strip()
