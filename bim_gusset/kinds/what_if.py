"""An item as a typed case, and that case with other values."""

from collections.abc import Callable, Iterator, Mapping
from copy import deepcopy
from functools import lru_cache, partial
from typing import Any, NamedTuple

import tomli_w

from bim_gusset.common.text import suggestion
from bim_gusset.common.text_safety import printable
from bim_gusset.errors import InputError
from bim_gusset.formats import Context
from bim_gusset.kinds.common.demand import doubts_of_sign
from bim_gusset.kinds.common.knobs import Outcome
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.kinds.idle_settings import changed_keys, idle_in_case
from bim_gusset.loads.sources import ForceSource
from bim_gusset.results import Item
from bim_gusset.settings import Settings

_WORKED_IN = ("steel.", "bolts.default_class", "bolts.bolt_class", "standard_detail.")
"""Settings whose values a case states with its parts."""
_OF_THIS_MACHINE = ("shell.program", "shell.cache", "shell.decks", "shell.jobs")


class Typed:
    """Gives an item's case when it is asked for. It is no part of the item's value."""

    def __init__(self, make: Callable[[], dict[str, Any] | None], settings: Settings) -> None:
        self.make, self.settings = make, settings

    def __eq__(self, other: object) -> bool:
        return other is None or isinstance(other, Typed)

    def __hash__(self) -> int:
        return 0

    def __reduce__(self) -> tuple[Any, ...]:
        # The model behind it must not travel with the item.
        return Typed, (partial(deepcopy, self.make()), self.settings)


class _Told(NamedTuple):
    """What a case takes from its item. To keep the item itself would keep it twice."""

    label: str
    outcome: Outcome
    withheld: tuple[str, ...]
    doubts: tuple[str, ...]
    shell_informs: bool


def typed(subject: Subject, item: Item, forces: ForceSource, context: Context) -> Typed:
    """The case of a measured item."""
    is_withheld = item.status == "not_checked" and item.utilisation is not None and not item.missing
    informs = item.figures.get("shell_analysis") == "informs"
    told = _Told(item.label, Outcome.of(item), (item.reason,) * is_withheld, item.doubts, informs)
    return Typed(partial(_case_of, subject, told, forces, context), _with_mappings(context.settings.mappings))


@lru_cache(maxsize=1)
def _with_mappings(mappings: tuple[str, ...]) -> Settings:
    return Settings(mappings=mappings)


def _case_of(subject: Subject, item: _Told, forces: ForceSource, context: Context) -> dict[str, Any] | None:
    if (case := subject.as_case()) is None:
        return None
    case = {"version": 1, "kind": case["kind"], "name": item.label} | case
    settings = getattr(subject, "settings", context.settings)
    idle = idle_in_case(settings, case["kind"])
    for key in changed_keys(settings):
        if key not in idle and not key.startswith((*_WORKED_IN, *_OF_THIS_MACHINE)):
            table, name = key.split(".")
            value = getattr(settings, table).model_dump(mode="json", exclude_none=True).get(name)
            case.setdefault(table, {}).setdefault(name, value)
    doubts = list(item.withheld)
    of_forces = (*subject.loading(forces).doubts, *doubts_of_sign(item.outcome, subject, forces))
    for doubt in (*case.get("doubts", ()), *item.doubts, *of_forces):
        if doubt not in " ".join(doubts):
            doubts.append(doubt)
    if item.shell_informs:
        # What kept it from deciding, such as the drawn outline of a gusset, may be in no typed number.
        case.get("shell", {}).pop("decides", None)
    more = {"faults": list(subject.as_drawn.faults), "doubts": doubts}
    return case | {key: value for key, value in (more | {"loads": subject.case_loads(forces)}).items() if value}


def case_text(item: Item) -> str:
    """Its case file. Raises InputError."""
    case, settings = case_of(item)
    lines = [f"{item.label} as measured. Change a value, and check it again with `bim-gusset calc`."]
    lines += ["Give it the same --settings, for their mapping files."] * bool(settings.mappings)
    return "".join(f"# {printable(line)}\n" for line in lines) + tomli_w.dumps(case)


def case_of(item: Item) -> tuple[dict[str, Any], Settings]:
    """The content of its case file, and the settings under which it gives the item again. Raises InputError."""
    if not isinstance(item.typed, Typed):
        remedy = "Take the item from audit(), or print its case with `bim-gusset case`"
        raise InputError(f"A results file does not hold all the numbers of {item.label}", remedy)
    if (case := item.typed.make()) is None:
        raise InputError(f"{item.label} has no numbers to type", item.reason)
    return case, item.typed.settings


def with_changes(case: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """A copy of the case with other values.

    A key is a dotted path such as `end_A.t1_mm` or `loads.0.N_kN`. A step may leave out an ending or a number:
    `end.t1_mm` is for both ends. A name alone is set wherever the case has it.
    """
    changed = deepcopy(dict(case))
    for key, value in _flat(changes):
        *path, name = key.split(".")
        if path:
            tables = list(_at(changed, path, key))
        else:
            tables = [changed] if name in changed else [table for table in _tables(changed) if name in table]
        for table in tables or [changed]:
            table[name] = value
    return changed


def _flat(changes: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    for key, value in changes.items():
        if isinstance(value, Mapping):
            yield from ((f"{key}.{inner}", each) for inner, each in _flat(value))
        else:
            yield key, value


def _at(node: Any, path: list[str], key: str) -> Iterator[dict[str, Any]]:
    if isinstance(node, list):
        numbered = bool(path) and path[0].isdecimal()
        if numbered and int(path[0]) >= len(node):
            raise InputError(f"The case has no {key}", f"Count from 0 to {len(node) - 1}")
        for entry in [node[int(path[0])]] if numbered else node:
            yield from _at(entry, path[numbered:], key)
    elif not isinstance(node, dict):
        raise InputError(f"The case has no table for {key}", "Change the whole value")
    elif not path:
        yield node
    else:
        tables = [name for name, inner in node.items() if isinstance(inner, dict | list)]
        names = [name for name in tables if name == path[0] or name.startswith(f"{path[0]}_")]
        if not names and len(path) > 1:
            raise InputError(f"The case has no table {path[0]}", suggestion(path[0], tables))
        for name in names or path:
            yield from _at(node.setdefault(name, {}), path[1:], key)


def _tables(node: Any) -> Iterator[dict[str, Any]]:
    if isinstance(node, dict):
        yield node
    if isinstance(node, dict | list):
        for inner in node.values() if isinstance(node, dict) else node:
            yield from _tables(inner)
