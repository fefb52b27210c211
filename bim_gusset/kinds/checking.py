"""The check stage: each subject under its forces, with fixes and second opinions."""

from collections.abc import Mapping

from bim_gusset.formats import Context
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.calculations import Calculations
from bim_gusset.kinds.common.demand import Trusted, earned
from bim_gusset.kinds.common.entry import Entry
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.kinds.common.verdict import without_pass
from bim_gusset.kinds.fixing import with_fixes
from bim_gusset.kinds.missing import with_missing
from bim_gusset.kinds.registry import ENTRIES
from bim_gusset.kinds.what_if import typed
from bim_gusset.loads.sources import ForceSource
from bim_gusset.results import Item, Notice


def check_all(
    subjects: Mapping[Subject, Entry], structure: Structure, calculations: Calculations, context: Context
) -> tuple[list[Item], list[Notice]]:
    """An item for each subject, in their order."""
    context.progress("Checking", 0, len(subjects))
    demands = calculations.demands(subjects)
    trusted = {subject: Trusted(demand) for subject, demand in demands.items()}
    items = with_fixes(subjects, calculations.items(demands), structure, trusted, context)
    notices: list[Notice] = []
    for entry in ENTRIES:
        if entry.second_opinion:
            items, noted = entry.second_opinion(demands, items, context)
            notices += noted
    items = [earned(item, *loaded) for item, loaded in zip(items, demands.items(), strict=True)]
    for doubt in structure.model.doubts:
        items = [without_pass(item, doubt) for item in items]
    items = with_missing(subjects, items, structure, calculations.forces, context)
    return [_with_case(item, *loaded, context) for item, loaded in zip(items, demands.items(), strict=True)], notices


def _with_case(item: Item, subject: Subject, demand: ForceSource, context: Context) -> Item:
    return item.model_copy(update={"typed": typed(subject, item, demand, context)})
