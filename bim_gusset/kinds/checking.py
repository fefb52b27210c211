"""The check stage: each subject under its forces, with fixes and second opinions."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from operator import call

from bim_gusset.formats import Context
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.common.demand import Trusted, earned, forces_for
from bim_gusset.kinds.common.entry import Entry
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.kinds.common.verdict import without_pass
from bim_gusset.kinds.fixing import with_fixes
from bim_gusset.kinds.missing import with_missing
from bim_gusset.kinds.registry import ENTRIES, labelled
from bim_gusset.kinds.what_if import typed
from bim_gusset.loads.sources import Forces, ForceSource
from bim_gusset.results import Item, Notice

_BATCH = 32


def check_all(
    subjects: Mapping[Subject, Entry], structure: Structure, forces: Forces, context: Context
) -> tuple[list[Item], list[Notice]]:
    """An item for each subject, in their order."""
    demands = {subject: forces_for(subject, entry.family, forces, context) for subject, entry in subjects.items()}
    trusted = {subject: Trusted(demand) for subject, demand in demands.items()}
    items = with_fixes(subjects, _assessed(demands, context), structure, trusted, context)
    notices: list[Notice] = []
    for entry in ENTRIES:
        if entry.second_opinion:
            items, noted = entry.second_opinion(demands, items, context)
            notices += noted
    items = [earned(item, *loaded) for item, loaded in zip(items, demands.items(), strict=True)]
    for doubt in structure.model.doubts:
        items = [without_pass(item, doubt) for item in items]
    items = with_missing(subjects, items, structure, forces, context)
    return [_with_case(item, *loaded, context) for item, loaded in zip(items, demands.items(), strict=True)], notices


def _assessed(demands: Mapping[Subject, ForceSource], context: Context) -> Iterator[tuple[Subject, Item]]:
    """Equal details follow each other, so that they share one capacity and one working however small the caches."""
    alike = defaultdict(list)
    for subject in demands:
        alike[getattr(subject, "detail", None) or subject].append(subject)
    order = [subject for group in alike.values() for subject in group]
    context.progress("Checking", 0, len(order))
    items = context.cores.map(call, (subject.calculation(demands[subject]) for subject in order), _BATCH)
    for done, (subject, item) in enumerate(zip(order, items, strict=True)):
        context.progress("Checking", done, len(order))
        yield subject, labelled(subject.presented(item, demands[subject]))


def _with_case(item: Item, subject: Subject, demand: ForceSource, context: Context) -> Item:
    return item.model_copy(update={"typed": typed(subject, item, demand, context)})
