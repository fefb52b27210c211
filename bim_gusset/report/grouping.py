"""The order of items in a report, and equal items: the same detail with the same standing, whatever its forces."""

from collections.abc import Hashable, Mapping, Sequence
from functools import lru_cache
from operator import attrgetter

from bim_gusset.report.causes import causes_of, without_ids
from bim_gusset.report.typeset import quantity
from bim_gusset.results import RESISTANCES, Item, Results

_MAIN_NUMBERS = attrgetter(*RESISTANCES, "L_sys_mm")
_INPUT = attrgetter("symbol", "value", "origin")


def open_first(results: Results) -> list[Item]:
    """Worst first, as they come, but what a decision has settled follows all that is still open.

    Items that were not checked and have no number to go by stand by cause, first those that the user can mend.
    """
    items = list(results.items)
    causes = causes_of(items, results.missing)
    ranks = {position: rank for rank, cause in enumerate(causes, 1) for position in cause.positions}
    slots = [at for at, item in enumerate(items) if item.standing == "not_checked" and item.utilisation is None]
    for slot, position in zip(slots, sorted(slots, key=lambda at: ranks.get(at, 0)), strict=True):
        items[slot] = results.items[position]
    settled = [item for item in items if item.is_settled and item.status != "pass"]
    others = [item for item in items if not item.is_settled or item.status == "pass"]
    first = next((position for position, item in enumerate(others) if item.status == "pass"), len(others))
    return [*others[:first], *settled, *others[first:]]


def equal_groups(items: Sequence[Item]) -> list[list[int]]:
    """The positions of equal items. Order is kept, so the first of each group is its worst."""
    rough = _grouped({position: tuple(map(quantity, _MAIN_NUMBERS(item))) for position, item in enumerate(items)})
    # Most items are told apart by these few numbers already.
    return sorted(
        group
        for some in rough
        for group in ([some] if len(some) == 1 else _grouped({at: _likeness(items[at]) for at in some}))
    )


def _grouped(keys: Mapping[int, Hashable]) -> list[list[int]]:
    groups: dict[Hashable, list[int]] = {}
    for position, key in keys.items():
        groups.setdefault(key, []).append(position)
    return list(groups.values())


def _likeness(item: Item) -> Hashable:
    """Numbers count as far as they are shown, since measuring leaves noise in the last digits."""
    # The reason for a failure names a load case; the faults of detailing stand in their check's note as well.
    faults = [check.note for check in item.checks if check.name == "detailing"]
    texts = (*(faults if item.status == "fail" else [item.reason]), *item.warnings)
    return (
        (item.kind, item.status, item.standing, item.profile, item.grade, item.method, item.not_covered),
        tuple(map(without_ids, texts)),
        _as_shown(tuple(map(_INPUT, item.inputs))),
        tuple([(key, quantity(value, 5)) for key, value in item.dimensions.items()]),
        tuple([quantity(value, 5) for end in item.ends for value in (end.L1_mm, end.Ls_mm, end.t1_mm, end.a_mm)]),
        tuple([limit.text for limit in item.limits if not limit.met]),
        tuple([check.name for check in item.checks]),
    )


@lru_cache(maxsize=1024)
def _as_shown(inputs: tuple[tuple[str, float | str, str], ...]) -> Hashable:
    return tuple([(symbol, quantity(value, 5), origin) for symbol, value, origin in inputs])
