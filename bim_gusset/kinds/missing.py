"""Finds in one run all the inputs that the items wait for."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Protocol, cast, runtime_checkable

from bim_gusset.formats import Context, no_progress
from bim_gusset.geometry.mishaps import Mishaps
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.common.demand import forces_for
from bim_gusset.kinds.common.entry import Entry
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.loads.sources import Forces
from bim_gusset.results import Item, Missing
from bim_gusset.settings.needs import FORCES, NEEDS, Need, with_values

_BATCH = 32


@runtime_checkable
class Remeasurable(Protocol):
    """A subject that can be had under other settings without a new search."""

    def measured_again(self, context: Context) -> Subject: ...


def with_missing(
    subjects: Mapping[Subject, Entry], items: Sequence[Item], structure: Structure, forces: Forces, context: Context
) -> list[Item]:
    """The items, each with the names of what it lacks.

    One missing input can hide the next. So those items are checked again with an example in its place, only to see
    what they ask for then.
    """
    asked = [_asked_by(item) for item in items]
    has_forces = [
        item.status != "no_forces" and (not needs or bool(item.force_range))
        for item, needs in zip(items, asked, strict=True)
    ]
    for need in (need for need in NEEDS if need.hides_others):
        waiting = {subject: number for number, subject in enumerate(subjects) if need in asked[number]}
        if waiting:
            settings = with_values(context.settings, {need.key: need.example})
            context = replace(context, settings=settings, progress=no_progress)
            twins = dict(_found_again(waiting, subjects, structure, context))
            trials = [
                new.calculation(forces_for(new, subjects[old].family, forces, context)) for old, new in twins.items()
            ]
            for old, (needs, is_loaded) in zip(twins, context.cores.map(_tried, trials, _BATCH), strict=True):
                asked[waiting[old]] |= needs
                has_forces[waiting[old]] = is_loaded
    done = []
    for item, needs, is_loaded in zip(items, asked, has_forces, strict=True):
        names = (*[FORCES] * (not is_loaded), *(need.name for need in NEEDS if need in needs))
        done.append(item.model_copy(update={"missing": names}) if names else item)
    return done


def _tried(calculation: Callable[[], Item]) -> tuple[set[Need], bool]:
    """What its item asks for, and whether that has forces."""
    item = calculation()
    return _asked_by(item), item.status != "no_forces" and bool(item.force_range)


def _found_again(
    waiting: Collection[Subject], subjects: Mapping[Subject, Entry], structure: Structure, context: Context
) -> Iterator[tuple[Subject, Subject]]:
    """Each with its twin under other settings. Only their own entries look, and are told that the rest is taken."""
    for entry in dict.fromkeys(subjects[subject] for subject in waiting):
        own = [subject for subject in waiting if subjects[subject] is entry]
        if isinstance(own[0], Remeasurable):
            for subject in own:
                # With the input, measuring gets further and may fail. The item then lists what it has asked for.
                with Mishaps().at(subject.member.label):
                    yield subject, cast(Remeasurable, subject).measured_again(context)
            continue
        wanted = {_identity(subject): subject for subject in own}
        taken = [each for each, by in subjects.items() if by.rank < entry.rank or (by is entry and each not in waiting)]
        taken += [earlier for subject in own for earlier in subject.superseded]
        for subject in entry.find(structure, context, taken)[0]:
            if old := wanted.get(_identity(subject)):
                yield old, subject


def missing_inputs(items: Sequence[Item]) -> tuple[Missing, ...]:
    """One line for each input, with the way to give it."""
    counts = Counter(name for item in items for name in item.missing)
    how = "Give a table with --forces FILE, or set forces.share to design for a share of each member's resistance."
    lines = [Missing(name=FORCES, what="Design forces", items=counts[FORCES], how=how)]
    for need in NEEDS:
        ways = [f"Give {need.flag} {need.example}, or set" if need.flag else "Set", f'{need.key} = "{need.example}"']
        how = f"{' '.join(ways)}, with your own value."
        lines.append(Missing(name=need.name, what=need.what, items=counts[need.name], how=how, setting=need.key))
    return tuple(line for line in lines if line.items)


def _asked_by(item: Item) -> set[Need]:
    if item.status == "pass":
        return set()
    said = " ".join((item.reason, *item.warnings))
    return {need for need in NEEDS if f"et {need.key}" in said or f"and {need.key}" in said}


def _identity(subject: Subject) -> tuple[object, ...]:
    return subject.parts, subject.member, subject.claims
