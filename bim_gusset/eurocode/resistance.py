"""A resistance to axial force with its working, before any load is known."""

from collections.abc import Callable, Iterable, Sequence
from operator import itemgetter
from typing import Literal, NamedTuple, TypeVar

from bim_gusset.results import Basis, Check
from bim_gusset.results.working import Working

END_NAMES = ("A", "B")

Sense = Literal["compression", "tension", "both"]
_End = TypeVar("_End")
_VALUE = itemgetter(0)


class Failure(NamedTuple):
    """One way to fail."""

    name: str
    title: str
    source: str
    basis: Basis
    under: Sense
    unconfirmed: bool = False
    """No published value stands behind this rule."""


class Resistance(NamedTuple):
    """The member's axial force, in N and positive, at which a failure occurs."""

    failure: Failure
    value: float
    working: Working
    note: str = ""
    informative: bool = False
    end: str = END_NAMES[0]
    """Whose dimensions the working uses. Empty if it uses those of neither, or names each end's itself."""

    def check(self, with_steps: bool = True) -> Check:
        """As a result record, still without a load."""
        name, title, source, basis, _, unconfirmed = self.failure
        return Check(
            name=name, title=title, source=source, basis=basis, steps=self.working.steps() if with_steps else (),
            resistance=self.value / 1e3, unit="kN", informative=self.informative, note=self.note,
            unconfirmed=unconfirmed,
        )  # fmt: skip


def least(resistances: Iterable[Resistance], under: Sense) -> float:
    """The lowest binding resistance to compression or to tension."""
    return min([each.value for each in resistances if not each.informative and each.failure.under in (under, "both")])


def at_weaker_end(ends: Sequence[_End], resistances_of: Callable[[_End], Iterable[Resistance]]) -> list[Resistance]:
    """One resistance for each failure: that of the end where it is lower, with a note of the other."""
    if ends[0] == ends[1]:
        return list(resistances_of(ends[0]))
    by_failure: dict[str, list[tuple[float, str, Resistance]]] = {}
    for name, end in zip(END_NAMES, ends, strict=True):
        for resistance in resistances_of(end):
            by_failure.setdefault(resistance.failure.name, []).append((resistance.value, name, resistance))
    chosen = []
    for found in by_failure.values():
        found.sort(key=_VALUE)
        _, name, (failure, value, working, note, informative, _) = found[0]
        note = f"{note} End {name} is shown".lstrip()
        for other, end_name, _ in found[1:]:
            note += f"; end {end_name} resists {other / 1e3:.1f} kN"
        chosen.append(Resistance(failure, value, working, note + ".", informative, name))
    return chosen
