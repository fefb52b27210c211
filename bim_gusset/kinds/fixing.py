"""For each failing or out-of-range item, the smallest changes that would pass."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from operator import call

from bim_gusset.formats import Context
from bim_gusset.geometry.parts import Part
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.common.entry import Entry
from bim_gusset.kinds.common.fix_search import Proposal, Search, is_good
from bim_gusset.kinds.common.knobs import Knob, Outcome
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.loads.sources import ForceSource
from bim_gusset.results import Fix, Item, PartChange

_REDRAW = "Correct the bolts and holes in the model first. No change of size would let it be built."
_BATCH = 12
_Forces = Mapping[Subject, ForceSource]
_Advice = dict[str, tuple[Fix, ...] | str]
"""An item's `fixes` or its `fix_note`."""


def with_fixes(
    entries: Mapping[Subject, Entry],
    checked: Iterable[tuple[Subject, Item]],
    structure: Structure,
    forces: _Forces,
    context: Context,
) -> list[Item]:
    """The items in the order of `entries`, those that need action with their fixes or the reason why there is none.

    Other cores begin the searches while `checked` still yields.
    """
    bench = _Bench(entries, structure, forces)
    wanting: dict[Subject, Search | None] = {}

    def begun() -> Iterator[Search]:
        for subject, item in checked:
            bench.items[subject] = item
            if item.status in ("fail", "out_of_range") and (
                search := wanting.setdefault(subject, bench.search(subject))
            ):
                yield search

    results = context.cores.map(call, map(Search.rehearsal, begun()), _BATCH)
    searches = list(filter(None, wanting.values()))
    for done, (search, found) in enumerate(zip(searches, results, strict=True)):
        context.progress("Looking for fixes", done, len(searches))
        search.adopt(found)
    proposals = {search: search.proposals() for search in searches}
    bench.agree_on_shared_parts(proposals.values())
    advised = {subject: bench.items[subject].model_copy(update=bench.advice(subject, proposals)) for subject in wanting}
    return [advised.get(subject) or bench.items[subject] for subject in entries]


class _Bench:
    """Holds every item's search, so that a change to a shared gusset is tried on all its members."""

    def __init__(self, entries: Mapping[Subject, Entry], structure: Structure, forces: _Forces) -> None:
        self.items: dict[Subject, Item] = {}
        self._entries, self._structure, self._forces = entries, structure, forces
        self._searches: dict[Subject, Search | None] = {}
        self._agreed: dict[tuple[str, Part], float] = {}
        self._users: dict[int, list[Subject]] = defaultdict(list)
        for subject in entries:
            for element in subject.related:
                self._users[element.key].append(subject)

    def search(self, subject: Subject) -> Search | None:
        if subject not in self._searches:
            make = self._entries[subject].workshop
            shop = (
                make(subject, self._structure, self._forces[subject]) if make and not subject.as_drawn.faults else None
            )
            self._searches[subject] = Search(shop, Outcome.of(self.items[subject])) if shop else None
        return self._searches[subject]

    def agree_on_shared_parts(self, proposals: Iterable[list[Proposal]]) -> None:
        """A shared part gets the largest size that any of its members asks for."""
        for own in proposals:
            for knob, level in (pair for proposal in own for pair in proposal.items() if pair[0].shared):
                for part in knob.parts:
                    self._agreed[knob.family, part] = max(level, self._agreed.get((knob.family, part), 0.0))

    def advice(self, subject: Subject, found: Mapping[Search, list[Proposal]]) -> _Advice:
        item, search = self.items[subject], self._searches[subject]
        if search is None:
            return {"fix_note": _REDRAW if subject.as_drawn.faults else self._entries[subject].no_fix}
        shop, proposals = search.shop, found[search]
        fixes = tuple(fix for proposal in proposals if (fix := self._proved(subject, search, proposal)))
        if fixes:
            return {"fixes": fixes}
        if search.found and (obstacle := search.found.obstacle):
            return {"fix_note": f"No change of {shop.tried} is enough. {obstacle.told_of(item)}"}
        return {"fix_note": "Each change that would help it makes another member on the same gusset fail."}

    def _proved(self, subject: Subject, search: Search, own: Proposal) -> Fix | None:
        proposal = {knob: self._agreed_level(knob, level) for knob, level in own.items()}
        outcome, remarks = search.outcome(proposal), []
        shared = {knob: level for knob, level in proposal.items() if knob.shared}
        others = (user for knob in shared for part in knob.parts for user in self._users[part.elements[0].key])
        for other in dict.fromkeys(user for user in others if user is not subject):
            remark = self._effect_on(other, shared)
            if remark is None:
                return None
            remarks.append(f"{self.items[other].label} {remark}")
        if not is_good(outcome):
            return None
        return Fix(
            text=_instruction(proposal) + (f" On the same plates, {' and '.join(remarks)}." if remarks else ""),
            changes={knob.key: level for knob, level in proposal.items()},
            utilisation=outcome.utilisation,
            part_ids=tuple(dict.fromkeys(e.global_id for k in proposal for part in k.parts for e in part.elements)),
            by_part=tuple(dict.fromkeys(_part_change(knob, level) for knob, level in proposal.items())),
        )

    def _agreed_level(self, knob: Knob, level: float) -> float:
        agreed = max([level, *(self._agreed[knob.family, part] for part in knob.parts if knob.shared)])
        return agreed if agreed in knob.levels else level

    def _effect_on(self, other: Subject, shared: Proposal) -> str | None:
        """What the change does to another member of the same plates, in words; None if it makes that one fail."""
        search = self.search(other)
        if search is None:
            return "is not checked"
        felt = {
            theirs: level
            for theirs in search.shared_knobs()
            for knob, level in shared.items()
            if theirs.family == knob.family and level in theirs.levels and set(theirs.parts) & set(knob.parts)
        }
        after = search.outcome(felt)
        if is_good(after):
            return "passes" if after.status == "pass" else "has no forces"
        if is_good(self.items[other]):
            return None
        return "needs its own fix as well"


def _part_change(knob: Knob, level: float) -> PartChange:
    elements, text = [element for part in knob.parts for element in part.elements], knob.say(level)
    return PartChange(
        text=f"{text[0].upper()}{text[1:]}.",
        marks=tuple(dict.fromkeys(filter(None, (next(iter(each.marks), each.name) for each in elements)))),
        global_ids=tuple(element.global_id for element in elements),
        keys=tuple(element.key for element in elements),
    )


def _instruction(proposal: Proposal) -> str:
    places: dict[str, list[str]] = defaultdict(list)
    for knob, level in proposal.items():
        places[knob.say(level)] += filter(None, [knob.place])
    where = {0: "", 2: "at both ends, "}
    text = "; ".join(where.get(len(at), f"at {''.join(at)}, ") + change for change, at in places.items())
    return f"{text[0].upper()}{text[1:]}."
