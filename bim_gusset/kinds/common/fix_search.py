"""Finds the smallest turns of the knobs with which an item passes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import takewhile
from typing import Any, NamedTuple

from bim_gusset.kinds.common.knobs import Knob, Outcome, Workshop
from bim_gusset.kinds.common.verdict import DETAILING
from bim_gusset.results import UTILISATION_CAP, Item, Limit

Proposal = dict[Knob, float]
_Trial = tuple[tuple[int, float], ...]
"""A proposal with the knobs' numbers, in their order."""
_Judge = Callable[[Proposal], Outcome]


def is_good(item: Item | Outcome) -> bool:
    """It passes; or it has no forces, and is within the method's range."""
    return item.status in ("pass", "no_forces")


class Obstacle(NamedTuple):
    """What still stands in the way with every change made."""

    text: str
    missed: tuple[str, ...] = ()
    """The names of the hard limits, if it is only they."""

    def told_of(self, item: Item) -> str:
        """Prefer the limits that the item misses as it stands to those that only the changes bring about."""
        own = next((limit for limit in item.limits if limit.name in self.missed and not limit.met), None)
        return _outside(own) if own else self.text


class Found(NamedTuple):
    """The result of a whole search, in plain values."""

    proposals: tuple[_Trial, ...]
    """Each in the order in which its changes are told."""
    reach: dict[int, int]
    """How many of its levels can be built, by the number of each knob that may misfit."""
    outcomes: dict[_Trial, Outcome]
    """Of the proposals, and of the changes to shared parts alone, which other items may ask for."""
    obstacle: Obstacle | None
    """Only where there is no proposal."""


class Search:
    """The proposals for one item. Each has been checked exactly as it is returned."""

    def __init__(self, shop: Workshop, outcome: Outcome) -> None:
        self.shop = shop
        self.found: Found | None = None
        self._numbers = {knob: number for number, knob in enumerate(shop.knobs())}
        self._outcomes: dict[_Trial, Outcome] = {(): outcome}
        self._screened: dict[_Trial, Outcome] = {}

    def rehearsal(self) -> Callable[[], Found]:
        """The whole search as a task for any core. Hand its result to `adopt`."""
        bare = [Knob(k.family, "", k.levels, k.apply, str, "", (), k.shared, k.may_misfit) for k in self._numbers]
        return partial(_searched, replace(self.shop, knobs=partial(list, bare)), self._outcomes[()])

    def adopt(self, found: Found) -> None:
        """Only the knobs that are proposed or shared are kept."""
        self.found = found
        self._outcomes |= found.outcomes
        proposed = {number for trial in found.proposals for number, _ in trial}
        self._numbers = {
            _shortened(knob, found.reach.get(number)): number
            for knob, number in self._numbers.items()
            if knob.is_reached or number in proposed
        }

    def proposals(self) -> list[Proposal]:
        """One for each family that helps alone; failing those, one that combines families."""
        if self.found is None:
            self.adopt(self.rehearsal()())
        assert self.found
        knobs = {number: knob for knob, number in self._numbers.items()}
        return [{knobs[number]: level for number, level in trial} for trial in self.found.proposals]

    def shared_knobs(self) -> list[Knob]:
        """Those by which another item's change reaches this one."""
        return [knob for knob in self._numbers if knob.is_reached]

    def outcome(self, proposal: Proposal) -> Outcome:
        """The checks, run again with these changes. A failure may be the screen's; a pass never is."""
        trial = self._trial(proposal)
        if trial not in self._outcomes:
            if self.shop.screen and not is_good(screened := self._screen(proposal)):
                return screened
            self._outcomes[trial] = self.shop.outcome(self._changed(proposal))
        return self._outcomes[trial]

    def _screen(self, proposal: Proposal) -> Outcome:
        trial = self._trial(proposal)
        if trial not in self._screened:
            assert self.shop.screen
            self._screened[trial] = self.shop.screen(self._changed(proposal))
        return self._screened[trial]

    def _trial(self, proposal: Proposal) -> _Trial:
        return tuple(sorted([(self._numbers[knob], level) for knob, level in proposal.items()]))

    def _changed(self, proposal: Proposal) -> Any:
        detail = self.shop.detail
        for knob in sorted(proposal, key=self._numbers.__getitem__):
            detail = knob.apply(detail, proposal[knob])
        return detail


def _searched(shop: Workshop, outcome: Outcome) -> Found:
    return _Hunt(shop, outcome).run()


