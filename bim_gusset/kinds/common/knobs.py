"""What can be changed in a detail, in a form that the search needs no knowledge of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from bim_gusset.catalogue import Lookup
from bim_gusset.geometry.parts import Part
from bim_gusset.model.materials import Grade, Steel
from bim_gusset.results import Item, Status


class Outcome(NamedTuple):
    """All that the search needs to know of an item."""

    status: Status
    utilisation: float | None
    governing_check: str | None = None

    @classmethod
    def of(cls, item: Item) -> "Outcome":
        return cls(item.status, item.utilisation, item.governing_check)


@dataclass(frozen=True, eq=False)
class Knob:
    """One dimension of one place, such as the gusset's thickness at end A."""

    family: str
    """Knobs of a family are turned together, and make one proposal."""
    key: str
    """Its name in `Fix.changes`."""
    levels: Sequence[float]
    """The values to try, the smallest change first."""
    apply: Callable[[Any, float], Any]
    """The detail with this value."""
    say: Callable[[float], str]
    """The change as an instruction, in lower case."""
    place: str = ""
    """Such as "end A"."""
    parts: tuple[Part, ...] = ()
    shared: bool = False
    """Other items on the same parts feel the change too, through their own knobs of its family."""
    may_misfit: bool = False
    """Its further levels can make a fault of detailing, as larger bolts in the same places do."""

    @property
    def is_reached(self) -> bool:
        """Whether another item's shared knob can turn it. That is so of a fin plate which is also a brace's gusset."""
        return self.shared or self.family == "thickness"


@dataclass(frozen=True, eq=False)
class Workshop:
    """An item's detail, with the means to vary it and to check it again.

    All but `knobs` may be sent to another core, with each knob's `apply`, so they must refer to no part of the model.
    Partials of module-level functions travel much faster than closures.
    """

    detail: Any
    check: Callable[[Any], Item]
    knobs: Callable[[], list[Knob]]
    tried: str
    """The kinds of change, in words."""
    screen: Callable[[Any], Outcome] | None = None
    """A quicker check that fails only what `check` fails too. It guides the search, and proves nothing."""
    misfits: Callable[[Any], bool] | None = None
    """Whether `check` would find a fault of detailing, without the rest of its work."""
    verdict: Callable[[Any], Outcome] | None = None
    """The outcome of `check`, by the same rules, without building its item."""

    def outcome(self, detail: Any) -> Outcome:
        return self.verdict(detail) if self.verdict else Outcome.of(self.check(detail))


def steps_between(start: float, stop: float, step: float = 10.0) -> list[float]:
    """The multiples of `step` after `start`, as far as `stop`, in either direction."""
    sign = 1 if stop >= start else -1
    first, last = int((sign * start + 0.5) // step) + 1, int((sign * stop + 0.5) // step)
    return [sign * step * count for count in range(first, last + 1)]


def thicker_plates(t: float, steel: Steel, lookup: Lookup) -> dict[float, Steel]:
    """The stock thicknesses above t, each with the strengths of this grade."""
    stock = _stock(lookup.grade(steel.name), steel.to_product_standard, *lookup.table("stock")["stock"]["plates_mm"])
    return {size: found for size, found in stock.items() if size > t + 0.1}


@lru_cache(maxsize=64)
def _stock(grade: Grade | None, to_product_standard: bool, *sizes: float) -> dict[float, Steel]:
    steels = {float(size): grade.at(size, to_product_standard) for size in sorted(sizes)} if grade else {}
    return {size: steel for size, steel in steels.items() if steel}


def named(parts: Sequence[Part], what: str) -> str:
    """Such as "gusset P3"."""
    marks = dict.fromkeys(mark for part in parts for mark in part.elements[0].marks[:1] if len(mark) < 20)
    return f"{what} {', '.join(marks)}" if marks else f"the {what}"


def with_end(detail: Any, index: int, **changes: Any) -> Any:
    """A member's record with other values in one of its two `ends`."""
    ends = list(detail.ends)
    ends[index] = ends[index].model_copy(update=changes)
    return detail.model_copy(update={"ends": tuple(ends)})
