"""Hands each subject's calculation to the cores, that of a bar while the other kinds are still being found."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from operator import call

from bim_gusset.formats import Context
from bim_gusset.kinds.common.demand import forces_for
from bim_gusset.kinds.common.entry import Entry
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.kinds.registry import labelled
from bim_gusset.loads.sources import Forces, ForceSource
from bim_gusset.results import Item

_BATCH = 32


class Calculations:
    """Of one audit."""

    def __init__(self, forces: Forces, context: Context) -> None:
        self.forces, self._context = forces, context
        self._demands: dict[Subject, ForceSource] = {}
        self._begun: list[Iterator[tuple[Subject, Item]]] = []

    def begin_early(self, found: Iterable[Subject], entry: Entry) -> None:
        """Rows that are asked for count as matched, so this is only for bars whose rows will be asked for anyway."""
        if entry.family == "bar" and not self._context.settings.kinds:
            self._begin(dict.fromkeys(filter(_stays_a_bar, found), entry))

    def demands(self, subjects: Mapping[Subject, Entry]) -> dict[Subject, ForceSource]:
        """The forces that each is checked for. All their calculations have now begun."""
        self._begin({subject: entry for subject, entry in subjects.items() if subject not in self._demands})
        return {subject: self._demands[subject] for subject in subjects}

    def items(self, demands: Mapping[Subject, ForceSource]) -> Iterator[tuple[Subject, Item]]:
        """In the order in which they were begun."""
        wanted = ((subject, item) for subject, item in chain.from_iterable(self._begun) if subject in demands)
        for done, (subject, item) in enumerate(wanted):
            self._context.progress("Checking", done, len(demands))
            yield subject, labelled(subject.presented(item, demands[subject]))

    def _begin(self, subjects: Mapping[Subject, Entry]) -> None:
        """Equal details follow each other, so that they share one capacity and one working however small the caches."""
        alike = defaultdict(list)
        for subject, entry in subjects.items():
            self._demands[subject] = forces_for(subject, entry.family, self.forces, self._context)
            alike[getattr(subject, "detail", None) or subject].append(subject)
        order = list(chain.from_iterable(alike.values()))
        tasks = (subject.task(self._demands[subject]) for subject in order)
        self._begun.append(zip(order, self._context.cores.map(call, tasks, _BATCH), strict=True))


def _stays_a_bar(subject: Subject) -> bool:
    """One without a detail may prove to be a beam, and a flat bar a cover plate."""
    return getattr(subject, "detail", None) is not None and not subject.member.is_plate
