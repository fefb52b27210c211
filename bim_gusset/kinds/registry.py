"""The one list of kinds."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from bim_gusset.connect.graph import graph_of
from bim_gusset.formats import Context
from bim_gusset.geometry.structure import Structure
from bim_gusset.kinds.braces.brace.entry import ENTRY as BRACE
from bim_gusset.kinds.braces.diagonal.entry import ENTRY as DIAGONAL
from bim_gusset.kinds.braces.spliced_strut.entry import ENTRY as SPLICED_STRUT
from bim_gusset.kinds.braces.undetailed.entry import ENTRY as UNDETAILED
from bim_gusset.kinds.common.claims import owners_of, repeats
from bim_gusset.kinds.common.entry import Entry
from bim_gusset.kinds.common.subject import Subject
from bim_gusset.kinds.joints.base_plate.entry import ENTRY as BASE_PLATE
from bim_gusset.kinds.joints.cover_splice.entry import ENTRY as COVER_SPLICE
from bim_gusset.kinds.joints.end_plate.entry import ENTRY as END_PLATE
from bim_gusset.kinds.joints.other.entry import ENTRY as OTHER_JOINT
from bim_gusset.kinds.joints.shear.entry import ENTRY as SHEAR
from bim_gusset.kinds.member.entry import ENTRY as MEMBER
from bim_gusset.results import Item, Notice

ENTRIES: tuple[Entry, ...] = (
    DIAGONAL,
    SPLICED_STRUT,
    BRACE,
    END_PLATE,
    BASE_PLATE,
    COVER_SPLICE,
    SHEAR,
    UNDETAILED,
    OTHER_JOINT,
    MEMBER,
)
KINDS = {kind: entry for entry in ENTRIES for kind in entry.labels}
_FIRST_LOT, _LARGEST_LOT = 32, 256


def find_subjects(
    structure: Structure, context: Context, on_found: Callable[[list[Subject], Entry], object] | None = None
) -> tuple[dict[Subject, Entry], list[Notice]]:
    """Everything in the structure that becomes an item, with the entry that found it.

    `on_found` gets them in lots as they come, before any is superseded or known to be a repeat.
    """
    subjects: dict[Subject, Entry] = {}
    notices = list(graph_of(structure).notices)
    for entry in sorted(ENTRIES, key=lambda entry: entry.rank):
        coming, noted = entry.find(structure, context, list(subjects))
        found: list[Subject] = []
        for lot in _growing_lots(coming):
            found += lot
            if on_found:
                on_found(lot, entry)
        for earlier in (each for subject in found for each in subject.superseded):
            subjects.pop(earlier, None)
        owners = owners_of(subjects)
        subjects |= {subject: entry for subject in found if not repeats(subject, owners)}
        notices += noted
    return subjects, notices


def _growing_lots(subjects: Iterable[Subject]) -> Iterator[list[Subject]]:
    """A small lot gives other cores their work soon, and a large one has more equal details to share it."""
    source, size = iter(subjects), _FIRST_LOT
    while lot := list(islice(source, size)):
        yield lot
        size = min(2 * size, _LARGEST_LOT)


def labelled(item: Item) -> Item:
    """The item with what reports need to know of its kind."""
    entry = KINDS[item.kind]
    return item.model_copy(update={"kind_label": entry.labels[item.kind], "family": entry.family})
