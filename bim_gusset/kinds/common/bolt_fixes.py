"""Stronger and larger bolts in the same places."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

from bim_gusset.catalogue import Lookup
from bim_gusset.kinds.common.knobs import Knob, with_end
from bim_gusset.model.materials import BoltClass, BoltSize

_LARGER_SIZES = 2
"""Beyond these, heads and washers no longer fit a usual pattern."""


def bolt_knobs(
    size: BoltSize, bolt_class: BoltClass | None, change: Callable[..., Any], lookup: Lookup, place: str = ""
) -> Iterator[Knob]:
    """`change(detail, size=...)` and `change(detail, bolt_class=...)` give the detail with other bolts."""
    if bolt_class is None:
        return
    stock, prefix = lookup.table("stock")["stock"], f"{place.replace(' ', '_')}_" if place else ""
    classes = filter(None, map(lookup.bolt_class, stock["bolt_classes"]))
    stronger = {each.fub: each for each in classes if each.fub > bolt_class.fub}
    yield Knob(
        "bolt class",
        f"{prefix}bolt_fub_MPa",
        sorted(stronger),
        partial(_changed_to, change, "bolt_class", stronger),
        lambda fub: f"use bolts of class {stronger[fub].name} instead of {bolt_class.name}",
        place,
    )
    sizes = filter(None, (lookup.bolt_size(float(d)) for d in stock["bolts_mm"]))
    by_diameter = {each.d: each for each in sizes if each.d > size.d + 0.1}
    larger = {d: by_diameter[d] for d in sorted(by_diameter)[:_LARGER_SIZES]}
    yield Knob(
        "bolt size",
        f"{prefix}bolt_d_mm",
        list(larger),
        partial(_changed_to, change, "size", larger),
        lambda d: f"use {larger[d].name} bolts instead of {size.name}",
        place,
        may_misfit=True,
    )


def lap_bolt_knobs(detail: Any, index: int, lookup: Lookup) -> Iterator[Knob]:
    """For the `bolts` of one of a member's two `ends`."""
    if group := getattr(detail.ends[index], "bolts", None):
        change = partial(_with_lap_bolts, index)
        yield from bolt_knobs(group.size, group.bolt_class, change, lookup, f"end {'AB'[index]}")


def _changed_to(change: Callable[..., Any], field: str, choices: Mapping[float, Any], detail: Any, level: float) -> Any:
    return change(detail, **{field: choices[level]})


def _with_lap_bolts(index: int, detail: Any, **fields: Any) -> Any:
    group = detail.ends[index].bolts
    hole = {"d0": max(fields["size"].d0, group.d0)} if "size" in fields else {}
    return with_end(detail, index, bolts=group.model_copy(update=fields | hole))
