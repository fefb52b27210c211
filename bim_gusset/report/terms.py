"""The words, symbols and colours by which the reports name things."""

from typing import NamedTuple

from bim_gusset.report.numbers import utilisation_text
from bim_gusset.results import Basis, Fix, Item, Origin, Status


class Look(NamedTuple):
    """A status is told three ways, so that no reader depends on colour."""

    word: str
    symbol: str
    colour: str
    meaning: str


LOOKS: dict[Status, Look] = {
    "fail": Look("Fail", "✕", "#c0281c", "A resistance is exceeded, or it cannot be built as drawn."),
    "out_of_range": Look("Out of range", "▲", "#a86500", "A limit of the method is missed, so there is no verdict."),
    "not_checked": Look("Not checked", "?", "#7b4fa8", "No method applies, or an input is missing."),
    "no_forces": Look("No forces", "○", "#2b6cb0", "There is a resistance, but no force to compare it with."),
    "pass": Look("Pass", "✓", "#1b7a5a", "Every check that could run passes, and no hard limit is missed."),
}
QUALIFIERS = {
    "conditions": "It passes only if what its sheet states is built, such as a least weld.",
    "settled": "Someone has settled it by other means. Its status stays, and it counts as closed.",
    "lapsed": "It was settled, but has changed or its forces have grown since. It is open again.",
}
UNCONFIRMED = "No published value confirms this rule."
BASES: dict[Basis, str] = {"eurocode": "Eurocode", "paper": "Paper", "own": "Own rule"}
BASIS_MEANINGS: dict[Basis, str] = {
    "eurocode": "A clause of the Eurocode.",
    "paper": "A published method that is not part of the Eurocode.",
    "own": "A rule of this program, in neither the Eurocode nor a paper.",
}
ORIGIN_MEANINGS: dict[Origin, str] = {
    "measured": "Taken from the model's geometry.",
    "read": "Read from the model's data, or from a table by its name.",
    "set": "Given by the settings, or their default.",
    "assumed": "Chosen by the program for want of data: confirm it.",
}
FIGURES = {
    "N_Ed_kN": "axial force in the governing case",
    "N_b_Rd_kN": "buckling resistance",
    "N_b_Rd_ordinary_kN": "of the bare member, node to node",
    "N_t_Rd_kN": "tension resistance",
    "V_Rd_kN": "shear resistance",
    "M_j_Rd_hogging_kNm": "moment resistance",
    "M_j_Rd_sagging_kNm": "moment resistance",
    "N_j_t_Rd_kN": "tension resistance of the joint",
    "N_j_c_Rd_kN": "compression resistance of the joint",
    "S_j_ini_kNm_per_rad": "initial stiffness",
}
"""The main results among the fields of an `Item`."""


def counted(count: int, noun: str) -> str:
    """`1 item` or `2 items`."""
    return f"{count} {noun}{'' if count == 1 else 's'}"


def share(ratio: float | None) -> str:
    """A ratio in per cent."""
    return "" if ratio is None else f"{100 * ratio:.0f}\u202f%"


def description(item: Item) -> str:
    """Kind, profile and grade."""
    return ", ".join(filter(None, (item.kind_label or item.kind, item.profile, item.grade)))


def check_title(item: Item, name: str | None) -> str:
    """What the item's check of this name is called."""
    return next((check.title for check in item.checks if check.name == name), (name or "").replace("_", " "))


def conditions_text(item: Item) -> str:
    """What must hold for its pass; empty if nothing must."""
    return f"Provided that: {' '.join(item.conditions)}" if item.conditions else ""


def decision_text(item: Item) -> str:
    """Who settled it, or why that has lapsed; empty without a decision."""
    if (decision := item.decision) is None:
        return ""
    who = f"{decision.by} on {decision.date}"
    return (
        f"Open again. {decision.reason} It was settled by {who}."
        if decision.lapsed
        else f"Settled by {who}: {decision.note}"
    )


def fix_text(fix: Fix) -> str:
    """A fix with its effect."""
    return f"Fix: {fix.text}" if fix.utilisation is None else f"Fix, to {utilisation_text(fix.utilisation)}: {fix.text}"


def qualifier(item: Item) -> str:
    """The word that must stand beside its status, if any: `settled`, `lapsed` or `conditions`."""
    if item.decision:
        return "lapsed" if item.decision.lapsed else "settled"
    return "conditions" if item.standing == "condition" else ""


def status_text(item: Item) -> str:
    """Its status with what qualifies it, such as `fail (settled)`."""
    return f"{item.status} ({word})" if (word := qualifier(item)) else item.status


def place_text(item: Item) -> str:
    """Its assembly, storey and grid position, as far as the model has them."""
    return ", ".join(filter(None, (item.assembly and f"assembly {item.assembly}", item.storey, item.grid)))
