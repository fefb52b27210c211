"""What the workbook's tables hold."""

from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

from bim_gusset.report.changes import Change
from bim_gusset.report.differences import differences_text
from bim_gusset.report.terms import decision_text, place_text
from bim_gusset.results import Item
from bim_gusset.results.diff import Change as ItemChange

Value = float | str | None
Style = Literal["plain", "status", "utilisation", "share", "count", "tenths"]

_FIELDS: tuple[tuple[str, str, Style], ...] = (
    ("Kind", "kind", "plain"),
    ("Profile", "profile", "plain"),
    ("Grade", "grade", "plain"),
    ("Governing check", "governing_check", "plain"),
    ("Governing case", "governing_case", "plain"),
    ("N_Ed\nkN", "N_Ed_kN", "tenths"),
    ("N_b,Rd\nkN", "N_b_Rd_kN", "tenths"),
    ("Ordinary N_b,Rd\nkN", "N_b_Rd_ordinary_kN", "tenths"),
    ("Share of\nordinary", "resistance_ratio", "share"),
    ("N_t,Rd\nkN", "N_t_Rd_kN", "tenths"),
    ("V_Rd\nkN", "V_Rd_kN", "tenths"),
    ("M_j,Rd hogging\nkNm", "M_j_Rd_hogging_kNm", "tenths"),
    ("M_j,Rd sagging\nkNm", "M_j_Rd_sagging_kNm", "tenths"),
    ("N_j,t,Rd\nkN", "N_j_t_Rd_kN", "tenths"),
    ("N_j,c,Rd\nkN", "N_j_c_Rd_kN", "tenths"),
    ("S_j,ini\nkNm/rad", "S_j_ini_kNm_per_rad", "count"),
    ("Reason", "reason", "plain"),
)
_END_FIELDS = ("L1_mm", "Ls_mm", "t1_mm", "a_mm")


class Column(NamedTuple):
    """A title and a value for each row."""

    title: str
    values: Sequence[Value]
    style: Style = "plain"


def schedule(items: Sequence[Item]) -> Iterator[Column]:
    """One row for each item, with what is needed to judge it and to find it."""

    def column(title: str, value_of: Callable[[Item], Value], style: Style = "plain") -> Column:
        return Column(title, [value_of(item) for item in items], style)

    yield from _identity(range(1, len(items) + 1), items)
    yield column("Conditions", lambda item: " ".join(item.conditions))
    yield column("Decision", decision_text)
    for title, field, style in _FIELDS:
        yield Column(title, [getattr(item, field) for item in items], style)
    yield column("First fix", lambda item: item.fixes[0].text if item.fixes else item.fix_note)
    yield column("Warnings", lambda item: " ".join(item.warnings))
    yield column("Not covered", lambda item: " ".join(item.not_covered))
    yield column("Method", lambda item: item.method)
    for axis, name in enumerate("xyz"):
        yield Column(f"{name}\nmm", [item.location_mm[axis] if item.location_mm else None for item in items], "count")
    yield column("GlobalIds", lambda item: " ".join(item.global_ids))


def fixes(items: Sequence[Item]) -> Iterator[Column]:
    """One row for each proposal. Those of one item are alternatives."""
    rows = [(number, item, *fix) for number, item in enumerate(items, 1) for fix in enumerate(item.fixes, 1)]
    yield from _identity([row[0] for row in rows], [row[1] for row in rows])
    yield Column("Option", [row[2] for row in rows], "count")
    yield Column("Utilisation\nafter", [row[3].utilisation for row in rows], "utilisation")
    yield Column("Change", [row[3].text for row in rows])
    yield Column("GlobalIds to change", [" ".join(row[3].part_ids) for row in rows])


def changes(listed: Sequence[Change]) -> Iterator[Column]:
    """One row for each instruction to the shop."""
    yield Column("Part", [change.marks for change in listed])
    yield Column("Pieces", [len(change.keys) or None for change in listed], "count")
    yield Column("Change", [change.text for change in listed])
    yield Column("For items", [change.labels for change in listed])
    yield Column("Place", ["; ".join(dict.fromkeys(filter(None, map(place_text, each.items)))) for each in listed])
    yield Column("GlobalIds", [" ".join(change.global_ids) for change in listed])


def revision(found: Sequence[ItemChange]) -> Iterator[Column]:
    """One row for each item that differs between two audits."""
    states = [change.new or change.old for change in found]
    yield Column("Change", [change.category.replace("_", " ") for change in found])
    yield Column("Worse", ["weaker" if each.weaker else "yes" if each.is_worse else "" for each in found])
    for title, field in (("Item", "label"), ("Assembly",) * 2, ("Storey",) * 2, ("Grid",) * 2, ("Kind",) * 2):
        yield Column(title, [getattr(state, field.lower()) for state in states])
    for when, side in (("before", [each.old for each in found]), ("now", [each.new for each in found])):
        yield Column(f"Status\n{when}", [state.status if state else None for state in side], "status")
        yield Column(f"Utilisation\n{when}", [state.utilisation if state else None for state in side], "utilisation")
    yield Column("Differences", [differences_text(change) for change in found])
    yield Column("Reason now", [change.new.reason if change.new else "" for change in found])
    yield Column("GlobalIds", [" ".join(state.global_ids) if state else "" for state in states])


def measures(items: Sequence[Item]) -> Iterator[Column]:
    """One row for each item: its dimensions and further results, under the names of the results file."""
    yield from _identity(range(1, len(items) + 1), items)
    yield Column("Kind", [item.kind for item in items])
    yield Column("L_sys_mm", [item.L_sys_mm for item in items], "tenths")
    for end in range(max((len(item.ends) for item in items), default=0)):
        for field in _END_FIELDS:
            values = [getattr(item.ends[end], field) if end < len(item.ends) else None for item in items]
            yield Column(f"End{end + 1}\n{field}", values, "tenths")
    for tables in ([item.dimensions for item in items], [item.figures for item in items]):
        for name in dict.fromkeys(name for table in tables for name in table):
            style: Style = "tenths" if name.endswith(("_mm", "_kN", "_kNm", "_MPa", "_deg")) else "plain"
            yield Column(name, [table.get(name) for table in tables], style)


def _identity(numbers: Sequence[int], items: Sequence[Item]) -> Iterator[Column]:
    yield Column("No.", numbers, "count")
    yield Column("Item", [item.label for item in items])
    for title in ("Assembly", "Storey", "Grid"):
        yield Column(title, [getattr(item, title.lower()) for item in items])
    yield Column("Status", [item.status for item in items], "status")
    yield Column("Utilisation", [item.utilisation for item in items], "utilisation")