class _Hunt(Search):
    """The search at work. What it remembers of its trials ends with it."""

    def __init__(self, shop: Workshop, outcome: Outcome) -> None:
        super().__init__(shop, outcome)
        self._details: dict[_Trial, Any] = {(): shop.detail}

    def run(self) -> Found:
        # Without the levels that cannot be built, so that they do not spoil a proposal that combines several.
        reach = {number: self._reach(knob) for knob, number in self._numbers.items() if knob.may_misfit}
        self._numbers = {_shortened(knob, reach.get(number)): number for knob, number in self._numbers.items()}
        knobs = [knob for knob in self._numbers if knob.levels]
        if self.shop.screen and (self.outcome({}).status != "fail" or is_good(self._screen({}))):
            # It does not see what is wrong, so it would let every trial through.
            self.shop = replace(self.shop, screen=None)
        proposals = self._search(knobs)
        shared = {self._numbers[knob] for knob in self.shared_knobs()}
        outcomes = {trial: each for trial, each in self._outcomes.items() if all(n in shared for n, _ in trial)}
        return Found(
            tuple(tuple((self._numbers[knob], level) for knob, level in each.items()) for each in proposals),
            reach,
            outcomes | {self._trial(each): self.outcome(each) for each in proposals},
            None if proposals else _obstacle(self.shop.check(self._changed(_share_of_all(knobs, 1.0)))),
        )

    def _changed(self, proposal: Proposal) -> Any:
        """Trials that begin with the same turns share those."""
        trial: _Trial = ()
        for knob in sorted(proposal, key=self._numbers.__getitem__):
            before, trial = trial, (*trial, (self._numbers[knob], proposal[knob]))
            if trial not in self._details:
                self._details[trial] = knob.apply(self._details[before], proposal[knob])
        return self._details[trial]

    def _reach(self, knob: Knob) -> int:
        def fits(level: float) -> bool:
            changed = self._changed({knob: level})
            if self.shop.misfits:
                return not self.shop.misfits(changed)
            outcome = self.shop.outcome(changed)
            if not self.shop.screen:
                self._outcomes[self._trial({knob: level})] = outcome
            return outcome.governing_check != DETAILING.name

        return len(list(takewhile(fits, knob.levels)))

    def _search(self, knobs: Sequence[Knob]) -> list[Proposal]:
        names = dict.fromkeys(knob.family for knob in knobs)
        families = [[knob for knob in knobs if knob.family == name] for name in names]
        if alone := [found for family in families if (found := self._alone(family))]:
            return alone
        if len(families) < 2 or self.outcome(_share_of_all(knobs, 1.0)).status == "fail":
            return []
        # Turn all knobs together, so that no one of them has to make up for the others.
        trials = (_share_of_all(knobs, share) for share in (0.0, 0.15, 0.3, 0.5, 0.75, 1.0))
        combined = next((trial for trial in trials if is_good(self.outcome(trial))), None)
        if combined is None:
            return []
        for family in families:
            combined = self._eased(family, combined)
        return [combined]

    def _alone(self, family: Sequence[Knob]) -> Proposal | None:
        """The least that gets past the screen is usually the least that passes, and then one full check proves it."""
        if self.shop.screen:
            guess = _least(self._screen, family, {})
            if guess is None or is_good(self.outcome(guess)):
                return guess
        return _least(self.outcome, family, {})

    def _eased(self, family: Sequence[Knob], good: Proposal) -> Proposal:
        """The proposal with one family turned back as far as it can be."""
        rest = {knob: level for knob, level in good.items() if knob not in family}
        return rest if is_good(self.outcome(rest)) else _least(self.outcome, family, rest, good) or good


def _shortened(knob: Knob, count: int | None) -> Knob:
    return knob if count in (None, len(knob.levels)) else replace(knob, levels=knob.levels[:count])


def _share_of_all(knobs: Sequence[Knob], share: float) -> Proposal:
    """Every knob turned this share of the way from its first level to its last."""
    return {knob: knob.levels[round(share * (len(knob.levels) - 1))] for knob in knobs}


def _least(judge: _Judge, family: Sequence[Knob], base: Proposal, most: Proposal | None = None) -> Proposal | None:
    """Bring all places of a family to one level, the lowest that passes, then spare those that need no change."""
    sign = -1 if any(knob.levels[-1] < knob.levels[0] for knob in family) else 1
    targets = sorted({sign * level for knob in family for level in knob.levels})
    targets = [level for level in targets if not most or level <= max(sign * most[knob] for knob in family)]

    def at(index: int) -> Proposal:
        reached = ((knob, [lv for lv in knob.levels if sign * lv <= targets[index]]) for knob in family)
        return base | {knob: levels[-1] for knob, levels in reached if levels}

    bad, good = -1, len(targets) - 1
    while not is_good(utmost := judge(at(good))):
        # Too much of a change can miss a limit of the method, such as t1 >= 0.8 t. Less may then do.
        if good == 0 or utmost.status == "fail" or judge(base).status != "fail":
            return None
        good -= 1
    while good - bad > 1:
        low, high = judge(at(bad) if bad >= 0 else base), judge(at(good))
        trial = min(max(bad + round(_share(low, high) * (good - bad)), bad + 1), good - 1)
        bad, good = (bad, trial) if is_good(judge(at(trial))) else (trial, good)
    best = at(good)
    for knob in family:
        fewer = {other: level for other, level in best.items() if other is not knob}
        if knob in best and is_good(judge(fewer)):
            best = fewer
    return best


def _share(bad: Outcome, good: Outcome) -> float:
    """Where between two trials the utilisation should reach 1. Resistances level off, so aim a little short."""
    if not bad.utilisation or not good.utilisation or bad.utilisation <= 1:
        return 0.5
    return min(0.7 * (1 - 1 / bad.utilisation) / (1 / good.utilisation - 1 / bad.utilisation), 0.5)


def _obstacle(utmost: Item) -> Obstacle:
    if utmost.governing_check == DETAILING.name:
        return Obstacle(f"Its fault of detailing remains. {utmost.checks[0].note}")
    if utmost.status == "fail":
        check = next(check for check in utmost.checks if check.name == utmost.governing_check)
        left = (
            "still has no resistance"
            if utmost.utilisation == UTILISATION_CAP
            else f"is still at {utmost.utilisation:.2f}"
        )
        return Obstacle(f"With all of them at their limit, '{check.title}' {left}.")
    if missed := [limit for limit in utmost.limits if limit.hard and not limit.met]:
        return Obstacle(_outside(missed[0]), tuple(limit.name for limit in missed))
    return Obstacle(utmost.reason)


def _outside(limit: Limit) -> str:
    return f"It would stay outside the method's range. {limit.text.rstrip('.')}."
