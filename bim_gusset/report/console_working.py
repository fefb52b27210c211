"""One item's whole calculation on the terminal."""

from rich.console import Console
from rich.table import Table
from rich.text import Text

from bim_gusset.common.text_safety import printable
from bim_gusset.report.console import STYLES, say
from bim_gusset.report.numbers import figure, utilisation_text
from bim_gusset.report.terms import conditions_text, fix_text
from bim_gusset.results import Check, Item

BASES = {"eurocode": "Eurocode", "paper": "published method, not Eurocode", "own": "bim_gusset's own rule"}


def print_working(console: Console, item: Item) -> None:
    """Inputs, steps, limits and verdict."""
    say(console, ", ".join(filter(None, (item.name, item.kind, item.profile, item.grade))), "bold")
    say(console, item.method)
    say(console, "\nInputs", "bold")
    table = Table(box=None, show_header=False)
    for given in item.inputs:
        cells = (given.symbol, f"{figure(given.value, 5)} {given.unit}", given.origin, given.meaning)
        table.add_row(*(Text(printable(cell)) for cell in cells))
    console.print(table)
    for check in item.checks:
        _print_check(console, check)
    states = [("met" if limit.met else "MISSED" if limit.hard else "warning", limit.text) for limit in item.limits]
    for title, lines in (
        ("Limits", [f"{state:8}{text}" for state, text in states]),
        ("Warnings", item.warnings),
        ("Not covered", item.not_covered),
        ("Fixes", [fix_text(fix) for fix in item.fixes] or list(filter(None, [item.fix_note]))),
    ):
        if lines:
            say(console, f"\n{title}", "bold")
        for line in lines:
            say(console, line, indent=2)
    verdict = f"\nResult: {item.status}"
    if item.utilisation is not None:
        verdict += f", utilisation {utilisation_text(item.utilisation)} ({item.governing_check}, {item.governing_case})"
    say(console, verdict, STYLES[item.status])
    if item.reason:
        say(console, item.reason)
    if item.conditions:
        say(console, conditions_text(item))


def _print_check(console: Console, check: Check) -> None:
    say(console, f"\n{check.title}{' (for information)' if check.informative else ''}", "bold")
    say(
        console,
        f"{check.source}; {BASES[check.basis]}{'; no published value confirms it' * check.unconfirmed}",
        "dim",
        2,
    )
    for step in check.steps:
        sides = filter(None, (step.symbol, step.formula, step.numbers, f"{figure(step.value)} {step.unit}".strip()))
        say(console, " = ".join(dict.fromkeys(sides)) + (f"   [{step.source}]" if step.source else ""), indent=2)
    if check.note:
        say(console, check.note, indent=2)
    if check.utilisation is not None:
        ratio = ""
        if check.effect is not None and check.resistance is not None:
            ratio = f" ({figure(check.effect)} against {figure(check.resistance)} {check.unit})".replace(" )", ")")
        say(console, f"utilisation {utilisation_text(check.utilisation)}{ratio} in case {check.case}", "bold", 2)
